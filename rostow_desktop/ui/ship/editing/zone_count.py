"""The count of what a zone holds, shown on the zone as it is dragged."""

import time

from PySide6.QtCore import QObject, QTimer, Signal

from rostow_desktop.drawing.style import Style
from rostow_desktop.drawing.view import View
from rostow_desktop.model import Item, Outline, Project
from rostow_desktop.ui.ship.editing import handles as marks
from rostow_desktop.ui.ship.editing.capacity import capacity_text
from rostow_desktop.ui.ship.editing.shapes import outline_of

_SLOW_S = 0.006
_PAUSE_MS = 50


class ZoneCounter(QObject):
    """A zone that takes long to count is counted whenever the hand pauses, not for every frame."""

    due = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._counted: tuple[Item, Outline] | None = None
        self._waiting: Outline | None = None
        self._text, self._slow = "", False
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.due)

    def text(self, project: Project, item: Item) -> str:
        """An old count ends in an ellipsis."""
        outline = outline_of(project.ship, item)
        moved = self._counted and self._counted[0] == item and self._counted[1] != outline
        if moved and self._slow and self._text:
            if outline != self._waiting:
                self._waiting = outline
                self._pause.start()
            if self._pause.isActive():
                return f"{self._text}…"
        started = time.perf_counter()
        self._text = capacity_text(project, item)
        if self._counted != (item, outline):
            self._slow = time.perf_counter() - started > _SLOW_S
        self._counted = item, outline
        return self._text

    def paint(self, view: View, project: Project, item: Item, style: Style) -> None:
        if text := self.text(project, item):
            box = view.polygon(outline_of(project.ship, item)).boundingRect()
            if view.shows(box):
                marks.paint_tag(
                    view, box.intersected(view.visible).center(), text, style, style.zone
                )
