"""The fastest-schedule tab: its settings, and the optimised plan beside the constant one."""

from datetime import date

import numpy as np

from engine.analysis.fleet import round_up
from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Choice, Date, Inputs, Number, Share, Switch
from engine.model.declaration import Case
from engine.models.repatriation import equations as model
from engine.models.repatriation import optimiser, schedule_blocks, transport
from engine.models.repatriation.inputs import LATEST_END, PAPER_END, RepatriationInputs
from engine.models.repatriation.outputs import OUTPUTS, of_home, person_days_waited, surge
from engine.models.repatriation.programme import Limits
from engine.models.repatriation.tables import HOMES
from engine.results.result import Array, Block, Figure, Note, Quantity, Report, Table

_OWN_FLEET = {"fleet_size": ("own",)}
_HOW_IT_GAINS = (
    "The schedule moves idle vehicles between routes, taken as free and instant. It is uneven from day to day, and "
    "other schedules may do equally well. Later arrivals look safer partly because the model assumes that detection "
    "keeps improving."
)


# fmt: off
class Options(Inputs):
    fleet_size = Choice(
        "Fleet", "same", {"same": "As the constant plan", "own": "My own numbers"},
        help="All routes share it. The constant plan's is taken before rounding, so that the two plans compare.")
    trains_available = Number(
        "Trains available", transport.CITED_TRAINS, (0, 100_000), slider=(0, 1000), source="paper",
        only_when=_OWN_FLEET, help="The paper cites about 300 for all India.")
    buses_available = Number(
        "Buses available", transport.CITED_BUSES, (0, 1_000_000), slider=(0, 20_000), source="paper",
        only_when=_OWN_FLEET, help="The paper cites about 10,000.")
    case_limit = Choice(
        "Limit on extra cases", "share",
        {"share": "From the constant plan", "own": "My own numbers", "none": "None"},
        help="The most extra active cases that each state may have at once.")
    surge_cap = Share(
        "Share of its peaks", 1, (0.25, 2), only_when={"case_limit": ("share",)},
        help="At 100% no state has a higher peak than under the constant plan.")
    vars().update({
        home.key("surge_cap"): Number(
            f"Limit in {home.name}", 5000, (0, 10_000_000), slider=(0, 20_000), source="assumed",
            only_when={"case_limit": ("own",)}, help="The extra active cases it can care for at once.")
        for home in HOMES
    })
    reception_limit = Choice(
        "Limit on arrivals", "same",
        {"same": "The same for each", "paces": "This scenario's paces", "none": "None"},
        help="How many workers a state can receive in a day.")
    max_daily_arrivals = Number(
        "Most arrivals a day", 150_000, (1000, 1_000_000), slider=(10_000, 300_000),
        only_when={"reception_limit": ("same",)}, help="For each state.")
    limits_until = Date(
        "Limits hold until", date(2020, 6, 30), (PAPER_END, LATEST_END),
        help=f"Everyone must be home {optimiser.FOLLOW_UP_DAYS} days before this, so that their cases are counted.")
    free_modes = Switch(
        "Choose between train and bus", False, help="On routes that have both; otherwise the paper's split holds.")
# fmt: on


def constant_curves(inputs: RepatriationInputs, until: date) -> Array:
    """Extra active cases at the scenario's paces, as `[date from the first arrivals, home]`."""
    return surge([inputs], until).extra_active[model.day_of(inputs.first_arrival) :, 0]


def limits_of(inputs: RepatriationInputs, options: Options) -> Limits:
    own_fleet = options.trains_available, options.buses_available
    trains, buses = own_fleet if options.fleet_size == "own" else transport.fleet_of(inputs).unrounded
    unlimited = np.full(len(HOMES), np.inf)
    cases = {
        "share": options.surge_cap * constant_curves(inputs, options.limits_until).max(axis=0).clip(0),
        "own": np.array([getattr(options, home.key("surge_cap")) for home in HOMES], np.float64),
        "none": unlimited,
    }
    arrivals = {"same": np.full(len(HOMES), options.max_daily_arrivals), "paces": inputs.paces, "none": unlimited}
    return Limits(trains, buses, cases[options.case_limit], arrivals[options.reception_limit])


