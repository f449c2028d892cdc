"""Input that can be computed, but is probably not what was meant."""

import itertools
import math
from collections.abc import Callable, Iterator

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario.codes import grades
from impactsim.scenario.codes.long_term import LONG_TERM_LIMIT
from impactsim.scenario.corrosion.inspection import attacked_bars, rests_on_a_crack
from impactsim.scenario.defaults.bars import COVER
from impactsim.scenario.defaults.corrosion import resolve_patch
from impactsim.scenario.fields import Part, replaced
from impactsim.scenario.frame_members import check_frame
from impactsim.scenario.schema import Scenario
from impactsim.scenario.schema.readings import Readings
from impactsim.scenario.supports import given_supports
from impactsim.scenario.units import mm
from impactsim.structure.load_plausibility import load_mistakes
from impactsim.structure.member import Member
from impactsim.structure.mesh.fineness import coarsest_size, is_too_coarse

NEAR_THE_LIMIT = 0.8
_IN_PLACE_OF = "this counts in place of the strength of class {}. Remove it for the class to count"
# By weight of cement. Codes quote these as bare numbers, and mean per cent.
_MOST_CHLORIDE = {"critical_chloride": 0.025, "initial_chloride": 0.008, "surface_chloride": 0.09}


def likely_mistakes(scenario: Scenario) -> list[InputError]:
    """What in a valid scenario is probably not what was meant, each with its field."""
    member = Member.of(scenario)
    if scenario.frame:
        check_frame(scenario)
    checks: tuple[Callable[[Scenario, Member], Iterator[InputError]], ...]
    checks = _bars, _sizes, _column, _patches, _readings, _sustained, load_mistakes, _chlorides
    checks += _overruled, _mesh, _derived_supports
    return [*scenario._doubts.found, *(own for check in checks for own in check(scenario, member))]


def mistake_notes(scenario: Scenario) -> list[str]:
    """The same warnings, as sentences for a report."""
    return [mistake.sentence for mistake in likely_mistakes(scenario)]


def _bars(given: Scenario, member: Member) -> Iterator[InputError]:
    field, bars = ("column", "bars"), member.bars
    for a, b in itertools.combinations(bars, 2):
        if math.hypot(a.x - b.x, a.y - b.y) < 0.49 * (a.diameter + b.diameter):
            where = mm(a.x + member.depth / 2)
            yield InputError(
                f"bars overlap, {where} from the front face, and both count. Check `depth`", field
            )
            break
    if bars and not member.circular and all(bar.x < 0 for bar in bars):
        problem = (
            "all bars lie in the struck half, and none at the back face. Add a row there, or spread them"
        )
        yield InputError(f"{problem} round the perimeter by leaving out `depth`", field)
    if given.column.cover is None and any(
        row.depth is None and row.cover is None for row in given.column.bars
    ):
        yield InputError(f"a clear cover of {mm(COVER)} to the stirrups is assumed. Give `cover`", field)
    if any(leg.share > 1 for leg in member.legs):
        problem = "there are more legs than bars on the face, so the inner bars hold several each"
        yield InputError(problem, ("column", "stirrups", "legs"))


def _sizes(given: Scenario, member: Member) -> Iterator[InputError]:
    """Values that a lost digit or a wrong unit would give, and that no real column has."""
    ties, load, sizes = (
        member.column.stirrups,
        member.scenario.loads.transverse,
        [b.diameter for b in member.bars],
    )
    vehicle = load and load.vehicle
    steel_share = sum(bar.area for bar in member.bars) / member.area
    squash = member.column.concrete.strength * member.area
    unlikely: list[tuple[object, str, FieldPath]] = [
        (sizes and min(sizes) < 0.005, "some bars are thinner than 5 mm", ("column", "bars")),
        (sizes and max(sizes) > 0.06, "some bars are thicker than 60 mm", ("column", "bars")),
        (steel_share > 0.1, f"the bars are {steel_share:.0%} of the section", ("column", "bars")),
        (
            ties and ties.diameter > max(sizes),
            "the stirrups are thicker than the bars",
            ("column", "stirrups"),
        ),
        (ties and ties.spacing < 0.03, "the stirrups are closer than 30 mm", ("column", "stirrups")),
        (0 < given.loads.axial < 0.002 * squash, "this is far too little for a column", ("loads", "axial")),
        (vehicle and vehicle.mass < 200, "the vehicle has under 200 kg", ("loads", "transverse", "vehicle")),
    ]
    for index, lap in enumerate(member.laps):
        unlikely.append((lap.length < 8 * max(sizes), "this is under 8 diameters", ("column", "laps", index)))
    for index, patch in enumerate(given.corrosion):
        slight = 0 < (patch.mass_loss or 0) < 0.003
        unlikely.append((slight, "this is under 0.3 %", ("corrosion", index, "mass_loss")))
    for applies, what, field in unlikely:
        if applies:
            yield InputError(f"{what}. Check the value and its unit", field)


