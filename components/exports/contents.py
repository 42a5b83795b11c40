"""What is exported. A scenario and a comparison come to one shape, so each format is written once."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import chain
from typing import Any

import numpy as np

from components.present import documents
from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.base.lazy import cached_property
from engine.base.prose import Value
from engine.inputs import Inputs
from engine.model.declaration import Model
from engine.results.against_baseline import Outcome
from engine.results.profile import Profile
from engine.results.result import Answer, Quantity, Report, Run, Table
from engine.runtime import service
from engine.scenarios.comparison import Comparison, is_comparison_link, name_in, named_file
from engine.scenarios.differences import differing_inputs
from engine.scenarios.scenario import Draft, View
from engine.tasks.side_by_side import SideBySide

THIS, BASELINE = "This scenario", "Baseline"


@dataclass(frozen=True)
class Reader:
    """What an export takes from the person who asks for it."""

    site: str  # where the link back leads: "https://example.org/epiroute"
    indian: bool = False  # 12,34,567
    today: date = field(default_factory=date.today)


class Contents(ABC):
    """The parts that every format draws on. Each is computed when first asked for."""

    model: Model[Any]
    title: str  # the user's name for it; may be empty
    link: str
    file: dict[str, Any]  # opens it again
    baseline_text: str

    @property
    @abstractmethod
    def answer(self) -> Answer: ...

    @property
    @abstractmethod
    def sections(self) -> list[tuple[str, Report]]:
        """Titled reports, the main view first."""

    @property
    @abstractmethod
    def compared(self) -> SideBySide:
        """The scenarios beside their baseline."""

    @property
    @abstractmethod
    def profile(self) -> Profile:
        """Of a comparison, its baseline's."""

    @property
    @abstractmethod
    def scenarios(self) -> dict[str, Inputs]:
        """Those that the user set, by name."""

    @property
    @abstractmethod
    def runs(self) -> dict[str, Run]:
        """The runs whose series are exported, by name."""

    @property
    @abstractmethod
    def warnings(self) -> list[str]: ...

    @abstractmethod
    def document(self) -> documents.Document: ...

    @property
    def heading(self) -> str:
        return " · ".join(filter(None, (self.title, self.profile.title)))

    @property
    def analysis(self) -> Report | None:
        """The report that was asked for in place of the series."""
        return None

    def series(self, *, keyed: bool = False) -> tuple[list[Quantity], Iterator[list[Value]]]:
        """The columns, and a row for each day of each run. `keyed` heads the columns with the API's names."""
        runs, several = self.runs, "scenarios" in self.file
        columns = {("", "scenario"): Quantity("scenario" if keyed else "Scenario", "text")} if several else {}
        cells: list[dict[tuple[str, str], Any]] = []
        for name, run in runs.items():
            parts = [(run.time_key, run.time_axis, run.time)]
            parts += [(key, series.quantity, series.values) for key, series in run.series.items()]
            cells.append({("", "scenario"): np.full(len(run.time), name)})
            for key, quantity, values in parts:
                shown = Quantity(key, "number") if keyed else quantity
                columns.setdefault((key, shown.heading), shown)
                cells[-1][key, shown.heading] = values
        rows = (
            [own[key].item(day) if key in own else None for key in columns]
            for run, own in zip(runs.values(), cells, strict=True)
            for day in range(len(run.time))
        )
        return list(columns.values()), rows


