"""The pyqtgraph view under the canvas: true to scale, with pan and zoom."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPainter, QTransform, QWheelEvent
from PySide6.QtWidgets import QGraphicsView, QWidget

# isort: split
# pyqtgraph picks the Qt binding that is already imported.
import pyqtgraph as pg

RULER_LEFT, RULER_TOP = 30, 18
_MARGINS = QMarginsF(18, 28, 10, 14)
"""Pixels round what is framed. The first deck's heading goes in the top one."""
_SCALES = 0.05, 400.0


class ScaledView(pg.GraphicsView):
    """`pixel_scale` is in pixels a metre. While `fitted`, the view follows the window's size."""

    def __init__(self, paint: Callable[[QPainter], None], parent: QWidget | None) -> None:
        super().__init__(parent, background=None)
        self._paint = paint
        self._centre, self.pixel_scale, self.fitted = QPointF(), 5.0, True
        self._box = pg.ViewBox(enableMenu=False, enableMouse=False, defaultPadding=0)
        self._box.disableAutoRange()
        self.setCentralItem(self._box)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAcceptDrops(False)

    @property
    def pixel_m(self) -> float:
        return 1 / self.pixel_scale

    @property
    def room(self) -> QRectF:
        """The pixels that the rulers leave."""
        return QRectF(self.rect()).adjusted(RULER_LEFT, RULER_TOP, 0, 0)

    @property
    def frame_room(self) -> QRectF:
        """The pixels that `frame` fills."""
        return self.room - _MARGINS

    @property
    def to_device(self) -> QTransform:
        """From the canvas's metres to pixels."""
        return QTransform(self._box.childTransform())

    def look_at(self, centre: QPointF, scale: float) -> None:
        self._centre, self.pixel_scale = centre, min(max(scale, _SCALES[0]), _SCALES[1])
        shown = QRectF(QPointF(), self._box.size() * self.pixel_m)
        shown.moveCenter(centre + QPointF(-RULER_LEFT, RULER_TOP) * (self.pixel_m / 2))
        self._box.setRange(shown, padding=0)
        self.viewport().update()

    def frame(self, box: QRectF, most_scale: float = _SCALES[1]) -> None:
        room = self.frame_room
        scale = min(room.width() / box.width(), room.height() / box.height(), most_scale)
        scale = max(scale, _SCALES[0])
        off_centre = self.room.center() - room.center()
        self.look_at(box.center() + QPointF(off_centre.x(), -off_centre.y()) / scale, scale)

    def keep_corner(self, corner: QPointF) -> None:
        """After a change of size, puts `corner` at the top left, so that nothing seems to move."""
        half = QPointF(self.room.width(), -self.room.height()) * (self.pixel_m / 2)
        self.look_at(corner + half, self.pixel_scale)

    def pan(self, pixels: QPointF) -> None:
        self.fitted = False
        shift = QPointF(-pixels.x(), pixels.y()) * self.pixel_m
        self.look_at(self._centre + shift, self.pixel_scale)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self.fitted = False
        still = self._centre if about is None else self.to_device.inverted()[0].map(about)
        scale = min(max(self.pixel_scale * factor, _SCALES[0]), _SCALES[1])
        self.look_at(still + (self._centre - still) * (self.pixel_scale / scale), scale)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms. Two fingers on a touchpad pan, and zoom with Ctrl."""
        if event.phase() != Qt.ScrollPhase.NoScrollPhase and not event.modifiers():
            self.pan(QPointF(event.pixelDelta()))
        else:
            self.zoom(1.0018 ** event.angleDelta().y(), event.position())

    def viewportEvent(self, event: QEvent) -> bool:
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == pinch:
            self.zoom(1 + event.value(), event.position())
            return True
        return bool(super().viewportEvent(event))

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        """The whole ship in one pass: an item for each of 8,000 vehicles would be far too slow."""
        painter.save()
        self._paint(painter)
        painter.restore()
