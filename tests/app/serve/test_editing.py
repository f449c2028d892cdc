"""The form's edits of a scenario's text."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SCENARIOS

from impactsim.app.serve.editing import shown_value, with_value
from impactsim.app.serve.form import FIELDS, view_of
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.document import Document

TEXTS = [
    "",
    "# only a note\n",
    *(
        (SCENARIOS / f"{name}.yaml").read_text(encoding="utf-8")
        for name in ("car", "corroded", "pier", "two-patches")
    ),
]
VALUES = st.sampled_from(
    ["", "12 #8", "Ø8@150", "1,5 m", "[600 kN, 900 kN]", '#3 @ 12"', "a: b", "null", "<b>'x'</b>", "-5 kN"]
)


def values_of(text):
    data = Document(text, "").data
    return {key: shown_value(data, field.keys) for key, field in FIELDS.items()}


@given(st.sampled_from(TEXTS), st.lists(st.tuples(st.sampled_from(sorted(FIELDS)), VALUES), max_size=6))
def test_an_edit_changes_its_own_field_and_no_other(text, edits):
    for key, value in edits:
        before = values_of(text)
        whole = key == "column.stirrups" or key == "column.stirrups.hook"  # one holds the other
        if (
            before[key] is None
            or whole
            and (value.startswith("[") or before["column.stirrups"].startswith("["))
        ):
            continue
        text = with_value(text, FIELDS[key].keys, value)
        after = values_of(text)
        assert after[key] == value or whole and not value
        assert {name for name in after if after[name] != before[name]} <= (
            {"column.stirrups", "column.stirrups.hook"} if whole else {key}
        )


def test_comments_and_keys_that_the_form_lacks_survive():
    text = "# Deck 2\nversion: 1\ntitle: Column #3\ncolumn:\n  bars: 12 #8  # as drawn\n"
    text += "  top_mass: 90 t\nmesh: {size: 50 mm}  # fine\n"
    for key, value in (
        ("column.bars", "8Ø16"),
        ("title", "C4"),
        ("column.stirrups", "Ø8@150"),
        ("column.stirrups.hook", "90 deg"),
    ):
        text = with_value(text, FIELDS[key].keys, value)
    assert text == (
        "# Deck 2\nversion: 1\ntitle: C4\ncolumn:\n  bars: 8Ø16  # as drawn\n  top_mass: 90 t\n"
        "  stirrups: {size: Ø8@150, hook: 90 deg}\nmesh: {size: 50 mm}  # fine\n"
    )


@pytest.mark.parametrize(
    ("key", "value", "kind"),
    [
        ("column.length", "2.8", "error"),
        ("corrosion.mass_loss", "8", "error"),
        ("column.bars", "8Ø2", "warning"),
        ("loads.transverse.vehicle.mass", "", "error"),
    ],
)
def test_a_message_stands_at_its_field(tmp_path, key, value, kind):
    view = view_of(with_value(TEXTS[2], FIELDS[key].keys, value), tmp_path, Units.SI)
    assert (view["messages"][0]["field"], view["messages"][0]["kind"]) == (key, kind)
    assert bool(view["drawing"]) == (key != "column.length")
