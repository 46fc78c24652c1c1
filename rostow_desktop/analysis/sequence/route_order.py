"""The order of work with the driving rule on: one that the routes allow and a crew would like.

Decks are cleared one at a time from the top down, so they are loaded from the bottom up. Freight
is taken abreast from the ramp inwards, and cars a file at a time. Like cargo is kept together.
All of that gives way where the ship would heel.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from rostow_desktop.analysis.driving.operation import Operation, no_move
from rostow_desktop.analysis.driving.precedence import Precedence
from rostow_desktop.analysis.driving.replay import Replay
from rostow_desktop.analysis.sequence.balance import Balance, heeling_moment_tm
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import Move


@dataclass(frozen=True)
class OrderCosts:
    """What each counts for when the next unit is chosen, in metres from the ramp."""

    other_deck: float = 1000.0
    deck_lower_a_metre: float = 100.0
    unlike_cargo: float = 20.0
    from_last_a_metre: float = 0.3
    heel_a_degree: float = 4000.0


_COSTS = OrderCosts()
_LONGEST_CAR_M = 6.0
_SAME_FILE_M = 0.5


def route_order(operation: Operation) -> dict[Unit, Move | None]:
    """The units in outward order. One whose stored route holds in no order has no move."""
    return dict(_Schedule(operation).moves()) if operation.movers else {}


class _Schedule:
    """Units are known by their index in the replay."""

    def __init__(self, operation: Operation) -> None:
        moves = {} if operation.is_heaped else operation.stored_moves()
        for unit in operation.movers:
            moves.setdefault(unit, no_move(unit))
        self._replay = Replay(operation, moves)
        self._precedence, self._balance = Precedence(self._replay), Balance.of(operation)
        self._units = units = list(moves)
        stowage = operation.stowage
        floors = {name: stowage.floor_m(operation.leg, name) for name in stowage.surfaces}
        self._aboard = [operation.is_aboard(unit) for unit in units]
        self._moments = [heeling_moment_tm(unit) for unit in units]
        self._places = [complex(*unit.placement.pose[1:3]) for unit in units]
        self._likeness = [(unit.cargo.type.id, unit.cargo.booking.trip) for unit in units]
        self._surfaces = [unit.placement.surface for unit in units]
        self._from_ramp = [operation.remoteness(unit)[1] for unit in units]
        top = max(floors.values())
        self._below_top = [top - floors[name] for name in self._surfaces]
        self._last: int | None = None

    def moves(self) -> Iterator[tuple[Unit, Move | None]]:
        free = set(self._precedence.free)
        freed: list[int] = []
        # Units that are already aboard came before all others, so outward they go last.
        for aboard in (False, True):
            turn = [index for index, it in enumerate(self._aboard) if it == aboard]
            waiting = dict.fromkeys(sorted(turn, key=lambda i: i not in self._replay.flaws))
            while waiting:
                index = self._next_in_file(freed, waiting)
                if index is None:
                    ready = (each for each in free if each in waiting)
                    index = min(ready, key=self._cost, default=next(iter(waiting)))
                unit = self._units[index]
                yield unit, self._replay.moves[unit] if index in free else None
                del waiting[index]
                free.discard(index)
                freed = self._precedence.remove(index)
                free.update(freed)
                self._balance.remove([unit])
                self._last = index

    def _next_in_file(self, freed: list[int], waiting: dict[int, None]) -> int | None:
        last = self._last
        if last is None or self._units[last].cargo.length_m > _LONGEST_CAR_M:
            return None
        for index in freed:
            alike = self._likeness[index] == self._likeness[last]
            in_file = abs((self._places[index] - self._places[last]).imag) < _SAME_FILE_M
            if (
                alike
                and in_file
                and index in waiting
                and self._surfaces[index] == self._surfaces[last]
            ):
                heels = self._balance.excess_deg(self._moments[index]) > self._balance.excess_deg()
                return None if heels else index
        return None

    def _cost(self, index: int) -> tuple[float, int]:
        cost, last = self._from_ramp[index], self._last
        cost += _COSTS.heel_a_degree * self._balance.excess_deg(self._moments[index])
        if last is None or self._surfaces[index] != self._surfaces[last]:
            cost += _COSTS.deck_lower_a_metre * self._below_top[index]
            return cost + _COSTS.other_deck, index
        cost += _COSTS.from_last_a_metre * abs(self._places[index] - self._places[last])
        return cost + _COSTS.unlike_cargo * (self._likeness[index] != self._likeness[last]), index
