"""Where each deck lies on the canvas. All are at one scale, in the ship's metres."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import shapely
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QTransform

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.drawing.arrangement import arrange
from rostow_desktop.drawing.ramps import FLAP_M
from rostow_desktop.drawing.view import box_round, extent
from rostow_desktop.model import Deck, Point, Ship, Surface, limits

_HEADING_PIXELS, _PANEL_NAME_PIXELS = 22, 9


@dataclass(frozen=True)
class DeckRow:
    """A deck, or its panels: they get a row of their own, so that they hide nothing.

    `origin` is where the ship's (0, 0) lies on the canvas, and `box` what the row covers there.
    """

    deck: str
    of_panels: bool
    origin: QPointF
    box: QRectF

    @property
    def placing(self) -> QTransform:
        return QTransform.fromTranslate(self.origin.x(), self.origin.y())

    def reach(self, ship: Ship, deck: Deck) -> QRectF:
        """All that painting the deck may touch. A half-drawn part can lie off its outline."""
        return _reach(ship, deck).translated(self.origin).united(self.box)

    def surfaces(self, deck: Deck) -> list[str]:
        return [panel.id for panel in deck.panels] if self.of_panels else [deck.id]

    def surface_at(self, deck: Deck, at: Point) -> str:
        if not (self.of_panels and deck.panels):
            return deck.id
        return min(deck.panels, key=lambda p: polygon(p.outline).distance(shapely.Point(at))).id

    def distance(self, point: QPointF) -> float:
        box, x, y = self.box, point.x(), point.y()
        return math.hypot(
            max(box.left() - x, x - box.right(), 0), max(box.top() - y, y - box.bottom(), 0)
        )


def row_keys(
    ship: Ship, decks: Collection[str] | None, with_panels: Collection[str]
) -> list[tuple[Deck, bool]]:
    """From the top of the ship down. The decks in `with_panels` get a row for their panels."""
    shown = [deck for deck in ship.decks if decks is None or deck.id in decks] or ship.decks
    return [
        (deck, of_panels)
        for deck in sorted(shown, key=lambda deck: -deck.floor_m)
        for of_panels in ((True, False) if deck.panels and deck.id in with_panels else (False,))
    ]


def lay_out(keys: Sequence[tuple[Deck, bool]], room: QSizeF) -> list[DeckRow]:
    """As large as the decks can be shown in `room` pixels."""
    if not keys:
        return []
    boxes = [extent([box_round(deck.outline)]) for deck, _ in keys]
    # Panels have their names along their edges, inside the heading.
    heading = _HEADING_PIXELS + _PANEL_NAME_PIXELS * any(of_panels for _, of_panels in keys)
    _, places = arrange(boxes, room + QSizeF(0, heading), heading)
    return [
        DeckRow(deck.id, of_panels, place.origin, place.box)
        for (deck, of_panels), place in zip(keys, places, strict=True)
    ]


def _reach(ship: Ship, deck: Deck) -> QRectF:
    if deck.background:
        far = limits.MAX_COORDINATE_M
        return QRectF(-far, -far, 2 * far, 2 * far)
    surfaces: dict[str, Surface] = {deck.id: deck, **{panel.id: panel for panel in deck.panels}}
    ends = (end for ramp in ship.ramps for end in (ramp.start, ramp.end))
    points = [end.at for end in ends if end.at and end.surface in surfaces]
    for surface in surfaces.values():
        points += surface.outline
        points += (corner for area in surface.areas for corner in area.outline)
        for lane in surface.lanes:
            points += (lane.aft_m, lane.y_m - lane.width_m), (lane.fore_m, lane.y_m + lane.width_m)
    return box_round(points).adjusted(-FLAP_M, -FLAP_M, FLAP_M, FLAP_M)
