"""The rows under one header of a survey, and the scenario that each row makes of the base."""

import re
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario import units
from impactsim.scenario.files.overrides import overlap, overridden, parse_value
from impactsim.scenario.files.reader import build_scenario
from impactsim.scenario.schema import Scenario
from impactsim.studies.survey.cells import Cell
from impactsim.studies.survey.grids import Grid
from impactsim.studies.survey.header import NOTHING, Header
from impactsim.studies.survey.headings import Heading, Headings

_BARE = re.compile(r"[-+−]?[\d.,\s']*\d(?:[eE][-+]?\d+)?(?:\s*[x×*]\s*[\d.,]+)?|[Øø⌀]\s*[\d.,]+")
_TOTAL = re.compile(
    r"(?i)(?:(?:grand |sub-?)?totals?|sum|mean|average|max(?:imum)?|min(?:imum)?|итого)\b(?!\W?\d).*|```"
)
_SUBHEADING = re.compile(
    r"(?i).*(?:\b(?:level|floor|deck|storey|story|basement|zone|этаж)\b.*|:)|\S+(?: \S+){2,}"
)
_RANGE = re.compile(r"\d[\d.,]*\s*%?\s*(?:[-–—…]|\.\.+|to|or)\s*\d[\d.,]*(?:\s*[^\d\s\"]+)?")
_DITTO = re.compile(r"""(?i)-?(?:["“”„〃»]|''|//)-?|ditto|do\.?|same|as above""")
_NONE_FOUND = re.compile(r"(?i)none|nil|no|no cracks?|нет")
_ZERO_IF_NONE = {"mass_loss": "0", "stirrup_mass_loss": "0", "crack_width": "0 mm", "spalled": "0 mm"}
# What an inspector reads on the same steel. A row's reading replaces the base's others.
_READINGS = {"mass_loss", "bar_diameter", "crack_width"}, {"stirrup_mass_loss", "stirrup_diameter"}


def cell_name(row: int, column: int) -> str:
    """A cell as a spreadsheet names it, such as D7."""
    from openpyxl.utils import get_column_letter

    return f"{get_column_letter(min(column, 18278))}{row}"


def _decimal_mark(texts: list[str]) -> str | None:
    """The decimal mark, if some number shows it and none contradicts it."""
    shown = (
        re.fullmatch(r"-?(?:[\d.,]*\d([.,])(?:\d\d?|\d{4,})|0([.,])\d+)(?: ?[^\d.,]*)", text)
        for text in texts
    )
    marks = {match[1] or match[2] for match in shown if match}
    return marks.pop() if len(marks) == 1 else None


def _with_readings_replaced(values: dict[FieldPath, Any]) -> dict[FieldPath, Any]:
    others = (
        (*path[:-1], other)
        for path in values
        for keys in _READINGS
        if path[0] == "corrosion" and path[-1] in keys
        for other in sorted(keys)
    )
    return values | {path: None for path in others if path not in values}


def _make_room(data: dict[str, Any], path: FieldPath) -> None:
    """Add the entry that a path names, if it is the next in its list, as a second patch is."""
    inner: Any = data
    with suppress(KeyError, IndexError, TypeError):
        for key in path[:-1]:
            if isinstance(inner, list) and key == len(inner):
                inner.append({})
            inner = inner[key]


