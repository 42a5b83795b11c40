from hypothesis import given
from hypothesis import strategies as st

from engine.base.recent import keep_recent


def counted(budget):
    calls = []

    @keep_recent(budget, len)
    def letters(count):
        calls.append(count)
        return ["x"] * count

    return letters, calls


def test_the_result_that_was_used_longest_ago_makes_room():
    letters, calls = counted(10)
    for count in (3, 4, 3, 5, 3, 4):
        letters(count)
    assert calls == [3, 4, 5, 4]


@given(st.lists(st.integers(1, 20), min_size=1))
def test_the_newest_result_always_stays_and_no_more_than_fits(counts):
    letters, calls = counted(10)
    last = [letters(count) for count in counts][-1]
    assert letters(counts[-1]) is last
    for count in set(counts) - {counts[-1]}:
        if count + counts[-1] > 10:
            calls.clear()
            letters(count)
            assert calls == [count]
            break
