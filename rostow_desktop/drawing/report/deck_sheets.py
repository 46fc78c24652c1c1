"""A leg's deck sheets: each deck to scale, with rulers, and every unit numbered."""

import math
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter, QTransform

from rostow_desktop.analysis.wording import counted, passage
from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.report.callouts import Callouts
from rostow_desktop.drawing.report.facts import Facts
from rostow_desktop.drawing.report.flow import Flow, Page, rule
from rostow_desktop.drawing.report.legend import Legend
from rostow_desktop.drawing.report.strips import Cutter, Level, Strip
from rostow_desktop.drawing.signs import paint_signs
from rostow_desktop.drawing.style import PAPER, pen
from rostow_desktop.drawing.surface import paint_patrol_gaps, paint_surface, patrol_gaps
from rostow_desktop.drawing.units import UnitLayer
from rostow_desktop.drawing.view import ship_to_dots

_HEADING, _RULER, _GUTTER, _SPACING = 14.0, 14.0, 26.0, 6.0


def deck_sheets(facts: Facts, leg: int, whole_body: QRectF) -> list[Page]:
    legend = Legend(facts, leg, whole_body.width())
    body = whole_body.adjusted(0, 0, 0, -legend.height)
    flow = Flow(body, f"Deck sheets, leg {leg + 1}: {passage(facts.project, leg, leg + 1)}")
    for level in _levels(facts, leg):
        strips = Cutter(facts, leg, level, body.size() - QSizeF(_GUTTER, 0)).strips()
        figures = [Figure(facts, leg, strip, body) for strip in strips]
        together = sum(figure.height + _SPACING for figure in figures) - _SPACING
        flow.need(together if together <= body.height() else 0)
        for figure in figures:
            flow.need(figure.height)
            flow.add(partial(figure.paint, flow.y))
            flow.y += figure.height + _SPACING
    for page in flow.pages:
        page.strokes.append(partial(legend.paint, whole_body))
    return flow.pages


def _levels(facts: Facts, leg: int) -> list[Level]:
    """From the top down. Empty panels need no drawing: their heights are on their deck's."""
    decks = sorted(facts.project.ship.decks, key=lambda deck: -deck.floor_m)
    levels = [Level(deck, panels) for deck in decks for panels in (True, False)]
    return [level for level in levels if not level.panels or level.units(facts, leg)]


