"""The parts of a briefing. Each knows its height with any number of its items, so that a page can be made to fit.

The sizes here are those of `briefing.css`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from markupsafe import Markup

from components.exports.briefing.measuring import HEIGHT, WIDTH, lines_of, shared_out, width_of
from engine.base import prose
from engine.base.lazy import cached_property

TEXT, LINE, SMALL, SMALL_LINE = 11, 15, 10, 13
_HEADING, _HEADING_LINE, _ABOVE = 12, 16, 10
_CELL_SIDES, _ROW_EDGES, _LONGEST_WORD = 8, 3, 110
_STRETCHES = (90, 60, 30)  # what a page with room to spare adds to the height of its charts


@dataclass(eq=False)
class Part:
    title: str
    least: int = field(default=1, kw_only=True)  # of its items, while anything else can give way
    most: int = field(default=40, kw_only=True)
    noun: str = field(default="", kw_only=True)  # for one item, where the title does not say what they are
    firm: bool = field(default=False, kw_only=True)  # the last to go below its least
    overleaf: bool = field(default=False, kw_only=True)  # what the first page leaves out opens the second

    kind: ClassVar[str]

    @property
    def count(self) -> int:
        raise NotImplementedError

    def body_height(self, shown: int) -> float:
        raise NotImplementedError

    def left_out(self, shown: int) -> str:
        more = prose.plural(self.count - shown, f"more {self.noun}") if self.noun else f"{self.count - shown:,} more"
        return f"{more} {'overleaf' if self.overleaf else 'in the file'}" if shown < self.count else ""

    def height(self, shown: int) -> float:
        if not shown:
            return 0
        heading = lines_of(f"{self.title} {self.left_out(shown)}", WIDTH - 10, _HEADING, bold=True)
        return _ABOVE + _HEADING_LINE * heading + self.body_height(shown)


@dataclass(eq=False)
class Text(Part):
    items: list[str]
    style: str = "list"  # or "prose", "warning"

    kind = "text"

    @property
    def count(self) -> int:
        return len(self.items)

    def body_height(self, shown: int) -> float:
        if self.style == "prose":
            return LINE * lines_of(" ".join(self.items[:shown]), WIDTH, TEXT)
        return sum(LINE * lines_of(item, WIDTH - 16, TEXT) + 2 for item in self.items[:shown])


@dataclass(eq=False)
class Grid(Part):
    """A table as `table_view` writes it."""

    table: dict[str, Any]

    kind = "table"

    @property
    def count(self) -> int:
        return len(self.table["rows"])

    @cached_property
    def widths(self) -> list[float]:
        table = self.table
        bold = [[column["heading"] for column in table["columns"]], *filter(None, [table["totals"]])]
        rows = [(row, True) for row in bold] + [(row, False) for row in table["rows"][: self.most]]

        def widest(split: Callable[[str], list[str]], limit: float = WIDTH) -> list[float]:
            sizes = [
                [max((width_of(piece, SMALL, bold=is_bold) for piece in split(cell)), default=0) for cell in row]
                for row, is_bold in rows
            ]
            return [_CELL_SIDES + 4 + min(max(column), limit) for column in zip(*sizes, strict=True)]

        return shared_out(widest(str.splitlines), widest(str.split, _LONGEST_WORD))

    def _row_height(self, cells: Sequence[str], *, bold: bool = False) -> float:
        pairs = zip(cells, self.widths, strict=True)
        return _ROW_EDGES + SMALL_LINE * max(
            1, *(lines_of(cell, room - _CELL_SIDES, SMALL, bold=bold) for cell, room in pairs)
        )

    @cached_property
    def _heights(self) -> list[float]:
        return [self._row_height(row) for row in self.table["rows"][: self.most]]

    def body_height(self, shown: int) -> float:
        head = self._row_height([column["heading"] for column in self.table["columns"]], bold=True)
        foot = self._row_height(self.table["totals"], bold=True) if self.table["totals"] else 0
        return 3 + head + sum(self._heights[:shown]) + foot + SMALL_LINE * lines_of(self.table["caption"], WIDTH, SMALL)


@dataclass(frozen=True)
class Drawn:
    """A drawing with its words. Two halves stand side by side."""

    svg: Markup
    height: float
    title: str = ""
    legend: Sequence[tuple[Markup, str]] = ()
    caption: str = ""
    half: bool = False

    @property
    def full_height(self) -> float:
        room = WIDTH / 2 - 9 if self.half else WIDTH
        lines, used = 0, room
        for length in (width_of(name, SMALL) + 36 for _, name in self.legend):
            fits = used + length <= room
            lines, used = (lines, used + length) if fits else (lines + 1 + int(length // room), length)
        lines += lines_of(self.title, room, SMALL, bold=True) + lines_of(self.caption, room, SMALL)
        return 2 + self.height + SMALL_LINE * lines


@dataclass(eq=False)
class Picture(Part):
    """`draw` gives its rows of drawings with so many of its items (charts, lanes or places), and so much `taller`."""

    items: int
    draw: Callable[[int, int], list[list[Drawn]]]
    lead: str = ""
    taller: int = 0

    kind = "picture"

    @property
    def count(self) -> int:
        return self.items

    def body_height(self, shown: int) -> float:
        rows = sum(max(drawn.full_height for drawn in row) for row in self.draw(shown, self.taller))
        return LINE * lines_of(self.lead, WIDTH, TEXT) + rows

    def stretch(self, shown: int, room: float) -> None:
        self.taller = next((extra for extra in _STRETCHES if replace(self, taller=extra).height(shown) <= room), 0)


def fitted(parts: Sequence[Part], taken: float) -> dict[Part, int]:
    """How many items of each part a page shows, below the height already `taken`."""
    shown = {part: min(part.count, part.most) for part in parts}
    heights = {part: part.height(count) for part, count in shown.items()}
    floors = {part: part.height(min(part.least, count)) for part, count in shown.items()}

    def readiness(part: Part) -> tuple[bool, bool, bool, float]:
        """To give way: whichever is furthest above its least, and a part's last item only when nothing else is left."""
        count = shown[part]
        if count > part.least:
            return True, True, True, heights[part] - floors[part]
        return False, count > 1, not part.firm and count != 2, heights[part]

    cuts = []
    while taken + sum(heights.values()) > HEIGHT and any(shown.values()):
        cuts.append(cut := max(filter(shown.get, parts), key=readiness))
        shown[cut] -= 1
        heights[cut] = cut.height(shown[cut])
    for part in reversed(cuts):  # a large last cut leaves room to undo smaller ones
        taller = part.height(shown[part] + 1)
        if taken + sum(heights.values()) - heights[part] + taller <= HEIGHT:
            shown[part], heights[part] = shown[part] + 1, taller
    if picture := next((part for part in parts if isinstance(part, Picture)), None):
        picture.stretch(shown[picture], HEIGHT - taken - sum(heights.values()) + heights[picture])
    return shown
