"""Finds a vehicle's ways to a ramp: straight in, by one change of lane, or by way of an aisle."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rostow_desktop.model import Step
from rostow_desktop.planning.lanes.steering.body import AxlePose, joined, shunts
from rostow_desktop.planning.lanes.steering.entries import Entries, EntrySet
from rostow_desktop.planning.lanes.steering.lane_change import (
    SHUNT_M,
    Departures,
    Line,
    lane_changes,
)
from rostow_desktop.planning.lanes.steering.region import FAR, NO_BOXES, Interval, Region, turned
from rostow_desktop.planning.lanes.steering.turns import Turns
from rostow_desktop.planning.lanes.steering.ways import INSIDE_M, Throat, Way
from rostow_desktop.planning.problem.boxes import Floats

_MOST_SHUNTS = 3
"""The rule allows four, and the run along the vehicle's own lane may add one."""
_DEEPEST_AXLE_M = 4.5
"""A way that steers no deeper in a throat than this serves shorter vehicles too."""
_RAMP_LINES = 2
_AISLES = 3
_NEAR_M = 45.0
_TIGHT_ENOUGH_M = 4.2
"""About the least gap that a vehicle needs to park between two others."""
_EDGE_M = 1e-3
_FLOOD_M = 0.4


@dataclass(frozen=True)
class _Goal:
    """A line from which the ramp is reached: by driving along it to `x`, then by `steps`."""

    line: Line
    x: float
    steps: tuple[Step, ...] = ()
    cost: float = 0.0


