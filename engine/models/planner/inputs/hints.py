"""What the main levers' values mean in people, and how far their sliders reach."""

import math
from datetime import date, timedelta
from typing import TYPE_CHECKING

from engine.base import prose
from engine.calibration import lockdowns

if TYPE_CHECKING:
    from engine.models.planner.inputs.plan import PlannerInputs

_SLIDER_DAYS = 180


def name_or_count(titles: list[str]) -> str:
    """One region by its name, and any other number by how many they are."""
    return titles[0] if len(titles) == 1 else prose.plural(len(titles), "region")


def some_of(names: list[str], most: int = 3) -> str:
    """The names, or the first and a count when they would not fit in a sentence."""
    return prose.listing(names if len(names) <= most else [names[0], prose.plural(len(names) - 1, "other region")])


def every_region(inputs: "PlannerInputs", beds: str = "beds") -> str:
    """Those of which something can be said about running out of that kind of bed."""
    known = [region for region in inputs.regions if getattr(region, beds)]
    if len(known) == 1:
        return known[0].title
    return (
        "every region"
        if all(getattr(region, beds) for region in inputs.regions if region.population)
        else "every region with beds entered"
    )


def first_months(inputs: "PlannerInputs") -> tuple[date, date]:
    return inputs.start_date, inputs.start_date + timedelta(min(_SLIDER_DAYS, inputs.days - 1))


def dose_range(inputs: "PlannerInputs") -> tuple[float, float]:
    return 0, min(max(float(f"{0.02 * inputs.population:.2g}"), 10), 1e9)


def _since(inputs: "PlannerInputs", first: date) -> str:
    if first >= inputs.end_date:
        return "but only after the run ends"
    if first <= inputs.start_date:
        return "from the start"
    return f"from {prose.day(first, year=first.year != inputs.start_date.year)}"


def lockdown(inputs: "PlannerInputs") -> str:
    closing = [region.title for region in inputs.regions if inputs.closes(region)]
    if not closing:
        return "no region locks down"
    where = "every region" if len(closing) == len(inputs.regions) > 1 else some_of(closing)
    length = prose.plural(inputs.lockdown_days, "day")
    if inputs.lockdown_mode == "triggered":
        return f"once patients fill {prose.share(inputs.trigger_close)} of free beds, in {where}"
    if inputs.lockdown_mode == "cycling":
        return f"{prose.plural(inputs.lockdown_cycles, 'closure')} of {length}, in {where}"
    return f"{length}, in {where}"


def strength(inputs: "PlannerInputs") -> str:
    return lockdowns.ABOUT_THE_STRENGTH if inputs.from_today else ""


def outlook(inputs: "PlannerInputs") -> str:
    return inputs.outlook_note


def migration(inputs: "PlannerInputs") -> str:
    closing = {region.id: region.population for region in inputs.regions if inputs.closes(region)}
    exodus = sum(link.exodus_per_day for link in inputs.links if link.origin in closing)
    exodus += inputs.estimated_exodus * sum(closing.values()) / max(inputs.exodus_days, 1)
    if exodus and inputs.exodus_days and inputs.migration_scale:
        return f"{prose.people(inputs.migration_scale * exodus)} people a day leave as lockdown begins"
    everyday = (
        sum(link.migrants_per_day for link in inputs.links) + inputs.estimated_migration * inputs.population / 365
    )
    if not everyday:
        return "no moves between regions are entered"
    return f"{prose.people(inputs.migration_scale * everyday)} people a day move region"


def visits(inputs: "PlannerInputs") -> str:
    away = sum(link.visitors for link in inputs.links) + inputs.estimated_visitors * inputs.population
    return f"{prose.people(inputs.visit_scale * away)} people away at a time"


def _effect(inputs: "PlannerInputs", factor: float, first: date) -> str:
    size = prose.share(abs(factor - 1), 2)
    return f"{'cuts' if factor < 1 else 'raises'} transmission by {size} {_since(inputs, first)}"


def masks(inputs: "PlannerInputs") -> str:
    if inputs.mask_factor != inputs.mask_factor_today:
        return _effect(inputs, inputs.mask_factor / inputs.mask_factor_today, inputs.mask_date)
    if any(row.kind == "masks" for row in inputs.measures):
        return "none beyond those on the timeline"
    if inputs.from_today:
        return "no change from today"
    return "no effect" if inputs.mask_compliance else "nobody wears one"


def lifting(inputs: "PlannerInputs") -> str:
    if inputs.contact_factor_lifted != inputs.contact_factor_today:
        return _effect(inputs, inputs.contact_factor_lifted / inputs.contact_factor_today, inputs.lift_date)
    return "they stay as they are" if inputs.contact_cut_today else "no restrictions are entered"


def vaccination(inputs: "PlannerInputs") -> str:
    if not inputs.doses_per_day or inputs.population < 1:
        return "none beyond today's" if inputs.from_today else "nobody is vaccinated"
    if inputs.dose_stock:
        days = prose.plural(math.ceil(min(inputs.dose_stock / inputs.doses_per_day, 1e9) - 1e-9), "day")
        return f"{prose.people(inputs.dose_stock)} doses last {days}, {_since(inputs, inputs.vaccination_date)}"
    pace = prose.share(inputs.doses_per_day / inputs.population, 2)
    return f"{pace} of the population a day {_since(inputs, inputs.vaccination_date)}"


def arrivals(inputs: "PlannerInputs") -> str:
    if not inputs.returns:
        return "No return routes yet."
    seats = (inputs.return_scale * (route.train_per_day + route.bus_per_day) for route in inputs.returns)
    flow = sum(min(offered, route.workers) for offered, route in zip(seats, inputs.returns, strict=True))
    return f"{prose.people(flow)} workers a day {_since(inputs, inputs.return_date)}" if flow else "no organised return"
