"""What users stored with format 1 opens whole, with the same results, in every later release.

Never rewrite the files beside this one. Only a corrected wrong result may change a figure in them.
"""

import json
from datetime import date
from pathlib import Path

import pytest

import engine
from components.cli import main
from engine.readers.public import installed
from engine.scenarios.scenario import Draft

HERE = Path(__file__).parent
CASES = json.loads((HERE / "results.json").read_text(encoding="utf-8"))
CALLS = json.loads((HERE / "python_calls.json").read_text(encoding="utf-8"))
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


def _values(figures):
    plain = {key: figure.value for key, figure in figures.items()}
    return {key: value.isoformat() if isinstance(value, date) else value for key, value in plain.items()}


@pytest.mark.parametrize("name", CALLS["runs"])
def test_every_preset_runs_as_it_did(name):
    then = CALLS["runs"][name]
    run = engine.run(engine.Scenario.from_link(then["link"]))
    assert_holds(_values(run.summary), then["summary"])
    for key, values in then["series"].items():  # the solver's error is a share of a curve's height
        assert run.series[key].values[then["days"]] == pytest.approx(values, rel=1e-4, abs=1e-6 * run[key].max()), key
    assert set(then["tables"]) <= set(run.tables)


@pytest.mark.parametrize("name", CALLS["analyses"])
def test_every_analysis_sums_up_as_it_did(name):
    then = CALLS["analyses"][name]
    report = engine.analyse(engine.Scenario.from_link(then["link"]), then["analysis"], **then["options"])
    assert_holds(_values(report.summary), then["summary"])
    shapes = [set(fields) for fields in CALLS["fields"].values()]
    assert any(shape <= set(vars(block)) for block in report.blocks for shape in shapes)


@pytest.mark.parametrize("name", [name for name in CALLS["runs"] if name.count(" ") == 1])
def test_a_preset_keeps_its_name_and_its_inputs(name):
    model, preset = name.split()
    assert engine.get_model(model).preset(preset) == engine.Scenario.from_link(CALLS["runs"][name]["link"]).inputs
