"""Units in the words of a work list: runs of like units, and their numbers."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.model import DANGEROUS, ELECTRIC, REEFER, Cargo, Project, UnitKey, imdg

HAZARDS = {DANGEROUS: "Dangerous goods", REEFER: "Reefer", ELECTRIC: "EV"}
_MOST_RANGES = 4


def port_name(project: Project, port: int) -> str:
    """A booking in an unfinished project may name a port that is not there."""
    ports = project.voyage.ports
    return ports[port].name if 0 <= port < len(ports) else f"port {port + 1}"


def passage(project: Project, start: int, end: int) -> str:
    return f"{port_name(project, start)} → {port_name(project, end)}"


def counted(count: int, noun: str = "unit") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def unit_reference(unit: Unit) -> str:
    """What the crew can read off a unit or its papers: its plate or number, or its booking."""
    booking = unit.cargo.booking
    return booking.registration or booking.unit_number or booking.booking_number or booking.id


def like_runs(
    units: Iterable[Unit], numbers: Mapping[UnitKey, int], also: Callable[[Unit], Hashable]
) -> Iterator[list[Unit]]:
    """Successive like units on one surface that agree in `also`.

    A run is cut before its numbers get too many to read at a glance.
    """
    for _, run in groupby(units, lambda u: (_likeness(u.cargo), u.placement.surface, also(u))):
        members = list(run)
        sizes = [len(part) for part in _ranges([numbers[unit.key] for unit in members])]
        for first in range(0, len(sizes), _MOST_RANGES):
            start = sum(sizes[:first])
            yield members[start : start + sum(sizes[first : first + _MOST_RANGES])]


def _likeness(cargo: Cargo) -> Hashable:
    """Units of different bookings are alike only if any of them could stand in for another."""
    booking = cargo.booking
    particulars = booking.registration, booking.remark, imdg.booked_goods(booking)
    if booking.count == 1 or any(particulars):
        return booking.id
    size = cargo.length_m, cargo.breadth_m, cargo.height_m, cargo.weight_t, cargo.vcg_m
    return booking.type, booking.trip, booking.surfaces, size, cargo.pressure_t_m2, cargo.tags


def _ranges(numbers: Sequence[int]) -> list[list[int]]:
    parts: list[list[int]] = []
    for number in numbers:
        if parts and abs(number - parts[-1][-1]) == 1:
            parts[-1].append(number)
        else:
            parts.append([number])
    return parts


def number_ranges(numbers: Sequence[int]) -> str:
    """In the order given: `12–9, 20`."""
    parts = _ranges(numbers)
    return ", ".join(f"{part[0]}–{part[-1]}" if part[1:] else str(part[0]) for part in parts)


def reference(run: Sequence[Unit]) -> str:
    """Such as "AB12 CDE", or "24 × B003, 2 × B007" where a booking has several units."""
    if len(run) == 1:
        return unit_reference(run[0])
    counts = Counter(map(unit_reference, run))
    return ", ".join(f"{count:,} × {name}" for name, count in counts.items())


def hazards(cargo: Cargo) -> list[str]:
    """In few words, such as "Class 2.2+5.1" or "Reefer -18 °C"."""
    said = {tag: name for tag, name in HAZARDS.items() if tag in cargo.tags}
    goods, temperature_c = imdg.declaration(cargo), cargo.booking.temperature_c
    if goods and goods.labels:
        said[DANGEROUS] = f"Class {'+'.join(goods.labels)}"
    elif DANGEROUS in said and not goods:
        said[DANGEROUS] = "Limited quantity"
    if REEFER in said and temperature_c is not None:
        said[REEFER] += f" {temperature_c:+g}\xa0°C"
    return list(said.values())
