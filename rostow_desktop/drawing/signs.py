"""What is drawn over the cargo: ramp ends, and the names and heights of areas and panels."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from rostow_desktop.arrangement.ramps import Footprint
from rostow_desktop.drawing.fonts import text_width, write
from rostow_desktop.drawing.ramps import band_on, paint_band
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.drawing.surface import kind_colour, obstacle_fill
from rostow_desktop.drawing.units import UnitLayer
from rostow_desktop.drawing.view import View, in_dots
from rostow_desktop.model import SHORE, Area, Deck, Outline, Panel, Point, RampKind, Ship, Surface

Way = Literal["up", "down", "shore"]
_PLACES = ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0), (0.5, 0.5))
_TAG_NAMES = {"ev": "EV", "dg": "DG"}


@dataclass(frozen=True)
class RampSign:
    """One end of a ramp. `band` is what shows of the ramp itself on that surface."""

    at: Point
    way: Way
    leads_to: str
    to_panel: bool
    band: Footprint | None
    kind: RampKind | None


def ramp_signs(ship: Ship, surface_id: str) -> list[RampSign]:
    surfaces, signs = ship.surfaces(), []

    def level(name: str) -> tuple[float, bool]:
        return ship.deck_of(name).floor_m, isinstance(surfaces[name], Panel)

    for ramp in ship.ramps:
        for near, far in ((ramp.start, ramp.end), (ramp.end, ramp.start)):
            if near.surface != surface_id or near.at is None:
                continue
            body = band_on(ship, ramp, near), ramp.kind
            if far.surface in surfaces:
                way: Way = "up" if level(far.surface) > level(surface_id) else "down"
                other = surfaces[far.surface]
                signs.append(RampSign(near.at, way, other.name, isinstance(other, Panel), *body))
            else:
                name = ramp.id if far.surface == SHORE else far.surface
                signs.append(RampSign(near.at, "shore", name, False, *body))
    return signs


@lru_cache(maxsize=4096)
def area_caption(area: Area) -> str:
    if area.kind == "zone":
        tags = ", ".join(_TAG_NAMES.get(tag, tag) for tag in area.accepts)
        most = "" if area.max_units is None else f", max {area.max_units}"
        accepted = [f"{tags}{' only' if area.exclusive else ''}{most}"] if tags else []
        said = "; ".join([*accepted, *certificate_words(area)])
        return f"{area.id}: {said}" if said else area.id
    limits = (area.clear_height_m, "m"), (area.max_pressure_t_m2, "t/m²")
    said = ", ".join(f"{most:g} {unit}" for most, unit in limits if most is not None)
    return f"{area.id}: {said}" if area.kind == "limit" and said else area.id


def certificate_words(part: Area | Surface) -> list[str]:
    """What the rule on dangerous goods knows of a zone, a deck or a panel."""
    words = ["weather deck"] if part.weather_deck else []
    if isinstance(part, Deck) and part.fire_tight:
        words.append("fire-tight floor")
    if part.dg_classes:
        plural = "es" if len(part.dg_classes) > 1 else ""
        words.append(f"class{plural} {', '.join(part.dg_classes)}")
    return words


def panel_caption(panel: Panel, height_m: float | None) -> str:
    return panel.name if height_m is None else f"{panel.name} at {height_m:.2f} m"


def paint_signs(
    painter: QPainter,
    ship: Ship,
    surface: Surface,
    style: Style,
    hidden: Collection[str] = (),
    panel_heights_m: Mapping[str, float] | None = None,
    cargo: UnitLayer | None = None,
) -> None:
    """Paint this after the units. A label with no room, or that would hide `cargo`, is left out."""
    with in_dots(painter) as view:
        if not view.shows(view.polygon(surface.outline).boundingRect(), 200):
            return
        ramps = [] if "ramp" in hidden else ramp_signs(ship, surface.id)
        radius = min(max(view.scale * 1.1, 4 * style.line), 10 * style.line)
        labels = _Labels(view, style, cargo)
        for sign in ramps:
            if sign.band:
                under_a_cover = sign.kind == "covered" and sign.way == "up"
                paint_band(view, sign.band, style, "fixed" if under_a_cover else sign.kind)
        for sign in ramps:
            size, centre = radius * (0.7 if sign.to_panel else 1), view.point(sign.at)
            box = QRectF(centre, centre).adjusted(-size, -size, size, size)
            minor = sign.to_panel or isinstance(surface, Panel)
            if not (minor and labels.on_cargo(box)):
                ways = {other.way for other in ramps if other.at == sign.at}
                paint_ramp(painter, centre, size, ways, style)
                labels.taken.append(box)
        if "label" in hidden:
            return
        for kind, outline, words in _captions(surface, panel_heights_m or {}):
            if kind not in hidden and labels.has_room(outline):
                labels.name_shape(kind, view.polygon(outline), words)
        for sign in () if style.on_paper else ramps:
            if sign.kind and not (sign.to_panel or isinstance(surface, Panel)):
                labels.name_band(sign)
            elif not (sign.kind or sign.to_panel) and view.scale >= 5:
                labels.name_ramp(sign, radius, view.polygon(surface.outline).boundingRect())


def paint_ramp(
    painter: QPainter, centre: QPointF, radius: float, ways: Collection[Way], style: Style
) -> None:
    """A disc with a triangle for up or down; the shore ramp is a square with a double arrow."""
    painter.save()
    painter.translate(centre)
    painter.scale(radius, radius)
    painter.setPen(pen(style.floor, 0.14))
    painter.setBrush(style.ramp)
    rounding = 0.25 if "shore" in ways else 1.0
    painter.drawRoundedRect(QRectF(-1, -1, 2, 2), rounding, rounding)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(style.floor)
    double = "shore" in ways or len(ways) > 1
    painter.rotate(90 if "shore" in ways else 180 if "up" not in ways else 0)
    tip, base, half = (-0.75, -0.12, 0.45) if double else (-0.6, 0.36, 0.55)
    for _ in range(2 if double else 1):
        painter.drawPolygon([QPointF(0, tip), QPointF(half, base), QPointF(-half, base)])
        painter.rotate(180)
    painter.restore()


def _captions(
    surface: Surface, heights: Mapping[str, float]
) -> Iterator[tuple[str, Outline, tuple[str, ...]]]:
    """Each shape's kind, its outline, and its wordings from the longest to the shortest."""
    for panel in surface.panels if isinstance(surface, Deck) else ():
        height = heights.get(panel.id)
        short = panel.name if height is None else f"{height:.2f} m"
        yield "panel", panel.outline, (panel_caption(panel, height), short)
    for area in (area for area in surface.areas if area.ramp is None):
        caption = area_caption(area)
        said = caption.removeprefix(f"{area.id}: ")
        yield area.kind, area.outline, (caption, said, said.partition("; ")[0])


