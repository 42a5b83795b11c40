"""The sentence with its price, the key figures, the caveats and the costs. Numbers are the specs' check values."""

import pytest

from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Table
from tests.engine.models.planner.scenarios import MODEL, NOTHING
from tests.engine.models.reports import blocks_of, report_of, sentence_of

EXAMPLE, WITH_AGES = PlannerInputs(), MODEL.preset("with_ages")
TOWN = {"id": "town", "name": "Town", "population": 2e6, "exposed": 300, "beds": 2000}
CITY = TOWN | {"id": "city", "name": "City", "exposed": 3000}
TWO = PlannerInputs(**NOTHING, regions=[TOWN, CITY], days=200)


def row(kind, start, days, strength=0.5, **more):
    return {"kind": kind, "start_date": f"2030-{start}", "days": days, "strength": strength, **more}


def figures(inputs):
    return {figure.label: figure for figure in MODEL.answer(MODEL.case(inputs)).figures}


def table(inputs, title):
    (found,) = (block for block in blocks_of(report_of(inputs, "costs"), Table) if block.title == title)
    return found


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({}, "This plan means 266,000 deaths by 1 Jan 2031. Two regions run out of beds, Delhi first"),
        (
            {"lockdown_date": "2030-02-08"},
            "Locking down 14 days earlier means 20% fewer deaths than the baseline. Every region stays within its",
        ),
        ({"lockdown_date": "2030-03-01"}, "25% more deaths than the baseline. Two regions still run out"),
        ({"treatment_date": "2030-06-01"}, "as many deaths as the baseline."),
        (MODEL.presets["no_action"].changes, "7.8 times as many deaths as the baseline, for 11 fewer days of lost"),
    ],
)
def test_the_sentence_follows_the_results(changes, sentence):
    assert sentence in sentence_of(EXAMPLE.replace(**changes))


@pytest.mark.parametrize(
    ("rows", "price"),
    [
        (
            [row("lockdown", "02-12", 21, regions=["city"]), row("schools", "01-15", 42)],
            ", for 6 weeks of closed schools and 3 weeks of lockdown in City.",
        ),
        ([row("work", "01-10", 10), row("work", "01-15", 10), row("masks", "02-01", 9)], "15 days of working from"),
        ([row("schools", "07-10", 100)], ", for 10 days of closed schools."),  # the run ends on 20 July
        ([row("masks", "01-10", 90)], "than with no new measures, with masks."),
    ],
)
def test_the_gain_comes_with_its_price(rows, price):
    assert price in sentence_of(TWO.replace(measures=rows))


def test_the_first_region_to_run_out_is_named():
    assert "Both regions run out of beds, City first, on " in sentence_of(TWO)
    roomy = [TOWN | {"beds": 1e6, "icu_beds": 1e6}, CITY | {"beds": 1e6, "icu_beds": 10}]
    critical = TWO.replace(regions=roomy, icu_share=0.1)
    assert "City runs out of intensive-care beds, on " in sentence_of(critical)
    assert figures(critical)["Regions out of intensive care"].text == "1 of 2"


def test_ten_days_at_half_strength_are_five_days_of_contact():
    figure = figures(TWO.replace(measures=[row("lockdown", "01-10", 10)]))["Normal contact given up"]
    assert (figure.text, figure.note, figure.tone) == ("5 days", "from none", "bad")


def test_a_region_with_no_beds_entered_is_not_counted_as_out_of_them():
    figure = figures(TWO.replace(regions=[TOWN | {"beds": 1e6}, CITY | {"beds": 0}]))["Regions out of beds"]
    assert (figure.text, figure.note) == ("0 of 1", "1 more not known")


def test_deaths_for_want_of_a_bed_stand_apart_as_opinion():
    answer = MODEL.answer(MODEL.case(WITH_AGES))
    assert answer.sentence.startswith("An invented example. ")
    assert "7,970 of the deaths" in answer.caveat
    assert "rests on opinion" in answer.caveat
    harm = {cells[0]: cells[1] for cells in table(WITH_AGES, "What comes of it").rows}
    assert harm["Deaths"] == pytest.approx(34_916, rel=1e-3)
    assert harm["Of which for want of a bed (rests on opinion)"] == pytest.approx(7_966, rel=1e-3)
    assert harm["Years of life lost"] == pytest.approx(612_989, rel=1e-3)


def test_the_priced_items_add_up_to_the_total_cost():
    money = table(WITH_AGES, "At your prices")
    assert sum(cells[1] * cells[2] for cells in money.rows) == pytest.approx(29.801e9, rel=1e-3)
    assert money.totals[3] == pytest.approx(29.801e9, rel=1e-3)
    assert "29,800,000,000 crowns" in report_of(WITH_AGES, "costs").reading


def test_deaths_that_are_only_put_off_are_pointed_out():
    def warnings(days):
        return " ".join(MODEL.answer(MODEL.case(TWO.replace(measures=[row("lockdown", "01-05", days, 0.7)]))).warnings)

    assert "only put off" in warnings(130)
    assert "still in force" in warnings(300)
    assert not warnings(7)
