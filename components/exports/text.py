"""Text as the exports write it."""

import re

from engine.results.result import Quantity

_GROUPED = re.compile(r"(?<![\d.,])\d{1,3}(?:,\d{3})+(?!\d)", re.ASCII)


def grouped(text: str, indian: bool) -> str:
    """1,234,567 as 12,34,567 for those who ask, as `assets/core/base.js` does on a page."""
    if not indian:
        return text
    return _GROUPED.sub(lambda found: re.sub(r"\B(?=(\d\d)*\d{3}$)", ",", found[0].replace(",", "")), text)


def unit(quantity: Quantity, share: str = "%") -> str:
    """A bare number in a file needs the unit that a page writes into the cell."""
    scale = {"percent": "%", "share": share}.get(quantity.kind, "")
    return ", ".join(dict.fromkeys(filter(None, (scale, quantity.unit))))


def heading(quantity: Quantity, share: str = "%") -> str:
    return f"{quantity.label} ({units})" if (units := unit(quantity, share)) else quantity.label


def is_formula(cell: object) -> bool:
    return isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r"))
