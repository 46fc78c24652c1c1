"""Where lanes run on a surface, and how far each lies from the way in."""

import heapq
import math
from functools import lru_cache

import numpy as np

from rostow_desktop.model import Lane
from rostow_desktop.planning.lanes.problem.space import Space
from rostow_desktop.planning.lanes.steering.region import NO_BOXES, Region
from rostow_desktop.planning.lanes.steering.ways import Throat
from rostow_desktop.planning.problem.boxes import Floats

_GRID_M = 0.5
_LEAST_OPENING_M = 5.0
TURNING_M = 2.0
"""A lane that needs any turn at all is this much deeper than one that is entered straight."""
_UNREACHED_M = 30.0
_MOST_EDGES = 24


def laid_out(region: Region, boxes: Floats, pitch: float, length: float, axis: float) -> Floats:
    """The centre lines, `pitch` apart or more, that hold the most cells of this length.

    Each lies a whole number of lanes from a wall or from other cargo. Among equals they keep
    away from `axis`, so that what is left over is in one strip, by the way in.
    """
    sides, half = region.sides, pitch / 2
    edges = np.unique(np.concatenate([sides, boxes[:, 2], boxes[:, 3]]).round(3))
    starts = np.concatenate([edges + half, edges - half])
    hugging = region.gaps(starts, half - 1e-3, boxes, length)
    room = np.bincount(hugging.row, hugging.high - hugging.low, len(starts))
    best = np.argsort(-room)[: min(np.count_nonzero(room), _MOST_EDGES)]
    steps = pitch * np.arange(int((sides[-1] - sides[0]) / pitch))
    chains = starts[best, None] + np.where(best < len(edges), 1, -1)[:, None] * steps
    # A curved side has no edge to lie along.
    spread = (sides[0] + half + steps[:, None] + pitch * np.array([0.25, 0.5, 0.75])).ravel()
    ys = np.unique(np.concatenate([chains.ravel(), spread]).round(3))
    ys = ys[(ys > sides[0]) & (ys < sides[-1])]
    row, low, high = region.gaps(ys, half - 1e-3, boxes, length)
    cells = (high - low + 1e-3) / length
    worth = np.bincount(row, 0.7 * np.floor(cells) + 0.3 * cells, len(ys))
    ys, worth = ys[worth > 0], worth[worth > 0]
    return _best_apart(ys, worth + 0.01 * np.abs(ys - axis), pitch - 1.5e-3)


def lanes_for(space: Space, pitch: float, length: float, axis: float) -> tuple[Lane, ...]:
    """The painted lanes, or else lanes as they would be painted."""
    if space.surface.lanes or space.parking.shape.is_empty:
        return space.surface.lanes
    aft, _, fore, _ = space.parking.shape.bounds
    ys = laid_out(space.parking, NO_BOXES, pitch, length, axis).tolist()
    return tuple(Lane(id="", y_m=y, width_m=pitch, aft_m=aft, fore_m=fore) for y in ys)


def _best_apart(ys: Floats, worth: Floats, spacing: float) -> Floats:
    """Weighted interval scheduling."""
    before = np.searchsorted(ys, ys - spacing, "right").tolist()
    best = [0.0]
    for gain, count in zip(worth.tolist(), before, strict=True):
        best.append(max(best[-1], best[count] + gain))
    chosen, count = [], len(ys)
    while count:
        if best[count] > best[count - 1]:
            chosen.append(count - 1)
            count = before[count - 1]
        else:
            count -= 1
    return ys[chosen[::-1]]


class Depths:
    """The least that a vehicle must move sideways between a place and a ramp.

    Filling the deepest lanes first leaves open the way to every lane that is still empty.
    """

    def __init__(self, floor: Region, throats: tuple[Throat, ...], half: float) -> None:
        self._throats = throats
        self._ys = np.arange(floor.sides[0], floor.sides[-1], _GRID_M) if throats else np.zeros(1)
        self._gaps = row, low, high = floor.gaps(self._ys, half, least=2.0)
        self._depth = np.full(len(row), _UNREACHED_M)
        queue = [
            (0.0, index)
            for throat in throats
            for index in np.flatnonzero(
                (np.abs(self._ys[row] - throat.y) < max(throat.width / 2 - half, 0) + _GRID_M / 2)
                & (low < throat.x + 1)
                & (high > throat.x - 1)
            ).tolist()
        ]
        while queue:
            depth, index = heapq.heappop(queue)
            if depth < self._depth[index]:
                self._depth[index] = depth
                opening = np.minimum(high, high[index]) - np.maximum(low, low[index])
                beside = (np.abs(row - row[index]) == 1) & (opening > _LEAST_OPENING_M)
                for other in np.flatnonzero(beside).tolist():
                    heapq.heappush(queue, (depth + _GRID_M, other))

    def at(self, x: Floats, y: Floats) -> Floats:
        row, low, high = self._gaps
        if not len(row) or not self._throats:
            return np.zeros(len(x))
        along = np.maximum(np.maximum(low - x[:, None], x[:, None] - high), 0)
        depth = self._depth[(along + np.abs(self._ys[row] - y[:, None])).argmin(axis=1)]
        # Among equals, outer lanes and far ends come first.
        aside = np.min([np.abs(y - throat.y) for throat in self._throats], axis=0)
        away = np.min([np.abs(x - throat.x) for throat in self._throats], axis=0)
        return depth + TURNING_M * (depth > 0) + 0.1 * aside + 0.002 * away


@lru_cache(maxsize=512)
def depths(space: Space, throats: tuple[Throat, ...], half: float) -> Depths:
    return Depths(space.floor(frozenset(), throats, 4.0), throats, math.floor(half * 5) / 5)
