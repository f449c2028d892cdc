import numpy as np
import pytest
from hypothesis import example as hypothesis_example
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.sparse import csr_array
from support import example

from impactsim.fe.laws import damage
from impactsim.fe.laws.cohesion import mander_ratio
from impactsim.fe.materials.law import Shared
from impactsim.fe.materials.rotating import Constant
from impactsim.fe.model.build import build_model
from impactsim.fe.model.properties import element_properties, tie_pressure
from impactsim.structure.member import Member
from impactsim.structure.mesh.cage import build_cage
from impactsim.structure.mesh.embedding import Locator
from impactsim.structure.mesh.grid import generate
from impactsim.structure.mesh.solid import jacobians, shape_functions
from impactsim.structure.mesh.zones import zones_of

ROUND = {"column.section": {"diameter": 0.4}, "column.bars": [{"count": 6, "diameter": 0.02, "depth": 0.05}]}
DEPTHS = np.array([0, 0.05, 0.075, 0.1, 0.125, 0.15])


def test_zone_volumes_and_moduli_follow_the_layer_law():
    member = Member.of(example("corroded"))
    solid = generate(member, layered=True)
    zones = zones_of(member, solid)
    properties = element_properties(member, solid, zones, damage.LAW)
    assert np.bincount(zones.zone, solid.volumes)[1:] == approx(-0.5 * np.diff((0.4 - 2 * DEPTHS) ** 2))
    for zone, z in enumerate((0, 1 / 8, 3 / 8, 5 / 8, 7 / 8), 1):
        assert properties[zones.zone == zone, Shared.MODULUS] == approx(
            27.5e9 * (0.08 + 0.92 * (2 * z - z * z))
        )
        assert properties[zones.zone == zone, Shared.COUNT + Constant.STRENGTH] == approx(
            0.85 * 11.5e6 * (0.4 + 0.6 * z)
        )
    assert properties[zones.zone == 0, Shared.MODULUS] == approx(27.5e9)


@pytest.mark.parametrize("changes", [{}, ROUND])
def test_layers_averaged_into_plain_elements_keep_the_sections_strength(changes):
    layers = {"corrosion.0.layer_a": 0.025, "corrosion.0.layer_b": 0.05}
    member = Member.of(example("corroded", changes, layers))
    solid, bands = generate(member), -0.5 * np.diff((0.4 - DEPTHS) ** 2) * (np.pi / 4 if changes else 1)
    lost = bands @ (0.6 * (1 - np.array([0, 1 / 8, 3 / 8, 5 / 8, 7 / 8])))
    assert solid.volumes @ (1 - zones_of(member, solid).strength) == approx(lost, rel=0.02)
    assert solid.sizes.min() == approx(generate(Member.of(example("intact", changes))).sizes.min())


@pytest.mark.parametrize(
    ("changes", "coarse"),
    [
        ({}, [(2.6, 4.0)]),  # the clamp and the load are five depths apart
        ({"loads.transverse.at": 3.0}, [(0.6, 2.4), (3.6, 4.0)]),
        ({"loads.axial": 1.01 * 11.5e6 * 0.16}, []),
        ({"mesh.graded": False}, []),
    ],
)
def test_elements_are_long_only_where_no_hinge_can_form(changes, coarse):
    solid = generate(Member.of(example("intact", changes)))
    z, long = solid.centres[:, 2], solid.sizes.max(axis=1) > 0.075
    allowed = sum(((z > low - 0.05) & (z < high + 0.05) for low, high in coarse), np.zeros(len(z), bool))
    assert not (long & ~allowed).any()
    assert all(long[(z > low + 0.1) & (z < high - 0.1)].all() for low, high in coarse)


@pytest.mark.parametrize(
    ("pins", "at", "has_a_moment"),
    [((0, 2.0, 4.0), 0.8, True), ((0, 2.0), 3.8, True), ((0, 2.0), 0.8, False)],
    ids=["continuous", "loaded overhang", "bare overhang"],
)
def test_elements_are_short_over_a_pin_that_has_a_moment(pins, at, has_a_moment):
    supports = [{"at": own, "type": "pinned"} for own in pins]
    changes = {"column.supports": supports, "loads.axial": 0, "loads.transverse.at": at}
    solid = generate(Member.of(example("intact", changes)))
    over_it = np.abs(solid.centres[:, 2] - 2.0) < 0.3
    assert (solid.sizes[over_it].max() < 0.075) == has_a_moment


