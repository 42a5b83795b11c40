import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from engine.base.lazy import cached_property


@dataclass(frozen=True)
class Job:
    work: object

    @cached_property
    def result(self):
        return self.work()


def test_a_value_is_worked_out_once_for_each_instance():
    counter = iter(range(10))
    first, second = Job(counter.__next__), Job(counter.__next__)
    assert [first.result, second.result, first.result, second.result] == [0, 1, 0, 1]


def test_one_instances_slow_property_does_not_hold_up_anothers():
    started, released = threading.Event(), threading.Event()

    def slow():
        started.set()
        return released.wait(10)

    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(lambda: Job(slow).result)
        started.wait(10)
        assert Job(lambda: "quick").result == "quick"
        released.set()
        assert waiting.result(), "the quick one came only after the slow one had given up"
