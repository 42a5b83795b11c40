from datetime import date

import numpy as np
import pytest

from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.border.fitting import Fit, Template
from engine.models.border.inputs import BorderInputs
from engine.models.border.regions import PAKISTAN
from engine.results.result import Action, Chart
from tests.engine.models.reports import blocks_of, figures_of, report_of

MODEL = get_model("border")
TEMPLATE = Template(BorderInputs())
REGION = {"fit_to": "own", "own_population": 30_000_000, "own_immune": 1e6}


def refit(inputs=None, **options):
    return report_of(inputs or BorderInputs(), "fit", **options)


@pytest.fixture(scope="module")
def known_deaths():
    """Sixty-six daily totals from 20,000 infected, with R₀ going from 1.8 to 0.7 on day 30."""
    truth = Fit(20_000, 1.8, 0.7, 30, *[None] * 5).changes(TEMPLATE, PAKISTAN)
    return MODEL.simulate(BorderInputs(population_b=3e7, initial_recovered_b=1e6, **truth))["deaths_b"][:66]


def test_the_template_has_the_stated_fatality_and_grows_steadily():
    assert TEMPLATE.fatality == pytest.approx(0.030, abs=5e-4)
    seeded = Fit(100, 1.8, 0.7, 30, *[None] * 5).changes(TEMPLATE, PAKISTAN)
    run = MODEL.simulate(BorderInputs(initial_recovered_b=0, **seeded))
    growth = np.diff(np.log(run["daily_deaths_b"][:15]))
    assert growth == pytest.approx(growth[0], rel=1e-3)


def test_known_numbers_come_back_and_applying_them_gives_the_fitted_curve(known_deaths):
    report = refit(own_deaths=known_deaths.tolist(), **REGION)
    found = figures_of(report)
    assert [found["seed"], found["r_before"], found["r_during"]] == pytest.approx([20_000, 1.8, 0.7], rel=1e-3)
    assert found["lockdown_date"] == date(2021, 3, 31)
    assert not report.warnings
    for action, key in zip(blocks_of(report, Action), ("deaths_a", "deaths_b"), strict=True):
        assert MODEL.simulate(BorderInputs(**action.changes))[key][:66] == pytest.approx(known_deaths, rel=1e-4)


def test_noisy_counts_on_other_dates_are_fitted_but_not_applied(known_deaths):
    counts = np.random.default_rng(1).poisson(np.diff(known_deaths, prepend=known_deaths[0]))
    report = refit(own_deaths=counts.cumsum().tolist(), own_first_date="2030-01-01", **REGION)
    found = figures_of(report)
    assert [found["r_before"], found["r_during"]] == pytest.approx([1.8, 0.7], abs=0.15)
    assert 0.005 < found["r_during_error"] < 0.15
    assert abs((found["lockdown_date"] - date(2030, 1, 31)).days) <= 3
    assert not blocks_of(report, Action)


def test_a_falling_week_counts_as_none_and_few_deaths_are_called_rough(known_deaths):
    deaths = (known_deaths[:57] / 20).round()
    deaths[50:] -= 100
    report = refit(own_deaths=deaths.tolist(), **REGION)
    assert next(block for block in report.blocks if isinstance(block, Chart)).lines[1].y[-1] == 0
    assert "Totals fall" in report.warnings[0]
    assert "under 1,000 deaths" in report.warnings[1]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({}, "download"),
        (REGION, "Paste"),
        (REGION | {"own_deaths": list(range(56))}, "eight whole weeks"),
        (REGION | {"own_deaths": [7] * 70}, "nothing to fit"),
        (REGION | {"own_deaths": [*range(40), *range(40, 0, -1)]}, "running totals"),
        (REGION | {"own_deaths": list(range(70)), "own_population": 0}, "population"),
        (REGION | {"own_deaths": list(range(70)), "own_immune": 3e7}, "less than the population"),
        (REGION | {"own_deaths": list(range(0, 7_000_000, 100_000))}, "Check the population"),
    ],
)
def test_a_fit_that_cannot_be_done_says_why(options, reason):
    with pytest.raises(CannotComputeError, match=reason):
        refit(**options)


def test_installed_series_are_fitted_for_both_countries(known_deaths, tmp_path, monkeypatch):
    days = np.datetime64("2021-03-01") + np.arange(len(known_deaths))
    rows = [
        f"{day},{name},{total}" for name in ("India", "Pakistan") for day, total in zip(days, known_deaths, strict=True)
    ]
    (tmp_path / "india_pakistan_daily.csv").write_text("\n".join(["date,region,deaths", *rows]))
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(tmp_path))
    run = MODEL.simulate(BorderInputs(**blocks_of(refit(fit_until="2021-04-26"), Action)[0].changes))
    assert [run["deaths_a"][56], run["deaths_b"][56]] == pytest.approx([known_deaths[56]] * 2, rel=1e-3)


def test_the_fit_to_the_reported_deaths(reported_series):
    report = refit()
    found = figures_of(report)
    assert [found["seed_a"], found["seed_b"]] == pytest.approx([45_364, 18_806], rel=0.02)
    rates = [found[f"r_{period}_{letter}"] for letter in "ab" for period in ("before", "during")]
    assert rates == pytest.approx([1.942, 0.811, 1.367, 0.789], abs=0.005)
    assert [found["lockdown_date_a"], found["lockdown_date_b"]] == [date(2021, 4, 23), date(2021, 4, 11)]
    applied = MODEL.simulate(MODEL.preset("semi1").replace(**blocks_of(report, Action)[0].changes))
    closed = [applied.number(f"deaths_{letter}") - applied.number(f"deaths_added_{letter}") for letter in "ab"]
    assert closed == pytest.approx([475_000, 23_900], rel=0.002)
    assert applied.number("deaths_added_b") == pytest.approx(660, abs=5)
