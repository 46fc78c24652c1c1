"""A whole table as bookings.

Whatever holds anything is read, or known to be harmless, or put to the officer as a warning.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from rostow_desktop.files.cargo_list.columns.choosing import find_layout, layout_findings
from rostow_desktop.files.cargo_list.columns.layout import Layout
from rostow_desktop.files.cargo_list.columns.unread import UnreadCheck
from rostow_desktop.files.cargo_list.contents import REQUIRED, WEIGHTS, WHOLE_WEIGHTS
from rostow_desktop.files.cargo_list.formats.encodings import CODE_PAGES, DAMAGED
from rostow_desktop.files.cargo_list.matching import Matching
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.reconciliation import Reconciliation, check_totals, reconcile
from rostow_desktop.files.cargo_list.rows.bookings import LineReader, booking_of
from rostow_desktop.files.cargo_list.rows.decimals import decimal_marks
from rostow_desktop.files.cargo_list.rows.flags import holds_degrees
from rostow_desktop.files.cargo_list.rows.naming import name_lines
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.rows.sorting import TOTALS, CargoRows, RowSorter
from rostow_desktop.files.cargo_list.rows.statuses import question_blank_statuses
from rostow_desktop.files.cargo_list.sources import read_table
from rostow_desktop.files.cargo_list.table import Finding, Table
from rostow_desktop.files.disk import FilePath
from rostow_desktop.model import Booking, InputError, Project, limits

_MOST_ERRORS_TOLD = 20
_LONGEST_TEXT = 1_000
_GRAVITY = {"error": 0, "warning": 1, "note": 2}


@dataclass
class Reading:
    """`bookings` are by row. They may be used only if there are no `errors`.

    `continued` has the row of the unit for each row that lists more of its goods.
    `skipped` has the reason for each row that holds anything but is left out.
    """

    layout: Layout
    bookings: dict[int, Booking] = field(default_factory=dict)
    cargo_rows: list[int] = field(default_factory=list)
    continued: dict[int, int] = field(default_factory=dict)
    skipped: dict[int, str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    first_port_number: int = 1
    reconciliation: Reconciliation | None = None

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "warning"]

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
    taken: Collection[int] = (),
    merge: bool = False,
) -> Reading:
    """The rows that are `taken` are read even if they seem cancelled.

    With `merge` the list adds to the project's bookings, so made-up references are new.
    """
    matching = matching or Matching()
    layout = find_layout(table, project, matching, heading_row)
    reading = Reading(layout, findings=[*table.findings, *layout_findings(layout)])
    if layout.used.keys() >= set(REQUIRED):
        names = Names(project, matching)
        rows = RowSorter(table, layout, names, reading.findings, left_out, taken).sort()
        reading.skipped = rows.skipped
        _read_entries(rows.entries, project, names, reading, decimal_mark, merge)
        _check_whole(table, project, reading)
    reading.findings = _told_once(reading.findings, table)
    return reading


def _read_entries(
    entries: list[CargoRows],
    project: Project,
    names: Names,
    reading: Reading,
    decimal_mark: str | None,
    merge: bool,
) -> None:
    rows = [entry.row for entry in entries]
    reading.cargo_rows = [row.index for row in rows]
    reading.continued = {row.index: e.row.index for e in entries for row in e.rows[1:]}
    question_blank_statuses(rows, names)
    reading.findings += _number_ports(rows, project, names)
    reading.first_port_number = names.first_number
    by_id = {cargo_type.id: cargo_type for cargo_type in project.cargo_types}
    found = (names.types(row.text("type")) for row in rows)
    types = [by_id[ids[0]] if len(ids) == 1 else None for ids in found]
    marks = decimal_marks(list(zip(rows, types, strict=True)), decimal_mark)
    cold = reading.layout.of("reefer", "temperature")
    degrees = {c for c in cold if holds_degrees(c, {row.cell(c) for row in rows})}
    lines = list(map(LineReader(names, marks, degrees).read, entries, types))
    named = name_lines(lines, project.voyage.bookings, merge)
    for line, (name, before) in zip(lines, named, strict=True):
        if booking := booking_of(line, name, before):
            reading.bookings[line.row.index] = booking


def _number_ports(rows: list[ListRow], project: Project, names: Names) -> Iterator[Finding]:
    """Tells `names` whether ports that are given by number count from 0 or from 1."""
    texts = {row.text(end) for row in rows for end in ("from", "to")}
    numbers = {int(text) for text in texts if names.is_port_number(text)}
    ports = project.voyage.ports
    if numbers and ports:
        last = len(ports) in numbers
        first = names.first_number = 0 if 0 in numbers and not last else 1
        message = f"ports are given by number; {first} is taken as {ports[0].name}"
        yield Finding("note" if last or not first else "warning", message)


def _check_whole(table: Table, project: Project, reading: Reading) -> None:
    layout, bookings, findings = reading.layout, list(reading.bookings.values()), reading.findings
    rows = sorted((*reading.cargo_rows, *reading.continued))
    by_id = {cargo_type.id: cargo_type for cargo_type in project.cargo_types}
    types = {row: by_id[booking.type] for row, booking in reading.bookings.items()}
    findings += UnreadCheck(table, layout, rows, reading.bookings, types).findings()
    findings += [*_uneven_rows(table, reading), *_assumptions(table, layout)]
    findings += _odd_texts(table, layout, rows)
    failed = [row for row in rows if reading.continued.get(row, row) not in reading.bookings]
    skipped = reading.skipped | dict.fromkeys(failed, "with errors")
    reading.reconciliation = reconcile(project, bookings, len(rows) - len(failed), skipped)
    if not failed:
        totals = (row for row, reason in reading.skipped.items() if reason == TOTALS)
        check_totals([ListRow(table, layout, row, findings) for row in totals], bookings)
    if not rows:
        findings.append(Finding("warning", "the list has no cargo"))
    if len(rows) > limits.MAX_BOOKINGS or reading.reconciliation.units > limits.MAX_UNITS:
        most = f"{limits.MAX_BOOKINGS:,} bookings and {limits.MAX_UNITS:,} units"
        findings.append(Finding("error", f"the list is too long; Rostow takes at most {most}"))


def _uneven_rows(table: Table, reading: Reading) -> Iterator[Finding]:
    """A separator too many, such as a decimal comma, or one too few shifts the rest of its row."""
    if table.separator is None or reading.layout.heading_row < 0:
        return
    lengths = Counter(len(table.rows[row]) for row in reading.cargo_rows)
    width = max(map(len, table.rows[reading.layout.heading_row : reading.layout.first_row]))
    for row in reading.cargo_rows:
        cells = table.rows[row]
        size = f"it has {len(cells)} cells under {width} headings"
        if len(cells) > width and (any(cells[width:]) or lengths[width]):
            cause = f'Does a cell hold "{table.separator}" without quotation marks?'
            yield Finding("error", f"{size}. {cause}", row)
        elif len(cells) < width and lengths[width] >= 2 and lengths[len(cells)] == 1:
            # Some programs drop empty cells at the end of a row, but then none is left anywhere.
            is_last = row == len(table.rows) - 1
            if is_last or any(table.rows[other][-1] == "" for other in reading.cargo_rows):
                yield Finding("warning", f"{size}. Is it cut short, or a cell missing?", row)


def _odd_texts(table: Table, layout: Layout, rows: list[int]) -> Iterator[Finding]:
    for column in (column for column in layout.columns if column.content):
        for row in rows:
            if not isinstance(text := table.cell(row, column.index), str):
                continue
            if DAMAGED in text:
                yield column.finding("warning", f"a damaged character is shown as {DAMAGED}", row)
            if len(text) > _LONGEST_TEXT and column.content != "remark":
                yield column.finding("error", f"it has over {_LONGEST_TEXT:,} characters", row)


def _assumptions(table: Table, layout: Layout) -> Iterator[Finding]:
    for contents, message in (
        (("reference", "registration", "unit_number"), "no references, so they are made up"),
        (("count",), "no column of counts, so each row is one unit"),
        (WEIGHTS, "no column of weights, so new bookings have their type's"),
        (("optional", "must_load"), "no column says what is optional: new cargo is must-load"),
    ):
        if not layout.has(*contents):
            yield Finding("note", message)
    parts = layout.of("tare", "payload")
    if len(parts) == 1 and not layout.has(*WHOLE_WEIGHTS):
        yield parts[0].finding("warning", "this is only part of the weight, so the type's is used")
    if page := table.code_page:
        name = CODE_PAGES.get(page, page)
        yield Finding("note", f"the text is not Unicode; it is read as {name} ({page})")


def _told_once(findings: list[Finding], table: Table) -> list[Finding]:
    """The gravest first, with those that say the same of several rows as one."""
    groups: dict[object, list[Finding]] = {}
    findings.sort(key=lambda f: (_GRAVITY[f.severity], -1 if f.row is None else f.row))
    for finding in findings:
        if table.titles and finding.row is not None:
            finding = replace(finding, row_name=table.row_name(finding.row))
        key = finding.severity, finding.topic or (finding.column, finding.message)
        groups.setdefault(key, []).append(finding)
    return [replace(first, others=tuple(others)) for first, *others in groups.values()]
