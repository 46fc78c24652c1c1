"""Keeps the painted ship as an image, so that a frame need not paint thousands of units."""

import time

from PySide6.QtCore import QObject, QPointF, QRect, QRectF, QTimer, Signal
from PySide6.QtGui import QImage, QPainter, QRegion, QTransform

from rostow_desktop.ui.canvas.scene import CanvasScene

_MARGIN = 200
_QUICK_S = 0.014
_STRETCH_S = 0.5
_REST_MS = 110


class Backdrop(QObject):
    """A pan paints only what comes into sight, and a drag only the decks that it changes.

    On a ship too large to paint for each frame, a zoom stretches the image until the wheel
    rests. `due` then asks for a frame.
    """

    due = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._image, self._box, self._to_image = QImage(), QRect(), QTransform()
        self._scene: CanvasScene | None = None
        self._cost_s = self._painted_at = 0.0
        self._seen_scale, self._zoom_began = 0.0, 0.0
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self.due)

    def forget(self) -> None:
        self._scene = None

    def paint(
        self, painter: QPainter, scene: CanvasScene, to_pixels: QTransform, room: QRect
    ) -> None:
        ratio = painter.device().devicePixelRatioF()
        changed = scene.changed_since(self._scene) if self._scene else None
        zoomed = abs(to_pixels.m11() / self._to_image.m11() - 1) > 1e-9
        if changed == [] and zoomed and self._may_stretch(to_pixels.m11()):
            shown = (self._to_image.inverted()[0] * to_pixels).mapRect(QRectF(self._box))
            painter.drawImage(shown, self._image)
            return
        if changed is None or zoomed or ratio != self._image.devicePixelRatio():
            self._paint_anew(scene, to_pixels, room, ratio)
        shift = QPointF(to_pixels.dx() - self._to_image.dx(), to_pixels.dy() - self._to_image.dy())
        self._mend(scene, QRectF(room).translated(-shift).toAlignedRect())
        painter.drawImage(shift + QPointF(self._box.topLeft()), self._image)

    def _may_stretch(self, scale: float) -> bool:
        now = time.monotonic()
        if scale != self._seen_scale:
            self._zoom_began = self._zoom_began if self._rest.isActive() else now
            self._seen_scale = scale
            self._rest.start()
        fresh = now - max(self._painted_at, self._zoom_began) < _STRETCH_S
        return self._cost_s > _QUICK_S and self._rest.isActive() and fresh

    def _paint_anew(
        self, scene: CanvasScene, to_pixels: QTransform, room: QRect, ratio: float
    ) -> None:
        began = time.perf_counter()
        self._scene, self._to_image = scene, to_pixels
        self._allot(room, ratio)
        self._paint_part(scene, self._box)
        self._cost_s, self._painted_at = time.perf_counter() - began, time.monotonic()

    def _mend(self, scene: CanvasScene, wanted: QRect) -> None:
        assert self._scene
        stale = QRegion()
        for changed in scene.changed_since(self._scene) or ():
            stale += CanvasScene.with_labels(self._to_image.mapRect(changed)).toAlignedRect()
        if not self._box.contains(wanted):
            image, box = self._image, self._box
            wider = wanted.adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
            self._allot(wider, image.devicePixelRatio())
            with QPainter(self._image) as painter:
                painter.drawImage(box.topLeft() - self._box.topLeft(), image)
            stale += QRegion(self._box) - QRegion(box)
        self._scene = scene
        for part in stale.intersected(self._box):  # type: ignore[attr-defined]
            self._paint_part(scene, _aligned(part))

    def _allot(self, box: QRect, ratio: float) -> None:
        self._box = _aligned(box)
        self._image = QImage(self._box.size() * ratio, QImage.Format.Format_RGB32)
        self._image.setDevicePixelRatio(ratio)

    def _paint_part(self, scene: CanvasScene, part: QRect) -> None:
        corner = self._box.topLeft()
        with QPainter(self._image) as painter:
            painter.setClipRect(part.translated(-corner))
            painter.fillRect(part.translated(-corner), scene.style.background)
            scene.paint(
                painter, self._to_image * QTransform.fromTranslate(-corner.x(), -corner.y())
            )


def _aligned(box: QRect) -> QRect:
    """Four pixels are a whole number of the screen's own at 125%, 150% and 175%: no seams."""
    left, top = box.left() // 4 * 4, box.top() // 4 * 4
    return QRect(left, top, (box.right() - left) // 4 * 4 + 4, (box.bottom() - top) // 4 * 4 + 4)
