from datetime import date

import numpy as np
import pandas
import pytest

from engine.models import all_models
from engine.results.result import DATE, Quantity, Run, Series, Table, calendar

ILL = {"ill": Series(Quantity("Ill"), np.array([1.0, 4.0, 2.0]))}


def test_a_run_is_indexed_by_its_dates_and_its_frame_is_the_users_own():
    run = Run(calendar(date(2030, 1, 31), 2), ILL, {})
    frame = run.to_frame()
    assert (frame.index.name, frame["ill"].idxmax()) == ("date", pandas.Timestamp("2030-02-01"))
    frame.loc["2030-02", "ill"] = 0
    assert (frame["ill"].tolist(), run["ill"].tolist()) == ([1, 0, 0], [1, 4, 2])


def test_a_run_with_no_calendar_is_indexed_by_day():
    assert Run(np.arange(3), ILL, {}).to_frame().reset_index().to_dict("list") == {"day": [0, 1, 2], "ill": [1, 4, 2]}


def test_a_tables_columns_keep_their_kinds_and_its_totals_stay_out():
    columns = [Quantity("Region", "text"), Quantity("Trip", "number", "km"), DATE, DATE, Quantity("Beds")]
    rows = [["007", 1.5, date(2030, 1, 2), "never", None], ["B", None, None, date(2030, 1, 3), None]]
    frame = Table("", columns, rows, totals=["All", 1.5, None, None, None]).to_frame()
    assert list(frame.columns) == ["Region", "Trip (km)", "Date", "Date", "Beds"]
    assert [dtype.kind for dtype in frame.dtypes] == ["O", "f", "M", "O", "f"]
    assert (frame["Region"].tolist(), frame["Trip (km)"].sum()) == (["007", "B"], 1.5)
    assert Table("", columns, []).to_frame().shape == (0, 5)


@pytest.mark.parametrize("model", all_models(), ids=lambda model: model.name)
def test_every_models_run_and_tables_give_frames(model):
    run = model.simulate(model.inputs())
    assert run.to_frame().shape == (len(run.time), len(run.series))
    for table in run.tables.values():
        assert table.to_frame().shape == (len(table.rows), len(table.columns))
