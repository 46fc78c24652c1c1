"""The ground that many paths cover, and what stands on it.

An arc is followed in poses at most a degree and 0.25 m apart. A dozen of them are first
enclosed in one rectangle, and looked at singly only where that rectangle meets something.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from rostow_desktop.analysis.driving.rectangles import Flags, Floats, Indexes, Rectangles
from rostow_desktop.analysis.driving.vehicle import BodyPose, Vehicle, chord
from rostow_desktop.model import Step

STRAIGHT = 1e-9
"""A curvature below this is none."""
_POSES_A_METRE = 4
_POSES_A_PIECE = 12
_PIECES_AT_ONCE = 4096
"""Keeps the pairs that are compared at one time within the processor's cache."""

Relevance = Callable[[Indexes, Indexes], Flags]
"""Given paths and obstacles in pairs, which of the pairs are worth comparing."""


class Path(NamedTuple):
    """A vehicle, where it starts and how it steers."""

    vehicle: Vehicle
    start: BodyPose
    steps: tuple[Step, ...]


def spread(counts: Indexes) -> tuple[Indexes, Indexes]:
    """Each index as often as its count, and with it 0, 1, 2 and so on."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


class Sweep:
    """`first` and `last` are each path's outline as it starts and as it ends."""

    def __init__(self, paths: Sequence[Path]) -> None:
        # A step of no length opens each path, so that even one with no steps covers its start.
        counts = np.array([len(path.steps) + 1 for path in paths], dtype=np.intp)
        steps = [number for path in paths for step in ((0, 0), *path.steps) for number in step]
        self._travel, curvature = np.array(steps, dtype=float).reshape(-1, 2).T
        self._curvature = np.where(np.abs(curvature) < STRAIGHT, 0.0, curvature)
        self._path = spread(counts)[0]
        sizes = np.array([path.vehicle for path in paths], dtype=float).reshape(-1, 5)
        self._half_length, self._half_breadth, self._ahead = sizes[self._path, 1:4].T

        opening = np.cumsum(counts) - counts
        x, y, angle_deg = np.array([path.start for path in paths], dtype=float).reshape(-1, 3).T
        heading = np.radians(angle_deg)
        axle = x + 1j * y - sizes[:, 3] * np.exp(1j * heading)
        turn = self._travel * self._curvature
        turned = np.cumsum(turn) - turn
        self._heading = turned + (heading - turned[opening])[self._path]
        shift = chord(self._heading, self._travel, self._curvature)
        shifted = np.cumsum(shift) - shift
        self._axle = shifted + (axle - shifted[opening])[self._path]

        closing = opening + counts - 1
        self.first = self._outlines(opening, self._travel[opening])
        self.last = self._outlines(closing, self._travel[closing])
        self._cut_into_pieces()

    def _outlines(self, step: Indexes, travel: Floats) -> Rectangles:
        """The vehicle when it has come so far along each of these steps."""
        heading, curvature = self._heading[step], self._curvature[step]
        axle = self._axle[step] + chord(heading, travel, curvature)
        direction = np.exp(1j * (heading + travel * curvature))
        centre = axle + self._ahead[step] * direction
        return Rectangles(centre, direction, self._half_length[step], self._half_breadth[step])

    def _cut_into_pieces(self) -> None:
        poses_a_metre = np.maximum(_POSES_A_METRE, np.degrees(np.abs(self._curvature)))
        intervals = 1 + (np.abs(self._travel) * poses_a_metre).astype(np.intp)
        intervals[self._curvature == 0] = 1
        self._stride = self._travel / intervals
        self._step, piece = spread(-(-intervals // _POSES_A_PIECE))
        self._first_pose = piece * _POSES_A_PIECE
        self._intervals = np.minimum(intervals[self._step] - self._first_pose, _POSES_A_PIECE)

        stride = self._stride[self._step]
        middle = self._outlines(self._step, (self._first_pose + self._intervals / 2) * stride)
        # Bounds on how far any point of the body strays from the middle pose; exact on a straight.
        travel = np.abs(stride) * self._intervals / 2
        turn = travel * np.abs(self._curvature[self._step])
        overhang = middle.half_length + np.abs(self._ahead[self._step])
        along = travel + middle.half_breadth * turn
        self._pieces = middle._replace(
            half_length=middle.half_length + along + overhang * turn**2 / 2,
            half_breadth=middle.half_breadth + overhang * turn + along * turn / 2,
        )
        self._bounds = self._pieces.diagonals()

    def meetings(self, obstacles: Rectangles, relevant: Relevance) -> tuple[Indexes, Indexes]:
        """The distinct pairs of a path and an obstacle that it touches."""
        count = len(obstacles.centre)
        tree = shapely.STRtree(obstacles.diagonals())
        pairs = [np.zeros(0, dtype=np.intp)]
        for start in range(0, len(self._step) if count else 0, _PIECES_AT_ONCE):
            piece, obstacle = tree.query(self._bounds[start : start + _PIECES_AT_ONCE])
            piece += start
            kept = relevant(self._path[self._step[piece]], obstacle)
            piece, obstacle = piece[kept], obstacle[kept]
            kept = self._touches(piece, obstacles.take(obstacle))
            pairs.append(self._path[self._step[piece[kept]]] * count + obstacle[kept])
        return np.divmod(np.unique(np.concatenate(pairs)), max(count, 1))

    def _touches(self, piece: Indexes, obstacles: Rectangles) -> Flags:
        touches = self._pieces.take(piece).overlap(obstacles)
        unsure = np.flatnonzero(touches & (self._curvature[self._step[piece]] != 0))
        touches[unsure] = False
        # The end poses settle most real meetings, which spares the poses between them.
        for at_end in (0, 1):
            pose = self._intervals[piece[unsure]] * at_end
            touches[unsure] = self._poses(piece[unsure], pose).overlap(obstacles.take(unsure))
            unsure = unsure[~touches[unsure]]
        row, pose = spread(self._intervals[piece[unsure]] - 1)
        unsure = unsure[row]
        touches[unsure[self._poses(piece[unsure], pose + 1).overlap(obstacles.take(unsure))]] = True
        return touches

    def _poses(self, piece: Indexes, pose: Indexes) -> Rectangles:
        step = self._step[piece]
        return self._outlines(step, (self._first_pose[piece] + pose) * self._stride[step])
