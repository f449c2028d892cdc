"""The tables of corroded, short and wrapped beams and of shear columns, against the 3D model."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from scipy.stats import linregress

import impactsim
from impactsim.fe import validated
from impactsim.fe.analysis.run import Run
from impactsim.fe.model.build import build_model
from impactsim.structure.member import Member
from measure import series
from measure.cache import run_cached
from measure.hand_formulas import by_critical_crack, by_hand
from measure.ladder import errors
from measure.pages import IMAGES, publish, table
from measure.pushes import Pushed, pushed_with

PAGE = "validation.md"
TITLES = {
    "corroded_bending": "Corroded bars",
    "corroded_shear": "Corroded stirrups",
    "slender_beams": "Slender beams without stirrups",
    "short_beams": "Short spans",
    "shear_columns": "Columns in shear",
    "wrapped_shear": "Wrapped beams",
}


class Computed(NamedTuple):
    test: series.Test
    pushed: Pushed

    @property
    def ratio(self) -> float:
        return self.pushed.peak / self.test.measured

    @property
    def losses(self) -> tuple[float, ...]:
        return losses_of(self.test)


def losses_of(test: series.Test) -> tuple[float, ...]:
    """The shares that the bars and the stirrups have lost of their mass."""
    return tuple((test.row.get(key) or 0) / 100 for key in ("mass_loss", "tie_mass_loss"))


def group_of(test: series.Test) -> str:
    """The group of `validated.GROUPS` that a test belongs to, if any."""
    if any(losses_of(test)):
        return "corroded"
    if test.table == "wrapped_shear":
        return "wrapped"
    return "" if test.scenario.column.stirrups else "untied"


def computed(name: str) -> list[Computed]:
    tests = series.tests_of(name)
    return list(map(Computed, tests, pushed_with(test.scenario for test in tests)))


def _trusted(name: str) -> list[Computed]:
    return [own for own in computed(name) if own.pushed.verdict != "unreliable"]


def with_own_error(law: str) -> list[Computed]:
    """The members of the test set from which `assess` takes a group's model error."""
    tests = [test for name in TITLES for test in series.tests_of(name) if test.is_blind and group_of(test)]
    found = map(Computed, tests, pushed_with((test.scenario for test in tests), law))
    return [own for own in found if own.pushed.verdict != "unreliable"]


def as_stored(own: Computed) -> validated.Tested:
    row = own.test.row
    return validated.Tested(
        own.test.name,
        False,
        row["depth"] / 1e3,
        round(row["strength"] * 1e6),
        0.0,
        round(row["shear_span"] / row["depth"], 2),
        round(own.test.measured),
        round(own.pushed.peak),
        "flexure" if own.test.table == "corroded_bending" else "shear",
        own.pushed.shear,
        group_of(own.test),
        *(round(loss, 3) for loss in own.losses),
    )


def _errors(members: Iterable[Computed]) -> str:
    ratio = np.array([own.ratio for own in members])
    spread = f"{ratio.min():.2f} to {ratio.max():.2f}"
    return f"{len(ratio)}: {np.abs(ratio - 1).mean():.1%}, {ratio.mean() - 1:+.1%}, {spread}"


def _shares_lost(name: str, alike: tuple[str, ...]) -> dict[str, np.ndarray]:
    """By series: the bars' loss, and the strength lost in test and model against the sound beams alike."""
    groups, lost = defaultdict(list), defaultdict(list)
    for own in _trusted(name):
        groups[tuple(own.test.row[key] for key in ("series", *alike))].append(own)
    for (title, *_), members in groups.items():
        if sound := [(own.test.measured, own.pushed.peak) for own in members if not any(own.losses)]:
            for own in (own for own in members if any(own.losses)):
                shares = 1 - np.array([own.test.measured, own.pushed.peak]) / np.mean(sound, axis=0)
                lost[title + ("" if own.test.is_blind else " (fitting)")].append(shares)
    return {title: np.array(shares) for title, shares in lost.items()}


def _draw() -> str:
    figure = Figure(figsize=(14, 3.2), layout="constrained")
    across = {
        "corroded_bending": ("Bars' mass loss, %", lambda row: row["mass_loss"]),
        "corroded_shear": ("Stirrups' mass loss, %", lambda row: row["tie_mass_loss"]),
        "slender_beams": ("Depth, mm", lambda row: row["depth"]),
        "short_beams": ("Shear span over depth", lambda row: row["shear_span"] / row["depth"]),
        "wrapped_shear": ("Depth, mm", lambda row: row["depth"]),
    }
    for axes, (name, (label, value)) in zip(figure.subplots(1, 5, sharey=True), across.items(), strict=True):
        for blind, colour, part in ((False, "#aab2ba", "Fitting set"), (True, "#b4371f", "Test set")):
            own = [(value(c.test.row), c.ratio) for c in _trusted(name) if c.test.is_blind == blind]
            axes.scatter(*np.transpose(own), color=colour, s=14, linewidths=0, label=part)
        axes.axhline(1, color="k", lw=0.7)
        axes.set(xlabel=label, title=TITLES[name].removesuffix(" without stirrups"))
    figure.axes[0].set_ylabel("Computed over measured")
    figure.axes[0].legend(fontsize=8, frameon=False)
    figure.savefig(IMAGES / "series.png", dpi=90)
    return "![Computed over measured peaks of the beams](images/series.png)"


