"""Pulling a point onto a corner, an edge or the grid."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rostow_desktop.model import Outline, Point
from rostow_desktop.model.limits import MAX_COORDINATE_M
from rostow_desktop.ui.ship.editing.picking import edges, nearest_on_edge
from rostow_desktop.ui.ship.editing.shapes import shift, tidy

SnapKind = Literal["corner", "edge", "grid", "free"]
Axis = Literal[0, 1]

_CENTRE_LINE = ((-MAX_COORDINATE_M, 0.0), (MAX_COORDINATE_M, 0.0))
_GRID_STEPS_M = (0.01, 0.05, 0.1, 0.25, 0.5, 1.0, 5.0)
_MILLIMETRE = 0.001


@dataclass(frozen=True)
class Snap:
    """A snapped point, and what it lies on."""

    at: Point
    kind: SnapKind


def grid_step_m(metres_per_pixel: float) -> float:
    """The finest round step that the mouse can hit."""
    return next((s for s in _GRID_STEPS_M if s >= 3 * metres_per_pixel), _GRID_STEPS_M[-1])


def held_axis(start: Point, at: Point) -> Axis:
    """The axis that Shift keeps a move on."""
    return 0 if abs(at[0] - start[0]) >= abs(at[1] - start[1]) else 1


class Snapper:
    """Made once for a gesture. A snapped corner is the very point that it snapped to."""

    def __init__(self, outlines: Iterable[Outline], centre_line: bool = True) -> None:
        self._edges = [edge for outline in outlines for edge in edges(outline)]
        self._corners = [start for start, _ in self._edges]
        self._edges += [_CENTRE_LINE] if centre_line else []
        ends = np.array(self._edges, dtype=float).reshape(-1, 2, 2)
        self._low, self._high = ends.min(axis=1), ends.max(axis=1)

    def snap(self, at: Point, reach: float, grid_m: float | None) -> Snap:
        near = self._near(at, reach)
        corners = [self._corners[index] for index in near if index < len(self._corners)]
        if corner := _closest(corners, at, reach):
            return Snap(corner, "corner")
        lines = {nearest_on_edge(*self._edges[index], at): self._edges[index] for index in near}
        if foot := _closest(lines, at, reach):
            start, end = lines[foot]
            axis = held_axis(start, end)
            value = _crossing(lines.values(), foot, axis, reach)
            value = _on_grid(foot[axis], grid_m) if value is None else value
            return Snap(_point_on(start, end, axis, value), "edge")
        gridded = _on_grid(at[0], grid_m), _on_grid(at[1], grid_m)
        return Snap(gridded, "grid" if grid_m else "free")

    def snap_along(
        self, start: Point, at: Point, axis: Axis, reach: float, grid_m: float | None
    ) -> Snap:
        """On the line through `start`: in line with a corner, where an edge crosses, or gridded."""

        def placed(value: float) -> Point:
            return (value, start[1]) if axis == 0 else (start[0], value)

        held = placed(at[axis])
        if corner := _closest([placed(corner[axis]) for corner in self._corners], held, reach):
            return Snap(corner, "corner")
        near = [self._edges[index] for index in self._near(held, reach)]
        if (value := _crossing(near, held, axis, reach)) is not None:
            return Snap(placed(value), "edge")
        return Snap(placed(_on_grid(at[axis], grid_m)), "grid" if grid_m else "free")

    def snap_shape(
        self, corners: Outline, start: Point, at: Point, reach: float, grid_m: float | None
    ) -> tuple[Point, Snap]:
        """For a shape dragged from `start`: the corner that leads, and where it lands."""
        to = shift(start, at)
        by_distance = sorted(corners, key=lambda corner: math.dist(corner, start))[:16]
        snaps = [(corner, self.snap(to(corner), reach, grid_m)) for corner in by_distance]
        for kind in ("corner", "edge"):
            if caught := [(corner, snap) for corner, snap in snaps if snap.kind == kind]:
                return min(caught, key=lambda pair: math.dist(to(pair[0]), pair[1].at))
        return snaps[0]

    def _near(self, at: Point, reach: float) -> list[int]:
        close = (self._low - reach <= at) & (self._high + reach >= at)
        return np.flatnonzero(close.all(axis=1)).tolist()


def _closest(points: Iterable[Point], at: Point, reach: float) -> Point | None:
    best = min(points, key=lambda point: math.dist(point, at), default=None)
    return best if best is not None and math.dist(best, at) < reach else None


def _on_grid(value: float, grid_m: float | None) -> float:
    step = grid_m or _MILLIMETRE
    return tidy(round(min(max(value, -MAX_COORDINATE_M), MAX_COORDINATE_M) / step) * step)


def _point_on(start: Point, end: Point, axis: int, value: float) -> Point:
    """The point of an edge that has `value` on `axis`, or else the nearer end."""
    other, span = 1 - axis, end[axis] - start[axis]
    share = (value - start[axis]) / span if span else 0.0
    if not 0 < share < 1:
        return start if share <= 0 else end
    rise = end[other] - start[other]
    level = tidy(start[other] + share * rise) if rise else start[other]
    return (value, level) if axis == 0 else (level, value)


def _crossing(
    lines: Iterable[tuple[Point, Point]], at: Point, axis: int, reach: float
) -> float | None:
    """Where along `axis` one of the lines cuts across the way through `at`, within reach."""
    other = 1 - axis
    points = [
        _point_on(start, end, other, at[other])
        for start, end in lines
        if held_axis(start, end) == other
        and min(start[other], end[other]) <= at[other] <= max(start[other], end[other])
    ]
    found = _closest(points, at, reach)
    return None if found is None else found[axis]
