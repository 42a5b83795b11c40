"""The Evidence page: the planner's outside checks and each paper's published results, recomputed."""

from typing import Any

from dash import Dash, Input, Output, html

from components.present.reports import report_view
from components.present.urls import url
from components.web import widgets
from components.web.pages.page import Page
from engine.model.declaration import Model
from engine.model.evidence import Status
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.result import Block, Note, Quantity, Report, Table
from engine.tasks import forecast_evidence, verification
from engine.tasks.planner_evidence import findings
from engine.tasks.verification import STATUSES, Verified

_MEANINGS = (
    "“Given an inferred input”: the paper leaves out a value that the result needs, and we had to work it out, "
    "sometimes from the paper's own results. “Different data”: our reported series is not the one the paper used."
)
_TERMS = (
    "R₀ is how many people one case infects when nobody is immune. PSC (phase synchronisation coefficient) says how "
    "closely two curves rise and fall together. PRCC (partial rank correlation) says how steadily a result follows "
    "one input."
)


def _layout() -> html.Main:
    waiting = html.P("Recomputing every result. The first time takes some seconds.", className="notice")
    return html.Main(
        [
            html.H1("Can I trust this?"),
            html.P(
                "What this engine computes now, beside other models, real outbreaks and each number that the five "
                "papers publish. Agreeing with a model shows that we run it rightly, not that it foretold the future.",
                className="lead",
            ),
            html.Div(html.Div(waiting, role="status", **{"aria-busy": "true"}), id="evidence"),  # type: ignore[arg-type]
        ],
        className="sheet evidence",
    )


def _add_callbacks(app: Dash) -> None:
    @app.callback(Output("evidence", "children"), Input("evidence", "id"))
    def recompute(_: object) -> list[Any]:
        found = {model: verification.verified(model) for model in verification.studies()}
        return [_planner(), _from_counts(), _overview(found), *(_study(model, study) for model, study in found.items())]


def _shown(blocks: list[Block], reading: str = "") -> widgets.ReportView:
    return widgets.ReportView(view=report_view(Report(reading, blocks)))


def _planner() -> html.Section:
    scope = (
        "Its arithmetic is held against other software and exact theory, and the whole model against one real "
        "outbreak. Use it to compare options, not to foretell the size of a wave."
    )
    return html.Section(
        [
            html.H2(html.A("The planner", href=url("/planner"))),
            html.P([scope, " ", html.A("The diseases' figures and sources", href=url("/diseases"))]),
            *(_shown(report.blocks, report.reading) for report in findings.reports()),
        ],
        className="card",
    )


def _from_counts() -> html.Section:
    scope = "Scored once on real outbreaks that played no part in the design. These scores are stored, not recomputed."
    return html.Section(
        [
            html.H2(html.A("Forecasts, and plans from your data", href=url("/data"))),
            html.P(scope),
            *(_shown(report.blocks, report.reading) for report in forecast_evidence.reports()),
        ],
        className="card",
    )


def _overview(found: dict[Model[Any], Verified]) -> html.Section:
    totals: dict[Status, int] = {status: sum(study.tally[status] for study in found.values()) for status in STATUSES}
    statuses = [status for status in STATUSES if totals[status]]
    table = Table(
        "Results by paper",
        [Quantity("Study", "text"), Quantity("Results", "count"), *(Quantity(STATUSES[s], "count") for s in statuses)],
        [[model.title, sum(s.tally.values()), *map(s.tally.get, statuses)] for model, s in found.items()],
        ["All", sum(totals.values()), *map(totals.get, statuses)],
        _MEANINGS,
    )
    inferred, waiting = totals["agrees-given-inferred-input"], totals["needs-data"]
    reading = (
        f"{totals['agrees'] + inferred} of {sum(totals.values())} published results agree with ours, "
        f"{inferred} of them given an input that we inferred; {totals['differs']} differ."
    )
    notes = [Note(f"{waiting} results cannot be checked without reported counts. {HOW_TO_INSTALL}", True)] * (
        waiting > 0
    )
    return html.Section([html.H2("The five studies"), _shown([table, *notes, Note(_TERMS)], reading)], className="card")


def _study(model: Model[Any], study: Verified) -> html.Section:
    bar = [
        html.Span(className=status, style={"flexGrow": count}, title=f"{STATUSES[status]}: {count}")
        for status, count in study.tally.items()
        if count
    ]
    return html.Section(
        [
            html.H2(html.A(model.title, href=url(f"/{model.name}"))),
            html.P(model.about.citation, className="hint"),
            html.Div(bar, className="tally", **{"aria-hidden": "true"}),  # type: ignore[arg-type]
            html.P(f"{verification.tally_text(study.tally)}.", className="hint"),
            html.H3("What matters to a decision"),
            html.Div(_shown([Note(finding) for finding in study.findings]), className="findings"),
            html.Details([html.Summary("What really happened afterwards"), _shown(study.aftermath)], className="table"),
            html.H3("Every result"),
            _shown([Note(study.rule), *study.tables]),
        ],
        className="card",
    )


PAGE = Page("/evidence", "Evidence", _layout, "tools", _add_callbacks)
