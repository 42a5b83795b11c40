"""Linked cities, migration and repeated lockdowns (after Kiran, Roy, Abbas and Taraphder 2021)."""

from engine.inputs import Depends
from engine.model.declaration import Analysis, Model
from engine.model.work import Work
from engine.models.cities import lockdowns, migration, outputs, overview, r0_views
from engine.models.cities.about import ABOUT
from engine.models.cities.inputs import PRACTICAL, CitiesInputs
from engine.models.cities.presets import PRESETS
from engine.results.profile import Price

_TIMING = {"none": "travel_multiplier", "one_off": "start_day", "punctuated": "closed_days", "triggered": "trigger_on"}
_ROW_DAY_SECONDS = 0.2e-6  # measured


def _work(inputs: CitiesInputs) -> Work:
    tables = (inputs.paper_cities, inputs.paper_migration) if inputs.is_paper else (inputs.cities, inputs.travel)
    size = inputs.days * sum(map(len, tables))
    return Work(size, size * _ROW_DAY_SECONDS)


MODEL = Model(
    name="cities",
    title="Linked cities and repeated lockdowns",
    question="Where and when does the load land, and what does each lockdown pattern buy?",
    about=ABOUT,
    inputs=CitiesInputs,
    presets=PRESETS,
    simulate=outputs.simulate,
    outputs=outputs.OUTPUTS,
    outcomes=outputs.outcomes,
    baseline=outputs.baseline,
    baseline_text="the same cities and disease with their usual travel, and no lockdown, exodus or voluntary caution",
    answer=overview.answer,
    own_analyses=[
        Analysis("over-time", "Over time", overview.over_time, overview.ViewOptions),
        Analysis(
            "lockdown-patterns",
            "Lockdown patterns",
            lockdowns.patterns,
            heavy=True,
            only_when=PRACTICAL,
            tab="Lockdowns",
        ),
        Analysis("punctuated-lockdown", "Stop and go", lockdowns.punctuated, heavy=True, tab="Lockdowns"),
        Analysis("migration", "Migration", migration.levels, migration.MigrationOptions, heavy=True),
        Analysis("reproduction-number", "Network R₀", r0_views.parts, tab="R₀"),
        Analysis(
            "r0-against-migration",
            "R₀ and migration",
            r0_views.against_migration,
            r0_views.CurveOptions,
            True,
            tab="R₀",
        ),
    ],
    price=Price("days_closed", "closure", "deaths"),
    map_axes=(Depends("schedule", _TIMING), Depends("mode", {"practical": "r0", "paper": "transmission_rate"})),
    work=_work,
    is_study=True,
)
