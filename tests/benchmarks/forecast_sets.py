"""Sets of real forecasts to score against, which the project does not carry.

A set is three CSV files, `<name>.<part>.csv`:
- series: location, measure, week_end, known_from (blank for at once), value. Admissions are filed as cases.
- populations: location, population.
- cells: location, measure, origin, horizon, truth, and the WIS of `baseline` and `baseline_log`. With a hub, also
  `ensemble`, `ensemble_log`, and whether its bands held, as `ensemble_50` and `ensemble_90`.
"""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from engine.calibration.blend import Place
from engine.calibration.inputs import Weekly, WeeklyCounts

OUTSIDE = Path(__file__).resolve().parents[3] / "shared" / "data"


@dataclass(frozen=True)
class ForecastSet:
    name: str
    series: pd.DataFrame  # every version of every week's count
    populations: dict
    cells: pd.DataFrame  # what to score, with the truth and the baseline's score

    @classmethod
    def read(cls, folder, name):
        def table(part):
            return pd.read_csv(folder / f"{name}.{part}.csv", keep_default_na=False, na_values=[""])

        series = table("series")
        series["known_from"] = series["known_from"].astype("string").fillna("")
        populations = table("populations").set_index("location")["population"].to_dict()
        return cls(name, series.sort_values("known_from", kind="stable"), populations, table("cells"))

    def places(self, origin, fitted):
        """The whole file as it was known then. Only the places in `fitted` get their populations."""
        known = self.series[(self.series["week_end"] <= origin) & (self.series["known_from"] <= origin)]
        latest = known.drop_duplicates(["location", "measure", "week_end"], keep="last")
        weeks = pd.date_range(latest["week_end"].min(), origin, freq="7D").strftime("%Y-%m-%d")
        table = latest.pivot(index=["location", "measure"], columns="week_end", values="value").reindex(columns=weeks)
        places = []
        for name, rows in table.groupby(level="location"):
            people = {"population": self.populations[name]} if name in fitted else {}
            counts = (WeeklyCounts if people else Weekly)(last_date=origin, **people)
            totals = dict(zip(rows.index.get_level_values("measure"), rows.to_numpy(), strict=True))
            places.append(Place(name, counts.with_totals(**totals)))
        return places
