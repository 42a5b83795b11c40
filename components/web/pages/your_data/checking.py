"""Step 2: from weekly totals to the forecast, the fit and the back-test."""

from dataclasses import dataclass
from functools import partial

from components.exports.forecast_file import forecast_rows, hubverse_csv
from components.present.reports import report_view
from components.present.tables import table_view
from components.web.pages.your_data import planning
from components.web.pages.your_data.messages import Message, part
from components.web.pages.your_data.regions import Asked, Region
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.prose import Value
from engine.calibration import forecast_report, reports
from engine.calibration.blend import Forecast, forecasts
from engine.calibration.fit import Calibration
from engine.calibration.last_week import Surprise, checked, regression_surprises
from engine.calibration.track_record import backtest_report
from engine.results.result import Block, Note, Quantity, Report, Table


@dataclass(frozen=True)
class _Checked:
    region: Region
    forecast: Forecast
    calibration: Calibration | None
    refusal: str  # why there is no calibration
    warnings: list[str]
    surprises: list[Surprise]


def reply(message: object) -> Message:
    asked = Asked.of(message)
    regions, places = asked.regions, asked.places
    found = list(map(partial(_checked, asked), regions, forecasts(places), regression_surprises(places)))
    shown = next((own for own in found if own.region.key == part(message, "shown", str)), None)
    shown = shown or next((own for own in found if own.calibration), found[0])
    return {
        "problems": [[region.key, region.problems] for region in regions],
        "setting": asked.setting.notes([place.name for place in places]),
        "populations": list(asked.from_country.items()),
        "shown": shown.region.key,
        "refusal": shown.refusal,
        "forecast": _view(shown),
        "downloadable": any(own.forecast.quantiles for own in found),
        "overview": table_view(_overview(found)) if len(found) > 1 else None,
        "plan": planning.plan({own.region.key: own.forecast for own in found if own.calibration}, asked),
    }


def download(message: object) -> Message:
    """Every region's forecast, in both formats of `epiroute forecast`."""
    found = forecasts(Asked.of(message).places)
    warnings = forecast_report.by_region(forecast_report.doubts(found))
    return {"csv": hubverse_csv(found).decode(), "json": {"forecast": forecast_rows(found), "warnings": warnings}}


def backtest_reply(message: object) -> Message:
    shown, *others = sorted(Asked.of(message).regions, key=lambda region: region.key != part(message, "shown", str))
    try:
        return report_view(backtest_report(shown.place, [other.place for other in others]))
    except CannotComputeError as reason:
        return {"reading": str(reason), "warnings": [], "blocks": []}


def _checked(asked: Asked, region: Region, forecast: Forecast, odd_weeks: list[Surprise]) -> _Checked:
    refusal = region.faulty_cell or ("" if "population" in region.people else "Enter the population for R and a plan.")
    if not refusal:
        try:
            calibration = asked.setting.for_a_fit(region.place).calibration(asked.disease)
        except CannotComputeError as reason:
            refusal = str(reason)
        else:
            warnings, odd_weeks = checked(calibration)
            return _Checked(region, forecast, calibration, "", [*warnings, *forecast_report.gaps(forecast)], odd_weeks)
    warnings = [*(odd.warning for odd in odd_weeks), *forecast_report.without_forecast(forecast)]
    return _Checked(region, forecast, None, refusal, warnings, odd_weeks)


def _view(own: _Checked) -> Message:
    fit, report = own.calibration, forecast_report.forecast_report(own.forecast, own.calibration)
    figures = [*([reports.r_figure(fit)] if fit else []), *forecast_report.key_figures(own.forecast)]
    charts: list[Block] = [*(odd.action for odd in own.surprises), *report.blocks]
    tables: list[Block] = [reports.assumptions_table(fit)] if fit else []
    if own.forecast.quantiles:
        tables = [forecast_report.forecast_table([own.forecast]), *tables, Note(forecast_report.LIMITS)]
    return {
        "sentence": report.reading,
        "figures": [vars(figure) for figure in figures],
        "charts": report_view(Report("", charts, warnings=own.warnings)),
        "r": fit and report_view(reports.r_report(fit)),
        "tables": report_view(Report("", tables)),
    }


def _overview(found: list[_Checked]) -> Table:
    def row(own: _Checked) -> list[Value]:
        r = own.calibration and reports.r_figure(own.calibration)
        doubts = f"{prose.plural(len(own.warnings), 'warning')} to read" if own.warnings else "None"
        refused = own.refusal and "population" in own.region.people
        return [
            own.region.place.name,
            forecast_report.last_week_text(own.forecast),
            f"{r.text} ({r.note})" if r else None,
            f"Not fitted. {own.refusal}" if refused else doubts,
        ]

    fourth = f"Week to {prose.day(found[0].forecast.ends[-1].item())} (90% range)"
    columns = [Quantity(label, "text") for label in ("Region", fourth, "Latest R", "Warnings")]
    return Table("Every region", columns, list(map(row, found)), actions=[{"shown": own.region.key} for own in found])
