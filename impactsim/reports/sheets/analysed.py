"""A sheet's inputs in an engineer's words, with the strengths and the ratios that the analysis used."""

import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from impactsim.fe.analysis.caveats import axial_ratio, stirrup_loss
from impactsim.reports.layout.page import Block, Table
from impactsim.reports.layout.sketch import cage_words, jacket_words, support_words
from impactsim.reports.layout.units import Verbatim
from impactsim.scenario import resolved
from impactsim.scenario.schema import Bent, Scenario, Vehicle
from impactsim.scenario.truck import bodies_of
from impactsim.scenario.wall import WINDOW, wall_force
from impactsim.structure import variants
from impactsim.structure.anchorage import has_open_hooks
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.layout import layers_of
from impactsim.structure.member import Member
from impactsim.structure.pulses import force_history
from impactsim.studies.assess.design import fine_enough
from impactsim.studies.assess.result import DesignResult
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.figures import density, height, kg, kmh, kn, kn_per_m, mm, mm2, mpa

Row = tuple[str, str]


def _column(member: Member) -> Iterator[Row]:
    column = member.column
    outline = (
        f"Ø{mm(member.depth)}" if member.circular else f"{mm(member.width)} wide and {mm(member.depth)} deep"
    )
    yield (
        "Column",
        f"{height(member.length)} long, {outline}" + (f", wall {mm(member.wall)}" if member.wall else ""),
    )
    yield (
        "Supports",
        "; ".join(f"{', '.join(support_words(own))} at {height(own.at)}" for own in member.supports),
    )
    legs = [f"{column.stirrups.legs or 2} legs along the hit"] if column.stirrups else []
    tie = column.stirrups.diameter if column.stirrups else 0.0
    clear = [
        float(member.inset(np.array(bar.x), np.array(bar.y))) - bar.diameter / 2 - tie for bar in member.bars
    ]
    cover = [f"clear cover {mm(min(clear))}"] if clear else []
    yield "Reinforcement", "; ".join([*cage_words(member), *legs, *cover]) or "none"
    yield "Anchorage", " ".join(_anchorage(member))
    for jacket in member.jackets:
        words = jacket_words(jacket).replace("\n", " ")
        strengths = [mpa(jacket.concrete.strength)] if jacket.concrete else []
        strengths += [mpa(jacket.steel.yield_strength)] if jacket.steel else []
        means = f", with means of {' and '.join(strengths)}" if strengths else ""
        yield "Jacket", f"{words}, from {height(jacket.start)} to {height(jacket.to)}{means}"
    if footing := column.footing:
        sides = " × ".join(height(own) for own in (footing.length, footing.width, footing.thickness))
        yield (
            "Footing",
            f"{sides}, on soil with G = {mpa(footing.soil_modulus)}. Its springs are Pais and Kausel's",
        )
    if bent := column.bent:
        yield "Bent", _bent(bent)
    if column.top_mass:
        yield "Mass on top", kg(column.top_mass)


def _bent(bent: Bent) -> str:
    apart = f", {height(bent.spacing)} apart" if bent.spacing else ""
    bearings = (
        f"Bearings of {kn_per_m(bent.bearings)}"
        if isinstance(bent.bearings, float)
        else f"The bearings are {bent.bearings}"
    )
    deck = [f"a deck of {kg(bent.deck_mass)}"] if bent.deck_mass else []
    deck += [f"the deck held by {kn_per_m(bent.deck_stiffness)}"] if bent.deck_stiffness else []
    return (
        f"This is column {bent.struck} of {bent.columns}{apart}, under a cap {height(bent.cap_width)} "
        "wide and "
        f"{height(bent.cap_depth)} deep. The others and the cap keep {bent.cracked:.0%} of their stiffness. "
        + ", with ".join([bearings, *deck])
    )


