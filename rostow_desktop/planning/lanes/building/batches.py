"""Batches: the cargo of one trip and about one breadth, which shares rows."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from random import Random
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Lane as PaintedLane
from rostow_desktop.planning.lanes.building.access import FreeLane
from rostow_desktop.planning.lanes.building.blocks import Anchor, Blocks
from rostow_desktop.planning.lanes.building.row_fill import Menu
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.problem.cargo import Kind, Trip
from rostow_desktop.planning.problem.boxes import Floats

LORRY_BREADTH_M = 2.3
_ALIKE_BREADTH = 0.955
# Claims, in metres of depth.
_LENGTH_BONUS = 0.15
"""For each metre of a vehicle, since long ones need the most room to turn."""
_TOPPING_UP_M = 60.0
_APART_M = 10.0


@dataclass(frozen=True)
class Manner:
    """How a surface is filled. Claims to the next row are in metres of depth.

    lanes: those that lorries keep to; and with `all_painted`, all other cargo too.
    reserving: cargo that would block a lane's far part has its place kept, and is loaded later.
    content_m: the loss of lane to an entry for which no better one is looked for.
    fillers: the ship is short of room, so no row is left unfinished.
    nesting: the claim that a batch has for each leg of its trip.
    noise, whim: the greatest random claim, of a row and of a whole batch.
    steering: the claim that a row has for bringing the ship upright.
    """

    all_painted: bool = True
    fillers: bool = False
    anchors: tuple[Anchor, ...] = ()
    lanes: tuple[PaintedLane, ...] = ()
    reserving: bool = True
    content_m: float = 4.2
    nesting: float = 4.0
    noise: float = 0.0
    whim: float = 0.0
    steering: float = 2.0


class Choice(NamedTuple):
    """The stretch that a batch would fill next."""

    lane: FreeLane
    direction: int
    depth: float
    claim: float


@dataclass(eq=False)
class Batch:
    """Cargo that shares rows, with `kinds` in the order of their claim.

    tracks: the centre lines of its lanes, laid out for `pitch` when there were `laid` rows.
    choice: its next stretch, as chosen when there were `seen` rows.
    closed, reserved: the stretches that it is done with, and those that are kept for it.
    """

    trip: Trip
    kinds: list[Kind]
    narrower: list[Kind]
    priority: float
    painted: bool
    tracks: Floats
    blocks: Blocks
    topping_up: bool
    pitch: float = 0.0
    laid: int = 0
    seen: int = 0
    choice: Choice | None = None
    last_claim: float = math.inf
    closed: list[Floats] = field(default_factory=list)
    reserved: list[Floats] = field(default_factory=list)

    @property
    def claim(self) -> float:
        return self.choice.claim if self.choice else self.last_claim

    def kinds_left(self, stock: Stock) -> list[Kind]:
        return [kind for kind in self.kinds if stock.wanted[kind] > 0 and any(stock.lots(kind))]

    def menu(self, stock: Stock, lane: FreeLane, manner: Manner, weight_wanted: int) -> Menu:
        """If weight is wanted here, or is not, that decides among the kinds that may wait."""
        pitch = max(kind.pitch for kind in self.kinds_left(stock))

        def fitting(kinds: list[Kind]) -> list[Kind]:
            narrow = (kind for kind in kinds if kind.vehicle.breadth / 2 <= lane.half + 1e-9)
            return [kind for kind in narrow if kind.pitch <= pitch + 1e-9]

        narrower = fitting(self.narrower) if manner.fillers else []
        kinds = fitting(self.kinds)
        if weight_wanted and manner.steering and manner.fillers:
            roomiest = max(room.area for room in stock.rooms.values())
            scarce = [kind for kind in kinds if kind.scarce]
            urgent = [kind for kind in scarce if kind.must or stock.rooms[kind].area < roomiest / 2]
            rest = [kind for kind in kinds if kind not in urgent]
            rest.sort(key=lambda kind: -weight_wanted * round(kind.weight / kind.length))
            kinds = urgent + rest
        return Menu(kinds, narrower, manner.fillers)


def batches(stock: Stock, manner: Manner, random: Random, topping_up: bool = False) -> list[Batch]:
    """In `topping_up`, what pays best for its room comes first, whatever its trip."""
    lanes = manner.lanes
    painted = np.array([lane.y_m for lane in lanes])
    width = max((lane.width_m for lane in lanes), default=0.0)
    by_trip = defaultdict(list)
    for kind in sorted(stock.rooms, key=lambda kind: -kind.pitch):
        if stock.allowed[kind] > 0:
            by_trip[kind.trip].append(kind)
    richest = max((_density(kind) for kind in stock.rooms), default=0.0) or 1.0
    found: list[Batch] = []
    for trip, kinds in by_trip.items():
        whim = manner.whim * random.random()
        groups: list[tuple[bool, list[Kind]]] = []
        for kind in kinds:
            keeps = manner.all_painted or kind.vehicle.breadth >= LORRY_BREADTH_M
            in_lane = keeps and kind.vehicle.breadth <= width
            last = groups[-1] if groups else None
            if last and last[0] == in_lane and (in_lane or _alike(kind, last[1][0])):
                last[1].append(kind)
            else:
                groups.append((in_lane, [kind]))
        for index, (in_lane, group) in enumerate(groups):
            narrower = [kind for _, later in groups[index + 1 :] for kind in later]
            group.sort(key=_precedence)
            priority = manner.nesting * (trip[1] - trip[0]) + whim
            priority += _LENGTH_BONUS * max(kind.length for kind in group)
            priority += manner.whim * random.random()
            if topping_up:
                priority = _TOPPING_UP_M * (max(map(_density, group)) / richest) ** 0.25
            tracks = painted if in_lane else painted[:0]
            batch = Batch(
                trip, group, narrower, priority, in_lane, tracks, Blocks(manner.anchors), topping_up
            )
            found += _by_room(batch, stock)
    return found


def _by_room(batch: Batch, stock: Stock) -> Iterator[Batch]:
    """Kinds that may not stand where the blocks start make a batch of their own, which is first."""

    def apart(kind: Kind) -> bool:
        aft, _, fore, _ = stock.rooms[kind].cell.shape.bounds
        inside = [anchor.x + anchor.direction * kind.length for anchor in batch.blocks.anchors]
        return kind.scarce and bool(inside) and not any(aft < x < fore for x in inside)

    if own := list(filter(apart, batch.kinds)):
        terms = batch.trip, own, batch.narrower, batch.priority + _APART_M
        yield Batch(*terms, batch.painted, batch.tracks, Blocks(()), batch.topping_up)
    yield replace(batch, kinds=[kind for kind in batch.kinds if kind not in own])


def _alike(kind: Kind, widest: Kind) -> bool:
    return kind.pitch >= _ALIKE_BREADTH * widest.pitch


def _density(kind: Kind) -> float:
    return kind.value / kind.area / len(kind.legs)


def _precedence(kind: Kind) -> tuple[bool, bool, bool, float]:
    worth = kind.length if kind.must else _density(kind)
    return (
        not (kind.must and kind.hazard and kind.hazard.goods),
        not kind.scarce,
        not kind.must,
        -worth,
    )
