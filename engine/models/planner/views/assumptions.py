"""The assumptions that matter most, told from the plan alone: no country's data is read."""

import math
from dataclasses import replace

from engine.base import prose
from engine.disease.presets.defaults import PLACES, Default, usual_strength
from engine.disease.presets.diseases import CAUTIONS, DISEASES
from engine.disease.presets.sources import Source
from engine.model.declaration import Case
from engine.models.planner.inputs.hints import name_or_count
from engine.models.planner.inputs.measures import KINDS
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.views import disease_figures
from engine.models.planner.views.disease_figures import STATUS_MEANINGS, Assumption, table
from engine.places import assumed
from engine.places.ages import FIRST_AGES
from engine.places.beds import BEDS
from engine.results.result import Action, Block, Note

_BEDS = "Hospital beds per 1,000 people"
_PAST_INFECTION, _ADULT = 0.9, 20
_CONTACTS = Source(
    "derived",
    "a new plan takes the synthetic matrices of Prem 2021 (Prem 2017 for ten countries). They are least sure for the "
    "old, and that can change deaths greatly",
)


def assumptions(plan: PlannerInputs) -> list[Block]:
    """The disease's caution, the short table, and the preset's other figures one click down."""
    preset, main = DISEASES.get(plan.disease), most_important(plan)
    blocks: list[Block] = [table("The assumptions that matter most", main, STATUS_MEANINGS)]
    if preset:
        every = [disease_figures.one_input(plan, preset, name) for name in preset.inputs if plan.applies(name)]
        every += disease_figures.each_column(plan, preset)
        rest = table("The disease's other figures", [row for row in every if row not in main], folded=True)
        blocks = [Note(f"{preset.label}: {preset.caution}", warning=True), *blocks, rest, Note(CAUTIONS[0])]
    return blocks + _past_infection(plan) + _fewer_contacts_for_the_old(plan)


def to_check(plan: PlannerInputs) -> int:
    """How many of the short table's figures are assumed."""
    return sum(row.status == "assumed" for row in most_important(plan))


def deciding(case: Case[PlannerInputs]) -> list[str]:
    """Warnings for the top of the page, where a figure that the user has not given decides the result."""
    return _deciding_immunity(case.inputs) + _deciding_care(case)


def _deciding_care(case: Case[PlannerInputs]) -> list[str]:
    plan, deaths = case.inputs, case.run.number("deaths")
    share = case.run.number("deaths_without_bed") / max(deaths, 1)
    is_assumed = assumed.income_behind([(region.beds, region.icu_beds) for region in plan.regions])
    if plan.fitted or share <= 0.5 or not is_assumed:
        return []
    return [
        f"{prose.share(share, 2)} of the deaths come from having no bed. That rests on opinion, and on an assumed "
        f"number of intensive-care beds: enter your own under “{PlannerInputs.regions.group}”."
    ]


def _deciding_immunity(plan: PlannerInputs) -> list[str]:
    if not _rests_on_immunity(plan):
        return []
    if not _has_had_it(plan):
        return [
            "Everyone who is not vaccinated counts as open to infection, at any age. If many adults have had the "
            "disease, the outbreak is far smaller: try that under “assumptions to check”."
        ]
    if any(row.status == "assumed" for row in disease_figures.immunity(plan, DISEASES[plan.disease])):
        return ["The shares immune are placeholders, and decide the result. Give your regions' coverage: see “Change”."]
    return []


def _rests_on_immunity(plan: PlannerInputs) -> bool:
    return plan.disease in DISEASES and DISEASES[plan.disease].has_immunity and not plan.fitted


def _has_had_it(plan: PlannerInputs) -> bool:
    return any(age.immune for age in plan.ages) or any(region.recovered for region in plan.regions)


def about_the_place(plan: PlannerInputs) -> list[str]:
    """A warning for each value that a new plan assumes of its place."""
    return [f"{row.label}: {row.value}. Assumed: {row.note}." for row in _place(plan) if row.status == "assumed"]


def most_important(plan: PlannerInputs) -> list[Assumption]:
    preset, kinds = DISEASES.get(plan.disease), {row.kind for row in plan.measures}
    in_play = {
        "fatality_without_bed": plan.has_beds and plan.fatality_without_bed > 1,
        "icu_fatality_without_bed": plan.icu_fatality_without_bed and any(region.icu_beds for region in plan.regions),
        "vaccine_efficacy": plan.doses_per_day or any(region.vaccinated for region in plan.regions),
        "mask_efficacy": plan.mask_compliance or "masks" in kinds,
    }
    rows = [] if plan.fitted else [disease_figures.reproduction(plan, preset), *disease_figures.immunity(plan, preset)]
    rows += disease_figures.severity(plan, preset)
    for name in preset.inputs if preset else in_play:
        row = disease_figures.one_input(plan, preset, name)
        if in_play.get(name) or (row.status == "changed" and plan.applies(name)):
            rows.append(row)
    return rows + _place(plan) + _measures(plan)


def _ours_if(is_ours: bool, label: str, value: str, source: Source, plan: PlannerInputs) -> Assumption:
    return Assumption.of(label, value, source) if is_ours else _yours(label, value, plan)


def _yours(label: str, value: str, plan: PlannerInputs) -> Assumption:
    if plan.is_example:
        return Assumption(label, value, "assumed", "invented for the example")
    return Assumption(label, value, "yours", "")


