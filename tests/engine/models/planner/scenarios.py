"""Scenarios for the planner's tests and benchmarks."""

import json
from datetime import date, timedelta
from itertools import permutations

import numpy as np
from hypothesis import assume
from hypothesis import strategies as st

from engine.base.errors import InputError
from engine.base.paths import DATA
from engine.calibration.fit import calibrate
from engine.calibration.synthetic import example
from engine.models import get_model
from engine.models.planner.inputs.core import CoreInputs
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.mixing import SETTINGS
from engine.models.planner.inputs.plan import MEASURE_DATES, PlannerInputs
from engine.models.planner.inputs.tables import AT_START
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario
from tests.strategies import values

MODEL = get_model("planner")
NOTHING = {
    "lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0, "imports_per_day": 0, "immunity_wanes": False,
    "links": [], "returns": [],
}  # fmt: skip


def run_of(**changes):
    return MODEL.simulate(PlannerInputs(**changes))


def with_ages(**changes):
    """The invented country with ages, intensive care and a timeline."""
    return PlannerInputs(**json.loads((DATA / "planner" / "with_ages.json").read_text("utf-8"))["inputs"] | changes)


def fitted(free_beds=9000, calibration=None, patients=0, **changes):
    """A plan from the synthetic example's counts, for a region with the key `town`."""
    region = FittedRegion("Town", calibration or calibrate(example().counts), free_beds, patients)
    exact_lockdown = {"contact_cut": 0.6, "ranges": []}
    return Scenario.from_file(planner_scenario([region])).inputs.replace(**exact_lockdown | changes)


