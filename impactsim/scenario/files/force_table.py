"""Force histories and force–crush curves from CSV files and workbooks, as users and loggers save them."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from impactsim.base import limits
from impactsim.base.arrays import Array
from impactsim.base.errors import InputError
from impactsim.scenario import units
from impactsim.scenario.files.table_header import (
    CRUSH,
    NUMERIC,
    TIME,
    Axis,
    Column,
    Header,
    cells_of,
    find_header,
)
from impactsim.scenario.files.text import read_text
from impactsim.scenario.files.workbook import is_workbook, open_workbook

_CELL_ERROR = re.compile(r"#\S+[!?]|#\w/\w")  # a spreadsheet's #DIV/0! or #N/A is no comment
_WORDS = re.compile(  # a name, a unit, or a channel such as CH0
    r"(?!nan|inf|null|none|n/?a$)(?:[^\W\d]\D*|(?:ch|chan|channel|ai)[ _]?\d{1,3})", re.I
)
_PLAIN_NUMBERS = re.compile(r"[-+.\deE\n]*", re.ASCII)
_ROW_WITH_A_NOTE = re.compile(r'(?m)^(?:[^"\n]|(?<![^\n,;\t|])"(?:[^"]|""){0,2000}"(?![^\n,;\t|]))+$')
_STARTS_A_ROW = re.compile(r"\s*[-+]?[.,]?\d[\d.,eE+-]*\s*[,;\t|]\s*[-+]?[.,]?\d")
_NOISE = 0.02  # of a measured curve's largest value
_LARGEST_LIKELY = {"time": 5.0, "crush": 10.0, "force": 1e8}  # up to which 60.000 may mean sixty thousand


class _Rows(NamedTuple):
    lines: list[int]
    along: list[str]
    force: list[str]


def _rows(lines: list[str], header: Header, file: str) -> _Rows:
    """The cells under the header. Words before the first numbers, or after the last, are a logger's notes."""
    found = [
        (k, cells_of(line, header.delimiter)) for k, line in enumerate(lines[header.line :], header.line + 1)
    ]
    found = [
        (number, cells)
        for number, cells in found
        if any(cells) and not (cells[0].startswith("#") and not _CELL_ERROR.fullmatch(cells[0]))
    ]

    def is_note(cells: list[str], *columns: Column) -> bool:
        own = [cell for column in columns for cell in cells[column.position : column.position + 1] if cell]
        return all(_WORDS.fullmatch(cell) for cell in own or cells if cell)

    notes = (is_note(cells, header.along, header.force) for _, cells in found)
    first = next((k for k, note in enumerate(notes) if not note), len(found))
    while len(found) > first and is_note(found[-1][1], header.along):
        found.pop()
    rows = _Rows([], [], [])
    for number, cells in found[first:]:
        if len(cells) != header.cells:
            _check_length(cells, header, file, number)
            cells += [""] * header.cells
        rows.lines.append(number)
        rows.along.append(cells[header.along.position])
        rows.force.append(cells[header.force.position])
    return rows


def _check_length(cells: list[str], header: Header, file: str, line: int) -> None:
    if header.delimiter == " " and len(cells) < header.cells:
        raise InputError("a cell is missing, so the columns cannot be told apart. Fill it", (), file, line)
    if any(cells[header.cells :]):
        problem = (
            "this row has more cells than the header, so a comma may be both separator and "
            "decimal mark. Use decimal points, or separate the columns with semicolons"
        )
        raise InputError(problem, (), file, line)


def _decimal_mark(cells: list[str]) -> str | None:
    """The decimal mark, if the numbers themselves settle it."""

    def is_decimal(mark: str) -> bool:
        shows = re.compile(rf"(^[-+]?(0|\d{{4,}})?[{mark}]\d+|[{mark}](\d{{1,2}}|\d{{4,}}))([eE].*)?$")
        return any(
            mark in cell
            and len(cell) < units.LONGEST_VALUE
            and shows.search(cell)
            and NUMERIC.fullmatch(cell)
            for cell in cells
        )

    comma, point = is_decimal(","), is_decimal(".")
    return None if comma == point else "," if comma else "."


