"""The tested members that are most like the one in hand, for the calculation sheet."""

import math

from impactsim.fe.analysis.caveats import axial_ratio, own_tests, stirrup_loss
from impactsim.fe.validated import Tested, tested_columns
from impactsim.reports.layout.page import Block, Table
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.member import Member
from impactsim.studies.figures import mm, mpa

_HEADER = (
    "Test",
    "h",
    "fc",
    "N/(fc·A), weakest",
    "Shear span/h",
    "Loss: bars, stirrups",
    "Mode",
    "Model/test",
)


def _as_test(member: Member, shear: bool) -> Tested:
    patches = member.scenario.corrosion
    return Tested(
        "This column",
        member.circular,
        member.depth,
        member.column.concrete.strength,
        axial_ratio(member),
        ElasticLine(member).shear_span,
        math.nan,
        math.nan,
        "shear" if shear else "other",
        shear,
        mass_loss=max((patch.mass_loss or 0.0 for patch in patches), default=0.0),
        stirrup_loss=max((stirrup_loss(member, patch) for patch in patches), default=0.0),
    )


def _distance(test: Tested, own: Tested) -> tuple[bool, float]:
    """How unlike two members are. One that fails in another mode comes last."""
    sizes = test.shear_span / own.shear_span, test.strength / own.strength, math.sqrt(test.depth / own.depth)
    losses = 4 * (test.mass_loss - own.mass_loss), 2 * (test.stirrup_loss - own.stirrup_loss)
    rest = 4 * (test.axial_ratio - own.axial_ratio), 0.7 * (test.circular != own.circular)
    sheared = "shear" in test.measured_mode
    return sheared != own.shear, math.hypot(*map(math.log, sizes), *losses, *rest)


def _row(test: Tested) -> tuple[str, ...]:
    return (
        test.name,
        f"{'Ø' if test.circular else ''}{mm(test.depth)}",
        mpa(test.strength),
        f"{test.axial_ratio:.2f}",
        f"{test.shear_span:.1f}",
        f"{test.mass_loss:.0%}, {test.stirrup_loss:.0%}" if test.mass_loss or test.stirrup_loss else "–",
        test.measured_mode,
        "" if math.isnan(test.measured) else f"{test.computed / test.measured:.2f}",
    )


def nearest_tests(member: Member, shear: bool) -> list[Block]:
    """A table of the member and its nearest tests: some from each group that it belongs to."""
    own, groups = _as_test(member, shear), [*own_tests(member), "sound"]
    rows = [_row(own)]
    for group in groups:
        nearest = sorted(
            tested_columns(group, member.column.concrete.model), key=lambda test: _distance(test, own)
        )
        rows += map(_row, nearest[: math.ceil(5 / len(groups))])
    return [
        Table(_HEADER, rows),
        "These are slow tests: columns from the PEER database, and beams with no axial load. "
        "None fixed a constant of the model.",
    ]
