"""The state of the corrosion in each year, and the scenario that it stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.constants import YEAR
from impactsim.base.errors import InputError
from impactsim.scenario.corrosion import attack, deterioration, inspection
from impactsim.scenario.corrosion.cover import split_cover, splitting_by_face
from impactsim.scenario.defaults.corrosion import bar_factors
from impactsim.scenario.fields import replaced
from impactsim.scenario.resolved import Life
from impactsim.scenario.schema import LayerFactors, Patch, Scenario
from impactsim.structure.member import Member
from impactsim.structure.variants import changed


class State(NamedTuple):
    """All that the capacity depends on; each may also be an array."""

    depth: float  # of the mean attack on the main bars
    pit: float  # share of the remaining area that the deepest pit leaves
    concrete: float  # strength factors
    steel: float
    stirrup: float  # share of the stirrups' force that is left


class Factors(NamedTuple):
    """Multiples of the scenario's values, in the order of `life.scatter`."""

    concrete_strength: Array
    steel_strength: Array
    cover: Array
    corrosion_current: Array
    pitting: Array
    load: Array
    diffusion: Array
    ageing: Array
    critical_chloride: Array
    carbonation_depth: Array


NOMINAL = Factors(*np.ones((len(Factors._fields), 1)))
LEAST_STIRRUP = 0.005


