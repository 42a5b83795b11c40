"""The Refit tab: the four-number fit to reported deaths or to the user's own, and applying it."""

from datetime import date, timedelta

import numpy as np

from engine.analysis.reproduction import EXPLANATION
from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.base.prose import Value
from engine.inputs import Choice, Date, Inputs, Number, Numbers, Whole
from engine.model.declaration import Case
from engine.models.border import reported
from engine.models.border.fitting import LEAST_DAYS, Fit, Template, fit
from engine.models.border.inputs import BorderInputs
from engine.models.border.regions import DAY_ZERO, INDIA, LAST_FITTED_DAY, REGIONS, Region, date_of, day_of
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.result import (
    Action,
    Array,
    Block,
    Changes,
    Chart,
    Figure,
    Line,
    Note,
    Quantity,
    Report,
    Rule,
    Table,
    calendar,
)

_MOST_DAYS = 280  # one rise and one slowdown; the work grows with the square of the length
_OWN, _REPORTED = {"fit_to": ("own",)}, {"fit_to": ("reported",)}
_NUMBERS = {
    "seed": Quantity("Infected on the first day"),
    "r_before": Quantity("R₀ before lockdown", "number", digits=4),
    "r_during": Quantity("R₀ in lockdown", "number", digits=4),
}
_LOCKDOWN = Quantity("Lockdown starts", "date")


# fmt: off
class FitOptions(Inputs):
    fit_to = Choice(
        "Fit to", "reported", {"reported": "Reported deaths in both countries", "own": "My own series"},
        help="Each region is fitted alone, with the border closed.")
    fit_until = Date(
        "Use reports up to", date_of(LAST_FITTED_DAY), (date_of(LEAST_DAYS), date_of(_MOST_DAYS)),
        only_when=_REPORTED, help="The paper's data end on 6 June 2021.")
    own_deaths = Numbers(
        "Deaths so far, one total a day", (), (0, 2e9), longest=_MOST_DAYS + 1, only_when=_OWN,
        help="Running totals for at least eight whole weeks, with one rise and one slowdown.")
    own_first_date = Date("Date of the first total", DAY_ZERO, (date(1900, 1, 1), date(2998, 12, 31)),
        only_when=_OWN, help="A series that starts on 1 March 2021 can be applied to the scenario.")
    own_population = Whole(
        "Population of my region", 0, (0, 2e9), only_when=_OWN, help="Living residents: 10,000 or more.")
    own_immune = Number(
        "Immune on the first day", 0, (0, 2e9), only_when=_OWN, help="People who had already recovered.")
# fmt: on


def refit(case: Case[BorderInputs], options: FitOptions) -> Report:
    template = Template(case.inputs)
    report = _own if options.fit_to == "own" else _reported
    return report(template, options)


def _reported(template: Template, options: FitOptions) -> Report:
    inputs, dates = template.inputs, calendar(DAY_ZERO, day_of(options.fit_until))
    fits: dict[Region, Fit] = {}
    changes: Changes = {}
    for region in REGIONS:
        series = reported.series(region)
        if series is None or np.isnan(deaths := series.on(dates)).any():
            raise CannotComputeError(
                f"Reported deaths for {region.name} are not installed for these dates. {HOW_TO_INSTALL} "
                "Or choose “My own series” and paste yours."
            )
        # The reports are the real country's, whatever the scenario has made of its population.
        population, immune = inputs.default(region.key("population")), region.of(inputs, "initial_recovered")
        fits[region] = fit(template, deaths, population, immune)
        changes |= _changes(fits[region], template, region, deaths, population, immune)
    named = {region.name: found for region, found in fits.items()}
    blocks: list[Block] = [
        _table(named, DAY_ZERO),
        *(
            _chart(fits[region], region.name, DAY_ZERO, f"Reported ({reported.CREDIT})", region.index)
            for region in fits
        ),
        *_offer(inputs, {"Apply both fits": changes}),
        *_notes(template),
    ]
    return Report(
        _reading(named, DAY_ZERO),
        blocks,
        {region.key(key): figure for region in fits for key, figure in _summary(fits[region], DAY_ZERO).items()},
        [f"{name}: {warning}" for name, found in named.items() for warning in found.warnings],
    )


