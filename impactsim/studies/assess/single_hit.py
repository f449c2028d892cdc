"""One 3D run that says whether a column would be adequate, if its factors are known."""

from impactsim.base.verdicts import Verdict
from impactsim.capacity.search.schedule import Steps
from impactsim.capacity.search.trial import Outcome, Trial
from impactsim.scenario.schema import Scenario
from impactsim.scenario.wall import speed_for, wall_force
from impactsim.structure import variants
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.design import demand_of


def takes_the_hit(
    mean: Scenario, mesh: Solid | None, factor: float, push: Outcome | None = None
) -> Steps[bool | None]:
    """Whether the mean column takes its hit, raised by `factor`; None if the run cannot tell.

    `push` is the outcome of its pushover, if that is known already.
    """
    load, demand = variants.transverse_of(mean), demand_of(mean) or 0.0
    needed = demand * factor
    if variants.is_static(load):
        push = push or (yield Trial(variants.pushed(mean), mesh))
        return None if push.verdict == Verdict.UNRELIABLE else bool(push.peak_force >= needed)
    if load.truck:
        mean, needed = variants.with_heavier_truck(mean, factor), demand
    elif car := load.crushing:
        needed = max(needed, speed_for(car, wall_force(car, demand) * factor))
    amplitude = needed / (variants.force_per_amplitude(load) or 1.0)
    hit: Outcome = yield Trial(variants.with_amplitude(mean, amplitude), mesh)
    return hit.survived
