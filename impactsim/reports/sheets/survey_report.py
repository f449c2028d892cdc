"""The page that ranks a survey's columns."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from impactsim.base.verdicts import Verdict
from impactsim.base.words import counted
from impactsim.reports.layout.page import Block, Link, Page, Picture, Table, utilisation_figure
from impactsim.reports.layout.svg import Canvas
from impactsim.reports.layout.units import Units, Verbatim
from impactsim.scenario.schema import Scenario
from impactsim.studies.survey.result import SurveyRow

NEAR = 0.9  # a utilisation above which an adequate column is marked
_MOST_LABELS = 150
_COLOURS = {
    "inadequate": "#b3261e",
    f"adequate, above {NEAR}": "#E69F00",
    "adequate": "#9ecae1",
    "no answer": "white",
}


def verdict_lines(rows: Sequence[SurveyRow]) -> list[str]:
    """The survey in a few sentences."""
    counts = Counter(row.verdict for row in rows)
    lines = [
        f"{counts[Verdict.INADEQUATE]} of {counted(len(rows), 'column')} "
        f"{'is' if 1 in (len(rows), counts[Verdict.INADEQUATE]) else 'are'} inadequate, "
        f"and {counts[Verdict.ADEQUATE]} adequate."
    ]
    if counts[Verdict.REFUSED]:
        lines.append(f"Rows that could not be read: {counts[Verdict.REFUSED]}.")
    if counts[Verdict.UNRELIABLE]:
        lines.append(f"Columns whose numerics cannot be trusted: {counts[Verdict.UNRELIABLE]}.")
    if doubted := sum(row.verdict == Verdict.ADEQUATE and row.fails_the_code for row in rows):
        lines.append(f"The code's own checks fail {doubted} of the adequate ones.")
    if tried := [row.cost for row in rows if row.repair]:
        costs = [cost for cost in tried if cost is not None]
        lines.append(
            f"Repairs were found for {len(costs)} of {len(tried)}, at a total cost of {sum(costs):.0f}."
        )
    return lines


def _band(row: SurveyRow) -> str:
    if row.verdict == Verdict.ADEQUATE and (row.utilisation or 0) > NEAR:
        return f"adequate, above {NEAR}"
    return str(row.verdict) if row.verdict in _COLOURS else "no answer"


def _plan(rows: Sequence[SurveyRow]) -> list[Block]:
    placed = [(row, row.position) for row in rows if row.position]
    if not placed:
        return []
    points = np.array([position for _, position in placed])
    low, size = points.min(axis=0), np.maximum(np.ptp(points, axis=0), 1e-9)
    scale = float(min(880 / size[0], 640 / size[1]))
    height = scale * size[1] + 120
    canvas = Canvas(1000, round(height), Units.SI)
    canvas.view((0, height), 1.0)
    for (row, _), (x, y) in zip(placed, ((points - low) * scale + [60, 80]).tolist(), strict=True):
        canvas.box((x - 7, y - 7), (x + 7, y + 7), fill=_COLOURS[_band(row)], stroke="black")
        if len(placed) <= _MOST_LABELS:
            canvas.text((x, y + 17), " ".join(filter(str.isprintable, row.name.split()))[:12])
            canvas.text((x, y - 17), utilisation_figure(row.utilisation), fill="#555555")
    for k, (band, colour) in enumerate(_COLOURS.items()):
        canvas.box((53 + 200 * k, 8), (67 + 200 * k, 22), fill=colour, stroke="black")
        canvas.text((75 + 200 * k, 15), band, "start")
    return [
        Picture(
            str(canvas).encode(), "Each column with its utilisation. x runs right, and y up.", "image/svg+xml"
        )
    ]


def _cells(row: SurveyRow, repairs: bool) -> list[object]:
    cells: list[object] = [
        Link(row.name, row.sheet) if row.sheet else Verbatim(row.name),
        row.verdict or "no demand",
        utilisation_figure(row.utilisation),
        (row.failure_mode or "–").replace("_", " "),
        "no resistance"
        if row.fails_the_code and not row.code_utilisation
        else utilisation_figure(row.code_utilisation),
    ]
    if repairs:
        repair = Link(row.repair, repair_sheet(row.sheet)) if row.repair and row.sheet else ""
        cells += [repair, "" if row.cost is None else f"{row.cost:.0f}"]
    return cells


def repair_sheet(sheet: str) -> str:
    """The file of a column's repair, from that of its sheet."""
    return sheet.removesuffix(".html") + ".repair.html"


def _remarks(rows: Sequence[SurveyRow]) -> list[Block]:
    """Each message once, with the columns that have it."""
    names: dict[str, list[str]] = {}
    for row in rows:
        for line in filter(None, row.message.split("\n")):
            names.setdefault(line, []).append(row.name)
    cells = [
        (Verbatim(line), Verbatim("all" if len(own) == len(rows) > 3 else ", ".join(own)))
        for line, own in names.items()
    ]
    return [Table(("Message", "Columns"), cells)] if cells else []


def survey_page(base: Scenario, rows: Sequence[SurveyRow], notes: Sequence[str], units: Units) -> Page:
    """The report of `survey`."""
    verdicts, ranked = {row.verdict for row in rows}, sorted(rows, key=lambda row: row.urgency)
    clear = verdicts == {Verdict.ADEQUATE} and not any(row.fails_the_code for row in rows)
    tone = "bad" if Verdict.INADEQUATE in verdicts else "good" if clear else "unsure"
    page, repairs = (
        Page("Survey", base, tone, verdict_lines(rows), units=units),
        any(row.repair for row in rows),
    )
    page.notes = notes  # the base's own warnings are among each column's messages
    header = [
        "Column",
        "Verdict",
        "Utilisation",
        "Mode",
        "By the code",
        *(("Least repair", "Cost") if repairs else ()),
    ]
    page.sections["Plan"] = _plan(rows)
    page.sections["The columns, worst first"] = [Table(header, [_cells(row, repairs) for row in ranked])]
    page.sections["Messages"] = _remarks(ranked)
    return page
