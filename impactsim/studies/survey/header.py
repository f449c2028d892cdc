"""Finds a survey's header among the rows of its file, with any groups above it and units below."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from impactsim.base.errors import InputError
from impactsim.scenario import units
from impactsim.studies.survey import grids
from impactsim.studies.survey.cells import Cell
from impactsim.studies.survey.grids import Grid
from impactsim.studies.survey.headings import Heading, Headings

NOTHING = "-", "–", "—"  # typed for an empty cell
_UNITS_LABEL = re.compile(r"(?i)units?:?|ед\.? ?изм\.?|einheit(?:en)?")


class Header(NamedTuple):
    """A table's headings and their text, by the number of their cell."""

    headings: dict[int, Heading]
    texts: dict[int, str]
    first_row: int
    row: int  # its last

    @property
    def known(self) -> int:
        """How many different things it names."""
        return len({heading[:2] for heading in self.headings.values() if not heading.problem})


def _is_unit_row(cells: dict[int, Cell]) -> bool:
    texts = (cell.text.strip("[]() ").partition("/")[0] for cell in cells.values())
    return all(units.is_unit(text) or text in NOTHING or _UNITS_LABEL.fullmatch(text) for text in texts)


def _numbers_in(cells: dict[int, Cell]) -> int:
    return sum(bool(re.match(r"[-+]?\d", cell.text)) for cell in cells.values())


def _header_at(grid: Grid, row: int, reader: Headings) -> Header:
    """The header that a row would be, with any groups above it and any units below."""
    cells, above = grid.rows[row], grid.rows.get(row - 1, {})
    above, below = {} if _numbers_in(above) else above, grid.rows.get(row + 1, {})
    below = {k: cell for k, cell in below.items() if cell != cells.get(k)}  # less what is merged downward
    has_units = bool(below) and _is_unit_row(below)
    headings, texts, group = {}, {}, ""
    for column in range(1, min(max([*cells, *above]), grids.MOST_CELLS_IN_A_ROW) + 1):
        # A CSV file has a merged cell's text only at its start.
        group = above[column].text if column in above else group if grid.lengths else ""
        own = cells[column].text[:200] if column in cells else ""
        if not own and (column not in above or reader.read(group[:200]).problem):
            continue
        if (
            has_units
            and column in below
            and not (reader.read(own).unit or _UNITS_LABEL.fullmatch(below[column].text))
        ):
            own += f" [{below[column].text.strip('[]() ')}]"
        # A group comes first in "corrosion" over "at", and last in "mass loss" over "stirrups".
        grouped = [
            reader.read(text) for text in (f"{group[:200]} {own}", f"{own} {group[:200]}") if group != own
        ]
        headings[column] = next(
            (one for one in grouped if group and one.path), reader.read(own or group[:200])
        )
        texts[column] = own or group
    return Header(headings, texts, row, row + has_units)


def _best_header(grid: Grid, reader: Headings) -> Header | None:
    """The row with which most headings are known, before any row of values has come under a header."""
    best = None
    for row in list(grid.rows)[: grids.HEADER_ROWS * (not grid.hidden)]:
        if best and best.known > 1 and _numbers_in(grid.rows[row]) and len(grid.rows[row]) > 1:
            break
        if _numbers_in(grid.rows[row]) < 2:
            header = _header_at(grid, row, reader)
            best = header if header.known > (best.known if best else 0) else best
    return best


def _is_on_its_side(grid: Grid, header: Header | None, reader: Headings) -> bool:
    starts = (cells[min(cells)].text[:200] for cells in list(grid.rows.values())[: grids.HEADER_ROWS])
    down = {own for own in map(reader.read, starts) if own.path}
    return len(down) > max(1, sum(bool(own.path) for own in header.headings.values()) if header else 0)


def later_headers(grid: Grid, first: Header, reader: Headings) -> Iterator[Header]:
    """The headers of any further tables under the first."""
    for row, cells in grid.rows.items():
        if row > first.row and len(cells) > 1 and not _numbers_in(cells):
            read = [reader.read(cell.text[:200]) for cell in cells.values()]
            known = {own for own in read if own.path or own.own == "name"}
            if len(known) > max(1, len(cells) / 2) or len(known) == 2 and any(own.own for own in known):
                yield _header_at(grid, row, reader)


def find_headers(path: Path, reader: Headings) -> list[tuple[Grid, Header | None]]:
    """Each sheet with its header; or a CSV file with the delimiter by which most headings are known."""
    found = [(grid, _best_header(grid, reader)) for grid in grids.grids_of(path)]
    grid, best = max(
        found,
        key=lambda pair: (pair[1].known, len(pair[1].headings)) if pair[1] else (0, 0),
        default=(Grid({}), None),
    )
    if _is_on_its_side(grid, best, reader):
        problem = "seems to be transposed, with its headings down the first column. Give each column a row"
        raise InputError(problem, file=str(path))
    if best is None:
        problem = "has no header. Name each column of the table, as in: name, loads.axial [kN], mass_loss [%]"
        raise InputError(problem, file=str(path))
    return found if grid.sheet else [(grid, best)]
