"""Of the runs that can leave a surface, the one that a crew would take next."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from rostow_desktop.analysis.sequence.balance import Balance, heeling_moment_tm
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import Point

_STRAIGHT_M = 12.0
"""The clear lane that a driver wants behind a unit, to get it in or out without shunting."""


class TieBreaker:
    """Chooses among open ends, which are numbered as in `SurfaceOrder`.

    It reads `there`, which tells the runs still aboard, and `balance` as they change.
    """

    def __init__(
        self,
        runs: Sequence[Sequence[Unit]],
        tree: shapely.STRtree,
        there: NDArray[np.bool_],
        gates: Sequence[Point],
        balance: Balance,
    ) -> None:
        self._balance = balance
        self._moments = [sum(map(heeling_moment_tm, run)) for run in runs]
        units = [run[end] for run in runs for end in (0, -1)]
        places = np.array([unit.placement.pose[1:3] for unit in units])
        sizes = np.array([(unit.cargo.length_m, unit.cargo.breadth_m) for unit in units]) / 2
        outward = np.tile((-1.0, 1.0), len(runs))
        offsets = np.array(gates or [(0.0, 0.0)]) - places[:, None]
        to_gate = offsets[np.arange(len(units)), np.abs(offsets).sum(axis=2).argmin(axis=1)]
        self._from_gate: list[float] = np.abs(to_gate).sum(axis=1).tolist()
        self._places: list[list[float]] = places.tolist()
        self._likeness = [(unit.cargo.type.id, unit.cargo.booking.trip) for unit in units]
        self._backwards = (to_gate[:, 0] * outward < 0).tolist()
        # A unit that stands alone leaves by whichever end suits it.
        for end in range(0, len(units), 2):
            if units[end] is units[end + 1]:
                self._backwards[end : end + 2] = False, False
                outward[end : end + 2] = math.copysign(1, to_gate[end, 0])
        (x, y), reach = places.T, np.minimum(np.abs(to_gate[:, 0]), sizes[:, 0] + _STRAIGHT_M)
        lanes = shapely.box(x, y - sizes[:, 1] * 0.9, x + outward * reach, y + sizes[:, 1] * 0.9)
        self._behind: list[list[int]] = [[] for _ in units]
        for end, run in tree.query(lanes).T.tolist():
            if run < len(runs) and run != end // 2:
                self._behind[end].append(run)
        self._there, self._last = there, -1

    def awkward(self, end: int) -> bool:
        """It would leave away from the ramp, or sideways past a unit that could go first.

        So too if it would heel the ship further.
        """
        hemmed_in = any(self._there[run] for run in self._behind[end])
        return self._backwards[end] or hemmed_in or self._added_heel(end) > 0

    def _added_heel(self, end: int) -> float:
        return self._balance.excess_deg(self._moments[end // 2]) - self._balance.excess_deg()

    def next_heel(self, ends: Iterable[int]) -> float:
        """What the end that would be chosen adds to the heel, in degrees."""
        return self._added_heel(min(ends, key=self._rank))

    def choose(self, ends: Iterable[int]) -> int:
        """From the ramp inwards, like cargo together, then the next lane."""
        self._last = min(ends, key=self._rank)
        return self._last

    def _rank(self, end: int) -> tuple[bool, float, bool, bool, float, int]:
        unlike, distance = False, self._from_gate[end]
        if self._last >= 0:
            unlike = self._likeness[end] != self._likeness[self._last]
            distance = distance / 2 + math.dist(self._places[end], self._places[self._last])
        # Any move that rights her comes before those that do not.
        heel = self._added_heel(end)
        heel = -1.0 if heel < 0 else heel
        return self._backwards[end], heel, self.awkward(end), unlike, distance, end
