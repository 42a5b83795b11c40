"""Step 1: each chosen region's cases, deaths and admissions, as weekly totals."""

from dataclasses import replace

from components.present.tables import table_view
from components.web.pages.your_data.messages import Message
from components.web.pages.your_data.sources import Request
from components.web.pages.your_data.understood import Attempt, understood
from engine.base import prose
from engine.base.errors import CannotComputeError, InputError
from engine.base.prose import Value
from engine.calibration.inputs import ADMISSIONS, CASES, DEATHS, MEASURES
from engine.calibration.reading import Reading, beside, from_series, on_one_date, same_rows
from engine.calibration.reports import WEEK_ENDING
from engine.calibration.window import LEAST_WEEKS
from engine.places.countries import all_countries
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.data_file import DataFile
from engine.readers.series.reported import ReportedSeries
from engine.results.result import Quantity, Table


def reply(asked: Request) -> Message:
    """A region's key is its name in the file, or "" where none was chosen."""
    attempts = {key: _attempts(asked, key or None) for key in asked.regions or [""]}
    readings, problems = {}, {}
    for key, own in attempts.items():
        try:
            readings[key] = _weekly(own, asked)
        except QuestionError as question:  # it may arise only now, as what an absent date means does
            own[0], problems[key] = replace(own[0], fault=question), question.question
        except (InputError, CannotComputeError) as reason:
            problems[key] = str(reason)
    readings, mismatched = on_one_date(readings)
    problems |= mismatched
    shown = asked.shown if asked.shown in attempts else next(iter(attempts))
    first, offered = attempts[shown][0], _regions(asked.files[0], asked.choices[0])
    unpicked = not asked.regions and _is_answered_by(offered, first)
    return {
        "about": asked.about,
        "people": asked.people,
        "offered": offered,
        "totals": _national(asked, offered),
        "unpicked": unpicked,
        "shown": shown,
        "series": [understood(own, readings.get(shown), ask=not unpicked) for own in attempts[shown]],
        "problem": "" if first.fault else problems.get(shown, ""),
        "weeks": _weeks(readings[shown]) if shown in readings else None,
        "overview": table_view(_overview(list(attempts), readings, problems)) if len(attempts) > 1 else None,
        "unread": list(problems) if asked.regions else [],
        "regions": [_totals(key, reading, offered) for key, reading in readings.items()],
    }


def _regions(file: DataFile, choices: Choices) -> tuple[str, ...]:
    try:
        return file.offered_regions(choices)
    except InputError:  # reading a series raises it again, and it is shown there
        return ()


def _national(asked: Request, offered: tuple[str, ...]) -> tuple[str, ...]:
    """What “Tick all” leaves out."""
    countries = [country.name for country in all_countries()]
    return asked.files[0].totals_among(offered, asked.choices[0], countries) if offered else ()


def _is_answered_by(offered: tuple[str, ...], attempt: Attempt) -> bool:
    """Whether a tick among the regions settles the question. It does too when each has its own column."""
    fault = attempt.fault
    if not (offered and isinstance(fault, QuestionError)):
        return False
    headings = " ".join(fault.options).casefold() if fault.input == "column" and not attempt.choices.column else ""
    return fault.input == "region" or all(name.casefold() in headings for name in offered[:5])


def _attempts(asked: Request, region: str | None) -> list[Attempt]:
    first = Attempt.of(asked.files[0], replace(asked.choices[0], region=region))
    if first.series is None:
        return [first]
    if first.series.measure is None:
        question = "Nothing in the file says what these numbers count. Are they cases, deaths or admissions?"
        return [replace(first, fault=QuestionError("measure", question))]
    own = replace(asked.choices[1], region=region, measure=CASES if first.series.measure == DEATHS else DEATHS)
    if len(asked.files) == 2:
        own = replace(own, region=region or first.series.region)
        second = Attempt.of(asked.files[1], replace(own, measure=None))
        if second.measure in ("", first.measure):
            second = Attempt.of(asked.files[1], own)
    elif asked.one_series or own.measure == CASES:
        second = Attempt(first.file, own)
    else:
        second = _beside(first, first.series, own)
    attempts = [first, replace(second, beside=first)]
    if ADMISSIONS not in (first.measure, second.measure):
        third = _beside(first, first.series, replace(asked.choices[2], region=region, measure=ADMISSIONS))
        if third.series or third.fault:
            attempts.append(replace(third if asked.admissions else Attempt(first.file, third.choices), beside=first))
    return attempts


