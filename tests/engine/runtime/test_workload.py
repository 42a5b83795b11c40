import os
import sys
import threading

import pytest

from engine.base import limits
from engine.base.errors import BusyError, CannotComputeError, TooMuchWorkError
from engine.models import all_models
from engine.results.encoding import encode
from engine.runtime import helper_processes, service
from engine.runtime.warming import warm_up
from engine.runtime.workload import heavy
from engine.scenarios.scenario import Draft, Scenario, View
from tests.crowding import all_places_taken, linked_cities


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIROUTE_CACHE_DIR", str(tmp_path))


def view(link):
    return Draft.from_link(link).checked()


def test_a_job_past_the_bound_is_refused_until_there_is_room():
    with all_places_taken(), pytest.raises(BusyError), heavy():
        pass
    with heavy():
        pass


def test_nested_jobs_share_a_place_and_a_failed_one_gives_it_back():
    usual = sys.getswitchinterval()
    with pytest.raises(ZeroDivisionError), heavy(), heavy(), heavy():
        assert sys.getswitchinterval() < usual
        raise ZeroDivisionError
    assert sys.getswitchinterval() == usual
    with all_places_taken():
        pass


def test_sliders_and_cached_analyses_need_no_place():
    cached = service.report(view("/airborne?tab=sweep"))
    with all_places_taken():
        assert service.report(view("/airborne?tab=sweep")).reading == cached.reading
        assert service.report(view("/airborne?mask_compliance=0.3")).blocks
        with pytest.raises(BusyError):
            service.report(view("/airborne?tab=contour"))


@pytest.mark.parametrize("file", [linked_cities(40), {"model": "planner", "inputs": {"ranges": [{"low": 0.5}]}}])
def test_any_run_with_very_long_tables_or_with_bands_needs_a_place(file):
    with all_places_taken():
        assert service.answer(Scenario.from_file(linked_cities(10))).sentence
        with pytest.raises(BusyError):
            service.answer(Scenario.from_file(file))


@pytest.mark.parametrize("analysis", ["contour", "sensitivity"])
def test_the_product_of_runs_days_and_rows_is_bounded(analysis):
    with pytest.raises(TooMuchWorkError, match=r"runs of 1,095 days with 1,830 table rows"):
        service.report(Draft.from_file(linked_cities(60, days=1095), analysis).checked())


@pytest.fixture(scope="module")
def idle_helpers():
    warm_up()
    idle = []
    yield idle
    for helper in idle:
        helper.communicate()  # the end of its input stops it
        assert helper.returncode == 0


@pytest.fixture
def helper(idle_helpers, monkeypatch):
    monkeypatch.setattr(helper_processes, "_idle", idle_helpers)
    monkeypatch.setattr(helper_processes, "_wanted", threading.Event())
    helper_processes._wanted.set()
    helper_processes.compute(view("/airborne?tab=sweep"))
    (only,) = idle_helpers
    return only


@pytest.mark.parametrize("model", all_models(), ids=lambda model: model.name)
def test_a_helper_gives_the_very_same_report(helper, model):
    inputs = model.preset(list(model.presets)[-1]).changes()
    scenario = Scenario.from_file({"model": model.name, "inputs": inputs, "baseline": {}})
    asked = View(scenario, "contour", model.analysis("contour").options(scenario.inputs, points=5))
    assert encode(helper_processes.compute(asked)) == encode(asked.analysis.compute(scenario.case, asked.options))


def test_a_helper_gives_way_and_passes_on_why_there_is_no_answer(helper):
    assert os.getpriority(os.PRIO_PROCESS, helper.pid) > os.getpriority(os.PRIO_PROCESS, 0)
    with pytest.raises(CannotComputeError, match="two different inputs"):
        helper_processes.compute(view("/airborne?tab=contour&x=mask_efficacy&y=mask_efficacy"))
    with pytest.raises(TooMuchWorkError, match="limit on their product"):
        helper_processes.compute(Draft.from_file(linked_cities(60, days=1095), "contour").checked())


def test_an_analysis_that_runs_too_long_is_stopped(helper, monkeypatch):
    monkeypatch.setattr(limits, "HEAVY_SECONDS", 0.2)
    with pytest.raises(TooMuchWorkError, match=r"stopped after 0\.2 seconds"):
        helper_processes.compute(view("/cities?mode=paper&days=1095&tab=contour&points=61"))
    assert helper.returncode is not None


def test_a_helper_that_died_is_replaced(helper):
    helper.kill()
    helper.wait()
    assert helper_processes.compute(view("/airborne?tab=sweep")).blocks


def test_a_helper_with_another_engine_is_not_used(helper, monkeypatch):
    monkeypatch.setattr(helper_processes, "ENGINE_VERSION", "older")
    assert helper_processes.compute(view("/airborne?tab=sweep")).blocks
    assert not helper_processes._wanted.is_set()
