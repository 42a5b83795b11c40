"""The planner's tables as offices and statistical agencies lay them out. All figures are invented."""

from pathlib import Path

import pytest

from engine.models.planner.inputs.plan import PlannerInputs
from engine.readers.tables.records import propose_records, read_records
from engine.tasks.new_plan.start import OwnRegion
from tests.engine.readers.test_workbooks import xlsx

AGES = ["0–19", "20–64", "65+"]


def read(text, table="regions", ages=AGES, **answers):
    columns = PlannerInputs.fields[table].row.fields
    return propose_records(text, columns, {key.replace("__", ":"): value for key, value in answers.items()}, ages)


def questions(records):
    return [decision.key for decision in records.decisions if decision.question]


def people(records):
    assert not questions(records)
    return [(row["name"], row["population"]) for row in records.rows]


@pytest.mark.parametrize(
    "text",
    [
        "S.No.\tName of District\tPopulation (2011)\n1\tAsh\t9,40,000\n2\tElm\t52,000\n3\tTotal (2)\t9,92,000",
        "State,District,Total population\nNorth,Ash,940000\nNorth,Elm,52000",
        "State/UT\tPopulation in lakhs\nAsh\t9.4\nElm\t0.52",
        "City\tPopulation (millions)\nAsh\t0.940\nElm\t0.052",
        "Region,Population ('000)\nAsh,940\nElm,52",
        "Table 2. Population (in thousands)\nRegion,2020\nAsh,940\nElm,52",
        "Region\tPopulation\nAsh\t940.000\nElm\t52.000",
        "1\tAsh\t940000\n2\tElm\t52000",
        "NL01\tAsh\t940000\nNL02\tElm\t52000",
        "Ash\tNL01\t940000\nElm\tNL02\t52000",
        # A year in the heading
        "2024,Geographic area\n940000,Ash\n52000,Elm",
        "```csv\nRegion,Population\n-,-\nAsh,940000\nElm,52000\n```",
        "Province,2024\nAsh,940000\nElm,52000",
        ",2019,2020,2090\nAsh,900000,940000,1\nElm,50000,52000,2",
        "Gebiet;2022;2021\nAsh;940.000;900.000\nElm;52.000;50.000",
        "County,Population 2011,Population 2021,Growth\nAsh,900000,940000,4%\nElm,50000,52000,4%",
        "Area,Census,Estimate (1 July),\n,,2022,2023\nAsh,1,900000,940000\nElm,2,50000,52000",
        "SUMLEV,REGION,STATE,NAME,POPESTIMATE2022,POPESTIMATE2023\n40,3,1,Ash,9,940000\n40,4,2,Elm,5,52000",
        # Codes beside names
        "ADM0_EN,ADM0_PCODE,ADM1_EN,ADM1_PCODE,F_TL,M_TL,T_TL\nNorland,NL,Ash,NL01,1,2,940000\nNorland,NL,Elm,NL02,3,4,52000",
        "admin1Name_en,admin2Pcode,admin2Name_en,pop\n#adm1,#adm2+code,#adm2,#population\nN,N01,Ash,940000\nS,S01,Elm,52000",
        "State Code,State Name,Pop. density,Pop.\n01,Ash,310,940000\n02,Elm,20,52000",
        "Region,Name,Inhabitants\nAS,Ash,940000\nEL,Elm,52000",
        "ID,location,location_name,population\n7,01,Ash,940000\n8,02,Elm,52000",
        "Município;População residente\n110001 Ash;940000\n110002 Elm;52000",
        'Rank,State,Capital,Population[1],% of total\n1,Ash[a],Oak,"940,000[2]",94.8%\n2,Elm,Yew,"52,000",5.2%',
        # Parts to add up, and rows to choose
        "District,Urban population,Rural population\nAsh,900000,40000\nElm,0,52000",
        "District,Children 0-5 population,Population aged 65+,Resident population\nAsh,1,2,940000\nElm,3,4,52000",
        "City,Population\nAsh,0.94 million\nElm,52000(1)\n© Statistical office",
        "FLOW,sex,geo,TIME_PERIOD,OBS_VALUE\nX,T,Ash,2022,1\nX,T,Ash,2023,940000\nX,T,Elm,2022,2\nX,T,Elm,2023,52000",
        "District,Male,Female\nAsh,460000,480000\nElm,25000,27000",
        "District,Population,,\n,Male,Female,Total\n(1),(2),(3),(4)\nAsh,1,2,940000\nElm,3,4,52000",
        "District,Sex,Population\nAsh,F,480000\nAsh,M,460000\nElm,F,27000\nElm,M,25000",
        "Name,TRU,TOT_P\nAsh,Total,940000\nAsh,Rural,40000\nAsh,Urban,900000\nElm,Total,52000\nElm,Rural,52000",
        "Entity,Code,Year,Population\nAsh,ASH,2022,1\nAsh,ASH,2023,940000\nElm,ELM,2022,2\nElm,ELM,2023,52000",
        "Province,Population\nAll provinces,992000\nAsh,940000\nElm,52000",
    ],
)
def test_names_and_populations(text):
    assert people(read(text)) == [("Ash", 940_000), ("Elm", 52_000)]


