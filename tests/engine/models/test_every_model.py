"""What every model owes the rest of the product. Pick one with `-k NAME`."""

import contextlib
import re
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.analysis.levers import levers
from engine.base.errors import CannotComputeError, InputError
from engine.inputs import Choice, Date, Number, Reference, Rows, Switch, Text, Whole
from engine.models import NAMES, get_model
from engine.results.encoding import decode, encode
from engine.results.result import Chart, Contour, Table
from engine.scenarios.scenario import RESERVED_KEYS, Scenario
from tests.engine.models.reports import report_of
from tests.strategies import valid_inputs

NEVER_SHOWN = re.compile(r"\b(nan|inf|None)\b|-0(\.0+)?(?![.\d])")


@pytest.fixture(params=NAMES, scope="module")
def model(request):
    return get_model(request.param)


def assert_readable(*texts):
    for text in texts:
        assert not NEVER_SHOWN.search(text), text


def test_the_declarations_are_complete(model):
    fields = model.inputs.fields
    assert all(field.help and field.label for field in fields.values())
    assert all(vars(model.about).values())
    defaults = model.inputs()
    assert 1 <= sum(not field.group and defaults.applies(name) for name, field in fields.items()) <= 8
    labels = [lever.label for name, lever in levers(model.inputs).items() if defaults.applies(name)]
    assert len(labels) == len(set(labels)), "levers are picked by label, so each needs its own"
    for analysis in model.analyses.values():
        assert not analysis.options.fields.keys() & {*fields, *RESERVED_KEYS}
    assert not fields.keys() & set(RESERVED_KEYS)


def test_every_analysis_gives_a_reading_and_something_to_look_at(model):
    scenarios = [model.inputs(), *map(model.preset, model.presets)]
    for analysis in model.analyses.values():
        inputs = next(inputs for inputs in scenarios if analysis.applies(inputs))
        try:
            report = decode(encode(report_of(inputs, analysis.name)))
        except CannotComputeError as reason:
            assert "download" in str(reason), f"{analysis.name} may lack only the reported series"
            continue
        assert report.reading
        assert_readable(report.reading)
        assert any(isinstance(block, Chart | Contour | Table) for block in report.blocks)


def test_related_views_share_a_tab_so_that_there_are_at_most_seven(model):
    titles = {analysis.tab or analysis.title for analysis in model.analyses.values()}
    assert len(titles) <= 7
    assert not any(model.analyses[name].heavy for analysis in model.analyses.values() for name in analysis.below)


def test_a_batch_gives_the_figures_of_single_runs(model):
    runs = [model.preset(name) for name in model.presets]
    batch = model.outcomes(runs)
    for index, run in enumerate(map(model.simulate, runs)):
        for key in model.outputs:
            assert batch[key][index] == pytest.approx(run.number(key), rel=1e-3, abs=2e-3, nan_ok=True), key


@settings(max_examples=40)
@given(data=st.data())
def test_no_valid_input_gives_nan_or_a_negative_head_count(model, data):
    case = model.case(data.draw(valid_inputs(model)))
    for key, series in case.run.series.items():
        assert len(series.values) == len(case.run.time)
        assert np.isfinite(series.values).all(), key
        # A difference between two runs may be negative; its key says so.
        if series.quantity.kind == "people" and not re.search("extra|added|averted", key):
            assert (series.values >= 0).all(), key
    assert all(not isinstance(f.value, float) or np.isfinite(f.value) for f in case.run.summary.values())
    answer = model.answer(case)
    assert_readable(answer.sentence, *(f"{figure.text} {figure.note}" for figure in answer.figures))
    assert_readable(*(field.hint(case.inputs) for field in case.inputs.fields.values() if field.hint))
    for analysis in model.analyses.values():
        if not analysis.heavy and analysis.applies(case.inputs):
            with contextlib.suppress(CannotComputeError):
                assert_readable(report_of(case.inputs, analysis.name).reading)


@settings(max_examples=10)
@given(data=st.data())
def test_any_scenario_can_be_the_baseline(model, data):
    case = model.case(data.draw(valid_inputs(model)), data.draw(valid_inputs(model)))
    assert_readable(model.answer(case).sentence)
    assert model.analysis().compute(case, model.analysis().options(case.inputs)).blocks


@given(data=st.data())
def test_links_and_files_survive_the_round_trip(model, data):
    scenario = Scenario(model, data.draw(valid_inputs(model)), data.draw(st.none() | valid_inputs(model)))
    assert Scenario.from_link(scenario.link) == scenario
    assert Scenario.from_file(scenario.to_file()) == scenario


def other_values(field, inputs, here):
    if isinstance(field, Choice):
        return list(field.options)
    if isinstance(field, Switch):
        return [not here]
    if isinstance(field, Reference):
        return [row.id for row in getattr(inputs, field.table)]
    if isinstance(field, Date):
        return [here - timedelta(3), here + timedelta(3), *field.span(inputs)]
    if isinstance(field, Number | Whole):
        return [here * 0.8, here * 1.2, here + 1, *field.span(inputs)]
    if isinstance(field, Rows):
        rows = field.stored(here)
        cells = [(name, c) for name, c in field.row.fields.items() if isinstance(c, Number | Whole) and rows]
        return [rows[1:], *([rows[0] | {name: getattr(here[0], name) / 2}, *rows[1:]] for name, _ in cells)]
    return [[entry * 2 for entry in here] if isinstance(here, tuple) else f"{here}x"]


def test_every_visible_control_changes_some_output(model):
    def shown(inputs):
        return encode([model.simulate(inputs), report_of(inputs, model.analysis().name)])

    def matters(name, inputs):
        before = shown(inputs)
        for value in other_values(inputs.fields[name], inputs, getattr(inputs, name)):
            with contextlib.suppress(InputError):
                if shown(inputs.replace(**{name: value})) != before:
                    return True
        return False

    def showing(name, inputs):
        """The scenario, switched so that the input is visible."""
        conditions = inputs.fields[name].only_when
        with contextlib.suppress(InputError):
            return inputs.replace(**{k: next(iter(v)) for k, v in conditions.items() if getattr(inputs, k) not in v})

    scenarios = [model.inputs(), *map(model.preset, model.presets)]
    fields = model.inputs.fields
    for name, field in fields.items():
        if field.off_by_default:  # switched on, it may bring others into view
            with contextlib.suppress(InputError):
                scenarios.append(model.inputs(**{name: field.allowed[1]}))
    idle = [
        name
        for name, field in fields.items()
        if type(field) is not Text  # a label; a Reference is a Text too, and must matter
        and not any(visible and matters(name, visible) for visible in (showing(name, s) for s in scenarios))
    ]
    assert not idle
