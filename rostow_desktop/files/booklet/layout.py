"""Where a booklet's table lies among the cells, and what each of its columns holds."""

import csv
import io
import re
from dataclasses import dataclass
from itertools import takewhile

from rostow_desktop.files.booklet.columns import TableName, recognise, usual_columns, words_of
from rostow_desktop.files.cargo_list.cells import quantity
from rostow_desktop.files.cargo_list.delimited import split
from rostow_desktop.files.cargo_list.table import (
    MAX_LIST_BYTES,
    Cell,
    Table,
    as_text,
    require_size,
    tidy,
)
from rostow_desktop.model import InputError

_ROWS_SEARCHED = 100
_MOST_HEADING_ROWS = 3
_PREFERRED = re.compile(r"\b(ext\w*|total|sw|salt|sea\w*|keel)\b")
_SECOND_BEST = re.compile(r"\b(mld|moulded|molded|harbou?r|port|aft|fwd|fore)\b")


@dataclass(frozen=True)
class TableLayout:
    """For each column, its heading and the name of what it holds, or "" if it is left out."""

    first_row: int
    headings: tuple[str, ...]
    contents: tuple[str, ...]

    @property
    def headed(self) -> bool:
        return any(self.headings)


def pasted_table(text: str) -> Table:
    """Cells from a spreadsheet, or lines from a PDF with only spaces between the figures."""
    if len(text) > MAX_LIST_BYTES:
        raise InputError("The clipboard holds too much to paste")
    if "\t" in text:
        return _tabbed(text)
    lines = [re.findall(r"\S+(?: +[(\[][^)\]]*[)\]])?", line) for line in text.splitlines()]
    figures = [len(list(takewhile(is_number, reversed(line)))) for line in lines]
    if ";" in text or ", " in text or max(figures, default=0) < 2:
        with_commas = (line.strip() for line in text.splitlines() if "," in line)
        one_column = ";" not in text and all(map(is_number, with_commas))
        return _tabbed(text) if one_column else split(text)
    require_size(len(lines), max(map(len, lines)))
    # A name may hold spaces and end in a number, so the shortest run of figures is the true one.
    count = min(number for number in figures if number > 1)
    named = any(len(line) > n > 1 for line, n in zip(lines, figures, strict=True))
    rows: list[list[Cell]] = []
    for line, number in zip(lines, figures, strict=True):
        if named and len(line) > count:
            line = [" ".join(line[:-count]), *line[-count:]]
        fits = number > 1 or len(line) == count + named
        rows.append([tidy(cell) for cell in line] if fits else [])
    return Table(rows)


def _tabbed(text: str) -> Table:
    try:
        records = list(csv.reader(io.StringIO(text, newline=None), delimiter="\t"))
    except csv.Error as error:
        raise InputError("The clipboard does not hold cells of a table") from error
    require_size(len(records), max(map(len, records), default=0))
    return Table([[tidy(cell) for cell in record] for record in records])


def is_number(cell: Cell) -> bool:
    return quantity(cell) is not None


def is_figures(row: list[Cell]) -> bool:
    """Whether a row is one of the table's own, and not a heading or a remark."""
    return sum(map(is_number, row)) >= 2


def find_layout(table: Table, name: TableName) -> TableLayout:
    """Without headings, the columns are taken to be in the order of the Stability page."""
    starts = range(min(len(table.rows), _ROWS_SEARCHED))
    candidates = [layout for start in starts if (layout := _headed_at(table, name, start))]
    best = max(candidates[::-1], key=known_columns, default=None)
    if best and known_columns(best) >= 2:
        return best
    first = next((index for index, row in enumerate(table.rows) if is_figures(row)), 0)
    usual = [column.name for column in usual_columns(name)]
    if name == "tanks" and is_number(table.cell(first, 1)):
        usual.remove("use")
    contents = (*usual, *[""] * table.width)[: table.width]
    return TableLayout(first, ("",) * table.width, contents)


def known_columns(layout: TableLayout) -> int:
    return sum(map(bool, layout.contents)) if layout.headed else 0


def _headed_at(table: Table, name: TableName, start: int) -> TableLayout | None:
    """Headings may take several lines, with the units on the last."""
    block = list(takewhile(lambda row: not is_figures(row), table.rows[start:][:_ROWS_SEARCHED]))
    # A line with one cell is a title, or names a group of tanks.
    lines = [row for row in block if sum(cell != "" for cell in row) > 1]
    if not lines or lines[0] is not block[0] or len(lines) > _MOST_HEADING_ROWS:
        return None
    headings: list[str] = []
    group = ""
    for column in range(table.width):
        top, *lower = (as_text(row[column]) if column < len(row) else "" for row in lines)
        # A merged cell over "min" and "max" holds its words in its first column only.
        group = top or (group if re.match(r"(?i)min|max|pos|neg|hog|sag", "".join(lower)) else "")
        headings.append(" ".join(filter(None, (group, *lower))))
    first_row = start + next(n for n, row in enumerate(block) if row is lines[-1]) + 1
    return TableLayout(first_row, tuple(headings), _contents(name, headings))


def _contents(name: TableName, headings: list[str]) -> tuple[str, ...]:
    """Of two columns for one thing, such as moulded and extreme draught, the better is taken."""

    def merit(index: int) -> tuple[bool, bool, int]:
        words = words_of(headings[index])
        return bool(_PREFERRED.search(words)), not _SECOND_BEST.search(words), -index

    found = [column.name if (column := recognise(name, text)) else "" for text in headings]
    best = {found[index]: index for index in sorted(range(len(found)), key=merit)}
    return tuple(content if best[content] == index else "" for index, content in enumerate(found))
