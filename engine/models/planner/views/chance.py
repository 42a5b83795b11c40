"""Will it die out, how large is it if not, and when does it reach each region?"""

import math
from datetime import timedelta

import numpy as np
from numpy.typing import NDArray

from engine.base import limits, prose
from engine.base.errors import TooMuchWorkError
from engine.base.progress import report_progress
from engine.base.prose import Value
from engine.inputs import Inputs, Whole
from engine.model.declaration import Case
from engine.models.planner.figures.outbreaks import REACHED, Outbreaks, Sampler
from engine.models.planner.figures.outputs import REGION
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import DATE, Array, Block, Chart, Figure, Line, Note, Quantity, Report, Rule, Table, calendar

_SHARE_OF_RUNS = Quantity("Share of runs", "share", digits=2)
_LARGE = Quantity("Chance of a large outbreak", "share", digits=2)
_SIZE = Quantity("Median infections in a large outbreak")
_MOST_LINES = 5
_LIMITS = (
    "Whole people and random events, on the plan's own flows. Superspreading is left out, so dying out early is "
    "likelier than shown."
)


class ChanceOptions(Inputs):
    runs = Whole("Runs", 500, (50, 5000), help="More runs are slower, and give surer shares.")
    large = Whole("A large outbreak is", 100, (1, 10**9), unit="infections", help="New infections, in all regions.")


def chance(case: Case[PlannerInputs], options: ChanceOptions) -> Report:
    inputs, compares = case.inputs, case.inputs != case.baseline
    found = _sample([inputs, case.baseline] if compares else [inputs], options)
    asked, options = options.runs, options.replace(runs=len(found[0].infections))
    sides = dict(zip(("This plan", case.baseline_name), found, strict=False))
    summary = _summary(inputs, found[0], options.large)
    summary |= {f"baseline_{key}": figure for key, figure in _summary(case.baseline, found[-1], options.large).items()}
    reading = _reading(found[0], options)
    if compares:
        reading += f" {case.baseline_name}: {_in_short(found[1], options)}."
        if _may_be_luck(*(side.infections >= options.large for side in found)):
            reading += " The gap between those shares is small enough to be luck."
    blocks: list[Block] = [_sizes(sides, options.large)]
    if len(inputs.regions) > 1:
        blocks += _arrivals(case, found[0], found[1] if compares else None)
    error = prose.count(math.ceil(100 / math.sqrt(options.runs)))
    blocks.append(Note(f"{_LIMITS} With {options.runs:,} runs, a share may be out by up to {error} points."))
    return Report(reading, blocks, summary, _warnings(inputs, options.runs, asked))


def _sample(plans: list[PlannerInputs], options: ChanceOptions) -> list[Outbreaks]:
    samplers, found, done = [Sampler(plan, options.large) for plan in plans], [], 0
    steps_a_day = max(sampler.steps_a_day for sampler in samplers)
    runs = _affordable(options.runs, sum(sampler.work(steps_a_day) for sampler in samplers))
    for sampler in samplers:
        parts = []
        for part in sampler.run(runs, steps_a_day):
            parts.append(part)
            done += len(part.infections)
            report_progress(done / (runs * len(plans)))
        found.append(Outbreaks(*(np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0]))))
    return found


