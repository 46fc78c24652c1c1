"""What workbooks and web pages say besides their values."""

import io
import json
import quopri
import random
import struct
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font

from rostow_desktop.cli.main import main
from rostow_desktop.files.cargo_list import interpret, read_table
from rostow_desktop.files.cargo_list.formats.number_formats import shown
from rostow_desktop.files.project_file import load_project, save_project
from rostow_desktop.model import InputError
from tests.files.cargo_list.samples import CLEAN, FREIGHT, LISTS, SIX, ods, said, workbook, xlsx

AWKWARD = LISTS.parent / "awkward-lists"
EXPECTED = json.loads((AWKWARD / "expected.json").read_text("utf-8"))
ROWS = [line.split(",") for line in CLEAN.splitlines()]
IDS = [booking.id for booking in SIX]


@pytest.mark.parametrize("name", EXPECTED)
def test_the_awkward_samples(tmp_path, capsys, name):
    entry = EXPECTED[name]
    save_project(FREIGHT, path := tmp_path / "ship.rostow")
    status = main(
        ["import", str(path), str(AWKWARD / name), "-o", str(path), *entry.get("args", [])]
    )
    if "refuse" in entry:
        assert status == 2 and entry["refuse"] in capsys.readouterr().err
        return
    assert capsys.readouterr().out.splitlines()[-1].startswith("Cargo: ")
    for cargo, wanted in zip(load_project(path).cargo().values(), entry["bookings"], strict=True):
        booking = cargo.booking
        assert wanted["id"] in ("*", booking.id) and set(wanted["tags"]) == cargo.tags
        assert (booking.type, booking.count, *booking.trip) == tuple(
            wanted[key] for key in ("type", "count", "from", "to")
        )
        for field in wanted.keys() & {"weight_t", "length_m", "height_m"}:
            assert getattr(cargo, field) == pytest.approx(wanted[field], abs=0.006)


@pytest.fixture
def opened(tmp_path):
    def run(data, sheet=None):
        (tmp_path / "list.xls").write_bytes(data if isinstance(data, bytes) else data.encode())
        return interpret(read_table(tmp_path / "list.xls", FREIGHT, sheet), FREIGHT)

    return run


def ids(reading):
    assert reading.errors == []
    return [booking.id for booking in reading.bookings.values()]


@pytest.mark.parametrize(
    ("number", "code", "cell"),
    [
        (24500, '#,##0\\ "kg"', "24500 kg"),
        (1.425, '0.0" t"', "1.4250 t"),
        (24500, '0.0,"t"', "24.5t"),
        (45, "0\\'", "45'"),
        (12, "0000", "0012"),
        (12, '"TR-"000', "TR-012"),
        (0, '"Yes";"Yes";"No"', "No"),
        (-18, '+0"°C";\\-0"°C"', "-18°C"),
        (24.5, "#,##0.00_);[Red](#,##0.00)", 24.5),
        (900, "[$€-407]\\ #,##0", 900),
        (24.5, "0.00E+00", 24.5),
        (24.5, "@", 24.5),
        (46028, "d\\-mmm", "2026-01-06"),
        (0.5, "0%", "50%"),
    ],
)
def test_number_formats(number, code, cell):
    assert shown(number, code) == cell


def strike(*cells):
    def change(book):
        for cell in cells:
            book.active[cell].font = Font(strike=True)

    return change


def test_strike_through(opened):
    reading = opened(workbook(strike("A3", "G4")))
    assert ids(reading) == [IDS[0], *IDS[2:]]
    assert "row 4, column G (Weight (t)): it is struck through" in said(reading, "warning")


def test_comments_hidden_rows_and_struck_words_are_pointed_out(opened):
    def change(book):
        book.active["A2"].comment = Comment("IMO 3, papers follow", "")
        book.active["G3"] = CellRichText(TextBlock(InlineFont(strike=True), "7"), "19")
        book.active.row_dimensions[5].hidden = True

    reading = opened(workbook(change))
    assert reading.bookings[2].weight_t == 19
    for words in ("IMO 3, papers follow", '"7", struck through', "row 5: it is hidden"):
        assert words in said(reading, "warning")


def test_a_unit_merged_over_the_rows_of_its_goods(opened):
    def change(book):
        sheet = book.active
        sheet.insert_rows(3)
        sheet["H1"], sheet["H2"], sheet["H3"] = "UN", 1263, 1760
        for column in "ABCDEFG":
            sheet.merge_cells(f"{column}2:{column}3")

    reading = opened(workbook(change))
    assert ids(reading) == IDS and not reading.warnings
    assert [item.un_number for item in reading.bookings[1].goods] == ["1263", "1760"]


