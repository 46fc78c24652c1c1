"""Hoistable panels."""

from collections.abc import Iterator

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import SLACK_M, Stowage
from rostow_desktop.model import Panel


class Panels(Rule):
    """Each panel stands at a height at which it locks, and moves only when it is empty."""

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        for leg in range(len(stowage.legs)):
            for panel in stowage.panels.values():
                yield from _height_faults(stowage, leg, panel)
                if leg:
                    yield from _move_faults(stowage, leg, panel)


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
