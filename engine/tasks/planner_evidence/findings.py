"""Each outside check with what it shows, in words."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from engine.base import prose
from engine.results.result import Block, Chart, Line, Note, Quantity, Report, Table
from engine.runtime.cache import remembered
from engine.runtime.workload import heavy
from engine.tasks.planner_evidence import england_2009, other_models
from engine.tasks.planner_evidence.checks import OutsideCheck
from engine.tasks.planner_evidence.england_2009 import Fit

_VERDICTS = {"agrees": "Agrees", "differs": "Differs"}


@dataclass(frozen=True)
class Finding:
    title: str
    source: str  # whose figures ours are set beside
    method: str
    checks: list[OutsideCheck]
    digits: int = 3
    reading: str = ""  # where a tally does not say it
    blocks: list[Block] = field(default_factory=list)

    def written(self, check: OutsideCheck) -> list[str]:
        """Theirs, ours and the margin."""
        theirs, ours = (prose.written(value, check.kind, self.digits) for value in (check.expected, check.computed))
        if check.kind == "share":
            return [theirs, ours, f"{prose.number(100 * check.within)} points"]
        return [theirs, ours, prose.written(check.within, check.kind)]

    @property
    def report(self) -> Report:
        columns = [Quantity(label, "text") for label in ("Result", self.source, "Computed now", "Margin", "Verdict")]
        rows: list[list[Any]] = [[check.label, *self.written(check), _VERDICTS[check.status]] for check in self.checks]
        agreeing = sum(check.status == "agrees" for check in self.checks)
        table = Table(f"{self.title}: {agreeing} of {len(rows)} agree", columns, rows, caption=self.method, folded=True)
        return Report(self.reading, [*self.blocks, table])


def findings() -> list[Finding]:
    return [
        Finding(
            "Who is infected, by age",
            "finalsize",
            "The example of the R package finalsize (Epiverse-TRACE), which solves for an outbreak's end directly.",
            other_models.attack_rates(),
            digits=6,
        ),
        Finding(
            "The chance that one case dies out",
            "Exact",
            f"{other_models.RUNS:,} chance runs each, beside the exact answer for a branching process. The margin "
            "is one point for the method and two for sampling.",
            other_models.die_out(),
        ),
        Finding(
            "Measles in a school of 500",
            "epiENGAGE",
            "Beside 4,000 runs of that calculator's code. Near, not equal: its time steps lengthen the illness, and "
            "its vaccine also cuts onward spread. Sizes are means. The margins are our choice.",
            other_models.school_measles(),
        ),
        _england(),
    ]


def reports() -> list[Report]:
    def compute() -> dict[str, Any]:
        with heavy():
            return {"reports": [finding.report for finding in findings()]}

    return remembered(["planner evidence"], compute)["reports"]


def _peaks(fit: Fit) -> str:
    weeks = prose.listing(f"week {week}" for week in fit.peak_weeks)
    return f"{prose.plural(len(fit.peak_weeks), 'wave')}, peaking in {weeks}" if weeks else "no wave"


def _england() -> Finding:
    plan = england_2009.england()
    blind, held = england_2009.fitted(plan), england_2009.fitted(plan, england_2009.SEROLOGY_SHARE)
    checks, reported = england_2009.checks(blind, held), england_2009.REPORTED
    outcome = "fails" if any(check.status == "differs" for check in checks[:2]) else "holds"
    reading = (
        f"A blind fit to England's influenza of 2009 {outcome}. From the first six weeks it gives {_peaks(blind)}, and "
        f"{prose.people(blind.cases.sum())} cases. There were two waves, and about "
        f"{prose.people(england_2009.REPORTED_TOTAL)} cases."
    )
    weeks = np.arange(1.0, england_2009.WEEKS + 1)
    lines = [
        Line("Blind fit", weeks, blind.cases, colour=1),
        Line("Given the share reported", weeks, held.cases),
        Line(
            "Reported, in ten of the weeks",
            np.array([*reported], float),
            np.array([*reported.values()], float),
            "reported",
        ),
    ]
    chart = Chart("England, 2009", Quantity("Week from 1 June", "count"), Quantity("Cases a week"), lines)
    lesson = (
        f"Told that {prose.share(held.share)} of infections were reported, the planner gives {_peaks(held)}. That "
        "share comes from later blood tests, so this is no forecast, and the school holidays, which both fits know, "
        "largely set the dates. Early counts cannot tell how many infections were missed, and so cannot size a "
        "later wave."
    )
    method = (
        "The 2009 preset with UK ages and contacts, fitted to weeks 1 to 6 of the estimates in Endo 2019. The margin "
        "of a quarter is our choice."
    )
    return Finding(
        "England's two waves of 2009", "Reported", method, checks, reading=reading, blocks=[chart, Note(lesson)]
    )
