"""XLSX, XLS and ODS."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, pairwise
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

Grid = list[list[Cell]]

_MOST_SHEETS = 50
_LAST_DAY = 2_900_000
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*?\br=[\"']([A-Za-z]+)(\d+)[\"'][^>]*(?<!/)>")
_SHORT_TEXT = 100
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_SHARED_CELL = re.compile(rb"\st=[\"']s[\"'][^<>]*>\s*<(?:\w+:)?v>(\d{1,9})<")
_ERROR_CELL = re.compile(rb'(<(?:\w+:)?c\s[^>]*?\bt=")e"')
_BARE_FORMULA = re.compile(
    rb'<c r="(\w+)"(?:(?! t="str")[^>])*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\s[^>]*\bhidden="(?:1|true)"')
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^>]*|/)?>")
_ODS_REPEAT = re.compile(rb"number-(?:rows|columns)-repeated=[\"'](\d{1,12})")


def read_workbook(data: bytes, sheet: str | None) -> Table:
    with _plain_errors():
        grids, hidden = _read_zipped(data) if data.startswith(b"PK") else _read_xls(data)
    names, findings = list(grids), []
    if hidden:
        words = (
            f"the workbook has hidden or filtered rows ({hidden}); they are read like the others"
        )
        findings.append(Finding("warning", words))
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


def _merit(rows: Grid) -> tuple[bool, int, bool]:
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


def _read_zipped(data: bytes) -> tuple[dict[str, Grid], int]:
    """The visible sheets, and how many rows are hidden."""
    data, hidden = _screened(data)
    grids = {}
    with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
        for meta in book.sheets_metadata[:_MOST_SHEETS]:
            if meta.typ == SheetTypeEnum.WorkSheet and meta.visible == SheetVisibleEnum.Visible:
                sheet = book.get_sheet_by_name(meta.name)
                require_size(*(last + 1 for last in sheet.end or (0, 0)))
                rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
                merged = [(a[0], b[0] + 1, a[1]) for a, b in sheet.merged_cell_ranges or ()]
                grids[meta.name] = _grid(rows, merged)
    return grids, hidden


def _read_xls(data: bytes) -> tuple[dict[str, Grid], int]:
    """Not by calamine, which can hang on a damaged XLS file and hides its failed formulas."""
    import xlrd

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(min(max(cell.value, 0), _LAST_DAY), book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise PasswordError
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    grids, hidden = {}, 0
    for sheet in (sheet for sheet in book.sheets()[:_MOST_SHEETS] if not sheet.visibility):
        rows = [[value(cell) for cell in row] for row in sheet.get_rows()]
        # Rows that only have borders or colours do not count.
        while rows and all(cell == "" for cell in rows[-1]):
            rows.pop()
        require_size(len(rows), max(map(len, rows), default=0))
        grids[sheet.name] = _grid(rows, [span[:3] for span in sheet.merged_cells])
        hidden += sum(row.hidden for row in sheet.rowinfo_map.values())
    return grids, hidden


def _grid(values: Iterable[Iterable[object]], merged: Iterable[tuple[int, int, int]]) -> Grid:
    """Each of `merged` is a first row, the row after the last, and a column."""
    rows = [[_cell(value) for value in row] for row in values]
    for top, end, column in merged:
        first = rows[top][column] if top < len(rows) and column < len(rows[top]) else ""
        for row in rows[top + 1 : end] if first != "" else ():
            row += [""] * (column + 1 - len(row))
            # A number across several rows may be for each of them, or for all together.
            row[column] = first if isinstance(first, str) else "#MERGED"
    return rows


def _cell(value: object) -> Cell:
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int | float) else tidy(str(value))


def _screened(data: bytes) -> tuple[bytes, int]:
    """Calamine lays a sheet out in full however sparse it is, and reads a failed formula as
    an empty cell. So sizes are checked first, and such cells are turned into text."""
    copy, hidden = io.BytesIO(), 0
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(copy, "w") as target:
        _require_small(unpacked := sum(part.file_size for part in source.infolist()))
        shared = _shared_text_sizes(source)
        if "xl/workbook.bin" in source.namelist():
            raise InputError("it is a binary workbook (XLSB); save it as XLSX")
        for name in dict.fromkeys(source.namelist()):
            xml = source.read(name)
            if name == "content.xml":
                rows, columns, written_out = _ods_extent(xml)
                require_size(rows, columns)
                _require_small(written_out)
                xml = xml.replace(b' office:string-value="" calcext:value-type="error"', b"")
            elif b"sheetData" in xml:
                require_size(*_xlsx_extent(xml))
                unpacked += sum(shared.get(int(n), 0) for n in _SHARED_CELL.findall(xml))
                _require_small(unpacked)
                hidden += len(_HIDDEN_ROW.findall(xml))
                xml = _ERROR_CELL.sub(rb'\1str"', xml)
                xml = _BARE_FORMULA.sub(rb'<c r="\1" t="str"><v>#UNCALCULATED</v></c>', xml)
            target.writestr(name, xml)
    return copy.getvalue(), hidden


def _require_small(unpacked_bytes: int) -> None:
    if unpacked_bytes > MAX_UNPACKED_BYTES:
        raise InputError(f"it unpacks to over {MAX_UNPACKED_BYTES / 1e6:g} MB")


def _shared_text_sizes(source: zipfile.ZipFile) -> dict[int, int]:
    """A text is stored once, but calamine copies it into each cell that uses it."""
    parts = (name for name in source.namelist() if name.lower().endswith("sharedstrings.xml"))
    xml = source.read(name) if (name := next(parts, None)) else b""
    starts = chain((found.start() for found in _SHARED_TEXT.finditer(xml)), [len(xml)])
    sizes = enumerate(end - start for start, end in pairwise(starts))
    return {index: size for index, size in sizes if size > _SHORT_TEXT}


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    cells = _FILLED_CELL.findall(xml)
    last = max((letters.upper() for letters, _ in cells), key=lambda s: (len(s), s), default=b"")
    columns = sum((letter - 64) * 26**power for power, letter in enumerate(last[::-1][:5]))
    return max((int(row[:12]) for _, row in cells), default=0), columns


def _ods_extent(xml: bytes) -> tuple[int, int, int]:
    """Rows, columns, and the bytes of the filled cells with each repeat written out."""
    row = column = rows = columns = size = 0
    copies = 1
    for found, following in pairwise(chain(_ODS_TAG.finditer(xml), [None])):
        assert found
        tag, attributes = found.groups(b"")
        repeat = int(times[1]) if (times := _ODS_REPEAT.search(attributes)) else 1
        if tag == b"table":
            row = 0
        elif tag == b"table-row":
            row, column, copies = row + repeat, 0, repeat
        else:
            column += repeat
            if b"value" in attributes or b"formula" in attributes:
                rows, columns = max(rows, row), max(columns, column)
                end = following.start() if following else len(xml)
                size += (end - found.start()) * repeat * copies
    return rows, columns, size
