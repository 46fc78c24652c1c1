"""What a zone holds, and the cells of a cargo type, for showing while the ship is edited."""

from collections import Counter
from functools import lru_cache

from rostow_desktop.analysis.project_warnings import tag_words
from rostow_desktop.model import Area, Booking, CargoType, Item, Project, Voyage, replace
from rostow_desktop.model.validation import errors
from rostow_desktop.ui.ship.editing.parts import find

Cell = tuple[float, float, float]


def capacity_text(project: Project, item: Item) -> str:
    """Such as "Holds 14 EVs or 4 reefers". Empty for anything but a zone on a sound deck."""
    zone = find(project.ship, item) if item.kind == "area" else None
    if not isinstance(zone, Area) or item.surface is None:
        return ""
    alone, said = _deck_alone(project, item.surface), []
    if not _countable(alone):
        return ""
    for tag in zone.accepts:
        if cargo_type := _usual_type(project, tag):
            count, units = _capacity(alone, cargo_type.id, item.surface, zone.id), tag_words(tag)[0]
            units += " units" if units.endswith("goods") else ""
            said.append(f"{count} {units.removesuffix('s') if count == 1 else units}")
    return f"Holds {' or '.join(said)}" if said else ""


def cells(project: Project, type_id: str, surface_id: str) -> tuple[Cell, ...]:
    return _cells(_deck_alone(project, surface_id), type_id, surface_id)


def _usual_type(project: Project, tag: str) -> CargoType | None:
    """The type most booked with the tag, or else any type that has it."""
    types = {cargo_type.id: cargo_type for cargo_type in project.cargo_types}
    booked = Counter({name: 0 for name, cargo_type in types.items() if tag in cargo_type.tags})
    for booking in (booking for booking in project.voyage.bookings if booking.type in types):
        if tag in (types[booking.type].tags if booking.tags is None else booking.tags):
            booked[booking.type] += booking.count
    return types[booked.most_common(1)[0][0]] if booked else None


def _deck_alone(project: Project, surface_id: str) -> Project:
    """A key for the caches that an edit elsewhere does not change."""
    deck = replace(project.ship.deck_of(surface_id), background=None)
    ship = replace(project.ship, decks=(deck,), ramps=())
    return replace(project, ship=ship, voyage=Voyage(ports=(), bookings=()), plan=None)


@lru_cache(maxsize=16)
def _countable(alone: Project) -> bool:
    """On a deck with errors the planner finds no room, which is not the same as a full zone."""
    return all(problem.item.kind in ("ship", "port") for problem in errors(alone))


@lru_cache(maxsize=256)
def _capacity(alone: Project, type_id: str, surface_id: str, zone_id: str) -> int:
    # The planner is imported late, to keep the start of the program quick.
    from rostow_desktop.planning.exact.cell_grids import zone_capacity

    return zone_capacity(alone, type_id, surface_id, zone_id)


@lru_cache(maxsize=256)
def _cells(alone: Project, type_id: str, surface_id: str) -> tuple[Cell, ...]:
    from rostow_desktop.planning.exact.cell_grids import type_grid

    return tuple(type_grid(alone, type_id, surface_id))


def cell_size(project: Project, type_id: str) -> tuple[float, float] | None:
    """Length and breadth with the gaps. None if the type is gone."""
    sample = Booking(id="", type=type_id, count=1, load_port=0, discharge_port=1, optional=True)
    cargo = replace(project, voyage=Voyage(ports=(), bookings=(sample,))).cargo().get("")
    return (cargo.cell_length_m, cargo.cell_breadth_m) if cargo else None
