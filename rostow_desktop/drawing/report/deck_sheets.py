"""A leg's deck sheets: each deck to scale, with rulers, lanes and the particulars of every unit."""

import math
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter, QTransform

from rostow_desktop.analysis.wording import counted, passage
from rostow_desktop.drawing.fonts import elide, text_width, wrap, write
from rostow_desktop.drawing.lane_names import paint_lane_names
from rostow_desktop.drawing.report.callouts import Callouts
from rostow_desktop.drawing.report.facts import Facts
from rostow_desktop.drawing.report.flow import LEADING, Flow, rule
from rostow_desktop.drawing.report.legend import Legend
from rostow_desktop.drawing.report.paper_cargo import PaperCargo
from rostow_desktop.drawing.report.strips import Cutter, Strip, levels
from rostow_desktop.drawing.style import PAPER
from rostow_desktop.drawing.view import ship_to_dots
from rostow_desktop.model import Ship

_HEADING, _RULER, _GUTTER, _SPACING = 13.0, 13.0, 26.0, 2.0
_LANE_NAMES, _FRAMES = 18.0, 8.0
_NOTE_SIZE = 7
_COMFORTABLE = 400
"""Past this scale, half a page is better left to the work list that follows."""


def deck_sheets(flow: Flow, facts: Facts, leg: int) -> None:
    """On the fewest pages that can be read, with each deck as large as those pages allow."""
    legend, cargo = Legend(facts, leg, flow.body.width()), PaperCargo(facts, leg)
    body = flow.body.adjusted(0, 0, 0, -legend.height)
    title = f"Deck sheets, leg {leg + 1}: {passage(facts.project, leg, leg + 1)}"
    loaded = [level for level in levels(facts, leg) if level.units(facts, leg)]
    cutters = [
        Cutter(cargo, level, body.size() - QSizeF(_GUTTER + _LANE_NAMES, 0)) for level in loaded
    ]

    def figures(cutter: Cutter, ratio: int) -> list[Figure]:
        return [Figure(cargo, strip, body) for strip in cutter.strips(ratio)]

    decks = [figures(cutter, cutter.ratios[0]) for cutter in cutters]
    sheets = _paged(decks, body, title)
    # The decks are enlarged a step at a time, the smallest scale first, each until it cannot be.
    steps = [(ratio, n) for n, cutter in enumerate(cutters) for ratio in cutter.ratios[1:]]
    settled: set[int] = set()
    for ratio, place in sorted(steps, reverse=True):
        if place not in settled:
            trial = [*decks[:place], figures(cutters[place], ratio), *decks[place + 1 :]]
            larger = _paged(trial, body, title)
            cut_further = len(trial[place]) > max(len(decks[place]), 2)
            crowds_out = ratio < _COMFORTABLE and sheets.y < min(larger.y, body.center().y())
            if cut_further or crowds_out or len(larger.pages) > len(sheets.pages):
                settled.add(place)
            else:
                decks, sheets = trial, larger
    for page in sheets.pages[:-1]:
        page.strokes.append(partial(legend.paint, flow.body))
    used = QRectF(body.topLeft(), QPointF(body.right(), sheets.y + legend.height))
    sheets.add(partial(legend.paint, used))
    if loaded:
        flow.take(sheets.pages, used.bottom())


def _paged(decks: Sequence[Sequence["Figure"]], body: QRectF, title: str) -> Flow:
    """The strips of a deck stay on one page if they can."""
    flow = Flow(body, title)
    for figures in decks:
        heights = [figure.height + len(figure.notes) * _NOTE_SIZE * LEADING for figure in figures]
        together = sum(heights) + _SPACING * len(figures)
        flow.need(together if together <= body.height() else 0)
        for figure, height in zip(figures, heights, strict=True):
            flow.need(min(height + _SPACING, body.height()))
            flow.add(partial(figure.paint, flow.y))
            flow.y += figure.height + _SPACING
            for line in figure.notes:
                flow.text(line, _NOTE_SIZE, after=0)
    return flow


