import io
import sys

import pytest

from components.cli import main, terminal
from engine.base.progress import report_progress
from engine.runtime import service

DELHI = "दिल्ली"


def stream(monkeypatch, name, encoding, *, is_terminal):
    content = io.BytesIO()
    content.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, name, io.TextIOWrapper(content, encoding, newline="", write_through=True))
    return content


@pytest.mark.parametrize(("is_terminal", "written"), [(False, DELHI.encode()), (True, rb"\u0926\u093f")])
def test_a_hindi_name_survives_an_output_in_cp1252(monkeypatch, tmp_path, is_terminal, written):
    file = tmp_path / "counts.csv"
    rows = (f"2021-03-{day:02},{name},{day * 7 % 11}" for day in range(1, 29) for name in (DELHI, "Goa"))
    file.write_text("\n".join(["date,region,new cases", *rows]), encoding="utf-8")
    output, errors = (stream(monkeypatch, name, "cp1252", is_terminal=is_terminal) for name in ("stdout", "stderr"))
    assert main(["data", "inspect", str(file), "--region", DELHI]) == 0
    assert written in output.getvalue()
    assert main(["run", f"/airborne?district={DELHI}"]) == 2
    assert written in errors.getvalue()


def test_a_long_analysis_logs_each_tenth_apart_from_its_result(monkeypatch, capsys):
    def slow(view, report=service.report):
        for step in range(300):
            report_progress(step / 1000)
        monkeypatch.setattr(service, "report", report)
        return report(view)

    monkeypatch.setattr(service, "report", slow)
    assert main(["run", "/airborne", "--analysis", "sweep"]) == 0
    printed = capsys.readouterr()
    assert printed.err.splitlines()[:3] == ["  0% done", " 10% done", " 20% done"]
    assert printed.out.startswith("{")


def test_a_terminal_gets_one_line_which_is_wiped_at_the_end(monkeypatch):
    errors = stream(monkeypatch, "stderr", "utf-8", is_terminal=True)
    with terminal.progress_shown():
        for done in (0.05, 0.051, 1):
            report_progress(done)
    assert errors.getvalue() == b"  5% done\r100% done\r         \r"
