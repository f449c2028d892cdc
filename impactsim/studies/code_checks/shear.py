"""A section's shear resistance by EN 1992-1-1 and by SP 63.13330."""

import numpy as np

from impactsim.scenario.codes import eurocode2, sp63
from impactsim.studies.code_checks.section import PlainSection, Strengths
from impactsim.studies.code_checks.working import Line, Resistance
from impactsim.studies.figures import kn, mm, mm2, mpa


def _web(section: PlainSection) -> tuple[float, Line]:
    """The width that carries shear. A circle counts as the rectangle of its own area."""
    width = section.width - section.hollow[0] if section.hollow[0] else section.area / section.depth
    return width, Line("Web bw", "its two walls" if section.hollow[0] else "area/h", mm(width))


def _common(section: PlainSection) -> tuple[float, list[Line]]:
    """The web's width, and the lines that give it and the tension bars."""
    (width, web), (area, depth) = _web(section), section.pulled
    lines = [Line("Depth d of the bars beyond the axis", f"Asl = {mm2(area)}", mm(depth))]
    if section.legs:
        lines.append(Line("Stirrups' legs Asw, as corroded", f"s = {mm(section.spacing)}", mm2(section.legs)))
    return width, lines + [web] if section.circular or section.hollow[0] else lines


def without_stirrups(section: PlainSection, strengths: Strengths, axial: float) -> Resistance:
    """The concrete's own resistance VRd,c by EN 1992-1-1."""
    (width, lines), (bars, d) = _common(section), section.pulled
    f_ck, f_cd = strengths.concrete, strengths.design
    ratio, stress, k = min(bars / (width * d), 0.02), axial / section.area, eurocode2.size_factor(d)
    own, gain = eurocode2.v_rd_c(f_ck, d, ratio, strengths.gamma_c), eurocode2.axial_gain(stress, f_cd)
    concrete = max(own + gain, 0.0) * width * d
    lines += [
        Line("k = 1 + √(200 mm/d) ≤ 2; ρl = Asl/(bw·d) ≤ 0.02", "", f"{k:.3f}; {ratio:.4f}"),
        Line(
            "v = 0.18/γc·k·(100·ρl·fck/f0)^⅓·f0 ≥ vmin, f0 = 1 MPa",
            f"0.18/{strengths.gamma_c:g} · {k:.3f} · ({100 * ratio:.3g} · {mpa(f_ck)}/f0)^⅓ · f0",
            mpa(own),
        ),
        Line("σcp = N/Ac", f"{kn(axial)}/{mm2(section.area)}", mpa(stress)),
        Line(
            "VRd,c = (v + 0.15·min(σcp, 0.2·fcd))·bw·d (6.2)",
            f"({mpa(own)} + {mpa(gain)}) · {mm(width)} · {mm(d)}",
            kn(concrete),
        ),
    ]
    return Resistance(concrete, "6.2.2", lines)


def by_eurocode(section: PlainSection, strengths: Strengths, axial: float) -> Resistance:
    """The larger of the concrete's own resistance and the best truss's."""
    concrete, _, lines = without_stirrups(section, strengths, axial)
    width, d, stress = _web(section)[0], section.pulled[1], axial / section.area
    f_ck, f_cd = strengths.concrete, strengths.design
    widest = eurocode2.WIDEST_SPACING * max((layer.depth for layer in section.layers), default=d)
    if not section.legs or section.spacing > widest + 1e-9:
        if section.legs:
            lines.append(Line("Stirrups count up to 0.75 of the outer bars' depth (9.6N)", "", mm(widest)))
        return Resistance(concrete, "6.2.2", lines)
    alpha, nu = eurocode2.alpha_cw(stress, f_cd), eurocode2.nu(f_ck)
    ties, struts = section.legs * strengths.stirrups / section.spacing, alpha * nu * width * f_cd
    cot = float(eurocode2.best_cot_theta(np.array(ties), struts))
    pulled, crushed = 0.9 * d * ties * cot, 0.9 * d * struts / (cot + 1 / cot)
    value = max(concrete, min(pulled, crushed))
    lines += [
        Line(
            "VRd,s = Asw/s·0.9d·fywd·cot θ (6.8)",
            f"{mm2(section.legs)}/{mm(section.spacing)} · {mm(0.9 * d)} · "
            f"{mpa(strengths.stirrups)} · {cot:.3f}",
            kn(pulled),
        ),
        Line(
            "VRd,max = αcw·bw·0.9d·ν·fcd/(cot θ + tan θ) (6.9)",
            f"{alpha:.3g} · {mm(width)} · {mm(0.9 * d)} · {nu:.3f} · {mpa(f_cd)}/{cot + 1 / cot:.3f}",
            kn(crushed),
        ),
        Line("VRd = max(VRd,c, min(VRd,s, VRd,max))", "", kn(value)),
    ]
    return Resistance(value, "6.2.2" if value == concrete else "6.2.3", lines)


