"""What a newer list adds, changes and removes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rostow_desktop.model import DANGEROUS, Booking, Goods, Project, imdg

_LABELS = {
    "load_port": "load port",
    "discharge_port": "discharge port",
    "surfaces": "decks",
    "pressure_t_m2": "floor pressure",
    "vcg_m": "VCG",
    "dg_class": "DG class",
    "un_number": "UN number",
    "goods": "dangerous goods",
    "temperature_c": "temperature",
    "booking_number": "booking number",
    "unit_number": "unit number",
}
_OF_THE_TYPE = ("revenue", "pressure_t_m2", "tags", "closed")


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
    marks = [*(booking.tags or ()), *map(_item, imdg.booked_goods(booking))]
    if booking.temperature_c is not None:
        marks.append(_shown(project, booking, "temperature_c"))
    marks = [mark for mark in marks if mark != DANGEROUS or not imdg.booked_goods(booking)]
    return ", ".join((f"{booking.count} × {kind}{weight}", *marks, f"{start} to {end}"))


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
    if field == "goods":
        return "; ".join(map(_item, value)) or "none"
    if field == "temperature_c" and value is not None:
        return f"{value:g} °C"
    if isinstance(value, tuple):
        return ", ".join(value) or ("any" if field == "surfaces" else "none")
    if isinstance(value, int | float):
        return f"{value:g} {field[-1]}" if field.endswith(("_m", "_t")) else f"{value:g}"
    if value is None:
        return "as type" if field in _OF_THE_TYPE or field.endswith(("_m", "_t")) else "none"
    return value


def _item(item: Goods) -> str:
    hazards = f" ({', '.join(item.subsidiary)})" if item.subsidiary else ""
    parts = (
        item.un_number and f"UN {item.un_number}",
        item.dg_class and f"class {item.dg_class}{hazards}",
        item.packing_group and f"PG {item.packing_group}",
        item.category and f"category {item.category}",
        item.flashpoint_c is not None and f"flashpoint {item.flashpoint_c:g} °C",
        item.limited_quantity and "limited quantity",
        item.marine_pollutant and "marine pollutant",
        *item.codes,
    )
    return " ".join(str(part) for part in parts if part) or item.shipping_name or "undeclared"
