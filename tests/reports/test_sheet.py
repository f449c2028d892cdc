"""The calculation sheet, in both systems of units."""

import json
import math
import re
from html import unescape
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import SCENARIOS, example

from impactsim import assess, load_scenario
from impactsim.base.verdicts import Verdict
from impactsim.reports.layout.page import utilisation_figure
from impactsim.reports.layout.sketch import sketch
from impactsim.reports.layout.units import Units, Verbatim
from impactsim.reports.sheets import repair_report
from impactsim.reports.sheets.survey_report import survey_page
from impactsim.scenario import units
from impactsim.structure.member import Member
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.repair.search import Option, RepairResult
from impactsim.studies.survey.result import SurveyRow

PROJECT = {"name": "12 m <b>ramp</b>", "job": "#104", "author": "AB", "checker": "CD"}
COLUMN = {
    "mesh.size": 0.075,
    "loads.transverse": {"at": 0.5, "static_force": 1.1e5},
    "column.stirrups": "Ø6@150",
}
SI_UNIT = r"\d[ \xa0](?:kN|mm|MPa|m|km/h|m/s|kg)\b|, (?:kN|mm|MPa)\b"


def text_of(folder):
    page = (folder / "report.html").read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(unescape(re.sub("<[^>]*>", " ", page)).split())


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    folder, scenario = (
        tmp_path_factory.mktemp("sheet"),
        example("car-park", COLUMN, {"project": PROJECT, "title": "C3"}),
    )
    texts = {}
    for name in ("us", "si"):
        result = assess(scenario, folder, units=name, jobs=1)
        texts[name] = text_of(folder)
    return result, texts, json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def test_page_one_says_where_the_code_fails_a_column_that_the_model_passes(sheets):
    result, texts, summary = sheets
    front = texts["si"].partition("What was analysed")[0]
    assert result.verdict == "adequate" and summary["code_checks"][0]["utilisation"] > 1
    assert "By the code's own checks it fails, in shear" in front and "a direct strut" in front
    assert all(words in front for words in (*PROJECT.values(), "EN 1992-1-1, 6.2.2", "EN 1992-1-1, 6.1"))


def test_the_sheet_gives_what_was_analysed_and_its_evidence(sheets):
    text = sheets[1]["si"]
    assert "fc 38 MPa 30 MPa" in text and "900 kN/(38 MPa · 90000 mm²) 0.26" in text
    assert "Energy error" in text and "A finer mesh was not run" in text and "column.section" not in text


def test_a_sheet_in_us_units_has_no_si_unit_but_in_the_users_own_words(sheets):
    text = sheets[1]["us"]
    assert PROJECT["name"] in text and not re.findall(SI_UNIT, text.replace(PROJECT["name"], ""))
    assert "The demand is 24.73 kip" in text and "fc 5.511 ksi 4.351 ksi" in text


@pytest.mark.parametrize("system", ["si", "us"])
def test_the_products_in_the_codes_working_can_be_recomputed(sheets, system):
    quantity = r"-?[\d.]+ (?:MPa|ksi|mm²|in²|mm|in)"
    lines = re.findall(
        rf"({quantity}) · ({quantity}) · ({quantity}) (-?[\d.]+) (kN·m|kip·in)", sheets[1][system]
    )
    assert len(lines) >= 3
    for *factors, moment, unit in lines:
        values = map(units.parse_quantity, factors, (units.STRESS, units.AREA, units.LENGTH))
        assert math.prod(values) == approx(float(moment) * (1e3 if unit == "kN·m" else 112.985), rel=0.005)


@given(
    st.floats(1e-3, 1e6),
    st.sampled_from(
        [("kN", units.FORCE), ("mm", units.LENGTH), ("MPa", units.STRESS), ("km/h", units.SPEED)]
    ),
)
def test_a_quantity_in_us_units_reads_back_as_itself(value, unit):
    text = f"{value:.4g} {unit[0]}"
    assert units.parse_quantity(Units.US.text(text), unit[1]) == approx(
        units.parse_quantity(text, unit[1]), rel=6e-3
    )
    assert Units.US.text(Verbatim(text)) == Units.SI.text(text) == text