@pytest.mark.parametrize("spacing", [0.25, 0.05])
def test_borrowing_mass_for_the_cage_keeps_the_total(spacing):
    model = build_model(Member.of(example("intact", {"column.stirrups.spacing": spacing})))
    steel = 4 * np.pi * 0.014**2 * 4 + 1.2 * np.pi * 0.005**2 * 4 / spacing
    assert 2 * model.system.nodes.mass.sum() == approx(2400 * 0.64 + 5450 * steel, rel=0.002)


def test_zone_volumes_of_a_round_column():
    member = Member.of(example("corroded", ROUND, {"corrosion.0.layer_b": 0.08}))
    solid = generate(member, layered=True)
    radii = 0.2 - np.array([0, 0.05, 0.07, 0.09, 0.11, 0.13])
    assert np.bincount(zones_of(member, solid).zone, solid.volumes)[1:] == approx(
        -0.5 * np.pi * np.diff(radii**2)
    )


def test_only_the_steel_nearest_a_corroded_face_is_weakened():
    member = Member.of(example("corroded", {"corrosion.0.faces": "back"}))
    for chain in build_cage(member, half=False):
        sound = np.pi * (0.005 if chain.stirrup else 0.014) ** 2
        x, _, z = ((chain.points[1:] + chain.points[:-1]) / 2).T
        weak = np.isclose(x, 0.15) & (np.abs(z - 2) < 0.25)
        assert [steel.area for steel in chain.steel] == approx(np.where(weak, 0.9, 1) * sound)
        assert not chain.stirrup or chain.points[0] == approx(chain.points[-1])


def test_confinement_of_the_example():
    """The paper has about 1.19."""
    assert mander_ratio(tie_pressure(Member.of(example("intact"))), 11.5e6) == approx(1.19, abs=0.02)


@given(
    st.booleans(),
    st.floats(0.25, 1),
    st.floats(0.25, 1),
    st.floats(1, 5),
    st.floats(0.06, 0.3),
    st.lists(
        st.tuples(
            st.floats(0, 1),
            st.floats(0.05, 2),
            st.floats(0, 0.04),
            st.floats(0, 0.08),
            st.sampled_from(["all", "front", "left"]),
        ),
        max_size=3,
    ),
    st.integers(2, 7),
)
@hypothesis_example(  # a long element beside many thin ones
    False,
    0.25,
    1.0,
    1.34375,
    0.25,
    [(0, 1, 0, 0.046875, "all"), (0, 0.25, 0, 0, "all"), (0, 0.3125, 0, 0, "all")],
    2,
)
def test_any_column_meshes_whole_with_its_cage_inside(circle, width, depth, length, size, patches, count):
    changes = {
        "column.length": length,
        "column.section": {"diameter": depth} if circle else {"width": width, "depth": depth},
        "column.bars": [
            {"count": count, "diameter": 0.016, "depth": d}
            for d in ([0.05] if circle else [0.04, depth - 0.05])
        ],
        "corrosion": [
            {"at": at * length, "height": h, "layer_a": a, "layer_b": b, "faces": faces}
            for at, h, a, b, faces in patches
        ],
        "loads.transverse.at": length / 2,
        "mesh.size": size,
    }
    member = Member.of(example("intact", changes))
    solid = generate(member, layered=count % 2 == 0)
    assert jacobians(solid.nodes[solid.cells]).min() > 0
    assert solid.volumes.sum() == approx(length * (np.pi * depth**2 / 4 if circle else width * depth))
    points = np.vstack([chain.points for chain in build_cage(member, half=False)])
    hosts, natural = Locator(solid).locate(points)
    assert np.abs(natural).max() < 1.01
    assert np.einsum("pc,pck->pk", shape_functions(natural), solid.nodes[solid.cells[hosts]]) == approx(
        points, abs=1e-6
    )


@pytest.mark.parametrize("name", ["intact", "pier"])
def test_on_a_finer_mesh_bars_grip_as_wide_a_band_and_stay_in_place(name):
    size = Member.of(example(name)).scenario.mesh.size / 2
    model = build_model(Member.of(example(name, {"mesh.size": size, "column.imperfection": 0})))
    ties, where = model.system.ties, model.positions
    weights = csr_array((ties.weight, ties.host, ties.start), shape=(len(ties.node), len(where)))
    assert weights.sum(axis=1) == approx(1) and weights @ where == approx(where[ties.node], abs=1e-4)
    # A quarter at one element to each side gives size²/2, and lying inside an element adds up to size²/4.
    spread = weights @ where[:, 0] ** 2 - where[ties.node, 0] ** 2
    assert 0.49 * size**2 < np.percentile(spread, 75) < 0.8 * size**2
