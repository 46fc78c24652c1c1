"""A plan laid on its ship: the shapes that every analysis starts from."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.model import (
    Area,
    AreaKind,
    Cargo,
    Outline,
    Placement,
    Plan,
    Project,
    Ship,
    Surface,
    UnitKey,
    limits,
    replace,
)

SLACK_M = 0.002
"""Plans are rounded to millimetres, so a length may be off by this much."""
SLIVER_M2 = 0.05
"""An overlap of two outlines that is smaller than this comes from rounding."""
_MOST_PAIRS = 200_000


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


def pierced_surfaces(ship: Ship) -> dict[str, Surface]:
    """The ship's surfaces, with each deck's obstacles going up through its panels."""
    surfaces = ship.surfaces()
    for deck in ship.decks:
        obstacles = areas(deck, "obstacle") if deck.panels else []
        for panel in deck.panels if obstacles else ():
            met = shapely.intersects(polygon(panel.outline), [shape for _, shape in obstacles])
            through = [area for (area, _), meets in zip(obstacles, met, strict=True) if meets]
            surfaces[panel.id] = replace(panel, areas=(*panel.areas, *through))
    return surfaces


def bearings(surface: Surface) -> list[tuple[str, BaseGeometry, float]]:
    """Each part of a floor that has a limit: its name, its extent and the pressure it takes."""
    found = [(surface.name, polygon(surface.outline), surface.max_pressure_t_m2)]
    for area, shape in areas(surface, "limit"):
        if area.max_pressure_t_m2 is not None:
            found.append((f"{area.id} on {surface.name}", shape, area.max_pressure_t_m2))
    return found


def bears(cargo: Cargo, max_pressure_t_m2: float) -> bool:
    return cargo.pressure_t_m2 <= max_pressure_t_m2 + 1e-9


def carries(surface: Surface, weight_t: float) -> bool:
    return surface.max_load_t is None or weight_t <= surface.max_load_t + 1e-6


def overlaps(cells: Sequence[BaseGeometry]) -> Iterator[list[int]]:
    """Pairs of indexes, found a batch at a time to bound the memory."""
    tree, step = shapely.STRtree(cells), _MOST_PAIRS // (len(cells) + 1) + 1
    for start in range(0, len(cells), step):
        pairs = tree.query(cells[start : start + step], "intersects").T + np.array([start, 0])
        yield from pairs[pairs[:, 0] < pairs[:, 1]].tolist()


def heaped(units: Sequence[Unit]) -> bool:
    """Whether the units of one surface lie several deep, as in a plan with no positions."""
    beyond = islice(overlaps([unit.cell for unit in units]), _most_faults(units), None)
    return next(beyond, None) is not None


def _most_faults(units: Sequence[Unit]) -> int:
    return 100 + 4 * len(units)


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


class SurfaceLoad:
    """The units that stand on one surface on one leg."""

    def __init__(
        self, stowage: "Stowage", leg: int, surface: Surface, units: Sequence[Unit]
    ) -> None:
        self.stowage, self.leg, self.surface, self.units = stowage, leg, surface, units
        self.most_faults = _most_faults(units)

    @cached_property
    def _cells(self) -> shapely.STRtree:
        return shapely.STRtree([unit.cell for unit in self.units])

    @cached_property
    def _bodies(self) -> shapely.STRtree:
        return shapely.STRtree([unit.body for unit in self.units])

    def touching(self, shape: BaseGeometry) -> list[Unit]:
        return [self.units[index] for index in np.sort(self._bodies.query(shape, "intersects"))]

    def around(self, dropped: Sequence[Unit], reach_m: float) -> "SurfaceLoad":
        """`dropped`, and the other units whose cells are within reach of theirs."""
        keys = {unit.key for unit in dropped}
        pairs = self._cells.query([unit.cell for unit in dropped], "dwithin", reach_m + SLACK_M)
        near = [self.units[index] for index in np.unique(pairs[1])]
        others = [unit for unit in near if unit.key not in keys]
        return SurfaceLoad(self.stowage, self.leg, self.surface, [*dropped, *others])

    def fault(self, rule: str, code: str, message: str, *units: Unit, subject: str = "") -> Fault:
        keys = tuple(unit.key for unit in units)
        return Fault(rule, message, self.leg, self.surface.id, keys, None, code, subject)


class Stowage:
    """Takes any plan with any project, since the officer edits both.

    `legs` has one list for each leg of the voyage. Placements of a booking or on a
    surface that the project lacks are set aside in `strays`. Shapes are taken over from
    an `earlier` stowage where they still hold, which makes an edit to a large plan quick.
    """

    def __init__(self, project: Project, plan: Plan, earlier: "Stowage | None" = None) -> None:
        self.project, self.plan = project, plan
        self.cargo = project.cargo()
        self.surfaces = pierced_surfaces(project.ship)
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
        self._loads: dict[tuple[int, str], SurfaceLoad] = {}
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

    def load(self, leg: int, surface_id: str) -> SurfaceLoad:
        if (leg, surface_id) not in self._loads:
            surface, units = self.surfaces[surface_id], self.units_on(leg, surface_id)
            self._loads[leg, surface_id] = SurfaceLoad(self, leg, surface, units)
        return self._loads[leg, surface_id]

    @property
    def loads(self) -> list[SurfaceLoad]:
        """Of each surface that has cargo, leg by leg."""
        places = ((leg, name) for leg in range(len(self.legs)) for name in self.surfaces)
        return [self.load(*place) for place in places if place in self._by_surface]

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
        on_panel = surface_id in self.panels
        lift = self.floor_m(leg, surface_id) - deck.floor_m
        found = [("the ceiling", polygon(surface.outline), deck.clear_height_m - lift)]
        for owner, below in [(surface, 0.0), (deck, lift)] if on_panel else [(deck, 0.0)]:
            for area, shape in areas(owner, "limit"):
                if area.clear_height_m is not None:
                    found.append((area.id, shape, area.clear_height_m - below))
        for panel in deck.panels:
            rise = self.panel_height_m(leg, panel.id) - lift
            if panel.id != surface_id and rise >= -SLACK_M / 2:
                found.append((panel.name, polygon(panel.outline), rise - panel.thickness_m))
        # A clear height that was typed too great does not let cargo through the deck above.
        for other in self.project.ship.decks:
            space = other.floor_m - deck.floor_m
            if other is not deck and 0 <= space < deck.clear_height_m - SLACK_M:
                found.append((other.name, polygon(other.outline), space - lift))
        return found

    def impassable(self, leg: int, surface_id: str, cargo: Cargo) -> list[BaseGeometry]:
        """The parts of a surface that are too low or too weak for a vehicle to be driven over."""
        surface = self.surfaces[surface_id]
        if not carries(surface, cargo.weight_t):
            return [polygon(surface.outline)]
        ceilings = self.ceilings(leg, surface_id)
        low = [shape for _, shape, clear in ceilings if not self.clears(cargo, clear)]
        return low + [shape for _, shape, most in bearings(surface) if not bears(cargo, most)]

    def driving_class(self, cargo: Cargo) -> tuple[float, ...]:
        """Equal for vehicles that can use the same ramps and the same parts of each surface."""
        weights, pressures = self._strengths
        too_weak = bisect_left(pressures, cargo.pressure_t_m2 - 1e-9)
        too_heavy = bisect_left(weights, cargo.weight_t)
        too_long = bisect_left(self._lift_lengths, cargo.length_m)
        return cargo.breadth_m, cargo.height_m, too_heavy, too_weak, too_long

    @cached_property
    def _lift_lengths(self) -> list[float]:
        return sorted(ramp.max_length_m for ramp in self.project.ship.ramps if ramp.max_length_m)

    @cached_property
    def _strengths(self) -> tuple[list[float], list[float]]:
        """Every limit of the ship on a vehicle's weight, and on its pressure, in rising order."""
        surfaces = self.surfaces.values()
        weights = [r.max_weight_t for r in self.project.ship.ramps if r.max_weight_t is not None]
        weights += [s.max_load_t + 1e-6 for s in surfaces if s.max_load_t is not None]
        return sorted(weights), sorted(most for s in surfaces for _, _, most in bearings(s))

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
