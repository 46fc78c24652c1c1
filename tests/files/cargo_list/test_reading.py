import io
import random
import re
import zipfile

import pytest

from rostow_desktop.files.cargo_list import Matching, interpret, read_list, read_table
from rostow_desktop.files.cargo_list.matching import recall, remember
from rostow_desktop.model import InputError, replace
from rostow_desktop.model.validation import errors
from tests import builders as b
from tests.files.cargo_list.samples import (
    CLEAN,
    FREIGHT,
    HEAD,
    LISTS,
    ROW,
    SIX,
    calling_at,
    from_bytes,
    ods,
    one,
    read,
    said,
    workbook,
    xlsx,
)


@pytest.mark.parametrize(
    "name", ["clean.csv", "excel-europe.csv", "terminal-export.txt", "old-excel.xls"]
)
def test_the_samples_give_the_same_bookings(name):
    assert list(read_list(LISTS / name, FREIGHT).bookings.values()) == SIX


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace(",", " | ").encode(),
        ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
        ("Cargo list, voyage 12\n\n" + CLEAN + "\nPrinted at the gate\n\x1a").encode(),
        CLEAN.replace("\nRF", "\n" + CLEAN.splitlines()[0] + "\nRF").encode(),
        CLEAN.replace("Weight (t)", "Weight\n,,pcs,,,-,[t]").encode(),
        (CLEAN + ",,57,,,,\n").encode(),
        CLEAN.replace("Port ", "").encode(),
        workbook(),
        workbook(lambda book: book.create_sheet("Cover", 0).append(["Voyage 12"])),
        ods(),
    ],
    ids=lambda data: f"{len(data)}",
)
def test_other_ways_to_save_it(tmp_path, data):
    assert from_bytes(tmp_path, data) == SIX


@pytest.mark.parametrize(
    ("port", "encoding"),
    [("Rønne", "cp850"), ("Gdańsk", "cp1250"), ("Πειραιάς", "cp1253"), ("Новороссийск", "cp1251")],
)
def test_the_ports_names_tell_the_code_page(tmp_path, port, encoding):
    data = f"{HEAD};Remark\nA;car;Kiel;{port};{port}".encode(encoding)
    assert from_bytes(tmp_path, data, calling_at("Kiel", port))[0].remark == port


@pytest.mark.parametrize(
    ("headings", "cells", "field", "value"),
    [
        ("Weight (lb)", "55,000", "weight_t", 24.94758),
        ("WEIGHT_KG", "24 500", "weight_t", 24.5),
        ("grossWeightKg", "24.500", "weight_t", 24.5),
        ("Weight in kg", "24'500.5", "weight_t", 24.5005),
        ("Weight", "24500 kg", "weight_t", 24.5),
        ("Weight", "24,500", "weight_t", 24.5),
        ("Tare weight;Gross weight", "7;24", "weight_t", 24),
        ("Qty;Total weight", "2;50", "weight_t", 25),
        ("Length cm", "1365", "length_m", 13.65),
        ("Height (in)", "156", "height_m", 3.9624),
        ("Height", "13'6\"", "height_m", 4.1148),
        ("Width [mm]", "2.600", "breadth_m", 2.6),
        ("Price", "€ 1.250,50", "revenue", 1250.5),
        ("Optional", "x", "optional", True),
        ("Must load", "", "optional", True),
        ("Allowed decks", "MAIN DECK", "surfaces", ("main",)),
        ("Tags", "EV, Live", "tags", ("ev", "Live")),
        ("Reefer Y/N", "Y", "tags", ("reefer",)),
        ("Plug", "Y", "tags", ("reefer",)),
        ("IMDG class", "2,1", "dg_class", "2.1"),
        ("UN no.", "UN 1203", "tags", ("dg",)),
        ("UN no.", "1203.0", "un_number", "1203"),
        ("Hazardous", "3", "tags", ("dg",)),
        ("IMDG class;UN", "no;-", "tags", None),
        ("Remark", "=SUM(A1)", "remark", "=SUM(A1)"),
    ],
)
def test_columns(headings, cells, field, value):
    assert getattr(one(headings, cells), field) == value


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEAD};Weight\n{ROW};24000", "row 2, column E (Weight): 24,000 t is not credible"),
        (f"{HEAD};Weight\n{ROW};24000", "Is it in kg?"),
        (CLEAN.replace("24.5", '"24,000"'), "row 2, column G (Weight (t)): 24,000 t"),
        (f"{HEAD};Weight (kg)\n{ROW};24.5", "Is it in t?"),
        (f"{HEAD};Weight (cwt)\n{ROW};240", '"cwt" is not a known unit'),
        (f"{HEAD};Weight\n{ROW};#N/A", "no value of its own"),
        (f"{HEAD};Weight\n{ROW};nan", "is not a number"),
        (f"{HEAD};Weight\n{ROW};-24", "is not between"),
        (f"{HEAD};Length;Len\n{ROW};12;14", "choose one of them"),
        (f"{HEAD};Qty\n{ROW};1,5", "not a whole number"),
        (f"{HEAD};Qty\n{ROW};1000000000", "not a whole number"),
        (f"{HEAD};Qty\n{ROW};1.000", "could be 1 or 1000"),
        (f"{HEAD};Optional;Standby\n{ROW};Y;N", "contradict"),
        (f"{HEAD};Plate\n{ROW};{'A' * 6000}", "over 1,000 characters"),
        (f"{HEAD};Optional\n{ROW};maybe", "neither yes nor no"),
        (f"{HEAD};Optional\n{ROW};1.0.", "neither yes nor no"),
        (f"{HEAD}\nA;trailer;Port 1;Oslo", 'row 2, column D (POD): the voyage has no port "Oslo"'),
        (f"{HEAD}\nA;boat;Port 1;Port 2", 'no cargo type "boat"'),
        (f"{HEAD}\nA;car;Port 2;Port 1", "does not come after"),
        (f"{HEAD}\n{ROW}\nTR-7", "row 3, column B (Type): the cargo type is missing"),
        (f"{ROW}\n{HEAD}", "above the headings"),
        ("Ref;Type;POL\nA;car;Port 1", "no column gives the discharge port"),
        (CLEAN.replace("24.5", "24,5"), "row 2: it has 8 cells under 7 headings"),
        (f'{HEAD};Remark\n{ROW};"wide\nB;car;Port 1;Port 2;\n', "left open"),
    ],
)
def test_what_is_doubtful_is_named(text, words):
    assert words in said(read(text), "error")


