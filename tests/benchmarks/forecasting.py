"""The forecast on real series as they were known at the time, beside forecast hubs' baselines and ensembles.

`measure` scores the sets that the method was tuned on. The held-out ones are for reporting, never for choosing:
`python -m tests.benchmarks.forecasting` writes their scores to data/scores/, for the Evidence page.
"""

import sys

import numpy as np
import pandas as pd

from engine.analysis import scoring
from engine.base.paths import DATA
from engine.calibration.blend import forecasts
from engine.calibration.fit import calibrate
from engine.calibration.matching import matched
from engine.calibration.projection import possible_reports
from tests.benchmarks.forecast_sets import OUTSIDE, ForecastSet
from tests.benchmarks.ratio import Ratio

SCORES = ("relative_wis", "log_relative_wis", "coverage_50", "coverage_90")
# What the method's design gave: for the fit alone, the regression alone and the blend, each of `SCORES`.
DESIGN = {
    ("flu_us_2023", "cases"): ((1.05, 0.86, 0.51, 0.88), (0.76, 0.70, 0.41, 0.85), (0.78, 0.71, 0.46, 0.89)),
    ("covid_us_2024", "cases"): ((1.03, 0.80, 0.63, 0.96), (0.86, 0.68, 0.46, 0.88), (0.85, 0.68, 0.52, 0.92)),
    ("covid_eu_2021", "cases"): ((0.80, 0.64, 0.43, 0.79), (0.75, 0.54, 0.46, 0.90), (0.65, 0.55, 0.47, 0.87)),
    ("covid_eu_2021", "deaths"): ((0.65, 0.63, 0.58, 0.91), (0.51, 0.55, 0.53, 0.92), (0.53, 0.56, 0.60, 0.93)),
    ("india_tuning", "cases"): ((0.54, 0.39, 0.53, 0.88), (0.78, 0.40, 0.47, 0.89), (0.56, 0.37, 0.54, 0.90)),
    ("india_tuning", "deaths"): ((0.45, 0.51, 0.60, 0.92), (0.55, 0.61, 0.51, 0.88), (0.46, 0.53, 0.58, 0.91)),
    ("ebola_sl_2014", "cases"): ((1.37, 0.99, 0.44, 0.82), (0.89, 0.90, 0.46, 0.90), (0.90, 0.90, 0.46, 0.89)),
    ("dengue_lk_2010", "cases"): ((1.84, 1.06, 0.45, 0.83), (0.82, 0.81, 0.48, 0.90), (0.83, 0.81, 0.49, 0.90)),
}
TOLERANCES = {"fit": 0.03, "regression": 0.01, "blend": 0.03}
CHOSEN_DRAWS = (0.71, 0.63)  # the geometric means of the first two scores


def measure():
    if not (OUTSIDE / "forecasts").is_dir():
        print("Left out: the forecast's scores, which need the sets of real forecasts.", file=sys.stderr)
        return
    table = score_folder(OUTSIDE / "forecasts" / "tuning")
    for (name, series), by_method in DESIGN.items():
        for (method, tolerance), wanted in zip(TOLERANCES.items(), by_method, strict=True):
            found = table.loc[name, series, method]
            detail = ", ".join(f"{key} {found[key]:.3f} ({aim})" for key, aim in zip(SCORES, wanted, strict=True))
            gap = np.abs(found.to_numpy() - wanted).max()
            yield Ratio(f"{name}, {series}, {method}: largest gap to the design", gap, at_most=tolerance, detail=detail)
    means = geometric_means(table)
    for key, aim in zip(SCORES, CHOSEN_DRAWS, strict=False):
        yield Ratio(f"The blend, {key}", means.loc["blend", key])
        yield Ratio(f"Draws matched to the blend, {key}", means.loc["chosen draws", key], at_most=aim + 0.03)


def geometric_means(table):
    return np.exp(np.log(table[list(SCORES[:2])]).groupby(level="method").mean())


def score_folder(folder):
    rows = {}
    for file in sorted(folder.glob("*.cells.csv")):
        data = ForecastSet.read(folder, file.name.partition(".")[0])
        found = _forecasts(data)
        for series, cells in data.cells.groupby("measure"):
            for method, quantiles in found.items():
                rows[data.name, series, method] = _scores(cells, quantiles)
            if "ensemble" in cells:
                ratios = [cells[f"ensemble{scale}"].sum() / cells[f"baseline{scale}"].sum() for scale in ("", "_log")]
                rows[data.name, series, "hub"] = [*ratios, cells["ensemble_50"].mean(), cells["ensemble_90"].mean()]
    return pd.DataFrame(rows.values(), pd.MultiIndex.from_tuples(rows, names=["set", "series", "method"]), SCORES)


def _forecasts(data):
    """By method, the quantiles for each place, measure and origin."""
    found = {method: {} for method in (*TOLERANCES, "chosen draws")}
    for origin, cells in data.cells.groupby("origin"):
        for own in forecasts(data.places(origin, set(cells["location"]))):
            chosen = {}
            if own.fitted:
                reports = possible_reports(matched(calibrate(own.place.counts.from_first_known()), own.totals))
                chosen = {measure: scoring.quantiles(draws) for measure, draws in reports.items()}
            rounded = {measure: weeks.round() for measure, weeks in own.regressed.items()}
            for method, by_measure in zip(found, (own.fitted, rounded, own.quantiles, chosen), strict=True):
                found[method] |= {(own.place.name, measure, origin): weeks for measure, weeks in by_measure.items()}
    return found


def _scores(cells, found):
    """A refusal scores as the baseline, and is left out of coverage."""
    none = np.full((4, len(scoring.LEVELS)), np.nan)
    quantiles = np.array([found.get(row[1:4], none)[row.horizon - 1] for row in cells.itertuples()])
    truth, made = cells["truth"].to_numpy(float), np.isfinite(quantiles[:, 0])
    relative = [
        np.where(made, scoring.weighted_interval_score(scale(quantiles), scale(truth)), cells[column]).sum()
        / cells[column].sum()
        for column, scale in (("baseline", np.asarray), ("baseline_log", np.log1p))
    ]
    return [*relative, *(scoring.covered(quantiles, truth, chance)[made].mean() for chance in (0.5, 0.9))]


if __name__ == "__main__":
    scores = score_folder(OUTSIDE / "forecasts" / "held-out").drop("chosen draws", level="method")
    scores.round(4).to_csv(DATA / "scores" / "forecasts.csv")
