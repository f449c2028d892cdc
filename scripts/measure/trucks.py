"""The truck against a rigid pier, and against the tutorial's pier at every speed."""

import numpy as np

import impactsim
from measure.cache import run_cached
from measure.pages import publish, scenario, table

MASS, SPEED = 36.3e3, 22.352
MEASURED = {0.010: 4000e3, 0.025: 2670e3}  # the worst mean force over each time
SPEEDS = range(5, 85, 5)  # mph
RIGID_PIER = {
    "column": {
        "length": 3.6,
        "section": {"width": 1.8, "depth": 1.8},
        "concrete": {"model": "elastic", "modulus": 100e9},
        "supports": {"base": "fixed", "top": "fixed"},
    },
    "loads": {
        "gravity": False,
        "transverse": {"vehicle": {"type": "truck", "mass": MASS, "velocity": SPEED}},
    },
    "mesh": {"size": 0.45},
}


def _verdict(case: impactsim.Scenario) -> str:
    return str(impactsim.simulate(case).verdict)


def on_a_rigid_pier() -> list[tuple[str, str, str]]:
    result = impactsim.simulate(impactsim.Scenario.model_validate(RIGID_PIER))
    history = result.history
    times, steps = history["time_s"], np.diff(history["time_s"], prepend=0)
    impulse = np.cumsum(history["force_N"] * steps)
    rows = []
    for window, measured in MEASURED.items():
        mean = np.max(np.interp(times + window, times, impulse) - impulse) / window
        rows.append(
            (
                f"Worst mean over {window * 1e3:g} ms",
                f"{mean / 1e3:.0f} kN",
                f"{mean / measured - 1:+.0%} on the test",
            )
        )
    lost = MASS * (SPEED - history["striker_velocity_m_s"][-1])
    held = np.sum((history["reaction_1_N"] + history["reaction_2_N"]) * steps)
    rows.append(
        ("Impulse on the supports", f"{held / 1e3:.0f} kN·s", f"{held / lost - 1:+.2%} on the momentum lost")
    )
    return [*rows, ("Energy error", f"{result.energy_error:.2%}", "of what the pier took")]


def trucks() -> None:
    lines = []
    for name, changes in {"as it stands": {}, "without its corrosion": {"corrosion": None}}.items():
        key, base = "loads.transverse.vehicle.velocity", scenario("bridge-pier", changes)
        verdicts = run_cached(_verdict, [impactsim.with_values(base, {key: f"{mph} mph"}) for mph in SPEEDS])
        spans = {
            own: [mph for mph, found in zip(SPEEDS, verdicts, strict=True) if found == own]
            for own in verdicts
        }
        words = "; ".join(f"{own} at {', '.join(map(str, speeds))}" for own, speeds in spans.items())
        lines.append(f"- The tutorial's pier {name}: {words} mph.")
    header = "36.3 t at 50 mph, on a rigid pier", "Computed", ""
    publish("piers.md", "trucks", table(header, on_a_rigid_pier()), "\n".join(lines))
