"""A deck or panel without its cargo. Every function paints in ship coordinates."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import pairwise

import shapely
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QImage,
    QImageReader,
    QPainter,
    QPainterPath,
    QPen,
    QPolygonF,
    QTransform,
)

from rostow_desktop.analysis.rules.patrol import stretches
from rostow_desktop.analysis.stowage import Stowage, floor_without
from rostow_desktop.drawing.style import Style, blend, faded, pen
from rostow_desktop.drawing.view import View, in_dots
from rostow_desktop.model import (
    Area,
    AreaKind,
    Background,
    Deck,
    Lane,
    Outline,
    Surface,
    limits,
)

_BOTTOM_UP: tuple[AreaKind, ...] = ("limit", "zone", "keep_clear", "obstacle")
_DASHES = {
    "limit": (1.5, 2.0),
    "zone": (5.0, 2.5),
    "certified": (5.0, 2.5),
    "panel": (8.0, 2.0, 1.5, 2.0),
}
SKY = QColor("#2e9be6")


def paint_surface(
    painter: QPainter, surface: Surface, style: Style, hidden: Collection[str] = ()
) -> None:
    """What lies under the cargo. `hidden` may have kinds of area, "outline", "background",
    "lane" and "panel"."""
    with in_dots(painter) as view:
        outline = view.polygon(surface.outline)
        if not view.shows(outline.boundingRect()) and not _overhangs(view, surface):
            return
        deck = surface if isinstance(surface, Deck) else None
        if "outline" not in hidden:
            _fill(painter, outline, style.floor)
            _paint_weather(view, surface, style)
        if deck and deck.background and "background" not in hidden:
            _paint_background(view, deck.background)
        for lane in () if "lane" in hidden else surface.lanes:
            _paint_lane(view, lane, style)
        for area in sorted(surface.areas, key=lambda area: _BOTTOM_UP.index(area.kind)):
            if area.kind not in hidden:
                paint_shape(view, view.polygon(area.outline), _look(area), style)
        for panel in deck.panels if deck and "panel" not in hidden else ():
            paint_shape(view, view.polygon(panel.outline), "panel", style)
        if "outline" not in hidden:
            painter.setPen(pen(style.hull if deck else style.panel, style.line * 1.8))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon(outline)


def _look(area: Area) -> str:
    """A zone that only says where dangerous goods may stand is often as large as its deck."""
    certified = area.kind == "zone" and not area.accepts and (area.weather_deck or area.dg_classes)
    return "certified" if certified else area.kind


def _paint_weather(view: View, surface: Surface, style: Style) -> None:
    """What lies open to the sky has its colour."""
    parts: tuple[Surface | Area, ...] = (surface, *surface.areas)
    floor = view.polygon(surface.outline)
    for part in (part for part in parts if part.weather_deck):
        shape = floor if part is surface else view.polygon(part.outline).intersected(floor)
        _fill(view.painter, shape, blend(style.floor, SKY, 0.13))


def _overhangs(view: View, surface: Surface) -> bool:
    """While a ship is being drawn, its parts can lie outside the outline."""
    if surface.lanes or (isinstance(surface, Deck) and surface.background):
        return True
    panels = surface.panels if isinstance(surface, Deck) else ()
    outlines = [area.outline for area in surface.areas] + [panel.outline for panel in panels]
    return any(view.shows(view.polygon(outline).boundingRect()) for outline in outlines)


def kind_colour(kind: str, style: Style) -> QColor:
    """The colour that stands for a kind of shape, for icons and legends too."""
    colour: QColor = SKY if kind == "certified" else getattr(style, kind, style.hull)
    return colour


def obstacle_fill(style: Style) -> QColor:
    return blend(style.obstacle, style.floor, 0.45)


def paint_shape(view: View, shape: QPolygonF, kind: str, style: Style) -> None:
    """An area or a panel, given in dots. Each kind has its own line or hatch as well as colour."""
    if view.shows(shape.boundingRect()):
        edge, fill = _tools(kind, style)
        view.painter.setPen(edge)
        view.painter.setBrush(fill)
        view.painter.drawPolygon(shape)
        if kind == "keep_clear":
            _hatch(view, shape, blend(style.keep_clear, style.floor, 0.35), style)


@lru_cache(maxsize=64)
def _tools(kind: str, style: Style) -> tuple[QPen, QBrush]:
    colour = kind_colour(kind, style)
    edge = pen(colour, style.line * (1.3 if kind in _DASHES else 1), _DASHES.get(kind, ()))
    fill = obstacle_fill(style) if kind == "obstacle" else faded(colour, 0.12)
    return edge, QBrush() if kind in ("panel", "certified") else QBrush(fill)


def _fill(painter: QPainter, shape: QPolygonF, fill: QColor) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    painter.drawPolygon(shape)


def _hatch(view: View, shape: QPolygonF, colour: QColor, style: Style) -> None:
    whole, step = shape.boundingRect(), 7 * style.line
    box = whole.intersected(view.visible)
    # Anchored to the shape, so that the lines do not crawl as the view pans.
    first = box.left() - (box.left() + box.top() - whole.left() - whole.top()) % step
    starts = (first + step * n for n in range(int((box.width() + box.height()) / step) + 2))
    lines = [QLineF(x, box.top(), x - box.height(), box.bottom()) for x in starts]
    clip = QPainterPath()
    clip.addPolygon(shape)
    view.painter.save()
    view.painter.setClipPath(clip, Qt.ClipOperation.IntersectClip)
    view.painter.setPen(pen(colour, style.line))
    view.painter.drawLines(lines)
    view.painter.restore()


def _paint_lane(view: View, lane: Lane, style: Style) -> None:
    low, high = lane.y_m - lane.width_m / 2, lane.y_m + lane.width_m / 2
    corners = (lane.aft_m, low), (lane.fore_m, low), (lane.fore_m, high), (lane.aft_m, high)
    view.painter.setPen(pen(style.lane, style.line))
    view.painter.setBrush(faded(style.lane, 0.08))
    view.painter.drawPolygon(view.polygon(corners))


@lru_cache(maxsize=16)
def background_image(data: bytes) -> QImage:
    """Null if the data is no image."""
    # At 16 bits a channel, a picture within the limits needs more than Qt allows by default.
    QImageReader.setAllocationLimit(
        int(8 * limits.MAX_IMAGE_PIXELS * limits.TURNED_IMAGE_GROWTH / 1e6)
    )
    return QImage.fromData(data).convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


@lru_cache(maxsize=32)
def _reduced(data: bytes, halvings: int) -> QImage:
    """Qt samples four pixels at most, so thin lines vanish from a scan shrunk in one step."""
    image = background_image(data)
    smooth = Qt.TransformationMode.SmoothTransformation
    return image.scaledToWidth(max(image.width() >> halvings, 1), smooth) if halvings else image


def _paint_background(view: View, background: Background) -> None:
    painter, size = view.painter, background.metres_per_pixel
    whole = background_image(background.image)
    dots = size * view.scale * painter.device().devicePixelRatioF()
    if whole.isNull() or dots <= 0:
        return
    painter.save()
    placing = QTransform(size, 0, 0, -size, background.x_m, background.y_m)
    painter.setWorldTransform(placing * view.to_dots)
    painter.setOpacity(painter.opacity() * background.opacity)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    halvings = max(int(min(1 / dots, 1e6)).bit_length() - 1, 0)
    painter.drawImage(QRectF(whole.rect()), _reduced(background.image, halvings))
    painter.restore()


def patrol_gaps(stowage: Stowage, leg: int, surface_id: str) -> list[Outline]:
    """The walkways across a deck, in pieces where an obstacle cuts them."""
    rule, surface = stowage.project.rules.patrol_gaps, stowage.surfaces[surface_id]
    if rule is None or not (isinstance(surface, Deck) and surface.fire_patrol):
        return []
    blocks = stretches(stowage.units_on(leg, surface_id), rule.width_m)
    middles = [(one[1] + other[0]) / 2 for one, other in pairwise(blocks)]
    half, far = rule.width_m / 2, limits.MAX_COORDINATE_M
    bands = [shapely.box(x - half, -far, x + half, far) for x in middles]
    pieces = shapely.get_parts(shapely.intersection(floor_without(surface, "obstacle"), bands))
    return [tuple(piece.exterior.coords) for piece in pieces if piece.area]


def paint_patrol_gaps(
    painter: QPainter, surface: Surface, gaps: Sequence[Outline], style: Style
) -> None:
    with in_dots(painter) as view:
        if gaps and view.shows(view.polygon(surface.outline).boundingRect()):
            for gap in gaps:
                paint_walkway(view, view.polygon(gap), style)


def paint_walkway(view: View, strip: QPolygonF, style: Style) -> None:
    box = strip.boundingRect()
    _fill(view.painter, strip, faded(style.patrol, 0.22))
    view.painter.setPen(pen(style.patrol, style.line * 1.4, (1.5, 1.5)))
    view.painter.drawLine(QLineF(box.center().x(), box.top(), box.center().x(), box.bottom()))
