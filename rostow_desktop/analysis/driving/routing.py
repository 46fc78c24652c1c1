"""Completes a plan's routes: keeps those that hold in some order, and searches for the rest.

Driving a unit off never hinders another. So any unit with a route may go next, and the
search is needed only when none has.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from rostow_desktop.analysis.driving.operation import Operation, no_move, operations, port_routes
from rostow_desktop.analysis.driving.precedence import Precedence
from rostow_desktop.analysis.driving.rectangles import bodies
from rostow_desktop.analysis.driving.replay import BadRoute, Flaw, Replay
from rostow_desktop.analysis.driving.search.finder import THOROUGH, RouteFinder
from rostow_desktop.analysis.driving.sweep import Path, Sweep
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import Move, replace
from rostow_desktop.model.validation import errors


@dataclass(frozen=True)
class RoutingParameters:
    """How hard one operation is searched. Effort is counted in rounds of hybrid A*."""

    rounds: tuple[int, ...] = (0, 8, THOROUGH)
    """Each is tried on all the units that could be next before a longer search is."""
    effort: int = 150
    effort_a_route: int = 25
    """Each route that is found earns this much more."""
    last_tries_a_unit: int = 3
    """Closed forms are cheap, so they go on for a while when the effort is spent."""
    room_to_move_m: float = 1.0
    """A unit with less than this both ahead and astern is not searched for."""
    few: int = 2
    """With no more units than this that lack a route, the plan was changed by hand."""


_TUNING = RoutingParameters()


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
            if _needs_search(operation, moves[index]):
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


def _needs_search(operation: Operation, moves: Mapping[Unit, Move]) -> bool:
    if operation.is_heaped:
        return False
    return len(moves) < len(operation.movers) or bool(Replay(operation, moves).bad_routes())


class _Clearing:
    """One operation, in which units leave as their ways come clear.

    A unit whose stored route fails by itself first tries the one by which it was loaded.
    """

    def __init__(
        self, operation: Operation, stored: Mapping[Unit, Move], loaded_by: Mapping[Unit, Move]
    ) -> None:
        self._operation, self._stored = operation, stored
        flawed = Replay(operation, stored).flaws
        known = {unit: move for i, (unit, move) in enumerate(stored.items()) if i not in flawed}
        for unit in operation.movers:
            known.setdefault(unit, loaded_by.get(unit) or no_move(unit))
        self._replay = Replay(operation, known)
        self._precedence = Precedence(self._replay)
        self._finder = RouteFinder(operation, self._replay.units)
        self._neighbours = _neighbours(operation, self._replay.units)
        self._aboard = {unit: index for index, unit in enumerate(self._replay.units)}
        self._turn: set[Unit] = set()
        """Those that may leave once they have a way."""
        self._free = list(self._precedence.free)
        self._out_of_turn: list[int] = []
        self._allowed = _TUNING.effort
        self._last_tries = _TUNING.last_tries_a_unit * len(known)
        self.gone: dict[Unit, Move] = {}
        """In order. A unit that is given up keeps its stored move, which may hold again later."""

    def steps(self) -> Iterator[BadRoute | None]:
        # Units that are already loaded came before all others, so outward they go last.
        for loaded in (False, True):
            operation = self._operation
            self._turn = {u for u in operation.movers if operation.is_aboard(u) == loaded}
            self._free = sorted(self._free + self._out_of_turn)
            self._release()
            yield from self._search_the_few()
            while self._turn:
                waited = len(self._turn)
                for rounds in _TUNING.rounds:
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
            elif unit in self._aboard:
                self._out_of_turn.append(index)

    def _leave(self, unit: Unit, move: Move | None) -> None:
        if kept := move or self._stored.get(unit):
            self.gone[unit] = kept
        self._turn.remove(unit)
        self._finder.leave(unit, move)
        for index in self._precedence.remove(self._aboard.pop(unit)):
            heapq.heappush(self._free, index)

    def _search_the_few(self) -> Iterator[BadRoute | None]:
        """After a hand move the officer is told at once if the moved unit has no route.

        Finding other routes for those that it blocks takes longer, and seldom frees it.
        """
        few = [unit for unit in self._turn if not self._has_route(unit)]
        for unit in sorted(few, key=self._rank) if len(few) <= _TUNING.few else ():
            move = self._finder.find(unit) if self._can_move(unit) else None
            if move:
                self._leave(unit, move)
                self._release()
            yield None if move else self._no_route(unit)

    def _no_route(self, unit: Unit) -> BadRoute:
        when = self._operation.port, self._operation.leg
        return BadRoute(unit, *when, Flaw.MISSING)

    def _search(self, rounds: int) -> Iterator[None]:
        for unit in sorted(self._turn, key=self._rank):
            spare = self._allowed - self._finder.effort
            if spare + (0 if rounds else self._last_tries) <= 0:
                return
            if unit in self._turn and self._can_move(unit):
                move = self._finder.find(unit, rounds)
                yield None
                if move:
                    self._allowed += _TUNING.effort_a_route
                    self._leave(unit, move)
                    self._release()
                    if rounds:
                        return

    def _rank(self, unit: Unit) -> tuple[bool, int, float, int]:
        """Units with no route of their own first, and from the shore inwards."""
        return self._has_route(unit), *self._operation.remoteness(unit), self._aboard[unit]

    def _can_move(self, unit: Unit) -> bool:
        return any(self._aboard.keys().isdisjoint(end) for end in self._neighbours[unit])

    def _give_up(self) -> Iterator[BadRoute]:
        """A unit with no route counts as gone, so that those behind it are not blamed too."""
        if self._finder.effort < self._allowed + self._last_tries:
            ranked = sorted(self._turn, key=self._rank)
            units = [min(ranked, key=lambda u: (self._has_route(u), not self._can_move(u)))]
        else:
            units = sorted(self._turn, key=lambda u: (self._has_route(u), self._aboard[u]))
        for unit in units:
            if unit in self._turn:
                self._leave(unit, None)
                self._release()
                yield self._no_route(unit)

    def _has_route(self, unit: Unit) -> bool:
        """One that would hold if other units were not in the way."""
        return self._aboard[unit] not in self._replay.flaws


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
            for travel in (_TUNING.room_to_move_m, -_TUNING.room_to_move_m)
        ]
        pairs = Sweep(probes).meetings(bodies(here), lambda probe, other: probe // 2 != other)
        for probe, other in np.transpose(pairs).tolist():
            found[here[probe // 2]][probe % 2].append(here[other])
    return found
