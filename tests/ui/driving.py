"""Driving the window with real mouse and key events."""

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QApplication, QMessageBox, QToolButton

NONE, SHIFT, CONTROL = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)
LEFT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton


def send_mouse(widget, kind, pixel, button=NO_BUTTON, held=NO_BUTTON, modifiers=NONE):
    pixel = QPointF(pixel)
    event = QMouseEvent(kind, pixel, widget.mapToGlobal(pixel), button, held, modifiers)
    QApplication.sendEvent(widget, event)


class Mouse:
    """Points in the ship's metres."""

    def __init__(self, canvas):
        self.canvas, self.held = canvas, NO_BUTTON

    def _send(self, kind, surface, at, button, modifiers):
        pixel = self.canvas.to_pixels(surface, at)
        send_mouse(self.canvas.viewport(), kind, pixel, button, self.held, modifiers)

    def move(self, surface, at, modifiers=NONE):
        self._send(QEvent.Type.MouseMove, surface, at, NO_BUTTON, modifiers)

    def press(self, surface, at, modifiers=NONE):
        self.move(surface, at, modifiers)
        self.held = LEFT
        self._send(QEvent.Type.MouseButtonPress, surface, at, LEFT, modifiers)

    def release(self, surface, at, modifiers=NONE):
        self.held = NO_BUTTON
        self._send(QEvent.Type.MouseButtonRelease, surface, at, LEFT, modifiers)

    def click(self, surface, at, modifiers=NONE):
        self.press(surface, at, modifiers)
        self.release(surface, at, modifiers)

    def double_click(self, surface, at, modifiers=NONE):
        self.click(surface, at, modifiers)
        pixel, viewport = self.canvas.to_pixels(surface, at), self.canvas.viewport()
        send_mouse(viewport, QEvent.Type.MouseButtonDblClick, pixel, LEFT, LEFT, modifiers)
        send_mouse(viewport, QEvent.Type.MouseButtonRelease, pixel, LEFT, NO_BUTTON, modifiers)

    def drag(self, surface, start, end, to_surface=None, modifiers=NONE):
        self.press(surface, start, modifiers)
        self.move(surface, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), modifiers)
        self.move(to_surface or surface, end, modifiers)
        self.release(to_surface or surface, end, modifiers)


def click_button(qtbot, window, action):
    buttons = window.findChildren(QToolButton)
    qtbot.mouseClick(next(b for b in buttons if b.defaultAction() is action), LEFT)


def settle(qtbot, document):
    """Waits until everything about the project is known and shown."""
    qtbot.waitUntil(lambda: not document.assessing, timeout=60_000)
    QApplication.processEvents()


def press_plan(qtbot, window, action=None):
    click_button(qtbot, window, action or window.planning.plan_action)
    qtbot.waitUntil(lambda: not window.planning.running, timeout=120_000)
    settle(qtbot, window.document)


def answer(*verbs):
    """Presses these buttons in the next message boxes. Returns a list that gets their texts."""
    texts, waiting = [], list(verbs)

    def press():
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox):
            texts.append(box.text())
            verb = waiting.pop(0)
            next(b for b in box.buttons() if b.text().replace("&", "") == verb).click()
        if waiting:
            QTimer.singleShot(5, press)

    QTimer.singleShot(0, press)
    return texts
