"""Which places can be driven to at a port, past the cargo that stays (equation 7)."""

from collections import OrderedDict
from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import SHORE, Point, Project
from rostow_desktop.planning.constraints.drive_grid import Lattice, Masks
from rostow_desktop.planning.constraints.panel_heights import Hoisting
from rostow_desktop.planning.problem.boxes import Flags, Ints
from rostow_desktop.planning.problem.cargo_groups import Envelope
from rostow_desktop.planning.problem.parking_space import Floor
from rostow_desktop.planning.problem.solution import Block, Draft, Hold, Layout, Spots, Stay

ASHORE = -1
_REMEMBERED = 3000


class Move(NamedTuple):
    """Vehicles of one envelope driven on (`leg` is `port`) or off (`leg` is `port - 1`)."""

    envelope: Envelope
    port: int
    leg: int


class Gate(NamedTuple):
    """A ramp taken in one direction. Landings are numbered within each floor."""

    ramp: str
    landing: int
    floor: int
    far_landing: int


def moves_of(stay: Stay) -> tuple[Move, Move]:
    envelope = stay.family.shape.envelope
    return Move(envelope, stay.first, stay.first), Move(envelope, stay.last, stay.last - 1)


class Reach:
    """The part of one floor that a move can get to from the landings in `entries`."""

    def __init__(self, lattice: Lattice, masks: Masks, entries: frozenset[int]) -> None:
        self.lattice, self.masks = lattice, masks
        self.start = 0
        for entry in entries:
            self.start |= lattice.landings[entry]
        self.bits = lattice.flood(masks, self.start)
        self.exits = frozenset(i for i, bits in enumerate(lattice.landings) if bits & self.bits)

    def points(self, spots: Spots) -> Ints:
        if self.lattice not in spots.memo:
            spots.memo[self.lattice] = self.lattice.around(spots.places)
        return spots.memo[self.lattice]

    def covers(self, spots: Spots) -> Flags:
        points = self.points(spots)
        return ((self._bytes[points >> 3] >> (points & 7)) & 1).any(axis=0)

    @cached_property
    def _bytes(self) -> Ints:
        return self.lattice.to_bytes(self.bits)  # type: ignore[return-value]


