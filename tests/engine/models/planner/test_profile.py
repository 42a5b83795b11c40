"""A plan in words, and plans from counts side by side."""

import pytest

from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.views.plan_in_words import in_words
from engine.scenarios.comparison import Comparison
from engine.scenarios.scenario import Scenario
from engine.tasks.side_by_side import SideBySide
from tests.plans import fitted_plan, measure

IDLE = {"lockdown_mode": "none", "mask_compliance": 0, "doses_per_day": 0, "return_scale": 0}


def words(**changes):
    return in_words(Scenario.from_file({"model": "planner", "inputs": IDLE | changes}).inputs)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_measure_is_told_with_its_dates_place_and_strength(kind):
    (sentence,) = words(measures=[measure(kind, "2030-12-20", 14, 0.37, regions=["bihar"])])
    assert "from 20 Dec 2030 to 2 Jan 2031 in Bihar" in sentence
    assert "37%" in sentence


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({}, "No new measures are taken."),
        ({"measures": [measure("work", "2033-01-01", 9, 0.5)]}, "No new measures are taken."),
        (
            {"lockdown_mode": "one_off"},
            "Lockdown from 22 Feb to 22 Apr 2030 in Delhi and Maharashtra, stopping 60% of contact.",
        ),
        (
            {"lockdown_mode": "cycling", "lockdown_everywhere": True, "lockdown_days": 10},
            "Lockdown from 22 Feb 2030 everywhere, 3 times for 10 days with 20 days open between, stopping 60% of "
            "contact.",
        ),
        (
            {"lockdown_mode": "triggered", "lockdown_everywhere": True},
            "Lockdown from 22 Feb 2030 everywhere, whenever a region's patients fill 25% of its free beds, stopping "
            "60% of contact.",
        ),
        (
            {"doses_per_day": 5000, "dose_stock": 2e6},
            "Vaccination from 15 Feb 2030 everywhere: 5,000 doses a day, 2,000,000 in all.",
        ),
    ],
)
def test_the_sliders_are_told_too(changes, said):
    assert words(**changes) == [said]


def test_plans_from_counts_are_compared_on_one_scale_with_a_band_each():
    plans = [fitted_plan() | {"name": "Today"}, fitted_plan(lockdown_mode="one_off") | {"name": "Lockdown"}]
    both = SideBySide(Comparison.from_file({"scenarios": plans}))
    assert "“Lockdown” has the fewest reported deaths, a median of" in both.answer().sentence
    for chart in both.charts():
        assert [band.name for band in chart.bands] == ["Today, 90% band", "Lockdown, 90% band"]
    tables = [block for block in both.report().blocks if hasattr(block, "rows")]
    labels = [str(row[0]) for table in tables for row in table.rows] + [at.label for at in both.curves.values()]
    assert "Reported deaths" in labels
    assert not [label for label in labels if "Deaths" in label]


def test_a_plan_from_counts_is_not_ranked_against_one_that_counts_all_deaths():
    plans = [fitted_plan(), fitted_plan(start_from="regions")]
    answer = SideBySide(Comparison.from_file({"scenarios": plans})).answer()
    assert "cannot be ranked" in answer.sentence
    assert [figure.unit for figure in answer.figures] == ["reported deaths", "deaths"]
