"""What a model declares. From this it gets a page, links, the API, comparison, exports and its docs page."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from engine.base.lazy import cached_property
from engine.base.recent import keep_recent
from engine.inputs import Depends, Inputs
from engine.inputs.fields import Conditions, holds
from engine.inputs.record import unknown
from engine.model.work import Work
from engine.results.profile import Price, Profile
from engine.results.result import Answer, Array, Changes, Quantity, Report, Run

I = TypeVar("I", bound=Inputs)  # noqa: E741


class NoOptions(Inputs):
    pass


@dataclass(frozen=True)
class Case(Generic[I]):
    """A scenario beside the baseline it is judged against. Each is simulated when first asked for."""

    model: "Model[I]"
    inputs: I
    baseline: I

    @cached_property
    def run(self) -> Run:
        return self.baseline_run if self.inputs == self.baseline else self.model.simulate(self.inputs)

    @cached_property
    def baseline_run(self) -> Run:
        return _simulated(self.model, self.baseline)

    @cached_property
    def baseline_name(self) -> str:
        """For legends and columns."""
        is_usual = self.baseline == self.model.baseline(self.inputs)
        return _following(self.model.baseline_name, self.inputs) if is_usual else "Baseline"

    @property
    def is_heavy(self) -> bool:
        return self.model.work(self.inputs).is_heavy or self.model.work(self.baseline).is_heavy

    @property
    def differences(self) -> list[str]:
        """The inputs in effect that differ from the baseline's."""
        ours, theirs = vars(self.inputs), vars(self.baseline)
        return [name for name in ours if ours[name] != theirs[name] and self.inputs.applies(name)]


# A drag keeps its baseline. There is room for some twenty countries' runs, or fifty small ones.
@keep_recent(100e6, lambda run: max(len(run.series) * (run.time.nbytes + 1000), 2e6))
def _simulated(model: "Model[Any]", inputs: Inputs) -> Run:
    return model.simulate(inputs)


@dataclass(frozen=True)
class Analysis(Generic[I]):
    """A view on the page, `--analysis NAME` and `/api/v1/<model>/<name>`."""

    name: str
    title: str
    compute: Callable[[Case[I], Any], Report]  # takes the options; may raise CannotComputeError
    options: type[Inputs] = NoOptions  # they share the link with the inputs, so their names must differ
    heavy: bool = False  # over about 0.1 s: it waits for the drag to end, and queues apart from the sliders
    only_when: Conditions = field(default_factory=dict)
    button: str = ""  # for a heavy one that takes many seconds: a page runs it only when this is pressed
    promise: str = ""  # what that button will bring, shown until it has
    tab: str = ""  # the title of a tab that it shares; a click on the tab opens the first of its views
    below: tuple[str, ...] = ()  # light analyses that the page shows under this one, so that they are as near
    otherwise: str = ""  # the analysis that a page shows with the reason, when this one cannot be computed
    offered: Callable[[I], bool] = lambda inputs: True  # otherwise it has nothing to show, and only a link opens it

    def applies(self, inputs: I) -> bool:
        return holds(self.only_when, inputs)


@dataclass(frozen=True)
class Preset:
    label: str
    changes: Changes
    help: str = ""
    group: str = ""  # "" for the few buttons in view; a named group is a list to pick from
    keeps: tuple[str, ...] = ()  # inputs that stay as the user has them: a district, their own regions


@dataclass(frozen=True)
class Idle:
    """A main lever that has nothing to act on yet, and what would give it something."""

    hint: str  # empty where nothing would, and the lever is left out
    changes: Changes = field(default_factory=dict)  # made with its first move
    offer: str = ""  # a button that makes them
    table: str = ""  # the button asks for a row of this table first, and there is no slider until then


@dataclass(frozen=True)
class Subject:
    """The card that says what a scenario is about."""

    title: str
    lines: list[str]
    invitation: str  # to the `analysis` that lists its assumptions
    analysis: str
    own: bool  # a user's own place, which the ready-made examples matter little to


