"""The master problem: how many of each group go on each floor, with cargo poured like a liquid."""

from dataclasses import dataclass
from functools import cache
from itertools import groupby
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.constraints.linear_limits import HEADROOM, HEEL, TRIM
from rostow_desktop.planning.problem.boxes import NO_BOXES, Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import CargoGroup, CargoTable, ParkingClass
from rostow_desktop.planning.problem.lane_packing import PackingSide, pack
from rostow_desktop.planning.problem.milp import Milp
from rostow_desktop.planning.problem.solution import Block, Solution, Spots, Stay

_MUST_FARES = 200.0
_SWAY = 0.15
"""The share of a floor's extent by which packing can shift the centre of its cargo."""


@dataclass(frozen=True)
class Allocation:
    """`duals`: by group, what one more unit ashore would be worth.

    `trim` is 1 or -1 if evenly spread cargo would put the ship too far down by the head or stern.
    """

    quotas: dict[tuple[int, CargoGroup], float]
    duals: Floats
    trim: int = 0


def add_demand(milp: Milp, cargo: CargoTable, units: Ints, most_tiers: int = 6) -> Ints:
    """Columns for how many of `units` go, one for each tier of what they pay."""
    must = cargo.must[units]
    objective = cargo.worth[units] + _MUST_FARES * cargo.fare * must
    tiers = [np.array(list(tier)) for _, tier in groupby(objective)]
    if len(tiers) > most_tiers:
        tiers = [
            t for t in (objective[must], *np.array_split(objective[~must], most_tiers)) if len(t)
        ]
    return milp.add_columns([t.mean() for t in tiers], [len(t) for t in tiers], integer=False)


