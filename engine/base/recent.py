"""Like `lru_cache`, but bounded by what the results weigh: many users' small plans stay, or a few huge ones."""

import threading
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def keep_recent(budget: float, weigh: Callable[[Any], float]) -> Callable[[F], F]:
    """The newest result stays even if it is over the budget alone. Nobody waits while another's is worked out."""

    def decorate(function: F) -> F:
        kept: dict[Hashable, tuple[Any, float]] = {}  # the one used longest ago comes first
        lock = threading.Lock()

        @wraps(function)
        def recall(*given: Hashable) -> Any:
            with lock:
                if entry := kept.pop(given, None):
                    kept[given] = entry
                    return entry[0]
            result = function(*given)
            entry = result, weigh(result)
            with lock:
                result, _ = kept.setdefault(given, entry)
                total = sum(weight for _, weight in kept.values())
                while total > budget and len(kept) > 1:
                    _, weight = kept.pop(next(iter(kept)))
                    total -= weight
            return result

        return cast(F, recall)

    return decorate
