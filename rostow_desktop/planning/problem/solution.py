"""A plan in the making: blocks of like units, in a layout for each floor."""

from collections.abc import Iterable, Iterator
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rostow_desktop.planning.problem.boxes import EPS, Flags, Floats, Ints, covering, grown
from rostow_desktop.planning.problem.caching import Immutable
from rostow_desktop.planning.problem.cargo_groups import CargoGroup, ParkingClass

Heights = tuple[float, ...]
"""A panel's height on each leg."""

NO_UNITS: Ints = np.empty(0, dtype=int)


class Fixing(IntEnum):
    """Why the planner may not move a unit."""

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
        return self.first == self.group.first and self.last == self.group.last

    def parked_at(self, port: int, leg: int) -> bool:
        """Whether it is in the way of what is driven off (`leg` is `port - 1`) or on at a port."""
        aboard_already = self.fixing == Fixing.LOADED and self.first == port == leg
        return aboard_already or self.first < port < self.last

    def overlaps(self, first: int, last: int) -> bool:
        return self.first < last and first < self.last


class Spots(Immutable):
    """Places for one parking class, as rows of x, y and angle."""

    def __init__(self, parking: ParkingClass, places: Floats) -> None:
        super().__init__()
        self.parking = parking
        self.places = places

    def __len__(self) -> int:
        return len(self.places)

    @cached_property
    def cells(self) -> Floats:
        """Boxes that cover the cells, one for each run."""
        return self._boxes(*self.parking.cell)

    @cached_property
    def bodies(self) -> Floats:
        return self._boxes(*self.parking.body)

    @cached_property
    def turned(self) -> Floats:
        return self.places[self.places[:, 2] != 0]

    @cached_property
    def spans(self) -> Floats:
        """The aft and fore ends of the bodies, unit by unit."""
        return covering(self.places, *self.parking.body)[0][:, :2]

    @cached_property
    def runs(self) -> Floats:
        """For each run of straight units nose to tail, the box of their centres."""
        straight = self.places[self.places[:, 2] == 0] if len(self.turned) else self.places
        x, y, _ = straight[np.lexsort(straight.T)].T
        starts = np.ones(len(x) + 1, dtype=bool)
        starts[1:-1] = (y[1:] != y[:-1]) | (x[1:] - x[:-1] > self.parking.cell[0] + 10 * EPS)
        lanes = y[starts[1:]]
        return np.array([x[starts[:-1]], x[starts[1:]], lanes, lanes]).T

    def _boxes(self, length: float, breadth: float) -> Floats:
        boxes = grown(self.runs, length / 2, breadth / 2)
        if not len(self.turned):
            return boxes
        return np.concatenate([boxes, covering(self.turned, length, breadth)[0]])


class Block(Immutable):
    """The places of one stay on one floor, and the unit in each."""

    def __init__(self, spots: Spots, units: Ints) -> None:
        super().__init__()
        self.spots = spots
        self.units = units

    def part(self, chosen: Flags | Ints | slice) -> "Block":
        return Block(Spots(self.spots.parking, self.spots.places[chosen]), self.units[chosen])


class FloorLayout(Immutable):
    """What stands on one floor over the whole voyage. A panel hangs no higher than `caps`."""

    def __init__(self, blocks: dict[Stay, Block], caps: Heights | None = None) -> None:
        super().__init__()
        self.blocks = {stay: block for stay, block in blocks.items() if len(block.units)}
        self.caps = caps

    def replacing(self, blocks: dict[Stay, Block]) -> "FloorLayout":
        return FloorLayout(self.blocks | blocks, self.caps)

    def keeping(self, kept: dict[Stay, Flags]) -> "FloorLayout":
        parts = {s: self.blocks[s].part(flags) for s, flags in kept.items() if not flags.all()}
        return self.replacing(parts) if parts else self

    def during(self, first: int, last: int) -> Iterator[tuple[Stay, Block]]:
        return ((stay, block) for stay, block in self.blocks.items() if stay.overlaps(first, last))


class Solution(Immutable):
    """A layout for each floor. `uses` counts the places that each unit has."""

    def __init__(self, layouts: tuple[FloorLayout, ...], uses: NDArray[np.int8]) -> None:
        super().__init__()
        self.layouts = layouts
        self.uses = uses

    @classmethod
    def of(cls, layouts: Iterable[FloorLayout], unit_count: int) -> "Solution":
        layouts = tuple(layouts)
        units = [block.units for layout in layouts for block in layout.blocks.values()]
        uses = np.bincount(np.concatenate([NO_UNITS, *units]), minlength=unit_count)
        return cls(layouts, uses.astype(np.int8))

    @property
    def restows(self) -> int:
        return int(self.uses.sum(dtype=int) - np.count_nonzero(self.uses))

    def changing(self, floor: int, layout: FloorLayout) -> "Solution":
        old = self.layouts[floor]
        if layout is old:
            return self
        uses = self.uses.copy()
        for one, other, change in ((old, layout, np.int8(-1)), (layout, old, np.int8(1))):
            for stay, block in one.blocks.items():
                if other.blocks.get(stay) is not block:
                    np.add.at(uses, block.units, change)
        return Solution((*self.layouts[:floor], layout, *self.layouts[floor + 1 :]), uses)

    def adding(self, floor: int, stay: Stay, places: Floats, units: Ints) -> "Solution":
        """With the first of `units` in `places`."""
        if not len(places):
            return self
        layout = self.layouts[floor]
        units = units[: len(places)]
        if old := layout.blocks.get(stay):
            places = np.concatenate([old.spots.places, places])
            units = np.concatenate([old.units, units])
        block = Block(Spots(stay.group.parking, places), units)
        return self.changing(floor, layout.replacing({stay: block}))

    def capping(self, panel: int, caps: Heights | None) -> "Solution":
        return self.changing(panel, FloorLayout(self.layouts[panel].blocks, caps))

    def without(self, units: Ints | list[int]) -> "Solution":
        """Pinned and loaded units stay whatever is asked."""
        going = np.zeros(len(self.uses), dtype=bool)
        going[units] = True
        solution = self
        for floor, layout in enumerate(self.layouts):
            kept = {stay: ~going[b.units] for stay, b in layout.blocks.items() if not stay.fixing}
            solution = solution.changing(floor, layout.keeping(kept))
        return solution

    def blocks(self) -> Iterator[tuple[int, Stay, Block]]:
        for floor, layout in enumerate(self.layouts):
            yield from ((floor, stay, block) for stay, block in layout.blocks.items())

    def ashore(self, group: CargoGroup) -> Ints:
        return (self.uses[group.units] == 0).nonzero()[0] + group.units.start
