"""How the units of one row get into their lane and out again.

A lane that is not in line with a ramp is entered from the side. The part of it that the last
vehicle needs for that stays empty, so the row is filled towards that gap from both ends.
"""

import math
from collections.abc import Mapping, Sequence

from rostow_desktop.planning.lanes.building.access import Access, Call, FreeLane
from rostow_desktop.planning.lanes.problem.cargo import Lot, VehicleClass
from rostow_desktop.planning.lanes.problem.solution import Route, Work
from rostow_desktop.planning.lanes.steering.entries import Entries, Entry
from rostow_desktop.planning.lanes.steering.region import FAR, Interval
from rostow_desktop.planning.problem.boxes import Floats

FREE_M = 0.5
"""An entry that leaves no more of the lane empty than this costs nothing."""
_FRESH_CHOICES = 3
"""So many units pick their own way out as the gap grows. The rest follow the last of them."""


class Gates:
    """The entries to one lane for units that face one way. `cargo` is what each call finds."""

    def __init__(
        self, access: Access, lane: FreeLane, facing: int, cargo: Mapping[Call, Floats]
    ) -> None:
        self.lane, self.facing, self.calls = lane, facing, tuple(cargo)
        self._access, self._cargo = access, cargo
        self._entries: dict[Call, dict[VehicleClass, Entries]] = {call: {} for call in cargo}

    def entries(self, vehicle: VehicleClass, call: Call) -> Entries:
        """A larger vehicle's entries will do, if they waste nothing."""
        known = self._entries[call]
        if vehicle not in known:
            larger = self._of_larger(vehicle, call)
            known[vehicle] = next(
                (found for found in larger if self._loss(found, vehicle)[0] < FREE_M), None
            ) or self._access.entries(vehicle, call, self.lane, self.facing, self._cargo[call])
        return known[vehicle]

    def reach(
        self, vehicle: VehicleClass, call: Call, direction: int, limit: float, enough: float
    ) -> float:
        """How far the lane can be filled and still entered. A larger vehicle's may be `enough`."""
        for entries in self._of_larger(vehicle, call):
            if (reach := entries.reach(direction, limit)) >= enough:
                return reach
        return self.entries(vehicle, call).reach(direction, limit)

    def _of_larger(self, vehicle: VehicleClass, call: Call) -> list[Entries]:
        known = self._entries[call]
        return [found for other, found in known.items() if found and other.covers(vehicle)]

    def best_gap(
        self, vehicle: VehicleClass, call: Call, part: Interval, lean: int = 0
    ) -> tuple[float, Interval]:
        """The metres of `part` that are lost to the best entry, and what that entry needs."""
        return self._loss(self.entries(vehicle, call), vehicle, part, lean)

    def work(self, lots: Sequence[Lot], xs: Sequence[float], call: Call) -> tuple[Work, int | None]:
        """The order in which a row can leave. If some cannot, also one that is in the way."""
        bodies = [
            (x - lot.body_length / 2, x + lot.body_length / 2)
            for lot, x in zip(lots, xs, strict=True)
        ]
        standing = list(range(len(lots)))
        work: list[tuple[int, Route]] = []
        chosen: dict[VehicleClass, Entry] = {}
        gaps = [bodies[place + 1][0] - bodies[place][1] for place in standing[:-1]]
        widest = gaps.index(max(gaps)) + 1 if gaps and max(gaps) > 1.5 else None
        at = widest or 0
        while standing:
            # The open gap grows to one side, then to the other.
            tries = dict.fromkeys([at, at - 1, 0, len(standing) - 1])
            for index in (index for index in tries if 0 <= index < len(standing)):
                aft = bodies[standing[index - 1]][1] if index else -FAR
                fore = bodies[standing[index + 1]][0] if index + 1 < len(standing) else FAR
                vehicle = lots[standing[index]].kind.vehicle
                entry = chosen.get(vehicle)
                if len(work) < _FRESH_CHOICES or not entry or entry.aft < aft or entry.fore > fore:
                    entry = self._no_worse(entry, vehicle, call, aft, fore)
                if entry and (route := self._access.route(entry.way, vehicle, call)):
                    chosen[vehicle], at = entry, index
                    work.append((standing.pop(index), route))
                    break
            else:
                return tuple(work), self._in_the_way(lots, xs, standing, call)
        return tuple(work), None

    def _no_worse(
        self, last: Entry | None, vehicle: VehicleClass, call: Call, aft: float, fore: float
    ) -> Entry | None:
        """The entry last used, unless there is a clearly shorter one."""
        part = aft - 1e-4, fore + 1e-4
        larger = [] if vehicle in self._entries[call] else self._of_larger(vehicle, call)
        entry = next(filter(None, (entries.within(*part) for entries in larger)), None)
        entry = entry or self.entries(vehicle, call).within(*part)
        fits = last and aft <= last.aft and last.fore <= fore
        return last if fits and last and entry and last.cost < entry.cost + 5 else entry

    def _in_the_way(
        self, lots: Sequence[Lot], xs: Sequence[float], standing: list[int], call: Call
    ) -> int:
        """A unit with no entry at all, or else the one nearest to the best entry."""
        for place in standing:
            if not self.entries(lots[place].kind.vehicle, call):
                return place
        part = xs[standing[0]], xs[standing[-1]]
        aft, fore = self.best_gap(lots[standing[0]].kind.vehicle, call, part)[1]
        middle = (max(aft, self.lane.aft - 1e3) + min(fore, self.lane.fore + 1e3)) / 2
        return min(standing, key=lambda place: abs(xs[place] - middle))

    def _loss(
        self, entries: Entries, vehicle: VehicleClass, part: Interval | None = None, lean: int = 0
    ) -> tuple[float, Interval]:
        if not entries:
            return math.inf, self.lane.stretch
        return entries.least_in_the_way(*(part or self.lane.stretch), vehicle.body.length, lean)
