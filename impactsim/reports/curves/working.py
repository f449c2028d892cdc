"""The analytical method, formula by formula, so that it can be checked by hand."""

from impactsim.capacity.analytical import Rectangle
from impactsim.reports.layout.page import Table


def working_table(s: Rectangle, axial: float, dynamic_factor: float) -> Table:
    """The analytical method's steps, in kN and m. Stresses are in MPa, which is 10³ kN/m²."""
    b, h, a, h0, n = s.width, s.depth, s.cover, s.effective_depth, axial / 1e3
    rb, rs = f"{s.concrete_strength / 1e6:.4g}·10³", f"{s.steel_strength / 1e6:.4g}·10³"
    area, eb = f"{s.bar_area * 1e4:.4g}·10⁻⁴", f"{s.concrete_modulus / 1e9:.4g}·10⁶"
    span, free, c, d = s.statics[:4]
    top = s.axial_capacity / 1e3
    ratio = f"{s.steel_modulus / s.concrete_modulus:.4g}"
    rows = [
        ("l0, c, d, k", f"l = {span:g} m, elastic beam", f"{free:.4g} m, {c:.4g}, {d:.4g}, {s.share:.3g}"),
        (
            "Jred = bh³/12 + 2(Es/Eb)·As·(h/2 − a)²",
            f"{b:g}·{h:g}³/12 + 2·{ratio}·{area}·{h / 2 - a:.4g}²",
            f"{s.inertia:.4g} m⁴",
        ),
        ("λ = l0/√(Jred/Ared); φ from l0/h", f"l0/h = {free / h:.3g}", f"{s.slenderness:.1f}; {s.phi:.4f}"),
        (
            "φ(Rb·bh + 2Rs·As)",
            f"{s.phi:.4f}·({rb}·{b:g}·{h:g} + 2·{rs}·{area})",
            f"{s.squash_load / 1e3:.1f} kN",
        ),
        ("π²·Eb·Jred/l0²", f"π²·{eb}·{s.inertia:.4g}/{free:.4g}²", f"{s.euler_load / 1e3:.1f} kN"),
        ("NA, the smaller", "", f"{top:.1f} kN"),
    ]
    if axial < s.axial_capacity:
        w = s.working(axial)
        zone = (
            ("x = N/(φ·Rb·b)", f"{n:g}/({s.phi:.4f}·{rb}·{b:g})")
            if w.deep
            else ("x = N/(Rb·(b − a))", f"{n:g}/({rb}·{b - a:.4g})")
        )
        pushed = f"{n:g}·{w.magnifier:.4f}"
        rows += [
            ("η = 1/(1 − N/NA)", f"1/(1 − {n:g}/{top:.1f})", f"{w.magnifier:.4f}"),
            (
                "ea = max(h/30, l/600, 10 mm)",
                "with any larger bow, and any eccentricity",
                f"{w.accidental:.4g} m",
            ),
            (
                f"ξR = {0.9 if s.intact else 0.8}/(1 + Rs/(0.0035·Es))",
                "with the intact steel",
                f"{w.zone_limit:.4f}",
            ),
            (f"{zone[0]}, at most h0", zone[1], f"{w.zone:.4f} m"),
            (
                "M = Rb·b·x·(h0 − x/2) + Rs·As·(h0 − a)",
                f"{rb}·{b:g}·{w.zone:.4f}·{h0 - w.zone / 2:.4f} + {rs}·{area}·{s.lever:.4g}",
                f"{w.resistance / 1e3:.2f} kN·m",
            ),
            (
                "P = (M − Nη(ea + (h0 − a)/2)) / (k·c·l + Nη·d·l³/(Eb·Jred))",
                f"({w.resistance / 1e3:.2f} − {pushed}·{w.accidental + s.lever / 2:.4f}) / "
                f"({s.share:.3g}·{c:.4g}·{span:g} + {pushed}·{d:.4g}·{span:g}³/({eb}·{s.inertia:.4g}))",
                f"{w.force / 1e3:.1f} kN",
            ),
        ]
    force = s.capacity(axial) / 1e3
    rows.append(
        ("P/kd, at least zero", f"{force:.1f}/{dynamic_factor:g}", f"{force / dynamic_factor:.1f} kN")
    )
    return Table(("Formula", "In kN and m", "Result"), rows, f"Section: {s.name}")