@dataclass(frozen=True)
class Forecast:
    """The corrosion of one column over the years, for samples of its uncertain inputs."""

    scenario: Scenario

    def __post_init__(self) -> None:
        if self.scenario.life is None:
            example = "life: {exposure: {class: XD3}}"
            raise InputError(f"a forecast needs the exposure. Add `{example}`", ("life",))
        if not self.scenario.corrosion:
            raise InputError(
                "where does it corrode? Add a patch with `at`, `height` and `faces`", ("corrosion",)
            )
        if not self.scenario.column.bars:
            raise InputError("a forecast follows the bars. Add them", ("column", "bars"))

    @property
    def life(self) -> Life:
        """The scenario's `life` block."""
        assert self.member.scenario.life is not None
        return self.member.scenario.life

    @cached_property
    def member(self) -> Member:
        """The column."""
        return Member.of(self.scenario)

    @cached_property
    def bars(self) -> inspection.Attacked:
        """The bars whose loss is reported: those under the first patch."""
        return inspection.attacked_bars(self.member.column, self.member.scenario.corrosion[0].faces)

    @property
    def diameter(self) -> float:
        """The diameter of the bars that corrode."""
        return self.bars.diameter

    @property
    def stirrup_diameter(self) -> float:
        """The diameter of the stirrups."""
        stirrups = self.member.scenario.column.stirrups
        return stirrups.diameter if stirrups else 0.0

    @property
    def covers(self) -> tuple[float, float]:
        """The clear covers to the bars and to the stirrups."""
        clear = self.bars.cover
        return clear, max(clear - self.stirrup_diameter, 1e-3)

    @property
    def pitting(self) -> float:
        """The deepest pit over the mean attack."""
        return self.life.exposure.pitting or (
            attack.PITTING if self.life.exposure.kind == "chloride" else 1.0
        )

    def _law(self, cover: float, factors: Factors) -> Array:
        given, covers = self.life.exposure, cover * factors.cover
        if given.kind == "carbonation":
            return deterioration.carbonation_initiation(
                covers, given.carbonation_depth * factors.carbonation_depth
            )
        return deterioration.chloride_initiation(
            covers - given.convection_depth,
            given.diffusion * factors.diffusion,
            np.minimum(given.ageing * factors.ageing, 0.9),
            given.surface_chloride,
            given.critical_chloride * factors.critical_chloride,
            given.initial_chloride,
        )

    @cached_property
    def _seen_on_stirrups(self) -> float | None:
        """The stirrups' loss of radius at the inspection, if it was measured."""
        seen = self.life.inspection
        loss = (
            inspection.stirrup_loss(seen, self.member.column.stirrups, ("life", "inspection"))
            if seen
            else None
        )
        return None if loss is None else attack.attack_depth(loss, self.stirrup_diameter)

    @cached_property
    def _stirrup_pace(self) -> float:
        """How much faster the stirrups corrode than the bars, to pass through what was seen on them."""
        if not (self.life.inspection and self._seen_on_stirrups):
            return 1.0
        lasted = self.life.inspection.age / YEAR - self.initiation(self.covers[1], NOMINAL)
        return self._seen_on_stirrups / float(deterioration.attack_after(lasted, self.current)[0])

    @cached_property
    def _calibration(self) -> tuple[float, float]:
        """The year in which the bars start, and the current, after any inspection."""
        exposure, seen = self.life.exposure, self.life.inspection
        start = (
            float(self._law(self.covers[0], NOMINAL)[0])
            if exposure.initiation is None
            else exposure.initiation / YEAR
        )
        current = exposure.corrosion_current
        if seen is None:
            return start, current
        age = seen.age / YEAR
        loss = inspection.bar_loss(seen, self.bars, ("life", "inspection"))
        depth = attack.attack_depth(loss, self.diameter) if loss else self._seen_on_stirrups
        if not depth:
            outer = seen.layer_a or seen.spalled
            growth = exposure.layer_a_growth if outer else exposure.layer_b_growth
            depth = (outer or seen.layer_b or 0.0) / max(growth, 1.0)
        needed = depth / float(deterioration.attack_after(np.array(1.0), current))
        # An early loss says that corrosion began before the law's year, and not that it races.
        lasted = max(age - start, min(needed, age / 2))
        return age - lasted, current * needed / lasted

    @property
    def current(self) -> float:
        """The corrosion current, as given or as calibrated to the inspection."""
        return self._calibration[1]

    def initiation(self, cover: float, factors: Factors) -> Array:
        """The year in which corrosion starts in each sample. A given one scales as the law has it."""
        exposure, seen, start = self.life.exposure, self.life.inspection, self._calibration[0]
        if exposure.initiation is None and seen is None:
            return self._law(cover, factors)
        nominal = float(self._law(self.covers[0], NOMINAL)[0])
        if exposure.initiation is None and 0 < nominal < np.inf:
            years = np.minimum(self._law(cover, factors), 1e9) * start / nominal
        else:
            power = 2 / (1 - exposure.ageing) if exposure.kind == "chloride" else 2
            years = start * (cover * factors.cover / self.covers[0]) ** power
        return np.asarray(np.minimum(years, seen.age / YEAR) if seen else years)  # it was seen to have begun

    def depths(self, years: Array, factors: Factors) -> tuple[Array, Array]:
        """The attack on bars and on stirrups, each of shape (samples, years)."""
        current = self.current * factors.corrosion_current[:, None]
        bars, stirrups = (
            deterioration.attack_after(years - self.initiation(cover, factors)[:, None], current)
            for cover in self.covers
        )
        return np.minimum(
            bars, attack.attack_depth(attack.LARGEST_LOSS, self.diameter)
        ), stirrups * self._stirrup_pace

    def states(self, years: Array, factors: Factors) -> Array:
        """The column's state in each sample and year, of shape (samples, years, items of State)."""
        bars, stirrups = self.depths(years, factors)
        pitting = 1 + (self.pitting - 1) * factors.pitting[:, None]
        loss, stirrup_loss = (
            attack.mass_loss_at(bars, self.diameter),
            attack.mass_loss_at(stirrups, self.stirrup_diameter or 1.0),
        )
        pit = attack.area_factor(loss, pitting) / (1 - loss)
        stirrup = attack.area_factor(stirrup_loss, pitting)
        strengths = factors.concrete_strength[:, None], factors.steel_strength[:, None]
        return np.stack(np.broadcast_arrays(bars, pit, *strengths, stirrup), axis=-1)

    def layers(self, depth: float) -> tuple[float, float]:
        """Layers A and B grow with the attack, to one and two covers, or to what was seen."""
        exposure, seen, member = self.life.exposure, self.life.inspection, self.member
        thickness = []
        for name, covers in (("layer_a", 1), ("layer_b", 2)):
            growth, most = getattr(exposure, f"{name}_growth"), covers * self.bars.depth
            if seen and (measured := getattr(seen, name)) is not None:
                growth = measured / float(self.depths(np.array([seen.age / YEAR]), NOMINAL)[0][0, 0])
                most = np.inf
            thickness.append(min(growth * depth, most))
        room = min(member.width, member.depth) / 2
        return min(thickness[0], room), min(thickness[1], max(room - thickness[0], 0.0))

    def spalled(self, depth: float) -> float | None:
        """The depth of a spall that was seen. It grew with the attack until then, and stays as it is."""
        seen = self.life.inspection
        if not (seen and seen.spalled and depth):
            return None
        then = float(self.depths(np.array([seen.age / YEAR]), NOMINAL)[0][0, 0])
        return seen.spalled * min(depth / then, 1.0)

    def scenario_in(self, state: State) -> Scenario:
        """An ordinary scenario, which any method can take."""
        loss = float(attack.mass_loss_at(state.depth, self.diameter))
        layer_a, layer_b = self.layers(state.depth)
        bars = bar_factors(None, loss, 1.0).model_copy(update={"area": max((1 - loss) * state.pit, 0.01)})
        stirrups = bars.model_copy(update={"area": max(state.stirrup, LEAST_STIRRUP), "strength": 1.0})
        grown = {
            "mass_loss": loss,
            "layer_a": layer_a,
            "layer_b": layer_b,
            "spalled": self.spalled(state.depth),
            "bar_factors": bars,
            "stirrup_factors": stirrups,
        }
        patches: list[Patch] = []
        for patch in self.scenario.corrosion:
            factors, splitting = patch.layer_factors, patch.splitting
            if factors is None:
                rust = self.member.column, patch, state.depth, state.depth
                left = split_cover(*rust)[1]
                factors = LayerFactors(strength=left, modulus=left)
                splitting = splitting or splitting_by_face(*rust)
            patches.append(
                Patch(
                    at=patch.at,
                    height=patch.height,
                    faces=patch.faces,
                    sublayers=patch.sublayers,
                    layer_factors=factors,
                    splitting=splitting,
                ).model_copy(update=grown)
            )
        return self._with_strengths(changed(self.scenario, "corrosion", tuple(patches)), state)

    def _with_strengths(self, case: Scenario, state: State) -> Scenario:
        if (state.concrete, state.steel) == (1, 1):
            return case
        case = changed(case, "column.concrete", replaced(self.member.column.concrete, cores=None))
        factors = {
            ("concrete", "strength"): state.concrete,
            ("concrete", "tensile_strength"): state.concrete ** (2 / 3),
            ("steel", "yield_strength"): state.steel,
            ("steel", "ultimate_strength"): state.steel,
            ("stirrups", "yield_strength"): state.steel,
        }
        for (part, key), factor in factors.items():
            if value := getattr(getattr(self.member.scenario.column, part), key, None):
                case = changed(case, f"column.{part}.{key}", value * factor)
        return case