LATE = ["L1", "Trade car", 2, "Port 1", "Port 2", "no", 1.4]


def with_sheet(name, *rows, state="visible"):
    def change(book):
        sheet = book.create_sheet(name)
        sheet.sheet_state = state
        for row in rows:
            sheet.append(row)

    return workbook(change)


@pytest.mark.parametrize(
    ("data", "sheet", "more", "words"),
    [
        (with_sheet("Page 2", LATE), None, ["L1"], 'sheet "Page 2": it is read as more'),
        (
            with_sheet("Page 2", [], [*LATE[:6], 3.5]),
            None,
            ["L1"],
            'sheet "Page 2" row 2, column G',
        ),
        (with_sheet("Page 2", LATE), "Sheet", [], 'sheet "Page 2" is not read'),
        (with_sheet("Cancelled", LATE), None, [], 'under "Cancelled"'),
        (with_sheet("Cancelled", ROWS[0], LATE), "*", [], 'under "Cancelled"'),
        (with_sheet("Tuesday", ROWS[0], LATE), "*", ["L1"], "more of the list"),
        (with_sheet("Late", LATE[::-1]), None, [], 'sheet "Late" is not read'),
        (with_sheet("IMO", ["TR-1001", 1263]), None, [], 'sheet "IMO" is not read'),
        (with_sheet("Extra", ["TR-1001", 1263]), None, [], 'sheet "Extra" is not read'),
        (with_sheet("Old", ROWS[0], LATE, state="hidden"), None, [], 'hidden sheet "Old"'),
        (with_sheet("Cover", ["Vessel", "Nordlys"]), None, [], ""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_further_sheets(opened, data, sheet, more, words):
    reading = opened(data, sheet)
    assert ids(reading) == IDS + more
    assert words in said(reading, "warning") and bool(reading.warnings) == bool(words)


@pytest.mark.parametrize(("stale", "value", "fails"), [(1, 0, True), (0, 0, False), (1, 1, False)])
def test_a_stored_0_is_no_value_if_nothing_was_worked_out(opened, stale, value, fails):
    def cells(text):
        return "".join(f'<c t="inlineStr"><is><t>{word}</t></is></c>' for word in text.split(","))

    rows = f"<row>{cells('Type,From,To,Plug')}</row>"
    rows += f"<row>{cells('car,Port 1,Port 2')}<c><f>X1</f><v>{value}</v></c></row>"
    reading = opened(xlsx(rows, book=f'<calcPr fullCalcOnLoad="{stale}"/>'))
    assert ("no value of its own" in said(reading, "error")) == fails


def ods_row(*cells):
    """Each cell is its text, or its attributes and its text."""
    pairs = (("", cell) if isinstance(cell, str) else cell for cell in cells)
    xml = (
        f"<table:table-cell {own}><text:p>{text}</text:p></table:table-cell>" for own, text in pairs
    )
    return f"<table:table-row>{''.join(xml)}</table:table-row>"


def test_what_an_ods_file_says_besides_its_values(opened):
    covered = "<table:table-row><table:covered-table-cell/>"
    pounds = 'office:value-type="float" office:value="3000"', "3000 lb"
    rows = ods_row(('table:number-rows-spanned="2"', "M1"), "car", "1", "1", "2", "no", pounds)
    rows += (
        ods_row("van", "1", "1", "2", "no")
        .replace("<table:table-row>", covered)
        .replace("van", "ev")
    )
    rows += ods_row(('table:style-name="x"', "M3"), "car", "1", "1", "2")
    style = (
        '<style:style style:name="x">'
        '<style:text-properties style:text-line-through-style="solid"/></style:style>'
    )
    reading = opened(ods(rows, style))
    assert ids(reading) == [*IDS, "M1", "M1 (2)"]
    assert reading.bookings[7].weight_t == pytest.approx(1.361, abs=0.001)


TABLE = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>\n" for row in ROWS)
PAGE = (
    f"<html><head><style>.x {{text-decoration: line-through}}</style></head><body>"
    f"<h1>List</h1><table>{TABLE}</table></body></html>"
)
ARCHIVE = (
    b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="b"\n\n--b\n'
    b"Content-Type: text/html\nContent-Transfer-Encoding: quoted-printable\n\n"
    + quopri.encodestring(PAGE.encode())
    + b"\n--b--\n"
)


def excel_xml(extra=""):
    def cell(text):
        kind = "Number" if text[:1].isdigit() else "String"
        return f'<Cell><Data ss:Type="{kind}">{text}</Data></Cell>'

    rows = "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in ROWS)
    names = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0" encoding="UTF-16"?>\n<Workbook xmlns="{names}" xmlns:ss="{names}">'
        '<Styles><Style ss:ID="x"><Font ss:StrikeThrough="1"/></Style></Styles>'
        f'<Worksheet ss:Name="List"><Table>{rows}{extra}</Table></Worksheet></Workbook>'
    )


@pytest.mark.parametrize(
    "data",
    [
        PAGE,
        PAGE.encode("utf-16"),
        PAGE.replace("</td>", "").replace("</tr>", "").replace("Port ", "Port&nbsp;"),
        PAGE.replace("<table>", "<table><tr><td><table>").replace("</table>", "</table></table>"),
        PAGE.replace("<td>no</td>", '<td rowspan="2">no</td>', 1).replace("<td>no</td>", "", 1),
        PAGE.replace("</table>", '<tr class="x"><td>X<td>car<td>1<td>1<td>2</table>'),
        PAGE.replace(
            "</table>", "</table><h2>Cancelled</h2><table><tr><td>X<td>car<td>1<td>1<td>2</table>"
        ),
        f"<table>{TABLE}</table>",
        excel_xml().encode("utf-16"),
        excel_xml('<Row ss:Index="12" ss:StyleID="x"><Cell><Data>X1</Data></Cell></Row>'),
    ],
    ids=lambda data: str(len(data)),
)
def test_web_pages_and_xml_saved_as_xls(opened, data):
    reading = opened(data)
    assert not reading.errors and list(reading.bookings.values()) == SIX


@pytest.mark.parametrize(
    "data", [f"<span></span><table>{TABLE}</table>", ARCHIVE], ids=["part", "archive"]
)
def test_part_of_a_page_is_read_once_it_is_chosen(opened, data):
    assert "part of a web page" in said(opened(data), "error")
    assert list(opened(data, "Table").bookings.values()) == SIX


def old_excel(kind, change):
    """The sample XLS, with the first record of this kind changed."""
    data = (LISTS / "old-excel.xls").read_bytes()
    at = data.index(b"\x09\x08\x10\x00")
    while struct.unpack_from("<H", data, at)[0] != kind:
        at += 4 + struct.unpack_from("<H", data, at + 2)[0]
    return data[:at] + change(data[at : at + 12]) + data[at + 12 :]


def test_an_xls_file_that_overstates_its_texts(opened):
    assert ids(opened(old_excel(0xFC, lambda start: start[:8] + struct.pack("<I", 900)))) == IDS


def test_a_stray_byte_spoils_only_its_own_cell(opened):
    reading = opened("Type,From,To,Note\ncar,1,4,Køge–Rønne\ncar,1,4,".encode() + b"\xff")
    assert reading.bookings[1].remark == "Køge–Rønne"
    assert "row 3, column D (Note): a damaged character" in said(reading, "warning")


def locked_ods():
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
        archive.writestr("content.xml", b"\x8f\x01")
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (locked_ods(), "has a password"),
        (old_excel(0x42, lambda start: b"\x2f" + start[1:]), "has a password"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "has a password"),
        (PAGE[:500], "breaks off"),
        ("<?xml version='1.0'?><bookings><unit/></bookings>", "XML, but no spreadsheet"),
        (excel_xml().replace("<Workbook", '<!DOCTYPE a [<!ENTITY b "c">]><Workbook'), "entities"),
        (b"%PDF-1.7", "it is a PDF"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_file_that_cannot_be_read_says_why(opened, data, words):
    with pytest.raises(InputError, match=words):
        opened(data)


def test_a_damaged_page_is_read_or_refused_and_never_crashes(opened):
    chance, outcomes = random.Random(2), set()
    junk = [b"", b"<", b">", b"<![", b"&#99999999;", b' rowspan="9"', b' ss:Index="0"', b"\xff"]
    for _ in range(150):
        data = chance.choice([PAGE.encode(), ARCHIVE, excel_xml().encode()])
        at = chance.choice([at for at, byte in enumerate(data) if byte in b"<>"])
        try:
            opened(data[:at] + chance.choice(junk) + data[at + chance.randrange(3) :])
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