def _anchorage(member: Member) -> list[str]:
    """What was taken for the laps and the hooks."""
    lines = []
    for lap in member.laps:
        middle = lap.start + lap.length / 2
        stress = min(
            own.pull * own.area / bar.area for bar in member.bars for own in [member.bar_at(bar, middle)]
        )
        lines.append(
            f"The lap from {height(lap.start)} to {height(lap.end)} develops {stress / 1e6:.0f} MPa "
            "in its weakest bar, by fib Model Code 2010, (6.1-19)."
        )
    if has_open_hooks(member):
        lines.append("The stirrups end in 90° hooks, and keep half their force where their cover is lost.")
    return (
        [*lines, "Elsewhere the bars are fully anchored."]
        if lines
        else ["The bars are continuous, and fully anchored."]
    )


def _strength_left(patch: resolved.Patch) -> str:
    """What layer A keeps, and on which faces if they differ."""
    layers = layers_of(patch)
    if len(layers) == 1:
        return f"{next(iter(layers)).strength:.3f} of their strength"
    shares = (f"{own.strength:.3f} ({', '.join(faces)})" for own, faces in layers.items())
    return f"{' and '.join(shares)} of their strength"


def _patch(member: Member, patch: resolved.Patch) -> Row:
    low, high = member.extent(patch)
    faces = "all faces" if len(patch.faces) == 4 else f"the {', '.join(patch.faces)}"
    readings = {"cracks": patch.crack_width, "bars": patch.bar_diameter, "stirrups": patch.stirrup_diameter}
    readings["spalls"] = patch.spalled
    parts = [f"From {height(low)} to {height(high)}, on {faces}"]
    if found := [f"{name} of {mm(value)}" for name, value in readings.items() if value]:
        parts.append(f"Found: {', '.join(found)}")
    if patch.mass_loss or patch.stirrup_mass_loss:
        parts.append(
            f"Mass lost: bars {patch.mass_loss or 0:.1%}, stirrups {stirrup_loss(member, patch):.1%}"
        )
    bars = patch.bar_factors
    parts.append(
        f"Area left at the deepest pit: bars {bars.area:.3f}, stirrups {patch.stirrup_factors.area:.3f}"
    )
    parts.append(f"The bars keep {bars.strength:.2f} of their strength and {bars.bond:.2f} of their bond")
    if patch.layer_a or patch.layer_b:
        parts.append(
            f"The outer {mm(patch.layer_a)} keep {_strength_left(patch)}"
            + (f", which rises to the core's over {mm(patch.layer_b)}" if patch.layer_b else "")
        )
    return "Corrosion", ". ".join(parts) + "."


def _truck(truck: Vehicle, member: Member) -> str:
    parts = ", ".join(
        f"{body.name} {kg(body.mass)} at {height(at)}"
        for body, at in zip(bodies_of(truck), member.struck_heights, strict=True)
    )
    return (
        f"A truck of {kg(truck.mass)} at {kmh(truck.velocity)}, whose parts strike above the base: {parts}. "
        f"On a rigid wall its worst mean over {WINDOW * 1e3:g} ms is {kn(wall_force(truck, truck.velocity))}"
    )


def _hit(load: resolved.Transverse, member: Member) -> str:
    if moving := load.striker or load.vehicle:
        body = f"{kg(moving.mass)} at {kmh(moving.velocity)}"
    if load.striker:
        what = f"A rigid mass of {body}"
    elif load.truck:
        what = _truck(load.truck, member)
    elif car := load.crushing:
        curve = f"the curve of a {car.type}" if car.type else "the curve that was given"
        wall = kn(wall_force(car, car.velocity))
        what = f"A vehicle of {body}, which crushes on {curve}. On a rigid wall it gives {wall}"
    elif load.vehicle:
        what = (
            f"A vehicle of {body}, as the pulse of EN 1991-1-7, annex C: v·√(k·m) = "
            f"{kn(variants.peak_force(load) or 0)}, with k = {load.vehicle.stiffness / 1e3:g} kN/m"
        )
    elif variants.is_static(load):
        what = "A slow push" if load.push else f"A static force of {kn(load.static_force or 0)}"
    else:
        times, forces = force_history(load)
        shape = load.pulse.shape if load.pulse and not load.pulse.points else "measured"
        what = f"A {shape} pulse of {kn(float(forces.max()))}, lasting {times[-1] * 1e3:.4g} ms"
    heights = member.heights
    where = (
        f"at {height(heights[0])}"
        if len(heights) == 1
        else f"at {len(heights)} heights from {height(heights[0])} to {height(heights[-1])}"
    )
    over = "through the section" if isinstance(load.length, str) else f"over {mm(load.length)}"
    acts = "Each acts" if load.truck else f"It acts {where},"
    road = "" if load.road_level is None else f" The road lies {height(load.road_level)} above the base."
    return f"{what}. {acts} {over}, at {math.degrees(member.angle):.0f}° in plan.{road}"


