"""Brings a solution within the linear limits, by swapping weights and then by leaving units."""

from dataclasses import dataclass
from random import Random

import numpy as np

from rostow_desktop.planning.ballast.sums import UP
from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.constraints.constraint import LimitKind
from rostow_desktop.planning.constraints.linear_limits import LinearLimits
from rostow_desktop.planning.problem.boxes import Flags, Floats, Ints
from rostow_desktop.planning.problem.clearance import lock_at_least
from rostow_desktop.planning.problem.solution import NO_UNITS, Block, Solution, Stay


@dataclass(frozen=True)
class RepairParameters:
    """The effort spent on bringing a solution within its limits."""

    rounds: int = 60
    swaps: int = 150
    pairs: int = 1500
    """Drawn at random for each swap, of which the best is made."""
    eased_at_once: float = 0.8
    """The share of a violation for which units are taken out before the sums are done again."""
    limit_fares: float = 100.0
    """What a tonne beyond a limit weighs against the preferences, when units are swapped."""


REPAIR = RepairParameters()

Seats = list[tuple[int, Stay, Block]]


def promoted(instance: Instance, solution: Solution) -> Solution:
    """Gives each group's places to its most valuable units, each unit once."""
    value = instance.cargo.value
    doubled = solution.uses.max(initial=0) > 1
    for group in instance.cargo.groups if doubled else instance.graded_groups:
        ashore = solution.ashore(group)
        uses = solution.uses[group.units]
        aboard = np.flatnonzero(uses) + group.units.start
        if not len(ashore) or not len(aboard):
            continue
        if value[ashore[0]] <= value[aboard[-1]] and uses.max() < 2:
            continue
        seats = [seat for seat in _free_seats(solution) if seat[1].group is group]
        units = np.concatenate([NO_UNITS, *(block.units for _, _, block in seats)])
        twice = np.ones(len(units), dtype=bool)
        twice[np.unique(units, return_index=True)[1]] = False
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
    limits = instance.limits
    if ((limits.violations(solution) > 0) & (limits.matrix[:, UP] > 0)).any():
        solution = _lowered(instance, solution)
    for _ in range(REPAIR.rounds):
        if swapping and limits.total_violation(solution):
            solution = swapped(instance, solution, random, tidily=False)
        if not limits.total_violation(solution):
            break
        leaving = _worst_offenders(instance, solution, swapping, spare)
        if not len(leaving):
            break
        solution = solution.without(leaving)
        solution = promoted(instance, solution) if swapping else solution
    return solution


def profitable(instance: Instance, solution: Solution) -> Solution:
    """Without the units that earn less than they cost in priced rows, such as for ballast."""
    soft = instance.preferences
    rows = np.flatnonzero(soft.cost)
    if not len(rows) or not (seats := _free_seats(solution)):
        return solution
    units = np.concatenate([block.units for _, _, block in seats])
    relief = np.hstack([soft.placed(solution, floor, stay, rows) for floor, stay, _ in seats])
    over = soft.violations(solution)[rows, None]
    stake = instance.stake(solution, units)
    leaving: list[int] = []
    while True:
        gains = soft.cost[rows] @ (over.clip(min=0) - (over - relief).clip(min=0)) - stake
        if gains[worst := int(gains.argmax())] <= 0:
            return promoted(instance, solution.without(units[leaving])) if leaving else solution
        leaving.append(worst)
        over = over - relief[:, [worst]]
        stake[worst] = np.inf


def swapped(instance: Instance, solution: Solution, random: Random, tidily: bool) -> Solution:
    """Exchanges units of a group, with each other and with their equals ashore.

    It stops once the limits hold; or, `tidily`, once the preferences gain no more.
    """
    cargo = instance.cargo
    seats = [seat for seat in _free_seats(solution) if seat[1].group in instance.weighed_groups]
    if not seats:
        return solution
    ashore = [solution.ashore(group) for group in instance.weighed_groups]
    units = np.concatenate([*(block.units for _, _, block in seats), *ashore])
    placed, violations, prices = _weight_rows(instance, solution, seats, tidily)
    aboard = len(placed)
    per_tonne = np.zeros((len(units), len(prices)))
    per_tonne[:aboard] = placed / cargo.weight[units[:aboard], None]
    generator = np.random.default_rng(random.getrandbits(32))
    # Seats in the order of their units are in the order of their groups.
    by_group = np.argsort(units)
    group = instance.group_of[units]
    start = np.searchsorted(group[by_group], group)
    size = np.searchsorted(group[by_group], group, side="right") - start
    for _ in range(REPAIR.swaps):
        if not (cost := np.maximum(violations, 0) @ prices):
            break
        one = generator.integers(aboard, size=REPAIR.pairs)
        other = by_group[start[one] + generator.integers(size[one])]
        fair = (other < aboard) | (cargo.value[units[one]] == cargo.value[units[other]])
        shift = (cargo.weight[units[other]] - cargo.weight[units[one]]) * fair
        after = violations + shift[:, None] * (per_tonne[one] - per_tonne[other])
        costs = np.maximum(after, 0) @ prices
        best = costs.argmin()
        if costs[best] >= cost - 1e-4:
            break
        units[[one[best], other[best]]] = units[[other[best], one[best]]]
        violations = after[best]
    return _reseated(solution, seats, units[:aboard])


