"""Where each deck lies on the canvas. All are at one scale, in the ship's metres."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import shapely
from PySide6.QtCore import QPointF, QRectF, QSizeF

from rostow_desktop.analysis.stowage import polygon
from rostow_desktop.model import Deck, Point, Ship

_TITLE_PIXELS = 24
_BLANK = QRectF(0, -10, 100, 20)


@dataclass(frozen=True)
class Row:
    """A deck, or its panels: they get a row of their own, so that they hide nothing.

    `origin` is where the ship's (0, 0) lies on the canvas, and `box` what the row covers there.
    """

    deck: str
    of_panels: bool
    origin: QPointF
    box: QRectF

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


def row_keys(ship: Ship, decks: Collection[str] | None, panels: bool) -> list[tuple[Deck, bool]]:
    """From the top of the ship down."""
    shown = [deck for deck in ship.decks if decks is None or deck.id in decks] or ship.decks
    return [
        (deck, of_panels)
        for deck in sorted(shown, key=lambda deck: -deck.floor_m)
        for of_panels in ((True, False) if deck.panels and panels else (False,))
    ]


def lay_out(keys: Sequence[tuple[Deck, bool]], room: QSizeF) -> list[Row]:
    """In as many columns as shows the decks largest in `room` pixels."""
    if not keys:
        return []
    whole = extent([_box(deck) for deck, _ in keys])

    def scale(columns: int) -> float:
        rows = math.ceil(len(keys) / columns)
        height = max(room.height() - rows * _TITLE_PIXELS, room.height() / 3, 1)
        across = max(room.width(), 1) / (columns * whole.width() * 1.06)
        return min(across, height / (rows * whole.height()))

    # One column shows what stands over what, so a second has to earn its place.
    columns = max(range(1, 5), key=lambda count: scale(count) / (1.3 if count > 1 else 1))
    length = math.ceil(len(keys) / columns)
    pitch = whole.height() + _TITLE_PIXELS / scale(columns)
    rows = []
    for index, (deck, of_panels) in enumerate(keys):
        column, line = divmod(index, length)
        origin = QPointF(round(column * whole.width() * 1.06), -line * pitch)
        rows.append(Row(deck.id, of_panels, origin, whole.translated(origin)))
    return rows


def extent(boxes: Sequence[QRectF]) -> QRectF:
    whole = QRectF()
    for box in boxes:
        whole = whole.united(box)
    return whole if min(whole.width(), whole.height()) > 0.1 else QRectF(_BLANK)


def box_round(points: Sequence[Point]) -> QRectF:
    if not points:
        return QRectF()
    along, across = zip(*points, strict=True)
    return QRectF(QPointF(min(along), min(across)), QPointF(max(along), max(across)))


def _box(deck: Deck) -> QRectF:
    return box_round(deck.outline)
