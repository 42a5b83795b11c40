"""What users stored with format 1 opens whole, with the same results, in every later release.

Never rewrite the files beside this one. Only a corrected wrong result may change a figure in them.
"""

import json
from pathlib import Path

import pytest

from components.cli import main
from engine.reported import installed
from engine.scenario import Draft

HERE = Path(__file__).parent
CASES = json.loads((HERE / "results.json").read_text(encoding="utf-8"))
DEFAULTS = json.loads((HERE / "defaults.json").read_text(encoding="utf-8"))


def assert_holds(now, then):
    """Later releases may add keys."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value)
    elif isinstance(then, list):
        for ours, theirs in zip(now, then, strict=True):
            assert_holds(ours, theirs)
    else:
        # Processors differ in their last digits, and a fit or an adaptive step enlarges that.
        assert now == (pytest.approx(then, rel=1e-4, abs=1e-6) if isinstance(then, float) else then)


@pytest.mark.parametrize("name", CASES)
def test_a_stored_link_or_file_gives_the_same_result(name, capfd):
    case = CASES[name]
    arguments = [str(HERE / case["file"])] if "file" in case else [case["link"]]
    assert main(["run", *arguments, *(["--analysis", case["analysis"]] if "analysis" in case else [])]) == 0
    assert_holds(json.loads(capfd.readouterr().out), case["result"])


@pytest.mark.parametrize("link", DEFAULTS)
def test_what_a_link_leaves_out_keeps_its_default(link):
    view = Draft.from_link(link).checked()
    now = view.options.stored() if "tab=" in link else view.scenario.inputs.stored()
    assert_holds(now, DEFAULTS[link])


def test_downloaded_series_still_open(monkeypatch):
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(HERE / "made_up_series"))
    for file, region in ((installed.STATES, "Delhi"), (installed.COUNTRIES, "India"), (installed.DISTRICTS, "Chennai")):
        assert installed.reported(file, region, "confirmed").totals.tolist() == [100, 130]
        assert installed.reported(file, region, "deaths").totals.tolist() == [2, 3]
