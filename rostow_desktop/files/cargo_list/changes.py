"""What a newer list adds, changes and removes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rostow_desktop.model import Booking, Project

_LABELS = {
    "load_port": "load port",
    "discharge_port": "discharge port",
    "surfaces": "decks",
    "pressure_t_m2": "floor pressure",
    "vcg_m": "VCG",
    "dg_class": "DG class",
    "un_number": "UN number",
}


@dataclass(frozen=True)
class Changes:
    """Each dict has, by reference, words that say what the booking is or how it differs."""

    added: dict[str, str]
    changed: dict[str, str]
    removed: dict[str, str]
    unchanged: int

    def __str__(self) -> str:
        return (
            f"{len(self.added):,} added, {len(self.changed):,} changed, "
            f"{len(self.removed):,} removed, {self.unchanged:,} unchanged"
        )

    @property
    def groups(self) -> dict[str, dict[str, str]]:
        return {"Added": self.added, "Changed": self.changed, "Removed": self.removed}


def compare(project: Project, bookings: Sequence[Booking]) -> Changes:
    old = {booking.id: booking for booking in project.voyage.bookings}
    new = {booking.id: booking for booking in bookings}
    placed = [unit for leg in project.plan.legs for unit in leg.units] if project.plan else []
    loaded = {unit.booking for unit in placed if unit.loaded}
    changed = {
        name: "; ".join(_differences(project, old[name], booking))
        for name, booking in new.items()
        if old.get(name, booking) != booking
    }
    removed = {
        name: describe(project, booking) + ("; MARKED AS LOADED" if name in loaded else "")
        for name, booking in old.items()
        if name not in new
    }
    added = {name: describe(project, new[name]) for name in new if name not in old}
    return Changes(added, changed, removed, len(new) - len(added) - len(changed))


def describe(project: Project, booking: Booking) -> str:
    kind, start, end = (
        _shown(project, booking, f) for f in ("type", "load_port", "discharge_port")
    )
    weight = "" if booking.weight_t is None else f", {booking.weight_t:g} t"
    return f"{booking.count} × {kind}{weight}, {start} to {end}"


def _differences(project: Project, old: Booking, new: Booking) -> Iterator[str]:
    for field in Booking.__struct_fields__:
        if getattr(old, field) != getattr(new, field):
            label = _LABELS.get(field) or field.removesuffix("_m").removesuffix("_t")
            yield f"{label} {_shown(project, old, field)} → {_shown(project, new, field)}"


def _shown(project: Project, booking: Booking, field: str) -> str:
    value, ports = getattr(booking, field), project.voyage.ports
    if field == "type":
        return next((kind.name for kind in project.cargo_types if kind.id == value), value)
    if field.endswith("_port") and 0 <= value < len(ports):
        return ports[value].name
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value) or ("any" if field == "surfaces" else "none")
    if isinstance(value, int | float):
        return f"{value:g} {field[-1]}" if field.endswith(("_m", "_t")) else f"{value:g}"
    if value is None:
        return "none" if field in ("registration", "remark", "dg_class", "un_number") else "as type"
    return value
