"""What a plan takes and what comes of it: in natural units, in life-years, and in money at the user's own prices."""

import math

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.planner.baseline import called, is_no_new_measures
from engine.models.planner.figures.outputs import OUTPUTS, REGION
from engine.models.planner.figures.run import REGIONAL
from engine.models.planner.inputs.declared import PRICES
from engine.models.planner.inputs.measures import PRICED
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.tables import Region
from engine.models.planner.views.answer import is_compared, same_period
from engine.models.planner.views.price import days_of
from engine.results.against_baseline import key_figure
from engine.results.result import Block, Note, Quantity, Report, Run, Table

_Case = Case[PlannerInputs]
_FLEET = "trains", "buses", "train_days", "bus_days"
_BY_REGION = "days_closed", "lockdown_person_days", "doses", "quarantine_places", "quarantine_person_days"
_SPENT = "contact_days_lost", "school_days_lost", *_BY_REGION, *_FLEET
_HARM = (
    "deaths_without_bed", "life_years_lost", "infections", "admissions", "ward_bed_days", "icu_bed_days",
    "days_over_capacity", "bed_days_short", "days_over_icu", "workers_moved",
)  # fmt: skip
_OF_ALL_DEATHS = "deaths_without_bed", "life_years_lost"  # a fitted plan shows only the deaths that are reported
_LABELS = {"deaths_without_bed": "Of which for want of a bed (rests on opinion)"}
_COLUMNS = REGIONAL | {"days_closed": Quantity("Days in lockdown", "number", digits=4)}
_NONE = 0.005  # less is round-off


def costs(case: _Case, options: NoOptions) -> Report:
    inputs, run = case.inputs, case.run
    harm = [inputs.deaths_key, *(key for key in _HARM if not (inputs.fitted and key in _OF_ALL_DEATHS))]
    tables = [
        _beside_the_baseline(case, "What it takes", [key for key in _SPENT if _is_used(case, key)]),
        _beside_the_baseline(case, "What comes of it", [key for key in harm if key == harm[0] or _is_used(case, key)]),
        _in_money(case),
    ]
    blocks: list[Block] = [table for table in tables if table.rows]
    if len(inputs.regions) > 1 and (keys := tuple(key for key in _BY_REGION if run.number(key) > _NONE)):
        paying = [at for at in inputs.regions if any(run.number(f"{key}_{at.id}") > _NONE for key in keys)]
        paying.sort(key=lambda region: -run.number(f"{keys[min(1, len(keys) - 1)]}_{region.id}"))
        blocks.append(by_region("By region", run, paying, keys))
    if run.number("contact_days_lost") > _NONE:
        blocks.append(Note("Contact is counted for the average person: 10 days at half their usual contact count 5."))
    if not inputs.prices:
        blocks.append(Note(f"To add these up as money, enter your own prices under “{PRICES}”."))
    if inputs.has_bands:
        blocks.append(Note("These figures are for one central run. The overview has the ranges."))
    return Report(_reading(case), blocks, {key: run.summary[key] for key in (*_SPENT, *_HARM, "total_cost")})


def vehicles(run: Run) -> list[str]:
    return [prose.plural(run.number("trains"), "train"), prose.plural(run.number("buses"), "bus", "buses")]


def _amount(run: Run, key: str) -> float:
    """A return dated after the run has a fleet, but uses none of it."""
    return 0 if key in _FLEET and run.number("workers_moved") < 1 else run.number(key)


def _is_used(case: _Case, key: str) -> bool:
    return any(_amount(run, key) > _NONE for run in (case.run, case.baseline_run))


def _money(inputs: PlannerInputs, amount: float) -> str:
    return f"{prose.number(amount)} {inputs.currency}".strip()


def _reading(case: _Case) -> str:
    inputs, run = case.inputs, case.run
    amounts = {
        "contact_days_lost": f"{days_of(run.number('contact_days_lost'))} of the average person's contact",
        "school_days_lost": f"{prose.people(run.number('school_days_lost'))} pupil-days of school",
        "doses": f"{prose.people(run.number('doses'))} vaccine doses",
        "quarantine_places": f"{prose.people(run.number('quarantine_places'))} quarantine places",
        **dict(zip(_FLEET, vehicles(run), strict=False)),
    }
    spent = prose.listing(text for key, text in amounts.items() if _amount(run, key) > _NONE)
    spent = spent or "no contact from anyone, and no doses or vehicles"
    parts = [f"By {prose.day(inputs.end_date)} this plan takes {spent}."]
    saved = case.baseline_run.number("life_years_lost") - run.number("life_years_lost")
    if is_compared(case) and not inputs.fitted and abs(saved) >= 1:
        parts.append(
            f"{prose.people(abs(saved))} {'fewer' if saved > 0 else 'more'} years of life are lost than {called(case)}."
        )
    if inputs.prices:
        ours, theirs = (_money(inputs, sum(_priced(inputs, side).values())) for side in (run, case.baseline_run))
        against = f", against {theirs} {'' if is_no_new_measures(case) else 'for '}{called(case)}" * is_compared(case)
        parts.append(f"At your prices it comes to {ours}{against}.")
    return " ".join(parts)