def _place(plan: PlannerInputs) -> list[Assumption]:
    unknown = Assumption(_BEDS, "not known", "assumed", "so they never run out, and nobody dies for want of one")
    rows = _hospitals(plan) if plan.has_beds else [unknown]
    imports = plan.imports_per_day
    where = name_or_count([region.title for region in plan.regions if region.import_weight])
    note = f"a trickle, into {where}" if imports else "the outbreak is not brought in again"
    is_ours = imports in (0, assumed.imports_per_day(plan.population), PlannerInputs.imports_per_day.default)
    value = f"{prose.number(imports)} a day" if imports else "none"
    rows.append(_ours_if(is_ours, PlannerInputs.imports_per_day.label, value, Source("assumed", note), plan))
    if len(plan.regions) > 1:
        rows.append(_travel(plan))
    if plan.contacts and plan.country:
        rows.append(Assumption.of("Who meets whom", prose.plural(len(plan.ages), "age group"), _CONTACTS))
    return rows


def _hospitals(plan: PlannerInputs) -> list[Assumption]:
    regions = [region for region in plan.regions if region.beds]
    beds, people = sum(region.beds for region in regions), max(sum(region.population for region in regions), 1)
    per_1000, cited = 1000 * beds / people, BEDS.get(plan.country)
    if cited and cited.is_near(per_1000):
        note = f"{cited.source}, for the whole country; regions get them by population"
        rows = [Assumption(_BEDS, prose.number(cited.per_1000), "cited", note)]
    else:
        rows = [_yours(_BEDS, prose.number(per_1000), plan)]

    taken = 1 - sum(region.free_beds for region in regions) / beds
    if plan.fitted and not taken:  # such a plan asks for the free beds alone
        where = name_or_count([region.title for region in regions])
        rows = [_yours("Free hospital beds", f"{prose.people(beds)} in {where}", plan)]
    else:
        is_ours = all(region.bed_occupancy == assumed.OCCUPANCY for region in regions)
        value = prose.share(taken) if taken else "none"
        rows.append(_ours_if(is_ours, "Beds already taken", value, PLACES["bed_occupancy"].source, plan))

    if care := sum(region.icu_beds for region in regions):
        label, value = "Intensive-care beds", f"{prose.people(care)} ({prose.share(care / beds, 2)} of beds)"
        income = assumed.income_behind([(region.beds, region.icu_beds) for region in regions])
        note = f"the median share of {income}-income countries in squire; income is judged by child mortality"
        rows.append(_ours_if(bool(income), label, value, Source("assumed", note), plan))
    return rows


def _travel(plan: PlannerInputs) -> Assumption:
    label, usual = "Travel between regions", assumed.TRAVEL["estimated_visitors"]
    linked = sum(link.visitors for link in plan.links) / max(plan.population, 1)
    value = f"{prose.share(plan.visit_scale * (plan.estimated_visitors + linked), 2)} of people away at any moment"
    if plan.estimated_visitors or plan.estimated_migration:
        note = "shared out by population and distance, which gets a typical pair of regions wrong by a factor of three"
        return Assumption(label, value, "assumed", note)
    if plan.country and math.isclose(linked, usual, rel_tol=0.01):
        pairs = "every other" if len(plan.regions) <= assumed.HUBS + 1 else f"the {assumed.HUBS} largest"
        note = f"without coordinates, distance is ignored, and each region is joined to {pairs} by population alone"
        return Assumption(label, value, "assumed", note)
    if not plan.links:
        return Assumption(label, "none", "assumed", "no visits or migration join the regions")
    migrants = plan.migration_scale * sum(link.migrants_per_day for link in plan.links)
    return _yours(label, value if linked else f"no visits; {prose.people(migrants)} move a day", plan)


def _measures(plan: PlannerInputs) -> list[Assumption]:
    strengths = [("lockdown", plan.contact_cut)] * plan.has_lockdown + [(m.kind, m.strength) for m in plan.measures]
    if plan.from_today:  # there a lockdown acts beyond what people already do, and comes with its own range
        strengths = [(kind, strength) for kind, strength in strengths if kind != "lockdown"]
    rows = [
        _strength(f"Strength: {KINDS[kind].label}", strength, usual_strength(kind), plan)
        for kind, strength in dict.fromkeys(strengths)
    ]
    if plan.doses_per_day:
        uptake = PlannerInputs.vaccine_uptake
        rows.append(Assumption(uptake.label, uptake.shown(plan.vaccine_uptake), "assumed", "vaccination stops there"))
    return rows


def _strength(label: str, strength: float, usual: Default, plan: PlannerInputs) -> Assumption:
    if strength == usual.value:
        return Assumption.of(label, prose.share(strength), usual.source)
    low, high = map(prose.share, usual.plausible)
    note = f"{low} to {high} is plausible: {usual.source.note}"
    return replace(_yours(label, prose.share(strength), plan), note=note)


def _past_infection(plan: PlannerInputs) -> list[Block]:
    """Coverage alone leaves every unvaccinated adult open to a disease that most of them may have had."""
    adults = {age.id for age in plan.ages if FIRST_AGES.get(age.id, 0) >= _ADULT}
    if not (_rests_on_immunity(plan) and adults) or _has_had_it(plan):
        return []
    rows = [age.stored() | ({"immune": _PAST_INFECTION} if age.id in adults else {}) for age in plan.ages]
    return [Action(f"Try it with {prose.share(_PAST_INFECTION)} of unvaccinated adults already immune", {"ages": rows})]


def _fewer_contacts_for_the_old(plan: PlannerInputs) -> list[Block]:
    """A way to see how much hangs on the least certain contacts."""
    old = {age.id for age in plan.ages if age.shielded}
    if not (old and plan.contacts and plan.country):
        return []
    rows = [
        row.stored() | {"per_day": assumed.rounded(row.per_day / 2)} if old & {row.age, row.other_age} else row.stored()
        for row in plan.contacts
    ]
    return [Action("Try it with the old meeting half as many people", {"contacts": rows})]
