"""The projection for May beside what the states then reported."""

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.repatriation import equations as model
from engine.models.repatriation import reported, spread
from engine.models.repatriation.inputs import PAPER_END, RepatriationInputs
from engine.models.repatriation.outputs import CONFIRMED, FIRST_DATE, simulate
from engine.models.repatriation.overview import STATE
from engine.models.repatriation.tables import HOMES
from engine.results.result import DATE, Band, Block, Chart, Figure, Line, Note, Quantity, Report, Table

_WHEN = prose.day(PAPER_END, year=False)
_COLUMNS = {
    "confirmed_without_arrivals": Quantity("If nobody arrives"),
    "least_extra_confirmed": Quantity("Least added by arrivals"),
    "most_extra_confirmed": Quantity("Most added by arrivals"),
}


def report(case: Case[RepatriationInputs], options: NoOptions) -> Report:
    return beside_reported(case.inputs.replace(end_date=PAPER_END))


def beside_reported(inputs: RepatriationInputs) -> Report:
    """For a scenario that ends when the paper's projection does."""
    run = simulate(inputs)
    extra = spread.grid(inputs).extra_confirmed[model.day_of(FIRST_DATE) :]
    least, most = extra.min(axis=(1, 2)), extra.max(axis=(1, 2))

    charts: list[Block] = []
    rows: list[list[Value]] = []
    summary = {}
    verdicts: dict[str, list[str]] = {"in range": [], "too high": [], "too low": []}
    for home in HOMES:
        base, actual = run[home.key("confirmed_without_arrivals")], reported.CONFIRMED_AT_PAPER_END[home.code]
        low, high = base + least[:, home.index], base + most[:, home.index]
        lines = [
            Line("This scenario", run.time, run[home.key("confirmed")], colour=home.index),
            Line("Nobody arrives", run.time, base, "baseline"),
            reported.confirmed(home, run.time),
        ]
        band = Band("108 scenarios", run.time, low, high, home.index)
        charts.append(Chart(home.name, DATE, CONFIRMED, lines, [band]))
        verdict = "too high" if low[-1] > actual else "too low" if high[-1] < actual else "in range"
        verdicts[verdict].append(home.name)
        numbers = np.array([base[-1], least[-1, home.index], most[-1, home.index]]).tolist()
        rows.append([home.name, *numbers, actual, verdict])
        for (key, quantity), value in zip(_COLUMNS.items(), numbers, strict=True):
            summary[home.key(key)] = Figure(Quantity(f"{quantity.label}, {home.name}"), value)

    table = Table(
        f"Confirmed cases by {_WHEN}",
        [
            STATE,
            *_COLUMNS.values(),
            Quantity(f"Reported ({reported.CREDIT})", "count"),
            Quantity("The model is", "text"),
        ],
        rows,
        caption="The range of the 108 scenarios is so wide that falling within it does not validate the model.",
    )
    found = [f"{verdict} for {prose.listing(states)}" for verdict, states in verdicts.items() if states]
    reading = f"Against the cases reported by {_WHEN}, the 108 scenarios are {'; '.join(found)}."
    return Report(reading, [table, *charts, Note(reported.note())], summary)
