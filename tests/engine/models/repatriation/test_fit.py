from datetime import timedelta

import pytest

from engine.base.errors import CannotComputeError
from engine.model.declaration import NoOptions
from engine.models import get_model
from engine.models.repatriation import fit
from engine.models.repatriation.inputs import RepatriationInputs
from engine.models.repatriation.tables import HOMES
from engine.readers.public.installed import STATES
from engine.results.result import Action

MODEL = get_model("repatriation")
TRUE_RATES = {
    "transmission_up": 0.55,
    "recovery_growth_up": 0.001,
    "transmission_br": 0.45,
    "transmission_rj": 0.8,
    "transmission_mp": 0.95,
    "transmission_mh": 0.85,
}


def report(**changes):
    return fit.report(MODEL.case(RepatriationInputs(**changes)), NoOptions())


def test_known_rates_are_recovered_from_a_series_with_gaps(tmp_path, monkeypatch):
    lines = ["date,region,confirmed,recovered,deaths"]
    for home in HOMES:
        for day, (active, recovered, dead) in enumerate(fit.modelled(RepatriationInputs(**TRUE_RATES), home)):
            if day % 7 != 3:
                lines.append(
                    f"{home.start + timedelta(day)},{home.name},{active + recovered + dead},{recovered},{dead}"
                )
    (tmp_path / STATES).write_text("\n".join(lines))
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(tmp_path))
    action = next(block for block in report().blocks if isinstance(block, Action))
    assert action.changes == pytest.approx(TRUE_RATES, rel=1e-3)


def test_without_reported_series_it_says_how_to_get_them():
    with pytest.raises(CannotComputeError, match="epiroute data download"):
        report()


@pytest.mark.parametrize(
    ("rate_set", "before", "after"),
    [
        ("printed", [306.3, 11.6, 126.3, 172.6, 68.2], [22.9, 11.5, 69.9, 120.0, 45.5]),
        ("planning", [22.9, 21.3, 69.9, 120.0, 45.5], [22.9, 21.3, 69.9, 120.0, 45.5]),
    ],
)
def test_the_misses_in_2020(reported_series, rate_set, before, after):
    found = report(rate_set=rate_set)
    for key, expected in (("rmse", before), ("rmse_refitted", after)):
        assert [found.summary[home.key(key)].value for home in HOMES] == pytest.approx(expected, abs=0.5)
    assert ("no better" in found.reading) == (before == after)
