"""The model beside reported deaths: the paper's Fig. 2, and what happened afterwards."""

from datetime import date

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.border import reported
from engine.models.border.inputs import BorderInputs
from engine.models.border.regions import LAST_FITTED_DAY, REGIONS, Region, date_of, day_of
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.result import DATE, Block, Chart, Figure, Line, Note, Period, Quantity, Report, Run, Table

_FIT_ENDS = date_of(LAST_FITTED_DAY)
WHAT_HAPPENED = (
    "Pakistan had a new wave that peaked in August 2021. Both countries had large waves in January 2022, and "
    "neither eliminated COVID-19. That 1% travel each way comes close to Pakistan's reported total is no "
    "evidence that travel was the cause."
)


def against_reports(case: Case[BorderInputs], options: NoOptions) -> Report:
    run, regions = case.run, [region for region in REGIONS if reported.is_the_real_country(case.inputs, region)]
    if not regions:
        raise CannotComputeError(
            "The populations or the deaths so far are no longer India's and Pakistan's, so their reports do not apply."
        )
    blocks: list[Block] = [
        *(totals_chart(run, region) for region in regions),
        *(_daily_chart(run, region) for region in regions),
        totals_table(run, regions),
        Note(WHAT_HAPPENED),
    ]
    if not all(map(reported.series, regions)):
        blocks.append(Note(f"Only a few cited totals are marked. {HOW_TO_INSTALL}"))
    last = _cited_days(run)[-1]
    gaps = {region: _gap(run, region, last) for region in regions}
    sides = (
        f"{prose.people(abs(gap))} {'above' if gap > 0 else 'below'} reported deaths in {region.name}"
        for region, gap in gaps.items()
    )
    summary = {
        region.key(f"excess_{day:%Y_%m_%d}"): Figure(
            Quantity(f"Modelled less reported deaths in {region.name}, {prose.day(day)}"), _gap(run, region, day)
        )
        for region in regions
        for day in _cited_days(run)
    }
    return Report(f"On {prose.day(last)} this scenario is {' and '.join(sides)}.", blocks, summary)


def _cited_days(run: Run) -> list[date]:
    return [day for day in reported.CITED_TOTALS if 0 < day_of(day) < len(run.time)]


def _gap(run: Run, region: Region, day: date) -> float:
    return float(run[region.key("deaths")][day_of(day)]) - reported.CITED_TOTALS[day][region.index]


def _fitted(run: Run) -> list[Period]:
    return [Period("The paper's data", run.time[0].item(), _FIT_ENDS)]


def totals_chart(run: Run, region: Region) -> Chart:
    lines = [Line("Model", run.time, run[region.key("deaths")], colour=region.index)]
    lines += reported.total_dots(region, run.time)
    return Chart(f"Deaths so far in {region.name}", DATE, Quantity("Deaths, cumulative"), lines, periods=_fitted(run))


def _daily_chart(run: Run, region: Region) -> Chart:
    """Model and reports alike as the mean of the week that ends on each day."""
    totals, week = run[region.key("deaths")], reported.WEEK
    mean = np.clip(totals[week:] - totals[:-week], 0, None) / week
    lines = [Line("Model", run.time[week:], mean, colour=region.index), *reported.daily_dots(region, run.time)]
    quantity = Quantity("Deaths, daily (7-day mean)")
    return Chart(f"Deaths a day in {region.name}", DATE, quantity, lines, periods=_fitted(run))


def totals_table(run: Run, regions: list[Region]) -> Table:
    rows: list[list[Value]] = []
    for region in regions:
        for day in _cited_days(run):
            total, gap = reported.CITED_TOTALS[day][region.index], _gap(run, region, day)
            rows.append([region.name, day, total + gap, total, gap])
    counts = (Quantity(label, "count") for label in ("Model", "Reported", "Model less reported"))
    caption = f"Reported totals: {reported.CREDIT}. The paper's data end on {prose.day(_FIT_ENDS)}."
    return Table("Deaths so far", [Quantity("Country", "text"), DATE, *counts], rows, caption=caption)
