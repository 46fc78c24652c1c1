"""Sends the canvas's mouse and keys to its tool, and keeps those that pan for itself."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from rostow_desktop.ui.canvas.tool import DRAG_PIXELS, Pointer

if TYPE_CHECKING:
    from rostow_desktop.ui.canvas.canvas import Canvas

_Key, _Button, _Type = Qt.Key, Qt.MouseButton, QEvent.Type
_Modifier = Qt.KeyboardModifier
_PAN_PIXELS = 60
_PAN_KEYS: dict[int, tuple[int, int]] = {
    _Key.Key_Left: (_PAN_PIXELS, 0),
    _Key.Key_Right: (-_PAN_PIXELS, 0),
    _Key.Key_Up: (0, _PAN_PIXELS),
    _Key.Key_Down: (0, -_PAN_PIXELS),
}
_STEPS_M = {_Modifier.ShiftModifier: 5.0, _Modifier.ControlModifier: 0.1}


class CanvasInput(QObject):
    """The handler of mouse and key events for one canvas."""

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._position: QPointF | None = None
        self._pan_start: QPointF | None = None
        self._on_click: Callable[[], None] | None = None
        self._panned = self._space = self._steered = self.pressed = False
        canvas.installEventFilter(self)
        canvas.viewport().installEventFilter(self)

    @property
    def panning(self) -> bool:
        return self._space or (self._pan_start is not None and self._panned)

    def start_pan(self, on_click: Callable[[], None]) -> None:
        """The drag that has just begun moves the view. If it is only a click, `on_click` runs."""
        self._on_click = on_click
        self._pan_start, self._panned, self.pressed = self._position, False, False

    def reset(self) -> None:
        self._pan_start, self._space, self.pressed = None, False, False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent):
            self._mouse(event)
        elif isinstance(event, QKeyEvent) and kind != _Type.ShortcutOverride:
            if not self._key(event):
                return False
        elif kind == _Type.Leave and not self.pressed:
            self._position = self._canvas.tool.pointer = None
            self._canvas.tool.leave()
        else:
            self._space &= kind != _Type.FocusOut
            return False
        event.accept()
        self._canvas.redraw()
        return True

    def _mouse(self, event: QMouseEvent) -> None:
        canvas, kind = self._canvas, event.type()
        last, self._position, self._steered = self._position, event.position(), False
        if kind == _Type.MouseMove and self._pan_start is not None:
            self._panned |= (self._position - self._pan_start).manhattanLength() > DRAG_PIXELS
            if self._panned and last is not None:
                canvas.pan(self._position - last)
        elif kind == _Type.MouseMove:
            self._send(canvas.tool.move, event.modifiers())
        elif kind == _Type.MouseButtonRelease:
            self._release(event)
        elif event.button() != _Button.LeftButton or self._space:
            self._pan_start, self._panned = self._position, False
        else:
            canvas.setFocus()
            self.pressed, twice = True, kind == _Type.MouseButtonDblClick
            self._send(canvas.tool.double_click if twice else canvas.tool.press, event.modifiers())

    def _release(self, event: QMouseEvent) -> None:
        canvas, clicked = self._canvas, self._pan_start is not None and not self._panned
        on_click, self._on_click, self._pan_start = self._on_click, None, None
        if on_click and clicked:
            on_click()
        elif event.button() == _Button.LeftButton and self.pressed:
            self.pressed = False
            self._send(canvas.tool.release, event.modifiers())
            canvas.arrange()
        elif event.button() == _Button.RightButton and clicked and not canvas.tool.busy:
            pointer = canvas.pointer_at(event.position())
            if pointer:
                canvas.menu_asked.emit(event.globalPosition().toPoint(), pointer)

    def _send(self, handler: Callable[[Pointer], None], modifiers: Qt.KeyboardModifier) -> None:
        canvas = self._canvas
        if self._position is not None:
            canvas.tool.pointer = canvas.pointer_at(self._position, modifiers, canvas.tool.surface)
            if canvas.tool.pointer:
                handler(canvas.tool.pointer)

    def _steer(self, key: int, modifiers: Qt.KeyboardModifier) -> None:
        """Moves the pointer as the mouse would. At the edge the view moves instead."""
        canvas, room = self._canvas, self._canvas.room
        metres = next((step for held, step in _STEPS_M.items() if modifiers & held), 1.0)
        step = QPointF(*_PAN_KEYS[key]) * (-metres / canvas.pixel_m / _PAN_PIXELS)
        if self._position is None or not room.contains(self._position):
            self._position = room.center()
        elif room.contains(self._position + step):
            self._position = self._position + step
        else:
            canvas.pan(-step)
        self._steered = True
        self._send(canvas.tool.move, modifiers & ~_Modifier.ShiftModifier)

    def _click(self, modifiers: Qt.KeyboardModifier) -> None:
        tool = self._canvas.tool
        self._send(tool.press, modifiers)
        if self._canvas.tool is tool:
            self._send(tool.release, modifiers)
        self._canvas.arrange()

    def _key(self, event: QKeyEvent) -> bool:
        canvas, key, down = self._canvas, event.key(), event.type() == _Type.KeyPress
        if key in (_Key.Key_Shift, _Key.Key_Control):
            self._send(canvas.tool.move, event.modifiers())
        elif down and canvas.tool.takes_points and key in _PAN_KEYS:
            self._steer(key, event.modifiers())
        elif down and canvas.tool.takes_points and key == _Key.Key_Space and self._steered:
            if not event.isAutoRepeat():
                self._click(event.modifiers())
        elif key == _Key.Key_Space:
            self._space = down or event.isAutoRepeat()
        elif not down:
            return False
        elif key == _Key.Key_Escape and canvas.tool.busy:
            canvas.abandon_gesture()
        elif not canvas.tool.key(key, event.modifiers(), event.isAutoRepeat()):
            if key not in _PAN_KEYS:
                return False
            canvas.pan(QPointF(*_PAN_KEYS[key]))
        return True
