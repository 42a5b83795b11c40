"""The eight diseases that a plan can start from, and those that the model does not suit."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from engine.base.errors import InputError
from engine.disease.presets.sources import Source, read
from engine.inputs.record import unknown

KEYS = ("covid_ancestral", "covid_delta", "covid_omicron", "flu_1918", "flu_1957", "flu_2009", "sars_2003", "measles")
AgeRows = tuple[Mapping[str, float], ...]  # each runs from its `from_age` up to the next, and the last has no end


@dataclass(frozen=True)
class DiseasePreset:
    key: str
    label: str
    caution: str
    r0: float
    inputs: Mapping[str, Any]  # the planner's, as a scenario file holds them
    rows: AgeRows
    rows_high_income: AgeRows  # the same as `rows`, where no difference is known
    sources: Mapping[str, Source]  # for r0, each input and each column of the rows

    @property
    def has_immunity(self) -> bool:
        """Whether it starts with people immune. Those shares are placeholders."""
        return any(row["immune"] for row in self.rows)


def _preset(key: str) -> DiseasePreset:
    file = read(key)
    rows, high_income = (
        tuple({"immune": 0.0} | dict(zip(file["columns"], row, strict=True)) for row in file.get(table, file["rows"]))
        for table in ("rows", "rows_high_income")
    )
    sources = {name: Source(entry["status"], entry["note"]) for entry in file["sources"] for name in entry["figures"]}
    return DiseasePreset(key, file["label"], file["caution"], file["r0"], file["inputs"], rows, high_income, sources)


DISEASES = {key: _preset(key) for key in KEYS}

UNSUITED = {
    "cholera": "Cholera spreads through water and food, and the model has only contact between people.",
    "dengue": "Dengue spreads by mosquitoes, and a second infection is worse than the first. The model has neither.",
    "ebola": "Ebola spreads most in care and at burials, and in the model patients and the dead infect nobody.",
    "mpox": "Mpox spreads through close and sexual contact in small networks, and the model mixes each age evenly.",
}

CAUTIONS = (
    "A preset describes a past outbreak, mostly in rich countries. A new disease will differ.",
    "Nobody starts immune, except with measles, whose immune shares are placeholders. Enter your own.",
    "The periods are time spent spreading, not the length of the illness.",
    "Nobody changes their behaviour unprompted, so unchecked peaks are too high.",
    "Deaths for want of a bed rest on opinion. The 1918, 1957 and measles presets add none, since their death rates "
    "already reflect little intensive care: with those, more beds save no lives in the model.",
    "Vaccine figures average the first four to six months for COVID-19 and one season for influenza, so they flatter "
    "a longer plan. Letting protection fade counts that twice, and also ends protection from severe illness.",
    "A lockdown already includes schools, work and gatherings. Without one, closing all three cuts COVID-19's R by "
    "two thirds at most, since contact at home goes on.",
    "The measures' strengths come from Europe. Most countries' contacts are synthetic, and least sure for the old, "
    "who account for most deaths from COVID-19.",
    "Early case counts cannot tell how many infections were missed, and so cannot size a later wave.",
)


def get_disease(key: str) -> DiseasePreset:
    """Raises InputError for any other key, with the reason where it is a disease that the model does not suit."""
    spelt = str(key).strip().lower()
    if spelt in UNSUITED:
        raise InputError("disease", f"The planner does not suit this disease. {UNSUITED[spelt]}")
    if spelt not in DISEASES:
        raise InputError("disease", unknown(key, DISEASES, "disease").message)
    return DISEASES[spelt]
