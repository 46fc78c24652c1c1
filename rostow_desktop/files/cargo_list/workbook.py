"""XLSX, XLS and ODS, read by calamine."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from rostow_desktop.files.cargo_list.columns import find_heading_row
from rostow_desktop.files.cargo_list.table import (
    MAX_UNPACKED_BYTES,
    Cell,
    Finding,
    Table,
    require_size,
    tidy,
)
from rostow_desktop.model import InputError

_MOST_SHEETS = 50
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]+)(\d+)[\"'][^>]*(?<!/)>")
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c\s[^>]*?\bt=")e"')
_BARE_FORMULA = re.compile(
    rb'<c r="(\w+)"(?:(?! t="str")[^>])*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s[^>]*\bhidden="(?:1|true)"')
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^>]*|/)?>")
_ODS_REPEAT = re.compile(rb"number-(?:rows|columns)-repeated=[\"'](\d{1,12})")


def read_workbook(data: bytes, sheet: str | None) -> Table:
    with _plain_errors():
        data, findings = _screened(data) if data.startswith(b"PK") else (data, [])
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            names = [
                meta.name
                for meta in book.sheets_metadata[:_MOST_SHEETS]
                if meta.typ == SheetTypeEnum.WorkSheet and meta.visible == SheetVisibleEnum.Visible
            ]
            grids = {name: _grid(book.get_sheet_by_name(name)) for name in names}
    if not grids:
        raise InputError("the workbook has no sheet of cells")
    if sheet is not None and sheet not in grids:
        raise InputError(f'there is no sheet "{sheet}"; the workbook has {", ".join(names)}')
    merit = {name: _merit(rows) for name, rows in grids.items()}
    chosen = sheet or max(names, key=merit.__getitem__)
    for name in names:
        if name != chosen and merit[name][0]:
            both = f'sheets "{chosen}" and "{name}" both look like cargo lists'
            findings.append(
                Finding("warning", f'{both}; only "{chosen}" is read')
                if sheet
                else Finding("error", f"{both}; choose the sheet")
            )
    return Table(grids[chosen], sheet=chosen, sheets=tuple(names), findings=tuple(findings))


def _merit(rows: list[list[Cell]]) -> tuple[bool, int, bool]:
    row, known = find_heading_row(rows)
    return known >= 3 and len(rows) > row + 1, known, bool(rows)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise InputError("the workbook has a password; save a copy without one") from error
    # A damaged file fails in many ways, and a panic in calamine is not even an Exception.
    except BaseException as error:
        raise InputError("it is damaged, or not an XLSX, XLS or ODS workbook") from error


def _grid(sheet: Any) -> list[list[Cell]]:
    if sheet.end is None:
        return []
    require_size(sheet.end[0] + 1, sheet.end[1] + 1)
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1] if column < len(rows[0]) else ():
            # A number across several rows may be for each of them, or for all together.
            row[column] = rows[top][column] if isinstance(rows[top][column], str) else "#MERGED"
    return rows


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int | float) else tidy(str(value))


def _screened(data: bytes) -> tuple[bytes, list[Finding]]:
    """Calamine lays a sheet out in full however sparse it is, and reads a failed formula as
    an empty cell. So sizes are checked first, and such cells are turned into text."""
    copy, hidden = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        if sum(part.file_size for part in source.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"it unpacks to over {MAX_UNPACKED_BYTES / 1e6:g} MB")
        if "xl/workbook.bin" in source.namelist():
            raise InputError("it is a binary workbook (XLSB); save it as XLSX")
        for name in dict.fromkeys(source.namelist()):
            xml = source.read(name)
            if name == "content.xml":
                require_size(*_ods_extent(xml))
                xml = xml.replace(b' office:string-value="" calcext:value-type="error"', b"")
            elif b"sheetData" in xml:
                require_size(*_xlsx_extent(xml))
                hidden += len(_HIDDEN_ROW.findall(xml))
                xml = _ERROR_CELL.sub(rb'\1str"', xml)
                xml = _BARE_FORMULA.sub(rb'<c r="\1" t="str"><v>#UNCALCULATED</v></c>', xml)
            target.writestr(name, xml)
    note = f"the workbook has hidden or filtered rows ({hidden}); they are read like the others"
    return copy.getvalue(), [Finding("warning", note)] if hidden else []


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    cells = _FILLED_CELL.findall(xml)
    last = max((letters.upper() for letters, _ in cells), key=lambda s: (len(s), s), default=b"")
    columns = sum((letter - 64) * 26**power for power, letter in enumerate(last[::-1][:5]))
    return max((int(row[:12]) for _, row in cells), default=0), columns


def _ods_extent(xml: bytes) -> tuple[int, int]:
    row = column = rows = columns = 0
    for tag, attributes in _ODS_TAG.findall(xml):
        repeat = int(found[1]) if (found := _ODS_REPEAT.search(attributes)) else 1
        if tag == b"table":
            row = 0
        elif tag == b"table-row":
            row, column = row + repeat, 0
        else:
            column += repeat
            if b"value" in attributes or b"formula" in attributes:
                rows, columns = max(rows, row), max(columns, column)
    return rows, columns