def _column(given: Scenario, member: Member) -> Iterator[InputError]:
    if (name := given.column.concrete.grade) and grades.is_bare_class(name):
        problem = f"{name} is read as a cylinder strength. If it is a cube strength, give both, as in C25/30"
        yield InputError(problem, ("column", "concrete", "class"))
    if any(s.at == member.supports[0].at and s.axial == "free" for s in given_supports(given.column)):
        problem = "the lowest support takes the axial load, so `axial: free` does not apply to it"
        yield InputError(problem, ("column", "supports"))


def _derived_supports(given: Scenario, member: Member) -> Iterator[InputError]:
    """Supports that a `footing` or a `bent` has replaced."""
    used = {own.at: own for own in given_supports(member.column)}
    for key, at in (("footing", 0.0), ("bent", member.length)):
        typed = (own for own in given_supports(given.column) if own.at == at and own.type != "free")
        if getattr(given.column, key) and any(dict(own) != dict(used[at]) for own in typed):
            problem = (
                f"the `{key}` gives the springs at its end, and the support there is not used. Remove it"
            )
            yield InputError(problem, ("column", "supports"))
    if given.column.bent and not any(own.at == 0 for own in member.supports):
        yield InputError(
            "the base is free, but the bent's other columns are held. Fix it", ("column", "supports")
        )


def _patches(given: Scenario, member: Member) -> Iterator[InputError]:
    for index, patch in enumerate(member.scenario.corrosion):
        low, high = member.extent(patch)
        if high - low < patch.height - 1e-6:
            problem = f"the patch reaches past the member's end, and is cut to {mm(low)} to {mm(high)}"
            yield InputError(f"{problem}. `at` is its centre", ("corrosion", index))


def _readings(given: Scenario, member: Member) -> Iterator[InputError]:
    """Readings that are accepted, but not used as one might think."""
    places: list[tuple[Readings, tuple[str, ...], FieldPath]]
    places = [(patch, patch.faces, ("corrosion", index)) for index, patch in enumerate(given.corrosion)]
    if given.life and given.life.inspection and given.corrosion:
        places.append((given.life.inspection, given.corrosion[0].faces, ("life", "inspection")))
    for seen, faces, field in places if member.bars else ():
        bars = attacked_bars(member.column, faces)
        if seen.crack_width and not rests_on_a_crack(seen, bars):
            yield InputError("the steel itself was measured, so this is not used", (*field, "crack_width"))
        if seen.bar_diameter and len({row.diameter for row in member.column.bars}) > 1:
            problem = (
                f"this is read against the bars of {mm(round(bars.diameter, 4))}, and all lose that share"
            )
            yield InputError(problem, (*field, "bar_diameter"))
        on_bars = seen.mass_loss, seen.bar_diameter, seen.crack_width, getattr(seen, "bar_factors", None)
        if field[0] == "corrosion" and not given.life and all(reading is None for reading in on_bars):
            for key in ("spalled", "stirrup_mass_loss", "stirrup_diameter"):
                if getattr(seen, key):
                    problem = "the main bars are taken as sound. Give their `mass_loss` or `bar_diameter`"
                    yield InputError(problem, (*field, key))
                    break


