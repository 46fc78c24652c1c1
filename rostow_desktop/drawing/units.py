"""The units on one surface, in as much detail as the scale can show."""

import math
from collections.abc import Callable, Collection, Sequence
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QTransform

from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.analysis.wording import unit_reference
from rostow_desktop.drawing.style import Style, faded, pen
from rostow_desktop.drawing.symbols import MARK_NAMES, Mark, hazard_colour
from rostow_desktop.drawing.trips import Look, Looks
from rostow_desktop.drawing.vehicle import Livery, Words, stamp, vehicle
from rostow_desktop.drawing.view import View, in_dots
from rostow_desktop.model import Cargo, UnitKey, imdg

Keys = Collection[UnitKey]
Indexes = NDArray[np.intp]

_DETAIL_DOTS, _PAPER_DETAIL_DOTS = 7.5, 4.7
"""A unit that is drawn narrower than this is a plain box."""
_BOLD_RING_SCALE = 4.2
_LARGEST_STAMP = 400
_MOST_DIAMONDS = 2


def marks_of(unit: Unit, restowed: bool = False) -> tuple[Mark, ...]:
    place = unit.placement
    states = {"restowed": restowed, "pinned": place.pinned, "loaded": place.loaded}
    return tuple(mark for mark in MARK_NAMES if states.get(mark, mark in unit.cargo.tags))


def livery_of(unit: Unit, look: Look, restowed: bool = False, dimmed: bool = False) -> Livery:
    cargo, marks = unit.cargo, marks_of(unit, restowed)
    goods = imdg.declaration(cargo) if "dg" in marks else None
    classes = (tuple(goods.labels)[:_MOST_DIAMONDS] or ("",)) if goods else ()
    return Livery(look, cargo.length_m, cargo.breadth_m, marks, dimmed, classes)


def tonnes(weight_t: float) -> str:
    """A weight as it is written on a unit."""
    return f"{weight_t:.0f}t" if weight_t >= 9.95 else f"{weight_t:.1f}t"


