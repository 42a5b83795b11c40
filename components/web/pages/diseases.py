"""The page of diseases: each preset with its caution and sources, and the diseases that the model does not suit."""

from typing import Any

from dash import html

from components.present.reports import report_view
from components.present.urls import url
from components.web import widgets
from components.web.pages.page import Page
from engine.base import prose
from engine.disease.presets.diseases import CAUTIONS, DISEASES, UNSUITED, DiseasePreset
from engine.models.planner.views import disease_sheets
from engine.models.planner.views.disease_figures import STATUS_MEANINGS
from engine.results.result import Report, Table


def _card(title: Any, *parts: Any) -> html.Section:
    return html.Section([html.H2(title), *parts], className="card")


def _tables(tables: list[Table]) -> widgets.ReportView:
    return widgets.ReportView(view=report_view(Report("", [*tables])))


def _preset(preset: DiseasePreset) -> html.Section:
    start = html.A("Start a plan", href=url(f"/?disease={preset.key}"), title=preset.label)
    title = [preset.label, html.Span(f"R₀ {prose.number(preset.r0)}", className="tag")]
    return _card(title, html.P([preset.caution, " ", start]), _tables(disease_sheets.sheet(preset)))


def _layout() -> html.Main:
    return html.Main(
        [
            html.H1("The diseases, and where their figures come from"),
            html.P(f"A plan copies a preset's figures, and each can be changed. {STATUS_MEANINGS}", className="lead"),
            *map(_preset, DISEASES.values()),
            _card("Diseases that the model does not suit", html.Ul([html.Li(text) for text in UNSUITED.values()])),
            _card("For every preset", html.Ul([html.Li(text) for text in CAUTIONS])),
            _card("Measures and sources", _tables([disease_sheets.strengths(), disease_sheets.works_cited()])),
        ],
        className="sheet evidence diseases",
    )


PAGE = Page("/diseases", "Diseases", _layout)
