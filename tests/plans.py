"""Scenario files of plans that are not the example."""

from datetime import date, timedelta

from engine.models.planner.inputs.measures import KINDS
from engine.scenarios.scenario import Scenario
from engine.tasks.new_plan.plan import make_plan


def measure(kind, start, days, strength, **more):
    return {"kind": kind, "start_date": str(start), "days": days, "strength": strength, **more}


def sixty_measures():
    starts = (date(2027, 1, 5) + timedelta(2 * at) for at in range(60))
    return [measure(kind, start, 9, 0.3) for kind, start in zip([*KINDS] * 6, starts, strict=True)]


def country_plan(country, **changes):
    given = {"country": country, "disease": "flu_2009", "start_date": "2027-01-01", "beds_per_1000": 0.05}
    scenario = make_plan(given).scenario
    return Scenario(scenario.model, scenario.inputs.replace(days=150, **changes)).to_file()


def fitted_plan(**changes):
    """Two regions with made-up weekly counts."""
    cases = [350, 460, 600, 780, 1000, 1300, 1700, 2200]
    reported = [
        {"region": key, "last_date": "2026-12-31", "cases": [count // part for count in cases]}
        | {"deaths": [count // part // 100 for count in cases]}
        for key, part in (("north", 1), ("south", 2))
    ]
    inputs = {
        "start_from": "reported_counts", "outlook": "no_new_measures", "reported": reported, "draws": 50,
        "start_date": "2027-01-01", "days": 56, "lockdown_date": "2027-01-05", "lockdown_days": 21, "contact_cut": 0.15,
        "regions": [{"id": row["region"], "name": row["region"].title(), "population": 5e6} for row in reported],
        "links": [], "returns": [], "lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0,
    }  # fmt: skip
    return Scenario.from_file({"model": "planner", "inputs": inputs | changes}).to_file()
