"""Brings a solution within the linear limits, by swapping weights and then by leaving units."""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.constraints.linear_limits import STIFF, TENDER
from rostow_desktop.planning.constraints.panel_heights import lock_at_least
from rostow_desktop.planning.problem.boxes import Flags, Floats, Ints
from rostow_desktop.planning.problem.solution import Block, Fixing, FloorLayout, Solution, Stay

_PAIRS = 1500
_MOST_SWAPS = 150
_MOST_ROUNDS = 60

Seats = list[tuple[int, Stay, Block]]


def promoted(instance: Instance, solution: Solution) -> Solution:
    """Gives each group's places to its most valuable units, each unit once."""
    value = instance.cargo.value
    for group in (
        instance.graded_groups if solution.uses.max(initial=0) < 2 else instance.cargo.groups
    ):
        ashore = solution.ashore(group)
        uses = solution.uses[group.units]
        aboard = np.flatnonzero(uses) + group.units.start
        if (
            not len(ashore)
            or not len(aboard)
            or (value[ashore[0]] <= value[aboard[-1]] and uses.max() < 2)
        ):
            continue
        seats = [seat for seat in _free_seats(solution) if seat[1].group is group]
        units = np.concatenate([np.empty(0, dtype=int), *(block.units for _, _, block in seats)])
        twice = np.ones(len(units), dtype=bool)
        twice[np.unique(units, return_index=True)[1]] = False
        twice |= solution.uses[units] > np.bincount(units, minlength=len(value))[units]
        worth = np.where(twice, -1.0, value[units])
        worst = np.argsort(worth, kind="stable")[: len(ashore)]
        better = value[ashore[: len(worst)]] > worth[worst]
        units[worst[better]] = ashore[: len(worst)][better]
        solution = _reseated(solution, seats, units)
    return solution


def within_limits(
    instance: Instance,
    solution: Solution,
    random: Random,
    swapping: bool = True,
    spare: Flags | None = None,
) -> Solution:
    """As near to the limits as it can get. If `spare` is given, only those units may be left."""
    if instance.limits.violations(solution)[instance.limits.figure == TENDER].max() > 0:
        solution = _lowered(instance, solution)
    for _ in range(_MOST_ROUNDS):
        if swapping and instance.weighed_groups and instance.limits.total_violation(solution):
            solution = _swapped(instance, solution, random)
        violations = instance.limits.violations(solution)
        if violations.max() <= 0:
            break
        leaving = _worst_offenders(instance, solution, violations, swapping, spare)
        if not len(leaving):
            break
        solution = solution.without(leaving)
        solution = promoted(instance, solution) if swapping else solution
    return solution


def _lowered(instance: Instance, solution: Solution) -> Solution:
    """Brings KG down by hanging each panel just above the tallest cargo that may pass under it."""
    for floor in instance.floors:
        if floor.panel is None:
            continue
        moves = instance.access.moves_through(solution, floor.host)
        tallest = max((move.driving.height for move in moves), default=0.0)
        level = lock_at_least(
            floor.panel, tallest + floor.rules.overhead_gap_m + floor.panel.thickness_m
        )
        layout = solution.layouts[floor.index]
        heights = instance.hoisting.heights(floor.index, layout)
        if max(heights) > level:
            solution = solution.changing(
                floor.index, FloorLayout(layout.blocks, tuple(min(h, level) for h in heights))
            )
    return solution


def _free_seats(solution: Solution) -> Seats:
    return [seat for seat in solution.blocks() if seat[1].fixing == Fixing.FREE and seat[1].whole]


def _reseated(solution: Solution, seats: Seats, units: Ints) -> Solution:
    ends = np.cumsum([len(block.units) for _, _, block in seats])
    for (floor, stay, block), part in zip(seats, np.split(units, ends)[:-1], strict=True):
        if (part != block.units).any():
            layout = solution.layouts[floor].replacing({stay: Block(block.spots, part)})
            solution = solution.changing(floor, layout)
    return solution


def _swapped(instance: Instance, solution: Solution, random: Random) -> Solution:
    """Exchanges units of a group, with each other and with their equals ashore."""
    limits, cargo = instance.limits, instance.cargo
    seats = [seat for seat in _free_seats(solution) if seat[1].group in instance.weighed_groups]
    if not seats:
        return solution
    rows = np.flatnonzero(limits.figure <= STIFF)
    ashore = [solution.ashore(group) for group in instance.weighed_groups]
    units = np.concatenate([*(block.units for _, _, block in seats), *ashore])
    placed = np.concatenate(
        [limits.placed(solution, f, stay, rows) for f, stay, _ in seats], axis=1
    )
    aboard = placed.shape[1]
    per_tonne = np.zeros((len(units), len(rows)))
    per_tonne[:aboard] = (placed / cargo.weight[units[:aboard]]).T
    violations = limits.violations(solution)[rows]
    generator = np.random.default_rng(random.getrandbits(32))
    # Seats in the order of their units are in the order of their groups.
    by_group = np.argsort(units)
    group = instance.group_of[units]
    start = np.searchsorted(group[by_group], group)
    size = np.searchsorted(group[by_group], group, side="right") - start
    for _ in range(_MOST_SWAPS):
        one = generator.integers(aboard, size=_PAIRS)
        other = by_group[start[one] + generator.integers(size[one])]
        fair = (other < aboard) | (cargo.value[units[one]] == cargo.value[units[other]])
        shift = (cargo.weight[units[other]] - cargo.weight[units[one]]) * fair
        after = violations + shift[:, None] * (per_tonne[one] - per_tonne[other])
        total_violation = after.clip(min=0).sum(axis=1)
        best = total_violation.argmin()
        if total_violation[best] >= violations.clip(min=0).sum() - 1e-6:
            break
        units[[one[best], other[best]]] = units[[other[best], one[best]]]
        violations = after[best]
        if not total_violation[best]:
            break
    return _reseated(solution, seats, units[:aboard])


def _worst_offenders(
    instance: Instance, solution: Solution, violations: Floats, swapping: bool, spare: Flags | None
) -> Ints:
    """The units that ease the broken rows most for what they pay."""
    # Rows that hold by less than one unit count too, so that mending one does not break another.
    rows = np.flatnonzero(violations > -instance.cargo.weight.max(initial=0))
    seats = [seat for seat in solution.blocks() if seat[1].fixing == Fixing.FREE]
    if not seats:
        return np.empty(0, dtype=int)
    units = np.concatenate([block.units for _, _, block in seats])
    relief = np.concatenate(
        [instance.limits.placed(solution, f, s, rows) for f, s, _ in seats], axis=1
    )
    over, broken = violations[rows, None], violations[rows] > 0
    gain = (over.clip(min=0) - (over - relief).clip(min=0)).sum(axis=0)
    if gain.max() <= 1e-9:
        gain = np.minimum(relief, over)[broken].sum(axis=0)
    if spare is not None:
        gain *= spare[units]
    # An optional unit can give up its place to a must-load one, which is then no loss.
    stake = instance.stake(solution, units) if swapping else instance.cargo.value[units]
    must = stake > instance.cargo.bonus
    if (
        must.any()
        and gain[~must].clip(min=0).sum() < over[broken].sum()
        and gain[must].max() > 1e-9
    ):
        # All the optional cargo together would not do, so it would go ashore for nothing.
        gain *= must
    order = np.argsort(-gain / stake, kind="stable")
    order = order[gain[order] > 1e-9]
    easing = (np.cumsum(relief[broken][:, order], axis=1) < 0.8 * over[broken]).all(axis=0)
    return units[order[: max(int(np.argmin(np.append(easing, False))), 1)]]
