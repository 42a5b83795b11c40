"""The routes check what they are sent, and `epiroute run` takes every spelling of a scenario."""

import io
import json
import resource
import tempfile

import openpyxl
import pytest

from components.cli import main
from engine.scenarios.comparison import Comparison

FILE = {"v": 1, "model": "airborne", "inputs": {"mask_compliance": 0.5}}
ORIGIN = {"origin": "http://localhost:8050"}
FOUR = {"scenarios": [{"model": "airborne", "inputs": {"mask_compliance": at / 4}} for at in range(4)]}


@pytest.mark.parametrize(
    ("path", "sent", "blamed"),
    [
        ("/_export/pdf", {"file": FILE, **ORIGIN}, "pdf"),
        ("/_export/csv", [], "request"),
        ("/_export/csv", {"file": "x", **ORIGIN}, "file"),
        ("/_export/html", {"file": FILE, "origin": "javascript:1"}, "origin"),
        ("/_export/html", {"file": FILE, "tab": "nothing", **ORIGIN}, "analysis"),
        ("/_export/xlsx", {"file": FILE | {"inputs": {"mask_compliance": 2}}, **ORIGIN}, "mask_compliance"),
        ("/_compare", {}, "scenarios"),
        ("/_compare", {"link": "/compare?v=1&scenarios=eNp"}, "scenarios"),
        ("/_compare/start", {"file": FILE, "kept": 3}, "kept"),
    ],
)
def test_a_faulty_request_is_refused_by_name(client, path, sent, blamed):
    response = client.post(path, json=sent)
    assert (response.status_code, response.json["error"]["input"]) == (400, blamed)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")  # the half-written files, on closing
@pytest.mark.parametrize("room", [None, 0, 10_000], ids=["no folder", "full", "fills up"])
def test_a_workbook_comes_whole_whatever_room_the_disk_has(export, monkeypatch, tmp_path, room):
    def cells():
        content = export("xlsx", FILE)
        return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))}

    expected, usual = cells(), resource.getrlimit(resource.RLIMIT_FSIZE)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing" if room is None else tmp_path))
    resource.setrlimit(resource.RLIMIT_FSIZE, (usual[0] if room is None else room, usual[1]))
    try:
        found = cells()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert found == expected


def test_four_curves_differ_by_more_than_colour_and_a_lost_curve_is_named(client):
    reply = client.post("/_compare", json={"file": FOUR | {"series": "gone"}}).json
    assert "“gone”" in reply["problems"][0]
    chart = reply["report"]["blocks"][0]
    assert len({trace["line"]["dash"] for trace in chart["figure"]["data"]}) == 4
    assert len({key["style"] for key in chart["legend"]}) == 4


@pytest.fixture
def run(capsysbinary):
    def command(*words):
        status = main(["run", *map(str, words)])
        printed = capsysbinary.readouterr()
        return status, printed.out, printed.err.decode()

    return command


def test_a_link_a_file_and_a_workbook_give_one_result(run, tmp_path):
    (tmp_path / "plan.json").write_text(json.dumps(FILE))
    assert run("/airborne?mask_compliance=0.5", "--output", tmp_path / "plan.XLSX")[:2] == (0, b"")
    sources = ("/airborne?mask_compliance=0.5", tmp_path / "plan.json", tmp_path / "plan.XLSX")
    (printed,) = {run(source)[1] for source in sources}
    assert json.loads(printed)["scenario"] == FILE


def test_a_comparison_runs_from_its_link_and_its_workbook(run, tmp_path):
    link = Comparison.from_file(FOUR | {"baseline": 2}).link
    run(link, "--format", "xlsx", "--output", tmp_path / "four")
    assert json.loads(run(tmp_path / "four")[1])["link"] == link
    assert run(link, "--format", "csv")[1].startswith(b"scenario,date,")
    status, _, said = run(link, "--analysis", "sweep")
    assert (status, "no analyses" in said) == (2, True)


@pytest.mark.parametrize(
    ("words", "site"),
    [
        (["/repatriation"], "http://127.0.0.1:8050"),
        (["https://example.org/sub/repatriation/?v=1"], "https://example.org/sub"),
        (["/repatriation", "--site", "https://example.org/"], "https://example.org"),
    ],
)
def test_a_briefing_leads_back_to_the_right_site(run, words, site):
    page = run(*words, "--format", "html", "--analysis", "fleet", "--grouping", "indian")[1].decode()
    assert f'href="{site}/repatriation?v=1&amp;tab=fleet"' in page
    assert "28,60,000 workers" in page


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["absent.xlsx"], "Cannot read"),
        (["/airborne", "--output", "."], "Cannot write"),
        (["/airborne", "--site", "example.org"], "--site must"),
        (["/compare"], "scenarios"),
    ],
)
def test_bad_arguments_exit_with_2(run, words, said):
    status, printed, message = run(*words)
    assert (status, printed, said in message) == (2, b"", True)