def _overruled(given: Scenario, member: Member) -> Iterator[InputError]:
    """Values that stand in place of what a reading or a class beside them would give."""
    for index, (patch, used) in enumerate(zip(given.corrosion, member.scenario.corrosion, strict=True)):
        if not (used.mass_loss or used.stirrup_mass_loss):
            continue
        keys = "bar_factors", "stirrup_factors", "layer_factors", "layer_a", "layer_b"
        read = resolve_patch(replaced(patch, **dict.fromkeys(keys)), member.column, (), True)
        clashes = [key for key in keys[:4] if _differ(getattr(used, key), getattr(read, key))]
        if named := [key for key in keys if getattr(patch, key) is not None and clashes]:
            problem = (
                f"`{'`, `'.join(named)}` count in place of what the measured loss would give. The bars keep "
                f"{used.bar_factors.area:.2f} of their area, where the loss leaves "
                f"{read.bar_factors.area:.2f}. "
                "Remove those keys for the reading to count"
            )
            yield InputError(problem, ("corrosion", index, named[0]))
    concrete, steel = given.column.concrete, given.column.steel
    if concrete.grade and concrete.strength:
        by_class = grades.concrete_class(concrete.grade, str(member.column.concrete.values)).strength
        if _differ(concrete.strength, by_class):
            yield InputError(_IN_PLACE_OF.format(concrete.grade), ("column", "concrete", "strength"))
    if steel and steel.grade and steel.yield_strength and member.column.steel:
        by_class = grades.steel_class(steel.grade, str(member.column.steel.values)).yield_strength
        if _differ(steel.yield_strength, by_class):
            yield InputError(_IN_PLACE_OF.format(steel.grade), ("column", "steel", "yield_strength"))


def _differ(one: Part | float, other: Part | float) -> bool:
    if isinstance(one, Part) and isinstance(other, Part):
        return any(_differ(value, getattr(other, key)) for key, value in one)
    return isinstance(one, float) and isinstance(other, float) and not math.isclose(one, other, rel_tol=0.02)


def _mesh(given: Scenario, member: Member) -> Iterator[InputError]:
    """A mesh that is too coarse, and parts too short for it."""
    size = member.scenario.mesh.size
    if not given.mesh.file and is_too_coarse(member):
        problem = (
            "elements this large can overrate the column many times. Use "
            f"{mm(round(coarsest_size(member), 4))} "
            "or less. `assess`, `repair` and `survey` do so by themselves"
        )
        yield InputError(problem, ("mesh", "size"))
    for index, jacket in enumerate(member.jackets):
        if jacket.to - jacket.start < size:
            problem = (
                "this is shorter than an element, and may have no effect. Lengthen it, or refine the mesh"
            )
            yield InputError(problem, ("column", "jackets", index))
    for index, zone in enumerate(ties.zones or () if (ties := member.column.stirrups) else ()):
        if zone.to - zone.start < zone.spacing / 2:
            problem = "this is shorter than half its spacing, and holds no stirrup. Check `from` and `to`"
            yield InputError(problem, ("column", "stirrups", "zones", index))


def _sustained(given: Scenario, member: Member) -> Iterator[InputError]:
    concrete, late = member.column.concrete, given.column.concrete.long_term
    if not concrete.can_fail or member.jackets:
        return
    strength = concrete.strength * (1.0 if late and late.loaded_at else LONG_TERM_LIMIT)

    def limit(z: float) -> float:
        bars = [member.steel_at(bar.area, bar.faces, z) for bar in member.bars]
        return strength * member.area * member.strength_left(z) + sum(bar.area * bar.strength for bar in bars)

    least = min(map(limit, (-1.0, *(patch.at for patch in given.corrosion))))
    if (given.corrosion or late) and given.loads.axial > NEAR_THE_LIMIT * least:
        problem = (
            f"this is {given.loads.axial / least:.0%} of what the weakest section can carry for decades. "
            "The column may fail with no impact at all"
        )
        yield InputError(problem, ("loads", "axial"))


def _chlorides(given: Scenario, member: Member) -> Iterator[InputError]:
    if given.life is None or given.life.exposure.kind != "chloride":
        return
    exposure = given.life.exposure
    for key, most in _MOST_CHLORIDE.items():
        if (share := getattr(exposure, key)) > most:
            problem = (
                f"this is read as {100 * share:g} % of the cement's weight. If you mean {share:g} %, "
                "add the sign"
            )
            yield InputError(problem, ("life", "exposure", key))
    if exposure.initiation is None and exposure.surface_chloride <= exposure.critical_chloride:
        problem = "this is not below surface_chloride, so the nominal column never corrodes"
        yield InputError(problem, ("life", "exposure", "critical_chloride"))
