"""Improve this plan. What it finds is judged by ordinary runs of the model."""

from datetime import date, timedelta
from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.base import limits, progress
from engine.base.errors import CannotComputeError, TooMuchWorkError
from engine.models.planner.figures.outputs import outcomes
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.search.space import Space
from engine.results.result import Action, Note, Table
from tests.engine.models.planner.scenarios import MODEL, NOTHING, fitted
from tests.engine.models.reports import blocks_of, figures_of, report_of

FIRST = date(2030, 1, 1)
TOWN = {"id": "town", "name": "Town", "population": 2e6, "exposed": 300, "beds": 4000, "icu_beds": 500}


def row(kind, day, days, strength, **more):
    return {"kind": kind, "start_date": FIRST + timedelta(day), "days": days, "strength": strength, **more}


def town(*rows, **changes):
    return PlannerInputs(**NOTHING | {"regions": [TOWN], "days": 200, "measures": rows} | changes)


LOCKDOWN, MASKS = row("lockdown", 30, 30, 0.7), row("masks", 10, 100, 0.2)
SEVERAL = town(LOCKDOWN, MASKS, row("schools", 20, 28, 1), row("work", 60, 28, 0.4, ramp_days=5))
searched = cache(lambda inputs, **options: report_of(inputs, "best-plan", **options))


def applied(inputs, **options):
    (action,) = blocks_of(searched(inputs, **options), Action)
    return inputs.replace(**action.changes)


def longer(inputs):
    return inputs.replace(days=inputs.days + 120)


def notes(report):
    return " ".join(note.text for note in blocks_of(report, Note))


@pytest.mark.parametrize(
    ("plan", "options", "key", "most"),
    [
        (town(LOCKDOWN), {}, "days_over_capacity", 0),
        (SEVERAL, {}, "days_over_capacity", 0),
        (town(LOCKDOWN, icu_share=0.1), {"target": "intensive_care"}, "days_over_icu", 0),
        (town(LOCKDOWN, doses_per_day=10_000), {"target": "deaths", "most_deaths": 3000}, "deaths", 3000),
    ],
)
def test_it_never_does_worse_than_a_grid_of_single_lockdowns(plan, options, key, most):
    others = [other for other in plan.measures if other.kind == "masks"]
    grid = [
        longer(plan.replace(measures=[*others, row("lockdown", day, days, strength / 100)]))
        for day, days, strength in product(range(0, 64, 4), range(14, 140, 7), range(30, 71, 10))
    ]
    results = outcomes(grid, [key, "contact_days_lost"])
    found = MODEL.simulate(longer(applied(plan, **options)))
    assert found.number(key) <= most
    assert found.number("contact_days_lost") <= results["contact_days_lost"][results[key] <= most].min() + 1e-9


def test_the_sliders_lockdown_is_searched_too():
    found = applied(PlannerInputs())
    assert date(2030, 1, 31) <= found.lockdown_date <= date(2030, 2, 12)  # where the spec's 60 days pass
    assert found.lockdown_days < 60
    assert MODEL.simulate(longer(found)).number("days_over_capacity") == 0


def test_only_measures_that_cost_contact_change_and_none_gets_stronger_or_earlier_than_allowed():
    earliest = FIRST + timedelta(45)
    entered = {row.kind: row for row in SEVERAL.measures}
    found = {row.kind: row for row in applied(SEVERAL, not_before=earliest).measures}
    assert found.pop("masks") == entered["masks"]
    assert found
    for kind, kept in found.items():
        assert 0.1 <= kept.strength <= entered[kind].strength
        assert earliest <= kept.start_date <= kept.end_date - timedelta(7) <= SEVERAL.end_date - timedelta(7)


@given(st.lists(st.integers(-50, 400), min_size=9, max_size=9), st.integers(-10, 250))
def test_no_choice_gives_a_token_or_a_measure_out_of_bounds(numbers, day):
    space = Space(SEVERAL, FIRST + timedelta(day))
    plan = SEVERAL.replace(**space.changes(space.rows(space.nearest(np.reshape(numbers, (3, 3))))))
    for kept in (row for row in plan.measures if row.kind != "masks"):
        assert kept.days >= 7
        assert 0.1 <= kept.strength <= next(row.strength for row in SEVERAL.measures if row.kind == kept.kind)
        assert max(FIRST, FIRST + timedelta(day)) <= kept.start_date < kept.end_date <= plan.end_date


