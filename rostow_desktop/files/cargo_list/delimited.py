"""CSV and its kin, in whatever encoding and with whatever separator."""

import codecs
import csv
import io
import re
from collections.abc import Collection
from itertools import islice

from rostow_desktop.files.cargo_list.columns import find_heading_row
from rostow_desktop.files.cargo_list.table import (
    MAX_ROWS,
    Cell,
    Finding,
    Table,
    require_size,
    tidy,
)
from rostow_desktop.model import InputError

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp850": "DOS",
    "mac_roman": "Mac",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE = 50_000


def read_delimited(data: bytes, encoding: str | None, names: Collection[str]) -> Table:
    """`names` are words that the list is likely to hold; they tell one code page from another."""
    marked = _unicode_form(data)
    code_page = None if marked else encoding or _code_page(data, names)
    try:
        text = data.decode(marked or code_page or "")
    except LookupError as error:
        raise InputError(f'there is no encoding "{encoding}"') from error
    except UnicodeError as error:
        raise InputError(f"the text is not valid {marked or code_page}") from error
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("it is not a cargo list: Rostow reads CSV, TSV, XLSX, XLS and ODS")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise InputError("it is a web page or XML; open it in a spreadsheet and save it as XLSX")
    return split(text, code_page)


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


def _merit(sample: str, separator: str) -> tuple[int, int]:
    """The separator that shows the most known headings; failing that, the most cells."""
    records = _records(sample, separator, 100)
    return find_heading_row(records)[1], sum(map(len, records))


def _unicode_form(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    head = data[:1000]
    for name, zeros, letters in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if head[zeros::2].count(0) > len(head) / 8 > head[letters::2].count(0):
            return name
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(data: bytes, names: Collection[str]) -> str:
    texts = {}
    for page in CODE_PAGES:
        try:
            texts[page] = data.decode(page)[:_SAMPLE].casefold()
        except UnicodeDecodeError:
            continue
    telling = [name.casefold() for name in names if not name.isascii()]
    known = {page: sum(name in text for name in telling) for page, text in texts.items()}
    best = [page for page in texts if known[page] == max(known.values())]
    # Another alphabet read as Western European comes out as runs of accented letters.
    if max(known.values()) or not re.search(r"[^\x00-\x7f]{3}", texts[best[0]]):
        return best[0]
    from charset_normalizer import from_bytes

    guess = from_bytes(data[:_SAMPLE], cp_isolation=best).best()
    return guess.encoding if guess else best[0]
