"""Pal and Ghosh's published results, recomputed."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.model.evidence import SIMULATED_MARGIN, Check, Evidence, Published, is_near, published, verdict
from engine.models.airborne import equations as model
from engine.models.airborne import fitting, long_run, outputs, reported
from engine.models.airborne.equations import State
from engine.models.airborne.inputs import DISTRICTS, AirborneInputs
from engine.models.airborne.presets import PRESETS
from engine.models.airborne.rates import parts
from engine.results.result import Block, Note, Quantity, Table

_POINTS = 0.02


def _setting(row: Published) -> tuple[str, AirborneInputs]:
    asked = row.asked
    return asked.pop("result"), AirborneInputs(**asked)


def _checks() -> list[Check]:
    rows = published("airborne")
    settings = [_setting(row) for row in rows]
    batch = outputs.outcomes([inputs for _, inputs in settings])
    corners: dict[str, list[float]] = {}
    for (quantity, inputs), load in zip(settings, batch["hospital_person_days"].tolist(), strict=True):
        if quantity == "hospital_person_days":
            corners.setdefault(inputs.district, []).append(load)
    return [
        _check(row, quantity, inputs, {key: float(values[index]) for key, values in batch.items()}, corners)
        for index, (row, (quantity, inputs)) in enumerate(zip(rows, settings, strict=True))
    ]


def _check(
    row: Published,
    quantity: str,
    inputs: AirborneInputs,
    outcome: Mapping[str, float],
    corners: Mapping[str, list[float]],
) -> Check:
    if quantity.endswith("_reduction_pct"):
        cut = outcome[quantity]
        return Check(row, cut, verdict(abs(cut - float(row.published)) <= _POINTS, inferred=True))
    if quantity == "hospital_person_days":
        load, all_four = outcome[quantity], corners[inputs.district]
        claims = {
            "lowest of all panels": load == min(all_four),
            "highest of these four corners": load == max(all_four),
            "below baseline": outcome["hospital_reduction_pct"] > 0,
        }
        return Check(row, load, verdict(claims[row.published], inferred=True))
    value = _FORMULAS[quantity](inputs)
    if value is None:
        return Check(row, None, "needs-data")
    as_printed = _a_as_printed(inputs) if quantity == "bifurcation_a" else None
    return Check(row, value, verdict(_agrees(value, row.published)), as_printed)


def _agrees(value: float, printed: str) -> bool:
    if printed[0] in "<>":
        return value < float(printed[1:]) if printed[0] == "<" else value > float(printed[1:])
    return is_near(value, float(printed.split()[0]))  # a condition may follow the figure


def _at_threshold(inputs: AirborneInputs) -> tuple[float, float, float]:
    """The contact rate at the threshold, and the coefficients a and b there."""
    critical = long_run.threshold(inputs)
    assert critical is not None, "the paper's example district has a threshold"
    return critical, *long_run.bifurcation(inputs, critical)


def _a_as_printed(inputs: AirborneInputs) -> float:
    """With the mixed derivatives counted once; the two unmixed ones keep their size."""
    (critical, a, _), each = _at_threshold(inputs), long_run.balance(inputs)
    unmixed = -2 * critical * (each.undetected**2 + inputs.detected_contact * each.detected**2) / inputs.population
    return (a - unmixed) / 2 + unmixed


def _lasting_states(inputs: AirborneInputs) -> int:
    """The roots of the paper's equation (7) in which both the exposed and the living are more than none."""
    roots = np.roots(long_run.quadratic(inputs))
    exposed = roots[np.isreal(roots)].real
    living = inputs.population - long_run.balance(inputs).deaths * exposed / inputs.turnover
    return int(((exposed > 0) & (living > 0)).sum())


def _closest_fit(inputs: AirborneInputs) -> float | None:
    deaths = reported.fitted_deaths(inputs)
    return None if deaths is None else fitting.closest_over_published(inputs, deaths)


_FORMULAS = {
    "r0": lambda inputs: sum(parts(inputs)),
    "bifurcation_a": lambda inputs: _at_threshold(inputs)[1],
    "bifurcation_b": lambda inputs: _at_threshold(inputs)[2],
    "endemic_exposed": lambda inputs: long_run.settled(inputs)["exposed"],
    "endemic_equilibria": _lasting_states,
    "deaths_16jan_31oct": lambda inputs: float(
        model.without_measures([inputs], reported.FIT_DAYS)[-1, State.DEATHS, 0]
    ),
    "best_over_printed_sum_of_squares": _closest_fit,
}


def _findings(checks: Sequence[Check]) -> list[str]:
    cells = [check for check in checks if check.row.counts and check.row.where.startswith("Table")]
    differing = sum(check.status == "differs" for check in cells)
    spring = AirborneInputs(**PRESETS["spring"].changes)
    runs = [
        AirborneInputs(mask_type="surgical", mask_compliance=0.5),
        AirborneInputs(treatment_speedup=1.3),
        AirborneInputs(vaccination_rate=0.01),
        spring.replace(measures_start=spring.default("measures_start")),
        spring,
    ]
    results = outputs.outcomes(runs)
    masks, treatment, vaccine = (prose.percent(cut, 2) for cut in results["hospital_reduction_pct"][:3])
    late, early = (prose.people(averted) for averted in results["deaths_averted"][3:])
    return [
        f"{len(cells) - differing} of the {len(cells)} percentage cuts in Tables 3 and 4 agree, given one starting "
        f"value that we had to infer. The {differing} that differ are in two rows whose figures, in our copy of the "
        "paper, match lower vaccination rates than their labels.",
        "Masks matter more than the paper's Table 3 suggests: surgical masks on half of Bangalore cut the hospital "
        f"load by {masks}, against {treatment} for 30% faster recovery and {vaccine} for vaccinating 1% of the "
        "susceptible a day.",
        f"Timing matters most: cloth masks on half of Bangalore with faster vaccination avert {late} deaths from the "
        f"paper's start on 1 Nov 2021, and {early} from 1 Apr 2021.",
    ]


def _aftermath() -> list[Block]:
    rows: list[list[Value]] = []
    for district, name in DISTRICTS.items():
        states = model.trajectories([AirborneInputs(district=district)], [State.DEATHS, State.NOTIFIED])[:, :, 0]
        (deaths, cases), cited = (states[-1] - states[reported.FIT_DAYS]).tolist(), reported.CITED[district]
        rows.append([name, deaths, cited.deaths_after, cases, cited.cases_after])
    headings = ("Deaths, model", "Deaths, reported", "Cases, model", "Cases, reported")
    return [
        Note(
            "The Omicron variant arrived during the three months that the paper projects. The model has no new "
            "variants, so its baseline fades away where both districts had a large wave of cases."
        ),
        Table(
            "1 Nov 2021 to 31 Jan 2022: the paper's baseline and what was reported",
            [Quantity("District", "text"), *map(Quantity, headings)],
            rows,
            caption=f"Reported counts: {reported.CREDIT}.",
        ),
    ]


EVIDENCE = Evidence(
    rule=(
        f"A percentage cut agrees when it is within {_POINTS} points of the printed one, any other number within "
        f"{prose.share(SIMULATED_MARGIN)}, and a sign or an ordering when it holds."
    ),
    checks=_checks,
    findings=_findings,
    aftermath=_aftermath,
)
