"""AASHTO's general procedure and extreme event, and jackets in the codes' checks."""

import pytest
from pytest import approx
from support import example

from impactsim import InputError
from impactsim.scenario.codes.aashto import INCH, KSI
from impactsim.scenario.codes.vessels import KIP
from impactsim.studies.code_checks.aashto_shear import Forces, Web
from impactsim.studies.code_checks.member import code_checks
from impactsim.studies.code_checks.section import Layer, PlainSection, Strengths


@pytest.mark.parametrize(
    ("axial", "moment", "shear", "legs", "beta", "theta", "kip"),
    [
        (0, 3000, 100, 0.4, 1.963, 35.74, 173.66),
        (400, 3000, 100, 0.4, 4.168, 29.71, 281.39),
        (1200, 1500, 60, 0.4, 6.435, 27.81, 375.35),
        (200, 2500, 70, 0, 2.629, 31.20, 96.89),
    ],
)
def test_the_general_procedure_against_civilpy(axial, moment, shear, legs, beta, theta, kip):
    """The figures are those of rc_mcft_beta_theta and rc_shear_resistance in civilpy 0.6.1."""
    bars = Layer(27 * INCH, 4 * INCH**2, 60 * KSI, 60 * KSI, 29000 * KSI)
    section = PlainSection(False, 24 * INCH, 30 * INCH, 15 * INCH, (0, 0), (bars,), legs * INCH**2, 8 * INCH)
    web = Web(section, Strengths(4 * KSI, 0, 60 * KSI, 1), 3600 * KSI, 0.75 * INCH)
    found = web.general(Forces(axial * KIP, moment * KIP * INCH, shear * KIP))
    assert (found.beta, found.theta, web.resistance(found) / KIP) == approx((beta, theta, kip), rel=0.002)


def test_a_dead_and_a_live_load_give_the_extreme_events_two():
    loads = example("bridge-pier").loads
    assert (loads.least_axial / KIP, loads.axial / KIP) == approx((0.9 * 650, 1.25 * 650 + 0.5 * 175))
    for wrong, words in (({"live": "1 kip"}, "give `dead`"), ({"dead": "650"}, "has no unit")):
        with pytest.raises(InputError, match=f"loads.axial: .*{words}"):
            example("bridge-pier", {"loads.axial": wrong})


CANTILEVER = {
    "corrosion": None,
    "column.section": "Ø400 mm",
    "column.supports": {"base": "fixed"},
    "loads": {"axial": 1e6, "transverse": {"at": 1.4, "static_force": 1e5}},
}


def bending(code, **jacket):
    return code_checks(
        example("car", CANTILEVER, {"assessment.code": code, "column.jackets": jacket or None})
    ).checks[1]


@pytest.mark.parametrize("code", ["en-1992", "sp-63", "aashto"])
def test_a_jacket_counts_in_bending_only_where_it_is_developed(code):
    bare = bending(code)
    concrete = {"type": "concrete", "thickness": 0.1, "bars": "8Ø16", "stirrups": "Ø10@100"}
    assert bending(code, **concrete).resistance > 1.5 * bare.resistance
    assert bending(code, type="frp", plies=4).resistance > 1.05 * bare.resistance
    short = bending(code, **concrete, to=0.7)  # its bars need 40 diameters, or 0.64 m
    assert short.at == approx(0.06, abs=0.001) and short.resistance == approx(bare.resistance)
    casing = bending(code, type="steel", thickness=0.006)  # it stops short of the footing
    assert casing.at == 0 and casing.resistance == approx(bare.resistance)
