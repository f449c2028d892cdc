"""How the shear that a beam without stirrups carries falls with its span, against a published theory.

The fitting series have almost no long spans, so the theory stands in for them.
"""

import numpy as np

from impactsim import Scenario
from measure import series
from measure.hand_formulas import by_critical_crack
from measure.ladder import CONTENDERS, left_out, peaks
from measure.pages import publish, table
from measure.pushes import LAW

SPANS = 2.6, 3.2, 4, 6  # over the effective depth
SECTIONS = (200, 0.02, 28), (450, 0.013, 35), (300, 0.03, 60)  # effective depth, ratio of bars, and MPa


def beam(span: float, depth: float, ratio: float, strength: float) -> tuple[Scenario, float]:
    """A beam 190 mm wide, and the load at which the theory breaks it."""
    row = {"row": 0, "width": 190, "effective_depth": depth, "shear_span": span * depth, "strength": strength}
    row["bar_area"] = ratio * 190 * depth
    case, load = series.slender_beams(row | {"shear": by_critical_crack(row) / 1e3})
    return Scenario.model_validate(case), load


def spans() -> None:
    cases, loads = zip(*(beam(span, *section) for span in SPANS for section in SECTIONS), strict=True)
    rows = []
    for law in CONTENDERS:
        ratios = (peaks(cases, {LAW: law}) / loads).reshape(len(SPANS), -1)
        rows.append((f"`{law}`", *(f"{np.nanmean(own):.2f}{left_out(own)}" for own in ratios)))
    publish("validation.md", "spans", table(("Shear span over effective depth", *map(str, SPANS)), rows))
