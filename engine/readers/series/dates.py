"""The spellings of one date. Which of them a column uses is settled in `timeline`."""

import re
import unicodedata
from datetime import date, timedelta

from engine.readers.cells.terms import without_footnote, words

ORDERS = ("dmy", "mdy", "ymd")
NO_YEAR = 1904  # stands in until the year is known: a leap year long before any series
_MONTH_NAMES = (
    "january janvier januar enero janeiro gennaio januari ocak январь января",
    "february fevrier februar febrero fevereiro febbraio februari subat февраль февраля",
    "march mars marz marzo marco maart mrz mrt maret mart марта",
    "april avril abril aprile nisan апрель апреля",
    "may mai mayo maio maggio mei mayıs май мая",
    "june juin juni junio junho giugno haziran июнь июня",
    "july juillet juli julio julho luglio temmuz июль июля",
    "august aout agosto augustus agustus agustos августа",
    "september septembre septiembre setembro settembre eylul сентябрь сентября",
    "october octobre oktober octubre outubro ottobre ekim октябрь октября",
    "november novembre noviembre novembro kasım ноябрь ноября",
    "december decembre dezember diciembre dezembro dicembre desember aralık декабрь декабря",
)
MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_WEEKDAY = re.compile(r"(?i)\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b[.,]?|\(\w\)")
_CLOCK = re.compile(r"(?i)(?:(?<=\d)T|[ ,:_]+(?:at )?)\d{1,2}:\d\d.*$")
_LEAD = re.compile(r"(?i)^(x(?=\d)|_|(w/?[ec]|week (ending|ended|beginning|commencing|starting|of)|as o[nf])\b ?)")
_FIGURES = re.compile(r"(\d{1,4}) ?([-/._ ]) ?(\d{1,2}) ?\2 ?(\d{1,4})\.?")
_EAST_ASIAN = re.compile(r"(?:(\d{4}) ?[年년] ?)?(\d{1,2}) ?[月월] ?(\d{1,2}) ?[日일]?")
_WEEK_WORD = r"(?:(?:epi[- ]?)?(?:week|wk)|kw|sem(?:ana|aine|\.)?|settimana|woche)[-_ ]?"
_WEEK_LETTER = rf"(?:{_WEEK_WORD}|(?:w|ew|se?|sunw)[-_ ]?)"  # alone, these could be codes
_WEEK = re.compile(rf"(?i)(\d{{4}})[-_/ ]*{_WEEK_LETTER}(\d\d?)")
_WEEK_FIRST = re.compile(rf"(?i){_WEEK_LETTER}(\d\d?)[-_/, ]+(\d{{4}})")
INTERVAL = re.compile(r"(\d{4}-\d\d-\d\d) ?/ ?\d{4}-\d\d-\d\d")  # as ISO 8601 and pandas write a period
YEAR = re.compile(r"(?<!\d)((?:19|20)\d\d)([-/–](?:19|20)?\d\d)?(?![-/]?\d)")  # or a season: 2023/24
_BARE_WEEK = re.compile(r"(\d{4})[-_/ ]?(\d\d)|(\d{4})[-_/ ](\d)")
_BARE_WEEK_FIRST = re.compile(r"(\d\d?)[-/](\d{4})")
_RANGE = re.compile(r" (?:-|to) |[–—~]")
_WHOLE_DATE = r"\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.](?:\d\d){1,2}|20\d{6}"
_TIGHT_RANGE = re.compile(rf"^({_WHOLE_DATE}) ?[-_/] ?({_WHOLE_DATE})$")
_WEEK_DAY = re.compile(r"(\d{4})-?W(\d\d)-([1-7])")
# A week or a date inside a longer heading, such as “W1 2024 Cholera cases” or “deaths_2024-01-07”.
WHEN = re.compile(
    rf"(?i)(?<![a-z\d])(?:{_WHOLE_DATE}|(?:\d{{4}}[-_ ]?)?{_WEEK_LETTER}\d\d?(?:[-_, ]+\d{{4}})?)(?![a-z\d])"
)
_EXCEL_EPOCH = date(1899, 12, 30)


def parse_date(text: str, order: str, bare: bool = False) -> date | None:
    """The calendar date as written, without any time of day; the last day of a range, the first of an INTERVAL.

    `bare` is for a column known to hold dates: it admits Excel's day numbers, Unix times and 14/3.
    """
    if not 3 <= len(text) <= 60:
        return None
    text = INTERVAL.sub(r"\1", unicodedata.normalize("NFKC", without_footnote(text)))
    text = _TIGHT_RANGE.sub(r"\1 - \2", text)
    if day := _WEEK_DAY.fullmatch(text):
        monday = week_start(int(day[1]), int(day[2]), sunday=False)
        return monday and monday + timedelta(int(day[3]) - 1)
    text = re.sub(r"^令和(\d\d?)", lambda era: str(2018 + int(era[1])), text)  # Japan's official years
    text = _CLOCK.sub("", _WEEKDAY.sub("", _LEAD.sub("", text))).strip(" ,()")
    try:
        *starts, end = (part.strip() for part in _RANGE.split(text))
        for start in filter(_FIGURES.fullmatch, starts):
            _parse(start, order, False)  # raises when the start of a range rules this order out
        found = _parse(text, order, bare) or (_parse(end, order, False) if starts else None)
    except (ValueError, OverflowError):
        return None
    return found if found and (found.year == NO_YEAR or 1920 <= found.year <= 2100) else None


