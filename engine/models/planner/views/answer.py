"""The sentence and key figures at the top of the page: the gain, its price, and where beds run out."""

from dataclasses import replace

from engine.base import prose
from engine.model.declaration import Case
from engine.models.planner.baseline import called, is_no_new_measures
from engine.models.planner.figures import strain
from engine.models.planner.figures.outputs import OUTPUTS
from engine.models.planner.inputs.hints import every_region
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.presets import is_invented
from engine.models.planner.views import assumptions, band_answer, caveats
from engine.models.planner.views.price import days_of, price
from engine.models.planner.views.what_changed import subject
from engine.results.against_baseline import is_same, key_figure, relative
from engine.results.result import Answer, KeyFigure, Run

_Case = Case[PlannerInputs]
_WARDS, _INTENSIVE_CARE = ("days_over_capacity", "beds", "beds"), ("days_over_icu", "icu_beds", "intensive care")
_COUNTS = dict(enumerate(("Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"), 2))


def answer(case: _Case) -> Answer:
    inputs, mark = case.inputs, "An invented example. " * is_invented(case.inputs)
    deaths = inputs.deaths_key, f"{OUTPUTS[inputs.deaths_key].label} by {prose.day(inputs.end_date)}"
    warnings = assumptions.deciding(case) + caveats.cut_short(case)
    if not inputs.has_bands:
        figures = [_figure(case, *deaths), _beds_figure(case), _peak_figure(case), _contact_figure(case)]
        return Answer(
            f"{mark}{_gain(case)} {_beds(case)}".strip(), _with_fleet(case, figures), warnings, caveats.caveat(case)
        )
    figures = [
        band_answer.range_figure(case, *deaths),
        band_answer.beds_figure(case),
        band_answer.range_figure(case, "peak_hospital", OUTPUTS["peak_hospital"].label),
        _contact_figure(case),
    ]
    sentence = band_answer.sentence(case, subject(case), price(case) if is_compared(case) else "")
    return Answer(
        mark + sentence, _with_fleet(case, figures), band_answer.warnings(case) + warnings, band_answer.caveat(case)
    )


def same_period(case: _Case) -> bool:
    return (case.inputs.start_date, case.inputs.days) == (case.baseline.start_date, case.baseline.days)


def is_compared(case: _Case) -> bool:
    return bool(case.differences) and same_period(case)


def _gain(case: _Case) -> str:
    ours, theirs = case.run.number("deaths"), case.baseline_run.number("deaths")
    if not is_compared(case):
        number = prose.people(ours)
        toll = f"{number} death{'' if number in ('1', '<1') else 's'} by {prose.day(case.inputs.end_date)}"
        return f"{subject(case)} means {toll}{'' if same_period(case) else ' (the baseline covers other dates)'}."
    if is_same(ours, theirs, OUTPUTS["deaths"]):
        gain = "as many deaths as"
    elif ours >= 3 * theirs >= 3:
        gain = f"{prose.number(ours / theirs, 2)} times as many deaths as"
    else:
        gain = f"{relative(ours, theirs)} deaths than"
    return f"{subject(case)} means {gain} {called(case)}{price(case)}."


def _beds(case: _Case) -> str:
    inputs = case.inputs
    wards, care = (strain.runs_out(inputs, case.run, intensive_care=kind) for kind in (False, True))
    if not wards and not care:
        where = every_region(inputs)
        return f"{where[0].upper()}{where[1:]} stays within its free beds." if inputs.has_beds else ""
    out, what = (wards, "beds") if wards else (care, "intensive-care beds")
    key, day = next(iter(out.items()))
    first = next(region.title for region in inputs.regions if region.id == key)
    when = prose.day(day, year=day.year != inputs.start_date.year)
    was_out = is_compared(case) and case.baseline_run.number("days_over_capacity" if wards else "days_over_icu")
    still = "still " if was_out else ""
    if len(out) == 1:
        return f"{first} {still}runs out of {what}, on {when}."
    count = _COUNTS.get(len(out), str(len(out)))
    if len(out) == len(inputs.regions):
        count = f"All {count.lower()}" if len(out) > 2 else "Both"
    return f"{count} regions {still}run out of {what}, {first} first, on {when}."