@pytest.mark.parametrize("path", sorted(SCENARIOS.glob("*.yaml")), ids=lambda path: path.stem)
def test_every_example_has_a_drawing_with_its_length(path):
    member = Member.of(load_scenario(path))
    words = list(ElementTree.fromstring(sketch(member)).itertext())
    assert f"{member.length * 1e3:g} mm" in words
    assert not re.findall(SI_UNIT, sketch(member, Units.US))


@pytest.mark.parametrize(
    ("values", "concrete", "steel"),
    [("characteristic", 30, 500), ("design", 20, 500 / 1.15), ("mean", 38, 550)],
)
def test_a_plain_strength_that_says_what_it_is_equals_its_class(values, concrete, steel):
    plain = {
        "column.concrete": {"strength": concrete * 1e6, "values": values},
        "column.steel": {"yield_strength": steel * 1e6, "values": values},
    }

    def figures(*changes):
        columns = (own.column for own in strengths_of(example("car-park", *changes))[:2])
        return [
            x
            for c in columns
            for x in (
                c.concrete.strength,
                c.concrete.modulus,
                c.steel.yield_strength,
                c.stirrups.yield_strength,
            )
        ]

    assert figures(plain) == approx(figures())


def test_a_costly_reading_and_a_cross_check_of_zero_are_explained(tmp_path):
    changes = {
        "mesh.size": 0.1,
        "loads.transverse": {"at": 2, "static_force": 1e4},
        "column.concrete": "11.5 MPa",
    }
    result = assess(example("corroded", changes, {"loads.axial": 7e5}), tmp_path, convergence=True, jobs=1)
    assert any("was read as a mean" in note for note in result.notes)
    assert result.convergence.size == 0.05 and f"changes by {result.convergence.change:+.1%}" in text_of(
        tmp_path
    )


def test_a_us_sheet_gives_back_what_was_typed(tmp_path):
    typed = {
        "column.length": "18 ft",
        "column.section": "Ø42 in",
        "column.concrete": {"class": "4000 psi", "density": "150 lb/ft^3"},
        "column.steel": "Grade 60",
        "column.cover": "2.5 in",
        "column.bars": "12 #11",
        "column.stirrups": "#4@6 in",
        "corrosion": {"at": "4 ft", "height": "3 ft", "mass_loss": "15 %"},
        "loads.axial": "900 kip",
        "loads.transverse": {"at": "7 ft", "static_force": "600 kip"},
        "mesh.size": "10 in",
    }
    assess(example("car-park", typed, {"assessment.materials": "tested"}), tmp_path, units="us", jobs=1)
    text = text_of(tmp_path)
    for words in ("42 in", "18 ft", "2.5 in", "7 ft", "5.5 ft", "900 kip", "600 kip", "150 pcf"):
        assert f" {words}" in text
    assert not re.findall(r"42\.0\d|899\.9|m³|`", text)


def test_the_sheet_says_what_the_reliability_index_means(sheets):
    assert "probability of about 1 in 240," in sheets[1]["si"]  # Φ(−0.8 · 3.3)


def test_a_repair_says_that_the_code_still_fails_the_column(sheets):
    design, jacket = sheets[0], {"type": "steel", "thickness": 0.004}
    scenario = example("car-park", COLUMN, {"column.jackets": jacket})
    option = Option("steel", scenario, design, {}, 100.0, None)
    lines = repair_report.verdict_lines(RepairResult("repaired", design, (option,)))
    assert any("fails, in shear" in line and "even with this repair" in line for line in lines)


@given(st.floats(0, 10) | st.floats(0.99, 1.01))
def test_a_utilisation_reads_as_over_one_only_if_it_is(value):
    shown = float(utilisation_figure(value))
    assert (shown > 1) == (value > 1)
    assert shown == approx(value, abs=0.0101)


def test_a_survey_shows_no_inadequate_column_at_1_00():
    row = SurveyRow("C2", 2, Verdict.INADEQUATE, 1.003, position=(0, 0), code_utilisation=1.002)
    page = survey_page(example("car-park"), [row], [], Units("si")).content()
    assert ">1.01<" in page and ">1.00<" not in page
