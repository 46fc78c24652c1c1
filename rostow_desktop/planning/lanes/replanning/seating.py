"""Finds one more unit a place and its routes, and moves as few others for it as it can."""

import heapq
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from rostow_desktop.analysis.rules.access import AccessRule
from rostow_desktop.analysis.rules.checker import rules_on
from rostow_desktop.analysis.rules.rule import SurfaceRule
from rostow_desktop.analysis.stowage import Stowage, SurfaceLoad, Unit, make_units
from rostow_desktop.model import Placement, UnitKey, replace
from rostow_desktop.planning.lanes.problem.cargo import Lot
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.replanning.limits import Limits
from rostow_desktop.planning.lanes.replanning.options import Option, Options
from rostow_desktop.planning.lanes.replanning.stow import Stow

ASHORE_MOVES = 3
"""Losing its place counts as this many moves, so a unit rather swaps with another."""
_NO_PLACE_MOVES = 2.5
"""What is expected for a displaced unit that will have to displace others."""
_SHORTER = 0.85
"""A unit of this share of another's length is clearly easier to place."""
_TRIES_A_LINK = 4
_BY_A_RAMP_M = 25.0
_BARRED_TRY = 0.1
"""A place that breaks a rule needs no route search, so it counts as this share of a try."""


class Effort(NamedTuple):
    """For one unit: the links in a chain of swaps, the places tried, and the route search."""

    depth: int
    tries: int
    rounds: int = 0
    pushing: bool = True
    """Whether a row may be closed up."""
    either_way: bool = False
    """Whether a unit may face the other way from its like."""


