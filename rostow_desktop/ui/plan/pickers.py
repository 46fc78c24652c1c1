"""Choosing the leg and the decks that a canvas shows."""

from itertools import pairwise

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QTabBar

from rostow_desktop.analysis.port_codes import port_codes
from rostow_desktop.drawing.fonts import plain
from rostow_desktop.model import Port
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.widgets.dialogs import plain_tip

_TAB_PADDING = 22


class LegStrip(QTabBar):
    """A tab for each leg. All stay in sight, in fewer words if need be."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(expanding=False, drawBase=False)
        self.setAccessibleName("Leg")
        self._canvas = canvas
        self._ports: tuple[Port, ...] = ()
        self._codes: list[str] = []
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setUsesScrollButtons(False)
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

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().sizeHint().height())

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._word_tabs()

    def _refresh(self) -> None:
        project = self._canvas.document.project
        with QSignalBlocker(self):
            if project.voyage.ports != self._ports:
                self._ports, self._codes = project.voyage.ports, port_codes(project)
                while self.count():
                    self.removeTab(0)
                for leg, (start, end) in enumerate(pairwise(self._ports)):
                    self.addTab(str(leg + 1))
                    self.setTabToolTip(leg, plain_tip(f"Leg {leg + 1}: {start.name} to {end.name}"))
            self.setCurrentIndex(self._canvas.leg)
        self._word_tabs()

    def _word_tabs(self) -> None:
        """In the fullest words that keep every tab in sight. The chosen one is shortened last."""
        names = [plain(port.name)[:24] for port in self._ports]
        named = [f"{start} → {end}" for start, end in pairwise(names)]
        coded = [f"{start}→{end}" for start, end in pairwise(self._codes)]
        bare = [""] * len(named)
        for chosen, others in ((named, named), (named, coded), (coded, coded), (coded, bare)):
            words = [
                chosen[leg] if leg == self.currentIndex() else others[leg]
                for leg in range(len(named))
            ]
            words = [f"{leg}  {ports}".strip() for leg, ports in enumerate(words, 1)]
            if sum(map(self._width_of, words)) <= self.width():
                break
        else:
            words = [str(leg + 1) for leg in range(len(named))]
        for leg, text in enumerate(words):
            self.setTabText(leg, text.replace("&", "&&"))

    def _width_of(self, words: str) -> int:
        return self.fontMetrics().horizontalAdvance(words) + _TAB_PADDING

    def tabSizeHint(self, index: int) -> QSize:
        return QSize(self._width_of(self.tabText(index)), super().tabSizeHint(index).height())

    def minimumTabSizeHint(self, index: int) -> QSize:
        return QSize(1, self.tabSizeHint(index).height())


class DeckPicker(QComboBox):
    """A list from which to show one deck, or all of them."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self.setAccessibleName("Decks shown")
        self._canvas = canvas
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(9)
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
