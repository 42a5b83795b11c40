"""Answers that other software, or exact theory, gives for cases that the planner can mimic."""

import numpy as np

from engine.models.planner.figures.outbreaks import Sampler
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array
from engine.tasks.planner_evidence.checks import OutsideCheck, one_region, simulated

_STAYS = ("latent_days", "presymptomatic_days", "symptomatic_days", "asymptomatic_days")
RUNS = 5000


def attack_rates() -> list[OutsideCheck]:
    """The example in the README of finalsize (Epiverse-TRACE): the UK, with POLYMOD's contacts."""
    people = {"0_19": 14_799_290, "20_39": 16_526_302, "40_up": 28_961_159}
    susceptibility, theirs = (1, 0.5, 0.5), (0.328500, 0.105325, 0.069952)
    met = ((0.668125, 0.264433, 0.259659), (0.236799, 0.411438, 0.389832), (0.132687, 0.222452, 0.424212))
    ages = [
        {"id": age, "share": people[age], "susceptibility": risk, "hospital_share": 0}
        for age, risk in zip(people, susceptibility, strict=True)
    ]
    contacts = [
        {"setting": "home", "age": age, "other_age": other, "per_day": per_day}
        for age, row in zip(people, met, strict=True)
        for other, per_day in zip(people, row, strict=True)
    ]
    region = {"population": sum(people.values()), "r0": 1.171758, "exposed": 1}  # its 1.5 is before susceptibility
    run = simulated(one_region(region, ages=ages, contacts=contacts, days=730, **dict.fromkeys(_STAYS, 1)))
    return [
        OutsideCheck(
            f"finalsize_{age}",
            f"Infected, of those aged {age.replace('_up', '+').replace('_', '–')}",
            expected,
            run.number(f"infections_age_{age}") / people[age],
            within=1e-5,
        )
        for age, expected in zip(people, theirs, strict=True)
    ]


def _large_outbreaks(plan: PlannerInputs, large: int) -> Array:
    """The infections in each of the chance runs that has at least `large`."""
    sampler = Sampler(plan, large)
    sizes = np.concatenate([part.infections for part in sampler.run(RUNS, sampler.steps_a_day)])
    return sizes[sizes >= large]


def exact_die_out(plan: PlannerInputs) -> float:
    """The least root of the branching process's equation, which iteration from 0 climbs to."""
    s, a = plan.symptomatic_share, plan.asymptomatic_infectiousness
    before, ill, unnoticed = plan.presymptomatic_days, plan.symptomatic_days, plan.asymptomatic_days
    beta, q = plan.regions[0].r0 / (before + s * ill + (1 - s) * a * unnoticed), 0.0
    for _ in range(200):
        u = beta * (1 - q)
        q = (s / (1 + u * ill) + (1 - s) / (1 + a * u * unnoticed)) / (1 + u * before)
    return q


def die_out() -> list[OutsideCheck]:
    checks = []
    for speed, stays in (("slow", {}), ("fast", dict.fromkeys(_STAYS, 0.5))):
        for r0 in (2.5, 1.5):
            plan = one_region({"population": 1e6, "r0": r0, "exposed": 1}, hospital_share=0, **stays)
            died = 1 - len(_large_outbreaks(plan, large=100)) / RUNS
            label = f"Dies out, at R₀ {r0} with a {speed} illness"
            checks.append(OutsideCheck(f"die_out_{speed}_{r0}", label, exact_die_out(plan), died, within=0.03))
    return checks


def school_measles() -> list[OutsideCheck]:
    """epiENGAGE's calculator, from 4,000 runs of its code: one case in a school of 500."""
    measles = {"latent_days": 10.5, "presymptomatic_days": 5, "symptomatic_share": 0, "asymptomatic_infectiousness": 0}
    checks = []
    for covered, chance, size in ((85, 0.58, 63), (90, 0.35, 30), (95, 0.04, 13)):
        school = {"population": 500, "r0": 15, "presymptomatic": 1, "vaccinated": 5 * covered}
        sizes = _large_outbreaks(one_region(school, **measles, vaccine_efficacy=0.997, days=250), large=10)
        key, when = f"measles_{covered}", f"{covered}% vaccinated"
        checks += [
            OutsideCheck(f"{key}_chance", f"{when}: 10 or more catch it", chance, len(sizes) / RUNS, within=0.05),
            OutsideCheck(
                f"{key}_size", f"{when}: how many, if so", size, float(sizes.mean()), max(size / 10, 2), "number"
            ),
        ]
    return checks
