"""Routes between a lane and the shore, past the cargo that is aboard by then."""

import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from rostow_desktop.planning.lanes.problem.cargo import VehicleClass
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.problem.ramps import Exit
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Route, stacked
from rostow_desktop.planning.lanes.problem.space import Space
from rostow_desktop.planning.lanes.steering.entries import Entries, EntrySet
from rostow_desktop.planning.lanes.steering.region import Interval
from rostow_desktop.planning.lanes.steering.router import Router
from rostow_desktop.planning.lanes.steering.ways import Way
from rostow_desktop.planning.problem.boxes import Floats

Onward = tuple[tuple[int, Way], ...]

_ENTRY_HOPS = 2
_CROSSING_HOPS = 3
_MOST_REMEMBERED = 4000


class Call(NamedTuple):
    """The loading or the discharge at a port, with the leg whose cargo is aboard meanwhile."""

    port: int
    leg: int


class FreeLane(NamedTuple):
    """The free stretch of a lane. `half` is half the breadth of the bodies that will fill it."""

    y: float
    aft: float
    fore: float
    half: float

    @property
    def stretch(self) -> Interval:
        return self.aft, self.fore

    @property
    def line(self) -> Floats:
        """A thin box along its centre line, which keeps any lane that overlaps it from use."""
        return np.array([[self.aft, self.fore, self.y - 0.01, self.y + 0.01]])


class RouteMemory:
    """What the router has found. A search meets the same lane among the same cargo many times."""

    def __init__(self) -> None:
        self.entries: dict[Hashable, Entries] = {}
        self.crossings: dict[Hashable, Way | None] = {}

    def trim(self) -> None:
        for known in (self.entries, self.crossings):
            if len(known) > _MOST_REMEMBERED:
                known.clear()


class Access:
    """The ways from one surface to the shore, while the other surfaces stay as in `solution`."""

    def __init__(
        self, instance: LaneInstance, solution: LaneSolution, space: Space, memory: RouteMemory
    ) -> None:
        self._instance, self._solution, self._space = instance, solution, space
        self._memory = memory
        self._onward: dict[Hashable, Onward | None] = {}
        memory.trim()

    def exits(self, port: int) -> list[Exit]:
        return self._instance.ramps[port].exits[self._space.id]

    def entries(
        self, vehicle: VehicleClass, call: Call, lane: FreeLane, facing: int, cargo: Floats
    ) -> Entries:
        """By every ramp from which the vehicle also gets to the shore."""
        barred = self._space.barred(vehicle, [self._solution.heights[call.leg]])
        sets: list[EntrySet] = []
        for way_out in self.exits(call.port):
            along = facing * math.cos(way_out.throat.heading)
            leading = [along < 0] if abs(along) > 1e-6 else [True, False]
            if not self._space.meets(way_out.throat, barred, vehicle.breadth) or any(
                self._beyond(way_out, nose, vehicle, call) is None for nose in leading
            ):
                continue
            floor = self._space.floor(barred, (way_out.throat,), vehicle.body.length)
            key = floor, vehicle.body, lane, facing, cargo.tobytes()
            if key not in self._memory.entries:
                router = Router(self._instance.turns(vehicle), floor, cargo, way_out.throat, facing)
                found = router.entries(lane.y, lane.stretch, lane.half, _ENTRY_HOPS)
                self._memory.entries[key] = found
            sets += self._memory.entries[key].sets
        return Entries(sets)

    def route(self, way: Way, vehicle: VehicleClass, call: Call) -> Route | None:
        way_out = next(one for one in self.exits(call.port) if one.throat == way.throat)
        onward = self._beyond(way_out, way.nose_first, vehicle, call)
        return None if onward is None else Route(way, onward)

    def _beyond(
        self, way_out: Exit, nose_first: bool, vehicle: VehicleClass, call: Call
    ) -> Onward | None:
        key = way_out.throat, nose_first, vehicle, call
        if key not in self._onward:
            found = self._crossings(way_out, nose_first, vehicle, call)
            self._onward[key] = next(found, None) if way_out.takes(vehicle) else None
        return self._onward[key]

    def _crossings(
        self, way_in: Exit, nose_first: bool, vehicle: VehicleClass, call: Call
    ) -> Iterator[Onward]:
        if way_in.arrival is None:
            yield ()
            return
        instance = self._instance
        space = instance.space_of[way_in.surface]
        rows = dict.fromkeys((*instance.fixed[space.index], *self._solution.rows[space.index]))
        cargo = stacked(
            row.bodies for row in rows if row.stands_still(call.port) and row.aboard(call.leg)
        )
        barred = space.barred(vehicle, [self._solution.heights[call.leg]])
        along = math.cos(way_in.arrival.heading) * (1 if nose_first else -1)
        for way_out in instance.ramps[call.port].exits[space.id]:
            if not (
                space.meets(way_in.arrival, barred, vehicle.breadth)
                and space.meets(way_out.throat, barred, vehicle.breadth)
            ):
                continue
            floor = space.floor(barred, (way_in.arrival, way_out.throat), vehicle.body.length)
            for facing in (1, -1):
                if along * facing < -1e-6 or not way_out.takes(vehicle):
                    continue
                key = floor, vehicle.body, nose_first, facing, cargo.tobytes()
                if key not in self._memory.crossings:
                    router = Router(instance.turns(vehicle), floor, cargo, way_out.throat, facing)
                    way = router.way_from(way_in.arrival, nose_first, _CROSSING_HOPS)
                    self._memory.crossings[key] = way
                way = self._memory.crossings[key]
                if way is None:
                    continue
                if (rest := self._beyond(way_out, way.nose_first, vehicle, call)) is not None:
                    yield (space.index, way), *rest
