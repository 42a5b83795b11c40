from pathlib import Path

import pytest

from engine.tasks.forecast_evidence import reports

DOCS = Path(__file__).parents[3] / "docs"


@pytest.mark.parametrize(("index", "page"), [(0, "forecasting.md"), (1, "plans-from-counts.md")])
def test_the_docs_give_the_scores_that_the_page_shows(index, page):
    table, lines = reports()[index].blocks[0], (DOCS / page).read_text(encoding="utf-8").splitlines()
    for label, *cells in table.rows:
        (line,) = (line for line in lines if line.startswith(f"| {label} |"))
        shown = [column.written(cell) for column, cell in zip(table.columns[1:], cells, strict=True) if cell]
        assert set(shown) <= {cell.strip(" *") for cell in line.split("|")}
