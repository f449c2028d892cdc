"""The `interlock` concrete: cracks that keep their planes, with rough faces.

A crack turns with the stress only while it is young. Once formed, it becomes a `rough_crack`, and the
concrete beside it is sound again. A point holds two such cracks. Any further one goes on rotating.

In a member, the first crack at a point comes below a specimen's tensile strength, as it does in webs and
panels. A later one needs the whole strength, and so does any in the zone `near_bars`.

A member's diagonal crack is some four elements thick, on the default mesh and on half its size. So a finer
mesh leaves more concrete to stand as an arch. To make up for that, its cracks soften and slide at the
strains of the default mesh.
"""

from enum import IntEnum

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.materials import rotating
from impactsim.fe.materials.cracking import band_width, left_to_open
from impactsim.fe.materials.law import Law, Material, Outputs, Response
from impactsim.fe.materials.near_bars import bridging
from impactsim.fe.materials.reserve import BENDING_FLOOR
from impactsim.fe.materials.rotating import WEDGE_PRESSURE
from impactsim.fe.materials.rotating import Constant as Solid
from impactsim.fe.materials.rotating import State as Young
from impactsim.fe.materials.rough_crack import Crack, Softening, Step, contact, giving_way, strain_of, take
from impactsim.fe.simd.algebra import (
    Tensor,
    Vector,
    choose,
    contract,
    dot,
    hooke,
    scale,
    symmetric_product,
    tensor_add,
    tensor_scale,
)
from impactsim.fe.simd.compiler import inline
from impactsim.fe.simd.lanes import Lanes, Mask, any_lane, maximum, minimum, where
from impactsim.fe.simd.memory import get, get3, get6, put, put3, put6
from impactsim.fe.simd.tracing import formula

CUBE_OVER_CYLINDER = 1.25
STRONGEST_CUBE = 60.0  # MPa, in Walraven and Reinhardt's tests
TESTED_GRAIN = 0.016  # m, likewise
SPLIT_GRAINS = 60e6, 70e6  # between these strengths, cracks come to run through the aggregate
# Chosen on the fitting series. In a member with bars, these are shares of a specimen's values:
ENERGY_IN_PLACE = 0.8  # of its fracture energy
FIRST_CRACK = 0.56  # of its tensile strength
TYPICAL_STRENGTH = 35e6  # Pa, at which a first crack has that share
BRITTLENESS = 0.3  # the power of the strength with which a first crack's share falls
WEAKEST_FITTED = 20e6  # Pa; weaker concrete keeps that one's share
SHARPER_TIP = 0.3  # a finer mesh sees more of a crack's tip, so the share rises by this power of its size
STRUTS_IN_PLACE = 0.9  # of its compressive strength
STRUT_SOFTENING = 0.75  # of a formed crack's width; what panels show includes slip, which is counted apart
APART = 0.87  # the cosine of 30°; a second crack that lies nearer to the first goes on rotating
RUBBLE = 1.5  # of crushing, beyond which no new crack keeps its plane
OPEN = 0.05e-3  # m of width, from which a crack leaves no pressure to vary


class Constant(IntEnum):
    """Rows of constants, after those of `rotating`."""

    CONTACT = Solid.COUNT  # three rows: the `kind` of `rough_crack.contact`
    FREED = CONTACT + 3  # the stress that opens a later crack, over that for the first
    SOFTENING = FREED + 1  # the share of a formed crack's width that weakens the strut beside it


class State(IntEnum):
    """Rows of history, after those of `rotating`."""

    CRACK_STRAIN = Young.COUNT  # six rows, of both cracks together
    FIRST = CRACK_STRAIN + 6  # the rows of a `Crack`
    SECOND = FIRST + Crack.COUNT
    WORK = SECOND + Crack.COUNT  # done on both
    CRACK_WIDTH = WORK + 1  # of the widest crack, young or formed
    CRACK_NORMAL = CRACK_WIDTH + 1  # three rows
    CRACKING = CRACK_NORMAL + 3
    COUNT = CRACKING + 1


def _first_crack(material: Material, bonded: Array) -> Array:
    """The share of the tensile strength at which each element first cracks."""
    strength = max(material.sound_strength, WEAKEST_FITTED)
    share = FIRST_CRACK * (TYPICAL_STRENGTH / strength) ** BRITTLENESS / material.relative_size**SHARPER_TIP
    in_the_web = np.minimum(share, 1) if material.reinforced else 1.0
    return np.asarray(in_the_web + (1 - in_the_web) * bonded.sum(axis=1))


