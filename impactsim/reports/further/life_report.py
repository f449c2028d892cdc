"""The plots and report of a service-life forecast."""

from pathlib import Path

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Page, Table, figure, picture
from impactsim.scenario.files.writer import inputs
from impactsim.structure import variants
from impactsim.studies.life.forecast import NOMINAL, Forecast, State
from impactsim.studies.life.study import ServiceLife

_FIB, _ASSUMED = "typical value after fib Bulletin 34", "assumed; not from a source"
SOURCES = {
    "surface_chloride": _ASSUMED + " (splash zone, by weight of cement)",
    "critical_chloride": _FIB,
    "initial_chloride": _ASSUMED,
    "diffusion": _FIB + " (Portland cement, w/c 0.5, at 28 days)",
    "ageing": _FIB + " (Portland cement)",
    "convection_depth": _FIB + " (splash zone)",
    "carbonation_depth": _ASSUMED + " (after one year; it grows with √t)",
    **dict.fromkeys((f"life.scatter.{key}" for key in ("diffusion", "ageing", "critical_chloride")), _FIB),
    "layer_a_growth": "layer depth over attack depth in the example of Alekseytsev and Yurusov (2025)",
    "layer_b_growth": "layer depth over attack depth in the example of Alekseytsev and Yurusov (2025)",
}


def _yearly_lines(result: ServiceLife) -> list[str]:
    if result.hits_a_year is None:
        return []
    chance, year = result.table["yearly_probability"], result.target_year
    when = "stays under the target" if year is None else f"passes the target in year {year}"
    return [
        f"With {result.hits_a_year:.2g} hits a year, the yearly probability of failure goes from "
        f"{chance[0]:.1e} to {chance[-1]:.1e}, and {when}."
    ]


def _yearly(result: ServiceLife, target: float) -> Figure:
    plot, (axes,) = style.panels(("Year", "Probability of failure in the year"))
    table = result.table
    axes.fill_between(
        table["year"], table["yearly_lower"], table["yearly_upper"], alpha=0.25, label="95 % band"
    )
    axes.plot(table["year"], table["yearly_probability"])
    axes.axhline(target, color=style.RED, ls="--", label="target")
    axes.set_yscale("log")
    axes.legend(fontsize=8)
    return plot


def verdict_lines(result: ServiceLife) -> list[str]:
    """The forecast in a few sentences."""
    table, force = result.table, f"{result.load / 1e3:.1f} kN"
    if result.failure_year is None:
        headline = f"The column takes {force} through all {table['year'][-1]:.0f} years."
    elif result.failure_year == 0:
        headline = f"The column cannot take {force} even when new."
    else:
        headline = f"The column stops taking {force} in year {result.failure_year}."
    start = (
        "never start to corrode"
        if result.initiation_year is None
        else f"start to corrode after {result.initiation_year:.1f} years"
    )
    chance, capacity = table["failure_probability"], table["capacity_N"] / 1e3
    return [
        headline,
        f"The bars {start}. The capacity goes from {capacity[0]:.1f} to {capacity[-1]:.1f} kN.",
        f"If the impact happens, the probability of failure is {chance[0]:.1%} when new "
        f"and {chance[-1]:.1%} at the end.",
        *_yearly_lines(result),
        *(
            f"Year {year}: the design capacity is {own / 1e3:.1f} kN, which is "
            f"{'adequate' if own >= result.load else 'inadequate'}."
            for year, own in result.fe_capacity.items()
            if result.fe_is_design and own is not None
        ),
        "A forecast is not an inspection: confirm the state on site before you rely on it.",
    ]


def _by_year(result: ServiceLife) -> Figure:
    table, year = result.table, result.table["year"]
    labels = "Capacity under a sudden load, kN", "Mass loss, %", "Probability of failure", "Reliability index"
    plot, (strength, loss, chance, index) = style.panels(*(("Year", label) for label in labels))
    strength.fill_between(
        year, table["capacity_5_N"] / 1e3, table["capacity_95_N"] / 1e3, alpha=0.2, label="5 to 95 %"
    )
    strength.plot(year, table["capacity_N"] / 1e3, label="nominal")
    strength.axhline(result.load / 1e3, color=style.RED, ls="--", label="load")
    if solid := {when: force / 1e3 for when, force in result.fe_capacity.items() if force is not None}:
        strength.plot(
            list(solid),
            list(solid.values()),
            "ko",
            label="design capacity" if result.fe_is_design else "3D model",
        )
    strength.set_ylim(0)
    loss.plot(year, 100 * table["mass_loss"], label="bars")
    loss.plot(year, 100 * table["stirrup_mass_loss"], label="stirrups")
    for panel, name, short in (
        (chance, "failure_probability", "probability"),
        (index, "reliability_index", "index"),
    ):
        panel.fill_between(
            year, table[f"{short}_lower"], table[f"{short}_upper"], alpha=0.25, label="95 % band"
        )
        panel.plot(year, table[name])
    for panel in plot.axes:
        panel.legend(fontsize=8)
    return plot


