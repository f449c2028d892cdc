"""A tension tie and a pull-out, against fib Model Code 2010."""

import math

import numpy as np

import impactsim
from impactsim.fe.analysis import condition
from impactsim.fe.analysis.run import Run
from impactsim.fe.model.build import build_model
from impactsim.fe.model.support_plates import make_plates
from impactsim.fe.solver.stepper import Stepper
from impactsim.fe.solver.system import Clock
from impactsim.structure.member import Member

STRENGTH, TENSILE, BAR, STEEL_STRESS = 38e6, 2.9e6, 0.02, 350e6
_AREA = math.pi * BAR**2 / 4


def _prism(length: float, side: float, depth: float, axial: float = 0.0) -> impactsim.Scenario:
    column = {
        "length": length,
        "section": {"width": side, "depth": side},
        "concrete": {"strength": STRENGTH, "tensile_strength": TENSILE},
        "steel": {"yield_strength": 1000e6},
        "bars": [{"count": 1, "diameter": BAR, "depth": depth}],
        "supports": {"base": "fixed", "top": "guided"},
    }
    loads = {"axial": axial, "gravity": False}
    return impactsim.Scenario.model_validate(
        {"column": column, "loads": loads, "mesh": {"size": 0.025, "graded": False}}
    )


TIE = _prism(2.0, 0.1, 0.05, -STEEL_STRESS * _AREA)
PULLED_OUT, SPLIT = _prism(0.1, 0.2, 0.1), _prism(0.1, 0.2, 0.03)


def tie(case: impactsim.Scenario) -> tuple[float, float]:
    """The tie's mean strain and crack spacing over the code's: (7.6-5), and two thirds of twice (7.6-4)."""
    model = build_model(Member.of(case))
    run, ratio = Run(model).finish(), _AREA / (0.1**2 - _AREA)
    cracking = TENSILE / ratio * (1 + 200e9 / model.member.column.concrete.modulus * ratio)
    strain = -run.history["shortening_m"][-1] / case.column.length / ((STEEL_STRESS - 0.6 * cracking) / 200e9)
    level = np.unique(model.solid.centres[:, 2].round(6), return_inverse=True)[1]
    width = np.bincount(level, condition.crack_width(model)) / np.bincount(level)
    cracks = np.sum((width[1:-1] > np.maximum(width[:-2], width[2:])) & (width[1:-1] > width.max() / 3))
    return float(strain), case.column.length / max(cracks, 1) / (4 / 3 * (0.04 + BAR / (4 * 1.8 * ratio)))


def pulled_out(case: impactsim.Scenario) -> float:
    """The peak bond stress of a bar that is pulled out of a block, over that of table 6.1-1.

    It is computed with `bond: slip`, since a perfect bond has no strength to compare.
    """
    model = build_model(Member.of(impactsim.with_values(case, {"column.bond": "slip"})))
    nodes, count = model.system.nodes, len(model.positions)
    np.divide(1, nodes.mass, where=nodes.mass > 0, out=nodes.mobility)
    nodes.mobility[1, np.flatnonzero(np.abs(model.positions[:, 1]) < 1e-9)] = 0
    stepper = Stepper(model.system._replace(plates=make_plates([], model.positions, nodes)))
    clock = Clock(1.7 / stepper.highest_frequency(), 2000.0, 0.0, 0.0)
    nodes.mobility[2, np.flatnonzero(model.solid.nodes[:, 2] > 0.0999)] = nodes.mobility[:, count - 1] = 0
    nodes.velocity[2, count - 1], steps, forces = 0.02, round(1e-3 / clock.step), []
    for _ in range(100):
        stepper.advance(clock, np.zeros(steps), np.zeros(steps))
        forces.append(model.copies * float(nodes.last_force[2, count - 1]))
    splits = case.column.bars[0].depth < 2 * BAR
    code = 7e6 * (STRENGTH / 25e6) ** 0.25 if splits else 2.5e3 * math.sqrt(STRENGTH)
    return max(forces) / (math.pi * BAR * case.column.length) / code
