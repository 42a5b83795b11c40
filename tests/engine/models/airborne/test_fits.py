from datetime import timedelta

import numpy as np
import pytest

from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.airborne import equations, fitting
from engine.models.airborne.inputs import DAY_ZERO, AirborneInputs
from engine.models.airborne.rates import MULTIPLIERS
from engine.readers.public import installed
from engine.results.result import Action, Chart
from tests.engine.models.reports import report_of, values_of

MODEL = get_model("airborne")


def wave(population, *multipliers):
    inputs = AirborneInputs(**fitting.resized(population), **dict(zip(MULTIPLIERS, multipliers, strict=True)))
    return MODEL.simulate(inputs)["daily_deaths"]


def fit_own(deaths, population=2e6):
    return report_of(AirborneInputs(), "refit", own_deaths=list(map(float, deaths)), own_population=population)


def reported_lines(found):
    charts = [block for block in found.blocks if isinstance(block, Chart)]
    return [line for chart in charts for line in chart.lines if line.style == "reported"]


@pytest.mark.parametrize(("district", "totals"), [("bangalore", [11930, 9876, 11924]), ("chennai", [4493, 3438, 4490])])
def test_the_papers_fit_needs_no_installed_series(district, totals):
    found = report_of(AirborneInputs(district=district), "paper-fit")
    assert values_of(found, "deaths_fitted", "deaths_baseline", "deaths_reported") == pytest.approx(totals, abs=1)
    assert [line.y.tolist() for line in reported_lines(found)] == [totals[2:]]


@pytest.mark.parametrize(
    ("district", "paper_r_squared", "multipliers", "r0", "r_squared"),
    [("bangalore", 0.761, [1.341, 0.974, 0.0299], 3.27, 0.81), ("chennai", 0.846, [1.274, 0.967, 0.0524], 2.59, 0.94)],
)
def test_both_fits_on_the_reported_deaths(reported_series, district, paper_r_squared, multipliers, r0, r_squared):
    assert values_of(report_of(AirborneInputs(district=district), "paper-fit"), "r_squared") == pytest.approx(
        [paper_r_squared], abs=1e-3
    )
    found = report_of(AirborneInputs(district=district), "refit")
    assert values_of(found, *MULTIPLIERS, "r0", "r_squared") == pytest.approx([*multipliers, r0, r_squared], rel=0.01)
    assert not found.warnings
    # The switch holds the same fit.
    fitted = AirborneInputs(district=district, **dict(zip(MULTIPLIERS, values_of(found, *MULTIPLIERS), strict=True)))
    switched = AirborneInputs(district=district, refitted=True)
    assert MODEL.simulate(switched).number("deaths") == pytest.approx(MODEL.simulate(fitted).number("deaths"), rel=2e-3)


def test_installed_series_are_drawn_and_fitted(tmp_path, monkeypatch):
    totals = MODEL.simulate(AirborneInputs(district="chennai", spread_multiplier=1.2))["daily_deaths"].cumsum()
    rows = [f"{DAY_ZERO + timedelta(day)},Chennai,{total},{total}" for day, total in enumerate([0, *totals], -1)]
    (tmp_path / installed.DISTRICTS).write_text("\n".join(["date,region,confirmed,deaths", *rows]))
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(tmp_path))
    assert values_of(report_of(AirborneInputs(district="chennai"), "refit"), *MULTIPLIERS) == pytest.approx(
        [1.2, 1, 1], rel=1e-3
    )
    dots = reported_lines(report_of(AirborneInputs(district="chennai"), "over-time"))[-1]
    assert dots.y[-1] == pytest.approx((totals[-1] - totals[-8]) / 7)
    assert not reported_lines(report_of(AirborneInputs(district="chennai", population=1e6), "over-time"))


@pytest.mark.parametrize(
    ("population", "multipliers"), [(1e5, [1.6, 3, 0.01]), (2e6, [0.85, 0.5, 20]), (3e7, [2.5, 1, 0.001])]
)
def test_a_known_wave_is_recovered_and_one_click_gives_it_back(population, multipliers):
    deaths = wave(population, *multipliers)
    found = fit_own(deaths, population)
    assert values_of(found, *MULTIPLIERS) == pytest.approx(multipliers, rel=0.01)
    assert values_of(found, "r0") == pytest.approx([2.4403 * multipliers[0]], rel=1e-3)
    changes = next(block for block in found.blocks if isinstance(block, Action)).changes
    np.testing.assert_allclose(MODEL.simulate(AirborneInputs(**changes))["daily_deaths"], deaths, rtol=0.01)


def test_a_noisy_wave_is_recovered_roughly():
    found = fit_own(np.random.default_rng(0).poisson(wave(2e6, 1.3, 2, 0.1)))
    spread, fatality, seed = values_of(found, *MULTIPLIERS)
    assert [spread, fatality] == pytest.approx([1.3, 2], rel=0.06)
    assert 0.05 < seed < 0.2
    assert not found.warnings


def test_a_wave_cut_off_before_its_peak_and_a_multiplier_on_its_bound_are_flagged():
    deaths = wave(2e6, 1, 1, 1)
    assert any("whole wave" in warning for warning in fit_own(deaths[:100]).warnings)
    assert any("“Scale fatality” ended at the edge" in warning for warning in fit_own(deaths / 100).warnings)


def test_weeks_are_whole_and_never_negative():
    assert fitting.weekly(np.array([*[1] * 7, *[-1] * 7, 99])).tolist() == [7, 0]


def test_the_authors_own_objective_prefers_other_values_on_other_deaths():
    other = [AirborneInputs(contact_rate=0.3)]
    deaths = equations.daily_deaths(other, equations.without_measures(other, 288))[:, 0]
    assert fitting.closest_over_published(AirborneInputs(), deaths) < 1e-4


@pytest.mark.parametrize(
    ("name", "options", "inputs", "reason"),
    [
        ("refit", {}, {}, "epiroute data download"),
        ("refit", {}, {"district": "own"}, "enter its daily deaths"),
        ("refit", {"own_deaths": [1] * 41}, {}, "42 days"),
        ("refit", {"own_deaths": [0] * 70}, {}, "nothing to fit"),
        ("paper-fit", {}, {"district": "fig2"}, "Bangalore and Chennai only"),
    ],
)
def test_a_fit_that_cannot_be_made_says_why(name, options, inputs, reason):
    with pytest.raises(CannotComputeError, match=reason):
        report_of(AirborneInputs(**inputs), name, **options or {})
