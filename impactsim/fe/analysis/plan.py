"""The phases that a scenario needs, in their order."""

from impactsim.fe.analysis.impact import Impact
from impactsim.fe.analysis.inertia import Inertia
from impactsim.fe.analysis.phases import Phase, Preload
from impactsim.fe.analysis.pushes import SPENT, AxialPush, Push
from impactsim.fe.analysis.stop import Stop
from impactsim.fe.model.build import Model


def plan_phases(model: Model, inertia: Inertia, stop: Stop, axial_push: bool) -> list[Phase]:
    """The phases of a run, in order."""
    loads = model.member.scenario.loads
    if axial_push:
        model.system.nodes.applied[:] = 0
        return [AxialPush(model, inertia)]
    phases: list[Phase] = (
        [Preload(model, inertia)] if loads.axial or loads.gravity or not loads.transverse else []
    )
    phases += [Impact(model, inertia, "settled", member) for member in model.member.under_earlier_hits]
    if loads.transverse and loads.transverse.push:
        phases.append(Push(model, inertia, loads.transverse.push.to, 0.5 if stop == "settled" else SPENT))
    elif loads.transverse:
        phases.append(Impact(model, inertia, stop, model.member))
    return phases
