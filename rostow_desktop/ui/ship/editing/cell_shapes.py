"""The cells of a cargo type, ready to be drawn and counted."""

from functools import lru_cache

import shapely
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPolygonF, QTransform

from rostow_desktop.ui.ship.editing.capacity import Cell

_TOUCH_M = 0.005


@lru_cache(maxsize=256)
def cell_shapes(
    cells: tuple[Cell, ...], length: float, breadth: float
) -> tuple[list[QRectF], list[QPolygonF]]:
    """The straight cells, and the turned ones."""
    cell = QRectF(-length / 2, -breadth / 2, length, breadth)
    placings = (QTransform().translate(x, y).rotate(turn) for x, y, turn in cells if turn)
    straight = [cell.translated(x, y) for x, y, turn in cells if not turn]
    return straight, [placing.map(QPolygonF(cell)) for placing in placings]


@lru_cache(maxsize=256)
def usable_together(cells: tuple[Cell, ...], length: float, breadth: float) -> int:
    """The straight cells, and those of the turned ones that overlap no cell counted before."""
    straight, turned = cell_shapes(cells, length - _TOUCH_M, breadth - _TOUCH_M)
    if not turned:
        return len(straight)
    boxes = [shapely.box(c.left(), c.top(), c.right(), c.bottom()) for c in straight]
    grid = shapely.STRtree(boxes)
    kept: list[shapely.Polygon] = []
    for cell in turned:
        shape = shapely.Polygon([(corner.x(), corner.y()) for corner in cell.toList()])
        if not (len(grid.query(shape, "intersects")) or any(map(shape.intersects, kept))):
            kept.append(shape)
    return len(straight) + len(kept)
