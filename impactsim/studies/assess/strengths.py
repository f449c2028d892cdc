"""A scenario with mean strengths, and with characteristic ones."""

import math
import statistics
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from impactsim.scenario import resolved
from impactsim.scenario.codes import grades
from impactsim.scenario.codes.long_term import aged, hardens_as
from impactsim.scenario.codes.model_code import CHARACTERISTIC_LAP
from impactsim.scenario.corrosion.attack import further_split
from impactsim.scenario.corrosion.inspection import attacked_bars, rests_on_a_crack
from impactsim.scenario.fields import replaced
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Assessment, Scenario
from impactsim.scenario.units import AGE, show
from impactsim.studies.figures import mpa

FRACTILE = 1.645  # standard deviations from the mean to the 5 % value
LEAST_CORE_VARIATION = 0.08  # however well a few cores agree (EN 13791)
CORROSION_SCATTER = 0.2  # assumed: the variation of a measured loss
CRACK_SCATTER = 0.5  # assumed: that of a loss which is read from the width of a crack
Level: TypeAlias = Literal["mean", "characteristic"]
Reinforced = TypeVar("Reinforced", resolved.Column, resolved.Jacket)


class Strengths(NamedTuple):
    """A scenario with mean and with characteristic strengths, and how those were read."""

    mean: resolved.Scenario
    characteristic: resolved.Scenario | None  # None where nothing scatters
    reading: list[str]  # how they were found
    cores: int = 0  # from which the concrete's scatter is known


def from_cores(cores: tuple[float, ...]) -> float:
    """The 5 % value of a lognormal strength whose scatter is known only from these (EN 1990, D7.2)."""
    from scipy.special import stdtrit

    logs, count = [math.log(core) for core in cores], len(cores)
    spread = max(statistics.stdev(logs), LEAST_CORE_VARIATION)
    return math.exp(statistics.fmean(logs) - stdtrit(count - 1, 0.95) * math.sqrt(1 + 1 / count) * spread)


def few_cores(count: int, deviations: float) -> float:
    """How much further out Student's t puts a design value than its 5 % value suggests (EN 1990, D7.3).

    `deviations` is α·β. Five cores at 2.64 give 1.42, which makes 5.32 standard deviations of 3.75.
    """
    from scipy.special import ndtr, stdtrit

    design, characteristic = stdtrit(count - 1, ndtr(deviations)), stdtrit(count - 1, 0.95)
    return max(float(design / deviations / (characteristic / FRACTILE)), 1.0)


def with_weaker_laps(column: resolved.Column, share: float) -> resolved.Column:
    """The column with laps that develop a share of what they did."""
    laps = column.laps and tuple(
        replaced(lap, strength_factor=share * (lap.strength_factor or 1.0)) for lap in column.laps
    )
    return replaced(column, laps=laps)


def _stated(values: str | None, strength: float) -> str:
    return f"from its {values} value of {mpa(strength)}"


def read_as_means(scenario: Scenario) -> list[str]:
    """The keys of plain strengths that do not say what kind of value they are."""
    concrete, steel, found = scenario.column.concrete, scenario.column.steel, []
    if not (concrete.grade or concrete.values or concrete.cores):
        found.append("column.concrete")
    if steel and not (steel.grade or steel.values):
        found.append("column.steel")
    return found


def _concrete(given: resolved.Concrete, level: Level) -> tuple[resolved.Concrete, str]:
    """A strength that overrides its class counts as a plain one."""
    if given.cores and given.long_term:  # before the cores go, which gain nothing with age
        held = aged(given)
        given = replaced(held, cores=tuple(core * held.strength / given.strength for core in given.cores))
    elif late := given.long_term:  # the mean decides how it hardens, for the characteristic strength too
        given = replaced(given, long_term=replaced(late, cement=hardens_as(given, late.cement)))
    before = grades.concrete_class(given.grade, str(given.values)) if given.grade else None
    if before and math.isclose(before.strength, given.strength):
        after, source = grades.concrete_class(str(given.grade), level), f"from class {given.grade}"
        strength, tension = after.strength, after.tensile_strength / before.tensile_strength
        given = replaced(given, values=level)
    elif specified := grades.stated_characteristic(given.strength, given.grade, given.values):
        before, after = (grades.from_characteristic(specified, str(own)) for own in (given.values, level))
        strength, tension = after.strength, after.tensile_strength / before.tensile_strength
        source, given = _stated(given.values, given.strength), replaced(given, values=level)
    else:
        lower = from_cores(given.cores) if given.cores else grades.characteristic_of_a_mean(given.strength)
        strength = given.strength if level == "mean" else lower
        source = f"from {len(given.cores)} cores" if given.cores else "with `strength` read as the mean"
        tension = 1.0 if level == "mean" else min((strength / given.strength) ** (2 / 3), grades.LOW_TENSION)
        given = replaced(given, grade=None, values=None, cores=None)
    energy = given.fracture_energy * grades.fracture_energy(strength) / grades.fracture_energy(given.strength)
    return replaced(
        given, strength=strength, tensile_strength=given.tensile_strength * tension, fracture_energy=energy
    ), source


