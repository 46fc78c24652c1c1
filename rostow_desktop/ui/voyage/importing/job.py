"""One cargo list on its way into a project, with the officer's corrections."""

import dataclasses
from collections.abc import Callable
from pathlib import Path

from rostow_desktop.files.cargo_library import missing_types
from rostow_desktop.files.cargo_list import Matching, Reading, Table, interpret
from rostow_desktop.files.cargo_list.columns.recognising import recognise
from rostow_desktop.files.cargo_list.contents import DECLARATIONS
from rostow_desktop.files.cargo_list.matching import recall, remember
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.rows.statuses import CANCELLED
from rostow_desktop.files.cargo_list.table import as_text, fold, tidy
from rostow_desktop.files.cargo_list.update_plan import with_bookings
from rostow_desktop.model import Booking, Project, replace

_NEVER_UNREAD = (*DECLARATIONS, "reefer", "temperature", "ev", "fuel", "cancelled", "status")

Source = Callable[[str | None, str | None], Table]
"""Gives the table for a sheet and an encoding."""


class ImportJob:
    """`merge` keeps the bookings that the list does not mention."""

    def __init__(self, project: Project, source: Source, memory: Path, merge: bool = False) -> None:
        self.project, self._source, self._memory = project, source, memory
        self.merge, self.library = merge, missing_types(project)
        self.heading_row: int | None = None
        self.decimal_mark: str | None = None
        self.left_out: set[int] = set()
        self.taken: set[int] = set()
        self.matching = self._recalled()
        self.table = source(None, None)
        if self.table.sheets and any(f.severity == "error" for f in self.table.findings):
            # The command asks for a sheet; here the preview shows which one is read.
            self.table = source(self.table.sheet, None)
        self.reading = self.read()

    def open(self, sheet: str | None, encoding: str | None) -> None:
        self.table, self.heading_row = self._source(sheet, encoding), None
        self.left_out, self.taken = set(), set()

    def tick(self, row: int, ticked: bool) -> None:
        """Ticking a row that the list itself cancels takes it all the same."""
        if not ticked:
            self.left_out.add(row)
            self.taken.discard(row)
        elif row in self.left_out:
            self.left_out.remove(row)
        else:
            self.taken.add(row)

    def read(self) -> Reading:
        self.reading = interpret(
            self.table,
            self.with_library(),
            self.matching,
            heading_row=self.heading_row,
            decimal_mark=self.decimal_mark,
            left_out=self.left_out,
            taken=self.taken,
            merge=self.merge,
        )
        return self.reading

    def correct(self, row: int, column: int, text: str) -> None:
        """In the preview only: the file stays as it is."""
        rows = list(self.table.rows)
        rows[row] = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
        rows[row][column] = tidy(text)
        self.table = dataclasses.replace(self.table, rows=rows)

    def words(self, *contents: str) -> list[str]:
        """What the list has in these columns, each spelling once."""
        rows = self.reading.cargo_rows
        if "status" in contents:
            cancelled = (row for row, why in self.reading.skipped.items() if why == CANCELLED)
            rows = sorted((*rows, *cancelled))
        columns = [column.index for column in self.reading.layout.of(*contents)]
        texts = dict.fromkeys(as_text(self.table.cell(row, c)) for row in rows for c in columns)
        return list({fold(text): text for text in texts if fold(text)}.values())

    def bookings(self) -> list[Booking]:
        kept = {booking.id: booking for booking in self.project.voyage.bookings if self.merge}
        return list((kept | {b.id: b for b in self.reading.bookings.values()}).values())

    def with_library(self) -> Project:
        """With each type that the officer has chosen from the library."""
        return self._with_library(set(self.matching.types.values()))

    def with_types(self) -> Project:
        return self._with_library({booking.type for booking in self.reading.bookings.values()})

    def finish(self) -> Project:
        remember(self.matching, self._memory)
        return with_bookings(self.with_types(), self.bookings())

    def _with_library(self, ids: set[str]) -> Project:
        added = [kind for kind in self.library if kind.id in ids]
        return replace(self.project, cargo_types=(*self.project.cargo_types, *added))

    def _recalled(self) -> Matching:
        """What was chosen for another voyage must not redirect a name that this one has.

        Nor is a column of hazards or cancellations left unread because it once was.
        """
        matching, names = recall(self._memory), Names(self.project)
        matching.types = {word: to for word, to in matching.types.items() if not names.types(word)}
        matching.ports = {word: to for word, to in matching.ports.items() if not names.calls(word)}
        for heading, (content, _) in list(matching.columns.items()):
            if not content and (guess := recognise(heading)) and guess.content in _NEVER_UNREAD:
                del matching.columns[heading]
        return matching
