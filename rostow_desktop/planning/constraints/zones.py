"""Zones for tagged cargo: confinement, zones that bar other cargo, and reefer plugs."""

from collections.abc import Hashable, Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.stowage import Unit, polygon
from rostow_desktop.model import Cargo, Project, Surface
from rostow_desktop.planning.constraints.constraint import (
    Constraint,
    LimitKind,
    LimitRow,
    UnitWeights,
)
from rostow_desktop.planning.problem.boxes import Floats, shapes_at
from rostow_desktop.planning.problem.cargo_groups import ParkingClass
from rostow_desktop.planning.problem.parking_space import ParkingFloor, union


class CargoZones(Constraint):
    """A measure counts the guests of each zone that takes only so many."""

    def __init__(self, project: Project, ballast_cost: float = 0.0) -> None:
        super().__init__(project, ballast_cost)
        surfaces = enumerate(project.ship.surfaces().values())
        areas = [(floor, area) for floor, surface in surfaces for area in surface.areas]
        self._tags = {tag for _, area in areas for tag in area.accepts}
        self._tags.update(project.rules.confine_tags)
        self._counted = [(floor, area) for floor, area in areas if area.max_units is not None]
        self.measure_names = [("guests", number) for number in range(len(self._counted))]

    def group_key(self, cargo: Cargo) -> Hashable:
        return cargo.tags & self._tags

    def room(self, surface: Surface, parking: ParkingClass) -> BaseGeometry | None:
        tags = parking.sample.tags
        barred = [
            area for area in surface.areas if area.exclusive and tags.isdisjoint(area.accepts)
        ]
        room = polygon(surface.outline).difference(union(barred)) if barred else None
        for tag in sorted(tags.intersection(self.project.rules.confine_tags)):
            zones = union(area for area in surface.areas if tag in area.accepts)
            room = zones if room is None else room.intersection(zones)
        return room

    def measures(self, floor: ParkingFloor, weights: UnitWeights) -> Floats:
        spots = weights.spots
        guests = np.zeros((len(self._counted), len(spots)))
        for number, (index, zone) in enumerate(self._counted):
            if index == floor.index and not spots.parking.sample.tags.isdisjoint(zone.accepts):
                bodies = shapes_at(spots.places, *spots.parking.body)
                guests[number] = shapely.intersects(polygon(zone.outline), bodies)
        return guests

    def rows(self, floors: Sequence[ParkingFloor]) -> Iterator[LimitRow]:
        for leg in range(self.project.voyage.leg_count):
            for name, (floor, zone) in zip(self.measure_names, self._counted, strict=True):
                yield LimitRow(LimitKind.PLACES, leg, {name: 1.0}, zone.max_units or 0, floor)

    def culprits(self, fault: Fault, suspects: list[Unit], attempt: int) -> list[Unit] | None:
        return [] if (fault.rule, fault.code, attempt) == ("zone", "overfull", 0) else None
