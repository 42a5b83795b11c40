"""What the answer and the tabs say."""

import contextlib

import pytest
from hypothesis import given, settings

from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.cities.inputs import CitiesInputs
from engine.results.result import Action, Chart, Note, Table
from tests.engine.models.reports import blocks_of, report_of, sentence_of
from tests.strategies import valid_inputs

MODEL = get_model("cities")


@pytest.fixture(scope="module")
def chain():
    """Sixty cities in a line, with contact rising along it."""
    cities = [
        {"id": f"c{n}", "population": 1e6, "initial_exposed": 10, "relative_contact": 0.7 + n / 100} for n in range(60)
    ]
    return CitiesInputs(
        cities=cities, travel=[{"between": f"c{n}", "other": f"c{n + 1}", "travellers": 1} for n in range(59)]
    )


def test_the_answer_is_true_whichever_way_things_move():
    usual, closed = CitiesInputs(), MODEL.preset("one_off")
    assert "Metropolis on day 138 and last in Rural district on day 195" in sentence_of(usual)
    assert "With 60 days closed, there are 13% fewer deaths" in sentence_of(closed)
    assert "With no lockdown, there are 14% more deaths" in sentence_of(usual, closed)
    assert "match the baseline" in sentence_of(closed.replace(start_day=600))
    assert "different period" in sentence_of(usual, usual.replace(days=300))
    assert "still rising" in sentence_of(usual.replace(days=100))
    assert "takes hold in no city" in sentence_of(usual.replace(r0=0.5))


def test_many_cities_are_shown_a_few_at_a_time_worst_first(chain):
    first, later = report_of(chain, "over-time"), report_of(chain, "over-time", from_rank=57)
    assert [chart.title for chart in blocks_of(first, Chart)][:4] == ["c59", "c58", "c57", "c56"]
    assert [chart.title for chart in blocks_of(later, Chart)][:4] == ["c3", "c2", "c1", "c0"]
    assert len(blocks_of(first, Chart)) == 6
    assert len(blocks_of(first, Table)[0].rows) == 60


def test_a_thin_network_gets_a_longer_travel_slider(chain):
    assert CitiesInputs.travel_multiplier.span(chain) == (0, 1000)
    assert CitiesInputs.travel_multiplier.span(CitiesInputs()) == (0, 10)


def test_lockdowns_are_shaded():
    [period] = blocks_of(report_of(MODEL.preset("one_off"), "over-time"), Chart)[0].periods
    assert (period.start, period.end) == (80, 140)


def test_patterns_are_priced_per_day_closed():
    summary = report_of(CitiesInputs(), "lockdown-patterns").summary
    assert summary["deaths_averted_per_day_closed_one_off"].value == pytest.approx((83291 - 72876) / 60, rel=1e-3)
    assert summary["days_closed_triggered"].value == pytest.approx((343 * 10 + 265 * 2 + 178 * 3) / 15)
    assert summary["deaths_averted_per_day_closed_none"].value is None


def test_a_pattern_with_unusable_settings_is_left_out_with_the_reason():
    [note] = blocks_of(report_of(CitiesInputs(start_day=400), "lockdown-patterns"), Note)
    assert "Stop and go" in note.text and "end_day" in note.text


def test_stop_and_go_stands_beside_never_closing_and_lifelong_immunity():
    summary = report_of(MODEL.preset("fig6"), "punctuated-lockdown").summary
    assert summary["infectious_at_end_stop_and_go"].value == pytest.approx(4.85692e6, rel=1e-3)
    assert summary["infectious_at_end_lifelong_immunity"].value == pytest.approx(119.653, abs=0.5)
    assert summary["days_closed_never_closing"].value == 0


def test_a_lockdown_that_changes_nothing_offers_one_that_does():
    fig2 = MODEL.preset("fig2")
    [action] = blocks_of(report_of(fig2, "punctuated-lockdown"), Action)
    assert fig2.replace(**action.changes) == MODEL.preset("fig6")


def test_fig_4_overlays_its_two_migration_pairs():
    fig4 = report_of(MODEL.preset("fig2"), "migration", compare="fig4")
    assert [len(chart.lines) for chart in blocks_of(fig4, Chart)] == [2, 2]
    peaks = [row[4] for row in blocks_of(fig4, Table)[0].rows]
    assert peaks == pytest.approx([3.55511e7, 2.94512e7, 4.20569e6, 1.09583e7], rel=1e-5)


@pytest.mark.parametrize(
    ("curve", "lowest"),
    [
        ("fig1", {"closed_form": 0.27, "printed": 0.12, "equilibrium": 0.05}),
        ("fig7", {"printed": 0.35, "equilibrium": 0.1}),
    ],
)
def test_where_r0_is_lowest_against_migration(curve, lowest):
    summary = report_of(MODEL.preset("fig2"), "r0-against-migration", curve=curve).summary
    assert {method: summary[f"lowest_at_{method}"].value for method in lowest} == lowest


@settings(max_examples=15)
@given(valid_inputs(MODEL))
def test_every_tab_reads_well_for_any_scenario(inputs):
    for analysis in MODEL.own_analyses:
        if analysis.applies(inputs):
            with contextlib.suppress(CannotComputeError):
                assert "–" not in report_of(inputs, analysis.name).reading


def test_stop_and_go_never_reports_elimination():
    reading = report_of(CitiesInputs(r0=8, closed_days=1, days=1095), "punctuated-lockdown").reading
    assert reading.startswith("Closing for 1 day in every 21")
    assert reading.endswith("or <1 if immunity lasted for life.")


def test_a_city_that_only_one_level_of_travel_reaches_is_the_news():
    assert "brings the outbreak to Town within" in report_of(CitiesInputs(travel_multiplier=0), "migration").reading
    assert "keeps the outbreak from Rural district" in report_of(CitiesInputs(days=90), "migration").reading


def test_travel_that_cannot_be_raised_from_nothing_gives_no_curve():
    crowded = CitiesInputs(travel_multiplier=0, travel=[{"between": "town", "other": "rural", "travellers": 1e8}])
    with pytest.raises(CannotComputeError, match="cannot send"):
        report_of(crowded, "r0-against-migration")


def test_a_baseline_with_other_cities_is_named_as_such():
    assert "whose cities differ" in sentence_of(CitiesInputs(days=200), CitiesInputs(mode="paper"))
    assert "differ" not in sentence_of(CitiesInputs(r0=2), CitiesInputs())


def test_a_result_that_stays_under_one_person_has_no_input_that_matters_most():
    with pytest.raises(CannotComputeError, match="barely change"):
        report_of(CitiesInputs(r0=0.5, fatality_share=1e-4, days=30), "sensitivity")
