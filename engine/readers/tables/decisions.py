"""Each decision in reading a table, kept so that a page can show it and the user can change it."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Decision:
    key: str
    label: str
    options: Mapping[str, str]  # value -> label
    value: str
    column: int | None  # of the user's table, if it concerns one
    question: str  # what to ask, while the value is no better than a guess


@dataclass
class Decisions:
    answers: Mapping[str, str]  # the user's, by key
    made: list[Decision] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was left out or converted, as sentences

    def settle(
        self, key: str, label: str, options: Mapping[str, str], guess: str, *, column: int | None = None, ask: str = ""
    ) -> str:
        """The user's answer, or else the guess."""
        answered = self.answers.get(key) in options
        value = self.answers[key] if answered else guess
        self.made.append(Decision(key, label, options, value, column, "" if answered else ask))
        return value
