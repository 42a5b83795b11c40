"""What a comparison shows: its answer, overlaid curves, timelines, and outcomes against the baseline."""

import math
from dataclasses import replace

from engine.analysis import reproduction, synchrony
from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.lazy import cached_property
from engine.base.prose import Value
from engine.inputs import Rows
from engine.inputs.record import unknown
from engine.results.against_baseline import Outcome
from engine.results.drawings import Timeline
from engine.results.profile import Estimate, Profile
from engine.results.result import DAY, Answer, Block, Chart, Note, Quantity, Report, Run, Table
from engine.runtime import service
from engine.scenarios.comparison import Comparison
from engine.scenarios.differences import differing_inputs
from engine.scenarios.scenario import Scenario
from engine.tasks.side_by_side.overlay import overlay, own_chart
from engine.tasks.side_by_side.verdict import Verdict

OUTCOME = Quantity("Outcome", "text")  # heads the tables that hold outcomes as text
_TERMS = {("r0", "r_"): reproduction.EXPLANATION, ("psc",): synchrony.EXPLANATION}  # by how a figure's key starts


class SideBySide:
    """A comparison with its scenarios run."""

    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.baseline = comparison, comparison.baseline_name
        # Each as its own baseline, so that what is said of it holds in any company.
        self._alone = {
            name: Scenario(comparison.model, inputs, inputs) for name, inputs in comparison.scenarios.items()
        }
        self.runs = {name: service.run(scenario) for name, scenario in self._alone.items()}

    @cached_property
    def profiles(self) -> dict[str, Profile]:
        return {name: service.profile(scenario) for name, scenario in self._alone.items()}

    @cached_property
    def is_uncertain(self) -> bool:
        return any(figure.low is not None for profile in self.profiles.values() for figure in profile.figures.values())

    @cached_property
    def _off_scale(self) -> set[str]:
        return set.intersection(*(set(profile.off_scale) for profile in self.profiles.values()))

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
        return {key: at for key, at in curves.items() if key not in self._off_scale or key == self.comparison.series}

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
        verdict = Verdict(self.profiles, self.baseline, like_for_like=not self.mismatches)
        caveat = f"{verdict.caveat()} {self._shared_caveat}".strip()
        warnings = self.mismatches + self.attributed(
            {name: answer.warnings for name, answer in self.own_answers.items()}
        )
        return Answer(verdict.sentence(), verdict.figures(), warnings, caveat)

    @cached_property
    def _shared_caveat(self) -> str:
        """The one that several have, if only the baseline's differs; or else the first limit that all share."""
        caveats = {name: answer.caveat for name, answer in self.own_answers.items()}
        if len(set(caveats.values())) == 1:
            return caveats[self.baseline]
        others = [caveat for name, caveat in caveats.items() if name != self.baseline]
        if len(others) > len(set(others)) == 1:
            return others[0]
        first, *rest = (profile.limits for profile in self.profiles.values())
        return next((limit for limit in first if all(limit in own for own in rest)), "")

    def attributed(self, said: dict[str, list[str]]) -> list[str]:
        """Each sentence once, after the names of the scenarios that it is true of unless it is true of all."""
        raised: dict[str, list[str]] = {}
        for name, sentences in said.items():
            for sentence in dict.fromkeys(sentences):
                raised.setdefault(sentence, []).append(f"“{name}”")
        return [
            sentence if len(names) == len(self.runs) else f"{prose.listing(names)}: {sentence}"
            for sentence, names in sorted(raised.items(), key=lambda item: len(item[1]) < len(self.runs))
        ]

    @cached_property
    def mismatches(self) -> list[str]:
        """Why the scenarios' totals cannot be set against each other."""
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
        return warnings

    def charts(self) -> list[Chart]:
        chosen = self.comparison.series
        if chosen and chosen not in self.curves:
            error = unknown(chosen, list(self.curves)[:30], "curve")
            error.input = "series"
            raise error
        return [self._chart(key) for key in ([chosen] if chosen else self.profiles[self.baseline].curves)]

    def _chart(self, key: str) -> Chart:
        quantity, own, notes = self.curves[key], {}, []
        for name, run in self.runs.items():
            if key not in run.series:
                notes.append(f"“{name}” has no such curve.")
                continue
            if (heading := run.series[key].quantity.heading) != quantity.heading:
                notes.append(f"For “{name}” the curve is “{heading}”.")
            own[name] = own_chart(self._alone[name], run, key)
        if any(chart.bands for chart in own.values()):
            notes.append("A line within a band is its median.")
        elif self.is_uncertain:
            notes.append("This curve has no bands: it is one central run of each scenario.")
        return overlay(quantity, own, list(self.runs), self.baseline, " ".join(notes))

    def timelines(self) -> list[Timeline]:
        """Each under its scenario's name; none at all if no scenario has a measure."""
        own = [replace(profile.timeline, title=name) for name, profile in self.profiles.items() if profile.timeline]
        return own if any(timeline.bars for timeline in own) else []

    def differing_inputs(self) -> Table:
        return differing_inputs("Inputs that differ", self.comparison.scenarios)

    def report(self) -> Report:
        """For reading: the cells of its tables are text."""
        first, *others = self.charts()
        blocks: list[Block] = [first, *self.timelines(), *others, self.main_outcomes()]
        keys = [outcome.key for outcome in self.outcomes]
        shown = self._off_scale.union(*(profile.figures for profile in self.profiles.values()))
        notes = [Note(text) for starts, text in _TERMS.items() if any(key.startswith(starts) for key in keys)]
        rest = self._written([outcome for outcome in self.outcomes if outcome.key not in shown])
        if rest.rows:
            caption = "A peak on the last day of a run may still be rising."
            caption += " Those not called a median or an end of a range are of one central run." * self.is_uncertain
            blocks.append(replace(rest, title="Every other figure", caption=caption, folded=True))
        blocks += notes
        if len(self.runs) > 1:
            inputs = self.differing_inputs()
            blocks.append(inputs if inputs.rows else Note("No input that has an effect differs between them."))
        sentences: list[list[Value]] = [
            [name, f"{answer.sentence} {answer.caveat.replace(self._shared_caveat, '').strip()}".strip()]
            for name, answer in self.own_answers.items()
        ]
        columns = [Quantity("Scenario", "text"), Quantity("Answer", "text")]
        return Report("", [*blocks, Table("Each scenario in a sentence", columns, sentences)])

    def main_outcomes(self) -> Table:
        """The figures that the model puts forward, but for those that are nothing in every scenario."""
        found: dict[tuple[str, Quantity], dict[str, Estimate]] = {}
        for name in self._baseline_first:
            for key, figure in self.profiles[name].figures.items():
                found.setdefault((key, figure.quantity), {})[name] = figure
        outcomes: list[Outcome] = []
        spans = []
        for (key, quantity), own in found.items():
            known = {name: figure.value for name, figure in own.items() if math.isfinite(figure.value)}
            if not outcomes or any(quantity.written(value) != "0" for value in known.values()):
                outcomes.append(
                    Outcome(key, quantity, {name: known.get(name) for name in self.runs}, known.get(self.baseline))
                )
                spans.append({name: figure.span for name, figure in own.items() if figure.span})
        table = self._written(outcomes, spans)
        return replace(table, caption="A figure with a 90% range is the median.") if any(spans) else table

    def _written(self, outcomes: list[Outcome], spans: list[dict[str, str]] | None = None) -> Table:
        def cell(outcome: Outcome, name: str, ranges: dict[str, str]) -> str:
            all_alike = all(outcome.change(other) == "same" for other in self.runs)
            from_nothing = outcome.quantity.written(outcome.baseline) == "0"  # the figure is then its own difference
            change = "" if name == self.baseline or all_alike or from_nothing else outcome.change(name)
            value = outcome.values[name]
            if math.isclose(_number(value), _number(outcome.baseline), rel_tol=1e-6):
                value = outcome.baseline  # or the solver's error could round two equal figures apart
            return f"{outcome.quantity.written(value)}\n{ranges.get(name, '') if ranges else change}".strip()

        marks = {self.baseline: "" if "baseline" in self.baseline.lower() else "baseline"}
        columns = [OUTCOME, *(Quantity(name, "number", marks.get(name, "")) for name in self.runs)]
        rows: list[list[Value]] = [
            [outcome.quantity.heading, *(cell(outcome, name, ranges) for name in self.runs)]
            for outcome, ranges in zip(outcomes, spans or [{}] * len(outcomes), strict=True)
            if any(value is not None for value in outcome.values.values())
        ]
        caption = f"Where figures differ, each has its difference from “{self.baseline}”, taken before rounding."
        return Table("Outcomes and costs", columns, rows, caption=caption if len(self.runs) > 1 else "")


def _number(value: Value) -> float:
    return float(value) if isinstance(value, int | float) else math.nan


def _period(run: Run) -> str:
    first, last = (run.time_axis.written(run.time[end].item()) for end in (0, -1))
    return f"{'days ' * (run.time_axis is DAY)}{first} to {last}"
