"""A whole table as bookings. Every row that is not blank is either read or reported."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from rostow_desktop.files.cargo_list.cells import marks_shown, quantity
from rostow_desktop.files.cargo_list.columns import REQUIRED
from rostow_desktop.files.cargo_list.delimited import CODE_PAGES
from rostow_desktop.files.cargo_list.layout import Layout, find_layout, layout_findings
from rostow_desktop.files.cargo_list.matching import Matching
from rostow_desktop.files.cargo_list.measures import MEASURES, credible_marks
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.rows import RowReader
from rostow_desktop.files.cargo_list.sources import read_table
from rostow_desktop.files.cargo_list.table import Cell, Finding, Table, as_text, fold, quoted
from rostow_desktop.files.disk import FilePath
from rostow_desktop.model import Booking, InputError, Project, limits

_TOTAL = re.compile(r"\W*((grand|sub)[ -]?)?(total[set]?|sum(me|ma)?|gesamt|totaal|i alt)\b", re.I)
_CANCELLED = {"cancelled", "canceled", "cxl", "noshow", "deleted", "void", "storniert"}
_MOST_ERRORS_TOLD = 20
_IF_BLANK = {
    "reference": "the registration, or a reference that is made up, is used",
    "count": "one unit is booked",
    "optional": "taken as must-load",
    "must_load": "taken as optional",
    **dict.fromkeys(("weight", "row_weight", "length", "breadth", "height"), "the type's is used"),
}


@dataclass
class Reading:
    """`bookings` are by row. They may be used only if there are no `errors`."""

    layout: Layout
    bookings: dict[int, Booking] = field(default_factory=dict)
    cargo_rows: list[int] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    first_port_number: int = 1

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    def require_sound(self, source: object) -> None:
        errors = self.errors
        lines = [f"{source}: {error}" for error in errors[:_MOST_ERRORS_TOLD]]
        if len(errors) > len(lines):
            lines.append(f"{source}: and {len(errors) - len(lines):,} more errors")
        if lines:
            raise InputError("\n".join(lines))


def read_list(path: FilePath, project: Project, matching: Matching | None = None) -> Reading:
    """Raises `InputError` unless the whole list can be used."""
    reading = interpret(read_table(path, project), project, matching)
    reading.require_sound(path)
    return reading


def interpret(
    table: Table,
    project: Project,
    matching: Matching | None = None,
    *,
    heading_row: int | None = None,
    decimal_mark: str | None = None,
    left_out: Collection[int] = (),
    merge: bool = False,
) -> Reading:
    """With `merge` the list adds to the project's bookings, so made-up references are new."""
    matching = matching or Matching()
    layout = find_layout(table, matching, heading_row)
    reading = Reading(layout, findings=[*table.findings, *layout_findings(table, layout)])
    if layout.used.keys() >= set(REQUIRED):
        _Interpreter(table, project, Names(project, matching), reading).run(
            decimal_mark, left_out, merge
        )
    gravity = {"error": 0, "warning": 1, "note": 2}
    reading.findings.sort(key=lambda f: (gravity[f.severity], -1 if f.row is None else f.row))
    return reading


