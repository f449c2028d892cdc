"""A report as one self-contained HTML file. Every text in it is escaped."""

import base64
import hashlib
import io
import math
import platform
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import jinja2
from markupsafe import Markup, escape

from impactsim.reports.layout.sketch import sketch
from impactsim.reports.layout.units import Units, Verbatim
from impactsim.scenario.files.writer import inputs
from impactsim.scenario.schema import Project, Scenario
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Link(NamedTuple):
    """Words that lead to another file. With `download`, the browser saves it under that name."""

    text: str
    href: str
    download: str = ""


class Table(NamedTuple):
    """A table on a page. A cell may be a `Link`."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    caption: str = ""


class Picture(NamedTuple):
    """A picture on a page, held within the page itself."""

    data: bytes
    caption: str
    media: str = "image/png"


class Player(NamedTuple):
    """The 3D player. `frames` is JSON, and holds no text of the user's."""

    frames: str


Block: TypeAlias = str | Table | Picture | Link | Player
_PLAYER_SCRIPTS = "three/three.min.js", "player.js"


def picture(figure: "Figure", caption: str, units: Units = Units.SI) -> Picture:
    """A figure as a page's picture."""
    buffer = io.BytesIO()
    units.relabel(figure)
    figure.savefig(buffer, format="png", dpi=130, pil_kwargs={"compress_level": 3})
    return Picture(buffer.getvalue(), caption)


def drawing(member: Member, caption: str, units: Units = Units.SI) -> Picture:
    """The member's drawing as a page's picture."""
    return Picture(sketch(member, units).encode(), caption, "image/svg+xml")


def attachment(name: str, text: str) -> Link:
    """A text file that the page holds."""
    return Link(Verbatim(name), _data_address(text.encode(), "text/plain;charset=utf-8"), name)


def figure(value: float | None, scale: float = 1.0, form: str = ".1f") -> str:
    """A number for a table, or a dash where there is none."""
    return "–" if value is None or math.isnan(value) else format(value * scale, form)


def utilisation_figure(value: float | None) -> str:
    """A utilisation for a table or a sentence. One that fails never reads as 1.00."""
    return figure(max(value, 1.01) if value is not None and value > 1 else value, 1, ".2f")


def _data_address(data: bytes, media: str) -> str:
    return f"data:{media};base64,{base64.b64encode(data).decode()}"


def _with_code(item: object) -> object:
    """Our own text with what stands between backticks set as code. A user's text stays as it is."""
    if not isinstance(item, str) or isinstance(item, Verbatim):
        return item
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(item))))


@cache
def _template(name: str) -> jinja2.Template:
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    environment.filters["with_code"] = _with_code
    return environment.get_template(name)


@cache
def _versions() -> str:
    libraries = ", ".join(f"{name} {version(name)}" for name in ("impactsim", "numpy", "numba", "scipy"))
    return f"{libraries}, Python {platform.python_version()}"


def _in_units(block: Block, units: Units) -> Block:
    if isinstance(block, str):
        return units.text(block)
    if isinstance(block, Picture):
        return block._replace(caption=units.text(block.caption))
    if isinstance(block, Link | Player) or units is Units.SI:
        return block
    columns = [units.column(name, [row[k] for row in block.rows]) for k, name in enumerate(block.header)]
    header, *rows = zip(*columns, strict=True)
    return Table(header, rows, units.text(block.caption))


def framed(
    kind: str, scenario: Scenario, content: str, units: Units, signed: bool, plays: bool = False
) -> str:
    """A whole document: a page's `content` under the scenario's title block, and above any signatures."""
    scripts = [
        (Path(__file__).parents[1] / "scenes" / name).read_text(encoding="utf-8")
        for name in _PLAYER_SCRIPTS
        if plays
    ]
    return _template("page.html").render(
        scripts=list(map(Markup, scripts)),
        hashes=[base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() for text in scripts],
        kind=kind,
        title=scenario.title or "Untitled column",
        project=scenario.project or Project(),
        content=Markup(content),
        paper="letter" if units is Units.US else "A4",
        signed=signed,
        versions=_versions(),
    )


@dataclass
class Page:
    """A report: its verdict, its warnings, and its titled sections. It is written in SI."""

    kind: str
    scenario: Scenario
    tone: str  # good, bad or unsure
    verdict: Sequence[str]
    notes: Sequence[str] = ()
    sections: dict[str, list[Block]] = field(default_factory=dict)
    new_page: set[str] = field(default_factory=set)  # headings that start one in print
    signed: bool = False  # it ends in a signature block
    units: Units = Units.SI
    front: list[Block] = field(default_factory=list)  # what stands between the verdict and the notes

    def __post_init__(self) -> None:
        self.notes = list(dict.fromkeys([*mistake_notes(self.scenario), *self.notes]))

    def add_sketch(self) -> None:
        """Add the drawing of the member."""
        self.sections["The member"] = [
            drawing(Member.of(self.scenario), "Elevation and sections.", self.units)
        ]

    def add_inputs(self) -> None:
        """Add the table of inputs."""
        rows = [
            (key, value, "assumed" if assumed else "given")
            for key, value, assumed in inputs(self.scenario, self.units is Units.US)
        ]
        self.sections["Inputs"] = [Table(("Key", "Value", "Origin"), rows)]

    def content(self) -> str:
        """The HTML of all that stands under the title block."""
        units = self.units
        return _template("content.html").render(
            tone=self.tone,
            verdict=map(units.text, self.verdict),
            notes=list(map(units.text, self.notes)),
            front=[_in_units(block, units) for block in self.front],
            sections={
                name: [_in_units(block, units) for block in own] for name, own in self.sections.items()
            },
            new_page=self.new_page,
            data_address=_data_address,
        )

    def write(self, folder: Path) -> None:
        """Write report.html."""
        plays = any(isinstance(block, Player) for blocks in self.sections.values() for block in blocks)
        text = framed(self.kind, self.scenario, self.content(), self.units, self.signed, plays)
        (folder / "report.html").write_text(text, encoding="utf-8", errors="replace")
