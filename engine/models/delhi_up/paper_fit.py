"""The paper's fit beside what was reported, which needs no installed series."""

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.model.evidence import published
from engine.models.delhi_up import observed
from engine.models.delhi_up.inputs import LOCKDOWN_END, DelhiUpInputs
from engine.models.delhi_up.outputs import simulate
from engine.models.delhi_up.regions import DELHI, REGIONS
from engine.readers.public.installed import HOW_TO_INSTALL
from engine.results.result import DATE, Block, Chart, Line, Note, Quantity, Report, Table

_CASES = Quantity("Reported cases, cumulative")
_COLUMNS = [
    Quantity("State", "text"),
    Quantity("Contact rate in lockdown, as printed", "number"),
    Quantity("R², as printed", "number"),
    Quantity("Contact rate before lockdown, our fit", "number"),
    Quantity("Modelled cases by 31 May"),
    Quantity("Reported cases by 31 May"),
]
_CAPTION = (
    "These stay as they are, whatever the scenario changes. The paper gives no contact rate for the days before "
    "lockdown, so ours is fitted to the daily cases, and close totals are no test of the model. R² is the share of "
    "the variation in daily cases that a fit explains."
)


def paper_fit(case: Case[DelhiUpInputs], options: NoOptions) -> Report:
    inputs = DelhiUpInputs(end_date=LOCKDOWN_END)
    run, printed = simulate(inputs), {row.id: row.published for row in published("delhi-up")}
    blocks: list[Block] = []
    rows: list[list[Value]] = []
    totals = []
    for region in REGIONS:
        cases, reported = run[f"cases_{region.key}"], observed.CITED_TOTALS[region, "confirmed"][LOCKDOWN_END]
        fitted = Line("With the paper's rates", run.time, cases, colour=region.colour)
        blocks.append(Chart(region.name, DATE, _CASES, [fitted, *observed.total_dots(region, run.time)]))
        paper = (float(printed[f"{figure}_{region.key}"]) for figure in ("beta_refit", "r2"))
        rows.append([region.name, *paper, getattr(inputs, region.input("contact_before")), float(cases[-1]), reported])
        totals.append(f"{prose.people(cases[-1])} cases in {region.name} against {prose.people(reported)} reported")
    blocks.append(Table("The fit, 1 March to 31 May 2020", _COLUMNS, rows, caption=_CAPTION))
    if not observed.series(DELHI.name):
        blocks.append(Note(f"Only a few cited totals are marked. {HOW_TO_INSTALL}"))
    return Report(f"By {prose.day(LOCKDOWN_END)} the fit gives {prose.listing(totals)}.", blocks)
