from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.analysis.goal_seek import report, seek
from engine.base.errors import CannotComputeError
from engine.inputs import Date, Inputs, Share, Whole
from engine.results.result import Action, Quantity


class Levers(Inputs):
    share = Share("Share", 0.5)
    days = Whole("Days", 30, (0, 365))
    start = Date("Start", date(2030, 1, 1), slider=(date(2030, 1, 1), date(2030, 6, 30)))


def within(*ranges):
    """A judge whose score is the distance to the nearest range."""

    def judge(values):
        gaps = np.array([min(max(low - value, value - high, 0) for low, high in ranges) for value in values], float)
        return gaps == 0, gaps

    return judge


def worded(search):
    return report(search, "passes", Quantity("Gap", "number"))


@pytest.mark.parametrize("halving", [False, True])
@given(low=st.integers(0, 950), width=st.integers(20, 1000))
def test_a_range_as_wide_as_the_scan_is_found_to_the_fine_step(halving, low, width):
    ends = low / 1000, min(low + width, 1000) / 1000
    assert seek(Levers.share, Levers(), within(ends), halving=halving).ranges == [ends]


def test_every_passing_range_is_reported():
    search = seek(Levers.days, Levers(), within((21, 47), (200, 233)))
    assert search.ranges == [(21, 47), (200, 233)]
    assert worded(search).reading == (
        "The lowest value of “Days” that passes is 21. The target is met from 21 to 47 and from 200 to 233."
    )


def test_a_range_between_two_scanned_values_is_found_beside_the_best_score():
    assert seek(Levers.share, Levers(), within((0.305, 0.308))).ranges == [(0.305, 0.308)]


def test_the_answer_is_the_edge_inside_the_slider_or_else_the_latest_date():
    assert seek(Levers.share, Levers(), within((0, 0.3))).answer == 0.3
    assert seek(Levers.share, Levers(), within((0.3, 1))).answer == 0.3

    def in_march(values):
        passes = np.array([value.month == 3 for value in values])
        return passes, 1.0 - passes

    assert seek(Levers.start, Levers(), in_march).answer == date(2030, 3, 31)


def test_nothing_and_everything_passing_are_said_so():
    nothing, everything = (worded(seek(Levers.share, Levers(), within(ends))) for ends in ((2, 3), (0, 1)))
    assert nothing.reading == "No value of “Share” from 0% to 100% passes. Gap: 1 at best, with 100%."
    assert nothing.blocks[0] == Action("Apply 100%, the closest", {"share": 1})
    assert nothing.summary["answer"].value is None
    assert everything.reading == "Every value of “Share” tried, from 0% to 100%, passes."


def test_halving_tries_few_values():
    assert len(seek(Levers.share, Levers(), within((0.333, 0.777)), 20, halving=True).values) <= 21 + 2 * 6


def test_a_lever_with_no_valid_value_is_refused():
    with pytest.raises(CannotComputeError, match="No value"):
        seek(Levers.share, Levers(), lambda values: (np.zeros(len(values), bool), np.full(len(values), np.nan)))


def test_values_that_break_a_rule_are_not_taken_for_misses():
    def judge(values):
        scores = np.where(np.array(values) < 0.1, np.nan, 0.0)
        return scores == 0, scores

    reading = worded(seek(Levers.share, Levers(), judge)).reading
    assert reading == "Every value of “Share” tried, from 10% to 100%, passes."
