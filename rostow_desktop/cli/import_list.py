"""`rostow import`."""

import argparse
import os
import sys

from rostow_desktop.files.cargo_list import Matching, compare, interpret, read_table
from rostow_desktop.files.cargo_list.contents import CONTENTS
from rostow_desktop.files.cargo_list.matching import STATUSES
from rostow_desktop.files.cargo_list.table import fold
from rostow_desktop.files.cargo_list.update_plan import with_bookings
from rostow_desktop.files.project_file import load_draft, save_project
from rostow_desktop.model import InputError, Project
from rostow_desktop.model.validation import require_valid

_MOST_LINES = 20


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("project", metavar="PROJECT", help="a .rostow file")
    add("list", metavar="LIST", help="a CSV, TSV, XLSX, XLS, ODS or HTML file")
    add("-o", "--output", metavar="PROJECT2", required=True, help="may be PROJECT itself")
    add("--sheet", metavar="NAME", help='the sheet of a workbook, or "*" for all')
    add("--encoding", metavar="NAME", help="for text that is not Unicode, such as cp1250")
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, . or ,")
    add("--heading-row", type=int, metavar="N", help="the row with the headings, from 1")
    for option, form, words in (
        ("--column", "HEADING=USE[:UNIT]", f"USE is one of {', '.join(CONTENTS)}, or nothing"),
        ("--type", "WORD=TYPE", "the cargo type that a word of the list stands for"),
        ("--port", "WORD=PORT", "the port that a word of the list stands for"),
        ("--status", "WORD=USE", f"what a status means: {', '.join(STATUSES)}"),
    ):
        add(option, metavar=form, type=_pair, action="append", default=[], help=words)
    add("-v", "--verbose", action="store_true", help="list every change")


def run(arguments: argparse.Namespace) -> int:
    project = load_draft(arguments.project)
    require_valid(with_bookings(project, ()), arguments.project)
    if os.path.realpath(arguments.output) == os.path.realpath(arguments.list):
        raise InputError(f"{arguments.output}: is the cargo list; name another file to write")
    table = read_table(arguments.list, project, arguments.sheet, arguments.encoding)
    top = None if arguments.heading_row is None else max(arguments.heading_row, 0) - 1
    if top is not None and top >= len(table.rows):
        raise InputError(f"{arguments.list}: there is no row {arguments.heading_row}")
    matching = _matching(arguments)
    reading = interpret(table, project, matching, heading_row=top, decimal_mark=arguments.decimal)
    for key in matching.columns.keys() - {column.key for column in reading.layout.columns}:
        raise InputError(f'{arguments.list}: no column has the heading "{key}"')
    for finding in reading.findings:
        if finding.severity == "warning" or not reading.errors:
            print(f"rostow: {finding.severity}: {arguments.list}: {finding}", file=sys.stderr)
    reading.require_sound(arguments.list)
    imported = with_bookings(project, list(reading.bookings.values()))
    require_valid(imported, arguments.list)
    save_project(imported, arguments.output)
    _report(project, imported, arguments.verbose)
    print(*reading.reconciliation.lines if reading.reconciliation else (), sep="\n")
    return 0


def _pair(text: str) -> tuple[str, str]:
    word, equals, meaning = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'"{text}" has no "="')
    return fold(word), meaning.strip()


def _matching(arguments: argparse.Namespace) -> Matching:
    matching = Matching(types=dict(arguments.type), ports=dict(arguments.port))
    for word, status in arguments.status:
        if status not in STATUSES:
            raise InputError(f'--status: "{status}" is not one of {", ".join(STATUSES)}')
        matching.statuses[word] = status
    for heading, use in arguments.column:
        content, _, unit = use.partition(":")
        if content and content not in CONTENTS:
            raise InputError(f'--column: "{content}" is not one of {", ".join(CONTENTS)}')
        matching.columns[heading] = content, unit
    return matching


def _report(project: Project, imported: Project, verbose: bool) -> None:
    bookings = imported.voyage.bookings
    changes = compare(project, bookings)
    for title, group in changes.groups.items():
        lines = [f"{title} {name}: {words}" for name, words in group.items()]
        if len(lines) > _MOST_LINES and not verbose:
            lines[_MOST_LINES:] = [f"{title}: {len(lines) - _MOST_LINES:,} more (--verbose)"]
        for line in lines:
            print(line)
    units = sum(booking.count for booking in bookings)
    print(f"Bookings: {len(bookings):,} ({changes}). Units: {units:,}.")
