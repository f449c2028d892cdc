"""The form's controls, and their edits of a scenario's text."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SCENARIOS

from impactsim.app.serve.editing import shown_value, with_entry, with_kind, with_value, without
from impactsim.app.serve.form import controls_of, each_control, given_values
from impactsim.app.serve.view import view_of
from impactsim.app.serve.yaml_text import LINE_END, YamlText
from impactsim.base.errors import InputError
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.keys import keys_at

CAR = (SCENARIOS / "car.yaml").read_text(encoding="utf-8")
AWKWARD = """# Deck 2
version: 1
title: Column #3  # as named
column:
  length: &clear 3 m   # measured
  section:  # from the drawing
    width: 300 mm  # across
    # the depth is nominal
    depth: 400 mm
  concrete: C30/37
  steel: B500B
  bars: 12 #8  # as drawn
  stirrups: {size: Ø8@150, hook: 90 deg,  # opened on site
    legs: 2}
  supports: {base: fixed, top: fixed}
corrosion:
  - &first
    at: 0.3 m  # by tape
    height: 0.6 m
    mass_loss: 8 %
  - {<<: *first, at: 2 m}  # likewise
loads:
  transverse:
    at: 1 m
    pulse: {force: 90 kN, duration: 20 ms}  # a guess
mesh:  # the default
"""
TEXTS = [
    "",
    "# only a note",
    CAR,
    AWKWARD,
    AWKWARD.replace("\n", "\r\n"),
    AWKWARD.replace("m\n", "m\r\n").rstrip(),
]
TEXTS += [
    (SCENARIOS / f"{name}.yaml").read_text(encoding="utf-8")
    for name in ("pier", "two-patches", "bridge-pier")
]
VALUES = [
    "",
    "",
    "12 #8",
    "Ø8@150",
    "1,5 m",
    "[600 kN, 900 kN]",
    "[6",
    '#3 @ 12"',
    "a: b",
    "null",
    "<b>'x'</b>",
    "-5 kN",
    "*x",
]


def path_of(key):
    return tuple(int(part) if part.isdecimal() else part for part in key.split("."))


def typed(text, key, *values):
    for value in values:
        text = with_value(text, path_of(key), value)
    return text


def controls(text):
    return list(each_control(controls_of(YamlText(text).data)))


def fields(text):
    return {own["id"]: own["value"] for own in controls(text) if own["kind"] == "field"}


def comments(text):
    return sorted(re.findall(r"(?:^| )(# [^\r\n]*)", text, re.M))


def in_use(text):
    """The controls that hold a value, and a few that do not."""
    found = controls(text)
    return [
        own
        for k, own in enumerate(found)
        if own["kind"] != "field" and own.get("given", 1) or own.get("value") or k % 15 == 0
    ]


@given(st.sampled_from(TEXTS), st.lists(st.tuples(st.integers(0, 999), st.sampled_from(VALUES)), max_size=5))
def test_edits_leave_every_other_key_comment_and_line_ending(text, edits):
    for number, value in edits:
        offered, before = in_use(text), text
        control = offered[number % len(offered)]
        key, _, action = control["id"].partition("@")
        try:
            if control["kind"] == "field":
                text = typed(text, key, value)
            elif control["kind"] == "choice":
                text = with_kind(
                    text, path_of(key), action, control["options"][number % len(control["options"])]
                )
            elif control["kind"] == "add":
                text = with_entry(text, path_of(key))
            elif "removes" in control:
                text = without(text, path_of(control["removes"]))
        except InputError as error:
            assert (
                re.search("Mend or empty it first|is not defined above", error.problem) or "&first" in before
            )
            return
        if "*first" in text and "&first" not in text:
            return  # the server refuses this
        assert comments(text) == comments(before)
        assert set(LINE_END.findall(text)) <= set(LINE_END.findall(before) or ["\n"])
        old, new = (given_values(YamlText(own).data) for own in (before, text))
        part = key.rpartition(".")[0] if action == "entry" else key
        lost = {name for name in old if new.get(name) != old[name]}
        if control["kind"] != "field":
            assert all(name.startswith(part) for name in lost)
            continue
        assert shown_value(YamlText(text).data, path_of(key)) == value or not value or "[" in value
        # Only a short form that is spelt out, and an alias of this very value, may change with it.
        assert all(
            key.startswith(name)
            or name.startswith(key)
            or "&first" in text
            and name.startswith("corrosion.1.")
            for name in lost
        )
        if old.get(key) and not old[key].startswith("[") and "<<" not in text:
            lines = [own.splitlines(keepends=True) for own in (before, text)]
            assert sum(one != other for one, other in zip(*lines, strict=True)) <= 1


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_field_that_is_emptied_and_retyped_leaves_the_text_as_it_was(newline):
    text = AWKWARD.replace("\n", newline)
    for key, value in fields(text).items():
        if value and not re.search("#|corrosion.1", value + key):
            assert typed(text, key, "", value[:1], value) == text


def test_emptied_stirrups_keep_their_hooks():
    text = typed(typed(CAR, "column.stirrups.hook", "90 deg"), "column.stirrups", "", "Ø", "Ø6@200")
    assert "stirrups: {size: Ø6@200, hook: 90 deg}" in text


def test_a_change_of_kind_and_a_second_entry():
    text = with_kind(AWKWARD, ("loads", "transverse"), "kind", "vehicle")
    text = typed(text, "loads.transverse.vehicle.type", "A", "AASHTO truck")
    assert (
        YamlText(text).data["loads"]["transverse"] == {"at": "1 m", "vehicle": "AASHTO truck"}
        and "# a guess" in text
    )
    text = typed(with_entry(text, ("loads", "transverse")), "loads.transverse.1.at", "2 m")
    assert [own["at"] for own in YamlText(text).data["loads"]["transverse"]] == ["1 m", "2 m"]


def test_every_key_of_the_schema_has_a_control():
    def paths(path):
        keys = keys_at(path)
        return [own for key in keys for own in paths((*path, key))] if keys else [path]

    for path in (own for own in paths(()) if own != ("version",)):
        data = "1"
        for key in reversed(path):
            data = {key: [data] if key == "supports" and path[-1] not in ("base", "top") else data}
        assert {".".join(path): "1"}.items() <= {
            own["id"]: own.get("value") for own in each_control(controls_of(data))
        }.items()


@pytest.mark.parametrize(
    ("key", "value", "kind"),
    [
        ("column.length", "2.8", "error"),
        ("corrosion.mass_loss", "8", "error"),
        ("column.bars", "8Ø2", "warning"),
        ("column.concrete", "4 ksi", "warning"),
        ("loads.transverse.vehicle.mass", "", "error"),
    ],
)
def test_a_message_stands_at_its_field(tmp_path, key, value, kind):
    view = view_of(typed(CAR, key, value), tmp_path, Units.SI)
    assert (view["messages"][0]["field"], view["messages"][0]["kind"]) == (key, kind)
    assert bool(view["drawing"]) == (kind == "warning" or key.startswith("loads"))


def test_every_mistake_is_named_at_once(tmp_path):
    text = typed(CAR, "column.laps", "[{from: 0 m, length: 0.4 m}, {from: 2.7 m, length: 0.4 m}]")
    text = typed(typed(text, "corrosion.at", "9 m"), "column.stirrups.hook", "45 deg")
    for key, value in (("loads.transverse.vehicle.velocity", "10 kg"), ("loads.transverse.vehicle.mass", "")):
        text = typed(text, key, value)
    found = {own["field"]: own["text"] for own in view_of(text, tmp_path, Units.SI)["messages"]}
    vehicle = {f"loads.transverse.vehicle.{key}" for key in ("mass", "velocity")}
    assert found.keys() == {"column.laps.1.length", "corrosion.at", "column.stirrups.hook", *vehicle}
    assert "Give 86 deg to 180 deg" in found["column.stirrups.hook"]


@given(
    st.sampled_from(
        [
            "column",
            "corrosion",
            "loads",
            "project",
            "column.bars",
            "column.supports",
            "loads.transverse",
            "column.section",
        ]
    ),
    st.sampled_from(
        ["[[1]]", "[]", "{}", "[null]", "x", "[x, y]", "{1: 2}", "[{}, [1]]", "{x: {y: z}}", "{size: [1]}"]
    ),
)
def test_any_shape_of_value_gets_a_form_and_no_traceback(tmp_path_factory, key, value):
    text = YamlText(CAR).with_value(path_of(key), YamlText(f"a: {value}").data["a"])
    view = view_of(text, tmp_path_factory.getbasetemp(), Units.SI)
    assert view["form"] and (view["valid"] or view["messages"])