def test_a_wave_pushed_past_the_last_day_is_no_answer():
    plan = town(row("lockdown", 0, 60, 0.9), days=60, regions=[TOWN | {"beds": 500}])
    assert MODEL.simulate(plan).number("days_over_capacity") == 0
    report = searched(plan)
    assert not blocks_of(report, Action)
    assert report.reading.startswith("No plan was found that keeps Town within its free beds.")
    verdicts = blocks_of(report, Table)[-1].rows[0]
    assert verdicts[1].startswith("no, from")


def test_when_nothing_passes_the_nearest_is_no_worse_than_the_users_and_can_be_opened():
    plan = town(row("schools", 20, 28, 1))
    (changes,) = blocks_of(searched(plan), Table)[0].actions
    nearest, entered = outcomes([longer(plan.replace(**changes)), longer(plan)])["bed_days_short"]
    assert 0 < nearest < entered
    assert figures_of(searched(plan))["passes"] == 0


def test_measures_that_are_not_needed_are_dropped():
    plan = town(LOCKDOWN, MASKS, regions=[TOWN | {"beds": 1e6}])
    assert [row.kind for row in applied(plan).measures] == ["masks"]


def test_it_warns_when_the_other_kind_of_bed_runs_out():
    plan = town(LOCKDOWN, icu_share=0.1, regions=[TOWN | {"beds": 1e6}])
    assert "leaves out free intensive-care beds, and this plan is short of them" in searched(plan).warnings[0]


def test_it_says_how_little_margin_there_is_and_what_follows_the_last_day():
    plan = town(LOCKDOWN)
    found, said = applied(plan), notes(searched(plan))
    assert f"has {MODEL.simulate(longer(found)).number('peak_hospital'):,.0f} patients for 4,000 free beds" in said
    assert "missed if the disease spreads 1% more easily" in said
    assert MODEL.simulate(longer(found.replace(transmission_scale=1.01))).number("days_over_capacity") > 0
    assert "In the 120 days after 20 Jul 2030" in said


def test_it_is_seeded_shows_progress_and_can_be_stopped():
    plan, shown = town(LOCKDOWN), []
    with progress.shown_by(shown.append):
        assert figures_of(report_of(plan, "best-plan")) == figures_of(searched(plan))
    assert shown == sorted(shown)
    assert len(set(shown)) > 10
    seen = []
    with progress.shown_by(seen.append), progress.stopped_when(lambda: len(seen) == 5), pytest.raises(progress.Stopped):
        report_of(plan, "best-plan")


def test_a_plan_from_counts_keeps_its_lockdowns_strength_and_counts_reported_deaths():
    plan = fitted(lockdown_mode="one_off", contact_cut=0.3, draws=50)
    most = round(0.9 * outcomes([longer(plan.replace(lockdown_mode="none"))])["reported_deaths"][0])
    found = applied(plan, target="deaths", most_deaths=most)
    assert (found.lockdown_mode, found.contact_cut) == ("one_off", 0.3)
    assert outcomes([longer(found)])["reported_deaths"][0] <= most


def test_what_cannot_be_searched_is_refused_with_the_reason(monkeypatch):
    with pytest.raises(CannotComputeError, match="nothing to improve"):
        report_of(town(MASKS), "best-plan")
    with pytest.raises(CannotComputeError, match="Nobody needs intensive care"):
        report_of(SEVERAL, "best-plan", target="intensive_care")
    monkeypatch.setattr(limits, "PLANNER_SEARCH_WORK", 100_000)
    with pytest.raises(TooMuchWorkError, match="too large to search"):
        report_of(SEVERAL, "best-plan")


def test_the_reading_says_when_saving_contact_costs_lives():
    """A lockdown that lasts until most are vaccinated saves more lives than one that just keeps within the beds."""
    cautious = town(row("lockdown", 0, 200, 0.7), doses_per_day=10_000)
    assert searched(cautious).reading.endswith("more deaths than yours.")