def _loads(member: Member) -> Iterator[Row]:
    loads, analysis, mesh = member.scenario.loads, member.scenario.analysis, member.scenario.mesh
    offset = f", {mm(loads.eccentricity)} off the axis" if loads.eccentricity else ""
    yield (
        "Axial load",
        f"N = {kn(loads.axial)}{offset}, with an imperfection e of {mm(member.column.imperfection)}",
    )
    for earlier in member.under_earlier_hits:
        yield "Earlier hit", _hit(variants.transverse_of(earlier.scenario), earlier)
    yield "Hit", _hit(variants.transverse_of(member.scenario), member)
    yield "Failure", f"It cannot carry N, is cut through, or deflects by {mm(member.deflection_limit)}"
    rates = "with" if analysis.rate_effects else "without"
    elements = "From the file below" if mesh.file else f"Hexahedra of about {mm(mesh.size)}"
    yield (
        "Model",
        f"{elements}; the {member.column.concrete.model} concrete, of "
        f"{density(member.column.concrete.density)}; "
        f"{analysis.damping:.0%} damping; {rates} strain-rate effects",
    )
    if mesh.file:
        yield "Mesh file", Verbatim(Path(mesh.file).name)


def _strengths(mean: Member, low: Member) -> Table:
    def of(member: Member) -> dict[str, float | None]:
        concrete, steel, ties = member.column.concrete, member.column.steel, member.column.stirrups
        return {
            "Concrete in compression, fc": concrete.strength,
            "Concrete in tension": concrete.tensile_strength,
            "Concrete's modulus": concrete.modulus,
            "Bars' yield strength": steel.yield_strength if steel else None,
            "Bars' ultimate strength": steel.ultimate_strength if steel else None,
            "Stirrups' yield strength": ties.yield_strength if ties else None,
        }

    rows = [(name, mpa(value), mpa(of(low)[name] or 0.0)) for name, value in of(mean).items() if value]
    return Table(("Strengths that were analysed", "Mean", "Characteristic"), rows)


def _ratios(member: Member) -> Table:
    axial, strength, bars = (
        member.scenario.loads.axial,
        member.column.concrete.strength,
        sum(b.area for b in member.bars),
    )
    gross = axial / (strength * member.area)
    rows = [
        ("N/(fc·A), with the mean fc", f"{kn(axial)}/({mpa(strength)} · {mm2(member.area)})", f"{gross:.2f}")
    ]
    if gross and not math.isclose(weakest := axial_ratio(member), gross):
        rows.append(
            (
                "The same, in the weakest section",
                f"which keeps {gross / weakest:.3f} of fc·A",
                f"{weakest:.2f}",
            )
        )
    span = ElasticLine(member).shear_span
    depth = member.depth_along_impact
    rows.append(
        ("Bars' share of the section", f"{mm2(bars)}/{mm2(member.area)}", f"{bars / member.area:.2%}")
    )
    rows.append(("Shear span/h: largest M over largest V", f"{mm(span * depth)}/{mm(depth)}", f"{span:.2f}"))
    return Table(("Ratio", "With numbers", ""), rows)


def analysed(scenario: Scenario, result: DesignResult) -> list[Block]:
    """The blocks that say what the 3D analysis was given."""
    strengths = strengths_of(fine_enough(scenario))
    member, low = Member(strengths.mean), Member(strengths.characteristic or strengths.mean)
    rows = [
        *_column(member),
        *(_patch(member, patch) for patch in member.scenario.corrosion),
        *_loads(member),
    ]
    return [Table(("", ""), rows), _strengths(member, low), " ".join(result.strengths), _ratios(member)]
