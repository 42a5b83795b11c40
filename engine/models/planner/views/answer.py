"""The sentence and key figures at the top of the page."""

from dataclasses import replace
from datetime import date

from engine.base import prose
from engine.model.declaration import Case
from engine.models.planner.baseline import called, is_no_new_measures
from engine.models.planner.figures.outputs import OUTPUTS
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views import band_answer
from engine.results.against_baseline import is_same, key_figure, relative
from engine.results.result import Answer, KeyFigure

_Case = Case[PlannerInputs]
_CAVEAT = (
    "This compares options and is not a forecast. Fatality does not rise here when beds run out, "
    "so an overflow would be worse than the deaths shown."
)
_STARTS = {
    "lockdown_date": "Locking down",
    "mask_date": "Bringing in masks",
    "vaccination_date": "Starting vaccination",
    "treatment_date": "Improving treatment",
    "return_date": "Starting the return",
    "lift_date": "Lifting restrictions",
}
_PATTERNS = {
    "none": "Not locking down",
    "one_off": "A single lockdown",
    "cycling": "A stop-and-go lockdown",
    "triggered": "Locking down when hospitals fill",
}
_RAISED = {  # completes "Raising ... to" and "Cutting ... to"
    "migration_scale": "migration",
    "mask_compliance": "mask wearing",
    "return_scale": "train and bus arrivals",
    "contact_cut": "lockdown strength",
    "quarantine_share": "the share of arrivals quarantined",
    "vaccine_uptake": "vaccine uptake",
}
_STOPPED = {
    "migration_scale": "Stopping all migration",
    "mask_compliance": "Going without masks",
    "doses_per_day": "Going without vaccination",
    "return_scale": "Running no trains or buses",
    "lockdown_days": "Not locking down",
    "exodus_days": "Preventing the exodus",
}


def answer(case: _Case) -> Answer:
    if case.inputs.has_bands:
        return _with_bands(case)
    end, peak = prose.day(case.inputs.end_date), _figure(case, "peak_hospital")
    if case.run.number("peak_day") == case.inputs.days:
        peak = replace(peak, label="In hospital at the end, still rising")
    over = _figure(case, "days_over_capacity")
    if not case.inputs.has_beds:
        over = KeyFigure(over.label, prose.MISSING, "no beds are entered")
    return Answer(
        _marked(case, _sentence(case)),
        [_figure(case, "deaths", f"Deaths by {end}"), peak, over, _fleet(case)],
        [],
        _CAVEAT,
    )


def _with_bands(case: _Case) -> Answer:
    deaths = case.inputs.deaths_key
    shown = [
        band_answer.range_figure(case, deaths, f"{OUTPUTS[deaths].label} by {prose.day(case.inputs.end_date)}"),
        band_answer.range_figure(case, "peak_hospital", OUTPUTS["peak_hospital"].label),
        band_answer.beds_figure(case),
        _fleet(case),
    ]
    sentence = band_answer.sentence(case, _subject(case))
    return Answer(_marked(case, sentence), shown, band_answer.warnings(case), band_answer.caveat(case))


def _marked(case: _Case, sentence: str) -> str:
    return f"An invented example. {sentence}" if case.inputs.is_example else sentence


def same_period(case: _Case) -> bool:
    return (case.inputs.start_date, case.inputs.days) == (case.baseline.start_date, case.baseline.days)


def _sentence(case: _Case) -> str:
    inputs, run = case.inputs, case.run
    if not inputs.has_beds:
        return f"{_subject(case)} gives {_deaths(case)}."
    over = [region for region in inputs.regions if run.number(f"days_over_capacity_{region.id}")]
    if len(over) > 2:  # only the first is named
        over.sort(key=lambda region: -run.number(f"bed_days_short_{region.id}"))
    short = [region.title for region in over]
    if short:
        days = prose.plural(run.number("days_over_capacity"), "day") + (" in all" if len(short) > 1 else "")
        beds = f"leaves {some_of(short, 2)} short of beds for {days}"
    else:
        beds = f"keeps {'every region' if len(inputs.regions) > 1 else inputs.regions[0].title} within its free beds"
    return f"{_subject(case)} {beds}, with {_deaths(case)}."


