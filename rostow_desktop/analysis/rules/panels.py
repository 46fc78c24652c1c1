"""Hoistable panels."""

from collections.abc import Iterator
from itertools import combinations

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import SLACK_M, SLIVER_M2, Stowage, polygon
from rostow_desktop.model import Panel, UnitKey


class Panels(Rule):
    """Each panel stands at a height at which it locks, and moves only when it is empty.

    Panels that overlap can neither pass through each other nor carry cargo at one height.
    """

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        for leg in range(len(stowage.legs)):
            for panel in stowage.panels.values():
                yield from _height_faults(stowage, leg, panel)
                if leg:
                    yield from _move_faults(stowage, leg, panel)
        for deck in stowage.project.ship.decks:
            for one, other in combinations(deck.panels, 2):
                if polygon(one.outline).intersection(polygon(other.outline)).area > SLIVER_M2:
                    yield from _collisions(stowage, one, other)


def _height_faults(stowage: Stowage, leg: int, panel: Panel) -> Iterator[Fault]:
    given = stowage.plan.legs[leg].panel_heights_m if leg < len(stowage.plan.legs) else {}
    if panel.id not in given:
        yield Fault("panel", f"{panel.name} has no height", leg, panel.id, code="no-height")
        return
    height = given[panel.id]
    in_range = panel.min_height_m - SLACK_M <= height <= panel.max_height_m + SLACK_M
    off_level = min((abs(height - level) for level in panel.levels_m), default=0.0)
    if not in_range or off_level > SLACK_M:
        message = f"{panel.name} does not lock at {height:g} m"
        yield Fault("panel", message, leg, panel.id, code="no-lock")


def _move_faults(stowage: Stowage, leg: int, panel: Panel) -> Iterator[Fault]:
    travel = stowage.panel_height_m(leg, panel.id) - stowage.panel_height_m(leg - 1, panel.id)
    if abs(travel) <= SLACK_M:
        return
    riders = tuple(u.key for u in stowage.stayers(leg) if u.placement.surface == panel.id)
    if riders:
        message = f"{panel.name} moves with cargo on it"
        yield Fault("panel", message, leg, panel.id, riders, code="moves-loaded")


def _collisions(stowage: Stowage, one: Panel, other: Panel) -> Iterator[Fault]:
    """The units named are those on either panel: without them, both could stay stowed."""
    was_above = None
    riders: list[UnitKey] = []
    for leg in range(len(stowage.legs)):
        rise = stowage.panel_height_m(leg, one.id) - stowage.panel_height_m(leg, other.id)
        apart = rise >= one.thickness_m - SLACK_M or -rise >= other.thickness_m - SLACK_M
        aboard = [u.key for panel in (one, other) for u in stowage.units_on(leg, panel.id)]
        if aboard and not apart:
            message = f"{one.name} and {other.name} overlap, and stand at the same height"
            yield Fault("panel", message, leg, one.id, tuple(aboard), None, "collides", other.id)
        elif apart and was_above not in (None, rise > 0):
            message = f"{one.name} and {other.name} overlap, and cannot pass each other"
            keys = tuple(dict.fromkeys(aboard + riders))
            yield Fault("panel", message, leg, one.id, keys, None, "passes", other.id)
        if apart:
            was_above, riders = rise > 0, aboard
