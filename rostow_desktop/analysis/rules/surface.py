"""The rules that concern one surface on one leg: place, height, strength and fire safety."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.faults import Fault, Rule
from rostow_desktop.analysis.stowage import Stowage, Unit, areas, parking_floor, polygon
from rostow_desktop.model import Deck

_MOST_PAIRS = 200_000


def surface_faults(stowage: Stowage, leg: int, surface_id: str) -> list[Fault]:
    """The list is cut short where units are heaped up: each pair of them would be a fault."""
    units = stowage.units_on(leg, surface_id)
    if not units:
        return []
    found = SurfaceCheck(stowage, leg, surface_id, units).faults()
    faults = list(islice(found, _most_faults(units)))
    if more := next(found, None):
        message = f"{stowage.surfaces[surface_id].name} has more faults than are listed"
        faults.append(Fault(more.rule, message, leg, surface_id, tuple(u.key for u in units)))
    return faults


def heaped(units: Sequence[Unit]) -> bool:
    """Whether the units of one surface lie several deep, as in a plan with no positions."""
    beyond = islice(_overlaps([unit.cell for unit in units]), _most_faults(units), None)
    return next(beyond, None) is not None


def _most_faults(units: Sequence[Unit]) -> int:
    return 100 + 4 * len(units)


def _overlaps(cells: Sequence[BaseGeometry]) -> Iterator[list[int]]:
    """Pairs of indexes, found a batch at a time to bound the memory."""
    tree, step = shapely.STRtree(cells), _MOST_PAIRS // (len(cells) + 1) + 1
    for start in range(0, len(cells), step):
        pairs = tree.query(cells[start : start + step], "intersects").T + np.array([start, 0])
        yield from pairs[pairs[:, 0] < pairs[:, 1]].tolist()


def stretches(units: Sequence[Unit], gap_m: float) -> list[tuple[float, float]]:
    """The aft and fore ends of each block of bodies that no gap of `gap_m` divides."""
    if not units:
        return []
    bounds = shapely.bounds([unit.body for unit in units])
    bounds = bounds[np.argsort(bounds[:, 0])]
    aft, fore = bounds[:, 0], np.maximum.accumulate(bounds[:, 2])
    breaks = np.flatnonzero(aft[1:] - fore[:-1] >= gap_m)
    return list(
        zip(aft[np.r_[0, breaks + 1]].tolist(), fore[np.r_[breaks, -1]].tolist(), strict=True)
    )


class SurfaceCheck:
    """Judges `units` as if they were all that stood on the surface."""

    def __init__(self, stowage: Stowage, leg: int, surface_id: str, units: Sequence[Unit]) -> None:
        self._stowage, self._leg, self._units = stowage, leg, units
        self._surface = stowage.surfaces[surface_id]
        self._rules = stowage.project.rules
        self._bodies = shapely.STRtree([unit.body for unit in units])

    def faults(self) -> Iterator[Fault]:
        yield from self._place()
        yield from self._height()
        yield from self._strength()
        yield from self._confinement()
        yield from self._zone_limits()
        yield from self._headroom()
        yield from self._patrol()

    def _fault(self, rule: Rule, message: str, *units: Unit) -> Fault:
        return Fault(rule, message, self._leg, self._surface.id, tuple(u.key for u in units))

    def _touching(self, shape: BaseGeometry) -> list[Unit]:
        return [self._units[index] for index in np.sort(self._bodies.query(shape, "intersects"))]

    def _place(self) -> Iterator[Fault]:
        name, floor = self._surface.name, parking_floor(self._surface)
        shapely.prepare(floor)
        cells = [unit.cell for unit in self._units]
        astray = np.flatnonzero(~shapely.covers(floor, cells)).tolist()
        excluded = areas(self._surface, "obstacle", "keep_clear") if astray else []
        tree = shapely.STRtree([shape for _, shape in excluded])
        for index in astray:
            unit = self._units[index]
            met = tree.query(unit.cell, "intersects")
            hit = excluded[met.min()][0].id if len(met) else None
            where = f"on {hit}" if hit else "over the edge"
            yield self._fault(
                "place", f"{unit.label}, with its gaps, stands {where} of {name}", unit
            )
        for first, second in _overlaps(cells):
            one, other = self._units[first], self._units[second]
            message = f"{one.label} and {other.label} stand too close on {name}"
            yield self._fault("overlap", message, one, other)

    def _height(self) -> Iterator[Fault]:
        tallest = max((unit.cargo for unit in self._units), key=lambda cargo: cargo.height_m)
        for what, shape, clear in self._stowage.ceilings(self._leg, self._surface.id):
            for unit in () if self._stowage.clears(tallest, clear) else self._touching(shape):
                if not self._stowage.clears(unit.cargo, clear):
                    message = (
                        f"{unit.label} is {unit.cargo.height_m:g} m high and needs "
                        f"{self._rules.overhead_gap_m:g} m above it; {what} leaves "
                        f"{clear:.2f} m on {self._surface.name}"
                    )
                    yield self._fault("height", message, unit)

    def _strength(self) -> Iterator[Fault]:
        surface = self._surface
        floors = [(surface.name, polygon(surface.outline), surface.max_pressure_t_m2)]
        for area, shape in areas(surface, "limit"):
            if area.max_pressure_t_m2 is not None:
                floors.append((f"{area.id} on {surface.name}", shape, area.max_pressure_t_m2))
        heaviest = max(unit.cargo.pressure_t_m2 for unit in self._units)
        for what, shape, most in floors:
            for unit in self._touching(shape) if heaviest > most else ():
                if (pressure := unit.cargo.pressure_t_m2) > most + 1e-9:
                    message = (
                        f"{unit.label} presses {pressure:.2f} t/m²; {what} takes {most:g} t/m²"
                    )
                    yield self._fault("pressure", message, unit)
        weight = sum(unit.cargo.weight_t for unit in self._units)
        if surface.max_load_t is not None and weight > surface.max_load_t + 1e-6:
            message = f"{surface.name} carries {weight:,.1f} t; it takes {surface.max_load_t:,g} t"
            yield self._fault("load", message)

    def _confinement(self) -> Iterator[Fault]:
        zones = areas(self._surface, "zone")
        for tag in self._rules.confine_tags:
            allowed = shapely.union_all([shape for zone, shape in zones if tag in zone.accepts])
            shapely.prepare(allowed)
            for unit in self._units:
                if tag in unit.cargo.tags and not allowed.covers(unit.body):
                    message = f'{unit.label} on {self._surface.name} is outside the "{tag}" zones'
                    yield self._fault("zone", message, unit)

    def _zone_limits(self) -> Iterator[Fault]:
        for zone, shape in areas(self._surface, "zone"):
            guests = []
            for unit in self._touching(shape):
                if not unit.cargo.tags.isdisjoint(zone.accepts):
                    guests.append(unit)
                elif zone.exclusive:
                    message = f"{unit.label} stands in {zone.id}, which is kept for other cargo"
                    yield self._fault("zone", message, unit)
            if zone.max_units is not None and len(guests) > zone.max_units:
                message = f"{zone.id} holds {len(guests)} units; it takes {zone.max_units}"
                yield self._fault("zone", message, *guests)

    def _headroom(self) -> Iterator[Fault]:
        most = self._stowage.mean_height_limit_m
        mean = sum(unit.cargo.height_m for unit in self._units) / len(self._units)
        if most is not None and mean > most + 1e-6:
            name = self._surface.name
            message = f"cargo on {name} is {mean:.2f} m high on average; the limit is {most:.2f} m"
            yield self._fault("headroom", message)

    def _patrol(self) -> Iterator[Fault]:
        patrol, surface = self._rules.patrol_gaps, self._surface
        if patrol is None or not (isinstance(surface, Deck) and surface.fire_patrol):
            return
        for aft, fore in stretches(self._units, patrol.width_m):
            if fore - aft > patrol.every_m:
                message = (
                    f"{surface.name} has no patrol gap from {aft:.1f} m to {fore:.1f} m; "
                    f"one is due every {patrol.every_m:g} m"
                )
                block = [unit for unit in self._units if aft <= unit.placement.x_m <= fore]
                yield self._fault("patrol", message, *block)