def _parse(text: str, order: str, bare: bool) -> date | None:
    if found := _FIGURES.fullmatch(text):
        first, _, second, third = found.groups()
        if len(first) == 4 or (order == "ymd" and len(third) <= 2):
            return _date(first, second, third)
        if order == "ymd":
            return None
        return _date(third, second, first) if order == "dmy" else _date(third, first, second)
    if found := _EAST_ASIAN.fullmatch(text):
        return _date(*found.groups())
    if re.fullmatch(r"(19|20)\d\d(0\d|1[012])\d\d", text):
        return _date(text[:4], text[4:6], text[6:])
    if re.fullmatch(r"[\d./-]+", text):
        return _from_bare(text, order) if bare else None
    return None if _RANGE.search(text) and len(re.findall(r"\d+", text)) > 2 else _from_month_name(text, order)


def _from_bare(text: str, order: str) -> date | None:
    if re.fullmatch(r"[345]\d{4}(\.\d+)?", text):
        return _EXCEL_EPOCH + timedelta(int(text[:5]))
    if re.fullmatch(r"1\d{9}(\d{3})?", text):
        return date(1970, 1, 1) + timedelta(seconds=int(text[:10]))
    found = re.fullmatch(r"(\d\d?)[-/.](\d\d?)\.?|(\d\d)(\d\d)(\d{4})", text)
    if not found or order == "ymd":
        return None
    first, second = found[1] or found[3], found[2] or found[4]
    return _date(found[5], second, first) if order == "dmy" else _date(found[5], first, second)


def _from_month_name(text: str, order: str) -> date | None:
    parts = re.findall(r"\d+|[^\W\d]+", " ".join(words(text)))
    parts = [part for part in parts if part not in ("st", "nd", "rd", "th", "of", "de", "er", "г")]
    figures = [part for part in parts if part.isdecimal()]
    names = [part for part in parts if not part.isdecimal()]
    if len(names) != 1 or names[0] not in MONTHS or len(figures) not in (1, 2):
        return None
    month = str(MONTHS[names[0]])
    if len(figures) == 1:
        return _date(None, month, figures[0])
    day, year = reversed(figures) if len(figures[0]) == 4 else figures
    return _date(year, month, day)


def _date(year: str | None, month: str, day: str) -> date | None:
    if year is None:
        return date(NO_YEAR, int(month), int(day))
    if len(year) not in (2, 4):
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
    return date(century + int(year), int(month), int(day))


def is_range(text: str) -> bool:
    """Whether `parse_date` gives the last of several days."""
    return bool(_RANGE.search(text) or _TIGHT_RANGE.match(text)) and not INTERVAL.fullmatch(text)


def parse_week(text: str, bare: bool = False) -> tuple[int, int] | None:
    """The year and number of 2020-W05 or “Week 5, 2020”; with `bare`, also of 2020-05 and 202005."""
    text = without_footnote(text[:30])
    if found := _WEEK.fullmatch(text):
        return int(found[1]), int(found[2])
    if found := _WEEK_FIRST.fullmatch(text) or (_BARE_WEEK_FIRST.fullmatch(text) if bare else None):
        return int(found[2]), int(found[1])
    if found := re.fullmatch(rf"(?i){_WEEK_WORD}(\d\d?)", text):
        return NO_YEAR, int(found[1])
    if bare and (found := _BARE_WEEK.fullmatch(text)):
        return int(found[1] or found[3]), int(found[2] or found[4])
    return None


def week_number(text: str) -> int | None:
    """In a column known to hold weeks: 5, W05 or “Semana 5”."""
    found = re.fullmatch(rf"(?i){_WEEK_LETTER}?(\d\d?)(?:\.0)?\**", text)
    return int(found[1]) if found else None


def parse_month(text: str) -> date | None:
    """The first day of 2024-01, 202401, 2024M01, 01/2024 or “Jan 2024”."""
    parts = re.findall(r"(?:19|20)\d\d|\d+|[^\W\d]+", " ".join(words(text[:30])))
    parts = [part for part in parts if part not in ("m", "de")]
    if len(parts) != 2:
        return None
    year, month = parts if YEAR.fullmatch(parts[0]) else parts[::-1]
    number = int(month) if month.isdecimal() else MONTHS.get(month, 0)
    return date(int(year), number, 1) if YEAR.fullmatch(year) and 1 <= number <= 12 else None


def week_start(year: int, number: int, sunday: bool) -> date | None:
    """Week 1 has 4 January in it, both for ISO weeks (from Monday) and epidemiological ones (Sunday)."""
    if not 1920 <= year <= 2100 or number < 1:
        return None
    fourth = date(year, 1, 4)
    start = fourth + timedelta(7 * (min(number, 60) - 1) - (fourth.weekday() + sunday) % 7)
    return start if (start + timedelta(3)).year == year else None


def is_date(text: str) -> bool:
    """Whether a cell is plainly a date or a week, whatever its column is called."""
    if text.isdecimal() and len(text) != 8:
        return False
    return any(parse_date(text, order) for order in ORDERS) or parse_week(text) is not None
