"""What a briefing says of a plan from reported counts: the last weeks, and what the fit assumes and leaves out."""

from collections.abc import Iterator

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.calibration import lockdowns
from engine.calibration.inputs import MEASURES, OUTLOOKS
from engine.models.planner.figures.ensemble import ends_of
from engine.models.planner.figures.outputs import REGION
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.reported import ReportedCounts
from engine.results.result import Array, Quantity, Table

LIMITS = (
    "No measure's effect is measured here: each follows from the strength entered for it.",
    "Deaths are on the scale of the reported counts, so those that go unreported are not included.",
    "The ranges allow for doubt about the fit and for transmission that wanders. They leave out doubt about the share "
    "of infections reported, about the disease, and about any measure without a range.",
    "Nothing here foresees a new variant, and a change in testing reads as a change in transmission.",
)


def _last_weeks(inputs: PlannerInputs) -> dict[str, Array]:
    """By what was counted, `[region, week]` for the last week and the one before; NaN where not reported."""
    weeks = {
        measure: np.array([(np.nan, np.nan, *getattr(row, measure))[:-3:-1] for row in inputs.fitted])
        for measure in MEASURES
    }
    return {measure: counts for measure, counts in weeks.items() if np.isfinite(counts).any()}


def in_words(inputs: PlannerInputs) -> list[str]:
    told = []
    for measure, counts in _last_weeks(inputs).items():
        last, before = counts.sum(axis=0).tolist()  # NaN unless every region reports; the table then has the rest
        if np.isfinite(last):
            earlier = f" ({prose.count(before)} the week before)" if np.isfinite(before) else ""
            told.append(f"{prose.plural(last, measure.removesuffix('s'))}{earlier}")
    if not told:
        return []
    names = prose.plural(len(inputs.fitted), "region")
    if len(inputs.fitted) == 1:
        names = next(region.title for region in inputs.regions if region.id == inputs.fitted[0].region)
    return [f"In the week to {prose.day(inputs.fitted[0].last_date)}, {names} reported {prose.listing(told)}."]


def by_region(inputs: PlannerInputs) -> Table | None:
    weeks, titles = _last_weeks(inputs), {region.id: region.title for region in inputs.regions}
    if not weeks or (len(inputs.fitted) == 1 and in_words(inputs)):
        return None
    columns = [Quantity(label, "count") for measure in weeks for label in (measure.capitalize(), "Week before")]
    counts = np.hstack(list(weeks.values()))
    rows: list[list[Value]] = [
        [titles[inputs.fitted[at].region], *(None if np.isnan(count) else count for count in counts[at].tolist())]
        for at in np.argsort(-np.nan_to_num(counts[:, 0]), kind="stable")
    ]
    return Table(f"Reported in the week to {prose.day(inputs.fitted[0].last_date)}", [REGION, *columns], rows)


def assumptions(inputs: PlannerInputs) -> Iterator[list[Value]]:
    """As rows of the table of assumptions."""
    outlook, share = OUTLOOKS[inputs.outlook], ReportedCounts.case_share
    yield ["Outlook", outlook.label, "Assumed", outlook.note]
    if shares := sorted({row.case_share for row in inputs.fitted if row.cases}):
        value = " to ".join(dict.fromkeys(map(prose.share, (shares[0], shares[-1]))))
        yield [share.label, value, "Assumed" if shares == [share.default] else "Yours", share.help]
    if inputs.has_lockdown and inputs.cuts_further:
        ends = [ends_of(inputs, row) for row in inputs.ranges if row.input == "contact_cut"]
        value = prose.share(inputs.contact_cut) + "".join(f" ({prose.share(a)} to {prose.share(b)})" for a, b in ends)
        status = "Derived" if inputs.contact_cut == lockdowns.STRENGTH else "Yours"
        yield ["Strength: Lockdown", value, status, lockdowns.ABOUT_THE_STRENGTH]
