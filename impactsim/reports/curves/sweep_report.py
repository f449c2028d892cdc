"""The plot and report of a sweep."""

from pathlib import Path
from typing import Any

from impactsim.base.words import counted
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Page, Table, figure, picture
from impactsim.scenario.schema import Scenario

_QUANTITIES = {
    "static_N": ("Static capacity, kN", 1e-3),
    "dynamic_N": ("Dynamic capacity, kN", 1e-3),
    "design_capacity_N": ("Design capacity, kN", 1e-3),
    "design_capacity_m_s": ("Design velocity, m/s", 1.0),
    "utilisation": ("Utilisation", 1.0),
    "velocity_m_s": ("Velocity survived, m/s", 1.0),
    "peak_displacement_m": ("Peak displacement, mm", 1e3),
}


def _short(value: Any) -> str:
    text = str(value)
    return text if len(text) < 28 else text[:26] + "…"


def write_sweep_report(
    scenario: Scenario, method: str, cases: list[dict[str, Any]], rows: list[dict[str, Any]], folder: Path
) -> None:
    """The first key runs along the x axis; each combination of the others is a line."""
    first, *others = cases[0]
    shown = [name for name in _QUANTITIES if any(row.get(name) is not None for row in rows)] or [
        "peak_displacement_m"
    ]
    plot, axes = style.panels(*((first, _QUANTITIES[name][0]) for name in shown), height=4)
    numbers = [next(iter(row.values())) for row in rows]
    typed = [str(case[first]) for case in cases]
    places = [typed.index(text) for text in typed] if any(isinstance(n, str) for n in numbers) else numbers
    lines = [", ".join(f"{key} = {_short(case[key])}" for key in others) for case in cases]
    for panel, name in zip(axes, shown, strict=True):
        for label in dict.fromkeys(lines):
            own = sorted(
                (x, (row.get(name) or 0) * _QUANTITIES[name][1])
                for x, row, line in zip(places, rows, lines, strict=True)
                if line == label and row.get(name) is not None
            )
            panel.plot([x for x, _ in own], [y for _, y in own], "o-", label=label.replace("$", r"\$"))
        ticks = dict(zip(places, typed, strict=True))
        panel.set_xticks(list(ticks), map(_short, ticks.values()), parse_math=False, rotation=30, ha="right")
        panel.set_ylim(0)
    if others:
        axes[0].legend(fontsize=8)
    image = picture(plot, f"By the method '{method}'.")
    (folder / "sweep.png").write_bytes(image.data)
    words = [name for name in ("verdict", "failure_mode", "note") if any(row.get(name) for row in rows)]
    table = [
        [
            *case.values(),
            *(figure(row.get(name), _QUANTITIES[name][1]) for name in shown),
            *(row.get(name) or "" for name in words),
        ]
        for case, row in zip(cases, rows, strict=True)
    ]
    header = [
        first,
        *others,
        *(_QUANTITIES[name][0] for name in shown),
        *(name.replace("_", " ").capitalize() for name in words),
    ]
    page = Page(
        "Parameter sweep", scenario, "unsure", [f"{counted(len(rows), 'case')} of {' and '.join(cases[0])}."]
    )
    page.sections["Results"] = [image, Table(header, table)]
    page.add_sketch()
    page.add_inputs()
    page.write(folder)
