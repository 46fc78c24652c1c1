"""The sheet for the bulkhead: a leg's decks, totals and departure condition on one page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from rostow_desktop.analysis.positions import lane_metres
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.analysis.wording import HAZARDS, counted, passage
from rostow_desktop.drawing.arrangement import arrange
from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.lane_names import paint_lane_names
from rostow_desktop.drawing.report.conditions import departure_block
from rostow_desktop.drawing.report.facts import Facts
from rostow_desktop.drawing.report.flow import Flow
from rostow_desktop.drawing.report.legend import Legend
from rostow_desktop.drawing.report.paper_cargo import PaperCargo
from rostow_desktop.drawing.report.strips import Level, levels
from rostow_desktop.drawing.report.table import TableColumn, TableRow, table
from rostow_desktop.drawing.style import PAPER
from rostow_desktop.drawing.view import box_round, extent, ship_to_dots

_HEADING, _FIGURES, _GUTTER = 15.0, 132.0, 14.0
_SHARES = 0.37, 0.29, 0.34
"""Of the width: the port pairs, the totals and the departure condition."""
_COMPASS, _LANE_NAMES = 10.0, 10.0
_COMPASS_WIDTH = 100.0
_MOST_PAIRS = 9


def leg_sheet(report: Flow, facts: Facts, leg: int) -> None:
    body = report.body
    flow = Flow(body, facts.leg_title(leg))
    legend = Legend(facts, leg, body.width(), port_pairs=False)
    above_figures = body.adjusted(0, 0, 0, -_FIGURES - 4)
    decks = above_figures.adjusted(_LANE_NAMES, -4, 0, -legend.height)
    flow.add(partial(_paint_decks, PaperCargo(facts, leg), decks))
    # This sheet hangs alone, so it says what the verdict does not vouch for.
    verdict = elide(str(facts.verdict), body.width() - _COMPASS_WIDTH, 7, bold=True)
    x, y = body.left(), decks.top() + 5
    flow.add(partial(write, x=x, y=y, text=verdict, size=7, colour=PAPER.text, bold=True))
    flow.add(partial(legend.paint, above_figures))
    left, width = body.left(), body.width() - 2 * _GUTTER
    for share, block in zip(_SHARES, (_port_pairs, _totals, departure_block), strict=True):
        flow.enter(QRectF(left, body.bottom() - _FIGURES, width * share, _FIGURES))
        block(flow, facts, leg)
        left += width * share + _GUTTER
    report.take(flow.pages, body.bottom())


def _paint_decks(cargo: PaperCargo, room: QRectF, painter: QPainter) -> None:
    shown = levels(cargo.facts, cargo.leg)
    if not shown:
        return
    boxes = [extent([box_round(level.deck.outline)]) for level in shown]
    scale, places = arrange(boxes, room.size() - QSizeF(0, _COMPASS), _HEADING)
    whole = extent([place.box for place in places])
    spare = room.size() - whole.size() * scale
    corner = room.topLeft() + QPointF(
        spare.width() / 2, max(spare.height() - _HEADING, 0) / 2 + _COMPASS / 2
    )
    to_page = ship_to_dots(scale, corner)
    write(painter, room.right(), room.top() + 5, "▲ PORT SIDE     BOW ▶", 7, PAPER.text, True, 1)
    for level, place in zip(shown, places, strict=True):
        to_points = ship_to_dots(scale, to_page.map(place.origin))
        _paint_heading(painter, cargo, level, to_page.mapRect(place.box))
        painter.save()
        painter.setClipRect(room.adjusted(-4, -4, 4, 4))
        cargo.paint_floor(painter, level.deck, level.surfaces, to_points)
        cargo.paint_units(painter, level.surfaces, to_points)
        painter.restore()
        if level.deck.lanes and not level.panels:
            stern = to_points.map(box_round(level.deck.outline).topLeft()).x()
            lanes = cargo.facts.positions.lanes(level.deck.id)
            paint_lane_names(painter, lanes, to_points, stern - _LANE_NAMES / 2 - 1, PAPER)


def _paint_heading(painter: QPainter, cargo: PaperCargo, level: Level, deck: QRectF) -> None:
    units, y = level.units(cargo.facts, cargo.leg), deck.top() - 6
    said = f"{counted(len(units))}, {_tonnes(units)} t" if units else "empty"
    name = elide(level.name, max(deck.width() - text_width(said, 7) - 8, 30), 8, bold=True)
    write(painter, deck.left(), y, name, 8, PAPER.text, bold=True)
    write(painter, deck.left() + text_width(name, 8, True) + 6, y + 0.4, said, 7, PAPER.text)


def _tonnes(units: Sequence[Unit]) -> str:
    return f"{sum(unit.cargo.weight_t for unit in units):,.1f}"


def _port_pairs(flow: Flow, facts: Facts, leg: int) -> None:
    aboard = facts.stowage.legs[leg]
    pairs = {trip: [u for u in aboard if u.cargo.booking.trip == trip] for trip in facts.looks}
    groups = [(trip, units) for trip, units in pairs.items() if units]
    listed = groups if len(groups) <= _MOST_PAIRS else groups[: _MOST_PAIRS - 1]
    rows = []
    for trip, units in listed:
        look = facts.looks[trip]
        ports = elide(f"{look.code}  {passage(facts.project, *trip)}", flow.frame.width() - 100, 7)
        rows.append(TableRow([ports, f"{len(units):,}", _tonnes(units)], look))
    if rest := [unit for _, units in groups[len(listed) :] for unit in units]:
        rows.append(TableRow(["Other port pairs", f"{len(rest):,}", _tonnes(rest)]))
    rows.append(TableRow(["Total", f"{len(aboard):,}", _tonnes(aboard)], bold=True))
    flow.heading("Cargo aboard")
    figures = TableColumn("Units", right=True), TableColumn("Tonnes", right=True)
    table(flow, [TableColumn("Port pair", swatch=True), *figures], rows)


def _totals(flow: Flow, facts: Facts, leg: int) -> None:
    aboard, sequence = facts.stowage.legs[leg], facts.sequences[leg]
    boarding = {unit.key for unit in sequence.load}
    groups = {
        "Loaded here": [unit for unit in aboard if unit.key in boarding],
        "Remaining on board": [unit for unit in aboard if unit.key not in boarding],
        **{name: [u for u in aboard if tag in u.cargo.tags] for tag, name in HAZARDS.items()},
    }
    rows = [TableRow([name, f"{len(units):,}", _tonnes(units)]) for name, units in groups.items()]
    flow.heading("Of which")
    table(
        flow,
        [TableColumn(""), TableColumn("Units", right=True), TableColumn("Tonnes", right=True)],
        rows,
    )
    metres = [lane_metres(facts.stowage, leg, surface) for surface in facts.stowage.surfaces]
    used, free = sum(each.used for each in metres), sum(each.free for each in metres)
    flow.text(f"Lane metres: {used:,.0f} used, {free:,.0f} free", 8, bold=True)
