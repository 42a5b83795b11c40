"""Who meets whom, and the rate of spread that gives a region its R₀."""

from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np

from engine.analysis.reproduction import spectral_radius
from engine.base.identity import by_identity
from engine.disease.course import Course, Formulas, course_of
from engine.disease.illness import WELL_SERVED
from engine.disease.inputs import BY_AGE, Age, Disease
from engine.inputs import Choice, Inputs, Number, Reference
from engine.results.result import Array

SETTINGS = {"home": "Home", "school": "School", "work": "Work", "other": "Elsewhere"}
_EVEN_PARTS = 0.25, 0.15, 0.2, 0.4  # assumed, without a table of contacts
ONE_AGE = (Age(id="all", share=1),)
disease_values = attrgetter(*Disease.fields)


class Contact(Inputs):
    setting = Choice("Where", None, SETTINGS, help="Measures act on one setting each.")
    age = Reference("Age", table="ages", help="The person's age group.")
    other_age = Reference("Meets", table="ages", help="The age group of those whom they meet.")
    per_day = Number("People a day", None, (0, 1e6), source="public data", help="How many of them one person meets.")


@dataclass(frozen=True, eq=False)
class Mixing:
    """Arrays run over ages. Without a table of ages there is one."""

    ages: tuple[Age, ...]
    columns: dict[str, Array]  # of the table of ages, with `share` adding up to 1
    contacts: Array  # `[setting, age, other age]`, scaled so that the most exposed age has an exposure of 1

    @property
    def exposure(self) -> Array:
        """`[age, other age]`: contacts in every setting, times the person's susceptibility."""
        return self.columns["susceptibility"][:, None] * self.contacts.sum(axis=0)

    def exposure_with(self, schools: Any, work: Any, gatherings: Any, shielding: Any) -> Array:
        """Under those levels of the measures, which may have axes of their own ahead of the ages'."""
        at_home, at_school, at_work, elsewhere = self.contacts
        outside = (1 - schools) * at_school + (1 - work) * at_work + (1 - gatherings) * elsewhere
        shielded = np.maximum.outer(self.columns["shielded"], self.columns["shielded"])
        return self.columns["susceptibility"][:, None] * (at_home + (1 - shielding * shielded) * outside)


@by_identity(2, 32)
def mixing_of(ages: tuple[Age, ...], contacts: tuple[Contact, ...]) -> Mixing:
    ages = ages or ONE_AGE
    names = [name for name in Age.fields if name not in ("id", "name")]
    columns = {name: np.array([getattr(age, name) for age in ages], float) for name in names}
    columns["share"] /= columns["share"].sum()
    matrices = np.zeros((len(SETTINGS), len(ages), len(ages)))
    if not contacts:
        matrices += np.multiply.outer(_EVEN_PARTS, columns["share"])[:, None]
    position = {age.id: index for index, age in enumerate(ages)}
    for row in contacts:
        matrices[list(SETTINGS).index(row.setting), position[row.age], position[row.other_age]] += row.per_day
    most = (columns["susceptibility"] * matrices.sum(axis=(0, 2))).max()
    return Mixing(ages, columns, matrices / (most or 1))


@dataclass(frozen=True, eq=False)
class Contagion:
    """How the illness passes between ages. The days are an infection's full infectiousness: mobile, and staying put."""

    course: Course
    values: Formulas  # by age
    away_days: Array
    home_days: Array
    generation: Array  # `[age, age]`: the next-generation matrix for a head, at a spread of 1 a day
    radius: float

    @property
    def most_severity(self) -> float:
        """What the share admitted can be multiplied by before everyone ill at some age is."""
        return 1 / max(float(np.max(self.values["admitted"])), 1e-9)

    def risks(self, susceptible: Any = 1.0) -> Array:
        """New infections a head, against other ages, once the outbreak has settled. Ages are the last axis."""
        values, vectors = np.linalg.eig(np.atleast_1d(susceptible)[..., None] * self.generation)
        return np.abs(np.take_along_axis(vectors, values.real.argmax(axis=-1)[..., None, None], axis=-1)[..., 0])


@by_identity(1, 256)  # every copy of a scenario is checked
def contagion_of(mixing: Mixing, disease: tuple[float, ...]) -> Contagion:
    """`disease` is from `disease_values`."""
    given = dict(zip(Disease.fields, disease, strict=True))
    by_age = {} if mixing.ages is ONE_AGE else {name: mixing.columns[name] for name in BY_AGE}
    values = Formulas((given | by_age).__getitem__)
    course = course_of(values, WELL_SERVED)
    away, home = (days + np.zeros(len(mixing.ages)) for days in course.infectious_days(values))
    generation = mixing.exposure * (away + home)
    return Contagion(course, values, away, home, generation, float(spectral_radius(generation)))
