"""Where a scenario lies outside what docs/validation.md covers."""

from impactsim.base.law_names import DEFAULT_LAW, law_named
from impactsim.fe.validated import has_been_tested, tested_range
from impactsim.scenario.codes import grades
from impactsim.scenario.corrosion import attack
from impactsim.scenario.corrosion.inspection import attacked_bars
from impactsim.scenario.resolve import ELEMENTS_IN_DEPTH, default_mesh_size
from impactsim.scenario.resolved import Column, Patch
from impactsim.structure.anchorage import hook_share
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.member import Member
from impactsim.structure.variants import is_static

FASTEST_STRIKER = 8.0  # m/s, in the drop tests
CONTINUOUS_BARS = (
    "Corrosion reaches the fixed foot, where bars are often lapped. Continuous bars were assumed: "
    "check the drawings, and give any lap as `column.laps`."
)


def axial_ratio(member: Member) -> float:
    """N over the concrete's squash load, in the weakest section."""
    left = min((member.strength_left(patch.at) for patch in member.scenario.corrosion), default=1.0)
    return float(
        member.scenario.loads.axial / (min(left, 1.0) * member.column.concrete.strength * member.area)
    )


def stirrup_loss(member: Member, patch: Patch) -> float:
    """The mass that the stirrups in a patch have lost, as measured or else by the bars' attack."""
    ties = member.column.stirrups
    if ties is None or patch.stirrup_mass_loss is not None:
        return patch.stirrup_mass_loss or 0.0
    depth = attack.attack_depth(patch.mass_loss or 0.0, attacked_bars(member.column, patch.faces).diameter)
    return float(attack.mass_loss_at(depth, ties.diameter))


def own_tests(member: Member) -> list[str]:
    """The groups of tests, besides sound columns, to which the member belongs."""
    belongs = {
        "corroded": bool(member.scenario.corrosion),
        "wrapped": any(jacket.type == "frp" for jacket in member.jackets),
        "untied": not member.column.stirrups,
    }
    return [group for group, applies in belongs.items() if applies]


def assumes_continuous_bars(member: Member) -> bool:
    """Whether corrosion reaches a fixed foot, where real columns have their laps, and none is given there."""
    foot = member.supports[0]
    reach = foot.at + member.depth
    corroded = any(
        low <= reach and high >= foot.at for low, high in map(member.extent, member.scenario.corrosion)
    )
    return bool(
        foot.turning and member.bars and corroded and not any(lap.start <= reach for lap in member.laps)
    )


def mean_strength(column: Column) -> float:
    """The concrete's mean strength, whatever kind of value the column is analysed with."""
    concrete = column.concrete
    if concrete.grade and concrete.values != "mean":
        given, mean = (grades.concrete_class(concrete.grade, str(own)) for own in (concrete.values, "mean"))
        return concrete.strength * mean.strength / given.strength
    specified = grades.stated_characteristic(concrete.strength, concrete.grade, concrete.values)
    return specified + grades.MEAN_MARGIN if specified else concrete.strength


def strength_words(column: Column) -> str:
    """A sentence on which strengths a column is analysed with; none for an elastic one."""
    concrete, steel = column.concrete, column.steel
    if not concrete.can_fail:
        return ""
    parts = [f"{concrete.strength / 1e6:.4g} MPa for the concrete ({concrete.values or 'as given'})"]
    parts += (
        [f"{steel.yield_strength / 1e6:.4g} MPa for the bars ({steel.values or 'as given'})"] if steel else []
    )
    lowered = any(part.values not in (None, "mean") for part in (concrete, steel) if part)
    best = " Those are not means, so this is no best estimate: `values: mean` gives that." if lowered else ""
    return f"The strengths used are {' and '.join(parts)}.{best}"


def _is_coarser_than_tested(member: Member) -> bool:
    mesh = member.scenario.mesh
    return mesh.size > 1.3 * member.depth / ELEMENTS_IN_DEPTH and not mesh.file


def _is_finer_than_tested(member: Member) -> bool:
    mesh = member.scenario.mesh
    return mesh.size < 0.45 * default_mesh_size(member.column) and not mesh.file


def is_like_the_untied_tests(member: Member) -> bool:
    """Whether the tests without stirrups cover the member: sound, solid, unloaded and slowly pushed.

    A mesh that is coarser than theirs, or finer than half of it, can overrate it by more than any allowance.
    """
    scenario, load = member.scenario, member.scenario.loads.transverse
    if member.column.concrete.model != DEFAULT_LAW or not (load and is_static(load) and member.bars):
        return False
    if (
        member.circular
        or member.wall
        or member.angle
        or member.laps
        or scenario.corrosion
        or scenario.loads.axial
        or scenario.mesh.element == "eight-point"
        or scenario.mesh.file
        or _is_coarser_than_tested(member)
        or _is_finer_than_tested(member)
    ):
        return False
    own = {
        "depth": member.depth,
        "strength": mean_strength(member.column),
        "shear_span": ElasticLine(member).shear_span,
    }
    ranges = {name: tested_range(name, "untied") for name in own}
    return all(0.99 * ranges[name][0] <= value <= 1.01 * ranges[name][1] for name, value in own.items())


