"""The order of work with the driving rule on: one that the routes allow and a crew would like.

Decks are cleared one at a time from the top down, so they are loaded from the bottom up. Freight
is taken abreast from the ramp inwards, and cars a file at a time. Like cargo is kept together.
All of that gives way where the ship would heel.
"""

from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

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
    lean_deg: float = 0.0
    """The heel to aim for. Leaning one way leaves room for moves that heel her the other."""


_TRIALS = [
    OrderCosts(heel_a_degree=heel, lean_deg=lean)
    for lean in (0.0, 0.7, -0.7, 1.2, -1.2)
    for heel in (4000.0, 300.0, 30.0)
]
"""Each choice looks no further than one move, so other costs are tried if she still heels."""
_CONTENT_DEG, _WORTH_DEG = 1.5, 0.1
"""A heel that ends the trials, and the least gain for which a later trial is preferred."""
_MOST_MOVES_TRIED = 6_000
_LONGEST_CAR_M = 6.0
_SAME_FILE_M = 0.5


class _Mover(NamedTuple):
    """What the choice of the next unit asks of each."""

    surface: str
    place: complex
    from_ramp_m: float
    below_top_m: float
    moment_tm: float
    likeness: object
    is_car: bool


def route_order(operation: Operation) -> dict[Unit, Move | None]:
    """The units in outward order. One whose stored route holds in no order has no move."""
    if not operation.movers:
        return {}
    moves = {} if operation.is_heaped else operation.stored_moves()
    for unit in operation.movers:
        moves.setdefault(unit, no_move(unit))
    replay, balance = Replay(operation, moves), Balance.of(operation)
    precedence, movers = Precedence(replay), _movers(operation, list(moves))
    best = None
    for costs in _TRIALS[: 1 + _MOST_MOVES_TRIED // len(moves)]:
        trial = _Schedule(replay, movers, copy(precedence), copy(balance), costs)
        if best is None or trial.worst_heel_deg < best.worst_heel_deg - _WORTH_DEG:
            best = trial
        if best.worst_heel_deg <= _CONTENT_DEG:
            break
    assert best
    return best.order


def _movers(operation: Operation, units: list[Unit]) -> list[_Mover]:
    stowage = operation.stowage
    floors = {name: stowage.floor_m(operation.leg, name) for name in stowage.surfaces}
    top_m = max(floors.values())
    return [
        _Mover(
            surface=unit.placement.surface,
            place=complex(unit.placement.x_m, unit.placement.y_m),
            from_ramp_m=operation.remoteness(unit)[1],
            below_top_m=top_m - floors[unit.placement.surface],
            moment_tm=heeling_moment_tm(unit),
            likeness=(unit.cargo.type.id, unit.cargo.booking.trip),
            is_car=unit.cargo.length_m <= _LONGEST_CAR_M,
        )
        for unit in units
    ]


class _Schedule:
    """One order, made by always taking the cheapest unit that has a way.

    Units are known by their index in the replay.
    """

    def __init__(
        self,
        replay: Replay,
        movers: list[_Mover],
        precedence: Precedence,
        balance: Balance,
        costs: OrderCosts,
    ) -> None:
        self._replay, self._movers, self._precedence = replay, movers, precedence
        self._balance, self._costs = balance, costs
        balance.aim_deg = costs.lean_deg
        self._free = set(precedence.free)
        self._last: _Mover | None = None
        self.order: dict[Unit, Move | None] = {}
        self.worst_heel_deg = 0.0
        indexes = sorted(range(len(movers)), key=lambda index: index not in replay.flaws)
        # Units that are already aboard came before all others, so outward they go last.
        for aboard in (False, True):
            self._take(
                [i for i in indexes if replay.operation.is_aboard(replay.units[i]) == aboard]
            )

    def _take(self, indexes: list[int]) -> None:
        """When none of these has a way, the first of them is stuck."""
        waiting = dict.fromkeys(indexes)
        freed: list[int] = []
        while waiting:
            index = next((i for i in freed if i in waiting and self._is_next_in_file(i)), None)
            if index is None:
                ready = (each for each in self._free if each in waiting)
                index = min(ready, key=self._cost, default=next(iter(waiting)))
            unit = self._replay.units[index]
            self.order[unit] = self._replay.moves[unit] if index in self._free else None
            del waiting[index]
            self._free.discard(index)
            freed = self._precedence.remove(index)
            self._free.update(freed)
            self._balance.remove([unit])
            self.worst_heel_deg = max(self.worst_heel_deg, abs(self._balance.heel_deg))
            self._last = self._movers[index]

    def _is_next_in_file(self, index: int) -> bool:
        last, mover = self._last, self._movers[index]
        if not (last and last.is_car and last.likeness == mover.likeness):
            return False
        if last.surface != mover.surface or abs((mover.place - last.place).imag) > _SAME_FILE_M:
            return False
        return self._balance.excess_deg(mover.moment_tm) <= self._balance.excess_deg()

    def _cost(self, index: int) -> tuple[float, int]:
        last, mover, costs = self._last, self._movers[index], self._costs
        cost = mover.from_ramp_m + costs.heel_a_degree * self._balance.excess_deg(mover.moment_tm)
        if last is None or mover.surface != last.surface:
            return cost + costs.other_deck + costs.deck_lower_a_metre * mover.below_top_m, index
        cost += costs.from_last_a_metre * abs(mover.place - last.place)
        return cost + costs.unlike_cargo * (mover.likeness != last.likeness), index
