"""Fills empty floors from an allocation, and tops up whatever room is left."""

from random import Random

import numpy as np

from rostow_desktop.planning.ballast.sums import ACROSS
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.heuristic.allocation_lp import FloorAllocation
from rostow_desktop.planning.heuristic.insertion import Insertion, InsertionOptions, Order
from rostow_desktop.planning.heuristic.parameters import CONSTRUCTION
from rostow_desktop.planning.heuristic.tall_cargo import with_tall_cargo
from rostow_desktop.planning.problem.boxes import Floats
from rostow_desktop.planning.problem.cargo_groups import CargoGroup
from rostow_desktop.planning.problem.lane_packing import PackingSide
from rostow_desktop.planning.problem.solution import Solution, Stay

_EVEN_ORDERS = (Order.DEEPEST, Order.DEEPEST, Order.ALONG)
_ORDERS = (*_EVEN_ORDERS, Order.ACROSS)


def constructed(
    instance: Instance,
    solution: Solution,
    floors: list[int],
    allocation: FloorAllocation,
    random: Random,
    askew: bool,
    varied: bool = True,
) -> Solution:
    """Far floors are filled first, so that the floors on their way leave them aisles.

    With `askew`, units may stand turned along a tapering side. Unless `varied`, the choices
    are those that most often do well.
    """
    quotas = {
        floor: {group: round(n) for (at, group), n in allocation.quotas.items() if at == floor}
        for floor in floors
    }
    for floor in floors:
        solution = with_tall_cargo(instance, solution, floor, quotas[floor], random)
    solution = _with_segregated_cargo(instance, solution, quotas, random)
    by_port = varied and random.random() < CONSTRUCTION.by_port_odds
    trim = 0 if varied and random.random() > CONSTRUCTION.trimming_odds else allocation.trim
    orders = _EVEN_ORDERS if allocation.heel_binds else _ORDERS
    for floor in instance.ramps.far_first(floors):
        side = PackingSide.draw(random, askew)
        if allocation.heel_binds:
            side = side._replace(to_port=_heel(instance, solution) < 0)
        options = InsertionOptions(side, random.choice(orders) if varied else Order.DEEPEST)
        if trim:
            options = InsertionOptions(side._replace(to_bow=trim > 0), Order.ALONG)
        for group in _in_turn(instance, floor, list(quotas[floor]), by_port, bool(trim), random):
            stay = Stay.of(group)
            placed = solution.layouts[floor].blocks.get(stay)
            wanted = max(quotas[floor][group] - (len(placed.units) if placed else 0), 0)
            units = solution.ashore(group)[:wanted]
            solution = Insertion(instance, solution, floor, stay, random).place(units, options)
    return topped_up(instance, solution, floors, random, askew, allocation.groups)


def _with_segregated_cargo(
    instance: Instance, solution: Solution, quotas: dict[int, dict[CargoGroup, int]], random: Random
) -> Solution:
    """Seats the must-load units that have to keep from others, while there is a choice of places.

    Other cargo can fill the gaps between them, whereas a full deck seldom has a gap far enough
    from everything.
    """
    must, rivals = instance.cargo.must, instance.separation.rivals
    owed = instance.groups_of(must & (solution.uses == 0))
    groups = [group for group in owed if any(rivals(floor, group.parking) for floor in quotas)]
    if not groups:
        return solution
    # They take the deep places, where other must-load cargo that stays as long has to stand.
    owed_m2 = sum(must[group.units].sum() * group.parking.area for group in owed)
    floor_m2 = sum(instance.floors[floor].usable.area for floor in quotas)
    if owed_m2 < CONSTRUCTION.little_must_load * floor_m2:
        groups = owed
    floors = instance.ramps.far_first(quotas)
    room = {
        group: sum(instance.floors[floor].space(group.parking, ()).centres.area for floor in floors)
        for group in groups
    }
    random.shuffle(groups)
    groups.sort(key=lambda group: (-group.legs, group.first, room[group]))
    options = InsertionOptions(PackingSide.draw(random, False))
    for group in groups:
        for floor in sorted(floors, key=lambda floor: -quotas[floor].get(group, 0)):
            units = solution.ashore(group)
            insertion = Insertion(instance, solution, floor, Stay.of(group), random)
            solution = insertion.place(units[must[units]], options)
    return solution


def topped_up(
    instance: Instance,
    solution: Solution,
    floors: list[int],
    random: Random,
    askew: bool = False,
    groups: list[CargoGroup] | None = None,
) -> Solution:
    """With each group, or each of `groups`, put wherever it finds room, the best paying first."""
    ranks = {
        group: density(instance, solution, group)
        * random.lognormvariate(0, CONSTRUCTION.top_up_noise)
        for group in groups or instance.groups_of(solution.uses == 0)
    }
    options = InsertionOptions(PackingSide.draw(random, askew))
    decks_first = sorted(
        instance.ramps.far_first(floors), key=lambda f: bool(instance.floors[f].panel)
    )
    for group in sorted(ranks, key=lambda group: -ranks[group]):
        for floor in decks_first:
            insertion = Insertion(instance, solution, floor, Stay.of(group), random)
            solution = insertion.place(solution.ashore(group), options)
    return solution


def density(
    instance: Instance, solution: Solution, group: CargoGroup, duals: Floats | None = None
) -> float:
    """What the next unit of a group pays for each square metre and leg; 0 if none is left."""
    ashore = solution.ashore(group)
    if not len(ashore):
        return 0.0
    value = instance.cargo.value[ashore[0]]
    if duals is not None and not instance.cargo.must[ashore[0]]:
        value = duals[group.index] + 1e-3
    return float(value) / (group.parking.area * group.legs)


def _heel(instance: Instance, solution: Solution) -> float:
    """The cargo's moment to port, on the leg where it is greatest."""
    totals = sum(instance.measures.totals(one, floor) for floor, one in enumerate(solution.layouts))
    return float(max(np.asarray(totals)[:, ACROSS], key=abs))


def _in_turn(
    instance: Instance,
    floor: int,
    groups: list[CargoGroup],
    by_port: bool,
    trimming: bool,
    random: Random,
) -> list[CargoGroup]:
    """Long stays go in first and deepest. If trim binds, light cargo takes the heavy end."""
    room = {group: instance.floors[floor].space(group.parking, ()).centres.area for group in groups}
    groups.sort(
        key=lambda g: (g.first, -g.last, room[g]) if by_port else (-g.legs, g.first, room[g])
    )
    # Cargo that is confined to a small part of the floor would find it taken.
    little = CONSTRUCTION.confined_share * max(room.values(), default=0.0)
    confined = [
        g for g in groups if room[g] < little and random.random() < CONSTRUCTION.confined_odds
    ]
    if trimming:
        load = {g: instance.cargo.weight[g.units].mean() / g.parking.area for g in groups}
        groups.sort(key=lambda group: round(float(np.log(load[group])) * CONSTRUCTION.load_bands))
    return list(dict.fromkeys(confined + groups))
