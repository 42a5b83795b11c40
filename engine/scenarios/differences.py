"""The inputs in which some scenarios of one model differ, down to the cells of their tables."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Choice, Field, Inputs, Numbers, Reference, References, Rows
from engine.results.result import Quantity, Table

_IDLE = "not used"
_MOST_NAMES = 5


def differing_inputs(title: str, scenarios: Mapping[str, Inputs]) -> Table:
    """A column for each named scenario. An input that has no effect in any of them is left out."""
    each = list(scenarios.values())
    rows: list[list[Value]] = []
    for name, field in sorted(each[0].fields.items(), key=lambda item: isinstance(item[1], Rows)):
        if len({getattr(inputs, name) for inputs in each}) == 1:
            continue
        using = [inputs if inputs.has_effect(name) else None for inputs in each]
        if isinstance(field, Rows):
            rows += _table_differences(field, using)
        elif any(using):
            rows.append([_label(field), *_cells(field, using, each, _IDLE)])
    return Table(title, [Quantity(heading, "text") for heading in ("Input", *scenarios)], rows)


def _label(field: Field[Any]) -> str:
    return f"{field.group}: {field.label}" if field.group else field.label


def _table_differences(table: Rows[Any], using: Sequence[Inputs | None]) -> Iterator[list[Value]]:
    keyed = [_by_key(table, inputs) if inputs else {} for inputs in using]
    partial: dict[tuple[bool, ...], list[str]] = {}  # rows that not all have, by which scenarios have them
    for key in dict.fromkeys(key for rows in keyed for key in rows):
        rows = [rows.get(key) for rows in keyed]
        row, scenario = next((row, inputs) for row, inputs in zip(rows, using, strict=True) if row and inputs)
        named = _row_name(row, scenario) + (f" ({key[-1]})" if key[-1] > 1 else "")
        if not all(rows) and _is_a_setting(table):
            yield [f"{table.label}: {named}", *(_spelt(row, inputs) for row, inputs in zip(rows, using, strict=True))]
            continue
        if not all(rows):
            partial.setdefault(tuple(map(bool, rows)), []).append(named)
        for name, column in table.row.fields.items():
            if len({getattr(row, name) for row in rows if row}) > 1:
                yield [f"{table.label}, {named}: {column.label}", *_cells(column, rows, using, prose.MISSING)]
    for present, names in partial.items():
        listed = (
            names if len(names) <= _MOST_NAMES + 1 else [*names[:_MOST_NAMES], f"{len(names) - _MOST_NAMES:,} more"]
        )
        yield [f"{table.label}: {prose.listing(listed)}", *("included" if has else "not included" for has in present)]


def _is_a_setting(table: Rows[Any]) -> bool:
    """Whether a row's name alone says little, as that of a measure or a price does."""
    return [type(table.row.fields[name]) for name in _naming_columns(table.row)] == [Choice]


def _spelt(row: Inputs | None, scenario: Inputs | None) -> str:
    if row is None or scenario is None:
        return "none"
    names = [name for name in row.changes() if name not in _naming_columns(type(row))]
    return "; ".join(shown(row.fields[name], getattr(row, name), scenario) for name in names) or "included"


def _naming_columns(row: type[Inputs]) -> list[str]:
    """A row's id, or else its first column and the rows that it joins."""
    joined = [name for name, column in row.fields.items() if isinstance(column, Reference)]
    return ["id"] if "id" in row.fields else list(dict.fromkeys([next(iter(row.fields)), *joined]))


def _by_key(table: Rows[Any], inputs: Inputs) -> dict[tuple[Any, ...], Inputs]:
    """Rows are matched by what names them, so their order does not count."""
    keys = _naming_columns(table.row)
    seen: Counter[tuple[Any, ...]] = Counter()
    rows = {}
    for row in getattr(inputs, table.name):
        key = tuple(getattr(row, name) for name in keys)
        seen[key] += 1
        rows[(*key, seen[key])] = row
    return rows


def _row_name(row: Any, scenario: Inputs) -> str:
    if "id" in row.fields:
        return getattr(row, "name", "") or row.id
    parts = {name: shown(row.fields[name], getattr(row, name), scenario) for name in _naming_columns(type(row))}
    joined = " to ".join(parts.pop(name) for name in list(parts) if isinstance(row.fields[name], Reference))
    return ", ".join(filter(None, [*parts.values(), joined]))


def _cells(
    field: Field[Any], records: Sequence[Inputs | None], scenarios: Sequence[Inputs | None], absent: str
) -> list[Value]:
    lists = [getattr(record, field.name) for record in records if record] if isinstance(field, Numbers) else []
    # Two lists of one length read alike, so show where they first part.
    at = next((at for at, entries in enumerate(zip(*lists, strict=False)) if len(set(entries)) > 1), None)
    cells: list[Value] = []
    for record, scenario in zip(records, scenarios, strict=True):
        if record is None or scenario is None:
            cells.append(absent)
            continue
        value = getattr(record, field.name)
        detail = "" if at is None else f"; no. {at + 1} is {prose.number(value[at], 10)}"
        cells.append(shown(field, value, scenario) + detail)
    return cells


def shown(field: Field[Any], value: Any, scenario: Inputs) -> str:
    """With the names of the rows that it refers to, in place of their keys."""
    if not isinstance(field, Reference | References):
        return field.shown(value)
    names = {row.id: _row_name(row, scenario) for row in getattr(scenario, field.table)}
    return ", ".join(names.get(key, key) for key in field.keys(value)) or field.blank
