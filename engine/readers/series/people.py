"""Whether a table is a line list, with a row for each person. Its cells may then not be shown or kept."""

from collections.abc import Sequence
from contextlib import suppress

from engine.base.errors import InputError
from engine.readers.cells import terms
from engine.readers.cells.grid import Row, Sheet
from engine.readers.cells.numbers import is_blank, is_number
from engine.readers.series.body import Columns, read_body
from engine.readers.series.choices import PEOPLE, Choices, QuestionError
from engine.readers.series.dating import Candidates
from engine.readers.series.header import ACROSS, find_header
from engine.readers.series.roles import COUNT, is_serial, numbers_people, role_of
from engine.readers.series.timeline import calendar_part, spread

ONSET = terms.Meaning("onset symptom* sintoma* sin erkrankung* 発症 发病")
PRIVATE = terms.Meaning(
    "name names nom nome nombre surname firstname lastname phone telephone tel mobile email address street "
    "direccion endereco adresse postcode birth dob born nacimiento nascimento nasc naissance geburt* 氏名 姓名"
)
OUTCOME = terms.Meaning("outcome status vital issue evolucao evolucion desenlace resultado estado 転帰")
SURVIVED = terms.Meaning("alive recover* discharg* cured cura* recuper* surviv* vivo vivant gueri* genesen*")
_AGE = terms.Meaning("age edad idade alter eta 年齢")
_SEXES = frozenset(["m", "f", "male", "female", "masculino", "femenino", "feminino", "homme", "femme"])
_SHARED_WITH_COUNTS = {"sex", "serial"}  # tables of counts have these too
_LOOK_AT = 200


def is_line_list(columns: Columns, dates: Candidates, choices: Choices) -> bool:
    """Asks when the table has both the marks of one and numbers that could be counts."""
    if choices.rows:
        return choices.rows == PEOPLE
    first = list(filter(None, next(iter(dates.values()))))
    repeated = len(set(first)) < len(first)
    marks = _marks(columns, repeated)
    counts = [
        name
        for name, cells in columns.items()
        if name not in dates and not calendar_part(name) and role_of(name, cells) == COUNT
        if not (marks and (_AGE.named_in(name) or is_serial(name, cells, repeated) or _is_flag(name, cells, marks)))
    ]
    question = QuestionError("rows", "Is each row of this table one person, or do the rows hold counts?")
    if not counts:
        if repeated and not marks:
            raise question
        return len(marks) > 1 or repeated
    named = [name for name in counts if terms.measure_of(name) in terms.MEASURES or not terms.qualifiers(name)]
    plain = any(not terms.qualifiers(name) for name in named)
    if len(marks) < 2 or (plain and len(marks) < 4) or (named and marks <= _SHARED_WITH_COUNTS):
        return False
    if named or len(marks) < 3:
        raise question
    return True


def _marks(columns: Columns, dates_repeat: bool) -> set[str]:
    """The kinds of fact about one person that the columns hold."""
    marks = set()
    for name, cells in columns.items():
        sample = [text.casefold() for text in spread(cells) if not is_blank(text)]
        if not sample or terms.PLACE.named_in(name):
            continue
        figures, varied = all(map(is_number, sample)), len(set(sample)) > 0.8 * len(sample)
        serial = varied and is_serial(name, cells, dates_repeat)
        held = {
            "serial": serial,
            "person": serial and numbers_people(name),
            "name": PRIVATE.named_in(name) and varied and _hardly_repeats(cells) and not terms.says_count(name),
            "age": _AGE.named_in(name) and sum(map(is_number, sample)) > len(sample) / 2,
            "sex": _share(sample, _SEXES) > 0.7 or (terms.BREAKDOWN.named_in(name) and "sex" in terms.key(name)),
            "onset": ONSET.named_in(name) and not terms.measure_of(name),
            "outcome": not figures and _are_outcomes(name, set(sample)),
        }
        marks |= {mark for mark, found in held.items() if found}
    return marks


def _share(sample: list[str], known: frozenset[str]) -> float:
    return sum(text in known for text in sample) / len(sample)


def _hardly_repeats(cells: Sequence[str]) -> bool:
    filled = list(filter(None, cells))
    return len(set(filled)) > len(filled) / 2


def _are_outcomes(name: str, values: set[str]) -> bool:
    ended = any(terms.DEATHS.named_in(text) or SURVIVED.named_in(text) for text in values)
    return ended and len(values) < 12 and (OUTCOME.named_in(name) or not any(map(terms.CASES.named_in, values)))


def _is_flag(name: str, cells: Sequence[str], marks: set[str]) -> bool:
    """1 for yes and 0 for no. Under “cases” or “value”, zeros and ones are small counts."""
    values = {text.removesuffix(".0") for text in set(cells) if not is_blank(text)}
    counted = "cases" in terms.words(name) or not (terms.qualifiers(name) or terms.measure_of(name))
    return len(marks) > 1 and values <= {"0", "1"} and not (counted and "0" in values)


def may_be_personal(sheet: Sheet) -> bool:
    """Judged from the first rows alone, so that it also holds for a table that cannot be read."""
    top = Sheet(sheet.name, lambda: sheet.rows[:_LOOK_AT])
    with suppress(InputError):
        body = read_body(top, find_header(top.rows, Choices()))
        if body.header.layout == ACROSS:
            return False
        marks = _marks(body.columns(), dates_repeat=True)
        if len(body.names) > 1:
            return len(marks) > 1 or bool(marks & {"name", "outcome", "age"} and not _names_counts(body.header.cells))
    return any(meaning.named_in(text) for meaning in (PRIVATE, ONSET, _AGE) for row in top.rows[:10] for text in row)


def _names_counts(header: Row) -> bool:
    return any(text and not terms.qualifiers(text) for text in header)


def shown_rows(sheet: Sheet, most: int, personal: bool) -> list[Row]:
    """A sheet's first rows, for a preview. Of a line list, only the headings."""
    if not (personal or may_be_personal(sheet)):
        return sheet.rows[:most]
    for at, row in enumerate(sheet.rows[:most]):
        if (
            any(map(terms.DATE.named_in, row))
            and not any(text[:1].isdigit() for text in row)
            and sum(map(bool, row)) > 1
        ):
            return [*[()] * at, row]
    return []
