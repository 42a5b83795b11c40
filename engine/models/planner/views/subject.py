"""The card that says what a plan is about, and the view behind its "assumptions to check"."""

from engine.base import prose
from engine.calibration.inputs import OUTLOOKS
from engine.disease.presets.diseases import DISEASES
from engine.model.declaration import Case, NoOptions, Subject
from engine.models.planner.inputs.hints import name_or_count, some_of
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.presets import is_invented
from engine.models.planner.views.assumptions import assumptions, most_important, to_check
from engine.models.planner.views.disease_figures import is_changed
from engine.results.result import Report

ANALYSIS = "assumptions"


def subject(inputs: PlannerInputs) -> Subject:
    regions, count = inputs.regions, to_check(inputs)
    size = name_or_count([region.title for region in regions])
    place = ", ".join(dict.fromkeys(filter(None, [inputs.country, size])))
    preset = DISEASES.get(inputs.disease)
    disease = preset.label if preset else "An assumed disease" if is_invented(inputs) else "The disease as entered"
    if preset and is_changed(inputs, preset):
        disease = f"{preset.label}, with changes"
    return Subject(
        "Invented example" if is_invented(inputs) else place,
        [disease, _beginning(inputs)],
        f"{prose.plural(count, 'assumption')} to check" if count else "See the assumptions",
        ANALYSIS,
        own=not inputs.is_example,
    )


def _beginning(inputs: PlannerInputs) -> str:
    first = prose.day(inputs.start_date)
    if inputs.fitted:
        return (
            f"From counts to {prose.day(inputs.fitted[0].last_date)}. Outlook: {OUTLOOKS[inputs.outlook].label.lower()}"
        )
    infected = [
        (region.title, region.exposed + region.presymptomatic + region.symptomatic + region.asymptomatic)
        for region in inputs.regions
    ]
    seeded = sorted((pair for pair in infected if pair[1]), key=lambda pair: -pair[1])
    if not seeded:
        return f"Nobody infected on {first}"
    where = some_of([title for title, _ in seeded], 2)
    return f"{prose.people(sum(people for _, people in seeded))} infected in {where} on {first}"


def report(case: Case[PlannerInputs], options: NoOptions) -> Report:
    counts = f"{to_check(case.inputs)} of {len(most_important(case.inputs))}"
    reading = f"Of the figures that matter most, {counts} are assumed. Each can be changed among the levers."
    return Report(reading, assumptions(case.inputs))
