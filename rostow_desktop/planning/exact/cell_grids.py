"""The paper's cells: a grid for each cargo size, cut by whatever is in its way."""

from random import Random

import numpy as np
import shapely

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Area, Booking, PatrolGaps, Port, Project, Voyage, limits, replace
from rostow_desktop.model.validation import errors
from rostow_desktop.planning.constraints.zones import CargoZones
from rostow_desktop.planning.problem.boxes import EPS, NO_BOXES, Floats, bounds_at
from rostow_desktop.planning.problem.cargo_groups import CargoTable, ParkingClass
from rostow_desktop.planning.problem.lane_packing import NO_PLACES, PackingSide, pack
from rostow_desktop.planning.problem.parking_space import ParkingFloor, RoomRule


def grid(
    floor: ParkingFloor, parking: ParkingClass, patrol: PatrolGaps | None, tapers: bool = True
) -> Floats:
    """Regular from the aft starboard corner, or on the painted lanes; and turned along tapers.

    Patrol gaps cut the deck into bays, and each bay has a grid of its own.
    """
    space = floor.space(parking, ())
    length, breadth = parking.cell
    found = [NO_PLACES, *(space.tapers[::2] if tapers else ())]
    bays = np.array([floor.box[:2]])
    if patrol and floor.patrolled:
        starts = np.arange(*floor.box[:2], patrol.every_m + patrol.width_m)
        bays = np.column_stack([starts, starts + patrol.every_m])
    if not space.centres.is_empty:
        aft, starboard, fore, port = space.centres.bounds
        ys = np.arange(starboard + EPS, port, breadth) if space.lanes is None else space.lanes
        half = parking.body[0] / 2
        spans = [(max(aft + EPS, low + half), min(fore, high - half + EPS)) for low, high in bays]
        xs = np.concatenate([np.arange(*span, length) for span in spans])
        x, y = (axis.ravel() for axis in np.meshgrid(xs, ys))
        fitting = shapely.contains_xy(space.centres, x, y)
        found.append(np.column_stack([x, y, np.zeros_like(x)])[fitting].round(4))
    places = np.concatenate(found)
    rear, front = bounds_at(places, *parking.body)[:, :2].T
    bay = np.searchsorted(bays[:, 0], rear + EPS, "right") - 1
    return places[(bay >= 0) & (front - EPS <= bays[bay, 1])]


def type_grid(project: Project, type_id: str, surface_id: str) -> list[tuple[float, float, float]]:
    """The x, y and angle of each cell of a cargo type; none while it or the deck has errors."""
    found = _alone(project, type_id, surface_id)
    places = grid(*found, project.rules.patrol_gaps).tolist() if found else []
    return [(x, y, angle) for x, y, angle in places]


def zone_capacity(project: Project, type_id: str, surface_id: str, area_id: str) -> int:
    """How many units of a type fit wholly inside a zone that has nothing else in it."""
    surface = project.ship.surfaces().get(surface_id)
    zone = next((area for area in (surface.areas if surface else ()) if area.id == area_id), None)
    if zone is None or (found := _alone(project, type_id, surface_id, zone)) is None:
        return 0
    floor, parking = found
    count = len(pack(floor.space(parking, ()), NO_BOXES, PackingSide(), Random(0)))
    return count if zone.max_units is None else min(count, zone.max_units)


def _alone(
    project: Project, type_id: str, surface_id: str, zone: Area | None = None
) -> tuple[ParkingFloor, ParkingClass] | None:
    """One unit of a type with one deck, so that unfinished work elsewhere is no hindrance."""
    if surface_id not in project.ship.surfaces():
        return None
    sample = Booking(
        id="sample", type=type_id, count=1, load_port=0, discharge_port=1, optional=True
    )
    voyage = Voyage(ports=(Port(name="A"), Port(name="B")), bookings=(sample,))
    ship = replace(project.ship, decks=(project.ship.deck_of(surface_id),), ramps=())
    types = tuple(cargo_type for cargo_type in project.cargo_types if cargo_type.id == type_id)
    alone = replace(project, ship=ship, cargo_types=types, voyage=voyage, plan=None)
    if any(problem.item.kind != "ship" for problem in errors(alone)):
        return None
    rules: list[RoomRule] = [CargoZones(alone).room]
    if zone:
        rules.append(lambda *_: polygon(zone.outline))
    floor = ParkingFloor(alone, ship.surfaces()[surface_id], rules)
    parking = CargoTable(alone, lambda _: None).groups[0].parking
    return None if floor.usable.area / parking.area > limits.MAX_CELLS else (floor, parking)
