"""Recomputing what the papers published. A study supplies `EVIDENCE` in its folder's `evidence.py`."""

import csv
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from engine.base.paths import DATA
from engine.base.prose import Value
from engine.results.result import Block

Status = Literal["agrees", "agrees-given-inferred-input", "differs", "different-data", "needs-data"]
SIMULATED_MARGIN = 0.015  # how near a simulated value must come to the printed one


@dataclass(frozen=True)
class Published:
    """A row of `data/published/<model>.csv`."""

    id: str
    label: str  # what was measured, in words
    where: str  # the paper's table, figure or section
    setting: str  # what the study's own code needs to recompute it
    published: str  # as printed
    reason: str  # why ours may differ, or which input had to be inferred
    counts: bool  # False for repeats and our own readings, which are never claims about a paper

    @property
    def asked(self) -> dict[str, str]:
        """A setting that reads `name=value;name=value`."""
        return dict(part.split("=") for part in self.setting.split(";"))


@dataclass(frozen=True)
class Check:
    """A published result beside ours. The status comes from comparing the two; it is never stored."""

    row: Published
    computed: Value  # None when it needs reported series that are not installed
    status: Status
    as_printed: Value = None  # what the paper's own formula gives, where ours corrects it


@dataclass(frozen=True)
class Evidence:
    rule: str  # what counts as agreement, in a sentence
    checks: Callable[[], list[Check]]
    findings: Callable[[Sequence[Check]], list[str]]  # the few that matter to a decision
    aftermath: Callable[[], list[Block]]  # what really happened after the projection


def published(model: str) -> list[Published]:
    with (DATA / "published" / f"{model}.csv").open(encoding="utf-8", newline="") as lines:
        return [Published(counts=row.pop("counts") == "1", **row) for row in csv.DictReader(lines)]


def verdict(agrees: bool, *, inferred: bool = False) -> Status:
    if not agrees:
        return "differs"
    return "agrees-given-inferred-input" if inferred else "agrees"


def is_near(computed: float, published: float) -> bool:
    return abs(computed - published) <= SIMULATED_MARGIN * abs(published)


def matches_printed_digits(computed: float, printed: str) -> bool:
    """Whether `computed` rounds to `printed`, which may be written like "0.79" or "2.99e+07"."""
    mantissa, _, exponent = printed.lower().partition("e")
    last_digit = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    return abs(computed - float(printed)) <= 0.5 * last_digit * (1 + 1e-9)
