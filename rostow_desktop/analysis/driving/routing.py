"""Completes a plan's routes: keeps those that hold in some order, and searches for the rest.

Driving a unit off never hinders another. So any unit with a route may go next, and the
search is needed only when none has.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from rostow_desktop.analysis.driving.operation import Operation, operations, port_routes
from rostow_desktop.analysis.driving.precedence import Precedence
from rostow_desktop.analysis.driving.rectangles import bodies
from rostow_desktop.analysis.driving.replay import BadRoute, Flaw, Replay
from rostow_desktop.analysis.driving.search.finder import THOROUGH, RouteFinder
from rostow_desktop.analysis.driving.sweep import Path, Sweep
from rostow_desktop.analysis.stowage import Stowage, Unit, heaped
from rostow_desktop.model import Move, replace
from rostow_desktop.model.validation import errors

_ROUNDS = (0, 8, THOROUGH)
"""Each is tried on all the units that could be next before a longer search is."""
_FEW = 2
_ROOM_TO_MOVE_M = 1.0
"""A unit with less than this both ahead and astern is not searched for."""
_EFFORT, _EFFORT_A_ROUTE = 150, 25
"""The rounds of search for one operation: at first, and more for each route that is found."""
_FRUITLESS_A_UNIT = 3
"""When those are spent: the closed-form tries for each unit that waits."""


class Routing:
    """The search for one plan's routes. `stowage` has them all once `steps` has run out."""

    def __init__(self, stowage: Stowage) -> None:
        self.stowage = stowage

    def steps(self) -> Iterator[BadRoute | None]:
        """Yields None now and then, so that a caller can stop.

        It also gives early word of units with no route, though one may yet be found.
        """
        stowage = self.stowage
        if not stowage.project.rules.driving or errors(stowage.project):
            return
        work = operations(stowage)
        moves = [operation.stored_moves() for operation in work]
        stored = list(moves)
        loaded_by: dict[Unit, Move] = {}
        for index, operation in enumerate(work):
            complete = len(moves[index]) == len(operation.movers)
            if not complete or Replay(operation, moves[index]).bad_routes():
                clearing = _Clearing(operation, moves[index], loaded_by)
                yield from clearing.steps()
                moves[index] = clearing.gone
            loaded_by |= moves[index]
            yield None
        if any(new is not old for new, old in zip(moves, stored, strict=True)):
            plan = replace(stowage.plan, routes=port_routes(moves))
            self.stowage = Stowage(stowage.project, plan, stowage)


def with_routes(stowage: Stowage) -> Stowage:
    """The same stowage if its routes hold, and else one with all that could be found."""
    routing = Routing(stowage)
    for _ in routing.steps():
        pass
    return routing.stowage