def test_nothing_is_dropped_or_assumed_in_silence():
    text = f"Voyage 12\n{HEAD};Qty;Haulier;Status\n{ROW};;X;ok\nB;car;1;2;1;Y;Cancelled\nTotal;;;;2"
    reading = read(text)
    assert list(reading.bookings) == [2]
    for words in ("row 1:", "column F (Haulier): not read", "one unit is booked", "is must-load"):
        assert words in said(reading, "note")
    assert 'row 4, column G (Status): left out as "Cancelled"' in said(reading, "warning")
    assert "the total is 2, but" in said(reading, "warning")


def test_a_port_that_is_called_twice():
    project = calling_at("Kiel", "Oslo", "Kiel", "Oslo")
    assert read(f"{HEAD}\nA;car;Oslo;Kiel", project).bookings[1].trip == (1, 2)
    assert "(1 to 2 or 3 to 4)" in said(read(f"{HEAD}\nA;car;Kiel;Oslo", project), "error")
    assert read(f"{HEAD}\nA;car;3 Kiel;Oslo", project).bookings[1].trip == (2, 3)


def test_rows_without_references_get_ones_that_last():
    rows = ["Type;From;To", "car;Port 1;Port 2", "trailer;Port 1;Port 2"]
    first = read("\n".join(rows)).bookings[2]
    assert read("\n".join(rows[::2])).bookings[1] == first


def test_a_booking_keeps_what_the_list_has_no_column_for():
    mine = b.booking("a", "trailer", surfaces=("main",), dg_class="3", tags=("dg",), weight_t=9)
    project = replace(FREIGHT, voyage=replace(FREIGHT.voyage, bookings=(mine,)))
    assert read(f"{HEAD};Weight\n{ROW};24", project).bookings[1] == replace(mine, weight_t=24)


def test_a_new_type_resets_the_weight_but_not_the_dangerous_goods():
    mine = b.booking("A", "car", dg_class="3", tags=("dg",), weight_t=2)
    project = replace(FREIGHT, voyage=replace(FREIGHT.voyage, bookings=(mine,)))
    assert read(f"{HEAD}\n{ROW}", project).bookings[1] == replace(
        mine, type="trailer", weight_t=None
    )


