"""The cargo that is shut out, with the reasons. A line can be dragged onto a deck."""

from PySide6.QtCore import (
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QPointF,
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QIcon, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import (
    QApplication,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from rostow_desktop.analysis.left_ashore.explain import Ashore
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.drawing.fonts import plain
from rostow_desktop.drawing.style import faded
from rostow_desktop.drawing.trips import trip_looks
from rostow_desktop.drawing.vehicle import swatch
from rostow_desktop.ui.widgets.icons import icon
from rostow_desktop.ui.widgets.theme import current_style

Index = QModelIndex | QPersistentModelIndex
_BOOKING = Qt.ItemDataRole.UserRole
_WRAP = Qt.TextFlag.TextWordWrap
_INDENT = 32


class AshoreList(QListWidget):
    """`dragged` and `dropped` give the pointer's place on the screen."""

    picked = Signal(str)
    dragged = Signal(QPointF)
    dropped = Signal(QPointF)

    def __init__(self) -> None:
        super().__init__()
        self._grip: tuple[QPoint, str] | None = None
        self._dragging = False
        self.setAccessibleName("Shut out")
        self.setToolTip("Drag a line onto a deck to take one unit aboard")
        self.setItemDelegate(_TwoParts(self))
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # Always there, or it would narrow the lines after they have been wrapped.
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.itemActivated.connect(self._pick)

    def show_cargo(self, stowage: Stowage | None, reasons: tuple[Ashore, ...] | None) -> None:
        """Must-load cargo comes first. The reasons follow once they are known."""
        scrolled, current = self.verticalScrollBar().value(), self.currentItem()
        chosen = current.data(_BOOKING) if current else ""
        self.clear()
        if stowage is None:
            return
        why = {reason.booking: str(reason) for reason in reasons or ()}
        looks, must_load = trip_looks(stowage.project), icon("warning", "bad")
        swatches = {
            trip: QIcon(QPixmap.fromImage(swatch(look, current_style(), 18, 14)))
            for trip, look in looks.items()
        }
        for cargo in sorted(stowage.cargo.values(), key=lambda cargo: cargo.booking.optional):
            booking = cargo.booking
            if (missing := booking.count - stowage.loaded[booking.id]) > 0:
                title = plain(booking.id) + ("" if booking.optional else " · must load")
                what = plain(f"{missing:,} × {cargo.type.name} · {looks[booking.trip].label}")
                picture = swatches[booking.trip] if booking.optional else must_load
                line = QListWidgetItem(picture, f"{title}\n{what}\n{why.get(booking.id, '…')}")
                line.setData(_BOOKING, booking.id)
                self.addItem(line)
        self.choose(chosen)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def choose(self, booking: str) -> None:
        for row in range(self.count()) if booking else ():
            if self.item(row).data(_BOOKING) == booking:
                self.setCurrentRow(row)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        at = event.position().toPoint()
        line = self.itemAt(at) if event.button() == Qt.MouseButton.LeftButton else None
        self._grip = (at, line.data(_BOOKING)) if line else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip and not self._dragging:
            travelled = (event.position().toPoint() - self._grip[0]).manhattanLength()
            if travelled >= QApplication.startDragDistance():
                self._dragging = True
                self.picked.emit(self._grip[1])
        if self._dragging:
            self.dragged.emit(event.globalPosition())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragging, self._dragging, self._grip = self._dragging, False, None
        super().mouseReleaseEvent(event)
        if dragging:
            self.dropped.emit(event.globalPosition())

    def _pick(self, line: QListWidgetItem) -> None:
        self.picked.emit(line.data(_BOOKING))


class _TwoParts(QStyledItemDelegate):
    """The booking in bold, and its cargo and reason wrapped under it."""

    def __init__(self, view: AshoreList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        room = QRect(0, 0, self._view.viewport().width() - _INDENT - 6, 0)
        reason = option.fontMetrics.boundingRect(room, _WRAP, index.data().partition("\n")[2])
        return QSize(100, option.fontMetrics.height() + reason.height() + 12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        title, _, reason = index.data().partition("\n")
        style, height = current_style(), option.fontMetrics.height()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, faded(option.palette.accent().color(), 0.18))
        box = option.rect.adjusted(_INDENT, 6, -6, 0)
        index.data(Qt.ItemDataRole.DecorationRole).paint(painter, QRect(7, box.top(), 18, height))
        painter.save()
        painter.setPen(style.faint)
        painter.drawText(box.adjusted(0, height, 0, 0), _WRAP, reason)
        font = option.font
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(style.text)
        cut = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, box.width())
        painter.drawText(box, 0, cut)
        painter.restore()
