"""One column on the springs that are derived for it, against a frame of its whole bent in OpenSees."""

import math
from typing import Any

import numpy as np

import impactsim
from impactsim.scenario.footing import soil_springs
from impactsim.scenario.resolve import resolve
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.member import Member
from measure.pages import publish, scenario, table

PIECES = 18  # of each column, so that the hit stands on a node
PLAIN = {
    "corrosion": None,
    "column.laps": None,
    "column.bars": None,
    "column.stirrups": None,
    "column.cover": None,
    "loads.axial": 0,
    "loads.least_axial": None,
    "loads.transverse": {"at": "5 ft", "static_force": "600 kip"},
}
BENTS: dict[str, dict[str, Any]] = {
    "The tutorial's bent": {},
    "On rock": {"column.footing": None, "column.supports": {"base": "fixed"}},
    "On soil a third as stiff": {"column.footing.soil_modulus": "5 ksi"},
    "Its middle column": {"column.bent.struck": 2},
    "Two columns, uncracked, under a shallow cap": {
        "column.bent.columns": 2,
        "column.bent.cracked": 1,
        "column.bent.cap_depth": "3 ft",
    },
    "Five columns, and 900 t of deck on fixed bearings": {
        "column.bent.columns": 5,
        "column.bent.bearings": "fixed",
        "column.bent.deck_mass": "900 t",
    },
    "Elastic bearings under a held deck": {
        "column.bent.bearings": "20000 kN/m",
        "column.bent.deck_stiffness": "1e9 kN/m",
    },
    "Hit across the cap, under 600 t of deck": {
        "loads.transverse.angle": "90 deg",
        "column.bent.bearings": "fixed",
        "column.bent.deck_mass": "600 t",
    },
    "The same, on sliding bearings": {"loads.transverse.angle": "90 deg"},
}


def plain_bent(name: str) -> impactsim.Scenario:
    """One of `BENTS`, in plain concrete and with no axial load, so that both programs see the same beams."""
    return impactsim.with_values(impactsim.with_values(scenario("bridge-pier"), PLAIN), BENTS[name])


def on_its_springs(case: impactsim.Scenario) -> tuple[float, float]:
    """The struck column's stiffness at the hit, and its first period."""
    line = ElasticLine(member := Member.of(case))
    return line.stiffness, 2 * math.pi / line.frequency(member.swaying_masses)


