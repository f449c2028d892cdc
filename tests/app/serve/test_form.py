"""The form in a browser, typed into key by key."""

import re

from playwright.sync_api import expect
from support import SCENARIOS, needs

pytestmark = needs("chromium")
CAR = (SCENARIOS / "car.yaml").read_text(encoding="utf-8")
DRAWN = """version: 1
column:
  length: &clear 2.8 m  # measured
  section:
    width: 300 mm
    depth: 300 mm  # nominal
  concrete: C30/37
  steel: B500B
  cover: 30 mm
  bars: 8Ø16
  stirrups: Ø8@150  # from the drawing
  laps: [{from: 0 m, length: 400 mm}, {from: 2 m, length: 400 mm}]
  supports: {base: fixed, top: fixed}
corrosion: {at: 0.3 m, height: 0.6 m, mass_loss: 8 %}
loads:
  transverse:
    at: 0.5 m
    pulse: {force: 90 kN, duration: 20 ms}
""".replace("\n", "\r\n")


def opened(page, folder, text):
    (folder / "c.yaml").write_bytes(text.encode())
    page.reload()
    page.locator("#choice").select_option(label="c.yaml")
    page.get_by_role("button", name="Open", exact=True).click()
    expect(page.locator("#drawing")).to_be_visible()


def field(page, key):
    return page.locator(f'[id="{key}"]')


def retype(box, text):
    box.focus()
    box.press("End")
    for _ in box.input_value():
        box.press("Backspace")
    box.press_sequentially(text)


def save(page, folder, status="Saved c.yaml."):
    page.evaluate("document.getElementById('status').textContent = ''")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#status")).to_contain_text(status)
    return (folder / "c.yaml").read_bytes().decode()


def test_an_edit_keeps_other_keys_comments_anchors_and_line_endings(page, folder):
    opened(page, folder, DRAWN)
    retype(page.get_by_label("Stirrups' hooks"), "90 deg")
    retype(page.get_by_label("Stirrups", exact=True), "Ø6@200")
    retype(page.get_by_label("Clear length"), "3 m")
    retype(field(page, "column.section.depth"), "350 mm")
    expected = DRAWN.replace("Ø8@150", "{size: Ø6@200, hook: 90 deg}").replace("2.8 m", "3 m")
    assert save(page, folder) == expected.replace("depth: 300", "depth: 350")


def test_kinds_the_codes_vehicles_and_several_mistakes(page, folder):
    opened(page, folder, DRAWN)
    page.get_by_label("Kind of load").select_option("vehicle")
    page.get_by_role("button", name="Undo").click()
    expect(field(page, "loads.transverse.pulse.force")).to_have_value("90 kN")
    page.get_by_label("Kind of load").select_option("vehicle")
    page.get_by_label("Measured on the bars").select_option("bar diameter")
    retype(page.get_by_label("Bars' diameter now"), "15 mm")
    retype(page.get_by_label("Vehicle", exact=True), "AASHTO truck")
    text = save(page, folder)
    assert (
        "vehicle: AASHTO truck\r\n" in text
        and "bar_diameter: 15 mm" in text
        and not re.search("pulse|mass_loss", text)
    )
    page.reload()
    expect(page.get_by_label("Vehicle", exact=True)).to_have_value("AASHTO truck")

    retype(field(page, "column.laps.1.length"), "4 m")
    retype(page.get_by_label("Patch's centre"), "9 m")
    retype(page.get_by_label("Vehicle", exact=True), "car")
    for key, words in (
        ("column.laps.1.length", "beyond"),
        ("corrosion.at", "beyond"),
        ("loads.transverse.vehicle.mass", "missing"),
    ):
        expect(field(page, key)).to_have_accessible_description(re.compile(words))
    expect(field(page, "column.laps.length")).to_have_attribute("aria-invalid", "false")
    expect(page.locator("#drawing")).to_have_class("outdated")
    page.get_by_role("button", name="Remove lap 2").click()
    page.get_by_role("button", name="Add a patch").click()
    retype(field(page, "corrosion.1.at"), "2 m")
    assert re.search(r"laps: \[{from: 0 m, length: 400 mm}\].*, {at: 2 m}\]", save(page, folder), re.S)


def test_save_never_writes_an_old_value_or_over_a_change(page, server, folder):
    opened(page, folder, CAR)
    server.end()
    retype(page.get_by_label("Speed"), "25 km/h")
    assert save(page, folder, "Not saved: the server does not answer") == CAR
    server.start()
    assert "25 km/h" in save(page, folder)

    page.get_by_text("More of the section", exact=True).click()
    retype(page.get_by_label("Width × depth"), "wide")
    retype(field(page, "column.section.wall"), "9")
    assert "wide" not in save(page, folder, "Not saved: the value of wall was refused")
    retype(field(page, "column.section.wall"), "")

    other, asked = page.context.new_page(), []
    other.goto(server.address)
    retype(other.get_by_label("Width × depth"), "Ø500 mm")
    assert "Ø500" in save(other, folder)
    page.reload()
    expect(page.get_by_label("Width × depth")).to_have_value("wide")
    page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    assert "Ø500" in save(page, folder, "Not saved") and "changed on disk" in asked[0]
    page.close()
    other.reload()
    expect(other.locator("#choice optgroup").last).to_have_attribute("label", "Not saved, from other tabs")