class Seater:
    """A best-first search over places. `stop` is asked before each try.

    `before` has the old places, and `chosen` the faults that are let through.
    """

    def __init__(
        self,
        instance: LaneInstance,
        start: Stow,
        before: Mapping[UnitKey, Placement],
        chosen: set[object],
        stop: Callable[[], bool],
    ) -> None:
        self._instance, self._before, self._chosen, self._stop = instance, before, chosen, stop
        self._options = Options(instance, start, before)
        self._lots, self._finder = self._options.lots, self._options.finder
        self._rules = [rule for rule in rules_on(instance.project) if isinstance(rule, SurfaceRule)]
        self._limits = Limits(instance, start.plan())
        self._tries = 0.0

    def seated(self, stow: Stow, key: UnitKey, effort: Effort) -> Stow | None:
        """In its old place if it can be. Every must-load unit that was aboard is still aboard."""
        if self._stop():
            return None
        if (old := self._before.get(key)) and (back := self.with_units(stow, [old], effort.rounds)):
            return back
        self._tries, self._limits = effort.tries, Limits(self._instance, stow.plan())
        return self._seated(stow, key, effort, frozenset())

    def with_units(self, stow: Stow, places: Sequence[Placement], rounds: int = 0) -> Stow | None:
        """With units in given places, if these break no rule and routes are found."""
        units = make_units(places, stow.stowage.cargo)
        return self._routed(stow, units, rounds) if self._allowed(stow, units) else None

    def _seated(
        self, stow: Stow, key: UnitKey, effort: Effort, settled: frozenset[UnitKey]
    ) -> Stow | None:
        """`settled` units were placed earlier in this chain, and stay."""
        least = max(self._tries - _TRIES_A_LINK * (1 + effort.depth), 0) if settled else 0
        for option in self._best_first(stow, key, effort, settled):
            place, rest = option.place, stow.without(option.leaving)
            pushed = [replace(other.placement, x_m=x) for other, x in place.pushed]
            units = [option.unit, *make_units(pushed, stow.stowage.cargo)]
            allowed = self._allowed(rest, units)
            self._tries -= 1 if allowed else _BARRED_TRY
            if allowed and (trial := self._routed(rest, units, effort.rounds)):
                if whole := self._reseated(trial, place.displaced, effort, settled | {key}):
                    return whole
            elif allowed:
                self._options.refuse(option, effort.rounds)
            if self._tries <= least:
                break
        return None

    def _reseated(
        self, stow: Stow, displaced: Sequence[Unit], effort: Effort, settled: frozenset[UnitKey]
    ) -> Stow | None:
        """Optional cargo gives way to must-load cargo, and stays ashore if it finds no place."""
        for_must = any(self._lots[booking].kind.must for booking, _ in settled)
        for unit in sorted(displaced, key=lambda unit: -unit.cargo.length_m):
            gives_way = for_must and unit.cargo.booking.optional
            less = effort._replace(depth=0 if gives_way else effort.depth - 1)
            seated = self._seated(stow, unit.key, less, settled)
            if seated is None and not gives_way:
                return None
            stow = seated or stow
        return stow

    def _best_first(
        self, stow: Stow, key: UnitKey, effort: Effort, settled: frozenset[UnitKey]
    ) -> Iterator[Option]:
        """What the displaced units will cost is looked into only when an option comes up."""
        lot, free_places = self._lots[key[0]], {}
        options = [o for o in self._listed(stow, key, effort) if settled.isdisjoint(o.leaving)]
        heap = sorted((o.moves, o.strain, index) for index, o in enumerate(options))
        while heap and not self._stop():
            expected, strain, index = heapq.heappop(heap)
            if self._options.is_refused(option := options[index], effort.rounds):
                continue
            moves = option.moves
            for other in option.place.displaced:
                theirs = self._lots[other.key[0]]
                if (size := (theirs.kind, theirs.length)) not in free_places:
                    free_places[size] = self._listed(stow, other.key, effort._replace(depth=0))
                moves += self._further_moves(lot, theirs, free_places[size], effort)
            if moves <= expected:
                yield option
            elif moves < math.inf:
                heapq.heappush(heap, (moves, strain, index))

    def _listed(self, stow: Stow, key: UnitKey, effort: Effort) -> list[Option]:
        options = self._options.of(stow, key, self._limits, effort.depth > 0, effort.either_way)
        return [option for option in options if effort.pushing or not option.place.pushed]

    def _further_moves(self, lot: Lot, displaced: Lot, free: list[Option], effort: Effort) -> float:
        """A chain goes on only with a unit that is easier to place than the one before."""
        costs = [o.moves for o in free if not self._options.is_refused(o, effort.rounds)]
        if lot.kind.must and not displaced.kind.must:
            costs.append(ASHORE_MOVES - 1.0)
        elif effort.depth > 1 and _is_easier(displaced, lot):
            costs.append(_NO_PLACE_MOVES)
        return min(costs, default=math.inf)

    def _allowed(self, stow: Stow, units: Sequence[Unit]) -> bool:
        """By segregation, and by the rules that the checker applies to each surface."""
        trips = {unit: unit.cargo.booking.trip for unit in units}
        trial = Stow(stow.stowage, {**stow.trips, **trips}, stow.work)
        for unit in units:
            (name, x, y, _), lot = unit.placement.pose, self._lots[unit.key[0]]
            rivals = self._finder.rivals(trial, lot, name, x, y)
            if not self._finder.permits(lot, unit) or any(other is not unit for other in rivals):
                return False
        for name, leg in {(u.placement.surface, leg) for u in units for leg in range(*trips[u])}:
            there = trial.parked(name).during((leg, leg + 1)).units
            load = SurfaceLoad(stow.stowage, leg, stow.stowage.surfaces[name], there)
            faults = (fault for rule in self._rules for fault in rule.faults_on(load))
            if any(fault.identity not in self._chosen for fault in faults):
                return False
        return True

    def _routed(self, stow: Stow, units: Sequence[Unit], rounds: int) -> Stow | None:
        """The deepest first, since the others stand on its way."""
        for unit in sorted(units, key=stow.work[0].operation.remoteness, reverse=True):
            if (routed := stow.with_unit(unit, unit.cargo.booking.trip, rounds)) is None:
                return None
            stow = routed
        if any(map(self._stays_by_a_ramp, units)):
            faults = AccessRule().faults(Stowage(self._instance.project, stow.plan(), stow.stowage))
            if any(fault.identity not in self._chosen for fault in faults):
                return None
        return stow

    def _stays_by_a_ramp(self, unit: Unit) -> bool:
        """A route may use a ramp's whole width, but the rule on blocking wants its middle free."""
        surface, x, y, _ = unit.placement.pose
        ends = (end for ramp in self._instance.project.ship.ramps for end in (ramp.start, ramp.end))
        return len(unit.cargo.booking.legs) > 1 and any(
            end.surface == surface and end.at and math.dist(end.at, (x, y)) < _BY_A_RAMP_M
            for end in ends
        )


def _is_easier(one: Lot, other: Lot) -> bool:
    fewer_bars = other.kind.scarce and not one.kind.scarce
    fewer_legs = len(one.kind.legs) < len(other.kind.legs)
    return fewer_bars or fewer_legs or one.length < _SHORTER * other.length
