"""Up to four named scenarios of one model, one of them the baseline, as a link and as a file."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from engine.base import limits, prose
from engine.base.errors import InputError, TooLargeError
from engine.base.safe_json import pack, unpack
from engine.inputs import Inputs, Text, Whole
from engine.inputs.fields import quoted
from engine.model.declaration import Model
from engine.scenarios.scenario import FORMAT, Scenario, read_query, read_version

PAGE = "compare"
_LONGEST_NAME = 80
_GAPS = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ufffe\uffff]+")


class _Choices(Inputs):
    baseline = Whole("The baseline's place in the list", 0, (0, limits.COMPARED_SCENARIOS - 1))
    series = Text("The curve", "", longest=200)


def is_comparison_link(link: str) -> bool:
    return link.strip().partition("#")[0].partition("?")[0].rstrip("/").rpartition("/")[2] == PAGE


def name_in(file: Mapping[str, Any]) -> str:
    """A scenario file's name on one line; "" when it has none. It is only a label, so none is refused."""
    return _GAPS.sub(" ", str(file.get("name") or "")).strip()[:_LONGEST_NAME].rstrip()


def named_file(scenario: Scenario, name: str) -> dict[str, Any]:
    return scenario.to_file() | {"name": name} if name else scenario.to_file()


def _distinct(names: Iterable[str]) -> list[str]:
    """The names, with "(2)" and so on after any that repeats."""
    taken: dict[str, None] = {}
    for name in names:
        free, copies = name, 1
        while free in taken:
            copies += 1
            free = f"{name[: _LONGEST_NAME - 8]} ({copies})"
        taken[free] = None
    return list(taken)


@dataclass(frozen=True)
class Comparison:
    model: Model[Any]
    scenarios: dict[str, Inputs]  # by name
    baseline: int = 0  # counted from 0
    series: str = ""  # the curve that is drawn; "" for the model's main ones

    @classmethod
    def from_link(cls, link: str) -> "Comparison":
        if len(link) > limits.LINK_CHARACTERS:
            message = f"The link is longer than {limits.LINK_CHARACTERS:,} characters. Use a comparison file."
            raise TooLargeError("link", message)
        rest, _, fragment = link.strip().partition("#")
        query, problems = read_query(fragment if fragment.startswith("v=") else rest.partition("?")[2])
        if problems:
            raise problems[0]
        return cls.from_file({**query, "scenarios": unpack(query.get("scenarios", ""), "scenarios")})

    @classmethod
    def from_file(cls, file: Mapping[str, Any]) -> "Comparison":
        """From the JSON of a comparison file. A scenario's own baseline gives way to the comparison's."""
        read_version(file.get("v", 1))
        choices = _Choices(**{key: raw for key, raw in file.items() if key not in ("v", "scenarios")})
        files, most = file.get("scenarios"), limits.COMPARED_SCENARIOS
        if not isinstance(files, list) or not files:
            raise InputError("scenarios", f"“scenarios” must be a list of 1 to {most} scenario files.")
        if len(files) > most:
            raise TooLargeError("scenarios", f"Up to {most} scenarios can be compared, but there are {len(files):,}.")
        if choices.baseline >= len(files):
            message = f"The baseline is counted from 0, so it must be under {len(files)}, but it is {choices.baseline}."
            raise InputError("baseline", message)
        names, scenarios = zip(*(_named(item, place) for place, item in enumerate(files, 1)), strict=True)
        models = dict.fromkeys(scenario.model.name for scenario in scenarios)
        if len(models) > 1:
            raise InputError("scenarios", f"Scenarios must be of one model, but these are of {prose.listing(models)}.")
        inputs = dict(zip(_distinct(names), (scenario.inputs for scenario in scenarios), strict=True))
        return cls(scenarios[0].model, inputs, choices.baseline, choices.series)

    @classmethod
    def around(cls, scenario: Scenario, kept: Sequence[Any]) -> "Comparison":
        """A scenario, its baseline, and as many of the `kept` files as fit. Those and presets lend their names."""
        names: dict[Inputs, str] = {}
        for file in kept:
            try:
                name, other = _named(file, len(names) + 1)
            except InputError:
                continue  # the Compare page says what is wrong with it when it is ticked
            if other.model is scenario.model:
                names[other.inputs] = name
        model, baseline = scenario.model, scenario.case.baseline
        others = [inputs for inputs in names if inputs not in (baseline, scenario.inputs)]
        room = limits.COMPARED_SCENARIOS - len({baseline, scenario.inputs})
        chosen = dict.fromkeys([baseline, *others[-room:], scenario.inputs])
        presets = {model.preset(key): preset.label for key, preset in reversed(list(model.presets.items()))}
        names = {scenario.inputs: "This scenario", baseline: scenario.case.baseline_name} | presets | names
        return cls(model, dict(zip(_distinct(names[inputs] for inputs in chosen), chosen, strict=True)))

    @property
    def baseline_name(self) -> str:
        return list(self.scenarios)[self.baseline]

    def scenario(self, name: str) -> Scenario:
        """One of the scenarios, judged against the comparison's baseline."""
        return Scenario(self.model, self.scenarios[name], self.scenarios[self.baseline_name])

    def to_file(self) -> dict[str, Any]:
        files = [named_file(Scenario(self.model, inputs), name) for name, inputs in self.scenarios.items()]
        return {"v": FORMAT, **_Choices(baseline=self.baseline, series=self.series).changes(), "scenarios": files}

    @property
    def link(self) -> str:
        file = self.to_file()
        return f"/{PAGE}?{urlencode(file | {'scenarios': pack(file['scenarios'])})}"


def _named(file: Any, place: int) -> tuple[str, Scenario]:
    name = name_in(file) if isinstance(file, Mapping) else ""
    try:
        return name or f"Scenario {place}", Scenario.from_file(file)
    except InputError as fault:
        where = quoted(name) if name else f"scenario {place}"
        raise type(fault)(fault.input, f"In {where}: {fault.message}") from None