def _constants(material: Material) -> dict[int, Array | float]:
    energy, struts = (ENERGY_IN_PLACE, STRUTS_IN_PLACE) if material.reinforced else (1.0, 1.0)
    size = material.relative_size if material.reinforced else 1.0
    bonded = np.broadcast_to(material.bonded, material.sizes.shape)
    first = _first_crack(material, bonded)
    cube = min(CUBE_OVER_CYLINDER * material.sound_strength / 1e6, STRONGEST_CUBE)
    unweathered = np.minimum(material.strength / material.sound_strength, 1)
    # Other grains scale a crack's width and slip, as in Vecchio and Collins's w/(a + 16 mm).
    grain = material.aggregate_size * np.interp(material.sound_strength, SPLIT_GRAINS, (1, 0))
    to_mm = 1e3 * 2 * TESTED_GRAIN / (TESTED_GRAIN + grain) / size
    return rotating.concrete_constants(material, struts) | {
        Solid.TENSILE_STRENGTH: first * material.tensile_strength,
        Solid.FRACTURE_ENERGY: energy * size * material.fracture_energy,
        Solid.CRACK_SPACING: size * material.gauge,
        Solid.BONDED: bonded,
        Constant.CONTACT: np.column_stack(np.broadcast_arrays(cube, 1e6 * unweathered, to_mm)),
        Constant.FREED: 1 / first,
        # It takes bars to stretch a strut. Rust's strain softens it by the same law, so the two add up.
        Constant.SOFTENING: STRUT_SOFTENING * material.reinforced * unweathered,
    }


@formula
def _moduli(constants: Array, wedge: float) -> tuple[Lanes, Lanes, Vector]:
    """2G, Lamé's λ, and the `moduli` that a crack gives way against. `wedge` is a share of ft."""
    poisson = get(constants, Solid.POISSON)
    two_g = get(constants, Solid.MODULUS) / (1.0 + poisson)
    lame = two_g * poisson / (1.0 - 2.0 * poisson)
    wedged = wedge * get(constants, Solid.TENSILE_STRENGTH)
    return two_g, lame, (two_g + lame, 0.5 * two_g, wedged)


@formula
def _freed(constants: Array, state: Array) -> Lanes:
    """The factor on the stress that opens the next crack."""
    return where(get(state, State.FIRST + Crack.PER_BAND) > 0.0, get(constants, Constant.FREED), 1.0)


@formula
def _one_step(trial: Tensor, constants: Array, state: Array) -> tuple[Step, Step]:
    faces = contact(state, State.FIRST, get3(constants, Constant.CONTACT))
    none = 0.0 * trial[0]
    return giving_way(trial, faces, _moduli(constants, WEDGE_PRESSURE)[2], state, State.FIRST), (
        none,
        (none, none, none),
    )


@formula
def _two_steps(trial: Tensor, constants: Array, state: Array, wedge: float) -> tuple[Step, Step]:
    """Each crack relieves what the other leaves. The first is solved again, or energy would be made."""
    two_g, lame, moduli = _moduli(constants, wedge)
    rough = get3(constants, Constant.CONTACT)
    faces = {row: contact(state, row, rough) for row in (State.FIRST, State.SECOND)}
    steps, stress = {}, trial
    for row in (State.FIRST, State.SECOND, State.FIRST):
        steps[row] = giving_way(stress, faces[row], moduli, state, row)
        stress = tensor_add(trial, hooke(strain_of(steps[row], state, row), two_g, lame), -1.0)
    return steps[State.FIRST], steps[State.SECOND]


@formula
def _take_both(
    first: Step, second: Step, softening: tuple[Softening, Softening], constants: Array, state: Array
) -> Tensor:
    bonded = get3(constants, Solid.BONDED)
    take(first, softening[0], bonded, state, State.FIRST)
    take(second, softening[1], bonded, state, State.SECOND)
    moved = tensor_add(strain_of(first, state, State.FIRST), strain_of(second, state, State.SECOND), 1.0)
    put6(state, State.CRACK_STRAIN, tensor_add(get6(state, State.CRACK_STRAIN), moved, 1.0))
    return moved