class Router:
    """For one vehicle, ramp and way of facing, among `boxes` of cargo.

    Inside, the ship is turned so that the vehicle faces along x.
    """

    def __init__(
        self, turns: Turns, floor: Region, boxes: Floats, throat: Throat, facing: int
    ) -> None:
        self._turns, self._body, self._floor = turns, turns.body, floor
        self._cargo, self._throat, self._facing = boxes, throat, facing
        self._boxes = turned(np.vstack([floor.walls, boxes]), facing)
        self._departures: dict[Line, Departures] = {}

    def entries(self, y: float, stretch: Interval, lane_half_m: float, hops: int) -> Entries:
        """To a stretch of the lane at `y`, with at most `hops` changes of lane."""
        low, high = sorted(self._facing * x for x in stretch)
        lines = self._lines(np.array([self._facing * y]))
        line = max(lines, key=lambda one: min(one.high, high) - max(one.low, low), default=None)
        if line is None or line.high + self._body.front < low or line.low - self._body.rear > high:
            return Entries([])
        self._boxes = np.vstack([self._boxes, self._throat_end()])
        lane = np.array([[low, high, line.y - lane_half_m, line.y + lane_half_m]])
        sets = self._entry_sets(line, lane, hops, _DEEPEST_AXLE_M, _RAMP_LINES)
        return Entries([self._in_ship(group) for group in sets])

    def way_from(self, origin: Throat, nose_first: bool, hops: int) -> Way | None:
        """From another ramp's throat, which the vehicle leaves nose first or tail first."""
        source = self._seen(origin)
        for line, x in self._throat_lines(source, self._seen(self._throat)[1:3], 3):
            if source.nose_out(self._angle(line)) != nose_first:
                continue
            if entry := Entries(self._entry_sets(line, NO_BOXES, hops, FAR, 3, x)).within():
                start = entry.way.start
                steps = joined(((start[0] - x, 0.0), *entry.way.steps))
                return Way(self._throat, self._body, self._pose((x, *start[1:])), steps)
        return None

    def _throat_end(self) -> Floats:
        """Turns stop short of this, so that they serve shorter vehicles, whose throats are too."""
        throat, body = self._seen(self._throat), self._body
        if abs(math.sin(throat.heading)) > 1e-6:
            return NO_BOXES
        x = throat.x + _DEEPEST_AXLE_M + body.front
        x = throat.x - _DEEPEST_AXLE_M - body.rear if throat.nose_out(0) else x
        return np.array([[x, x, throat.y - throat.width / 2, throat.y + throat.width / 2]])

    def _seen(self, throat: Throat) -> Throat:
        facing = self._facing
        heading = throat.heading + (math.pi if facing < 0 else 0.0)
        return throat._replace(x=facing * throat.x, y=facing * throat.y, heading=heading)

    def _pose(self, seen: AxlePose) -> AxlePose:
        x, y, angle = seen
        return seen if self._facing > 0 else (-x, -y, angle + math.pi)

    def _angle(self, line: Line) -> float:
        return 0.0 if line.bearing is None else float(self._turns.angles[line.bearing])

    def _in_ship(self, group: EntrySet) -> EntrySet:
        def way(index: int, x: float) -> Way:
            seen = group.way(index, self._facing * x)
            return Way(self._throat, self._body, self._pose(seen.start), seen.steps)

        if self._facing > 0:
            columns = group.low, group.high, group.aft, group.fore, group.ideal
        else:
            columns = -group.high, -group.low, -group.fore, -group.aft, -group.ideal
        return EntrySet(*columns, group.cost, way)

    def _lines(self, ys: Floats, solid: Floats = NO_BOXES) -> list[Line]:
        """Where the vehicle can drive straight along each of `ys`."""
        body, facing = self._body, self._facing
        boxes = np.vstack([self._cargo, turned(solid, facing)])
        row, low, high = self._floor.gaps(facing * ys, body.half, boxes, body.length)
        low, high = (low, high) if facing > 0 else (-high, -low)
        columns = ys[row], low + body.rear, high - body.front
        return list(map(Line, *(column.tolist() for column in columns)))

    def _throat_lines(
        self, throat: Throat, near: tuple[float, ...], most: int
    ) -> list[tuple[Line, float]]:
        """Lines through a throat that come `near` a place, each with the x of being inside.

        `near` is an x and a y, and perhaps a greater x.
        """
        body, slack = self._body, throat.width / 2 - self._body.half - _EDGE_M
        if slack < -2 * _EDGE_M:
            return []
        slack = max(slack, 0.0)
        if abs(math.sin(throat.heading)) > 1e-6:
            return list(self._slanted_lines(throat, slack))
        x = throat.x + (-body.front - INSIDE_M if throat.nose_out(0) else body.rear + INSIDE_M)
        level = min(max(near[1], throat.y - slack), throat.y + slack)
        ys = np.append(throat.y + np.linspace(-slack, slack, 2 * int(slack / 0.5) + 3), level)
        lines = [line for line in self._lines(ys) if line.low <= x <= line.high]
        chosen = _nearest(lines, near, 2.4 * body.half, most, min(max(slack, 0.4), 1.5))
        return [(line, x) for line in chosen]

    def _slanted_lines(self, throat: Throat, slack: float) -> Iterator[tuple[Line, float]]:
        cos, sin = math.cos(throat.heading), math.sin(throat.heading)
        for bearing in np.flatnonzero(np.abs(np.sin(self._turns.angles - throat.heading)) < 1e-6):
            nose_out = throat.nose_out(self._turns.angles[bearing])
            depth = INSIDE_M + (self._body.front if nose_out else self._body.rear)
            for offset in np.linspace(-1, 1, 2 * int(slack > 1) + 3)[1:-1] * 1.6 * slack:
                x = throat.x - depth * cos - offset * sin
                y = throat.y - depth * sin + offset * cos
                yield Line(y, x - _EDGE_M / 4, x + _EDGE_M / 4, int(bearing)), x

    def _entry_sets(
        self,
        line: Line,
        lane: Floats,
        hops: int,
        deepest: float,
        most: int,
        start: float | None = None,
    ) -> list[EntrySet]:
        """`lane` is the stretch to be filled, which only the first change of lane may cover."""
        throat = self._seen(self._throat)
        goals = []
        for target, x in self._throat_lines(throat, (line.low, line.y, line.high), most):
            if line.bearing is None and target.y == line.y and line.low <= x <= line.high:
                return [self._straight_in(line, x)]
            if target.bearing is None and throat.nose_out(0):
                target = target._replace(low=max(target.low, throat.x - deepest))
            elif target.bearing is None:
                target = target._replace(high=min(target.high, throat.x + deepest))
            goals.append(_Goal(target, x))
        if not goals or not hops or not len(self._departing(line).turn):
            return []
        sets = []
        for goal in goals:
            if group := self._changes(line, goal, lane, start):
                sets.append(group)
                tight = group.fore - group.aft < self._body.length + _TIGHT_ENOUGH_M
                if start is None and (group.high - group.low)[tight].sum() > self._body.length:
                    break
        if not sets and hops > 1 and self._is_open(line, throat):
            for goal in self._aisles(line, lane, hops - 1, deepest):
                if group := self._changes(line, goal, lane, start):
                    sets.append(group)
                    break
        return sets

    def _is_open(self, line: Line, throat: Throat) -> bool:
        """Whether the vehicle could get to the ramp if it could also move sideways a little."""
        body, sides = self._body, self._floor.sides
        ys = np.arange(sides[0], sides[-1], _FLOOD_M)
        row, low, high = self._floor.gaps(ys, body.half - _FLOOD_M, self._cargo, 2 * body.half)
        opening = np.minimum(high, high[:, None]) - np.maximum(low, low[:, None])
        beside = (np.abs(row - row[:, None]) <= 1) & (opening > min(body.length / 2, 3.0))

        def at(x: float, y: float, spread: float) -> np.ndarray:
            x, y = self._facing * x, self._facing * y
            return (np.abs(ys[row] - y) < spread) & (low < x + 1) & (x - 1 < high)

        reached, count = at(line.low, line.y, _FLOOD_M), 0
        goal = at(throat.x, throat.y, throat.width / 2)
        while count < (count := int(reached.sum())):
            if (reached & goal).any():
                return True
            reached = beside[reached].any(axis=0)
        return False

    def _straight_in(self, line: Line, x: float) -> EntrySet:
        body = self._body
        low, high, aft, fore, ideal, cost = np.array([[x, x, -body.rear, body.front, x, 0.0]]).T

        def way(_: int, at: float) -> Way:
            return Way(self._throat, body, (at, line.y, 0.0), ())

        return EntrySet(low, high, aft, fore, ideal, cost, way)

    def _aisles(self, line: Line, lane: Floats, hops: int, deepest: float) -> Iterator[_Goal]:
        """Lines beside `line` from which the ramp can be reached without covering `lane`."""
        throat, length = self._seen(self._throat), self._body.length
        ys = line.y + np.arange(-12, 12.1, 0.5)
        lines = [one for one in self._lines(ys, lane) if one.high - one.low > length / 2]
        cargo = np.vstack([self._cargo, turned(lane, self._facing)])
        router = Router(self._turns, self._floor, cargo, self._throat, self._facing)
        router._boxes = np.vstack([self._boxes, lane])
        for aisle in _nearest(
            lines, (line.low, line.y, line.high), 2.4 * self._body.half, _AISLES, 1.5, throat
        ):
            if entry := Entries(router._entry_sets(aisle, NO_BOXES, hops, deepest, 1)).within():
                yield _Goal(aisle, entry.way.start[0], entry.way.steps, entry.cost)

    def _departing(self, line: Line) -> Departures:
        if line not in self._departures:
            self._departures[line] = Departures(self._turns, line, self._near(line))
        return self._departures[line]

    def _near(self, *lines: Line) -> Floats:
        low, high = min(line.low for line in lines), max(line.high for line in lines)
        reach = 4 * self._body.length + _NEAR_M
        return self._boxes[(self._boxes[:, 1] > low - reach) & (self._boxes[:, 0] < high + reach)]

    def _changes(
        self, line: Line, goal: _Goal, lane: Floats, start: float | None
    ) -> EntrySet | None:
        if not len(self._departing(goal.line).turn):
            return None
        half = float(lane[0, 3] - line.y) if len(lane) else 0.0
        ends = self._departing(line), self._departing(goal.line)
        found = lane_changes(self._turns, *ends, self._near(line, goal.line), half)
        if found is None:
            return None
        low, high, ideal = found.low, found.high, goal.x - found.dx
        # The run along the goal's line may add a change of direction at each of its ends.
        arriving = -self._turns.direction[found.second]
        onward = math.copysign(1.0, goal.steps[0][0]) if goal.steps else arriving
        overshot = np.where(arriving > 0, high > ideal, low < ideal) * (2 if goal.steps else 1)
        count = found.shunts + shunts(goal.steps) + np.where(arriving != onward, 1, overshot)
        if not len(kept := np.flatnonzero(count <= _MOST_SHUNTS)):
            return None
        aft, fore = found.behind, found.ahead
        if not goal.steps and abs(goal.line.y - line.y) < half + self._body.half:
            # The run to the ramp is partly in the lane itself.
            aft = np.where(high > ideal, -FAR / 4, aft)
            fore = np.where(low < ideal, FAR / 4, fore)
        cost = found.cost + goal.cost + SHUNT_M * (count - found.shunts)
        if start is not None:
            cost = cost + np.abs(np.clip(ideal, low, high) - start)

        def way(index: int, x: float) -> Way:
            run = (float(ideal[kept[index]]) - x, 0.0) if goal.steps else (0.0, 0.0)
            steps = joined((*found.steps(kept[index]), run, *goal.steps))
            return Way(self._throat, self._body, (x, line.y, self._angle(line)), steps)

        return EntrySet(low[kept], high[kept], aft[kept], fore[kept], ideal[kept], cost[kept], way)


def _nearest(
    lines: list[Line],
    near: tuple[float, ...],
    aside: float,
    most: int,
    spacing: float,
    via: Throat | None = None,
) -> list[Line]:
    """A few lines that run close beside a place, and no two of them close to each other."""
    low, y, high = near[0], near[1], near[-1] if len(near) > 2 else near[0]

    def remoteness(line: Line) -> float:
        overlap = min(min(line.high, high) - max(line.low, low), 25.0)
        offset = abs(line.y - y)
        remote = (abs(offset - aside) if offset else -aside) - 0.3 * overlap
        if via:
            remote += 0.3 * max(line.low - via.x, via.x - line.high, 0.0) + 0.3 * abs(
                line.y - via.y
            )
        return remote

    chosen: list[Line] = []
    for line in sorted(lines, key=remoteness):
        if not any(
            abs(line.y - one.y) < spacing - _EDGE_M and line.low < one.high and one.low < line.high
            for one in chosen
        ):
            chosen.append(line)
            if len(chosen) == most:
                break
    return chosen
