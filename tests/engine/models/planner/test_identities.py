"""Where the planner must give exactly what a study, or theory, gives."""

import numpy as np
import pytest
from scipy.optimize import brentq

from engine.models import get_model
from engine.models.border.inputs import PERIODS
from engine.models.repatriation.tables import HOMES, ROUTES
from engine.models.repatriation.transport import fleet_of
from tests.engine.models.planner.scenarios import NOTHING, run_of

SOLVER = 2e-5  # two runs, each within the solver's tolerance


@pytest.mark.parametrize(("theirs", "ours"), [("none", "none"), ("one_off", "one_off"), ("punctuated", "cycling")])
def test_the_linked_cities(theirs, ours):
    model = get_model("cities")
    cities = model.inputs(schedule=theirs, fatality_share=0, immunity_wanes=False, start_day=80, end_day=230)
    regions = [
        {"id": city.id, "population": city.population, "r0": 2.5 * city.relative_contact}
        | {"exposed": city.initial_exposed}
        for city in cities.cities
    ]
    links = [
        {"origin": origin, "destination": destination, "migrants_per_day": link.travellers}
        for link in cities.travel
        for origin, destination in ((link.between, link.other), (link.other, link.between))
    ]
    disease = {"symptomatic_share": 0, "asymptomatic_infectiousness": 0, "presymptomatic_days": 8, "latent_days": 5.2}
    lockdown = {"lockdown_mode": ours, "lockdown_date": "2030-03-22", "contact_cut": 0.7, "lockdown_cycles": 5}
    lockdown["lockdown_days"] = 10 if ours == "cycling" else 60
    run = run_of(**NOTHING | disease | lockdown | {"regions": regions, "links": links, "days": 540})
    expected = model.simulate(cities)
    for city in cities.cities:
        assert run[f"presymptomatic_{city.id}"] == pytest.approx(
            expected[f"infectious_{city.id}"], rel=SOLVER, abs=0.01
        )
    assert run.number("r0_network") == pytest.approx(expected.number("r0_network"), rel=1e-9)
    if ours == "none":
        peaks = [run[f"presymptomatic_{city.id}"].max() for city in cities.cities]
        assert peaks == pytest.approx([1_381_425, 205_341, 183_060], abs=2)
        assert run.number("r0_network") == pytest.approx(2.4678, abs=5e-5)


def test_the_border():
    model, sides = get_model("border"), {"a": (1e7, 2.5, 0.05, 100), "b": (2e6, 1.5, 0.2, 0)}
    first_day = model.simulate(model.inputs()).time[0]
    given = {"avoidance": False, "travel_date": str(first_day), "end_date": str(first_day + 200), "onset_rate": 1 / 3}
    given |= {"recovery_symptomatic": 0.95 / 5, "recovery_hospital": 0.85 / 10}
    for side, (population, r0, abroad, exposed) in sides.items():
        rates = {"spread_presymptomatic": r0 / 6, "spread_symptomatic": r0 / 6, "spread_asymptomatic": r0 / 12}
        rates |= {"spread_hospital": 0, "admission": 0.05 / 5, "death_symptomatic": 0, "death_hospital": 0.15 / 10}
        given |= {f"{name}_{period}_{side}": rate for name, rate in rates.items() for period in PERIODS}
        given |= {f"initial_{name}_{side}": 0 for name in ("deaths", "recovered", "symptomatic")}
        given |= {f"population_{side}": population, f"time_abroad_{side}": abroad, f"initial_exposed_{side}": exposed}
    expected = model.simulate(model.inputs(**given))

    regions = [{"id": side, "population": own[0], "r0": own[1], "exposed": own[3]} for side, own in sides.items()]
    links = [
        {"origin": origin, "destination": destination, "visitors": sides[origin][0] * sides[origin][2]}
        for origin, destination in ("ab", "ba")
    ]
    run = run_of(**NOTHING | {"regions": regions, "links": links, "days": 200})
    for side in sides:
        assert run[f"dead_{side}"] == pytest.approx(expected[f"deaths_{side}"], rel=SOLVER, abs=1e-3)
    assert [run.number("deaths_a"), run.number("deaths_b")] == pytest.approx([39_806, 6_621], abs=1)
    assert run.number("r0_network") == pytest.approx(2.4003, abs=5e-5)
    assert run.number("r0_network") == pytest.approx(expected.number("r0_combined"), rel=1e-9)


def test_the_repatriation_fleet():
    model = get_model("repatriation")
    study = model.inputs()
    flows = [route.share * getattr(study, route.home.key("daily_arrivals")) for route in ROUTES]
    returns = [
        {"origin": "away", "destination": route.home.code.lower(), "workers": 1e6, "km": route.km}
        | {"train_per_day": flow * route.by_train, "bus_per_day": flow * route.by_bus}
        for route, flow in zip(ROUTES, flows, strict=True)
    ]
    regions = [{"id": key, "population": 1e8} for key in ("away", *(home.code.lower() for home in HOMES))]
    run, expected = run_of(**NOTHING | {"regions": regions, "returns": returns, "days": 14}), fleet_of(study)
    assert len(returns) == 29
    assert (run.number("trains"), run.number("buses")) == (337, 3270)
    assert np.array_equal([row[-2:] for row in run.tables["fleet"].rows], np.c_[expected.trains, expected.buses])


def alone(days, **region):
    regions = [{"id": "one", "population": 1e6, "exposed": 10} | region]
    return run_of(**NOTHING | {"regions": regions, "hospital_share": 0, "days": days})


@pytest.mark.parametrize(("vaccinated", "days", "printed"), [(0, 500, 892_636), (400_000, 900, 622_820)])
def test_the_final_size(vaccinated, days, printed):
    def caught(infections):
        exposure = 2.5 * (infections + 10) / 1e6
        return (1e6 - 10 - vaccinated) * -np.expm1(-exposure) + vaccinated * -np.expm1(-0.3 * exposure)

    root = brentq(lambda infections: caught(infections) - infections, 1e3, 1e6)
    assert root == pytest.approx(printed, abs=1)
    assert alone(days, vaccinated=vaccinated).number("infections") == pytest.approx(root, rel=1e-6)


def test_early_growth():
    exposed = alone(60, population=2e9)["exposed_one"]
    assert np.log(exposed[60] / exposed[40]) / 20 == pytest.approx(0.13959, abs=2e-5)


def test_masks_scale_transmission_and_treatment_scales_recovery():
    regions = [{"id": "one", "population": 1e6, "exposed": 10}]
    masked = run_of(**NOTHING | {"regions": regions, "mask_compliance": 0.5, "mask_date": "2029-01-01"})
    weaker = run_of(**NOTHING | {"regions": regions, "transmission_scale": 1 - 0.5 * 0.55})
    assert masked["infections"] == pytest.approx(weaker["infections"], rel=1e-9)
    ward = run_of(
        **NOTHING | {"regions": [{"id": "one", "population": 1e6, "in_hospital": 1e4}], "treatment_speedup": 2}
    )
    assert ward.number("deaths") == pytest.approx(1e4 * 0.15 / (0.15 + 2 * 0.85), rel=1e-6)
