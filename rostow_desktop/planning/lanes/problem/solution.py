"""A stow as rows of units, each surface's rows in the order in which they are loaded."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Placement
from rostow_desktop.planning.lanes.problem.cargo import Lot, Trip
from rostow_desktop.planning.lanes.problem.space import Heights
from rostow_desktop.planning.lanes.steering.region import NO_BOXES
from rostow_desktop.planning.lanes.steering.ways import Way
from rostow_desktop.planning.problem.boxes import Floats


class Route(NamedTuple):
    """The way off a unit's own surface, then that across each further one, by its index."""

    way: Way
    onward: tuple[tuple[int, Way], ...]


Work = tuple[tuple[int, Route], ...]
"""A row's units at one port, by their place in the row, in the order in which they can leave."""


@dataclass(frozen=True, eq=False)
class Row:
    """Units with one trip that stand in line, from aft to forward. `xs` are their centres.

    A unit that the officer has fixed is a row of its own, with its placement on each leg.
    """

    space: int
    trip: Trip
    y: float
    angle_deg: float
    lots: tuple[Lot, ...]
    xs: tuple[float, ...]
    work: dict[int, Work] = field(default_factory=dict)
    fixed: tuple[Placement, ...] = ()

    def aboard(self, leg: int) -> bool:
        return self.trip[0] <= leg < self.trip[1]

    def overlaps(self, trip: Trip) -> bool:
        return self.trip[0] < trip[1] and trip[0] < self.trip[1]

    def stands_still(self, port: int) -> bool:
        """Whether it is in everybody's way for the whole of a call."""
        loaded = bool(self.fixed) and self.fixed[0].loaded and port == self.trip[0]
        return loaded or self.trip[0] < port < self.trip[1]

    @cached_property
    def weight(self) -> float:
        return sum(lot.cargo.weight_t for lot in self.lots)

    @cached_property
    def cells(self) -> Floats:
        """A box for each run of cells that are closed up."""
        sizes = [(lot.length, lot.kind.pitch) for lot in self.lots]
        return self._boxes(sizes, 0.05)

    @cached_property
    def bodies(self) -> Floats:
        return self._boxes([(lot.body_length, lot.kind.vehicle.breadth) for lot in self.lots], 2.0)

    def body_box(self, place: int) -> tuple[float, float, float, float]:
        lot, x = self.lots[place], self.xs[place]
        along, across = self._half_box(lot.body_length, lot.kind.vehicle.breadth)
        return x - along, x + along, self.y - across, self.y + across

    def sweep(self, port: int) -> Floats:
        """What its units cover on their own surface, on their way at a port."""
        if port not in self._sweeps:
            ways = list(dict.fromkeys(route.way for _, route in self.work.get(port, ())))
            self._sweeps[port] = np.vstack([self._run(ways), *(way.sweep for way in ways)])
        return self._sweeps[port]

    @cached_property
    def crossings(self) -> dict[tuple[int, int, Way], None]:
        """The port, surface and way of each passage over another surface."""
        return {
            (port, space, way): None
            for port, work in self.work.items()
            for onward in dict.fromkeys(route.onward for _, route in work)
            for space, way in onward
        }

    @cached_property
    def _sweeps(self) -> dict[int, Floats]:
        return {}

    def _run(self, ways: list[Way]) -> Floats:
        """The lane between the units and the places at which they turn out of it."""
        if not ways:
            return NO_BOXES
        half = max(way.body.half for way in ways)
        margin = max(lot.cargo.end_gap_m for lot in self.lots) / 4
        xs = [self.bodies[0, 0] - margin, self.bodies[-1, 1] + margin]
        for way in ways:
            facing = math.cos(way.start[2])
            xs += [way.start[0] - facing * way.body.rear, way.start[0] + facing * way.body.front]
        return np.array([[min(xs), max(xs), self.y - half, self.y + half]])

    def _half_box(self, length: float, breadth: float) -> tuple[float, float]:
        if self.angle_deg % 180 == 0:
            return length / 2, breadth / 2
        cos, sin = (abs(part(math.radians(self.angle_deg))) for part in (math.cos, math.sin))
        return (length * cos + breadth * sin) / 2, (length * sin + breadth * cos) / 2

    def _boxes(self, sizes: list[tuple[float, float]], closed_up_m: float) -> Floats:
        boxes: list[list[float]] = []
        for x, size in zip(self.xs, sizes, strict=True):
            along, across = self._half_box(*size)
            box = [x - along, x + along, self.y - across, self.y + across]
            if boxes and box[0] - boxes[-1][1] < closed_up_m and abs(box[3] - boxes[-1][3]) < 0.1:
                last = boxes.pop()
                box = [last[0], box[1], min(last[2], box[2]), max(last[3], box[3])]
            boxes.append(box)
        return np.array(boxes)


@dataclass(frozen=True, eq=False)
class LaneSolution:
    """`rows` has a tuple for each surface. A panel is stowed after all if it carries nothing."""

    rows: tuple[tuple[Row, ...], ...]
    heights: Heights

    def __iter__(self) -> Iterator[Row]:
        return (row for rows in self.rows for row in rows)

    def with_rows(self, space: int, rows: Sequence[Row]) -> "LaneSolution":
        changed = (*self.rows[:space], tuple(rows), *self.rows[space + 1 :])
        return LaneSolution(changed, self.heights)

    def ashore(self, lots: Sequence[Lot]) -> list[int]:
        """How many of each lot's free units have no place."""
        left = [lot.count for lot in lots]
        for row in self:
            for lot in () if row.fixed else row.lots:
                left[lot.index] -= 1
        return left

    @cached_property
    def value(self) -> float:
        return sum(lot.value for row in self for lot in row.lots)


def stacked(boxes: Iterator[Floats] | Sequence[Floats]) -> Floats:
    return np.vstack([NO_BOXES, *boxes])
