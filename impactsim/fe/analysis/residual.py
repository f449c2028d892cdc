"""What a struck member still carries."""

from impactsim.base.verdicts import Verdict
from impactsim.fe.analysis.phases import Settling
from impactsim.fe.analysis.pushes import AxialPush
from impactsim.fe.analysis.run import Run
from impactsim.fe.model.build import Model, build_model

# The damage index up to which each holds (Shi, Hao and Li 2008).
BANDS = {"low": 0.2, "medium": 0.5, "high": 0.8, "collapse": 1.0}


def band_of(index: float) -> str:
    """The word for a damage index."""
    return next(name for name, limit in BANDS.items() if index <= limit)


def axial_capacity_left(run: Run) -> float | None:
    """The axial capacity after a finished run, which goes on for it. It is zero after a failure."""
    if run.state.verdict != Verdict.SURVIVED:
        return None if run.state.verdict == Verdict.UNRELIABLE else 0.0
    if run.go_on(Settling(run.model, run.inertia)).state.verdict != Verdict.SURVIVED:
        return axial_capacity_left(run)
    push = AxialPush(run.model, run.inertia, run.model.member.scenario.loads.axial)
    if run.go_on(push).state.verdict == Verdict.UNRELIABLE:
        return None
    return push.carried + float(push.static_force(run.history, run.state.phase_start).max())


def axial_capacity_unstruck(model: Model) -> float | None:
    """The axial capacity of the same mesh, after the preload alone."""
    member = model.member
    run = Run(build_model(member, model.solid if member.scenario.mesh.file else None))
    run.phases = run.phases[:1] if run.preloading else [Settling(run.model, run.inertia)]
    return axial_capacity_left(run.finish())