def _affordable(runs: int, work: int) -> int:
    """A number that the user chose is given or refused. The usual one is cut to a quarter of the limit, so that a
    busy server, which gives it about that much of a core, still finishes it in time."""
    most, fewest = limits.PLANNER_CHANCE_WORK // work // 10 * 10, ChanceOptions.runs.allowed[0]
    if runs == ChanceOptions.runs.default and most >= fewest:
        return int(min(runs, max(most // 40 * 10, fewest)))
    if runs <= most:
        return runs
    fewer = f"Use at most {most:,} runs, or" if most >= fewest else "Use"
    raise TooMuchWorkError(
        f"{runs:,} chance runs (runs) of this plan would take too long. {fewer} a shorter run or fewer regions."
    )


def _median(values: Array) -> float | None:
    return float(np.median(values)) if len(values) else None


def _large(outbreaks: Outbreaks, large: int) -> tuple[float, float | None]:
    """Their share of the runs, and their median size."""
    is_large = outbreaks.infections >= large
    return float(is_large.mean()), _median(outbreaks.infections[is_large])


def _reach(outbreaks: Outbreaks, inputs: PlannerInputs) -> dict[str, tuple[float, float | None]]:
    """By region's key: the share of runs that reach it, and their median day."""
    days = zip(inputs.regions, outbreaks.day_reached.T, strict=True)
    return {region.id: (float(np.mean(own > 0)), _median(own[own > 0])) for region, own in days}


def _summary(inputs: PlannerInputs, outbreaks: Outbreaks, large: int) -> dict[str, Figure]:
    share, size = _large(outbreaks, large)
    summary = {"chance_large": Figure(_LARGE, share), "median_infections_if_large": Figure(_SIZE, size)}
    for region, (share, day) in zip(inputs.regions, _reach(outbreaks, inputs).values(), strict=True):
        reached = Quantity(f"{region.title}: Chance of being reached", "share", digits=2)
        summary[f"chance_reached_{region.id}"] = Figure(reached, share)
        summary[f"median_day_reached_{region.id}"] = Figure(
            Quantity(f"{region.title}: Median day reached", "number"), day
        )
    return summary


def _reading(outbreaks: Outbreaks, options: ChanceOptions) -> str:
    (share, size), large, runs = _large(outbreaks, options.large), prose.count(options.large), f"{options.runs:,}"
    if size is None:
        return f"The outbreak stays under {large} infections in all {runs} runs."
    if share == 1:
        return f"The outbreak passes {large} infections in all {runs} runs, and typically reaches {prose.people(size)}."
    return (
        f"The outbreak stays under {large} infections in {_SHARE_OF_RUNS.written(1 - share)} of {runs} runs. "
        f"In the rest it typically reaches {prose.people(size)}."
    )


def _in_short(outbreaks: Outbreaks, options: ChanceOptions) -> str:
    (share, size), large = _large(outbreaks, options.large), prose.count(options.large)
    if size is None:
        return f"under {large} in every run"
    if share == 1:
        return f"over {large} in every run, and typically {prose.people(size)}"
    return f"under {large} in {_SHARE_OF_RUNS.written(1 - share)}, and otherwise typically {prose.people(size)}"


def _may_be_luck(ours: NDArray[np.bool_], theirs: NDArray[np.bool_]) -> bool:
    """McNemar's test, on the pairs of runs that end differently."""
    return 0 < abs(int(ours.sum()) - int(theirs.sum())) <= 2 * math.sqrt((ours != theirs).sum())


def _sizes(sides: dict[str, Outbreaks], large: int) -> Chart:
    most = max(2 * large, *(1.5 * side.infections.max() for side in sides.values()))
    sizes = np.unique(np.append(np.geomspace(1, most, 120).round(), large))
    lines = [
        Line(name, sizes, (side.infections >= sizes[:, None]).mean(axis=1), "baseline" if at else "solid")
        for at, (name, side) in enumerate(sides.items())
    ]
    title, rules = "Chance of at least this many infections", [Rule("A large outbreak", large, "x")]
    return Chart(title, Quantity("Infections"), _SHARE_OF_RUNS, lines, rules=rules, log_x=True)


def _arrivals(case: Case[PlannerInputs], ours: Outbreaks, theirs: Outbreaks | None) -> list[Block]:
    inputs, reach = case.inputs, _reach(ours, case.inputs)
    usual = _reach(theirs, case.baseline) if theirs and case.baseline.start_date == inputs.start_date else {}
    ranked = sorted(enumerate(inputs.regions), key=lambda item: reach[item[1].id][1] or math.inf)
    columns = [REGION, Quantity("Chance of being reached", "share", digits=2), Quantity("Median date", "date")]
    if usual:
        columns += [
            Quantity(f"Chance, {case.baseline_name.lower()}", "share", digits=2),
            Quantity("Days later", "count"),
        ]
    rows = []
    for _, region in ranked:
        (share, day), (usual_share, usual_day) = reach[region.id], usual.get(region.id, (None, None))
        row: list[Value] = [region.title, share, inputs.start_date + timedelta(round(day)) if day else None]
        rows.append([*row, usual_share, round(day - usual_day) if day and usual_day else None][: len(columns)])
    caption = f"A region is reached at {REACHED} infections. Dates and delays are among the runs that reach it."
    table = Table("When it reaches each region", columns, rows, caption=caption)
    if not (ours.day_reached > 0).any():
        return [table]
    days = np.arange(min(int(1.1 * np.nanmax(ours.day_reached)) + _MOST_LINES, inputs.days) + 1)
    shown = [ranked[at] for at in np.unique(np.linspace(0, len(ranked) - 1, _MOST_LINES).round().astype(int))]
    dates = calendar(inputs.start_date, len(days) - 1)
    lines = [
        Line(row.title, dates, (ours.day_reached[:, at] <= days[:, None]).mean(axis=1), colour=at) for at, row in shown
    ]
    some = "" if len(shown) == len(ranked) else "The first and last regions to be reached, and some between."
    return [Chart("Chance of having been reached", DATE, _SHARE_OF_RUNS, lines, caption=some), table]


def _warnings(inputs: PlannerInputs, runs: int, asked: int) -> list[str]:
    found = [f"This plan is large, so it had {runs:,} runs in place of {asked:,}."] if runs < asked else []
    if inputs.imports_per_day and any(region.import_weight for region in inputs.regions):
        found.append(
            f"Infected people keep coming from outside ({prose.number(inputs.imports_per_day)} a day), so the outbreak "
            "can start again whenever it ends. Set that to 0 to ask whether the first cases alone die out."
        )
    if inputs.has_bands:
        found.append("Every run uses the central estimate, so doubt about the inputs is left out here.")
    return found
