"""Random voyages as in the paper's section 4.1, shaped after the project's own bookings.

The paper's two distributions (its Figure 10) are hypothetical, and belong to its own route.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass
from random import Random
from statistics import fmean

from rostow_desktop.analysis.stowage import parking_floor
from rostow_desktop.model import Booking, CargoType, Project, limits, replace

_MOST_AT_A_PORT = 5
_CHANCE_HERE, _CHANCE_ELSEWHERE, _CHANCE_UNBOOKED = 0.8, 0.5, 0.2
_UNBOOKED_SHARE = 0.1
"""Of the ship's floor, covered by the most units of a type that the project does not book."""


@dataclass(frozen=True)
class CargoKind:
    """Like cargo. `samples` lend a random booking its trip, decks and figures."""

    samples: tuple[Booking, ...]
    chances: tuple[float, ...]
    """Of turning up, at each load port."""
    most: int


def units_to_cover(project: Project, cargo_type: CargoType) -> float:
    """How many bodies have the area of all the ship's floors."""
    area = sum(parking_floor(surface).area for surface in project.ship.surfaces().values())
    return area / (cargo_type.length_m * cargo_type.breadth_m)


def categories(project: Project) -> list[CargoKind]:
    groups: dict[tuple[str, bool], list[Booking]] = defaultdict(list)
    for booking in project.voyage.bookings:
        if booking.count:
            groups[booking.type, booking.optional].append(booking)
    booked = {type_id for type_id, _ in groups}
    unbooked = [kind for kind in project.cargo_types if kind.id not in booked]
    return [
        *(_booked(project, bookings) for bookings in groups.values()),
        *(_unbooked(project, kind, alone=not groups) for kind in unbooked),
    ]


def _booked(project: Project, bookings: list[Booking]) -> CargoKind:
    ports = {booking.load_port for booking in bookings}
    mean = sum(booking.count for booking in bookings) / len(ports)
    chances = tuple(
        _CHANCE_HERE if port in ports else _CHANCE_ELSEWHERE
        for port in range(project.voyage.leg_count)
    )
    # Optional cargo is drawn round what is booked. Twice the must-load cargo might never fit.
    return CargoKind(tuple(bookings), chances, round(mean * (2 if bookings[0].optional else 1)))


def _unbooked(project: Project, cargo_type: CargoType, alone: bool) -> CargoKind:
    """With no bookings at all to go by, these have to fill the ship."""
    legs = project.voyage.leg_count
    samples = tuple(
        Booking(id="", type=cargo_type.id, count=1, load_port=0, discharge_port=to, optional=True)
        for to in range(1, legs + 1)
    )
    share = 2 / min(len(project.cargo_types), _MOST_AT_A_PORT) if alone else _UNBOOKED_SHARE
    most = max(round(share * units_to_cover(project, cargo_type)), 1)
    return CargoKind(samples, (_CHANCE_HERE if alone else _CHANCE_UNBOOKED,) * legs, most)


def random_voyage(project: Project, seed: int, number: int, demand: float = 1.0) -> Project:
    """A voyage depends on its seed and number alone. `demand` scales the optional cargo."""
    random, pool = Random(f"voyage {seed} {number}"), categories(project)
    lots = {(b.load_port, b.type, b.optional) for b in project.voyage.bookings if b.count}
    room = max([_MOST_AT_A_PORT, *Counter(port for port, _, _ in lots).values()])
    legs, scale = project.voyage.leg_count, demand * _calibration(project, pool, room)
    bookings: list[Booking] = []
    for port in range(legs):
        present = [category for category in pool if random.random() < category.chances[port]]
        for category in random.sample(present, min(len(present), room)) or [random.choice(pool)]:
            sample = random.choices(category.samples, [b.count for b in category.samples])[0]
            most = round(category.most * (scale if sample.optional else 1))
            count = random.randint(1, max(min(most, limits.MAX_UNITS // (room * legs)), 1))
            trip = port, min(port + len(sample.legs), legs)
            bookings.append(_like(sample, f"B{len(bookings) + 1:03}", count, trip))
    voyage = replace(project.voyage, name=f"Random voyage {number}", bookings=tuple(bookings))
    return replace(project, voyage=replace(voyage, date=None, revision=None), plan=None)


def _calibration(project: Project, pool: list[CargoKind], room: int) -> float:
    """Scales optional cargo so that the mean voyage offers about the area of the project's own.

    Without it the voyages come out lighter, and on a half-empty ship every measure is free.
    """
    legs = project.voyage.leg_count
    area = {kind.id: kind.length_m * kind.breadth_m for kind in project.cargo_types}
    booked = sum(area[b.type] * b.count * len(b.legs) for b in project.voyage.bookings)
    expected = {True: 0.0, False: 0.0}
    for port in range(legs):
        admitted = min(room / sum(category.chances[port] for category in pool), 1)
        for category in pool:
            samples = category.samples
            trip = fmean(
                [min(len(b.legs), legs - port) for b in samples], [b.count for b in samples]
            )
            units = admitted * category.chances[port] * (category.most + 1) / 2
            expected[samples[0].optional] += units * area[samples[0].type] * trip
    return max(booked - expected[False], 0) / expected[True] if booked and expected[True] else 1.0


def _like(sample: Booking, name: str, count: int, trip: tuple[int, int]) -> Booking:
    share = (trip[1] - trip[0]) / len(sample.legs)
    return replace(
        sample,
        id=name,
        count=count,
        load_port=trip[0],
        discharge_port=trip[1],
        revenue=None if sample.revenue is None else sample.revenue * share,
        registration=None,
        remark=None,
    )
