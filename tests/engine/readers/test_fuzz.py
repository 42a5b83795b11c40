"""Whatever arrives, the readers give a sound result or an InputError."""

import io
import json
import os
import zipfile
from contextlib import suppress
from datetime import date

import numpy as np
import openpyxl
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from engine.base.errors import InputError
from engine.inputs import Rows
from engine.models.planner.inputs.plan import PlannerInputs
from engine.readers.series.cautions import COARSE
from engine.readers.series.choices import ANSWERS, Choices, QuestionError
from engine.readers.series.data_file import DataFile
from engine.readers.series.weeks import weekly_totals
from engine.readers.tables.records import propose_records, read_records

bounded = settings(
    max_examples=int(os.environ.get("EPIROUTE_FUZZ_EXAMPLES", 150)),
    derandomize=True,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
HEADINGS = ["date", "Week", "year", "month", "day", "cases", "new deaths", "state", "district", "age", "status", ""]
HEADINGS += ["case_id", "onset", "outcome", "sex", "2023", "2024", "W1", "cases_w2", "cases_7d", "end", "freq"]
DATES = ["2021-03-01", "2021-03-02", "2021-03-09", "1/2/21", "13/2/21", "2/13/21", "29 Feb", "2020-W53", "44256"]
NUMBERS = ["0", "1", "7", "2021", "-3", "1.234", "1,234", "0,5", "60%", "1e308", "²", "٣", "-", ""]
LABELS = ["North", "South", "Total", "Confirmed", "0-4", "*", '"', "(blank)", "", "Died", "M", "Cholera", "Measles"]
POOLS = [st.sampled_from(pool) for pool in (DATES, DATES[:3], NUMBERS, NUMBERS[:5], LABELS)]
any_cell = st.one_of(st.sampled_from(HEADINGS), *POOLS, st.text(max_size=6))


@st.composite
def tables(draw):
    columns = [POOLS[draw(st.integers(0, 1))], *draw(st.lists(st.sampled_from(POOLS), min_size=1, max_size=4))]
    rows = [[draw(st.sampled_from(HEADINGS)) for _ in columns], *draw(st.lists(st.tuples(*columns), max_size=9))]
    if draw(st.booleans()):
        rows = list(zip(*rows, strict=True))
    for stray in draw(st.lists(st.lists(any_cell, max_size=7), max_size=2)):
        rows.insert(draw(st.integers(0, len(rows))), stray)
    separator = draw(st.sampled_from("\t;, "))
    return "\n".join(separator.join(row) for row in rows)


any_choices = st.builds(
    Choices,
    **{name: st.sampled_from([None] * 12 + list(answers)) for name, answers in ANSWERS.items()},
    region=st.sampled_from([None, None, "North", "*"]),
    header_row=st.sampled_from([None] * 8 + [0, 1, 2, 99]),
    date_column=st.sampled_from([None] * 8 + ["date", "cases"]),
)


def check(source, choices):
    with suppress(InputError):
        read_records(source, PlannerInputs.regions.row.fields)
    file = DataFile(source)
    for _ in range(6):  # answer each question with its first option, as a user might
        try:
            series = file.series(choices)
        except QuestionError as question:
            choices = question.answer(choices, question.options[0] if question.input != "year" else 2021)
        except InputError:
            return
        else:
            assert len(series.dates) == len(series.values) > 0
            assert np.isfinite(series.values).all()
            assert (np.diff(series.dates).astype(int) > 0).all()
            assert series.step in COARSE or not (weekly_totals(series).totals < 0).any()
            return


@bounded
@given(st.sampled_from([b"", b"\xff\xfe", b"PK\x03\x04", b"date,cases\n2021-03-01,"]), st.binary(max_size=200))
def test_any_bytes(start, rest):
    check(start + rest, Choices())


@bounded
@given(tables(), any_choices)
def test_any_table(text, choices):
    check(text, choices)


TABLES = {name: field.row.fields for name, field in PlannerInputs.fields.items() if isinstance(field, Rows)}
KNOWN = sorted({column.label for columns in TABLES.values() for column in columns.values()})
OTHERS = [
    "ADM1_EN",
    "Code",
    "2020",
    "0-19",
    "20-64",
    "65+",
    "Sex",
    "Year",
    "Male",
    "Female",
    "End",
    "Beds per 1000",
    "",
]
KINDS = [
    ["Ash", "Elm", ".Oak", "Total"],
    ["0-19", "20-64", "65+", "All"],
    ["F", "M"],
    ["2020", "2021"],
    ["masks", "home"],
]
CELLS = [*POOLS, *map(st.sampled_from, KINDS), st.sampled_from(["1e308", "9e307%", "1,2;3", "250.000"])]


@bounded
@given(st.sampled_from(list(TABLES)), st.data())
def test_any_planner_table_with_any_answers(table, data):
    columns = TABLES[table]
    own = [column.label for column in columns.values()]
    header = data.draw(st.lists(st.sampled_from([*own[:6] * 3, *own, *OTHERS, *KNOWN[::9]]), min_size=1, max_size=7))
    pools = [data.draw(st.sampled_from(CELLS)) for _ in header]
    text = "\n".join(map("\t".join, [header, *data.draw(st.lists(st.tuples(*pools), min_size=1, max_size=8))]))
    answers = {}
    for _ in range(4):
        try:
            records = propose_records(text, columns, answers, ["0–19", "20–64", "65+"])
        except InputError:
            return
        assert all(tuple(row) == records.columns and set(row) <= set(columns) for row in records.rows)
        json.dumps(records.rows, allow_nan=False)
        assert all(decision.value in decision.options or decision.question for decision in records.decisions)
        decision = data.draw(st.sampled_from(records.decisions))
        answers[decision.key] = data.draw(st.sampled_from(list(decision.options)))


def workbook_parts():
    book = openpyxl.Workbook()
    for row in (["date", "new cases"], [date(2021, 3, 1), 4], [date(2021, 3, 2), 1.5]):
        book.active.append(row)
    book.save(saved := io.BytesIO())
    archive = zipfile.ZipFile(saved)
    return {name: archive.read(name) for name in archive.namelist() if "theme" not in name}


PARTS = workbook_parts()


@settings(bounded, max_examples=bounded.max_examples // 6)
@given(st.sampled_from(sorted(PARTS)), st.integers(0, 2000), st.sampled_from([b"", b"9", b"99999999", b"<", b"x"]))
def test_any_damage_to_a_workbook(part, position, patch):
    at = position % len(PARTS[part])
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in PARTS.items():
            archive.writestr(name, content[:at] + patch + content[at + 1 :] if name == part else content)
    check(packed.getvalue(), Choices())
