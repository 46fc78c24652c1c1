"""The turns that take a vehicle out of a lane, with what each one sweeps.

Any move from one lane to another is a turn, a straight run, and a second turn driven backwards.
A turn does not depend on the distance between the lanes, so one table serves them all.
"""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np

from rostow_desktop.model import Step
from rostow_desktop.planning.lanes.steering.body import Body, driven, poses_along
from rostow_desktop.planning.lanes.steering.region import FAR, clamp
from rostow_desktop.planning.problem.boxes import Floats

_ANGLES_DEG = (1, 2, 4, 7, 11, 16, 23, 32, 45, 65, 90)
_POSES_A_STEP = 7
_FINE_M = 0.02
_COARSE_M = 0.15


class Turns:
    """Each turn starts at the origin, facing along x. Its `bearing` indexes `angles`.

    Turns of no length come last, one for each angle: they stand for a ramp at that angle.
    """

    def __init__(self, body: Body, side_gap_m: float, ramp_angles: tuple[float, ...]) -> None:
        self.body = body
        sizes = sorted({*np.radians(_ANGLES_DEG).tolist(), *ramp_angles})
        self.angles = np.array([*sizes, *(-size for size in sizes)])
        self._edges = _band_edges(body)
        self.steps: list[tuple[Step, ...]] = []
        bearings, least, greatest = [], [], []
        for steps, low, high, index in self._to_port(sizes, side_gap_m):
            self.steps += [steps, tuple((travel, -curvature) for travel, curvature in steps)]
            bearings += [index, index + len(sizes)]
            least += [low, low[::-1]]
            greatest += [high, high[::-1]]
        self.count = len(self.steps)
        self.steps += [()] * len(self.angles)
        self.bearing = np.array([*bearings, *range(len(self.angles))])
        ends = np.array([driven((0.0, 0.0, 0.0), steps) for steps in self.steps])
        self.dx, self.dy = ends[:, 0], ends[:, 1]
        travel = np.array([sum(metres for metres, _ in steps) for steps in self.steps])
        self.metres, self.direction = np.abs(travel), np.sign(travel)
        nothing = np.full((len(self.angles), len(self._edges) - 1), FAR)
        self._least = _range_table(np.vstack([*least, nothing]).T)
        self._most = _range_table(np.vstack([*(-high for high in greatest), nothing]).T)

    def extents(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """The least and greatest x that each turn (rows) covers in each band (columns)."""
        last = len(self._edges) - 2
        first = clamp(np.searchsorted(self._edges, low, "right") - 1, 0, last)
        stop = clamp(np.searchsorted(self._edges, high, "left"), first + 1, last + 1)
        level = np.log2(stop - first).astype(int)
        second = stop - (1 << level)
        least = np.minimum(self._least[level, first], self._least[level, second])
        most = np.minimum(self._most[level, first], self._most[level, second])
        return least.T, -most.T

    def _to_port(
        self, sizes: list[float], side_gap_m: float
    ) -> list[tuple[tuple[Step, ...], Floats, Floats, int]]:
        """Turns of positive angle, from full lock to one that can leave a wall."""
        found, seen = [], set()
        for direction in (1, -1):
            for swing in (math.inf, 1.0, 0.68 * side_gap_m, 0.15 * side_gap_m):
                steps = _spiral(self.body, direction, swing, sizes)
                if steps in seen:
                    continue
                pose, pieces = (0.0, 0.0, 0.0), []
                for step in steps:
                    pieces.append(poses_along(pose, step, _POSES_A_STEP))
                    pose = driven(pose, [step])
                low, high = self.body.covered(np.vstack(pieces), self._edges)
                low, high = np.minimum.accumulate(low), np.maximum.accumulate(high)
                for index in range(len(steps)):
                    last = (index + 1) * _POSES_A_STEP - 1
                    if (turn := steps[: index + 1]) not in seen:
                        seen.add(turn)
                        found.append((turn, low[last], high[last], index))
        return found


@lru_cache(maxsize=64)
def turns_of(body: Body, side_gap_m: float, ramp_angles: tuple[float, ...]) -> Turns:
    return Turns(body, side_gap_m, ramp_angles)


def _spiral(body: Body, direction: int, swing_m: float, angles: list[float]) -> tuple[Step, ...]:
    """The tightest turn in which the trailing end swings out by no more than `swing_m`."""
    overhang = body.rear if direction > 0 else body.front
    offset, steps = 0.0, []
    for start, end in pairwise([0.0, *angles]):
        angle = np.linspace(start, end, 9)[1:]
        swung = overhang * np.sin(angle) + body.half * (np.cos(angle) - 1) - offset
        needed = (swung - max(swing_m, 0.01)) / (math.cos(start) - np.cos(angle))
        radius = max(body.radius, 0.5, float(needed.max()))
        # Few digits keep the saved routes short, and rounding down keeps to the radius.
        curvature = math.floor(1e6 / radius) / 1e6
        steps.append((direction * (end - start) / curvature, direction * curvature))
        offset += (math.cos(start) - math.cos(end)) / curvature
    return tuple(steps)


def _band_edges(body: Body) -> Floats:
    """Fine beside the lane, where the clearances are; the outermost bands stay empty."""
    fine = body.half + 0.002 + np.arange(0, 0.6, _FINE_M)
    coarse = np.arange(fine[-1] + _COARSE_M, body.length + body.radius + 6, _COARSE_M)
    inner = np.linspace(0, fine[0], 5)[1:-1]
    side = np.concatenate([inner, fine, coarse, coarse[-1] + np.array([2, 5, 10, 20, 50, FAR])])
    return np.concatenate([-side[::-1], [0.0], side])


def _range_table(values: Floats) -> Floats:
    """A sparse table: level k, row i holds the least of the 2**k rows from i."""
    levels = [values.astype(np.float32)]
    while (span := 1 << (len(levels) - 1)) * 2 <= len(values):
        level = levels[-1].copy()
        level[:-span] = np.minimum(level[:-span], level[span:])
        levels.append(level)
    return np.stack(levels)
