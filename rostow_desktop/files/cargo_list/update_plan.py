"""Carries a plan through a change of bookings or ports, so that units keep their places."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from rostow_desktop.model import Booking, Leg, Placement, Plan, Project, replace

Journey = dict[int, Placement]
"""One vehicle's place on each leg."""


def with_bookings(
    project: Project, bookings: Sequence[Booking], renamed: Mapping[str, str] | None = None
) -> Project:
    changed = replace(project, voyage=replace(project.voyage, bookings=tuple(bookings)))
    return carry_plan(project, changed, renamed)


def carry_plan(
    before: Project,
    after: Project,
    renamed: Mapping[str, str] | None = None,
    old_ports: Sequence[int | None] | None = None,
) -> Project:
    """`after`, with the plan of `before` less the units that are no longer booked.

    `old_ports` has the earlier index of each port, or None for a new one. A unit whose trip
    has changed keeps its place on its new legs, where the checker judges it afresh.
    """
    plan = before.plan
    if plan is None or not plan.legs or not after.voyage.leg_count:
        return replace(after, plan=None)
    if old_ports is None and _outline(before) == _outline(after):
        return _restated(before, after, plan)
    sources = _source_legs(old_ports or range(len(after.voyage.ports)), len(plan.legs))
    old = {(renamed or {}).get(b.id, b.id): b for b in before.voyage.bookings}
    journeys = _journeys(plan, renamed or {})
    legs: list[list[Placement]] = [[] for _ in sources]
    for booking in after.voyage.bookings:
        earlier = old.get(booking.id, booking).load_port
        port = booking.load_port
        same_port = earlier == (old_ports[port] if old_ports and port < len(old_ports) else port)
        for number, journey in _survivors(journeys.pop(booking.id, {}), booking.count):
            for leg in (leg for leg in booking.legs if 0 <= leg < len(legs)):
                place = journey[min(journey, key=lambda known: abs(known - sources[leg]))]
                loaded = place.loaded and same_port
                legs[leg].append(replace(place, booking=booking.id, unit=number, loaded=loaded))
    carried = [_leg(plan.legs[source], units) for source, units in zip(sources, legs, strict=True)]
    return _restated(before, after, replace(plan, legs=tuple(carried)))


def _outline(project: Project) -> object:
    """What decides which units are aboard on which leg."""
    voyage = project.voyage
    return voyage.leg_count, [(b.id, b.count, b.trip) for b in voyage.bookings]


def _restated(before: Project, after: Project, plan: Plan) -> Project:
    if after == before and plan is before.plan:
        return before
    # A plan from another program names no project, and so could never go out of date.
    stamped = replace(plan, basis=plan.basis or before.fingerprint())
    return replace(after, plan=_tallied(after, stamped))


def _source_legs(old_ports: Sequence[int | None], leg_count: int) -> list[int]:
    """The leg that left the same port, or for a new port the leg that it divides."""
    sources, last = [], 0
    for port in old_ports[:-1]:
        last = last if port is None else min(port, leg_count - 1)
        sources.append(last)
    return sources


def _journeys(plan: Plan, renamed: Mapping[str, str]) -> dict[str, dict[int, Journey]]:
    found: dict[str, dict[int, Journey]] = defaultdict(lambda: defaultdict(dict))
    for index, leg in enumerate(plan.legs):
        for unit in leg.units:
            found[renamed.get(unit.booking, unit.booking)][unit.unit][index] = unit
    return found


def _survivors(journeys: dict[int, Journey], count: int) -> Iterator[tuple[int, Journey]]:
    """Loaded and pinned units are the last to leave; numbers stay below the count."""

    def claim(number: int) -> tuple[bool, bool, int]:
        places = journeys[number].values()
        return not any(p.loaded for p in places), not any(p.pinned for p in places), number

    kept = set(sorted(journeys, key=claim)[: max(count, 0)])
    free = (number for number in range(count) if number not in kept)
    for number in sorted(kept):
        yield (number if 0 <= number < count else next(free)), journeys[number]


def _leg(source: Leg, units: list[Placement]) -> Leg:
    return source if set(units) == set(source.units) else replace(source, units=tuple(units))


def _tallied(project: Project, plan: Plan) -> Plan:
    aboard: dict[str, int] = defaultdict(int)
    for booking, _ in {unit.key for leg in plan.legs for unit in leg.units}:
        aboard[booking] += 1
    revenue = sum(cargo.revenue * aboard[name] for name, cargo in project.cargo().items())
    incomplete = any(not b.optional and aboard[b.id] < b.count for b in project.voyage.bookings)
    return replace(plan, revenue=revenue, incomplete=incomplete)
