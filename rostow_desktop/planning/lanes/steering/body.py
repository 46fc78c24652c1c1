"""A vehicle's outline, and the ground that it covers. Poses are those of the fixed axle."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Cargo, Step
from rostow_desktop.planning.lanes.steering.region import FAR, NO_BOXES, clamp
from rostow_desktop.planning.problem.boxes import Floats

AxlePose = tuple[float, float, float]
"""x, y and the way that the vehicle faces, in radians."""

_SLAB_M = 0.25
_POSE_SPACING_M = 0.4


class Body(NamedTuple):
    """How far a vehicle reaches from its axle, with the quarter gaps of the driving rule."""

    rear: float
    front: float
    half: float
    radius: float

    @classmethod
    def of(cls, cargo: Cargo) -> "Body":
        return cls(
            rear=cargo.axle_m + cargo.end_gap_m / 4,
            front=cargo.length_m - cargo.axle_m + cargo.end_gap_m / 4,
            half=cargo.breadth_m / 2 + cargo.side_gap_m / 4,
            radius=cargo.turning_radius_m,
        )

    @property
    def length(self) -> float:
        return self.rear + self.front

    def extents(
        self, x: Floats, y: Floats, angle: Floats, run: Floats | float, low: Floats, high: Floats
    ) -> tuple[Floats, Floats]:
        """The least and greatest x that a straight `run` from each pose covers in each band.

        Rows are poses and columns are bands. Where the two do not meet, least exceeds greatest.
        """
        ahead = (self.front - self.rear + run) / 2
        reach = ((self.length + np.abs(run)) / 2 + np.zeros_like(x))[:, None]
        middle_x = (x + ahead * np.cos(angle))[:, None]
        middle_y = (y + ahead * np.sin(angle))[:, None]
        # A rectangle is the same turned half round, and the same from above when mirrored.
        slant = (angle + math.pi / 2) % math.pi - math.pi / 2
        side = np.where(slant < 0, -1.0, 1.0)[:, None]
        slant = clamp(np.abs(slant), 1e-7, math.pi / 2 - 1e-7)[:, None]
        cos, sin = np.cos(slant), np.sin(slant)
        one, other = (low - middle_y) * side, (high - middle_y) * side
        low, high = np.minimum(one, other), np.maximum(one, other)
        corner = reach * sin - self.half * cos

        def foremost(at: Floats) -> Floats:
            return np.minimum((reach - at * sin) / cos, (at * cos + self.half) / sin)

        top = reach * sin + self.half * cos - 1e-4
        met = (low < top) & (high > -top)
        least = middle_x - foremost(clamp(corner, -high, -low))
        greatest = middle_x + foremost(clamp(corner, low, high))
        return np.where(met, least, FAR), np.where(met, greatest, -FAR)

    def covered(self, poses: Floats, edges: Floats) -> tuple[Floats, Floats]:
        """`extents` in the bands between `edges`, widened to cover the ground between poses."""
        x, y, angle = poses.T
        least, greatest = self.extents(x, y, angle, 0.0, edges[:-1], edges[1:])
        swing = np.abs(np.diff(angle)) * (self.half + self.front * np.abs(np.sin(angle[1:])))
        stride = np.abs(np.diff(x)) + swing
        margin = np.append(stride, 0.0)[:, None]
        return least - margin, greatest + margin

    def sweep(self, pose: AxlePose, steps: Sequence[Step]) -> Floats:
        """Boxes that hold all that the steps cover."""
        pieces = []
        turning: list[Floats] = []
        for travel, curvature in steps:
            if curvature or abs(math.sin(pose[2])) > 1e-6:
                count = abs(travel) * (1 + abs(curvature) * self.front) / _POSE_SPACING_M
                turning.append(poses_along(pose, (travel, curvature), int(count) + 2))
            else:
                ends = [min(travel, 0) - self.rear, max(travel, 0) + self.front]
                aft, fore = sorted(pose[0] + end * math.cos(pose[2]) for end in ends)
                pieces.append(np.array([[aft, fore, pose[1] - self.half, pose[1] + self.half]]))
                pieces.append(self._slabs(turning))
                turning = []
            pose = driven(pose, [(travel, curvature)])
        return np.vstack([*pieces, self._slabs(turning)])

    def _slabs(self, turning: list[Floats]) -> Floats:
        if not turning:
            return NO_BOXES
        poses = np.vstack(turning)
        ends = poses[:, 1:2] + np.sin(poses[:, 2:]) * np.array([-self.rear, self.front])
        reach = self.half * np.abs(np.cos(poses[:, 2:])) + 0.005
        low, high = (ends - reach).min(), (ends + reach).max()
        edges = np.linspace(low, high, int((high - low) / _SLAB_M) + 2)
        least, greatest = self.covered(poses, edges)
        boxes = np.column_stack([least.min(axis=0), greatest.max(axis=0), edges[:-1], edges[1:]])
        return boxes[boxes[:, 0] < boxes[:, 1]]


def driven(pose: AxlePose, steps: Iterable[Step]) -> AxlePose:
    """Where the steps end."""
    x, y, angle = pose
    for travel, curvature in steps:
        turn = travel * curvature
        chord = travel * math.sin(turn / 2) / (turn / 2) if turn else travel
        x += chord * math.cos(angle + turn / 2)
        y += chord * math.sin(angle + turn / 2)
        angle += turn
    return x, y, angle


def poses_along(pose: AxlePose, step: Step, count: int) -> Floats:
    """Evenly spaced, from the start of a step to its end."""
    travel = np.arange(count) * (step[0] / (count - 1))
    turn = travel * step[1]
    chord = travel * np.sinc(turn / (2 * math.pi))
    x = pose[0] + chord * np.cos(pose[2] + turn / 2)
    y = pose[1] + chord * np.sin(pose[2] + turn / 2)
    return np.column_stack([x, y, pose[2] + turn])


def backwards(steps: Sequence[Step]) -> tuple[Step, ...]:
    return tuple((-travel, curvature) for travel, curvature in reversed(steps))


def joined(steps: Iterable[Step]) -> tuple[Step, ...]:
    """Steps of one curvature made one, which also drops a run out and straight back."""
    merged = [
        (sum(travel for travel, _ in alike), curvature)
        for curvature, alike in groupby(steps, key=lambda step: step[1])
    ]
    return tuple(step for step in merged if abs(step[0]) > 1e-6)


def shunts(steps: Sequence[Step]) -> int:
    """Changes of direction."""
    return sum(one[0] * other[0] < 0 for one, other in pairwise(steps))
