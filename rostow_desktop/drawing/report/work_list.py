"""The work lists of a port: discharge; and panel moves, then load."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rostow_desktop.analysis import wording as words
from rostow_desktop.analysis.driving.operation import is_aboard
from rostow_desktop.analysis.driving.tracks import facing, manner
from rostow_desktop.analysis.positions import Position, side
from rostow_desktop.analysis.sequence.port_sequence import PanelMove, PortSequence
from rostow_desktop.analysis.stability.alongside import Alongside
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.drawing.report.facts import Facts
from rostow_desktop.drawing.report.flow import Flow
from rostow_desktop.drawing.report.table import TableColumn, TableRow, table
from rostow_desktop.drawing.style import PAPER

_UNIT_COLUMNS = (
    TableColumn("", tick=True),
    TableColumn("No.", bold=True),
    TableColumn("Unit"),
    TableColumn("Cargo"),
    TableColumn("To", swatch=True),
    TableColumn("t", right=True),
    TableColumn("Deck"),
    TableColumn("Lane"),
    TableColumn("Frame"),
    TableColumn("Drive"),
    TableColumn("Faces"),
    TableColumn("Notes"),
)
_DISCHARGE_LEAVES_OUT = "To", "t", "Faces"
"""These matter to whoever stows a unit, and not to whoever fetches it."""


def work_list(flow: Flow, facts: Facts, port: int, leg: int) -> None:
    """The work at one end of a leg: panel moves and load at its start, or discharge at its end."""
    sequence, loading = facts.sequences[port], port == leg
    name, work = words.port_name(facts.project, port), "load" if loading else "discharge"
    flow.section(f"Work list, port {port + 1}: {work} at {name}", keep=110)
    note = (
        "Work down each column. The numbers are those on the deck sheets. Lane 3/5 is the fifth "
        "place from forward in lane 3. Weights are for each unit."
    )
    flow.text(note, 7, colour=PAPER.faint, after=0)
    if heel := Alongside(facts.stowage, port, sequence.discharge, sequence.load).warning():
        flow.text(heel, 8, bold=True, colour=PAPER.fault, after=0)
    if loading and facts.stowage.panels:
        _panels(flow, facts, sequence.panel_moves)
    _moves(flow, facts, sequence, leg)


def _moves(flow: Flow, facts: Facts, sequence: PortSequence, leg: int) -> None:
    loading = leg == sequence.port
    verb, units = ("Load", sequence.load) if loading else ("Discharge", sequence.discharge)
    tonnes = sum(unit.cargo.weight_t for unit in units)
    flow.heading(f"{verb}: {words.counted(len(units))}, {tonnes:,.1f} t")
    if units:
        told = {unit: _instructions(facts, sequence, unit, loading) for unit in units}
        runs = words.like_runs(units, facts.numbers[leg], told.__getitem__)
        rows = [_row(facts, leg, run, told[run[0]], run[0] in sequence.stuck) for run in runs]
        if not loading:
            rows = [_without(row, _DISCHARGE_LEAVES_OUT) for row in rows]
        table(flow, _UNIT_COLUMNS, rows, verb, most_abreast=3)


def _without(row: TableRow, titles: Sequence[str]) -> TableRow:
    cells = zip(_UNIT_COLUMNS, row.cells, strict=True)
    return replace(row, cells=["" if column.title in titles else cell for column, cell in cells])


class _Instructions(NamedTuple):
    """What units must agree in, besides their cargo, to share a row."""

    drive: str
    faces: str
    notes: tuple[str, ...]


def _instructions(facts: Facts, sequence: PortSequence, unit: Unit, loading: bool) -> _Instructions:
    notes = ["NO ROUTE FOUND"] if unit in sequence.stuck else []
    if unit.key in sequence.restowed:
        other = facts.numbers[sequence.port - 1 if loading else sequence.port][unit.key]
        notes.append(f"Restow: was {other}" if loading else f"Restow: goes back on as {other}")
    if loading and is_aboard(unit, sequence.port):
        notes.append("Already loaded")
    move = sequence.moves.get(unit)
    return _Instructions(manner(unit, move, loading) if move else "", facing(unit), tuple(notes))


def _row(facts: Facts, leg: int, run: Sequence[Unit], told: _Instructions, stuck: bool) -> TableRow:
    cargo = run[0].cargo
    look = facts.looks[cargo.booking.trip]
    positions = [facts.positions.of(leg, unit) for unit in run]
    notes = [*told.notes, *words.hazards(cargo), cargo.booking.remark]
    cells = [
        "",
        words.number_ranges([facts.numbers[leg][unit.key] for unit in run]),
        words.reference(run),
        cargo.type.name,
        look.code,
        f"{cargo.weight_t:,.1f}",
        positions[0].deck.removesuffix(" deck"),
        _lanes(positions),
        _span(position.frame for position in positions),
        told.drive,
        told.faces,
        "; ".join(filter(None, notes)),
    ]
    return TableRow(cells, look, alarm=stuck)


def _lanes(positions: Sequence[Position]) -> str:
    """Such as "3/5", "3/5–12" or "3, 4, 7", or else metres from the stern."""
    lanes = dict.fromkeys(position.lane for position in positions)
    if None in lanes:
        along = f"{_span(round(position.x_m) for position in positions)} m"
        return along if positions[1:] else f"{along}, {side(positions[0].y_m)}"
    if len(lanes) == 1:
        return f"{positions[0].lane}/{_span(position.place for position in positions)}"
    names = sorted(map(str, lanes), key=lambda name: (len(name), name))
    numbered = all(name.isascii() and name.isdigit() for name in names)
    return "lanes " + (words.number_ranges(list(map(int, names))) if numbered else ", ".join(names))


def _span(numbers: Iterable[int | None]) -> str:
    known = [number for number in numbers if number is not None]
    return "–".join(map(str, dict.fromkeys((min(known), max(known))))) if known else ""


def _panels(flow: Flow, facts: Facts, moves: Sequence[PanelMove]) -> None:
    flow.heading(f"Panel moves: {len(moves) or 'none'}", keep=48 if moves else 0)
    rows = []
    for move in moves:
        before = move.from_m
        deck = facts.project.ship.deck_of(move.panel.id)
        under = f"{move.to_m - move.panel.thickness_m:.2f} m"
        heights = "" if before is None else f"{before:.2f} m", f"{move.to_m:.2f} m", under
        stowed = "Stowed" if move.to_m == move.panel.stowed_height_m else ""
        rows.append(TableRow(["", move.verb, move.panel.name, deck.name, *heights, stowed]))
    columns = [
        TableColumn("", tick=True),
        TableColumn("Move"),
        TableColumn("Panel", bold=True),
        TableColumn("Over"),
    ]
    columns += [
        TableColumn("From"),
        TableColumn("Top at", bold=True),
        TableColumn("Clear below"),
        TableColumn("Notes"),
    ]
    if rows:
        table(flow, columns, rows, "Panel moves")
