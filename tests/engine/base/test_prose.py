import math
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.base import prose
from engine.results.against_baseline import key_figure, relative
from engine.results.result import Quantity


@pytest.mark.parametrize(
    ("value", "kind", "text"),
    [
        (1_234_567, "people", "1,230,000"),
        (999.7, "people", "1,000"),
        (12.4, "people", "12"),
        (0.4, "people", "<1"),
        (-1e-9, "people", "0"),
        (1_234_567, "count", "1,234,567"),
        (-0.0, "number", "0"),
        (0.79234, "number", "0.792"),
        (2.5e-7, "number", "2.5e-7"),
        (0.9999, "share", ">99.9%"),
        (1, "share", "100%"),
        (-1e-9, "share", "0%"),
        (1.3e-6, "share", "0.00013%"),
        (10.874, "percent", "10.9%"),
        (math.nan, "people", "–"),
        (math.inf, "number", "–"),
        (None, "count", "–"),
        (date(2030, 2, 8), "date", "8 Feb 2030"),
    ],
)
def test_how_a_value_is_written(value, kind, text):
    assert prose.written(value, kind) == text


@given(st.floats(allow_nan=False, min_value=-1e300, max_value=1e300).filter(lambda value: abs(value) > 1e-300))
def test_a_written_number_is_within_half_a_unit_of_its_third_figure(value):
    assert float(prose.number(value).replace(",", "")) == pytest.approx(value, rel=0.005001, abs=0)


@pytest.mark.parametrize(
    ("value", "baseline", "text"),
    [(80, 100, "20% fewer"), (300, 100, "200% more"), (100_001, 100_000, "under 0.1% more"), (40, 0, "40 more")],
)
def test_a_change_is_worded_whichever_way_it_goes(value, baseline, text):
    assert relative(value, baseline) == text


@pytest.mark.parametrize(
    ("value", "better", "expected"),
    [
        (800, "lower", ("200 fewer (20%)", "down", "good")),
        (1500, "lower", ("500 more (50%)", "up", "bad")),
        (1500, "higher", ("500 more (50%)", "up", "good")),
        (1000.2, "lower", ("same as the baseline", "none", "neutral")),
    ],
)
def test_a_key_figure_says_which_way_it_moved(value, better, expected):
    figure = key_figure(Quantity("People", better=better), value, 1000)
    assert (figure.note, figure.direction, figure.tone) == expected


def test_a_unit_of_time_is_singular_after_one():
    pairs = ("1", "days"), ("1.5", "days"), ("1", "a day"), ("1", "")
    assert [prose.with_unit(*pair) for pair in pairs] == ["1 day", "1.5 days", "1 a day", "1"]
