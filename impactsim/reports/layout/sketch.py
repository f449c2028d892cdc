"""A dimensioned drawing of the member, its sections, its patches and its loads."""

import math
from collections.abc import Iterator

from impactsim.base.words import counted
from impactsim.reports.layout.svg import FONT, GREY, Canvas
from impactsim.reports.layout.units import Units
from impactsim.scenario.cross_section import NORMALS
from impactsim.scenario.resolved import Jacket, Patch
from impactsim.scenario.supports import Restraint
from impactsim.scenario.ties import stirrup_heights
from impactsim.structure.anchorage import has_open_hooks
from impactsim.structure.jackets import hoop_line, jacket_bars
from impactsim.structure.member import Member
from impactsim.studies.figures import height, kg, kn, kn_per_m, knm_per_rad, mm

_CONCRETE, _NEW, _RUST, _BLUE, _RED = "#e8e6e1", "#a6cee3", "#993404", "#0072B2", "#D55E00"
_GREEN = "#00704f"
_WIDTH, _HEIGHT, _ELEVATION = 1000, 440, 440  # pixels; the last is the elevation's width
_MOST_SECTIONS, _MOST_STIRRUPS = 3, 150


def support_words(support: Restraint) -> list[str]:
    """A support's kind, and any springs that it has."""
    words = [str(support.kind)]
    units = (kn_per_m, ""), (knm_per_rad, ""), (kn_per_m, " axially")
    for stiffness, (text, way) in zip(support[2:5], units, strict=True):
        if 0 < stiffness < math.inf:
            words.append(text(stiffness) + way)
    if support.mass:
        words.append(f"with {kg(support.mass)}")
    if support.bearing:
        words.append(f"on a plate of {mm(support.bearing)}")
    return [*words, "held axially"] if support.axial == math.inf else words


def jacket_words(jacket: Jacket) -> str:
    """A jacket's kind and size, as a drawing would give them."""
    thickness = mm(jacket.thickness or 0)
    if jacket.bars and (ties := jacket.stirrups):
        bars = f"{jacket.bars.count} bars Ø{mm(jacket.bars.diameter)}"
        return f"{thickness} of concrete,\n{bars},\nhoops Ø{mm(ties.diameter)} every {mm(ties.spacing)}"
    return {
        "steel": f"{thickness} of steel",
        "frp": f"{jacket.plies} {'ply' if jacket.plies == 1 else 'plies'} of {thickness}",
        "patch": "layer A renewed",
    }[jacket.type]


def cage_words(member: Member) -> Iterator[str]:
    """The bars and stirrups, a line for each row or zone."""
    for row in member.column.bars:
        yield f"{counted(row.count, 'bar')} Ø{mm(row.diameter)}, {mm(row.depth)} deep"
    if ties := member.column.stirrups:
        yield f"{ties.type} Ø{mm(ties.diameter)} every {mm(ties.spacing)}"
        for zone in ties.zones or ():
            yield f"every {mm(zone.spacing)} from {height(zone.start)} to {height(zone.to)}"
        if has_open_hooks(member):
            yield "with 90° hooks"


def _layers(patch: Patch) -> list[tuple[float, str]]:
    """The depth and the colour of each layer that a patch has, the deepest first."""
    layers = (patch.layer_b and patch.layer_a + patch.layer_b, "#f6d28b"), (patch.layer_a, "#dd8a3a")
    return [(depth, colour) for depth, colour in (*layers, (patch.spalled or 0.0, "white")) if depth]


def _patches_in_elevation(canvas: Canvas, member: Member) -> None:
    half = member.depth / 2
    for patch in member.scenario.corrosion:
        low, high = member.extent(patch)
        canvas.box((-half, low), (half, high), fill=_RUST, opacity=0.15)
        for depth, colour in _layers(patch):
            for side in (NORMALS[face][0] for face in patch.faces if NORMALS[face][0]):
                canvas.box((side * half, low), (side * max(half - depth, 0), high), fill=colour)


def _loads(canvas: Canvas, member: Member, edge: float) -> None:
    pixel, loads = 1 / canvas.scale, member.scenario.loads
    for at in member.struck_heights if loads.transverse else ():
        canvas.arrow((-edge - 55 * pixel, at), (-edge, at), _RED, 2.5 if len(member.heights) <= 4 else 1)
    if loads.transverse and len(member.heights) <= 4:
        for k, at in enumerate(member.heights):
            x = -edge - (62 + 24 * k) * pixel
            canvas.dimension((x, 0), (x, at), _RED, "hit at", height)
    if loads.axial:
        ends = (0, member.length + 40 * pixel), (0, member.length + 3 * pixel)
        canvas.arrow(*(ends if loads.axial > 0 else ends[::-1]), _RED)
        canvas.text((8 * pixel, member.length + 32 * pixel), f"N = {kn(loads.axial)}", "start")


