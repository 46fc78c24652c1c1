"""Finds one more unit a place and its routes, and moves as few others for it as it can."""

import heapq
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import count
from random import Random
from typing import NamedTuple

from rostow_desktop.analysis.rules.checker import rules_on
from rostow_desktop.analysis.rules.rule import SurfaceRule
from rostow_desktop.analysis.stowage import SurfaceLoad, Unit, make_units
from rostow_desktop.model import Placement, UnitKey, replace
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.replanning.limits import Limits
from rostow_desktop.planning.lanes.replanning.places import Place, PlaceFinder
from rostow_desktop.planning.lanes.replanning.stow import Stow

ASHORE_MOVES = 3
"""Losing its place counts as this many moves, so a unit rather swaps with another."""
_NO_PLACE_MOVES = 2.5
"""What is expected for a displaced unit that will have to displace others."""
_BLOCKED_MOVES = 1.2
"""A place on other units' routes is tried as late as one that needs this many more moves."""
_MOST_BLOCKED = 3
_TURNING_ROOM = 1.3
"""A unit between two that stay aboard needs this many times its length to get out."""


class Effort(NamedTuple):
    """For one unit: the links in a chain of swaps, the places tried, and the route search."""

    depth: int
    tries: int
    rounds: int = 0
    pushing: bool = True
    either_way: bool = False
    """Whether a unit may face the other way from its like."""


class Option(NamedTuple):
    """A place with the unit in it. `moves` is the least that taking it costs."""

    moves: float
    strain: float
    place: Place
    unit: Unit


