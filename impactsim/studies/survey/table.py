"""A survey's whole table: every block of rows under a header, on every sheet."""

from pathlib import Path

from impactsim.base.errors import InputError
from impactsim.scenario.schema import Scenario
from impactsim.studies.survey import grids
from impactsim.studies.survey.block import Block
from impactsim.studies.survey.header import find_headers, later_headers
from impactsim.studies.survey.headings import Headings


class SurveyTable:
    """A spreadsheet with a row for each column of a structure.

    `rows` are their numbers in it, which count on from one sheet to the next. `notes` say what was left out.
    """

    def __init__(self, path: Path, base: Scenario) -> None:
        self.path, self.base, reader = path, base, Headings(base)
        self.blocks: list[Block] = []
        self.notes: list[str] = []
        self._places: dict[int, tuple[Block, int]] = {}
        found, offset = find_headers(path, reader), 0
        best = max(header.known for _, header in found if header)
        for grid, header in found:
            if header is None or header.known < min(best, 2):
                self.notes.append(f"The sheet {grid.sheet} was left out: it is hidden, or has no header.")
                continue
            headers = [header, *later_headers(grid, header, reader)]
            ends = [*(own.first_row for own in headers[1:]), max(grid.rows) + 1]
            try:
                blocks = [Block(path, base, grid, *own, reader) for own in zip(headers, ends, strict=True)]
            except InputError as error:
                if header.known == best:
                    raise
                self.notes.append(f"The sheet {grid.sheet} was left out. {error.sentence}")
                continue
            self.blocks += blocks
            self.notes += [*grid.notes, *(note for block in blocks for note in block.notes)]
            self._places |= {offset + row: (block, row) for block in blocks for row in block.rows}
            offset += ends[-1] - 1
        self.rows = list(self._places)
        if len(self.rows) > grids.MOST_ROWS:
            raise grids.too_many_rows(str(path))
        if not self.rows:
            raise InputError("has no rows under its header. Add one for each column", file=str(path))

    def place(self, row: int) -> tuple[Block, int]:
        """A row's block, and its number on its own sheet."""
        return self._places[row]

    def name(self, row: int) -> str:
        """The column's name, or else its row's."""
        return Block.name(*self.place(row))

    def position(self, row: int) -> tuple[float, float] | None:
        """The column's x and y in plan, in any one unit; None if either is no number."""
        return Block.position(*self.place(row))

    def located(self, error: InputError, row: int) -> InputError:
        """An error in a row's scenario, with the cell that it is about, or else the row."""
        block, own = self.place(row)
        return block.located(error, own)

    def scenario(self, row: int) -> Scenario:
        """The base scenario with a row's values in it, and without its title block."""
        return Block.scenario(*self.place(row))
