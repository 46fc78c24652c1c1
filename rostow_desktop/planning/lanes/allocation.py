"""CBC shares the cargo among the surfaces, together with the ballast that this share needs."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from random import Random
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.planning.ballast.hull import LEVER_ALONG_M
from rostow_desktop.planning.ballast.least_ballast import pinned_tanks
from rostow_desktop.planning.ballast.sums import ACROSS, ALONG, TONNES, unit_sums
from rostow_desktop.planning.ballast.tank_model import TankModel
from rostow_desktop.planning.lanes.problem.cargo import Kind, Trip
from rostow_desktop.planning.lanes.problem.instance import LaneInstance, count_by_kind
from rostow_desktop.planning.lanes.problem.solution import LaneSolution, Row
from rostow_desktop.planning.lanes.problem.space import Room, Space
from rostow_desktop.planning.lanes.problem.weights import Weights
from rostow_desktop.planning.problem.cbc import load_mip

# Prices, as shares of the mean fare.
_MUST_LOAD = 20.0
_BREACH = 4.0
"""For the weight of a mean unit beyond a limit, which the stow's details may yet put right."""
_BALLAST = 2e-3
"""For a tonne, where ballast has no price of its own."""
_REMOTE = 2e-3
_FAR_DRIVE = 0.015
_IN_THE_WAY = 0.03
"""For staying through a port on a surface that other cargo has to cross."""

_FREE_HEEL_M = 0.25
"""Stowing can shift the cargo's centre about this far to either side."""
_ZONE_USE = 0.85
_UNCROSSING_PASSES = 3
_NODES = 30


@dataclass(frozen=True)
class Policy:
    """What an allocation assumes.

    use: the share of a surface's floor, or of its painted lanes, that cargo can cover.
    sections: into how many lengths a surface is cut, so that the trim can be chosen.
    remote_first: fills the remote surfaces first, and not the near ones.
    noise: the greatest random change to a fare, as a share of it.
    trim_doubt_m: how far from its plan the centre of the cargo may come out.
    uncrossed: the odds that a surface gets no two trips of which one overlaps the other's end.
    """

    use: float
    painted: bool
    sections: int = 1
    remote_first: bool = True
    noise: float = 0.0
    uncrossed: float = 0.0
    trim_doubt_m: float = 4.0


class Share(NamedTuple):
    """A surface's cargo, the x of its centre, and the share of the room that it takes."""

    counts: Counter[Kind]
    centre_x: float
    fullness: float


class _Column(NamedTuple):
    """The units of one kind in one section of a surface."""

    kind: Kind
    space: Space
    section: int
    room: Room
    centre: tuple[float, float]
    area: float


