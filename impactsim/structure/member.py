"""A resolved scenario as the methods see it: its layout, and how its steel is anchored."""

from functools import cached_property

from impactsim.scenario import schema
from impactsim.scenario.cross_section import Anchorage, Bar, BarSteel
from impactsim.scenario.fields import replaced
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Lap
from impactsim.structure import anchorage
from impactsim.structure.layout import Layout


class Member(Layout):
    """A column as the methods see it."""

    @classmethod
    def of(cls, scenario: schema.Scenario) -> "Member":
        """The member that a scenario describes."""
        return cls(resolve(scenario))

    @cached_property
    def under_earlier_hits(self) -> list["Member"]:
        """The same member with each of them as its load, which is followed until it has settled."""
        scenario = replaced(self.scenario, analysis=replaced(self.scenario.analysis, duration=None))
        loads = (
            replaced(scenario.loads, transverse=hit, earlier_hits=None)
            for hit in scenario.loads.earlier_hits or ()
        )
        return [Member(replaced(scenario, loads=own)) for own in loads]

    @cached_property
    def under_each_part(self) -> list["Member"]:
        """The same member with its load at the height of each part of a truck; or else just itself."""
        loads = self.scenario.loads
        if not (loads.transverse and loads.transverse.truck):
            return [self]
        hits = (replaced(loads.transverse, at=at) for at in self.struck_heights)
        return [Member(replaced(self.scenario, loads=replaced(loads, transverse=hit))) for hit in hits]

    @cached_property
    def without_jackets(self) -> "Member":
        """The same member before its repair."""
        return (
            Member(replaced(self.scenario, column=replaced(self.column, jackets=None)))
            if self.jackets
            else self
        )

    @cached_property
    def _anchorages(self) -> dict[tuple[Bar, Lap], Anchorage]:
        return {}

    def bar_at(self, bar: Bar, z: float) -> BarSteel:
        """A main bar at height z, with what spalling has left of its bond, and what any lap can pass."""
        steel = self.steel_at(bar.area, bar.faces, z)
        steel = steel._replace(bond=steel.bond * max(anchorage.embedded_share(self, bar, z), 0.01))
        laps = self.laps_at(z)
        for lap in laps:
            if (bar, lap) not in self._anchorages:
                self._anchorages[bar, lap] = anchorage.lap_anchorage(self, bar, lap)
        return steel.anchored_by(min((self._anchorages[bar, lap] for lap in laps), default=Anchorage()))

    def stirrup_at(self, faces: frozenset[str], z: float) -> BarSteel:
        """A stirrup's leg at these faces, with what its hooks can anchor."""
        ties = self.column.stirrups
        assert ties is not None
        steel = self.steel_at(ties.area, faces, z, stirrup=True)
        if not anchorage.has_open_hooks(self):
            return steel
        share, force = anchorage.hook_share(self, z), steel.area * steel.strength
        held = share * force if share < 1 else 2 * steel.area * steel.ultimate_strength
        return steel.anchored_by(Anchorage(held, anchorage.OPEN_HOOK * force, anchorage.CLAMPED_SLIP))
