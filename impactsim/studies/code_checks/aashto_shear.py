"""A section's shear resistance by AASHTO LRFD: the better of its simplified and its general procedure."""

import math
from typing import NamedTuple

from impactsim.scenario.codes import aashto
from impactsim.studies.code_checks.section import PlainSection, Strengths
from impactsim.studies.code_checks.working import Line, Resistance
from impactsim.studies.figures import kn, knm, mm, mm2, mpa


class Forces(NamedTuple):
    """What acts on a section. Compression is positive, and the moment and the shear have no sign."""

    axial: float
    moment: float
    shear: float


class Procedure(NamedTuple):
    """β and θ in degrees, and the strain εs if they are the general procedure's."""

    beta: float
    theta: float = 45.0
    strain: float | None = None

    @property
    def cot(self) -> float:
        """cot θ."""
        return 1 / math.tan(math.radians(self.theta))


class Web:
    """A section as the code's shear formulas see it."""

    def __init__(self, section: PlainSection, strengths: Strengths, modulus: float, aggregate: float) -> None:
        self.section, self.strengths, f_c = section, strengths, strengths.concrete
        self.width, self.legs, self.d_e = section.width - section.hollow[0], section.legs, section.pulled[1]
        if section.circular:  # C5.7.2.8-2, and the whole of both legs
            ring = max((abs(layer.depth - section.centre) for layer in section.layers), default=0.0)
            self.d_e, self.legs = section.centre + 2 * ring / math.pi, self.legs * 4 / math.pi
        self.d_v, self.root = aashto.d_v(self.d_e, section.depth), aashto.root_strength(f_c)
        counts = section.spacing <= aashto.widest_spacing(self.d_v, 0.0, f_c)
        self.ties = self.legs * strengths.stirrups / section.spacing * counts
        self.size = 1.0 if self.ties >= self.root * self.width else aashto.size_effect(self.d_v, aggregate)
        close = not self.ties or section.spacing <= aashto.widest_spacing(self.d_v, f_c, f_c)
        self.share = 0.25 if close else 0.125  # above that stress, 5.7.2.6 asks for half the spacing
        # Bars count only as far as their laps develop them.
        pulled = (own for own in section.layers if own.depth > section.centre + 1e-6)
        self.bars = sum(own.modulus * own.area * own.pull / own.strength for own in pulled)
        self.concrete = modulus * section.area / 2

    def general(self, forces: Forces) -> Procedure:
        """5.7.3.4.2. Axial tension is taken to crack the whole section, which doubles the strain."""
        pull = max(forces.moment / self.d_v, forces.shear) - 0.5 * forces.axial + forces.shear
        strain = aashto.bar_strain(pull * (2 if forces.axial < 0 else 1), self.bars, self.concrete)
        beta, theta = aashto.beta_and_theta(strain)
        return Procedure(beta * self.size, theta, strain)

    def best(self, forces: Forces) -> Procedure:
        """The procedure that gives more, of those that the code allows here (5.7.3.4.1)."""
        simple = forces.axial >= 0 and (self.size == 1 or self.section.depth < 16 * aashto.INCH)
        return max([Procedure(2.0)] * simple + [self.general(forces)], key=self.resistance)

    def parts(self, procedure: Procedure) -> tuple[float, float, float]:
        """Vc, Vs, and the most that they may be together."""
        web = self.width * self.d_v
        most = self.share * self.strengths.concrete * web
        return procedure.beta * self.root * web, self.ties * self.d_v * procedure.cot, most

    def resistance(self, procedure: Procedure) -> float:
        """The nominal resistance Vn."""
        concrete, ties, most = self.parts(procedure)
        return min(concrete + ties, most)

    def added_moment(self, forces: Forces) -> float:
        """The moment that pulls on the bars as hard as the shear does across an inclined crack (5.7.3.5)."""
        procedure = self.best(forces)
        return (forces.shear - 0.5 * min(self.parts(procedure)[1], forces.shear)) * procedure.cot * self.d_v

    def _angle_lines(self, procedure: Procedure, forces: Forces) -> list[Line]:
        if procedure.strain is None:
            return [Line("β and θ, by the simplified procedure", "5.7.3.4.1", "2; 45°")]
        stiffness = self.bars + self.concrete * (procedure.strain < 0)
        return [
            Line(
                "εs = (max(M/dv, V) − N/2 + V)/(Es·As), from −0.0004 to 0.006"
                + (", doubled in tension" if forces.axial < 0 else ", with Ec·Act" * (procedure.strain < 0)),
                f"(max({knm(forces.moment)}/{mm(self.d_v)}, {kn(forces.shear)}) − {kn(forces.axial / 2)} + "
                f"{kn(forces.shear)})/{kn(stiffness)}",
                f"{procedure.strain:.5f}",
            ),
            Line(
                "β = 4.8/(1 + 750·εs); θ = 29° + 3500·εs (5.7.3.4.2)",
                f"with few stirrups, β times 51/(39 + sxe) = {self.size:.3f}" if self.size != 1 else "",
                f"{procedure.beta:.3g}; {procedure.theta:.1f}°",
            ),
        ]

    def worked(self, forces: Forces) -> Resistance:
        """The resistance under these forces, with its working."""
        procedure, (f_c, _, f_y, _) = self.best(forces), self.strengths
        concrete, ties, most = self.parts(procedure)
        lines = [
            Line("dv = max(0.9·de, 0.72·h)", f"de = {mm(self.d_e)}", mm(self.d_v)),
            *self._angle_lines(procedure, forces),
            Line(
                "Vc = 0.0316·β·√(f'c·f0)·bv·dv, f0 = 6.895 MPa",
                f"0.0316 · {procedure.beta:.3g} · √({mpa(f_c)} · f0) · {mm(self.width)} · {mm(self.d_v)}",
                kn(concrete),
            ),
            Line(
                "Vs = Av·fy·dv·cot θ/s, as corroded",
                f"{mm2(self.legs)} · {mpa(f_y)} · {mm(self.d_v)} · "
                f"{procedure.cot:.3f}/{mm(self.section.spacing)}"
                if self.ties
                else "no stirrups within 0.8·dv and 24 in (5.7.2.6)",
                kn(ties),
            ),
            Line(
                f"Vn = min(Vc + Vs, {self.share}·f'c·bv·dv)",
                f"the limit is {kn(most)}",
                kn(self.resistance(procedure)),
            ),
        ]
        return Resistance(self.resistance(procedure), "5.7.3.3", lines)
