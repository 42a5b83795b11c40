"""The fit alone, back-tested on places that it was not tuned on. It needs the installed public series."""

import sys

import numpy as np
from scipy import stats

from engine.analysis import scoring
from engine.base.errors import CannotComputeError
from engine.calibration.backtest import Trials, run_trials
from engine.calibration.fit import fit
from engine.calibration.inputs import Assumptions
from engine.calibration.projection import possible_reports
from engine.calibration.synthetic import example, outbreak
from engine.disease.inputs import Disease
from engine.readers.public.installed import COUNTRIES, HOW_TO_INSTALL, STATES
from tests.benchmarks.ratio import Ratio, cpu_seconds
from tests.engine.calibration.public import saturday_weeks, weeks_until

# Every second one of India's 20 most populous states; the others were used for tuning. Never tune on these.
# Populations: the National Commission on Population's projection for 2019, as given by covid19india.org.
HELD_OUT = {
    "Maharashtra": 122_153_000, "West Bengal": 96_906_000, "Rajasthan": 77_264_000, "Gujarat": 67_936_000,
    "Andhra Pradesh": 52_221_000, "Jharkhand": 37_403_000, "Kerala": 35_125_000, "Punjab": 29_859_000,
    "Haryana": 28_672_000, "Jammu and Kashmir": 13_203_000,
}  # fmt: skip
NATIONS = {"India": 1_380_004_385, "Pakistan": 220_892_340}
TARGETS = {"cases": 0.54, "deaths": 0.70}
TREND = {"cases": (2, 0.6, 0.2), "deaths": (3, 0.4, 0.25)}  # weeks fitted, damping, spread; tuned on the other states


def measure():
    states = {name: saturday_weeks(STATES, name, size) for name, size in HELD_OUT.items()}
    nations = {name: saturday_weeks(COUNTRIES, name, size) for name, size in NATIONS.items()}
    ratios = [_speed(), *_known_r()]
    for places, section in ((states, _states), (nations, _nations)):
        if None in places.values():
            print(f"Left out: the back-test of {', '.join(places)}. {HOW_TO_INSTALL}", file=sys.stderr)
        else:
            ratios += section(places)
    return ratios


def _speed():
    counts = example().counts
    calibration = fit(counts, Assumptions(), Disease())
    fitting = cpu_seconds(lambda: fit(counts, Assumptions(), Disease()))
    return Ratio(
        "A fit with its 400 draws, in four-week projections",
        fitting / cpu_seconds(lambda: possible_reports(calibration)),
        detail=f"A fit takes {1000 * fitting:.0f} ms.",
    )


def _known_r():
    paths = {
        "steady at 0.8": [0.8] * 12,
        "steady at 1.3": [1.3] * 12,
        "a smooth wave": 1.05 + 0.3 * np.sin(np.arange(12) / 2.5),
        "a step from 1.4 to 0.8": [1.4] * 6 + [0.8] * 6,
    }
    for name, path in paths.items():
        errors, held = [], []
        for seed in range(50):
            made = outbreak(path, population=200_000_000, daily_infections=5000, seed=seed)
            found = scoring.quantiles(fit(made.counts, Assumptions(), Disease()).draws.r_effective)
            errors.append(np.abs(scoring.at_level(found, 0.5) - made.r_effective))
            held.append(scoring.covered(found, made.r_effective, 0.9))
        errors, held = np.array(errors), np.array(held)
        detail = (
            f"The 90% band held {held[:, :-2].mean():.0%}; in the last two weeks it is {errors[:, -2:].mean():.3f}."
        )
        limit = np.inf if "step" in name else 0.05
        yield Ratio(f"Known R, {name}: mean absolute error", errors[:, :-2].mean(), at_most=limit, detail=detail)


