"""The mouse and the arrow keys on the Stowage page: hover, select and carry units."""

import shapely
from PySide6.QtCore import QRectF, Qt

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.drawing.style import faded, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.model import Point
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.canvas.tool import Pointer, Tool
from rostow_desktop.ui.plan import edits, marks
from rostow_desktop.ui.plan.commands import named
from rostow_desktop.ui.plan.drag import UnitDrag
from rostow_desktop.ui.plan.drop_target import unit_at
from rostow_desktop.ui.plan.selection import Selection

_Key = Qt.Key
_ARROWS: dict[int, Point] = {
    _Key.Key_Left: (-1, 0),
    _Key.Key_Right: (1, 0),
    _Key.Key_Up: (0, 1),
    _Key.Key_Down: (0, -1),
}
_NUDGE_M, _STRIDE_M = 0.1, 1.0


class PlanTool(Tool):
    """The canvas tool for cargo."""

    def __init__(self, canvas: Canvas, selection: Selection) -> None:
        self._canvas, self._document, self._selection = canvas, canvas.document, selection
        self.hand = UnitDrag(canvas)
        self.hovered: Unit | None = None
        self._press: Pointer | None = None
        self._grabbed: Unit | None = None
        self._aim: tuple[str, Point] | None = None

    @property
    def busy(self) -> bool:
        return self._press is not None or self.hand.carry is not None

    @property
    def hint(self) -> str:
        if self._canvas.moment is not None:
            return "K plays or pauses. Close the sequence to change the plan."
        if self.hand.carry:
            return "Drop it on any deck. R turns it, Ctrl turns snapping off, Esc cancels."
        if self._selection.units:
            return (
                "Drag to move; arrows nudge. R turns, P pins, L marks as loaded, Delete shuts "
                "out. Ctrl+click adds a unit; S swaps two."
            )
        if self._document.stowage:
            return (
                "Click a unit to see its route, or drag it. Shift+drag selects many. "
                "Drag the floor to pan; the wheel zooms."
            )
        return "Press Plan (F5) to stow the cargo. Drag to pan; the wheel zooms."

    @property
    def cursor(self) -> Qt.CursorShape:
        if self.hand.carry:
            return Qt.CursorShape.ClosedHandCursor
        return Qt.CursorShape.OpenHandCursor if self.hovered else Qt.CursorShape.ArrowCursor

    def unit_under(self, pointer: Pointer) -> Unit | None:
        stowage = self._document.stowage
        if stowage is None or self._canvas.moment is not None:
            return None
        units = stowage.units_on(self._canvas.leg, pointer.surface)
        return unit_at(units, pointer.at, 2 * pointer.pixel_m)

    def fetch(self, booking: str) -> None:
        """Puts a unit from the shore in the hand, in the middle of the view."""
        stowage, middle = (
            self._document.stowage,
            self._canvas.pointer_at(self._canvas.room.center()),
        )
        if stowage and middle and self._canvas.moment is None:
            legs = stowage.cargo[booking].booking.legs
            self._canvas.set_leg(self._canvas.leg if self._canvas.leg in legs else legs.start)
            self.hand.fetch(stowage, booking)
            self.move(middle)

    def move(self, pointer: Pointer) -> None:
        press, stowage = self._press, self._document.stowage
        if press and self._grabbed and stowage and not self.hand.carry:
            if pointer.surface == press.surface and not pointer.left(press.at):
                return
            # Units on other decks have no place in this one's frame, so they stay behind.
            units = [u for u in self._selection.units if u.placement.surface == press.surface]
            self._selection.choose(unit.key for unit in units or [self._grabbed])
            self.hand.lift(stowage, self._selection.units, press.at)
        if self.hand.carry:
            self.hovered, self._aim = None, (pointer.surface, pointer.at)
            self.hand.move_to(pointer.surface, pointer.at, 0 if pointer.control else pointer.reach)
        elif not press:
            self.hovered = self.unit_under(pointer)

    def press(self, pointer: Pointer) -> None:
        if self.hand.carry:
            return
        unit, selection = self.unit_under(pointer), self._selection
        if pointer.shift or pointer.control:
            self._press, self.surface = pointer, pointer.surface
        elif unit:
            self._press, self._grabbed = pointer, unit
            selection.choose(selection.keys if unit.key in selection.keys else [unit.key])
        else:
            self._canvas.input.start_pan(on_click=selection.clear)

    def release(self, pointer: Pointer) -> None:
        press, selection = self._press, self._selection
        if self.hand.carry:
            self.move(pointer)
            self._drop()
        elif self._grabbed:
            selection.choose([self._grabbed.key])
        elif press and pointer.left(press.at):
            selection.choose(selection.keys | self._boxed(press, pointer))
        elif press and (unit := self.unit_under(press)):
            selection.choose(selection.keys ^ {unit.key})
        self.cancel()

    def double_click(self, pointer: Pointer) -> None:
        """On the floor, it goes between one deck and all."""
        if self.unit_under(pointer) or self.hand.carry or pointer.shift or pointer.control:
            self.press(pointer)
        else:
            deck = self._document.project.ship.deck_of(pointer.surface)
            self._canvas.show_decks(None if self._canvas.decks else [deck.id])

    def leave(self) -> None:
        self.hovered = None

    def key(self, key: int, modifiers: Qt.KeyboardModifier, repeating: bool) -> bool:
        if key in _ARROWS and (self.hand.carry or self._selection.units):
            step = _STRIDE_M if modifiers & Qt.KeyboardModifier.ShiftModifier else _NUDGE_M
            self._nudge(_ARROWS[key][0] * step, _ARROWS[key][1] * step)
        elif key in (_Key.Key_Return, _Key.Key_Enter) and self.hand.carry:
            self._drop()
        elif key == _Key.Key_R and self.hand.carry and self._aim:
            self.hand.turn(90)
            self.hand.move_to(*self._aim, 0)
        elif key == _Key.Key_Escape:
            self._selection.clear()
        else:
            return False
        return True

    def cancel(self) -> None:
        self.surface = self._press = self._grabbed = None
        self.hand.let_go()
        self._document.cancel_preview()

    def paint(self, view: View, surface: str) -> None:
        style = self._canvas.look
        if self.hovered and self.hovered.placement.surface == surface:
            marks.paint_outline(view, self.hovered, style.text, 1.6)
        if self._press and self.pointer and self.surface == surface:
            view.painter.setPen(pen(style.selection, 1, (4, 3)))
            view.painter.setBrush(faded(style.selection, 0.1))
            view.painter.drawRect(QRectF(view.point(self._press.at), view.point(self.pointer.at)))
        self.hand.paint(view, surface)

    def _boxed(self, start: Pointer, end: Pointer) -> set[tuple[str, int]]:
        """In the row where the box began: a deck, or all of its panels."""
        stowage = self._document.stowage
        if stowage is None or self._canvas.moment is not None:
            return set()
        deck, box = stowage.project.ship.deck_of(start.surface), shapely.box(*start.at, *end.at)
        surfaces = [deck.id] if deck.id == start.surface else [panel.id for panel in deck.panels]
        units = (unit for name in surfaces for unit in stowage.units_on(self._canvas.leg, name))
        return {unit.key for unit in units if box.intersects(unit.body)}

    def _drop(self) -> None:
        units, project = self.hand.units, self.hand.outcome()
        text = f"Put {named(units)} aboard" if self.hand.boarding else f"Move {named(units)}"
        self.hand.let_go()
        self._press = self._grabbed = None
        self._document.edit(text, project)
        self._selection.choose(unit.key for unit in units)

    def _nudge(self, along: float, across: float) -> None:
        if self.hand.carry and self._aim:
            surface, (x, y) = self._aim
            self._aim = surface, (x + along, y + across)
            self.hand.move_to(*self._aim, 0)
            return
        units, leg = self._selection.units, self._canvas.leg
        places = (unit.placement for unit in units)
        poses = {p.key: (p.surface, p.x_m + along, p.y_m + across, p.angle_deg) for p in places}
        project = edits.move(self._document.project, leg, poses)
        self._document.edit(f"Move {named(units)}", project, ("nudge", leg, self._selection.keys))
