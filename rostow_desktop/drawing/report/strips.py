"""Choosing a deck's scale, and cutting it into strips that fit the paper."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from PySide6.QtCore import QRectF, QSizeF

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.analysis.wording import HAZARDS
from rostow_desktop.drawing.report.facts import Facts
from rostow_desktop.drawing.report.paper_cargo import PaperCargo
from rostow_desktop.model import Deck, Surface

POINTS_PER_METRE = 72 / 0.0254
_RATIOS = (750, 700, 600, 550, 500, 450, 400, 350, 300, 250, 200, 150, 125, 100)
_LARGEST_BY_CHOICE = 200
_LEAST_BADGE = 5.5
_FREIGHT_M = 9.0
_LARGEST_FOR_PARTICULARS = 400
"""Freight that does not show its particulars at this scale has them under the strip."""
_MOST_STRIPS = 60
"""Past this a deck is no ship's, and is shrunk rather than printed on reams."""
TRIMMINGS = 56.0
"""The usual height of a strip's heading, callouts and ruler."""


@dataclass(frozen=True)
class Level:
    """What one drawing shows: a deck, or the panels that hang over it."""

    deck: Deck
    panels: bool

    @property
    def surfaces(self) -> Sequence[Surface]:
        return self.deck.panels if self.panels else (self.deck,)

    @property
    def name(self) -> str:
        return f"Panels over {self.deck.name}" if self.panels else self.deck.name

    def units(self, facts: Facts, leg: int) -> list[Unit]:
        return [unit for each in self.surfaces for unit in facts.stowage.units_on(leg, each.id)]


def levels(facts: Facts, leg: int) -> list[Level]:
    """From the top down. Empty panels need no drawing: their heights are on their deck's."""
    decks = sorted(facts.project.ship.decks, key=lambda deck: -deck.floor_m)
    every = [Level(deck, panels) for deck in decks for panels in (True, False)]
    return [level for level in every if not level.panels or level.units(facts, leg)]


@dataclass(frozen=True)
class Strip:
    """`window` is in ship coordinates. Each unit of a level belongs to exactly one strip."""

    level: Level
    ratio: int
    window: QRectF
    units: Sequence[Unit]
    part: int
    parts: int

    @property
    def scale(self) -> float:
        return POINTS_PER_METRE / self.ratio


def _legible(cargo: PaperCargo, units: Sequence[Unit], ratio: int) -> bool:
    for unit in units:
        shape = cargo.shape(unit, POINTS_PER_METRE / ratio)
        detailed = unit.cargo.length_m >= _FREIGHT_M and ratio > _LARGEST_FOR_PARTICULARS
        wanted = len(cargo.particulars(unit)) + 1 if detailed else 1
        hazardous = not HAZARDS.keys().isdisjoint(shape.livery.marks)
        if shape.shows(cargo.words(unit)) < wanted or (hazardous and shape.badge < _LEAST_BADGE):
            return False
    return True


class Cutter:
    """Cuts a level into strips. `ratios` are the scales worth trying, from the smallest at which
    each unit's number and hazard marks, and the particulars of the freight, can be read."""

    def __init__(self, cargo: PaperCargo, level: Level, room: QSizeF) -> None:
        self._level, self._room = level, room
        self._units = level.units(cargo.facts, cargo.leg)
        bounds = shapely.bounds([unit.body for unit in self._units]).reshape(-1, 4)
        self._longest = (bounds[:, 2:] - bounds[:, :2]).max(axis=0, initial=0)
        outlines = [corner for each in level.surfaces for corner in each.outline] or [(0, 0)]
        corners = np.concatenate([outlines, bounds.reshape(-1, 2)])
        self._origin, self._size = corners.min(axis=0), np.maximum(np.ptp(corners, axis=0), 1)
        samples = cargo.samples(self._units)
        least = next((r for r in _RATIOS if _legible(cargo, samples, r)), _RATIOS[-1])
        while math.prod(self._counts(least)) > _MOST_STRIPS:
            least *= 2
        self.ratios = [least, *(r for r in _RATIOS if _LARGEST_BY_CHOICE <= r < least)]

    def _counts(self, ratio: int) -> tuple[int, int]:
        """Along and across. A strip reaches past its cut far enough to show its units whole."""
        room = self._room.width(), self._room.height() - 2.2 * TRIMMINGS
        counts = []
        for size, longest, points in zip(self._size, self._longest, room, strict=True):
            metres = points * ratio / POINTS_PER_METRE
            if size <= metres or size + longest <= 2 * metres:
                counts.append(1 if size <= metres else 2)
            else:
                counts.append(math.ceil(size / max(metres - longest, 1e-6)))
        return counts[0], counts[1]

    def strips(self, ratio: int) -> list[Strip]:
        counts = np.array(self._counts(ratio))
        step, units = self._size / counts, self._units
        centres = np.array([unit.placement.pose[1:3] for unit in units]).reshape(-1, 2)
        homes = np.clip((centres - self._origin) // step, 0, counts - 1)
        cells = [(x, y) for y in reversed(range(counts[1])) for x in range(counts[0])]
        strips = []
        for part, cell in enumerate(cells, 1):
            low = np.maximum(self._origin + step * cell - self._longest / 2, self._origin)
            high = self._origin + np.minimum(step * cell + step + self._longest / 2, self._size)
            own = [units[index] for index in np.flatnonzero((homes == cell).all(axis=1))]
            window = QRectF(*low.tolist(), *(high - low).tolist())
            strips.append(Strip(self._level, ratio, window, own, part, len(cells)))
        return strips