def _families(forecast: Forecast, result: ServiceLife) -> Figure:
    plot, (curves, fragility) = style.panels(
        ("Axial load N, kN", "Capacity under a sudden load, kN"),
        ("Sudden force P, kN", "Probability of failure"),
        height=3.8,
    )
    years = np.unique(np.linspace(0, forecast.life.years, 5).round().astype(int))
    for year, state in zip(years, forecast.states(years, NOMINAL)[0].tolist(), strict=True):
        colour = colormaps["viridis"](0.9 * year / years[-1])
        method = SectionMethod(variants.under_any_axial(forecast.scenario_in(State(*state))))
        levels = np.linspace(0, method.axial_capacity, 14)
        curves.plot(
            levels / 1e3,
            [found.dynamic / 1e3 for found in method.capacities(levels.tolist())],
            color=colour,
            label=f"year {year}",
        )
        ordered = np.sort(result.sampled_capacity[:, year])
        fragility.plot(ordered / 1e3, np.linspace(0, 1, len(ordered)), color=colour)
    curves.plot(forecast.scenario.loads.axial / 1e3, result.load / 1e3, "k*", ms=11, label="this load")
    curves.legend(fontsize=8)
    return plot


def _constants(forecast: Forecast) -> Table:
    rows = [
        (key, value, SOURCES.get(key.removeprefix("life.exposure."), _ASSUMED) if assumed else "given")
        for key, value, assumed in inputs(forecast.scenario)
        if key.startswith(("life.exposure", "life.scatter", "life.inspection", "life.hits"))
    ]
    if name := forecast.life.exposure.grade:
        of_class = "life.exposure.kind", "life.exposure.corrosion_current", "life.scatter.corrosion_current"
        rows = [
            (key, value, f"class {name}" if key in of_class and source != "given" else source)
            for key, value, source in rows
        ]
    rows += [
        ("Current used", f"{forecast.current * 100:.3g} uA/cm^2", "as given, rescaled by any inspection"),
        ("Loss of radius", "0.0116 mm a year for each uA/cm^2", "Faraday's law"),
        (
            "Deepest pit over mean attack",
            f"{forecast.pitting:g}",
            "under chlorides, from the median strength of 988 corroded bars",
        ),
        ("Bar ductility", "× (1 − 5ψ)", "Du, Clark and Chan (2005)"),
        ("Strength of the cracked cover", "1/(1 + 0.1·ε1/0.002)", "Coronelli and Gambarova (2004)"),
    ]
    return Table(("Constant", "Value", "Source"), rows)


def write_life_report(forecast: Forecast, result: ServiceLife, folder: Path) -> None:
    """Write the plots and the page of `life`."""
    error = result.interpolation_error
    note = (
        "Capacities are by the section method. Those of the samples are interpolated, with an error of "
        f"{error['mean']:.1%} on average and {error['largest']:.1%} at most, as a share of the new "
        "column's capacity."
    )
    page = Page(
        "Service life",
        forecast.scenario,
        "good" if result.failure_year is None and result.target_year is None else "bad",
        verdict_lines(result),
        [note],
    )
    image = picture(_by_year(result), f"At the scenario's axial load, from {forecast.life.samples} samples.")
    (folder / "life.png").write_bytes(image.data)
    page.sections["Year by year"] = [
        image,
        picture(_families(forecast, result), "Limit curves and fragility curves over time."),
    ]
    if hits := forecast.life.hits:
        caption = "Every hit is taken at the scenario's height, and with its whole force along x."
        page.sections["How likely"] = [picture(_yearly(result, hits.target), caption)]
    if result.fe_capacity:
        quick = result.table["capacity_N"]
        rows = [
            (
                year,
                figure(quick[year], 1e-3),
                figure(force, 1e-3),
                figure(quick[year] / force - 1 if force else None, 1, "+.0%"),
            )
            for year, force in result.fe_capacity.items()
        ]
        page.sections["Section method against the 3D model"] = [
            Table(
                ("Year", "Section, kN", "Design, kN" if result.fe_is_design else "3D, kN", "Difference"), rows
            )
        ]
    ranked = sorted(result.influence.items(), key=lambda item: -abs(item[1]))
    header = "Input", f"Rank correlation with the margin in year {result.influence_year}"
    page.sections["What matters most"] = [
        Table(header, [(name.replace("_", " "), f"{value:+.2f}") for name, value in ranked])
    ]
    page.sections["Constants"] = [_constants(forecast)]
    page.add_inputs()
    page.write(folder)