def by_sp63(section: PlainSection, strengths: Strengths, axial: float) -> Resistance:
    """The worst inclined section's resistance, or the strip's between cracks."""
    (width, lines), h_0, (r_b, r_bt, *_) = _common(section), section.pulled[1], strengths
    share, r_sw = sp63.phi_n(axial / section.area, r_b, r_bt), min(0.8 * strengths.stirrups, 300e6)
    q_sw = section.legs * r_sw / section.spacing
    counts = q_sw >= 0.25 * r_bt * width and section.spacing <= h_0
    c = sp63.worst_projection(share * r_bt * width, q_sw * counts, h_0)
    concrete, ties = 1.5 * share * r_bt * width * h_0**2 / c, 0.75 * q_sw * counts * min(c, 2 * h_0)
    strip = 0.3 * (share if axial > 0 else 1) * r_b * width * h_0
    # Stirrups count only under a shear force at which no crack can pass between two of them.
    between, bare = r_bt * width * h_0**2 / section.spacing, 0.5 * share * r_bt * width * h_0
    value = min(max(min(concrete + ties, between), bare), strip)
    lines += [
        Line("φn ≤ 1, from N/A (8.1.34); the worst C, from d to 3d", "", f"{share:.3g}; {mm(c)}"),
        Line(
            "Qb = 1.5·φn·Rbt·bw·d²/C (8.57)",
            f"1.5 · {share:.3g} · {mpa(r_bt)} · {mm(width)} · ({mm(h_0)})²/{mm(c)}",
            kn(concrete),
        ),
        Line(
            "Qsw = 0.75·Rsw·Asw/s·min(C, 2d) (8.58), Rsw = 0.8·Rs ≤ 300 MPa",
            f"0.75 · {mpa(r_sw)} · {mm2(section.legs)}/{mm(section.spacing)} · {mm(min(c, 2 * h_0))}"
            if counts
            else "too few stirrups to count",
            kn(ties),
        ),
        Line("The strip: 0.3·φn·Rb·bw·d (8.55)", f"with Rb = {mpa(r_b)}", kn(strip)),
        Line("Stirrups count up to Q = Rbt·bw·d²/s (8.1.35)", f"without them, Qb = {kn(bare)}", kn(between)),
        Line("Qult = min(Qb + Qsw, that limit, the strip)", "", kn(value)),
    ]
    return Resistance(value, "8.1.32" if value == strip else "8.1.33", lines)


def added_moment(section: PlainSection, strengths: Strengths, shear: float) -> float:
    """The moment that pulls on the bars as hard as a shear force does across an inclined crack.

    This is EN 1992-1-1's (6.18), with the steepest strut that will do.
    """
    d = section.pulled[1]
    ties = section.legs * strengths.stirrups * 0.9 * d / section.spacing
    return shear * (0.45 * d * min(max(shear / ties, 1.0), eurocode2.FLATTEST_STRUT) if ties else d)
