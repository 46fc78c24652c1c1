"""Every way to get from one line along the ship to another, past boxes.

All is seen from the vehicle, which faces along x.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Step
from rostow_desktop.planning.lanes.steering.body import backwards, joined
from rostow_desktop.planning.lanes.steering.region import FAR, between
from rostow_desktop.planning.lanes.steering.turns import Turns
from rostow_desktop.planning.problem.boxes import Floats, Ints

SHUNT_M = 12.0
"""A change of direction counts as this much driving."""
_MOST_PAIRS = 120
_LONGEST_RUN_M = 60.0
_LANE_WEIGHT = 4.0
"""A metre taken from the lane counts as this much driving, in choosing the pairs to try."""


class Line(NamedTuple):
    """Where along `y` the axle may be. A ramp at an angle is a point with a `bearing`."""

    y: float
    low: float
    high: float
    bearing: int | None = None


class Departures:
    """The turns that can be started somewhere on a line, and where each is blocked."""

    def __init__(self, turns: Turns, line: Line, boxes: Floats) -> None:
        self.line = line
        if line.bearing is None:
            indexes = np.arange(turns.count)
        else:
            indexes = np.array([turns.count + line.bearing])
        least, greatest = turns.extents(boxes[:, 2] - line.y, boxes[:, 3] - line.y)
        starts = np.empty((len(indexes), len(boxes) + 2))
        ends = np.empty_like(starts)
        starts[:, 2:], ends[:, 2:] = boxes[:, 0] - greatest[indexes], boxes[:, 1] - least[indexes]
        starts[:, :2], ends[:, :2] = (-FAR / 2, line.high), (line.low, FAR / 2)
        free = between(starts, ends)
        room = np.bincount(free.row, free.high - free.low, len(indexes)).astype(float)
        free = free.where(_worth_trying(turns, indexes, room)[free.row])
        self.turn: Ints = indexes[free.row]
        self.low, self.high = free.low, free.high


def _worth_trying(turns: Turns, indexes: Ints, room: Floats) -> np.ndarray:
    """A gentle turn is left out if a tighter one to the same angle has about as much room."""
    kind = 2 * turns.bearing[indexes] + (turns.direction[indexes] > 0)
    order = np.argsort(kind, kind="stable")
    # The offsets make one running maximum start afresh for each kind.
    keyed = kind[order] * 1e4 + room[order]
    tighter = np.append(0.0, np.maximum.accumulate(keyed)[:-1]) - kind[order] * 1e4
    wanted = np.empty(len(indexes), dtype=bool)
    wanted[order] = room[order] > np.maximum(tighter, 0) * 1.05
    return wanted


@dataclass(frozen=True)
class LaneChanges:
    """Each may start with the axle anywhere from `low` to `high`, and moves it on by `dx`.

    `behind` and `ahead` are how far from that start it covers the band of its own lane.
    """

    turns: Turns
    first: Ints
    run: Floats
    second: Ints
    low: Floats
    high: Floats
    dx: Floats
    behind: Floats
    ahead: Floats
    shunts: Ints
    cost: Floats

    def steps(self, index: int) -> tuple[Step, ...]:
        first, second = self.turns.steps[self.first[index]], self.turns.steps[self.second[index]]
        return joined((*first, (float(self.run[index]), 0.0), *backwards(second)))


def lane_changes(
    turns: Turns, origin: Departures, target: Departures, boxes: Floats, lane_half_m: float
) -> LaneChanges | None:
    one, other = np.nonzero(turns.bearing[origin.turn][:, None] == turns.bearing[target.turn])
    first, second, y = origin.turn[one], target.turn[other], origin.line.y
    angle = turns.angles[turns.bearing[first]]
    run = (target.line.y + turns.dy[second] - y - turns.dy[first]) / np.sin(angle)
    dx = turns.dx[first] + run * np.cos(angle) - turns.dx[second]
    low = np.maximum(origin.low[one], target.low[other] - dx)
    high = np.minimum(origin.high[one], target.high[other] - dx)
    kept = np.flatnonzero((low < high) & (np.abs(run) < _LONGEST_RUN_M))
    if not len(kept):
        return None
    first, second = first[kept], second[kept]
    angle, run, dx, low, high = angle[kept], run[kept], dx[kept], low[kept], high[kept]

    band = np.array([[y - lane_half_m], [y + lane_half_m]])
    run_x, run_y = turns.dx[first], y + turns.dy[first]
    leaving = turns.extents(*(band - y))
    arriving = turns.extents(*(band - target.line.y))
    crossing = turns.body.extents(run_x, run_y, angle, run, band[0], band[1])
    behind = np.min([leaving[0][first, 0], crossing[0][:, 0], arriving[0][second, 0] + dx], axis=0)
    ahead = np.max([leaving[1][first, 0], crossing[1][:, 0], arriving[1][second, 0] + dx], axis=0)
    shunts = (turns.direction[first] * run < 0).astype(int) + (turns.direction[second] * run > 0)
    cost = turns.metres[first] + np.abs(run) + turns.metres[second] + SHUNT_M * shunts

    tried = np.argsort(cost + _LANE_WEIGHT * (ahead - behind))[:_MOST_PAIRS]
    least, greatest = turns.body.extents(
        run_x[tried], run_y[tried], angle[tried], run[tried], boxes[:, 2], boxes[:, 3]
    )
    edge = np.full(len(tried), FAR / 2)
    starts = np.column_stack([-edge, high[tried], boxes[:, 0] - greatest])
    ends = np.column_stack([low[tried], edge, boxes[:, 1] - least])
    free = between(starts, ends)
    if not len(free.row):
        return None
    found = tried[free.row]
    return LaneChanges(
        turns=turns,
        first=first[found],
        run=run[found],
        second=second[found],
        low=free.low,
        high=free.high,
        dx=dx[found],
        behind=behind[found],
        ahead=ahead[found],
        shunts=shunts[found],
        cost=cost[found],
    )
