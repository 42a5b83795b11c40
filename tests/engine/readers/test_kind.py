"""Early in an outbreak new counts keep rising, as running totals do."""

from datetime import date, timedelta

import numpy as np
import pytest

from engine.readers.series.choices import Choices, QuestionError
from engine.readers.series.data_file import DataFile

GROWING = 200 * np.exp(0.1 * np.arange(42))


def file(header, *columns, step=1, name=""):
    rows = (
        ",".join([str(date(2021, 3, 1) + timedelta(step * at)), *(f"{count:.0f}" for count in counts)])
        for at, counts in enumerate(zip(*columns, strict=True))
    )
    return DataFile("\n".join([f"date,{header}", *rows]), name)


def noisy(means, seed=0):
    return np.random.default_rng(seed).poisson(means)


@pytest.mark.parametrize(
    "rising",
    [
        file("cases", GROWING),
        *(file("cases", noisy(GROWING, seed)) for seed in range(5)),
        file("cases", noisy(20 * 1.4 ** np.arange(15)), step=7),
    ],
)
def test_steady_growth_under_a_bare_heading_is_asked_about(rising):
    with pytest.raises(QuestionError, match="early in an outbreak") as asked:
        rising.series()
    assert asked.value.input == "kind"


def test_growth_in_several_regions_is_no_proof_of_totals():
    growing = file("North,South,East", GROWING[:8], 2 * GROWING[:8], 3 * GROWING[:8], step=7)
    with pytest.raises(QuestionError, match="running totals"):
        growing.series(Choices(region="North"))


@pytest.mark.parametrize("totals", [GROWING.cumsum(), noisy(GROWING).cumsum(), 50_000 + noisy([300] * 20).cumsum()])
def test_totals_of_growing_or_level_counts_need_no_question(totals):
    assert file("cases", totals).series().kind == "cumulative"


def test_the_file_name_can_settle_it_and_that_is_said():
    series = file("cases", GROWING, name="cumulative_cases.csv").series()
    assert series.kind == "cumulative"
    assert "file’s name" in series.warnings[0]


def test_a_few_deaths_follow_the_cases_beside_them_only_under_a_like_heading():
    deaths, choices = np.arange(42) // 10, Choices(measure="deaths")
    assert file("cases,deaths", noisy(GROWING).cumsum(), deaths).series(choices).kind == "cumulative"
    with pytest.raises(QuestionError):
        file("total cases,deaths", noisy(GROWING).cumsum(), deaths).series(choices)


def test_a_named_total_is_read_in_place_of_an_unclear_column():
    ill_now = [50, 52, 54, 55, 54, 52, 49, 48]
    series = file("Confirmed positive,Total cases", ill_now, 100 + 5 * np.arange(8)).series()
    assert (series.column, series.kind) == ("Total cases", "cumulative")


def test_a_steadily_growing_total_is_read_with_a_warning():
    assert "keeps rising" in file("total cases", GROWING).series().warnings[0]
