"""Zones for reefers, electric vehicles and other tagged cargo."""

from collections.abc import Iterator
from functools import lru_cache

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.bars import Bar
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import SurfaceRule
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, SurfaceLoad, Unit, areas, polygon
from rostow_desktop.model import Area, Cargo, Outline, Project, Surface


class Confinement(SurfaceRule):
    """A unit with a confined tag stands wholly inside the zones that accept that tag."""

    title = "zones"
    reach_m = 0.0

    def is_on(self, project: Project) -> bool:
        return bool(project.rules.confine_tags)

    def faults_on(self, load: SurfaceLoad) -> Iterator[Fault]:
        for tag in load.stowage.project.rules.confine_tags:
            allowed, _ = _inside_and_outside(load.surface.outline, _zones_for(load.surface, tag))
            for unit in load.units:
                if tag in unit.cargo.tags and not allowed.covers(unit.body):
                    message = f'{unit.label} on {load.surface.name} is outside the "{tag}" zones'
                    yield load.fault("zone", "outside", message, unit, subject=tag)

    def bars(self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo) -> Iterator[Bar]:
        for tag in sorted(cargo.tags.intersection(stowage.project.rules.confine_tags)):
            allowed, outside = _inside_and_outside(surface.outline, _zones_for(surface, tag))
            limit = "none has room for it" if allowed.area else "there is none"
            limit += " on the decks that take it"
            yield Bar("no zone", f'must stand in a zone for "{tag}"', limit, allowed.area, outside)


class ZoneLimits(SurfaceRule):
    """A zone holds no more units than it has places, and an exclusive one no other cargo."""

    reach_m = 0.0

    def faults_on(self, load: SurfaceLoad) -> Iterator[Fault]:
        for zone, shape in areas(load.surface, "zone"):
            inside = load.touching(shape)
            for unit in inside if zone.exclusive else ():
                if not _accepts(zone, unit.cargo):
                    message = f"{unit.label} stands in {zone.id}, which is kept for other cargo"
                    yield load.fault("zone", "exclusive", message, unit, subject=zone.id)
            guests = _guests(zone, inside)
            if zone.max_units is not None and len(guests) > zone.max_units:
                message = f"{zone.id} holds {len(guests)} units; it takes {zone.max_units}"
                yield load.fault("zone", "overfull", message, *guests, subject=zone.id)

    def bars(self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo) -> Iterator[Bar]:
        for zone, shape in areas(surface, "zone"):
            where = f"{zone.id} on {surface.name}"
            if zone.exclusive and not _accepts(zone, cargo):
                limit = f"{where} is kept for other cargo"
                yield Bar("no zone", "needs open deck", limit, 0.0, shape)
            elif zone.max_units == 0 and _accepts(zone, cargo):
                yield Bar("no plug", "needs a place in a zone", f"{where} has none", 0.0, shape)

    def bars_by_cargo(
        self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo
    ) -> Iterator[Bar]:
        for zone, shape in areas(surface, "zone"):
            if zone.max_units and _accepts(zone, cargo):
                guests = _guests(zone, stowage.load(leg, surface.id).touching(shape))
                if len(guests) >= zone.max_units:
                    full = f"takes {zone.max_units}, and is full on leg {leg + 1}"
                    limit = f"{zone.id} on {surface.name} {full}"
                    yield Bar("no plug", "needs a plug", limit, 0.0, shape)


def _accepts(zone: Area, cargo: Cargo) -> bool:
    return not cargo.tags.isdisjoint(zone.accepts)


def _guests(zone: Area, inside: list[Unit]) -> list[Unit]:
    return [unit for unit in inside if _accepts(zone, unit.cargo)]


def _zones_for(surface: Surface, tag: str) -> tuple[Outline, ...]:
    return tuple(a.outline for a in surface.areas if a.kind == "zone" and tag in a.accepts)


@lru_cache(maxsize=256)
def _inside_and_outside(
    surface: Outline, zones: tuple[Outline, ...]
) -> tuple[BaseGeometry, BaseGeometry]:
    inside = shapely.union_all([polygon(outline) for outline in zones])
    return inside, polygon(surface).difference(inside.buffer(SLACK_M / 10))
