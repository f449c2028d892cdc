"""The manual's pictures of sheets and of the local page. They need Chromium, and the `test` extra."""

import re
import shutil
import subprocess
import sys
import tempfile

import impactsim
from impactsim.reports.layout.sketch import sketch
from impactsim.structure.member import Member
from measure.pages import IMAGES, ROOT, scenario

KEPT = ROOT / ".cache/screens"  # so that the searches need not be repeated
SHEETS = {
    "assess": ("assess/report.html", 1000),
    "repair": ("repair/report.html", 620),
    "survey": ("survey/report.html", 900),
    "pier-assess": ("pier/report.html", 1000),
    "pier-repair": ("pier/repair.report.html", 560),
}


def screens() -> None:
    from playwright.sync_api import sync_playwright

    one_side = {
        "corrosion": {"at": 0.6, "height": 0.8, "faces": ["front", "left"], "layer_a": 0.03, "layer_b": 0.04}
    }
    (IMAGES / "column.svg").write_text(
        sketch(Member.of(scenario("car", one_side)), axes=True), encoding="utf-8"
    )
    impactsim.assess(scenario("tutorial"), KEPT / "assess")
    impactsim.repair(scenario("tutorial"), KEPT / "repair")
    impactsim.assess(scenario("bridge-pier"), KEPT / "pier", units="us")
    impactsim.repair(scenario("bridge-pier"), KEPT / "pier", units="us")
    impactsim.survey(ROOT / "scenarios/survey.csv", scenario("car-park"), KEPT / "survey")
    command = [sys.executable, "-m", "impactsim", "serve", "--port", "0", "--no-browser"]
    with sync_playwright() as driver, tempfile.TemporaryDirectory() as folder:
        page = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--no-sandbox"]
        ).new_page()
        for name, (report, height) in SHEETS.items():
            page.set_viewport_size({"width": 900, "height": height})
            page.goto((KEPT / report).as_uri())
            page.screenshot(path=IMAGES / f"{name}.png")
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
            try:
                page.set_viewport_size({"width": 1280, "height": 560})
                page.goto(re.search(r"http\S+", server.stdout.readline())[0])
                page.locator("#choice").select_option(label="car")
                page.get_by_role("button", name="Open", exact=True).click()
                page.locator("#drawing").wait_for()
                page.screenshot(path=IMAGES / "page.png")
            finally:
                server.terminate()
