"""Excel's old binary format, by way of xlrd."""

import io
import struct
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from rostow_desktop.files.cargo_list.formats.number_formats import date_text, shown
from rostow_desktop.files.cargo_list.formats.sheet import PASSWORD, Worksheet
from rostow_desktop.files.cargo_list.table import Cell, quoted, tidy
from rostow_desktop.model import InputError

_FILE_PASSWORD, _SHARED_TEXTS, _TEXT_CELL = 0x2F, 0xFC, 0xFD
"""The ids of records."""


def read_xls(data: bytes) -> Iterator[Worksheet]:
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(PASSWORD)
    book = xlrd.open_workbook(
        file_contents=_records(data), formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for source in book.sheets():
        sheet = Worksheet(source.name, bool(source.visibility))
        for row, cells in enumerate(source.get_rows()):
            for column, cell in enumerate(cells):
                if cell.value != "":
                    style = book.xf_list[cell.xf_index]
                    struck = book.font_list[style.font_index].struck_out
                    value = _value(cell, book.format_map.get(style.format_key))
                    sheet.put(row, column, value, struck)
        for top, end, column, _ in source.merged_cells:
            sheet.merge(top, end - 1, column)
        markup = sheet.markup
        markup.hidden_rows |= {row for row, info in source.rowinfo_map.items() if info.hidden}
        markup.comments |= {at: quoted(tidy(n.text)) for at, n in source.cell_note_map.items()}
        for place, runs in source.rich_text_runlist_map.items():
            if any(book.font_list[font].struck_out for _, font in runs):
                markup.comments[place] = "words that are struck through"
        yield sheet


def _value(cell: Any, number_format: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return tidy(cell.value)
    if code := number_format and number_format.format_str:
        return shown(float(cell.value), code)
    return date_text(cell.value) if cell.ctype == xlrd.XL_CELL_DATE else float(cell.value)


def _records(data: bytes) -> bytes:
    """The workbook's records, with the number of its texts cut to those that cells use.

    Some exports overstate that number, which Excel forgives and xlrd does not.
    """
    if not data.startswith(b"\xd0\xcf"):
        return data
    container = CompDoc(data, logfile=io.StringIO(), ignore_workbook_corruption=True)
    stream = bytearray(container.get_named_stream("Workbook") or container.get_named_stream("Book"))
    at, used, count_at = 0, 0, None
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        if kind == _FILE_PASSWORD:
            raise InputError(PASSWORD)
        if kind == _SHARED_TEXTS:
            count_at = at + 8
        elif kind == _TEXT_CELL:
            used = max(used, struct.unpack_from("<I", stream, at + 10)[0] + 1)
        at += 4 + length
    if count_at is not None:
        struct.pack_into("<I", stream, count_at, used)
    return bytes(stream)
