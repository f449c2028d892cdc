"""The energy balance.

Stored and dissipated energy come from the material laws and the rest from the nodes, so the
balance fails if a law or an element makes energy, and not only if the time step is too long.
"""

from typing import NamedTuple

from impactsim.base.arrays import Array
from impactsim.fe.elements.beam import BarState
from impactsim.fe.elements.hexahedron import Account
from impactsim.fe.elements.tie import Ties
from impactsim.fe.simd.compiler import kernel, routine
from impactsim.fe.simd.lanes import WIDTH, total
from impactsim.fe.simd.memory import load
from impactsim.fe.solver.mass_scaling import added_kinetic_energy
from impactsim.fe.solver.system import Clock, Gauge, System, Tally

INTERNAL = ("elastic", "concrete", "steel", "hourglass", "eroded")


class Energy(NamedTuple):
    """The work put in, and where it has gone, in J."""

    external: float  # the work of the loads, or the energy that the striker has given up
    kinetic: float
    elastic: float
    concrete: float  # dissipated
    steel: float  # dissipated in bars and bond
    contact: float  # stored and dissipated at the striker's face
    hourglass: float
    damping: float
    eroded: float

    @property
    def imbalance(self) -> float:
        """The energy that the balance does not account for."""
        return self.external - sum(self[1:])


@routine
def _row_sum(packs: Array, row: int, every: int) -> float:
    """The sum over all packs and lanes of one row, which comes again `every` so many rows."""
    found = 0.0
    for pack in range(packs.shape[0]):
        for own in range(row, packs.shape[1], every):
            found += total(load(packs, (pack * packs.shape[1] + own) * WIDTH))
    return found


@kernel
def _internal(account: Array, bars: Array, ties: Ties) -> tuple[float, float, float, float, float]:
    """The energies of `INTERNAL`, in the elements, the bars and their bond."""
    rows, half = account.shape[1], BarState.COUNT.value
    elastic = _row_sum(account, Account.STORED.value, rows) + _row_sum(bars, BarState.STORED.value, half)
    steel = _row_sum(bars, BarState.DISSIPATED.value, half)
    for k in range(len(ties.node)):
        steel += ties.dissipated[k]
        for axis in range(3):
            elastic += 0.5 * ties.force[k, axis] ** 2 / ties.stiffness[k]
    concrete = _row_sum(account, Account.DISSIPATED.value, rows)
    hourglass = _row_sum(account, Account.HOURGLASS_SPENT.value, rows)
    hourglass += _row_sum(account, Account.HOURGLASS_STORED.value, rows)
    return elastic, concrete, steel, hourglass, _row_sum(account, Account.ERODED_ENERGY.value, rows)


def tally_added_mass(system: System, clock: Clock, steps: int) -> float:
    """Put the added mass's kinetic energy into the tally after some steps, and return it.

    It is small, so its damping over those steps is taken from this one reading.
    """
    if clock.local == 1:
        return 0.0
    kinetic = float(added_kinetic_energy(system.knots, system.nodes, system.plates, clock.local))
    system.tally[0, Tally.KINETIC] += kinetic
    system.tally[0, Tally.DAMPING] += 2 * clock.alpha * kinetic * steps * clock.step
    return kinetic


def energy_of(system: System) -> Energy:
    """The energies at the last force evaluation, which is half a step behind the tallies."""
    tally, plates = system.tally.sum(axis=0).tolist(), system.plates
    elastic, concrete, steel, hourglass, eroded = _internal(
        system.solids.account, system.bars.state, system.ties
    )
    return Energy(
        external=tally[Tally.WORK] - 0.5 * tally[Tally.LAST_WORK],
        kinetic=tally[Tally.KINETIC] + float(plates.kinetic.sum()),
        elastic=elastic + float(plates.stored.sum()),
        concrete=concrete,
        steel=steel,
        contact=float(system.load.gauges[Gauge.CONTACT_ENERGY]),
        hourglass=hourglass,
        damping=tally[Tally.DAMPING] - 0.5 * tally[Tally.LAST_DAMPING] + float(plates.damped.sum()),
        eroded=eroded,
    )
