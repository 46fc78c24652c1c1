"""The ship seen from starboard: decks, panel positions, ramps and the heights of cargo."""

from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPixmap, QPolygonF, QTransform
from PySide6.QtWidgets import QWidget

from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.arrangement.ramps import Footprint, footprint, level_m
from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.style import blend, faded, pen
from rostow_desktop.drawing.surface import SKY
from rostow_desktop.drawing.trips import trip_looks
from rostow_desktop.model import Area, Deck, Item, Outline, Panel, Plan, Ramp
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.shapes import bounds

_MARGIN = 8
_CAPTION_WIDTH = 180
_TEXT = 10
_MOST_SAMPLES = 6
_QUAY_M = 6.0
"""How far a shore ramp is drawn."""


def _span(outline: Outline, low: float, high: float) -> QRectF:
    aft, _, fore, _ = bounds(outline)
    return QRectF(aft, low, fore - aft, high - low)


def _profile(ramp: Ramp, stowage: Stowage) -> list[QPointF]:
    """A ramp's slope, a lift's shaft, or a shore ramp going down to the quay."""
    ship, start, end = stowage.project.ship, ramp.start, ramp.end
    if end.at is None or end.surface not in stowage.surfaces:
        return []
    place, level = footprint(ramp), level_m(ship, end.surface)
    if ramp.from_shore:
        door = place or Footprint(end.at, end.heading_deg or 0.0, 0.0, 0.0)
        return [QPointF(door.origin[0], level), QPointF(door.point(-_QUAY_M)[0], level - 1)]
    if start.at is None or start.surface not in stowage.surfaces:
        return []
    near, far = (place.origin, place.point(place.length_m)) if place else (start.at, end.at)
    first, last = QPointF(near[0], level_m(ship, start.surface)), QPointF(far[0], level)
    if ramp.kind == "lift":
        return [first, QPointF(last.x(), first.y()), last, QPointF(first.x(), last.y()), first]
    return [first, last]


