"""Batches: the cargo of one trip and about one breadth, which shares rows."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from random import Random
from typing import NamedTuple

import numpy as np

from rostow_desktop.planning.lanes.building.access import Lane
from rostow_desktop.planning.lanes.building.row_fill import Menu
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.problem.cargo import Kind, Trip
from rostow_desktop.planning.lanes.problem.space import Space
from rostow_desktop.planning.lanes.steering.region import FAR
from rostow_desktop.planning.problem.boxes import Floats

LORRY_BREADTH_M = 2.3
_ALIKE_BREADTH = 0.955
_LENGTH_BONUS = 0.15
_TOPPING_UP_M = 60.0
_APART_M = 10.0


class Anchor(NamedTuple):
    """Cargo that does not fill a surface is stowed in blocks, each from `x` in `direction`."""

    x: float
    direction: int
    share: float


@dataclass(frozen=True)
class Manner:
    """How a surface is filled. Claims to the next row are in metres of depth.

    painted: lorries keep to the painted lanes; and with `all_painted`, all other cargo too.
    fillers: the ship is short of room, so no row is left unfinished.
    nesting: the claim that a batch has for each leg of its trip.
    noise, whim: the greatest random claim, of a row and of a whole batch.
    steering: the claim that a row has for bringing the ship upright.
    """

    painted: bool = True
    all_painted: bool = True
    fillers: bool = False
    anchors: tuple[Anchor, ...] = ()
    nesting: float = 4.0
    noise: float = 0.0
    whim: float = 0.0
    steering: float = 2.0


class Choice(NamedTuple):
    """The stretch that a batch would fill next."""

    lane: Lane
    direction: int
    depth: float
    claim: float


@dataclass(eq=False)
class Batch:
    """`kinds` are in the order of their claim, and `closed` are the stretches already tried."""

    trip: Trip
    kinds: list[Kind]
    narrower: list[Kind]
    priority: float
    painted: bool
    tracks: Floats
    anchors: tuple[Anchor, ...]
    topping_up: bool
    pitch: float = 0.0
    laid: int = 0
    seen: int = 0
    choice: Choice | None = None
    last_claim: float = math.inf
    closed: list[Floats] = field(default_factory=list)
    resting: list[Floats] = field(default_factory=list)
    placed: Counter[int] = field(default_factory=Counter)
    """The metres in each direction's block."""

    @property
    def claim(self) -> float:
        return self.choice.claim if self.choice else self.last_claim

    def kinds_left(self, stock: Stock) -> list[Kind]:
        return [kind for kind in self.kinds if stock.wanted[kind] > 0 and any(stock.lots(kind))]

    def close(self, lane: Lane) -> None:
        self.closed.append(np.array([[lane.aft, lane.fore, lane.y - 0.01, lane.y + 0.01]]))

    def rest(self, lane: Lane, direction: int, metres: float) -> None:
        """Sets aside a lane that has its part of a block, up to where the other block lies."""
        self.placed[direction] += round(metres)
        middle = sum(anchor.x * (1 - anchor.share) for anchor in self.anchors)
        end = direction * FAR / 2 if len(self.anchors) == 1 else middle
        aft, fore = min(lane.aft, end), max(lane.fore, end)
        self.resting.append(np.array([[aft, fore, lane.y - 0.01, lane.y + 0.01]]))

    def blocks(self, lanes: list[Lane], stock: Stock) -> list[tuple[Lane, int]]:
        """The parts of the lanes that hold what is left of the batch, each with its direction."""
        kinds = self.kinds_left(stock)
        left = sum(stock.wanted[kind] * kind.length for kind in kinds)
        total = left + self.placed.total()
        shortest = min(lot.length for kind in kinds for lot in stock.lots(kind))
        longest = max(lot.length for kind in kinds for lot in stock.lots(kind))
        found = []
        for x, direction, share in self.anchors:
            due = min(total * share - self.placed[direction], left)
            if due < min(shortest, left) / 2:
                continue
            ends = np.sort(direction * (np.array([lane.stretch for lane in lanes]) - x)).clip(min=0)
            reach = np.arange(0.0, ends.max() + 1)
            held = (np.clip(reach[:, None], *ends.T) - ends[:, 0]).sum(axis=1)
            # A row stops short of its limit by a part of a unit.
            front = reach[min(np.searchsorted(held, due), len(reach) - 1)] + longest / 3
            for lane, (start, end) in zip(lanes, ends.tolist(), strict=True):
                if start + shortest / 2 < front and end - start > shortest - 1e-4:
                    end = min(end, max(front, start + longest))
                    aft, fore = sorted((x + direction * start, x + direction * float(end)))
                    found.append((lane._replace(aft=aft, fore=fore), direction))
        return found

    def menu(self, stock: Stock, lane: Lane, manner: Manner) -> Menu:
        pitch = max(kind.pitch for kind in self.kinds_left(stock))

        def fitting(kinds: list[Kind]) -> list[Kind]:
            narrow = (kind for kind in kinds if kind.vehicle.breadth / 2 <= lane.half + 1e-9)
            return [kind for kind in narrow if kind.pitch <= pitch + 1e-9]

        narrower = fitting(self.narrower) if manner.fillers else []
        return Menu(fitting(self.kinds), narrower, manner.fillers)


def batches(
    stock: Stock, space: Space, manner: Manner, random: Random, topping_up: bool = False
) -> list[Batch]:
    """In `topping_up`, what pays best for its room comes first, whatever its trip."""
    lanes = space.surface.lanes if manner.painted else ()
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
                trip, group, narrower, priority, in_lane, tracks, manner.anchors, topping_up
            )
            found += _by_room(batch, stock)
    return found


def _by_room(batch: Batch, stock: Stock) -> Iterator[Batch]:
    """Kinds that may not stand where the blocks start make a batch of their own, which is first."""

    def apart(kind: Kind) -> bool:
        aft, _, fore, _ = stock.rooms[kind].cell.shape.bounds
        inside = [anchor.x + anchor.direction * kind.length for anchor in batch.anchors]
        return kind.scarce and bool(inside) and not any(aft < x < fore for x in inside)

    if own := list(filter(apart, batch.kinds)):
        yield replace(
            batch, kinds=own, anchors=(), priority=batch.priority + _APART_M, closed=[], resting=[]
        )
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
