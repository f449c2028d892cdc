"""The runs of trials, ready to start. A worker keeps its last models, since a search hits each many times."""

from threading import Lock

from impactsim.fe.analysis.inertia import Inertia
from impactsim.fe.analysis.run import Run
from impactsim.fe.analysis.stop import Stop
from impactsim.fe.model.build import Model, build_model
from impactsim.fe.model.copies import copy_for
from impactsim.scenario.files.writer import fingerprint
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid

MOST_ELEMENTS = 40_000  # in all the kept models, which take about 1 kB for each

_KEPT: dict[str, tuple[Model, Inertia]] = {}  # the oldest first
_LOCK = Lock()  # a cluster's worker may have several threads


def _keep(key: str, model: Model, inertia: Inertia) -> None:
    with _LOCK:
        _KEPT[key] = model, inertia
        while sum(len(own.slot) for own, _ in _KEPT.values()) > MOST_ELEMENTS:
            del _KEPT[next(iter(_KEPT))]


def prepared_run(scenario: Scenario, mesh: Solid | None, stop: Stop, axial_push: bool) -> Run:
    """A run at its start, which is the same whether or not its model had been kept."""
    member = Member.of(scenario)
    load = member.scenario.loads.transverse
    if mesh or load is None or variants.is_static(load):
        return Run(build_model(member, mesh), stop=stop, axial_push=axial_push)
    key = fingerprint(variants.with_amplitude(scenario, 1.0))
    if kept := _KEPT.get(key):
        return Run(copy_for(kept[0], member), stop=stop, axial_push=axial_push, inertia=kept[1])
    model = build_model(member)
    fresh = copy_for(model, member) if len(model.slot) <= MOST_ELEMENTS else None
    run = Run(model, stop=stop, axial_push=axial_push)
    if fresh:
        _keep(key, fresh, run.inertia)
    return run