class Figure:
    """One strip with its heading, callouts and rulers.

    `notes` go under it, with the particulars that there was no room for on the units.
    """

    def __init__(self, cargo: PaperCargo, strip: Strip, body: QRectF) -> None:
        self._cargo, self._strip, self._body = cargo, strip, body
        self._callouts = Callouts(
            cargo.facts.stowage, cargo.leg, strip, body.width() - _GUTTER - _LANE_NAMES
        )
        self._size = strip.window.size() * strip.scale
        self._above = _HEADING + self._callouts.height(above=True)
        self.height = self._above + self._size.height() + self._callouts.height(False) + _RULER
        self.height += _FRAMES * bool(cargo.facts.project.ship.frame_spacing_m)
        note = cargo.unshown(strip.units, strip.scale)
        self.notes = wrap(note, body.width(), _NOTE_SIZE) if note else []

    def paint(self, top: float, painter: QPainter) -> None:
        window, scale = self._strip.window, self._strip.scale
        box = QRectF(QPointF(self._body.left() + _GUTTER, top + self._above), self._size)
        origin = QPointF(box.left() - window.left() * scale, box.bottom() + window.top() * scale)
        to_points = ship_to_dots(scale, origin)
        self._paint_heading(painter, top + _HEADING / 2)
        self._paint_deck(painter, box, to_points)
        self._callouts.paint(painter, box)
        ruler = box.bottom() + self._callouts.height(above=False) + 1
        _paint_length_ruler(painter, box, window, ruler)
        _paint_frames(painter, box, window, ruler + _RULER + 2, self._cargo.facts.project.ship)
        self._paint_lane_names(painter, box, to_points)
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

    def _paint_lane_names(self, painter: QPainter, box: QRectF, to_points: QTransform) -> None:
        """Panels each number their own lanes, so one column beside them would mislead."""
        level, window = self._strip.level, self._strip.window
        lanes = [
            lane
            for lane in self._cargo.facts.positions.lanes(level.deck.id)
            if window.top() <= lane.y_m <= window.bottom()
            if lane.aft_m < window.right() and window.left() < lane.fore_m
        ]
        if lanes and not level.panels:
            x = box.right() + _LANE_NAMES / 2 + 1
            paint_lane_names(painter, lanes, to_points, x, PAPER)

    def _paint_deck(self, painter: QPainter, box: QRectF, to_points: QTransform) -> None:
        painter.save()
        painter.setClipRect(box.adjusted(-1, -3, 1, 3), Qt.ClipOperation.IntersectClip)
        level = self._strip.level
        self._cargo.paint_floor(painter, level.deck, level.surfaces, to_points)
        self._callouts.paint_leaders(painter, box, to_points)
        self._cargo.paint_units(painter, level.surfaces, to_points, self._strip.units)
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


def _paint_frames(painter: QPainter, box: QRectF, window: QRectF, y: float, ship: Ship) -> None:
    """Frame numbers, under the metres."""
    spacing = ship.frame_spacing_m
    if not spacing or spacing < 0:
        return
    scale = box.width() / window.width()
    zero = (ship.stability and ship.stability.aft_perpendicular_m) or 0.0
    first, last = ((metres - zero) / spacing for metres in (window.left(), window.right()))
    write(painter, box.left() - _GUTTER, y, "Frame", 6, PAPER.ramp)
    for frame in _ticks(first, last, _step(scale * spacing, 30)):
        x = box.left() + (frame - first) * spacing * scale
        write(painter, x, y, f"{frame:g}", 6, PAPER.ramp, anchor=0.5)


def _paint_breadth_ruler(painter: QPainter, box: QRectF, window: QRectF) -> None:
    scale, x = box.height() / window.height(), box.left() - 4
    rule(painter, QLineF(x, box.top(), x, box.bottom()))
    for metres in _ticks(window.top(), window.bottom(), _step(scale, 18)):
        y = box.bottom() - (metres - window.top()) * scale
        side = f"{abs(metres):g} {'P' if metres > 0 else 'S'}" if metres else "CL"
        rule(painter, QLineF(x - 3, y, x, y), width=0.4)
        write(painter, x - 4.5, y, side, 7, PAPER.text, anchor=1)