def _deaths(case: _Case) -> str:
    ours, theirs = case.run.number("deaths"), case.baseline_run.number("deaths")
    number = prose.people(ours)
    toll = f"{number} death{'' if number in ('1', '<1') else 's'} by {prose.day(case.inputs.end_date)}"
    if not case.differences:
        return toll
    if not same_period(case):
        return f"{toll} (the baseline covers other dates)"
    baseline = called(case)
    if is_same(ours, theirs, OUTPUTS["deaths"]):
        return f"as many deaths as {baseline}"
    if ours >= 3 * theirs >= 3:
        return f"{prose.number(ours / theirs, 2)} times as many deaths as {baseline}"
    return f"{relative(ours, theirs)} deaths than {baseline}"


def _subject(case: _Case) -> str:
    """What changed, when one lever did."""
    if not case.differences and is_no_new_measures(case):
        return "Carrying on as today" if case.inputs.from_today else "Taking no new measures"
    moved = [name for name in case.differences if case.baseline.has_effect(name)]
    if len(moved) != 1 or moved == ["measures"]:
        return "This plan"
    (name,) = moved
    declared, now, before = case.inputs.fields[name], getattr(case.inputs, name), getattr(case.baseline, name)
    if name in _STARTS:
        return _retimed(case.inputs, name, now, before)
    if name in _STOPPED and not now:
        return _STOPPED[name]
    if name in _RAISED:
        return f"{'Raising' if now > before else 'Cutting'} {_RAISED[name]} to {declared.shown(now)}"
    match name:
        case "lockdown_mode":
            return _PATTERNS[now]
        case "lockdown_everywhere":
            return f"Locking down {'every region' if now else 'only the marked regions'}"
        case "lockdown_days" if case.inputs.lockdown_mode == "one_off":
            return f"Locking down for {prose.plural(now, 'day')} instead of {before}"
        case "restrictions_lifted" if now:
            return f"Lifting {'' if now == 1 else f'{declared.shown(now)} of '}today's restrictions"
        case "doses_per_day":
            return f"Vaccinating {prose.people(now)} people a day"
    if declared.bulky:
        return f"The change to “{declared.label}”"
    return f"Setting “{declared.label}” to {declared.shown(now)}"


def _retimed(inputs: PlannerInputs, name: str, now: date, before: date) -> str:
    triggered = name == "lockdown_date" and inputs.lockdown_mode == "triggered"
    action = "Watching hospital load" if triggered else _STARTS[name]
    if abs((now - before).days) > inputs.days:
        return f"{action} from {prose.day(now)}"
    return f"{action} {prose.plural(abs((now - before).days), 'day')} {'earlier' if now < before else 'later'}"


def _figure(case: _Case, key: str, label: str = "") -> KeyFigure:
    quantity, ours, theirs = OUTPUTS[key], case.run.number(key), case.baseline_run.number(key)
    if same_period(case):
        return key_figure(quantity, ours, theirs, label, called(case))
    period = f"{prose.day(case.baseline.start_date)} to {prose.day(case.baseline.end_date)}"
    return KeyFigure(label or quantity.label, quantity.written(ours), f"baseline: {quantity.written(theirs)}, {period}")


def _fleet(case: _Case) -> KeyFigure:
    ours, theirs = ((run.number("trains"), run.number("buses")) for run in (case.run, case.baseline_run))
    if not any(ours + theirs):
        return _figure(case, "days_closed", "Days in lockdown, on average")
    change = "unchanged" if ours == theirs else f"from {prose.count(theirs[0])} and {prose.count(theirs[1])}"
    buses = prose.plural(ours[1], "bus", "buses")
    return KeyFigure("Fleet needed", prose.plural(ours[0], "train"), f"and {buses}, {change}")