@dataclass(frozen=True)
class About:
    """The model in words, for the foot of its page and its page in the docs."""

    summary: str
    equations: str  # plain text, set in a fixed-width face
    limits: Sequence[str]
    departures: Sequence[str]  # from the paper, with the reason for each
    citation: str


@dataclass(frozen=True, eq=False)
class Model(Generic[I]):
    name: str
    title: str
    question: str
    about: About
    inputs: type[I]
    presets: Mapping[str, Preset]
    simulate: Callable[[I], Run]
    outputs: Mapping[str, Quantity]
    """The summary figures that can be swept, mapped and compared; the headline one first."""
    outcomes: Callable[[Sequence[I]], Mapping[str, Array]]
    """Those outputs for many runs in one call; NaN where a run has none."""
    baseline: Callable[[I], I]
    """What a scenario is judged against until the user sets another."""
    baseline_text: str | Depends[str]  # completes "The baseline is ..."
    answer: Callable[[Case[I]], Answer]
    own_analyses: Sequence[Analysis[I]]  # the first is the main view
    map_axes: tuple[Any, Any]  # the two inputs that the general contour opens on; each a name or a Depends
    headline: Depends[str] | None = None  # where it is not always the first of the outputs
    presets_for: Callable[[I], Mapping[str, Preset]] | None = None  # where they follow the user's own dates or regions
    baseline_name: str | Depends[str] = "Baseline"
    resting: Callable[[I], Changes] = lambda inputs: {}  # where "reset" takes levers whose defaults do not suit
    opens_with: Changes = field(default_factory=dict)  # what a page shows when its address holds no scenario
    after_edit: Callable[[I, I], Changes] | None = None  # from the inputs before and after: what else a page changes
    records: Callable[[I, Run], dict[str, Any]] = lambda inputs, run: {}  # more parts of a result's JSON
    work: Callable[[I], Work] = lambda inputs: Work()  # where tables or draws can make one run slow
    is_study: bool = False  # it reproduces a published paper, and its folder has an `evidence.py`
    idle_levers: Callable[[I], Mapping[str, Idle]] = lambda inputs: {}
    subject: Callable[[I], Subject] | None = None
    price: Price | None = None  # which a comparison gives beside the headline figure
    profile: Callable[[Case[I]], Profile] | None = None  # for briefings and comparisons, in place of the plain one
    options_for: Callable[[I, str], Changes] = lambda inputs, series: {}  # with which the main view draws a series
    levers_tab: str = "Levers"  # where the general analyses go
    general_analyses: Sequence[Analysis[I]] = ()  # the registry adds them

    @cached_property
    def analyses(self) -> dict[str, Analysis[I]]:
        return {analysis.name: analysis for analysis in (*self.own_analyses, *self.general_analyses)}

    def analysis(self, name: str | None = None) -> Analysis[I]:
        if not name:
            return self.own_analyses[0]
        if name not in self.analyses:
            error = unknown(name, self.analyses, "analysis")
            error.input = "analysis"
            raise error
        return self.analyses[name]

    def tabs(self, inputs: I, opened: str = "") -> dict[str, list[Analysis[I]]]:
        """The views that apply, and the `opened` one, by the title of their tab."""
        tabs: dict[str, list[Analysis[I]]] = {}
        for item in self.analyses.values():
            if item.name == opened or (item.applies(inputs) and item.offered(inputs)):
                tabs.setdefault(item.tab or item.title, []).append(item)
        return tabs

    def case(self, inputs: I, baseline: I | None = None) -> Case[I]:
        return Case(self, inputs, baseline or self.baseline(inputs))

    def headline_of(self, inputs: I) -> str:
        return _following(self.headline or next(iter(self.outputs)), inputs)

    def baseline_in_words(self, inputs: I) -> str:
        return _following(self.baseline_text, inputs)

    def preset(self, name: str) -> I:
        return self.inputs(**self.presets[name].changes)


def _following(text: str | Depends[str], inputs: Inputs) -> str:
    return text.values[getattr(inputs, text.on)] if isinstance(text, Depends) else text