def _figure(case: _Case, key: str, label: str = "") -> KeyFigure:
    quantity, ours, theirs = OUTPUTS[key], case.run.number(key), case.baseline_run.number(key)
    if not same_period(case):
        period = f"{prose.day(case.baseline.start_date)} to {prose.day(case.baseline.end_date)}"
        return KeyFigure(
            label or quantity.label, quantity.written(ours), f"baseline: {quantity.written(theirs)}, {period}"
        )
    if not case.differences and is_no_new_measures(case):
        return KeyFigure(label or quantity.label, quantity.written(ours), called(case))
    return key_figure(quantity, ours, theirs, label, called(case))


def _moved(figure: KeyFigure, ours: float, theirs: float, before: str) -> KeyFigure:
    """Of a figure in which less is better."""
    if ours < theirs:
        return replace(figure, note=f"from {before}", direction="down", tone="good")
    return replace(figure, note=f"from {before}", direction="up", tone="bad")


def _regions_over(inputs: PlannerInputs, run: Run, key: str) -> int:
    return sum(run.number(f"{key}_{region.id}") > 0 for region in inputs.regions)


def _beds_figure(case: _Case) -> KeyFigure:
    """Of the wards; but as in the sentence, of intensive care where only that runs out."""
    critical = case.run.number("days_over_icu") and not case.run.number("days_over_capacity")
    key, column, what = _INTENSIVE_CARE if critical else _WARDS
    regions = [region for region in case.inputs.regions if getattr(region, column) or region.population]
    known = sum(getattr(region, column) > 0 for region in regions)
    if not known:
        return KeyFigure("Running out of beds", "Not known", "no beds are entered")
    if len(regions) == 1:
        return _figure(case, key, f"Days out of {what}")
    ours, theirs = _regions_over(case.inputs, case.run, key), _regions_over(case.baseline, case.baseline_run, key)
    figure = KeyFigure(f"Regions out of {what}", f"{ours} of {known}")
    if is_compared(case) and any(getattr(region, column) for region in case.baseline.regions):
        same = replace(figure, note=f"same as {called(case)}")
        figure = same if ours == theirs else _moved(figure, ours, theirs, str(theirs or "none"))
    unknown = f"{len(regions) - known} more not known" * (known < len(regions))
    return replace(figure, note=" · ".join(filter(None, (figure.note, unknown))))


def _peak_figure(case: _Case) -> KeyFigure:
    inputs, critical = case.inputs, case.inputs.has_intensive_care
    key, series = ("peak_icu", "in_icu") if critical else ("peak_hospital", "in_hospital")
    figure = _figure(case, key, "Most needing intensive care" if critical else "")
    if (peak := int(case.run[series].argmax())) == inputs.days:
        figure = replace(figure, label=f"{'Needing intensive care' if critical else 'In hospital'} at the end, rising")
    if not all(at.icu_beds if critical else at.beds for at in inputs.regions if at.population):
        return figure
    free = case.run["free_icu_beds" if critical else "free_beds"][peak]
    ours, theirs, beds = case.run.number(key), case.baseline_run.number(key), f"{prose.people(free)} beds free"
    if figure.direction != "none":
        return replace(figure, note=f"{relative(ours, theirs)} · {beds}")
    return replace(figure, note=f"{figure.note} · {beds}" if case.differences else beds)


def _contact_figure(case: _Case) -> KeyFigure:
    ours, theirs = case.run.number("contact_days_lost"), case.baseline_run.number("contact_days_lost")
    figure = KeyFigure("Normal contact given up", days_of(ours), "by the average person")
    if not is_compared(case) or days_of(ours) == days_of(theirs):
        return figure
    return _moved(figure, ours, theirs, days_of(theirs) if theirs else "none")


def _with_fleet(case: _Case, figures: list[KeyFigure]) -> list[KeyFigure]:
    """Where trains or buses run, they take the place of the contact if none is lost, and else of the peak."""
    ours, theirs = ((run.number("trains"), run.number("buses")) for run in (case.run, case.baseline_run))
    if not any(ours):
        return figures
    change = (
        "" if ours == theirs or not any(theirs) else f", from {prose.count(theirs[0])} and {prose.count(theirs[1])}"
    )
    fleet = KeyFigure(
        "Fleet needed", prose.plural(ours[0], "train"), f"and {prose.plural(ours[1], 'bus', 'buses')}{change}"
    )
    deaths, beds, peak, contact = figures
    return [deaths, beds, contact if case.run.number("contact_days_lost") else peak, fleet]
