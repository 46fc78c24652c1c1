"""The master problem: how many of each family go on each floor, with cargo poured like a liquid."""

from dataclasses import dataclass
from functools import cache
from itertools import groupby
from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.common.milp import Milp
from rostow_desktop.planning.constraints.linear_limits import HEADROOM, ROLL, TRIM
from rostow_desktop.planning.problem.boxes import NO_BOXES, Floats, Ints
from rostow_desktop.planning.problem.cargo_groups import Family, Manifest, Shape
from rostow_desktop.planning.problem.lane_packing import Lean, pack
from rostow_desktop.planning.problem.solution import Block, Draft, Spots, Stay

_MUST_FARES = 200.0
_SWAY = 0.15
"""The share of a floor's extent by which packing can shift the centre of its cargo."""


@dataclass(frozen=True)
class Allocation:
    """`prices`: by family, what one more unit ashore would be worth.

    `trim` is 1 or -1 if evenly spread cargo would put the ship too far down by the head or stern.
    """

    quotas: dict[tuple[int, Family], float]
    prices: Floats
    trim: int = 0


def add_demand(milp: Milp, manifest: Manifest, units: Ints, most_tiers: int = 6) -> Ints:
    """Columns for how many of `units` go, one for each tier of what they pay."""
    must = manifest.must[units]
    gains = manifest.worth[units] + _MUST_FARES * manifest.fare * must
    tiers = [np.array(list(tier)) for _, tier in groupby(gains)]
    if len(tiers) > most_tiers:
        tiers = [t for t in (gains[must], *np.array_split(gains[~must], most_tiers)) if len(t)]
    return milp.add_columns([t.mean() for t in tiers], [len(t) for t in tiers], integer=False)


