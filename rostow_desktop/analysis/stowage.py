"""A plan laid on its ship: the shapes that every analysis starts from."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.model import (
    Area,
    AreaKind,
    Cargo,
    Deck,
    Outline,
    Placement,
    Plan,
    Project,
    Surface,
    UnitKey,
    limits,
)

SLACK_M = 0.002
"""Plans are rounded to millimetres, so a length may be off by this much."""


@dataclass(frozen=True, slots=True, eq=False)
class Unit:
    """A vehicle in one place. It is the same object on every leg on which it stands there.

    `body` and `cell` are smaller than life by `SLACK_M`, so neighbours that touch do not meet.
    """

    placement: Placement
    cargo: Cargo
    body: BaseGeometry
    cell: BaseGeometry
    key: UnitKey

    @property
    def label(self) -> str:
        return unit_label(self.cargo, self.placement.unit)


def unit_label(cargo: Cargo, number: int) -> str:
    """The reference by which the officer knows a unit: `TR-1001`, or `B003/17`."""
    booking = cargo.booking
    return booking.id if booking.count == 1 and number == 0 else f"{booking.id}/{number + 1}"


# Large enough for any ship, since other caches know a shape by its identity.
@lru_cache(maxsize=2 * limits.MAX_SHIP_AREAS)
def polygon(outline: Outline) -> BaseGeometry:
    """An outline as a valid shape, even while it is half drawn or crosses itself."""
    if len(outline) < 3:
        return shapely.Polygon()
    shape = shapely.Polygon(outline)
    return shape if shape.is_valid else shapely.make_valid(shape).buffer(0)


def areas(surface: Surface, *kinds: AreaKind) -> list[tuple[Area, BaseGeometry]]:
    return [(area, polygon(area.outline)) for area in surface.areas if area.kind in kinds]


def floor_without(surface: Surface, *kinds: AreaKind) -> BaseGeometry:
    cuts = [area.outline for area in surface.areas if area.kind in kinds]
    return polygon(surface.outline).difference(_joined(tuple(cuts)))


@lru_cache(maxsize=512)
def _joined(outlines: tuple[Outline, ...]) -> BaseGeometry:
    return shapely.union_all([polygon(outline) for outline in outlines])


def parking_floor(surface: Surface) -> BaseGeometry:
    return floor_without(surface, "obstacle", "keep_clear")


def rectangles(
    x: ArrayLike, y: ArrayLike, length: ArrayLike, breadth: ArrayLike, angle_deg: ArrayLike
) -> NDArray[np.object_]:
    """Polygons about their centres; every argument is a sequence of one length."""
    signs = np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j]) / 2
    corners = (
        np.asarray(length)[:, None] * signs.real + 1j * np.asarray(breadth)[:, None] * signs.imag
    )
    corners *= np.exp(1j * np.radians(angle_deg))[:, None]
    corners += (np.asarray(x) + 1j * np.asarray(y))[:, None]
    return np.asarray(shapely.polygons(np.stack([corners.real, corners.imag], axis=-1)))


def make_units(placements: Sequence[Placement], cargo: dict[str, Cargo]) -> list[Unit]:
    if not placements:
        return []
    loads = [cargo[placement.booking] for placement in placements]
    x, y, angle = np.array([placement.pose[1:] for placement in placements]).T
    sizes = np.array([(c.length_m, c.breadth_m, c.cell_length_m, c.cell_breadth_m) for c in loads])
    sizes = np.maximum(sizes - 2 * SLACK_M, SLACK_M).T
    bodies = rectangles(x, y, sizes[0], sizes[1], angle)
    cells = rectangles(x, y, sizes[2], sizes[3], angle)
    keys = [placement.key for placement in placements]
    return list(map(Unit, placements, loads, bodies, cells, keys))


class Stowage:
    """Takes any plan with any project, since the officer edits both.

    `legs` has one list for each leg of the voyage. Placements of a booking or on a
    surface that the project lacks are set aside in `strays`. Shapes are taken over from
    an `earlier` stowage where they still hold, which makes an edit to a large plan quick.
    """

    def __init__(self, project: Project, plan: Plan, earlier: "Stowage | None" = None) -> None:
        self.project, self.plan = project, plan
        self.cargo = project.cargo()
        self.surfaces = project.ship.surfaces()
        self.panels = project.ship.panels()
        self.mean_height_limit_m = project.mean_height_limit_m()
        placements = dict.fromkeys(row for leg in plan.legs for row in leg.units)
        known = [p for p in placements if p.booking in self.cargo and p.surface in self.surfaces]
        units = earlier._still_true(known, self.cargo) if earlier else {}
        self._units: dict[Placement, Unit] = units
        fresh = [placement for placement in known if placement not in units]
        units.update(zip(fresh, make_units(fresh, self.cargo), strict=True))
        self.strays = [placement for placement in placements if placement not in units]
        count = project.voyage.leg_count
        self.legs = [[units[p] for p in leg.units if p in units] for leg in plan.legs[:count]]
        self._stayers: dict[int, list[Unit]] = {}
        self._movers: dict[tuple[int, int], list[Unit]] = {}
        self.legs += [[] for _ in range(count - len(self.legs))]

    def _still_true(
        self, placements: list[Placement], cargo: dict[str, Cargo]
    ) -> dict[Placement, Unit]:
        same = {name for name, load in cargo.items() if self.cargo.get(name) == load}
        return {p: unit for p in placements if p.booking in same and (unit := self._units.get(p))}

    @cached_property
    def _by_surface(self) -> dict[tuple[int, str], list[Unit]]:
        found = defaultdict(list)
        for leg, units in enumerate(self.legs):
            for unit in units:
                found[leg, unit.placement.surface].append(unit)
        return found

    def units_on(self, leg: int, surface_id: str) -> list[Unit]:
        return self._by_surface.get((leg, surface_id), [])

    def panel_height_m(self, leg: int, panel_id: str) -> float:
        """A panel that the plan does not mention counts as stowed."""
        heights = self.plan.legs[leg].panel_heights_m if leg < len(self.plan.legs) else {}
        return heights.get(panel_id, self.panels[panel_id].stowed_height_m)

    def floor_m(self, leg: int, surface_id: str) -> float:
        """The height of a surface above the keel."""
        lift = self.panel_height_m(leg, surface_id) if surface_id in self.panels else 0.0
        return self.project.ship.deck_of(surface_id).floor_m + lift

    def ceilings(self, leg: int, surface_id: str) -> list[tuple[str, BaseGeometry, float]]:
        """What is overhead on a surface: its name, its extent and the clear height under it."""
        surface, deck = self.surfaces[surface_id], self.project.ship.deck_of(surface_id)
        clear = deck.floor_m + deck.clear_height_m - self.floor_m(leg, surface_id)
        found = [("the ceiling", polygon(surface.outline), clear)]
        for area, shape in areas(surface, "limit"):
            if area.clear_height_m is not None:
                found.append((area.id, shape, area.clear_height_m))
        for panel in surface.panels if isinstance(surface, Deck) else ():
            underside = self.panel_height_m(leg, panel.id) - panel.thickness_m
            found.append((panel.name, polygon(panel.outline), underside))
        return found

    def clears(self, cargo: Cargo, clear_height_m: float) -> bool:
        return cargo.height_m + self.project.rules.overhead_gap_m <= clear_height_m + SLACK_M

    def stayers(self, port: int) -> list[Unit]:
        """The units that stand still through a call."""
        if not 0 < port < len(self.legs):
            return []
        if port not in self._stayers:
            arrived = {(unit.key, unit.placement.pose) for unit in self.legs[port - 1]}
            self._stayers[port] = [
                u for u in self.legs[port] if (u.key, u.placement.pose) in arrived
            ]
        return self._stayers[port]

    def movers(self, port: int, leg: int) -> list[Unit]:
        """Those driven off at a port (`leg` is `port - 1`) or on (`leg` is `port`)."""
        if not 0 <= leg < len(self.legs):
            return []
        if (port, leg) not in self._movers:
            staying = {unit.key for unit in self.stayers(port)}
            self._movers[port, leg] = [unit for unit in self.legs[leg] if unit.key not in staying]
        return self._movers[port, leg]

    def restows(self, port: int) -> list[Unit]:
        """The units that are driven off and on again at a port, in their new places."""
        leaving = {unit.key for unit in self.movers(port, port - 1)}
        return [unit for unit in self.movers(port, port) if unit.key in leaving]

    @cached_property
    def loaded(self) -> dict[str, int]:
        """How many units of each booking travel."""
        counts = dict.fromkeys(self.cargo, 0)
        for booking, _ in {unit.key for units in self.legs for unit in units}:
            counts[booking] += 1
        return counts

    @property
    def revenue(self) -> float:
        return sum(self.cargo[booking].revenue * count for booking, count in self.loaded.items())