def _numbers(cells: list[str], lines: list[int], decimal: str | None, name: str, file: str) -> Array:
    """One column's numbers. Plain ones are read all at once, and the others one by one."""
    text = "\n".join(cells)
    if decimal == "," and "." not in text:
        text = text.replace(",", ".")
    elif decimal == ",":
        text = "?"
    try:
        if _PLAIN_NUMBERS.fullmatch(text) and np.isfinite(values := np.array(text.split("\n"), float)).all():
            return values
    except ValueError:
        pass  # the loop finds the cell
    found = []
    for cell, line in zip(cells, lines, strict=True):
        try:
            if not cell:
                raise ValueError("the cell is empty. Fill it, or delete the row")
            found.append(units.parse_number(cell, decimal))
        except ValueError as error:
            raise InputError(str(error), (name,), file, line) from None
    return np.array(found)


def _refuse_thousands_points(cells: list[str], lines: list[int], values: Array, name: str, file: str) -> None:
    """Where nothing in the table shows the decimal mark, 60.000 may be sixty thousand."""
    doubtful = [k for k, cell in enumerate(cells) if "." in cell and units.thousands_point(cell)]
    if doubtful and 1000 * np.abs(values[doubtful]).max() <= _LARGEST_LIKELY[name]:
        raise InputError(str(units.ambiguous(cells[doubtful[0]])), (name,), file, lines[doubtful[0]])


def _rounded(values: Array, digits: int) -> Array:
    """To so many digits of the largest, which takes off what converting a unit or a clock has added."""
    largest = float(np.abs(values).max())
    return np.asarray(values.round(digits - int(np.ceil(np.log10(largest)))) if largest else values)


def _whole_rows(text: str) -> str:
    """The text with each quoted note of several lines on one. Empty lines keep the rows' numbers."""

    def joined(row: re.Match[str]) -> str:
        is_a_stray_quote = any(_STARTS_A_ROW.match(line) for line in row[0].split("\n")[1:])
        return row[0] if is_a_stray_quote else row[0].replace("\n", " ") + "\n" * row[0].count("\n")

    return _ROW_WITH_A_NOTE.sub(joined, text) if '"' in text else text


def _lines(path: Path) -> list[str]:
    """A file's lines. Those of a workbook are the rows of its only sheet with numbers, as text."""
    if not path.is_file() or not is_workbook(path):
        return _whole_rows(read_text(path, limits.TABLE_BYTES)).split("\n")
    sheets = []
    for sheet in open_workbook(path, limits.TABLE_ROWS).worksheets:
        cells = {place: own.value for place, own in sheet._cells.items() if own.value is not None}
        if sum(isinstance(value, int | float) for value in cells.values()) >= 4:
            sheets.append(cells)
    if len(sheets) != 1:
        raise InputError(
            f"has {len(sheets)} sheets with numbers. Save the table as the only one", file=str(path)
        )
    (cells,) = sheets
    columns, rows = sorted({column for _, column in cells}), {row for row, _ in cells}

    def text(value: object) -> str:  # with an exponent, 1.234 cannot be taken for thousands
        return f"{value:.15e}" if isinstance(value, float) else " ".join(str(value).split())

    return [
        "\t".join(text(cells.get((row, column), "")) for column in columns) if row in rows else ""
        for row in range(1, max(rows) + 1)
    ]