def _states(places):
    last, ratios = "2021-10-02", []
    both = {name: _trials(place, last) for name, place in places.items()}
    for series, trials in _pooled(both.values()).items():
        what = f"Held-out states, {series}"
        ratios += [
            _scored(what, trials, at_most=TARGETS[series] + 0.03),
            Ratio(f"{what}: within the 90% band", trials.coverage(0.9), 0.86, 0.94),
        ]
        worst = max(both, key=lambda name, series=series: both[name][series].relative_wis())
        ratios.append(_scored(f"Worst held-out state, {worst}, {series}", both[worst][series]))
    variants = {
        "cases only": [_trials(place, last, only="cases") for place in places.values()],
        "deaths only": [_trials(place, last, only="deaths") for place in places.values()],
        "no reaction": [_trials(place, last, outlook="no_reaction") for place in places.values()],
        "damped trend": [_trend(place, both[name]) for name, place in places.items()],
    }
    for variant, several in variants.items():
        ratios += [_scored(f"Held-out states, {variant}, {key}", own) for key, own in _pooled(several).items()]
    far = _pooled([_trials(place, last, horizon=12) for place in places.values()])
    return ratios + [
        _scored(f"Held-out states, {weeks} weeks ahead, {series}", trials.ahead(weeks))
        for weeks in (8, 12)
        for series, trials in far.items()
    ]


def _nations(places):
    groups = {name: _trials(place, "2022-11-26") for name, place in places.items()}
    together = _pooled(groups.values())
    omicron = {series: own.only(own.origins >= np.datetime64("2021-12-01")) for series, own in together.items()}
    groups |= {"Both countries": together, "Both countries from December 2021": omicron}
    return [_scored(f"{name}, {series}", own) for name, trials in groups.items() for series, own in trials.items()]


def _trials(place, last, only=None, outlook="usual", horizon=4):
    counts, truth = place
    if only:
        counts, truth = counts.replace(**{other: () for other in truth if other != only}), {only: truth[only]}
    origins = np.arange(np.datetime64("2020-06-27"), np.datetime64(last) + 1, 14)
    seen = [weeks_until(counts, origin) for origin in origins]

    def fit_alone(then):
        try:
            reports = possible_reports(fit(then, Assumptions(outlook=outlook), Disease()), horizon)
        except CannotComputeError:
            return {}
        return {series: scoring.quantiles(draws) for series, draws in reports.items()}

    return run_trials(counts, seen, fit_alone, truth, horizon)


def _trend(place, trials):
    """A rival that needs no model: a damped line through the last few weeks, on the log scale."""
    counts, truth = place
    ahead, found = np.arange(1, 5), {}
    for series, own in trials.items():
        (weeks, damping, spread), projected = TREND[series], []
        for origin in own.origins:
            recent = np.log1p(truth[series][: weeks_until(counts, origin)][-weeks:])
            slope, level = np.polyfit(np.arange(1 - weeks, 1), recent, 1)
            width = np.sqrt(spread**2 * ahead**1.5 + 1 / (1 + np.exp(level)))
            centre = level + slope * np.cumsum(damping**ahead)
            projected.append(np.expm1(centre[:, None] + np.outer(width, stats.t.ppf(scoring.LEVELS, 4))).clip(min=0))
        found[series] = Trials(own.origins, np.array(projected), own.baseline, own.truth)
    return found


def _pooled(several):
    several = list(several)
    return {series: Trials.joined([trials[series] for trials in several]) for series in several[0]}


def _scored(what, trials, **target):
    baseline = np.nanmean(scoring.weighted_interval_score(trials.baseline, trials.truth))
    detail = (
        f"Log scale {trials.relative_wis(log=True):.2f}; the 50% and 90% bands held {trials.coverage(0.5):.0%} and "
        f"{trials.coverage(0.9):.0%}; {len(trials.origins)} origins, {trials.refused.sum()} refused; "
        f"the baseline's mean WIS is {baseline:,.1f}."
    )
    return Ratio(f"{what}: relative WIS", trials.relative_wis(), detail=detail, **target)
