import sys

import pytest

from engine.base import limits
from engine.base.errors import BusyError, TooMuchWorkError
from engine.runtime import service
from engine.runtime.workload import heavy
from engine.scenarios.scenario import Draft, Scenario
from tests.crowding import all_places_taken, linked_cities, linked_regions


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


@pytest.mark.parametrize(
    ("light", "weighty"),
    [
        (linked_cities(60, days=100), linked_cities(60, days=1095)),
        (linked_regions(100, 400, days=60), linked_regions(100, 400, days=1095)),
        (linked_regions(5, 20), linked_regions(5, 20, ranges=[{"low": 0.5}])),
        (linked_regions(47, 200, days=365), {"model": "planner", "baseline": linked_regions(100, 9000)["inputs"]}),
    ],
    ids=["cities' days", "planner's days", "bands", "baseline"],
)
def test_a_run_needs_a_place_by_its_estimated_work(light, weighty):
    with all_places_taken():
        assert service.answer(Scenario.from_file(light)).sentence
        with pytest.raises(BusyError):
            service.answer(Scenario.from_file(weighty))


@pytest.mark.parametrize(("analysis", "options"), [("contour", {"points": 20}), ("sensitivity", {})])
def test_the_product_of_runs_days_and_rows_is_bounded(analysis, options):
    draft = Draft.from_file(linked_cities(60, days=1095), analysis)
    draft.options.update(options)
    most = limits.GRID_WORK // (1095 * (60 + 60 * 59 // 2))
    with pytest.raises(TooMuchWorkError, match=f"at most {most} of this size"):
        service.report(draft.checked())
