"""What closing buys: the patterns side by side, and stop and go beside never closing."""

from collections.abc import Mapping

from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.model.declaration import Case, NoOptions
from engine.models.cities.cautions import IDLE_LOCKDOWN, closing_is_idle
from engine.models.cities.inputs import SCHEDULES, CitiesInputs
from engine.models.cities.outputs import OUTPUTS, PEAK_DAY, peak_day_cell, simulate
from engine.models.cities.overview import TOTAL_COLOUR, lockdowns
from engine.models.cities.presets import PRESETS
from engine.results.against_baseline import is_same, relative
from engine.results.result import DAY, Action, Block, Chart, Figure, Line, Note, Period, Quantity, Report, Run, Table

_AVERTED = Quantity("Deaths averted per day closed", "number", better="higher")


def _charts(runs: Mapping[str, Run], periods: list[Period]) -> list[Block]:
    """The first run is the one that never closes. Colours count down, clear of the first cities' own."""

    def chart(key: str, title: str) -> Chart:
        lines = [
            Line(name, run.time, run[key], "solid" if index else "baseline", TOTAL_COLOUR + 1 - max(index, 1))
            for index, (name, run) in enumerate(runs.items())
        ]
        return Chart(title, DAY, next(iter(runs.values())).series[key].quantity, lines, periods=periods)

    return [chart("infectious", "Cases in all cities"), chart("deaths", "Deaths in all cities")]


def _averted_a_day(run: Run, never: Run) -> float | None:
    ours, theirs, closed = run.number("deaths"), never.number("deaths"), run.number("days_closed")
    if not closed:
        return None
    return 0.0 if is_same(ours, theirs, OUTPUTS["deaths"]) else (theirs - ours) / closed


def patterns(case: Case[CitiesInputs], options: NoOptions) -> Report:
    runs, notes = {}, []
    for schedule, label in SCHEDULES.items():
        try:
            runs[schedule] = simulate(case.inputs.replace(schedule=schedule))
        except InputError as error:  # its settings are checked only while it is chosen
            notes.append(Note(f"“{label}” is left out. {error.message}", warning=True))
    averted = {schedule: _averted_a_day(run, runs["none"]) for schedule, run in runs.items()}
    keys = ("days_closed", "deaths", "infections", "peak_infectious", "days_over_capacity")
    table = Table(
        "What each pattern buys",
        [Quantity("Pattern", "text"), *(OUTPUTS[key] for key in keys), _AVERTED],
        [[SCHEDULES[name], *(run.summary[key].value for key in keys), averted[name]] for name, run in runs.items()],
        caption=f"Each pattern keeps its own timing and strength; open one to change them. Totals stop at day "
        f"{case.inputs.days}, so a death counted as averted may only be postponed.",
        actions=[{"schedule": schedule} for schedule in runs],
    )
    summary = {
        f"{key}_{schedule}": Figure(OUTPUTS[key], run.summary[key].value)
        for schedule, run in runs.items()
        for key in keys
    } | {f"deaths_averted_per_day_closed_{name}": Figure(_AVERTED, value) for name, value in averted.items()}
    charts = _charts({SCHEDULES[schedule]: run for schedule, run in runs.items()}, [])
    return Report(_best(runs, averted, case.inputs.days), [*charts, table, *notes], summary)


def _best(runs: Mapping[str, Run], averted: Mapping[str, float | None], horizon: int) -> str:
    helpful = {schedule: value for schedule, value in averted.items() if value and value > 0}
    if not helpful:
        return f"No pattern averts deaths by day {horizon} with these settings."
    fewest = min(helpful, key=lambda schedule: runs[schedule].number("deaths"))
    cheapest = max(helpful, key=lambda schedule: helpful[schedule])
    closed = prose.plural(runs[fewest].number("days_closed"), "day")
    return (
        f"By day {horizon}, “{SCHEDULES[fewest]}” leaves the fewest deaths, for {closed} closed; "
        f"{'it also' if cheapest == fewest else f'“{SCHEDULES[cheapest]}”'} averts the most per day closed "
        f"({prose.number(helpful[cheapest])})."
    )


def punctuated(case: Case[CitiesInputs], options: NoOptions) -> Report:
    try:
        cycling = case.inputs.replace(schedule="punctuated")
    except InputError as error:
        raise CannotComputeError(error.message) from error
    lasting = cycling.replace(**{"immunity_loss": 0} if cycling.is_paper else {"immunity_wanes": False})
    variants = {
        "never_closing": ("Never closing", cycling.replace(schedule="none")),
        "stop_and_go": ("Stop and go", cycling),
        "lifelong_immunity": ("Stop and go, lifelong immunity", lasting),
    }
    runs = {label: simulate(inputs) for label, inputs in variants.values()}
    never, run, immune = runs.values()
    keys = ("days_closed", "infections", "deaths", "peak_infectious")
    left = Quantity(f"Infectious on day {cycling.days}")
    rows: list[list[prose.Value]] = [
        [
            label,
            *(each.summary[key].value for key in keys),
            peak_day_cell(each.summary["peak_day"].value, cycling),
            float(each["infectious"][-1]),
        ]
        for label, each in runs.items()
    ]
    columns = [Quantity("Run", "text"), *(OUTPUTS[key] for key in keys), PEAK_DAY, left]
    blocks = [*_charts(runs, lockdowns(run["closed"])), Table("Stop and go beside never closing", columns, rows)]
    if closing_is_idle(cycling):
        blocks[:0] = [Action("Use the settings of Fig 6", PRESETS["fig6"].changes), Note(IDLE_LOCKDOWN, warning=True)]
    summary: dict[str, Figure] = {}
    for name, (label, _) in variants.items():
        summary |= {f"{key}_{name}": runs[label].summary[key] for key in keys}
        summary[f"infectious_at_end_{name}"] = Figure(left, float(runs[label]["infectious"][-1]))
    reading = (
        f"Closing for {prose.plural(cycling.closed_days, 'day')} in every {cycling.closed_days + cycling.open_days} "
        f"gives {_change(run, never, 'infections')} and {_change(run, never, 'deaths')} by day {cycling.days}. "
        f"It ends with {_still_infectious(run)} infectious, or {_still_infectious(immune)} if immunity lasted for life."
    )
    return Report(reading, blocks, summary)


def _still_infectious(run: Run) -> str:
    """Fractions of a person go on transmitting, so an outbreak that began never reaches 0."""
    return "<1" if run["infectious"].any() and run["infectious"][-1] < 1 else prose.people(run["infectious"][-1])


def _change(run: Run, never: Run, key: str) -> str:
    ours, theirs = run.number(key), never.number(key)
    return f"no change in {key}" if is_same(ours, theirs, OUTPUTS[key]) else f"{relative(ours, theirs)} {key}"
