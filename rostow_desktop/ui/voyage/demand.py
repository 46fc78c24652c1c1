"""What is booked on each leg, against what the ship can take."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from rostow_desktop.analysis.project_warnings import tag_words
from rostow_desktop.analysis.stowage import areas, parking_floor
from rostow_desktop.model import REEFER, Cargo, Project

Trip = tuple[int, int]


@dataclass(frozen=True)
class PortPairCargo:
    """The cargo of one port pair. `aboard` is None without a plan."""

    trip: Trip
    units: int
    must_load: int
    aboard: int | None


@dataclass(frozen=True)
class Demand:
    """`must_load` and `booked` have a figure for each leg."""

    name: str
    unit: str
    capacity: float
    must_load: list[float]
    booked: list[float]


def sailing_cargo(project: Project) -> list[Cargo]:
    legs = project.voyage.leg_count
    cargoes = project.cargo().values()
    return [c for c in cargoes if 0 <= c.booking.load_port < c.booking.discharge_port <= legs]


def flows(project: Project, cargoes: list[Cargo]) -> list[PortPairCargo]:
    """The longest trips first."""
    trips = {cargo.booking.id: cargo.booking.trip for cargo in cargoes}
    tallies = {trip: [0, 0, 0] for trip in trips.values()}
    for booking in (cargo.booking for cargo in cargoes):
        tallies[booking.trip][0] += booking.count
        tallies[booking.trip][1] += 0 if booking.optional else booking.count
    legs = project.plan.legs if project.plan else ()
    for name, _ in {unit.key for leg in legs for unit in leg.units if unit.booking in trips}:
        tallies[trips[name]][2] += 1
    return [
        PortPairCargo(trip, units, must_load, aboard if legs else None)
        for trip, (units, must_load, aboard) in sorted(tallies.items(), key=_longest_first)
    ]


def _longest_first(item: tuple[Trip, object]) -> Trip:
    start, end = item[0]
    return start - end, start


def demands(project: Project, cargoes: list[Cargo]) -> Iterator[Demand]:
    def demand(name: str, unit: str, capacity: float, need: Callable[[Cargo], float]) -> Demand:
        must_load, booked = ([0.0] * project.voyage.leg_count for _ in range(2))
        for cargo in cargoes:
            amount = need(cargo) * cargo.booking.count
            for leg in cargo.booking.legs:
                booked[leg] += amount
                must_load[leg] += 0.0 if cargo.booking.optional else amount
        return Demand(name, unit, capacity, must_load, booked)

    surfaces = project.ship.surfaces().values()
    floor = sum(parking_floor(surface).area for surface in surfaces)
    yield demand("Deck area", "m²", floor, lambda cargo: cargo.cell_length_m * cargo.cell_breadth_m)
    yield demand("Weight", "t", project.ship.max_cargo_t, lambda cargo: cargo.weight_t)
    for tag in project.rules.confine_tags:
        zones = [zone for s in surfaces for zone, _ in areas(s, "zone") if tag in zone.accepts]
        tagged = {cargo.booking.id for cargo in cargoes if tag in cargo.tags}
        if tagged and all(zone.max_units is not None for zone in zones):
            name, places = tag_words(tag)[0], sum(zone.max_units or 0 for zone in zones)
            unit = "plugs" if tag == REEFER else "places"
            yield demand(name[0].upper() + name[1:], unit, places, _has_tag(tag))


def _has_tag(tag: str) -> Callable[[Cargo], float]:
    return lambda cargo: float(tag in cargo.tags)
