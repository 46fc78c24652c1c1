"""Dangerous goods, in one cell, in many columns and over several rows."""

import pytest

from rostow_desktop.model import Goods, imdg, replace
from tests import builders as b
from tests.files.cargo_list.samples import HEAD, booked, read, said, trailers

PAINT, ACID = Goods(dg_class="3", un_number="1263"), Goods(dg_class="8", un_number="1760")
A1 = "A1;trailer;Port 1;Port 2"


def goods(reading):
    assert reading.errors == []
    return [list(imdg.booked_goods(booking)) for booking in reading.bookings.values()]


def test_a_whole_declaration():
    headings = (
        "UN No;Proper shipping name;Class;Sub risk;PG;Flash point (°C);Stowage category;"
        "Ltd qty;Marine pollutant;Segregation;CTU type"
    )
    full = "UN 1230;METHANOL;3;6.1;II;11 c.c.;B SW2;N;P;SG35, SGG 1;Tank"
    reading = trailers(headings, full, ";;;;;0;;N;N;;", "336;FIREWORKS;1.4 G;;;;1;LQ;;;Box")
    methanol = Goods(
        dg_class="3",
        un_number="1230",
        shipping_name="METHANOL",
        subsidiary=("6.1",),
        packing_group="II",
        flashpoint_c=11,
        category="B",
        marine_pollutant=True,
        codes=("SG35", "SGG1"),
    )
    fireworks = Goods(
        dg_class="1.4G",
        un_number="0336",
        shipping_name="FIREWORKS",
        category="01",
        limited_quantity=True,
    )
    assert goods(reading) == [[methanol], [], [fireworks]]
    assert [(b.closed, b.tags) for b in reading.bookings.values()] == [
        (True, ("dg",)),
        (None, None),
        (True, ("dg",)),
    ]
    assert not reading.warnings


@pytest.mark.parametrize(
    ("headings", "cells", "wanted", "words"),
    [
        ("IMO", "3/1263", [PAINT], ""),
        ("IMO", "UN1263 cl.3 + UN1760 cl.8", [PAINT, ACID], ""),
        ("IMO;Class;UN", "Y;3, 8;1263, 1760", [PAINT, ACID], ""),
        ("UN 1;Class 1;UN 2;Class 2", "1263;3;1760;8", [PAINT, ACID], ""),
        ("Class;UN", "3 (8);1263", [replace(PAINT, subsidiary=("8",))], ""),
        ("Class;UN", "3+8;1263", [replace(PAINT, subsidiary=("8",))], ""),
        ("Class;UN", "3;1263/1993", [PAINT, replace(PAINT, un_number="1993")], ""),
        ("IMDG class", "3, 8", [Goods(dg_class="3"), Goods(dg_class="8")], ""),
        ("Class;UN;Category", "3;1263;A", [replace(PAINT, category="A")], "does not say plainly"),
        ("Class;UN;LQ", "3;1263;5 L", [PAINT], "is not yes or no"),
        ("Class;UN;LQ", "3, 8;1263, 1760;Y", [PAINT, ACID], "which item"),
        ("Class;UN;LQ", "3/8;1263/1760;N/Y", [PAINT, replace(ACID, limited_quantity=True)], ""),
        ("Class;UN;Flashpoint", "3;1263;>23", [PAINT], "is not a flashpoint"),
        ("Class;UN;Stow cat", "3;1263;2", [PAINT], "is not a stowage category"),
        ("DG", "UN 1263 PAINT, 3, III", [PAINT], "is read as UN 1263, class 3"),
        ("IMDG class", "see manifest", [], "taken as dangerous"),
    ],
)
def test_items_in_one_row(headings, cells, wanted, words):
    reading = trailers(headings, cells)
    assert goods(reading) == [wanted] and reading.bookings[1].tags == ("dg",)
    assert words in said(reading, "warning") and bool(reading.warnings) == bool(words)


@pytest.mark.parametrize(
    ("rows", "wanted", "words"),
    [
        ([f"{A1};;20;3;1263", ";;;;;;8;1760"], [[PAINT, ACID]], ""),
        ([f"{A1};;20;;", "A1;;;;;;3;1263", "A1;;;;;;8;1760"], [[PAINT, ACID]], ""),
        ([f"{A1};T1;20;3;1263", f"{A1};T2;20;;", f"{A1};T1;20;8;1760"], [[PAINT, ACID], []], ""),
        ([f"{A1};T1;20;3;1263", f"{A1};T2;20;8;1760"], [[PAINT], [ACID]], ""),
        ([f"{A1};T1;20;3;1263", "A1;;;;;;8;1760"], [[PAINT, ACID]], ""),
        ([f"{A1};;20;3;1263", f"{A1};;20;8;1760"], [[PAINT, ACID]], "not as another unit"),
        ([f"{A1};;20;3;1263", ";;;;;0.4;8;1760"], [[PAINT, ACID]], "only adds dangerous goods"),
        ([f"{A1};;20;;", "Cancelled", "A2;car;1;2;;;3;1263", ";;;;;;8;1760"], [[]], "left out"),
    ],
)
def test_items_over_several_rows(rows, wanted, words):
    reading = read("\n".join((f"{HEAD};Trailer no;Weight;IMDG class;UN", *rows)))
    assert goods(reading) == wanted
    assert words in said(reading, "warning") and bool(reading.warnings) == bool(words)


def test_what_else_a_row_of_goods_says_is_not_lost():
    reading = read(f"{HEAD};UN;Temp\n{A1};1263;\n;;;;1760;-18")
    assert "row 3, column F (Temp): not read" in said(reading, "warning")


def test_a_unit_that_is_cancelled_and_booked_again_is_booked():
    reading = read(f"{HEAD};Plate;UN;Status\n{A1};T1;1263;Cancelled\n{A1};T1;1263;Booked")
    assert list(reading.bookings) == [2]


def test_goods_that_belong_to_no_unit_are_an_error():
    assert read(f"{HEAD};UN\n{A1};\nB7;;;;1263").errors


def test_a_later_list_keeps_what_the_officer_filled_in():
    filled = replace(PAINT, category="A", flashpoint_c=30, codes=("SG35",))
    project = booked(b.booking("A1", "trailer", goods=(filled,), tags=("dg",)))
    assert goods(trailers("Class;UN", "3/8;1263/1760", project=project)) == [[filled, ACID]]
    assert goods(trailers("Class;UN", "8;1760", project=project)) == [[ACID]]
    assert goods(trailers("DG", "Y", project=project)) == [[filled]]
    assert goods(trailers("Weight", "20", project=project)) == [[filled]]
    assert "keeps the dangerous goods" in said(trailers("DG", "N", project=project), "warning")
    assert trailers("Class;UN", ";", project=project).bookings[1].tags is None


def test_another_substance_does_not_inherit_the_details():
    project = booked(b.booking("A1", "trailer", goods=(replace(PAINT, limited_quantity=True),)))
    assert goods(trailers("Class;UN", "3;1203", project=project)) == [
        [replace(PAINT, un_number="1203")]
    ]
