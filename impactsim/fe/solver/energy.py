"""The energy balance.

Stored and dissipated energy come from the material laws and the rest from the nodes, so the
balance fails if a law or an element makes energy, and not only if the time step is too long.
"""

from typing import NamedTuple

import numpy as np

from impactsim.fe.elements.beam import BarState
from impactsim.fe.elements.hexahedron import Account
from impactsim.fe.solver.system import Gauge, System, Tally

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


def energy_of(system: System) -> Energy:
    """The energies at the last force evaluation, which is half a step behind the tallies."""
    tally = system.tally.sum(axis=0)
    rows = slice(Account.DISSIPATED, Account.STRESS)
    dissipated, spent, eroded, stored, bent = (
        system.solids.account[:, rows].sum(axis=0, dtype=float).sum(axis=1)
    )
    state = system.bars.state.reshape(-1, BarState.COUNT, system.bars.state.shape[2])
    ties, plates = system.ties, system.plates
    elastic = stored + plates.stored.sum() + state[:, BarState.STORED].sum(dtype=float)
    elastic += 0.5 * np.einsum("ij,ij,i", ties.force, ties.force, 1 / ties.stiffness)
    return Energy(
        external=float(tally[Tally.WORK] - 0.5 * tally[Tally.LAST_WORK]),
        kinetic=float(tally[Tally.KINETIC] + plates.kinetic.sum()),
        elastic=float(elastic),
        concrete=float(dissipated),
        steel=float(state[:, BarState.DISSIPATED].sum(dtype=float) + ties.dissipated.sum()),
        contact=float(system.load.gauges[Gauge.CONTACT_ENERGY]),
        hourglass=float(spent + bent),
        damping=float(tally[Tally.DAMPING] - 0.5 * tally[Tally.LAST_DAMPING] + plates.damped.sum()),
        eroded=float(eroded),
    )
