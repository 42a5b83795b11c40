"""Reading inputs for a page, which must go on working: what cannot be used is replaced, and reported."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, TypeVar

from engine.base.errors import InputError
from engine.inputs.record import Inputs, Rows
from engine.inputs.texts import Reference, References

I = TypeVar("I", bound=Inputs)  # noqa: E741


def repaired(
    declared: type[I],
    given: Mapping[str, object],
    earlier: Mapping[str, object] | None = None,
    scenario: Inputs | None = None,
) -> tuple[I, list[InputError]]:
    """The nearest usable inputs, and one problem for each value that was put aside.

    A faulty value goes back to that of `earlier`, the page's last good scenario, or else to its default.
    """
    if not isinstance(outcome := _attempt(declared, given, scenario), InputError):
        return outcome, []
    values, fallback = _tables_read(declared, given), _tables_read(declared, earlier or {})
    if isinstance(_attempt(declared, fallback, scenario), InputError):
        fallback = {}
    faults: list[tuple[str, InputError]] = []
    while isinstance(outcome := _attempt(declared, values, scenario), InputError):
        suspects = [key for key in values | fallback if values.get(key, ...) != fallback.get(key, ...)]
        if not suspects:  # the faulty value only equals the earlier one, as true equals 1
            suspects = [key for key in values if values[key] is not fallback.get(key, ...)]
        if not suspects:
            raise outcome  # the defaults themselves do not fit the scenario
        # A rule between inputs may name one that the user left alone; blame the one that broke it.
        suspects.sort(key=lambda key: key != outcome.input)
        cures = (
            key for key in suspects if str(_attempt(declared, _undone(values, fallback, key), scenario)) != str(outcome)
        )
        culprit = next(cures, suspects[0])
        table = declared.fields.get(culprit)
        cells = table.faults(values[culprit]) if isinstance(table, Rows) and culprit in values else []
        faults += [(culprit, fault) for fault in cells or [outcome]]
        values = _undone(values, fallback, culprit)
        for name, dependent in _dependents(declared, culprit).items():
            # Their rows may name rows that were just put aside, which is no fault of theirs.
            faults += [(name, fault) for fault in dependent.faults(values[name])] if name in values else []
            values = _undone(values, fallback, name)
    return outcome, [_with_replacement(fault, culprit, outcome) for culprit, fault in faults]


def _tables_read(declared: type[Inputs], given: Mapping[str, object]) -> dict[str, object]:
    """With each sound table parsed now, and not again at every attempt."""
    values = dict(given)
    for name, field in declared.fields.items():
        if isinstance(field, Rows) and name in values:
            with suppress(InputError):
                values[name] = field.parse(values[name])
    return values


def _dependents(declared: type[Inputs], table: str) -> dict[str, Rows[Any]]:
    return {
        name: rows
        for name, rows in declared.fields.items()
        if isinstance(rows, Rows)
        and any(
            isinstance(column, Reference | References) and column.table == table for column in rows.row.fields.values()
        )
    }


def _attempt(declared: type[I], values: Mapping[str, object], scenario: Inputs | None) -> I | InputError:
    try:
        return declared(scenario, **values)
    except InputError as error:
        return error


def _undone(values: Mapping[str, object], fallback: Mapping[str, object], key: str) -> dict[str, object]:
    rest = {name: value for name, value in values.items() if name != key}
    return rest | {key: fallback[key]} if key in fallback else rest


def _with_replacement(fault: InputError, culprit: str, used: Inputs) -> InputError:
    declared = used.fields.get(culprit)
    if declared is None:
        return InputError(fault.input, f"{fault.message} It was left out.")
    if declared.bulky:
        instead = f"The results leave out this change to “{declared.label}” until it is mended."
    else:
        subject = "" if culprit == fault.input else f" for “{declared.label}”"
        instead = f"Using {declared.shown(getattr(used, culprit)) or 'the default'}{subject} instead."
    row, column = (fault.row, fault.column) if culprit == fault.input else (None, None)
    return InputError(culprit, f"{fault.message} {instead}", row=row, column=column, plain=f"{fault.plain} {instead}")
