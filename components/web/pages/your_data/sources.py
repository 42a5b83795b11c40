"""What the page asks to have read: its own files, an installed series or the synthetic example."""

from dataclasses import dataclass
from datetime import date
from typing import Self

from components.web.pages.your_data.messages import Message, part, parts
from engine.base.errors import InputError
from engine.calibration import synthetic
from engine.inputs import Date
from engine.readers.public import installed
from engine.readers.series.choices import CUMULATIVE, Choices
from engine.readers.series.data_file import DataFile

MOST_REGIONS = 100  # the planner's own limit
UNTIL = Date(
    "Last date to use", help="Such as 10 Apr 2021. Leave out days whose reports are still coming in. Blank uses all."
)
UNTIL.name = "until"
_TITLES = {
    installed.STATES: "Indian states",
    installed.DISTRICTS: "Bengaluru Urban and Chennai",
    installed.COUNTRIES: "India and Pakistan",
}


def installed_series() -> list[tuple[str, str]]:
    return [(name, title) for name, title in _TITLES.items() if (installed.data_folder() / name).is_file()]


@dataclass(frozen=True)
class Request:
    files: list[DataFile]  # the second, if there is one, holds the measure that the first lacks
    choices: list[Choices]  # the user's corrections for the first series, the second and the admissions
    one_series: bool  # the user left the second out
    admissions: bool  # False if the user left them out
    regions: list[str]
    shown: str
    until: date | None
    about: str  # whose counts these are, when they are not the user's
    people: Message  # what is known of the population

    @classmethod
    def of(cls, message: object, content: bytes) -> Self:
        corrections: list[Message] = [*parts(message, "choices", dict, 3), {}, {}, {}][:3]
        admissions = not corrections[2].pop("left_out", False)
        about, people = "", {}
        if part(message, "example", bool):
            files, about = [DataFile(synthetic.example_table())], synthetic.LABEL
            people = {"population": synthetic.POPULATION, "free_beds": synthetic.FREE_BEDS}
        elif name := part(message, "installed", str):
            files, about = [_installed(name)], f"COVID-19 in {_TITLES[name]}, from {installed.CREDITS[name]}."
            corrections = [{"kind": CUMULATIVE} | own for own in corrections]
        else:
            files = _uploaded(parts(message, "files", dict, 2), content)
        until = part(message, "until", str)
        return cls(
            files,
            [Choices.from_dict(own) for own in corrections],
            part(message, "one_series", bool),
            admissions,
            list(dict.fromkeys(parts(message, "regions", str, MOST_REGIONS))),
            part(message, "shown", str),
            UNTIL.parse(until) if until.strip() else None,
            about,
            people,
        )


def _installed(name: str) -> DataFile:
    try:
        if name in _TITLES:
            return DataFile((installed.data_folder() / name).read_bytes())
    except OSError:
        pass
    raise InputError("installed", f"That series is not installed. {installed.HOW_TO_INSTALL}")


def _uploaded(listed: list[Message], content: bytes) -> list[DataFile]:
    sizes = [part(file, "size", int) for file in listed]
    if not sizes or min(sizes) < 0 or sum(sizes) != len(content):
        raise InputError("file", "The file did not arrive whole. Choose it again.")
    pieces = content[: sizes[0]], content[sizes[0] :]
    return [
        DataFile(raw.decode(errors="replace")) if file.get("pasted") else DataFile(raw, part(file, "name", str))
        for file, raw in zip(listed, pieces, strict=False)
    ]