class ScenarioContents(Contents):
    def __init__(self, view: View, name: str = "", *, analysis: bool = False) -> None:
        """With `analysis`, the view's analysis is what was asked for, and not only the tab that was open."""
        self.view, self._wants_analysis = view, analysis
        self.model, self.title, self.link = view.scenario.model, name, view.link
        self.file = named_file(view.scenario, name)
        usual = self.model.baseline_in_words(view.scenario.inputs)
        self.baseline_text = f"The baseline is {'a scenario set on the page' if view.scenario.baseline else usual}."

    @cached_property
    def answer(self) -> Answer:
        return service.answer(self.view.scenario)

    @property
    def warnings(self) -> list[str]:
        return service.warnings(self.view) if self.analysis else self.runs[THIS].warnings

    @cached_property
    def reports(self) -> list[tuple[str, Report]]:
        """The main view, and the open one if that is another."""
        view = self.view
        views = [view] if view.analysis is self.model.analysis() else [View(view.scenario), view]
        return [(each.analysis.title, self._report(each)) for each in views]

    @cached_property
    def differences(self) -> Table:
        """It has rows only where the user set the baseline."""
        return differing_inputs("Inputs that differ from the baseline", self.scenarios)

    @cached_property
    def sections(self) -> list[tuple[str, Report]]:
        shown = [block for _, report in self.reports for block in report.blocks]
        own = [*self.runs[THIS].tables.values(), self.profile.counts, self.profile.assumptions, self.differences]
        return [*self.reports, ("", Report("", [table for table in own if table and table not in shown]))]

    def _report(self, view: View) -> Report:
        try:
            report = service.report(view)
        except CannotComputeError as reason:
            if self._wants_analysis:
                raise
            return Report(str(reason), [])
        chosen = [
            f"{option.label}: {option.shown(getattr(view.options, name))}"
            for name, option in view.options.fields.items()
            if name in view.options.changes(view.scenario.inputs)
        ]
        return replace(report, reading=f"{report.reading} ({'; '.join(chosen)}.)".strip()) if chosen else report

    @cached_property
    def profile(self) -> Profile:
        return service.profile(self.view.scenario)

    @cached_property
    def scenarios(self) -> dict[str, Inputs]:
        scenario = self.view.scenario
        return {THIS: scenario.inputs} | ({} if scenario.baseline is None else {BASELINE: scenario.baseline})

    @cached_property
    def compared(self) -> SideBySide:
        """Beside its baseline, and beside doing nothing where the baseline is something else."""
        case, undone = self.view.scenario.case, self.profile.undone
        named = {THIS: case.inputs}
        if undone:
            named[undone.label] = case.inputs.replace(**undone.changes)
        if case.baseline not in named.values():
            named[BASELINE] = case.baseline
        return SideBySide(Comparison(self.model, named, list(named.values()).index(case.baseline)))

    @cached_property
    def runs(self) -> dict[str, Run]:
        return {THIS: service.run(self.view.scenario)}

    @cached_property
    def analysis(self) -> Report | None:
        return service.report(self.view) if self._wants_analysis else None

    def document(self) -> documents.Document:
        return documents.analysis(self.view) if self._wants_analysis else documents.result(self.view.scenario)


class ComparisonContents(Contents):
    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.model, self.link, self.file = comparison.model, comparison.link, comparison.to_file()
        self.title = f"{prose.plural(len(comparison.scenarios), 'option')} compared"
        self.baseline_text = f"The baseline is “{comparison.baseline_name}”."

    @cached_property
    def answer(self) -> Answer:
        return self.compared.answer()

    @property
    def warnings(self) -> list[str]:
        return self.answer.warnings

    @cached_property
    def sections(self) -> list[tuple[str, Report]]:
        return [
            ("", self.compared.report()),
            ("", Report("", [*self._whose(lambda name: self.runs[name].tables.values())])),
        ]

    @property
    def fleets(self) -> list[Table]:
        return self._whose(lambda name: filter(None, [self.compared.profiles[name].fleet]))

    def _whose(self, tables_of: Callable[[str], Iterable[Table]]) -> list[Table]:
        """Each distinct table once, with the names of the scenarios that have it."""
        own, tables = {name: list(tables_of(name)) for name in self.runs}, []
        for table in chain(*own.values()):
            names = prose.listing(f"“{name}”" for name in own if table in own[name])
            if (titled := replace(table, title=f"{table.title}: {names}")) not in tables:
                tables.append(titled)
        return tables

    @property
    def profile(self) -> Profile:
        return self.compared.profiles[self.compared.baseline]

    @property
    def scenarios(self) -> dict[str, Inputs]:
        return self.comparison.scenarios

    @cached_property
    def compared(self) -> SideBySide:
        return SideBySide(self.comparison)

    @property
    def runs(self) -> dict[str, Run]:
        return self.compared.runs

    def document(self) -> documents.Document:
        def against_baseline(outcome: Outcome, name: str) -> documents.Document:
            return {"difference": outcome.difference(name), "relative": outcome.relative(name)}

        scenarios = []
        for name in self.runs:
            own = (outcome for outcome in self.compared.outcomes if outcome.values[name] is not None)
            differences = {outcome.key: against_baseline(outcome, name) for outcome in own}
            scenarios.append({"name": name, **documents.result(self.comparison.scenario(name)), "changes": differences})
        return {"comparison": self.file, "link": self.link, "scenarios": scenarios, "warnings": self.warnings}


def contents_of(source: str | Mapping[str, Any], analysis: str = "") -> Contents:
    """From a link, or the JSON of a file, of either a scenario or a comparison."""
    if isinstance(source, str) and not is_comparison_link(source):
        return ScenarioContents(Draft.from_link(source, analysis).checked(), analysis=bool(analysis))
    if not isinstance(source, str) and "scenarios" not in source:
        return ScenarioContents(Draft.from_file(source, analysis).checked(), name_in(source), analysis=bool(analysis))
    if analysis:
        raise InputError("analysis", "A comparison has no analyses. Leave out --analysis, or run one scenario.")
    return ComparisonContents(Comparison.from_link(source) if isinstance(source, str) else Comparison.from_file(source))
