"""The server's half of a model's page: a link or an edited scenario in, all that the page shows out.

`assets/model/scenario.mjs` is the other half. Heavy analyses have their own route, so that they never hold up a drag.
"""

from dataclasses import replace
from typing import Any
from urllib.parse import urlsplit

from dash import Dash, Input, Output

from components.present import controls, urls
from components.present.reports import report_view
from engine.base.errors import CannotComputeError, InputError
from engine.inputs import Date, Rows
from engine.inputs.fields import Numeric
from engine.models import get_model
from engine.results.result import Note, Report
from engine.runtime import service
from engine.scenarios.scenario import Draft, View

Message = dict[str, Any]
STORES = ("scenario-request", "scenario-reply")


def add_callbacks(app: Dash) -> None:
    asked, answered = STORES
    app.callback(Output(answered, "data"), Input(asked, "data"), prevent_initial_call=True)(scenario_reply)
    receive = "(reply) => { window.epiroute.scenario.receive(reply); }"
    app.clientside_callback(receive, Input(answered, "data"), prevent_initial_call=True)


def scenario_reply(request: object) -> Message:
    message = _message(request)
    draft = _draft(message)
    view, problems = draft.repaired(_in_full(message, "earlier"))
    if message.get("before") is not None:
        view = _followed_up(view, _in_full(message, "before"))
    scenario, inputs = view.scenario, view.scenario.inputs
    try:
        answer = service.answer(scenario)
        shown = vars(answer) | {"figures": [vars(figure) for figure in answer.figures]}
    except CannotComputeError as reason:
        shown = {"sentence": str(reason), "figures": [], "warnings": [], "caveat": ""}
    link, file = view.link, scenario.to_file()
    moving = {name: controls.moving_parts(field, inputs, inputs) for name, field in inputs.fields.items()}
    for name, value in scenario.model.resting(inputs).items():
        moving[name]["usual"] = value
    for name, idle in scenario.model.idle_levers(inputs).items():
        moving[name] |= {"idle": vars(idle), "hidden": not idle.hint}
        if isinstance(field := inputs.fields[name], Numeric | Date):
            moving[name]["span"] = field.span(inputs)
    return {
        "id": _part(message, "id", int),
        "address": urls.address(link),
        "shareable": urls.is_shareable(link),
        "file": file,
        "faulty_tables": _faulty_tables(draft, problems),
        "problems": [_problem(problem, typed="link" not in message) for problem in problems],
        "controls": {name: parts for name, parts in moving.items() if parts},
        "presets": controls.presets(scenario.model, inputs) if scenario.model.presets_for else None,
        "answer": shown,
        "baseline": _baseline_text(view),
        "tabs": [
            {"title": title, "views": [{"name": item.name, "title": item.title} for item in views]}
            for title, views in scenario.model.tabs(inputs, view.analysis.name).items()
        ],
        "button": view.analysis.button,
        "promise": view.analysis.promise,
        "subject": scenario.model.subject and vars(scenario.model.subject(inputs)),
        "tab": view.analysis.name,
        "options": view.options.changes(inputs),
        "option_controls": [
            controls.control(field) | controls.moving_parts(field, view.options, inputs)
            for field in view.options.fields.values()
        ],
        "report": None if view.analysis.heavy else _report(view, message),
    }


def analysis_reply(request: object) -> Message:
    message = _message(request)
    return {"id": _part(message, "id", int), "report": _report(_draft(message).checked(), message)}


def _followed_up(view: View, before: Message) -> View:
    """With what else the model changes after an edit to the inputs `before`."""
    scenario, model = view.scenario, view.scenario.model
    if model.after_edit is None or before == scenario.inputs.changes():
        return view
    try:
        changes = model.after_edit(model.inputs(**before), scenario.inputs)
        return replace(view, scenario=replace(scenario, inputs=scenario.inputs.replace(**changes))) if changes else view
    except InputError:
        return view


def _computed(view: View) -> Report:
    try:
        return service.report(view)
    except CannotComputeError as reason:
        return Report(str(reason), [])


def _report(view: View, message: Message) -> Message:
    scenario, report, following = view.scenario, _computed(view), view.analysis.below
    if view.analysis.otherwise and not report.blocks:
        following = (*following, view.analysis.otherwise)
    for below in map(scenario.model.analysis, following):
        if below.applies(scenario.inputs) and below.offered(scenario.inputs):
            more = _computed(View(scenario, below.name))
            blocks = [*report.blocks, Note(more.reading), *more.blocks]
            report = replace(report, blocks=blocks, warnings=report.warnings + more.warnings)
    return report_view(report, tables=bool(message.get("tables")))


def _problem(problem: InputError, *, typed: bool) -> Message:
    """A link's fault is told in the link's terms, and a box's in those on screen."""
    text = problem.plain if typed else problem.message
    return {"input": problem.input, "row": problem.row, "column": problem.column, "message": text}


def _message(request: object) -> Message:
    if not isinstance(request, dict):
        raise InputError("request", "The request must be a JSON object.")
    return request


def _part(message: Message, key: str, kind: type) -> Any:
    value = message.get(key)
    if value is not None and not isinstance(value, kind):
        raise InputError(key, f"“{key}” is not of the form that the page sends.")
    return kind() if value is None else value


def _in_full(message: Message, key: str) -> Message:
    """Other inputs than the draft's. So that a table is sent only once, `{}` in them stands for the draft's value."""
    drafted = _part(message, "inputs", dict)
    return {name: drafted.get(name) if value == {} else value for name, value in _part(message, key, dict).items()}


def _draft(message: Message) -> Draft:
    if "link" in message:
        link = _part(message, "link", str)
        try:
            draft = Draft.from_link(link)
            return (
                draft if urlsplit(link).query or "#v=" in link else replace(draft, inputs=dict(draft.model.opens_with))
            )
        except InputError as problem:  # nothing in it can be trusted, but the page must still open
            return Draft(get_model(message.get("model")), problems=(problem,))
    file = {key: message[key] for key in ("model", "inputs", "baseline") if key in message}
    draft = Draft.from_file(file, _part(message, "tab", str))
    draft.options.update(_part(message, "options", dict))
    return draft


def _faulty_tables(draft: Draft, problems: list[InputError]) -> Message:
    """A link's tables as they came, when a cell needs mending, so that none of the rest is lost."""
    if not any(problem.row is not None for problem in problems):
        return {}
    return {
        name: rows
        for name, rows in draft.inputs.items()
        if isinstance(draft.model.inputs.fields.get(name), Rows)
        and isinstance(rows, list)
        and all(isinstance(row, dict) for row in rows)
    }


def _baseline_text(view: View) -> str:
    scenario = view.scenario
    if scenario.baseline is None:
        return f"The baseline is {scenario.model.baseline_in_words(scenario.inputs)}."
    fields, differences = scenario.inputs.fields, scenario.case.differences
    named = [f"{fields[key].label}: {fields[key].shown(getattr(scenario.baseline, key))}" for key in differences[:4]]
    if len(differences) > 4:
        named.append(f"and {len(differences) - 4} more")
    return f"Your baseline has {'; '.join(named)}." if named else "This scenario is your baseline. Move a lever."
