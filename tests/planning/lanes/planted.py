"""Lists that are known to fit: a stow is planted in a ship's lanes, and the list read off it."""

from random import Random

import shapely

from rostow_desktop.analysis.driving.replay import bad_routes
from rostow_desktop.analysis.driving.routing import with_routes
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage, parking_floor, pierced_surfaces
from rostow_desktop.model import Port, Voyage, replace
from tests import builders as make

# A type, with its least and greatest length and weight.
FREIGHT = [("trailer", 12.2, 13.8, 10, 34)] * 6 + [
    ("artic", 15.5, 16.5, 18, 40),
    ("rigid", 7.0, 11.0, 7, 20),
]
CARS = [("car", 3.8, 5.1, 1.0, 2.4)]
CAR_BREADTH_M, CAR_HEIGHT_M = 1.8, 1.6
LORRY_LANE_M = 3.0


def planted(project, fullness, seed, car_lanes=0.0, turned_over=(), routed=True):
    """The project with a must-load booking for each unit, and the plan that they came from.

    Each lane is filled from its far end to a share `fullness` of its length, and a share
    `car_lanes` of the lorry lanes gets cars. Surfaces in `turned_over` are emptied and filled again
    at a port on the way. Panels are lowered, with cars on them and under them. If `routed`, units
    for which the checker finds no route are left off the list.
    """
    random, ship = Random(seed), project.ship
    legs = 2 if turned_over else 1
    heights = {name: panel.min_height_m for name, panel in ship.panels().items()}
    overhead = shapely.union_all([shapely.Polygon(p.outline) for p in ship.panels().values()])
    bookings, places = [], []
    for name, surface in pierced_surfaces(ship).items():
        trips = [(0, 1), (1, 2)] if name in turned_over else [(0, legs)]
        low = overhead if ship.deck_of(name).panels else shapely.Polygon()
        for trip in trips:
            for y, width, aft, fore in _stretches(surface):
                under = low.intersects(shapely.box(aft, y - 1.4, fore, y + 1.4))
                cars = under or width < LORRY_LANE_M or random.random() < car_lanes
                for booking, x in _row(project, aft, fore, fullness, cars, random):
                    trip_fields = {"load_port": trip[0], "discharge_port": trip[1]}
                    bookings.append(replace(booking, id=f"U{len(bookings):04}", **trip_fields))
                    places.append(make.place(bookings[-1].id, x, y, surface=name))
    project = _booked(project, bookings, legs)
    stowage = Stowage(project, make.plan(project, *places, heights=[heights] * legs))
    stowage = with_routes(stowage) if routed else stowage
    stuck = {bad.unit.key for bad in bad_routes(stowage)} if routed else set()
    stuck |= {key for fault in judge(stowage, quick=True).faults for key in fault.units}
    project = _booked(project, [one for one in bookings if (one.id, 0) not in stuck], legs)
    places = [place for place in places if place.key not in stuck]
    plan = make.plan(project, *places, heights=[heights] * legs)
    return project, replace(plan, routes=stowage.plan.routes)


def _booked(project, bookings, legs):
    ports = tuple(Port(name=f"Port {number + 1}") for number in range(legs + 1))
    return replace(project, voyage=Voyage(ports=ports, bookings=tuple(bookings)))


def _stretches(surface):
    floor = parking_floor(surface)
    for lane in surface.lanes:
        half = lane.width_m / 2 - 0.001
        band = shapely.box(lane.aft_m, lane.y_m - half, lane.fore_m, lane.y_m + half)
        cuts = sorted(part.bounds[::2] for part in shapely.get_parts(band - floor) if part.area)
        aft = lane.aft_m
        for start, end in [*cuts, (lane.fore_m, lane.fore_m)]:
            if start > aft:
                yield lane.y_m, lane.width_m, aft, start
            aft = max(aft, end)


def _row(project, aft, fore, fullness, cars, random):
    """Bookings with their x, closed up from the fore end."""
    end, gap = fore - fullness * (fore - aft), project.rules.end_gap_m
    sizes = {"breadth_m": CAR_BREADTH_M, "height_m": CAR_HEIGHT_M} if cars else {}
    while True:
        kind, shortest, longest, lightest, heaviest = random.choice(CARS if cars else FREIGHT)
        length = round(random.uniform(shortest, longest), 2)
        if fore - length - gap < end:
            return
        weight = round(random.uniform(lightest, heaviest), 2)
        booking = make.booking("", kind, optional=False, length_m=length, weight_t=weight, **sizes)
        yield booking, round(fore - (length + gap) / 2, 3)
        fore -= length + gap
