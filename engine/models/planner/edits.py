"""What follows from an edit on the page. A link that is opened is never changed."""

from datetime import date, timedelta
from typing import Any

from engine.disease.presets.diseases import DISEASES
from engine.models.planner.inputs.change_of_disease import with_disease
from engine.models.planner.inputs.measures import Measure
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import DATES, left_from_example
from engine.results.result import Changes


def after_edit(before: PlannerInputs, now: PlannerInputs) -> Changes:
    return with_first_day(before, now) | _without_the_example(before, now) | _with_the_preset(before, now)


def _with_the_preset(before: PlannerInputs, now: PlannerInputs) -> Changes:
    """Where the disease alone was chosen. A preset or a file that names one brings its own figures."""
    is_chosen = now.disease not in ("", before.disease) and now == before.replace(disease=now.disease)
    return with_disease(now, DISEASES[now.disease]) if is_chosen and not now.from_today else {}


def with_first_day(before: PlannerInputs, now: PlannerInputs) -> Changes:
    """The measures keep their day of the run, unless the same edit dated them."""
    if not (shift := now.start_date - before.start_date):
        return {}
    moved: Changes = {
        name: _moved(now.fields[name], getattr(now, name), shift)
        for name in DATES
        if getattr(now, name) == getattr(before, name)
    }
    if now.measures == before.measures:
        dated = Measure.start_date
        moved["measures"] = [row.replace(start_date=_moved(dated, row.start_date, shift)) for row in now.measures]
    return moved


def _moved(declared: Any, day: date, shift: timedelta) -> date:
    first, last = declared.allowed
    return min(max(day + shift, first), last)


def _without_the_example(before: PlannerInputs, now: PlannerInputs) -> Changes:
    """Regions put in place of the example's do not inherit its inventions. A change to one row is no such thing."""
    if not before.is_example:
        return {}
    theirs, ours = ({(region.id, region.population) for region in side.regions} for side in (before, now))
    if max(len(theirs - ours), len(ours - theirs)) < 2:
        return {}
    invented = {
        table: [row for row in getattr(now, table) if row not in now.default(table)] for table in ("links", "returns")
    }
    imports = {"imports_per_day": 0} if now.imports_per_day == now.default("imports_per_day") else {}
    return left_from_example(now) | invented | imports | {"compare_with": now.default("compare_with")}
