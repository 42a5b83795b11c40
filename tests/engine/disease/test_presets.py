import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.disease.presets.defaults import MEASURES, PLACES
from engine.disease.presets.diseases import DISEASES, UNSUITED, get_disease
from engine.disease.presets.pooling import deaths_per_infection, pooled

BANDS = (0, 5, 20, 50, 65)


@pytest.mark.parametrize("disease", DISEASES.values(), ids=DISEASES)
def test_every_figure_has_a_source_and_a_status(disease):
    columns = disease.rows[0].keys() - {"from_age"} - (set() if disease.has_immunity else {"immune"})
    assert disease.sources.keys() - {"rows_high_income"} == {"r0", *disease.inputs, *columns}
    assert {source.status for source in disease.sources.values()} <= {"cited", "derived", "assumed"}


def test_each_default_lies_in_its_range():
    for default in (*MEASURES.values(), *PLACES.values()):
        assert default.plausible[0] <= default.value <= default.plausible[1]


def test_pooling_indias_old():
    people = np.array([1.0] * 13 + [37_310, 23_868, 14_769, 14_057])
    old = pooled(DISEASES["covid_ancestral"].rows, people, BANDS)[-1]
    expected = {
        "immune": 0, "susceptibility": 0.7960, "symptomatic_share": 0.6636, "hospital_share": 0.1687,
        "icu_share": 0.1905, "hospital_fatality": 0.1963, "icu_fatality": 0.6056,
    }  # fmt: skip
    assert old == pytest.approx(expected, abs=5e-5)
    assert deaths_per_infection(old) == pytest.approx(0.03070, abs=5e-6)


@given(st.sampled_from(list(DISEASES.values())), st.lists(st.floats(1, 1e8), min_size=21, max_size=21))
def test_pooling_keeps_the_deaths_of_people_equally_exposed(disease, people):
    def deaths(count, row):
        return count * (1 - row["immune"]) * row["susceptibility"] * deaths_per_infection(row)

    covering = [[row for row in disease.rows if row["from_age"] <= 5 * group][-1] for group in range(21)]
    [whole] = pooled(disease.rows, np.array(people))
    assert deaths(sum(people), whole) == pytest.approx(sum(map(deaths, people, covering)))


def test_a_band_that_nobody_falls_ill_in_is_pooled_by_its_people():
    rows = tuple(dict(row, symptomatic_share=0) for row in DISEASES["flu_1957"].rows)
    [whole] = pooled(rows, np.ones(10))
    assert whole["hospital_share"] == pytest.approx(0.9 * 0.000833 + 0.1 * 0.0208)


@pytest.mark.parametrize("key", UNSUITED)
def test_an_unsuited_disease_is_refused_with_its_reason(key):
    with pytest.raises(InputError, match=f"does not suit this disease. {key.title()} spreads"):
        get_disease(key.title())


def test_a_misspelt_disease_gets_the_nearest():
    with pytest.raises(InputError, match="Did you mean flu_2009") as refusal:
        get_disease("flu2009")
    assert refusal.value.input == "disease"
