import pytest

from engine.calibration.reading import read_regions
from engine.readers.cells.terms import measure_of
from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.data_file import DataFile
from tests import made_up_files
from tests.engine.readers.test_series import assert_is_the_outbreak, table
from tests.made_up_files import read_series


@pytest.mark.parametrize(
    "name",
    [
        "Admissions",
        "newAdmissions",
        "weekly_hosp_admissions",
        "hospitalizedIncrease",
        "wk inc flu hosp",
        "Cases admitted",
    ],
)
def test_names_of_admissions(name):
    assert measure_of(name) == "admissions"


@pytest.mark.parametrize(
    "name",
    [
        "hospitalized",
        "hosp_patients",
        "ICU admissions",
        "Currently admitted",
        "Admission rate",
        "Daily hospital occupancy",
    ],
)
def test_patients_in_hospital_are_not_admissions(name):
    assert measure_of(name) == "other"


@pytest.mark.parametrize(
    "text",
    [
        table("date,cases,In hospital,ICU admissions,Hospital admissions", "{d},{k},{u},1,{n}"),
        table("date,measure,value", "{d},cases,{k}", "{d},admissions,{n}"),
    ],
)
def test_admissions_are_read_when_asked_for(text):
    assert_is_the_outbreak(read_series(text, Choices(measure="admissions")))
    assert read_series(text).measure == "cases"


def test_admissions_alone_need_no_flag():
    assert read_series(table("date,beds,new_admissions", "{d},{u},{n}")).measure == "admissions"


@pytest.mark.parametrize("made", [made_up_files.long_table, made_up_files.sheet_for_each_region])
def test_every_region_and_measure_at_once(made):
    content = made()
    readings, unread = read_regions(DataFile(content), Choices(), None)
    totals = {name: {key: own.tolist() for key, own in reading.totals.items()} for name, reading in readings.items()}
    assert totals == {name: {key: made_up_files.weekly(name)[key] for key in ("cases", "deaths")} for name in totals}
    assert (list(totals), unread) == (list(made_up_files.TRUE_R), {})


def test_one_unreadable_region_is_named_and_a_question_for_all_is_asked():
    text = table("date,state,new cases", "{d},North,{n}", "{d},South,")
    readings, unread = read_regions(DataFile(text), Choices(), None)
    assert (list(readings), list(unread)) == (["North"], ["South"])
    with pytest.raises(QuestionError, match="Which column"):
        read_regions(DataFile(table("date,state,Dengue,Measles", "{d},A,{n},1", "{d},B,{m},2")), Choices(), None)
