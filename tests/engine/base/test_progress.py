from concurrent.futures import ThreadPoolExecutor

import pytest

from engine.base.progress import Stopped, report_progress, shown_by, stopped_when


def test_a_watcher_sees_only_its_own_threads_work_and_only_while_it_watches():
    seen = []
    with shown_by(seen.append), ThreadPoolExecutor() as others:
        others.submit(report_progress, 0.9).result()
        for done in (-1, 0.25, 1.5):
            report_progress(done)
    report_progress(0.5)
    assert seen == [0, 0.25, 1]


def test_work_stops_at_its_next_report_whoever_asked():
    seen = []
    with pytest.raises(Stopped), stopped_when(lambda: len(seen) == 2), stopped_when(bool), shown_by(seen.append):
        for step in range(10):
            report_progress(step / 10)
    assert seen == [0, 0.1]
