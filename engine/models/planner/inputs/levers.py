"""Which of a plan's inputs have an effect, the timeline's cells as levers, and the levers that analyses open on."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from engine.analysis.levers import cell_name
from engine.inputs import Depends, Field
from engine.models.planner.inputs import hints
from engine.models.planner.inputs.declared import PATTERNS
from engine.models.planner.inputs.measures import KINDS, Measure

if TYPE_CHECKING:
    from engine.models.planner.inputs.plan import PlannerInputs

_T = TypeVar("_T")
_Test = Callable[[Any], object]
_LONGEST, _STRONGEST = 180, 2  # where sweeps of a row's length and strength end, unless it is already beyond


def _travels(*columns: str, estimates: tuple[str, ...]) -> _Test:
    return lambda plan: (
        any(getattr(plan, name) for name in estimates)
        or any(getattr(link, column) for link in plan.links for column in columns)
    )


_moves = _travels("migrants_per_day", estimates=("estimated_migration",))
_flees = _travels("exodus_per_day", estimates=("estimated_exodus",))
_visits = _travels("visitors", estimates=("estimated_visitors",))
_NEEDS: dict[str, _Test] = {
    "return_scale return_date quarantine_share journey_contact train_capacity bus_capacity train_speed bus_speed "
    "train_extra_hours bus_extra_hours bus_legs": lambda plan: plan.returns,
    "quarantine_days": lambda plan: plan.returns and plan.quarantine_share,
    "migration_scale": lambda plan: _moves(plan) or (plan.has_lockdown and _flees(plan)),
    "exodus_days": _flees,
    "visit_scale": _visits,
    "travel_cut": lambda plan: plan.imports_per_day or _moves(plan) or _visits(plan),
    "lockdown_everywhere": lambda plan: not all(region.locks_down for region in plan.regions),
    "mask_date": lambda plan: plan.mask_factor != plan.mask_factor_today,
    "mask_efficacy": lambda plan: (
        plan.mask_compliance or plan.mask_factor_today < 1 or any(row.kind == "masks" for row in plan.measures)
    ),
    "vaccination_date vaccine_uptake dose_stock": lambda plan: plan.doses_per_day,
    "vaccine_efficacy vaccine_action vaccine_severe vaccine_wanes vaccine_days": lambda plan: (
        plan.doses_per_day or any(region.vaccinated for region in plan.regions)
    ),
    "treatment_date": lambda plan: plan.treatment_speedup > 1,
    "fatality_without_bed": lambda plan: plan.has_beds,
    "icu_fatality_without_bed": lambda plan: any(region.icu_beds for region in plan.regions),
    "restrictions_lifted": lambda plan: plan.contact_cut_today,
    "lift_date": lambda plan: plan.contact_cut_today and plan.restrictions_lifted,
}
_NEED_OF = {name: test for names, test in _NEEDS.items() for name in names.split()}


def is_needed(plan: "PlannerInputs", name: str) -> bool:
    """Whether the plan has what an input acts on."""
    return name not in _NEED_OF or bool(_NEED_OF[name](plan))


def row_titles(plan: "PlannerInputs") -> list[str]:
    """Rows of one kind are numbered."""
    total, seen = Counter(row.kind for row in plan.measures), Counter[str]()
    titles = []
    for row in plan.measures:
        seen[row.kind] += 1
        titles.append(f"{row.title} {seen[row.kind]}" if total[row.kind] > 1 else row.title)
    return titles


def timeline_cells(plan: "PlannerInputs") -> dict[tuple[str, int, str], Field[Any]]:
    cells: dict[tuple[str, int, str], Field[Any]] = {}
    for index, (row, title) in enumerate(zip(plan.measures, row_titles(plan), strict=True)):
        most = KINDS[row.kind].most
        cells["measures", index, "start_date"] = replace(
            Measure.start_date, label=f"{title}: first day", slider=hints.first_months(plan)
        )
        cells["measures", index, "days"] = replace(
            Measure.days, label=f"{title}: length", slider=(0, min(_LONGEST, plan.days))
        )
        cells["measures", index, "strength"] = replace(
            Measure.strength, label=f"{title}: strength", allowed=(0, most), slider=(0, min(most, _STRONGEST))
        )
    return cells


def leading_cell(column: str, but: tuple[str, ...] = ("variant",)) -> Callable[["PlannerInputs"], str | None]:
    """That column of the timeline's costliest row, in a plan whose lockdown slider is off."""

    def name(plan: "PlannerInputs") -> str | None:
        rows = [(index, row) for index, row in enumerate(plan.measures) if row.kind not in but]
        if plan.lockdown_mode != "none" or not rows:
            return None
        index, _ = max(rows, key=lambda at: (at[1].kind == "lockdown", KINDS[at[1].kind].costs_contact, -at[0]))
        return cell_name("measures", index, column)

    return name


def opening_lever(locking: str, otherwise: str, column: str = "") -> Depends[str]:
    """An analysis's first choice of lever: with the lockdown slider on, without it, or a column of the timeline."""
    values = dict.fromkeys(PATTERNS, locking) | {"none": otherwise}
    return Depends("lockdown_mode", values, leading_cell(column) if column else None)


def suited(usual: _T, instead: Callable[["PlannerInputs"], _T | None]) -> Depends[_T]:
    """An option's default, which gives way in a plan that it does not suit."""
    return Depends("lockdown_mode", dict.fromkeys(PATTERNS, usual), instead)
