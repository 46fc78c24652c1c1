"""The cargo list as the search sees it: groups of units that can take each other's places."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice

import numpy as np

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Cargo, Project, Ship, UnitKey

_MOST_SIZES = 24
_SIZE_STEPS_M = (0.0, 0.1, 0.25, 0.5, 1.0, 2.0, 4.0)
_UNPAID_FARES = 1e-4
"""Cargo that pays nothing is worth this much, so that it still goes if there is room."""


@dataclass(frozen=True, eq=False)
class DrivingClass:
    """What decides where a vehicle can drive. `ramps` are the ids of those that take it."""

    length: float
    breadth: float
    height: float
    pressure: float
    end_gap: float
    ramps: frozenset[str]


@dataclass(frozen=True, eq=False)
class ParkingClass:
    """What decides where a vehicle can stand. Every rule treats its units as it does `sample`."""

    driving: DrivingClass
    sample: Cargo

    @property
    def height(self) -> float:
        return self.driving.height

    @property
    def body(self) -> tuple[float, float]:
        return self.driving.length, self.driving.breadth

    @cached_property
    def cell(self) -> tuple[float, float]:
        """The body with its gaps."""
        length, breadth = self.body
        return length + self.sample.end_gap_m, breadth + self.sample.side_gap_m

    @cached_property
    def area(self) -> float:
        return self.cell[0] * self.cell[1]


@dataclass(frozen=True, eq=False)
class CargoGroup:
    """Units of one parking class and trip. `units` are their indexes, the most wanted first."""

    index: int
    parking: ParkingClass
    first: int
    last: int
    units: slice

    @property
    def size(self) -> int:
        return self.units.stop - self.units.start

    @property
    def legs(self) -> int:
        return self.last - self.first


class CargoTable:
    """Every unit that could go, as arrays by unit index.

    Units share a class only if `group_key` gives the same for them. `known` units keep their
    numbers, and come before their equals. `fare` is the median revenue, in which the search's
    own costs are set. `value` adds a bonus for must-load cargo that nothing can outbid.
    """

    def __init__(
        self,
        project: Project,
        group_key: Callable[[Cargo], Hashable],
        known: Iterable[UnitKey] = (),
    ) -> None:
        self._known = defaultdict(list)
        for booking, number in known:
            self._known[booking].append(number)
        floor_m2 = sum(polygon(each.outline).area for each in project.ship.surfaces().values())
        self.groups: list[CargoGroup] = []
        units: list[tuple[UnitKey, Cargo]] = []
        for parking, loads in _classes(project, group_key):
            for trip in sorted({load.booking.trip for load in loads}):
                start = len(units)
                members = [load for load in loads if load.booking.trip == trip]
                units += self._ranked_units(members, most=int(floor_m2 / parking.area) + 1)
                span = slice(start, len(units))
                self.groups.append(CargoGroup(len(self.groups), parking, *trip, span))
        self.keys = [key for key, _ in units]
        self._tabulate([load for _, load in units])

    def _ranked_units(self, members: list[Cargo], most: int) -> list[tuple[UnitKey, Cargo]]:
        rows = []
        for load in members:
            booking = load.booking
            kept = self._known[booking.id][: booking.count]
            taken = set(kept)
            spare = (number for number in count() if number not in taken)
            fresh = islice(spare, max(min(booking.count, most) - len(kept), 0))
            for number in [*kept, *fresh]:
                rank = booking.optional, -load.revenue, number not in taken, load.weight_t
                rows.append((rank, (booking.id, number), load))
        rows.sort(key=lambda row: row[0])
        return [(key, load) for _, key, load in rows]

    def _tabulate(self, loads: list[Cargo]) -> None:
        rows = [(c.weight_t, c.vcg_m, c.ahead_m, c.length_m, c.height_m, c.revenue) for c in loads]
        table = np.array(rows, dtype=float).reshape(-1, 6).T.copy()
        self.weight, self.vcg, self.ahead, self.length, self.height, self.revenue = table
        self.must = np.array([not load.booking.optional for load in loads], dtype=bool)
        paying = self.revenue[self.revenue > 0]
        self.fare = float(np.median(paying)) if len(paying) else 1.0
        self.worth = np.maximum(self.revenue, self.fare * _UNPAID_FARES)
        self.bonus = 2 * float(self.worth.sum()) + 1
        self.value = self.worth + self.bonus * self.must


def _thresholds(ship: Ship, overhead_gap_m: float) -> tuple[list[float], list[float]]:
    """The heights and floor pressures at which some part of the ship closes to a unit."""
    heights = {deck.clear_height_m for deck in ship.decks}
    for deck in ship.decks:
        for panel in deck.panels:
            for level in (*panel.levels_m, panel.min_height_m, panel.max_height_m):
                heights |= {level - panel.thickness_m, deck.clear_height_m - level}
    pressures = set()
    for surface in ship.surfaces().values():
        pressures.add(surface.max_pressure_t_m2)
        heights |= {area.clear_height_m for area in surface.areas if area.clear_height_m}
        pressures |= {area.max_pressure_t_m2 for area in surface.areas if area.max_pressure_t_m2}
    return [height - overhead_gap_m + 1e-9 for height in heights], list(pressures)


def _classes(
    project: Project, group_key: Callable[[Cargo], Hashable]
) -> list[tuple[ParkingClass, list[Cargo]]]:
    """Units that were each measured share the class of the largest of their near equals."""
    booked = [load for load in project.cargo().values() if load.booking.count]
    heights, pressures = _thresholds(project.ship, project.rules.overhead_gap_m)
    surfaces = project.ship.surfaces().values()

    def ramps(load: Cargo) -> frozenset[str]:
        """Less those to a floor that could not carry it even alone."""
        weak = {s.id for s in surfaces if load.weight_t > (s.max_load_t or load.weight_t)}
        return frozenset(
            ramp.id
            for ramp in project.ship.ramps
            if ramp.takes(load.breadth_m, load.height_m, load.weight_t, load.length_m)
            and weak.isdisjoint((ramp.start.surface, ramp.end.surface))
        )

    def bearing(load: Cargo) -> float:
        """The weakest floor that takes it."""
        return min((most for most in pressures if load.pressure_t_m2 <= most), default=np.inf)

    kinds = [
        (
            (load.type.id, frozenset(load.booking.surfaces), group_key(load)),
            (ramps(load), bearing(load), sum(load.height_m > height for height in heights)),
        )
        for load in booked
    ]
    for step in _SIZE_STEPS_M:
        members: dict[Hashable, list[Cargo]] = defaultdict(list)
        for kind, load in zip(kinds, booked, strict=True):
            members[kind, _size_band(load, step)].append(load)
        if len(members) <= len(set(kinds)) + _MOST_SIZES:
            break
    shared: dict[Hashable, DrivingClass] = {}
    classes = []
    for loads in members.values():
        one = loads[0]
        length, breadth, height = map(max, zip(*(_size_band(c, 0.0) for c in loads), strict=True))
        fields = length, breadth, height, bearing(one), one.end_gap_m, ramps(one)
        classes.append((ParkingClass(shared.setdefault(fields, DrivingClass(*fields)), one), loads))
    return classes


def _size_band(load: Cargo, step: float) -> tuple[float, ...]:
    if not step:
        return load.length_m, load.breadth_m, load.height_m
    # Lanes are lost to breadth long before they are to length.
    return -load.length_m // step, -load.breadth_m // (step / 5), -load.height_m // step
