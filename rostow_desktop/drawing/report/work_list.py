"""A port's work list: discharge, panel moves, then load."""

from collections.abc import Mapping, Sequence

from rostow_desktop.analysis import wording as words
from rostow_desktop.analysis.driving.operation import is_aboard
from rostow_desktop.analysis.sequence.port_sequence import PanelMove, PortSequence
from rostow_desktop.analysis.stowage import Unit
from rostow_desktop.drawing.report.facts import Facts
from rostow_desktop.drawing.report.flow import Flow
from rostow_desktop.drawing.report.table import Column, Row, table
from rostow_desktop.drawing.style import PAPER
from rostow_desktop.model import UnitKey

POSITION_NOTE = (
    "Places are those of the units' centres, in metres from the stern, and to port (P) or "
    "starboard (S) of the centre line (CL)."
)
_UNIT_COLUMNS = (
    Column("", tick=True),
    Column("Numbers, in order", bold=True),
    Column("Units", right=True),
    Column("Cargo"),
    Column("Booking"),
    Column("Port pair", swatch=True),
    Column("Deck"),
    Column("From stern"),
    Column("Across"),
    Column("t each", right=True),
    Column("Notes"),
)


def work_list(flow: Flow, facts: Facts, port: int, legs: Sequence[int]) -> None:
    """Work that belongs to a leg outside `legs` is named, but not listed."""
    sequence = facts.sequences[port]
    flow.section(f"Work list, port {port + 1}: {words.port_name(facts.project, port)}", keep=110)
    note = f"Work from the top down. The numbers are those on the deck sheets. {POSITION_NOTE}"
    flow.text(note, 7, colour=PAPER.faint, after=0)
    if port > 0:
        _moves(flow, facts, sequence, port - 1, legs)
    if facts.stowage.panels and port < len(facts.stowage.legs):
        _panels(flow, facts, sequence.panel_moves)
    if port < len(facts.stowage.legs):
        _moves(flow, facts, sequence, port, legs)


def _moves(flow: Flow, facts: Facts, sequence: PortSequence, leg: int, legs: Sequence[int]) -> None:
    loading = leg == sequence.port
    verb, units = ("Load", sequence.load) if loading else ("Discharge", sequence.discharge)
    tonnes = sum(unit.cargo.weight_t for unit in units)
    flow.heading(f"{verb}: {words.counted(len(units))}, {tonnes:,.1f} t")
    if leg not in legs:
        flow.text(f"This copy leaves out leg {leg + 1}, and its list with it.")
    elif units:
        numbers = facts.numbers[leg]
        runs = words.like_runs(units, numbers, lambda unit: _notes(facts, sequence, unit, loading))
        rows = [_row(facts, sequence, run, numbers, loading) for run in runs]
        table(flow, _UNIT_COLUMNS, rows, verb)


def _row(
    facts: Facts,
    sequence: PortSequence,
    run: Sequence[Unit],
    numbers: Mapping[UnitKey, int],
    loading: bool,
) -> Row:
    first, cargo = run[0], run[0].cargo
    look = facts.looks[cargo.booking.trip]
    notes = [*_notes(facts, sequence, first, loading), *words.hazards(cargo), cargo.booking.remark]
    cells = [
        "",
        words.number_ranges([numbers[unit.key] for unit in run]),
        f"{len(run):,}",
        cargo.type.name,
        words.reference(run),
        look.label,
        facts.stowage.surfaces[first.placement.surface].name,
        words.along(run),
        words.across(run),
        f"{cargo.weight_t:,.1f}",
        "; ".join(filter(None, notes)),
    ]
    return Row(cells, look, alarm=first in sequence.stuck)


def _notes(facts: Facts, sequence: PortSequence, unit: Unit, loading: bool) -> tuple[str, ...]:
    notes = ["NO CLEAR ROUTE"] if unit in sequence.stuck else []
    if unit.key in sequence.restowed:
        other = facts.numbers[sequence.port - 1 if loading else sequence.port][unit.key]
        notes.append(f"Restow: was {other}" if loading else f"Restow: goes back on as {other}")
    if loading and is_aboard(unit, sequence.port):
        notes.append("Already loaded")
    return tuple(notes)


def _panels(flow: Flow, facts: Facts, moves: Sequence[PanelMove]) -> None:
    flow.heading(f"Panel moves: {len(moves) or 'none'}", keep=48 if moves else 0)
    rows = []
    for move in moves:
        before = move.from_m
        deck = facts.project.ship.deck_of(move.panel.id)
        under = f"{move.to_m - move.panel.thickness_m:.2f} m"
        heights = "" if before is None else f"{before:.2f} m", f"{move.to_m:.2f} m", under
        stowed = "Stowed" if move.to_m == move.panel.stowed_height_m else ""
        rows.append(Row(["", move.verb, move.panel.name, deck.name, *heights, stowed]))
    columns = [Column("", tick=True), Column("Move"), Column("Panel", bold=True), Column("Over")]
    columns += [Column("From"), Column("Top at", bold=True), Column("Clear below"), Column("Notes")]
    if rows:
        table(flow, columns, rows, "Panel moves")