def _beside(first: Attempt, series: ReportedSeries, own: Choices) -> Attempt:
    """Another measure from the same file. Corrections to the table hold for it too; those to the column do not."""
    shared = same_rows(series, first.choices)
    given = {name: value for name, value in vars(own).items() if value is not None}
    choices = replace(
        replace(replace(shared, kind=None), **given), where=tuple(dict([*shared.where, *own.where]).items())
    )
    if own.column or own.sheet or own.where:
        return Attempt.of(first.file, choices)
    try:
        return Attempt(first.file, choices, beside(series, first.file, choices))
    except InputError as fault:
        return Attempt(first.file, choices, fault=fault)


def _weekly(attempts: list[Attempt], asked: Request) -> Reading:
    if attempts[0].fault:
        raise attempts[0].fault
    reading = from_series({own.measure: own.series for own in attempts if own.series}, asked.until)
    unread = [f"{own.measure.capitalize()} are left out: they could not be read yet." for own in attempts if own.fault]
    return replace(reading, notes=[*unread, *reading.notes])


def _totals(key: str, reading: Reading, offered: tuple[str, ...]) -> Message:
    """All that the later steps need."""
    sheet = next(iter(reading.series.values())).sheet
    weekly = reading.counts(1).stored()
    name = reading.region or (sheet if sheet in offered else "")
    return {"key": key, "name": name[:80], **{field: weekly[field] for field in ("last_date", *MEASURES)}}


def _weeks(reading: Reading) -> Message:
    counts = reading.counts(1)
    totals = counts.stored()
    rows = zip(counts.ends.tolist(), *(totals[measure] for measure in reading.totals), strict=True)
    table = Table(
        "Weekly totals",
        [WEEK_ENDING, *(Quantity(measure.capitalize(), "count") for measure in reading.totals)],
        [list(row) for row in rows][::-1],
        caption="A week with a missing day, or a total below zero, is missing: it is not counted as zero.",
        folded=True,
    )
    short = [f"A fit needs at least {LEAST_WEEKS} weeks."] if reading.weeks < LEAST_WEEKS else []
    return {
        "reading": f"That gives {prose.plural(reading.weeks, 'week')} of {prose.listing(reading.totals)}, "
        f"up to {prose.day(reading.last_date)}.",
        "warnings": [*reading.notes, *short],
        "blocks": [table_view(table)],
    }


def _overview(keys: list[str], readings: dict[str, Reading], problems: dict[str, str]) -> Table:
    measures = [own for own in MEASURES if any(own in reading.totals for reading in readings.values())]

    def row(key: str) -> list[Value]:
        if key in problems:
            return [key, None, *(None for _ in measures), f"Not read. {problems[key]}"]
        reading = readings[key]
        weekly = reading.counts(1).stored()
        last = (weekly[measure][-1] if weekly[measure] else None for measure in measures)
        notes = prose.plural(len(reading.warnings), "note") + " to read" if reading.warnings else "None"
        return [key, reading.weeks, *last, notes]

    labels = ("Weeks", *(f"{measure.capitalize()} in the last week" for measure in measures))
    numbers = (Quantity(label, "count") for label in labels)
    columns = [Quantity("Region", "text"), *numbers, Quantity("Notes", "text")]
    return Table("The chosen regions", columns, list(map(row, keys)), actions=[{"shown": key} for key in keys])
