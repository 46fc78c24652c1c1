"""Paints the rows of a canvas with the renderer that also prints them."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QTransform

from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.signs import paint_signs, panel_caption
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.drawing.surface import paint_surface
from rostow_desktop.drawing.view import View, in_dots
from rostow_desktop.model import Deck, Ship, Surface, UnitKey
from rostow_desktop.ui.canvas_cargo import CargoPicture
from rostow_desktop.ui.canvas_layout import Row
from rostow_desktop.ui.dialogs import counted

Overlay = Callable[[View, str], None]


@dataclass(frozen=True)
class Scene:
    ship: Ship
    style: Style
    hidden: Collection[str]
    cargo: CargoPicture | None
    faulty: Collection[UnitKey]
    selected: Collection[UnitKey]
    underlays: Sequence[Overlay]
    overlays: Sequence[Overlay]

    def paint(self, painter: QPainter, rows: Sequence[Row], to_pixels: QTransform) -> None:
        decks = {deck.id: deck for deck in self.ship.decks}
        frames = [
            (row, decks[row.deck], QTransform.fromTranslate(*row.origin.toTuple()) * to_pixels)
            for row in rows
            if row.deck in decks
        ]
        for row, deck, transform in frames:
            painter.setWorldTransform(transform)
            self._paint_heading(painter, row, deck)
            for surface in deck.panels if row.of_panels else (deck,):
                self._paint_surface(painter, surface)
            if row.of_panels and "label" not in self.hidden:
                self._name_panels(painter, deck)
        for row, deck, transform in frames:
            painter.setWorldTransform(transform)
            for surface_id in row.surfaces(deck):
                _paint_all(painter, self.overlays, surface_id)
        painter.setWorldTransform(QTransform())

    def _paint_surface(self, painter: QPainter, surface: Surface) -> None:
        cargo, style = self.cargo, self.style
        paint_surface(painter, surface, style, self.hidden)
        _paint_all(painter, self.underlays, surface.id)
        layer = cargo.layer(surface.id) if cargo else None
        if cargo and layer:
            cargo.paint_gaps(painter, surface, style)
            layer.paint(painter, style, self.faulty, self.selected)
        heights = cargo.panel_heights_m if cargo else None
        paint_signs(painter, self.ship, surface, style, self._unsigned(surface), heights, layer)

    def _unsigned(self, surface: Surface) -> Collection[str]:
        """Panels are named in their own row, where the name of their ramp would mislead."""
        if isinstance(surface, Deck):
            return {*self.hidden, "panel"} if self.cargo else self.hidden
        return self.hidden if surface.areas else {*self.hidden, "label"}

    def _name_panels(self, painter: QPainter, deck: Deck) -> None:
        """Across each panel's outer edge, where it hides the least cargo."""
        heights = self.cargo.panel_heights_m if self.cargo else {}
        with in_dots(painter) as view:
            for panel in deck.panels:
                box, height = view.polygon(panel.outline).boundingRect(), heights.get(panel.id)
                short = "" if height is None else f"{height:.2f} m"
                wordings = (panel_caption(panel, height), short)
                words = next((w for w in wordings if text_width(w, 10) + 8 < box.width()), "")
                if words and box.height() > 18 and view.shows(box, 12):
                    to_port = box.center().y() < view.point((0, 0)).y()
                    plate = QRectF(0, 0, text_width(words, 10) + 6, 12)
                    y = box.top() - 2 if to_port else box.bottom() + 2
                    plate.moveCenter(QPointF(box.center().x(), y))
                    painter.fillRect(plate, self.style.background)
                    write(painter, plate.left() + 3, y, words, 10, self.style.panel)

    def _paint_heading(self, painter: QPainter, row: Row, deck: Deck) -> None:
        style = self.style
        with in_dots(painter) as view:
            box = view.to_dots.mapRect(row.box.translated(-row.origin))
            if not view.shows(box, 24):
                return
            if row.of_panels:
                painter.setPen(pen(style.lane, 1, (4, 4)))
                painter.setBrush(faded(style.floor, 0.25))
                painter.drawPolygon(view.polygon(deck.outline))
            left, y = (
                max(box.left(), view.visible.left() + 6),
                box.top() - (14 if row.of_panels else 9),
            )
            name = f"Panels over {deck.name}" if row.of_panels else deck.name
            name = elide(name, max(box.right() - left, 60), 12, True)
            write(painter, left, y, name, 12, style.text, bold=True)
            left += text_width(name, 12, True) + 10
            if box.right() - left > 30:
                remark = elide(self._remark(row, deck), box.right() - left, 11)
                write(painter, left, y, remark, 11, style.faint)

    def _remark(self, row: Row, deck: Deck) -> str:
        if not self.cargo:
            return ""
        units = sum(len(self.cargo.layer(surface).units) for surface in row.surfaces(deck))
        return counted(units, "unit") if units else "empty"


def _paint_all(painter: QPainter, overlays: Sequence[Overlay], surface_id: str) -> None:
    for overlay in overlays:
        with in_dots(painter) as view:
            overlay(view, surface_id)
