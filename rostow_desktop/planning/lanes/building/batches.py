"""Batches: the cargo of one trip and about one breadth, which shares rows."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from random import Random
from typing import NamedTuple

import numpy as np

from rostow_desktop.model import Lane as PaintedLane
from rostow_desktop.planning.lanes.building.access import Lane
from rostow_desktop.planning.lanes.building.row_fill import Menu
from rostow_desktop.planning.lanes.building.stock import Stock
from rostow_desktop.planning.lanes.problem.cargo import Kind, Trip
from rostow_desktop.planning.lanes.steering.region import FAR
from rostow_desktop.planning.problem.boxes import Floats

LORRY_BREADTH_M = 2.3
_ALIKE_BREADTH = 0.955
_LENGTH_BONUS = 0.15
_TOPPING_UP_M = 60.0
_APART_M = 10.0
_MOST_TILT = 0.9
_TILT_COST = 80.0

Starts = set[tuple[float, int, float]]
"""The y, direction and x from which a row of a block may start."""


class Anchor(NamedTuple):
    """Cargo that does not fill a surface is stowed in blocks, each from `x` in `direction`."""

    x: float
    direction: int
    share: float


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
    reserved: list[Floats] = field(default_factory=list)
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

    def blocks(
        self, lanes: list[Lane], starts: Starts, stock: Stock, heeling_tm: float
    ) -> list[tuple[Lane, int]]:
        """The parts of the lanes that hold what is left of the batch, each with its direction.

        The rows on the light side run a little further.
        """
        kinds = self.kinds_left(stock)
        lengths = [lot.length for kind in kinds for lot in stock.lots(kind)]
        shortest, longest = min(lengths), max(lengths)
        left = sum(stock.wanted[kind] * kind.length for kind in kinds)
        tonnes_a_metre = sum(stock.wanted[kind] * kind.weight for kind in kinds) / left
        usable = {
            direction: [
                lane
                for lane in lanes
                if (lane.y, direction, lane.aft if direction > 0 else lane.fore) in starts
            ]
            for _, direction, _ in self.anchors
        }
        found = []
        for x, direction, share in self.anchors:
            due = min((left + self.placed.total()) * share - self.placed[direction], left)
            due = due if all(usable.values()) else left
            if due < min(shortest, left) / 2 or not usable[direction]:
                continue
            y, aft, fore, _ = np.array(usable[direction]).T
            ends = np.sort(direction * (np.column_stack([aft, fore]) - x)).clip(min=0)
            # A row stops short of its limit by a part of a unit.
            fronts = _fronts(ends, y, due, -heeling_tm / tonnes_a_metre) + longest / 3
            for lane, (start, end), front in zip(usable[direction], ends, fronts, strict=True):
                if start + shortest / 2 < front and end - start > shortest - 1e-4:
                    end = min(end, max(front, start + longest))
                    low, high = sorted(float(x + direction * at) for at in (start, end))
                    found.append((lane._replace(aft=low, fore=high), direction))
        return found

    def menu(self, stock: Stock, lane: Lane, manner: Manner, weight_wanted: int) -> Menu:
        """If weight is wanted here, or is not, that decides among the kinds that may wait."""
        pitch = max(kind.pitch for kind in self.kinds_left(stock))

        def fitting(kinds: list[Kind]) -> list[Kind]:
            narrow = (kind for kind in kinds if kind.vehicle.breadth / 2 <= lane.half + 1e-9)
            return [kind for kind in narrow if kind.pitch <= pitch + 1e-9]

        narrower = fitting(self.narrower) if manner.fillers else []
        kinds = fitting(self.kinds)
        if weight_wanted and manner.steering and manner.fillers:
            urgent = [
                k
                for k in kinds
                if k.scarce
                and (
                    k.must or stock.rooms[k].area < 0.5 * max(r.area for r in stock.rooms.values())
                )
            ]
            rest = [kind for kind in kinds if kind not in urgent]
            kinds = urgent + sorted(rest, key=lambda k: -weight_wanted * round(k.weight / k.length))
        return Menu(kinds, narrower, manner.fillers)


def _fronts(ends: Floats, y: Floats, metres: float, moment: float) -> Floats:
    """How far to fill each lane for so many metres in all, with about this moment of them."""
    tilts = np.linspace(-_MOST_TILT, _MOST_TILT, 7)[:, None, None]
    fronts = np.arange(0.0, ends.max() + 15)[:, None] + tilts * y
    held = np.clip(fronts, *ends.T) - ends[:, 0]
    enough = np.minimum((held.sum(axis=2) < metres).sum(axis=1), fronts.shape[1] - 1)
    misses = np.abs(held[np.arange(len(tilts)), enough] @ y - moment)
    best = int((misses + _TILT_COST * np.abs(tilts.ravel())).argmin())
    return fronts[best, enough[best]]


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
        terms = batch.trip, own, batch.narrower, batch.priority + _APART_M
        yield Batch(*terms, batch.painted, batch.tracks, (), batch.topping_up)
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
