"""One row for each patient: the rows are counted."""

from collections import Counter
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.calibration.reading import read_weekly
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.data_file import DataFile
from engine.readers.series.weeks import weekly_totals
from tests.engine.readers.test_series import assert_is_the_outbreak, table
from tests.made_up_files import read_series

FIRST = date(2026, 3, 2)
ONSETS = [FIRST + timedelta(person * person // 100) for person in range(60)]  # five weeks


def line_list(header, row, onsets=ONSETS):
    """Every third person lives in the South, and every tenth died."""
    lines = [
        row.format(
            i=at + 1, d=day, later=day + timedelta(9), born=date(1950 + at, 5, 17), age=at * 7 % 80, sex="MF"[at % 2],
            place="North" if at % 3 else "South", died=int(at % 10 == 0), end="Recovered" if at % 10 else "Died",
            yes="No" if at % 10 else "Yes", death="" if at % 10 else day + timedelta(9), code=20260000 + at * 37,
            code_of_end="A" if at % 10 else "D", lived="yes" if at % 10 else "no",
        )
        for at, day in enumerate(onsets)
    ]  # fmt: skip
    return "\n".join([header, *lines])


LISTS = {
    "serial called a case": ("Case,Date,Outcome", "{i},{d},{end}"),
    "numbers with gaps": ("Case number,Date of onset,Age,Status", "{code},{d},{age},{end}"),
    "onset last": ("Date reported,Date of birth,Sex,Symptom onset,Deceased", "{later},{born},{sex},{d},{yes}"),
    "flags": ("patient_id,onset_date,age_years,confirmed,death", "P-{i},{d},{age},1,{died}"),
    "date of death": ("Name,Date of death,Onset date", "Person {i},{death},{d}"),
    "measurements": ("id,onset,age,sex,wt_kg,temp,outcome", "{i},{d},{age},{sex},{age},38.{i},{end}"),
    "no numbers": ("Cholera line list,,\n\nDate seen,Sex,Outcome", "{d},{sex},{end}"),
    "alive or dead": ("id,onset,age,Outcome (A/D)", "{i},{d},{age},{code_of_end}"),
    "survived": ("id,onset,age,Survived", "{i},{d},{age},{lived}"),
    "spanish": ("ID de caso;Fecha de inicio de síntomas;Edad;Sexo;Fallecido", "{i};{d:%d/%m/%Y};{age};{sex};{died}"),
}


@pytest.mark.parametrize("name", LISTS)
def test_rows_are_counted_by_onset(name):
    file = DataFile(line_list(*LISTS[name]))
    cases, deaths = (file.series(Choices(measure=measure)) for measure in ("cases", "deaths"))
    assert dict(zip(cases.dates.tolist(), cases.values, strict=True)) == Counter(ONSETS)
    assert dict(zip(deaths.dates.tolist(), deaths.values, strict=True)) == Counter(ONSETS[::10])


def test_rows_without_a_date_or_ruled_out_are_counted_apart():
    text = line_list("id,onset,class,sex", "{i},{d},confirmed,{sex}")
    series = read_series(
        text + "\n61,,confirmed,M\n62,NA,probable,F\n63,2026-03-09,Not a case,F\n64,2062-03-09,probable,F"
    )
    assert series.total == 60
    assert [entry.rows for entry in series.left_out] == [(62, 63), (65,), (64,)]
    assert any("no date: 2 rows" in warning for warning in series.warnings)


def test_a_region_without_recent_cases_has_zeros_to_the_end_of_the_list():
    text = line_list("id,onset,sex,district", "{i},{d},{sex},North") + "\n61,2026-03-03,F,Quiet"
    assert weekly_totals(read_series(text, Choices(region="Quiet"))).totals.tolist() == [1, 0, 0, 0, 0]
    assert read_series(text, Choices(region="All regions")).total == 61


def test_admissions_go_by_their_own_date():
    text = line_list("case_id,date_onset,date_hospitalisation,outcome", "{i},{d},{death},{end}")
    admissions = read_weekly(DataFile(text), Choices(), None).series["admissions"]
    assert admissions.dates.tolist() == [day + timedelta(9) for day in ONSETS[::10]]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("rows", line_list("Date,Clinic", "{d},{place}")),
        ("rows", line_list("case_id,date,weight", "{i},{d},{age}")),
        ("where", line_list("case_id,onset,disease", "{i},{d},{place} fever")),
        ("date_column", line_list("case_id,onset,date reported", "{i},{death},{d}")),
    ],
)
def test_what_is_unclear_is_asked(name, text):
    with pytest.raises(QuestionError) as asked:
        read_series(text)
    assert asked.value.input == name


def test_case_numbers_are_no_running_total_even_with_one_case_a_day():
    days = [FIRST + timedelta(2 * at) for at in range(30)]
    assert read_series(line_list("Case,Date", "1{i:02},{d}", days)).total == 30


def test_counts_by_age_and_sex_are_no_line_list_and_their_serial_is_no_count():
    text = table("date,age,sex,cases", "{d},30,M,{n}", "{d},31,F,{m}")
    numbered = "\n".join(f"{at or 'Nr'},{line}" for at, line in enumerate(text.splitlines()))
    series = read_series(numbered, Choices(where=(("age", "30"),)))
    assert_is_the_outbreak(series)
    assert series.columns == ("cases",)


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 90), min_size=12, max_size=80))
def test_everyone_is_counted_once_in_any_order(days):
    file = DataFile(
        line_list("case_id,onset,sex,district", "{i},{d},{sex},{place}", [FIRST + timedelta(d) for d in days])
    )
    assert sum(file.series(Choices(region=region)).total for region in ("North", "South")) == len(days)
