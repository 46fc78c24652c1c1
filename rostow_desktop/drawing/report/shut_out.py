"""The cargo that is shut out, with the reasons."""

from collections.abc import Sequence

from rostow_desktop.analysis import wording as words
from rostow_desktop.drawing.report.facts import PARTS, Facts
from rostow_desktop.drawing.report.flow import Flow
from rostow_desktop.drawing.report.table import TableColumn, TableRow, table


def shut_out(flow: Flow, facts: Facts, legs: Sequence[int]) -> None:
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
        rows.append(TableRow(cells, look, alarm=not booking.optional))
    if not rows:
        return
    flow.section(PARTS["ashore"])
    flow.heading(f"{words.counted(count)} shut out")
    columns = [
        TableColumn("Booking", bold=True),
        TableColumn("Cargo"),
        TableColumn("Port pair", swatch=True),
    ]
    columns += [
        TableColumn("Shut out", right=True),
        TableColumn("Reason", bold=True),
        TableColumn("Detail"),
    ]
    table(flow, columns, rows, PARTS["ashore"])
