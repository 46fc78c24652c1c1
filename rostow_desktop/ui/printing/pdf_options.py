"""The choices beside the preview: paper, legs, sections and revenue."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.drawing.report.facts import PAPER_SIZES, PARTS, Facts, ReportOptions
from rostow_desktop.ui.widgets.theme import TickDelegate

_ON = Qt.CheckState.Checked


class PdfOptions(QWidget):
    """A form for a report's `ReportOptions`."""

    changed = Signal()

    def __init__(self, facts: Facts, options: ReportOptions, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self.paper = QComboBox()
        self.paper.addItems(list(PAPER_SIZES))
        self.paper.setCurrentText(options.paper)
        self.paper.currentIndexChanged.connect(self.changed)
        self._add("&Paper", self.paper)
        self.legs = QListWidget()
        self.legs.setItemDelegate(TickDelegate(self))
        self.legs.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for leg in range(len(facts.stowage.legs)):
            QListWidgetItem(facts.leg_title(leg), self.legs).setCheckState(_ON)
        rows = min(max(self.legs.count(), 2), 8)
        self.legs.setFixedHeight(rows * max(self.legs.sizeHintForRow(0), 18) + 8)
        self.legs.itemChanged.connect(self.changed)
        self._add("&Legs", self.legs)
        self._heading("Include")
        self.parts = {
            part: self._box(title, part in options.parts) for part, title in PARTS.items()
        }
        self._column.addSpacing(8)
        self.crew = self._box("C&rew copy: no revenue", not options.revenue)
        self.crew.setVisible(facts.project.priced)
        self._column.addStretch()

    def _heading(self, words: str) -> QLabel:
        label = QLabel(words)
        bold = label.font()
        bold.setBold(True)
        label.setFont(bold)
        self._column.addSpacing(8 if self._column.count() else 0)
        self._column.addWidget(label)
        return label

    def _add(self, words: str, field: QWidget) -> None:
        self._heading(words).setBuddy(field)
        field.setAccessibleName(words.replace("&", ""))
        self._column.addWidget(field)

    def _box(self, words: str, checked: bool) -> QCheckBox:
        box = QCheckBox(words)
        box.setChecked(checked)
        box.toggled.connect(self.changed)
        self._column.addWidget(box)
        return box

    def options(self) -> ReportOptions:
        legs = range(self.legs.count())
        return ReportOptions(
            paper=self.paper.currentText(),
            legs=tuple(leg for leg in legs if self.legs.item(leg).checkState() == _ON),
            revenue=not self.crew.isChecked(),
            parts=frozenset(part for part, box in self.parts.items() if box.isChecked()),
        )
