"""The zone of concrete that main bars grip: where it lies, and what it does for a crack."""

import numpy as np
import pytest
from measure.material_points import ramp
from pytest import approx
from support import example

from impactsim import laws
from impactsim.fe.laws.interlock import LAW
from impactsim.fe.materials.point import drive
from impactsim.fe.model.bond_zone import bonded_share
from impactsim.fe.model.properties import plain_material
from impactsim.scenario.defaults.column import resolve_concrete
from impactsim.scenario.schema import Concrete
from impactsim.structure.member import Member
from impactsim.structure.mesh.grid import generate

CONCRETE, SIZE = Concrete(strength=30e6, tensile_strength=3e6, fracture_energy=100.0), 0.05
THIN_BARS = [laws.SmearedBars("z", 1e-9, 500e6)]  # they grip the concrete, and carry nothing


@pytest.mark.parametrize(("strength", "share"), [(35e6, 0.56), (70e6, 0.455), (20e6, 0.66), (10e6, 0.66)])
def test_away_from_the_bars_the_first_crack_comes_early_and_the_next_does_not(strength, share):
    concrete = resolve_concrete(CONCRETE.model_copy(update={"strength": strength}), ())
    material = plain_material(concrete, np.full((1, 3), SIZE))._replace(reinforced=True)
    wait = 0 * ramp(1)
    strain = {"zz": np.r_[ramp(0.002), wait + 0.002], "xx": np.r_[wait, ramp(3e-4)]}
    stress = drive(LAW, material, strain, {}, {}, (), 0.0).stress
    assert (stress[:, 2].max(), stress[:, 0].max()) == approx((share * 3e6, 3e6), rel=0.03)


def in_elements_of(relative_size, strain, reinforced=True):
    """The stresses along a path, in an element of that share of the default size."""
    material = plain_material(resolve_concrete(CONCRETE, ()), np.full((1, 3), relative_size * SIZE))
    material = material._replace(reinforced=reinforced, relative_size=relative_size, gauge=SIZE)
    return drive(LAW, material, strain, {}, {}, (), 0.0).stress


@pytest.mark.parametrize(("reinforced", "energy"), [(True, 0.5 * 0.8 * 100), (False, 100)])
def test_half_the_default_size_halves_the_energy_of_a_crack_but_not_in_plain_concrete(reinforced, energy):
    strain = ramp(0.04, steps=20_000)
    stress = in_elements_of(0.5, {"zz": strain}, reinforced)[:, 2]
    assert np.trapezoid(stress, strain) * SIZE / 2 == approx(energy, rel=0.05)


def test_a_crack_in_a_smaller_element_bears_at_the_same_strains():
    wait = 0 * ramp(1)
    strain = {"zz": np.r_[ramp(0.01), wait + 0.01], "xz": np.r_[wait, ramp(0.004)], "xx": 0.0}
    default, half = (in_elements_of(size, strain)[-1, 5] for size in (1.0, 0.5))
    assert default > 1e6 and half == approx(default, rel=0.05)


def test_bond_stiffens_a_tie_and_adds_little_once_its_bars_have_yielded():
    """Model Code 2010 leaves 0.4 to 0.6 of ft in a cracked tie at service strains."""
    found = laws.drive_point(CONCRETE, strain={"zz": ramp(0.006)}, bars=THIN_BARS)
    cracking = found.stress[:, 2].max()
    in_service, yielded = np.interp([1.3e-3, 4e-3], found.strain[:, 2], found.stress[:, 2])
    assert cracking == approx(3e6, rel=0.02) and 0.4 < in_service / 3e6 < 0.6 and yielded < 0.02 * 3e6


def test_a_split_along_the_bars_takes_thirteen_times_the_energy():
    found = laws.drive_point(CONCRETE, strain={"xx": ramp(0.08, steps=20_000)}, bars=THIN_BARS)
    assert np.trapezoid(found.stress[:, 0], found.strain[:, 0]) * SIZE == approx(13 * 0.8 * 100, rel=0.05)


def bonded_area(changes):
    """The area that the car park's column has in its zone, at each height."""
    member = Member.of(example("car", changes))
    solid = generate(member)
    heights, level = np.unique(solid.centres[:, 2].round(6), return_inverse=True)
    areas = np.bincount(level, bonded_share(member, solid) * solid.volumes / solid.sizes[:, 2])
    return member, heights, areas


@pytest.mark.parametrize(("size", "diameter"), [(0.05, 16), (0.025, 16), (0.02, 16), (0.025, 12)])
def test_the_zone_goes_with_the_bars_area_on_any_mesh(size, diameter):
    _, _, areas = bonded_area({"corrosion": None, "mesh.size": size, "column.bars": f"8Ø{diameter}"})
    assert areas == approx(8 * (3.5 * diameter / 1e3) ** 2, rel=0.03)


def test_the_zone_fades_with_the_bond_and_a_jacket_brings_its_own():
    _, heights, sound = bonded_area({"corrosion": None})
    _, heights, rusted = bonded_area({"corrosion": [{"at": 0.5, "height": 0.4, "mass_loss": 0.1}]})
    within = np.abs(heights - 0.5) < 0.2
    assert rusted[within] / sound[0] == approx(1.192 * np.exp(-11.7 * 0.1), rel=0.1)  # Bhargava's law
    assert rusted[~within] == approx(sound[0])
    jacket = {"type": "concrete", "from": 0, "to": 1.0, "thickness": 0.1}
    _, heights, jacketed = bonded_area({"corrosion": None, "column.jackets": [jacket]})
    assert jacketed[heights < 1].min() > 1.5 * sound[0] and jacketed[heights > 1] == approx(sound[0])
