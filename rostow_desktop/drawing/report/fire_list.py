"""The fire list: where every reefer, EV and unit of dangerous goods stands."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from shapely.geometry.base import BaseGeometry

from rostow_desktop.analysis import wording as words
from rostow_desktop.analysis.stowage import Unit, areas
from rostow_desktop.drawing.report.facts import PARTS, Facts
from rostow_desktop.drawing.report.flow import Flow
from rostow_desktop.drawing.report.table import ROW_HEIGHT, TableColumn, TableRow, table
from rostow_desktop.drawing.style import PAPER
from rostow_desktop.model import Cargo, imdg

_NOTE = "Every reefer, EV and unit of dangerous goods. Places in a lane count from forward."
_COLUMNS = (
    TableColumn("Deck"),
    TableColumn("Position"),
    TableColumn("Hazard", bold=True),
    TableColumn("No.", bold=True),
    TableColumn("Unit"),
    TableColumn("Zone"),
)
_HEADS = 4 * ROW_HEIGHT
"""What a leg's heading and the heads of its table add to its rows."""

_Zones = Sequence[tuple[str, BaseGeometry]]


def fire_list(flow: Flow, facts: Facts, legs: Sequence[int]) -> None:
    listed = {leg: list(_rows(facts, leg)) for leg in legs}
    if not any(listed.values()):
        return
    flow.section(PARTS["fire"])
    flow.text(_NOTE, 7, colour=PAPER.faint, after=1)
    flow.abreast(2, sum(len(rows) * ROW_HEIGHT + _HEADS for rows in listed.values()) + _HEADS)
    for leg, rows in listed.items():
        tags = Counter(tag for unit in facts.stowage.legs[leg] for tag in unit.cargo.tags)
        flow.heading(facts.leg_title(leg), keep=_HEADS if rows else 14)
        flow.text("   ".join(f"{name}: {tags[tag]:,}" for tag, name in words.HAZARDS.items()), 7)
        if rows:
            table(flow, _COLUMNS, rows, facts.leg_title(leg))


def _rows(facts: Facts, leg: int) -> Iterator[TableRow]:
    """One for each run of like units in a lane."""
    numbers, position = facts.numbers[leg], partial(facts.positions.of, leg)
    for surface in facts.stowage.surfaces.values():
        units = facts.stowage.units_on(leg, surface.id)
        risks = [unit for unit in units if not unit.cargo.tags.isdisjoint(words.HAZARDS)]
        lanes = {lane.name: n for n, lane in enumerate(facts.positions.lanes(surface.id))}
        risks.sort(key=lambda u: (lanes.get(position(u).lane or "", -1), position(u).place))
        zones = [(zone.id, shape) for zone, shape in areas(surface, "zone") if zone.accepts]
        # A unit beside the lanes has a row of its own.
        alike = {u: (position(u).lane or u, _zones_of(u, zones)) for u in risks}
        for run in words.like_runs(risks, numbers, alike.__getitem__):
            first, places = position(run[0]), [position(unit).place for unit in run]
            where = f"lane {first.lane}, places {words.number_ranges(places)}"
            which = words.number_ranges([numbers[unit.key] for unit in run])
            names = ", ".join(dict.fromkeys(map(words.unit_reference, run)))
            where = where if run[1:] else first.on_deck
            yield TableRow(
                [surface.name, where, _hazard(run[0].cargo), which, names, alike[run[0]][1]]
            )


def _zones_of(unit: Unit, zones: _Zones) -> str:
    return ", ".join(name for name, shape in zones if shape.intersects(unit.body))


def _hazard(cargo: Cargo) -> str:
    """Such as "Class 3, UN 1203"."""
    items = imdg.booked_goods(cargo.booking)
    numbers = (f"UN {i.un_number.removeprefix('UN').strip()}" for i in items if i.un_number)
    return ", ".join([*words.hazards(cargo), *dict.fromkeys(numbers)])