def test_corrections_are_used_and_remembered(tmp_path):
    matching = Matching(
        columns={"art": ("type", ""), "vaegten": ("weight", "kg")},
        types={"trl": "trailer"},
        ports={"dekel": "Port 1"},
    )
    remember(matching, tmp_path / "settings" / "matching.json")
    again = recall(tmp_path / "settings" / "matching.json")
    reading = read("Ref;Art;POL;POD;Vægten\nA;TRL;DEKEL;Port 2;24000", FREIGHT, again)
    assert reading.bookings[1] == b.booking("A", "trailer", optional=False, weight_t=24)
    (tmp_path / "broken").write_bytes(b"\xff{")
    assert recall(tmp_path / "broken") == Matching()


def put(cell, value):
    return lambda book: book.active.__setitem__(cell, value)


FAR_ROWS = (
    '<table:table-row table:number-rows-repeated="900000">'
    '<table:table-cell office:value-type="float" office:value="1"/></table:table-row>'
)
LONG_REPEATS = (
    '<table:table-row table:number-rows-repeated="1000"><table:table-cell '
    f'table:number-columns-repeated="9" office:value-type="string"><text:p>{"a" * 30_000}</text:p>'
    "</table:table-cell></table:table-row>"
)


def one_long_text_in_many_cells():
    cells = "".join(f'<row><c r="A{row}" t="s"><v>1</v></c></row>' for row in range(1, 5000))
    return xlsx(cells, f"<si/><si><t>{'a' * 30_000}</t></si>")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a cargo list"),
        (b"<html><table>", "web page"),
        (workbook()[:900], "damaged"),
        (workbook(put("G2", "#DIV/0!")), "row 2, column G"),
        (workbook(put("G2", "=20+4")), "row 2, column G"),
        (workbook(lambda book: book.active.merge_cells("G2:G3")), "row 3, column G"),
        (workbook(lambda book: book.copy_worksheet(book.active)), "choose the sheet"),
        (workbook(put("XFD1048576", 1)), "1,048,576 rows"),
        (ods(FAR_ROWS), "900,007 rows"),
        (ods(LONG_REPEATS), "unpacks to over 100 MB"),
        (one_long_text_in_many_cells(), "unpacks to over 100 MB"),
        (CLEAN.encode() + b"x\n" * 50_000, "at most 40,000 rows"),
        (CLEAN.encode() + b"," * 1000, "256 columns"),
        (CLEAN.encode() + b'"' + b"x" * 200_000, "too long"),
        (b"x" * 20_000_001, "larger than 20 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_are_refused(tmp_path, data, words):
    with pytest.raises(InputError, match=re.escape(words)) as refusal:
        from_bytes(tmp_path, data)
    assert str(tmp_path) in str(refusal.value)


def mutate(data, chance):
    junk = [b"", b'"', b",", b";", b"\n", b"\0", b"-", b"9999", b"e9", b"\xff", b".", b"\t", b"'"]
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        data = data[:at] + chance.choice(junk) + data[at + chance.choice([0, 0, 1, 2, 9]) :]
    return data


def mutate_inside(data, chance):
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w") as new:
        for name in old.namelist():
            part = old.read(name)
            new.writestr(name, mutate(part, chance) if re.search("sheet1|content", name) else part)
    return out.getvalue()


def test_a_damaged_list_is_refused_or_gives_valid_bookings_and_accounts_for_each_row(tmp_path):
    chance, path, accepted = random.Random(4), tmp_path / "list", 0
    samples = [(sample.read_bytes(), mutate) for sample in sorted(LISTS.iterdir())] * 2
    samples += [(workbook(), mutate), (workbook(), mutate_inside), (ods(), mutate_inside)]
    for _ in range(700):
        data, damage = chance.choice(samples)
        path.write_bytes(damage(data, chance))
        try:
            table = read_table(path, FREIGHT)
        except InputError:
            continue
        reading = interpret(table, FREIGHT)
        if not reading.errors:
            accepted += 1
            voyage = replace(FREIGHT.voyage, bookings=tuple(reading.bookings.values()))
            assert errors(replace(FREIGHT, voyage=voyage)) == []
            filled = {row for row, cells in enumerate(table.rows) if any(c != "" for c in cells)}
            told = {f.row for first in reading.findings for f in (first, *first.others)}
            told |= set(range(reading.layout.heading_row, reading.layout.first_row))
            assert reading.reconciliation.rows == len(filled)
            assert filled <= told | set(reading.bookings)
    assert accepted > 50