def outside_range(member: Member) -> list[str]:
    """What about the member lies outside the tests that validate the model, in words."""
    scenario, concrete = member.scenario, member.column.concrete
    load, ratio = scenario.loads.transverse, tested_range("axial_ratio")[1]
    (weakest, strongest), (thinnest, deepest) = tested_range("strength"), tested_range("depth")
    shortest, longest = tested_range("shear_span")
    on_bars, on_stirrups = (tested_range(name, "corroded")[1] for name in ("mass_loss", "stirrup_loss"))
    outside = {
        f"the {concrete.model} concrete": not has_been_tested(concrete.model, "impact"),
        f"a concrete strength outside {weakest / 1e6:.0f} to {strongest / 1e6:.0f} MPa": not weakest
        <= mean_strength(member.column)
        <= strongest,
        f"a depth outside {thinnest * 1e3:.0f} to {deepest * 1e3:.0f} mm": not thinnest
        <= member.depth
        <= deepest,
        f"an axial load above {ratio:.2f} of the concrete's strength": axial_ratio(member) > ratio + 0.01,
        "axial tension": scenario.loads.axial < 0,
        f"a shear span outside {shortest:.1f} to {longest:.1f} depths": bool(load)
        and not shortest - 0.01 <= ElasticLine(member).shear_span <= longest + 0.01,
        "a member without bars": not member.bars,
        "a member without stirrups": bool(member.bars)
        and not (member.column.stirrups or is_like_the_untied_tests(member)),
        "a hollow section": bool(member.wall),
        "a skew hit": bool(member.direction.all() and not member.circular),
        "axial restraint": any(support.axial for support in member.supports[1:]),
        "a jacket other than a wrap": any(jacket.type != "frp" for jacket in member.jackets),
        "a lap that slips before its bars yield": any(
            steel.pull < steel.strength
            for lap in member.laps
            for steel in (member.bar_at(bar, lap.start + lap.length / 2) for bar in member.bars)
        ),
        "90° hooks in damaged cover": any(hook_share(member, patch.at) < 1 for patch in scenario.corrosion),
        "spalled concrete": any(patch.spalled for patch in scenario.corrosion),
        "a truck, whose force is known from one pair of tests": bool(load and load.truck),
        "repeated hits": bool(scenario.loads.earlier_hits),
        f"a striker faster than {FASTEST_STRIKER:g} m/s": bool(
            load and load.striker and load.striker.velocity > FASTEST_STRIKER
        ),
        f"a mass loss above {on_bars:.0%}": any((p.mass_loss or 0) > on_bars for p in scenario.corrosion),
        f"a stirrups' mass loss above {on_stirrups:.0%}": any(
            stirrup_loss(member, patch) > on_stirrups for patch in scenario.corrosion
        ),
        "corrosion given as layers": any(
            p.mass_loss is None and p.stirrup_mass_loss is None and (p.layer_a or p.layer_b or not p.spalled)
            for p in scenario.corrosion
        ),
        "eight-point elements, which lock across an inclined crack": scenario.mesh.element == "eight-point",
        "bond–slip": scenario.column.bond == "slip",
        "a mesh coarser than the default": _is_coarser_than_tested(member),
        "a mesh finer than half the default, which can overrate a member without stirrups": bool(member.bars)
        and not member.column.stirrups
        and _is_finer_than_tested(member),
    }
    return [what for what, applies in outside.items() if applies]


def combines_effects(member: Member) -> bool:
    """Whether it has two or more of impact, axial load, corrosion and a jacket, which tests cover alone."""
    scenario, load = member.scenario, member.scenario.loads.transverse
    effects = load and not is_static(load), scenario.loads.axial, scenario.corrosion, member.jackets
    return sum(map(bool, effects)) > 1


def caveats(member: Member) -> list[str]:
    """The warnings that a result for this member must carry."""
    scenario, load, notes = member.scenario, member.scenario.loads.transverse, []
    if (
        load
        and load.push
        and not scenario.loads.earlier_hits
        and (scenario.analysis.duration or scenario.analysis.rate_effects)
    ):
        notes.append("A push is static, so `analysis.duration` and `rate_effects` do not apply to it.")
    if not member.column.concrete.can_fail:
        return notes
    law = member.column.concrete.model
    if scenario.analysis.rate_effects and law != DEFAULT_LAW and not law_named(law).rate_effects:
        notes.append(f"The {law_named(law).name} concrete has no rate effects, so only the bars have them.")
    if found := outside_range(member):
        notes.append(f"Outside the validated range: {'; '.join(found)}.")
    if combines_effects(member):
        notes.append(
            "Impact, axial load, corrosion and wraps are each validated without the others, and not together."
        )
    if assumes_continuous_bars(member):
        notes.append(CONTINUOUS_BARS)
    return notes
