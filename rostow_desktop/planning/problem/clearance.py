"""Clear heights and floor strength: the parts of one floor that a vehicle has to keep off."""

from functools import cache

import shapely
from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis.stowage import SLACK_M, polygon
from rostow_desktop.model import Panel, Project, Surface
from rostow_desktop.planning.problem.cargo_groups import DrivingClass

_OPEN_SHARE = 0.5
"""A panel is lowered to pass its cargo under beams if they would close more of it than this."""


class Clearance:
    """The limits of height and pressure on one surface. A `lift` is a panel's height.

    `overhead` are the panels that hang over it, by floor index. Of two that overlap, the one
    that stows higher is kept above the other.
    """

    def __init__(self, project: Project, surface: Surface) -> None:
        self._surface = surface
        self._deck = project.ship.deck_of(surface.id)
        self._decks = project.ship.decks
        self._gap = project.rules.overhead_gap_m
        self._outline = polygon(surface.outline)
        self._panel = surface if isinstance(surface, Panel) else None
        ids = list(project.ship.surfaces())
        tiers = sorted(self._deck.panels, key=lambda panel: panel.stowed_height_m)
        above = tiers[tiers.index(self._panel) + 1 :] if self._panel else self._deck.panels
        self.overhead = {
            ids.index(panel.id): panel
            for panel in above
            if polygon(panel.outline).buffer(-SLACK_M).intersects(self._outline)
        }
        self.lift_for = cache(self._lift_for)

    def clears(self, height: float, clear_height: float) -> bool:
        return height + self._gap <= clear_height + 1e-9

    def carries(self, height: float, lift: float) -> bool:
        """Whether a vehicle may be on the surface at this lift, if it keeps off what is barred."""
        under_ceiling = self.clears(height, self._deck.clear_height_m - lift)
        return under_ceiling and lift <= self.lift_for(height) + 1e-9

    def hangs_too_low(self, panel: int, lift: float, height: float) -> bool:
        """Whether a panel overhead bars a vehicle."""
        return not self.clears(
            height, lift - self.overhead[panel].thickness_m - self.lift_for(height)
        )

    def collides(self, own_lift: float, panel: int, lift: float) -> bool:
        """Whether this panel is not clear under one overhead."""
        return own_lift > lift - self.overhead[panel].thickness_m + 1e-9

    def barred(self, vehicle: DrivingClass) -> BaseGeometry:
        """What is too low or too weak for a vehicle, whatever the panels overhead do."""
        surface = self._surface
        lift = self.lift_for(vehicle.height)
        if vehicle.pressure > surface.max_pressure_t_m2 or not self.carries(vehicle.height, lift):
            return self._outline
        limits = [(polygon(area.outline), area) for area in surface.areas]
        shapes = [
            shape
            for shape, area in limits
            if vehicle.pressure > (area.max_pressure_t_m2 or vehicle.pressure)
            or not self.clears(vehicle.height, area.clear_height_m or float("inf"))
        ]
        beams = self._beams()
        shapes += [shape for shape, clear in beams if not self.clears(vehicle.height, clear - lift)]
        return shapely.union_all(shapes)

    def _beams(self) -> list[tuple[BaseGeometry, float]]:
        """Ceilings over the deck and its panels alike: low areas, and decks that lie too low."""
        deck = self._deck
        beams = [(area.outline, area.clear_height_m) for area in deck.areas if area.clear_height_m]
        for other in self._decks:
            if other is not deck and 0 <= other.floor_m - deck.floor_m < deck.clear_height_m:
                beams.append((other.outline, other.floor_m - deck.floor_m))
        return [(polygon(outline), clear) for outline, clear in beams]

    def _lift_for(self, height: float) -> float:
        """The highest that a panel hangs with such a vehicle on it; 0 for a deck."""
        if self._panel is None:
            return 0.0
        ceilings = self._beams()
        for panel in self.overhead.values():
            ceilings.append((polygon(panel.outline), panel.stowed_height_m - panel.thickness_m))
        top = self._deck.clear_height_m
        open_m2 = {}
        for ceiling in (top, *(clear for _, clear in ceilings if clear < top)):
            lift = lock_at_most(self._panel, ceiling - height - self._gap)
            low = [shape for shape, clear in ceilings if not self.clears(height, clear - lift)]
            open_m2[lift] = self._outline.difference(shapely.union_all(low)).area
        enough = _OPEN_SHARE * max(open_m2.values())
        return max(lift for lift, area in open_m2.items() if area >= enough)


def lock_at_most(panel: Panel, height: float) -> float:
    """The highest position not above `height`, or else the lowest that there is."""
    levels = [h for h in panel.levels_m if panel.min_height_m <= h <= panel.max_height_m]
    if levels:
        return max((level for level in levels if level <= height + 1e-9), default=min(levels))
    return max(panel.min_height_m, round(min(height, panel.max_height_m), 9))


def lock_at_least(panel: Panel, height: float) -> float:
    """The lowest position not below `height`, or else the highest that there is."""
    levels = panel.levels_m or [round(max(height, panel.min_height_m), 9)]
    least = max(height - 1e-9, panel.min_height_m)
    fitting = [level for level in levels if least <= level <= panel.max_height_m]
    return min(fitting, default=panel.stowed_height_m)
