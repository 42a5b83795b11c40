"""Plans from reported counts beside the eight weeks that followed real lockdowns, and real rises without one.

`measure` scores the half that the design was tuned on. The other is for reporting, never for choosing:
`python -m tests.benchmarks.lockdowns` writes its scores to data/scores/, for the Evidence page.
"""

import sys
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from engine.analysis import scoring
from engine.base.paths import DATA
from engine.calibration import noise
from engine.calibration.fit import calibrate
from engine.calibration.inputs import Assumptions, WeeklyCounts
from engine.models.planner.dynamics.today import fits_of
from engine.scenarios.scenario import Scenario
from engine.tasks.plan_from_fit import FittedRegion, planner_scenario
from tests.benchmarks.forecast_sets import OUTSIDE
from tests.benchmarks.ratio import Ratio
from tests.engine.models.planner.reports_by_draw import weekly_reports

WEEKS = 8
SCORES, TOLERANCES = ("log_wis", "coverage_50", "coverage_90", "ratio"), np.array([0.02, 0.04, 0.04, 0.05])
# By kind of episode, outlook and strength of lockdown, what the design gave for cases and for deaths.
DESIGN = {
    ("lockdown", "usual", "60%"): ((1.12, 0.19, 0.40, 0.40), (0.85, 0.19, 0.44, 0.33)),
    ("lockdown", "usual", "none"): ((0.42, 0.56, 0.88, 1.16), (0.37, 0.44, 0.92, 0.67)),
    ("lockdown", "no_reaction", "60%"): ((0.88, 0.22, 0.49, 0.80), (0.65, 0.20, 0.59, 0.50)),
    ("lockdown", "no_reaction", "none"): ((1.05, 0.20, 0.42, 2.45), (0.58, 0.38, 0.74, 1.42)),
    ("lockdown", "no_new_measures", "none"): ((0.46, 0.56, 0.89, 1.40), (0.35, 0.56, 0.95, 0.77)),
    ("lockdown", "no_new_measures", "0 to 30%"): ((0.44, 0.59, 0.89, 1.05), (0.38, 0.47, 0.94, 0.65)),
    ("none", "usual", "none"): ((0.51, 0.54, 0.86, 1.02), (0.46, 0.53, 0.91, 1.12)),
    ("none", "no_new_measures", "none"): ((0.55, 0.54, 0.88, 1.48), (0.49, 0.55, 0.90, 1.42)),
    ("any_rise", "usual", "none"): ((0.55, 0.47, 0.84, 0.84), (0.52, 0.47, 0.88, 0.88)),
    ("any_rise", "no_new_measures", "none"): ((0.58, 0.52, 0.87, 1.20), (0.53, 0.52, 0.88, 1.13)),
}
_STRENGTHS = {"none": {"lockdown_mode": "none"}, "60%": {"contact_cut": 0.6, "ranges": []}, "0 to 30%": {}}
_REPORTED = [("lockdown", "usual", "60%"), ("lockdown", "usual", "none"), ("lockdown", "no_new_measures", "0 to 30%")]
_REPORTED += [(kind, "no_new_measures", "none") for kind in ("none", "any_rise")]


@dataclass(frozen=True)
class Episodes:
    listed: pd.DataFrame  # place, population, kind, start, end
    weekly: pd.DataFrame  # cases and deaths, by place and week_ending

    @classmethod
    def read(cls, folder):
        dated = dict.fromkeys(("start", "end", "week_ending"), date.fromisoformat)
        listed, weekly = (pd.read_csv(folder / f"{name}.csv", converters=dated) for name in ("episodes", "weekly"))
        return cls(listed, weekly.set_index(["place", "week_ending"]))

    def before(self, place, day):
        weeks, population = self.weekly.loc[place], self.listed.set_index("place")["population"].to_dict()[place]
        seen = weeks[weeks.index < day]
        return WeeklyCounts.of(population, seen.index[-1], seen["cases"], seen["deaths"])

    def after(self, place, day):
        followed = self.weekly.loc[place].reindex([day + timedelta(weeks=week + 1) for week in range(WEEKS)])
        return followed.where(followed >= 0)


def planned(counts, outlook, closed=None):
    """The plan as it is handed over, with a lockdown from one day to another."""
    region = FittedRegion("Place", calibrate(counts, Assumptions(outlook=outlook)))
    inputs = Scenario.from_file(planner_scenario([region])).inputs.replace(days=7 * WEEKS)
    if not closed:
        return inputs
    days = min((closed[1] - closed[0]).days + 1, 7 * WEEKS)
    return inputs.replace(lockdown_mode="one_off", lockdown_date=closed[0], lockdown_days=days)


def measure():
    if not (OUTSIDE / "lockdowns").is_dir():
        print("Left out: the scores on real lockdowns, which need their counts.", file=sys.stderr)
        return
    episodes = Episodes.read(OUTSIDE / "lockdowns" / "tuning")
    for design, by_series in DESIGN.items():
        table = _scores(episodes, episodes.listed, *design)
        for series, wanted in zip(("cases", "deaths"), by_series, strict=True):
            found = [table[series][key] for key in SCORES]
            detail = ", ".join(f"{key} {own:.3f} ({aim})" for key, own, aim in zip(SCORES, found, wanted, strict=True))
            gap = (np.abs(np.subtract(found, wanted)) / TOLERANCES).max()
            what = f"{', '.join(design)}, {series}: largest gap to the design, in tolerances"
            yield Ratio(what, gap, at_most=1, detail=detail)


def _scores(episodes, listed, kind, outlook, strength):
    """By series, over weeks 2 to 8: no measure can move the first week's reports."""
    runs = {"cases": [], "deaths": []}
    for episode in listed[listed["kind"] == kind].itertuples():
        counts = episodes.before(episode.place, episode.start)
        inputs = planned(counts, outlook, (episode.start, episode.end)).replace(**_STRENGTHS[strength])
        expected, followed = weekly_reports(inputs), episodes.after(episode.place, counts.last_date)
        for series, own in runs.items():
            reports = noise.as_reported(expected[series], fits_of(inputs)[0].window.random(f"reported {series}"))
            judged = followed[series].notna().to_numpy() & (np.arange(WEEKS) > 0)
            truth = followed[series].to_numpy()[judged]
            ratio = (np.median(expected[series][judged].sum(axis=0)) + 1) / (truth.sum() + 1)
            own.append((scoring.quantiles(reports[judged]), truth, [ratio]))
    return {series: _pooled(*map(np.concatenate, zip(*own, strict=True))) for series, own in runs.items()}


def _pooled(quantiles, truth, ratios):
    log_wis = scoring.weighted_interval_score(np.log1p(quantiles), np.log1p(truth)).mean()
    held = (scoring.covered(quantiles, truth, chance).mean() for chance in (0.5, 0.9))
    return {"episodes": len(ratios)} | dict(zip(SCORES, (log_wis, *held, np.median(ratios)), strict=True))


def _held_out():
    episodes = Episodes.read(OUTSIDE / "lockdowns" / "held-out")
    states = episodes.listed[episodes.listed["place"].str.startswith("India: ")]
    parts = [*(("all", episodes.listed, design) for design in _REPORTED), ("indian_states", states, _REPORTED[2])]
    for places, listed, design in parts:
        for series, found in _scores(episodes, listed, *design).items():
            yield (
                dict(zip(("places", "kind", "outlook", "strength", "series"), (places, *design, series), strict=True))
                | found
            )


if __name__ == "__main__":
    pd.DataFrame(_held_out()).round(4).to_csv(DATA / "scores" / "lockdowns.csv", index=False)
