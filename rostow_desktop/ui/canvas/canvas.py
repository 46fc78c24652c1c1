"""The decks to scale, stern left and port side up, with the plan's cargo on them."""

from collections.abc import Collection, Mapping, Sequence

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QHideEvent, QImage, QPainter, QResizeEvent, QTransform
from PySide6.QtWidgets import QWidget

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.drawing.colouring import ColourBy
from rostow_desktop.drawing.style import Style
from rostow_desktop.drawing.view import box_round, extent
from rostow_desktop.model import Deck, Point, UnitKey
from rostow_desktop.ui.canvas.cache import Backdrop
from rostow_desktop.ui.canvas.cargo import CargoPicture
from rostow_desktop.ui.canvas.input import CanvasInput
from rostow_desktop.ui.canvas.layout import DeckRow, lay_out, row_keys
from rostow_desktop.ui.canvas.rulers import paint_rulers
from rostow_desktop.ui.canvas.scene import CanvasScene, Overlay
from rostow_desktop.ui.canvas.tool import Pointer, Tool
from rostow_desktop.ui.canvas.view import ScaledView
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.widgets.theme import current_style

_CLOSE_SCALE = 14.0
_Modifier = Qt.KeyboardModifier


class Canvas(ScaledView):
    """Over the ship come `underlays`, then `overlays`, and last the tool's own marks."""

    hinted = Signal(str)
    leg_changed = Signal()
    decks_changed = Signal()
    moment_changed = Signal()
    menu_asked = Signal(QPoint, object)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        self.rows: list[DeckRow] | None = None
        super().__init__(self._paint_all, parent)
        self.document, self.tool, self.leg, self.hint = document, Tool(), 0, ""
        self.decks: tuple[str, ...] | None = None
        self.hidden: frozenset[str] = frozenset()
        self.colour_by: ColourBy = "ports"
        self.summarised = False
        self.underlays: list[Overlay] = []
        self.overlays: list[Overlay] = []
        self.selected: Collection[UnitKey] = frozenset()
        self.moment: Sequence[Unit] | None = None
        self._heights_m: Mapping[str, float] | None = None
        self._dimmed: Collection[UnitKey] = frozenset()
        self._faulty: Collection[UnitKey] = frozenset()
        self._cargo: CargoPicture | None = None
        self._backdrop = Backdrop(self)
        self._backdrop.due.connect(self.redraw)
        self.input = CanvasInput(self)
        self.setAccessibleName("Decks")
        self.setMinimumSize(240, 160)
        document.replaced.connect(self._start_over)
        document.rewinding.connect(self.abandon_gesture)
        document.changed.connect(self._follow_edit)
        document.shown_changed.connect(self.redraw)
        document.assessed.connect(self._light_faults)
        self.fit()

    @property
    def look(self) -> Style:
        return current_style()

    @property
    def cargo(self) -> CargoPicture | None:
        stowage = self.document.stowage
        if "cargo" in self.hidden or stowage is None or self.leg >= len(stowage.legs):
            return None
        if self._cargo is None:
            self._cargo = CargoPicture(
                stowage, self.leg, self._dimmed, self.moment, self._heights_m, self.colour_by
            )
        return self._cargo

    def set_tool(self, tool: Tool) -> None:
        self.abandon_gesture()
        self.tool = tool
        self.redraw()

    def abandon_gesture(self) -> None:
        self.input.reset()
        if self.tool.busy:
            self.tool.cancel()
            self.document.cancel_preview()

    def redraw(self) -> None:
        grabbing = Qt.CursorShape.ClosedHandCursor
        self.viewport().setCursor(grabbing if self.input.panning else self.tool.cursor)
        self.viewport().update()
        if (hint := self.tool.hint) != self.hint:
            self.hint = hint
            self.hinted.emit(hint)

    def set_hidden(self, kinds: Collection[str]) -> None:
        """Kinds of shape, "cargo", or "empty panels" for their row among all the decks."""
        self.hidden = frozenset(kinds)
        self.arrange()
        self.redraw()

    def set_colouring(self, by: ColourBy) -> None:
        self.colour_by, self._cargo = by, None
        self.redraw()

    def set_dimmed(self, keys: Collection[UnitKey]) -> None:
        if keys != self._dimmed:
            self._dimmed, self._cargo = keys, None
            self.redraw()

    def set_leg(self, leg: int) -> None:
        leg = max(min(leg, self.document.project.voyage.leg_count - 1), 0)
        if leg != self.leg:
            self.leg, self._cargo, self._faulty = leg, None, frozenset()
            self.arrange()
            self._light_faults()
            self.leg_changed.emit()

    def show_moment(
        self,
        leg: int,
        units: Sequence[Unit] | None,
        panel_heights_m: Mapping[str, float] | None = None,
    ) -> None:
        """Shows `units` in place of the leg's own, until it is called with None."""
        self.moment, self._heights_m, self._cargo = units, panel_heights_m, None
        self.set_leg(leg)
        self.arrange()
        self.moment_changed.emit()
        self.redraw()

    def show_decks(self, decks: Collection[str] | None) -> None:
        """None shows all."""
        chosen = None if decks is None else tuple(decks)
        if chosen != self.decks:
            self.decks = chosen
            self.fit()
            self.decks_changed.emit()

    def fit(self) -> None:
        self.rows, self.fitted = lay_out(self._row_keys(), self.frame_room.size()), True
        self.frame(extent([row.box for row in self.rows]))

    def arrange(self) -> None:
        """Lays the decks out again if one has come or gone, but never under a gesture."""
        keys = self._row_keys()
        laid = [(row.deck, row.of_panels) for row in self.rows or ()]
        if laid != [(deck.id, of_panels) for deck, of_panels in keys] and not self.input.pressed:
            self.fit()

    def bring_into_view(
        self, surface_id: str, points: Sequence[Point] = (), zoom: bool = False
    ) -> None:
        """Moves the view only if it has to, unless `zoom` asks for a close look."""
        ship = self.document.shown.ship
        if surface_id not in ship.surfaces():
            return
        if self._row_of(surface_id) is None:
            self.show_decks([ship.deck_of(surface_id).id])
        if row := self._row_of(surface_id):
            box = box_round(points or ship.surfaces()[surface_id].outline).translated(row.origin)
            box = box.adjusted(-0.1, -0.1, 0.1, 0.1)
            if zoom or not self.room.contains(self.to_device.mapRect(box)):
                self.fitted = False
                most = max(self.pixel_scale, _CLOSE_SCALE if zoom else 0)
                self.frame(box.adjusted(-3, -3, 3, 3), most)

    def to_pixels(self, surface_id: str, at: Point) -> QPointF:
        row = self._row_of(surface_id)
        if row is None:
            raise KeyError(surface_id)
        return self.to_device.map(QPointF(*at) + row.origin)

    def pointer_at(
        self,
        pixel: QPointF,
        modifiers: Qt.KeyboardModifier = _Modifier.NoModifier,
        surface_id: str | None = None,
    ) -> Pointer | None:
        """On the nearest surface, or in the frame of the one given. None on a ship with no deck."""
        point = self.to_device.inverted()[0].map(pixel)
        decks = {deck.id: deck for deck in self.document.shown.ship.decks}
        rows = [row for row in self.rows or () if row.deck in decks]
        held = self._row_of(surface_id) if surface_id else None
        row = held or min(rows, key=lambda row: row.distance(point), default=None)
        if row is None:
            return None
        at = point.x() - row.origin.x(), point.y() - row.origin.y()
        surface = surface_id if held and surface_id else row.surface_at(decks[row.deck], at)
        shift, control = modifiers & _Modifier.ShiftModifier, modifiers & _Modifier.ControlModifier
        return Pointer(surface, at, self.pixel_m, bool(shift), bool(control))

    def picture(self) -> QImage:
        self._backdrop.forget()
        return self.viewport().grab().toImage()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        corner = self.to_device.inverted()[0].map(self.room.topLeft()) if self.rows else None
        super().resizeEvent(event)
        if self.rows is None:
            return
        if self.fitted and not self.tool.busy:
            self.fit()
        elif corner is not None:
            self.keep_corner(corner)

    def hideEvent(self, event: QHideEvent) -> None:
        self.abandon_gesture()

    def _row_keys(self) -> list[tuple[Deck, bool]]:
        ship = self.document.shown.ship
        with_panels = [] if "panel" in self.hidden else list(ship.decks)
        if "empty panels" in self.hidden and self.decks is None:
            with_panels = [deck for deck in with_panels if self._uses_panels(deck)]
        return row_keys(ship, self.decks, [deck.id for deck in with_panels])

    def _uses_panels(self, deck: Deck) -> bool:
        """On this leg; or, so that the decks keep still through a port call, on any."""
        stowage = self.document.stowage
        if stowage is None:
            return False
        legs = [self.leg] if self.moment is None else range(len(stowage.legs))
        return any(stowage.units_on(leg, panel.id) for leg in legs for panel in deck.panels)

    def _row_of(self, surface_id: str) -> DeckRow | None:
        decks = {deck.id: deck for deck in self.document.shown.ship.decks}
        rows = (row for row in self.rows or () if row.deck in decks)
        return next((row for row in rows if surface_id in row.surfaces(decks[row.deck])), None)

    def _start_over(self) -> None:
        self.abandon_gesture()
        self._faulty = frozenset()
        self.show_decks(None)
        self.fit()
        self.set_leg(0)

    def _follow_edit(self) -> None:
        self._cargo = None
        self.set_leg(self.leg)
        self.arrange()

    def _light_faults(self) -> None:
        """Units stay lit while an edit is being checked, and so do not flicker."""
        if self.document.verdict:
            self._faulty = self.document.findings.faulty(self.leg)
        self.redraw()

    def _paint_all(self, painter: QPainter) -> None:
        style, rows, to_device = self.look, self.rows or [], self.to_device
        painter.setWorldTransform(QTransform())
        painter.fillRect(self.rect(), style.background)
        painter.setClipRect(self.room.toRect())
        marked = self._faulty, self.selected, self.summarised
        scene = CanvasScene(self.document.shown.ship, rows, style, self.hidden, self.cargo, *marked)
        self._backdrop.paint(painter, scene, to_device, self.room.toRect())
        scene.paint_over(painter, to_device, [*self.underlays, *self.overlays, self.tool.paint])
        painter.setClipping(False)
        paint_rulers(painter, rows, to_device, self.room, style)
