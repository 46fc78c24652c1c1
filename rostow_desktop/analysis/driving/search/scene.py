"""One vehicle among the walls and parked units of one stage."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from rostow_desktop.analysis.driving.floors import StageFloor
from rostow_desktop.analysis.driving.rectangles import (
    Flags,
    Floats,
    Points,
    Rectangles,
    joined,
    walls,
)
from rostow_desktop.analysis.driving.sweep import Path, Sweep, spread
from rostow_desktop.analysis.driving.vehicle import Vehicle

_MOST_COMPARISONS = 400_000
_STAND_OFF_M = 0.01
_CELL_M = 0.5
_MOST_CELLS = 40_000


class Scene:
    """Its tests hold for a vehicle that starts on the floor, as `stands` tells."""

    def __init__(self, vehicle: Vehicle, floor: StageFloor, parked: Rectangles) -> None:
        self.vehicle, self.floor = vehicle, floor.shape
        self.obstacles = joined([walls(floor.sides), parked])
        self._bounds = _bounds(self.obstacles)

    def stands(self, axle: Points, heading: Floats) -> Flags:
        """Whether the vehicle has room at each pose, and is on the floor."""
        outlines = self.vehicle.outlines(axle, heading)
        points = shapely.points(outlines.centre.real, outlines.centre.imag)
        return shapely.contains(self.floor, points) & self.free(outlines)

    def free(self, outlines: Rectangles) -> Flags:
        """Whether each rectangle touches nothing."""
        free = np.ones(len(outlines.centre), dtype=bool)
        bounds, batch = _bounds(outlines), _MOST_COMPARISONS // (self._bounds.shape[1] + 1) + 1
        for start in range(0, len(free), batch):
            aft, fore, starboard, port = bounds[:, start : start + batch, None]
            around = aft.min(), fore.max(), starboard.min(), port.max()
            near = np.flatnonzero(_meet(self._bounds, *around))
            meet = _meet(self._bounds[:, near], aft, fore, starboard, port)
            row, column = np.divmod(np.flatnonzero(meet), len(near) or 1)
            row += start
            free[row[outlines.take(row).overlap(self.obstacles.take(near[column]))]] = False
        return free

    def clear(self, paths: Sequence[Path]) -> tuple[Flags, Sweep]:
        """Whether each path touches nothing, by the same test as the replay."""
        sweep, clear = Sweep(paths), np.ones(len(paths), dtype=bool)
        clear[sweep.meetings(self.obstacles, lambda path, _: path >= 0)[0]] = False
        return clear, sweep

    def straight_runs(self, axle: Points, heading: Floats) -> tuple[Floats, Floats]:
        """How far the vehicle can reverse (a negative figure) and go ahead from each free pose."""
        own, other = self.vehicle.outlines(axle[:, None], heading[:, None]), self.obstacles
        meets, parts = np.array(-math.inf), np.array(math.inf)
        # Seen along each axis that could separate them, the two overlap for a stretch of the run.
        for axis in (own.direction, own.direction * 1j, other.direction, other.direction * 1j):
            reach = _reach(own, axis) + _reach(other, axis)
            distance = ((other.centre - own.centre) * axis.conj()).real
            rate = (own.direction * axis.conj()).real
            rate = np.where(np.abs(rate) < 1e-12, 1e-12, rate)
            meets = np.maximum(meets, distance / rate - reach / np.abs(rate))
            parts = np.minimum(parts, distance / rate + reach / np.abs(rate))
        hit = meets <= parts
        astern = np.where(hit & (meets < 0), parts, -math.inf).max(axis=1)
        ahead = np.where(hit & (parts > 0), meets, math.inf).min(axis=1)
        return np.minimum(astern + _STAND_OFF_M, 0), np.maximum(ahead - _STAND_OFF_M, 0)


def _bounds(rectangles: Rectangles) -> Floats:
    """Rows of aft, fore, starboard and port. Single precision is twice as quick to compare."""
    along, across = (extent + 0.001 for extent in rectangles.extents())
    x, y = rectangles.centre.real, rectangles.centre.imag
    return np.array([x - along, x + along, y - across, y + across], dtype=np.float32)


def _meet(bounds: Floats, aft: Floats, fore: Floats, starboard: Floats, port: Floats) -> Flags:
    return (bounds[0] < fore) & (bounds[1] > aft) & (bounds[2] < port) & (bounds[3] > starboard)


def _reach(rectangles: Rectangles, axis: Points) -> Floats:
    turn = rectangles.direction * axis.conj()
    return rectangles.half_length * np.abs(turn.real) + rectangles.half_breadth * np.abs(turn.imag)


class DistanceField:
    """How far the body's centre has to go to reach one of `goals`, if it need not steer.

    Its cells err towards being free, so where it finds no way there is none.
    """

    def __init__(self, scene: Scene, goals: Points) -> None:
        aft, starboard, fore, port = scene.floor.bounds
        self._cell = max(_CELL_M, math.sqrt((fore - aft) * (port - starboard) / _MOST_CELLS))
        self._origin = complex(aft, starboard) - self._cell * (2 + 2j)
        self._shape = int((fore - aft) / self._cell) + 5, int((port - starboard) / self._cell) + 5
        open_ = self._free_cells(scene)
        self._metres = np.full(open_.size, math.inf)
        neighbours = np.array([1, -1, self._shape[1], -self._shape[1]])
        front, metres = self._index(goals), 0.0
        while len(front):
            self._metres[front], open_[front] = metres, False
            front = (front[:, None] + neighbours).ravel()
            front = np.unique(front[open_[front]])
            metres += self._cell

    def at(self, centres: Points) -> Floats:
        return self._metres[self._index(centres)]

    def _cells(self, points: Points) -> tuple[np.ndarray, np.ndarray]:
        """Kept off the outermost cells, so that each has four neighbours."""
        scaled = (points - self._origin) / self._cell
        column = np.clip(np.rint(scaled.real), 1, self._shape[0] - 2).astype(np.intp)
        return column, np.clip(np.rint(scaled.imag), 1, self._shape[1] - 2).astype(np.intp)

    def _index(self, points: Points) -> np.ndarray:
        column, row = self._cells(points)
        return column * self._shape[1] + row

    def _free_cells(self, scene: Scene) -> Flags:
        free = np.zeros(self._shape, dtype=bool)
        free[1:-1, 1:-1] = True
        vehicle, obstacles = scene.vehicle, scene.obstacles
        radius = min(vehicle.half_breadth_m, vehicle.half_length_m) - self._cell * math.sqrt(0.5)
        along, across = obstacles.extents()
        corner = along + 1j * across + max(radius, 0) * (1 + 1j)
        first_column, first_row = self._cells(obstacles.centre - corner)
        last_column, last_row = self._cells(obstacles.centre + corner)
        rows = last_row - first_row + 1
        owner, cell = spread((last_column - first_column + 1) * rows)
        column = first_column[owner] + cell // rows[owner]
        row = first_row[owner] + cell % rows[owner]
        near = obstacles.take(owner)
        seen = (self._origin + (column + 1j * row) * self._cell - near.centre) / near.direction
        beyond = np.abs(seen.real) - near.half_length, np.abs(seen.imag) - near.half_breadth
        blocked = np.hypot(*np.maximum(beyond, 0)) < radius
        free[column[blocked], row[blocked]] = False
        return free.ravel()