class Block:
    """The rows of a sheet from under a header to before the row `end`. `rows` are those that are columns."""

    def __init__(
        self, path: Path, base: Scenario, grid: Grid, header: Header, end: int, reader: Headings
    ) -> None:
        self.path, self.base, self.grid, self.header = path, base, grid, header
        self._check_header(reader)
        below = [row for row in grid.rows if header.row < row < end]
        struck = [row for row in below if all(cell.struck for cell in grid.rows[row].values())]
        others = [row for row in below if row not in struck and not self._is_a_column(row)]
        self.rows = sorted({*below} - {*struck, *others})
        self.notes = [
            f"Rows{f' of {grid.sheet}' if grid.sheet else ''} that were left out as {why}: "
            f"{', '.join(map(str, rows))}."
            for why, rows in (("struck through", struck), ("notes, totals or subheadings", others))
            if rows
        ]
        keys = [column for column, heading in header.headings.items() if heading.own in ("", "x", "y")]
        cells = {k: [grid.rows[row][k] for row in self.rows if k in grid.rows[row]] for k in keys}
        self._decimal = _decimal_mark([cell.text for own in cells.values() for cell in own if not cell.exact])
        self._unclear = {k: why for k, own in cells.items() if (why := self._unclear_shares(k, own))}
        self._named = any(self._own(row, "name") for row in self.rows)
        self._width = 0
        if grid.lengths:
            usual = Counter(grid.lengths[row] for row in (header.first_row, *below)).most_common(1)[0][0]
            self._width = max(grid.lengths[header.first_row], usual)

    def _unclear_shares(self, column: int, cells: list[Cell]) -> str:
        """Why a bare number under this heading may be either a fraction or per cent, if it may."""
        heading = self.header.headings[column]
        small = [bool(re.fullmatch(r"0(?:[.,]\d+)?", own.text)) for own in cells if _BARE.fullmatch(own.text)]
        if heading.unit == "%" and all(small):
            return "every value under this % is below 1, so {} may be a fraction. Add its % sign"
        if (
            not heading.unit
            and heading.path[-1:] in (("mass_loss",), ("stirrup_mass_loss",))
            and not all(small)
        ):
            return "some values here are above 1, so {} may be per cent. Add a % sign to the heading"
        return ""

    def _place(self, row: int, column: int | None) -> str:
        sheet = f", sheet {self.grid.sheet}" if self.grid.sheet else ""
        return f"{self.path.name}{sheet}, " + (f"cell {cell_name(row, column)}" if column else f"row {row}")

    def _check_header(self, reader: Headings) -> None:
        seen: dict[tuple[FieldPath, str], int] = {}
        for column, heading in self.header.headings.items():
            place, text = self._place(self.header.row, column), self.header.texts[column]
            if heading.problem:
                near = "" if ". Write" in heading.problem else f". The nearest key is {reader.nearest(text)}"
                raise InputError(f"{heading.problem}{near}; or start it with # to leave it out", file=place)
            if heading.own != "note" and seen.setdefault(heading[:2], column) != column:
                first = self.header.texts[seen[heading[:2]]]
                raise InputError(f"'{text}' and '{first}' mean the same. Keep one", file=place)

    def _is_a_column(self, row: int) -> bool:
        """False for a note, a subheading or a total, and for a header that is printed again."""
        cells, texts = self.grid.rows[row], self.header.texts
        first, words = cells[min(cells)].text, {cell.text for cell in cells.values()}
        merged, set_apart = self.grid.sheet and len(cells) > 2, row - 1 not in self.grid.rows
        in_words = len(words) == 1 and not self.header.headings.get(min(cells), Heading()).path
        is_note = len(words) == 1 and " " in first and 1 in cells and (merged or set_apart)
        is_comment = first.startswith("# ") and not any(word[0].isdecimal() for word in words)
        repeats = all(cell.text == texts.get(k) for k, cell in cells.items())
        is_subheading = in_words and _SUBHEADING.fullmatch(first)
        return not (is_note or is_comment or repeats or is_subheading or _TOTAL.fullmatch(first))

    def _own(self, row: int, name: str) -> tuple[int, Cell] | None:
        cells = self.grid.rows[row]
        return next(
            ((k, cells[k]) for k, own in self.header.headings.items() if own.own == name and k in cells), None
        )

    def name(self, row: int) -> str:
        """The column's name, or else its row's."""
        found = self._own(row, "name")
        return (found[1].shown or found[1].text)[:200] if found else f"Row {row}"

    def position(self, row: int) -> tuple[float, float] | None:
        """The column's x and y in plan, in any one unit; None if either is no number."""
        places = []
        for column, cell in filter(None, (self._own(row, "x"), self._own(row, "y"))):
            with suppress(ValueError):
                text = self._text(column, cell)
                places.append(
                    units.parse_number(text)
                    if _BARE.fullmatch(text)
                    else units.parse_quantity(text, units.LENGTH)
                )
        return (places[0], places[1]) if len(places) == 2 else None

    def _text(self, column: int, cell: Cell) -> str:
        """A cell as a scenario would have it: with its heading's unit, and in one reading."""
        text, unit = units.tidy(cell.text), self.header.headings[column].unit
        if cell.problem:
            raise ValueError(cell.problem)
        if _RANGE.fullmatch(text):
            raise ValueError(f"'{text}' is a range. Give one value, such as the worse")
        if _DITTO.fullmatch(cell.text):
            raise ValueError("a ditto mark cannot be read. Type the value again")
        key = str((self.header.headings[column].path or ("",))[-1])
        if key in _ZERO_IF_NONE and _NONE_FOUND.fullmatch(text):
            return _ZERO_IF_NONE[key]
        bare = bool(_BARE.fullmatch(text))
        if bare and column in self._unclear and text.strip("0.,"):
            raise ValueError(self._unclear[column].format(text))
        if number := re.fullmatch(r"(-?[\d.,]+)( .*)?", text) if cell.exact or self._decimal else None:
            value = f"{units.parse_number(number[1], '.' if cell.exact else self._decimal):.12g}"
            text = value + "0" * bool(units.thousands_point(value)) + (number[2] or "")
        return f"{text} {unit}".strip() if bare else text

    def _row_problem(self, row: int) -> str | None:
        """Why a row's cells may not mean what their headings say."""
        cells, headings = self.grid.rows[row], self.header.headings
        if self.grid.lengths and self.grid.lengths[row] > self._width:
            return "it has more cells than the header. Put quotes round a value that holds a comma"
        if self._named and not self._own(row, "name"):
            return "it has no name. Give it one. A second patch goes in its column's row, under corrosion.1"
        if any(cell.struck and headings.get(k, Heading()).own != "note" for k, cell in cells.items()):
            return "a part of it is struck through. Strike the whole row to leave it out, or none of it"
        remarks = [k for k, text in self.header.texts.items() if re.match(r"(?i)note|remark|comment", text)]
        spilled = any(
            all(k in cells and cells[k].text.isdecimal() for k in (own - 1, own)) for own in remarks
        )
        if self.grid.delimiter == "," and spilled:
            return "its note is a bare number, so a decimal comma may have split a value. Use a decimal point"
        return None

    def _values(self, row: int) -> dict[FieldPath, Any]:
        values: dict[FieldPath, Any] = {}
        if problem := self._row_problem(row):
            raise InputError(problem, file=self._place(row, None))
        for column, cell in self.grid.rows[row].items():
            if (heading := self.header.headings.get(column)) is None:
                raise InputError("this stands under no heading. Add one", file=self._place(row, column))
            if heading.path and cell.text not in NOTHING:
                try:
                    text = self._text(column, cell)
                    key = ".".join(map(str, heading.path))
                    values[heading.path] = None if text.lower() == "none" else parse_value(key, text)
                except ValueError as error:
                    problem = error.problem if isinstance(error, InputError) else str(error)
                    raise InputError(problem, heading.path, self._place(row, column)) from None
        # A whole value, such as the stirrups, comes before any of its keys.
        return _with_readings_replaced(
            dict(sorted(values.items(), key=lambda item: (len(item[0]), str(item[0]))))
        )

    def located(self, error: InputError, row: int) -> InputError:
        """An error in a row's scenario, with the cell that it is about, or else the row."""
        filled = [(k, own.path) for k, own in self.header.headings.items() if k in self.grid.rows[row]]
        near = [k for k, path in filled if overlap(path, error.field)]
        near = near or [k for k, path in filled if overlap(path[:-1], error.field[:-1]) and len(path) > 2][:2]
        return InputError(error.problem, error.field, self._place(row, near[0] if len(near) == 1 else None))

    def scenario(self, row: int) -> Scenario:
        """The base scenario with a row's values in it, and without its title block."""
        values = self._values(row)
        data = self.base.model_dump(mode="json", by_alias=True, exclude_unset=True)
        data = {key: value for key, value in data.items() if key not in ("title", "project", "frame")}
        for path in values:
            _make_room(data, path)
        try:
            return build_scenario(overridden(data, values), self.path.parent)
        except InputError as error:
            raise (error if error.file else self.located(error, row)) from None
