"""Layouts as offices publish them, each holding the same made-up outbreak."""

# ruff: noqa: E501 (a file's header reads best on one line)

import io
from dataclasses import asdict
from datetime import date, datetime, timedelta
from itertools import accumulate

import openpyxl
import orjson
import pytest

from engine.base.errors import InputError
from engine.readers.series import data_file as module
from engine.readers.series.choices import ADD_UP, Choices, QuestionError
from engine.readers.series.data_file import DataFile
from tests.made_up_files import read_series

NEW = [3, 9, 4, 20, 15, 60, 41, 130, 95, 400, 380, 900, 1250, 1100, 2400, 1900, 1300, 1500, 700, 320]
TOTALS = list(accumulate(NEW))
DAYS = [date(2021, 3, 1) + timedelta(day) for day in range(len(NEW))]


def table(header, *templates, dates="%Y-%m-%d"):
    """A row for each day and template: d is the date, n the new count, t the total, m and u twice those."""
    rows = (
        template.format(d=day.strftime(dates), day=day, n=new, t=total, m=2 * new, u=2 * total, k=3 * new, r=new / 7)
        for day, new, total in zip(DAYS, NEW, TOTALS, strict=True)
        for template in templates
    )
    return "\n".join([header, *rows]) + "\n"


def across(*rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def assert_is_the_outbreak(series, times=1):
    assert series.dates.tolist() == DAYS
    assert series.values.tolist() == [times * n for n in (TOTALS if series.kind == "cumulative" else NEW)]


PLAIN = table("date,cases", "{d},{n}")
LAYOUTS = {
    "owid": table(
        "iso_code,continent,location,date,total_cases,new_cases,new_cases_smoothed,new_cases_per_million,new_deaths",
        "NOR,Europe,North,{d},{t}.0,{n}.0,{r:.3f},{r:.3f},0.0",
        "OWID_EUR,,Europe,{d},{u}.0,{m}.0,{r:.3f},{r:.3f},1.0",
    ),
    "who": table(
        "Date_reported, Country_code, Country, WHO_region, New_cases, Cumulative_cases, New_deaths",
        "{d},NA,North,AFRO,{n},{t},0",
        "{d},SO,South,AFRO,{m},{u},1",
    ),
    "uk dashboard": table(
        "areaCode,areaName,areaType,date,newCasesBySpecimenDate,cumCasesBySpecimenDate",
        "E1,North,region,{d},{n},{t}",
        "E2,South,region,{d},{m},{u}",
    ),
    "ukhsa": table(
        "theme,topic,geography_type,geography,metric,sex,age,year,month,epiweek,date,metric_value",
        "infectious,COVID-19,Region,North,COVID-19_cases_casesByDay,all,all,2021,3,9,{d},{n}.0",
        "infectious,COVID-19,Region,North,COVID-19_cases_casesByDay,f,all,2021,3,9,{d},1.0",
        "infectious,COVID-19,Region,North,COVID-19_cases_rateRollingMean,all,all,2021,3,9,{d},{r}",
    ),
    "cdc": table(
        "submission_date,state,tot_cases,conf_cases,prob_cases,new_case,pnew_case,tot_death,created_at",
        '{d},North,"{t:,}",{t},0,"{n:,}",0,0,{day:%m/%d/%Y} 02:00:00 PM',
        '{d},South,"{u:,}",{u},0,"{m:,}",0,0,{day:%m/%d/%Y} 02:00:00 PM',
        dates="%m/%d/%Y",
    ),
    "new york times": table("date,county,state,fips,cases,deaths", "{d},North,Ohio,39001,{t},0", "{d},South,Ohio,39003,{u},0"),
    "italy": table(
        "data,stato,codice_regione,denominazione_regione,totale_positivi,variazione_totale_positivi,nuovi_positivi,totale_casi",
        "{d}T17:00:00,ITA,1,North,{m},1,{n},{t}",
        "{d}T17:00:00,ITA,2,South,{m},1,{m},{u}",
    ),
    "status rows": table("Date,Status,North,South", "{d},Recovered,1,1", "{d},Confirmed,{n},{m}", "{d},Deceased,0,0"),
    "tidy": table("when,unit,variable,value", "{d},North,cases,{t}", "{d},North,deaths,0", "{d},South,cases,{u}"),
    "regions across": table("Date,South,North,Total", "{d},{m},{n},{k}") + "Total,25000,12000,37000\n",
    "region in headings": table("date,south_cases,north_cases,north_deaths", "{d},{m},{n},0"),
    "merged headings": table("Report,,,,\nDate,South,,North,\n,Cases,Deaths,Cases,Deaths", "{d},{m},0,{n},0"),
    "merged measures": table(",Deaths,,Cases,\nDate,South,North,South,North", "{d},0,0,{m},{n}"),
    "merged dates": table("Date,District,Cases", "{d},South,{m}", ",North,{n}", ",Total,{k}"),
    "merged regions": "District,Date,Cases\nSouth" + table("", ",{d},{m}")[1:] + "North" + table("", ",{d},{n}")[1:],
    "notes around": "Daily report by date\nUpdated,2021-03-21\nFrom,2021-03-01\n\n" + PLAIN + "\n* provisional, see annex\n",
    "header repeated": PLAIN.replace("2021-03-10", "date,cases\n2021-03-10"),
    "names run together": table("DATE,TOTALDEATHS,TOTALCASES,NEWCASES", "{d},0,{t},{n}"),
    "count named after a date": table("Date,Total as on date", "{d},{t}"),
    "stacked tables": table("South\nDate,Cases", "{d},{m}") + table("\nNorth\nDate,Cases", "{d},{n}"),
    "stacked measures": table("Deaths\nDate,North,South", "{d},0,0") + table("Cases", "{d},{n},{m}"),
    "dates across, dated title": across(["Report date", "2021-04-01"], ["State", *DAYS], ["North", *NEW]),
    "no header": table("", "{d}\t{n}"),
    "weekly sum beside": table("date,cases,weekly_cases", "{d},{n},{k}"),
    "bulletin wording": table("Date,Total cases till date,Cases in last 24 hours", "{d},{t},{n}"),
    "suspected cases only": table("Date,Suspected cases,Deaths", "{d},{n},0"),
    "suspected beside confirmed": table("Date,Suspected cases,Confirmed cases", "{d},{m},{n}"),
    "rise in brackets": table("Date\tCases\tDeaths", "{d}\t{t:,} (+{n})\t0"),
    "sweden is no week": table("Date,SE,North", "{d},{m},{n}"),
    "any order": "date,cases\n" + "\n".join(sorted(PLAIN.splitlines()[1:], key=lambda row: row[::-1])),
    "year month day": table("Year,Month,Day,Cases", "{day.year},{day:%B},{day.day},{n}"),
    "day counter": table("Day,Date,Cases", "{day.day},{d},{n}"),
    "weekday": table("Day,Date,Cases", "{day:%A},{d},{n}"),
    "stamp first": table("Data As Of,Date,Cases", "2021-04-01,{d},{n}"),
    "aligned text": table("date          new cases", "{d}  {n:10}"),
    "single spaces": table("date cases", "{d} {n}"),
    "markdown": table("| date | cases |\n|---|---|", "| {d} | {n:,} |"),
    "excel hint": table("sep=;\nDatum;Fälle", "{d};{n}", dates="%d.%m.%Y"),
    "stray quote": table("date,note,cases", "{d},,{n}").replace("05,,", '05,5" tubes,') + '"unfinished note\nmore',
    "total among parts": table("date,state,district,cases", "{d},North,A,1", "{d},North,Total,{n}", "{d},South,B,{m}"),
    "blank as total": table("date,state,district,cases", "{d},North,,{n}", "{d},North,A,{n}", "{d},North,B,0"),
    "same row twice": PLAIN + PLAIN.splitlines()[4],
    "dates across": across(["Title"], ["District", "Population", *DAYS, "Total"], ["North", 9, *NEW, 1], ["South", 9, *TOTALS, 1]),
    "dates across, one row": across(["", *DAYS], ["Cases", *NEW]),
    "dates across, measures down": across(["", *DAYS], ["Deaths", *[0] * 20], ["Cases", *NEW]),
    "dates across, merged": across(
        ["District", *(text for day in DAYS for text in (day, ""))],
        ["", *["Cases", "Deaths"] * 20],
        ["North", *(count for new in NEW for count in (new, 0))],
        ["South", *[1] * 40],
    ),
    "day numbers across": across(["District", *range(44256, 44276)], ["North", *NEW], ["South", *TOTALS]),
    "day numbers": across(["Date", "Cases"], *zip(range(44256, 44276), NEW, strict=True)),
    "sheet for each region": workbook(
        Notes=[["Read me"]],
        South=[["Date", "Cases"], *zip(DAYS, TOTALS, strict=True)],
        North=[[], [None, "Date", "Cases"], *((None, datetime(2021, 3, d.day, 9), n) for d, n in zip(DAYS, NEW, strict=True))],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", LAYOUTS)
def test_layout(name):
    assert_is_the_outbreak(read_series(LAYOUTS[name], Choices(region="north")))


@pytest.mark.parametrize(
    "spelling",
    [
        *("%d/%m/%Y", "%m/%d/%y", "%d/%m/%y", "%y-%m-%d", "%d.%m.%Y", "%Y/%m/%d", "%Y%m%d", "%d-%b-%y", "%d%b%Y"),
        *("%B %d, %Y", "%A, %d %B %Y", "%dth %b %Y", "%d de marzo de %Y", "%d. März %Y", "%Y年%m月%d日", "%d%m%Y"),
        *("%Y-%m-%dT23:30:00+05:30", "%d/%m/%Y 6:00 PM", "%Y/%m/%d 00:00:00+00", "%Y-%b-%d", "%Y. %m. %d."),
        *("%d марта %Y г.", "%d Maret %Y", "%d Mart %Y", "令和3年%m月%d日"),
    ],
)  # fmt: skip
def test_date_spelling(spelling):
    assert_is_the_outbreak(read_series(table("date\tcases", "{d}\t{n}", dates=spelling)))


@pytest.mark.parametrize("group", [",", ".", " ", "\u00a0", "\u202f", "'"])
def test_thousands(group):
    text = table("date\tcases", "{d}\t{t:,}").replace(",", group)
    assert_is_the_outbreak(read_series(text))


@pytest.mark.parametrize(
    ("encoding", "header", "region"),
    [
        *(
            (name, "Date;Région;Cas", "Île-de-France")
            for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        ("cp932", "日付;都道府県;陽性者数", "大阪府"),
        ("gb18030", "日期;地区;新增确诊", "湖北"),
        ("cp949", "날짜;지역;확진자", "서울"),
        ("cp1251", "Дата;Регион;Случаи", "Москва"),
        ("utf-8", "दिनांक;राज्य;नए मामले", "दिल्ली"),
    ],
)
def test_encoding(encoding, header, region):
    series = read_series(table(header, f"{{d}};{region};{{n}}").encode(encoding))
    assert series.region == region
    assert_is_the_outbreak(series)


@pytest.mark.parametrize(
    "text",
    [
        table("IdLandkreis,Bundesland,Altersgruppe,Meldedatum,AnzahlFall", "1,North,A00-A04,{d},{n}", "1,North,A05-A14,{d},{n}", "2,North,A80+,{d},{n}"),
        table("date,country,province,cases", "{d},North,A,{t}", "{d},North,B,{u}", "{d},South,,{t}"),
        across(["Province", "Country", *DAYS], ["A", "North", *TOTALS], ["B", "North", *(2 * t for t in TOTALS)], ["", "South", *TOTALS]),
    ],
)  # fmt: skip
def test_parts_are_added_up_and_it_is_said(text):
    series = read_series(text, Choices(region="North"))
    assert_is_the_outbreak(series, times=3)
    assert ADD_UP in dict(series.where).values()
    assert any("added up" in warning for warning in series.warnings)


def test_a_running_total_is_not_formed_from_some_of_its_parts():
    text = table("date,country,province,cases", "{d},North,A,{t}", "{d},North,B,{u}")
    series = read_series(text.replace(f"2021-03-20,North,B,{2 * TOTALS[-1]}\n", ""), Choices(region="North"))
    assert (series.dates[-1].item(), series.total) == (DAYS[-2], 3 * TOTALS[-2])


QUESTIONS = [
    ("region", "North", table("date,state,cases", "{d},North,{n}", "{d},South,{m}")),
    ("column", "Measles", table("date,Dengue,Measles", "{d},{m},{n}")),
    ("column", "cases_men", table("date,cases_women,cases_men", "{d},{m},{n}")),
    ("duplicates", "first", PLAIN + "2021-03-05,99\n"),
    ("duplicates", "first", table("date,cases,recovered", "{d},{n},0") + "2021-03-05,15,2\n"),
    ("column", "Total cases", table("date,Confirmed positive,Total cases", "{d},{k},{t}")),
    ("where", "Ministry", table("date,source,cases", "{d},Press,{m}", "{d},Ministry,{n}")),
    ("where", "0-59", table("date,age,cases", "{d},0-59,{n}", "{d},0-4,1", "{d},60+,1")),
    ("where", "0", table("date,sex,cases", "{d},0,{n}", "{d},1,{n}", "{d},2,5")),
    ("year", 2021, table("date,cases", "{d},{n}", dates="%d-%b")),
    ("kind", "per-period", table("date,cumulative cases", "{d},{n}")),
]


@pytest.mark.parametrize(("name", "answer", "text"), QUESTIONS, ids=[f"{q[0]}-{q[1]}" for q in QUESTIONS])
def test_what_is_ambiguous_is_asked_and_the_answer_settles_it(name, answer, text):
    with pytest.raises(QuestionError) as asked:
        read_series(text)
    assert asked.value.input == name
    assert answer in asked.value.options or name == "year"
    choices = asked.value.answer(Choices(), answer)
    assert_is_the_outbreak(read_series(text, Choices.from_dict(orjson.loads(orjson.dumps(asdict(choices))))))


@pytest.mark.parametrize(
    ("name", "text", "choices"),
    [
        ("day_order", "date,new cases\n01/02/2021,5\n02/02/2021,3", Choices()),
        ("day_order", "date,new cases\n13/02/2021,5\n14/02/2021,3\n02/15/2021,1\n02/16/2021,1", Choices()),
        ("kind", "date,cases\n2021-02-01,5\n2021-02-02,8\n2021-02-03,20", Choices()),
        ("decimal", "date,new cases\n2021-02-01,1.234\n2021-02-02,1.100", Choices()),
        ("kind", across(["date", "cases"], *zip(DAYS, [5000, 5001, 5000, 5002, 5001, 5003], strict=False)), Choices()),
        ("kind", across(["date", "cases"], *((d, t * (d.day % 2)) for d, t in zip(DAYS, TOTALS, strict=True))), Choices()),
        ("file", table("date,weather", "{d},rain"), Choices()),
        ("region", LAYOUTS["status rows"], Choices()),
        ("column", PLAIN, Choices(measure="deaths")),
        ("region", LAYOUTS["who"], Choices(region="Nort")),
        ("column", LAYOUTS["regions across"], Choices(region="North", column="South")),
        ("column", LAYOUTS["regions across"], Choices(region="East")),
        ("where", table("date,state,district,cases", "{d},A,Twin,{n}", "{d},B,Twin,{m}", "{d},B,C,1", "{d},B,D,1"), Choices(region="Twin")),
        ("file", table("date,cases,deaths", "{d},{n:,},0"), Choices()),
        ("date_column", "name,cases\nNorth,4\nSouth,5", Choices()),
    ],
)  # fmt: skip
def test_no_guess_is_made(name, text, choices):
    with pytest.raises(InputError) as refused:
        read_series(text, choices)
    assert refused.value.input == name


def test_the_heading_may_spell_out_the_day_order():
    assert read_series("Date (mm/dd/yyyy),new cases\n01/02/2021,5").dates.tolist() == [date(2021, 1, 2)]


def test_dates_that_a_spreadsheet_half_swapped_are_put_back():
    cells = [date(2021, day.day, 3) if day.day <= 12 else f"{day:%d/%m/%Y}" for day in DAYS]
    series = read_series(workbook(Data=[["Date", "Cases"], *zip(cells, NEW, strict=True)]))
    assert_is_the_outbreak(series)
    assert "swapped" in series.warnings[0]


def test_dates_without_a_year_cross_the_new_year():
    series = read_series("date,new cases\n2 Jan,1\n1 Jan,2\n31 Dec,3", Choices(year=2020))
    assert series.dates.tolist() == [date(2020, 12, 31), date(2021, 1, 1), date(2021, 1, 2)]


def test_blanks_and_text_are_missing_and_the_rows_are_listed():
    series = read_series("Title\n" + PLAIN.replace(",20\n", ",\n").replace(",15\n", ",<5\n") + "31/31/2021,7")
    assert series.total == sum(NEW) - 35
    assert {entry.reason: entry.rows for entry in series.left_out} == {
        "above the table": (1,),
        "blank, which is not zero": (6,),
        "not a number": (7,),
        "no date": (23,),
    }
    assert all(any(text in warning for warning in series.warnings) for text in ("“<5” in row 7", "row 23"))


def test_a_total_that_falls_stays_a_running_total():
    series = read_series(table("date,cases", "{d},{t}").replace(f",{TOTALS[9]}\n", ",0\n"))
    assert series.kind == "cumulative"
    assert any("falls on 2021-03-10" in warning for warning in series.warnings)


def test_a_code_for_missing_does_not_turn_totals_into_new_counts():
    assert read_series(table("date,cases", "{d},{t}").replace(f",{TOTALS[9]}\n", ",-999\n")).kind == "cumulative"


@pytest.mark.parametrize("total", [[], ["{d},Total,{k}"], ["{d},Country,{k}"]])
def test_regions_can_be_added_up_and_a_total_is_not_counted_twice(total):
    text = table("date,state,cases", "{d},North,{n}", "{d},South,{m}", *total)
    assert_is_the_outbreak(read_series(text, Choices(where=(("state", ADD_UP),))), times=3)


@pytest.mark.parametrize("weeks", ["Week 1,Week 2,Week 3,Week 4", "W1,W2,W3,W4"])
def test_week_numbers_along_the_header(weeks):
    series = read_series(f"District,{weeks}\nNorth,5,3,9,2", Choices(year=2021))
    assert (series.dates[0].item(), series.total) == (date(2021, 1, 4), 19)


def test_a_rolling_weekly_sum_counts_each_day_once():
    sums = [sum(NEW[max(0, day - 6) : day + 1]) for day in range(len(NEW))]
    series = read_series(across(["date", "Cases in the last 7 days"], *zip(DAYS, sums, strict=True)))
    assert (series.step, series.week_dates, series.dates[-1].item()) == ("weekly", "end", DAYS[-1])
    assert series.total == sum(NEW)


def test_the_running_total_is_read_where_zeros_are_left_blank():
    new = [count * (day % 3 > 0) for day, count in enumerate(NEW)]
    rows = zip(DAYS, (count or "" for count in new), accumulate(new), strict=True)
    series = read_series(across(["date", "New_cases", "Cumulative_cases"], *rows))
    assert (series.dates.tolist(), series.total) == (DAYS, sum(new))


def test_new_york_is_no_sign_of_new_counts():
    series = read_series(table("date,New York,Ohio", "{d},{t},{u}"), Choices(region="New York"))
    assert (series.kind, series.regions) == ("cumulative", ("New York", "Ohio"))


def test_spellings_of_one_region_are_joined():
    text = table("date,state,cases", "{d},Telangana,{n}", "{d},Goa,1")
    text = text.replace("Telangana", "Telengana", 5).replace("Telangana", " TELANGANA***", 1)
    assert_is_the_outbreak(read_series(text, Choices(region="Telangana")))


def test_several_series_come_from_one_parse(monkeypatch):
    file = DataFile(LAYOUTS["who"])
    assert {"North", "South"} <= set(file.regions())
    monkeypatch.delattr(module, "read_sheets")
    monkeypatch.delattr(module, "read_table")
    assert file.series(Choices(region="South")).total == 2 * sum(NEW)
    assert file.series(Choices(region="South", measure="deaths")).total == len(DAYS)
