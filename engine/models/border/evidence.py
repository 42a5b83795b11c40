"""Recomputes what Brozak et al. (2021) published."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date

from engine.base import prose
from engine.model.evidence import SIMULATED_MARGIN, Check, Evidence, is_near, matches_printed_digits, published, verdict
from engine.models.border import equations, outputs, reality
from engine.models.border.inputs import BorderInputs
from engine.models.border.long_run import milestones
from engine.models.border.presets import BORDERS, PAPER_SCENARIOS, setting
from engine.models.border.r0_maps import travel_map
from engine.models.border.regions import LAST_FITTED_DAY, LONG_RUN_DAYS, PAKISTAN, REGIONS, date_of
from engine.models.border.reported import CITED_TOTALS
from engine.models.border.reproduction import parts
from engine.results.result import Block, Note

_REGIONS = {region.name.lower(): region for region in REGIONS}
_MARGINS = {"r0_combined": 0.00015, "percent": 0.5, "map_least": 0.01, "map_most": 0.01}
_NEED_NO_INFERRED_INPUT = ("r0_period", "r0", "r0_combined")


class _Recomputed:
    """The paper's scenarios, run once for all the rows."""

    def __init__(self) -> None:
        self.runs = [BorderInputs(**setting(*pair)) for pair in PAPER_SCENARIOS]
        self.totals = outputs.outcomes(self.runs)
        self.long_run = equations.course(self.runs, LONG_RUN_DAYS)

    def value(
        self, result: str, region: str = "india", border: str = "closed", contact: str = "0", period: str = ""
    ) -> float | date | str:
        country, lane = _REGIONS[region], PAPER_SCENARIOS.index((border, float(contact)))
        deaths = self.totals[country.key("deaths")]
        match result:
            case "r0_period":
                return sum(parts(self.runs[lane], country, period))
            case "r0_combined":
                return float(self.totals[result][lane])
            case "r0" | "deaths":
                return float(self.totals[country.key(result)][lane])
            case "percent":
                return 100 * float(deaths[lane] / deaths[PAPER_SCENARIOS.index((border, 0))] - 1)
            case "map_least" | "map_most":
                values = travel_map(self.runs[lane], points=100).values
                return float(values.min() if result == "map_least" else values.max())
        return getattr(milestones(self.long_run, country, lane), result)


def _is_within(computed: date, printed: str) -> bool:
    """Whether a date lies in a period printed as "2023-02", "2023-02 mid" or "2023-02 end"."""
    month, _, part = printed.partition(" ")
    first_day = {"": 1, "mid": 11, "end": 21}[part]
    last_day = 20 if part == "mid" else monthrange(computed.year, computed.month)[1]
    return f"{computed:%Y-%m}" == month and first_day <= computed.day <= last_day


def agrees(result: str, computed: float | date | str, printed: str) -> bool:
    if isinstance(computed, date | str):
        return isinstance(computed, date) and _is_within(computed, printed)
    if result == "deaths":
        return is_near(computed, float(printed))
    if result in _MARGINS:
        return abs(computed - float(printed)) <= _MARGINS[result]
    return matches_printed_digits(computed, printed)


def checks() -> list[Check]:
    recomputed, found = _Recomputed(), []
    for row in published("border"):
        asked = row.asked
        computed, result = recomputed.value(**asked), asked["result"]
        status = verdict(agrees(result, computed, row.published), inferred=result not in _NEED_NO_INFERRED_INPUT)
        found.append(Check(row, computed, status))
    return found


def findings(found: Sequence[Check]) -> list[str]:
    computed: dict[str, float] = {c.row.id: c.computed for c in found if isinstance(c.computed, float)}
    dates = {c.row.id: c.computed for c in found if isinstance(c.computed, date)}
    totals = [c for c in found if c.row.asked["result"] == "deaths"]
    worst = max(abs(computed[c.row.id] / float(c.row.published) - 1) for c in totals)
    ends = [c for c in found if c.row.asked["result"] == "elimination"]
    india, pakistan = (
        max((dates[f"t11_elimination_{name}_{border}_base"] - dates[f"t6_elimination_{name}_base"]).days
            for border in ("semi1", "semi2", "uni1", "uni2"))
        for name in _REGIONS
    )  # fmt: skip
    from_india, from_pakistan = (
        prose.people(computed[f"t9_deaths_pakistan_{border}_base"] - computed["t5_deaths_pakistan_base"])
        for border in ("uni1", "uni2")
    )
    ordinary = outputs.simulate(BorderInputs(**BORDERS["pre_pandemic"].changes)).number(PAKISTAN.key("deaths_added"))
    return [
        f"All {len(totals)} projected death totals come within {prose.share(worst, 2)} of the paper's, from a "
        "starting state that we fitted to reported deaths because the paper gives none.",
        f"Direction matters: 1% travel from India adds {from_india} deaths in Pakistan, and 1% from Pakistan adds "
        f"{from_pakistan}. That is vast travel: the visits of an ordinary year add {prose.people(ordinary)}.",
        f"{sum(c.status == 'differs' for c in ends)} of {len(ends)} elimination dates differ. The paper has travel "
        "delaying elimination by 3 to 5 months; with one threshold for both of its tables and contact unchanged, "
        f"the delay is at most {prose.plural(india, 'day')} in India and {prose.plural(pakistan, 'day')} in Pakistan.",
        f"Do not rank border policies by R₀: 1% travel from India lowers it from "
        f"{prose.number(computed['r0_during_pakistan'])} to {prose.number(computed['t10_uni1_base'])} while "
        "Pakistan's deaths rise.",
    ]


def aftermath() -> list[Block]:
    run = outputs.simulate(BorderInputs())
    since, (*_, at_start, at_end) = date_of(LAST_FITTED_DAY), CITED_TOTALS.values()
    sides = (
        f"{region.name} reported {prose.count(at_end[k] - at_start[k])} deaths against the model's "
        f"{prose.count(run.number(region.key('deaths')) - run[region.key('deaths')][LAST_FITTED_DAY])}"
        for k, region in enumerate(REGIONS)
    )
    return [
        Note(f"From {prose.day(since)} to {prose.day(BorderInputs().end_date)}, {', and '.join(sides)}."),
        *(reality.totals_chart(run, region) for region in REGIONS),
        reality.totals_table(run, list(REGIONS)),
        Note(reality.WHAT_HAPPENED),
    ]


EVIDENCE = Evidence(
    rule="Each country's R₀ agrees to the printed digits, R₀ with travel within 0.00015, the ends of its map "
    f"within 0.01, deaths within {prose.share(SIMULATED_MARGIN)}, percentage changes within 0.5 points, and a date "
    "when it falls in the published month (“mid” is the 11th to the 20th, “end” the 21st on).",
    checks=checks,
    findings=findings,
    aftermath=aftermath,
)
