"""A plan's measures as bars: those of the main sliders and the rows of the table, the earliest first."""

import math
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from engine.base import prose
from engine.models.planner.inputs.hints import some_of
from engine.models.planner.inputs.measures import KINDS, Measure
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.policy import in_force
from engine.models.planner.inputs.tables import Region
from engine.models.planner.views import vaccine_order
from engine.models.planner.views.new_measures import source_of
from engine.results.drawings import Bar, Handle, Marks, Timeline
from engine.results.result import Action

_COLOURS = {name: index for index, name in enumerate(KINDS)} | {"travel": 3, "beds": 7, "variant": 4, "doses": 8}
_OTHER = 7
_PATTERN_INPUTS = {"cycling": ["open_days", "lockdown_cycles"], "triggered": ["trigger_close", "trigger_open"]}


def timeline(inputs: PlannerInputs, title: str = "Measures") -> Timeline:
    """It needs no run, so a lockdown with a hospital trigger is one bar for as long as it is watched."""
    rows = [_row(inputs, index, row) for index, row in enumerate(inputs.measures)]
    bars = sorted([*_sliders(inputs), *rows], key=lambda bar: bar.start)
    return Timeline(title, inputs.start_date, inputs.end_date, bars)


def _sliders(inputs: PlannerInputs) -> Iterator[Bar]:
    bars = {"lockdown_date": _lockdown, "mask_date": _masks, "vaccination_date": _vaccination}
    for name in in_force(inputs):
        yield bars[name](inputs) if name in bars else _onwards(inputs, name)


def _where(inputs: PlannerInputs, regions: Sequence[Region]) -> list[str]:
    if len(regions) == len(inputs.regions):
        return ["everywhere"] * (len(regions) > 1)
    return [some_of([region.title for region in regions], 2) or "no region"]


def _row(inputs: PlannerInputs, index: int, row: Measure) -> Bar:
    where = _where(inputs, [region for region in inputs.regions if row.covers(region.id)])
    more = ["strength", "ramp_days", *["regions"] * (len(inputs.regions) > 1)]
    return Bar(
        row.title,
        row.start_date,
        row.end_date,
        " · ".join([prose.duration(row.days), prose.share(row.strength), *where]),
        _COLOURS[row.kind],
        ramp_days=row.ramp_days,
        source=f"Strength: {KINDS[row.kind].strength} {source_of(inputs, row.kind)}",
        handle=Handle("start_date", "days", more, "measures", index),
    )


def _lockdown(inputs: PlannerInputs) -> Bar:
    mode, start, days = inputs.lockdown_mode, inputs.lockdown_date, inputs.lockdown_days
    closing = [region for region in inputs.regions if inputs.closes(region)]
    period, cycles = days + inputs.open_days, inputs.lockdown_cycles if mode == "cycling" else 1
    repeats = [start + timedelta(period * cycle) for cycle in range(1, cycles)]
    when = {
        "cycling": f"{cycles} × {prose.duration(days)}",
        "triggered": f"whenever patients fill {prose.share(inputs.trigger_close)} of free beds",
    }.get(mode, prose.duration(days))
    delays = ["some regions later"] * any(region.lockdown_delay_days for region in closing)
    watched = mode == "triggered"
    return Bar(
        "Lockdown trigger" if watched else KINDS["lockdown"].label,
        start,
        max(inputs.end_date, start + timedelta(1)) if watched else start + timedelta(days),
        " · ".join([when, prose.share(inputs.contact_cut), *_where(inputs, closing), *delays]),
        _COLOURS["lockdown"],
        [first for first in repeats if first < inputs.end_date],
        source=f"Strength: {KINDS['lockdown'].strength} {source_of(inputs, 'lockdown')}",
        handle=Handle(
            "lockdown_date",
            "" if watched else "lockdown_days",
            ["contact_cut", *_PATTERN_INPUTS.get(mode, [])],
            removal={"lockdown_mode": "none"},
            marks=Marks("regions", "locks_down", "lockdown_everywhere") if len(inputs.regions) > 1 else None,
        ),
    )


def _masks(inputs: PlannerInputs) -> Bar:
    start, end = inputs.mask_date, max(inputs.end_date, inputs.mask_date + timedelta(1))
    off = {"mask_compliance": inputs.from_today * inputs.mask_compliance_today}
    days = min((end - start).days, int(Measure.days.allowed[1]))
    row = {"kind": "masks", "start_date": start.isoformat(), "days": days, "strength": inputs.mask_compliance}
    rows = {"measures": [*PlannerInputs.measures.stored(inputs.measures), row]}
    # A row can only add masks to today's.
    as_row = Action("Give it an end, or regions", off | rows) if inputs.mask_factor < inputs.mask_factor_today else None
    return Bar(
        KINDS["masks"].label,
        start,
        end,
        f"{prose.share(inputs.mask_compliance)} wear one",
        _COLOURS["masks"],
        source=source_of(inputs, "masks"),
        handle=Handle("mask_date", more=["mask_compliance"], removal=off, action=as_row),
    )


def _vaccination(inputs: PlannerInputs) -> Bar:
    start, pace, stock = inputs.vaccination_date, inputs.doses_per_day, inputs.dose_stock
    left = max((inputs.end_date - start).days, 1)
    days = math.ceil(round(min(stock / pace, 10 * left), 6)) if stock else left
    doses = f"{prose.people(stock)} doses" if stock else f"{prose.people(pace)} a day"
    served = [region for region in inputs.regions if region.dose_weight]
    where = _where(inputs, served) if len(served) < len(inputs.regions) else []
    return Bar(
        "Vaccination",
        start,
        start + timedelta(max(days, 1)),
        " · ".join(filter(None, [doses, vaccine_order.in_words(inputs), *where])),
        _COLOURS["doses"],
        source=f"{PlannerInputs.dose_stock.label}: {PlannerInputs.dose_stock.help}",
        handle=Handle(
            "vaccination_date",
            "dose_stock",
            ["doses_per_day"],
            per_day=pace,
            removal={"doses_per_day": 0},
            marks=Marks("regions", "dose_weight") if len(inputs.regions) > 1 else None,
            pick=vaccine_order.pick(inputs),
            analysis=vaccine_order.ANALYSIS,
        ),
    )


def _onwards(inputs: PlannerInputs, dated_by: str) -> Bar:
    """The other measures that have a date of their own."""
    start: date = getattr(inputs, dated_by)
    days = max((inputs.end_date - start).days, 1)
    if dated_by == "treatment_date":
        label, lever, off = "Better treatment", "treatment_speedup", 1
        detail = f"recovery {prose.number(inputs.treatment_speedup)} × as fast"
    elif dated_by == "lift_date":
        label, lever, off = "Restrictions lifted", "restrictions_lifted", 0
        detail = f"{prose.share(inputs.restrictions_lifted)} of today's"
    else:
        label, lever, off = "Organised return", "return_scale", 0
        seats = [
            (route.workers, inputs.return_scale * (route.train_per_day + route.bus_per_day)) for route in inputs.returns
        ]
        days = math.ceil(min(days, max((workers / daily for workers, daily in seats if daily), default=0))) or 1
        detail = f"{prose.people(sum(workers for workers, _ in seats))} workers waiting"
    handle = Handle(dated_by, more=[lever], removal={lever: off})
    return Bar(label, start, start + timedelta(days), detail, _OTHER, handle=handle)