def ring(count, links_each=3):
    """Tables for that many regions, each linked to the next few, and a return route for every fourth."""
    sizes = np.random.RandomState(1).randint(1_000_000, 9_000_000, count).tolist()
    regions = [
        {"id": f"r{at}", "name": f"District {at + 1}", "population": size, "r0": 2 + at % 10 / 10, "beds": size // 1200}
        | {"exposed": 200 * (at % 7 == 0), "locks_down": at % 2 == 0}
        for at, size in enumerate(sizes)
    ]

    def ends(at, step):
        return {"origin": f"r{at}", "destination": f"r{(at + step) % count}"}

    people = {"migrants_per_day": 50, "exodus_per_day": 300, "visitors": 500}
    workers = {"workers": 50_000, "km": 700, "train_per_day": 4000, "bus_per_day": 1000}
    return {
        "regions": regions,
        "links": [ends(at, step) | people for at in range(count) for step in range(1, links_each + 1)],
        "returns": [ends(at, 1) | workers for at in range(0, count, 4)],
    }


_PEOPLE = st.sampled_from([0, 1, 2e9]) | st.floats(0, 1e7)
_SCALARS = [name for name, field in CoreInputs.fields.items() if values(field) is not None and field.lever]


@st.composite
def own_regions(draw):
    """One to four regions from nothing, empty and huge ones among them, with measures inside a short run."""
    regions = []
    for at in range(draw(st.integers(1, 4))):
        size = draw(_PEOPLE)
        regions.append({
            "id": f"r{at}", "population": size, "r0": draw(st.floats(0, 8)), "beds": size * draw(st.floats(0, 0.01)),
            "locks_down": draw(st.booleans()), "lockdown_delay_days": draw(st.integers(0, 9)),
            "import_weight": draw(st.integers(0, 2)),
            "transmission_by_day": draw(st.lists(st.floats(0, 2), max_size=3)),
            **{name: size * draw(st.sampled_from([0, 0.001, 0.14])) for name in AT_START},
        })  # fmt: skip
    pairs = [{"origin": one["id"], "destination": other["id"]} for one, other in permutations(regions, 2)]

    def rows(**columns):
        chosen = draw(st.lists(st.sampled_from(pairs), min_size=1, max_size=4)) if pairs else []
        return [pair | draw(st.fixed_dictionaries(columns)) for pair in chosen]

    inputs = PlannerInputs(
        regions=regions,
        links=rows(migrants_per_day=_PEOPLE, exodus_per_day=_PEOPLE, visitors=_PEOPLE),
        returns=rows(workers=_PEOPLE, km=st.floats(0, 5000), train_per_day=_PEOPLE, bus_per_day=_PEOPLE),
        days=draw(st.integers(14, 40)),
        lockdown_mode=draw(values(CoreInputs.lockdown_mode)),
        lockdown_days=draw(st.integers(0, 12)),
        open_days=draw(st.integers(1, 6)),
        **{name: date(2030, 1, 1) + timedelta(draw(st.integers(-5, 12))) for name in MEASURE_DATES},
    )
    for name in draw(st.lists(st.sampled_from(_SCALARS), max_size=8)):
        try:
            inputs = inputs.replace(**{name: draw(values(inputs.fields[name]))})
        except InputError:
            continue
    return inputs


_SHARE = st.sampled_from([0, 1]) | st.floats(0, 1)
_BY_AGE = "symptomatic_share", "hospital_share", "hospital_fatality", "icu_share", "icu_fatality", "immune", "in_school"


@st.composite
def any_plan(draw):
    """`own_regions` with ages, contacts, intensive care, a timeline, the vaccine's details and estimated travel."""
    inputs = draw(own_regions())
    ids, places = [f"a{at}" for at in range(draw(st.integers(1, 3)))], [region.id for region in inputs.regions]
    columns = {"share": st.floats(0.01, 1), "susceptibility": st.floats(0.1, 3), "vaccine_order": st.integers(0, 2)}
    columns |= {"shielded": st.booleans(), "life_years": st.floats(0, 80)} | dict.fromkeys(_BY_AGE, _SHARE)
    ages = [{"id": key} | draw(st.fixed_dictionaries(columns)) for key in ids]
    met = {"setting": st.sampled_from(list(SETTINGS)), "age": st.sampled_from(ids), "other_age": st.sampled_from(ids)}
    contacts = draw(st.lists(st.fixed_dictionaries(met | {"per_day": st.floats(0.1, 9)}), max_size=8))
    contacts += [{"setting": "home", "age": key, "other_age": key, "per_day": 1} for key in ids]
    place = {"latitude": st.floats(-60, 60), "longitude": st.floats(0, 9), "icu_beds": st.floats(0, 100)}
    place |= {"dose_weight": st.integers(0, 2), "age_shares": st.tuples(*[st.floats(0.01, 1)] * len(ids))}
    regions = [region.changes() | draw(st.fixed_dictionaries(place)) for region in inputs.regions]
    row = {"kind": st.sampled_from(list(KINDS)), "start_date": st.dates(date(2029, 12, 25), date(2030, 1, 14))}
    row |= {"days": st.integers(0, 20), "strength": _SHARE, "ramp_days": st.integers(0, 4)}
    row |= {"regions": st.lists(st.sampled_from(places), unique=True)}
    details = {
        "latent_stages": st.integers(1, 3), "admission_delay_days": st.integers(0, 3), "vaccine_severe": _SHARE,
        "vaccine_action": values(CoreInputs.vaccine_action), "vaccine_wanes": st.booleans(), "dose_stock": _PEOPLE,
        "fatality_without_bed": st.floats(1, 3), "icu_fatality_without_bed": _SHARE,
        "seasonal_swing": st.floats(0, 0.5),
        **dict.fromkeys(("estimated_migration", "estimated_visitors", "estimated_exodus"), st.floats(0, 0.2)),
        "measures": st.lists(st.fixed_dictionaries(row), max_size=5),
    }  # fmt: skip
    try:
        return inputs.replace(ages=ages, contacts=contacts, regions=regions, **draw(st.fixed_dictionaries(details)))
    except InputError as refusal:
        assume(refusal.column != "r0")  # it would spread faster than is allowed
        raise
