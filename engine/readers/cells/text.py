"""Delimited text: which encoding, which separator, and the rows they give."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

import charset_normalizer

from engine.base.errors import InputError
from engine.readers.cells.numbers import is_number
from engine.readers.cells.terms import CASES, DATE, DEATHS

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "spaces": " "}
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it goes first
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = [
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
    "euc_jp",
    "cp1251",
    "koi8_r",
    "cp1253",
    "cp1256",
    "cp874",
]
_SAMPLE = 200_000
_WIDE_GAP = re.compile(r"\s{2,}")


def decode(raw: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text of a file, and the encoding it was read in."""
    name = encoding or _encoding(raw)
    try:
        return raw.decode(name, errors="strict" if encoding else "replace"), name
    except (LookupError, ValueError):
        raise InputError(
            "encoding", f"The file cannot be read in the encoding “{name}”. Try utf-8, cp1252 or shift_jis."
        ) from None


def _encoding(raw: bytes) -> str:
    for mark, name in _MARKS:
        if raw.startswith(mark):
            return name
    head = raw[:4000]
    if head.count(0) > len(head) / 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if raw.startswith(codecs.BOM_UTF8) or _decodes(raw, "utf-8"):
        return "utf-8"
    # Digits say nothing about an encoding and drown the few lines that do.
    lines = (line for line in io.BytesIO(raw) if not line.isascii())
    sample = b"".join(islice(lines, 200))[:_SAMPLE]
    lenient = sample.decode("utf-8", errors="ignore")
    if len(lenient.encode()) - len(lenient) > len(sample) - len(lenient.encode()):
        return "utf-8"  # with a few damaged bytes
    for name in _OTHER_SCRIPTS:
        foreign = re.sub(r"[\x00-\x7f]+", " ", sample[:2000].decode(name, errors="replace"))
        if any(meaning.named_in(foreign) for meaning in (DATE, CASES, DEATHS)) and _decodes(sample, name):
            return name
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)) / 3:
        best = charset_normalizer.from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best()
        if best:
            return best.encoding
    return "cp1252"  # lone accented letters: a Latin alphabet, whose code pages statistics cannot tell apart


def _decodes(raw: bytes, encoding: str) -> bool:
    try:
        raw.decode(encoding)
    except UnicodeError:
        return False
    return True


def find_separator(text: str) -> str:
    """The name of the separator that cuts the first lines into even rows of clean cells."""
    sample = text[:_SAMPLE]
    fits = {name: _fit(sample, name) for name in SEPARATORS if name != "spaces"}
    best = max(fits, key=fits.__getitem__)
    if fits[best] >= 0.3:
        return best
    has_figures = re.search(r" \d", sample)  # without them, a list of names with spaces in
    return "spaces" if has_figures and _fit(sample, "spaces") > max(fits[best], 0.5) else best


def _fit(sample: str, separator: str) -> float:
    lines = islice(filter(str.strip, io.StringIO(sample, newline=None)), 100)
    rows = list(rows_by_line(lines, separator))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0.0
    even = (max(widths.values()) + widths.total()) / (2 * len(rows))
    if separator == "tab":  # nobody types a tab inside a cell
        return even * 1.5
    cells = [cell.strip() for row in rows if len(row) > 1 for cell in row[:30]]
    mixed = sum(1 for cell in cells if re.search(r"[\t;|]|,\S|\d \S+ \d+$", cell[:200]) and not is_number(cell))
    return even * (1 - mixed / len(cells))


def rows_of(text: str, separator: str) -> Iterator[list[str]]:
    """Rows by the rules of CSV. Raises csv.Error at a stray quotation mark, before it swallows later rows."""
    lines = _lines(text)
    if separator == "spaces":
        return rows_by_line(lines, separator)
    return csv.reader(lines, delimiter=SEPARATORS[separator], skipinitialspace=True, strict=True)


def forgiving_rows_of(text: str, separator: str) -> Iterator[list[str]]:
    return rows_by_line(_lines(text), separator)


def _lines(text: str) -> Iterator[str]:
    # StringIO would hold four bytes for each character.
    return io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), encoding="utf-8", newline=None)


def rows_by_line(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """One row for each line, whatever its quotation marks."""
    delimiter, aligned = SEPARATORS[separator], False
    for line in lines:
        if separator == "spaces":
            line = line.strip()
            aligned = aligned or bool(_WIDE_GAP.search(line))
            if aligned and '"' not in line:
                yield [part for cell in _WIDE_GAP.split(line) for part in _figures_apart(cell)]
                continue
        try:
            yield next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:
            yield line.split(delimiter)


def _figures_apart(cell: str) -> list[str]:
    """In aligned text a wide figure may stand one space from its neighbour, as the words of a name do."""
    parts = cell.split()
    return parts if parts and all(part[0].isdigit() and ":" not in part for part in parts) else [cell]