def beams() -> None:
    parts = {title: _trusted(name) for name, title in TITLES.items()}
    short = parts.pop(TITLES["short_beams"])
    parts["Short spans, with stirrups"] = [own for own in short if own.test.scenario.column.stirrups]
    parts["Short spans, without"] = [own for own in short if not own.test.scenario.column.stirrups]
    rows = [
        (title, *(_errors(own for own in members if own.test.is_blind == blind) for blind in (False, True)))
        for title, members in parts.items()
    ]
    lost = _shares_lost("corroded_bending", ("yield",)) | _shares_lost(
        "corroded_shear", ("tie_spacing", "shear_span")
    )
    shares = [
        (title, len(own), *(f"{share:.1%}" for share in own.mean(axis=0))) for title, own in lost.items()
    ]
    rusted = [own for own in parts[TITLES["corroded_bending"]] if own.test.is_blind]
    trend = np.polyfit([own.losses[0] for own in rusted], [own.ratio for own in rusted], 1)[0]
    wrapped = parts[TITLES["wrapped_shear"]]
    bare = pushed_with(impactsim.with_values(own.test.scenario, {"column.jackets": None}) for own in wrapped)
    added = [own.pushed.peak / control.peak - 1 for own, control in zip(wrapped, bare, strict=True)]
    gains = [
        (own.pushed.peak - control.peak) / (2e3 * own.test.row["gain"])
        for own, control in zip(wrapped, bare, strict=True)
        if own.test.row["gain"]
    ]
    left_out = sum(len(series.rows_of(name)) - len(_trusted(name)) for name in TITLES)
    publish(
        PAGE,
        "beams",
        table(("Tests: mean error, bias, ratios", "Fitting set", "Test set"), rows),
        f"{left_out} runs were unreliable. On the test set, the ratio with corroded bars changes by "
        f"{trend / 10:+.1%} for each 10 % of loss.",
        f"A wrap changes its beam's peak by {min(added):+.0%} to {max(added):+.0%}. The gain was measured on "
        f"{len(gains)} beams, and the model gives {' and '.join(f'{gain:.2f}' for gain in gains)} of it.",
        table(("Strength lost against the sound beams", "Beams", "Tests", "Model"), shares),
        _draw(),
    )


def _trend(sizes: list[float], ratios: list[float]) -> str:
    """The change in the ratio for twice the size, with its standard error."""
    fit = linregress(np.log2(sizes), ratios)
    return f"{fit.slope:+.1%} ± {fit.stderr:.1%}"


def slender_trends() -> None:
    """The model's trends on the slender beams of the test set, beside those of a code and of a theory."""
    members = [own for own in _trusted("slender_beams") if own.test.is_blind]
    rows = [own.test.row for own in members]
    methods = {
        "The model": [own.ratio for own in members],
        "EN 1992-1-1": [by_hand(own.test) / own.test.measured for own in members],
        "Critical shear crack theory": [by_critical_crack(row) / (1e3 * row["shear"]) for row in rows],
    }
    depths, spans = [row["depth"] for row in rows], [row["shear_span"] / row["depth"] for row in rows]
    lines = [(name, errors(own), _trend(depths, own), _trend(spans, own)) for name, own in methods.items()]
    header = f"{len(rows)} slender beams", "Error", "For twice the depth", "For twice the span over depth"
    publish(PAGE, "trends", table(header, lines))


def _drift_at_failure(case: impactsim.Scenario) -> float:
    """Pushed on, whatever its sideways resistance, until it is cut or cannot carry its axial load."""
    run = Run(build_model(Member.of(case)))
    run.phases[-1].residual = -np.inf
    return float(run.finish().history["displacement_m"][-1] / case.column.length)


def collapse_drifts() -> None:
    tests = [test for test in series.tests_of("shear_columns") if test.row["drift_at_collapse"]]
    far = [
        {"loads.transverse.push.to": 0.12 * test.scenario.column.length, "analysis.deflection_limit": 1}
        for test in tests
    ]
    cases = [impactsim.with_values(test.scenario, values) for test, values in zip(tests, far, strict=True)]
    ratio = np.array(run_cached(_drift_at_failure, cases)) / [t.row["drift_at_collapse"] / 100 for t in tests]
    publish(
        PAGE,
        "drifts",
        f"Pushed to 12 % at most, {np.sum(ratio >= 1)} of {len(tests)} columns reach the drift at which "
        f"the cyclic test lost its axial load. They fail at {np.median(ratio):.2f} of it in the median, "
        f"and from {ratio.min():.2f} to {ratio.max():.2f}.",
    )
