"""Finds the header of a table with two quantities, among a logger's other columns and rows."""

import csv
import itertools
import re
from typing import NamedTuple

from impactsim.base.errors import InputError
from impactsim.scenario import units

_HEADER_LINES = 200
_LONGEST_LINE = 5000  # characters, once runs of spaces are shortened
_MULTIPLIER = re.compile(
    r"10\^|(?:[×*·/]|\bx) ?(?:10+|0[.,]0*1|1e[-+]?\d+)\b|\b(?:10{2,}|1e[-+]?\d+)\b|thousands|тыс", re.I
)
NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,'’ ]*([eE][-+]?\d+)?")
_DATE = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}(?![\d.])")
_DELIMITERS = "\t;|, "


class Column(NamedTuple):
    """Where a quantity stands in a row, and the SI value of its unit."""

    position: int
    size: float


class Header(NamedTuple):
    """A table's header: its line from 1, how its rows are cut into cells, and its two columns."""

    line: int
    delimiter: str
    cells: int
    along: Column  # the time, or the crush
    force: Column


class Axis(NamedTuple):
    """What a table's force is set against."""

    name: str
    kind: units.Kind
    unit: str  # for an example


TIME, CRUSH = Axis("time", units.TIME, "ms"), Axis("crush", units.LENGTH, "mm")


def cells_of(line: str, delimiter: str) -> list[str]:
    """The tidied cells of one line."""
    if delimiter == " ":
        return units.tidy(line).split()
    try:
        quoted = '"' in line
        cells = (
            next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            if quoted
            else line.split(delimiter)
        )
    except csv.Error:
        cells = [line]
    return [units.tidy(cell) for cell in cells]


def _is_data(line: str) -> bool:
    """Whether a line is mostly numbers, and at least two."""
    for delimiter in (mark for mark in _DELIMITERS if mark in line):
        cells = [cell for cell in cells_of(line, delimiter) if cell and not _DATE.match(cell)]
        if (numbers := sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)) >= 2:
            return delimiter != " " or 2 * numbers > len(cells)
    return False


def _header_cells(line: str, delimiter: str, first_row: str) -> list[str]:
    """Where spaces separate the columns, names may hold spaces too: the numbers below settle it."""
    if delimiter != " ":
        return cells_of(line, delimiter)
    line = units.tidy(line)
    readings = (
        re.split(r"\s{2,}", line),
        re.findall(r'"[^"]*"|[^\s\[(]+(?:\s*[\[(][^\])]*[\])])?|[\[(][^\])]*[\])]', line),
        re.findall(r"\S.*?[\])](?=\s|$)|\S.*", line),
    )
    count = len(list(itertools.takewhile(NUMERIC.fullmatch, first_row.split())))
    return next(([cell.strip('"') for cell in cells] for cells in readings if len(cells) == count), [])


def _size_of(unit: str, kind: units.Kind) -> float:
    """A power of ten may stand before the unit, as in [10³ N]."""
    if scaled := re.fullmatch(r"[x×]?(?:10\^|1e)([-+]?\d\d?)[*·]?(\D.*)", unit, re.I):
        return 10.0 ** int(scaled[1]) * units.unit_size(scaled[2], kind)
    return units.unit_size(unit, kind)


def _unit_in(cell: str) -> str:
    """The unit that ends a cell: "time [ms]", "t, мс", "force_kN", "F/kN", or "kN" on its own row."""
    if bracketed := re.search(r"[\[(]([^\[(]*)[\])]$", cell):
        return bracketed[1].replace(" ", "")
    *before, last = ["", *re.split(r"[\s,_/]+", cell)]
    # After a unit, a slash divides by the next: m/s is no time, and S/N no force. But t names the time.
    over = before[-1].lower()
    if re.search(r"(?:/|_per_| per )\s*[^\s/_]+$", cell) and (
        over in ("1", "per") or units.is_unit(over) and over != "t"
    ):
        return ""
    if re.search(r"(?i)\b(?:mm|cm|m|in|ft|kn)_s$", cell.replace("_", " ", cell.count("_") - 1)):
        return ""  # as in speed_m_s
    # A prefix or a multiplier that stands apart must not be dropped.
    return before[-1] + last if re.fullmatch(r"[kKmMкКмМ]|.*10\S*", before[-1]) else last


def _columns_of(cells: list[str], kind: units.Kind) -> list[Column]:
    found = []
    for position, cell in enumerate(cells):
        unit = _unit_in(cell[-units.LONGEST_VALUE :])
        bare_name = unit == cell and unit.lower() in ("n", "y", "d", "h") and unit != "N"
        is_channel = re.search(r"(?i)_[xyz]$", cell)  # acc_y is along y, and not in years
        try:
            if unit and not bare_name and not is_channel and not re.match(r"(?i)mass|weight", cell):
                found.append(Column(position, _size_of(unit, kind)))
        except ValueError:
            continue
    return found


def _header_on(
    number: int, line: str, first_row: str, file: str, axis: Axis
) -> tuple[Header | None, set[str]]:
    """The header that a line is, if any; and which of its two quantities it gives units for."""
    for delimiter in (mark for mark in _DELIMITERS if mark in (first_row or line)):
        cells = _header_cells(line.lstrip("# "), delimiter, first_row)
        along, force = _columns_of(cells, axis.kind), _columns_of(cells, units.FORCE)
        if along and force:
            if len(along) > 1 or len(force) > 1:
                raise InputError(
                    f"several columns hold a {axis.name} or a force. Keep one of each", (), file, number
                )
            return Header(number, delimiter, len(cells), along[0], force[0]), {axis.name, "force"}
        if (along or force) and len(cells) > 1:
            return None, {axis.name if along else "force"}
    return None, set()


def find_header(lines: list[str], file: str, axis: Axis) -> Header:
    """The last line above the numbers that names a unit of the axis and a unit of force."""
    top = [re.sub(r" {3,}", "  ", line)[:_LONGEST_LINE] for line in lines[:_HEADER_LINES]]
    data = [number for number, line in enumerate(top, 1) if _is_data(line)]
    header, named, nearest = None, set[str](), 1
    for number, line in enumerate(top, 1):
        if number in data and header:
            break
        if number in data or not line.strip():
            continue
        first_row = next((top[later - 1] for later in data if later > number), "")
        found, quantities = _header_on(number, line, first_row, file, axis)
        if found and (header is None or found.delimiter != " " or header.delimiter == " "):
            header = found
            _refuse_multipliers(top, header, first_row, file)
        if quantities or first_row and not named:
            named, nearest = quantities, number
    if header is None:
        missing = " or ".join(name for name in (axis.name, "force") if name not in named)
        problem = (
            f"the table has no column of {missing} with its units. "
            f"Start it with '{axis.name} [{axis.unit}], force [kN]'"
        )
        raise InputError(problem, (), file, nearest)
    return header


def _refuse_multipliers(lines: list[str], header: Header, first_row: str, file: str) -> None:
    """'Force ×1000' may mean that the numbers have been multiplied, or that they must be."""
    for number in range(max(header.line - 1, 1), header.line + 1):  # names may stand above the units
        cells = _header_cells(lines[number - 1].lstrip("# "), header.delimiter, first_row)
        for column in (header.along, header.force) if len(cells) == header.cells else ():
            name = cells[column.position]
            if number == header.line:
                name = re.sub(r"[\[(][^\[(]*[\])]$", "", name)
            if _MULTIPLIER.search(name) and not NUMERIC.fullmatch(name):
                problem = (
                    f"the factor in '{name}' is ambiguous. Put it into the units, as in [kN] or [10^3 N]"
                )
                raise InputError(problem, (), file, number)
