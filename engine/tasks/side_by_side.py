"""What a comparison shows: its answer, overlaid curves, and outcomes against the baseline."""

import math
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.analysis import reproduction, synchrony
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.lazy import cached_property
from engine.base.prose import Value
from engine.inputs import Rows
from engine.inputs.record import unknown
from engine.results.against_baseline import Outcome, is_same, key_figure
from engine.results.result import DAY, Answer, Block, Chart, KeyFigure, Line, Note, Quantity, Report, Run, Table
from engine.runtime import service
from engine.scenarios.comparison import Comparison
from engine.scenarios.differences import differing_inputs
from engine.scenarios.scenario import View

OUTCOME = Quantity("Outcome", "text")  # heads the tables that hold outcomes as text
CENTRAL_RUN = "The figures and series here are from one central run of each scenario, without its uncertainty."
_SENTENCES = "Each scenario in a sentence"
_MAIN_CURVES = 6
_TERMS = {r"\bR(₀|\b)": reproduction.EXPLANATION, "PSC": synchrony.EXPLANATION}


class SideBySide:
    """A comparison with its scenarios run."""

    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.baseline = comparison, comparison.baseline_name
        self.runs = {name: service.run(comparison.scenario(name)) for name in comparison.scenarios}

    @property
    def _baseline_first(self) -> dict[str, Run]:
        return {self.baseline: self.runs[self.baseline]} | self.runs

    @cached_property
    def outcomes(self) -> list[Outcome]:
        """The model's outputs first. One key under two labels is two things, such as two users' first region."""
        found: dict[tuple[str, str], Outcome] = {}
        for name, run in self._baseline_first.items():
            for key, figure in run.summary.items():
                baseline = figure.value if name == self.baseline else None
                blank = Outcome(key, figure.quantity, dict.fromkeys(self.runs), baseline)
                found.setdefault((key, figure.quantity.heading), blank).values[name] = figure.value
        model = self.comparison.model
        headlines = {model.headline_of(inputs) for inputs in self.comparison.scenarios.values()}
        order = {key: place for place, key in enumerate(model.outputs)}
        if len(headlines) == 1:
            order[headlines.pop()] = -1
        return sorted(found.values(), key=lambda outcome: order.get(outcome.key, len(order)))

    @cached_property
    def curves(self) -> dict[str, Quantity]:
        """Every series that any of the scenarios has."""
        curves: dict[str, Quantity] = {}
        for run in self._baseline_first.values():
            curves |= {key: series.quantity for key, series in run.series.items() if key not in curves}
        return curves

    @cached_property
    def own_answers(self) -> dict[str, Answer]:
        """What each scenario's page says of it against this baseline."""
        answers = {}
        for name, run in self.runs.items():
            try:
                answers[name] = service.answer(self.comparison.scenario(name))
            except CannotComputeError as reason:
                answers[name] = Answer(str(reason), [], run.warnings)
        return answers

    def answer(self) -> Answer:
        headline = self.outcomes[0]
        values = {name: _number(value) for name, value in headline.values.items()}
        figures = [
            KeyFigure(name, headline.quantity.written(value), "the baseline")
            if name == self.baseline
            else key_figure(headline.quantity, value, values[self.baseline], name)
            for name, value in values.items()
        ]
        caveat = f"{CENTRAL_RUN} The ranges are under “{_SENTENCES}”." if self._uncertain else self._caveats()
        return Answer(self._sentence(headline, values), figures, self._warnings(), caveat)

    def _caveats(self) -> str:
        return " ".join(dict.fromkeys(answer.caveat for answer in self.own_answers.values() if answer.caveat))

    @cached_property
    def _uncertain(self) -> bool:
        """Whether any scenario's own page draws bands, which overlaid curves leave out."""
        for name in self.runs:
            with suppress(CannotComputeError):
                if has_bands(service.report(View(self.comparison.scenario(name)))):
                    return True
        return False

    def _sentence(self, headline: Outcome, values: dict[str, float]) -> str:
        quantity, baseline = headline.quantity, values[self.baseline]
        subject, before = quantity.heading, quantity.written(baseline)
        if len(values) == 1:
            return f"{subject}: {before} with “{self.baseline}”. There is no other scenario to compare it with yet."
        if any(map(math.isnan, values.values())):
            return f"{subject}: not every scenario has this figure, so they cannot be ranked on it."
        if all(is_same(value, baseline, quantity) for value in values.values()):
            return f"{subject}: {before} in every scenario."
        ranked = sorted(values.values(), reverse=quantity.better == "higher")
        better, best, worst = (
            ("higher", "highest", "lowest") if quantity.better == "higher" else ("lower", "lowest", "highest")
        )

        def those_at(level: float) -> str:
            names = (f"“{name}”" for name, value in values.items() if is_same(value, level, quantity))
            return f"{prose.listing(names)}, at {quantity.written(level)}"

        against = "the baseline" if self.baseline == "Baseline" else f"the baseline, “{self.baseline}”"
        if is_same(ranked[0], baseline, quantity):
            return f"{subject}: none is {better} than {against}, at {before}; {worst} with {those_at(ranked[-1])}."
        return f"{subject}: {best} with {those_at(ranked[0])}, against {before} with {against}."

    def _warnings(self) -> list[str]:
        warnings = []
        periods = {name: _period(run) for name, run in self.runs.items()}
        if len(set(periods.values())) > 1:
            each = "; ".join(f"“{name}”, {period}" for name, period in periods.items())
            warnings.append(f"The scenarios cover different periods, so totals are not like for like: {each}.")
        for name, field in self.comparison.model.inputs.fields.items():
            if isinstance(field, Rows) and "id" in field.row.fields:
                using = [inputs for inputs in self.comparison.scenarios.values() if inputs.applies(name)]
                if len({frozenset(row.id for row in getattr(inputs, name)) for inputs in using}) > 1:
                    warnings.append(f"“{field.label}” lists different rows in them, so totals are not like for like.")
        raised: dict[str, list[str]] = {}
        for name, answer in self.own_answers.items():
            for warning in answer.warnings:
                raised.setdefault(warning, []).append(f"“{name}”")
        return warnings + [
            warning if len(names) == len(self.runs) else f"{prose.listing(names)}: {warning}"
            for warning, names in raised.items()
        ]

    def charts(self) -> list[Chart]:
        chosen = self.comparison.series
        if chosen and chosen not in self.curves:
            error = unknown(chosen, list(self.curves)[:30], "curve")
            error.input = "series"
            raise error
        main = [key for key, series in self.runs[self.baseline].series.items() if series.main]
        return [self._chart(key) for key in ([chosen] if chosen else (main or list(self.curves))[:_MAIN_CURVES])]

    def _chart(self, key: str) -> Chart:
        quantity, axes = self.curves[key], {run.time_axis for run in self.runs.values()}
        others = [name for name in self.runs if name != self.baseline]
        lines, notes = [], []
        for name, run in self.runs.items():
            if key not in run.series:
                notes.append(f"“{name}” has no such curve.")
                continue
            if (own := run.series[key].quantity.heading) != quantity.heading:
                notes.append(f"For “{name}” the curve is “{own}”.")
            time = run.time if len(axes) == 1 else np.arange(len(run.time))
            if name == self.baseline:
                lines.append(Line(name, time, run[key], "baseline"))
            else:
                place = others.index(name)
                lines.append(Line(name, time, run[key], "dashed" if place else "solid", place))
        return Chart(quantity.heading, axes.pop() if len(axes) == 1 else DAY, quantity, lines, caption=" ".join(notes))

    def differing_inputs(self) -> Table:
        return differing_inputs("Inputs that differ", self.comparison.scenarios)

    def report(self) -> Report:
        """For reading: the cells of its tables are text."""
        outputs = self.comparison.model.outputs
        main = self._written([outcome for outcome in self.outcomes if outcome.key in outputs])
        rest = self._written([outcome for outcome in self.outcomes if outcome.key not in outputs])
        blocks: list[Block] = [*self.charts(), main]
        labels = " ".join(outcome.quantity.heading for outcome in self.outcomes)
        blocks += [Note(meaning) for term, meaning in _TERMS.items() if re.search(term, labels)]
        if rest.rows:
            caption = "A peak on the last day of a run may still be rising."
            blocks.append(replace(rest, title="Every other figure", caption=caption, folded=True))
        if len(self.runs) > 1:
            inputs = self.differing_inputs()
            blocks.append(inputs if inputs.rows else Note("No input that has an effect differs between them."))
        sentences: list[list[Value]] = [[name, answer.sentence] for name, answer in self.own_answers.items()]
        columns = [Quantity("Scenario", "text"), Quantity("Answer", "text")]
        if self._uncertain:
            return Report("", [Table(_SENTENCES, columns, sentences, caption=self._caveats()), *blocks])
        return Report("", [*blocks, Table(_SENTENCES, columns, sentences)])

    def _written(self, outcomes: list[Outcome]) -> Table:
        def cell(outcome: Outcome, name: str) -> str:
            all_alike = all(outcome.change(other) == "same" for other in self.runs)
            change = "" if name == self.baseline or all_alike else outcome.change(name)
            value = outcome.values[name]
            if math.isclose(_number(value), _number(outcome.baseline), rel_tol=1e-6):
                value = outcome.baseline  # or the solver's error could round two equal figures apart
            return f"{outcome.quantity.written(value)}\n{change}".strip()

        marks = {self.baseline: "" if "baseline" in self.baseline.lower() else "baseline"}
        columns = [OUTCOME, *(Quantity(name, "number", marks.get(name, "")) for name in self.runs)]
        rows: list[list[Value]] = [
            [outcome.quantity.heading, *(cell(outcome, name) for name in self.runs)]
            for outcome in outcomes
            if any(value is not None for value in outcome.values.values())
        ]
        caption = f"Where figures differ, each has its difference from “{self.baseline}”, taken before rounding."
        return Table("Outcomes and costs", columns, rows, caption=caption if len(self.runs) > 1 else "")


def has_bands(report: Report) -> bool:
    return any(isinstance(block, Chart) and block.bands for block in report.blocks)


def _number(value: Value) -> float:
    return float(value) if isinstance(value, int | float) else math.nan


def _period(run: Run) -> str:
    first, last = (run.time_axis.written(run.time[end].item()) for end in (0, -1))
    return f"{'days ' * (run.time_axis is DAY)}{first} to {last}"