def test_a_year_in_the_heading_and_a_national_row_in_a_workbook():
    found = people(read((Path(__file__).parents[2] / "samples" / "regions_year_heading.xlsx").read_bytes()))
    assert [name for name, _ in found] == ["Ashcombe", "Birchland", "Caldera"]
    assert sum(count for _, count in found) == 3_590_360


def test_a_figure_that_may_be_a_year_is_asked_about():
    assert questions(read("Ash,2025\nElm,52000")) == ["header"]
    assert people(read("Ash,2025\nElm,52000", header="0")) == [("Ash", 2025), ("Elm", 52_000)]
    assert people(read("Ash,2025\nElm,1800")) == [("Ash", 2025), ("Elm", 1800)]


@pytest.mark.parametrize(
    "rows",
    [
        "Norland,11110 A,1234 B,2345 C,3456 D,4075",
        "A,1234 B,2345 C,3456 D,4075 Norland,11110",
        "Norland,11110 North,3579 A,1234 B,2345 South,7531 C,3456 D,4075",
        "A,1234 B,2345 North,3579 C,3456 D,4075 South,7531 Norland,11110",
        "Norland,11110 North,4690 South,6420 A,1234 B,2345 C,3456 D,4075",
        "Norland,9999 North,3579 South,6420 .A,1234 .B,2345 .C,3456 .D,4075",
    ],
)
def test_rows_that_add_up_others_are_left_out(rows):
    text = "Region,Population\n" + rows.replace(" ", "\n")
    assert [name for name, _ in people(read(text))] == list("ABCD")
    assert len(read(text, totals="in").rows) == len(rows.split())


def test_two_columns_that_fit_equally_are_asked_about():
    text = "State,Public beds,Private beds\nAsh,30,40"
    assert questions(read(text)) == ["column:2"]
    assert read(text, column__2="+beds").rows == [{"name": "Ash", "beds": 70}]


def test_a_place_may_start_with_all():
    assert people(read("Parish,Population\nAll Saints,3400\nAll areas,9000")) == [("All Saints", 3400)]


def test_round_figures_may_add_up_by_chance():
    text = "State,Population\nNorth,400000\nGoa,100000\nKerala,300000"
    assert questions(read(text)) == ["totals"]
    assert len(read(text).rows) == 3
    assert len(read(text, totals="out").rows) == 2


@pytest.mark.parametrize(
    "text",
    [
        "Region,0-9,10-19,20-39,40-69,70+\nAsh,100,200,300,600,50",
        "Region,Under 10,10 to 19 years,20-39,40-69,70 and over,18+,Total\nAsh,100,200,300,600,50,990,1250",
        "ADM1_EN,F_00_19,F_20_64,F_65Plus,M_00_19,M_20_64,M_65Plus\nAsh,150,400,100,150,400,50",
        "ADM1_EN,F_00_19,F_20_64,F_65Plus,T_TL,T_00_19,T_20_64,T_65Plus\nAsh,1,4,1,1250,300,800,150",
        "Region,Age,Population\nAsh,All ages,1250\nAsh,0-19,300\nAsh,20-64,800\nAsh,65+,150",
        "Region,Sex,Age group,Value\nAsh,F,0-19,150\nAsh,F,20+,0\nAsh,M,0-19,150\nAsh,M,20-64,800\nAsh,M,65+,150",
    ],
)
def test_population_by_age_goes_into_the_plans_groups(text):
    assert read(text).rows == [{"name": "Ash", "population": 1250, "age_shares": [300, 800, 150]}]
    assert read(text, ages=[]).rows == [{"name": "Ash", "population": 1250}]
    assert read_records(text, OwnRegion.fields).rows == [{"name": "Ash", "population": 1250}]


def test_a_census_by_age_fills_the_table_of_ages():
    text = "Age,M,F\n0-4,50,50\n05-Sep,50,50\nOct-14,25,25\n15-19,25,25\n20-64,400,400\n65+,50,100\nTotal,600,650"
    assert read(text, "ages").rows == [{"name": n, "share": s} for n, s in zip(AGES, (300, 800, 150), strict=True)]


def test_districts_can_be_narrowed_to_a_state_or_added_up_to_states():
    text = "State,District,Population\nN,Ash,10\nN,Elm,25\nS,Oak,41\nS,Yew,83"
    assert people(read(text, rows__0="only:S")) == [("Oak", 41), ("Yew", 83)]
    assert questions(read(text, column__0="name")) == ["rows:1"]
    assert people(read(text, column__0="name", rows__1="add")) == [("N", 35), ("S", 124)]


