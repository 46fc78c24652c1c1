"""The key at the foot of a leg's sheets."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from rostow_desktop.analysis.wording import passage
from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.report.facts import Facts
from rostow_desktop.drawing.signs import paint_ramp
from rostow_desktop.drawing.style import PAPER, pen
from rostow_desktop.drawing.surface import paint_shape, paint_walkway
from rostow_desktop.drawing.symbols import MARK_NAMES, Mark, paint_mark
from rostow_desktop.drawing.units import marks_of
from rostow_desktop.drawing.vehicle import paint_swatch
from rostow_desktop.drawing.view import in_dots

Entry = tuple[str, float, Callable[[QPainter, QRectF], None]]
"""Words, the width of their sample, and what paints it."""

_SIZE, _ROW, _MOST_PAIRS = 7, 11.0, 24
_SHAPES = {
    "obstacle": "Obstacle",
    "keep_clear": "Keep clear",
    "limit": "Height or load limit",
    "zone": "Zone",
    "panel": "Hoistable panel",
}


class Legend:
    """A leg's port pairs and symbols, set in rows of a given width."""

    def __init__(self, facts: Facts, leg: int, width: float, port_pairs: bool = True) -> None:
        self._placed: list[tuple[float, int, Entry]] = []
        x, row = 0.0, 0
        for entry in chain(_port_pairs(facts, leg) if port_pairs else (), _symbols(facts, leg)):
            needed = entry[1] + 3 + text_width(entry[0], _SIZE)
            if x + needed > width:
                x, row = 0.0, row + 1
            self._placed.append((x, row, entry))
            x += needed + 9
        self.height = (row + 1) * _ROW + 4

    def paint(self, body: QRectF, painter: QPainter) -> None:
        for x, row, (words, width, sample) in self._placed:
            top = body.bottom() - self.height + 6 + row * _ROW
            box = QRectF(body.left() + x, top, width, 9)
            sample(painter, box)
            write(painter, box.right() + 3, box.center().y(), words, _SIZE, PAPER.text)


def _port_pairs(facts: Facts, leg: int) -> Iterator[Entry]:
    aboard = {unit.cargo.booking.trip for unit in facts.stowage.legs[leg]}
    for trip in sorted(aboard)[:_MOST_PAIRS]:
        look, ports = facts.looks[trip], elide(passage(facts.project, *trip), 130, _SIZE)
        yield ports, 20, partial(paint_swatch, look=look, style=PAPER)
    if len(aboard) > _MOST_PAIRS:
        yield "The other port pairs are in the table of loaded against booked.", 0, lambda *_: None


def _symbols(facts: Facts, leg: int) -> Iterator[Entry]:
    stowage, restowed = facts.stowage, facts.sequences[leg].restowed
    marks = {m for unit in stowage.legs[leg] for m in marks_of(unit, unit.key in restowed)}
    for mark, name in MARK_NAMES.items():
        if mark in marks:
            yield name, 9, partial(_mark, mark)
    kinds: set[str] = {area.kind for each in stowage.surfaces.values() for area in each.areas}
    for kind, name in _SHAPES.items():
        if kind in kinds or (kind == "panel" and stowage.panels):
            yield name, 16, partial(_shape, kind)
    if facts.project.rules.patrol_gaps:
        yield "Patrol gap", 5, partial(_shape, "patrol")
    yield "Ramp", 9, lambda painter, box: paint_ramp(painter, box.center(), 4.5, ["up"], PAPER)
    if any(fault.units for fault in facts.verdict.faults) or facts.stuck:
        yield "Breaks a rule", 16, _fault
    yield "Lane", 5, partial(_figure, "1", PAPER.ramp)
    yield "Order of loading", 9, partial(_figure, "12", PAPER.text)


def _figure(digits: str, colour: QColor, painter: QPainter, box: QRectF) -> None:
    write(painter, *box.center().toTuple(), digits, _SIZE, colour, bold=True, anchor=0.5)


def _mark(mark: Mark, painter: QPainter, box: QRectF) -> None:
    paint_mark(painter, mark, box)


def _shape(kind: str, painter: QPainter, box: QRectF) -> None:
    with in_dots(painter) as view:
        if kind == "patrol":
            paint_walkway(view, QPolygonF(box), PAPER)
        else:
            paint_shape(view, QPolygonF(box), kind, PAPER)


def _fault(painter: QPainter, box: QRectF) -> None:
    painter.setPen(pen(PAPER.fault, PAPER.line * 2.2, (2.0, 1.0)))
    painter.setBrush(PAPER.floor)
    painter.drawRect(box)