class AllocationLp:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._alone = cache(self._pack_alone)
        self._rooms = cache(self._room_groups)

    def allocate(
        self, solution: Solution, floors: list[int], random: Random, noise: float
    ) -> Allocation:
        """Shares the units that are ashore among `floors`, which hold nothing but fixed units."""
        instance, milp = self._instance, Milp()
        groups = [f for f in instance.cargo.groups if len(solution.ashore(f))]
        pairs = [
            (floor, group)
            for floor in floors
            for group in groups
            if instance.welcomes(floor, group) and len(self._alone(floor, group.parking))
        ]
        duals = np.zeros(len(instance.cargo.groups))
        if not pairs:
            return Allocation({}, duals)
        columns = milp.add_columns([self._charge(*pair) for pair in pairs], np.inf, integer=False)
        rows = {
            f.index: self._add_demand(
                milp, solution, f, [i for i, p in enumerate(pairs) if p[1] is f]
            )
            for f in groups
        }
        for floor in floors:
            self._add_room(
                milp,
                solution,
                floor,
                {f: i for i, (at, f) in enumerate(pairs) if at == floor},
                random,
                noise,
            )
        table = np.stack([self._row_factors(solution, *pair) for pair in pairs], axis=1)
        for coefficients, violations in zip(
            table, instance.limits.violations(solution), strict=True
        ):
            if coefficients.max() > 0:
                milp.add_row(columns, coefficients, max(-violations, 0.0))
        result = milp.relax()
        if result.values is None or result.duals is None:
            return Allocation({}, duals)
        for index, row in rows.items():
            duals[index] = result.duals[row]
        quotas = {pair: n for pair, n in zip(pairs, result.values, strict=False) if n > 0.3}
        return Allocation(quotas, duals, self._trim(solution, table, result.values[columns]))

    def _trim(self, solution: Solution, table: Floats, counts: Floats) -> int:
        limits = self._instance.limits
        moments = (table @ counts + limits.violations(solution))[limits.figure == TRIM].reshape(
            -1, 2
        )
        # Each row is eased by the sway, so their difference is what is left of the moment.
        side = (moments[:, 0] - moments[:, 1]) / 2
        worst = side[np.abs(side).argmax()]
        return (
            int(np.sign(worst)) if abs(worst) > 0.6 * limits.bound[limits.figure == TRIM][0] else 0
        )

    def _charge(self, floor: int, group: CargoGroup) -> float:
        """Long stays go far from the shore, where they are in nobody's way."""
        instance = self._instance
        drive = instance.drive_m(floor, Stay.of(group), self._alone(floor, group.parking)).mean()
        passed = len(instance.access.beyond[floor]) * (group.last - group.first - 1)
        share = instance.cargo.worth[group.units].mean() / (group.last - group.first)
        return (
            -instance.settings.distance_cost * drive
            - 2e-3 * share * min(passed, 10)
            - 1e-7 * share * drive
        )

    def _add_demand(
        self, milp: Milp, solution: Solution, group: CargoGroup, columns: list[int]
    ) -> int:
        sold = add_demand(milp, self._instance.cargo, solution.ashore(group))
        return milp.add_row([*sold, *columns], [1.0] * len(sold) + [-1.0] * len(columns), 0.0, "=")

    def _add_room(
        self,
        milp: Milp,
        solution: Solution,
        floor: int,
        columns: dict[CargoGroup, int],
        random: Random,
        noise: float,
    ) -> None:
        instance = self._instance
        classes = tuple(dict.fromkeys(group.parking for group in columns))
        fit = random.uniform(0.5 - 2 * noise, 0.5 + 2 * noise)
        needs = {}
        for parking in classes:
            room = instance.floors[floor].body_room(parking).area
            # Alone, a class wastes room that others could fill; poured, it wastes none.
            alone, poured = room / len(self._alone(floor, parking)), parking.area / 0.92
            needs[parking] = max(alone, poured) ** fit * min(alone, poured) ** (1 - fit)
        jitter = {group: random.lognormvariate(0, noise / 3) for group in columns}
        for leg in range(instance.legs):
            fixed = sum(
                len(b.units) * b.spots.parking.area
                for _, b in solution.layouts[floor].during(leg, leg + 1)
            )
            aboard = [group for group in columns if group.first <= leg < group.last]
            left = max(instance.floors[floor].usable.area - fixed, 0.0)
            for area, inside in self._rooms(floor, classes):
                terms = [
                    (columns[f], needs[f.parking] * jitter[f])
                    for f in aboard
                    if f.parking in inside
                ]
                if terms:
                    milp.add_terms(terms, min(area, left))
            for parking in classes:
                terms = [(columns[group], 1.0) for group in aboard if group.parking is parking]
                if terms:
                    milp.add_terms(terms, len(self._alone(floor, parking)))

    def _room_groups(
        self, floor: int, classes: tuple[ParkingClass, ...]
    ) -> list[tuple[float, frozenset[ParkingClass]]]:
        """What an average unit adds to each linear limit, in an average place."""
        place = self._instance.floors[floor]
        rooms = {parking: place.body_room(parking) for parking in classes}
        sets = {frozenset(classes): place.usable.area}
        for room in rooms.values():
            if room.area < place.usable.area - 1:
                inside = frozenset(s for s in classes if rooms[s].difference(room).area < 1)
                sets[inside] = room.area
        return [(area, inside) for inside, area in sets.items()]

    def _pack_alone(self, floor: int, parking: ParkingClass) -> Floats:
        return pack(
            self._instance.floors[floor].space(parking, ()),
            parking,
            NO_BOXES,
            PackingSide(),
            Random(0),
        )

    def _row_factors(self, solution: Solution, floor: int, group: CargoGroup) -> Floats:
        """What an average unit adds to each of the ledger's rows, in an average place."""
        instance, limits, stay = self._instance, self._instance.limits, Stay.of(group)
        places = self._alone(floor, group.parking)
        places = places[:: len(places) // 24 + 1]
        ashore = solution.ashore(group)
        units = ashore[(np.arange(len(places)) * 0.618 % 1 * len(ashore)).astype(int)]
        lift = (
            instance.hoisting.heights_with(floor, solution.layouts[floor], stay)
            or (0.0,) * instance.legs
        )[stay.first]
        figures = limits.figures(floor, Block(Spots(group.parking, places), units), lift)
        coefficients = limits.coefficients(floor, stay, figures, slice(None))
        sway = _SWAY * np.ptp(coefficients, axis=1) * np.isin(limits.figure, (HEEL, TRIM))
        # A plug counts only if the group has nowhere else to stand on this floor.
        return np.where(
            limits.figure > HEADROOM, coefficients.min(axis=1), coefficients.mean(axis=1) - sway
        )
