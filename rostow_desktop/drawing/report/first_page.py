"""The first page: which plan this is, whether it is sound, what it carries, and who signs."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from rostow_desktop.analysis.rules.switches import switches
from rostow_desktop.analysis.wording import counted, passage
from rostow_desktop.drawing.fonts import elide, write
from rostow_desktop.drawing.report.facts import PARTS, Facts, ReportOptions
from rostow_desktop.drawing.report.flow import Flow, Page, rule
from rostow_desktop.drawing.report.table import ROW_HEIGHT, TableColumn, TableRow, table
from rostow_desktop.drawing.style import PAPER

T = TypeVar("T", bound=Hashable)

_NEVER_CHECKED = (
    "Not checked: lashing, axle and point loads, the intact and damage stability criteria, and "
    "what the rules that are off would cover."
)
_CHECKED = (
    "Checked: bookings, places and gaps, heights, floor pressure and deck loads, stability, "
    "a driving order at each port, and the rules that are on."
)
_SIGNERS = "Planned by", "Chief officer", "Master"
_SIGNING_HEIGHT, _GUTTER, _MOST_FAULTS = 46, 26, 300


def first_pages(
    facts: Facts, options: ReportOptions, body: QRectF, contents: Sequence[tuple[str, str]]
) -> list[Page]:
    """`contents` pairs the title of each later section with its pages."""
    flow = Flow(body, "Stowage plan")
    width, height = (body.width() - _GUTTER) / 2, body.height() - _SIGNING_HEIGHT
    flow.add(partial(_paint_signing, body))
    flow.enter(QRectF(body.left(), body.top(), width, height))
    _identity(flow, facts, options)
    _verdict(flow, facts)
    _rules(flow, facts)
    beside = flow.y + (len(contents) + 5) * ROW_HEIGHT < flow.frame.bottom()
    _contents(flow, contents if beside else ())
    if len(flow.pages) == 1:
        flow.enter(QRectF(body.right() - width, body.top(), width, height))
    _ports(flow, facts)
    _totals(flow, facts, options)
    _faults(flow, facts)
    _contents(flow, () if beside else contents)
    return flow.pages


def _contents(flow: Flow, contents: Sequence[tuple[str, str]]) -> None:
    if contents:
        flow.heading("Contents", keep=(len(contents) + 1) * ROW_HEIGHT)
        rows = [TableRow(entry) for entry in contents]
        table(flow, [TableColumn("Section"), TableColumn("Page")], rows, "Contents")


def _identity(flow: Flow, facts: Facts, options: ReportOptions) -> None:
    voyage, legs = facts.project.voyage, facts.legs(options)
    width = flow.frame.width()
    flow.text(elide(facts.project.ship.name, width * 1.8, 20, True), 20, bold=True, after=2)
    left_out = [title.lower() for part, title in PARTS.items() if part not in options.parts]
    chosen = ", ".join(str(leg + 1) for leg in legs)
    copy = ["All legs" if len(legs) == voyage.leg_count else f"Legs: {chosen} only"]
    copy += [] if options.revenue else ["crew copy"]
    copy += [f"without {', '.join(left_out)}"] if left_out else []
    for name, value in (
        ("Voyage", voyage.name),
        ("Date", voyage.date),
        ("Revision", voyage.revision),
        ("Plan code", facts.code),
        ("This copy", "; ".join(copy)),
    ):
        x, y = flow.frame.left(), flow.y + 6
        flow.add(partial(write, x=x, y=y, text=name, size=9, colour=PAPER.faint))
        if not value:
            flow.add(partial(rule, line=QLineF(x + 56, y + 5, x + 200, y + 5), colour=PAPER.lane))
        flow.text(elide(value or "", width * 2, 9), 9, after=2.5, indent=56)


def _verdict(flow: Flow, facts: Facts) -> None:
    flow.heading("Verdict")
    colour = (
        PAPER.fault
        if facts.warnings
        else QColor("#146c36" if facts.verdict.tone == "good" else "#8a5a00")
    )
    for words in facts.warnings or (facts.verdict.headline,):
        flow.text(words, 13, bold=True, colour=colour, after=1)
    for words in facts.verdict.caveats:
        flow.text(words, 9, bold=True, after=1)
    flow.y += 2
    flow.text(_CHECKED)
    flow.text(_NEVER_CHECKED)
    flow.text("This plan does not replace the ship's approved loading computer.", 9, bold=True)


def _rules(flow: Flow, facts: Facts) -> None:
    flow.heading("Rules")
    rows = [TableRow([s.name, "On" if s.on else "Off", s.setting]) for s in switches(facts.project)]
    table(
        flow, [TableColumn("Rule"), TableColumn("State", bold=True), TableColumn("Setting")], rows
    )


def _ports(flow: Flow, facts: Facts) -> None:
    rows = []
    for port, sequence in zip(facts.project.voyage.ports, facts.sequences, strict=True):
        aboard = facts.stowage.legs[sequence.port : sequence.port + 1] or [[]]
        moves = len(sequence.discharge), len(sequence.load), len(aboard[0])
        tonnes = sum(unit.cargo.weight_t for unit in aboard[0])
        restows = f"{len(sequence.restowed):,}" if sequence.restowed else ""
        figures = [f"{count:,}" for count in moves]
        rows.append(
            TableRow([f"{sequence.port + 1}  {port.name}", *figures, f"{tonnes:,.1f}", restows])
        )
    titles = "Off", "On", "Sails with", "Tonnes", "Restows"
    flow.heading("Ports")
    table(
        flow,
        [TableColumn("Port"), *(TableColumn(title, right=True) for title in titles)],
        rows,
        "Ports",
    )


def _tally(facts: Facts, group_of: Mapping[str, T], revenue: bool) -> dict[T, list[str]]:
    booked, loaded, earned = Counter[T](), Counter[T](), dict.fromkeys(group_of.values(), 0.0)
    for name, group in group_of.items():
        cargo, count = facts.stowage.cargo[name], facts.stowage.loaded[name]
        booked[group] += cargo.booking.count
        loaded[group] += count
        earned[group] += cargo.revenue * count
    return {
        group: [
            *(f"{n:,}" for n in (booked[group], loaded[group], booked[group] - loaded[group])),
            f"{earned[group]:,.0f}" if revenue else "",
        ]
        for group in booked
    }


def _totals(flow: Flow, facts: Facts, options: ReportOptions) -> None:
    cargo, title = facts.stowage.cargo, "Loaded against booked"
    flow.heading(title)
    if not cargo:
        flow.text("No cargo is booked.")
        return
    priced = options.revenue and facts.project.priced
    trips = _tally(facts, {name: load.booking.trip for name, load in cargo.items()}, priced)
    rows = [
        TableRow([f"{look.label}  {passage(facts.project, *trip)}", *trips[trip]], look)
        for trip, look in facts.looks.items()
        if trip in trips
    ]
    total = _tally(facts, dict.fromkeys(cargo, "Total"), priced)
    rows.append(TableRow(["Total", *total["Total"]], bold=True))
    figures = [
        TableColumn(name, right=True) for name in ("Booked", "Loaded", "Shut out", "Revenue")
    ]
    table(flow, [TableColumn("Port pair", swatch=True), *figures], rows, title)
    types = _tally(facts, {name: load.type for name, load in cargo.items()}, priced)
    rows = [
        TableRow([kind.name, *types[kind]]) for kind in facts.project.cargo_types if kind in types
    ]
    flow.need(min(len(rows) + 1, 8) * ROW_HEIGHT)
    table(flow, [TableColumn("Cargo"), *figures], rows, title)


def _faults(flow: Flow, facts: Facts) -> None:
    faults = facts.verdict.faults
    if faults:
        flow.heading("Faults")
        rows = [TableRow([fault.rule.capitalize(), str(fault)]) for fault in faults[:_MOST_FAULTS]]
        table(flow, [TableColumn("Rule"), TableColumn("Fault")], rows, "Faults")
    if len(faults) > _MOST_FAULTS:
        rest = counted(len(faults) - _MOST_FAULTS, "more fault")
        flow.text(f"And {rest}; rostow check lists them all.", bold=True)


def _paint_signing(body: QRectF, painter: QPainter) -> None:
    width, y = (body.width() - 2 * _GUTTER) / len(_SIGNERS), body.bottom() - 12
    for place, signer in enumerate(_SIGNERS):
        x = body.left() + place * (width + _GUTTER)
        rule(painter, QLineF(x, y, x + width, y))
        write(painter, x, y + 7, signer, 8, PAPER.text, bold=True)
        write(painter, x + width, y + 7, "Name, signature, date", 7, PAPER.faint, anchor=1)
