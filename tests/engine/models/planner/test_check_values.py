"""The planner against reference runs made by another implementation."""

import numpy as np
import pytest

from engine.models import get_model
from engine.models.planner.inputs.plan import PlannerInputs
from tests.engine.models.planner.scenarios import run_of
from tests.engine.models.reports import report_of

MODEL = get_model("planner")
IDS = ("delhi", "maharashtra", "uttar_pradesh", "bihar")
# fmt: off
PRESETS = {  # infections, deaths, peak in hospital, days over capacity, days closed
    "default": (59232205, (36189, 119121, 74249, 36450), (55971, 130337, 51454, 25036), (39, 26, 0, 0), (60, 60, 0, 0)),
    "no_action": (
        467342197, (94441, 538886, 944969, 501771), (162986, 943983, 1539256, 817538), (58, 67, 83, 94), (0, 0, 0, 0)),
    "early_lockdown": (
        37726728, (32493, 89997, 31274, 15274), (29778, 59750, 20079, 9762), (34, 0, 0, 0), (60, 60, 0, 0)),
    "managed_return": (
        37346136, (36399, 119397, 9940, 1993), (56098, 130400, 6102, 1200), (40, 26, 0, 0), (60, 60, 0, 0)),
    "stop_go": (61224030, (39422, 141679, 63610, 30413), (45559, 113968, 43274, 20473), (38, 27, 0, 0), (60, 60, 0, 0)),
    "hospital_trigger": (
        24656631, (17740, 63020, 22274, 7366), (16733, 60046, 28507, 9805), (0, 0, 0, 0), (81, 75, 32, 36)),
}
DEFAULT = {
    "deaths": 266009, "bed_days_short": 1328816, "lockdown_person_days": 8518020000, "doses": 389068871,
    "imported": 1585, "train_days": 728.76, "bus_days": 2913.57, "workers_moved": 593000, "workers_waiting": 0,
    "journey_infections": 5380, "quarantine_places": 148087, "quarantine_person_days": 2075478,
}
ONE_CHANGE = [
    ("lockdown_date", "2030-02-08", 212071), ("lockdown_date", "2030-02-15", 231041),
    ("lockdown_date", "2030-03-01", 333704), ("migration_scale", 0, 203139), ("migration_scale", 3, 351950),
    ("mask_compliance", 0.3, 499427), ("mask_compliance", 0.5, 130693), ("doses_per_day", 2e6, 745036),
    ("doses_per_day", 4e6, 161853), ("return_scale", 0, 236381), ("return_scale", 3, 279124),
    ("treatment_speedup", 1.3, 211991), ("imports_per_day", 100, 272613), ("visit_scale", 10, 289059),
    ("days", 730, 289168),
]
# fmt: on


def counts(expected):
    return pytest.approx(expected, rel=1e-3, abs=1)


def by_region(run, key):
    return [run.number(f"{key}_{region}") for region in IDS]


@pytest.mark.parametrize("preset", PRESETS)
def test_presets(preset):
    run, (infections, deaths, peaks, over, closed) = MODEL.simulate(MODEL.preset(preset)), PRESETS[preset]
    assert run.number("infections") == counts(infections)
    assert by_region(run, "deaths") == counts(deaths)
    assert by_region(run, "peak_hospital") == counts(peaks)
    assert by_region(run, "days_over_capacity") == pytest.approx(over, abs=1)
    assert by_region(run, "days_closed") == pytest.approx(closed, abs=1)


def test_the_default_scenarios_other_figures():
    run = run_of()
    assert {key: run.number(key) for key in DEFAULT} == counts(DEFAULT)
    assert by_region(run, "peak_day") == pytest.approx([65, 67, 166, 166], abs=1)
    assert run.number("r0_network") == pytest.approx(2.9997, abs=5e-4)
    assert [run[f"r_effective_{key}"][52] for key in IDS] == pytest.approx([0.7042, 0.7792, 1.8911, 1.8911], abs=5e-4)
    assert run.warnings == []


def test_the_fleet():
    run, tripled = run_of(), run_of(return_scale=3)
    assert [row[-2] for row in run.tables["fleet"].rows] == [35, 6, 17, 14]
    assert (run.number("trains"), run.number("buses")) == (72, 260)
    assert (tripled.number("trains"), tripled.number("buses")) == (215, 760)
    assert MODEL.simulate(MODEL.preset("managed_return")).number("quarantine_places") == counts(592350)


def test_synchrony():
    summary = report_of(PlannerInputs(), "synchrony").summary
    assert summary["psc_delhi_with_maharashtra"].value == pytest.approx(0.987, abs=5e-3)
    assert summary["psc_delhi_with_bihar"].value == pytest.approx(0.706, abs=5e-3)


def test_deaths_with_one_change_at_a_time_in_one_batch():
    runs = [PlannerInputs(**{name: value}) for name, value, _ in ONE_CHANGE]
    assert MODEL.outcomes(runs)["deaths"] == counts(np.array([deaths for *_, deaths in ONE_CHANGE]))


def test_a_start_in_the_middle_of_an_outbreak():
    regions = PlannerInputs().stored()["regions"]
    regions[0] |= {"transmission_by_day": [1] * 10 + [0.8], "recovered": 2e6, "vaccinated": 1e6}
    regions[0] |= {"symptomatic": 500, "in_hospital": 100}
    regions[1] |= {"lockdown_delay_days": 7}
    assert by_region(run_of(days=120, regions=regions), "deaths") == counts([3841, 141728, 2820, 1168])


def test_a_late_trigger_lets_hospitals_overflow():
    run = MODEL.simulate(MODEL.preset("hospital_trigger").replace(trigger_close=0.8))
    assert run.number("peak_hospital_delhi") / 24_000 == pytest.approx(1.7, abs=0.05)
