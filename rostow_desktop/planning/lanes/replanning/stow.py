"""A plan as re-planning holds it: every unit in it has its routes, in an order that works."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from rostow_desktop import model
from rostow_desktop.analysis.driving.operation import port_routes
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit
from rostow_desktop.model import Plan, UnitKey
from rostow_desktop.planning.lanes.problem.cargo import Trip
from rostow_desktop.planning.lanes.replanning.work_order import WorkOrder
from rostow_desktop.planning.problem.boxes import Floats, Ints

MOST_DIVERTED = 3
"""So many routes are sought again when a unit that stays aboard is put on them."""


class Parked(NamedTuple):
    """The units of one surface, with a row for each in the arrays."""

    units: list[Unit]
    cells: Floats
    trips: Ints

    def during(self, trip: Trip) -> "Parked":
        meets = (self.trips[:, 0] < trip[1]) & (trip[0] < self.trips[:, 1])
        units = [self.units[index] for index in np.flatnonzero(meets)]
        return Parked(units, self.cells[meets], self.trips[meets])


@dataclass(frozen=True, eq=False)
class Stow:
    """`trips` has the ports between which each unit stands still: a restowed one is there twice.

    `work` is in the order of `operations`. `stowage` gives the ship, the panels and the tanks.
    """

    stowage: Stowage
    trips: Mapping[Unit, Trip]
    work: tuple[WorkOrder, ...]

    @cached_property
    def keys(self) -> set[UnitKey]:
        return {unit.key for unit in self.trips}

    @cached_property
    def loaded(self) -> Counter[str]:
        return Counter(booking for booking, _ in self.keys)

    def parked(self, surface: str) -> Parked:
        if surface not in self._parked:
            units = [unit for unit in self.trips if unit.placement.surface == surface]
            trips = np.array([self.trips[unit] for unit in units], dtype=int).reshape(-1, 2)
            self._parked[surface] = Parked(units, boxes_of([unit.cell for unit in units]), trips)
        return self._parked[surface]

    @cached_property
    def _parked(self) -> dict[str, Parked]:
        return {}

    def stayers(self, port: int) -> list[Unit]:
        return [unit for unit, (first, last) in self.trips.items() if first < port < last]

    def without(self, keys: Collection[UnitKey]) -> "Stow":
        """Taking units out spoils no route."""
        gone = {unit for unit in self.trips if unit.key in keys}
        trips = {unit: trip for unit, trip in self.trips.items() if unit not in gone}
        return Stow(self.stowage, trips, tuple(order.without(gone) for order in self.work))

    def hindered(self, units: Sequence[Unit], trip: Trip) -> list[set[Unit]]:
        """For each unit, those that it would block by staying aboard for this trip."""
        found: list[set[Unit]] = [set() for _ in units]
        for order in self.work[_staying(trip)]:
            for known, more in zip(found, order.hindered(units), strict=True):
                known |= more
        return found

    def with_unit(self, unit: Unit, trip: Trip, rounds: int) -> "Stow | None":
        """None unless routes are found for the unit, and for any that it would block."""
        stow, work = replace(self, trips={**self.trips, unit: trip}), list(self.work)
        wanted = {index: [unit] for index in (2 * trip[1] - 1, 2 * trip[0])}
        for index in range(len(work))[_staying(trip)]:
            blocked = work[index].hindered([unit])[0]
            if len(blocked) > MOST_DIVERTED:
                return None
            wanted[index] = [
                other for other in reversed(list(work[index].moves)) if other in blocked
            ]
            work[index] = work[index].without(blocked)
        # Work at a port on the way is the likeliest to fail, so it is tried first.
        for index in sorted(wanted, key=lambda index: index in (0, len(work) - 1)):
            for mover in wanted[index]:
                stayers = stow.stayers(work[index].operation.port)
                if (order := work[index].with_unit(mover, stayers, rounds)) is None:
                    return None
                work[index] = order
        return replace(stow, work=tuple(work))

    def plan(self) -> Plan:
        old, aboard = self.stowage.plan, defaultdict(list)
        for unit in sorted(self.trips, key=lambda unit: unit.key):
            for leg in range(*self.trips[unit]):
                aboard[leg].append(unit.placement)
        legs = [model.replace(leg, units=tuple(aboard[i])) for i, leg in enumerate(old.legs)]
        routes = port_routes(order.moves for order in self.work)
        return model.replace(old, legs=tuple(legs), routes=routes)


def is_held(unit: Unit) -> bool:
    return unit.placement.pinned or unit.placement.loaded


def boxes_of(shapes: Sequence[shapely.Geometry]) -> Floats:
    """Aft, fore, starboard and port of the checker's bodies or cells, at their true size."""
    bounds = shapely.bounds(np.array(shapes, dtype=object)).reshape(-1, 4)
    return bounds[:, [0, 2, 1, 3]] + SLACK_M * np.array([-1, 1, -1, 1])


def _staying(trip: Trip) -> slice:
    """The operations through which a unit stands still."""
    return slice(2 * trip[0] + 1, 2 * trip[1] - 1)
