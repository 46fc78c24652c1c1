"""Finding, changing, renaming and deleting the parts of a ship. Each edit makes a new project."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, TypeVar

from rostow_desktop.arrangement.ramps import with_ramp_areas
from rostow_desktop.model import (
    SHORE,
    Area,
    Deck,
    InputError,
    Item,
    Lane,
    Leg,
    Panel,
    Project,
    Ramp,
    Ship,
    Surface,
    replace,
)

Part = Ship | Deck | Panel | Area | Lane | Ramp
T = TypeVar("T", Deck, Panel, Area, Lane, Ramp)

SHIP = Item("ship")


def surface_item(surface: Surface) -> Item:
    return Item("deck" if isinstance(surface, Deck) else "panel", surface.id)


def find(ship: Ship, item: Item) -> Any:
    """The part that `item` names, or None."""
    if item.kind == "ship":
        return ship
    return next((part for part in _siblings(ship, item) if part.id == item.id), None)


def _siblings(ship: Ship, item: Item) -> Iterable[Any]:
    if item.kind in ("area", "lane"):
        return getattr(ship.surfaces().get(item.surface or ""), f"{item.kind}s", ())
    groups = {"deck": ship.decks, "ramp": ship.ramps, "panel": ship.panels().values()}
    return groups.get(item.kind, ())


def unused(wanted: str, taken: Collection[str], joint: str = "-") -> str:
    """`wanted`, or it with the next free number at its end."""
    numbered = re.fullmatch(rf"(.*){joint}(\d{{1,6}})", wanted)
    stem, number = (numbered[1], int(numbered[2])) if numbered else (wanted, 1)
    while wanted in taken:
        number += 1
        wanted = f"{stem}{joint}{number}"
    return wanted


def with_ship(project: Project, **fields: Any) -> Project:
    return replace(project, ship=replace(project.ship, **fields))


def fitted(project: Project) -> Project:
    """With each ramp's slope, well and landings where the ramp now is."""
    ship = with_ramp_areas(project.ship)
    return project if ship is project.ship else replace(project, ship=ship)


def change(project: Project, item: Item, **fields: Any) -> Project:
    """Sets fields other than `id`, which `rename` sets."""
    if item.kind == "ship":
        return with_ship(project, **fields)
    return put(project, item, replace(find(project.ship, item), **fields))


def put(project: Project, item: Item, new: Any) -> Project:
    """None removes the part."""
    ship = project.ship
    old = find(ship, item)

    def swapped(parts: tuple[T, ...]) -> tuple[T, ...]:
        kept = (new if part is old else part for part in parts)
        return tuple(part for part in kept if part is not None)

    if item.kind == "ramp":
        return with_ship(project, ramps=swapped(ship.ramps))
    if item.kind == "deck":
        return with_ship(project, decks=swapped(ship.decks))
    if item.kind == "panel":
        decks = tuple(replace(deck, panels=swapped(deck.panels)) for deck in ship.decks)
        return with_ship(project, decks=decks)
    owner, field = ship.surfaces()[item.surface or ""], f"{item.kind}s"
    return change(project, surface_item(owner), **{field: swapped(getattr(owner, field))})


def rename(project: Project, item: Item, new_id: str) -> Project:
    """Carries the new id to everything that names the part. A current plan stays current."""
    if new_id == item.id:
        return project
    is_surface = item.kind in ("deck", "panel")
    taken = {part.id for part in _siblings(project.ship, item)}
    if new_id in ({SHORE, *project.ship.surfaces()} if is_surface else taken):
        raise InputError(f'"{new_id}" is in use already')
    renamed = put(project, item, replace(find(project.ship, item), id=new_id))
    if is_surface:
        renamed = _follow_surfaces(renamed, {item.id: new_id})
    elif item.kind == "ramp":
        renamed = fitted(_follow_ramps(renamed, {item.id: new_id}))
    if renamed.plan and project.plan and project.plan.basis == project.fingerprint():
        renamed = replace(renamed, plan=replace(renamed.plan, basis=renamed.fingerprint()))
    return renamed


def delete(project: Project, items: Iterable[Item]) -> Project:
    """A surface takes its ramps and its planned units with it."""
    before = project.ship
    for item in items:
        if item.kind != "ship" and find(project.ship, item):
            project = put(project, item, None)
    if gone := before.surfaces().keys() - project.ship.surfaces().keys():
        project = _follow_surfaces(project, dict.fromkeys(gone))
    return forget_ramps(project, before)


def forget_ramps(project: Project, before: Ship) -> Project:
    """Takes out of the ports the shore ramps that the ship had `before` and has no longer."""
    old, new = ({r.id for r in ship.ramps if r.from_shore} for ship in (before, project.ship))
    return _follow_ramps(project, dict.fromkeys(old - new)) if old - new else project


def loosened(before: Project, after: Project) -> list[str]:
    """An empty list of surfaces or ramps means all, so the officer must hear of each new one."""
    bookings = zip(before.voyage.bookings, after.voyage.bookings, strict=True)
    ports = zip(before.voyage.ports, after.voyage.ports, strict=True)
    return [
        *(
            f"Booking {new.id} will be allowed on every deck."
            for old, new in bookings
            if old.surfaces and not new.surfaces
        ),
        *(
            f"{new.name} will use every shore ramp."
            for old, new in ports
            if old.ramps and not new.ramps
        ),
    ]


def _mapped(ids: Iterable[str], new_ids: Mapping[str, str | None]) -> tuple[str, ...]:
    return tuple(new for old in ids if (new := new_ids.get(old, old)) is not None)


def _follow_ramps(project: Project, new_ids: Mapping[str, str | None]) -> Project:
    ports = tuple(replace(p, ramps=_mapped(p.ramps, new_ids)) for p in project.voyage.ports)
    return replace(project, voyage=replace(project.voyage, ports=ports))


def _follow_surfaces(project: Project, new_ids: Mapping[str, str | None]) -> Project:
    """A surface whose new id is None is gone."""

    def moved(part: Any) -> Any:
        new = new_ids.get(part.surface, part.surface)
        return None if new is None else replace(part, surface=new)

    ends = ((ramp, moved(ramp.start), moved(ramp.end)) for ramp in project.ship.ramps)
    ramps = tuple(replace(ramp, start=a, end=b) for ramp, a, b in ends if a and b)
    bookings = tuple(
        replace(booking, surfaces=_mapped(booking.surfaces, new_ids))
        for booking in project.voyage.bookings
    )
    plan = project.plan
    if plan:
        # A restowed unit that loses its place on one leg cannot travel on the others.
        lost = {unit.key for leg in plan.legs for unit in leg.units if moved(unit) is None}
        legs = tuple(_follow_leg(leg, new_ids, moved, lost) for leg in plan.legs)
        plan = replace(plan, legs=legs)
    voyage = replace(project.voyage, bookings=bookings)
    return replace(with_ship(project, ramps=ramps), voyage=voyage, plan=plan)


def _follow_leg(
    leg: Leg,
    new_ids: Mapping[str, str | None],
    moved: Callable[[Any], Any],
    lost: Collection[object],
) -> Leg:
    heights = leg.panel_heights_m.items()
    return replace(
        leg,
        panel_heights_m={new: h for old, h in heights for new in _mapped([old], new_ids)},
        pinned_panels=_mapped(leg.pinned_panels, new_ids),
        units=tuple(moved(unit) for unit in leg.units if unit.key not in lost),
    )