class Allocator:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._alone = cache(self._pack_alone)
        self._rooms = cache(self._room_groups)

    def allocate(self, draft: Draft, floors: list[int], random: Random, noise: float) -> Allocation:
        """Shares the units that are ashore among `floors`, which hold nothing but held units."""
        task, milp = self._task, Milp()
        families = [f for f in task.manifest.families if len(draft.ashore(f))]
        pairs = [
            (floor, family)
            for floor in floors
            for family in families
            if task.welcomes(floor, family) and len(self._alone(floor, family.shape))
        ]
        prices = np.zeros(len(task.manifest.families))
        if not pairs:
            return Allocation({}, prices)
        columns = milp.add_columns([self._charge(*pair) for pair in pairs], np.inf, integer=False)
        rows = {
            f.index: self._add_demand(milp, draft, f, [i for i, p in enumerate(pairs) if p[1] is f])
            for f in families
        }
        for floor in floors:
            self._add_room(
                milp,
                draft,
                floor,
                {f: i for i, (at, f) in enumerate(pairs) if at == floor},
                random,
                noise,
            )
        table = np.stack([self._row_factors(draft, *pair) for pair in pairs], axis=1)
        for factors, excess in zip(table, task.ledger.excess(draft), strict=True):
            if factors.max() > 0:
                milp.add_row(columns, factors, max(-excess, 0.0))
        solution = milp.relax()
        if solution.values is None or solution.prices is None:
            return Allocation({}, prices)
        for index, row in rows.items():
            prices[index] = solution.prices[row]
        quotas = {pair: n for pair, n in zip(pairs, solution.values, strict=False) if n > 0.3}
        return Allocation(quotas, prices, self._trim(draft, table, solution.values[columns]))

    def _trim(self, draft: Draft, table: Floats, counts: Floats) -> int:
        ledger = self._task.ledger
        moments = (table @ counts + ledger.excess(draft))[ledger.figure == TRIM].reshape(-1, 2)
        # Each row is eased by the sway, so their difference is what is left of the moment.
        lean = (moments[:, 0] - moments[:, 1]) / 2
        worst = lean[np.abs(lean).argmax()]
        return (
            int(np.sign(worst)) if abs(worst) > 0.6 * ledger.bound[ledger.figure == TRIM][0] else 0
        )

    def _charge(self, floor: int, family: Family) -> float:
        """Long stays go far from the shore, where they are in nobody's way."""
        task = self._task
        drive = task.drive_m(floor, Stay.of(family), self._alone(floor, family.shape)).mean()
        passed = len(task.traffic.beyond[floor]) * (family.last - family.first - 1)
        share = task.manifest.worth[family.units].mean() / (family.last - family.first)
        return (
            -task.settings.distance_cost * drive
            - 2e-3 * share * min(passed, 10)
            - 1e-7 * share * drive
        )

    def _add_demand(self, milp: Milp, draft: Draft, family: Family, columns: list[int]) -> int:
        sold = add_demand(milp, self._task.manifest, draft.ashore(family))
        return milp.add_row([*sold, *columns], [1.0] * len(sold) + [-1.0] * len(columns), 0.0, "=")

    def _add_room(
        self,
        milp: Milp,
        draft: Draft,
        floor: int,
        columns: dict[Family, int],
        random: Random,
        noise: float,
    ) -> None:
        task = self._task
        shapes = tuple(dict.fromkeys(family.shape for family in columns))
        fit = random.uniform(0.5 - 2 * noise, 0.5 + 2 * noise)
        needs = {}
        for shape in shapes:
            room = task.floors[floor].body_room(shape).area
            # Alone, a shape wastes room that others could fill; poured, it wastes none.
            alone, poured = room / len(self._alone(floor, shape)), shape.area / 0.92
            needs[shape] = max(alone, poured) ** fit * min(alone, poured) ** (1 - fit)
        jitter = {family: random.lognormvariate(0, noise / 3) for family in columns}
        for leg in range(task.legs):
            held = sum(
                len(b.units) * b.spots.shape.area
                for _, b in draft.layouts[floor].during(leg, leg + 1)
            )
            aboard = [family for family in columns if family.first <= leg < family.last]
            left = max(task.floors[floor].usable.area - held, 0.0)
            for area, inside in self._rooms(floor, shapes):
                terms = [
                    (columns[f], needs[f.shape] * jitter[f]) for f in aboard if f.shape in inside
                ]
                if terms:
                    milp.add_terms(terms, min(area, left))
            for shape in shapes:
                terms = [(columns[family], 1.0) for family in aboard if family.shape is shape]
                if terms:
                    milp.add_terms(terms, len(self._alone(floor, shape)))

    def _room_groups(
        self, floor: int, shapes: tuple[Shape, ...]
    ) -> list[tuple[float, frozenset[Shape]]]:
        """Each part of the floor that confines some shapes, such as a zone; and the whole floor."""
        place = self._task.floors[floor]
        rooms = {shape: place.body_room(shape) for shape in shapes}
        groups = {frozenset(shapes): place.usable.area}
        for room in rooms.values():
            if room.area < place.usable.area - 1:
                inside = frozenset(s for s in shapes if rooms[s].difference(room).area < 1)
                groups[inside] = room.area
        return [(area, inside) for inside, area in groups.items()]

    def _pack_alone(self, floor: int, shape: Shape) -> Floats:
        return pack(self._task.floors[floor].parking(shape, ()), shape, NO_BOXES, Lean(), Random(0))

    def _row_factors(self, draft: Draft, floor: int, family: Family) -> Floats:
        """What an average unit adds to each of the ledger's rows, in an average place."""
        task, ledger, stay = self._task, self._task.ledger, Stay.of(family)
        places = self._alone(floor, family.shape)
        places = places[:: len(places) // 24 + 1]
        ashore = draft.ashore(family)
        units = ashore[(np.arange(len(places)) * 0.618 % 1 * len(ashore)).astype(int)]
        lift = (
            task.hoisting.heights_with(floor, draft.layouts[floor], stay) or (0.0,) * task.legs
        )[stay.first]
        figures = ledger.figures(floor, Block(Spots(family.shape, places), units), lift)
        factors = ledger.coefficients(floor, stay, figures, slice(None))
        sway = _SWAY * np.ptp(factors, axis=1) * np.isin(ledger.figure, (ROLL, TRIM))
        # A socket counts only if the family has nowhere else to stand on this floor.
        return np.where(ledger.figure > HEADROOM, factors.min(axis=1), factors.mean(axis=1) - sway)
