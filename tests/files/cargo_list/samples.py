"""Lists to read, and short ways to read them."""

import io
import zipfile
from pathlib import Path

import openpyxl

from rostow_desktop.files.cargo_list import interpret, read_list
from rostow_desktop.files.cargo_list.delimited import split
from rostow_desktop.model import Port, replace
from tests import builders as b

LISTS = Path(__file__).parents[2] / "data" / "lists"
FREIGHT = b.example("freight-4-ports")
SIX = [
    b.booking("TR-1001", "trailer", 1, (0, 2), False, weight_t=24.5),
    b.booking("TR-1002", "trailer", 1, (0, 3), False, weight_t=7.2),
    b.booking("RF-2001", "reefer", 1, (1, 3), False, weight_t=31.75),
    b.booking("AL-3001", "artic", 2, (0, 1), True, weight_t=38),
    b.booking("TC-4001", "car", 40, (1, 2), True),
    b.booking("EV-5001", "ev", 12, (2, 3), True, weight_t=2.15),
]
CLEAN = (LISTS / "clean.csv").read_text("utf-8")
ODS_NAMES = " ".join(
    f'xmlns:{name}="urn:opendocument:{name}"' for name in ("office", "table", "text", "style")
)
HEAD = "Ref;Type;POL;POD"
ROW = "A;trailer;Port 1;Port 2"


def calling_at(*names):
    ports = tuple(Port(name=name) for name in names)
    return replace(FREIGHT, voyage=replace(FREIGHT.voyage, ports=ports, bookings=()))


def read(text, project=FREIGHT, *arguments, **options):
    return interpret(split(text), project, *arguments, **options)


def one(headings, cells):
    reading = read(f"{HEAD};{headings}\n{ROW};{cells}")
    assert reading.errors == []
    return reading.bookings[1]


def said(reading, severity):
    return "\n".join(str(f) for f in reading.findings if f.severity == severity)


def from_bytes(tmp_path, data, project=FREIGHT):
    (tmp_path / "list").write_bytes(data)
    return list(read_list(tmp_path / "list", project).bookings.values())


def workbook(change=None):
    book = openpyxl.Workbook()
    for line in CLEAN.splitlines():
        book.active.append([float(c) if c[:1].isdigit() else c or None for c in line.split(",")])
    if change:
        change(book)
    book.save(data := io.BytesIO())
    return data.getvalue()


def ods(extra="", styles=""):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(
        f"<table:table-row>{''.join(map(cell.format, line.split(',')))}</table:table-row>"
        for line in CLEAN.splitlines()
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {ODS_NAMES}>{styles}<office:body>"
            '<office:spreadsheet><table:table table:name="A">'
            f"{rows}{extra}</table:table></office:spreadsheet></office:body>"
            "</office:document-content>",
        )
    return data.getvalue()


def xlsx(rows, texts="", book=""):
    """With only the parts that it must have, as small exporters write it."""

    def relations(*kinds):
        entries = (f'<Relationship Id="{k}" Type="a/{k}" Target="{k}.xml"/>' for k in kinds)
        return f"<Relationships>{''.join(entries)}</Relationships>"

    sheets = '<sheets><sheet name="List" id="worksheet"/></sheets>'
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("_rels/.rels", relations("officeDocument"))
        archive.writestr("_rels/officeDocument.xml.rels", relations("worksheet", "sharedStrings"))
        archive.writestr("officeDocument.xml", f"<workbook>{sheets}{book}</workbook>")
        archive.writestr("sharedStrings.xml", f"<sst>{texts}</sst>")
        archive.writestr("worksheet.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")
    return data.getvalue()


def trailers(headings, *rows, project=FREIGHT):
    """A trailer for each of `rows`, which are its cells under the further `headings`."""
    lines = (f"A{number};trailer;Port 1;Port 2;{cells}" for number, cells in enumerate(rows, 1))
    return read("\n".join((f"{HEAD};{headings}", *lines)), project)


def booked(*bookings):
    return replace(FREIGHT, voyage=replace(FREIGHT.voyage, bookings=bookings))
