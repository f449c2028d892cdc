"""A workbook's cell as the text that its user sees, or why that cannot be trusted."""

import datetime
import re
from typing import Any, NamedTuple

from impactsim.scenario.units import is_unit

_LITERAL = r'"([^"]*)"|\\(.)'  # in a number format


class Cell(NamedTuple):
    """A cell's text. An `exact` number was stored as one, so its point is a decimal point."""

    text: str
    exact: bool = False
    problem: str = ""  # why it cannot be read
    shown: str = ""  # a number with the zeros of its format, as a name such as 1.10 needs them
    struck: bool = False


def _literals(style: str) -> str:
    return "".join(quoted or escaped for quoted, escaped in re.findall(_LITERAL, style))


def _number(value: float, style: str) -> Cell:
    """A number as its format shows it: with its per cent sign or its unit, and with all its digits."""
    style = re.sub(r"\[[^\]]*\]", "", style.partition(";")[0])
    digits = re.sub(_LITERAL, lambda match: " " * len(match[0]), style)
    if "%" in digits:
        return Cell(f"{100 * value:.12g} %", True)
    if re.search(r"[0#],+(?![0#,])", digits):
        problem = f"its number format shows {value:.12g} in thousands. Type the value that is meant"
        return Cell(f"{value:.12g}", True, problem)
    if not (place := re.search(r"[#,]*(0+)(?:\.(0+))?[#0.]*|[#.,]+|General", digits)):
        return Cell(f"{value:.12g}", True)
    before, after, decimals = (
        _literals(style[: place.start()]),
        _literals(style[place.end() :]),
        len(place[2] or ""),
    )
    padded = (
        f"{value:0{len(place[1]) + decimals + bool(decimals)}.{decimals}f}" if place[1] else f"{value:.12g}"
    )
    unit = next(
        (own.strip() for own in (after, before) if own and is_unit(own.strip().partition("/")[0])), ""
    )
    shown = f"{before}{padded}{after}" if float(padded) == value else ""
    return Cell(f"{value:.12g} {unit}".strip(), True, shown=shown)


def _runs(parts: Any) -> Cell:
    """Text of which a part has a font of its own. A raised mark is no digit, and struck text no value."""
    text, problem = "", ""
    for part in parts:
        font = getattr(part, "font", None)
        if font and font.strike:
            problem = "a part of this is struck through. Delete that part"
        elif not font or font.vertAlign != "superscript":
            text += str(part)
        elif str(part).strip() in ("2", "3") and re.search(r"(?:m|in|ft)$", text):
            text += "²" if "2" in str(part) else "³"
        elif re.search(r"\d\s*$", text):
            problem = "this has a superscript, which may be a footnote mark or a power. Remove it"
    return Cell(text.strip() or "?", problem=problem)


def cell_of(stored: Any, typed: Any, calculated: bool) -> Cell | None:
    """A cell from its stored value, and from its formula or rich text. None if it is empty."""
    from openpyxl.cell.rich_text import CellRichText
    from openpyxl.utils.escape import unescape

    value, formula = stored.value, typed.data_type == "f"
    if value is None and (not formula or stored.data_type == "str"):  # a formula may give ""
        return None
    if value is None or formula and value == 0 and not calculated:
        problem = (
            "this formula has no stored value. Open the workbook in a spreadsheet, recalculate and save it"
        )
        cell = Cell("=", problem=problem)
    elif stored.data_type == "e":
        cell = Cell(str(value), problem=f"its formula gives {value}. Mend it")
    elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        cell = Cell(str(value), problem="the spreadsheet has made a date of this. Type it again, as text")
    elif isinstance(value, int | float) and not isinstance(value, bool):
        cell = _number(value, stored.number_format)
    elif isinstance(typed.value, CellRichText):
        cell = _runs(typed.value)
    else:
        cell = Cell(str(value))
    text = unescape(cell.text).strip()
    return cell._replace(text=text, struck=bool(stored.font.strike)) if text else None
