"""What all plots share."""

from typing import Any

from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers.
BLUE, ORANGE, GREEN, RED, PURPLE, GREY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#555555"
CONDITION_COLOURS = {"intact": BLUE, "corroded": RED}


def with_grid(panel: Any) -> None:
    """Give a panel a light grid, and no frame."""
    panel.grid(color="#e3e6eb")
    panel.set_axisbelow(True)
    panel.spines[["top", "right"]].set_visible(False)


def panels(*labels: tuple[str, str], columns: int = 2, height: float = 3.3) -> tuple[Figure, list[Any]]:
    """One gridded panel for each pair of axis labels."""
    columns = min(columns, len(labels))
    rows = -(-len(labels) // columns)
    figure = Figure(figsize=(10, height * rows), layout="constrained")
    axes = [figure.add_subplot(rows, columns, k + 1) for k in range(len(labels))]
    for panel, (x, y) in zip(axes, labels, strict=True):
        panel.set_xlabel(x, parse_math=False)
        panel.set_ylabel(y, parse_math=False)
        with_grid(panel)
    return figure, axes
