"""The answer sentence and the main charts."""

from dataclasses import replace
from datetime import date, timedelta

from engine.analysis.contour import R_IS_ONE
from engine.analysis.curves import against_baseline
from engine.analysis.reproduction import EXPLANATION
from engine.base import prose
from engine.model.declaration import Case, NoOptions
from engine.models.airborne import outputs, reported
from engine.models.airborne.inputs import DAY_ZERO, AirborneInputs
from engine.models.airborne.levers import BASELINE_LEVERS, MASKS
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.against_baseline import gap, is_same, key_figure
from engine.results.result import Answer, Chart, KeyFigure, Period, Quantity, Report

_HOSPITAL = Quantity("Days spent in hospital")
_DETECTED = Quantity("Days spent as a detected case")
_DEATHS = Quantity("Deaths in this period")
_MEASURES = {*BASELINE_LEVERS, "mask_type", "measures_start", "end_date"}


def _has_measures(inputs: AirborneInputs) -> bool:
    return any(getattr(inputs, name) != value for name, value in BASELINE_LEVERS.items())


def _period(case: Case[AirborneInputs]) -> tuple[int, int]:
    """The first and last day on which to compare: those that both runs cover, from when they can part."""
    last = min(case.inputs.days, case.baseline.days)
    starts = [inputs.switch_day for inputs in (case.inputs, case.baseline) if _has_measures(inputs)]
    first = min(starts, default=case.inputs.switch_day)
    return first if first < last and _MEASURES.issuperset(case.differences) else 0, last


def _date(day: int) -> date:
    return DAY_ZERO + timedelta(day)


def _change(ours: float, theirs: float) -> str:
    """ "falls by 10.9%", or in days where the baseline is too small for a percentage."""
    if is_same(ours, theirs, _HOSPITAL):
        return "does not change"
    days = abs(ours - theirs)
    if theirs < 1:
        size = "less than one person-day" if days < 1 else f"{prose.people(days)} person-days"
    else:
        size = _percentage(ours, theirs)
    return f"{'falls' if ours < theirs else 'rises'} by {size}"


def _percentage(ours: float, theirs: float) -> str:
    change = abs(ours / theirs - 1)
    return "under 0.01%" if change < 1e-4 else prose.share(change)


def _figure(quantity: Quantity, ours: float, theirs: float) -> KeyFigure:
    """With the percentage to the same digits as in the sentence."""
    figure = key_figure(quantity, ours, theirs)
    if figure.direction == "none" or theirs < 1:
        return figure
    return replace(figure, note=f"{gap(ours, theirs)} ({_percentage(ours, theirs)})")


def _what_masks_would_do(inputs: AirborneInputs) -> str:
    masked = inputs.replace(mask_compliance=0.5, mask_efficacy=MASKS["surgical"])
    cut = float(outputs.outcomes([masked])["hospital_reduction_pct"][0])
    return f"; surgical masks on half the people would cut that by {prose.percent(cut)}" if cut >= 0.1 else ""


def answer(case: Case[AirborneInputs]) -> Answer:
    (first, last), runs = _period(case), (case.run, case.baseline_run)
    hospital, detected = (
        [float(run[key][first : last + 1].sum()) for run in runs] for key in ("in_hospital", "detected")
    )
    deaths = [max(float(run["deaths"][last] - run["deaths"][first]), 0) for run in runs]
    # Measures act over the 24 hours that end on their start date, and the period goes by that date.
    since = _date(first + (first > 0 or case.inputs.switch_day == 0))
    period = f"From {prose.day(since)} to {prose.day(_date(last))}"
    if not case.differences and not _has_measures(case.inputs):
        spent = f"patients spend {prose.people(hospital[0])} days in hospital with no new measures"
        sentence = f"{period}, {spent}{_what_masks_would_do(case.inputs)}."
    else:
        changes = _change(*hospital), _change(*detected)
        sentence = f"{period}, the hospital load {changes[0]} and the case load {changes[1]} against the baseline."
    r_effective = Quantity(f"Effective R on {prose.day(_date(last))}", "number")
    figures = [
        _figure(_HOSPITAL, *hospital),
        _figure(_DETECTED, *detected),
        _figure(_DEATHS, *deaths),
        key_figure(r_effective, float(runs[0]["r_effective"][last]), float(runs[1]["r_effective"][last])),
    ]
    warnings = []
    if "district" in case.differences:
        ours, theirs = (AirborneInputs.district.shown(side.district) for side in (case.inputs, case.baseline))
        warnings.append(
            f"This compares two districts, {ours} with {theirs}, so the change is not the measures' effect."
        )
    if case.inputs.days != case.baseline.days:
        warnings.append(
            "The scenario and its baseline end on different days, so only the days they share are compared."
        )
    caveat = "Only deaths were fitted and the model has no new variants: read the changes, not the counts."
    return Answer(sentence, figures, warnings, caveat)


def over_time(case: Case[AirborneInputs], options: NoOptions) -> Report:
    inputs, dates = case.inputs, case.run.time
    shaded = [Period("Measures", inputs.measures_start, inputs.end_date)]

    def since_measures(key: str, title: str) -> Chart:
        """On the scale of the whole wave, what late measures do would not show."""
        chart, first = against_baseline(case, key, title), _period(case)[0]
        return replace(chart, lines=[replace(line, x=line.x[first:], y=line.y[first:]) for line in chart.lines])

    cases, deaths = (reported.dots(inputs, column, dates) for column in ("confirmed", "deaths"))
    if deaths or not reported.is_real(inputs):
        death_chart = against_baseline(case, "daily_deaths", "Deaths", periods=shaded, extra=deaths)
    else:
        cited = reported.cited_deaths(inputs, inputs.end_date)
        death_chart = against_baseline(case, "deaths", "Deaths", periods=shaded, extra=cited, caption=HOW_TO_INSTALL)
    omicron = "The model was not fitted to cases, and has no Omicron wave." if cases else ""
    return Report(
        _reading(case),
        [
            since_measures("in_hospital", "Modelled hospital load"),
            since_measures("detected", "Detected cases outside hospital"),
            against_baseline(case, "in_hospital", "Hospital load over the whole wave", periods=shaded),
            against_baseline(case, "r_effective", "Effective R", periods=shaded, rules=[R_IS_ONE], caption=EXPLANATION),
            against_baseline(case, "daily_cases", "New detected cases", periods=shaded, extra=cases, caption=omicron),
            death_chart,
        ],
    )


def _reading(case: Case[AirborneInputs]) -> str:
    load = case.run["in_hospital"]
    day, peak = int(load.argmax()), prose.people(float(load.max()))
    if load[day] < 1:
        return "The modelled hospital load stays below one person throughout."
    if day == case.inputs.days:
        return f"The modelled hospital load is still rising on the last day, at {peak}."
    reading = f"The modelled hospital load peaks at {peak} on {prose.day(_date(day))}"
    early = day < case.inputs.switch_day
    return f"{reading}, before the measures start: only an earlier start can lower it." if early else f"{reading}."
