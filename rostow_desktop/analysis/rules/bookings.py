"""The plan carries what is booked, on the legs and decks that it is booked for."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.model import UnitKey

Journey = list[tuple[int, Unit]]
"""Each leg that one vehicle is on, with its place there."""


class Bookings(Rule):
    """Each unit makes its whole trip in one place, and no booking has too many or too few."""

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        yield from _mismatches(stowage)
        journeys: dict[UnitKey, Journey] = defaultdict(list)
        for leg, units in enumerate(stowage.legs):
            for unit in units:
                journeys[unit.key].append((leg, unit))
        for journey in journeys.values():
            yield from _journey_faults(stowage, journey)
        yield from _count_faults(stowage)

    def faults_on_drop(self, stowage: Stowage, leg: int, units: Sequence[Unit]) -> Iterator[Fault]:
        for unit in units:
            yield from _surface_faults(stowage, leg, unit)


def _mismatches(stowage: Stowage) -> Iterator[Fault]:
    planned, sailed = len(stowage.plan.legs), len(stowage.legs)
    if planned != sailed:
        message = f"the plan has {planned} legs; the voyage has {sailed}"
        yield Fault("booking", message, code="leg-count")
    lacking = defaultdict(list)
    for stray in stowage.strays:
        booked = stray.booking in stowage.cargo
        what = f'deck or panel "{stray.surface}"' if booked else f'booking "{stray.booking}"'
        lacking[what].append(stray.key)
    for what, keys in lacking.items():
        message = f"the plan uses {what}, which the project lacks"
        yield Fault("booking", message, units=tuple(keys), code="unknown")


def _journey_faults(stowage: Stowage, journey: Journey) -> Iterator[Fault]:
    first_leg, first = journey[0]
    booking, keys = first.cargo.booking, (first.key,)
    if len(journey) != len(booking.legs) or [leg for leg, _ in journey] != list(booking.legs):
        trip = f"port {booking.load_port + 1} to port {booking.discharge_port + 1}"
        message = f"{first.label} is not aboard exactly once on each leg from {trip}"
        yield Fault("booking", message, first_leg, first.placement.surface, keys, code="legs")
    for leg, unit in journey:
        if booking.surfaces:
            yield from _surface_faults(stowage, leg, unit)
        if unit.placement.pose != first.placement.pose and not stowage.project.rules.restow:
            message = f"{unit.label} changes place, and restowing is off"
            yield Fault("shift", message, leg, unit.placement.surface, keys, code="restowed")


def _surface_faults(stowage: Stowage, leg: int, unit: Unit) -> Iterator[Fault]:
    allowed, surface = unit.cargo.booking.surfaces, stowage.surfaces[unit.placement.surface]
    if allowed and surface.id not in allowed:
        message = f"{unit.label} may not go on {surface.name}"
        yield Fault("booking", message, leg, surface.id, (unit.key,), code="surface")


def _count_faults(stowage: Stowage) -> Iterator[Fault]:
    for name, loaded in stowage.loaded.items():
        booking = stowage.cargo[name].booking
        tally = f"{loaded} of {booking.count} booked {'is' if loaded == 1 else 'are'} aboard"
        if loaded > booking.count:
            message = f"{name} has too many units: {tally}"
            yield Fault("booking", message, code="too-many", subject=name)
        elif loaded < booking.count and not booking.optional:
            message = f"{name} must be loaded, but {tally if loaded else 'is shut out'}"
            yield Fault("must-load", message, code="shut-out", subject=name)
