"""Text that could be misread so that the column looks safer than it is."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import SCENARIOS, cli, example

from impactsim import InputError, Scenario, load_scenario, with_values
from impactsim.scenario.files.overrides import leaves, parse_value
from impactsim.scenario.files.reader import ScenarioFile
from impactsim.scenario.files.writer import RESOLVED, as_data, readings, write_scenario
from impactsim.scenario.resolve import resolve
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes

CAR_PARK = SCENARIOS / "car-park.yaml"
TEXT = CAR_PARK.read_text(encoding="utf-8")
MASS = "loads.transverse.vehicle.mass"


def typed(folder, old, new):
    assert old in TEXT
    (folder / "s.yaml").write_text(TEXT.replace(old, new), encoding="utf-8")
    return load_scenario(folder / "s.yaml")


def car_park(changes):
    return example("car-park", changes)


@pytest.mark.parametrize(
    ("key", "text"),
    [
        (MASS, "30.000 kg"),
        (MASS, "1.719 kg"),
        ("loads.axial", "1.200 kN"),
        ("loads.axial", "900.000 N"),
        ("loads.transverse.at", "1.200 mm"),
        ("column.top_mass", "1.500 t"),
        ("repair.costs.patch_m3", "6.000"),
    ],
)
def test_a_point_that_may_stand_between_thousands_is_refused(key, text):
    with pytest.raises(InputError, match="ambiguous"):
        car_park({key: text})


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("loads.transverse.at", "1.200 m", 1.2),
        ("loads.transverse.at", "12.375 in", 0.314325),
        ("loads.axial", "1.200 MN", 1.2e6),
        ("loads.axial", "900.125 kN", 900125),
        ("loads.axial", "1.200.000 N", 1.2e6),
        ("loads.axial", "200000 lb", 889644.3),
        ("loads.eccentricity", "-1 1/2 in", -0.0381),
        ("loads.eccentricity", "-1 ft 6 in", -0.4572),
        (MASS, "1.500 t", 1500),
    ],
)
def test_where_only_one_reading_is_likely_it_is_taken(key, text, value):
    assert dict(leaves(as_data(car_park({key: text}))))[tuple(key.split("."))] == approx(value)


@given(st.integers(1000, 9999), st.sampled_from(",."))
def test_both_ways_out_of_an_ambiguous_number_are_read_as_meant(digits, mark):
    with pytest.raises(InputError) as error:
        car_park({"loads.axial": f"{digits // 1000}{mark}{digits % 1000:03d} kN"})
    ways = re.search(r"Write (\S+) or (\S+)$", error.value.problem).groups()
    assert [car_park({"loads.axial": f"{way} kN"}).loads.axial for way in ways] == approx(
        [1e3 * digits, digits]
    )


def test_a_stored_scenario_keeps_its_decimal_points(tmp_path):
    (tmp_path / RESOLVED).write_text(TEXT.replace("900 kN", "45.678 kN"), encoding="utf-8")
    write_scenario(load_scenario(tmp_path / RESOLVED), tmp_path)
    assert load_scenario((tmp_path / RESOLVED).rename(tmp_path / "copy.yaml")).loads.axial == 45678


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("stirrups: Ø8@150", "stirrups:"),
        ("stirrups: Ø8@150", "stirrups: # 3 ties @ 12 in"),
        ("axial: 900 kN", "axial:"),
        ("corrosion: {", "corrosion:\n#{"),
        ("mass_loss: 8 %", "mass_loss: , layer_a: 5 mm"),
        ("bars: 8Ø16", "bars:\n    - 8Ø16\n    -"),
    ],
)
def test_an_empty_value_never_means_none(tmp_path, old, new):
    with pytest.raises(InputError, match=r"line \d+.*no value"):
        typed(tmp_path, old, new)


def test_null_does(tmp_path):
    assert typed(tmp_path, "stirrups: Ø8@150", "stirrups: null").column.stirrups is None
    assert cli("check", CAR_PARK, "--set", "column.stirrups=").returncode == 2


@pytest.mark.parametrize(
    ("old", "new", "same"),
    [
        ("Ø8@150", '#3 ties @ 12"', "Ø9.525@304.8"),
        ("Ø8@150", "#4 at 8 in o.c.  # from the drawing", "Ø12.7@203.2"),
        ("Ø8@150", "'#10 @ 300 mm'", "Ø9.525@300"),
        ("Ø8@150", "{diameter: #10, spacing: 300 mm}", "Ø9.525@300"),
        ("Ø8@150", "Ø8/15", "Ø8@150"),
        ("Ø8@150", "10M@300", "Ø11.3@300"),
        ("Ø8@150", "R8@150", "{size: Ø8@150, yield_strength: 250 MPa}"),
        ("8Ø16", "8 #9 bars", "8Ø28.65"),
        ("8Ø16", "(8) #9", "8Ø28.65"),
        ("8Ø16", "8-25M", "8Ø25.2"),
        ("8Ø16", "[4 #8, 4 #6]", "4Ø25.4 + 4Ø19.05"),
        ("300 × 300 mm", '18 1/2" x 24”', "469.9 × 609.6 mm"),
        ("300 × 300 mm", "1'-6\" x 2 ft", "457.2 × 609.6 mm"),
    ],
)
def test_marks_of_drawings(tmp_path, old, new, same):
    assert typed(tmp_path, old, new) == typed(tmp_path, old, same)


@pytest.mark.parametrize("title", ["Column #3 at grid B", "#3 at grid B", "Pier # 12"])
def test_a_hash_stays_in_a_title(tmp_path, title):
    assert typed(tmp_path, TEXT.split("\n")[1], f"title: {title}  # a remark").title == title


@pytest.mark.parametrize(
    ("name", "strength"),
    [("HRB400", 400), ("Fe500D", 500), ("Grade 420", 420), ("SD345", 345), ("400W", 400), ("B420C", 420)],
)
def test_other_countries_steels(name, strength):
    scenario = car_park({"column.steel": name, "column.concrete.values": "characteristic"})
    assert resolve(scenario).column.steel.yield_strength == strength * 1e6


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("column.stirrups", "φ8@100/200", "zones"),
        ("column.stirrups", '#4 @ 6/12"', "zones"),
        ("column.stirrups.spacing", "3/8 in", "zones"),
        ("loads.axial", "500/900 kN", "two values"),
        ("loads.axial", "90 t", r"\btf\b"),
        (MASS, "2 tons", "tonne"),
        ("column.0.length", "3 m", "no such entry"),
        ("corrosion", [{"at": 1, "height": 1, "mass_loss": 0.1}] * 2000, "limit of 100"),
        ("loads.axial", "9" * 100_000, "too long"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_refusals_name_the_cause(key, text, words):
    with pytest.raises(InputError, match=words):
        car_park({key: text})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"column.bars": "8Ø2"}, "thinner than 5 mm"),
        ({"column.bars": "8R16"}, "mild steel"),
        ({"column.bars": "8 #10"}, "US bar of 32 mm"),
        ({"column.stirrups": "#10 @ 300 mm"}, "metric"),
        ({"column.stirrups": "Ø8/15"}, "centimetres"),
        ({"loads.transverse.length": "5 m"}, "cut to 1000 mm"),
        ({"loads.axial": "900 N"}, "too little"),
        ({MASS: "1.5 kg"}, "under 200 kg"),
        ({"corrosion.mass_loss": "0.08 %"}, "under 0.3 %"),
    ],
)
def test_warnings(changes, words):
    assert not mistake_notes(car_park({}))
    assert any(words in note for note in mistake_notes(with_values(car_park(changes), {"title": "A copy"})))


def test_the_larger_bars_stand_in_the_corners():
    scenario = car_park({"column.bars": ["4Ø16", "4Ø20"]})
    found = {
        (round(b.x, 6), round(b.y, 6)): (round(b.diameter, 6), len(b.faces)) for b in Member.of(scenario).bars
    }
    places = [(x, y) for x in (-0.102, 0, 0.102) for y in (-0.102, 0, 0.102) if x or y]
    assert found == {(x, y): (0.02, 2) if x and y else (0.016, 1) for x, y in places}
    assert not mistake_notes(scenario)
    assert not mistake_notes(car_park({"column.bars": "6Ø16 + 6Ø20", "column.section": "Ø400 mm"}))


@pytest.mark.parametrize(
    "override",
    [
        "loads.transverse.0={at: 9 m, static_force: 5 kN}",
        "loads.transverse.0={at: 1 m}",
        "loads.transverse.static_force=5 kN",
        "corrosion.0={at: 1 m, height: 1}",
        "column.stirrups.spacing=2 mm",
    ],
)
def test_a_bad_override_is_blamed_on_the_override(override):
    key, _, text = override.partition("=")
    with pytest.raises(InputError, match="^--set "):
        load_scenario(CAR_PARK, {key: parse_value(key, text)})


def test_check_echoes_the_override_and_not_the_file():
    said = cli("check", CAR_PARK, "--set", "column.stirrups=Ø10@200").stdout
    assert "'Ø10@200' is {" in said and "Ø8@150" not in said


def test_a_long_run_of_spaces_changes_nothing(tmp_path):
    assert typed(tmp_path, "900 kN", "900" + " " * 100_000 + "kN") == car_park({})


def joined(*parts):
    return st.tuples(*(st.sampled_from(part) if isinstance(part, list) else part for part in parts)).map(
        "".join
    )


SIZES = ["Ø16", "T20", "H12", " #8", "#6", "-25M", "Ø12,5", "R12", " No. 5", "x16"]
SIDES = ["400", "450.5", "16", "18 1/2", "0.45", "1.200", "1,200", "45"]
SHORT_FORMS = {
    "column.bars": joined(["4", "6", "8", "12"], SIZES, ["", " bars", " + 4Ø12", "+2 #5"]),
    "column.stirrups": joined(
        ["Ø8", "R6", "#3", "#10", "10M", "φ10"],
        ["@", " ties @ ", "/", "-", " at "],
        ["150", "15", "12,5", '12"', "4 1/2 in", "100/200", "1 ft", "0.2 m", "1.250"],
        ["", " c/c"],
    ),
    "column.section": joined(SIDES, [" x ", "×"], SIDES, [" mm", " cm", " m", " in", "”"]),
    "loads.axial": joined(
        st.integers(1, 999).map(str),
        ["", ".5", ",25", ".125", ",125", " 000", ".000", ".000,5", "e3", "×10³", " 1/2", "/4"],
        [" kN", " N", " kip", " tf", " MN", " lb"],
    ),
}


@settings(max_examples=200)
@given(st.sampled_from(list(SHORT_FORMS)).flatmap(lambda key: st.tuples(st.just(key), SHORT_FORMS[key])))
def test_what_check_writes_back_is_the_same_column(tmp_path_factory, change):
    try:
        source = ScenarioFile(CAR_PARK, dict([change]))
    except InputError:
        return
    scenario, folder = source.scenario, tmp_path_factory.mktemp("back")
    write_scenario(scenario, folder)
    assert resolve(load_scenario((folder / RESOLVED).rename(folder / "s.yaml"))) == resolve(scenario)
    assert resolve(Scenario.model_validate(as_data(scenario))) == resolve(scenario)
    echoed = {key: parse_value(key, meaning) for key, _, meaning in readings(source.typed, scenario)}
    again = dict(leaves(as_data(with_values(scenario, echoed | {"column.cover": None}))))
    for path, value in leaves(as_data(scenario)):
        assert (
            math.isclose(again[path], value, rel_tol=1e-4)
            if isinstance(value, float)
            else again[path] == value
        )
