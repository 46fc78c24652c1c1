"""Ramps seen from above: a band with arrows that point the way up, or aboard."""

import math
from dataclasses import replace

import shapely
from PySide6.QtCore import QLineF, Qt

from rostow_desktop.analysis.stowage import areas
from rostow_desktop.arrangement.ramps import Footprint, footprint, rise_m
from rostow_desktop.drawing.style import Style, blend, pen
from rostow_desktop.drawing.view import View
from rostow_desktop.model import Ramp, RampEnd, Ship, Surface

FLAP_M = 3.0
"""How much of a shore ramp is drawn outside the ship."""
_NEAR_M = 6.0
_LONGEST_M = 80.0


def band_on(ship: Ship, ramp: Ramp, end: RampEnd) -> Footprint | None:
    """What shows of a ramp on the surface of one of its ends, pointing up or aboard."""
    surface = ship.surfaces()[end.surface]
    if place := footprint(ramp):
        if ramp.from_shore:
            return _part(place, -FLAP_M, place.length_m)
        own = [a for a in surface.areas if a.ramp == ramp.id and a.id.endswith(("well", "cover"))]
        if own and len(own[0].outline) == len(place.outline):
            return Footprint.from_outline(own[0].outline)
        return _reversed(place) if rise_m(ship, ramp) < 0 else place
    if end.at is None or end.heading_deg is None or not ramp.width_m:
        return None
    inwards = Footprint(end.at, end.heading_deg + 180, _LONGEST_M, ramp.width_m)
    if ramp.from_shore:
        return _flap(surface, inwards)
    slope = _drawn_slope(surface, inwards)
    climbing = (rise_m(ship, ramp) > 0) == (end is ramp.start)
    return slope if climbing or slope is None else _reversed(slope)


def _part(place: Footprint, from_m: float, to_m: float) -> Footprint:
    return replace(place, origin=place.point(from_m), length_m=to_m - from_m)


def _reversed(place: Footprint) -> Footprint:
    far_end = place.point(place.length_m)
    return replace(place, origin=far_end, direction_deg=place.direction_deg + 180)


def _middle_line(place: Footprint) -> shapely.LineString:
    return shapely.LineString([place.origin, place.point(place.length_m)])


def _flap(surface: Surface, outwards: Footprint) -> Footprint | None:
    """Outside the door of a shore ramp that is only its ends."""
    edge = shapely.LineString([*surface.outline, *surface.outline[:1]] * bool(surface.outline[1:]))
    door = _middle_line(outwards).intersection(edge).distance(shapely.Point(outwards.origin))
    return _reversed(_part(outwards, door, door + FLAP_M)) if door <= _NEAR_M else None


def _drawn_slope(surface: Surface, inwards: Footprint) -> Footprint | None:
    """Over the obstacle that was drawn by hand behind a ramp's end."""
    line = _middle_line(inwards)
    for _, shape in areas(surface, "obstacle"):
        crossed = shapely.get_coordinates(line.intersection(shape))
        distances = [math.dist(inwards.origin, point) for point in crossed]
        if distances and min(distances) <= _NEAR_M < max(distances):
            slope = _part(inwards, min(distances), max(distances))
            inside = shapely.Polygon(slope.outline).intersection(shape).area
            if inside > 0.9 * slope.length_m * slope.width_m:
                return slope
    return None


def paint_band(view: View, band: Footprint, style: Style, kind: str | None = "fixed") -> None:
    """A lift has a cross in place of arrows. What lies level when not in use has a dashed edge."""
    painter, shape = view.painter, view.polygon(band.outline)
    if not view.shows(shape.boundingRect()):
        return
    level = kind in ("covered", "hoistable", "lift")
    painter.setPen(pen(style.ramp, style.line * 1.1, (4, 2) if level else ()))
    painter.setBrush(blend(style.ramp, style.floor, 0.9 if level else 0.8))
    painter.drawPolygon(shape)
    painter.setPen(pen(blend(style.ramp, style.floor, 0.35), style.line * 1.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if kind == "lift":
        painter.drawLines([QLineF(shape.at(corner), shape.at(corner + 2)) for corner in (0, 1)])
    else:
        painter.drawLines(_arrows(view, band, style))


def _arrows(view: View, band: Footprint, style: Style) -> list[QLineF]:
    """Chevrons in rows along the band, with a row for each lane of it."""
    rows = min(max(round(band.width_m / 4), 1), 12)
    half = min(band.width_m / rows * 0.3, 1.3)
    pitch = max(3 * half, 9 * style.line / max(view.scale, 0.01))
    count = min(max(int(band.length_m / pitch), 1), 100)
    lines = []
    for row in range(rows):
        left = band.width_m * ((row + 0.5) / rows - 0.5)
        for number in range(count):
            along = band.length_m * (number + 0.5) / count
            tip = view.point(band.point(along + half / 2, left))
            for side in (-half, half):
                lines.append(QLineF(view.point(band.point(along - half / 2, left + side)), tip))
    return lines
