"""Cargo that does not fill a surface is stowed in blocks, with the lanes filled about equally."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from rostow_desktop.planning.lanes.building.access import FreeLane
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.problem.cargo import Kind
from rostow_desktop.planning.lanes.steering.region import FAR, TOUCH_M
from rostow_desktop.planning.problem.boxes import Floats

_MOST_TILT = 0.9
"""How much further a row may run for each metre that it lies to the light side."""
_TILTS = 7
_TILT_COST = 80.0

Starts = set[tuple[float, int, float]]
"""The y, direction and x from which a row of a block may start."""


class Anchor(NamedTuple):
    """A block grows from `x` in `direction`, and takes a `share` of the cargo."""

    x: float
    direction: int
    share: float


class Blocks:
    """One batch's part of the blocks. `resting` are the lanes that have had their turn."""

    def __init__(self, anchors: tuple[Anchor, ...]) -> None:
        self.anchors = anchors
        self.resting: list[Floats] = []
        self._metres: Counter[int] = Counter()

    def rest(self, lane: FreeLane, direction: int, metres: float) -> None:
        """Sets aside a lane that has got so many metres, up to where the other block lies."""
        self._metres[direction] += round(metres)
        middle = sum(anchor.x * (1 - anchor.share) for anchor in self.anchors)
        end = direction * FAR / 2 if len(self.anchors) == 1 else middle
        self.resting.append(lane._replace(aft=min(lane.aft, end), fore=max(lane.fore, end)).line)

    def parts(
        self,
        lanes: list[FreeLane],
        starts: Starts,
        kinds: list[Kind],
        stock: Stock,
        heeling_tm: float,
    ) -> list[tuple[FreeLane, int]]:
        """The parts of the lanes that hold what is left of the kinds, each with its direction."""
        lengths = [lot.length for kind in kinds for lot in stock.lots(kind)]
        shortest, longest = min(lengths), max(lengths)
        left = sum(stock.wanted[kind] * kind.length for kind in kinds)
        tonnes_a_metre = sum(stock.wanted[kind] * kind.weight for kind in kinds) / left
        usable = {anchor: _starting(lanes, anchor.direction, starts) for anchor in self.anchors}
        found = []
        for (x, direction, share), own in usable.items():
            due = (left + self._metres.total()) * share - self._metres[direction]
            due = min(due, left) if all(usable.values()) else left
            if not own or due < min(shortest, left) / 2:
                continue
            y, aft, fore, _ = np.array(own).T
            ends = np.sort(direction * (np.column_stack([aft, fore]) - x)).clip(min=0)
            # A row stops short of its limit by a part of a unit.
            fronts = _fronts(ends, y, due, -heeling_tm / tonnes_a_metre) + longest / 3
            for lane, (start, end), front in zip(own, ends, fronts, strict=True):
                if start + shortest / 2 < front and end - start > shortest - TOUCH_M:
                    end = min(end, max(front, start + longest))
                    low, high = sorted(float(x + direction * at) for at in (start, end))
                    found.append((lane._replace(aft=low, fore=high), direction))
        return found


def _starting(lanes: list[FreeLane], direction: int, starts: Starts) -> list[FreeLane]:
    ends = [lane.aft if direction > 0 else lane.fore for lane in lanes]
    return [lane for lane, x in zip(lanes, ends, strict=True) if (lane.y, direction, x) in starts]


def _fronts(ends: Floats, y: Floats, metres: float, moment: float) -> Floats:
    """How far to fill each lane for so many metres in all, with about this moment of them."""
    tilts = np.linspace(-_MOST_TILT, _MOST_TILT, _TILTS)[:, None, None]
    fronts = np.arange(0.0, ends.max() + np.abs(y).max() + 1)[:, None] + tilts * y
    held = np.clip(fronts, *ends.T) - ends[:, 0]
    enough = np.minimum((held.sum(axis=2) < metres).sum(axis=1), fronts.shape[1] - 1)
    misses = np.abs(held[np.arange(_TILTS), enough] @ y - moment)
    best = int((misses + _TILT_COST * np.abs(tilts.ravel())).argmin())
    return fronts[best, enough[best]]