def _steel(given: resolved.Steel, stirrups: float, level: Level) -> tuple[resolved.Steel, float, str]:
    """The steel, its stirrups' yield strength, and their source."""
    factor = 1.0 if level == "mean" else 1 / grades.STEEL_MEAN_OVER_CHARACTERISTIC
    before = grades.steel_class(given.grade, str(given.values)) if given.grade else None
    if before and math.isclose(before.yield_strength, given.yield_strength):
        strength, source = (
            grades.steel_class(str(given.grade), level).yield_strength,
            f"from class {given.grade}",
        )
        stirrups = (
            strength
            if math.isclose(stirrups, before.in_stirrups or before.yield_strength)
            else stirrups * factor
        )
        factor = strength / max(
            given.yield_strength, grades.steel_class(str(given.grade), "characteristic").yield_strength
        )
    elif not given.grade and given.values not in (None, "mean"):
        factor *= grades.partial_factors(given.values)[1] * grades.STEEL_MEAN_OVER_CHARACTERISTIC
        strength, stirrups = given.yield_strength * factor, stirrups * factor
        source = _stated(given.values, given.yield_strength)
    else:
        strength, stirrups, source = (
            given.yield_strength * factor,
            stirrups * factor,
            "with `yield_strength` read as the mean",
        )
    ultimate = given.ultimate_strength and max(given.ultimate_strength * factor, strength)
    steel = replaced(
        given,
        grade=None,
        values=None,
        yield_strength=strength,
        ultimate_strength=ultimate,
        compressive_strength=None,
    )
    return steel, stirrups, source


def _materials(part: Reinforced, level: Level) -> Reinforced:
    if part.concrete:
        part = replaced(part, concrete=_concrete(part.concrete, level)[0])
    if part.steel:
        steel, strength, _ = _steel(part.steel, part.stirrups.yield_strength if part.stirrups else 0.0, level)
        part = replaced(
            part, steel=steel, stirrups=part.stirrups and replaced(part.stirrups, yield_strength=strength)
        )
    return part


def _column(column: resolved.Column, own: Level, added: Level) -> resolved.Column:
    jackets = column.jackets and tuple(_materials(jacket, added) for jacket in column.jackets)
    return replaced(_materials(column, own), jackets=jackets)


def _worse(patch: resolved.Patch, more: float, room: float) -> resolved.Patch:
    """With every loss `more` times as large."""

    def factors(given: resolved.BarFactors) -> resolved.BarFactors:
        return replaced(given, **{key: max(1 - more * (1 - left), 0.01) for key, left in given})

    patch = replaced(
        patch, bar_factors=factors(patch.bar_factors), stirrup_factors=factors(patch.stirrup_factors)
    )
    if patch.mass_loss is not None or patch.stirrup_mass_loss is not None:
        cover = {key: further_split(left, more) for key, left in patch.layer_factors}
        return replaced(patch, layer_factors=replaced(patch.layer_factors, **cover))
    deeper = max(min(more, room / max(patch.layer_a + patch.layer_b, 1e-9)), 1.0)
    return replaced(patch, layer_a=patch.layer_a * deeper, layer_b=patch.layer_b * deeper)


def _scatter(patch: resolved.Patch, column: resolved.Column, options: Assessment) -> float:
    """The variation of a patch's loss. A crack's width is no test of the steel."""
    if options.corrosion_scatter is not None:
        return options.corrosion_scatter
    if patch.crack_width and rests_on_a_crack(patch, attacked_bars(column, patch.faces)):
        return CRACK_SCATTER
    return 0.0 if options.materials == "tested" else CORROSION_SCATTER


def strengths_of(scenario: Scenario) -> Strengths:
    """The mean and the characteristic column that a scenario implies."""
    given, options = resolve(scenario), scenario.assessment or Assessment()
    column, tested = given.column, options.materials == "tested"
    scatters = [_scatter(patch, column, options) for patch in given.corrosion]
    mean = replaced(given, column=_column(column, "mean", "mean"))
    patches = tuple(
        _worse(patch, 1 + FRACTILE * scatter, min(column.section.outline) / 2) if scatter else patch
        for patch, scatter in zip(given.corrosion, scatters, strict=True)
    )
    low = replaced(
        mean,
        column=with_weaker_laps(
            _column(column, "mean" if tested else "characteristic", "characteristic"), CHARACTERISTIC_LAP
        ),
        corrosion=patches,
    )

    def line(name: str, high: float, lower: float, source: str) -> str:
        second = "It was tested, and has no scatter" if tested else f"Characteristic: {mpa(lower)}"
        return f"{name}: a mean of {mpa(high)}, {source}. {second}."

    source = _concrete(column.concrete, "mean")[1]
    if late := column.concrete.long_term:
        source += f", at an age of {show(late.age, AGE)}" + (
            " and under sustained load" if late.loaded_at else ""
        )
    reading = [
        line("Concrete", aged(mean.column.concrete).strength, aged(low.column.concrete).strength, source)
    ]
    if column.steel and mean.column.steel and low.column.steel:
        reading.append(
            line(
                "Bars",
                mean.column.steel.yield_strength,
                low.column.steel.yield_strength,
                _steel(column.steel, 0.0, "mean")[2],
            )
        )
    if column.laps:
        reading.append(f"Laps: characteristic, {CHARACTERISTIC_LAP:.2f} of their mean strength.")
    for scatter in sorted(set(scatters) - {0.0}):
        by_crack = scatter == CRACK_SCATTER and options.corrosion_scatter is None
        source = "from a crack's width, which is weak evidence" if by_crack else "as given"
        reading.append(
            f"Corrosion: {source}, with a variation of {scatter:.0%}. Characteristic: "
            f"{1 + FRACTILE * scatter:.2f} times the loss."
        )
    return Strengths(
        mean, None if low == mean else low, reading, 0 if tested else len(column.concrete.cores or ())
    )