class _Labels:
    """Writes names on a deck, and remembers the room that they take."""

    def __init__(self, view: View, style: Style, cargo: UnitLayer | None) -> None:
        self._view, self._style, self._cargo = view, style, cargo
        self._size, self._to_metres = style.text_size - 1, view.to_dots.inverted()[0]
        self.taken: list[QRectF] = []

    def has_room(self, outline: Outline) -> bool:
        across = [y for _, y in outline] or [0.0]
        return (max(across) - min(across)) * self._view.scale >= self._size + 4

    def name_shape(self, kind: str, shape: QPolygonF, wordings: tuple[str, ...]) -> None:
        box = shape.boundingRect()
        if not self._view.shows(box):
            return
        places = _PLACES[::-1] if kind in ("obstacle", "keep_clear") else _PLACES
        for words in wordings:
            plate = self._plate(words)
            spare_x, spare_y = box.width() - plate.width() - 2, box.height() - plate.height() - 2
            for across, down in places if spare_x >= 0 else ():
                plate.moveTo(box.left() + 1 + spare_x * across, box.top() + 1 + spare_y * down)
                inside = shape.containsPoint(plate.center(), Qt.FillRule.OddEvenFill)
                # A panel's height matters enough to cover a corner of the cargo under it.
                urgent = kind == "panel" and words is wordings[-1] and self._view.scale >= 5
                if inside and self._put(kind, plate, words, urgent):
                    return

    def name_band(self, sign: RampSign) -> None:
        """Says on the ramp itself where it leads."""
        if sign.band is None or sign.way == "shore":
            return
        words = f"{'Lift ' * (sign.kind == 'lift')}{sign.way} to {sign.leads_to}"
        words = words[0].upper() + words[1:]
        box, plate = self._view.polygon(sign.band.outline).boundingRect(), self._plate(words)
        plate.moveCenter(box.center())
        if box.width() >= plate.width() and box.height() >= plate.height() - 3:
            self._put("ramp", plate, words)

    def name_ramp(self, sign: RampSign, radius: float, floor: QRectF) -> None:
        """Within the deck's length, beyond which the canvas may end."""
        plate, centre = self._plate(sign.leads_to), self._view.point(sign.at)
        for down in (-0.5, -1.55, 0.55):
            for left in (radius + 1, -radius - 1 - plate.width()):
                plate.moveTo(centre.x() + left, centre.y() + down * plate.height())
                within = floor.left() <= plate.left() and plate.right() <= floor.right()
                if within and self._put("ramp", plate, sign.leads_to):
                    return

    def on_cargo(self, box: QRectF) -> bool:
        return self._cargo is not None and self._cargo.touches(self._to_metres.mapRect(box))

    def _plate(self, words: str) -> QRectF:
        return QRectF(0, 0, text_width(words, self._size) + 6, self._size + 3)

    def _put(self, kind: str, plate: QRectF, words: str, urgent: bool = False) -> bool:
        if any(plate.intersects(other) for other in self.taken):
            return False
        if not urgent and self.on_cargo(plate):
            return False
        painter, style = self._view.painter, self._style
        if style.on_paper and not self._view.visible.contains(plate):
            return False
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(obstacle_fill(style) if kind == "obstacle" else faded(style.floor, 0.88))
        painter.drawRoundedRect(plate, 3, 3)
        colour = style.text if kind in ("obstacle", "keep_clear") else kind_colour(kind, style)
        write(painter, plate.left() + 3, plate.center().y(), words, self._size, colour)
        self.taken.append(plate)
        return True