class _Frame:
    """The whole bent in OpenSees, with Timoshenko beams and very stiff arms to the soil and to the cap."""

    def __init__(self, ops: Any, case: impactsim.Scenario) -> None:
        self.ops, self.column, self.tags = ops, resolve(case).column, iter(range(1, 10**6))
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        ops.geomTransf("Linear", 1, 0, 1, 0)
        bent, size = self.column.bent, self.column.section.diameter
        cap = self.column.concrete.density * bent.cap_width * bent.cap_depth
        cap *= (bent.columns - 1) * bent.spacing + 2 * size
        self.shafts = [self._shaft(k) for k in range(bent.columns)]
        tops = []
        for k, shaft in enumerate(self.shafts):
            place = k * bent.spacing, self.column.length + bent.cap_depth / 2
            tops.append(self._node(*place, (cap + (bent.deck_mass or 0)) / bent.columns))
            self._beam(shaft[-1], tops[-1], 1e3, 1e3, 1e3, 1e3)
            if isinstance(bent.bearings, float):
                self._springs(tops[-1], place, [bent.bearings / bent.columns] * 2)
            if bent.bearings == "fixed":
                ops.fix(tops[-1], 0, 0, 0, 0, 0, 1)
        b, h = bent.cap_width, bent.cap_depth
        thin, wide = sorted((b, h))
        torsion = wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))
        in_plan = h * b**3 / 12 * (1e4 if bent.bearings == "fixed" else 1)
        for ends in zip(tops, tops[1:], strict=False):
            self._beam(*ends, b * h, *(bent.cracked * own for own in (torsion, in_plan, b * h**3 / 12)))

    def _node(self, x: float, z: float, mass: float = 0.0) -> int:
        self.ops.node(tag := next(self.tags), x, 0.0, z, "-mass", mass, mass, 0, 0, 0, 0)
        return tag

    def _beam(self, start: int, end: int, area: float, torsion: float, *inertias: float) -> None:
        modulus, poisson = self.column.concrete.modulus, self.column.concrete.poisson
        values = modulus, modulus / (2 + 2 * poisson), area, torsion, *inertias, 5 / 6 * area, 5 / 6 * area
        self.ops.element("ElasticTimoshenkoBeam", next(self.tags), start, end, *values, 1)

    def _springs(self, node: int, place: tuple[float, float], stiffnesses: Any) -> None:
        self.ops.fix(ground := self._node(*place), *[1] * 6)
        materials = [next(self.tags) for _ in stiffnesses]
        for tag, stiffness in zip(materials, stiffnesses, strict=True):
            self.ops.uniaxialMaterial("Elastic", tag, float(stiffness))
        directions = range(1, len(materials) + 1)
        self.ops.element("zeroLength", next(self.tags), ground, node, "-mat", *materials, "-dir", *directions)

    def _shaft(self, index: int) -> list[int]:
        column, x = self.column, index * self.column.bent.spacing
        area, density = math.pi * column.section.diameter**2 / 4, column.concrete.density
        inertia = area**2 / (4 * math.pi) * (1 if index + 1 == column.bent.struck else column.bent.cracked)
        mass = density * area * column.length / PIECES
        nodes = [
            self._node(x, column.length * k / PIECES, mass / (1 + (k % PIECES == 0)))
            for k in range(PIECES + 1)
        ]
        for ends in zip(nodes, nodes[1:], strict=False):
            self._beam(*ends, area, 2 * inertia, inertia, inertia)
        if footing := column.footing:
            middle = self._node(
                x, -footing.thickness / 2, density * footing.length * footing.width * footing.thickness
            )
            self._springs(
                sole := self._node(x, -footing.thickness), (x, -footing.thickness), soil_springs(footing)
            )
            for ends in ((sole, middle), (middle, nodes[0])):
                self._beam(*ends, 1e3, 1e3, 1e3, 1e3)
        else:
            self.ops.fix(nodes[0], *[1] * 6)
        return nodes


def in_opensees(case: impactsim.Scenario) -> tuple[float, float]:
    """The whole bent's stiffness at the hit, and the period of the mode that moves that top the most."""
    import openseespy.opensees as ops

    frame, member = _Frame(ops, case), Member.of(case)
    shaft = frame.shafts[frame.column.bent.struck - 1]
    hit, squares = shaft[round(PIECES * member.load_point / member.length)], ops.eigen(6)
    moves = [
        (member.direction @ ops.nodeEigenvector(shaft[-1], k + 1)[:2]) ** 2 / own
        for k, own in enumerate(squares)
    ]
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(hit, *member.direction.tolist(), 0, 0, 0, 0)
    for command, *arguments in (
        ("system", "BandGeneral"),
        ("numberer", "RCM"),
        ("constraints", "Plain"),
        ("algorithm", "Linear"),
        ("integrator", "LoadControl", 1.0),
        ("analysis", "Static"),
    ):
        getattr(ops, command)(*arguments)
    ops.analyze(1)
    return 1 / float(member.direction @ ops.nodeDisp(hit)[:2]), 2 * math.pi / math.sqrt(
        squares[np.argmax(moves)]
    )


def bents() -> None:
    try:
        import openseespy  # noqa: F401
    except ImportError:
        print("The bents are left as they were. `pip install -e .[peers]` brings OpenSees.")
        return
    rows = []
    for name in BENTS:
        (stiffness, period), (whole, first) = on_its_springs(plain_bent(name)), in_opensees(plain_bent(name))
        cells = f"{stiffness / 1e6:.1f} / {whole / 1e6:.1f} ({stiffness / whole - 1:+.0%})"
        rows.append((name, cells, f"{period:.3f} / {first:.3f} ({period / first - 1:+.0%})"))
    header = "On its springs / in OpenSees", "Stiffness at the hit, kN/mm", "First period, s"
    publish("piers.md", "bents", table(header, rows))
