"""CSV and its kin, with whatever separator."""

import csv
import io
import re
from itertools import islice

from rostow_desktop.files.cargo_list.columns.recognising import find_heading_row
from rostow_desktop.files.cargo_list.contents import REQUIRED
from rostow_desktop.files.cargo_list.table import (
    MAX_ROWS,
    Cell,
    Finding,
    Table,
    require_size,
    tidy,
)
from rostow_desktop.model import InputError

_SAMPLE = 50_000


def split(text: str, code_page: str | None = None) -> Table:
    if declared := re.match(r'"?sep=(.)"?[ ,;]*[\r\n]', text, re.IGNORECASE):
        separator = declared[1]
    else:
        separator = max("\t;,|", key=lambda mark: _merit(text[:_SAMPLE], mark))
    records = _records(text, separator, MAX_ROWS + 1)
    require_size(len(records), max(map(len, records), default=0))
    findings = [
        Finding("error", "a quotation mark is left open, and swallows the next rows", row, column)
        for row, record in enumerate(records)
        for column, cell in enumerate(record)
        if "\n" in cell and _holds_rows(cell, separator)
    ]
    rows: list[list[Cell]] = [[tidy(cell) for cell in record] for record in records]
    return Table(rows, separator, code_page, findings=tuple(findings))


def _holds_rows(cell: str, separator: str) -> bool:
    return any(line.count(separator) >= 4 for line in cell.split("\n")[1:]) or (
        cell.count(separator) >= 2 and f"{separator} " not in cell
    )


def _records(text: str, separator: str, most: int) -> list[list[str]]:
    lines = io.StringIO(text.replace("\r\r\n", "\n"), newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    try:
        return list(islice(reader, most))
    except (csv.Error, ValueError) as error:
        raise InputError(
            f"line {reader.line_num}: a cell is too long. Is a quotation mark left open?"
        ) from error


def _merit(sample: str, separator: str) -> tuple[int, bool, int]:
    """The separator that shows the most known headings.

    Failing that, one that parts most lines and cannot be a decimal comma; then the most cells.
    """
    records = [record for record in _records(sample, separator, 100) if record]
    known = find_heading_row(records)[1]
    parts_most = separator != "," and 2 * sum(len(record) > 1 for record in records) > len(records)
    return known if known >= len(REQUIRED) else 0, parts_most, sum(map(len, records))
