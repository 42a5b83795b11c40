"""The paper's published results, recomputed, and what happened in June 2020."""

import contextlib
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from engine.base import prose
from engine.base.errors import CannotComputeError
from engine.model.evidence import (
    SIMULATED_MARGIN,
    Check,
    Evidence,
    Published,
    is_near,
    matches_printed_digits,
    published,
    verdict,
)
from engine.models.delhi_up import doubling, fit, observed, r_sensitivity, scenarios
from engine.models.delhi_up.equilibria import equilibria
from engine.models.delhi_up.inputs import DAY_ZERO, LAST_DAY, LOCKDOWN_END, DelhiUpInputs
from engine.models.delhi_up.outputs import outcomes, simulate
from engine.models.delhi_up.regions import DELHI, REGIONS, UP
from engine.models.delhi_up.reproduction import as_printed, reproduction_number
from engine.results.against_baseline import relative
from engine.results.result import Block, Note, Quantity, Table

# Rows by the start of their id.
_SIMULATED = ("no_migration", "psc_symptomatic", "r2", "beta_refit")
_FROM_COUNTS = ("surge", "doubling")
_INFERRED = ("r0_printed", "earlier_lockdown", "endemic", "prcc", "psc", "no_migration", "r2", "beta_refit")

Values = dict[str, float | None]


def _checks() -> list[Check]:
    inputs = DelhiUpInputs()
    ours: Values = {}
    printed: Values = {}
    for computed, uncorrected in (_reproduction(inputs), _steady_states(inputs), _sensitivity(inputs)):
        ours |= computed
        printed |= uncorrected
    ours |= _simulations(inputs) | _from_counts() | _fits(inputs)
    return [_judged(row, ours[row.id], printed.get(row.id)) for row in published("delhi-up")]


def _judged(row: Published, value: float | None, printed: float | None) -> Check:
    if value is None:
        return Check(row, None, "needs-data")
    if row.id.startswith(_SIMULATED):
        agrees = is_near(value, float(row.published))
    else:
        agrees = matches_printed_digits(value, row.published)
    if not agrees and row.id.startswith(_FROM_COUNTS):
        return Check(row, value, "different-data")
    return Check(row, value, verdict(agrees, inferred=row.id.startswith(_INFERRED)), printed)


def _sign(value: float) -> int:
    return int(np.sign(value))


def _reproduction(inputs: DelhiUpInputs) -> tuple[Values, Values]:
    ours: Values = {}
    printed: Values = {}
    for region in REGIONS:
        rates = region.rates(inputs)
        ours[f"r0_model_{region.key}"] = reproduction_number(rates)
        ours[f"r0_whole_{region.key}"] = reproduction_number(rates) / rates.susceptible_share
        ours[f"r0_printed_{region.key}"] = as_printed(rates)
        printed[f"r0_model_{region.key}"] = printed[f"r0_whole_{region.key}"] = as_printed(rates)
    for key, rate, ends in (
        ("migration", "migration_rate", (0, 0.01)),
        ("quarantine", "quarantine_rate", (0.059, 0.1)),
    ):
        low, high = (reproduction_number(DELHI.rates(inputs)._replace(**{rate: end})) for end in ends)
        ours[f"r0_vs_{key}"] = _sign(high - low)
    return ours, printed


def _steady_states(inputs: DelhiUpInputs) -> tuple[Values, Values]:
    from scipy.optimize import brentq  # slow to import

    def isolated(contact: float) -> DelhiUpInputs:
        return inputs.replace(migration_rate=0, lockdown_contact_up=0.05, lockdown_contact_delhi=contact)

    threshold = DELHI.rates(isolated(brentq(lambda contact: equilibria(isolated(contact))[0].growth, 0.05, 0.35)))
    found = equilibria(inputs)
    ours: Values = {
        "equilibria_no_migration": len(equilibria(inputs.replace(migration_rate=0))),
        "dfe_with_migration": int(any(not each.infected for each in found)),
        "endemic_with_migration": int(any((each.compartments > 0).all() for each in found)),
        "dfe_threshold": reproduction_number(threshold),
    }
    return ours, {"dfe_threshold": as_printed(threshold)}


def _sensitivity(inputs: DelhiUpInputs) -> tuple[Values, Values]:
    corrected, uncorrected = (r_sensitivity.coefficients(inputs, DELHI, f) for f in (reproduction_number, as_printed))
    ours: Values = {}
    printed: Values = {}
    for rate in ("recovery_rate", "isolation_leak", "isolation_rate"):
        name = DELHI.input(rate)
        ours[f"prcc_pool_{name}"] = _sign(corrected[rate])
        ours[f"prcc_printed_{name}"] = printed[f"prcc_pool_{name}"] = _sign(uncorrected[rate])
    return ours, printed


