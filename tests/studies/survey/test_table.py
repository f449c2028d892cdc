"""Spreadsheets as people save them."""

import datetime
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook
from pytest import approx
from support import SCENARIOS, example

from impactsim import InputError
from impactsim.reports.sheets.workbooks import write_blank
from impactsim.scenario.resolve import resolve
from impactsim.studies.survey.headings import Headings
from impactsim.studies.survey.table import SurveyTable

BASE = example("car-park")
CLEAN = "name,loads.axial [kN],corrosion.0.mass_loss [%]\nA1,1200.5,7.5\nA2,,12\n"
EXPECTED = [("A1", 1200.5e3, 0.075), ("A2", 900e3, 0.12)]


def table_of(tmp_path, text, encoding="utf-8"):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    return SurveyTable(tmp_path / "t.csv", BASE)


def read(table):
    scenarios = [(table.name(row), table.scenario(row)) for row in table.rows]
    return [(name, approx(own.loads.axial), approx(own.corrosion[0].mass_loss)) for name, own in scenarios]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8-sig"),
        (
            "Deck 2, north\r\n\r\nName;Axial load (kN);Mass loss (%)\r\nA1;1.200,5;7,5\r\n;;\r\nA2;-;12\r\n",
            "cp1252",
        ),
        ("Column\taxial\tmass_loss\nA1\t1200.5 kN\t7.5%\nA2\t\t0.12\n\nSurveyed in May\n", "utf-16"),
        (
            "# Exported\nid,axial,mass loss,notes\n,kN,%,\n"
            'A1,"1,200.5",7.5,"wet, cracked"\nA2,,12\nTotal,1200.5,,\n',
            "utf-8",
        ),
        (
            "sep=;\n;Loads;Corrosion;\nname;axial [kN];mass loss [%];at [m]\nA1;1200,5;7,5;\nA2;;12;0,3\n",
            "utf-8",
        ),
    ],
)
def test_csv_files(tmp_path, text, encoding):
    assert read(table_of(tmp_path, text, encoding)) == EXPECTED


def workbook(tmp_path, *rows, merged=()):
    book = Workbook()
    book.active["A1"] = "Read me first"
    sheet = book.create_sheet("Deck")
    for row in rows:
        sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    return book, sheet, tmp_path / "t.xlsx"


def test_a_workbook_with_a_title_merged_headings_and_per_cent_cells(tmp_path):
    rows = ["Deck 2"], ["name", "axial [kN]", "corrosion"], [None, None, "mass loss [%]", "at"]
    book, sheet, path = workbook(
        tmp_path,
        *rows,
        ["A1", 1200.5, 0.075],
        [],
        ["A2", None, 12, 0.3],
        merged=("A1:D1", "A2:A3", "B2:B3", "C2:D2"),
    )
    sheet["C4"].number_format, sheet["D6"].number_format = "0%", '0.0 "m"'
    book.save(path)
    assert read(SurveyTable(path, BASE)) == EXPECTED


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("=1+1", "no stored value"),
        ("#DIV/0!", "gives #DIV/0!"),
        (datetime.date(2020, 8, 15), "a date"),
        ("heavy", "not a force"),
    ],
)
def test_a_bad_cell_is_named(tmp_path, value, words):
    book, _, path = workbook(tmp_path, ["name", "axial [kN]"], ["A1", 900], ["A2", value])
    book.save(path)
    table = SurveyTable(path, BASE)
    assert table.scenario(2).loads.axial == 9e5
    with pytest.raises(InputError, match=f"t.xlsx, sheet Deck, cell B3: loads.axial: .*{words}"):
        table.scenario(3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            "name,axial [kN],mas los\nA,1,2\n",
            "cell C1: the heading 'mas los' is not known. The nearest key is corrosion.0.mass_loss",
        ),
        ("name,height [m]\nA,1\n", "corrosion.0.height or column.length"),
        ("name,axial [kN],loads.axial [MN]\nA,1,2\n", "mean the same"),
        ("name,axial [kN],mass loss [%]\nA,900,7,5\nB,900,7\n", "row 2: it has more cells"),
        ("name,mass loss [%]\nA,0.08\nB,0.12\n", "cell B2.*may be a fraction"),
        ("name,axial\nA,900\n", "cell B2.*has no unit"),
        ("name,axial [kN]\n" + "A,900\n" * 5001, "limit of 5000 rows"),
    ],
    ids=range(7),
)
def test_what_is_unclear_is_refused(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(table_of(tmp_path, text))


def test_a_workbook_that_unpacks_to_too_much_or_merges_too_much_is_refused(tmp_path):
    for content, words in (
        (" " * 21_000_000, "unpacks to more"),
        ('<mergeCell ref="A1:XFD1048576"/>', "merges more"),
    ):
        with zipfile.ZipFile(tmp_path / "t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("xl/worksheets/sheet1.xml", content)
        with pytest.raises(InputError, match=words):
            SurveyTable(tmp_path / "t.xlsx", BASE)


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("stirrups.diameter", "column.stirrups.diameter"),
        ("Stirrup diameter, mm", "corrosion.0.stirrup_diameter"),
        ("stirrup spacing", "column.stirrups.spacing"),
        ("faces", "corrosion.0.faces"),
        ("corrosion[1].at", "corrosion.1.at"),
        ("speed [km/h]", "loads.transverse.vehicle.velocity"),
        ("lap length", "column.laps.0.length"),
    ],
)
def test_short_headings(heading, key):
    assert ".".join(map(str, Headings(BASE).read(heading).path)) == key


def test_a_rows_reading_replaces_the_bases_and_a_row_can_add_a_patch(tmp_path):
    header = "name,bar_diameter [mm],corrosion.1.at [m],corrosion.1.height [m],corrosion.1.mass_loss\n"
    first, second = resolve(table_of(tmp_path, header + "A,12,2,0.4,5 %\n").scenario(2)).corrosion
    assert (first.mass_loss, second.mass_loss, second.at) == approx((1 - 0.75**2, 0.05, 2))


@given(st.floats(1, 9000).map(lambda value: round(value, 3)))
def test_a_stored_number_is_never_taken_for_thousands(tmp_path_factory, value):
    book, _, path = workbook(tmp_path_factory.mktemp("book"), ["name", "axial [kN]"], ["A", value])
    book.save(path)
    assert SurveyTable(path, BASE).scenario(2).loads.axial == approx(value * 1e3)


def test_the_blank_workbook_and_the_example_can_be_read(tmp_path):
    write_blank(tmp_path / "blank.xlsx")
    for path, count in ((tmp_path / "blank.xlsx", 3), (SCENARIOS / "survey.csv", 54)):
        table = SurveyTable(path, BASE)
        assert len([table.scenario(row) for row in table.rows if table.position(row)]) == count