@pytest.mark.parametrize(
    ("heading", "cell", "column", "value"),
    [
        ("Vaccinated", "70%", "vaccinated", 175_000),
        ("Vaccinated", "70,5 %", "vaccinated", 176_250),
        ("Vaccinated (%)", "70", "vaccinated", 175_000),
        ("% immunised", "0,6", "vaccinated", 1500),
        ("Vaccinated", "125.000", "vaccinated", 125_000),
        ("Beds per 1,000", "1.6", "beds", 400),
        ("ICU beds per 100k", "2", "icu_beds", 5),
        ("Beds already taken (%)", "0,6", "bed_occupancy", 0.006),
        ("Beds already taken", "60", "bed_occupancy", 0.6),
        ("bed_occupancy", "0,6", "bed_occupancy", 0.6),
        ("R0", "2.500", "r0", 2.5),
        ("Area (ha)", "5000", "area_km2", 50),
        ("Lat", "-1,286", "latitude", -1.286),
        ("Locks down", "N", "locks_down", False),
        ("People by age", "0.2, 0.7, 0.1", "age_shares", [0.2, 0.7, 0.1]),
    ],
)
def test_cells_are_read_as_meant(heading, cell, column, value):
    found = read(f"Region\tPopulation\t{heading}\nAsh\t250.000\t{cell}")
    assert not questions(found)
    assert found.rows == [{"name": "Ash", "population": 250_000, column: value}]


@pytest.mark.parametrize(
    ("heading", "cell", "key", "values"),
    [
        ("Vaccinated", "70", "unit:2:vaccinated", {"": 70, "per_cent": 175_000}),
        ("Vaccinated", "0,6", "unit:2:vaccinated", {"share": 150_000, "per_cent": 1500}),
        ("Beds already taken", "0,6", "unit:2:bed_occupancy", {"share": 0.6, "per_cent": 0.006}),
        ("Hospital beds", "1.6", "unit:2:beds", {"per_1000": 400}),
        ("Area", "1.250", "decimal:2", {"point": 1.25, "comma": 1250}),
    ],
)
def test_cells_with_two_meanings_are_asked_about(heading, cell, key, values):
    text = f"Region\tPopulation\t{heading}\nAsh\t250000\t{cell}"
    assert questions(read(text)) == [key]
    for answer, value in values.items():
        answered = read(text, **{key: answer})
        assert not questions(answered)
        assert list(answered.rows[0].values())[2] == value


def test_a_workbook_that_may_have_lost_its_per_cent_format_is_asked_about():
    book = xlsx(Regions=[["Region", "Beds already taken (%)"], ["Ash", 0.6]])
    assert questions(read(book)) == ["unit:1:bed_occupancy"]


CENSUS = "origin,destination,origin_population,migrants_under_1_year,migrants_1_to_4_years,migrants_all_durations\n"


def test_migrants_have_a_choice_of_column_and_period():
    text = CENSUS + "Ash,Elm,500000,730,1460,36500"

    def daily(**answers):
        return read(text, "links", **answers).rows[0]["migrants_per_day"]

    assert daily() == 2
    assert daily(column__4="migrants_per_day") == 1
    assert daily(column__4="+migrants_per_day", period__3__migrants_per_day="5_years") == 1.2
    assert questions(read(text, "links", column__5="migrants_per_day")) == ["period:5:migrants_per_day"]


def test_the_census_of_india_is_read_as_it_is(outside_files):
    found = read((outside_files / "data" / "india_interstate_migration_2011.csv").read_bytes(), "links")
    assert not questions(found)
    assert len(found.rows) == 35 * 34
    assert 365 * sum(row["migrants_per_day"] for row in found.rows) == pytest.approx(3_531_612, rel=1e-4)


def test_journeys_go_by_names_where_codes_stand_beside_them():
    text = "orig_code,orig_name,dest_code,dest_name,Weekly flow\nA1,Ash,E1,Elm,14"
    assert read(text, "links").rows == [{"origin": "Ash", "destination": "Elm", "migrants_per_day": 2}]


def test_measures_with_dates_and_lists_of_regions():
    text = """Intervention;Start;End;Strength;Where
    School closure;01/03/2030;28/03/2030;90%;Ash, Elm
    Masks;2/4/2030;8/4/2030;60;All"""
    assert read(text, "measures").rows == [
        {"kind": "schools", "start_date": "2030-03-01", "days": 28, "strength": 0.9, "regions": ["Ash", "Elm"]},
        {"kind": "masks", "start_date": "2030-04-02", "days": 7, "strength": 0.6, "regions": None},
    ]
    assert questions(read("Measure,Starts,Weeks\nLockdown,1/3/2030,2", "measures")) == ["order:1"]
    assert read("Measure,Starts,Weeks\nLockdown,1 Mar 2030,2", "measures").rows[0]["days"] == 14


def test_contacts_as_a_matrix_keep_their_diagonal_and_need_a_setting():
    matrix = ",0-19,20+\n0-19,7.5,2\n20+,1,0"
    assert questions(read(matrix, "contacts")) == ["every:setting"]
    assert [tuple(row.values()) for row in read("Contacts at school\n" + matrix, "contacts").rows] == [
        ("school", "0-19", "0-19", 7.5),
        ("school", "0-19", "20+", 2),
        ("school", "20+", "0-19", 1),
    ]


def test_prices_by_their_labels():
    assert read("Item,Unit cost\nA vaccine dose,4.5\nward_bed_days,120", "prices").rows == [
        {"item": "doses", "price": 4.5},
        {"item": "ward_bed_days", "price": 120},
    ]
