"""Hand checks on the intact and the corroded section."""

import math
import os
from typing import Any

from impactsim.base.csv_files import write_csv
from impactsim.base.folder import open_folder, write_json
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.schema import Scenario
from impactsim.structure.member import Member
from impactsim.studies.section_checks.all_checks import SectionChecks, check_sections, left_out
from impactsim.studies.section_checks.hinges import Backbone
from impactsim.studies.section_checks.punching import check_punching

FORMAT_VERSION = 1
_CURVES = {"hinge": ("rotation_rad", "moment_Nm"), "tension": ("opening_m", "force_N")}
_FILES = ("hinge.csv", "tension.csv", "moment_curvature.csv", "summary.json", "report.html", RESOLVED)


def _curve(curve: Backbone) -> dict[str, Any]:
    points = dict(
        zip(curve.points, zip(curve.travel.tolist(), curve.force.tolist(), strict=True), strict=True)
    )
    return {
        "points": points,
        "brittle": curve.brittle,
        "sudden": curve.sudden,
        "plastic_length": curve.plastic_length,
    }


def _summary(checks: SectionChecks) -> dict[str, Any]:
    jolt, cycles = checks.jolt, checks.fatigue.cycles
    return {
        "moments": checks.moments,
        **{name: _curve(getattr(checks, name)) for name in _CURVES},
        "jolt": {
            "moment": jolt.moment,
            "bars": jolt.bars.dynamic,
            "concrete": jolt.concrete.dynamic,
            "yields": jolt.yields,
        },
        "fatigue_cycles": cycles if math.isfinite(cycles) else None,
    }


def section_checks(
    scenario: Scenario, output: str | os.PathLike[str] | None = None
) -> dict[str, dict[str, Any]]:
    """The hand checks of each section: moments, tension and hinge curves, cracking and fatigue.

    With a `slab`, each also has the same `punching`.
    """
    member, axial = Member.of(scenario), scenario.loads.axial
    found = check_sections(member)
    summary = {name: _summary(checks) for name, checks in found.items()}
    for own in summary.values():
        own["notes"] = left_out(member)
    if punching := check_punching(scenario):
        resistances = {
            key: {name: own._asdict() for name, own in getattr(punching, key).items()}
            for key in ("resistances", "neighbour_resistances")
        }
        for own in summary.values():
            own["punching"] = punching._asdict() | resistances
    if output is None:
        return summary
    from impactsim.reports.further.section_report import section_page

    with open_folder(output, "section", _FILES) as folder:
        for kind, columns in _CURVES.items():
            rows = [
                (name, point, *values)
                for name, own in summary.items()
                for point, values in {"origin": (0, 0), **own[kind]["points"]}.items()
            ]
            write_csv(folder.staging / f"{kind}.csv", ("section", "point", *columns), rows)
        curves = {
            name: c.section.moment_curvature(axial) for name, c in found.items() if c.section.can_carry(axial)
        }
        rows = [(name, *point) for name, curve in curves.items() for point in zip(*curve, strict=True)]
        write_csv(folder.staging / "moment_curvature.csv", ("section", "curvature_1_m", "moment_Nm"), rows)
        write_json(folder.staging / "summary.json", {"format_version": FORMAT_VERSION, "sections": summary})
        write_scenario(scenario, folder.staging)
        section_page(scenario, found, punching).write(folder.staging)
        folder.commit()
    return summary
