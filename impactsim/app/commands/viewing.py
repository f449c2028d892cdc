"""Opens a result, or a scenario's model, in the viewer."""

import tempfile
from pathlib import Path

from impactsim.base.errors import InputError
from impactsim.base.folder import writing_to
from impactsim.reports.scenes.graphics import FIELDS, has_display, render
from impactsim.scenario.schema import Scenario
from impactsim.structure.member import Member


def _show(source: Path, field: str, scale: float | None, cut: bool, target: Path | None) -> None:
    if field not in FIELDS:
        raise InputError(f"'{field}' is not a field. Use one of: {', '.join(FIELDS)}", file="--field")
    if target and target.suffix.lower() not in (".png", ".gif"):
        raise InputError("use .png for a still, or .gif for a film and its stills", file=str(target))
    if target:
        with writing_to(target):
            target.parent.mkdir(parents=True, exist_ok=True)
    if problem := render(
        "view", source=str(source), field=field, scale=scale, cut=cut, target=target and str(target)
    ):
        raise InputError(f"nothing could be drawn: {problem}")


def view_result(
    folder: Path, field: str | None, scale: float | None, cut: bool, target: Path | None
) -> Path | None:
    """Show a result in a window. With no window, returns the picture that was written."""
    if not (folder / "fields.pvd").is_file():
        raise InputError(
            "holds no fields.pvd. Name a folder that `impactsim run` has written", file=str(folder)
        )
    target = target or (None if has_display() else folder / "view.gif")
    _show(folder / "fields.pvd", field or "cracks", scale, cut, target)
    return target


def view_model(
    scenario: Scenario, name: str, field: str | None, cut: bool, target: Path | None
) -> Path | None:
    """Show a model before any run. With no window, returns the picture that was written."""
    from impactsim.fe.analysis.fields import Frames, frame_name
    from impactsim.fe.model.build import build_model
    from impactsim.structure.mesh.imported import imported_mesh

    member = Member.of(scenario)
    if target is None and not has_display():
        target = Path(f"{name}.view.png")
    with tempfile.TemporaryDirectory() as folder:
        Frames(build_model(member, imported_mesh(member), as_drawn=True)).write(Path(folder), 0)
        _show(Path(folder, frame_name(0)), field or "zone", 1.0, cut, target)
    return target