class Figure:
    """One strip with its heading, callouts and rulers."""

    def __init__(self, facts: Facts, leg: int, strip: Strip, body: QRectF) -> None:
        self._facts, self._leg, self._strip, self._body = facts, leg, strip, body
        self._callouts = Callouts(facts.stowage, leg, strip, body.width() - _GUTTER)
        self._size = strip.window.size() * strip.scale
        self._above = _HEADING + self._callouts.height(above=True)
        self.height = self._above + self._size.height() + self._callouts.height(False) + _RULER

    def paint(self, top: float, painter: QPainter) -> None:
        window, scale = self._strip.window, self._strip.scale
        box = QRectF(QPointF(self._body.left() + _GUTTER, top + self._above), self._size)
        origin = QPointF(box.left() - window.left() * scale, box.bottom() + window.top() * scale)
        to_points = ship_to_dots(scale, origin)
        self._paint_heading(painter, top + _HEADING / 2)
        self._paint_deck(painter, box, to_points)
        self._callouts.paint(painter, box)
        _paint_length_ruler(painter, box, window, top + self.height - _RULER + 1)
        _paint_breadth_ruler(painter, box, window)

    def _paint_heading(self, painter: QPainter, y: float) -> None:
        strip, body = self._strip, self._body
        name = elide(strip.level.name, body.width() * 0.4, 10, bold=True)
        tonnes = sum(unit.cargo.weight_t for unit in strip.units)
        said = [f"part {strip.part} of {strip.parts}"] if strip.parts > 1 else []
        said += [f"{counted(len(strip.units))}, {tonnes:,.1f} t", f"scale 1:{strip.ratio}"]
        if self._callouts.left_out:
            said.append(f"no room for {counted(self._callouts.left_out, 'name')}")
        write(painter, body.left(), y, name, 10, PAPER.text, bold=True)
        after = body.left() + text_width(name, 10, True) + 8
        write(painter, after, y + 0.7, "  ·  ".join(said), 8, PAPER.text)
        write(painter, body.right(), y, "▲ PORT SIDE     BOW ▶", 8, PAPER.text, True, anchor=1)

    def _paint_deck(self, painter: QPainter, box: QRectF, to_points: QTransform) -> None:
        facts, level, stowage = self._facts, self._strip.level, self._facts.stowage
        painter.save()
        painter.setClipRect(box.adjusted(-1, -3, 1, 3), Qt.ClipOperation.IntersectClip)
        painter.setWorldTransform(to_points)
        if level.panels:
            painter.setPen(pen(PAPER.lane, 0.5 / self._strip.scale))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon([QPointF(*corner) for corner in level.deck.outline])
        for surface in level.surfaces:
            paint_surface(painter, surface, PAPER, hidden=["background"])
            paint_patrol_gaps(painter, surface, patrol_gaps(stowage, self._leg, surface.id), PAPER)
        painter.setWorldTransform(QTransform())
        self._callouts.paint_leaders(painter, box, to_points)
        painter.setWorldTransform(to_points)
        everyone = level.units(facts, self._leg)
        others = {unit.key for unit in everyone} - {unit.key for unit in self._strip.units}
        names = {unit.key: str(facts.numbers[self._leg][unit.key]) for unit in self._strip.units}
        restowed = facts.sequences[self._leg].restowed
        layer = UnitLayer(
            everyone, facts.looks, restowed, others, words_of=lambda u: (names.get(u.key, ""),)
        )
        # The callouts name everything else, and a ramp's sign must not hide a number.
        for surface in level.surfaces:
            unnamed = ["panel", "zone", "limit"]
            paint_signs(painter, facts.project.ship, surface, PAPER, unnamed, cargo=layer)
        faults = (fault for fault in facts.verdict.faults if fault.leg in (self._leg, None))
        faulty = {key for fault in faults for key in fault.units} | facts.stuck
        layer.paint(painter, PAPER, faulty - others)
        painter.restore()


def _ticks(low: float, high: float, step: float) -> Sequence[float]:
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _step(scale: float, least_points: float) -> float:
    """The smallest of 1, 5, 10, 50... metres that is at least so long on paper."""
    steps = (factor * 10.0**power for power in range(12) for factor in (1, 5))
    return next((step for step in steps if step * scale >= least_points), 1e12)


def _paint_length_ruler(painter: QPainter, box: QRectF, window: QRectF, y: float) -> None:
    scale = box.width() / window.width()
    labelled = _step(scale, 30)
    rule(painter, QLineF(box.left(), y, box.right(), y))
    write(painter, box.left() - _GUTTER, y + 8, "m", 7, PAPER.faint)
    for metres in _ticks(window.left(), window.right(), _step(scale, 3.5)):
        x, major = box.left() + (metres - window.left()) * scale, metres % labelled == 0
        rule(painter, QLineF(x, y, x, y + (4 if major else 2)), width=0.4)
        if major:
            write(painter, x, y + 8, f"{metres:g}", 7, PAPER.text, anchor=0.5)


def _paint_breadth_ruler(painter: QPainter, box: QRectF, window: QRectF) -> None:
    scale, x = box.height() / window.height(), box.left() - 4
    rule(painter, QLineF(x, box.top(), x, box.bottom()))
    for metres in _ticks(window.top(), window.bottom(), _step(scale, 18)):
        y = box.bottom() - (metres - window.top()) * scale
        side = f"{abs(metres):g} {'P' if metres > 0 else 'S'}" if metres else "CL"
        rule(painter, QLineF(x - 3, y, x, y), width=0.4)
        write(painter, x - 4.5, y, side, 7, PAPER.text, anchor=1)
