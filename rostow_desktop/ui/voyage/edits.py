"""Changes to the voyage. Each gives a new project whose bookings and plan have followed."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import count

from rostow_desktop.files.cargo_list.update_plan import carry_plan, with_bookings
from rostow_desktop.files.dangerous_goods import with_dg_tag, without_dg_tag
from rostow_desktop.model import Booking, CargoType, InputError, Port, Project, limits, replace


def unused_names(pattern: str, taken: Iterable[str]) -> Iterator[str]:
    """`pattern` has a place for a number, as in "B{:03}"."""
    used = {name.casefold() for name in taken}
    return (name for number in count(1) if (name := pattern.format(number)).casefold() not in used)


def require_unique(changed: Iterable[str], names: Iterable[str]) -> None:
    uses = Counter(name.casefold() for name in names)
    for name in changed:
        if uses[name.casefold()] > 1:
            raise InputError(f'"{name}" is already in use')


def with_types(
    project: Project, types: Sequence[CargoType], renamed: Mapping[str, str] | None = None
) -> Project:
    """Bookings of a type in `renamed` take the other type."""
    old, new = ({kind.id: kind for kind in kinds} for kinds in (project.cargo_types, types))
    bookings = []
    for booking in project.voyage.bookings:
        type_id = (renamed or {}).get(booking.type, booking.type)
        bare = without_dg_tag(booking, old.get(booking.type))
        bookings.append(with_dg_tag(replace(bare, type=type_id), new.get(type_id)))
    voyage = replace(project.voyage, bookings=tuple(bookings))
    return carry_plan(project, replace(project, cargo_types=tuple(types), voyage=voyage))


def remove_types(project: Project, ids: Collection[str], heir: str | None) -> Project:
    """Their bookings take the type `heir`, or with None are removed."""
    if heir is None:
        project = with_bookings(project, [b for b in project.voyage.bookings if b.type not in ids])
    kept = [kind for kind in project.cargo_types if kind.id not in ids]
    return with_types(project, kept, dict.fromkeys(ids, heir) if heir else None)


def arrange_ports(
    project: Project, calls: Sequence[int | Port], heir: int | None = None
) -> Project:
    """`calls` has the present index of each port that stays, or a new port.

    Bookings go to the same calls as before. Those of a port that is left out use the port
    whose present index is `heir`, or with None are removed.
    """
    voyage = project.voyage
    if len(calls) < min(2, len(voyage.ports)):
        raise InputError("A voyage needs at least two ports")
    if len(calls) > max(limits.MAX_PORTS, len(voyage.ports)):
        raise InputError(f"A voyage has at most {limits.MAX_PORTS} ports")
    moved = {call: index for index, call in enumerate(calls) if isinstance(call, int)}
    gone = set(range(len(voyage.ports))) - moved.keys()
    if heir is not None:
        moved |= dict.fromkeys(gone, moved[heir])
    bookings = tuple(
        _rerouted(booking, moved)
        for booking in voyage.bookings
        if heir is not None or gone.isdisjoint(booking.trip)
    )
    ports = tuple(voyage.ports[call] if isinstance(call, int) else call for call in calls)
    after = replace(project, voyage=replace(voyage, ports=ports, bookings=bookings))
    return carry_plan(project, after, old_ports=[c if isinstance(c, int) else None for c in calls])


def _rerouted(booking: Booking, moved: Mapping[int, int]) -> Booking:
    """A port that the voyage never had stays unknown, rather than becoming a new one."""
    start, end = (moved.get(port, -1) for port in booking.trip)
    return replace(booking, load_port=start, discharge_port=end)


def backwards(project: Project) -> list[str]:
    """The bookings that would be discharged before they are loaded."""
    return [b.id for b in project.voyage.bookings if b.discharge_port <= b.load_port]