class Seater:
    """A best-first search over places. `stop` is asked before each try."""

    def __init__(
        self,
        instance: LaneInstance,
        start: Stow,
        before: Mapping[UnitKey, Placement],
        chosen: set[object],
        stop: Callable[[], bool],
    ) -> None:
        self._instance, self._before, self._chosen, self._stop = instance, before, chosen, stop
        self._cargo, old = start.stowage.cargo, instance.project.plan
        self._lots = {lot.cargo.booking.id: lot for lot in instance.lots}
        placed = [unit for leg in (old.legs if old else ()) for unit in leg.units]
        self._finder = PlaceFinder(instance, start, placed)
        self._rules = [rule for rule in rules_on(instance.project) if isinstance(rule, SurfaceRule)]
        self._limits = Limits(instance, start.plan())
        self._failed: dict[object, int] = {}
        self._tries = 0
        self.noise: Random | None = None

    def seated(self, stow: Stow, key: UnitKey, effort: Effort) -> Stow | None:
        """Every must-load unit that was aboard is still aboard."""
        self._tries, self._limits = effort.tries, Limits(self._instance, stow.plan())
        return self._seated(stow, key, effort, frozenset())

    def with_units(self, stow: Stow, units: Sequence[Unit], rounds: int) -> Stow | None:
        """With units in given places, if these break no rule and routes are found."""
        trial = Stow(stow.stowage, {**stow.trips, **{u: _trip(u) for u in units}}, stow.work)
        if not all(self._allowed(trial, unit) for unit in units):
            return None
        operation = stow.work[0].operation
        for unit in sorted(units, key=operation.remoteness, reverse=True):
            if (routed := stow.with_unit(unit, _trip(unit), rounds)) is None:
                return None
            stow = routed
        return stow

    def _seated(
        self, stow: Stow, key: UnitKey, effort: Effort, settled: frozenset[UnitKey]
    ) -> Stow | None:
        """`settled` units were placed earlier in this chain, and stay."""
        spare = self._tries if not settled else min(self._tries, 4 + 4 * effort.depth)
        for option in self._best_first(stow, key, effort, settled):
            if min(spare, self._tries) <= 0 or self._stop():
                break
            place, unit = option.place, option.unit
            leaving = frozenset(other.key for other in (*place.displaced, *dict(place.pushed)))
            attempt = unit.placement.pose, self._lots[key[0]].kind, unit.cargo.length_m, leaving
            if self._failed.get(attempt, -1) >= effort.rounds:
                continue
            spare, self._tries = spare - 1, self._tries - 1
            pushed = [replace(other.placement, x_m=x) for other, x in place.pushed]
            units = [unit, *make_units(pushed, self._cargo)]
            trial = self.with_units(stow.without(leaving), units, effort.rounds)
            if trial is None:
                self._failed[attempt] = effort.rounds
            elif trial := self._reseated(trial, place.displaced, effort, settled | {key}):
                return trial
        return None

    def forget(self) -> None:
        """A place that failed may do once other units have moved."""
        self._failed.clear()

    def _reseated(
        self, stow: Stow, displaced: Sequence[Unit], effort: Effort, settled: frozenset[UnitKey]
    ) -> Stow | None:
        """Optional cargo gives way to must-load cargo, and stays ashore if it finds no place."""
        for unit in sorted(displaced, key=lambda unit: -unit.cargo.length_m):
            optional = unit.cargo.booking.optional
            less = effort._replace(depth=0 if optional else effort.depth - 1)
            seated = self._seated(stow, unit.key, less, settled)
            if seated is None and not (optional and all(map(self._must, settled))):
                return None
            stow = seated or stow
        return stow

    def _must(self, key: UnitKey) -> bool:
        return self._lots[key[0]].kind.must

    def _best_first(
        self, stow: Stow, key: UnitKey, effort: Effort, settled: frozenset[UnitKey]
    ) -> Iterator[Option]:
        """What it costs to seat the displaced units is looked into only when it matters."""
        numbers, further = count(), {}
        options = self._options(stow, key, effort)
        heap = [(o.moves, o.strain, next(numbers), not o.place.displaced, o) for o in options]
        heapq.heapify(heap)
        while heap and not self._stop():
            moves, strain, _, known, option = heapq.heappop(heap)
            displaced = option.place.displaced
            if known:
                yield option
            elif settled.isdisjoint(other.key for other in displaced):
                for other in displaced:
                    size = self._lots[other.key[0]].kind, other.cargo.length_m
                    if size not in further:
                        further[size] = self._further_moves(stow, other, effort)
                    moves += further[size]
                if moves < math.inf:
                    heapq.heappush(heap, (moves, strain, next(numbers), True, option))

    def _further_moves(self, stow: Stow, unit: Unit, effort: Effort) -> float:
        options = self._options(stow, unit.key, effort._replace(depth=0))
        if unit.cargo.booking.optional:
            otherwise = ASHORE_MOVES - 1.0
        else:
            otherwise = _NO_PLACE_MOVES if effort.depth > 1 else math.inf
        return min([otherwise, *(option.moves for option in options)])

    def _options(self, stow: Stow, key: UnitKey, effort: Effort) -> list[Option]:
        lot, old = self._lots[key[0]], self._before.get(key)
        places, placements = [], []
        for place in self._finder.places(stow, lot, displacing=effort.depth > 0):
            if place.pushed and not effort.pushing:
                continue
            if self._has_way_out(stow, place, lot.kind.trip, lot.length):
                angle = self._usual_angle(stow, place, lot.kind.vehicle.towed)
                at = {"surface": place.surface, "x_m": place.x, "y_m": place.y}
                for turn in (0, 180) if effort.either_way else (0,):
                    places.append(place._replace(untidiness=place.untidiness + turn))
                    placements.append(
                        Placement(booking=key[0], unit=key[1], angle_deg=(angle + turn) % 360, **at)
                    )
        if old and key not in stow.keys:
            places.append(Place(old.surface, old.x_m, old.y_m, -math.inf))
            placements.append(old)
        if not (units := make_units(placements, self._cargo)):
            return []
        strains = self._limits.strain(units, lot.kind.trip).tolist()
        found = []
        for place, unit, strain, blocked in zip(
            places, units, strains, stow.hindered(units, lot.kind.trip), strict=True
        ):
            moving = [*place.displaced, *dict(place.pushed)]
            if len(blocked := blocked.difference(moving)) <= _MOST_BLOCKED:
                moves = sum(map(self._cost, moving)) + _BLOCKED_MOVES * len(blocked)
                moves += self.noise.random() if self.noise else 0.0
                found.append(Option(moves, strain + place.untidiness / 5, place, unit))
        return found

    def _cost(self, unit: Unit) -> float:
        """A unit that has left its old place, or had none, moves again for next to nothing."""
        old = self._before.get(unit.key)
        return 1.0 if old and old.pose == unit.placement.pose else 0.3

    def _has_way_out(self, stow: Stow, place: Place, trip: tuple[int, int], length: float) -> bool:
        """False where cargo that stays through one of its ports shuts the unit in."""
        for port in trip:
            if 0 < port < self._instance.legs:
                units, cells, trips = stow.parked(place.surface)
                near = (trips[:, 0] < port) & (port < trips[:, 1])
                near &= (cells[:, 2] < place.y) & (place.y < cells[:, 3])
                xs = [
                    (cell[0], cell[1])
                    for index, cell in zip(near.nonzero()[0], cells[near].tolist(), strict=True)
                    if units[index] not in place.displaced
                ]
                outline = self._instance.space_of[place.surface].outline.bounds
                aft = max((fore for _, fore in xs if fore < place.x), default=outline[0])
                fore = min((aft for aft, _ in xs if aft > place.x), default=outline[2])
                if xs and fore - aft < _TURNING_ROOM * length and not place.pushed:
                    return aft == outline[0] or fore == outline[2]
        return True

    def _usual_angle(self, stow: Stow, place: Place, towed: bool) -> float:
        """As the nearest like vehicle faces. With none, a trailer is backed in."""
        like = [
            unit.placement
            for unit in stow.parked(place.surface).units
            if self._lots[unit.key[0]].kind.vehicle.towed == towed
            and not unit.placement.angle_deg % 180
        ]
        if like:
            nearest = min(like, key=lambda at: abs(at.x_m - place.x) + 30 * abs(at.y_m - place.y))
            return nearest.angle_deg
        exits = self._instance.ramps[0].exits[place.surface]
        inwards = not exits or math.cos(exits[0].throat.heading) > 0
        return 180.0 if inwards == towed else 0.0

    def _allowed(self, stow: Stow, unit: Unit) -> bool:
        """By the rules that the checker applies to one surface, and by segregation."""
        (name, x, y, _), lot = unit.placement.pose, self._lots[unit.key[0]]
        if any(other is not unit for other in self._finder.rivals(stow, lot, name, x, y)):
            return False
        for leg in lot.kind.legs:
            units = stow.parked(name).during((leg, leg + 1)).units
            load = SurfaceLoad(stow.stowage, leg, stow.stowage.surfaces[name], units)
            faults = (fault for rule in self._rules for fault in rule.faults_on(load))
            if any(fault.identity not in self._chosen for fault in faults):
                return False
        return self._finder.permits(lot, unit)


def _trip(unit: Unit) -> tuple[int, int]:
    return unit.cargo.booking.trip
