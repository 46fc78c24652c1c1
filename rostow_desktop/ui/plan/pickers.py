"""Choosing the leg and the decks that a canvas shows."""

from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QTabBar

from rostow_desktop.drawing.fonts import plain
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.widgets.dialogs import plain_tip


class LegStrip(QTabBar):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(expanding=False, drawBase=False)
        self.setAccessibleName("Leg")
        self._canvas = canvas
        self._names: list[str] | None = None
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.setUsesScrollButtons(True)
        self.currentChanged.connect(canvas.set_leg)
        canvas.leg_changed.connect(self._refresh)
        canvas.document.changed.connect(self._refresh)
        self._refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        """The style alone barely marks the chosen tab in the dark theme."""
        super().paintEvent(event)
        tab = self.tabRect(self.currentIndex())
        with QPainter(self) as painter:
            painter.fillRect(tab.adjusted(1, tab.height() - 3, -1, 0), self.palette().accent())

    def _refresh(self) -> None:
        names = [plain(port.name) for port in self._canvas.document.project.voyage.ports]
        with QSignalBlocker(self):
            if names != self._names:
                self._names = names
                while self.count():
                    self.removeTab(0)
                for leg, (start, end) in enumerate(pairwise(names)):
                    words = f"Leg {leg + 1}:  {start[:24]} → {end[:24]}"
                    self.addTab(words.replace("&", "&&"))
                    self.setTabToolTip(leg, plain_tip(f"Leg {leg + 1}: {start} to {end}"))
            self.setCurrentIndex(self._canvas.leg)


class DeckPicker(QComboBox):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.setAccessibleName("Decks shown")
        self._canvas = canvas
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        self.setMaxVisibleItems(20)
        self.activated.connect(self._choose)
        canvas.decks_changed.connect(self._refresh)
        canvas.document.changed.connect(self._refresh)
        self._refresh()

    def _choose(self, index: int) -> None:
        self._canvas.show_decks([self.itemData(index)] if index else None)

    def _refresh(self) -> None:
        self.clear()
        self.addItem("All decks")
        for deck in sorted(self._canvas.document.project.ship.decks, key=lambda d: -d.floor_m):
            self.addItem(deck.name, deck.id)
        shown = self._canvas.decks
        self.setCurrentIndex(max(self.findData(shown[0]), 0) if shown else 0)
