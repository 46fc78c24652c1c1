"""Opens a file that has sheets, whichever its format."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from rostow_desktop.files.cargo_list.formats.excel_xml import read_excel_xml
from rostow_desktop.files.cargo_list.formats.ods import read_ods
from rostow_desktop.files.cargo_list.formats.sheet import PASSWORD, Worksheet, require_small
from rostow_desktop.files.cargo_list.formats.xlsx import read_xlsx
from rostow_desktop.files.cargo_list.table import MAX_CELLS
from rostow_desktop.model import InputError

WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x09\x08\x10\x00")
"""How XLSX and ODS begin, and XLS with and without its container."""


def read_workbook(data: bytes) -> list[Worksheet]:
    with _plain_errors():
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return _within_limits(_read_zipped(archive))
        from rostow_desktop.files.cargo_list.formats.xls import read_xls

        return _within_limits(read_xls(data))


def read_xml(text: str) -> list[Worksheet]:
    # The text is decoded already, so the encoding that it declares no longer holds.
    xml = re.sub(r"^\s*<\?xml\s[^>]*>", "", text).encode()
    with _plain_errors():
        if b"office:spreadsheet" in xml[:5000] and b"Workbook" in xml[:5000]:
            return _within_limits(read_excel_xml(xml))
        if b"opendocument" in xml[:5000]:
            return _within_limits(read_ods(xml))
    raise InputError("it is XML, but no spreadsheet; open it in one and save it as XLSX")


def _read_zipped(archive: zipfile.ZipFile) -> Iterator[Worksheet]:
    require_small(sum(part.file_size for part in archive.infolist()))
    names, manifest = archive.namelist(), "META-INF/manifest.xml"
    locked = any(part.flag_bits & 1 for part in archive.infolist())
    if locked or (manifest in names and b"encryption-data" in archive.read(manifest)):
        raise InputError(PASSWORD)
    if "xl/workbook.bin" in names:
        raise InputError("it is a binary workbook (XLSB); save it as XLSX")
    if "content.xml" in names:
        return read_ods(*(archive.read(n) for n in ("styles.xml", "content.xml") if n in names))
    return read_xlsx(archive)


def _within_limits(sheets: Iterable[Worksheet]) -> list[Worksheet]:
    found, cells = [], 0
    for sheet in sheets:
        found.append(sheet)
        cells += len(sheet.rows) * sheet.width
        if cells > 2 * MAX_CELLS:
            raise InputError("its sheets are too large together; save the list's sheet by itself")
    return found


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        # A damaged file fails in whatever way the damage happens to trip.
        raise InputError("it is damaged, or not an XLSX, XLS or ODS workbook") from error
