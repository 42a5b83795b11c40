import pytest

from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.delhi_up import fit
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.results.result import Action, Chart, Table
from tests.engine.models.reports import blocks_of, report_of

MODEL = get_model("delhi-up")
FOUR = fit.FITTED["four-rate"]
TRUTH = dict(zip(FOUR, (0.4, 0.55, 0.22, 0.14), strict=True))


@pytest.fixture
def made_up_series(tmp_path, monkeypatch):
    """The model's own cases under other contact rates, with one day missing."""
    run = MODEL.simulate(DelhiUpInputs(**TRUTH))
    rows = [
        f"{day},{name},{round(total)}"
        for name, key in (("Delhi", "cases_delhi"), ("Uttar Pradesh", "cases_up"))
        for day, total in zip(run.time, run[key], strict=True)
        if str(day) != "2020-04-10"
    ]
    (tmp_path / "india_states_daily.csv").write_text("\n".join(["date,region,confirmed", *rows]))
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(tmp_path))


def report(rates_to_fit, **changes):
    return fit.fit_report(MODEL.case(DelhiUpInputs(**changes)), fit.FitOptions(rates_to_fit=rates_to_fit))


def applied(found):
    return next(block.changes for block in found.blocks if isinstance(block, Action))


def test_known_rates_are_recovered_whatever_the_date_lever_says(made_up_series):
    found = report("four-rate", lockdown_date="2020-03-05", end_date="2020-06-30")
    assert {name: applied(found)[name] for name in FOUR} == pytest.approx(TRUTH, abs=0.002)
    assert found.summary["r_squared_delhi"].value > 0.999


def test_applying_a_fit_keeps_the_rates_that_it_held_fixed(made_up_series):
    inputs = DelhiUpInputs(contact_fit="four-rate")
    assert inputs.replace(**applied(report("two-rate", contact_fit="four-rate"))).lockdown_contact_up == 0.187


def test_without_reported_series_it_says_how_to_get_them():
    with pytest.raises(CannotComputeError, match="epiroute data download"):
        report("two-rate")


def test_without_first_cases_nothing_fits(made_up_series):
    with pytest.raises(CannotComputeError, match="first cases"):
        report("two-rate", initial_asymptomatic_delhi=0, initial_symptomatic_delhi=0)


@pytest.mark.parametrize(
    ("rates_to_fit", "rates", "r_squared"),
    [("two-rate", [0.485, 0.467], [0.885, 0.803]), ("four-rate", [0.455, 0.392, 0.201, 0.187], [0.894, 0.843])],
)
def test_the_fits_to_2020(reported_series, rates_to_fit, rates, r_squared):
    found = [figure.value for figure in report(rates_to_fit).summary.values()]
    assert found == pytest.approx([*rates, *r_squared], abs=0.002)


def test_the_first_cases_decide_the_size_of_the_dates_effect(reported_series):
    rows = fit.first_cases_refits(DelhiUpInputs(), fit.FITTED["two-rate"], fit.reported_cases())
    assert [row[-1] for row in rows] == pytest.approx([0.80, 0.66, 0.23], abs=0.005)


def test_the_data_do_not_pin_down_migration(reported_series):
    none, large = (fit.fit(DelhiUpInputs(migration_rate=rate), FOUR, fit.reported_cases()) for rate in (0, 0.005))
    assert large.r_squared == pytest.approx(none.r_squared, abs=0.01)
    with_it, without = MODEL.outcomes([large.inputs, large.inputs.replace(migration_rate=0)])["cases_up"]
    assert 1 - without / with_it == pytest.approx(0.32, abs=0.005)


def test_without_reported_series_the_papers_fit_is_still_shown_against_cited_totals():
    found = report_of(DelhiUpInputs(lockdown_date="2020-03-05"), "paper-fit")
    (table,) = blocks_of(found, Table)
    assert [row[1:3] for row in table.rows] == [[0.191, 0.857], [0.158, 0.881]]
    assert [row[4] for row in table.rows] == pytest.approx([19_940, 8_081], abs=1)
    assert [chart.lines[1].y[-1] for chart in blocks_of(found, Chart)] == [19_844, 8_075]
    assert "epiroute data download" in found.blocks[-1].text