class Traffic:
    def __init__(self, project: Project, floors: list[Floor], hoisting: Hoisting) -> None:
        self._floors, self._hoisting = floors, hoisting
        self.landings: list[list[Point]] = [[] for _ in floors]
        self.gates: dict[int, list[Gate]] = {index: [] for index in range(ASHORE, len(floors))}
        self._link(project)
        ports = range(len(project.voyage.ports))
        self.in_use = [frozenset(ramp.id for ramp in project.ramps_at(port)) for port in ports]
        self.on_the_way = [self._on_the_way(floor.index) for floor in floors]
        self.beyond = [
            [other for other, way in enumerate(self.on_the_way) if index in way and other != index]
            for index in range(len(floors))
        ]
        self._lattices: dict[tuple[int, Envelope], Lattice] = {}
        self._reaches: OrderedDict[Hashable, Reach] = OrderedDict()

    def lattice(self, floor: int, envelope: Envelope) -> Lattice:
        if (floor, envelope) not in self._lattices:
            lattice = Lattice(self._floors[floor], envelope, self.landings[floor])
            self._lattices[floor, envelope] = lattice
        return self._lattices[floor, envelope]

    def reach(self, draft: Draft, move: Move, floor: int) -> Reach | None:
        if (move, floor) not in draft.memo:
            draft.memo[move, floor] = self.reaches(draft, move, floor).get(floor)
        return draft.memo[move, floor]

    def reaches(self, draft: Draft, move: Move, target: int) -> dict[int, Reach]:
        """By floor, for the floors between the shore and `target`."""
        wanted, usable = self.on_the_way[target], self.in_use[move.port] & move.envelope.ramps
        entries: dict[int, frozenset[int]] = {}
        found: dict[int, Reach] = {}
        waiting = [gate for gate in self.gates[ASHORE] if gate.floor in wanted]
        while waiting:
            ramp, _, floor, landing = waiting.pop()
            if ramp not in usable or landing in entries.get(floor, ()):
                continue
            if floor in found and landing in found[floor].exits:
                continue
            if floor != target and not self._passable(draft, move, floor):
                continue
            entries[floor] = entries.get(floor, frozenset()) | {landing}
            reach = found[floor] = self._flood(draft, move, floor, entries[floor])
            waiting += [
                g for g in self.gates[floor] if g.floor in wanted and g.landing in reach.exits
            ]
        return found

    def drivable(self, draft: Draft, floor: int, stay: Stay, spots: Spots) -> Flags:
        """Which of the spots the stay can be driven to, and off again."""
        free = np.ones(len(spots), dtype=bool)
        for move in moves_of(stay):
            reach = self.reach(draft, move, floor)
            free &= reach.covers(spots) if reach else False
        return free

    def open_to(self, draft: Draft, floor: int, stay: Stay) -> bool:
        """Whether the stay can get on and off the floor at all."""
        reaches = (self.reach(draft, move, floor) for move in moves_of(stay))
        return all(reach is not None and reach.bits for reach in reaches)

    def blocked(self, draft: Draft) -> Ints:
        found = [
            block.units[~self.drivable(draft, floor, stay, block.spots)]
            for floor, stay, block in draft.blocks()
            if stay.hold != Hold.LOADED
        ]
        return np.concatenate([np.empty(0, dtype=int), *found])

    def movers(self, layout: Layout) -> dict[Move, list[Block]]:
        if "movers" not in layout.memo:
            found: dict[Move, list[Block]] = {}
            for stay, block in layout.blocks.items():
                for move in moves_of(stay)[stay.hold == Hold.LOADED :]:
                    found.setdefault(move, []).append(block)
            layout.memo["movers"] = found
        return layout.memo["movers"]

    def moves_through(self, draft: Draft, floor: int) -> list[Move]:
        """The moves that end on a floor or may pass over it."""
        floors = (floor, *self.beyond[floor])
        return list({move: 0 for index in floors for move in self.movers(draft.layouts[index])})

    def cut_off(
        self, before: Draft, after: Draft, move: Move, floor: int
    ) -> Iterator[tuple[int, Spots, Flags]]:
        """The units that a change to `floor` has robbed of their way."""
        was, now = self.reach(before, move, floor), self.reach(after, move, floor)
        if was is None or was is now:
            return
        through = now is None or was.exits != now.exits
        for index in (floor, *(self.beyond[floor] if through else ())):
            blocks = self.movers(before.layouts[index]).get(move, ())
            if blocks and index != floor:
                was, now = self.reach(before, move, index), self.reach(after, move, index)
            for spots, _ in blocks if was is not now else ():
                kept = now.covers(spots) if now else np.zeros(len(spots), dtype=bool)
                if was and not kept.all() and (lost := was.covers(spots) & ~kept).any():
                    yield index, spots, lost

    def _passable(self, draft: Draft, move: Move, floor: int) -> bool:
        place = self._floors[floor]
        lift = self._hoisting.heights(floor, draft.layouts[floor])[move.leg]
        return place.clears(move.envelope.height, place.deck.clear_height_m - lift)

    def _flood(self, draft: Draft, move: Move, floor: int, entries: frozenset[int]) -> Reach:
        parked = _parked(draft.layouts[floor], move.port, move.leg)
        legs = range(move.leg, move.leg + 1)
        low = self._hoisting.low_panels(draft, floor, move.envelope.height, legs)
        key = floor, move.envelope, parked, low, entries
        if key in self._reaches:
            self._reaches.move_to_end(key)
            return self._reaches[key]
        lattice = self.lattice(floor, move.envelope)
        reach = self._reaches[key] = Reach(lattice, _masks(lattice, parked, low), entries)
        if len(self._reaches) > _REMEMBERED:
            self._reaches.popitem(last=False)
        return reach

    def _link(self, project: Project) -> None:
        index = {floor.surface.id: floor.index for floor in self._floors} | {SHORE: ASHORE}
        for ramp in project.ship.ramps:
            ends = []
            for end in (ramp.start, ramp.end):
                floor = index[end.surface]
                ends.append((floor, len(self.landings[floor])))
                if floor != ASHORE and end.at:
                    self.landings[floor].append(end.at)
            for (floor, landing), far in (ends, ends[::-1]):
                self.gates[floor].append(Gate(ramp.id, landing, *far))

    def _on_the_way(self, target: int) -> frozenset[int]:
        """The floors left when dead ends, other than the target, are pruned."""
        floors = set(self.gates)
        while True:
            ends = {f for f in floors if len({g.floor for g in self.gates[f]} & floors - {f}) < 2}
            if not ends - {ASHORE, target}:
                return frozenset(floors - {ASHORE})
            floors -= ends - {ASHORE, target}


def _parked(layout: Layout, port: int, leg: int) -> frozenset[Spots]:
    if (key := ("parked", port, leg)) not in layout.memo:
        layout.memo[key] = frozenset(
            b.spots for s, b in layout.blocks.items() if s.parked_at(port, leg)
        )
    return layout.memo[key]


def _masks(lattice: Lattice, parked: frozenset[Spots], low: tuple[int, ...]) -> Masks:
    along = across = 0
    for panel in low:
        along |= lattice.beneath(panel)
    for spots in parked:
        if (key := ("shadows", lattice)) not in spots.memo:
            spots.memo[key] = lattice.shadows(spots.bodies)
        along |= spots.memo[key][0]
        across |= spots.memo[key][1]
    return lattice.open ^ (lattice.open & along), lattice.open ^ (lattice.open & (along | across))
