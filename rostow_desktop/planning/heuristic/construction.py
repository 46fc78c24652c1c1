"""Fills empty floors from an allocation, and tops up whatever room is left."""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.heuristic.allocation_lp import Allocation
from rostow_desktop.planning.heuristic.insertion import Insertion, Manner, Order
from rostow_desktop.planning.heuristic.tall_cargo import holds_up_panels, with_tall_cargo
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.cargo_groups import Family
from rostow_desktop.planning.problem.lane_packing import Lean
from rostow_desktop.planning.problem.solution import Draft, Stay

_ORDERS = (Order.DEEPEST, Order.DEEPEST, Order.ALONG, Order.ACROSS)


def built(
    task: Task, draft: Draft, floors: list[int], allocation: Allocation, random: Random
) -> Draft:
    """Far floors are filled first, so that the floors on their way leave them aisles."""
    by_floor = {
        floor: {f: round(n) for (at, f), n in allocation.quotas.items() if at == floor}
        for floor in floors
    }
    for floor, quotas in by_floor.items():
        tall = [
            (f, draft.ashore(f)[: quotas[f]]) for f in quotas if holds_up_panels(task, floor, f)
        ]
        if loads := [
            (f, units[must]) for f, units in tall if (must := task.manifest.must[units]).any()
        ]:
            draft = with_tall_cargo(task, draft, floor, loads, random)
    by_port, trimming = random.random() < 0.5, random.random() < 0.6
    for floor in _far_first(task, floors):
        quotas = by_floor[floor]
        for family, manner in _turns(
            task, floor, list(quotas), by_port, allocation.trim * trimming, random
        ):
            placed = draft.layouts[floor].blocks.get(Stay.of(family))
            units = draft.ashore(family)[
                : max(quotas[family] - (len(placed.units) if placed else 0), 0)
            ]
            draft = Insertion(task, draft, floor, Stay.of(family), random).place(units, manner)
    return topped_up(task, draft, floors, random)


def _far_first(task: Task, floors: list[int]) -> list[int]:
    return sorted(floors, key=lambda floor: len(task.traffic.beyond[floor]))


def _turns(
    task: Task, floor: int, families: list[Family], by_port: bool, trim: int, random: Random
) -> list[tuple[Family, Manner]]:
    """Long stays go in first and deepest. If trim binds, light cargo takes the heavy end."""
    lean, order = Lean.draw(random), random.choice(_ORDERS)
    room = {f: task.floors[floor].parking(f.shape, ()).centres.area for f in families}
    if by_port:
        families.sort(key=lambda f: (f.first, -f.last, room[f]))
    else:
        families.sort(key=lambda f: (f.first - f.last, f.first, room[f]))
    # Cargo that is confined to a small part of the floor would find it taken.
    most = max(room.values(), default=0.0)
    confined = [f for f in families if room[f] < 0.4 * most and random.random() < 0.7]
    if trim and random.random() < 0.7:
        load = {f: task.manifest.weight[f.units].mean() / f.shape.area for f in families}
        families.sort(key=lambda f: round(float(np.log(load[f])) * 1.5))
        lean, order = Lean(trim > 0, lean.to_port, lean.tapers), Order.ALONG
    return [(family, Manner(lean, order)) for family in dict.fromkeys(confined + families)]


def density(task: Task, draft: Draft, family: Family, prices: Floats | None = None) -> float:
    """What the next unit of a family pays for each square metre and leg; 0 if none is left."""
    ashore = draft.ashore(family)
    if not len(ashore):
        return 0.0
    priced = prices is not None and not task.manifest.must[ashore[0]]
    value = (
        prices[family.index] + 1e-3
        if prices is not None and priced
        else task.manifest.value[ashore[0]]
    )
    return float(value) / (family.shape.area * (family.last - family.first))


def topped_up(task: Task, draft: Draft, floors: list[int], random: Random) -> Draft:
    ranks = {
        f: density(task, draft, f) * random.lognormvariate(0, 0.05) for f in task.manifest.families
    }
    lean = Lean.draw(random)
    for family in sorted((family for family in ranks if ranks[family]), key=lambda f: -ranks[f]):
        for floor in _far_first(task, floors):
            insertion = Insertion(task, draft, floor, Stay.of(family), random)
            draft = insertion.place(draft.ashore(family), Manner(lean))
    return draft
