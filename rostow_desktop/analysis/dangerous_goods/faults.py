"""The breaches of the IMDG Code among the units aboard on one leg."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product

import shapely

from rostow_desktop.analysis.dangerous_goods import wording
from rostow_desktop.analysis.dangerous_goods.places import (
    DangerousUnit,
    certified,
    dangerous_units,
    fire_tight_decks,
    surfaces_at,
)
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.stowage import SLACK_M, Stowage, Unit
from rostow_desktop.model import REEFER, imdg

RULE = "dangerous goods"


def leg_faults(stowage: Stowage, leg: int) -> Iterator[Fault]:
    aboard = stowage.legs[leg]
    dangerous = dangerous_units(stowage, aboard)
    yield from _stowage_faults(stowage, leg, dangerous)
    yield from _ignition_faults(stowage, leg, dangerous, aboard)
    groups = _grouped(dangerous)
    for ours, theirs in combinations_with_replacement(groups, 2):
        yield from _segregation_faults(stowage, leg, ours, theirs)


def drop_faults(stowage: Stowage, leg: int, dropped: Sequence[Unit]) -> Iterator[Fault]:
    """The breaches that involve units which are not yet in these places."""
    moved = dangerous_units(stowage, dropped)
    if not moved and not any(REEFER in unit.cargo.tags for unit in dropped):
        return
    keys = {unit.key for unit in dropped}
    others = [unit for unit in stowage.legs[leg] if unit.key not in keys]
    standing = dangerous_units(stowage, others)
    yield from _stowage_faults(stowage, leg, moved)
    yield from _ignition_faults(stowage, leg, moved, [*others, *dropped])
    yield from _ignition_faults(stowage, leg, standing, dropped)
    groups = _grouped(moved)
    pairs = *combinations_with_replacement(groups, 2), *product(groups, _grouped(standing))
    for ours, theirs in pairs:
        yield from _segregation_faults(stowage, leg, ours, theirs)


def _fault(code: str, message: str, leg: int, *units: Unit, subject: str = "") -> Fault:
    keys = tuple(unit.key for unit in units)
    return Fault(RULE, message, leg, units[0].placement.surface, keys, None, code, subject)


def _named(stowed: DangerousUnit) -> str:
    return f"{stowed.unit.label} ({wording.unit_classes(stowed.goods)})"


def _stowage_faults(stowage: Stowage, leg: int, units: list[DangerousUnit]) -> Iterator[Fault]:
    """What each unit breaks by itself."""
    passengers = imdg.Passengers.of(stowage.project)
    for stowed in units:
        unit, goods = stowed.unit, stowed.goods
        surface = stowage.surfaces[unit.placement.surface]
        for code, fact, limit in dict.fromkeys(wording.objections(goods, passengers)):
            yield _fault(code, f"{unit.label} {fact}; {limit}", leg, unit)
        if goods.on_deck_only(passengers) and not stowed.on_deck:
            cause = wording.on_deck_cause(goods, passengers)
            message = f"{_named(stowed)} must stand wholly on the weather deck: it is {cause}"
            yield _fault("on deck", message, leg, unit)
        for label in goods.certified_labels:
            if not certified(surface, label).covers(unit.body):
                message = (
                    f"{unit.label} stands on {surface.name} where the Document of Compliance "
                    f"does not permit class {label}"
                )
                yield _fault("certificate", message, leg, unit, subject=label)


def _ignition_faults(
    stowage: Stowage, leg: int, units: list[DangerousUnit], others: Sequence[Unit]
) -> Iterator[Fault]:
    flammable = [stowed for stowed in units if stowed.goods.reefer_gap_m]
    reefers = [unit for unit in others if REEFER in unit.cargo.tags] if flammable else []
    if not reefers:
        return
    tree = shapely.STRtree([reefer.body for reefer in reefers])
    for stowed in flammable:
        unit, gap_m = stowed.unit, stowed.goods.reefer_gap_m
        same_deck = surfaces_at(stowage, stowed.floor_m)
        for index in sorted(tree.query(unit.body, "dwithin", gap_m)):
            reefer = reefers[index]
            apart_m = unit.body.distance(reefer.body)
            if reefer.key != unit.key and reefer.placement.surface in same_deck and apart_m < gap_m:
                message = (
                    f"{_named(stowed)} and the reefer {reefer.label} need {gap_m:g} m "
                    f"between them; they have {_true_gap(apart_m)}"
                )
                yield _fault("ignition", message, leg, unit, reefer, subject=unit.label)


def _grouped(units: list[DangerousUnit]) -> list[list[DangerousUnit]]:
    """Units that need the same of any other, so that a deck of harmless ones costs nothing."""
    groups = defaultdict(list)
    for stowed in units:
        groups[stowed.goods, stowed.on_deck].append(stowed)
    return list(groups.values())


def _segregation_faults(
    stowage: Stowage, leg: int, ours: list[DangerousUnit], theirs: list[DangerousUnit]
) -> Iterator[Fault]:
    need = imdg.separation(ours[0].goods, theirs[0].goods, ours[0].on_deck and theirs[0].on_deck)
    if not any(need):
        return
    for one, other in combinations(ours, 2) if ours is theirs else product(ours, theirs):
        along, across = _gaps(one, other)
        decks = _decks_between(stowage, one, other) if need.decks else 0
        if decks < need.decks or (along < need.fore_and_aft_m and across < need.athwartships_m):
            message = f"{_named(one)} and {_named(other)} need {wording.need_words(need)}"
            message += _what_they_have(need, along, across, decks)
            yield _fault("segregation", message, leg, one.unit, other.unit)


def _gaps(one: DangerousUnit, other: DangerousUnit) -> tuple[float, float]:
    """Between two bodies seen from above: fore and aft, and athwartships."""
    aft, starboard, fore, port = one.bounds
    their_aft, their_starboard, their_fore, their_port = other.bounds
    along = max(aft - their_fore, their_aft - fore, 0.0)
    across = max(starboard - their_port, their_starboard - port, 0.0)
    return along, across


def _decks_between(stowage: Stowage, one: DangerousUnit, other: DangerousUnit) -> int:
    low, high = sorted((one, other), key=lambda stowed: stowed.floor_m)
    decks = fire_tight_decks(stowage.project.ship, low.floor_m, high.floor_m)
    return sum(deck.covers(low.unit.body) for deck in decks)


def _what_they_have(need: imdg.Separation, along: float, across: float, decks: int) -> str:
    if math.isinf(need.fore_and_aft_m):
        return ""
    gaps = [along] if math.isinf(need.athwartships_m) else [along, across]
    words = f"; they have {' and '.join(map(_true_gap, gaps))}"
    return f"{words}, and {wording.fire_tight_words(decks)}" if need.decks else words


def _true_gap(between_bodies_m: float) -> str:
    """The checker's bodies are a little smaller than life."""
    return wording.distance(max(between_bodies_m - 2 * SLACK_M, 0.0))
