"""What the commands on counts print and write."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path

from engine.base.errors import InputError
from engine.results.result import Block, Note, Table

_IGNORE_LAST = "To treat a last week as missing, add --ignore-last and the series, as in --ignore-last cases."


def as_json(document: object) -> bytes:
    return json.dumps(document, indent=2, allow_nan=False).encode() + b"\n"


def write(path: Path | None, content: bytes) -> None:
    if path is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError("--output", f"Cannot write --output {path}: {error.strerror}.") from None


def warn(warnings: Iterable[str], odd_week: bool = False) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)
    if odd_week:
        print(_IGNORE_LAST, file=sys.stderr)


def as_text(blocks: Iterable[Block]) -> list[str]:
    shown = (block for block in blocks if isinstance(block, Note | Table))
    return [block.text if isinstance(block, Note) else _in_columns(block) for block in shown]


def _in_columns(table: Table) -> str:
    columns = []
    for index, quantity in enumerate(table.columns):
        cells = [quantity.heading, *(quantity.written(row[index]) for row in table.rows)]
        align = str.ljust if quantity.kind == "text" else str.rjust
        columns.append([align(cell, max(map(len, cells))) for cell in cells])
    lines = ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    return "\n".join([table.title, *lines, table.caption]).rstrip()
