"""Which sheets of a workbook are the list. Every other one that holds anything is named."""

from collections.abc import Iterator

from rostow_desktop.files.cargo_list.columns.recognising import find_heading_row
from rostow_desktop.files.cargo_list.contents import REQUIRED
from rostow_desktop.files.cargo_list.formats.sheet import Worksheet
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.table import Finding, Markup, Table, quoted, require_size
from rostow_desktop.files.cargo_list.words.hints import hints_in
from rostow_desktop.model import InputError, Project

ALL_SHEETS = "*"
"""No sheet can have this name."""
_COVER_ROWS = 15


def choose_sheets(sheets: list[Worksheet], name: str | None, project: Project) -> Table:
    """The sheet `name`, or else the one with the headings.

    Unless one sheet is named, those that go on with the list without headings are read too.
    """
    by_name = {sheet.name: sheet for sheet in sheets if sheet.rows or not sheet.hidden}
    if not by_name:
        raise InputError("the workbook has no sheet of cells")
    if name not in (None, ALL_SHEETS, *by_name):
        raise InputError(f'there is no sheet "{name}"; the workbook has {", ".join(by_name)}')
    names = Names(project)
    first = by_name.get(name or "") or max(by_name.values(), key=lambda s: _merit(s, names))
    rows, markup, titles, findings = list(first.rows), Markup(), {}, []
    markup.add(first.markup, 0)
    for sheet in (sheet for sheet in sheets if sheet.rows and sheet is not first):
        headed = _has_list(sheet) and not sheet.hidden
        continues = not (sheet.hidden or headed) and _continues(sheet, first, names)
        if (continues and name in (None, ALL_SHEETS)) or (headed and name == ALL_SHEETS):
            titles[len(rows)] = sheet.name
            markup.add(sheet.markup, len(rows) + 1)
            rows += [[sheet.name], *sheet.rows]
        elif headed:
            both = f'sheets "{first.name}" and "{sheet.name}" both look like cargo lists'
            findings.append(
                Finding("warning", f'{both}; only "{first.name}" is read')
                if name
                else Finding("error", f'{both}; choose the sheet, or "{ALL_SHEETS}" for all')
            )
        else:
            findings.append(_unread(sheet, first, names))
    require_size(len(rows), max(map(len, rows), default=0))
    chosen = ALL_SHEETS if titles else first.name
    return Table(rows, None, None, chosen, tuple(by_name), tuple(findings), markup, titles)


def _has_list(sheet: Worksheet) -> bool:
    row, known = find_heading_row(sheet.rows)
    return known >= len(REQUIRED) and len(sheet.rows) > row + 1


def _merit(sheet: Worksheet, names: Names) -> tuple[bool, bool, bool, int, bool]:
    booked = names.status(sheet.name) in (None, "booked")
    known = find_heading_row(sheet.rows)[1]
    return not sheet.hidden, _has_list(sheet), booked, known, bool(sheet.rows)


def _continues(sheet: Worksheet, first: Worksheet, names: Names) -> bool:
    """Whether it has types and ports in the same columns as the first sheet, and no more."""
    shapes = set(_shapes(first, names))
    return sheet.width <= first.width and any(shape in shapes for shape in _shapes(sheet, names))


def _shapes(sheet: Worksheet, names: Names) -> Iterator[tuple[int, ...]]:
    """For each row of cargo near the top, the columns that name a type or a port."""
    for cells in sheet.rows[:100]:
        texts = [(at, c) for at, c in enumerate(cells) if isinstance(c, str) and not c.isdigit()]
        shape = tuple(at for at, text in texts if names.types(text) or names.calls(text))
        if len(shape) >= 2:
            yield shape


def _unread(sheet: Worksheet, first: Worksheet, names: Names) -> Finding:
    """Only a cover page is harmless: a few labels and values that say nothing of the cargo."""
    filled = [[cell for cell in row if cell != ""] for row in sheet.rows if row]
    texts = [sheet.name, *(str(cell) for row in filled for cell in row)]
    is_small = len(filled) <= _COVER_ROWS and max(map(len, filled)) <= 2
    in_list = {str(cell) for row in first.rows if len(row) > 2 for cell in row}
    shared = (text for text in in_list.intersection(texts) if not names.calls(text))
    names_cargo = any(names.types(text) or any(map(str.isdigit, text)) for text in shared)
    is_cover = is_small and not names_cargo and not any(map(hints_in, texts))
    which = f'{"the hidden " if sheet.hidden else ""}sheet "{sheet.name}"'
    size = "1 row" if len(filled) == 1 else f"{len(filled):,} rows"
    message = f"{which} is not read; it has {size}, from {quoted(filled[0][0])}"
    return Finding("note" if is_cover else "warning", message)
