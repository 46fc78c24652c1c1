"""Small columns for recombination: a few new places, and the units that they would displace.

A step that lost as a whole often holds a part that gains, or that gains once another part frees
the scarce cargo for it. Such parts stay of use while the rest of their floor changes.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.parameters import RECOMBINATION
from rostow_desktop.planning.problem.boxes import Flags, Floats, Ints, bounds_at, meeting
from rostow_desktop.planning.problem.caching import memoised
from rostow_desktop.planning.problem.solution import FloorLayout, Solution, Spots, Stay

# A table has a row for each unit: its cell as a box, its ports, its place, and who it is.
_BOX, _PLACE = slice(0, 4), slice(6, 9)
_FIRST, _LAST, _UNIT, _FIXING, _KEY = 4, 5, 9, 10, 11


class Exchange(NamedTuple):
    """A table of units to add to a floor, and the keys of those that must go for them."""

    floor: int
    added: Floats
    removed: Floats

    def clashes(self, other: "Exchange") -> bool:
        return self.floor == other.floor and bool(_clashes(self.added, other.added).any())


class ExchangePool:
    """Keeps the places that steps have tried, and offers the most promising of them."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._steps: list[tuple[int, FloorLayout, FloorLayout]] = []
        self._kept: list[Exchange] = []

    def add(self, before: Solution, after: Solution) -> None:
        for floor, (old, new) in enumerate(zip(before.layouts, after.layouts, strict=True)):
            if new is not old and len(self._steps) < RECOMBINATION.steps:
                self._steps.append((floor, old, new))

    def offers(self, base: Solution, duals: Floats) -> list[Exchange]:
        """Those that gain most at the duals, or at the fares of the units next in line."""
        tried = [(exchange.floor, exchange.added) for exchange in self._kept]
        for floor, old, new in self._steps:
            table = self._table(new)
            tried.append((floor, table[~np.isin(table[:, _KEY], self._table(old)[:, _KEY])]))
        self._steps = []
        gained, lost = self._marginal_fares(base)
        found = {}
        for floor, added in tried:
            for exchange, change in self._parts(floor, added, self._table(base.layouts[floor])):
                if change.max() > 0:
                    gain = max(change @ duals, change @ np.where(change > 0, gained, lost))
                    found[floor, exchange.removed.tobytes(), change.tobytes()] = gain, exchange
        ranked = sorted(found.values(), key=lambda pair: -pair[0])
        self._kept = [exchange for _, exchange in ranked[: RECOMBINATION.exchanges]]
        return self._kept

    def refuse(self, exchange: Exchange) -> None:
        self._kept = [other for other in self._kept if other is not exchange]

    def applied(self, solution: Solution, exchange: Exchange) -> Solution:
        """The result may name a unit twice."""
        instance, floor = self._instance, exchange.floor
        layout = solution.layouts[floor]
        staying = ~np.isin(self._table(layout)[:, _KEY], exchange.removed)
        ends = np.cumsum([len(block.units) for block in layout.blocks.values()], dtype=int)
        kept = dict(zip(layout.blocks, np.split(staying, ends), strict=False))
        solution = solution.changing(floor, layout.keeping(kept))
        units = exchange.added[:, _UNIT].astype(int)
        for group in sorted(set(instance.group_of[units].tolist())):
            own = instance.group_of[units] == group
            stay = Stay.of(instance.cargo.groups[group])
            solution = solution.adding(floor, stay, exchange.added[own, _PLACE], units[own])
        return solution

    def _parts(self, floor: int, added: Floats, base: Floats) -> Iterator[tuple[Exchange, Ints]]:
        """Sets of the new places that displace the same units, each with its change by group."""
        if not 0 < len(added) * len(base) <= RECOMBINATION.pairs:
            return
        displaced = _clashes(added, base)
        weights = displaced.astype(np.float32)
        linked = (weights @ weights.T > 0) | np.eye(len(added), dtype=bool)
        labels = np.arange(len(added))
        while ((lower := np.where(linked, labels, len(added)).min(axis=1)) < labels).any():
            labels = lower[lower]
        for label in np.flatnonzero(labels == np.arange(len(added))):
            part = labels == label
            going = base[displaced[part].any(axis=0)]
            if not going[:, _FIXING].any():
                change = self._counts(added[part]) - self._counts(going)
                yield Exchange(floor, added[part], going[:, _KEY]), change

    def _counts(self, table: Floats) -> Ints:
        groups = self._instance.group_of[table[:, _UNIT].astype(int)]
        return np.bincount(groups, minlength=len(self._instance.cargo.groups))

    def _marginal_fares(self, base: Solution) -> tuple[Floats, Floats]:
        """By group: what one more place would earn, and what one fewer would lose."""
        cargo = self._instance.cargo
        gained = [cargo.value[base.ashore(group)].max(initial=0) for group in cargo.groups]
        firsts = np.array([group.units.start for group in cargo.groups], dtype=int)
        return np.array(gained), self._instance.stake(base, firsts).clip(max=2 * cargo.bonus)

    @memoised
    def _table(self, layout: FloorLayout) -> Floats:
        tables = [np.empty((0, _KEY + 1))]
        for stay, block in layout.blocks.items():
            places = block.spots.places
            table = np.empty((len(places), _KEY + 1))
            table[:, _BOX] = self._cells(block.spots)
            table[:, [_FIRST, _LAST, _FIXING]] = stay[1:]
            table[:, _PLACE] = places
            table[:, _UNIT] = block.units
            # A group has one unit at most on any millimetre.
            x, y = (places[:, :2] * 1000).round().T
            table[:, _KEY] = (x * 2**18 + y) * 2**12 + stay.group.index % 2**12
            tables.append(table)
        return np.concatenate(tables)

    @memoised
    def _cells(self, spots: Spots) -> Floats:
        return bounds_at(spots.places, *spots.parking.cell)


def _clashes(one: Floats, other: Floats) -> Flags:
    together = (one[:, _FIRST, None] < other[:, _LAST]) & (other[:, _FIRST] < one[:, _LAST, None])
    return meeting(one[:, _BOX], other[:, _BOX]) & together
