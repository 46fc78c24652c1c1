"""The fire list, and what is shut out."""

from collections import Counter
from collections.abc import Iterator, Sequence

from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis import wording as words
from rostow_desktop.analysis.stowage import Unit, areas
from rostow_desktop.drawing.report.facts import PARTS, Facts
from rostow_desktop.drawing.report.flow import Flow
from rostow_desktop.drawing.report.table import Column, Row, table
from rostow_desktop.drawing.report.work_list import POSITION_NOTE
from rostow_desktop.drawing.style import PAPER
from rostow_desktop.model import Area


def fire_list(flow: Flow, facts: Facts, legs: Sequence[int]) -> None:
    flow.section(PARTS["fire"])
    note = f"Every reefer, EV and unit of dangerous goods, by deck and lane. {POSITION_NOTE}"
    flow.text(f"{note} IMDG segregation is not checked.", 7, colour=PAPER.faint, after=0)
    columns = [Column("Deck"), Column("From stern"), Column("Across"), Column("Hazard", bold=True)]
    columns += [Column("Numbers", bold=True), Column("Units", right=True), Column("Cargo")]
    columns += [Column("Booking"), Column("Port pair", swatch=True), Column("Zone")]
    for leg in legs:
        tags = Counter(tag for unit in facts.stowage.legs[leg] for tag in unit.cargo.tags)
        rows = list(_fire_rows(facts, leg))
        flow.heading(facts.leg_title(leg), keep=60 if rows else 14)
        flow.text("   ".join(f"{name}: {tags[tag]:,}" for tag, name in words.HAZARDS.items()))
        if rows:
            table(flow, columns, rows, facts.leg_title(leg))


def _fire_rows(facts: Facts, leg: int) -> Iterator[Row]:
    numbers = facts.numbers[leg]
    for surface in facts.stowage.surfaces.values():
        units = facts.stowage.units_on(leg, surface.id)
        risks = [unit for unit in units if not unit.cargo.tags.isdisjoint(words.HAZARDS)]
        risks.sort(key=lambda unit: (-round(unit.placement.y_m, 1), unit.placement.x_m))
        places = _places(risks, areas(surface, "zone"))
        for run in words.like_runs(risks, numbers, places.__getitem__):
            cargo = run[0].cargo
            look = facts.looks[cargo.booking.trip]
            where = surface.name, words.along(run), words.across(run)
            which = words.number_ranges([numbers[unit.key] for unit in run]), f"{len(run):,}"
            what = cargo.type.name, words.reference(run), look.label, places[run[0]][1]
            yield Row([*where, "; ".join(words.hazards(cargo)), *which, *what], look)


def _places(
    units: Sequence[Unit], zones: Sequence[tuple[Area, BaseGeometry]]
) -> dict[Unit, tuple[int, str]]:
    """Each unit's file, of units that stand nose to tail, and its zones."""
    places, file = {}, 0
    for last, unit in zip([*units[:1], *units], units, strict=False):
        lanes = {round(each.placement.y_m, 1) for each in (last, unit)}
        file += len(lanes) > 1 or last.body.distance(unit.body) > unit.cargo.length_m / 2
        places[unit] = file, ", ".join(z.id for z, shape in zones if shape.intersects(unit.body))
    return places


def left_ashore(flow: Flow, facts: Facts, legs: Sequence[int]) -> None:
    rows, count = [], 0
    for entry in facts.ashore:
        cargo = facts.stowage.cargo[entry.booking]
        booking, look = cargo.booking, facts.looks[cargo.booking.trip]
        if set(booking.legs).isdisjoint(legs):
            continue
        count += entry.count
        name = booking.id if booking.optional else f"{booking.id} (MUST LOAD)"
        tally = f"{entry.count:,} of {booking.count:,}"
        cells = name, cargo.type.name, look.label, tally, entry.cause.capitalize(), entry.message
        rows.append(Row(cells, look, alarm=not booking.optional))
    if not rows:
        return
    flow.section(PARTS["ashore"])
    flow.heading(f"{words.counted(count)} shut out")
    columns = [Column("Booking", bold=True), Column("Cargo"), Column("Port pair", swatch=True)]
    columns += [Column("Shut out", right=True), Column("Reason", bold=True), Column("Detail")]
    table(flow, columns, rows, PARTS["ashore"])