def _road(canvas: Canvas, member: Member, edge: float) -> None:
    """The road's surface on the struck side, with the ground hatched beneath it."""
    load, pixel = member.scenario.loads.transverse, 1 / canvas.scale
    if load is None or load.road_level is None:
        return
    level, left = min(max(load.road_level, 0.0), member.length), -165 * pixel
    canvas.line((left, level), (-edge, level), stroke=_GREEN, width=2)
    for k in range(1, int((-edge - left) / pixel / 10)):
        x = left + 10 * k * pixel
        canvas.line((x, level), (x - 6 * pixel, level - 6 * pixel), stroke=_GREEN)
    canvas.text((left, level + 28 * pixel), f"road\n{height(load.road_level)}", "start", _GREEN)


def _elevation(canvas: Canvas, member: Member) -> None:
    half, length = member.depth / 2, member.length
    edge = half + max((jacket.growth for jacket in member.jackets), default=0.0)
    canvas.view((170, _HEIGHT - 30), min((_HEIGHT - 80) / length, 60 / edge))
    pixel = 1 / canvas.scale
    for jacket in member.jackets:
        out = half + max(jacket.growth, 3 * pixel)
        canvas.box((-out, jacket.start), (out, jacket.to), fill=_NEW, stroke=_BLUE)
    canvas.box((-half, 0), (half, length), fill=_CONCRETE)
    _patches_in_elevation(canvas, member)
    canvas.box((-half, 0), (half, length), stroke="black")
    for x in sorted({bar.x for bar in member.bars}):
        canvas.line((x, 0), (x, length))
        for lap in member.laps:
            canvas.line((x, lap.start), (x, lap.end), width=3)
    heights = list(stirrup_heights(member.column)[0]) if member.bars else []
    for z in heights[:: len(heights) // _MOST_STIRRUPS + 1]:
        canvas.line((member.cage.front, z), (member.cage.back, z), width=0.5)
    for x in (-member.hollow[1] / 2, member.hollow[1] / 2) if member.wall else ():
        canvas.line((x, 0), (x, length), stroke=GREY, stroke_dasharray="5")
    for support in member.supports:
        reach, above = edge + 10 * pixel, support.at > 0.05 * length
        canvas.line(
            (-reach, support.at), (reach, support.at), stroke=_BLUE, width=5 if support.turning else 2
        )
        place = (-reach - 4 * pixel, support.at) if above else (0, support.at - 16 * pixel)
        words = ("\n" if above else ", ").join(support_words(support))
        if support.at == (member.length if above else 0) and (
            member.column.bent if above else member.column.footing
        ):
            words = "the bent's\nsprings" if above else "the footing's springs"
        canvas.text(place, words, "end" if above else "middle", _BLUE)
    _road(canvas, member, edge)
    _loads(canvas, member, edge)

    extents = [[(*member.extent(patch), "corroded", _RUST) for patch in member.scenario.corrosion]]
    extents.append([(lap.start, lap.end, "lap", "black") for lap in member.laps])
    extents.append([(jacket.start, jacket.to, "jacket", _BLUE) for jacket in member.jackets])
    x = edge + 20 * pixel
    for group in filter(None, extents):
        for low, high, name, colour in group:
            canvas.line((x, low), (x, high), stroke=colour, width=3)
            words = f"{name}\n{height(low).split()[0]} to {height(high)}"
            canvas.text(
                (x + 14 * pixel, (low + high) / 2 + 25 * pixel * (low == 0 and high < 110 * pixel)),
                words,
                fill=colour,
                up=True,
            )
        x += 50 * pixel
    canvas.dimension((x + 14 * pixel, 0), (x + 14 * pixel, length), words=height)


def _layer_on_a_face(canvas: Canvas, member: Member, face: str, depth: float, colour: str) -> None:
    (nx, ny), a, b = NORMALS[face], member.depth / 2, member.width / 2
    if member.circular:
        depth = min(depth, a)
        angles = [math.atan2(ny, nx) + math.pi * (k / 24 - 0.25) for k in range(13)]
        arc = [((a - depth / 2) * math.cos(t), (a - depth / 2) * math.sin(t)) for t in angles]
        canvas.line(*arc, stroke=colour, width=depth * canvas.scale)
    elif nx:
        canvas.box((nx * a, -b), (nx * (a - min(depth, 2 * a)), b), fill=colour)
    else:
        canvas.box((-a, ny * b), (a, ny * (b - min(depth, 2 * b))), fill=colour)


def _patch_words(patch: Patch) -> Iterator[str]:
    if patch.mass_loss:
        yield f"bars have lost {patch.mass_loss:.1%}"
    for name, depth in (("layer A", patch.layer_a), ("layer B", patch.layer_b), ("spalled", patch.spalled)):
        if depth:
            yield f"{name} {mm(depth)}"


def _section(canvas: Canvas, member: Member, z: float) -> list[str]:
    """Draws the section at a height, and returns the lines that describe it."""
    a, b, jackets = member.depth / 2, member.width / 2, member.jackets_at(z)

    def shape(front: float, back: float, side: float, **style: float | str) -> None:
        if member.circular:
            canvas.circle((0, 0), side, **style)
        else:
            canvas.box((front, -side), (back, side), **style)

    for jacket in jackets:
        out = max(jacket.growth, 4 / canvas.scale)
        shape(-a - out, a + out, b + out, fill=_NEW, stroke=_BLUE)
    shape(-a, a, b, fill=_CONCRETE)
    for patch in member.patches_at(z):
        for depth, colour in _layers(patch):
            for face in patch.faces:
                _layer_on_a_face(canvas, member, face, depth, colour)
    shape(-a, a, b, stroke="black")
    if member.wall:
        shape(-member.hollow[1] / 2, member.hollow[1] / 2, member.hollow[0] / 2, fill="white", stroke="black")
    if member.column.stirrups:
        for loop in member.loops:
            shape(*loop, stroke="black", stroke_width=1.5)
        for leg in member.legs:
            canvas.line(leg.start, leg.end, stroke_dasharray="5" if leg.share < 1 else "none")
    for bar in member.bars:
        rusted = member.patches_on(bar.faces, z)
        canvas.circle((bar.x, bar.y), bar.diameter / 2, fill=_RUST if rusted else "black", stroke="black")
    for jacket in jackets:
        for bar in jacket_bars(member, jacket):
            canvas.circle((bar.x, bar.y), bar.diameter / 2, fill=_BLUE)
        if jacket.stirrups:
            shape(*hoop_line(member, jacket), stroke=_BLUE)
    words = [line for patch in member.patches_at(z) for line in _patch_words(patch)]
    return [*words, *map(jacket_words, jackets)]


def _annotate_section(canvas: Canvas, member: Member, growth: float) -> None:
    pixel, a, b = 1 / canvas.scale, member.depth / 2 + growth, member.width / 2 + growth
    canvas.dimension((-a, b + 26 * pixel), (a, b + 26 * pixel))
    canvas.dimension((a + 42 * pixel, -b), (a + 42 * pixel, b))
    for face, (nx, ny) in NORMALS.items():
        place = nx * (a + 12 * pixel), ny * (b + 12 * pixel) + 0.5 * b * bool(nx) * (not member.circular)
        canvas.text(place, face, fill=GREY, up=bool(nx))
    if member.scenario.loads.transverse:
        cos, sin = member.direction.tolist()
        reach = a if member.circular else min(a / max(abs(cos), 1e-9), b / max(abs(sin), 1e-9))
        near = reach + 22 * pixel * (member.circular or bool(sin))
        start = -(near + 26 * pixel) * cos, -(near + 26 * pixel) * sin
        canvas.arrow(start, (-near * cos, -near * sin), _RED, 2)


def _axes(canvas: Canvas, corner: tuple[float, float], upward: str) -> None:
    canvas.view(corner, 1.0)
    for name, tip, label in (("x", (35, 0), (44, 0)), (upward, (0, 35), (0, 46))):
        canvas.arrow((0, 0), tip, "black", 1)
        canvas.text(label, name)


def sketch(member: Member, units: Units = Units.SI, axes: bool = False) -> str:
    """The drawing, as the text of an SVG file."""
    heights = [patch.at for patch in member.scenario.corrosion]
    heights += [
        (j.start + j.to) / 2 for j in member.jackets if not any(j.start <= z <= j.to for z in heights)
    ]
    sections = {"Sound section": -1e3} | {f"At {height(z)}": z for z in heights[: _MOST_SECTIONS - 1]}
    canvas, room = (
        Canvas(_WIDTH + 150 * (len(sections) > 2), _HEIGHT, units),
        280 if len(sections) < 3 else 235,
    )
    _elevation(canvas, member)
    largest = max(member.depth, member.width) + 2 * max((j.growth for j in member.jackets), default=0.0)
    for k, (title, z) in enumerate(sections.items()):
        canvas.view((_ELEVATION + room * (k + 0.5), 170), (room - 110) / largest)
        words = _section(canvas, member, z) or list(cage_words(member))
        _annotate_section(canvas, member, sum(jacket.growth for jacket in member.jackets_at(z)))
        lines = "\n".join(words).split("\n")
        canvas.text((0, (170 - FONT) / canvas.scale), title)
        canvas.text((0, -125 / canvas.scale), "\n".join(lines if len(lines) < 9 else [*lines[:7], "…"]))
    if axes:
        _axes(canvas, (15, _HEIGHT - 30), "z")
        _axes(canvas, (_ELEVATION - 30, 255), "y")
    return str(canvas)
