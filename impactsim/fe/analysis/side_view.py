"""The damage in the plane of impact, small enough to store with a trial."""

import numpy as np

from impactsim.fe.analysis import condition
from impactsim.fe.model.build import Model

_MOST_CELLS = 6000


def side_view(model: Model) -> list[list[float]]:
    """A row for each element on that plane.

    It holds x and z of four corners, the crack's width, crushing, and the crack's normal in x and z.
    """
    cells, nodes = model.solid.cells, model.positions
    y = nodes[cells, 1] - np.median(nodes[: len(model.solid.nodes), 1]) * (model.copies == 1)
    cut = np.flatnonzero(
        (y.min(axis=1) <= 1e-6) & (y.max(axis=1) > 1e-6) | (y.max(axis=1) > -1e-6) & (y.max() < 1e-6)
    )
    cut = cut[:: len(cut) // _MOST_CELLS + 1]
    corners = (nodes + model.system.nodes.displacement[:, : len(nodes)].T)[cells[cut]]
    lower, upper = (
        np.take_along_axis(c, np.argsort(c[..., 0])[:, [0, -1], None], 1)
        for c in (corners[:, :4], corners[:, 4:])
    )
    outline = np.concatenate([lower, upper[:, ::-1]], axis=1)[..., [0, 2]].reshape(-1, 8)
    width, crushing = condition.crack_width(model)[cut], condition.crushing(model, cut)
    normal = condition.crack_normal(model)[cut, ::2]
    return list(np.column_stack([outline, width, np.clip(crushing - 1, 0, 1), normal]).round(5).tolist())