@formula
def _softening(toughness: Lanes, constants: Array, state: Array, row: int) -> Softening:
    """The rest of the curve that the crack at `row` followed while it was young.

    That curve leaves out the width which the band gave up as it unloaded. Were it counted now, the
    stress would jump, and the jump would pass for a speed that grows as the time step shrinks.
    """
    whole = maximum(get(state, row + Crack.FINAL_WIDTH), 1e-9)
    stiffness = _moduli(constants, 0.0)[0] * maximum(get(state, row + Crack.PER_BAND), 1.0)
    stretch = get(state, row + Crack.STRENGTH) / stiffness  # of the band, as it cracked
    tougher = toughness + bridging(get3(state, row + Crack.NORMAL), get3(constants, Solid.BONDED))
    return rotating.FORMED * stretch, left_to_open(whole * tougher, 0.5 * stretch)


@inline
def _move_cracks(strain: Tensor, constants: Array, state: Array, rate_scale: float) -> Tensor:
    """Let the formed cracks open and slide, and return the strain that this has taken up."""
    trial = rotating.trial_stress(tensor_add(strain, get6(state, State.CRACK_STRAIN), -1.0), constants, state)
    if any_lane(get(state, State.SECOND + Crack.PER_BAND) > 0.0):
        first, second = _two_steps(trial, constants, state, WEDGE_PRESSURE)
    else:
        first, second = _one_step(trial, constants, state)
    toughness = 1.0 + 0.0 * trial[0]
    if rate_scale > 0.0:
        fastest = maximum(get(state, Young.OPENING_SPEED), (first[0] + second[0]) * rate_scale)
        put(state, Young.OPENING_SPEED, fastest)
        toughness = rotating.toughness(fastest)
    softening = (
        _softening(toughness, constants, state, State.FIRST),
        _softening(toughness, constants, state, State.SECOND),
    )
    return _take_both(first, second, softening, constants, state)


@formula
def _crushed_beside_a_crack(state: Array) -> Mask:
    """Where concrete is crushed beside a formed crack, with no young one open to swell into."""
    beside = (get(state, State.FIRST + Crack.WIDTH) > 0.0) & (get(state, Young.CRACK_WIDTH) < 1e-7)
    return beside & (get(state, Young.CRUSHING) > 1.0)


@formula
def _make_room(stress: Tensor, constants: Array, state: Array) -> tuple[Tensor, Tensor]:
    """The stress once crushed concrete has swollen into the cracks beside it, and their change of strain.

    Left for the next step, that pressure would push on cracks that are opening, and make energy.
    So would grains that resisted the swelling.
    """
    steps, (two_g, lame, _) = _two_steps(stress, constants, state, 0.0), _moduli(constants, 0.0)
    share = where(_crushed_beside_a_crack(state), 1.0, 0.0 * two_g)
    first, second = ((width * share, scale(slip, share)) for width, slip in steps)
    not_yet = 0.0, 1.0  # they soften in the next step
    moved = _take_both(first, second, (not_yet, not_yet), constants, state)
    return tensor_add(stress, hooke(moved, two_g, lame), -1.0), moved


@formula
def _has_formed(state: Array, row: int) -> Mask:
    """Where the young crack is ready to keep its plane, and the place at `row` is free."""
    ready = (get(state, Young.STRENGTH_LOST) > rotating.FORMED) & (get(state, Young.CRACK_WIDTH) > 0.0)
    apart = abs(dot(get3(state, Young.OPENING_AXIS), get3(state, State.FIRST + Crack.NORMAL))) < APART
    whole = get(state, Young.CRUSHING) < RUBBLE
    return ready & apart & whole & (get(state, row + Crack.PER_BAND) < 1e-9)


@formula
def _keep_plane(constants: Array, state: Array, row: int) -> Tensor:
    """Hand a young crack that has formed over to `row`, and return the strain that went with it."""
    formed, normal = _has_formed(state, row), get3(state, Young.OPENING_AXIS)
    width, per_band = get(state, Young.CRACK_WIDTH), 1.0 / band_width(normal, get3(constants, Solid.BAND))
    strength = get(state, Young.CRACKS_AT)
    energy = get(constants, Solid.FRACTURE_ENERGY) * (1.0 + get(state, Young.TENSILE_GAIN))
    for place, value in (
        (row + Crack.WIDTH, width),
        (row + Crack.WIDEST, width),
        (row + Crack.PER_BAND, per_band),
        (row + Crack.STRENGTH, strength),
        (row + Crack.FINAL_WIDTH, energy / maximum(strength, 1.0)),
        (row + Crack.LEFT, 1.0 - get(state, Young.STRENGTH_LOST)),
        *((own, 0.0) for own in (Young.CRACK_WIDTH, Young.WEDGE)),
    ):
        put(state, place, where(formed, value, get(state, place)))
    # The other young cracks move up. Out of order, their stress would jump as the axes turn, and make energy.
    for rows in (Young.STIFFNESS_LOST, Young.STRENGTH_LOST):
        lost = get3(state, rows)
        put3(state, rows, choose(formed, (lost[1], lost[2], 0.0 * width), lost))
    put3(state, row + Crack.NORMAL, choose(formed, normal, get3(state, row + Crack.NORMAL)))
    strain = tensor_scale(symmetric_product(normal, normal), where(formed, width * per_band, 0.0))
    put6(state, State.CRACK_STRAIN, tensor_add(get6(state, State.CRACK_STRAIN), strain, 1.0))
    return strain


