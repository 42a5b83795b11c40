import json
import subprocess
import sys

import pytest

from engine.base.errors import InputError
from engine.calibration.fit import calibrate
from engine.calibration.inputs import Assumptions
from engine.calibration.synthetic import example, outbreak
from engine.disease.inputs import Disease
from engine.models.planner.dynamics.today import fits_of
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario


def region(name, seed=0, **assumed):
    return FittedRegion(name, calibrate(outbreak([1.2] * 14, seed=seed).counts, Assumptions(**assumed)), 500)


def test_the_scenario_holds_all_that_each_fit_was_made_from():
    counts = example().counts
    gappy = counts.replace(cases=(*counts.cases[:-4], None, *counts.cases[-3:]))
    assumed = Assumptions(case_share=0.25, estimate_immune=False, immune=0.2, ignore_last_deaths=True)
    fits = [calibrate(own, assumed, Disease(latent_days=4)) for own in (gappy, outbreak([1.1] * 12).counts)]
    file = planner_scenario([FittedRegion("North", fits[0], 1200), FittedRegion("South", fits[1])])
    scenario = Scenario.from_link(Scenario.from_file(json.dumps(file).encode()).link)
    assert list(fits_of(scenario.inputs).values()) == fits
    assert [own.free_beds for own in scenario.inputs.regions] == [1200, 0]
    assert scenario.inputs.start_date.isoformat() == "2030-01-01"
    assert scenario.case.baseline == scenario.inputs
    assert "fitted apart" in " ".join(scenario.case.run.warnings)


def test_a_link_gives_the_same_bands_in_another_process():
    scenario = Scenario.from_file(planner_scenario([region("Town")]))
    code = "import sys; from engine.scenarios.scenario import Scenario as S; run = S.from_link(sys.argv[1]).case.run"
    command = [sys.executable, "-c", f"{code}; print(run['high_in_hospital_town'].tolist())", scenario.link]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    assert json.loads(printed) == scenario.case.run["high_in_hospital_town"].tolist()


def test_any_names_get_keys_of_their_own():
    names = ["São Paulo", "Sao  Paulo", "दिल्ली", "बिहार", "", "Any\ntown"]
    regions = Scenario.from_file(planner_scenario([region(name) for name in names])).inputs.regions
    assert [own.id for own in regions] == ["sao_paulo", "sao_paulo_2", "region", "region_2", "region_3", "any_town"]
    assert [own.name for own in regions] == [*names[:4], "Your region", "Anytown"]


def test_regions_must_end_on_one_date_and_share_an_outlook():
    shorter = FittedRegion("South", calibrate(example().counts.first(39)))
    with pytest.raises(InputError, match="North end on 31 Dec 2029 and those of South on 24 Dec 2029"):
        planner_scenario([region("North"), shorter])
    with pytest.raises(InputError, match="one outlook"):
        planner_scenario([region("North"), region("South", outlook="no_reaction")])
    with pytest.raises(InputError, match="at least one"):
        planner_scenario([])


def test_a_large_plan_starts_with_fewer_draws():
    draws = [Scenario.from_file(planner_scenario([region("Town")] * count)).inputs.draws for count in (4, 100)]
    assert 100 <= draws[1] < draws[0] == 400
