"""The dangerous goods plan of each leg, with its manifest under it."""

from collections.abc import Iterator, Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPolygonF, QTransform

from rostow_desktop.analysis.dangerous_goods import wording
from rostow_desktop.analysis.dangerous_goods.manifest import (
    ManifestEntry,
    manifest,
    stowage_category,
)
from rostow_desktop.analysis.dangerous_goods.places import weather_deck
from rostow_desktop.analysis.dangerous_goods.warnings import assumptions
from rostow_desktop.analysis.stowage import Unit, parking_floor, polygon
from rostow_desktop.analysis.wording import counted, unit_reference
from rostow_desktop.drawing.arrangement import arrange
from rostow_desktop.drawing.diamonds import paint_diamond
from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.report.facts import PARTS, Facts
from rostow_desktop.drawing.report.flow import Flow
from rostow_desktop.drawing.report.strips import Level, levels
from rostow_desktop.drawing.report.table import TableColumn, TableRow, table
from rostow_desktop.drawing.shading import area_path
from rostow_desktop.drawing.style import PAPER, pen
from rostow_desktop.drawing.surface import paint_surface
from rostow_desktop.drawing.symbols import paint_mark
from rostow_desktop.drawing.view import box_round, extent, ship_to_dots
from rostow_desktop.model import REEFER, Goods, imdg
from rostow_desktop.model.imdg.goods import lacks_flashpoint

_HEADING, _SIZE = 14.0, 7
_MOST_OF_PAGE = 0.7
"""The share of the page's height that the decks may take."""
_LEAST_DIAMOND, _MOST_DIAMOND = 10.0, 20.0
_WEATHER, _OTHER_CARGO, _DANGEROUS = QColor("#dcecf8"), QColor("#e4e7ea"), QColor("#fff3c9")
_COLUMNS = (
    TableColumn("No.", right=True, bold=True),
    TableColumn("Unit"),
    TableColumn("Ports"),
    TableColumn("Position"),
    TableColumn("Stowed"),
    TableColumn("UN", bold=True),
    TableColumn("Shipping name"),
    TableColumn("Class", bold=True),
    TableColumn("PG"),
    TableColumn("Flashpoint"),
    TableColumn("Category"),
    TableColumn("Also"),
)


def dangerous_goods(flow: Flow, facts: Facts, legs: Sequence[int]) -> None:
    """A page for each leg that has any. A long manifest runs on."""
    for leg in legs:
        entries = manifest(facts.stowage, leg, facts.numbers[leg], facts.positions)
        if not entries:
            continue
        title = f"{PARTS['dangerous']}, leg {leg + 1}"
        flow.section(title, keep=flow.body.height())
        flow.text(f"{facts.leg_title(leg)}  ·  {counted(len(entries))}", 9, bold=True, after=0)
        _basis(flow, facts)
        _decks(flow, facts, leg, entries)
        flow.heading("Manifest", keep=24)
        rows = [row for entry in entries for row in _rows(facts, entry)]
        table(flow, _COLUMNS, rows, "Manifest")


def _basis(flow: Flow, facts: Facts) -> None:
    rule = facts.project.rules.imdg
    if rule is None:
        words = "The stowage and segregation of these goods are NOT CHECKED: that rule is off."
        flow.text(words, 9, bold=True, colour=PAPER.fault)
        return
    flow.text(
        f"Checked against the {wording.amendment()}, with {counted(rule.passengers, 'passenger')}. "
        f"This is no proof of compliance. Not checked: {'; '.join(wording.NOT_CHECKED)}.",
        _SIZE,
        colour=PAPER.faint,
    )


def _decks(flow: Flow, facts: Facts, leg: int, entries: list[ManifestEntry]) -> None:
    """Only the decks that have dangerous goods, so that they are as large as can be."""
    used = {entry.unit.placement.surface for entry in entries}
    shown = [each for each in levels(facts, leg) if any(s.id in used for s in each.surfaces)]
    boxes = [extent([box_round(level.deck.outline)]) for level in shown]
    room = QSizeF(flow.frame.width(), flow.body.height() * _MOST_OF_PAGE)
    scale, places = arrange(boxes, room, _HEADING)
    whole = extent([place.box for place in places])
    left = flow.frame.left() + (room.width() - whole.width() * scale) / 2
    to_page = ship_to_dots(scale, QPointF(left, flow.y))
    for level, place in zip(shown, places, strict=True):
        box, to_points = to_page.mapRect(place.box), ship_to_dots(scale, to_page.map(place.origin))
        name = elide(level.name, box.width(), 8, bold=True)
        x, y = box.left(), box.top() - 6
        flow.add(partial(write, x=x, y=y, text=name, size=8, colour=PAPER.text, bold=True))
        flow.add(partial(_paint_level, facts, leg, level, entries, to_points))
    flow.y = to_page.mapRect(whole).bottom() + 4
    key = "Bow to the right, port side up. Blue is weather deck, grey other cargo, ✱ a reefer."
    flow.text(f"{key} Decks not shown have no dangerous goods.", _SIZE, colour=PAPER.faint, after=0)


