"""Opens a list by what it holds, whatever its name ends in."""

import re
from dataclasses import replace

from rostow_desktop.files.cargo_list.delimited import split
from rostow_desktop.files.cargo_list.formats.encodings import decode
from rostow_desktop.files.cargo_list.formats.web_page import archived_pages, read_web_page
from rostow_desktop.files.cargo_list.formats.workbook import WORKBOOK_MARKS, read_workbook, read_xml
from rostow_desktop.files.cargo_list.sheets import choose_sheets
from rostow_desktop.files.cargo_list.table import MAX_LIST_BYTES, Finding, Table
from rostow_desktop.files.disk import FilePath, read_bytes
from rostow_desktop.model import InputError, Project

_WEB_ARCHIVE = re.compile(rb"(?im)^content-type: *multipart/related")
_MARKUP = re.compile(r"\s*<[?!a-z][^>]*>\s*<|\s*<(html|div|p|h\d|b|font|span)\b", re.IGNORECASE)
_EXCEL_XML = re.compile(r"<(\w+:)?Workbook\s")
_WEB_PAGE = re.compile(r"<(html|table|body|div)[\s>]", re.IGNORECASE)
_WHOLE_PAGE = re.compile(r"<html[\s>]|^\s*<table[\s>]", re.IGNORECASE)


def read_table(
    path: FilePath, project: Project, sheet: str | None = None, encoding: str | None = None
) -> Table:
    """`encoding` is for text that is not Unicode. Raises `InputError`."""
    data = read_bytes(path, MAX_LIST_BYTES)
    try:
        if data.startswith(WORKBOOK_MARKS):
            table = choose_sheets(read_workbook(data), sheet, project)
        else:
            table = _read_text(data, project, sheet, encoding)
        if not any(cell != "" for row in table.rows for cell in row) and len(table.sheets) < 2:
            raise InputError("the file is empty")
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return table


def _read_text(data: bytes, project: Project, sheet: str | None, encoding: str | None) -> Table:
    if data.startswith(b"%PDF"):
        raise InputError("it is a PDF; ask the terminal for the list as CSV or XLSX")
    if archived := bool(_WEB_ARCHIVE.search(data[:2000])):
        data = b"".join(archived_pages(data))
    names = [item.name for item in project.voyage.ports]
    names += [item.name for item in project.cargo_types]
    text, code_page = decode(data, encoding, names)
    if "\x00" in text:
        raise InputError(
            "it has NUL bytes, so it is damaged or not a cargo list: "
            "Rostow reads text, XLSX, XLS and ODS"
        )
    if not (archived or _MARKUP.match(text)):
        return split(text, code_page)
    if not archived and (_EXCEL_XML.search(text[:2000]) or not _WEB_PAGE.search(text)):
        return replace(choose_sheets(read_xml(text), sheet, project), code_page=code_page)
    table = replace(choose_sheets([read_web_page(text)], sheet, project), code_page=code_page)
    if archived or not _WHOLE_PAGE.search(text):
        # Either may be a clipping, or one page of several, with nothing to show it.
        doubt = "it is part of a web page, or an archive of one, and may not hold the whole list"
        refusal = Finding("error", f'{doubt}; choose the sheet "{table.sheet}" to read it')
        return replace(table, findings=(Finding("warning", doubt) if sheet else refusal,))
    return table
