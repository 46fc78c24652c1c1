"""The places at which a vehicle can get into a lane, and how much of the lane each needs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rostow_desktop.planning.lanes.steering.region import FAR, Interval, clamp
from rostow_desktop.planning.lanes.steering.ways import Way
from rostow_desktop.planning.problem.boxes import Floats

_COST_WEIGHT = 0.015
"""Metres of lane that are worth giving up for a metre less of driving."""
_LEAN_WEIGHT = 0.012


@dataclass(frozen=True)
class EntrySet:
    """Entries of one kind. Each has its axle at some x from `low` to `high`.

    It covers the lane from x + `aft` to x + `fore`, and is shortest with x at `ideal`.
    """

    low: Floats
    high: Floats
    aft: Floats
    fore: Floats
    ideal: Floats
    cost: Floats
    way: Callable[[int, float], Way]


class Entry(NamedTuple):
    """A way out of a lane, with the part of that lane that has to be empty for it."""

    way: Way
    aft: float
    fore: float
    cost: float


class Entries:
    """All the entries that were found for one vehicle, lane and way of facing."""

    def __init__(self, sets: Sequence[EntrySet]) -> None:
        self.sets = tuple(sets)
        columns = [(s.low, s.high, s.aft, s.fore, s.ideal, s.cost) for s in sets]
        table = np.hstack(columns) if sets else np.empty((6, 0))
        self._low, self._high, self._aft, self._fore, self._ideal, self._cost = table

    def __bool__(self) -> bool:
        return bool(self.sets)

    def within(self, aft: float = -FAR, fore: float = FAR) -> Entry | None:
        """The shortest that needs only this part of the lane."""
        low = np.maximum(self._low, aft - self._aft)
        high = np.minimum(self._high, fore - self._fore)
        if not (fitting := low <= high).any():
            return None
        x = clamp(self._ideal, low, high)
        cost = np.where(fitting, self._cost + np.abs(x - self._ideal), np.inf)
        best = index = int(cost.argmin())
        for group in self.sets:
            if index < len(group.low):
                break
            index -= len(group.low)
        at = float(x[best])
        way = group.way(index, at)
        return Entry(way, at + self._aft[best], at + self._fore[best], float(cost[best]))

    def least_in_the_way(
        self, aft: float, fore: float, length: float, lean: int
    ) -> tuple[float, Interval]:
        """The metres of a stretch that stay empty for the best entry, and the part that it needs.

        The last vehicle to enter, of this `length`, can stand in that part. Of equal entries,
        one that lies further towards `lean`, 1 or -1, is the better.
        """
        x = np.stack([self._low, self._high, clamp(self._ideal, self._low, self._high)])
        covered = np.minimum(x + self._fore, fore) - np.maximum(x + self._aft, aft)
        lost = np.maximum(covered - length, 0.0)
        cost = lost + _COST_WEIGHT * (self._cost + np.abs(x - self._ideal))
        cost -= lean * _LEAN_WEIGHT * clamp(x, aft, fore)
        best = np.unravel_index(cost.argmin(), cost.shape)
        return float(lost[best]), (x[best] + self._aft[best[1]], x[best] + self._fore[best[1]])

    def reach(self, direction: int, limit: float) -> float:
        """How far a lane can be filled in a direction and still be entered before `limit`.

        Both are measured in that direction.
        """
        if direction > 0:
            low, high, near, far = self._low, self._high, self._aft, self._fore
        else:
            low, high, near, far = -self._high, -self._low, -self._fore, -self._aft
        x = np.minimum(high, limit - far)
        return float(np.max(x + near, where=x >= low, initial=-FAR))
