"""The master problem: how many of each group go on each floor, with cargo poured like a liquid."""

from dataclasses import dataclass
from functools import cache
from itertools import groupby
from random import Random

import numpy as np

from rostow_desktop.planning.ballast.sums import ALONG
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.constraints.constraint import LimitKind
from rostow_desktop.planning.constraints.linear_limits import LinearLimits
from rostow_desktop.planning.heuristic.parameters import ALLOCATION
from rostow_desktop.planning.problem.boxes import NO_BOXES, Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup, CargoTable, ParkingClass
from rostow_desktop.planning.problem.lane_packing import PackingSide, pack
from rostow_desktop.planning.problem.milp import Milp, Sense
from rostow_desktop.planning.problem.solution import Block, Solution, Spots, Stay

_GOLDEN = 0.618
"""Steps of this share sample a list evenly, in no order."""


@dataclass(frozen=True)
class FloorAllocation:
    """For some groups: quotas by floor, and by index what one more place would be worth.

    `trim` is 1 or -1 if evenly spread cargo would put the ship too far down by the head or stern.
    """

    groups: list[CargoGroup]
    quotas: dict[tuple[int, CargoGroup], float]
    duals: Floats
    trim: int = 0
    heel_binds: bool = False


def add_demand(
    milp: Milp,
    cargo: CargoTable,
    units: Ints,
    places: Ints,
    counts: Floats | None = None,
    tiers: int = ALLOCATION.tiers,
) -> int:
    """Sells one of `units` for each of the columns `places`, and returns the row that says so.

    With `counts`, each column brings that many places, and some may stay empty.
    """
    must = cargo.must[units]
    fares = cargo.worth[units] + ALLOCATION.must_load_fares * cargo.fare * must
    bands = [np.array(list(band)) for _, band in groupby(fares)]
    if len(bands) > tiers:
        bands = [band for band in (fares[must], *np.array_split(fares[~must], tiers)) if len(band)]
    sold = milp.add_columns([b.mean() for b in bands], [len(b) for b in bands], integer=False)
    supply = np.ones(len(places)) if counts is None else counts
    sense: Sense = "=" if counts is None else "<"
    return milp.add_row([*sold, *places], [*np.ones(len(sold)), *-supply], 0.0, sense)


def add_preferences(
    milp: Milp, instance: Instance, columns: Ints, table: Floats, room: Floats
) -> None:
    """The soft rows: `table` times `columns` exceeds `room` only at their price."""
    soft = instance.preferences
    prices = soft.cost + soft.penalty * instance.cargo.fare
    for coefficients, bound, price in zip(table, room, prices, strict=True):
        beyond = milp.add_column(-price, np.inf, integer=False)
        milp.add_row([*columns, beyond], [*coefficients, -1.0], bound)


