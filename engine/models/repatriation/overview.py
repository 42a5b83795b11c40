"""The answer sentence and the main charts."""

from dataclasses import replace
from datetime import date

from engine.analysis.curves import against_baseline
from engine.analysis.fleet import in_words
from engine.base import prose
from engine.base.prose import Value
from engine.inputs import Choice, Inputs
from engine.model.declaration import Case
from engine.models.repatriation import reported
from engine.models.repatriation.inputs import RepatriationInputs
from engine.models.repatriation.outputs import CONFIRMED, EXTRA, OUTPUTS
from engine.models.repatriation.tables import HOMES, Home
from engine.results.against_baseline import gap, is_same, key_figure, relative
from engine.results.result import Answer, Block, Chart, KeyFigure, Note, Period, Quantity, Report, Run, Table

STATE = Quantity("State", "text")
ALL_STATES = len(HOMES)  # the colour of the five together
_CAVEAT = (
    "The fleet is plain arithmetic. The case figures compare options and are not forecasts: "
    "they scale with the risk among workers, which nobody measured."
)


class Options(Inputs):
    show = Choice(
        "Show",
        "extra_active",
        {
            "extra_active": "Extra active cases",
            "extra_confirmed": "Extra confirmed cases",
            "extra_deaths": "Extra deaths",
            "confirmed": "All cases, beside those reported",
        },
        help="Extra means on top of what the state would have if nobody came home.",
    )


def answer(case: Case[RepatriationInputs]) -> Answer:
    run, baseline = case.run, case.baseline_run

    def figure(key: str, label: str) -> KeyFigure:
        return key_figure(OUTPUTS[key], run.number(key), baseline.number(key), label)

    peak = figure("peak_extra_active", "Most extra active cases at once")
    if case.inputs.end_date != case.baseline.end_date:
        until = prose.day(case.baseline.end_date, year=False)
        peak = KeyFigure(
            peak.label, peak.text, f"baseline to {until}: {prose.people(baseline.number('peak_extra_active'))}"
        )
    if run.summary["peak_extra_active_date"].value == case.inputs.end_date:
        peak = replace(peak, note=f"{peak.note}; still rising")
    shown = [figure("days_needed", "Days to bring everyone home"), figure("trains", "Trains"), figure("buses", "Buses")]
    return Answer(_sentence(case), [*shown, peak], _unfinished(case), _CAVEAT)


def _sentence(case: Case[RepatriationInputs]) -> str:
    run, workers = case.run, case.inputs.workers.sum()
    if not run.number("days_needed"):
        return "With no workers to bring home, no trains or buses are needed and no cases are added."
    # Both totals must stop on the same day.
    until = min(case.inputs.end_date, case.baseline.end_date)
    day = min(len(run.time), len(case.baseline_run.time)) - 1
    ours, theirs = float(run["extra_confirmed"][day]), float(case.baseline_run["extra_confirmed"][day])
    if case.inputs == case.baseline:
        against = ""
    elif is_same(ours, theirs, OUTPUTS["extra_confirmed"]):
        against = ", as in the baseline"
    elif min(ours, theirs) < 0:
        against = f", against {gap(theirs, 0)} in the baseline"
    else:
        against = f", {relative(ours, theirs)} than the baseline"
    # Arrivals bring an epidemic forward, so one that burns out can end with fewer cases.
    effect = f"adds {prose.people(ours)} confirmed cases"
    if ours <= -1:
        effect = f"leaves {gap(ours, 0)} confirmed cases than no return"
    return (
        f"Bringing {prose.people(workers)} workers home takes {prose.plural(run.number('days_needed'), 'day')} with "
        f"{in_words(run.number('trains'), run.number('buses'))}, and {effect} "
        f"by {prose.day(until, year=False)}{against}."
    )


def _unfinished(case: Case[RepatriationInputs]) -> list[str]:
    waiting = case.run.number("workers_waiting")
    if waiting < 1:
        return []
    return [
        f"{prose.people(waiting)} workers are still waiting on {prose.day(case.inputs.end_date)}, so their cases are "
        "not counted. Going slowly mostly postpones cases: see “Pace”."
    ]


def over_time(case: Case[RepatriationInputs], options: Options) -> Report:
    run = case.run
    blocks: list[Block] = [_chart(case, home, options.show) for home in HOMES]
    waiting = against_baseline(case, "workers_waiting", "Workers still waiting", colour=ALL_STATES)
    blocks += [_from_first_arrivals(case, waiting), _by_state(case)]
    if options.show == "confirmed":
        blocks.append(Note(reported.note()))
    worst = max(HOMES, key=lambda home: run.number(home.key("peak_extra_active")))
    peak, when = run.number(worst.key("peak_extra_active")), run.summary[worst.key("peak_extra_active_date")].value
    if not isinstance(when, date):
        return Report("No state has extra cases to care for.", blocks)
    rising = ", and still rising" if when == case.inputs.end_date else ""
    most = f"{prose.people(peak)} on {prose.day(when)}{rising}"
    return Report(f"{worst.name} has the most extra cases to care for at once: {most}.", blocks)


def _chart(case: Case[RepatriationInputs], home: Home, key: str) -> Chart:
    finish = case.run.summary[home.key("finish_date")].value
    periods = []
    if isinstance(finish, date):
        periods.append(Period("Arrivals", case.inputs.first_arrival, min(finish, case.inputs.end_date)))
    dots = [reported.confirmed(home, case.run.time)] if key == "confirmed" else []
    chart = against_baseline(case, home.key(key), home.name, colour=home.index, extra=dots, periods=periods)
    return replace(chart, y=CONFIRMED) if dots else _from_first_arrivals(case, replace(chart, y=EXTRA[key]))


def _from_first_arrivals(case: Case[RepatriationInputs], chart: Chart) -> Chart:
    """Leaves out the weeks in which nothing has happened yet."""
    first = (min(case.inputs.first_arrival, case.baseline.first_arrival) - case.run.time[0].item()).days - 1
    return replace(chart, lines=[replace(line, x=line.x[first:], y=line.y[first:]) for line in chart.lines])


def _by_state(case: Case[RepatriationInputs]) -> Table:
    run, until = case.run, prose.day(case.inputs.end_date, year=False)
    columns = {
        "finish_date": Quantity("Last arrivals", "date"),
        "peak_extra_active": OUTPUTS["peak_extra_active"],
        "peak_extra_active_date": Quantity("Date of the peak", "date"),
        "extra_confirmed": Quantity(f"Extra confirmed by {until}"),
        "extra_deaths": Quantity(f"Extra deaths by {until}"),
        "workers_waiting": Quantity(f"Still waiting on {until}"),
        "person_days_waited": OUTPUTS["person_days_waited"],
    }
    rows: list[list[Value]] = [[home.name, *(_cell(run, home.key(key)) for key in columns)] for home in HOMES]
    totals: list[Value] = ["All five", *(_cell(run, key) for key in columns)]
    caption = (
        "Active cases have been found and isolated. States can peak on different days, so their peaks need not add up."
    )
    return Table("By state", [STATE, *columns.values()], rows, totals, caption)


def _cell(run: Run, key: str) -> Value:
    value = run.summary[key].value
    return "still rising" if key.startswith("peak") and value == run.time[-1].item() else value
