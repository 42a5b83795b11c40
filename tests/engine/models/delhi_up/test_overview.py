import pytest

from engine.models import get_model
from engine.models.delhi_up import overview
from engine.models.delhi_up.inputs import DelhiUpInputs
from engine.results.result import Note

MODEL = get_model("delhi-up")


def main_view(**changes):
    return overview.over_time(MODEL.case(DelhiUpInputs(**changes)), overview.Curves())


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [
        ({}, "19,900 reported cases in Delhi and 8,080 in Uttar Pradesh by 31 May; ten days earlier gives 66% and 68%"),
        ({"lockdown_date": "2020-03-15"}, "10 days earlier gives 66% fewer reported cases in Delhi and 68% fewer in"),
        ({"lockdown_date": "2020-04-01"}, "7 days later gives 110% more reported cases in Delhi and 121% more in"),
        ({"migration_rate": 0}, "Stopping migration gives 2.1% more reported cases in Delhi and 3.2% fewer in"),
        ({"arrival_quarantine": 1}, "1.9% fewer reported cases in Uttar Pradesh and no change in Delhi"),
    ],
)
def test_the_answer_is_true_whichever_way_cases_move(changes, phrase):
    assert phrase in MODEL.answer(MODEL.case(DelhiUpInputs(**changes))).sentence


def test_quarantine_changes_nothing_when_nobody_travels():
    closed = DelhiUpInputs(migration_rate=0)
    assert "no change" in MODEL.answer(MODEL.case(closed.replace(arrival_quarantine=1), closed)).sentence


def test_runs_of_different_lengths_are_compared_over_their_shared_days():
    answer = MODEL.answer(MODEL.case(DelhiUpInputs(end_date="2020-06-30"), DelhiUpInputs()))
    assert "by 31 May" in answer.sentence
    assert {figure.note for figure in answer.figures} == {"same as the baseline"}


def test_the_baseline_follows_the_choice_of_fit():
    case = MODEL.case(DelhiUpInputs(contact_fit="four-rate", lockdown_date="2020-03-15"))
    assert case.differences == ["lockdown_date"]


def test_a_peak_on_the_last_day_is_still_rising():
    assert "still rising" in main_view().reading
    assert "still rising" not in main_view(lockdown_contact_delhi=0.05, lockdown_contact_up=0.05).reading


def test_without_reported_series_the_cited_totals_are_marked():
    blocks = main_view().blocks
    assert blocks[2].lines[-1].y.tolist() == [30, 19_844]
    assert "epiroute data download" in blocks[-1].text


def test_installed_series_are_drawn_as_dots(reported_series):
    blocks = main_view().blocks
    assert [(chart.lines[-1].style, chart.lines[-1].y.sum()) for chart in blocks[:2]] == [
        ("reported", 19_844),
        ("reported", 8_075),
    ]
    assert not any(isinstance(block, Note) for block in blocks)


def test_fewer_deaths_from_an_exodus_are_not_shown_as_good_news():
    deaths = MODEL.answer(MODEL.case(MODEL.preset("large-exodus"))).figures[2]
    assert (deaths.direction, deaths.tone) == ("down", "neutral")
