"""Fills empty floors from an allocation, and tops up whatever room is left."""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.allocation_lp import Allocation
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.heuristic.tall_cargo import holds_up_panels, with_tall_cargo
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Solution, Stay

_ORDERS = (Order.DEEPEST, Order.DEEPEST, Order.ALONG, Order.ACROSS)


def constructed(
    instance: Instance,
    solution: Solution,
    floors: list[int],
    allocation: Allocation,
    random: Random,
) -> Solution:
    """Far floors are filled first, so that the floors on their way leave them aisles."""
    by_floor = {
        floor: {f: round(n) for (at, f), n in allocation.quotas.items() if at == floor}
        for floor in floors
    }
    for floor, quotas in by_floor.items():
        tall = [
            (f, solution.ashore(f)[: quotas[f]])
            for f in quotas
            if holds_up_panels(instance, floor, f)
        ]
        if loads := [
            (f, units[must]) for f, units in tall if (must := instance.cargo.must[units]).any()
        ]:
            solution = with_tall_cargo(instance, solution, floor, loads, random)
    by_port, trimming = random.random() < 0.5, random.random() < 0.6
    for floor in _far_first(instance, floors):
        quotas = by_floor[floor]
        for group, options in _turns(
            instance, floor, list(quotas), by_port, allocation.trim * trimming, random
        ):
            placed = solution.layouts[floor].blocks.get(Stay.of(group))
            units = solution.ashore(group)[
                : max(quotas[group] - (len(placed.units) if placed else 0), 0)
            ]
            solution = Insertion(instance, solution, floor, Stay.of(group), random).place(
                units, options
            )
    return topped_up(instance, solution, floors, random)


def _far_first(instance: Instance, floors: list[int]) -> list[int]:
    return sorted(floors, key=lambda floor: len(instance.access.beyond[floor]))


def _turns(
    instance: Instance,
    floor: int,
    groups: list[CargoGroup],
    by_port: bool,
    trim: int,
    random: Random,
) -> list[tuple[CargoGroup, InsertionOptions]]:
    """Long stays go in first and deepest. If trim binds, light cargo takes the heavy end."""
    side, order = PackingSide.draw(random), random.choice(_ORDERS)
    room = {f: instance.floors[floor].space(f.parking, ()).centres.area for f in groups}
    if by_port:
        groups.sort(key=lambda f: (f.first, -f.last, room[f]))
    else:
        groups.sort(key=lambda f: (f.first - f.last, f.first, room[f]))
    # Cargo that is confined to a small part of the floor would find it taken.
    most = max(room.values(), default=0.0)
    confined = [f for f in groups if room[f] < 0.4 * most and random.random() < 0.7]
    if trim and random.random() < 0.7:
        load = {f: instance.cargo.weight[f.units].mean() / f.parking.area for f in groups}
        groups.sort(key=lambda f: round(float(np.log(load[f])) * 1.5))
        side, order = PackingSide(trim > 0, side.to_port, side.tapers), Order.ALONG
    return [(group, InsertionOptions(side, order)) for group in dict.fromkeys(confined + groups)]


def density(
    instance: Instance, solution: Solution, group: CargoGroup, duals: Floats | None = None
) -> float:
    """What the next unit of a group pays for each square metre and leg; 0 if none is left."""
    ashore = solution.ashore(group)
    if not len(ashore):
        return 0.0
    priced = duals is not None and not instance.cargo.must[ashore[0]]
    value = (
        duals[group.index] + 1e-3
        if duals is not None and priced
        else instance.cargo.value[ashore[0]]
    )
    return float(value) / (group.parking.area * (group.last - group.first))


def topped_up(
    instance: Instance, solution: Solution, floors: list[int], random: Random
) -> Solution:
    ranks = {
        f: density(instance, solution, f) * random.lognormvariate(0, 0.05)
        for f in instance.cargo.groups
    }
    side = PackingSide.draw(random)
    for group in sorted((group for group in ranks if ranks[group]), key=lambda f: -ranks[f]):
        for floor in _far_first(instance, floors):
            insertion = Insertion(instance, solution, floor, Stay.of(group), random)
            solution = insertion.place(solution.ashore(group), InsertionOptions(side))
    return solution