def _paint_level(
    facts: Facts,
    leg: int,
    level: Level,
    entries: list[ManifestEntry],
    to_points: QTransform,
    painter: QPainter,
) -> None:
    painter.setWorldTransform(to_points)
    for surface in level.surfaces:
        paint_surface(painter, surface, PAPER, ["background", "zone", "limit", "lane", "panel"])
    painter.setWorldTransform(QTransform())
    for surface in level.surfaces:
        open_air = weather_deck(surface).intersection(parking_floor(surface))
        painter.fillPath(to_points.map(area_path(open_air)), _WEATHER)
        outline = to_points.map(area_path(polygon(surface.outline)))
        painter.strokePath(outline, pen(PAPER.hull, 0.9))
    units = level.units(facts, leg)
    for unit in units:
        _paint_other(painter, unit, to_points)
    standing = set(units)
    own = [entry for entry in entries if entry.unit in standing]
    faults = (fault for fault in facts.verdict.faults if fault.leg == leg)
    faulty = {key for fault in faults for key in fault.units}
    painter.setBrush(_DANGEROUS)
    for entry in own:
        painter.setPen(pen(PAPER.fault, 1.8) if entry.unit.key in faulty else pen(PAPER.text, 0.7))
        painter.drawPolygon(_body(entry.unit, to_points))
    for entry in own:
        _paint_labels(painter, entry, to_points)


def _body(unit: Unit, to_points: QTransform) -> QPolygonF:
    return to_points.map(QPolygonF([QPointF(*corner) for corner in unit.body.exterior.coords]))


def _paint_other(painter: QPainter, unit: Unit, to_points: QTransform) -> None:
    body = _body(unit, to_points)
    painter.setPen(pen(PAPER.lane, 0.3))
    painter.setBrush(_OTHER_CARGO)
    painter.drawPolygon(body)
    if REEFER in unit.cargo.tags:
        side = unit.cargo.breadth_m * to_points.m11() * 0.8
        mark = QRectF(0, 0, side, side)
        mark.moveCenter(body.boundingRect().center())
        paint_mark(painter, "reefer", mark)


def _paint_labels(painter: QPainter, entry: ManifestEntry, to_points: QTransform) -> None:
    """The unit's number, and a diamond for each hazard, even if they overhang it."""
    unit, goods = entry.unit, imdg.declaration(entry.unit.cargo)
    labels = (*goods.labels, *[""] * (goods.classified != goods.items)) if goods else ()
    breadth = unit.cargo.cell_breadth_m * to_points.m11()
    side = min(max(breadth, _LEAST_DIAMOND), _MOST_DIAMOND)
    words = str(entry.number) if goods else f"{entry.number} LQ"
    words_width = text_width(words, _SIZE, bold=True) + 2
    centre = to_points.map(QPointF(unit.placement.x_m, unit.placement.y_m))
    width = words_width + side * len(labels)
    # The figures in a diamond are small, so they are repeated where there is room.
    classes = "+".join(labels)
    repeated = text_width(classes, _SIZE) + 1
    if width + repeated < _body(unit, to_points).boundingRect().width() - 2:
        width += repeated
        write(painter, centre.x() + width / 2, centre.y(), classes, _SIZE, PAPER.text, anchor=1)
    left = centre.x() - width / 2
    write(painter, left, centre.y(), words, _SIZE, PAPER.text, bold=True)
    for place, label in enumerate(labels):
        corner = QPointF(left + words_width + place * side, centre.y() - side / 2)
        paint_diamond(painter, QRectF(corner, QSizeF(side, side)), label)


def _rows(facts: Facts, entry: ManifestEntry) -> Iterator[TableRow]:
    """The unit is named on the row of its first item."""
    cargo = entry.unit.cargo
    look = facts.looks[cargo.booking.trip]
    closure = entry.closure.lower()
    closure += " (assumed)" if wording.OPEN_UNIT in assumptions(cargo) else ""
    names = dict.fromkeys(
        (cargo.booking.booking_number or cargo.booking.id, unit_reference(entry.unit))
    )
    unit = [str(entry.number), " ".join(names), look.label, str(entry.position)]
    unit.append(f"{entry.stowage}, {closure}")
    for item in entry.items:
        yield TableRow(
            [*unit, *_item_cells(item)], alarm=not (item.dg_class or item.limited_quantity)
        )
        unit = [""] * len(unit)


def _item_cells(item: Goods) -> list[str]:
    unsupported = [code for code in item.codes if code not in imdg.tables().supported_codes]
    notes = {
        "Limited quantity": item.limited_quantity,
        "Marine pollutant": item.marine_pollutant,
        f"{', '.join(unsupported)} not checked": bool(unsupported),
    }
    flashpoint = "not given" if lacks_flashpoint(item) and not item.limited_quantity else ""
    return [
        item.un_number or "",
        item.shipping_name or "",
        wording.hazard_classes(item),
        item.packing_group or "",
        flashpoint if item.flashpoint_c is None else f"{item.flashpoint_c:g} °C",
        stowage_category(item),
        "; ".join(words for words, holds in notes.items() if holds),
    ]
