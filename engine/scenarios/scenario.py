"""A scenario in its three spellings: link, file and inputs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from engine.base import limits
from engine.base.errors import InputError, TooLargeError
from engine.base.lazy import cached_property
from engine.base.safe_json import load_json, pack, unpack
from engine.inputs import Field, Inputs
from engine.inputs.fields import quoted
from engine.inputs.record import unknown
from engine.inputs.repair import repaired
from engine.model.declaration import Analysis, Case, Model
from engine.models import get_model

FORMAT = 1
# Changing a default, unit or meaning is a new format: add the step that rewrites format n's inputs as n + 1's.
_UPGRADES: dict[int, Callable[[str, dict[str, Any]], dict[str, Any]]] = {}
RESERVED_KEYS = ("v", "tables", "baseline", "tab")
_FILE_KEYS = ("v", "model", "inputs", "baseline", "name")


@dataclass(frozen=True)
class Scenario:
    """Checked inputs for one model, with the baseline they are judged against if the user set one."""

    model: Model[Any]
    inputs: Inputs
    baseline: Inputs | None = None

    @classmethod
    def from_link(cls, link: str) -> "Scenario":
        """From a whole URL or a path. Raises InputError for anything it cannot use."""
        return Draft.from_link(link).checked().scenario

    @classmethod
    def from_file(cls, content: bytes | Mapping[str, Any]) -> "Scenario":
        """From a scenario file's bytes, or the JSON in it. Raises InputError for anything it cannot use."""
        return Draft.from_file(content).checked().scenario

    @property
    def link(self) -> str:
        return View(self).link

    def to_file(self) -> dict[str, Any]:
        file = {"v": FORMAT, "model": self.model.name, "inputs": self.inputs.changes()}
        return file if self.baseline is None else file | {"baseline": self.baseline.changes()}

    @cached_property  # so that a request's answer and tab share their runs
    def case(self) -> Case[Any]:
        return self.model.case(self.inputs, self.baseline)


@dataclass(frozen=True)
class View:
    """All that a page's link holds: a scenario, the open analysis and that analysis's options."""

    scenario: Scenario
    tab: str = ""
    given_options: Inputs | None = None

    @property
    def analysis(self) -> Analysis[Any]:
        return self.scenario.model.analysis(self.tab)

    @property
    def options(self) -> Inputs:
        return self.given_options or self.analysis.options(self.scenario.inputs)

    @property
    def link(self) -> str:
        """Single values stand in the open, unless packing them too makes the link short enough to share."""
        usual = self._link(packs=lambda field: field.bulky)
        if not limits.SHAREABLE_LINK_CHARACTERS < len(usual) < 2 * limits.SHAREABLE_LINK_CHARACTERS:
            return usual
        packed = self._link(packs=lambda field: True)
        return packed if len(packed) <= limits.SHAREABLE_LINK_CHARACTERS else usual

    def _link(self, packs: Callable[[Field[Any]], bool]) -> str:
        model, inputs, baseline = self.scenario.model, self.scenario.inputs, self.scenario.baseline
        changes = inputs.changes()
        tables = {name: changes.pop(name) for name in list(changes) if packs(inputs.fields[name])}
        query = {"v": FORMAT, **changes}
        if self.analysis is not model.analysis():
            query["tab"] = self.tab
        query |= self.options.changes(inputs)
        if tables:
            query["tables"] = pack(tables)
        if baseline is not None:
            query["baseline"] = pack(baseline.changes())
        return f"/{model.name}?{urlencode({key: _spelt(value) for key, value in query.items()})}"


def _spelt(value: object) -> str:
    if isinstance(value, list):
        return ",".join("" if entry is None else str(entry) for entry in value)
    return str(value).lower() if isinstance(value, bool) else str(value)


