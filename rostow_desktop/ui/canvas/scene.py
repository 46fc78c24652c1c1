"""Paints the rows of a canvas with the renderer that also prints them."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from itertools import product, zip_longest

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QTransform

from rostow_desktop.analysis.positions import painted_lanes
from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.lane_names import paint_lane_names
from rostow_desktop.drawing.signs import RampSign, paint_signs, panel_caption, ramp_signs
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.drawing.surface import paint_surface
from rostow_desktop.drawing.view import View, extent, in_dots
from rostow_desktop.model import Deck, Ship, Surface, UnitKey
from rostow_desktop.ui.canvas.cargo import CargoPicture
from rostow_desktop.ui.canvas.layout import DeckRow

Overlay = Callable[[View, str], None]


@dataclass(frozen=True)
class CanvasScene:
    """All that the canvas shows at one moment, and the painting of it."""

    ship: Ship
    rows: Sequence[DeckRow]
    style: Style
    hidden: Collection[str]
    cargo: CargoPicture | None
    faulty: Collection[UnitKey]
    selected: Collection[UnitKey]
    summarised: bool
    """Whether each heading sums up its deck's cargo."""

    def paint(self, painter: QPainter, to_pixels: QTransform) -> None:
        """The decks and the cargo, within the painter's clip."""
        clip = painter.clipBoundingRect()
        for row, deck in self._decks():
            if self.with_labels(to_pixels.mapRect(self._reach(row, deck))).intersects(clip):
                painter.setWorldTransform(row.placing * to_pixels)
                if row.of_panels:
                    self._paint_panels(painter, deck)
                else:
                    self._paint_surface(painter, deck)

    def paint_over(
        self, painter: QPainter, to_pixels: QTransform, overlays: Sequence[Overlay]
    ) -> None:
        """What may change with every frame. Headings do, since they keep in sight."""
        for row, deck in self._decks():
            painter.setWorldTransform(row.placing * to_pixels)
            with in_dots(painter) as view:
                self._paint_heading(view, row, deck)
                for surface_id, overlay in product(row.surfaces(deck), overlays):
                    painter.save()
                    overlay(view, surface_id)
                    painter.restore()
        painter.setWorldTransform(QTransform())

    def changed_since(self, old: "CanvasScene") -> list[QRectF] | None:
        """The parts of the canvas, in metres, that look different. None if all of it may."""
        if replace(old, ship=self.ship) != self:
            return None
        if old.ship is self.ship:
            return []
        pairs = zip_longest(old._decks(), self._decks())
        resigned, boxes = _signage(old.ship) != _signage(self.ship), []
        for before, after in pairs:
            if not (before and after) or before[0] != after[0]:
                return None
            if before[1] != after[1] or (resigned and old._signs(*before) != self._signs(*after)):
                boxes += [old._reach(*before).united(self._reach(*after))]
        return boxes

    @staticmethod
    def with_labels(pixels: QRectF) -> QRectF:
        """A ramp's name can stand well clear of its deck."""
        return pixels.adjusted(-200, -28, 200, 28)

    def _decks(self) -> list[tuple[DeckRow, Deck]]:
        decks = {deck.id: deck for deck in self.ship.decks}
        return [(row, decks[row.deck]) for row in self.rows if row.deck in decks]

    def _reach(self, row: DeckRow, deck: Deck) -> QRectF:
        """Units can be left off their deck too."""
        cargo = self.cargo
        loads = [cargo.extent(name) for name in row.surfaces(deck)] if cargo else []
        return extent([row.reach(self.ship, deck), *(box.translated(row.origin) for box in loads)])

    def _signs(self, row: DeckRow, deck: Deck) -> list[list[RampSign]]:
        return [ramp_signs(self.ship, surface_id) for surface_id in row.surfaces(deck)]

    def _paint_panels(self, painter: QPainter, deck: Deck) -> None:
        with in_dots(painter) as view:
            painter.setPen(pen(self.style.lane, 1, (4, 4)))
            painter.setBrush(faded(self.style.floor, 0.25))
            painter.drawPolygon(view.polygon(deck.outline))
        for panel in deck.panels:
            self._paint_surface(painter, panel)
        if "label" not in self.hidden:
            self._name_panels(painter, deck)

    def _paint_surface(self, painter: QPainter, surface: Surface) -> None:
        cargo, style = self.cargo, self.style
        paint_surface(painter, surface, style, self.hidden)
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
                    plate = QRectF(0, 0, text_width(words, 10) + 6, 10)
                    y = box.top() - 6 if to_port else box.bottom() + 7
                    plate.moveCenter(QPointF(box.center().x(), y))
                    painter.fillRect(plate, self.style.background)
                    write(painter, plate.left() + 3, y, words, 10, self.style.panel)

    def _paint_heading(self, view: View, row: DeckRow, deck: Deck) -> None:
        box, style = view.to_dots.mapRect(row.box.translated(-row.origin)), self.style
        if not view.shows(box, 24):
            return
        left = max(box.left(), view.visible.left() + 6)
        y = box.top() - (18 if row.of_panels else 9)
        name = f"Panels over {deck.name}" if row.of_panels else deck.name
        name = elide(name, max(box.right() - left, 60), 12, True)
        write(view.painter, left, y, name, 12, style.text, bold=True)
        left += text_width(name, 12, True) + 10
        wordings = (
            self.cargo.summaries(row.surfaces(deck)) if self.cargo and self.summarised else []
        )
        fitting = (words for words in wordings if text_width(words, 11) <= box.right() + 12 - left)
        write(view.painter, left, y, next(fitting, ""), 11, style.faint)
        if self.cargo and deck.lanes and not row.of_panels:
            stern = view.polygon(deck.outline).boundingRect().left()
            paint_lane_names(
                view.painter, painted_lanes(deck.lanes), view.to_dots, stern - 9, style
            )


def _signage(ship: Ship) -> object:
    """All that the signs at the ends of ramps depend on."""
    names = [surface.name for surface in ship.surfaces().values()]
    return ship.ramps, names, [deck.floor_m for deck in ship.decks]
