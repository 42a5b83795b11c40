"""Pace against surge: what a state gains, and only postpones, by going slowly."""

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.prose import Value
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case
from engine.models.repatriation import equations as model
from engine.models.repatriation.inputs import LATEST_END, PAPER_END, RepatriationInputs
from engine.models.repatriation.outputs import EXTRA, OUTPUTS, surge
from engine.models.repatriation.tables import HOME, HOMES, INTO_HOME
from engine.models.repatriation.transport import DAYS_NEEDED, TRAINS, fleet_of
from engine.results.result import Array, Block, Chart, Figure, Line, Quantity, Report, Rule, Table

_PACES = np.arange(5000, 200_001, 5000, dtype=np.float64)
_LISTED_PACES = (20_000, 50_000, 100_000, 200_000)
_EARLY, _LATE = (prose.day(day, year=False) for day in (PAPER_END, LATEST_END))


class Options(Inputs):
    state = Choice("State", "up", {home.code.lower(): home.name for home in HOMES}, help="The state whose pace varies.")


def report(case: Case[RepatriationInputs], options: Options) -> Report:
    inputs, home = case.inputs, HOME[options.state.upper()]
    if not inputs.days_needed[home.index]:
        raise CannotComputeError(f"No workers are bound for {home.name}, so its pace changes nothing.")
    lever, here = inputs.fields[home.key("daily_arrivals")], float(inputs.paces[home.index])
    days_left = (LATEST_END - inputs.first_arrival).days + 1
    # A pace that leaves workers uncounted on the last day would look safer than it is.
    can_halve = here / 2 >= max(_PACES[0], inputs.workers[home.index] / days_left)
    other = here / 2 if can_halve else 2 * here
    paces = np.union1d(_PACES, [here, other])
    settings = [{lever.name: lever.stored(pace)} for pace in paces.tolist()]
    runs = [inputs.replace(**setting) for setting in settings]
    active, confirmed, _ = (values[:, :, home.index] for values in surge(runs, LATEST_END))
    peak, early, late = active.max(axis=0), confirmed[model.day_of(PAPER_END)], confirmed[-1]
    days = np.array([run.days_needed[home.index] for run in runs])
    trains = np.array([fleet_of(run).trains for run in runs]) @ INTO_HOME[:, home.index]

    def line(name: str, values: Array, dashed: bool = False) -> Line:
        return Line(name, paces, values, "dashed" if dashed else "solid", home.index, settings)

    def chart(title: str, quantity: Quantity, lines: list[Line], caption: str = "") -> Chart:
        across = Quantity(lever.label, "count", "a day")
        return Chart(title, across, quantity, lines, rules=[Rule("This scenario", here, "x")], caption=caption)

    too_slow = paces[days > days_left]
    unfinished = (
        f"At {prose.count(too_slow.max())} a day or fewer, some are still waiting on {_LATE}." if too_slow.size else ""
    )
    rising = "At some paces they are still rising on that day." if ((active[-1] >= peak) & (peak > 0)).any() else ""
    blocks: list[Block] = [
        chart(f"Peak up to {_LATE}", Quantity("Extra active cases, peak"), [line("Peak", peak)], rising),
        chart("Days to bring everyone home", DAYS_NEEDED, [line("Days", days)]),
        chart(
            "Cases avoided or only postponed",
            EXTRA["extra_confirmed"],
            [line(f"By {_LATE}", late), line(f"By {_EARLY}", early, dashed=True)],
            unfinished,
        ),
        chart(f"Trains into {home.name}", TRAINS, [line("Trains", trains)]),
    ]
    listed = np.flatnonzero(np.isin(paces, [*_LISTED_PACES, here, other]))
    columns = {
        Quantity("Arrivals a day", "count"): paces,
        DAYS_NEEDED: days,
        TRAINS: trains,
        OUTPUTS["peak_extra_active"]: peak,
        Quantity(f"Extra confirmed by {_EARLY}"): early,
        Quantity(f"Extra confirmed by {_LATE}"): late,
    }
    rows: list[list[Value]] = np.column_stack(list(columns.values()))[listed].tolist()
    blocks.append(Table(f"Some paces into {home.name}", list(columns), rows, actions=[settings[i] for i in listed]))
    now, then = np.searchsorted(paces, [here, other])

    def moves(values: Array) -> str:
        return f"from {prose.people(values[now])} to {prose.people(values[then])}"

    reading = (
        f"{'Halving' if other < here else 'Doubling'} the pace into {home.name} takes the return from "
        f"{prose.count(days[now])} to {prose.plural(days[then], 'day')}, the peak {moves(peak)} extra active cases, "
        f"and the extra confirmed cases by {_LATE} {moves(late)}."
    )
    if days[now] > days_left:
        reading += " Workers still waiting on that day are not counted."
    summary = {
        "peak_extra_active": Figure(OUTPUTS["peak_extra_active"], float(peak[now])),
        "extra_confirmed_may": Figure(Quantity(f"Extra confirmed cases by {_EARLY}"), float(early[now])),
        "extra_confirmed_july": Figure(Quantity(f"Extra confirmed cases by {_LATE}"), float(late[now])),
    }
    return Report(reading, blocks, summary)
