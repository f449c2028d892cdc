"""A section's shear resistance by each code."""

import math

import numpy as np

from impactsim.scenario.codes import aashto, eurocode2, sp63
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


def by_aashto(section: PlainSection, strengths: Strengths, axial: float, aggregate: float) -> Resistance:
    """The nominal resistance by the simplified procedure, with θ = 45°."""
    f_c, width, legs, d_e = (
        strengths.concrete,
        section.width - section.hollow[0],
        section.legs,
        section.pulled[1],
    )
    if section.circular:  # C5.7.2.8-2, and the whole of both legs
        ring = max((abs(layer.depth - section.centre) for layer in section.layers), default=0.0)
        d_e, legs = section.centre + 2 * ring / math.pi, legs * 4 / math.pi
    d_v, root = aashto.d_v(d_e, section.depth), aashto.root_strength(f_c)
    counts = section.spacing <= aashto.widest_spacing(d_v, 0.0, f_c)
    ties = legs * strengths.stirrups / section.spacing * counts
    simple = ties >= root * width or section.depth < 16 * aashto.INCH
    beta = 0.0 if axial < 0 else 2.0 if simple else 2 * aashto.size_effect(d_v, aggregate)
    close = not ties or section.spacing <= aashto.widest_spacing(d_v, f_c, f_c)
    share = 0.25 if close else 0.125  # above that stress, 5.7.2.6 asks for half the spacing
    concrete, most = beta * root * width * d_v, share * f_c * width * d_v
    value = min(concrete + ties * d_v, most)
    why = "none in tension" if axial < 0 else "5.7.3.4.1" if simple else "2·51/(39 + sxe), with few stirrups"
    lines = [
        Line("dv = max(0.9·de, 0.72·h)", f"de = {mm(d_e)}", mm(d_v)),
        Line("β", why, f"{beta:.3g}"),
        Line(
            "Vc = 0.0316·β·√(f'c·f0)·bv·dv, f0 = 6.895 MPa",
            f"0.0316 · {beta:.3g} · √({mpa(f_c)} · f0) · {mm(width)} · {mm(d_v)}",
            kn(concrete),
        ),
        Line(
            "Vs = Av·fy·dv/s, as corroded",
            f"{mm2(legs)} · {mpa(strengths.stirrups)} · {mm(d_v)}/{mm(section.spacing)}"
            if ties
            else "no stirrups within 0.8·dv and 24 in (5.7.2.6)",
            kn(ties * d_v),
        ),
        Line(f"Vn = min(Vc + Vs, {share}·f'c·bv·dv)", f"the limit is {kn(most)}", kn(value)),
    ]
    return Resistance(value, "5.7.3.3", lines)


def added_moment(code: str, section: PlainSection, strengths: Strengths, shear: float) -> float:
    """The moment that pulls on the bars as hard as a shear force does across an inclined crack.

    This is AASHTO's 5.7.3.5 with θ = 45°, or EN 1992-1-1's (6.18) with the steepest strut that will do.
    """
    if code == "sp-63":
        return 0.0
    d = section.pulled[1]
    lever = aashto.d_v(d, section.depth) if code == "aashto" else 0.9 * d
    ties = section.legs * strengths.stirrups * lever / section.spacing
    if code == "aashto":
        return (shear - 0.5 * min(ties, shear)) * lever
    return shear * (0.5 * lever * min(max(shear / ties, 1.0), eurocode2.FLATTEST_STRUT) if ties else d)
