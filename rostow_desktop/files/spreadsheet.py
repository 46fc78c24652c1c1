"""Writing a table as CSV or XLSX, such that text never becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rostow_desktop.files.disk import FilePath, SaveError, write_bytes

Cell = str | int | float | None

_XLSX_ROWS = 1_048_576
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# A spreadsheet set to another separator starts a cell after it, whatever the quotes around it.
_FORMULA = re.compile(r"""(?:^|(?<=[,;\t\r\n]))(?=[\s"]*[=+\-@＝＋－＠])|^(?=[\t\r])""")


@dataclass(frozen=True)
class Sheet:
    """A named table to export."""

    name: str
    titles: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def save_sheet(sheet: Sheet, path: FilePath) -> None:
    """The file's ending chooses the format."""
    ending = Path(path).suffix.lower()
    if ending not in (".csv", ".xlsx"):
        raise SaveError(f"{path}: cannot be written: the name must end in .csv or .xlsx")
    if ending == ".xlsx" and len(sheet.rows) >= _XLSX_ROWS:
        raise SaveError(f"{path}: cannot be written: too many rows for XLSX; export a CSV file")
    try:
        data = _csv(sheet) if ending == ".csv" else _xlsx(sheet)
    except OSError as error:  # openpyxl works through temporary files.
        raise SaveError(f"{path}: cannot be written: {error.strerror or error}") from error
    write_bytes(path, data)


def _tidy(cell: Cell) -> Cell:
    if isinstance(cell, float):
        return round(cell, 3) + 0.0 if math.isfinite(cell) else None
    return _NOT_IN_XML.sub(" ", cell) or None if isinstance(cell, str) else cell


def _csv(sheet: Sheet) -> bytes:
    """An apostrophe is the only way to tell a spreadsheet that a CSV field is text."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in (sheet.titles, *sheet.rows):
        cells = map(_tidy, row)
        writer.writerow(_FORMULA.sub("'", c) if isinstance(c, str) else c for c in cells)
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    return text.getvalue().encode("utf-8-sig")


def _xlsx(sheet: Sheet) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    page = book.create_sheet(sheet.name)

    def as_text(words: str, bold: bool = False) -> object:
        cell = WriteOnlyCell(page, words)
        cell.data_type, cell.quotePrefix = "s", not bold
        if bold:
            cell.font = Font(bold=True)
        return cell

    for number, column in enumerate(zip(sheet.titles, *sheet.rows[:500], strict=True), 1):
        longest = max(len(str(_tidy(cell) or "")) for cell in column)
        page.column_dimensions[get_column_letter(number)].width = min(longest + 4, 40)
    page.freeze_panes = "A2"
    page.auto_filter.ref = f"A1:{get_column_letter(len(sheet.titles))}{len(sheet.rows) + 1}"
    page.append([as_text(title, bold=True) for title in sheet.titles])
    for row in sheet.rows:
        cells = map(_tidy, row)
        page.append([as_text(c) if isinstance(c, str) and c[0] in "=+-@#" else c for c in cells])
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()
