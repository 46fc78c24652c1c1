"""Brings a draft within the ledger's limits: first by swapping weights, then by leaving units."""

from random import Random

import numpy as np

from rostow_desktop.planning.common.instance import Task
from rostow_desktop.planning.constraints.linear_limits import STIFF, TENDER
from rostow_desktop.planning.constraints.panel_heights import lock_at_least
from rostow_desktop.planning.problem.boxes import Flags, Floats, Ints
from rostow_desktop.planning.problem.solution import Block, Draft, Hold, Layout, Stay

_PAIRS = 1500
_MOST_SWAPS = 150
_MOST_ROUNDS = 60

Seats = list[tuple[int, Stay, Block]]


def promoted(task: Task, draft: Draft) -> Draft:
    """Gives each family's places to its most valuable units, each unit once."""
    value = task.manifest.value
    for family in task.graded_families if draft.uses.max(initial=0) < 2 else task.manifest.families:
        ashore = draft.ashore(family)
        uses = draft.uses[family.units]
        aboard = np.flatnonzero(uses) + family.units.start
        if (
            not len(ashore)
            or not len(aboard)
            or (value[ashore[0]] <= value[aboard[-1]] and uses.max() < 2)
        ):
            continue
        seats = [seat for seat in _free_seats(draft) if seat[1].family is family]
        units = np.concatenate([np.empty(0, dtype=int), *(block.units for _, _, block in seats)])
        twice = np.ones(len(units), dtype=bool)
        twice[np.unique(units, return_index=True)[1]] = False
        twice |= draft.uses[units] > np.bincount(units, minlength=len(value))[units]
        worth = np.where(twice, -1.0, value[units])
        worst = np.argsort(worth, kind="stable")[: len(ashore)]
        better = value[ashore[: len(worst)]] > worth[worst]
        units[worst[better]] = ashore[: len(worst)][better]
        draft = _reseated(draft, seats, units)
    return draft


def balanced(
    task: Task, draft: Draft, random: Random, swapping: bool = True, spare: Flags | None = None
) -> Draft:
    """As near to the limits as it can get. If `spare` is given, only those units may be left."""
    if task.ledger.excess(draft)[task.ledger.figure == TENDER].max() > 0:
        draft = _lowered(task, draft)
    for _ in range(_MOST_ROUNDS):
        if swapping and task.weighed_families and task.ledger.breach(draft):
            draft = _swapped(task, draft, random)
        excess = task.ledger.excess(draft)
        if excess.max() <= 0:
            break
        leaving = _worst_offenders(task, draft, excess, swapping, spare)
        if not len(leaving):
            break
        draft = draft.without(leaving)
        draft = promoted(task, draft) if swapping else draft
    return draft


def _lowered(task: Task, draft: Draft) -> Draft:
    """Brings KG down by hanging each panel just above the tallest cargo that may pass under it."""
    for floor in task.floors:
        if floor.panel is None:
            continue
        moves = task.traffic.moves_through(draft, floor.host)
        tallest = max((move.envelope.height for move in moves), default=0.0)
        level = lock_at_least(
            floor.panel, tallest + floor.rules.overhead_gap_m + floor.panel.thickness_m
        )
        layout = draft.layouts[floor.index]
        heights = task.hoisting.heights(floor.index, layout)
        if max(heights) > level:
            draft = draft.changing(
                floor.index, Layout(layout.blocks, tuple(min(h, level) for h in heights))
            )
    return draft


def _free_seats(draft: Draft) -> Seats:
    return [seat for seat in draft.blocks() if seat[1].hold == Hold.FREE and seat[1].whole]


def _reseated(draft: Draft, seats: Seats, units: Ints) -> Draft:
    ends = np.cumsum([len(block.units) for _, _, block in seats])
    for (floor, stay, block), part in zip(seats, np.split(units, ends)[:-1], strict=True):
        if (part != block.units).any():
            layout = draft.layouts[floor].replacing({stay: Block(block.spots, part)})
            draft = draft.changing(floor, layout)
    return draft


def _swapped(task: Task, draft: Draft, random: Random) -> Draft:
    """Exchanges units of a family, with each other and with their equals ashore."""
    ledger, manifest = task.ledger, task.manifest
    seats = [seat for seat in _free_seats(draft) if seat[1].family in task.weighed_families]
    if not seats:
        return draft
    rows = np.flatnonzero(ledger.figure <= STIFF)
    ashore = [draft.ashore(family) for family in task.weighed_families]
    units = np.concatenate([*(block.units for _, _, block in seats), *ashore])
    placed = np.concatenate([ledger.placed(draft, f, stay, rows) for f, stay, _ in seats], axis=1)
    aboard = placed.shape[1]
    per_tonne = np.zeros((len(units), len(rows)))
    per_tonne[:aboard] = (placed / manifest.weight[units[:aboard]]).T
    excess = ledger.excess(draft)[rows]
    generator = np.random.default_rng(random.getrandbits(32))
    # Seats in the order of their units are in the order of their families.
    by_family = np.argsort(units)
    family = task.family_of[units]
    start = np.searchsorted(family[by_family], family)
    size = np.searchsorted(family[by_family], family, side="right") - start
    for _ in range(_MOST_SWAPS):
        one = generator.integers(aboard, size=_PAIRS)
        other = by_family[start[one] + generator.integers(size[one])]
        fair = (other < aboard) | (manifest.value[units[one]] == manifest.value[units[other]])
        shift = (manifest.weight[units[other]] - manifest.weight[units[one]]) * fair
        after = excess + shift[:, None] * (per_tonne[one] - per_tonne[other])
        breach = after.clip(min=0).sum(axis=1)
        best = breach.argmin()
        if breach[best] >= excess.clip(min=0).sum() - 1e-6:
            break
        units[[one[best], other[best]]] = units[[other[best], one[best]]]
        excess = after[best]
        if not breach[best]:
            break
    return _reseated(draft, seats, units[:aboard])


def _worst_offenders(
    task: Task, draft: Draft, excess: Floats, swapping: bool, spare: Flags | None
) -> Ints:
    """The units that ease the broken rows most for what they pay."""
    # Rows that hold by less than one unit count too, so that mending one does not break another.
    rows = np.flatnonzero(excess > -task.manifest.weight.max(initial=0))
    seats = [seat for seat in draft.blocks() if seat[1].hold == Hold.FREE]
    if not seats:
        return np.empty(0, dtype=int)
    units = np.concatenate([block.units for _, _, block in seats])
    relief = np.concatenate([task.ledger.placed(draft, f, s, rows) for f, s, _ in seats], axis=1)
    over, broken = excess[rows, None], excess[rows] > 0
    gain = (over.clip(min=0) - (over - relief).clip(min=0)).sum(axis=0)
    if gain.max() <= 1e-9:
        gain = np.minimum(relief, over)[broken].sum(axis=0)
    if spare is not None:
        gain *= spare[units]
    # An optional unit can give up its place to a must-load one, which is then no loss.
    stake = task.stake(draft, units) if swapping else task.manifest.value[units]
    must = stake > task.manifest.bonus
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
