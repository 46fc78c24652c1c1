"""The cargo list as the search sees it: groups of units that can take each other's places."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from itertools import count, islice

import numpy as np

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Cargo, Project, Ship, UnitKey

_MOST_SHAPES = 24
_SIZE_STEPS_M = (0.0, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0)


@dataclass(frozen=True, eq=False)
class DrivingClass:
    """What decides where a vehicle can drive. `ramps` are the ids of those that take it."""

    length: float
    breadth: float
    height: float
    end_gap: float
    ramps: frozenset[str]


@dataclass(frozen=True, eq=False)
class ParkingClass:
    """What decides where a vehicle can stand. No `surfaces` means any."""

    driving: DrivingClass
    side_gap: float
    pressure: float
    tags: frozenset[str]
    surfaces: frozenset[str]

    @property
    def body(self) -> tuple[float, float]:
        return self.driving.length, self.driving.breadth

    @property
    def cell(self) -> tuple[float, float]:
        return self.driving.length + self.driving.end_gap, self.driving.breadth + self.side_gap

    @property
    def area(self) -> float:
        return self.cell[0] * self.cell[1]


@dataclass(frozen=True, eq=False)
class CargoGroup:
    """Units of one class and trip. `units` are their indexes, the most wanted first."""

    index: int
    parking: ParkingClass
    first: int
    last: int
    units: slice

    @property
    def size(self) -> int:
        return self.units.stop - self.units.start


class CargoTable:
    """Every unit that could go, as arrays by unit index.

    `value` is revenue plus a bonus for must-load cargo that no optional cargo can outbid.
    `known` units keep their numbers, and come before their equals.
    """

    def __init__(self, project: Project, known: Iterable[UnitKey] = ()) -> None:
        numbers = defaultdict(list)
        for booking, number in known:
            numbers[booking].append(number)
        booked = [load for load in project.cargo().values() if load.booking.count]
        floor = sum(polygon(surface.outline).area for surface in project.ship.surfaces().values())
        self.groups: list[CargoGroup] = []
        self.keys: list[UnitKey] = []
        self.booked: list[Cargo] = []
        for parking, loads in _classes(project, booked):
            for trip, members in _by_trip(loads):
                start = len(self.keys)
                self._add_units(members, numbers, int(floor / parking.area) + 1)
                units = slice(start, len(self.keys))
                self.groups.append(CargoGroup(len(self.groups), parking, *trip, units))
        self._tabulate()

    def _add_units(self, members: list[Cargo], numbers: dict[str, list[int]], most: int) -> None:
        rows = []
        for load in members:
            booking = load.booking
            kept = numbers[booking.id][: booking.count]
            taken = set(kept)
            spare = (number for number in count() if number not in taken)
            fresh = islice(spare, max(min(booking.count, most) - len(kept), 0))
            for number in [*kept, *fresh]:
                rank = booking.optional, -load.revenue, number not in taken, load.weight_t
                rows.append((rank, (booking.id, number), load))
        rows.sort(key=lambda row: row[0])
        self.keys += [key for _, key, _ in rows]
        self.booked += [load for _, _, load in rows]

    def _tabulate(self) -> None:
        rows = [(c.weight_t, c.vcg_m, c.ahead_m, c.height_m, c.revenue) for c in self.booked]
        table = np.array(rows, dtype=float).reshape(-1, 5).T.copy()
        self.weight, self.vcg, self.ahead, self.height, self.revenue = table
        self.must = np.array([not load.booking.optional for load in self.booked], dtype=bool)
        paying = self.revenue[self.revenue > 0]
        self.fare = float(np.median(paying)) if len(paying) else 1.0
        # Cargo that pays nothing still goes if there is room.
        self.worth = np.maximum(self.revenue, self.fare * 1e-4)
        self.bonus = 2 * float(self.worth.sum()) + 1
        self.value = self.worth + self.bonus * self.must


def _by_trip(loads: list[Cargo]) -> list[tuple[tuple[int, int], list[Cargo]]]:
    trips = defaultdict(list)
    for load in loads:
        trips[load.booking.trip].append(load)
    return sorted(trips.items())


def _thresholds(ship: Ship, overhead_gap_m: float) -> tuple[list[float], list[float]]:
    """The heights and floor pressures at which some part of the ship closes to a unit."""
    heights, pressures = set(), set()
    for deck in ship.decks:
        heights.add(deck.clear_height_m)
        for panel in deck.panels:
            for level in (*panel.levels_m, panel.min_height_m, panel.max_height_m):
                heights |= {level - panel.thickness_m, deck.clear_height_m - level}
    for surface in ship.surfaces().values():
        pressures.add(surface.max_pressure_t_m2)
        heights |= {area.clear_height_m for area in surface.areas if area.clear_height_m}
        pressures |= {area.max_pressure_t_m2 for area in surface.areas if area.max_pressure_t_m2}
    return [height - overhead_gap_m + 1e-9 for height in heights], list(pressures)


def _classes(project: Project, booked: list[Cargo]) -> list[tuple[ParkingClass, list[Cargo]]]:
    """Units that were each measured share the class of the largest of their near equals."""
    ship = project.ship
    heights, pressures = _thresholds(ship, project.rules.overhead_gap_m)
    zoned = {tag for s in ship.surfaces().values() for area in s.areas for tag in area.accepts}
    zoned |= set(project.rules.confine_tags)
    ramps = [
        frozenset(r.id for r in ship.ramps if r.takes(c.breadth_m, c.height_m, c.weight_t))
        for c in booked
    ]
    kinds = [
        (
            (c.type.id, c.tags & zoned, frozenset(c.booking.surfaces), taken),
            sum(c.height_m > height for height in heights),
            sum(c.pressure_t_m2 > pressure for pressure in pressures),
        )
        for c, taken in zip(booked, ramps, strict=True)
    ]
    for step in _SIZE_STEPS_M:
        classes: dict[Hashable, list[int]] = defaultdict(list)
        for index, load in enumerate(booked):
            classes[kinds[index], _size_class(load, step)].append(index)
        if len(classes) <= len(set(kinds)) + _MOST_SHAPES:
            break
    driving_classes: dict[Hashable, DrivingClass] = {}
    members = [([booked[i] for i in indexes], ramps[indexes[0]]) for indexes in classes.values()]
    return [(_largest(loads, taken, driving_classes), loads) for loads, taken in members]


def _size_class(load: Cargo, step: float) -> tuple[float, ...]:
    if not step:
        return load.length_m, load.breadth_m, load.height_m
    return -load.length_m // step, -load.breadth_m // (step / 5), -load.height_m // step


def _largest(
    loads: list[Cargo], ramps: frozenset[str], driving_classes: dict[Hashable, DrivingClass]
) -> ParkingClass:
    one = loads[0]
    sizes = (
        max(load.length_m for load in loads),
        max(load.breadth_m for load in loads),
        max(load.height_m for load in loads),
        one.end_gap_m,
    )
    driving = driving_classes.setdefault((sizes, ramps), DrivingClass(*sizes, ramps))
    pressure = max(load.pressure_t_m2 for load in loads)
    return ParkingClass(
        driving, one.side_gap_m, pressure, one.tags, frozenset(one.booking.surfaces)
    )
