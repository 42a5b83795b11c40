"""The fleet tab: what the plan needs, by state and by route."""

from engine.analysis.fleet import in_words
from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.repatriation import transport
from engine.models.repatriation.inputs import RepatriationInputs
from engine.models.repatriation.overview import STATE
from engine.models.repatriation.tables import HOMES, INTO_HOME
from engine.models.repatriation.transport import BUSES, CITED_BUSES, CITED_TRAINS, DAYS_NEEDED, TRAINS, WORKERS
from engine.results.result import Figure, Note, Quantity, Report, Table


def report(case: Case[RepatriationInputs], options: NoOptions) -> Report:
    inputs, run, needs = case.inputs, case.run, transport.fleet_of(case.inputs)
    trains, buses, days = (run.number(key) for key in ("trains", "buses", "days_needed"))
    each = [needs.trains @ INTO_HOME, needs.buses @ INTO_HOME, inputs.workers, needs.flow @ INTO_HOME]
    rows: list[list[Value]] = [
        [
            home.name,
            *(round(values[home.index]) for values in each),
            *(run.summary[home.key(key)].value for key in ("days_needed", "finish_date")),
        ]
        for home in HOMES
    ]
    by_state = Table(
        "Fleet by home state",
        [
            STATE,
            TRAINS,
            BUSES,
            WORKERS,
            Quantity("Workers a day", "count"),
            DAYS_NEEDED,
            Quantity("Last arrivals", "date"),
        ],
        rows,
        ["All five", *(round(values.sum()) for values in each), round(days), run.summary["finish_date"].value],
    )
    pooled_trains, pooled_buses = needs.unrounded
    summary = {key: run.summary[key] for key in ("trains", "buses", "days_needed")} | {
        "trains_unrounded": Figure(Quantity("Trains before rounding", "number"), pooled_trains),
        "buses_unrounded": Figure(Quantity("Buses before rounding", "number"), pooled_buses),
    }
    reading = (
        f"The plan ties up {in_words(trains, buses)} at once, and everyone is home in {prose.plural(days, 'day')}."
        if days
        else "There are no workers to bring home, so no vehicles are needed."
    )
    return Report(reading, [by_state, run.tables["fleet"], _supply(trains, buses)], summary)


def _supply(trains: float, buses: float) -> Note:
    cited = f"The paper cites a supply of about {in_words(CITED_TRAINS, CITED_BUSES)}"
    gaps = ((trains - CITED_TRAINS, "train", "trains"), (buses - CITED_BUSES, "bus", "buses"))
    if short := [prose.plural(*gap) for gap in gaps if gap[0] > 0]:
        return Note(f"{cited}, which is {prose.listing(short)} short of this plan.", warning=True)
    return Note(f"{cited}, which covers this plan.")
