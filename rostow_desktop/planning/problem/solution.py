"""A plan in the making. Every part is immutable, so a trial move shares what it leaves alone."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rostow_desktop.planning.problem.boxes import EPS, Flags, Floats, Ints, covering, grown
from rostow_desktop.planning.problem.cargo_groups import CargoGroup, ParkingClass

Heights = tuple[float, ...]
"""A panel's height on each leg."""


class Fixing(IntEnum):
    FREE = 0
    PINNED = 1
    LOADED = 2


class Stay(NamedTuple):
    """A group standing still from port `first` to port `last`: its trip, unless it is restowed."""

    group: CargoGroup
    first: int
    last: int
    fixing: Fixing = Fixing.FREE

    @classmethod
    def of(cls, group: CargoGroup) -> "Stay":
        return cls(group, group.first, group.last)

    @property
    def whole(self) -> bool:
        return (self.first, self.last) == (self.group.first, self.group.last)

    def parked_at(self, port: int, leg: int) -> bool:
        """Whether it is in the way of what is driven off (`leg` is `port - 1`) or on at a port."""
        return self.first < port < self.last or (
            self.fixing == Fixing.LOADED and self.first == port == leg
        )

    def overlaps(self, first: int, last: int) -> bool:
        return self.first < last and first < self.last


class Spots:
    """Places for one class, as rows of x, y and angle. `memo` keeps what is derived from them."""

    def __init__(self, parking: ParkingClass, places: Floats) -> None:
        self.parking, self.places = parking, places
        self.memo: dict[Hashable, Any] = {}

    def __len__(self) -> int:
        return len(self.places)

    @cached_property
    def cells(self) -> Floats:
        """Boxes that cover the cells, one for each file of units nose to tail."""
        return self._boxes(self.parking.cell)

    @cached_property
    def bodies(self) -> Floats:
        return self._boxes(self.parking.body)

    @cached_property
    def runs(self) -> Floats:
        """For each file of straight units, the box of their centres."""
        x, y, _ = self.places[self.places[:, 2] == 0].T
        order = np.lexsort((x, y))
        x, y = x[order], y[order]
        starts = np.ones(len(x) + 1, dtype=bool)
        starts[1:-1] = (y[1:] != y[:-1]) | (x[1:] - x[:-1] > self.parking.cell[0] + 10 * EPS)
        return np.array([x[starts[:-1]], x[starts[1:]], y[starts[1:]], y[starts[1:]]]).T

    def _boxes(self, size: tuple[float, float]) -> Floats:
        boxes = grown(self.runs, size[0] / 2, size[1] / 2)
        turned = self.places[self.places[:, 2] != 0]
        return np.concatenate([boxes, covering(turned, *size)[0]]) if len(turned) else boxes


class Block(NamedTuple):
    """The places of one stay on one surface, and the unit in each."""

    spots: Spots
    units: Ints

    def part(self, chosen: Flags | Ints | slice) -> "Block":
        return Block(Spots(self.spots.parking, self.spots.places[chosen]), self.units[chosen])


class FloorLayout:
    """What stands on one surface over the whole voyage. A panel hangs no higher than `caps`."""

    def __init__(
        self, blocks: dict[Stay, Block] | None = None, caps: Heights | None = None
    ) -> None:
        self.caps = caps
        self.blocks = {stay: block for stay, block in (blocks or {}).items() if len(block.units)}
        self.memo: dict[Hashable, Any] = {}

    def adding(self, stay: Stay, block: Block) -> "FloorLayout":
        if old := self.blocks.get(stay):
            places = np.concatenate([old.spots.places, block.spots.places])
            block = Block(
                Spots(block.spots.parking, places), np.concatenate([old.units, block.units])
            )
        return self.replacing({stay: block})

    def replacing(self, blocks: dict[Stay, Block]) -> "FloorLayout":
        return FloorLayout(self.blocks | blocks, self.caps)

    def keeping(self, kept: dict[Stay, Flags]) -> "FloorLayout":
        parts = {s: self.blocks[s].part(flags) for s, flags in kept.items() if not flags.all()}
        return self.replacing(parts) if parts else self

    def during(self, first: int, last: int) -> Iterator[tuple[Stay, Block]]:
        return ((stay, block) for stay, block in self.blocks.items() if stay.overlaps(first, last))


@dataclass(frozen=True, eq=False)
class Solution:
    """A layout for each surface. `uses` counts the places that each unit has."""

    layouts: tuple[FloorLayout, ...]
    uses: NDArray[np.int8]
    memo: dict[Hashable, Any] = field(default_factory=dict)

    @classmethod
    def of(cls, layouts: Iterable[FloorLayout], unit_count: int) -> "Solution":
        layouts = tuple(layouts)
        units = [block.units for layout in layouts for block in layout.blocks.values()]
        uses = np.bincount(np.concatenate([np.empty(0, dtype=int), *units]), minlength=unit_count)
        return cls(layouts, uses.astype(np.int8))

    def changing(self, floor: int, layout: FloorLayout) -> "Solution":
        old = self.layouts[floor]
        if layout is old:
            return self
        uses = self.uses.copy()
        for one, other, change in ((old, layout, -1), (layout, old, 1)):
            for stay, block in one.blocks.items():
                if other.blocks.get(stay) is not block:
                    uses[block.units] += change
        return Solution((*self.layouts[:floor], layout, *self.layouts[floor + 1 :]), uses)

    def blocks(self) -> Iterator[tuple[int, Stay, Block]]:
        for floor, layout in enumerate(self.layouts):
            yield from ((floor, stay, block) for stay, block in layout.blocks.items())

    def ashore(self, group: CargoGroup) -> Ints:
        return np.flatnonzero(self.uses[group.units] == 0) + group.units.start

    def without(self, units: Ints | list[int]) -> "Solution":
        """Pinned and loaded units stay whatever is asked."""
        going = np.zeros(len(self.uses), dtype=bool)
        going[units] = True
        solution = self
        for floor, layout in enumerate(self.layouts):
            kept = {s: ~going[b.units] for s, b in layout.blocks.items() if s.fixing == Fixing.FREE}
            solution = solution.changing(floor, layout.keeping(kept))
        return solution
