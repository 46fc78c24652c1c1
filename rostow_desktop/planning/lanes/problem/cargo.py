"""Bookings sorted into kinds that park alike, and into vehicle classes that drive alike."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rostow_desktop.model import Cargo, Project
from rostow_desktop.planning.lanes.steering.body import Body
from rostow_desktop.planning.problem.dangerous_goods import DangerousGoods, Hazard

Trip = tuple[int, int]

_LENGTH_SHARE = 0.14
_LENGTH_SPAN_M = 2.5
_BREADTH_SPAN_M = 0.055
_HEIGHT_SPAN_M = 0.3
_FARE_STEP = 1.15
_FEW_LENGTHS = 3
_PLACE_GRAIN_M = 0.1


class VehicleClass(NamedTuple):
    """The greatest of each figure among vehicles that are driven alike."""

    body: Body
    side_gap: float
    breadth: float
    height: float
    pressure: float
    weight: float

    @property
    def towed(self) -> bool:
        """Only a trailer behind a tug turns in much less than its own length."""
        return self.body.radius < self.body.length / 3.5

    def covers(self, other: "VehicleClass") -> bool:
        """Whether the other can take any way that this one can."""
        ours, theirs = (*self.body, *self[2:]), (*other.body, *other[2:])
        return all(one >= another for one, another in zip(ours, theirs, strict=True))


@dataclass(eq=False)
class Lot:
    """The units of a booking that the planner is free to place."""

    index: int
    cargo: Cargo
    count: int
    value: float
    kind: "Kind" = field(init=False)
    length: float = field(init=False)
    """That of its cell, or of the slightly longer place that it shares with like units."""

    def __post_init__(self) -> None:
        self.length = self.cargo.cell_length_m

    @property
    def body_length(self) -> float:
        return self.length - self.cargo.end_gap_m


@dataclass(eq=False)
class Kind:
    """Lots with one trip that may stand in the same places and pay about as well."""

    index: int
    vehicle: VehicleClass
    hazard: Hazard | None
    lots: list[Lot]
    scarce: bool = False
    """Only a small part of the ship takes it, so it has first call on that part."""

    def __post_init__(self) -> None:
        self.sample = self.lots[0].cargo
        if len({lot.length for lot in self.lots}) > _FEW_LENGTHS:
            # Places of one length let units that all differ swap, to bring the ship upright.
            for lot in self.lots:
                grains = math.ceil(lot.cargo.length_m / _PLACE_GRAIN_M - 1e-6)
                lot.length = grains * _PLACE_GRAIN_M + lot.cargo.end_gap_m
        self.trip: Trip = self.sample.booking.trip
        self.legs = self.sample.booking.legs
        self.must = not self.sample.booking.optional
        self.pitch = self.vehicle.breadth + self.vehicle.side_gap
        self.length = self.mean(lambda lot: lot.length)
        self.weight = self.mean(lambda lot: lot.cargo.weight_t)
        self.value = self.mean(lambda lot: lot.value)
        self.area = self.length * self.pitch
        self.lots.sort(key=lambda lot: (-lot.length, -lot.value))
        for lot in self.lots:
            lot.kind = self

    def mean(self, figure: Callable[[Lot], float]) -> float:
        counts = [max(lot.count, 1) for lot in self.lots]
        return sum(figure(lot) * n for lot, n in zip(self.lots, counts, strict=True)) / sum(counts)


def kinds_of(project: Project, lots: Sequence[Lot], dangerous: DangerousGoods) -> list[Kind]:
    areas = [area for surface in project.ship.surfaces().values() for area in surface.areas]
    tags = {*project.rules.confine_tags, *(tag for area in areas for tag in area.accepts)}
    found = defaultdict(list)
    for vehicle, members in _vehicle_classes(project, lots):
        for lot in members:
            cargo, booking = lot.cargo, lot.cargo.booking
            fare = round(math.log(1 + cargo.revenue / lot.length, _FARE_STEP))
            terms = booking.trip, booking.surfaces, fare if booking.optional else None
            found[vehicle, dangerous.hazard(cargo), cargo.tags & tags, terms].append(lot)
    return [Kind(index, *key[:2], members) for index, (key, members) in enumerate(found.items())]


def _vehicle_classes(
    project: Project, lots: Sequence[Lot]
) -> Iterator[tuple[VehicleClass, list[Lot]]]:
    heights, pressures, weights = _thresholds(project)
    steering = defaultdict(list)
    for lot in lots:
        cargo = lot.cargo
        axle = round(cargo.axle_m / cargo.length_m, 1)
        steering[cargo.turning_radius_m, axle, cargo.side_gap_m, cargo.end_gap_m].append(lot)
    for alike in steering.values():
        for broad in _bands(alike, lambda cargo: cargo.breadth_m, _BREADTH_SPAN_M):
            for long in _bands(broad, lambda cargo: cargo.length_m, _LENGTH_SPAN_M, _LENGTH_SHARE):
                body = Body(*map(max, zip(*(Body.of(lot.cargo) for lot in long), strict=True)))
                passing = defaultdict(list)
                for lot in long:
                    cargo = lot.cargo
                    limits = heights, pressures, weights
                    figures = cargo.height_m, cargo.pressure_t_m2, cargo.weight_t
                    passing[tuple(map(bisect_left, limits, figures))].append(lot)
                breadth = max(lot.cargo.breadth_m for lot in long)
                for members in passing.values():
                    yield _class_of(members, body, breadth), members


def _class_of(lots: list[Lot], body: Body, breadth: float) -> VehicleClass:
    return VehicleClass(
        body=body,
        side_gap=lots[0].cargo.side_gap_m,
        breadth=breadth,
        height=max(lot.cargo.height_m for lot in lots),
        pressure=max(lot.cargo.pressure_t_m2 for lot in lots),
        weight=max(lot.cargo.weight_t for lot in lots),
    )


def _bands(
    lots: Iterable[Lot], figure: Callable[[Cargo], float], span: float, share: float = 1.0
) -> list[list[Lot]]:
    """Each band holds the lots whose figure is within `span`, and a `share`, of its greatest."""
    bands: list[list[Lot]] = []
    least = math.inf
    for lot in sorted(lots, key=lambda lot: -figure(lot.cargo)):
        if (size := figure(lot.cargo)) < least:
            least = size - min(span, share * size)
            bands.append([])
        bands[-1].append(lot)
    return bands


def _thresholds(project: Project) -> tuple[list[float], list[float], list[float]]:
    """The heights, floor pressures and weights at which some part of the ship bars a vehicle."""
    ship, gap = project.ship, project.rules.overhead_gap_m
    surfaces = ship.surfaces().values()
    areas = [area for surface in surfaces for area in surface.areas]
    clear = [deck.clear_height_m for deck in ship.decks] + [area.clear_height_m for area in areas]
    for deck in ship.decks:
        clear += [other.floor_m - deck.floor_m for other in ship.decks]
        for panel in deck.panels:
            steps = int((panel.max_height_m - panel.min_height_m) / _HEIGHT_SPAN_M)
            levels = panel.levels_m or [
                panel.max_height_m - step * _HEIGHT_SPAN_M for step in range(steps + 1)
            ]
            clear += [level - panel.thickness_m for level in levels]
            clear += [deck.clear_height_m - level for level in levels]
    heights = [height - gap + 1e-9 for height in clear if height]
    heights += [ramp.max_height_m for ramp in ship.ramps if ramp.max_height_m]
    strengths = [part.max_pressure_t_m2 for part in (*surfaces, *areas)]
    weights = [ramp.max_weight_t for ramp in ship.ramps] + [one.max_load_t for one in surfaces]
    return (
        sorted(heights),
        sorted(strength + 1e-9 for strength in strengths if strength),
        sorted(filter(None, weights)),
    )
