"""Under the decks: GM on its limit curve, shear and bending, and the tanks."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QToolBar,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.analysis.stability.alongside import PUMPING_NOTE
from rostow_desktop.analysis.stability.condition import NOT_APPROVED
from rostow_desktop.model import Booklet
from rostow_desktop.model.limits import MAX_HEIGHT_M
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.forms.form import Note
from rostow_desktop.ui.stability import edits
from rostow_desktop.ui.stability.find_ballast import FindBallast
from rostow_desktop.ui.stability.tank_table import TankTable
from rostow_desktop.ui.stability.watch import ConditionWatch, ShownCondition
from rostow_desktop.ui.widgets.dialogs import action, plain_label, plain_tip, tool_button
from rostow_desktop.ui.widgets.icons import icon

if TYPE_CHECKING:
    from rostow_desktop.ui.stability.charts import GmChart, StrengthChart

_BODY_HEIGHT = 172
_NO_BOOKLET = "Enter the ship's booklet on the Stability page to see draughts, tanks and strength."


class StabilityPane(QWidget):
    """Hidden until `toggle` is checked; `buttons` stay in view. `told` is for the status bar."""

    told = Signal(str)

    def __init__(self, document: Document, watch: ConditionWatch, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._watch = document, watch
        self.toggle = QAction(icon("ballast"), "Tan&ks and curves", self, checkable=True)
        self.toggle.setIconText("Tanks")
        self.toggle.setShortcut("Ctrl+T")
        self.toggle.setToolTip("Tanks, GM on its limit curve, shear and bending (Ctrl+T)")
        self.find_ballast = FindBallast(parent, document)
        self.title, self.note, self.tanks = plain_label(wrap=False), Note(), TankTable(document)
        self.gm_margin = QDoubleSpinBox(suffix=" m", singleStep=0.05, maximum=MAX_HEIGHT_M)
        self.gm_margin.setKeyboardTracking(False)
        self.charts: tuple[GmChart, StrengthChart, StrengthChart] | None = None
        self.buttons = QToolBar(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.buttons.setIconSize(QSize(16, 16))
        self.buttons.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.buttons.layout().setContentsMargins(0, 0, 0, 0)  # type: ignore[union-attr]
        self.buttons.addActions([self.find_ballast.action, self.toggle])
        self._body = QWidget()
        self._lay_out()
        self.hide()
        self.toggle.toggled.connect(self.setVisible)
        self.find_ballast.told.connect(self.told)
        self.tanks.rows.refused.connect(self._refuse)
        self.gm_margin.valueChanged.connect(self._set_gm_margin)
        watch.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _lay_out(self) -> None:
        bold = self.title.font()
        bold.setBold(True)
        self.title.setFont(bold)
        label = QLabel("Margin on GM")
        label.setBuddy(self.gm_margin)
        self.gm_margin.setAccessibleName(label.text())
        self.gm_margin.setToolTip("Plans and ballast keep this much above the least GM.")
        self.note.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        close = action(self, "Close tanks and curves", self.toggle.toggle, picture="close")
        head = QHBoxLayout()
        head.setSpacing(8)
        for widget in (self.title, self.note, label, self.gm_margin):
            head.addWidget(widget, int(widget is self.note))
        head.addWidget(tool_button(close, worded=False))
        self._row = QHBoxLayout(self._body)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(4)
        self._row.addWidget(self.tanks, 7)
        self._body.setFixedHeight(_BODY_HEIGHT)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 3, 4, 2)
        column.setSpacing(2)
        column.addLayout(head)
        column.addWidget(self._body)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        shown = self._watch.shown
        with QSignalBlocker(self.gm_margin):
            self.gm_margin.setValue(self._document.project.rules.gm_margin_m or 0.0)
        booklet = shown.ship.booklet if shown else None
        self._body.setVisible(booklet is not None)
        self.title.setText(f"Leg {shown.leg + 1} · {shown.title}" if shown else "")
        self.note.setText(_note(shown) if shown else "")
        if shown and booklet:
            self.tanks.rows.show_tanks(shown)
            self.tanks.setVisible(bool(booklet.tanks))
            self._show_charts(shown, booklet)

    def _show_charts(self, shown: ShownCondition, booklet: Booklet) -> None:
        if self.charts is None:
            # Imported here, so that the window opens without waiting for pyqtgraph.
            from rostow_desktop.ui.stability.charts import GmChart, StrengthChart

            shear = StrengthChart("Shear", "t", 1.0)
            self.charts = GmChart(), shear, StrengthChart("Bending", "1000 t·m", 1000.0)
            for place, chart in enumerate(self.charts):
                self._row.insertWidget(place, chart, 4)
        gm, shear, bending = self.charts
        gm.show_condition(shown, booklet)
        frames = shown.condition.frames
        for chart in (shear, bending):
            chart.setVisible(bool(frames))
        if frames:
            shear.show_loads(shown, [(frame.x_m, frame.shear) for frame in frames])
            bending.show_loads(shown, [(frame.x_m, frame.bending) for frame in frames])

    def _set_gm_margin(self, margin_m: float) -> None:
        after = edits.set_gm_margin(self._document.project, margin_m)
        self._document.edit("Change the margin on GM", after, merge=self.gm_margin)

    def _refuse(self, words: str) -> None:
        self.told.emit(words)
        corner = self.tanks.visualRect(self.tanks.currentIndex()).bottomLeft()
        QToolTip.showText(self.tanks.viewport().mapToGlobal(corner), plain_tip(words), self.tanks)


def _note(shown: ShownCondition) -> str:
    if shown.ship.ship.stability is None:
        return _NO_BOOKLET
    if shown.stowage.project.plan is None:
        return "Type the bunkers for this port, and any ballast that has to stay."
    if shown.alongside:
        return f"{PUMPING_NOTE} The table has them on departure."
    return f"{shown.condition.doubt}." if shown.condition.doubt else NOT_APPROVED
