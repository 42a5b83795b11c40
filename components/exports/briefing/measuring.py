"""How much room text takes on paper. The widths are those of DejaVu Sans, the widest face that a reader may get."""

import math
import unicodedata
from collections.abc import Sequence

WIDTH = 690  # pixels between the margins of A4, the narrower paper
HEIGHT = 950  # and of Letter, the shorter, less a line to spare
_BOLD = 1.14
_EMS = dict.fromkeys("ijlI.,:;'’ /", 0.32) | dict.fromkeys("frt()-", 0.4) | dict.fromkeys("mwMW%@&+−<>=×", 0.98)


def _em(character: str) -> float:
    if character in _EMS:
        return _EMS[character]
    if character.isascii():
        return 0.76 if character.isupper() else 0.64
    return 1.2 if unicodedata.east_asian_width(character) in "WF" else 0.85


def width_of(text: str, size: float, *, bold: bool = False) -> float:
    return sum(map(_em, text)) * size * (_BOLD if bold else 1)


def lines_of(text: str, room: float, size: float, *, bold: bool = False) -> int:
    """Wrapped at spaces, and within a word that is longer than a line."""
    count, space = 0, width_of(" ", size, bold=bold)
    for paragraph in text.splitlines():
        used = math.inf
        for length in (width_of(word, size, bold=bold) for word in paragraph.split()):
            if used + space + length <= room:
                used += space + length
                continue
            whole = max(room - size, size)  # a broken line may fall a letter short
            broken = int(length // whole) if length > room else 0
            count, used = count + 1 + broken, length - broken * whole
    return count


def clipped(text: str, room: float, size: float) -> str:
    if width_of(text, size) <= room:
        return text
    while text and width_of(f"{text}…", size) > room:
        text = text[:-1]
    return f"{text.rstrip()}…"


def shared_out(wanted: Sequence[float], needed: Sequence[float]) -> list[float]:
    """Columns' widths across the page: what each needs to break no word, and a share of the rest up to its wish."""
    if sum(wanted) <= WIDTH or sum(needed) >= WIDTH:
        widths = wanted if sum(wanted) <= WIDTH else needed
        return [width * WIDTH / sum(widths) for width in widths]
    shares, left = list(needed), WIDTH - sum(needed)
    wishes = sorted(
        (wish - need, at) for at, (wish, need) in enumerate(zip(wanted, needed, strict=True)) if wish > need
    )
    for done, (wish, at) in enumerate(wishes):
        # A column of long sentences gets more than one of short ones, though not in proportion.
        given = min(wish, left * math.sqrt(wish) / sum(math.sqrt(other) for other, _ in wishes[done:]))
        shares[at], left = shares[at] + given, left - given
    return shares