def priced_limits(instance: Instance, tidily: bool) -> list[tuple[LinearLimits, Floats]]:
    """The limits and, `tidily`, the preferences, with the fares that a unit beyond each costs."""
    soft = instance.preferences
    tables = [(instance.limits, np.full(len(instance.limits.leg), REPAIR.limit_fares))]
    return [*tables, (soft, soft.penalty + soft.cost / instance.cargo.fare)] if tidily else tables


def _weight_rows(
    instance: Instance, solution: Solution, seats: Seats, tidily: bool
) -> tuple[Floats, Floats, Floats]:
    """Of the rows that weight bears on: what each seated unit adds, the violations, the prices."""
    parts = []
    for table, prices in priced_limits(instance, tidily):
        rows = np.flatnonzero((table.kind != LimitKind.PLACES) & (table.kind != LimitKind.HEADROOM))
        placed = np.hstack([table.placed(solution, floor, stay, rows) for floor, stay, _ in seats])
        parts.append((placed, table.violations(solution)[rows], prices[rows]))
    placed, violations, prices = map(np.concatenate, zip(*parts, strict=True))
    return placed.T, violations, prices


def _lowered(instance: Instance, solution: Solution) -> Solution:
    """Brings KG down by hanging each panel just above the tallest cargo that may pass under it."""
    gap = instance.project.rules.overhead_gap_m
    for floor in instance.floors:
        # A panel over another stays above what stands on that one.
        if floor.panel is None or instance.hoisting.beneath[floor.index] != [floor.host]:
            continue
        moves = instance.access.moves_through(solution, floor.host)
        tallest = max((move.driving.height for move in moves), default=0.0)
        level = lock_at_least(floor.panel, tallest + gap + floor.panel.thickness_m)
        heights = instance.hoisting.heights(solution.layouts[floor.index], floor.index)
        if max(heights) > level:
            solution = solution.capping(floor.index, tuple(min(h, level) for h in heights))
    return solution


def _free_seats(solution: Solution) -> Seats:
    return [seat for seat in solution.blocks() if not seat[1].fixing and seat[1].whole]


def _reseated(solution: Solution, seats: Seats, units: Ints) -> Solution:
    ends = np.cumsum([len(block.units) for _, _, block in seats])
    for (floor, stay, block), part in zip(seats, np.split(units, ends)[:-1], strict=True):
        if (part != block.units).any():
            layout = solution.layouts[floor].replacing({stay: Block(block.spots, part)})
            solution = solution.changing(floor, layout)
    return solution


def _worst_offenders(
    instance: Instance, solution: Solution, swapping: bool, spare: Flags | None
) -> Ints:
    """The units that ease the broken rows most for what they pay."""
    cargo = instance.cargo
    seats = [seat for seat in solution.blocks() if not seat[1].fixing]
    if not seats:
        return NO_UNITS
    # Rows that hold by less than one unit count too, so that mending one does not break another.
    violations = instance.limits.violations(solution)
    rows = np.flatnonzero(violations > -cargo.weight.max())
    units = np.concatenate([block.units for _, _, block in seats])
    relief = np.hstack([instance.limits.placed(solution, f, stay, rows) for f, stay, _ in seats])
    over = violations[rows, None]
    broken = violations[rows] > 0
    gain = (over.clip(min=0) - (over - relief).clip(min=0)).sum(axis=0)
    if gain.max() <= 1e-9:
        gain = np.minimum(relief, over)[broken].sum(axis=0)
    if spare is not None:
        gain *= spare[units]
    # An optional unit can give up its place to a must-load one, which is then no loss.
    stake = instance.stake(solution, units) if swapping else cargo.value[units]
    must = stake > cargo.bonus
    if gain[~must].clip(min=0).sum() < over[broken].sum() and gain[must].max(initial=0) > 1e-9:
        # All the optional cargo together would not do, so it would go ashore for nothing.
        gain *= must
    order = np.argsort(-gain / stake, kind="stable")
    order = order[gain[order] > 1e-9]
    eased = np.cumsum(relief[broken][:, order], axis=1)
    short = (eased < REPAIR.eased_at_once * over[broken]).all(axis=0)
    return units[order[: max(int(np.argmin(np.append(short, False))), 1)]]