class UnitLayer:
    """Build one when the units change, and paint it for every frame.

    A unit has its port pair's look unless `look_of` gives another, and shows its discharge port,
    reference and weight unless `words_of` gives other words. Units in `dimmed` are pale and bare.
    """

    def __init__(
        self,
        units: Sequence[Unit],
        looks: Looks,
        restowed: Keys = (),
        dimmed: Keys = (),
        look_of: Callable[[Cargo], Look] | None = None,
        words_of: Callable[[Unit], Words] | None = None,
    ) -> None:
        self.units, self._looks, self._words_of = units, looks, words_of
        self._index = {unit.key: index for index, unit in enumerate(units)}
        poses = np.array([unit.placement.pose[1:] for unit in units]).reshape(-1, 3)
        self._centres, self._angles = poses[:, :2], poses[:, 2] % 360
        members: dict[Livery, list[int]] = {}
        known: dict[tuple[object, ...], list[int]] = {}
        for index, unit in enumerate(units):
            place, cargo = unit.placement, unit.cargo
            moved, pale = unit.key in restowed, unit.key in dimmed
            kind = place.booking, place.pinned, place.loaded, moved, pale
            if kind not in known:
                look = look_of(cargo) if look_of else looks[cargo.booking.trip]
                known[kind] = members.setdefault(livery_of(unit, look, moved, pale), [])
            known[kind].append(index)
        self._groups = {livery: np.array(indexes) for livery, indexes in members.items()}
        self._boxes: dict[tuple[Livery, float], list[QRectF]] = {}

    @cached_property
    def _words(self) -> list[Words]:
        return list(map(self._words_of or self._usual_words, self.units))

    def _usual_words(self, unit: Unit) -> Words:
        code = self._looks[unit.cargo.booking.trip].code
        return code, unit_reference(unit), tonnes(unit.cargo.weight_t)

    @cached_property
    def _bounds(self) -> NDArray[np.float64]:
        return np.asarray(shapely.bounds([unit.body for unit in self.units])).reshape(-1, 4).T

    @cached_property
    def _extent(self) -> QRectF:
        if not self.units:
            return QRectF()
        low, high = self._bounds[:2].min(axis=1), self._bounds[2:].max(axis=1)
        return QRectF(*low.tolist(), *(high - low).tolist())

    def touches(self, box: QRectF) -> bool:
        """Whether a box in ship coordinates may lie over a unit."""
        aft, starboard, fore, port = self._bounds
        along = (aft < box.right()) & (fore > box.left())
        return bool((along & (starboard < box.bottom()) & (port > box.top())).any())

    def paint(
        self, painter: QPainter, style: Style, faulty: Keys = (), selected: Keys = ()
    ) -> None:
        with in_dots(painter) as view:
            if not view.shows(view.to_dots.mapRect(self._extent), 4):
                return
            to = view.to_dots
            dots = self._centres @ [[to.m11(), to.m12()], [to.m21(), to.m22()]] + [to.dx(), to.dy()]
            for livery, members in self._groups.items():
                reach = (livery.length_m + livery.breadth_m) * view.scale / 2
                left, top, right, bottom = _edges(view.visible, reach)
                x, y = dots[members].T
                shown = members[(x > left) & (x < right) & (y > top) & (y < bottom)]
                if len(shown):
                    self._paint_group(view, style, livery, shown, dots)
            self._ring(view, style, faulty, style.fault, broken=True)
            self._ring(view, style, selected, style.selection, broken=False)

    def _paint_group(
        self, view: View, style: Style, livery: Livery, shown: Indexes, dots: NDArray[np.float64]
    ) -> None:
        to = view.to_dots
        level = not to.isRotating() and to.m11() > 0
        small = max(livery.length_m, livery.breadth_m) * view.scale < _LARGEST_STAMP
        # Bicycles keep their detail as long as cars do.
        dots_across = max(livery.breadth_m, 1.8) * view.scale
        plain = dots_across < (_PAPER_DETAIL_DOTS if style.on_paper else _DETAIL_DOTS)
        if level and small and (plain or not style.on_paper):
            square = self._angles[shown] % 180 == 0
            if plain:
                self._paint_boxes(view, style, livery)
            else:
                self._paint_stamps(view, style, livery, shown[square], dots)
            shown = shown[~square]
        shape, painter = vehicle(livery, view.scale, style), view.painter
        for index in shown.tolist():
            reversed_ = abs(self._stand(view, index)) > 90
            painter.rotate(180 * reversed_)
            shape.paint(painter, reversed_)
            if not livery.dimmed:
                shape.paint_words(painter, self._words[index], reversed_)
        painter.setWorldTransform(QTransform())

    def _paint_boxes(self, view: View, style: Style, livery: Livery) -> None:
        """There is no room for a mark, so a hazard is a band across the unit."""
        painter, band = view.painter, None if livery.dimmed else hazard_colour(livery.marks)
        painter.setWorldTransform(view.to_dots)
        painter.setPen(Qt.PenStyle.NoPen)
        # Shorter than life, or the gaps between units would vanish at this scale.
        for fill, share in ((livery.fill(style), 0.94), (band, 0.5)):
            if fill is not None:
                painter.setBrush(fill)
                painter.drawRects(self._middles(livery, share))
        painter.setWorldTransform(QTransform())

    def _middles(self, livery: Livery, share: float) -> list[QRectF]:
        """A share of the length of each unit of a livery that faces the bow or the stern."""
        if (livery, share) not in self._boxes:
            members = self._groups[livery]
            length, breadth = livery.length_m * share, livery.breadth_m * 0.88
            centres = self._centres[members[self._angles[members] % 180 == 0]]
            corners = (centres - (length / 2, breadth / 2)).tolist()
            self._boxes[livery, share] = [QRectF(x, y, length, breadth) for x, y in corners]
        return self._boxes[livery, share]

    def _paint_stamps(
        self, view: View, style: Style, livery: Livery, shown: Indexes, dots: NDArray[np.float64]
    ) -> None:
        """A unit with room for its first word only shares that with others, in the stamp."""
        painter, shape = view.painter, vehicle(livery, view.scale, style)
        ratio = painter.device().devicePixelRatioF()
        alone = livery.dimmed or not shape.may_show_more()
        images: dict[tuple[Words, bool], QImage] = {}
        centres, aft = dots[shown].tolist(), (self._angles[shown] == 180).tolist()
        for index, (x, y), faces_aft in zip(shown.tolist(), centres, aft, strict=True):
            words = () if livery.dimmed else self._words[index]
            kind = words[:1] if alone else (), faces_aft
            if kind not in images:
                images[kind] = stamp(livery, view.scale, style, ratio, *kind)
            image = images[kind]
            left, top = round(x * ratio - image.width() / 2), round(y * ratio - image.height() / 2)
            painter.drawImage(QPointF(left / ratio, top / ratio), image)
            if not alone:
                shape.paint_words(painter, words, faces_aft, x, y)

    def _stand(self, view: View, index: int) -> float:
        """Puts the painter on a unit, facing its nose. Returns the heading on the device."""
        _, x, y, angle = self.units[index].placement.pose
        to, turn = view.to_dots, math.radians(angle)
        centre, ahead = to.map(QPointF(x, y)), QPointF(x + math.cos(turn), y + math.sin(turn))
        heading = round(-QLineF(centre, to.map(ahead)).angle() + 180, 3) % 360 - 180
        view.painter.setWorldTransform(QTransform.fromTranslate(*centre.toTuple()).rotate(heading))
        return heading

    def _ring(self, view: View, style: Style, keys: Keys, colour: QColor, broken: bool) -> None:
        """A fault's ring is broken, so that it does not rest on colour alone."""
        if not keys:
            return
        painter, width = view.painter, style.line * (2.2 if view.scale >= _BOLD_RING_SCALE else 1.2)
        dashes = (2.0, 1.0) if broken and view.scale >= _BOLD_RING_SCALE else ()
        painter.setPen(pen(colour, width, dashes))
        painter.setBrush(faded(colour, 0.0 if style.on_paper else 0.25 if broken else 0.15))
        for key in self._index.keys() & keys:
            unit = self.units[self._index[key]]
            length, breadth = unit.cargo.length_m * view.scale, unit.cargo.breadth_m * view.scale
            centre = view.point((unit.placement.x_m, unit.placement.y_m))
            if view.shows(QRectF(centre, centre), length + breadth):
                self._stand(view, self._index[key])
                painter.drawRect(QRectF(-length / 2, -breadth / 2, length, breadth))
        painter.setWorldTransform(QTransform())


def _edges(box: QRectF, margin: float) -> tuple[float, float, float, float]:
    return box.left() - margin, box.top() - margin, box.right() + margin, box.bottom() + margin