def _loading(crush: Array, forces: Array, lines: list[int], file: str) -> tuple[Array, Array]:
    """A measured curve from first contact to the deepest crush, with no force below zero."""
    crush, forces = (own * (np.sign(own[np.abs(own).argmax()]) or 1.0) + 0.0 for own in (crush, forces))
    end = len(crush) - int(crush[::-1].argmax())
    back = np.maximum.accumulate(crush) - crush
    # In a rebound, crush and force only fall. Anything else that goes back is out of order.
    rebounds = np.all(np.diff(crush[end - 1 :]) <= _NOISE * crush.max()) and np.all(
        forces[end:] <= forces[end - 1] + _NOISE * forces.max()
    )
    end = end if rebounds and end > 1 else len(crush)
    for wrong, name, problem in (
        (back[:end] > _NOISE * crush.max(), "crush", "this must rise from zero. Sort the rows"),
        (
            forces[:end] < -_NOISE * forces.max(),
            "force",
            "a vehicle only pushes. Set what is below zero to zero",
        ),
    ):
        if wrong.any():
            raise InputError(problem, (name,), file, lines[int(wrong.argmax())])
    crush, forces = np.maximum.accumulate(crush)[:end], np.maximum(forces[:end], 0)
    idle = np.flatnonzero(forces[: np.argmax(forces > _NOISE * forces.max())] == 0)
    first = idle[-1] if len(idle) else 0
    return crush[first:] - (crush[first] if len(idle) else min(crush[0], 0.0)), forces[first:]


def _read_columns(path: Path, axis: Axis) -> tuple[Array, Array, list[int]]:
    """A table's two columns in SI, and the line of each row."""
    file = str(path)
    lines = _lines(path)
    if sum(bool(line.strip()) for line in lines) > limits.TABLE_ROWS:
        problem = f"has more than the limit of {limits.TABLE_ROWS} rows. Resample the history"
        raise InputError(problem, file=file)
    header = find_header(lines, file, axis)
    rows = _rows(lines, header, file)
    if len(rows.lines) < 2:
        raise InputError("the table needs at least two rows of numbers", (), file, header.line)
    decimal, columns = _decimal_mark(rows.along + rows.force), []
    for name, cells, column in ((axis.name, rows.along, header.along), ("force", rows.force, header.force)):
        columns.append(_numbers(cells, rows.lines, decimal, name, file) * column.size)
        if decimal is None and header.delimiter != ",":  # between commas, a point is always decimal
            _refuse_thousands_points(cells, rows.lines, columns[-1], name, file)
    return columns[0], columns[1], rows.lines


def read_crush_table(path: Path) -> list[tuple[float, float]]:
    """A table's crush and force in SI. A long one is averaged over equal steps, which keeps its energy."""
    crush, forces = _loading(*_read_columns(path, CRUSH), str(path))
    if len(crush) > limits.CRUSH_POINTS and crush[-1] > crush[0]:
        work = np.r_[0, np.cumsum(np.diff(crush) * (forces[1:] + forces[:-1]) / 2)]
        edges = np.linspace(crush[0], crush[-1], limits.CRUSH_POINTS - 1)
        means = np.diff(np.interp(edges, crush, work)) / np.diff(edges)
        crush, forces = (
            np.r_[edges[0], (edges[1:] + edges[:-1]) / 2, edges[-1]],
            np.r_[forces[0], means, means[-1]],
        )
    return list(zip(_rounded(crush, 12).tolist(), _rounded(forces, 12).tolist(), strict=True))


def read_force_table(path: Path) -> list[tuple[float, float]]:
    """A table's times and forces in SI, counted from the last zero before the hit."""
    (times, forces, lines), file = _read_columns(path, TIME), str(path)
    if len(falls := np.flatnonzero(np.diff(times) < 0)):
        raise InputError("times must rise. Sort the rows", ("time",), file, lines[falls[0] + 1])
    # A logger's clock starts before its trigger, or long before the test.
    first = max(int(np.argmax(forces != 0)) - 1, 0)
    times = _rounded(np.append(times[first:] - times[first], np.abs(times).max()), 14)[:-1]
    if times[-1] > 60:
        raise InputError("the record lasts over 60 s. Check the unit", ("time",), file, lines[-1])
    return list(zip(times.tolist(), _rounded(forces[first:], 14).tolist(), strict=True))
