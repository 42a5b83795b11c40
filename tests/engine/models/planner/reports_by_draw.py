"""What a plan from counts expects to be reported, to set beside a forecast or beside what happened."""

import numpy as np

from engine.models.planner.dynamics.today import fits_of
from engine.models.planner.figures.ensemble import batches


def weekly_reports(inputs):
    """By measure, `[week, draw]` without noise, for a plan of one region. Cases come a week after onset."""
    (fit,), onsets, found = fits_of(inputs).values(), [], {"deaths": [], "admissions": []}
    for _, solved in batches(inputs, "exposed", "presymptomatic"):
        onsets.append(solved["infections"] - solved["exposed"] - solved["presymptomatic"])
        found["deaths"].append(solved["reported_deaths"])
        found["admissions"].append(solved["admissions"])

    def by_week(totals):
        return np.diff(np.concatenate(totals, axis=-1)[::7, 0], axis=0).clip(0)

    last_week = fit.draws.flows["cases"][-1:, : inputs.draws]
    cases = fit.window.shares["cases"] * np.vstack([last_week, by_week(onsets)[:-1]])
    return {"cases": cases} | {measure: by_week(totals) for measure, totals in found.items()}
