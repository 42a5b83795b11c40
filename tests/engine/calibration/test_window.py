import math
from datetime import date

import pytest

from engine.base.errors import CannotComputeError
from engine.calibration.fit import calibrate
from engine.calibration.inputs import Assumptions, WeeklyCounts
from engine.calibration.window import choose_window
from engine.disease.inputs import Disease

GAP = math.nan


def window(cases=(), deaths=(), population=1_000_000, disease=None, **assumed):
    counts = WeeklyCounts.of(population, date(2030, 3, 2), cases, deaths)
    return choose_window(counts, Assumptions(**assumed), disease or Disease())


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ({}, "not one whole week"),
        ({"cases": [100] * 5}, "5 complete weeks in the last 12, and 6 are needed"),
        ({"cases": [100] * 10 + [GAP, -3]}, "missing in both of the last two weeks"),
        ({"cases": [1] * 12, "deaths": [0] * 12}, "cases total 12 .* deaths total 0"),
        ({"cases": [0] * 10 + [50, 90]}, "above zero in 2 of"),
        ({"cases": [50_000] * 12}, "too many cases for a population of 1,000,000"),
        ({"deaths": [2000] * 12}, "too many deaths"),
        ({"deaths": [20] * 12, "disease": Disease(hospital_fatality=0)}, "has no deaths"),
    ],
)
def test_a_refusal_says_what_is_short(given, reason):
    with pytest.raises(CannotComputeError, match=reason):
        window(**given)


def test_deaths_join_cases_even_when_all_are_zero():
    found = window([100] * 12, [0] * 12)
    assert (list(found.observed), found.warnings) == (["cases", "deaths"], ())


def test_a_series_that_is_left_out_is_named():
    assert window([100] * 12, [1] * 3).warnings[0].startswith("Deaths were left out")
    found = window([1] * 12, [10] * 12)
    assert list(found.observed) == ["deaths"]
    assert [warning[:19] for warning in found.warnings] == ["Cases were left out", "Only deaths are use"]


def test_immunity_comes_from_earlier_weeks_and_fades():
    cases = [2000, GAP, 1000] + [100] * 12
    assert window(cases).immune == pytest.approx(0.01 + 0.02 * math.exp(-14 / 365))
    assert window(cases, disease=Disease(immunity_wanes=False)).immune == pytest.approx(0.03)
    assert window(cases, estimate_immune=False, immune=0.7).immune == 0.7
    capped = window([90_000] + [100] * 12)
    assert capped.immune == 0.5
    assert "more than 50%" in capped.warnings[0]


def test_the_share_reported_rises_until_half_of_the_rest_were_infected():
    found = window([10_000] * 12, estimate_immune=False, immune=0.2)
    assert found.shares["cases"] == pytest.approx(120_000 / (0.5 * 800_000))
    assert "raised from 10% to 30%" in found.warnings[0]
    assert window(deaths=[150] * 12).shares["deaths"] == pytest.approx(1800 / (500_000 * 0.0045))


def test_a_short_window_and_missing_weeks_are_warned_of():
    counts = WeeklyCounts.of(1e6, date(2030, 3, 2), [100, 100, 100, 100, 100, -5, 100, 100])
    short, missing = calibrate(counts, Assumptions(ignore_last_cases=True)).warnings
    assert "only 8 weeks" in short
    assert missing == "Cases are missing for the weeks ending 16 Feb 2030 and 2 Mar 2030."
