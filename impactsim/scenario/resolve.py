"""Fills in every default, and refuses what is incomplete or contradicts itself."""

import weakref

from impactsim.scenario import resolved
from impactsim.scenario.checks import check_fit
from impactsim.scenario.defaults.column import resolve_column
from impactsim.scenario.defaults.corrosion import resolve_patch
from impactsim.scenario.defaults.jackets import resolve_jackets
from impactsim.scenario.defaults.life import resolve_life
from impactsim.scenario.defaults.loads import resolve_hits, resolve_transverse
from impactsim.scenario.defaults.supports import with_derived_supports
from impactsim.scenario.fields import replaced
from impactsim.scenario.resolved import complete
from impactsim.scenario.schema import Scenario

ELEMENTS_IN_DEPTH = 8
_RESOLVED: dict[int, resolved.Scenario] = {}  # by identity, which is cheaper to tell than equality


def default_mesh_size(column: resolved.Column) -> float:
    """The element size on which the model was validated."""
    width, depth = column.section.outline
    return min(depth / ELEMENTS_IN_DEPTH, width / 4, column.length / 4, (column.section.wall or depth) / 2)


def resolve(scenario: Scenario) -> resolved.Scenario:
    """The same scenario with nothing left to a default. Resolving twice changes nothing.

    The work is done once for each scenario, when it is read or made, and kept for as long as it lives.
    """
    key = id(scenario)
    if key not in _RESOLVED:
        _RESOLVED[key] = _with_defaults(scenario)
        weakref.finalize(scenario, _RESOLVED.pop, key, None)
    return _RESOLVED[key]


def _with_defaults(scenario: Scenario) -> resolved.Scenario:
    column = resolve_column(scenario.column, scenario.loads.axial)
    column = replaced(column, jackets=resolve_jackets(scenario, column))
    transverse = resolve_transverse(scenario.loads.transverse, column) if scenario.loads.transverse else None
    column = with_derived_supports(column, transverse, scenario.loads.axial)
    patches = tuple(
        resolve_patch(patch, column, ("corrosion", index), scenario.life is not None)
        for index, patch in enumerate(scenario.corrosion)
    )
    dynamic = not (transverse and (transverse.push or transverse.static_force is not None))
    whole = replaced(
        complete(resolved.Scenario, scenario),
        column=column,
        corrosion=patches,
        life=scenario.life and resolve_life(scenario.life),
        loads=replaced(
            complete(resolved.Loads, scenario.loads),
            transverse=transverse,
            earlier_hits=resolve_hits(scenario.loads, column),
        ),
        mesh=complete(resolved.MeshOptions, scenario.mesh, size=default_mesh_size(column)),
        analysis=complete(resolved.Analysis, scenario.analysis, rate_effects=dynamic),
    )
    check_fit(whole)
    return whole