@formula
def _report(state: Array) -> None:
    width, normal = get(state, Young.CRACK_WIDTH), get3(state, Young.OPENING_AXIS)
    lost = get(state, Young.STRENGTH_LOST)
    for row in (State.FIRST, State.SECOND):
        own = get(state, row + Crack.WIDTH)
        width, normal = maximum(own, width), choose(own > width, get3(state, row + Crack.NORMAL), normal)
        lost = maximum(
            lost, where(get(state, row + Crack.PER_BAND) > 0.0, 1.0 - get(state, row + Crack.LEFT), 0.0)
        )
    put(state, State.CRACK_WIDTH, width)
    put3(state, State.CRACK_NORMAL, normal)
    put(state, State.CRACKING, lost)


@formula
def _reserve(beside: Vector, stress: Tensor, constants: Array, state: Array) -> Vector:
    """The reserve of the concrete `beside` the cracks, less what they and the mean tension take of it.

    A crack across an axis passes no pressure. One along it splits the element into thin struts, which
    cannot bend as one. If they could, the concrete over a diagonal crack would stand as an arch.
    """
    floor, left = BENDING_FLOOR * get(constants, Solid.TENSILE_STRENGTH), []
    split = minimum(get(state, State.CRACK_WIDTH) * (1 / OPEN), 1.0)
    for axis in range(3):
        pressed = minimum(maximum(-stress[axis], 0.0), beside[axis])
        pulled = maximum(beside[axis] - pressed - maximum(stress[axis], 0.0), 0.0)
        for row in (State.FIRST, State.SECOND):
            across = get(state, row + Crack.NORMAL + axis)
            pulled *= 1.0 - across * across * (1.0 - get(state, row + Crack.LEFT))
            pressed *= 1.0 - across * across * minimum(get(state, row + Crack.WIDTH) * (1 / OPEN), 1.0)
        widest = get(state, State.CRACK_NORMAL + axis)
        pressed *= 1.0 - (1.0 - widest * widest) * split
        left.append(pulled + pressed + floor)
    return left[0], left[1], left[2]


@inline
def _respond(strain: Tensor, constants: Array, state: Array, rate_scale: float) -> Response:
    moved = tensor_scale(strain, 0.0)
    if any_lane(get(state, State.FIRST + Crack.PER_BAND) > 0.0):
        moved = _move_cracks(strain, constants, state, rate_scale)
    widths = get(state, State.FIRST + Crack.WIDTH) + get(state, State.SECOND + Crack.WIDTH)
    widths *= get(constants, Constant.SOFTENING)
    between = tensor_add(strain, get6(state, State.CRACK_STRAIN), -1.0)
    stress, reserve, stored, dissipated = rotating.crack_and_crush(
        between, constants, state, rate_scale, widths, _freed(constants, state)
    )
    if any_lane(_crushed_beside_a_crack(state)):
        stress, room = _make_room(stress, constants, state)
        moved = tensor_add(moved, room, 1.0)
    if any_lane(_has_formed(state, State.SECOND)):  # it takes along the energy that it had stored
        moved = tensor_add(moved, _keep_plane(constants, state, State.FIRST), 0.5)
        moved = tensor_add(moved, _keep_plane(constants, state, State.SECOND), 0.5)
    # Cracks may give back what they took, and no more: the rest would unbalance the run.
    before = get(state, State.WORK)
    work = before + contract(stress, moved)
    put(state, State.WORK, work)
    _report(state)
    dissipated += maximum(work, 0.0) - maximum(before, 0.0)
    return stress, _reserve(reserve, stress, constants, state), stored, dissipated


_OUTPUTS = Outputs(State.CRACK_WIDTH, State.CRACK_NORMAL, State.CRACKING, Young.CRUSHING)
LAW = Law(
    "interlock",
    _constants,
    State.COUNT,
    _respond,
    _OUTPUTS,
    rate_effects=True,
    tests=("members", "impact"),
    springs_soften=True,
)
