"""Every study's published results beside ours, for the Evidence page and `epiroute verify`."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from importlib import import_module
from typing import Any

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Model
from engine.model.evidence import Check, Evidence, Status
from engine.models import all_models, folder_of
from engine.results.result import Block, Quantity, Table
from engine.runtime.cache import remembered
from engine.runtime.workload import heavy

STATUSES: dict[Status, str] = {
    "agrees": "Agree",
    "agrees-given-inferred-input": "Agree given an inferred input",
    "differs": "Differ",
    "different-data": "Different data",
    "needs-data": "Need the reported series",
}


@dataclass(frozen=True)
class Verified:
    """One study, recomputed."""

    tally: dict[Status, int]
    rule: str
    findings: list[str]
    aftermath: list[Block]
    tables: list[Table]  # its published results, by status


def studies() -> list[Model[Any]]:
    """The models that have published results."""
    return [model for model in all_models() if model.is_study]


def evidence_of(model: Model[Any]) -> Evidence:
    return import_module(f"{folder_of(model.name)}.evidence").EVIDENCE


def tally(checks: Sequence[Check]) -> dict[Status, int]:
    counted = Counter(check.status for check in checks if check.row.counts)
    return {status: counted[status] for status in STATUSES}


def tally_text(counts: Mapping[Status, int]) -> str:
    parts = (f"{STATUSES[status].lower()}: {count}" for status, count in counts.items() if count)
    return f"{sum(counts.values())} published results; {'; '.join(parts)}"


def verified(model: Model[Any]) -> Verified:
    def compute() -> dict[str, Any]:
        with heavy():
            evidence = evidence_of(model)
            checks = evidence.checks()
            counts = tally(checks)
            tables = [_table(status, checks) for status, count in counts.items() if count]
            return vars(Verified(counts, evidence.rule, evidence.findings(checks), evidence.aftermath(), tables))

    return Verified(**remembered(["verified", model.name], compute))


def _table(status: Status, every: Sequence[Check]) -> Table:
    checks = [check for check in every if check.row.counts and check.status == status]
    columns = {
        "Result": [check.row.label for check in checks],
        "In the paper": [check.row.where for check in checks],
        "Published": [check.row.published for check in checks],
        "Computed now": [beside_published(check.computed, check.row.published) for check in checks],
    }
    if any(check.as_printed is not None for check in checks):
        columns["By the formula as printed"] = [beside_published(c.as_printed, c.row.published) for c in checks]
    reasons = [check.row.reason for check in checks]
    if len(set(reasons)) > 1:
        columns["Why"] = reasons
    return Table(
        f"{STATUSES[status]} ({len(checks)})",
        [Quantity(label, "text") for label in columns],
        [list(row) for row in zip(*columns.values(), strict=True)],
        caption="" if "Why" in columns else reasons[0],
        folded=True,
    )


def beside_published(value: Value, printed: str) -> str:
    """Our value in the paper's notation, with one more digit than it prints, so that the eye can compare them."""
    if value is None or isinstance(value, date | str):
        return prose.MISSING if value is None else str(value)
    try:
        float(printed)
    except ValueError:  # a claim in words
        return prose.number(value, 4)
    mantissa, _, exponent = printed.lower().partition("e")
    decimals = len(mantissa.partition(".")[2])
    if exponent:
        return f"{value:.{decimals + 1}e}"
    if not decimals and (abs(value) >= 100 or value == round(value)):
        return str(round(value))
    return f"{round(value, decimals + 1) + 0.0:.{decimals + 1}f}"