class AllocationLp:
    """Shares cargo among floors, under every limit on weight, stability and area."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._alone = cache(self._pack_alone)
        self._rooms = cache(self._confining_rooms)
        self._charge = cache(self._charge_for)

    def allocate(
        self,
        solution: Solution,
        floors: list[int],
        groups: list[CargoGroup],
        random: Random,
        noise: float,
    ) -> FloorAllocation:
        """Shares the groups' units that are ashore among `floors`, round what stands there."""
        instance, cargo = self._instance, self._instance.cargo
        pairs = [
            (floor, group)
            for group in groups
            for floor in floors
            if instance.welcomes(floor, group) and len(self._alone(floor, group.parking))
        ]
        duals = np.zeros(len(cargo.groups))
        if not pairs:
            return FloorAllocation(groups, {}, duals)
        milp = Milp()
        columns = milp.add_columns([-self._charge(*pair) for pair in pairs], np.inf, integer=False)
        rows = {}
        for group in dict.fromkeys(group for _, group in pairs):
            own = columns[[one is group for _, one in pairs]]
            rows[group.index] = add_demand(milp, cargo, solution.ashore(group), own)
        for floor in floors:
            here = {group: column for column, (at, group) in enumerate(pairs) if at == floor}
            self._add_room(milp, solution, floor, here, random, noise)
        samples = [self._sample(solution, *pair) for pair in pairs]
        table = _averages(instance.limits, samples)
        violations = instance.limits.violations(solution)
        for coefficients, violation in zip(table, violations, strict=True):
            if coefficients.max() > 0:
                milp.add_row(columns, coefficients, max(-violation, 0.0))
        soft = instance.preferences
        add_preferences(
            milp, instance, columns, _averages(soft, samples), -soft.violations(solution)
        )
        result = milp.relax()
        if result.values is None or result.duals is None:
            return FloorAllocation(groups, {}, duals)
        duals[list(rows)] = result.duals[list(rows.values())]
        counts = result.values[columns]
        quotas = {
            pair: n for pair, n in zip(pairs, counts, strict=True) if n > ALLOCATION.least_quota
        }
        trim = _trim(instance.limits, table @ counts + violations, violations)
        tonnes = (table @ counts)[instance.limits.kind == LimitKind.LOAD].max()
        heel_room = [
            -t.violations(solution)[t.kind == LimitKind.HEEL] for t in (instance.limits, soft)
        ]
        room = heel_room[0] if len(heel_room[0]) else heel_room[1]
        heel_binds = len(room) > 0 and room.mean() < ALLOCATION.heel_share * tonnes
        return FloorAllocation(groups, quotas, duals, trim, bool(heel_binds))

    def _charge_for(self, floor: int, group: CargoGroup) -> float:
        """Long stays go far from the shore, where they are in nobody's way; panels come last."""
        instance = self._instance
        drive = instance.drive_m(floor, Stay.of(group), self._alone(floor, group.parking)).mean()
        passings = len(instance.ramps.beyond[floor]) * (group.legs - 1)
        share = ALLOCATION.passing_share * min(passings, ALLOCATION.most_passings)
        share += ALLOCATION.metre_share * drive
        share += ALLOCATION.panel_share * group.legs if instance.floors[floor].panel else 0.0
        per_leg = instance.cargo.worth[group.units].mean() / group.legs
        return float(instance.settings.distance_cost * drive + share * per_leg)

    def _add_room(
        self,
        milp: Milp,
        solution: Solution,
        floor: int,
        columns: dict[CargoGroup, int],
        random: Random,
        noise: float,
    ) -> None:
        place = self._instance.floors[floor]
        classes = tuple(dict.fromkeys(group.parking for group in columns))
        most = {parking: len(self._alone(floor, parking)) for parking in classes}
        caution = random.uniform(0.5 - 2 * noise, 0.5 + 2 * noise)
        needs = {}
        for group in columns:
            # Alone, a class wastes room that others could fill; poured, it wastes none.
            alone = place.body_room(group.parking).area / most[group.parking]
            poured = group.parking.area / ALLOCATION.fill
            need = max(alone, poured) ** caution * min(alone, poured) ** (1 - caution)
            needs[group] = need * random.lognormvariate(0, noise / 3)
        for leg in range(self._instance.legs):
            fixed = solution.layouts[floor].during(leg, leg + 1)
            taken = sum(len(block.units) * block.spots.parking.area for _, block in fixed)
            left = place.usable.area - taken / ALLOCATION.fill
            aboard = [group for group in columns if group.first <= leg < group.last]
            for inside, area in self._rooms(floor, classes).items():
                if terms := [(columns[g], needs[g]) for g in aboard if g.parking in inside]:
                    milp.add_terms(terms, min(area, max(left, 0.0)))
            for parking in classes:
                if terms := [(columns[g], 1.0) for g in aboard if g.parking is parking]:
                    milp.add_terms(terms, most[parking])

    def _confining_rooms(
        self, floor: int, classes: tuple[ParkingClass, ...]
    ) -> dict[frozenset[ParkingClass], float]:
        """The area of each part of the floor that confines some classes, and of the whole."""
        place = self._instance.floors[floor]
        areas = {frozenset(classes): place.usable.area}
        for room in {room.wkb: room for room in map(place.body_room, classes)}.values():
            if room.area < place.usable.area - 1:
                inside = (one for one in classes if place.body_room(one).difference(room).area < 1)
                areas[frozenset(inside)] = room.area
        return areas

    def _pack_alone(self, floor: int, parking: ParkingClass) -> Floats:
        space = self._instance.floors[floor].space(parking, ())
        return pack(space, NO_BOXES, PackingSide(), Random(0))

    def _sample(
        self, solution: Solution, floor: int, group: CargoGroup
    ) -> tuple[int, Stay, Block, float]:
        """Some of a group's units, spread over a floor; and the height of that floor."""
        stay = Stay.of(group)
        places = self._alone(floor, group.parking)
        places = places[:: len(places) // ALLOCATION.sampled_places + 1]
        ashore = solution.ashore(group)
        units = ashore[(np.arange(len(places)) * _GOLDEN % 1 * len(ashore)).astype(int)]
        lifts = self._instance.hoisting.heights_with(solution.layouts[floor], floor, stay)
        block = Block(Spots(group.parking, places), units)
        return floor, stay, block, lifts[stay.first] if lifts else 0.0


def _averages(limits: LinearLimits, samples: list[tuple[int, Stay, Block, float]]) -> Floats:
    """What an average unit of each sample adds to each row."""
    tables = [limits.coefficients(*sample) for sample in samples]
    counts = np.array([table.shape[1] for table in tables])
    starts = counts.cumsum() - counts
    table = np.hstack(tables)
    least = np.minimum.reduceat(table, starts, axis=1)
    spread = np.maximum.reduceat(table, starts, axis=1) - least
    sway = ALLOCATION.sway * np.isin(limits.kind, (LimitKind.HEEL, LimitKind.TRIM))
    mean = np.add.reduceat(table, starts, axis=1) / counts - sway[:, None] * spread
    # A plug counts only if the group has nowhere else to stand on this floor.
    return np.where(limits.kind[:, None] == LimitKind.PLACES, least, mean)


def _trim(limits: LinearLimits, after: Floats, before: Floats) -> int:
    """The end at which the worst leg floats too deep, from the violations with and without."""
    by_the_head, by_the_stern = (
        (limits.kind == LimitKind.TRIM) & (sign * limits.matrix[:, ALONG] > 0) for sign in (1, -1)
    )
    if not by_the_head.any() or not by_the_stern.any():
        return 0
    # Each row is eased by the sway, so their difference is what is left of the moment.
    moments = [
        (after[by_the_head & leg].max() - after[by_the_stern & leg].max()) / 2
        for leg in (limits.leg == number for number in np.unique(limits.leg[by_the_head]))
    ]
    worst = max(moments, key=abs)
    half_width = -(before[by_the_head].max() + before[by_the_stern].max()) / 2
    return int(np.sign(worst)) if abs(worst) > ALLOCATION.trim_share * half_width else 0
