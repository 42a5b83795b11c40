from datetime import date

import numpy as np
import pytest

from engine.analysis.scoring import LEVELS
from engine.base.errors import CannotComputeError
from engine.calibration.backtest import Trials, backtest
from engine.calibration.blend import Place, forecasts
from engine.calibration.fit import calibrate
from engine.calibration.forecast_report import forecast_report
from engine.calibration.inputs import Assumptions, WeeklyCounts
from engine.calibration.last_week import checked, regression_surprises
from engine.calibration.reports import r_report
from engine.calibration.synthetic import example, outbreak
from engine.calibration.track_record import backtest_report, sentence
from engine.results.encoding import decode, encode
from engine.results.result import Chart, Note


def blocks(report, kind):
    return [block for block in report.blocks if isinstance(block, kind)]


def test_the_projection_shows_counts_nested_bands_and_its_outlook():
    counts = example().counts
    report = forecast_report(forecasts([Place("", counts)])[0], calibrate(counts))
    for chart, reported in zip(blocks(report, Chart), (counts.cases, counts.deaths), strict=True):
        outer, inner = chart.bands
        assert chart.lines[-1].y.tolist() == list(reported[-12:])
        assert (len(outer.x), str(outer.x[-1])) == (16, "2030-01-28")
        assert (np.diff([outer.low, inner.low, inner.high, outer.high], axis=0) >= 0).all()
    assert any("usual reaction" in note.text for note in blocks(report, Note))
    assert report.warnings == []
    assert decode(encode(report)).summary == report.summary


def test_a_backlog_in_the_last_week_comes_with_a_button_with_or_without_a_fit():
    counts = example().counts
    spoilt = counts.replace(cases=(*counts.cases[:-1], 3 * counts.cases[-1]))
    assert regression_surprises([Place("", counts.unpeopled)]) == [[]]
    for (odd,) in (checked(calibrate(spoilt))[1], *regression_surprises([Place("", spoilt.unpeopled)])):
        assert odd.action.changes == {"ignore_last_cases": True}
        assert "backlog" in odd.warning


@pytest.mark.parametrize(("r", "verdict"), [(1.3, "was growing"), (0.75, "was shrinking"), (1, "not clearly")])
def test_r_is_given_for_the_third_last_week(r, verdict):
    report = r_report(calibrate(outbreak([r] * 12, population=10**8, daily_infections=5000).counts))
    assert verdict in report.reading
    assert report.summary["r_week_ending"].value == date(2029, 12, 17)
    assert report.summary["r_effective_low"].value < r < report.summary["r_effective_high"].value


def test_a_past_projection_cannot_see_later_weeks():
    counts = outbreak([1.2] * 16).counts
    changed = counts.replace(cases=(*counts.cases[:10], *[5] * 6))
    before, after = (backtest(Place("", one), [Place("Other", one)])["cases"] for one in (counts, changed))
    assert before.origins[4] == counts.ends[9]
    assert np.array_equal(before.projected[:5], after.projected[:5])
    assert np.array_equal(before.baseline[:5], after.baseline[:5])
    assert not np.array_equal(before.projected[5], after.projected[5])
    assert before.truth[4].tolist() == list(counts.cases[10:14])


def test_the_back_test_beats_the_flat_baseline_on_a_clear_wave():
    report = backtest_report(Place("", example().counts))
    assert "from 34 past dates" in report.reading
    assert "did better for cases" in report.reading
    assert report.summary["weeks_judged_cases"].value == 34 * 4 - 6
    assert report.summary["coverage_90_cases"].value >= 0.85
    assert decode(encode(report)).summary == report.summary


@pytest.mark.parametrize(
    ("projected", "baseline", "verdict"),
    [
        (104, 110, "did better for cases (60% less error); its 90% bands held 0%"),
        (110, 90, "did about as well"),
        (115, 110, "did worse for cases (50% more error)"),
        (130, 110, "did worse for cases (3 times the error)"),
        (100, 100, "never changed; its 90% bands held 100%"),
    ],
)
def test_the_sentence_is_true_either_way(projected, baseline, verdict):
    forecasts = (np.full((1, 1, len(LEVELS)), float(value)) for value in (projected, baseline))
    assert verdict in sentence({"cases": Trials(np.array(["2030-01-01"], "M8[D]"), *forecasts, np.array([[100.0]]))})


def test_refusals_score_as_the_baseline_and_are_counted():
    counts = WeeklyCounts.of(1e6, date(2030, 3, 2), [0] * 6 + [10, 20, 40, 80, np.nan, 200])
    place = Place("", counts, Assumptions(outlook="no_reaction"))  # which has no regression to fall back on
    trials = backtest(place)["cases"]
    assert trials.refused.tolist() == [True] * 3 + [False] * 3
    assert trials.only(trials.refused).relative_wis() == 1
    refused, few = backtest_report(place).warnings
    assert "3 of 6 past dates" in refused
    assert "may be chance" in few


@pytest.mark.parametrize(("cases", "reason"), [([100] * 6, "at least 7 weeks"), ([1] * 9, "20 are needed")])
def test_a_back_test_with_nothing_to_score_says_why(cases, reason):
    with pytest.raises(CannotComputeError, match=reason):
        backtest(Place("", WeeklyCounts.of(1e6, date(2030, 3, 2), cases), Assumptions(outlook="no_reaction")))
