"""The docs against the product."""

import html
import math
import os
import re
import shutil
import subprocess
import sys

import pytest

from engine.models import NAMES, get_model
from engine.scenarios.scenario import Draft
from tests import model_pages, reference_pages
from tests.servers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@pytest.mark.parametrize("name", NAMES)
def test_a_model_page_is_up_to_date(name):
    written = (model_pages.FOLDER / f"{name}.md").read_text(encoding="utf-8")
    assert written == model_pages.page(get_model(name)), "run `make docs`"


def test_the_page_of_diseases_is_up_to_date():
    assert reference_pages.PAGE.read_text(encoding="utf-8") == reference_pages.page(), "run `make docs`"


def test_links_between_pages_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text("utf-8"))]
    assert links
    assert not [(page.name, link) for page, link in links if not (page.parent / link).exists()]


def test_every_scenario_link_in_the_docs_opens():
    pattern = rf"/(?:{'|'.join(NAMES)})\?[\w=&.,%-]*\w(?![\w=&.,%-]*(?:\.\.\.|…|=<))"
    links = [link for page in PAGES if page.name != "api.md" for link in re.findall(pattern, page.read_text("utf-8"))]
    assert links
    for link in links:
        Draft.from_link(html.unescape(link)).checked()


def example(page, language):
    return re.search(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)[1]


def printed_by(*arguments, folder=ROOT):
    settings = os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"}
    ran = subprocess.run([sys.executable, *arguments], cwd=folder, env=settings, capture_output=True, encoding="utf-8")
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


def test_the_python_examples_print_what_the_page_says(tmp_path):
    code = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text("utf-8"), re.S)
    *lines, change = printed_by("-c", "\n".join([f"import os; os.chdir({str(tmp_path)!r})", *code])).splitlines()
    assert lines == example("python.md", "text").splitlines()
    assert math.isfinite(float(change))
    assert (tmp_path / "nairobi.csv").read_text().startswith("date,in_hospital_nairobi\n2030-01-01,")


def test_the_scenario_file_in_the_docs_opens():
    assert Draft.from_file(example("links.md", "json").encode()).checked().scenario.inputs.measures


ASKS_THE_SEVENTH = """
from components.web.server import create_server

client = create_server().test_client()
studies = client.get("/sir").text.partition("<summary>Studies")[2].partition("</details>")[0]
assert "/airborne" in studies and "/sir" not in studies
print(client.get("/api/v1/sir?r0=3").json["summary"]["infections"])
"""


def test_the_guides_seventh_model_passes_every_check_as_printed(tmp_path):
    """In a copy of the project, which takes the compiled kernels along."""
    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=shutil.ignore_patterns(".*", "node_modules"))
    source, registry = copy / "engine/models/sir/__init__.py", copy / "engine/models/__init__.py"
    source.parent.mkdir()
    source.write_text(example("architecture.md", "python"), encoding="utf-8")
    registry.write_text(re.sub(r"(NAMES = \([^)]*)", r'\1, "sir"', registry.read_text("utf-8")), encoding="utf-8")
    of_every_model = [
        path
        for path in (copy / "tests").rglob("test_*.py")
        if path.parent.name != "browser" and re.search(r"\bNAMES\b|all_models", path.read_text("utf-8"))
    ]
    mypy = [sys.executable, "-m", "mypy", shutil.copy(source, tmp_path / "sir.py")]
    typed = subprocess.run(mypy, cwd=ROOT, capture_output=True, text=True).stdout  # here its cache is warm
    assert "1 source file" in typed
    assert "sir.py" not in typed
    for command in ("ruff check", "ruff format --check"):
        printed_by("-m", *command.split(), source, folder=copy)
    printed_by("-m", "tests.model_pages", folder=copy)
    tested = printed_by("-m", "pytest", "-q", "-k", "[sir]", *of_every_model, folder=copy)
    assert int(re.search(r"(\d+) passed", tested)[1]) > 15
    share = float(printed_by("-c", ASKS_THE_SEVENTH, folder=copy)) / 1e6
    assert share == pytest.approx(1 - math.exp(-3 * share), abs=1e-5)  # the final-size relation
    assert share > 0.5