def _simulations(inputs: DelhiUpInputs) -> Values:
    ours: Values = {}
    for region, cases in scenarios.by_date(inputs).items():
        ours[f"earlier_lockdown_{region.key}"] = int(all(a < b for a, b in pairwise(cases.with_migration)))
        for day, change in zip(scenarios.PAPER_DATES, cases.change.tolist(), strict=True):
            ours[f"no_migration_day{(day - DAY_ZERO).days}_{region.key}"] = change
    found = outcomes([inputs.replace(migration_rate=rate) for rate in (0.002, 0.2, 0.8)])
    ours["psc_symptomatic_m0.2"] = float(found["psc_symptomatic"][1])
    ours["psc_asymptomatic_falls"] = int(found["psc_asymptomatic"][2] < found["psc_asymptomatic"][0])
    return ours


def _from_counts() -> Values:
    ours: Values = {}
    for key, name in (*((region.key, region.name) for region in REGIONS), ("india", "India")):
        series = observed.series(name)
        for number, phase in enumerate(doubling.PHASES, start=1):
            ours[f"surge_ld{number}_{key}"] = doubling.surge(series, phase) if series else None
            ours[f"doubling_ld{number}_{key}"] = doubling.doubling_days(series, phase) if series else None
    return ours


def _fits(inputs: DelhiUpInputs) -> Values:
    ours: Values = {f"{key}_{region.key}": None for key in ("r2", "beta_refit") for region in REGIONS}
    with contextlib.suppress(CannotComputeError):
        reported = fit.reported_cases()
        refit = fit.fit(inputs, fit.FITTED["four-rate"], reported).inputs
        for region, score in zip(REGIONS, fit.assess(inputs, reported).r_squared, strict=True):
            ours[f"r2_{region.key}"] = score
            ours[f"beta_refit_{region.key}"] = region.rates(refit).lockdown_contact
    return ours


def _findings(checks: Sequence[Check]) -> list[str]:
    rows = {check.row.id: check for check in checks}
    cases = scenarios.by_date(DelhiUpInputs())
    earlier, real = 1, 2  # 15 and 25 March
    gains = [relative(cases[r].with_migration[earlier], cases[r].with_migration[real]) for r in REGIONS]
    delhi, up = (relative(cases[r].without[real], cases[r].with_migration[real]) for r in (DELHI, UP))
    claimed = [prose.percent(-float(rows[f"no_migration_day24_{r.key}"].row.published), 2) for r in REGIONS]
    r_rows = [rows[f"r0_model_{region.key}"] for region in REGIONS]
    return [
        f"An earlier lockdown means fewer cases, as the paper says: ten days earlier gives {gains[0]} in Delhi and "
        f"{gains[1]} in Uttar Pradesh. The size depends on how many were infected on 1 March, which nobody knows.",
        f"Stopping migration matters far less: it gives {delhi} cases in Delhi and {up} in Uttar Pradesh. "
        f"The paper's falls of {prose.listing(claimed)} could not be reproduced.",
        f"R in lockdown is {prose.listing(prose.written(check.computed, 'number') for check in r_rows)} in the two "
        f"states. The paper's {prose.listing(check.row.published for check in r_rows)} come from a formula with a "
        "sign slip, which also counts people who are not at risk.",
    ]


def _aftermath() -> list[Block]:
    rows: list[list[prose.Value]] = []
    may = (LOCKDOWN_END - DAY_ZERO).days
    for contact_fit, label in DelhiUpInputs.contact_fit.options.items():
        run = simulate(DelhiUpInputs(contact_fit=contact_fit, end_date=LAST_DAY))
        for region in REGIONS:
            totals, cases = observed.CITED_TOTALS[region, "confirmed"], run[f"cases_{region.key}"]
            projected, reported = float(cases[-1] - cases[may]), totals[LAST_DAY] - totals[LOCKDOWN_END]
            rows.append([region.name, label, projected, reported, relative(projected, reported)])
    columns = [
        Quantity("State", "text"),
        Quantity("Contact rates", "text"),
        Quantity("Projected"),
        Quantity("Reported", "count"),
        Quantity("Projected against reported", "text"),
    ]
    return [
        Table("Cases in June 2020", columns, rows, caption=f"Reported cases: {observed.CREDIT}."),
        Note(
            "The paper stops on 31 May. These are our projections of its model for the next month, with the "
            "lockdown still on; the real one was eased."
        ),
    ]


EVIDENCE = Evidence(
    rule=(
        "Formulas, counts, signs and yes-or-no claims must match to the printed digits, and simulated or fitted "
        f"values to within {prose.share(SIMULATED_MARGIN)}."
    ),
    checks=_checks,
    findings=_findings,
    aftermath=_aftermath,
)