class SideView(QWidget):
    """With no plan, one vehicle of each booked height stands on each deck that it fits."""

    def __init__(self, editor: Editor, canvas: Canvas) -> None:
        super().__init__()
        self._editor, self._canvas = editor, canvas
        self._picture: QPixmap | None = None
        self._to_dots = QTransform()
        self.setAccessibleName("Side view")
        self.setMinimumHeight(70)
        for signal in (editor.changed, editor.restyled, canvas.leg_changed):
            signal.connect(self._invalidate)

    def _invalidate(self) -> None:
        self._picture = None
        self.update()

    def box_of(self, deck: Deck) -> QRectF:
        """In pixels, from the floor to the ceiling."""
        ceiling = deck.floor_m + deck.clear_height_m
        return self._to_dots.mapRect(_span(deck.outline, deck.floor_m, ceiling))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for deck in self._editor.ship.decks:
            box = self.box_of(deck)
            if box.top() <= event.position().y() <= box.bottom():
                self._editor.select([Item("deck", deck.id)], reveal=True)

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._picture is None or self._picture.size() != self.size() * ratio:
            self._picture = QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(self._editor.style.background)
            with QPainter(self._picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self._paint(painter)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)

    def _paint(self, painter: QPainter) -> None:
        editor, decks = self._editor, self._editor.ship.decks
        aft, _, fore, _ = bounds([corner for deck in decks for corner in deck.outline])
        aft, fore = aft - _QUAY_M, fore + _QUAY_M
        low = min((deck.floor_m for deck in decks), default=0)
        high = max((deck.floor_m + deck.clear_height_m for deck in decks), default=0)
        room = self.rect().toRectF().adjusted(_MARGIN, _MARGIN, -_CAPTION_WIDTH, -_MARGIN)
        along = max(room.width(), 1) / max(fore - aft, 1)
        # Heights are stretched to be legible, but not so far that a car looks like a wardrobe.
        up = min(room.height() / max(high - low, 1), along * 2.5)
        bottom = room.center().y() + (high - low) * up / 2
        self._to_dots = QTransform(along, 0, 0, -up, room.left() - aft * along, bottom + low * up)
        stowage = editor.document.stowage or Stowage(editor.project, Plan(legs=()))
        for deck in decks:
            self._paint_deck(painter, deck, room.right())
        self._paint_cargo(painter, stowage)
        for deck in decks:
            for panel in deck.panels:
                self._paint_panel(painter, deck, panel, stowage)
        self._paint_ramps(painter, stowage)
        for deck in () if editor.document.stowage else decks:
            self._paint_samples(painter, deck, stowage)

    def _paint_deck(self, painter: QPainter, deck: Deck, right: float) -> None:
        style, box = self._editor.style, self.box_of(deck)
        current = deck == self._editor.deck
        painter.fillRect(box, blend(style.floor, style.selection, 0.08 * current))
        if deck.weather_deck:
            painter.fillRect(box, faded(SKY, 0.13))
        for area in (area for area in deck.areas if area.ramp is None):
            self._paint_area(painter, deck, area)
        painter.setPen(pen(style.selection if current else faded(style.hull, 0.5), 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)
        painter.setPen(pen(style.patrol if deck.fire_tight else style.hull, 1.8))
        painter.drawLine(box.bottomLeft(), box.bottomRight())
        if box.height() >= _TEXT - 2 or current:
            height, y = f"{deck.clear_height_m:g} m clear", box.center().y()
            name = elide(deck.name, _CAPTION_WIDTH - 32 - text_width(height, _TEXT), _TEXT, current)
            write(painter, right + 12, y, name, _TEXT, style.text, current)
            write(painter, self.width() - _MARGIN, y, height, _TEXT, style.faint, anchor=1)

    def _paint_area(self, painter: QPainter, deck: Deck, area: Area) -> None:
        style, ceiling = self._editor.style, deck.floor_m + deck.clear_height_m
        if area.kind == "obstacle":
            low, colour = deck.floor_m, faded(style.obstacle, 0.25)
        elif area.clear_height_m and area.clear_height_m < deck.clear_height_m:
            low, colour = deck.floor_m + area.clear_height_m, faded(style.limit, 0.45)
        elif area.weather_deck:
            low, colour = deck.floor_m, faded(SKY, 0.13)
        else:
            return
        painter.fillRect(self._to_dots.mapRect(_span(area.outline, low, ceiling)), colour)

    def _paint_panel(self, painter: QPainter, deck: Deck, panel: Panel, stowage: Stowage) -> None:
        """Solid where it is on this leg, and dashed at the other heights that it can take."""
        editor = self._editor
        chosen = Item("panel", panel.id) in editor.selection
        colour = editor.style.selection if chosen else editor.style.panel
        painter.setPen(pen(faded(colour, 0.8), 1, (3, 3)))
        for level in panel.levels_m or (panel.min_height_m, panel.max_height_m):
            box = self._to_dots.mapRect(_span(panel.outline, *[deck.floor_m + level] * 2))
            painter.drawLine(box.topLeft(), box.topRight())
        top = deck.floor_m + stowage.panel_height_m(self._canvas.leg, panel.id)
        box = self._to_dots.mapRect(_span(panel.outline, top - panel.thickness_m, top))
        box.setHeight(max(box.height(), 2.5))
        painter.fillRect(box.adjusted(0.5, 0, -0.5, 0), colour)

    def _paint_ramps(self, painter: QPainter, stowage: Stowage) -> None:
        style = self._editor.style
        for ramp in self._editor.ship.ramps:
            chosen = Item("ramp", ramp.id) in self._editor.selection
            to_panel = stowage.panels.keys() & {ramp.start.surface, ramp.end.surface}
            if ramp.kind or chosen or not to_panel:
                colour = style.selection if chosen else style.ramp
                dashes = (3, 1.5) if ramp.kind in ("hoistable", "lift") else ()
                painter.setPen(pen(colour, 2.6 if chosen else 1.6, dashes))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawPolyline(self._to_dots.map(QPolygonF(_profile(ramp, stowage))))

    def _paint_cargo(self, painter: QPainter, stowage: Stowage) -> None:
        painter.setPen(pen(faded(self._editor.style.hull, 0.55), 0.6))
        for box, colour in self._units(stowage):
            painter.setBrush(blend(colour, self._editor.style.floor, 0.45))
            painter.drawRect(self._to_dots.mapRect(box))

    def _units(self, stowage: Stowage) -> Iterator[tuple[QRectF, QColor]]:
        """The tallest first, so that lower ones show in front of them."""
        leg, looks = self._canvas.leg, trip_looks(stowage.project)
        for surface in stowage.surfaces:
            floor = stowage.floor_m(leg, surface)
            distinct = {
                (-unit.cargo.height_m, round(unit.placement.x_m / 2)): unit
                for unit in stowage.units_on(leg, surface)
            }
            for _, unit in sorted(distinct.items()):
                length, colour = unit.cargo.length_m, looks[unit.cargo.booking.trip].colour
                aft = unit.placement.x_m - length / 2
                yield QRectF(aft, floor, length, unit.cargo.height_m), colour

    def _paint_samples(self, painter: QPainter, deck: Deck, stowage: Stowage) -> None:
        style, (aft, _, fore, _) = self._editor.style, bounds(deck.outline)
        sizes = {round(cargo.height_m, 1): cargo for cargo in stowage.cargo.values()}
        fitting = [c for _, c in sorted(sizes.items()) if stowage.clears(c, deck.clear_height_m)]
        for cargo in fitting[::-1][:_MOST_SAMPLES]:
            fore -= cargo.length_m + 1
            if fore < aft:
                return
            box = self._to_dots.mapRect(QRectF(fore, deck.floor_m, cargo.length_m, cargo.height_m))
            painter.setPen(pen(style.faint, 0.8))
            painter.setBrush(blend(style.floor, style.faint, 0.15))
            painter.drawRoundedRect(box, 2, 2)
            height = f"{cargo.height_m:g}"
            for words in (f"{cargo.type.name} {height} m", f"{height} m", height):
                if text_width(words, _TEXT - 1) < box.width() - 1 and box.height() > _TEXT - 2:
                    x, y = box.center().x(), box.center().y()
                    write(painter, x, y, words, _TEXT - 1, style.text, anchor=0.5)
                    break
