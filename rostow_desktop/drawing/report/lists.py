"""The figures for the loading computer, the fire list, and what is shut out."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis import wording as words
from rostow_desktop.analysis.figures import Gauge, SurfaceFigures, stability, surface_figures
from rostow_desktop.analysis.stowage import Unit, areas
from rostow_desktop.analysis.totals import ship_figures
from rostow_desktop.drawing.report.facts import ESTIMATED, PARTS, Facts
from rostow_desktop.drawing.report.flow import Flow
from rostow_desktop.drawing.report.table import ROW_HEIGHT, Column, Row, table
from rostow_desktop.drawing.report.work_list import POSITION_NOTE
from rostow_desktop.drawing.style import PAPER
from rostow_desktop.model import Area

_AXES_NOTE = (
    "Centres of gravity are the cargo's: LCG from the stern, TCG from the centre line with port "
    "positive, VCG above the keel. Positive roll is to port, and positive trim by the head. Area "
    "and lane metres include the gaps between units. KG counts lightship, panels and cargo only."
)
_DECK_FIGURES = (
    "Panel at, m", "Units", "Tonnes", "Limit, t", "LCG, m", "TCG, m", "VCG, m", "Area used, m²",
    "Of, m²", "Use", "Lane metres",
)  # fmt: skip


def _number(value: float | None, digits: int) -> str:
    """Adding zero keeps -0.00 off the page."""
    known = value is not None and math.isfinite(value)
    return f"{round(value or 0, digits) + 0.0:,.{digits}f}" if known else "–"


def figures(flow: Flow, facts: Facts, legs: Sequence[int]) -> None:
    stowage = facts.stowage
    flow.section(PARTS["figures"])
    flow.text(_AXES_NOTE, 7, colour=PAPER.faint, after=0)
    if facts.project.ship.estimated:
        flow.text(ESTIMATED, 9, bold=True, colour=PAPER.fault, after=0)
    columns = [Column("Deck"), *(Column(title, right=True) for title in _DECK_FIGURES)]
    for leg in legs:
        decks = [surface_figures(stowage, leg, surface) for surface in stowage.surfaces]
        rows = []
        for deck in decks:
            on_panel = deck.surface in stowage.panels
            height = _number(stowage.panel_height_m(leg, deck.surface), 2) if on_panel else ""
            name, over = stowage.surfaces[deck.surface].name, _overloaded(deck)
            rows.append(Row([name + over, height, *_deck_cells(deck)], alarm=bool(over)))
        total = ship_figures(decks, facts.project.ship.max_cargo_t)
        rows.append(Row(["Whole ship", "", *_deck_cells(total)], bold=True))
        flow.heading(facts.leg_title(leg), keep=min(len(rows) + 8, 26) * ROW_HEIGHT)
        table(flow, columns, rows, facts.leg_title(leg))
        _stability(flow, facts, leg)


def _overloaded(deck: SurfaceFigures) -> str:
    over = deck.max_load_t is not None and deck.weight_t > deck.max_load_t + 1e-6
    return " (OVERLOADED)" if over else ""


def _deck_cells(deck: SurfaceFigures) -> list[str]:
    return [
        f"{deck.units:,}",
        *(_number(tonnes, 1) for tonnes in (deck.weight_t, deck.max_load_t)),
        *(_number(metres, 2) for metres in (deck.lcg_m, deck.tcg_m, deck.vcg_m)),
        *(_number(area, 0) for area in (deck.used_area_m2, deck.usable_area_m2)),
        f"{deck.use:.0%}",
        _number(deck.lane_metres, 0),
    ]


def _stability(flow: Flow, facts: Facts, leg: int) -> None:
    state, km = stability(facts.stowage, leg), facts.project.ship.km_m
    gm = state.gm
    kg = Gauge("KG", "m", state.kg_m, km - gm.most, km - gm.least, gm.slack)
    rows = []
    for gauge in (state.cargo, state.roll, state.trim, kg, gm):
        values = gauge.value, gauge.least, gauge.most, gauge.margin
        cells = [_number(value, 2 if gauge.unit == "m" else 1) for value in values]
        verdict = "Within limits" if gauge.holds else "OUTSIDE LIMITS"
        rows.append(Row([f"{gauge.name}, {gauge.unit}", *cells, verdict], alarm=not gauge.holds))
    columns = [Column(title, right=True) for title in ("Value", "Least", "Most", "Margin", "State")]
    flow.y += 3
    flow.need(6 * ROW_HEIGHT)
    table(flow, [Column(f"Stability on leg {leg + 1}"), *columns], rows)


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