class _Clearing:
    """One operation, in which units leave as their ways come clear.

    A unit whose stored route fails by itself first tries the one by which it was loaded.
    """

    def __init__(
        self, operation: Operation, stored: Mapping[Unit, Move], loaded_by: Mapping[Unit, Move]
    ) -> None:
        self._operation = operation
        flawed = Replay(operation, stored).flaws
        known = {unit: move for i, (unit, move) in enumerate(stored.items()) if i not in flawed}
        for unit in operation.movers:
            if unit not in known:
                none = Move(booking=unit.key[0], unit=unit.key[1], stages=())
                known[unit] = loaded_by.get(unit, none)
        self._replay = Replay(operation, known)
        self._precedence = Precedence(self._replay)
        self._finder = RouteFinder(operation, self._replay.units)
        self._waiting = {unit: index for index, unit in enumerate(known)}
        self._free = list(self._precedence.free)
        self._stored = stored
        self.gone: dict[Unit, Move] = {}
        """In order. A unit that is given up keeps its stored move, which may hold again later."""
        self._staying = set(operation.stayers)
        self._allowed = _EFFORT
        self._last_resort = _FRUITLESS_A_UNIT * len(known)

    def steps(self) -> Iterator[BadRoute | None]:
        operation = self._operation
        crowded = any(heaped(load.units) for load in operation.stowage.loads)
        self._ends = {} if crowded else _neighbours(operation, self._replay.units)
        # Units that are already aboard came before all others, so outward they go last.
        for aboard in (False, True):
            self._turn = {unit for unit in self._waiting if operation.is_aboard(unit) == aboard}
            self._free = sorted({*self._free, *self._held}) if aboard else self._free
            self._held: list[int] = []
            self._release()
            yield from self._search_the_few()
            while self._turn:
                waited = len(self._turn)
                for rounds in _ROUNDS:
                    yield from self._search(rounds)
                    if len(self._turn) < waited:
                        break
                else:
                    yield from self._give_up()

    def _release(self) -> None:
        """Lets go all units whose known routes are clear, as nearly in their order as can be."""
        while self._free:
            index = heapq.heappop(self._free)
            unit = self._replay.units[index]
            if unit in self._turn:
                self._leave(unit, self._replay.moves[unit])
            elif unit in self._waiting:
                self._held.append(index)

    def _leave(self, unit: Unit, move: Move | None) -> None:
        if kept := move or self._stored.get(unit):
            self.gone[unit] = kept
        self._turn.remove(unit)
        self._finder.leave(unit, move)
        for index in self._precedence.remove(self._waiting.pop(unit)):
            heapq.heappush(self._free, index)

    def _search_the_few(self) -> Iterator[BadRoute | None]:
        """After a hand move the officer is told at once if the moved unit has no route.

        Finding other routes for those that it blocks takes longer, and seldom frees it.
        """
        few = [unit for unit in self._turn if self._waiting[unit] in self._replay.flaws]
        for unit in sorted(few, key=self._rank) if len(few) <= _FEW else ():
            move = self._finder.find(unit) if self._can_move(unit) else None
            if move:
                self._leave(unit, move)
                self._release()
            yield None if move else self._no_route(unit)

    def _no_route(self, unit: Unit) -> BadRoute:
        when = self._operation.port, self._operation.leg
        return BadRoute(unit, *when, Flaw.MISSING, unit.placement.surface)

    def _search(self, rounds: int) -> Iterator[None]:
        for unit in sorted(self._turn, key=self._rank):
            spare = self._allowed - self._finder.effort
            if spare + (0 if rounds else self._last_resort) <= 0:
                return
            if unit in self._turn and self._can_move(unit):
                move = self._finder.find(unit, rounds)
                yield None
                if move:
                    self._allowed += _EFFORT_A_ROUTE
                    self._leave(unit, move)
                    self._release()
                    if rounds:
                        return

    def _rank(self, unit: Unit) -> tuple[bool, int, float, int]:
        """Units with no route of their own first, and from the shore inwards."""
        index = self._waiting[unit]
        return index not in self._replay.flaws, *self._operation.remoteness(unit), index

    def _can_move(self, unit: Unit) -> bool:
        staying = self._staying
        return any(
            not any(other in self._waiting or other in staying for other in end)
            for end in self._ends.get(unit, ())
        )

    def _give_up(self) -> Iterator[BadRoute]:
        """A unit with no route counts as gone, so that those behind it are not blamed too."""
        spent = self._finder.effort >= self._allowed + self._last_resort or not self._ends
        ranked = sorted(self._turn, key=lambda u: (not self._can_move(u), self._rank(u)))
        flawed = [unit for unit in ranked if self._waiting[unit] in self._replay.flaws]
        for unit in flawed if spent and flawed else (flawed or ranked)[:1]:
            self._leave(unit, None)
            yield self._no_route(unit)
        self._release()


def _neighbours(operation: Operation, units: list[Unit]) -> dict[Unit, tuple[list[Unit], ...]]:
    """For each unit, those close ahead of it and those close astern."""
    by_surface = defaultdict(list)
    for unit in units:
        by_surface[unit.placement.surface].append(unit)
    found: dict[Unit, tuple[list[Unit], ...]] = {unit: ([], []) for unit in units}
    for here in by_surface.values():
        probes = [
            Path(operation.vehicle(unit.key[0]), unit.placement.pose[1:], ((travel, 0),))
            for unit in here
            for travel in (_ROOM_TO_MOVE_M, -_ROOM_TO_MOVE_M)
        ]
        pairs = Sweep(probes).meetings(bodies(here), lambda probe, other: probe // 2 != other)
        for probe, other in np.transpose(pairs).tolist():
            found[here[probe // 2]][probe % 2].append(here[other])
    return found
