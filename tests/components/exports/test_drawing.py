import re
from datetime import date
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.exports.briefing import calendars, svg
from components.exports.briefing.scales import Scale
from engine.results.drawings import Bar, Timeline
from engine.results.result import (
    DATE,
    Band,
    Chart,
    Contour,
    ContourAxis,
    Line,
    Period,
    Quantity,
    Rule,
    calendar,
)

NUMBER = Quantity("Size", "number")


def drawn(block):
    drawing = str(svg.drawing(block, 690, 260, ""))
    assert not re.search(r"\b(nan|inf)|[\d ML](nan|inf)", drawing)
    return ElementTree.fromstring(drawing)


def points(drawing, **attributes):
    path = next(path for path in drawing.iter("path") if attributes.items() <= path.attrib.items())
    return np.array(re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", path.get("d")), float)


def place_of(drawing, label, axis):
    return float(next(text for text in drawing.iter("text") if text.text == label).get(axis)) - 3.5 * (axis == "y")


def test_lines_bands_and_limits_stand_where_the_axes_say():
    days = calendar(date(2030, 1, 1), 120)
    rising = np.linspace(0, 1200, 121)
    chart = Chart(
        "T", DATE, Quantity("People"), [Line("A", days, rising)], [Band("B", days, rising / 2, rising, 1)],
        [Period("Lockdown", date(2030, 3, 1), date(2031, 1, 1))], [Rule("Beds", 500)],
    )  # fmt: skip
    drawing = drawn(chart)
    line, band = points(drawing, stroke="#0072b2"), points(drawing, fill="#d55e00")
    assert line[31, 0] == pytest.approx(place_of(drawing, "Feb", "x"), abs=0.11)
    assert line[100, 1] == pytest.approx(place_of(drawing, "1,000", "y"), abs=0.11)
    assert band[100, 1] == points(drawing, stroke=svg.LIMIT)[0, 1] == line[50, 1]
    assert points(drawing, fill="#5a7396")[0, 0] == line[59, 0]


def test_a_maps_threshold_lies_where_the_values_cross_it():
    across, up = np.linspace(0, 4, 9), np.geomspace(1, 100, 5)
    sides = ContourAxis(NUMBER, across, 3.0), ContourAxis(NUMBER, up, 0.0, log=True)
    drawing = drawn(Contour("T", *sides, NUMBER, np.tile(across * 50, (5, 1)), Rule("Limit", 100)))
    assert points(drawing, stroke=svg.LIMIT)[:, 0] == pytest.approx(place_of(drawing, "2", "x"), abs=0.11)
    here = [place_of(drawing, "3", "x"), points(drawing, stroke=svg.LIMIT)[:, 1].max()]
    assert points(drawing, fill=svg.INK)[0] == pytest.approx(here, abs=0.11)


def test_bars_run_from_zero_either_way():
    chart = Chart(
        "T", Quantity("Input", "text"), NUMBER, [Line("A", np.array(["<b>", "B"]), np.array([1, -1.0]), "bars")]
    )
    drawing = drawn(chart)
    ends = [
        re.search(r"M([\d.]+) .*?H([\d.]+)", path.get("d")).groups() for path in drawing.findall("*[@fill='#0072b2']")
    ]
    zero, plus, minus = (place_of(drawing, label, "x") for label in ("0", "1", "-1"))
    assert np.array(ends, float).tolist() == [[zero, plus], [zero, minus]]
    assert place_of(drawing, "<b>", "x") < minus


@given(
    st.lists(st.floats(-1e18, 1e18) | st.sampled_from([0.0, 1e-300, np.nan]), min_size=1, max_size=6),
    st.sampled_from(["solid", "dashed", "baseline", "reported", "points", "bars"]),
    st.booleans(),
)
def test_any_values_are_drawn_inside_the_frame(values, style, log):
    values = np.array(values)
    days = calendar(date(2030, 1, 1), len(values) - 1)
    side = ContourAxis(NUMBER, np.arange(len(values)), 0.0)
    chart = Chart("T", DATE, NUMBER, [Line("A", days, values, style)], [Band("B", days, values, values)], log_y=log)
    for block in (chart, Contour("T", side, side, NUMBER, np.tile(values, (len(values), 1)))):
        for path in drawn(block).iter("path"):
            corners = np.array(re.findall(r"[ML](-?[\d.]+) (-?[\d.]+)", path.get("d")), float).reshape(-1, 2)
            assert ((corners >= 0) & (corners <= (690, 260))).all()


@pytest.mark.parametrize(
    ("quantity", "ends", "log", "labels"),
    [
        (Quantity("S", "share"), [0, 0.003], False, ["0%", "0.1%", "0.2%", "0.3%"]),
        (Quantity("P"), [0, 1.5], False, ["0", "1"]),
        (NUMBER, [0.01, 100], True, ["0.01", "0.1", "1", "10", "100"]),
        (DATE, np.array(["2030-10-15", "2031-02-10"], "M8[D]"), False, ["Nov 2030", "Dec", "Jan 2031", "Feb"]),
    ],
)
def test_ticks_are_round(quantity, ends, log, labels):
    assert [label for _, label in Scale.over(quantity, [ends], log).ticks(5)] == labels


def test_a_timelines_bars_stand_under_the_charts_dates():
    days, march = calendar(date(2030, 1, 1), 120), date(2030, 3, 1)
    dates = calendars.placed([days])
    chart = Chart("T", DATE, NUMBER, [Line("A", days, np.ones(121))])
    above = ElementTree.fromstring(str(svg.drawing(chart, 690, 200, "", dates)))
    timeline = Timeline("T", date(2030, 1, 1), date(2030, 5, 1), [Bar("Lockdown", march, date(2030, 4, 1), "")])
    below = ElementTree.fromstring(str(calendars.timeline(timeline, dates, 9, titled=False).svg))
    ends = re.search(r"M([\d.]+) .*?H([\d.]+)", below.findall("path")[-1].get("d")).groups()
    assert list(map(float, ends)) == [place_of(above, month, "x") for month in ("Mar", "Apr")]
