"""Whether more corrosion ever raises a capacity, and what an open spiral costs a pier."""

import numpy as np

import impactsim
from impactsim.structure.variants import pushed
from measure import series
from measure.ladder import peaks
from measure.pages import publish, scenario, table

LOSSES = 0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4
PIER = {
    "column": {
        "length": "18 ft",
        "section": {"diameter": "42 in"},
        "concrete": "4000 psi",
        "steel": "Grade 60",
        "cover": "2 in",
        "bars": "12 #11",
        "stirrups": {"type": "spiral", "diameter": "0.5 in", "spacing": "6 in"},
        "supports": {"base": "fixed", "top": "fixed"},
    },
    "loads": {"axial": "900 kip", "transverse": {"at": "7 ft", "static_force": "600 kip"}},
}
PIER_PATCH = {"at": "4 ft", "height": "4 ft", "faces": "front", "mass_loss": 0.15, "spalled": "2.5 in"}


def _members() -> dict[str, tuple[impactsim.Scenario, dict[str, object]]]:
    """Each sound member, and where it corrodes."""
    mean = {"column.concrete": "38 MPa", "column.steel": {"yield_strength": 550e6}}
    beam = next(test.scenario for test in series.tests_of("slender_beams") if test.row["row"] == 271)
    return {
        "The car park's column": (scenario("car-park", mean), {"at": 0.3, "height": 0.6}),
        "The same, without stirrups": (
            scenario("car-park", mean | {"column.stirrups": None}),
            {"at": 0.3, "height": 0.6},
        ),
        "The paper's column": (scenario("intact"), {"at": 2, "height": 0.5}),
        "The same, all along": (scenario("intact", {"loads.axial": 250e3}), {"at": 2, "height": 4}),
        "The pier, on its front": (
            impactsim.Scenario.model_validate(PIER),
            {"at": "4 ft", "height": "4 ft", "faces": "front"},
        ),
        "A slender beam, along its bars": (
            beam,
            {"at": beam.column.length / 2, "height": beam.column.length, "faces": "back"},
        ),
    }


def corrosion_scans() -> None:
    rows = []
    for name, (sound, patch) in _members().items():
        patches = [[patch | {"mass_loss": loss}] if loss else None for loss in LOSSES]
        found = peaks([pushed(impactsim.with_values(sound, {"corrosion": own})) for own in patches], {})
        rise = np.max(found / np.minimum.accumulate(found)) - 1
        rows.append((name, *(f"{own:.2f}" for own in found[1:] / found[0]), f"{rise:.1%}"))
    pier = impactsim.Scenario.model_validate(PIER)
    patches = [None, *([PIER_PATCH | {"stirrup_mass_loss": loss}] for loss in (0, 0.95))]
    sound, bars, spiral = peaks(
        [pushed(impactsim.with_values(pier, {"corrosion": own})) for own in patches], {}
    )
    publish(
        "validation.md",
        "scans",
        table(
            ("Capacity left at a mass loss of", *(f"{loss:.0%}" for loss in LOSSES[1:]), "Largest rise"), rows
        ),
        f"With 15 % of its front bars lost and 2.5 in spalled, the pier keeps {bars / sound:.0%} of "
        "its capacity. "
        f"If its spiral has also rusted through there, it keeps {spiral / sound:.0%}.",
    )