class Allocation:
    """The rows that `solution` already has are kept, and the room beside them is shared out."""

    def __init__(
        self,
        instance: LaneInstance,
        solution: LaneSolution,
        spaces: Sequence[Space],
        policy: Policy,
        random: Random,
    ) -> None:
        self._instance, self._solution, self._policy = instance, solution, policy
        self._spaces, self._random = spaces, random
        self._ashore = count_by_kind(instance.lots, solution.ashore(instance.lots))
        self._kept = instance.with_fixed(solution)
        self._sections = {space: _sections(space, policy.sections) for space in spaces}
        self._columns = list(self._possible_columns())
        self._mip = load_mip()
        self._model = self._mip.Model(sense=self._mip.MAXIMIZE, solver_name=self._mip.CBC)
        self._model.verbose, self._model.threads = 0, 0
        self._model.max_nodes, self._model.max_mip_gap = _NODES, 1e-5
        self._model.cuts = self._model.preprocess = 0
        self._model.solver.set_pump_passes(0)
        self._units = [self._model.add_var() for _ in self._columns]
        self._capacity: dict[Space, float] = {}

    def shares(self) -> dict[Space, Share]:
        values = np.zeros(len(self._columns))
        if self._columns:
            self._limit_counts()
            for space in self._spaces:
                self._limit_surface(space)
            self._model.objective = self._mip.maximize(self._worth() - self._afloat())
            values = self._solved()
        return {space: self._share(space, values) for space in self._spaces}

    def _possible_columns(self) -> Iterator[_Column]:
        for space in self._spaces:
            parts: dict[Room, list[tuple[int, tuple[float, float]]]] = {}
            lanes = space.surface.lanes if self._policy.painted else ()
            width = max((lane.width_m for lane in lanes), default=0.0)
            for kind in self._ashore:
                room = self._instance.room(kind, space, self._solution.heights)
                if room is None or room.area < kind.area:
                    continue
                if room not in parts:
                    shapes = shapely.intersection(room.cell.shape, self._sections[space])
                    parts[room] = [
                        (index, shape.centroid.coords[0])
                        for index, shape in enumerate(shapes)
                        if shape.area > 0.1 * room.area / len(shapes)
                    ]
                area = kind.length * max(kind.pitch, width)
                for section, centre in parts[room]:
                    yield _Column(kind, space, section, room, centre, area)

    def _sum(self, terms: Sequence[tuple[int, float]], constant: float = 0.0) -> Any:
        units = [self._units[index] for index, _ in terms]
        return self._mip.LinExpr(units, [float(factor) for _, factor in terms], float(constant))

    def _at_most(self, terms: Sequence[tuple[int, float]], bound: float) -> None:
        if terms:
            self._model.add_constr(self._sum(terms) <= max(bound, 0.0))

    def _limit_counts(self) -> None:
        by_kind = defaultdict(list)
        for index, column in enumerate(self._columns):
            by_kind[column.kind].append((index, 1.0))
        for kind, terms in by_kind.items():
            self._at_most(terms, self._ashore[kind])

    def _limit_surface(self, space: Space) -> None:
        instance, policy = self._instance, self._policy
        whole = space.parking.shape.area
        lanes = space.surface.lanes if policy.painted else ()
        painted = sum((lane.fore_m - lane.aft_m) * lane.width_m for lane in lanes)
        usable = self._capacity[space] = policy.use * (min(painted, whole) or whole)
        mean_height = instance.project.mean_height_limit_m()
        here = [(index, c) for index, c in enumerate(self._columns) if c.space is space]
        for leg in range(instance.legs) if here else ():
            aboard = [(index, c) for index, c in here if leg in c.kind.legs]
            kept = [row for row in self._kept.rows[space.index] if row.aboard(leg)]
            cargo = [lot.cargo for row in kept for lot in row.lots]
            free = (usable - sum(c.cell_length_m * c.cell_breadth_m for c in cargo)) / whole
            for section, shape in enumerate(self._sections[space]):
                inside = [(index, c) for index, c in aboard if c.section == section]
                self._at_most([(index, c.area) for index, c in inside], free * shape.area)
                for room in {c.room: None for _, c in inside if c.room.body}:
                    area = _ZONE_USE * room.cell.shape.intersection(shape).area
                    self._at_most([(i, c.kind.area) for i, c in inside if c.room is room], area)
            if space.surface.max_load_t is not None:
                spare = space.surface.max_load_t - sum(row.weight for row in kept)
                self._at_most([(index, c.kind.weight) for index, c in aboard], spare)
            if mean_height is not None:
                terms = [(index, c.kind.vehicle.height - mean_height) for index, c in aboard]
                self._at_most(terms, sum(mean_height - c.height_m for c in cargo))
            self._limit_plugs(space, aboard, kept)

    def _limit_plugs(
        self, space: Space, aboard: list[tuple[int, _Column]], kept: list[Row]
    ) -> None:
        for tag in self._instance.project.rules.confine_tags:
            places = [zone.max_units for zone, _ in space.zones if tag in zone.accepts]
            if None not in places:
                taken = sum(tag in lot.cargo.tags for row in kept for lot in row.lots)
                terms = [(index, 1.0) for index, c in aboard if tag in c.kind.sample.tags]
                self._at_most(terms, sum(filter(None, places)) - taken)

    def _worth(self) -> Any:
        instance, policy, random = self._instance, self._policy, self._random
        whims: dict[object, float] = defaultdict(lambda: random.uniform(-1, 1) * policy.noise)
        terms = []
        for index, (kind, space, *_) in enumerate(self._columns):
            fare = (kind.value - instance.bonus * kind.must) / instance.mean_fare
            size = kind.area / instance.mean_area
            whim = whims[space, kind.trip] + whims[space, kind.vehicle] + whims[kind] / 2
            remoteness = instance.ramps[kind.trip[0]].rank[space.id] / len(instance.spaces)
            worth = fare + size * len(kind.legs) * (whim + 0.1)
            worth += _MUST_LOAD * kind.must * max(size, 0.3) * len(kind.legs)
            worth += size * remoteness * (_REMOTE if policy.remote_first else -_FAR_DRIVE)
            in_the_way = _IN_THE_WAY if policy.remote_first else _FAR_DRIVE / 4
            worth -= in_the_way * size * sum(self._is_crossed(space, p) for p in kind.legs[1:])
            worth -= instance.driving_cost(space) / instance.mean_fare
            terms.append((index, worth))
        return self._sum(terms)

    def _is_crossed(self, space: Space, port: int) -> bool:
        return space.id in self._instance.ramps[port].crossed

    def _afloat(self) -> Any:
        """Adds each leg's limits and tanks, and returns their cost."""
        instance, heights = self._instance, self._solution.heights
        ship, kept = instance.project.ship, Weights(instance, self._kept)
        table = [
            (kind.weight, *centre, space.floor_m(heights[kind.trip[0]]) + kind.sample.vcg_m, 0.0)
            for kind, space, _, _, centre, _ in self._columns
        ]
        weight, x, y, z, _ = np.array(table).T
        spread = [_length(self._sections[c.space][c.section]) for c in self._columns]
        sums = unit_sums(ship, weight, x, y, z, spread)
        pinned, cost = pinned_tanks(instance.project, instance.project.plan), self._mip.LinExpr()
        ballast = _BALLAST + instance.settings.ballast_cost / instance.mean_fare
        for leg, base in enumerate(kept.sums()):
            aboard = [index for index, c in enumerate(self._columns) if leg in c.kind.legs]
            cargo = [
                self._sum([(i, sums[i, part]) for i in aboard if sums[i, part]], base[part])
                for part in range(len(base))
            ]
            booked = sum(kind.weight * n for kind, n in self._ashore.items() if leg in kind.legs)
            most = min(base[TONNES] + booked, max(ship.max_cargo_t, base[TONNES]))
            shift = _FREE_HEEL_M * most
            cargo[ACROSS] += self._model.add_var(lb=-shift, ub=shift)
            tanks = TankModel(
                self._model,
                instance.limits[leg],
                cargo,
                (float(base[TONNES]), float(most)),
                pinned=pinned[leg],
                elastic=True,
                relaxed=True,
            )
            cost += self._trim_reserve(cargo, base[TONNES])
            cost += _BREACH / instance.mean_weight * tanks.breach
            cost += ballast * tanks.ballast + _BALLAST / 10 * tanks.cost
        # With no integer variable, CBC prints its log whatever the setting.
        self._model.add_var(var_type=self._mip.BINARY)
        return cost

    def _trim_reserve(self, cargo: list[Any], kept_t: float) -> Any:
        """Stowing never quite meets the centre that is planned, so that keeps off the limits."""
        ship, over = self._instance.project.ship, self._model.add_var()
        if ship.stability:
            centre, free, price = self._instance.floor_centre_x, 0.0, _BALLAST / 2
        else:
            centre, price = ship.lcg_m, _BREACH / 8 / self._instance.mean_weight
            free = ship.max_trim_moment_tm - self._policy.trim_doubt_m * (cargo[TONNES] - kept_t)
        for side in (1, -1):
            moment = side * (cargo[ALONG] - centre * cargo[TONNES])
            self._model.add_constr(over * LEVER_ALONG_M >= moment - free)
        return price * over

    def _solved(self) -> np.ndarray:
        """Of two trips that get in each other's way on a surface, the lesser is taken off it."""
        values = np.zeros(len(self._columns))
        strict = {s for s in self._spaces if self._random.random() < self._policy.uncrossed}
        for _ in range(_UNCROSSING_PASSES):
            if self._model.optimize().name not in ("OPTIMAL", "FEASIBLE"):
                break
            values = np.array([unit.x for unit in self._units])
            areas: dict[Space, Counter[Trip]] = defaultdict(Counter)
            for column, count in zip(self._columns, values, strict=True):
                if count > 0.5 and column.space in strict:
                    areas[column.space][column.kind.trip] += round(count * column.area)
            barred = {(s, trip) for s in areas for trip in _crossing(areas[s], self._instance.legs)}
            if not any((s, trip) in barred for s in areas for trip in areas[s]):
                break
            for column, unit in zip(self._columns, self._units, strict=True):
                if (column.space, column.kind.trip) in barred and not column.kind.must:
                    unit.ub = 0.0
        return values

    def _share(self, space: Space, values: np.ndarray) -> Share:
        amounts: dict[Kind, float] = defaultdict(float)
        areas, moment, weight = np.zeros(self._instance.legs), 0.0, 1e-9
        for column, count in zip(self._columns, values.tolist(), strict=True):
            if column.space is space and count > 1e-6:
                amounts[column.kind] += count
                areas[slice(*column.kind.trip)] += count * column.area
                tonnes = count * column.kind.weight * len(column.kind.legs)
                moment, weight = moment + tonnes * column.centre[0], weight + tonnes
        counts = Counter({kind: round(amount) for kind, amount in amounts.items()})
        return Share(
            counts,
            moment / weight,
            self._policy.use * areas.max() / (self._capacity.get(space) or 1),
        )


def _crossing(areas: Counter[Trip], legs: int) -> Iterator[Trip]:
    """The trips that start during one of the greater trips and end after it, or the reverse."""

    def cross(one: Trip, other: Trip) -> bool:
        first, second = sorted((one, other))
        return first[0] < second[0] < first[1] < second[1]

    kept: list[Trip] = []
    for trip in sorted(areas, key=lambda trip: -areas[trip] * (trip[1] - trip[0])):
        if not any(cross(trip, other) for other in kept):
            kept.append(trip)
    trips = combinations(range(legs + 1), 2)
    return (trip for trip in trips if any(cross(trip, other) for other in kept))


def _sections(space: Space, count: int) -> list[BaseGeometry]:
    parking = space.parking.shape
    if count == 1 or space.panel or parking.is_empty:
        return [parking]
    aft, starboard, fore, port = parking.bounds
    cuts = pairwise(np.linspace(aft, fore, count + 1))
    return [parking.intersection(shapely.box(low, starboard, high, port)) for low, high in cuts]


def _length(shape: BaseGeometry) -> float:
    return float(shape.bounds[2] - shape.bounds[0])
