"""A survey as a workbook: the user's own table with the results beside it, and one to fill in."""

import datetime
import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from impactsim.base.verdicts import Verdict
from impactsim.scenario.files.workbook import open_workbook
from impactsim.studies.survey.block import Block
from impactsim.studies.survey.grids import MOST_ROWS
from impactsim.studies.survey.headings import RESULTS
from impactsim.studies.survey.result import SurveyRow
from impactsim.studies.survey.table import SurveyTable

_FILLS = {Verdict.ADEQUATE: "D9F0DF", Verdict.INADEQUATE: "F8D7D4"}
_NO_DATE = datetime.datetime(2000, 1, 1)
_BLANK: list[Any] = [
    ["name", "x [m]", "y [m]", "section", "bars", "stirrups", "axial load [kN]", "mass loss [%]"]
    + ["bar diameter [mm]", "stirrup diameter [mm]", "crack width [mm]", "spalled [mm]", "notes"],
    ["A1", 0, 0, "300 × 300 mm", "8Ø16", "Ø8@150", 900, 8, None, None, None, None, "An example; replace it"],
    [
        "A2",
        7.5,
        0,
        None,
        None,
        None,
        1100,
        None,
        15.2,
        6.5,
        None,
        None,
        "An empty cell keeps the base's value",
    ],
    ["A3", 15, 0, None, None, None, 700, None, None, None, 0.6, None, "Any scenario key can be a heading"],
]


def _put(sheet: Any, row: int, column: int, value: object) -> Any:
    """Write a cell. Text stays text, even if it starts like a formula."""
    cell = sheet.cell(row, column)
    cell.value = ILLEGAL_CHARACTERS_RE.sub("", value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"
    return cell


def _save(book: Any, path: Path) -> None:
    """Save with no clock time in it, so that the same results give the same file."""
    book.properties.created = book.properties.modified = _NO_DATE
    packed = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(packed, "w")).save()
    with zipfile.ZipFile(packed) as source, zipfile.ZipFile(path, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)


def _fit_widths(sheet: Any, row: int, columns: range) -> None:
    for column in columns:
        sheet.cell(row, column).font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(column)].width = max(
            len(str(sheet.cell(row, column).value)) + 3, 13
        )


def _as_a_workbook(table: SurveyTable) -> Any:
    """The user's workbook, with values for formulas; or a CSV file's cells in a new one."""
    first = table.blocks[0]
    if first.grid.sheet:
        book = open_workbook(table.path, MOST_ROWS)
        book.template = False
        return book
    book = Workbook()
    for row, cells in first.grid.rows.items():
        header = next((own.header for own in table.blocks[::-1] if own.header.row < row), first.header)
        for column, (text, *_) in cells.items():
            is_text = column in header.headings and header.headings[column].own in ("name", "note")
            plain = not is_text and re.fullmatch(r"-?\d{1,9}(?:[.,](?:\d\d?|\d{4,9}))?", text)
            _put(book.active, row, column, float(text.replace(",", ".")) if plain else text)
    _fit_widths(book.active, first.header.row, range(1, max(first.header.headings) + 1))
    return book


def _write_block(sheet: Any, block: Block, rows: dict[int, SurveyRow], repaired: bool) -> None:
    header = block.header
    columns = {text.lower(): column for column, text in header.texts.items() if text.lower() in RESULTS}
    free = max(column for cells in block.grid.rows.values() for column in cells) + 1
    for merged in [own for own in sheet.merged_cells.ranges if own.max_col >= free]:  # they are empty
        sheet.unmerge_cells(str(merged))
    for name in RESULTS:
        if name not in columns and (name not in ("repair", "cost") or repaired):
            columns[name], free = free, free + 1
            _put(sheet, header.first_row, columns[name], name)
            _fit_widths(sheet, header.first_row, range(columns[name], free))
    for number, row in rows.items():
        for name, column in columns.items():
            value = getattr(row, name.replace(" ", "_"))
            cell = _put(sheet, number, column, " ".join(value.split()) if isinstance(value, str) else value)
            cell.number_format = {"utilisation": "0.00", "cost": "0"}.get(name, "General")
            if name == "verdict":
                cell.fill = PatternFill("solid", fgColor=_FILLS.get(value, "FFF1CC"))


def write_results(table: SurveyTable, rows: Sequence[SurveyRow], path: Path) -> None:
    """Write the table with its results. Those of an earlier survey, if it has any, are replaced."""
    book, places = _as_a_workbook(table), [(*table.place(row.row), row) for row in rows]
    for block in table.blocks:
        own = {number: row for holder, number, row in places if holder is block}
        sheet = book[block.grid.sheet] if block.grid.sheet else book.active
        _write_block(sheet, block, own, any(row.repair for row in rows))
    _save(book, path)


def write_blank(path: Path) -> None:
    """Write a workbook to fill in, with three rows to show how."""
    book: Any = Workbook()
    book.active.title, book.active.freeze_panes = "Columns", "B2"
    for row in _BLANK:
        book.active.append(row)
    _fit_widths(book.active, 1, range(1, len(_BLANK[0]) + 1))
    _save(book, path)