def _own(template: Template, options: FitOptions) -> Report:
    deaths, first = np.array(options.own_deaths), options.own_first_date
    population, immune = options.own_population, options.own_immune
    if not len(deaths):
        raise CannotComputeError("Paste your running totals of deaths, one for each day, and give the population.")
    if population < BorderInputs.population_a.allowed[0]:
        raise CannotComputeError("Give the population of your region: 10,000 or more.")
    if immune >= population:
        raise CannotComputeError("“Immune on the first day” must be less than the population.")
    found = fit(template, deaths, population, immune)
    blocks: list[Block] = [_table({"Your region": found}, first), _chart(found, "Your region", first, "Your series", 2)]
    if first == DAY_ZERO:
        offers = {
            f"Put my region in {region.name}'s place": _changes(found, template, region, deaths, population, immune)
            for region in REGIONS
        }
        blocks += _offer(template.inputs, offers)
        blocks.append(Note("The labels keep the countries' names, and the other country keeps its own rates."))
    else:
        blocks.append(
            Note(
                f"This study's calendar starts on {prose.day(DAY_ZERO)}, so a series from another date cannot be "
                "applied to it. To plan with your own regions and dates, use the Your data page."
            )
        )
    reading = _reading({"your region": found}, first)
    return Report(reading, [*blocks, *_notes(template)], _summary(found, first), found.warnings)


def _changes(
    found: Fit, template: Template, region: Region, deaths: Array, population: float, immune: float
) -> Changes:
    start = {"population": population, "initial_deaths": float(deaths[0]), "initial_recovered": immune}
    return found.changes(template, region) | {region.key(stem): value for stem, value in start.items()}


def _offer(inputs: BorderInputs, offers: dict[str, Changes]) -> list[Block]:
    try:
        for changes in offers.values():
            inputs.replace(**changes)
    except InputError as error:
        return [Note(f"This fit cannot be applied. {error.message}", warning=True)]
    return [
        *(Action(label, changes) for label, changes in offers.items()),
        Note(
            "Applying a fit replaces the rates, the starting numbers and the lockdown date. Travel and changes in "
            "contact act on top of it. Then use “Set as baseline” to measure the levers from the fitted lockdown."
        ),
    ]


def _notes(template: Template) -> list[Block]:
    return [
        Note(
            f"The fit assumes the illness of {INDIA.name} in lockdown as this scenario has it, in which "
            f"{prose.share(template.fatality, 2)} of infections end in death. That choice moves R₀ by more than "
            "the standard errors, which take it and the lockdown date as right. A close fit is not a good forecast."
        ),
        Note(EXPLANATION),
    ]


def _switch(found: Fit, first: date) -> date:
    return first + timedelta(found.switch_day)


def _reading(fits: dict[str, Fit], first: date) -> str:
    shifts = " and ".join(
        f"from {prose.number(found.r_before)} to {prose.number(found.r_during)} on "
        f"{prose.day(_switch(found, first))} in {name}"
        for name, found in fits.items()
    )
    doubtful = any(found.warnings for found in fits.values())
    return f"{'In a doubtful fit, ' if doubtful else ''}R₀ goes {shifts}."


def _summary(found: Fit, first: date) -> dict[str, Figure]:
    summary = {}
    # The seed is fitted as a log, so its error is a share of it.
    errors = found.errors * [found.seed, 1, 1]
    for (key, quantity), error in zip(_NUMBERS.items(), errors.tolist(), strict=True):
        summary[key] = Figure(quantity, getattr(found, key))
        spread = Quantity(f"{quantity.label}, standard error", quantity.kind, digits=2)
        summary[f"{key}_error"] = Figure(spread, error if np.isfinite(error) else None)
    return summary | {"lockdown_date": Figure(_LOCKDOWN, _switch(found, first))}


def _table(fits: dict[str, Fit], first: date) -> Table:
    summaries = {name: list(_summary(found, first).values()) for name, found in fits.items()}
    rows: list[list[Value]] = [[name, *(figure.value for figure in figures)] for name, figures in summaries.items()]
    quantities = (figure.quantity for figure in next(iter(summaries.values())))
    return Table("The four fitted numbers", [Quantity("Region", "text"), *quantities], rows)


def _chart(found: Fit, title: str, first: date, source: str, colour: int) -> Chart:
    weeks = np.datetime64(first, "D") + found.week_ends
    lines = [Line("Fit", weeks, found.fitted, colour=colour), Line(source, weeks, found.observed, "reported", colour)]
    rules = [Rule("Fitted lockdown", _switch(found, first), "x")]
    return Chart(title, Quantity("Week ending", "date"), Quantity("Deaths, weekly"), lines, rules=rules)