class _Interpreter:
    def __init__(self, table: Table, project: Project, names: Names, reading: Reading) -> None:
        self._table, self._project, self._names, self._reading = table, project, names, reading
        self._layout, self._columns = reading.layout, reading.layout.used
        self._found = reading.findings
        self._totals: list[int] = []

    def run(self, decimal_mark: str | None, left_out: Collection[int], merge: bool) -> None:
        reading = self._reading
        for row in range(len(self._table.rows)):
            cells = [cell for cell in self._table.rows[row] if cell != ""]
            if not cells or self._layout.heading_row <= row < self._layout.first_row:
                continue
            if row in left_out:
                self._found.append(Finding("note", "left out, as you chose", row))
            elif finding := self._not_cargo(row, cells):
                self._found.append(finding)
            else:
                reading.cargo_rows.append(row)
        self._found += self._overlong_rows()
        self._number_ports()
        marks = self._decimal_marks(decimal_mark)
        reader = RowReader(self._table, self._layout, self._project, self._names, marks, merge)
        for row in reading.cargo_rows:
            if booking := reader.read(row):
                reading.bookings[row] = booking
        self._found += [*reader.findings, *self._assumptions(reader.blanks), *self._tallies()]

    def _cell(self, row: int, content: str) -> Cell:
        column = self._columns.get(content)
        return self._table.cell(row, column.index) if column else ""

    def _text(self, row: int, content: str) -> str:
        return as_text(self._cell(row, content))

    def _not_cargo(self, row: int, cells: list[Cell]) -> Finding | None:
        typed = bool(self._names.types(self._text(row, "type")))
        ports = sum(bool(self._names.calls(self._text(row, end))) for end in ("from", "to"))
        if row < self._layout.heading_row:
            if typed and ports:
                return Finding("error", "this looks like cargo, but is above the headings", row)
            return Finding("note", f"{quoted(cells[0])} is above the headings; not read", row)
        if fold(status := self._text(row, "status")) in _CANCELLED:
            return self._columns["status"].finding("warning", f"left out as {quoted(status)}", row)
        if _TOTAL.match(as_text(cells[0])) and typed + ports < 2:
            self._totals.append(row)
            return Finding("note", "a total; not read as cargo", row)
        if typed or ports:
            return None
        return self._other_row(row, cells)

    def _other_row(self, row: int, cells: list[Cell]) -> Finding | None:
        """One that names no type and no port."""
        top = self._layout.heading_row
        if all(
            fold(self._text(row, name)) == fold(self._text(top, name)) for name in self._columns
        ):
            return Finding("note", "the headings again; not read", row)
        figures = sum(bool(quantity(self._cell(row, name))) for name in ("count", *MEASURES))
        if figures == len(cells) and self._is_last(row):
            self._totals.append(row)
            return Finding("note", "only numbers, so taken as a total", row)
        reference = self._text(row, "reference") or self._text(row, "registration")
        is_reference = re.fullmatch(r"[^\s#]*\d\S*", reference)
        ruled = not any(fold(as_text(cell)) for cell in cells)
        if ruled or (len(cells) <= 2 and not figures and not is_reference):
            return Finding("note", f"{quoted(cells[0])} is not cargo; not read", row)
        return None

    def _is_last(self, row: int) -> bool:
        later = range(row + 1, min(row + 20, len(self._table.rows)))
        return not any(self._cell(other, "from") != "" for other in later)

    def _overlong_rows(self) -> Iterator[Finding]:
        """A separator inside a cell, such as a decimal comma, shifts the rest of its row."""
        rows = self._table.rows
        if self._table.separator is None or self._layout.heading_row < 0:
            return
        lengths = Counter(len(rows[row]) for row in self._reading.cargo_rows)
        headings = rows[self._layout.heading_row]
        for row in self._reading.cargo_rows:
            extra = rows[row][len(headings) :]
            if extra and (any(extra) or lengths[len(headings)]):
                message = (
                    f"it has {len(rows[row])} cells under {len(headings)} headings. "
                    f'Does a cell hold "{self._table.separator}" without quotation marks?'
                )
                yield Finding("error", message, row)

    def _number_ports(self) -> None:
        texts = {self._text(row, end) for row in self._reading.cargo_rows for end in ("from", "to")}
        numbers = {int(text) for text in texts if self._names.is_port_number(text)}
        ports = self._project.voyage.ports
        if numbers and ports:
            last = len(ports) in numbers
            first = self._names.first_number = 0 if 0 in numbers and not last else 1
            self._reading.first_port_number = first
            message = f"ports are given by number; {first} is taken as {ports[0].name}"
            self._found.append(Finding("note" if last or not first else "warning", message))

    def _decimal_marks(self, chosen: str | None) -> dict[str, str | None]:
        """For numbers such as 24,500: by the rest of the column, else of the list, else by
        what such cargo can weigh and measure."""
        rows = self._reading.cargo_rows
        contents = [name for name in ("count", *MEASURES) if name in self._columns]
        if chosen:
            return dict.fromkeys(contents, chosen)
        shown = {name: marks_shown(self._cell(row, name) for row in rows) for name in contents}
        overall = set().union(*shown.values()) or ({"."} if self._table.separator == "," else set())
        if len(overall) != 1:
            overall = self._credible_marks()
        sure = {name: marks if len(marks) == 1 else overall for name, marks in shown.items()}
        return {name: min(marks) if len(marks) == 1 else None for name, marks in sure.items()}

    def _credible_marks(self) -> set[str]:
        types = {cargo_type.id: cargo_type for cargo_type in self._project.cargo_types}
        typed = [
            (row, types[found[0]])
            for row in self._reading.cargo_rows
            if (found := self._names.types(self._text(row, "type")))
        ]
        marks: set[str] = set()
        for name in (name for name in MEASURES if name in self._columns):
            cells = [(self._cell(row, name), cargo_type) for row, cargo_type in typed]
            here = credible_marks(self._columns[name], cells)
            marks |= here
            if len(here) == 1:
                row, cell, value = next(
                    (row, cell, number.value(min(here)))
                    for (row, _), (cell, _) in zip(typed, cells, strict=True)
                    if (number := quantity(cell)) and number.ambiguous
                )
                message = f"{quoted(cell)} is read as {value:g}, and others like it in the same way"
                self._found.append(self._columns[name].finding("warning", message, row))
        return marks

    def _assumptions(self, blanks: dict[str, list[int]]) -> Iterator[Finding]:
        for content, outcome in _IF_BLANK.items():
            if rows := blanks.get(content):
                more = f" and in {len(rows) - 1:,} more" if len(rows) > 1 else ""
                message = f"empty here{more}; {outcome}"
                yield self._columns[content].finding("note", message, rows[0])
        for contents, message in (
            (("reference", "registration"), "no column of references, so they are made up"),
            (("count",), "no column of counts, so each row is one unit"),
            (("weight", "row_weight"), "no column of weights, so new bookings have their type's"),
            (("optional", "must_load"), "no column says what is optional: new cargo is must-load"),
        ):
            if self._columns.keys().isdisjoint(contents):
                yield Finding("note", message)
        if page := self._table.code_page:
            name = CODE_PAGES.get(page, page)
            yield Finding("note", f"the text is not Unicode; it is read as {name} ({page})")

    def _tallies(self) -> Iterator[Finding]:
        reading = self._reading
        units = sum(booking.count for booking in reading.bookings.values())
        if not reading.cargo_rows:
            yield Finding("warning", "the list has no cargo")
        if len(reading.cargo_rows) > limits.MAX_BOOKINGS or units > limits.MAX_UNITS:
            most = f"{limits.MAX_BOOKINGS:,} bookings and {limits.MAX_UNITS:,} units"
            yield Finding("error", f"the list is too long; Rostow takes at most {most}")
        stated = [(row, quantity(self._cell(row, "count"))) for row in self._totals]
        totals = [(row, max(number.readings.values())) for row, number in stated if number]
        if totals and len(reading.bookings) == len(reading.cargo_rows):
            row, last = totals[-1]
            if units not in (last, sum(total for _, total in totals)):
                message = f"the total is {last:g}, but the rows that were read have {units} units"
                yield self._columns["count"].finding("warning", message, row)
