"""How hard a sideways hit can a corroded, axially loaded reinforced-concrete column take?

These names are the whole public interface. They load on first use, so that `impactsim check`
starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from impactsim import laws as laws
    from impactsim.app.commands.assess import assess as assess
    from impactsim.app.commands.collapse import collapse as collapse
    from impactsim.app.commands.curves import limit_curves as limit_curves
    from impactsim.app.commands.hand_checks import section_checks as section_checks
    from impactsim.app.commands.impulse import force_impulse as force_impulse
    from impactsim.app.commands.life import service_life as service_life
    from impactsim.app.commands.meshing import write_mesh as write_mesh
    from impactsim.app.commands.repair import repair as repair
    from impactsim.app.commands.simulate import simulate as simulate
    from impactsim.app.commands.survey import survey as survey
    from impactsim.app.commands.sweep import sweep as sweep
    from impactsim.base.errors import InputError as InputError
    from impactsim.capacity.search.points import LimitCurves as LimitCurves
    from impactsim.fe.result import Result as Result
    from impactsim.fe.result import load_result as load_result
    from impactsim.scenario import schema as schema
    from impactsim.scenario.files.reader import load_scenario as load_scenario
    from impactsim.scenario.files.reader import with_values as with_values
    from impactsim.scenario.schema import Scenario as Scenario
    from impactsim.studies.assess.result import DesignResult as DesignResult
    from impactsim.studies.collapse.loss import CollapseResult as CollapseResult
    from impactsim.studies.life.study import ServiceLife as ServiceLife
    from impactsim.studies.repair.search import RepairResult as RepairResult
    from impactsim.studies.survey.result import SurveyRow as SurveyRow

_HOMES = {
    "CollapseResult": "studies.collapse.loss",
    "collapse": "app.commands.collapse",
    "DesignResult": "studies.assess.result",
    "RepairResult": "studies.repair.search",
    "assess": "app.commands.assess",
    "force_impulse": "app.commands.impulse",
    "repair": "app.commands.repair",
    "InputError": "base.errors",
    "LimitCurves": "capacity.search.points",
    "Result": "fe.result",
    "Scenario": "scenario.schema",
    "ServiceLife": "studies.life.study",
    "laws": "laws",
    "limit_curves": "app.commands.curves",
    "load_result": "fe.result",
    "load_scenario": "scenario.files.reader",
    "schema": "scenario.schema",
    "section_checks": "app.commands.hand_checks",
    "service_life": "app.commands.life",
    "simulate": "app.commands.simulate",
    "survey": "app.commands.survey",
    "SurveyRow": "studies.survey.result",
    "sweep": "app.commands.sweep",
    "with_values": "scenario.files.reader",
    "write_mesh": "app.commands.meshing",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'impactsim' has no attribute '{name}'")
    module = import_module(f"impactsim.{_HOMES[name]}")
    return module if name in ("schema", "laws") else getattr(module, name)
