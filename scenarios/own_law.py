"""A law of your own: concrete whose cracks soften exponentially, and which never crushes.

It is plotted at a point, and then run in a column. Usage: python own_law.py [FOLDER]
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import impactsim
from impactsim import laws
from impactsim.laws import get, maximum, put, where

MODULUS, TENSILE, DECAY, SIZE = range(4)  # rows of constants
LARGEST, LOST, WIDTH, NORMAL = range(4)  # rows of history; the normal takes three


def constants(concrete):
    size = concrete.sizes.prod(axis=1) ** (1 / 3)
    decay = concrete.tensile_strength * size / concrete.fracture_energy
    return {MODULUS: concrete.modulus, TENSILE: concrete.tensile_strength, DECAY: decay, SIZE: size}


def respond(strain, constants, state, rate_scale):
    modulus, tensile = get(constants, MODULUS), get(constants, TENSILE)
    values, axes = laws.principal(strain)
    onset, before = tensile / modulus, get(state, LOST)
    largest = maximum(get(state, LARGEST), maximum(values[0], onset))
    left = laws.exponential((onset - largest) * get(constants, DECAY))
    lost = 1.0 - left * onset / largest
    stress = tuple(modulus * value * where(value > 0.0, 1.0 - lost, 1.0) for value in values)
    put(state, LARGEST, largest)
    put(state, LOST, lost)
    put(state, WIDTH, lost * maximum(values[0], 0.0) * get(constants, SIZE))
    laws.put3(state, NORMAL, axes[0])
    stored = 0.5 * sum(own * value for own, value in zip(stress, values, strict=True))
    stretched = sum(maximum(value, 0.0) * value for value in values)
    reserve = tensile * (left + 0.01) + 0.2 * maximum(-stress[2], 0.0)
    return laws.compose(stress, axes), (reserve,) * 3, stored, 0.5 * modulus * stretched * (lost - before)


outputs = laws.Outputs(crack_width=WIDTH, crack_normal=NORMAL, cracking=LOST)
SOFTENING = laws.register(laws.Law("softening", constants, 6, respond, outputs))

if __name__ == "__main__":
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else "out/own-law")
    column = impactsim.load_scenario(
        Path(__file__).with_name("car.yaml"), {"column.concrete.model": "softening"}
    )
    point = laws.drive_point(column.column.concrete, strain={"zz": np.linspace(0, 0.005, 2000)})
    figure = Figure()
    axes = figure.add_subplot(xlabel="Crack width, mm", ylabel="Stress, MPa")
    axes.plot(1e3 * point.crack_width, point.stress[:, 2] / 1e6)
    folder.mkdir(parents=True, exist_ok=True)
    figure.savefig(folder / "tension.png")
    print(impactsim.simulate(column, folder / "run").verdict)
