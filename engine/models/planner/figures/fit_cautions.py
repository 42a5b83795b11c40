"""What limits a plan from reported counts. The page keeps the first in view, so the weightiest come first."""

from collections.abc import Iterator
from datetime import date, timedelta

from engine.calibration import lockdowns
from engine.calibration.hospital_load import is_given
from engine.calibration.inputs import DEATHS, USUAL
from engine.calibration.projection import horizon_warnings
from engine.models.planner.dynamics.today import fits_of
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import AT_START

_MOST_FIT_WARNINGS = 4


def fit_cautions(inputs: PlannerInputs) -> Iterator[str]:
    yield from _about_lockdowns(inputs)
    yield from _about_hospital_load(inputs)
    yield from _about_the_bands(inputs)
    yield from _about_each_fit(inputs)


def _new_lockdowns(inputs: PlannerInputs) -> list[tuple[date, float]]:
    """The first closed day and the strength of each lockdown that acts on top of the fit."""
    found = [
        (row.start_date, row.strength)
        for row in inputs.measures
        if row.kind == "lockdown" and row.strength and row.start_date >= inputs.start_date and inputs.days_in_run(row)
    ]
    delays = [region.lockdown_delay_days for region in inputs.regions if inputs.closes(region)]
    if delays and (first := inputs.lockdown_date + timedelta(min(delays))) < inputs.end_date:
        found.append((first, inputs.contact_cut))
    return found


def _about_lockdowns(inputs: PlannerInputs) -> Iterator[str]:
    if not (planned := _new_lockdowns(inputs)):
        return
    first, strongest = min(day for day, _ in planned), max(strength for _, strength in planned)
    if strongest > lockdowns.STRONGEST_SUPPORTED:
        yield lockdowns.TOO_STRONG
    if inputs.outlook == USUAL:
        yield lockdowns.COUNTS_TWICE
    if (first - inputs.fitted[0].last_date).days >= lockdowns.LONGEST_WAIT_DAYS:
        yield lockdowns.TOO_LATE
    if first < inputs.start_date and inputs.lockdown_mode != "triggered":
        yield (
            "The lockdown is dated before the first day, yet acts on top of the fit. If it is already in force, "
            "enter it as today's restrictions instead."
        )


def _about_hospital_load(inputs: PlannerInputs) -> Iterator[str]:
    fits = {inputs.regions[at]: fit for at, fit in fits_of(inputs).items()}
    patients, assumed = {row.region: row.patients for row in inputs.fitted}, inputs.with_assumed_load
    given = [region for region in assumed if is_given(fits[region], patients[region.id])]
    if given:
        yield (
            f"The patients or admissions in {some_of([region.title for region in given])} are more than the fit’s "
            "infections can explain, so hospital load there is too low. Check them and the disease, or lower the "
            "share of infections reported."
        )
    if rest := [region.title for region in assumed if region not in given]:
        yield (
            f"Hospital load in {some_of(rest)} rests on an assumed admission rate, and could be out severalfold. "
            "Enter “Patients today” under “Weekly totals” to scale it."
        )


def _about_the_bands(inputs: PlannerInputs) -> Iterator[str]:
    fits = fits_of(inputs)
    limits = [inputs.outlook_note, *horizon_warnings(inputs.days / 7)]
    if no_deaths := [inputs.regions[at].title for at, fit in fits.items() if DEATHS not in fit.window.observed]:
        limits.append(f"Deaths in {some_of(no_deaths)} are assumed, as none were fitted.")
    if len(fits) > 1:
        limits.append("Regions are fitted apart, so the range of their total is too narrow.")
    yield " ".join(limits)


def _about_each_fit(inputs: PlannerInputs) -> Iterator[str]:
    fits = {inputs.regions[index]: fit for index, fit in fits_of(inputs).items()}
    regions_by_warning: dict[str, list[str]] = {}
    for region, fit in fits.items():
        for warning in fit.warnings:
            regions_by_warning.setdefault(warning, []).append(region.title)
    found = list(regions_by_warning.items())
    for warning, names in found[:_MOST_FIT_WARNINGS]:
        yield f"{some_of(names)}: {warning}"
    if rest := list(dict.fromkeys(name for _, names in found[_MOST_FIT_WARNINGS:] for name in names)):
        yield f"There are more warnings for {some_of(rest)}. Check each fit under “Your data”."

    if unfitted := [region.title for region in inputs.regions if region not in fits]:
        yield (
            f"There are no weekly totals for {some_of(unfitted)}: the start there comes from the table of regions, "
            "and every death counts as reported."
        )
    if entered := [region.title for region in fits if region.changes().keys() & {"r0", *AT_START}]:
        yield f"The fit takes the place of the R₀ and first-day counts entered for {some_of(entered)}."
