"""The paper's cells: a grid for each cargo size, cut by whatever is in its way."""

from random import Random

import numpy as np
import shapely

from rostow_desktop.model import Booking, Port, Project, Voyage, limits, replace
from rostow_desktop.model.validation import errors
from rostow_desktop.planning.problem.boxes import EPS, NO_BOXES, Floats, shapes_at
from rostow_desktop.planning.problem.cargo_groups import CargoTable, ParkingClass
from rostow_desktop.planning.problem.lane_packing import NO_PLACES, PackingSide, pack
from rostow_desktop.planning.problem.parking_space import ParkingFloor


def grid(floor: ParkingFloor, parking: ParkingClass, tapers: bool = True) -> Floats:
    """Regular from the aft starboard corner, or on the painted lanes; and turned along tapers.

    Patrol gaps cut the deck into bays, and each bay has a grid of its own.
    """
    space, (length, breadth) = floor.space(parking, ()), parking.cell
    found = [NO_PLACES, *(space.tapers[::2] if tapers else ())]
    bays = _bays(floor)
    if not space.centres.is_empty:
        aft, starboard, fore, port = space.centres.bounds
        ys = np.arange(starboard + EPS, port, breadth) if space.lanes is None else space.lanes
        half = parking.body[0] / 2
        xs = np.concatenate(
            [
                np.arange(max(aft + EPS, low + half), min(fore, high - half + EPS), length)
                for low, high in bays
            ]
        )
        x, y = (axis.ravel() for axis in np.meshgrid(xs, ys))
        found.append(
            np.column_stack([x, y, 0 * x])[shapely.contains_xy(space.centres, x, y)].round(4)
        )
    places = np.concatenate(found)
    ends = shapely.bounds(shapes_at(places, *parking.body)).reshape(-1, 4)
    bay = np.searchsorted(bays[:, 0], ends[:, 0], "right") - 1
    return places[(bay >= 0) & (ends[:, 2] <= bays[bay, 1])]


def _bays(floor: ParkingFloor) -> Floats:
    aft, _, fore, _ = floor.bounds
    if floor.patrol is None:
        return np.array([[aft, fore]])
    starts = np.arange(aft, fore, floor.patrol.every_m + floor.patrol.width_m)
    return np.column_stack([starts, starts + floor.patrol.every_m])


def type_grid(project: Project, type_id: str, surface_id: str) -> list[tuple[float, float, float]]:
    """The x, y and angle of each cell of a cargo type; none while it or the deck has errors."""
    found = _alone(project, type_id, surface_id)
    return [(x, y, angle) for x, y, angle in grid(*found).tolist()] if found else []


def zone_capacity(project: Project, type_id: str, surface_id: str, area_id: str) -> int:
    """How many units of a type fit wholly inside a zone that has nothing else in it."""
    found = _alone(project, type_id, surface_id, area_id)
    if found is None:
        return 0
    floor, parking = found
    count = len(pack(floor.space(parking, ()), parking, NO_BOXES, PackingSide(), Random(0)))
    most = next(area.max_units for area in floor.surface.areas if area.id == area_id)
    return count if most is None else min(count, most)


def _alone(
    project: Project, type_id: str, surface_id: str, zone_id: str | None = None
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
    surface = ship.surfaces()[surface_id]
    zone = next((area for area in surface.areas if area.id == zone_id), None)
    floor, parking = ParkingFloor(alone, surface, within=zone), CargoTable(alone).groups[0].parking
    too_many = floor.usable.area / parking.area > limits.MAX_CELLS
    return None if too_many or (zone_id and not zone) else (floor, parking)
