"""The installed public series as the back-test protocol reads them."""

import numpy as np

from engine.calibration.inputs import WEEK, WeeklyCounts
from engine.readers.public.installed import reported


def saturday_weeks(file, region, population):
    """Differences of Saturday totals; and the truth, in which a negative week is 0. None if not installed."""
    series = {"cases": reported(file, region, "confirmed"), "deaths": reported(file, region, "deaths")}
    if None in series.values():
        return None
    dates = series["cases"].dates
    saturdays = np.arange(np.busday_offset(dates[0], 0, "forward", "Sat"), dates[-1] + 1, WEEK)
    weekly = {measure: np.diff(totals.on(saturdays)) for measure, totals in series.items()}
    truth = {measure: values.clip(min=0) for measure, values in weekly.items()}
    return WeeklyCounts.of(population, saturdays[-1].item(), **weekly), truth


def weeks_until(counts, day):
    return int((counts.ends <= np.datetime64(day)).sum())
