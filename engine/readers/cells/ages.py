"""Age bands as tables name them: 0-4, “5 to 9 years”, “under 1”, 65+ and T_80Plus."""

import math
import re
from collections.abc import Sequence

from engine.readers.cells.terms import Meaning, words

Band = tuple[float, float]  # from the first birthday up to, but not including, the second
AGE = Meaning("age ages aged agegroup agegrp edad idade alter* eta 年齢")
SEXES = {
    "female": Meaning("f female* women girls mujer* femme* feminin* femenin* mulher* weiblich frauen"),
    "male": Meaning("m male males men boys hombre* homme* masculin* homens mannlich manner"),
}
_BELOW = Meaning("under below less lt u < menos menor* moins unter")
_AND_OVER = Meaning("+ plus over above older up more ge > mas mais mehr alter")
_IDLE = Meaning(
    "t tl total both persons people pop population y yr yrs year years old of to a and or than de ans anos bis "
    "jahre jahren und group et ou"
)
_AS_EXCEL_DATES = {"04jan": "1-4", "01apr": "1-4", "05sep": "5-9", "09may": "5-9", "oct14": "10-14", "14oct": "10-14"}
_OLDEST = 100  # where an open band is taken to end, when it has to be split


def age_band(text: str, bare: bool = False) -> Band | None:
    """`bare` is for a cell that is known to be an age, where 7 is one year of age."""
    text = _AS_EXCEL_DATES.get(text.lower().replace("-", "").zfill(5), text.replace("≥", ">"))
    parts = re.findall(r"\d+|[+<>]|[^\W\d]+", " ".join(words(text)))
    figures = [int(part) for part in parts if part.isdecimal() and len(part) < 4]
    said = [part for part in parts if not part.isdecimal()]
    known = (_BELOW, _AND_OVER, _IDLE, AGE, *SEXES.values())
    if not figures or max(figures) > 125 or not all(any(kind.has(word) for kind in known) for word in said):
        return None
    below = any(map(_BELOW.has, said))
    if len(figures) == 2:
        return (figures[0], figures[1] + (not below)) if figures[0] < figures[1] else None
    if len(figures) > 2:
        return None
    if below:
        return (0, figures[0]) if figures[0] else None
    if any(map(_AND_OVER.has, said)):
        return figures[0], math.inf
    return (figures[0], figures[0] + 1) if bare or any(map(AGE.has, said)) else None


def sex_of(text: str) -> str | None:
    said = re.findall(r"[^\W\d]+", " ".join(words(text)))
    return next((sex for sex, meaning in SEXES.items() if any(map(meaning.has, said))), None)


def whole_life(bands: Sequence[Band | None]) -> list[int]:
    """The positions of the narrowest bands that follow each other from birth to old age; none if there is a gap."""
    chain, reached = list[int](), 0.0
    while following := [(band[1], at) for at, band in enumerate(bands) if band and band[0] == reached]:
        reached, at = min(following)
        chain.append(at)
    return chain if reached >= 75 and len(chain) > 1 else []


def spread(band: Band, groups: Sequence[Band]) -> list[float]:
    """The share of a band in each group, with every year of age in the band taken to be as common."""
    first, last = band[0], min(band[1], max(_OLDEST, band[0] + 1))
    return [max(0, min(last, high) - max(first, low)) / (last - first) for low, high in groups]
