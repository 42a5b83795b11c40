"""The answer sentence and the main charts."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from engine.analysis import reproduction
from engine.analysis.contour import R_IS_ONE
from engine.analysis.curves import against_baseline
from engine.base import prose
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case
from engine.models.delhi_up import observed
from engine.models.delhi_up.inputs import DAY_ZERO, LOCKDOWN_END, DelhiUpInputs
from engine.models.delhi_up.outputs import COMPARTMENTS, OUTPUTS, outcomes
from engine.models.delhi_up.regions import DELHI, REGIONS, UP, Region
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.against_baseline import is_same, key_figure, relative
from engine.results.result import Answer, Block, Chart, Line, Note, Period, Quantity, Report, Rule, Run

_EARLIER = timedelta(10)
_CASES = OUTPUTS["cases_delhi"]
_DATE_CAVEAT = (
    "The size of the date's effect is uncertain: in fits that match 2020 about equally well, "
    "locking down ten days earlier cuts Delhi's cases by anything from 23% to 80%."
)
_MIGRATION_CAVEAT = (
    "The model has no infection on the journey and no crowding at stations, so it cannot show that an exodus is safe."
)


def answer(case: Case[DelhiUpInputs]) -> Answer:
    # Totals are compared only over the days that both runs cover.
    last = min(case.inputs.end_date, case.baseline.end_date)
    day, by = (last - DAY_ZERO).days, prose.day(last, year=False)

    def totals(*keys: str) -> tuple[float, float]:
        ours, theirs = (sum(float(run[key][day]) for key in keys) for run in (case.run, case.baseline_run))
        return ours, theirs

    delhi, up = totals("cases_delhi"), totals("cases_up")
    changed = [name for name in case.differences if name != "end_date"]
    if changed:
        sentence = f"{_subject(case, changed)} gives {_changes(delhi, up)} by {by}, against the baseline."
    else:
        sentence = _as_it_stands(case.inputs.replace(end_date=last), delhi[0], up[0])
    # The two states' total falls when people move to a lower R, which must not read as good news.
    deaths = Quantity("Deaths", better="neither" if "migration_rate" in changed else "lower")
    figures = [
        key_figure(_CASES, *delhi, f"Delhi: cases by {by}"),
        key_figure(_CASES, *up, f"Uttar Pradesh: cases by {by}"),
        key_figure(deaths, *totals("deaths_delhi", "deaths_up"), f"Deaths by {by} (not fitted)"),
        key_figure(OUTPUTS["infected_arrivals"], *totals("infected_arrivals"), f"Infected arrivals by {by}"),
    ]
    about_travel = {"migration_rate", "travel_days", "arrival_quarantine"}.intersection(changed)
    return Answer(sentence, figures, caveat=_MIGRATION_CAVEAT if about_travel else _DATE_CAVEAT)


def _subject(case: Case[DelhiUpInputs], changed: list[str]) -> str:
    ours, theirs = case.inputs, case.baseline
    if changed == ["lockdown_date"]:
        days = (ours.lockdown_date - theirs.lockdown_date).days
        return f"Locking down {prose.plural(abs(days), 'day')} {'earlier' if days < 0 else 'later'}"
    if changed == ["migration_rate"]:
        if not ours.migration_rate:
            return "Stopping migration"
        return f"A {'larger' if ours.migration_rate > theirs.migration_rate else 'smaller'} exodus"
    if changed == ["arrival_quarantine"]:
        return f"Quarantining {prose.share(ours.arrival_quarantine)} of infected arrivals"
    return "This scenario"


def _changes(delhi: tuple[float, float], up: tuple[float, float]) -> str:
    same_delhi, same_up = is_same(*delhi, _CASES), is_same(*up, _CASES)
    if same_delhi and same_up:
        return "no change in reported cases in either state"
    if same_delhi:
        return f"{relative(*up)} reported cases in {UP.name} and no change in {DELHI.name}"
    in_up = "no change" if same_up else relative(*up)
    return f"{relative(*delhi)} reported cases in {DELHI.name} and {in_up} in {UP.name}"


def _as_it_stands(inputs: DelhiUpInputs, delhi: float, up: float) -> str:
    """With nothing to compare, say what the strongest lever would do."""
    start, by = (prose.day(day, year=False) for day in (inputs.lockdown_date, inputs.end_date))
    sentence = (
        f"Lockdown on {start} gives {prose.people(delhi)} reported cases in {DELHI.name} "
        f"and {prose.people(up)} in {UP.name} by {by}"
    )
    if inputs.lockdown_date - _EARLIER < DAY_ZERO:
        return f"{sentence}."
    earlier = outcomes([inputs.replace(lockdown_date=inputs.lockdown_date - _EARLIER)])
    pairs = [(float(earlier["cases_delhi"][0]), delhi), (float(earlier["cases_up"][0]), up)]
    if any(is_same(*pair, _CASES) for pair in pairs):
        return f"{sentence}."
    in_delhi, in_up = (relative(*pair) for pair in pairs)
    if len({value < baseline for value, baseline in pairs}) == 1:
        in_delhi = relative(*pairs[0], less="", more="").strip()  # "66% and 68% fewer"
    return f"{sentence}; ten days earlier gives {in_delhi} and {in_up}."


class Curves(Inputs):
    curves = Choice(
        "Show",
        "cases",
        {
            "cases": "Reported cases",
            "deaths": "Infections and deaths",
            "stages": "People at each stage",
            "migration": "Migration",
            "r": "Effective R",
        },
        help="The curves to draw.",
    )


def over_time(case: Case[DelhiUpInputs], options: Curves) -> Report:
    dates, periods = case.run.time, [Period("Lockdown", case.inputs.lockdown_date, case.inputs.end_date)]
    june = [Rule("Projection", LOCKDOWN_END, "x")] if case.inputs.end_date > LOCKDOWN_END else []

    def chart(key: str, title: str, region: Region, dots: Sequence[Line] = (), rules: Sequence[Rule] = ()) -> Chart:
        drawn = against_baseline(
            case, key, title, colour=region.colour, extra=dots, periods=periods, rules=[*rules, *june]
        )
        return replace(drawn, y=drawn.y.in_brief())

    def by_state(key: str, title: str, region: Region, dots: Sequence[Line] = (), rules: Sequence[Rule] = ()) -> Chart:
        return chart(f"{key}_{region.key}", f"{region.name}: {title}", region, dots, rules)

    blocks: list[Block] = []
    if options.curves == "cases":
        blocks += [by_state("daily_cases", "reported cases a day", r, observed.daily_dots(r, dates)) for r in REGIONS]
        blocks += [by_state("cases", "reported cases so far", r, observed.total_dots(r, dates)) for r in REGIONS]
    elif options.curves == "deaths":
        blocks += [by_state("infections", "infections, found or not", r) for r in REGIONS]
        blocks += [by_state("deaths", "deaths", r, observed.total_dots(r, dates, "deaths")) for r in REGIONS]
        blocks.append(Note("Deaths were not fitted: read the changes, not the counts."))
    elif options.curves == "stages":
        infected = [key for key in COMPARTMENTS if key not in ("susceptible", "recovered")]
        for region in REGIONS:
            blocks.append(_stages(case.run, region, infected, periods))
        blocks += [by_state(key, key, r) for key in ("susceptible", "recovered") for r in REGIONS]
    elif options.curves == "migration":
        blocks.append(chart("departed", "People who left Delhi", DELHI))
        blocks.append(chart("in_transit", "People on the way", DELHI))
        blocks.append(chart("infected_arrivals", "Infected arrivals in Uttar Pradesh", UP))
    else:
        blocks += [by_state("r_effective", "effective R", r, rules=[R_IS_ONE]) for r in REGIONS]
        blocks.append(Note(reproduction.EXPLANATION))
    if options.curves in ("cases", "deaths") and not observed.series(DELHI.name):
        blocks.append(Note(f"The dots are a few totals reported in 2020. {HOW_TO_INSTALL}"))
    (verb, delhi), (other_verb, up) = (_peak(case.run, region) for region in REGIONS)
    in_up = up if other_verb == verb else f"{other_verb} {up}"
    return Report(f"Modelled daily cases {verb} {delhi} and {in_up}.", blocks)


def _stages(run: Run, region: Region, keys: Sequence[str], periods: list[Period]) -> Chart:
    lines = [
        Line(COMPARTMENTS[key][1], run.time, run[f"{key}_{region.key}"], colour=colour)
        for colour, key in enumerate(keys, start=len(REGIONS))
    ]
    return Chart(f"{region.name}: infected people", run.time_axis, Quantity("People, current"), lines, periods=periods)


def _peak(run: Run, region: Region) -> tuple[str, str]:
    """What a state's daily cases do, and where."""
    cases = run[f"daily_cases_{region.key}"]
    top, when = prose.people(cases.max()), prose.day(run.time[cases.argmax()].item(), year=False)
    if cases.max() < 1:
        return "stay below one", f"in {region.name}"
    if cases.argmax() == len(cases) - 1:
        return "are still rising", f"in {region.name} ({top} on {when})"
    return "peak", f"in {region.name} on {when} ({top})"
