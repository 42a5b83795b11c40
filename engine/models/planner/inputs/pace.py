"""Dates that suit a disease's speed, for a plan that began from a preset. Influenza takes months and Omicron weeks."""

import math
from datetime import timedelta

from engine.analysis.reproduction import spectral_radius
from engine.disease.presets.defaults import MEASURES
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Changes

_SHORTEST_RUN, _USUAL_RUN, _LONGEST_RUN = 180, 365, 730


def days_to_peak(plan: PlannerInputs) -> float | None:
    """A rough guess from exponential growth, good enough to choose dates by. None if cases do not grow."""
    ages = plan.mixing.columns
    not_immune = 1 - float(ages["share"] @ ages["immune"])
    open_to_it = [not_immune * (r.population - plan.vaccine_efficacy * r.vaccinated) for r in plan.regions]
    # The young have the most contacts and the least immunity, so the mean share would understate the spread.
    left = float(spectral_radius((1 - ages["immune"])[:, None] * plan.contagion.generation)) / plan.contagion.radius
    reproduction = left * max(
        r.r0 * (1 - plan.vaccine_efficacy * r.vaccinated / max(r.population, 1)) for r in plan.regions
    )
    if reproduction <= 1:
        return None
    generation = plan.latent_days + plan.presymptomatic_days + plan.symptomatic_days / 2
    growth = max(sum(open_to_it) / max(sum(region.exposed for region in plan.regions), 1), 1)
    return generation * math.log(growth) / math.log(reproduction)


def length_of_run(plan: PlannerInputs) -> int:
    """Measures stretch a wave, and totals that stop too soon flatter those that only postpone it."""
    to_peak = days_to_peak(plan)
    days = _USUAL_RUN if to_peak is None else 30 * math.ceil(3 * to_peak / 30)
    return min(max(days, _SHORTEST_RUN), _LONGEST_RUN)


def waiting_measures(plan: PlannerInputs) -> Changes:
    """Dates within the wave and usual strengths, so that a slider's measure acts as soon as it is switched on."""
    if plan.from_today or not plan.disease:
        return {}
    to_peak = days_to_peak(plan)
    lockdown_week = 4 if to_peak is None else min(max(round(to_peak / 2 / 7), 1), 12)
    weeks = {"mask_date": 1, "vaccination_date": 1, "treatment_date": 1}
    weeks |= {"lockdown_date": lockdown_week, "return_date": lockdown_week + 1}
    dates = {name: (plan.start_date + timedelta(weeks=week)).isoformat() for name, week in weeks.items()}
    return dates | {
        "lockdown_days": KINDS["lockdown"].days,
        "contact_cut": MEASURES["lockdown"].value,
        "travel_cut": MEASURES["travel"].value,
    }
