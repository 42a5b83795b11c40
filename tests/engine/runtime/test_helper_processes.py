import os
import time

import pytest

from engine.base import limits, progress
from engine.base.errors import BusyError, CannotComputeError, InputError, TooMuchWorkError
from engine.models import all_models
from engine.results.encoding import encode
from engine.runtime import helper_processes, service
from engine.runtime.helper_processes import OutOfTimeError, call
from engine.runtime.warming import warm_up
from engine.scenarios.scenario import Draft, Scenario, View
from tests import crowding, servers
from tests.crowding import linked_cities, linked_regions


@pytest.fixture(scope="module", autouse=True)
def helpers():
    warm_up()
    with crowding.helpers_in_use() as idle:
        yield idle


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIROUTE_CACHE_DIR", str(tmp_path))


def view(link):
    return Draft.from_link(link).checked()


def helpers_id():
    return call(crowding.own_process, seconds=120)[0]


@pytest.mark.parametrize("model", all_models(), ids=lambda model: model.name)
def test_a_helper_gives_the_very_same_report(model):
    inputs = model.preset(list(model.presets)[-1]).changes()
    scenario = Scenario.from_file({"model": model.name, "inputs": inputs, "baseline": {}})
    asked = View(scenario, "contour", model.analysis("contour").options(scenario.inputs, points=5))
    assert encode(service.report(asked)) == encode(asked.analysis.compute(scenario.case, asked.options))


def test_a_helper_gives_way():
    process, niceness = call(crowding.own_process, seconds=120)
    assert process != os.getpid()
    assert niceness == min(os.getpriority(os.PRIO_PROCESS, 0) + 5, 19)


def test_a_helper_passes_on_a_refusal_whole():
    with pytest.raises(CannotComputeError, match="two different inputs"):
        service.report(view("/airborne?tab=contour&x=mask_efficacy&y=mask_efficacy"))
    large = Scenario.from_file(linked_cities(60, days=1095))
    with pytest.raises(TooMuchWorkError, match="of this size"):
        service.report(View(large, "contour", large.model.analysis("contour").options(large.inputs, points=61)))
    with pytest.raises(InputError, match="Row 3 is wrong") as caught:
        call(crowding.faulty_cell, seconds=120)
    assert (caught.value.input, caught.value.row, caught.value.column) == ("regions", 2, "beds")


def test_a_bug_is_logged_without_its_data(caplog):
    with pytest.raises(RuntimeError):
        call(crowding.bug, "Hotspotnagar", seconds=120)
    assert "KeyError" in caplog.text
    assert "Hotspotnagar" not in caplog.text


def test_progress_arrives_in_order():
    seen = []
    with progress.shown_by(seen.append):
        assert call(crowding.in_steps, 4, seconds=120) == "finished"
    assert seen == [0, 0.25, 0.5, 0.75]


def test_work_that_reports_progress_stops_by_itself_and_its_helper_is_kept():
    before, seen = helpers_id(), []
    with pytest.raises(progress.Stopped), progress.shown_by(seen.append), progress.stopped_when(lambda: bool(seen)):
        call(crowding.in_steps, 100_000, seconds=120)
    assert helpers_id() == before


def test_unwanted_work_that_reports_nothing_is_ended_with_its_helper(monkeypatch):
    monkeypatch.setattr(helper_processes, "_GRACE_SECONDS", 0.1)
    before = helpers_id()
    with pytest.raises(progress.Stopped), progress.stopped_when(lambda: True):
        call(crowding.never_ending, seconds=120)
    assert servers.have_ended([before])


def test_work_past_its_time_is_ended_with_its_helper():
    before = helpers_id()
    with pytest.raises(OutOfTimeError):
        call(crowding.never_ending, seconds=0.2)
    assert servers.have_ended([before])


@pytest.mark.parametrize("ask", [service.run, service.answer, lambda scenario: service.report(View(scenario))])
def test_a_heavy_main_view_has_a_time_limit(ask, monkeypatch):
    monkeypatch.setattr(limits, "HEAVY_SECONDS", 0.01)
    with pytest.raises(TooMuchWorkError, match=r"stopped after 0\.01 seconds"):
        ask(Scenario.from_file(linked_regions(100, 400, days=1095)))


def test_light_work_that_overruns_starts_again_as_heavy_work(monkeypatch):
    scenario = Scenario.from_link("/airborne?mask_compliance=0.41")
    expected = scenario.model.simulate(scenario.inputs)
    monkeypatch.setattr(limits, "LIGHT_OVERRUN_SECONDS", -1)
    with crowding.all_places_taken(), pytest.raises(BusyError):
        service.run(scenario)
    assert encode(service.run(scenario)) == encode(expected)


def test_a_helper_that_died_is_replaced(helpers):
    before = helpers_id()
    helpers[-1].process.kill()
    helpers[-1].process.wait()
    assert helpers_id() not in (before, os.getpid())


def test_a_helper_ends_with_its_server_even_in_the_middle_of_work(helpers):
    helpers_id()
    busy = helpers.pop()
    busy.tell("job", helper_processes.ENGINE_VERSION, crowding.__name__, "never_ending", [])
    time.sleep(0.1)
    busy.process.stdin.close()
    assert busy.said.get(timeout=60) == ["ended", 0]


def test_a_helper_with_another_engine_is_not_used(monkeypatch):
    monkeypatch.setattr(helper_processes, "ENGINE_VERSION", "older")
    assert helpers_id() == os.getpid()
    assert not helper_processes.are_in_use()
    helper_processes._wanted.set()
