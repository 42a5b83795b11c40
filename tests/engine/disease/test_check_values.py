"""The presets in the planner, against the values of a separate implementation. docs/diseases.md has the tables."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from engine.disease.presets.defaults import MEASURES
from engine.disease.presets.diseases import DISEASES
from engine.disease.presets.pooling import deaths_per_infection, pooled
from engine.places import ages
from engine.places.age_tables import age_tables
from engine.places.contacts import _published, contacts
from engine.places.countries import get_country
from engine.tasks.planner_evidence import england_2009
from engine.tasks.planner_evidence.checks import one_region, simulated

COUNTRIES = ("UK", "India", "Kenya")


def plan_for(country, key="covid_ancestral", rows="rows", **region):
    disease = DISEASES[key]
    chosen = replace(disease, rows=getattr(disease, rows), rows_high_income=getattr(disease, rows))
    tables = age_tables(get_country(country), chosen, 2020, figures=9)
    return one_region({"population": 1e7, "r0": disease.r0, "exposed": 100} | region, **disease.inputs, **tables)


def printed(text):
    """Equal to what rounds to `text`."""
    return pytest.approx(float(text), abs=0.5001 * 10 ** -len(text.partition(".")[2]))


def test_an_unchecked_wave_in_india():
    run = simulated(plan_for("India").replace(days=180, immunity_wanes=True))
    expected = {"infections": 9_005_970, "admissions": 145_895, "deaths": 28_761, "peak_hospital": 38_475}
    expected["peak_icu"] = 14_110
    assert {key: run.number(key) for key in expected} == pytest.approx(expected, rel=0.001)


@pytest.mark.parametrize(
    ("key", "generation", "doubling"),
    [("covid_ancestral", "5.3", "2.9"), ("covid_delta", "4.6", "1.5"), ("covid_omicron", "4.0", "1.1"),
     ("flu_1918", "2.8", "2.9"), ("flu_1957", "2.8", "3.4"), ("flu_2009", "2.8", "4.7"), ("sars_2003", "8.0", "4.7"),
     ("measles", "11.7", "2.4")],
)  # fmt: skip
def test_generation_and_doubling_times(key, generation, doubling):
    plan = plan_for("UK", key, population=2e9, exposed=1)
    plan = plan.replace(ages=[age.replace(immune=0) for age in plan.ages], days=100)
    ill = plan.average_disease.symptomatic_share
    before, after, unnoticed = plan.presymptomatic_days, plan.symptomatic_days, plan.asymptomatic_days
    # Each stage's infections, with their mean time from the first infectious day.
    stages = [
        (before, before),
        (ill * after, before + after),
        ((1 - ill) * plan.asymptomatic_infectiousness * unnoticed, before + unnoticed),
    ]
    mean = sum(weight * time for weight, time in stages) / sum(weight for weight, _ in stages)
    assert plan.latent_days + mean == printed(generation)
    infections, first, last = simulated(plan)["infections_all"], *(round(n * float(doubling)) for n in (14, 20))
    assert (last - first) / math.log2(infections[last] / infections[first]) == printed(doubling)


def infected_in_all(disease, bands, shares, met):
    """By band, as shares of everyone, from the final-size relation."""
    immune, risk, ill = (
        np.array([band[name] for band in bands]) for name in ("immune", "susceptibility", "symptomatic_share")
    )
    given = SimpleNamespace(**disease.inputs)
    unnoticed = (1 - ill) * given.asymptomatic_infectiousness * given.asymptomatic_days
    spread = risk[:, None] * met * (given.presymptomatic_days + ill * given.symptomatic_days + unnoticed)
    spread *= disease.r0 / max(abs(np.linalg.eigvals(spread)))
    attacked = np.ones(len(bands))
    for _ in range(500):
        attacked = (1 - immune) * (1 - np.exp(-spread @ attacked))
    return attacked * shares


def per_infection(country, key, rows="rows"):
    """Per cent admitted and dying, and of cases dying, from the final-size relation, which a run must agree with.

    In a run the dead no longer count as contacts, which moves SARS's deaths by 0.8% of themselves.
    """
    plan, place = plan_for(country, key, rows), get_country(country)
    bands, met = [vars(age) for age in plan.ages], sum(contacts(place, ages.people_by_age(place, 2020)).values())
    infected = infected_in_all(DISEASES[key], bands, [band["share"] for band in bands], met)
    cases = infected / infected.sum() * [band["symptomatic_share"] for band in bands]
    admitted = cases @ [band["hospital_share"] for band in bands]
    dead = infected / infected.sum() @ [deaths_per_infection(band) for band in bands]
    run = simulated(plan.replace(days=1095))
    ours = [run.number(key) / run.number("infections") for key in ("admissions", "deaths")]
    assert ours == pytest.approx([admitted, dead], rel=0.01)
    return 100 * admitted, 100 * dead, 100 * dead / cases.sum()


def five_bands_against_seventeen(country, disease):
    """Per cent more deaths. The published contacts end at 75+, so those of 75 and of 80+ share them."""
    place = get_country(country)
    people = ages.people_by_age(place, 2020)
    sizes = np.append(people[:15], people[15:].sum())
    meetings = sizes[:, None] * sum(_published(place, setting) for setting in ("home", "school", "work", "other"))
    met = np.pad((meetings + meetings.T) / 2 / sizes[:, None], (0, 1), "edge")
    met[:, 15:] *= np.array([people[15], people[16:].sum()]) / sizes[15]

    def deaths(first_ages, met):
        bands = pooled(disease.rows, people, first_ages)
        shares = np.add.reduceat(people, np.array(first_ages) // 5)
        return infected_in_all(disease, bands, shares, met) @ [deaths_per_infection(band) for band in bands]

    return 100 * (deaths(ages.BANDS, sum(contacts(place, people).values())) / deaths(range(0, 85, 5), met) - 1)


def test_five_bands_give_nearly_the_deaths_of_seventeen():
    more = {(at, key): five_bands_against_seventeen(at, DISEASES[key]) for at in COUNTRIES for key in DISEASES}
    assert [min(more.values()), max(more.values())] == [printed("-3"), printed("12")]
    assert [more["UK", "covid_ancestral"], more["India", "covid_ancestral"]] == [printed("9"), printed("1")]


def test_india_has_the_old_people_of_the_pooling_check():
    people = ages.people_by_age(get_country("India"), 2020) / 1000
    assert [*people[13:16], people[16:].sum()] == pytest.approx([37_310, 23_868, 14_769, 14_057], abs=0.51)


@pytest.mark.parametrize(
    ("key", "admitted", "die", "cases_die"),
    [
        ("covid_ancestral", "3.2 1.6", "0.79 0.32", ""),
        ("covid_delta", "6.4 3.0", "1.6 0.60", ""),
        ("covid_omicron", "1.5 0.70", "0.41 0.13", ""),
        ("flu_1918", "7.9 6.9", "1.3 1.2", "2.0 1.7"),
        ("flu_1957", "1.5 0.80", "0.089 0.048", "0.13 0.07"),
        ("flu_2009", "0.345 0.32", "0.015 0.013", "0.023"),  # the reference rounds 0.3446 twice, to 0.35
        ("sars_2003", "87 87", "10.8 6.7", "12.5 7.7"),
        ("measles", "19 18", "0.99 0.98", ""),
    ],
)
def test_admissions_and_deaths_per_infection_in_the_uk_and_india(key, admitted, die, cases_die):
    waves = [per_infection(country, key) for country in COUNTRIES[:2]]
    for figure, expected in enumerate((admitted, die, cases_die)):
        for wave, text in zip(waves, expected.split(), strict=False):
            assert wave[figure] == printed(text)


def test_measles_in_a_high_income_country():
    assert per_infection("UK", "measles", "rows_high_income")[:2] == (printed("11"), printed("0.16"))


def with_measures(plan, **strengths):
    always = {"start_date": plan.start_date, "days": 1095}
    rows = [
        {"kind": kind, "strength": strength or MEASURES[kind].value, **always} for kind, strength in strengths.items()
    ]
    return plan.replace(measures=rows)


def cut_in_r(country, key, **strengths):
    plan = plan_for(country, key).replace(days=14)
    before, after = (simulated(each)["r_effective_all"][0] for each in (plan, with_measures(plan, **strengths)))
    return 100 * (1 - after / before)


@pytest.mark.parametrize(
    ("key", "strengths", "cuts"),
    [
        ("covid_ancestral", {"lockdown": None}, "70 70 70"),
        ("covid_ancestral", {"schools": None}, "7 4 4"),
        ("flu_2009", {"schools": None}, "39 27 22"),
        ("covid_ancestral", {"work": None}, "11 8 11"),
        ("covid_ancestral", {"gatherings": None}, "16 21 20"),
        ("covid_ancestral", {kind: MEASURES[kind].plausible[1] for kind in ("work", "gatherings")}, "43 47 50"),
        ("covid_ancestral", {"shielding": None}, "2 1 1"),
        ("covid_ancestral", {"masks": None}, "12.5 12.5 12.5"),
        ("covid_ancestral", {"isolation": None}, "- 7 7"),  # the reference gives one figure; the UK's is 7.5
        ("flu_2009", {"isolation": None}, "21"),
        ("sars_2003", {"isolation": None}, "29"),
        ("covid_ancestral", {"travel": None}, "0.0"),
    ],
)
def test_a_measure_at_its_default_strength_cuts_r(key, strengths, cuts):
    for country, cut in zip(COUNTRIES, cuts.split(), strict=False):
        if cut != "-":
            assert cut_in_r(country, key, **strengths) == printed(cut)


def test_closing_everything_but_homes_cuts_r_by_two_thirds_at_most():
    cuts = [cut_in_r(country, "covid_ancestral", schools=1, work=1, gatherings=1) for country in COUNTRIES]
    assert [min(cuts), max(cuts)] == [printed("62"), printed("66")]


@pytest.mark.parametrize(("country", "cut"), list(zip(COUNTRIES, ("12", "4", "2"), strict=True)))
def test_shielding_cuts_deaths(country, cut):
    plan = plan_for(country)
    before, after = (simulated(each).number("deaths") for each in (plan, with_measures(plan, shielding=None)))
    assert 100 * (1 - after / before) == printed(cut)


def test_the_uk_of_2010_has_the_ages_and_total_contacts_of_the_reference():
    uk = get_country("UK")
    people = ages.people_by_age(uk, 2010)
    assert ages.in_bands(people) / people.sum() == pytest.approx([0.062, 0.179, 0.413, 0.182, 0.163], abs=0.00051)
    met = contacts(uk, people)
    assert met["school"][1].sum() == pytest.approx(7.06, abs=0.02)
    assert sum(met.values())[4].sum() == pytest.approx(6.18, abs=0.03)


@pytest.fixture(scope="module")
def england():
    return england_2009.england()


@pytest.mark.parametrize(
    ("share", "figures", "cases", "peaks"),
    [
        (None, (1.633, 8164, "0.0044"), (13_171, 13, 0, 67_318), [6]),
        (0.06, (1.483, 1019, "0.06"), (60_695, 3496, 70_416, 620_942), [7, 21]),
    ],
)
def test_the_fits_to_englands_first_six_weeks(england, share, figures, cases, peaks):
    fit = england_2009.fitted(england, share)
    assert (fit.r0, fit.exposed, fit.share) == (
        printed(str(figures[0])),
        pytest.approx(figures[1], rel=0.005),
        printed(figures[2]),
    )
    assert (*fit.cases[[6, 12, 20]], fit.cases.sum()) == pytest.approx(cases, rel=0.005, abs=0.5)
    assert fit.peak_weeks == peaks
    if share is None:
        assert fit.error == printed("0.11")
    else:
        assert fit.cases[21] == pytest.approx(36_741, rel=0.005)
        assert 100 * fit.cases.sum() / share / 55e6 == printed("19")


@pytest.mark.parametrize(("share", "peak", "error"), [(0.03, 7400, "0.31"), (0.1, 174_000, "0.34")])
def test_the_second_waves_size_hangs_on_the_share_reported(england, share, peak, error):
    fit = england_2009.fitted(england, share)
    assert fit.cases[13:].max() == pytest.approx(peak, rel=0.01)
    assert fit.error == printed(error)


def test_the_holidays_make_the_second_wave():
    def with_strength(strength):
        infections = england_2009.weekly_infections(england_2009.england(strength), r0=1.483, exposed=1019)
        return england_2009.Fit(1.483, 1019, 0.06, math.nan, 0.06 * infections)

    held = with_strength(1)
    assert held.cases[[6, 12, 20, 21]] == pytest.approx([60_695, 3496, 70_416, 36_741], rel=0.001)
    assert [len(with_strength(strength).peak_weeks) for strength in (0.5, 0.6)] == [1, 2]
    assert with_strength(0.7).cases[13:].max() == pytest.approx(31_000, rel=0.02)
    unbroken = with_strength(0).cases
    assert 100 * (unbroken.max() / held.cases.max() - 1) == printed("181")
    assert 100 * (unbroken.sum() / held.cases.sum() - 1) == printed("33")


def test_neither_a_weaker_closure_nor_immunity_mends_the_blind_fit(england):
    immune = england.replace(ages=[age.replace(immune=0.3) for age in england.ages])
    for plan in (england_2009.england(0.5), immune):
        assert len(england_2009.fitted(plan).peak_weeks) == 1


def test_with_every_age_as_susceptible_the_trough_nearly_vanishes(england):
    alike = england.replace(ages=[age.replace(susceptibility=1) for age in england.ages])
    usual, even = (england_2009.fitted(plan, 0.06).cases for plan in (england, alike))
    assert usual[12] < 0.1 * usual[6]
    assert even[12] > 0.5 * even[6]
