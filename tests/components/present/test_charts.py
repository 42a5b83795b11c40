"""Figures are plain dicts, which nothing else validates."""

import base64
import contextlib

import numpy as np
import plotly.graph_objects as go
import pytest

from components.present import charts
from components.present.reports import report_view
from components.present.tables import table_of
from engine.base.errors import CannotComputeError
from engine.models import NAMES, get_model
from engine.results.result import DAY, Band, Chart, Line, Period, Quantity, Report, Rule

DAYS = np.arange(4)


@pytest.mark.parametrize("name", NAMES)
def test_plotly_accepts_every_chart_and_each_has_a_summary_and_a_table(name):
    model = get_model(name)
    case, drawn = model.case(model.inputs()), []
    for analysis in model.analyses.values():
        if analysis.applies(case.inputs) and (not analysis.heavy or analysis.name in ("contour", "sensitivity")):
            with contextlib.suppress(CannotComputeError):
                drawn += report_view(analysis.compute(case, analysis.options(case.inputs)))["blocks"]
    drawn = [block for block in drawn if block["kind"] == "chart"]
    assert len(drawn) >= 3
    for block in drawn:
        assert go.Figure(block["figure"]).data
        assert block["summary"]
        assert block["table"]["rows"]


def test_the_drawn_line_and_its_table_hold_the_same_numbers():
    values = np.array([1.5, 20, np.nan, 4000])
    chart = Chart(
        "Cases", DAY, Quantity("Cases"), [Line("North", DAYS, values)], [Band("90%", DAYS, values / 2, values)]
    )
    trace = charts.figure(chart)["data"][-1]
    np.testing.assert_array_equal(np.frombuffer(base64.b64decode(trace["y"]["bdata"]), "<f4"), values)
    assert (trace["x0"], trace["dx"]) == (0, 1)
    assert table_of(chart).rows == [[0, 1.5, 0.75, 1.5], [1, 20, 10, 20], [2, None, None, None], [3, 4000, 2000, 4000]]
    summary = report_view(Report("", [chart]))["blocks"][0]["summary"]
    assert summary == "Cases. North: highest 4,000 at 3, last 4,000 at 3."


def test_a_name_is_never_markup():
    name, ones = "<b>North</b> %{x}", np.ones(4)
    lines = [Line(name, DAYS, ones, "points", labels=[name] * 4)]
    over_time = Chart(
        name, DAY, Quantity(name), lines, [Band(name, DAYS, ones, ones)], [Period(name, 0, 1)], [Rule(name, 1)]
    )
    bars = Chart(name, Quantity("Region", "text"), Quantity(name), [Line(name, np.array([name]), ones[:1], "bars")])
    for chart in (over_time, bars):
        text = str(charts.figure(chart))
        assert "&lt;b&gt;North&lt;/b&gt; &#37;{x}" in text
        assert "<b>North" not in text
