"""Cells that read well in two ways are put to the officer, and their plain neighbours are not."""

import pytest

from tests.files.cargo_list.samples import HEAD, read, said


def warnings(heading, *rows):
    reading = read("\n".join([f"{HEAD};{heading}", *rows]))
    assert reading.errors == [] and len(reading.bookings) == len(rows)
    return said(reading, "warning")


@pytest.mark.parametrize(
    "heading",
    ["Sailing date", "Departure", "ETD", "DEP_DATE", "Abfahrtsdatum", "Date de départ", "Sailing"],
)
def test_two_departures_from_one_port_are_two_sailings(heading):
    first = "A;trailer;Port 1;Port 3;12.03.2026"
    assert "more than one sailing" in warnings(heading, first, "B;car;Port 1;Port 3;14.03.2026")
    assert not warnings(heading, first, "B;car;Port 1;Port 3;12.03.2026")
    assert not warnings(heading, first, "B;car;Port 2;Port 3;14.03.2026")


@pytest.mark.parametrize("heading", ["Voyage no.", "Trip", "Vessel/Voyage", "Sailing ID"])
def test_two_voyage_numbers_are_two_sailings(heading):
    rows = "A;trailer;Port 1;Port 3;RTM2611", "B;trailer;Port 1;Port 3;RTM2612"
    assert "more than one sailing" in warnings(heading, *rows)


@pytest.mark.parametrize(("title", "asked"), [("Voyage 2612", True), ("Voyage 2611 page 2", False)])
def test_titles_may_name_two_voyages(title, asked):
    lines = "Voyage 2611", HEAD, "A;car;Port 1;Port 3", title, "B;car;Port 1;Port 3"
    assert ("more than one sailing" in said(read("\n".join(lines)), "warning")) == asked


def test_booking_dates_may_differ():
    rows = "A;car;Port 1;Port 3;12.03.2026", "B;car;Port 1;Port 3;14.03.2026"
    assert not warnings("Created", *rows)


@pytest.mark.parametrize(
    ("heading", "kind", "cell", "asked"),
    [
        ("Electric", "trailer", "Y", True),
        ("Elektro", "artic", "x", True),
        ("Fuel", "reefer", "electric", True),
        ("Electric", "trailer", "N", False),
        ("Electric", "car", "Y", False),
    ],
)
def test_electric_freight_may_only_need_a_plug(heading, kind, cell, asked):
    assert ("reefer plug" in warnings(heading, f"A;{kind};Port 1;Port 2;{cell}")) == asked


@pytest.mark.parametrize(
    ("heading", "cell", "asked"),
    [
        ("Length", "20", True),
        ("Length", "26", True),
        ("Length", "16.5", False),
        ("Length", "20 m", False),
        ("Length (m)", "20", False),
        ("Length;Length unit", "20;M", False),
    ],
)
def test_a_bare_length_may_be_in_feet(heading, cell, asked):
    assert ("in feet?" in warnings(heading, f"A;trailer;Port 1;Port 2;{cell}")) == asked


@pytest.mark.parametrize(
    ("reference", "count", "asked"),
    [
        ("B2-B5", 1, True),
        ("B2-B5", 3, True),
        ("TR-1001 to TR-1004", 1, True),
        ("880112–880115", 1, True),
        ("B2, B3, B7", 1, True),
        ("B2-B5", 4, False),
        ("2026-0412", 1, False),
        ("880112/2", 1, False),
        ("A1-B7", 1, False),
    ],
)
def test_a_range_of_references_may_be_several_units(reference, count, asked):
    found = warnings("Qty", f"{reference};trailer;Port 1;Port 2;{count}")
    assert ("several units" in found) == asked