def report(case: Case[RepatriationInputs], options: Options) -> Report:
    inputs = case.inputs
    limits, constant = limits_of(inputs, options), constant_curves(inputs, options.limits_until)
    best = optimiser.fastest(inputs, limits, options.limits_until, free_modes=options.free_modes)
    needs = transport.fleet_of(inputs)
    # The solver may pass a limit by a hair, which must not read as one more vehicle.
    in_use = round_up(np.einsum("mdse,se->md", best.streams.vehicles_held(needs, best.days), best.plan) - 1e-4)

    steady_days, steady_wait = int(inputs.days_needed.max()), person_days_waited(inputs.workers, inputs.paces).sum()
    trains, buses = in_use.max(axis=1).tolist()
    steady_trains, steady_buses = round_up(needs.unrounded).tolist()
    compared: dict[str, tuple[Quantity, Value, Value]] = {
        "days_needed": (transport.DAYS_NEEDED, best.days, steady_days),
        "finish_date": (Quantity("Last arrivals", "date"), inputs.date_of(best.days), inputs.date_of(steady_days)),
        "person_days_waited": (OUTPUTS["person_days_waited"], best.person_days_waited, float(steady_wait)),
        "trains": (Quantity("Trains needed", "count"), trains, steady_trains),
        "buses": (Quantity("Buses needed", "count"), buses, steady_buses),
    }
    columns, ours, theirs = zip(*compared.values(), strict=True)
    side_by_side = Table(
        "The two plans",
        [Quantity("Plan", "text"), *columns],
        [["Fastest schedule", *ours], ["Constant paces", *theirs]],
        caption="Here all routes share one fleet, with no rounding up on each route as under “Fleet”.",
    )
    summary = {key: Figure(quantity, value) for key, (quantity, value, _) in compared.items()}
    for key, (quantity, _, value) in compared.items():
        summary[f"constant_{key}"] = Figure(Quantity(f"{quantity.label}, constant paces", quantity.kind), value)
    for home, peak in zip(HOMES, best.extra_active.max(axis=0).tolist(), strict=True):
        summary[home.key("peak_extra_active")] = Figure(of_home(OUTPUTS["peak_extra_active"], home), peak)
    summary["states_over_limit"] = Figure(Quantity("States over their limit", "count"), len(best.over_limit))

    blocks: list[Block] = [
        side_by_side,
        schedule_blocks.arrivals_chart(inputs, best),
        *schedule_blocks.case_charts(inputs, best, constant, limits),
        schedule_blocks.day_by_day(inputs, best, by_mode=options.free_modes),
        schedule_blocks.peaks(best, constant, limits),
        schedule_blocks.waits(inputs, best),
        schedule_blocks.vehicles_by_day(inputs, best, in_use),
        Note(_HOW_IT_GAINS),
    ]
    return Report(_reading(best, steady_days, limits), blocks, summary, _unverified(best))


def _reading(best: optimiser.Schedule, steady_days: int, limits: Limits) -> str:
    against = "as the constant paces do" if best.days == steady_days else f"against {steady_days:,} at constant paces"
    if best.days > steady_days:
        against += " (which break these limits)"
    if best.over_limit:
        check = "but it is not verified: the full model puts a state over its limit"
    elif np.isfinite(limits.extra_active).all():
        check = "and the full model confirms that every state keeps to its limit on extra cases"
    else:
        check = "with no limit on extra cases"
    return f"The fastest schedule brings everyone home in {prose.plural(best.days, 'day')}, {against}, {check}."


def _unverified(best: optimiser.Schedule) -> list[str]:
    if not best.over_limit:
        return []
    states = prose.listing(home.name for home in best.over_limit)
    return [f"Not verified: in the full model this schedule passes the limit on extra cases in {states}."]
