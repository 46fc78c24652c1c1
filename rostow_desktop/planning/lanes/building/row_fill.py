"""Chooses the units for one stretch of lane, and closes them up towards its ends."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rostow_desktop.planning.lanes.building.access import FreeLane
from rostow_desktop.planning.lanes.building.approaches import Approach
from rostow_desktop.planning.lanes.building.gates import FREE_M
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.problem.cargo import Kind, Lot
from rostow_desktop.planning.lanes.steering.region import FAR, TOUCH_M, Interval

_GRAIN_M = 0.05
_TAIL_UNITS = 3.2
"""The last few units of a row are chosen together, to use its length to the full."""
_MOST_CANDIDATES = 90
_CLOSE_ENOUGH_M = 0.2


@dataclass(frozen=True)
class Menu:
    """The kinds for a row, in the order of their claim. `narrower` ones only fill what is left.

    With `fillers`, the row is finished with more units than the surface was to get.
    """

    kinds: Sequence[Kind]
    narrower: Sequence[Kind]
    fillers: bool

    @property
    def waste_m(self) -> float:
        """How much of a row may stay empty without a look for a better ending."""
        return FREE_M if self.fillers else 2.0


class RowFill:
    """Positions are measured in the `direction` of filling, as distances along the ship."""

    def __init__(self, stock: Stock, menu: Menu, approach: Approach) -> None:
        self._stock, self._menu, self._approach = stock, menu, approach
        self._gates, self._calls = approach.gates, approach.calls
        self.units: list[tuple[float, Lot]] = []
        self._direction, self._cursor, self._end = 1, 0.0, 0.0
        self._limit = FAR
        self._slots: dict[Kind, list[Interval]] = {}
        self._deadlines: dict[object, float] = {}

    def fill(self, part: Interval, shortest: float) -> FreeLane:
        """Up to the gap that the entry needs, then from the other end. Returns what is done."""
        lane, direction = self._gates.lane, self._approach.direction
        near, far = _seen(self._approach.gap, direction)
        start, end = _seen(lane.stretch, direction)
        two_sided = _seen(part, direction)[1] - far > shortest
        self._side(direction, start, min(near, end) if two_sided else end, FAR)
        if two_sided and self.units and not self._approach.both_sides:
            aft, fore = _seen((start, self._cursor), direction)
            return lane._replace(aft=aft, fore=fore)
        if two_sided and self.units:
            bodies = self._cursor - self.units[-1][1].cargo.end_gap_m / 2
            self._side(-direction, -end, -self._cursor, -bodies)
        elif two_sided:
            self._side(-direction, -end, -start, FAR)
        return lane

    def _side(self, direction: int, start: float, end: float, limit: float) -> None:
        """`limit` is where the bodies that were placed from the other end begin."""
        self._direction, self._cursor, self._end, self._limit = direction, start, end, limit
        self._slots, self._deadlines = {}, {}
        while self._walk() or self._close(self._menu.kinds) or self._close(self._menu.narrower):
            pass

    def _available(self, kind: Kind, fillers: bool) -> int:
        stock = self._stock
        return stock.allowed[kind] if fillers and self._menu.fillers else stock.wanted[kind]

    def _slots_of(self, kind: Kind) -> list[Interval]:
        if kind not in self._slots:
            slots = self._stock.slots(kind, self._gates.lane)
            seen = sorted(_seen(slot, self._direction) for slot in slots)
            self._slots[kind] = [(low, min(high, self._end) + TOUCH_M) for low, high in seen]
        return self._slots[kind]

    def _deadline(self, kind: Kind) -> float:
        """The furthest that the row may reach for one more of the kind to get in."""
        vehicle = kind.vehicle
        if vehicle not in self._deadlines:
            enough = self._end - kind.lots[-1].length - kind.sample.end_gap_m / 2
            self._deadlines[vehicle] = kind.sample.end_gap_m / 2 + min(
                self._gates.reach(vehicle, call, self._direction, self._limit, enough)
                for call in self._calls
            )
        return self._deadlines[vehicle]

    def _first_place(self, lot: Lot) -> float:
        for low, high in self._slots_of(lot.kind):
            start = max(low, self._cursor)
            if start + lot.length <= high:
                return start
        return math.inf

    def _walk(self) -> bool:
        """Places the unit with the best claim to the next place, short of the row's tail."""
        best: tuple[float, Lot] | None = None
        for fillers in (False, True):
            for kind in self._menu.kinds:
                if self._available(kind, fillers) <= 0:
                    continue
                lot = next(self._stock.lots(kind), None)
                start = self._first_place(lot) if lot else math.inf
                if lot and start < (best[0] if best else math.inf) and self._enters(kind):
                    best = start, lot
                    if start <= self._cursor + TOUCH_M:
                        return self._advance(*best)
        return best is not None and self._advance(*best)

    def _enters(self, kind: Kind) -> bool:
        return self._cursor <= self._deadline(kind) or (
            not self.units and self._deadline(kind) > -FAR / 2
        )

    def _advance(self, start: float, lot: Lot) -> bool:
        kind = lot.kind
        end = max(high for low, high in self._slots_of(kind) if low <= start)
        reach = min(end, self._deadline(kind) + lot.length)
        # What is scarce takes its place when it can. The rest leave the tail to be chosen whole.
        if kind.scarce or self._stock.needs_care(kind) or reach - start > _TAIL_UNITS * lot.length:
            self._place(start, lot)
            return True
        if start > self._cursor + TOUCH_M and start <= self._deadline(kind):
            self._cursor = start
        return False

    def _place(self, start: float, lot: Lot) -> None:
        x = self._direction * (start + lot.length / 2)
        self._stock.take(lot, x, self._gates.lane.y)
        self.units.append((x, lot))
        self._cursor = start + lot.length
        if self._stock.needs_care(lot.kind):
            self._slots = {k: s for k, s in self._slots.items() if not self._stock.needs_care(k)}

    def _close(self, kinds: Sequence[Kind]) -> bool:
        """Places the units that fill most of what is left."""
        chosen: list[Lot] = []
        familiar = [kind for kind in kinds if kind.vehicle in self._deadlines]
        # Each further class of vehicle costs a search for its entries.
        for menu, fillers in ((familiar, False), (kinds, False), (kinds, True)):
            filled = sum(lot.length for lot in chosen)
            if self._end - self._cursor - filled < self._menu.waste_m:
                break
            if not fillers or self._menu.fillers:
                other = self._fullest(self._candidates(menu, fillers))
                chosen = other if sum(lot.length for lot in other) > filled + FREE_M else chosen
        placed = len(self.units)
        for lot in chosen:
            if (
                lot in self._stock.lots(lot.kind)
                and self._first_place(lot) <= self._cursor + TOUCH_M
            ):
                self._place(self._cursor, lot)
        return len(self.units) > placed

    def _candidates(self, kinds: Sequence[Kind], fillers: bool) -> list[Lot]:
        """A few of each length, with a lot once for each of its units."""
        room, found = self._end - self._cursor, []
        for kind in kinds:
            count = 0 if self._stock.needs_care(kind) else self._available(kind, fillers)
            taken: dict[int, int] = {}
            for lot in self._stock.lots(kind) if count > 0 else ():
                if self._first_place(lot) == math.inf:
                    continue
                size = _grains(lot.length)
                most = min(int((room + TOUCH_M) / lot.length), 12 if len(kind.lots) < 4 else 2)
                number = min(self._stock.left[lot.index], most - taken.get(size, 0), count)
                found += [lot] * number
                taken[size] = taken.get(size, 0) + number
                count -= number
        return found[:_MOST_CANDIDATES]

    def _fullest(self, lots: list[Lot]) -> list[Lot]:
        """Subset sum on a bit for each length reached, with those that need most room first."""
        cursor = self._cursor
        lots = [lot for lot in lots if self._enters(lot.kind)]
        lots.sort(key=lambda lot: min(self._deadline(lot.kind), self._end - lot.length))
        reached, history = 1, []
        for lot in lots:
            history.append(reached)
            deadline, starts = max(self._deadline(lot.kind), cursor), 0
            for low, high in self._slots_of(lot.kind):
                first = _grains(max(low - cursor, 0.0))
                last = math.floor((min(high - lot.length, deadline) - cursor) / _GRAIN_M)
                starts |= (1 << last + 1) - (1 << first) if last >= first else 0
            reached |= (reached & starts) << _grains(lot.length)
        most = reached.bit_length() - 1
        enough = most - _grains(_CLOSE_ENOUGH_M)
        # Stopping at the first that is full enough spares the short units for other rows.
        total = next(r for r in (*history, reached) if r.bit_length() > enough).bit_length() - 1
        chosen = []
        for lot, before in zip(reversed(lots), reversed(history), strict=True):
            if not before >> total & 1:
                chosen.append(lot)
                total -= _grains(lot.length)
        return chosen[::-1]


def _grains(metres: float) -> int:
    return math.ceil(metres / _GRAIN_M - 1e-2)


def _seen(interval: Interval, direction: int) -> Interval:
    return interval if direction > 0 else (-interval[1], -interval[0])
