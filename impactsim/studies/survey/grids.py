"""The cells of a CSV file or of a workbook's sheets, as the text that their user sees."""

import csv
import itertools
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from impactsim.base.errors import InputError
from impactsim.scenario.files.text import read_text
from impactsim.scenario.files.workbook import is_workbook, open_workbook
from impactsim.studies.survey.cells import Cell, cell_of

MOST_ROWS, MOST_CELLS_IN_A_ROW = 5000, 200
LARGEST_CSV = 5_000_000  # bytes
HEADER_ROWS = 40  # that may stand above the first column, and below the last


class Grid(NamedTuple):
    """One reading of a file: a sheet, or a CSV file with one delimiter. Rows and cells count from 1."""

    rows: dict[int, dict[int, Cell]]  # without empty cells
    sheet: str | None = None
    lengths: dict[int, int] | None = None  # of a CSV file's rows, with their empty cells
    notes: tuple[str, ...] = ()  # on how it was read
    hidden: bool = False
    delimiter: str = ""


def too_many_rows(file: str) -> InputError:
    """The refusal of a table that is too long."""
    return InputError(f"has more than the limit of {MOST_ROWS} rows. Split the survey", file=file)


def _has_a_stray_quote(lines: list[str], delimiter: str) -> bool:
    """Whether the lines of one record owe their shape to a ditto mark, or to a quote that is never closed."""
    first, cells = lines[0], lines[0].count(delimiter)
    if 0 < first.count('"') == [cell.strip() for cell in first.split(delimiter)].count('"'):
        return True
    swallows = any(
        line.count(delimiter) >= max(cells - 1, 1) and re.search(r"\d", line) for line in lines[1:]
    )
    return len(lines) > 1 and (swallows or "".join(lines).count('"') % 2 == 1)


def _csv_grid(lines: list[str], delimiter: str, notes: list[str]) -> Grid:
    rows, lengths, start = {}, {}, 0
    while start < len(lines):
        reader = csv.reader(itertools.islice(lines, start, None), delimiter=delimiter, skipinitialspace=True)
        try:
            cells, count = next(reader), reader.line_num
            stray = _has_a_stray_quote(lines[start : start + count], delimiter)
        except csv.Error:
            stray = True
        if stray:
            cells, count = lines[start].split(delimiter), 1
            notes.append(f"Line {start + 1} has a quotation mark that is never closed. It was read as text.")
        if own := {k: Cell(cell.strip()) for k, cell in enumerate(cells, 1) if cell.strip()}:
            rows[start + 1], lengths[start + 1] = own, len(cells)
        start += count
    return Grid(rows, None, lengths, tuple(notes), delimiter=delimiter)


def _csv_grids(path: Path) -> Iterator[Grid]:
    text = read_text(path, LARGEST_CSV)
    lines = text.rstrip(" \t\n,;|").split("\n")
    if (
        sum(bool(line.strip(" \t,;|")) for line in lines) > MOST_ROWS + 2 * HEADER_ROWS
        or len(lines) > 4 * MOST_ROWS
    ):
        raise too_many_rows(str(path))
    raw = path.read_bytes()
    guessed = b"\0" not in raw and raw.decode("utf-8", "ignore").encode() != raw
    notes = ["The file is not in UTF-8, so its encoding was guessed. Check the names."] * guessed
    lines = [f"{line}\n" for line in text.split("\n")[: len(lines)]]
    return (_csv_grid(lines, delimiter, list(notes)) for delimiter in ";\t,|")


def _is_calculated(path: Path, sheet: Any, formulas: Any) -> bool:
    """Whether the formulas' zeros are results. A script that writes a workbook stores zero for each."""
    with zipfile.ZipFile(path) as archive:
        books = (name for name in archive.namelist() if name.endswith("workbook.xml"))
        if any(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(name)) for name in books):
            return False
    return any(sheet.cell(*place).value for place, own in formulas._cells.items() if own.data_type == "f")


def _workbook_grids(path: Path) -> Iterator[Grid]:
    values, typed = open_workbook(path, MOST_ROWS), open_workbook(path, MOST_ROWS, formulas=True)
    for sheet in values.worksheets:
        rows: dict[int, dict[int, Cell]] = {}
        calculated = _is_calculated(path, sheet, typed[sheet.title])
        # Not iter_rows, which would make every cell up to a stray one far away.
        for (row, column), stored in sorted(sheet._cells.items()):
            if cell := cell_of(stored, typed[sheet.title].cell(row, column), calculated):
                rows.setdefault(row, {})[column] = cell
        for merged in sheet.merged_cells.ranges:
            if cell := rows.get(merged.min_row, {}).get(merged.min_col):
                for row, column in merged.cells:
                    rows.setdefault(row, {})[column] = cell
        hidden = ", ".join(
            str(row) for row, own in sheet.row_dimensions.items() if own.hidden and row in rows
        )
        notes = (f"Rows of {sheet.title} that are hidden or filtered out were read too: {hidden}.",) * bool(
            hidden
        )
        if rows:
            yield Grid(dict(sorted(rows.items())), sheet.title, None, notes, sheet.sheet_state != "visible")


def grids_of(path: Path) -> Iterator[Grid]:
    """Each way in which a file may hold the table."""
    return _workbook_grids(path) if is_workbook(path) else _csv_grids(path)