def _beside_the_baseline(case: _Case, title: str, keys: list[str]) -> Table:
    def row(key: str) -> list[Value]:
        ours, theirs = _amount(case.run, key), _amount(case.baseline_run, key)
        change = key_figure(OUTPUTS[key], ours, theirs).note if same_period(case) else "over other dates"
        if same_period(case) and OUTPUTS[key].kind != "people" and not math.isnan(ours - theirs):
            change = f"{prose.number(abs(ours - theirs))} {'fewer' if ours < theirs else 'more'}"
        values = [None if math.isnan(value) else _rounded(value, OUTPUTS[key]) for value in (ours, theirs)]
        cells: list[Value] = [
            _LABELS.get(key, OUTPUTS[key].heading),
            *values,
            "same" if values[0] == values[1] else change,
        ]
        return cells[: len(columns)]

    columns = [Quantity("Item", "text"), Quantity("This plan", "number")]
    columns += [Quantity(case.baseline_name, "number"), Quantity("Change", "text")] * bool(case.differences)
    return Table(title, columns, [row(key) for key in keys])


def _rounded(value: float, quantity: Quantity) -> float:
    return round(value, 0 if quantity.kind == "people" and value >= 1 else 2)


def _item_amount(inputs: PlannerInputs, run: Run, item: str) -> float:
    if item == "contact_person_days":
        return run.number("contact_days_lost") * inputs.population
    return 0 if math.isnan(amount := run.number(item)) else amount


def _prices(inputs: PlannerInputs) -> dict[str, float]:
    return {row.item: sum(other.price for other in inputs.prices if other.item == row.item) for row in inputs.prices}


def _priced(inputs: PlannerInputs, run: Run) -> dict[str, float]:
    """Both the plan and its baseline take the plan's prices."""
    return {item: price * _item_amount(inputs, run, item) for item, price in _prices(inputs).items()}


def _in_money(case: _Case) -> Table:
    inputs, compared = case.inputs, is_compared(case)
    sides = [_priced(inputs, run) for run in (case.run, case.baseline_run)[: 1 + compared]]
    rows: list[list[Value]] = [
        [PRICED[item], price, _item_amount(inputs, case.run, item), *(side[item] for side in sides)]
        for item, price in _prices(inputs).items()
        if any(side[item] > 0 for side in sides)
    ]
    columns = [Quantity("Item", "text"), Quantity("Price", "number", inputs.currency, 10), Quantity("How many")]
    columns += [Quantity(name, "number", inputs.currency) for name in ("This plan", case.baseline_name)[: len(sides)]]
    caption = "Only what you have priced is counted."
    if "life_years_lost" in sides[0] and not any(age.life_years for age in inputs.ages):
        caption += " Years of life count for nothing here, as the table of ages gives none."
    elif "life_years_lost" in sides[0] and inputs.fitted:
        caption += " Years of life rest on the assumed share who die, not on the reported deaths."
    return Table("At your prices", columns, rows, ["In all", "", "", *(sum(side.values()) for side in sides)], caption)


def by_region(title: str, run: Run, regions: list[Region], keys: tuple[str, ...]) -> Table:
    rows: list[list[Value]] = [
        [region.title, *(run.summary[f"{key}_{region.id}"].value for key in keys)] for region in regions
    ]
    totals: list[Value] = ["All regions", *(run.summary[key].value for key in keys)]
    captions = {
        "quarantine_places": "The total of places is the most needed on any one day.",
        "days_closed": "The total of days in lockdown is the average person's.",
    }
    caption = " ".join(text for key, text in captions.items() if key in keys)
    return Table(title, [REGION, *(_COLUMNS[key] for key in keys)], rows, totals, caption, folded=len(rows) > 12)
