import argparse
import dataclasses
import json
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from components.cli import data
from engine.base.errors import InputError
from engine.readers.public.installed import COUNTRIES, DISTRICTS, STATES, reported
from engine.readers.series.choices import ANSWERS, Choices

JHU = "Province/State,Country/Region,Lat,Long,1/31/21,2/1/21\n,India,20,78,{},{}\n,Pakistan,30,69,1,2\n,Peru,0,0,9,9\n"
PUBLISHED = {
    "states.csv": "Date,State,Confirmed,Recovered,Deceased,Other,Tested\n"
    "2020-02-02,India,2,0,0,0,\n2020-03-02,India,5,3,1,0,\n2020-03-02,State Unassigned,1,0,0,0,\n",
    "districts.csv": "Date,State,District,Confirmed,Recovered,Deceased,Other,Tested\n"
    "2021-01-14,Tamil Nadu,Chennai,999,9,9,0,\n2021-01-15,Tamil Nadu,Chennai,30,20,4,0,\n"
    "2021-01-15,Karnataka,Bengaluru Urban,50,40,6,0,\n2021-01-15,Goa,North Goa,1,1,0,0,\n",
    "time_series_covid19_confirmed_global.csv": JHU.format(70, 80),
    "time_series_covid19_deaths_global.csv": JHU.format(7, 8),
}


def run(*arguments):
    parser = argparse.ArgumentParser()
    data.add_commands(parser.add_subparsers())
    args = parser.parse_args(["data", *map(str, arguments)])
    return args.handler(args)


@pytest.fixture
def counts(tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text("date,state,total cases\n01/02/2021,Goa,5\n02/02/2021,Goa,9\n02/02/2021,Diu,1\n")
    return path


def test_inspect_prints_the_agreed_json(counts, capsys):
    assert run("inspect", counts, "--region", "goa", "--day-order", "dmy", "--format", "json") == 0
    report = json.loads(capsys.readouterr().out)
    keys = ["region", "column", "kind", "first_date", "last_date", "dates", "total"]
    assert [report[key] for key in keys] == ["Goa", "total cases", "cumulative", "2021-02-01", "2021-02-02", 2, 9]
    assert "starts at 5" in report["warnings"][0]


def test_warnings_go_to_standard_error(counts, capsys):
    run("inspect", counts, "--where", "state=Goa", "--day-order", "dmy")
    printed = capsys.readouterr()
    assert "2021-02-02" in printed.out
    assert "starts at 5" in printed.err


@pytest.mark.parametrize(
    ("flags", "said"),
    [([], "dmy.*mdy.*--day-order"), (["--day-order", "dmy"], "Diu.*Goa.*--region"), (["--kind", "x"], "per-period")],
)
def test_a_question_names_its_options_and_its_flag(counts, flags, said):
    with pytest.raises(InputError, match=said):
        run("inspect", counts, *flags)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match="absent"):
        run("inspect", tmp_path / "absent.csv")


def test_every_choice_has_a_flag_that_lists_its_answers(capsys):
    with pytest.raises(SystemExit):
        run("inspect", "--help")
    usage = capsys.readouterr().out
    for field in dataclasses.fields(Choices):
        assert f"--{field.name.replace('_', '-')} {'|'.join(ANSWERS.get(field.name, ()))}" in usage


class Mirror(SimpleHTTPRequestHandler):
    cut_off = False

    def copyfile(self, source, target):
        content = source.read()
        target.write(content[:-10] if self.cut_off else content)

    def log_message(self, *_):
        pass


@pytest.fixture
def mirror(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(tmp_path / "installed"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    folder = tmp_path / "mirror"
    folder.mkdir()
    for name, content in PUBLISHED.items():
        (folder / name).write_text(content)
    with HTTPServer(("127.0.0.1", 0), partial(Mirror, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield folder, f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.mark.parametrize("way", [0, 1], ids=["folder", "server"])
def test_download_installs_series_that_the_models_can_read(mirror, way, capsys):
    assert run("download", "--from", mirror[way]) == 0
    assert reported(STATES, "India", "confirmed").totals.tolist() == [5]
    assert reported(STATES, "State Unassigned", "confirmed") is None
    assert reported(DISTRICTS, "Chennai", "deaths").totals.tolist() == [4]
    assert reported(COUNTRIES, "India", "confirmed").totals.tolist() == [70, 80]
    assert list(map(str, reported(COUNTRIES, "India", "deaths").dates)) == ["2021-01-31", "2021-02-01"]
    printed = capsys.readouterr()
    assert "states.csv: 0.0 MB (100%)" in printed.err
    assert "JHU CSSE" in printed.out


@pytest.mark.parametrize("fault", ["missing", "cut off", "web page", "bad count"])
def test_a_failed_download_leaves_the_earlier_files_whole(mirror, fault, tmp_path, monkeypatch, capsys):
    folder, address = mirror
    run("download", "--from", address)
    before = {path: path.read_bytes() for path in (tmp_path / "installed").iterdir()}
    if fault == "missing":
        (folder / "states.csv").unlink()
    elif fault == "cut off":
        monkeypatch.setattr(Mirror, "cut_off", True)
    else:
        damaged = PUBLISHED["states.csv"].replace(",5,", ",five,")
        (folder / "states.csv").write_text("<html>\nSign in" if fault == "web page" else damaged)
    assert run("download", "--from", address) == 2
    assert {path: path.read_bytes() for path in (tmp_path / "installed").iterdir()} == before
    assert f"{STATES} was left as it was" in capsys.readouterr().err
