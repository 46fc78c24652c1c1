"""The key to the colours and marks on the leg in sight, and the choice of what colour tells."""

from collections import Counter
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRectF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QIcon, QImage, QPainter, QPixmap
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QLabel,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.analysis.stowage import Stowage, Unit
from rostow_desktop.analysis.wording import passage
from rostow_desktop.drawing.colouring import COLOUR_BY, Colouring
from rostow_desktop.drawing.fonts import plain
from rostow_desktop.drawing.symbols import MARK_NAMES, Mark, paint_mark
from rostow_desktop.drawing.trips import Look, TripLook
from rostow_desktop.drawing.units import marks_of
from rostow_desktop.drawing.vehicle import swatch
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.theme import TickDelegate

_ICON = QSize(28, 14)
_MOST_ROWS = 9
_Check = Qt.CheckState


class CargoKey(QWidget):
    """Unticking a line fades its units. `looks` has the look of each line that can be ticked."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._document = canvas, canvas.document
        self._faded: set[Look] = set()
        self.looks: list[Look] = []
        self.colour_by, self.lines = QComboBox(), QTreeWidget()
        for name, title in COLOUR_BY.items():
            self.colour_by.addItem(title, name)
        self._lay_out()
        self.colour_by.currentIndexChanged.connect(self._recolour)
        self.lines.itemChanged.connect(self._tick)
        self._document.replaced.connect(self._faded.clear)

    def refresh(self) -> None:
        project, stowage, leg = self._document.project, self._document.stowage, self._canvas.leg
        colouring = Colouring(project, self._canvas.colour_by)
        units = stowage.legs[leg] if stowage and leg < len(stowage.legs) else []
        aboard = Counter(colouring.look(unit.cargo) for unit in units)
        booked = Counter[Look]()
        for cargo in (stowage.cargo if stowage else project.cargo()).values():
            booked[colouring.look(cargo)] += cargo.booking.count * (leg in cargo.booking.legs)
        self.looks = [look for look in colouring.looks if booked[look] or aboard[look]]
        scrolled = self.lines.verticalScrollBar().value()
        with QSignalBlocker(self.lines):
            self.lines.clear()
            for look in self.looks:
                self._add_look(look, aboard[look] if stowage else None, booked[look])
            for mark, count in _marks(stowage, leg, units):
                self._add(MARK_NAMES[mark], f"{count:,}", _mark_picture(mark))
        rows = min(self.lines.topLevelItemCount(), _MOST_ROWS)
        self.lines.setMaximumHeight(rows * self.lines.sizeHintForRow(0) + 4 if rows else 0)
        self.lines.verticalScrollBar().setValue(scrolled)
        self._fade()

    def _lay_out(self) -> None:
        lines, label = self.lines, QLabel("Colour by")
        self.colour_by.setAccessibleName("Colour by")
        lines.setAccessibleName("Cargo on this leg")
        lines.setColumnCount(2)
        lines.setHeaderHidden(True)
        lines.setRootIsDecorated(False)
        lines.setUniformRowHeights(True)
        lines.setIconSize(_ICON)
        lines.setItemDelegate(TickDelegate(lines))
        lines.setFrameShape(QTreeWidget.Shape.NoFrame)
        lines.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        lines.header().setStretchLastSection(False)
        lines.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        lines.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        choice, column = QHBoxLayout(), QVBoxLayout(self)
        choice.setContentsMargins(8, 3, 4, 3)
        choice.setSpacing(6)
        choice.addWidget(label)
        choice.addWidget(self.colour_by, 1)
        column.setContentsMargins(0, 0, 0, 4)
        column.setSpacing(0)
        column.addLayout(choice)
        column.addWidget(lines)

    def _add_look(self, look: Look, aboard: int | None, booked: int) -> None:
        name, codes = look.label, ""
        if isinstance(look, TripLook):
            name, codes = passage(self._document.project, *look.trip), f" ({look.label})"
        count = f"{booked:,}" if aboard in (None, booked) else f"{aboard:,} of {booked:,}"
        line = self._add(name, count, swatch(look, self._canvas.look))
        line.setCheckState(0, _Check.Unchecked if look in self._faded else _Check.Checked)
        line.setToolTip(0, plain_tip(f"{name}{codes}\nUntick to fade these units."))

    def _add(self, name: str, count: str, picture: QImage) -> QTreeWidgetItem:
        line = QTreeWidgetItem(self.lines, [plain(name), f"{count} "])
        line.setIcon(0, QIcon(QPixmap.fromImage(picture)))
        line.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        return line

    def _recolour(self) -> None:
        self._faded.clear()
        self._canvas.set_colouring(self.colour_by.currentData())
        self.refresh()

    def _tick(self, line: QTreeWidgetItem) -> None:
        look = self.looks[self.lines.indexOfTopLevelItem(line)]
        (self._faded.discard if line.checkState(0) == _Check.Checked else self._faded.add)(look)
        self._fade()

    def _fade(self) -> None:
        stowage, keys = self._document.stowage, set()
        if stowage and self._faded:
            look = Colouring(stowage.project, self._canvas.colour_by).look
            keys = {u.key for leg in stowage.legs for u in leg if look(u.cargo) in self._faded}
        self._canvas.set_dimmed(keys)


def _marks(stowage: Stowage | None, leg: int, units: Sequence[Unit]) -> Iterator[tuple[Mark, int]]:
    counts = Counter[Mark]()
    kinds = {(u.placement.booking, u.placement.pinned, u.placement.loaded): u for u in units}
    alike = Counter((u.placement.booking, u.placement.pinned, u.placement.loaded) for u in units)
    for kind, count in alike.items():
        counts.update(dict.fromkeys(marks_of(kinds[kind]), count))
    if stowage and stowage.project.rules.restow:
        counts["restowed"] = len(stowage.restows(leg))
    return ((mark, counts[mark]) for mark in MARK_NAMES if counts[mark])


def _mark_picture(mark: Mark) -> QImage:
    """Three times the icon's size, so that it is sharp at up to 300%."""
    image = QImage(_ICON * 3, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    side = image.height() - 4
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint_mark(painter, mark, QRectF(image.width() - side - 2, 2, side, side))
    return image