@dataclass(frozen=True)
class Draft:
    """What a link, file or page says, before its values are checked."""

    model: Model[Any]
    inputs: dict[str, Any] = field(default_factory=dict)
    baseline: dict[str, Any] | None = None
    tab: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    problems: tuple[InputError, ...] = ()  # parts that could not be read at all

    @classmethod
    def from_link(cls, link: str, analysis: str = "") -> "Draft":
        """`analysis` takes the place of the link's own tab."""
        if len(link) > limits.LINK_CHARACTERS:
            message = f"The link is longer than {limits.LINK_CHARACTERS:,} characters. Use a scenario file."
            raise TooLargeError("link", message)
        try:
            parts = urlsplit(link.strip())
        except ValueError:
            raise InputError("link", f"{quoted(link)} is not a link.") from None
        model = get_model(parts.path.rstrip("/").rpartition("/")[2])
        # A page keeps a long scenario after the #, which no server or proxy sees and so none can refuse.
        query, problems = read_query(parts.fragment if parts.fragment.startswith("v=") else parts.query)
        version, tab = read_version(query.pop("v", 1)), query.pop("tab", "")
        packed = {}
        for key in ("tables", "baseline"):
            try:
                if key in query:
                    packed[key] = _named_values(unpack(query.pop(key), key), key)
            except InputError as problem:
                problems.append(problem)
        wanted, linked = (model.analyses.get(name or model.analysis().name) for name in (analysis or tab, tab))
        options = {key: query.pop(key) for key in list(query) if wanted and key in wanted.options.fields}
        inputs = {key: raw for key, raw in query.items() if not (linked and key in linked.options.fields)}
        problems += [_twice(key) for key in inputs if key in packed.get("tables", {})]
        inputs |= packed.get("tables", {})
        return cls(model, inputs, packed.get("baseline"), analysis or tab, options, tuple(problems))._upgraded(version)

    @classmethod
    def from_file(cls, content: object, analysis: str = "") -> "Draft":
        file = _named_values(load_json(content, "scenario file") if isinstance(content, bytes) else content, "scenario")
        for key in file:
            if key not in _FILE_KEYS:
                raise unknown(key, _FILE_KEYS, "part of a scenario file")
        version, model = read_version(file.get("v", 1)), get_model(file.get("model", ""))
        baseline = None if file.get("baseline") is None else _named_values(file["baseline"], "baseline")
        return cls(model, _named_values(file.get("inputs", {}), "inputs"), baseline, analysis)._upgraded(version)

    def checked(self) -> View:
        """For programs: the first fault is an error."""
        if self.problems:
            raise self.problems[0]
        inputs = self.model.inputs(**self.inputs)
        scenario = Scenario(self.model, inputs, self._checked_baseline())
        return View(scenario, self.tab, self._analysis(inputs).options(inputs, **self.options))

    def repaired(self, earlier: Mapping[str, Any] | None = None) -> tuple[View, list[InputError]]:
        """For pages: the nearest usable view, and what was put aside to get it."""
        _check_count(self.options, "options")
        problems = [InputError(fault.input, f"{fault.message} It was left out.") for fault in self.problems]
        inputs, faults = repaired(self.model.inputs, self.inputs, earlier)
        baseline, tab, given = None, self.tab, self.options
        try:
            baseline = self._checked_baseline()
        except InputError as fault:
            faults.append(InputError("baseline", f"{fault.message} Using the usual baseline instead."))
        try:
            self._analysis(inputs)
        except InputError as fault:
            tab, given = "", {}
            if self.tab not in self.model.analyses:  # a tab that a change of mode took away is no fault
                faults.append(InputError("tab", f"{fault.message} Showing the first tab instead."))
        options, option_faults = repaired(self.model.analysis(tab).options, given, scenario=inputs)
        return View(Scenario(self.model, inputs, baseline), tab, options), problems + faults + option_faults

    def _checked_baseline(self) -> Inputs | None:
        try:
            return None if self.baseline is None else self.model.inputs(**self.baseline)
        except InputError as fault:
            raise type(fault)("baseline", f"In the baseline: {fault.message}") from None

    def _analysis(self, inputs: Inputs) -> Analysis[Any]:
        analysis = self.model.analysis(self.tab)
        if not analysis.applies(inputs):
            needs = " and ".join(
                f"{key}={' or '.join(map(_spelt, values))}" for key, values in analysis.only_when.items()
            )
            raise InputError("analysis", f"The analysis “{analysis.name}” needs {needs}.")
        return analysis

    def _upgraded(self, version: int) -> "Draft":
        draft = self
        for step in (_UPGRADES[old] for old in range(version, FORMAT)):
            baseline = None if draft.baseline is None else step(self.model.name, draft.baseline)
            draft = replace(draft, inputs=step(self.model.name, draft.inputs), baseline=baseline)
        return draft


def read_query(text: str) -> tuple[dict[str, str], list[InputError]]:
    query: dict[str, str] = {}
    problems = []
    for key, value in parse_qsl(text, keep_blank_values=True):
        is_tracking = key.startswith("utm_") or key in ("fbclid", "gclid")
        if not is_tracking and query.setdefault(key, value) != value:
            problems.append(_twice(key))
    _check_count(query, "link")
    return query, problems[: limits.INPUT_NAMES]


def _twice(key: str) -> InputError:
    return InputError(quoted(key)[1:-1], f"The link gives a second, different value for {quoted(key)}.")


def read_version(raw: object) -> int:
    raw = int(raw) if isinstance(raw, float) and raw.is_integer() else raw  # some programs write 1 as 1.0
    if str(raw) not in map(str, range(1, FORMAT + 1)):
        raise InputError("v", f"The format (v) is {quoted(raw)}, but the newest that this release reads is {FORMAT}.")
    return int(str(raw))


def _named_values(value: object, name: str) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(name, f"“{name}” must be a JSON object of names and values, but it is {quoted(value)}.")
    _check_count(value, name)
    return {str(key): item for key, item in value.items()}


def _check_count(values: Mapping[str, Any], name: str) -> None:
    if len(values) > limits.INPUT_NAMES:
        raise TooLargeError(name, f"“{name}” gives {len(values):,} names, and the limit is {limits.INPUT_NAMES}.")
