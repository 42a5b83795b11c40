"""The model beside reported deaths: the paper's fit, and our refit."""

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.inputs import Inputs, Number, Numbers
from engine.model.declaration import Case, NoOptions
from engine.models.airborne import equations as model
from engine.models.airborne import fitting, reported
from engine.models.airborne.equations import State
from engine.models.airborne.inputs import DAY_ZERO, DISTRICTS, AirborneInputs
from engine.models.airborne.levers import BASELINE_LEVERS
from engine.models.airborne.rates import parts
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.result import (
    DATE,
    Action,
    Array,
    Block,
    Chart,
    Figure,
    Line,
    Note,
    Quantity,
    Report,
    Table,
    calendar,
)

_EXPLAINED = Quantity("Variation in daily deaths that the model follows (R²)", "number", digits=2)
_KEPT_BY_A_FIT = (*BASELINE_LEVERS, "mask_type", "measures_start", "end_date")
_OWN_DEATHS = "To fit your own district, enter its daily deaths and its population."


def paper_fit(case: Case[AirborneInputs], options: NoOptions) -> Report:
    if case.inputs.district not in DISTRICTS:
        raise CannotComputeError("The authors fitted Bangalore and Chennai only. Pick one of them as the district.")
    inputs, dates = AirborneInputs(district=case.inputs.district), calendar(DAY_ZERO, reported.FIT_DAYS)
    runs = {
        "The published fit, with no measures": model.without_measures([inputs], reported.FIT_DAYS),
        "The paper's baseline": model.trajectories([inputs], days=reported.FIT_DAYS),
    }
    daily = [model.daily_deaths([inputs], states)[:, 0] for states in runs.values()]
    totals = [states[:, State.DEATHS, 0] for states in runs.values()]
    deaths, dots = reported.fitted_deaths(inputs), reported.dots(inputs, "deaths", dates)
    if deaths is None:
        marks = reported.cited_deaths(inputs, reported.FIT_END)
    else:
        marks = [Line(f"Reported ({reported.CREDIT})", dates, deaths.cumsum(), "reported")]

    def lines(curves: list[Array]) -> list[Line]:
        fit, baseline = runs
        return [Line(fit, dates, curves[0]), Line(baseline, dates, curves[1], "baseline")]

    fitted, projected, known = float(totals[0][-1]), float(totals[1][-1]), float(marks[0].y[-1])
    summary = {
        "deaths_fitted": Figure(Quantity("Deaths in the published fit", "count"), round(fitted)),
        "deaths_baseline": Figure(Quantity("Deaths in the paper's baseline", "count"), round(projected)),
        "deaths_reported": Figure(Quantity("Deaths reported", "count"), round(known)),
        "r_squared": Figure(_EXPLAINED, None if deaths is None else fitting.explained(daily[0], deaths)),
    }
    blocks: list[Block] = [
        Chart(
            "Daily deaths", DATE, Quantity("Deaths, daily"), lines(daily) + dots, caption="" if dots else HOW_TO_INSTALL
        ),
        Chart("Deaths so far", DATE, Quantity("Deaths, cumulative"), lines(totals) + marks),
        Table(
            f"{prose.day(DAY_ZERO)} to {prose.day(reported.FIT_END)}",
            [Quantity("Figure", "text"), Quantity("Total", "count")],
            [[figure.quantity.label, figure.value] for figure in summary.values() if figure.quantity.kind == "count"],
        ),
        Note(
            "These are the published values, whatever else the scenario changes. The authors fitted the model with "
            "no measures, then projected with some masks and vaccination from the first day, so their baseline "
            "runs low."
        ),
        Action("Use our closer fit", {"refitted": True}),
    ]
    reading = (
        f"By {prose.day(reported.FIT_END)} the published fit gives {prose.count(fitted)} deaths in "
        f"{DISTRICTS[inputs.district]} against {prose.count(known)} reported; "
        f"the paper's baseline gives {prose.count(projected)}."
    )
    return Report(reading, blocks, summary)


class RefitOptions(Inputs):
    own_deaths = Numbers(
        "Your district's daily deaths",
        (),
        (-100_000, 100_000),
        help="One number a day over one whole wave, oldest first. Left empty, the district's reports are fitted.",
    )
    own_population = Number(
        "Your district's population", 1_000_000, AirborneInputs.population.allowed, help="Used with your own deaths."
    )


def refit(case: Case[AirborneInputs], options: RefitOptions) -> Report:
    own = bool(options.own_deaths)
    district = AirborneInputs(**fitting.resized(options.own_population)) if own else case.inputs
    deaths = np.array(options.own_deaths) if own else reported.fitted_deaths(district)
    if deaths is None:
        missing = HOW_TO_INSTALL if reported.is_real(district) else "Reports are known for Bangalore and Chennai only."
        raise CannotComputeError(f"There are no reported deaths to fit. {missing} {_OWN_DEATHS}")
    found = fitting.refit(district, deaths)
    fitted = district.replace(refitted=False, **found.multipliers)
    r0, r_squared = sum(parts(fitted)), fitting.explained(found.after, deaths)
    summary = {
        name: Figure(Quantity(district.fields[name].label, "number"), value)
        for name, value in found.multipliers.items()
    }
    summary |= {"r0": Figure(Quantity("R₀ with no measures", "number"), r0), "r_squared": Figure(_EXPLAINED, r_squared)}
    weeks = len(deaths) // 7
    x, axis = (np.arange(1.0, weeks + 1), Quantity("Week", "count")) if own else (_week_ends(weeks), DATE)
    lines = [
        Line("Refitted", x, fitting.weekly(found.after)),
        Line("Before the refit", x, fitting.weekly(found.before), "baseline"),
        Line("Your deaths" if own else f"Reported ({reported.CREDIT})", x, fitting.weekly(deaths), "reported"),
    ]
    applied = {name: value for name, value in fitted.stored().items() if name not in _KEPT_BY_A_FIT}
    blocks: list[Block] = [
        Chart("The refit", axis, Quantity("Deaths, weekly"), lines),
        Table(
            "What the fit found",
            [Quantity("Figure", "text"), Quantity("Value", "number")],
            [[figure.quantity.label, figure.value] for figure in summary.values()],
            caption="Three multipliers are fitted to weekly deaths, with the levers at the baseline.",
        ),
        Action("Use this fit", applied),
        Note(
            f"On the other tabs, {prose.day(DAY_ZERO)} stands for the first day of your data." if own else _OWN_DEATHS
        ),
    ]
    modelled, known = (prose.people(float(fitting.weekly(daily).sum())) for daily in (found.after, deaths))
    reading = (
        f"The refit has R₀ at {prose.number(r0)} and gives {modelled} deaths in {weeks} weeks, "
        f"against {known} reported."
    )
    return Report(reading, blocks, summary, found.warnings)


def _week_ends(weeks: int) -> np.typing.NDArray[np.datetime64]:
    return calendar(DAY_ZERO, 7 * weeks - 1)[6::7]
