"""Whether a column holds counts, labels or neither."""

from collections.abc import Sequence

from engine.readers.cells import terms
from engine.readers.cells.numbers import is_blank, is_number
from engine.readers.series.timeline import spread

COUNT, LABEL = "count", "label"
_IDENTIFIER = terms.Meaning("id uid uuid mrn serial ref")
_NUMBERED = terms.Meaning("no nr num number numero n code")
_ONE_PERSON = terms.Meaning("case caso patient paciente person record epid")
_A_COUNT = terms.Meaning("count counts value values n anzahl")
_LEAST_RUN = 10


def role_of(name: str, cells: Sequence[str]) -> str | None:
    sample = [text for text in spread(cells) if not is_blank(text)]
    counted = terms.measure_of(name) is not None
    if not sample:
        return COUNT if counted else None
    figures = sum(map(is_number, sample))
    if figures <= len(sample) / 2 and not (counted and figures):
        return LABEL
    if counted:
        return COUNT
    said = terms.words(name)
    grouping = terms.PLACE.named_in(name) or terms.BREAKDOWN.named_in(name)
    coded = len(said) == 1 or any(word in ("id", "code", "number", "no", "group") for word in said)
    if len(said) == 1 and terms.BREAKDOWN.named_in(name):
        return LABEL
    if grouping and coded and (len(sample) < 2 or len(set(sample)) < len(sample) or "id" in said):
        return LABEL
    return None if terms.is_not_a_count(name) else COUNT


def numbers_people(name: str) -> bool:
    """“case_id” or “Patient no.”; not “No. of cases”."""
    said = terms.words(name)
    numbered = _IDENTIFIER.named_in(name) or _NUMBERED.named_in(name) or len(said) == 1
    return numbered and _ONE_PERSON.named_in(name) and "of" not in said and not terms.PLACE.named_in(name)


def is_serial(name: str, cells: Sequence[str], dates_repeat: bool) -> bool:
    """Whether a column tells rows apart and counts nothing: its heading says so, or its numbers run without a gap."""
    if numbers_people(name) and _IDENTIFIER.named_in(name):
        return True
    filled = list(filter(None, cells))
    distinct = set(filled)
    if len(distinct) < 0.9 * len(filled) or len(distinct) < 3:
        return False
    if _IDENTIFIER.named_in(name) and not terms.says_count(name):
        return True
    if len(distinct) < _LEAST_RUN:
        return False
    figures = sorted(int(text) for text in distinct if text.isdecimal() and len(text) < 19)
    if len(figures) < len(distinct):
        return numbers_people(name) and not any(map(is_number, spread(cells)))
    if numbers_people(name) and dates_repeat and len(distinct) == len(filled):
        return True
    unbroken = figures[-1] - figures[0] < 1.1 * len(figures)
    return unbroken and (
        dates_repeat or numbers_people(name) or not (terms.says_count(name) or _A_COUNT.named_in(name))
    )
