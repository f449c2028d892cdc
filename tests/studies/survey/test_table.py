"""Spreadsheets as people save them."""

import datetime
import json
import re
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from pytest import approx
from support import SCENARIOS, cli, example

from impactsim import InputError
from impactsim.base.verdicts import Verdict
from impactsim.reports.sheets.workbooks import write_blank, write_results
from impactsim.scenario.resolve import resolve
from impactsim.studies.survey.headings import Headings
from impactsim.studies.survey.result import SurveyRow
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


TWO = [("A1", 700e3, 0.12), ("A2", 800e3, 0.15)]
HEADER = "name,axial [kN],mass loss [%]"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (f"{HEADER}\nA1,700,12\n\nname,mass loss [%],axial [MN]\nA2,15,0.8\n", ""),
        (f'{HEADER},notes\nA1,700,12,"damp\nA2,800,15,"dry"\n', "quotation mark"),
        (f'{HEADER},notes\nA1,700,12,"damp,\nand cracked"\nA2,800,15,"\n', "Line 4"),
        (f"{HEADER}\nLevel 1,,\nA1,700,12\nNorth side:\nA2,800,15\nTotal load,1500,\n", "2, 4, 6"),
        ("name,axial,mass loss\nUnits,kN,%\nA1,700,12\nA2,800,15\n", ""),
        ("name,axial [kN],mass loss%\nA1,700,12\nA2,800,15\n", ""),
        ("name,axial [kN],% mass loss\nA1,700,12\nA2,800,15\n", ""),
    ],
    ids=range(7),
)
def test_tables_as_inspectors_type_them(tmp_path, text, note):
    table = table_of(tmp_path, text)
    assert read(table) == TWO and note in " ".join(table.notes) and bool(note) == bool(table.notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEADER}\nA1,700,10-15\n", "is a range"),
        (f'{HEADER}\nA1,700,12\nA2,","\n', "ditto"),
        (f"{HEADER}\nA1,700,12\n,,25\n", "no name"),
        (f"{HEADER},notes\nA1,700,12,5\n", "decimal comma"),
        (f"{HEADER}\nA1,700,0.12\nA2,800,-\n", "may be a fraction"),
        ("name,mass loss\nA1,0.5\nA2,12\n", "cell B2.*may be per cent"),
        ("name,A1,A2\naxial [kN],700,800\nmass loss [%],12,15\n", "transposed"),
    ],
    ids=range(7),
)
def test_a_doubt_is_named(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read(table_of(tmp_path, text))


def test_no_crack_is_a_reading_of_zero(tmp_path):
    assert table_of(tmp_path, "name,crack width [mm]\nA1,none\n").scenario(2).corrosion[0].crack_width == 0


def test_every_sheet_is_read_and_gets_its_results(tmp_path):
    book, sheet, path = workbook(
        tmp_path, HEADER.split(","), [1.1, 700, 12], ["gone", 1, 1], merged=["F2:G3"]
    )
    other = book.create_sheet("Level 2")
    for row in (
        ["name", "mass loss [%]", None, "axial_x000D_\n"],
        [None, "bars", "stirrups"],
        ["A2", 15, 30, 800],
    ):
        other.append(row)
    for cells in ("A1:A2", "B1:C1", "D1:D2"):
        other.merge_cells(cells)
    sheet["A2"].number_format, other["D3"].number_format = "0.00", '"N = "#,##0" kN"'
    sheet.row_dimensions[2].hidden = True
    for cell in sheet[3][:3]:
        cell.font = Font(strike=True)
    book.save(path)
    table = SurveyTable(path, BASE)
    assert read(table) == [("1.10", 700e3, 0.12), TWO[1]]
    assert table.scenario(table.rows[1]).corrosion[0].stirrup_mass_loss == approx(0.3)
    assert all(
        words in " ".join(table.notes) for words in ("sheet Sheet", "hidden or filtered", "struck through: 3")
    )
    write_results(table, [SurveyRow("", row, Verdict.ADEQUATE) for row in table.rows], tmp_path / "out.xlsx")
    again = load_workbook(tmp_path / "out.xlsx")
    assert again["Deck"]["D2"].value == again["Level 2"]["E3"].value == "adequate"
    assert read(SurveyTable(tmp_path / "out.xlsx", BASE)) == read(table)


@pytest.mark.parametrize(
    ("value", "style", "words"),
    [
        (CellRichText("4", TextBlock(InlineFont(vertAlign="superscript"), "1")), "General", "footnote"),
        (CellRichText(TextBlock(InlineFont(strike=True), "7"), "9"), "General", "struck through"),
        (700000, "#,##0,", "in thousands"),
    ],
)
def test_what_a_cell_shows_is_not_taken_for_what_it_stores(tmp_path, value, style, words):
    book, sheet, path = workbook(tmp_path, ["name", "axial [kN]"], ["A1", value])
    sheet["B2"].number_format = style
    book.save(path)
    with pytest.raises(InputError, match=f"cell B2.*{words}"):
        read(SurveyTable(path, BASE))


def test_a_formula_that_was_never_calculated_is_no_zero(tmp_path):
    book, _, path = workbook(tmp_path, ["name", "axial [kN]"], ["A1", "=4*175"])
    book.save(tmp_path / "blank.xlsx")
    with zipfile.ZipFile(tmp_path / "blank.xlsx") as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(name, re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>0</v>", source.read(name)))
    assert load_workbook(path, data_only=True)["Deck"]["B2"].value == 0
    with pytest.raises(InputError, match="recalculate"):
        read(SurveyTable(path, BASE))


ANY_CELL = st.sampled_from(["", "A1", "700", "12", '"', '"wet', '"a, b"', "Total", "Level 2", "-", "x y z"])


@given(st.lists(st.lists(ANY_CELL, min_size=1, max_size=4).map(",".join), max_size=6))
def test_every_row_with_a_number_is_read_refused_or_listed(tmp_path_factory, lines):
    table = table_of(tmp_path_factory.mktemp("any"), "\n".join([f"{HEADER},notes", "A0,700,12,", *lines]))
    listed = {int(own) for note in table.notes if "left out" in note for own in re.findall(r"\d+", note)}
    wanted = {k for k, line in enumerate(lines, 3) if re.search(r"\d", line)}
    assert wanted <= listed | set(table.rows)


def test_check_shows_the_reading_and_computes_nothing(tmp_path):
    (tmp_path / "t.csv").write_text(f"{HEADER}\nA1,700,12\nA2,lots,15\n")
    done = cli("survey", "t.csv", "--base", SCENARIOS / "car-park.yaml", "--check", "--json", cwd=tmp_path)
    first, second = json.loads(done.stdout)["columns"]
    assert done.returncode == 2 and first["scenario"]["loads"]["axial"] == 7e5
    assert (
        second["scenario"] is None and "cell B3" in second["message"] and len(list(tmp_path.iterdir())) == 1
    )
