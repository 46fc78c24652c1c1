"""Which rows are cargo, which unit each is, and what the list comes to."""

import pytest

from rostow_desktop.files.cargo_list import Matching
from rostow_desktop.model import replace
from tests import builders as b
from tests.files.cargo_list.samples import FREIGHT, HEAD, booked, read, said, trailers

A1, A2, A3 = (f"A{number};trailer;Port 1;Port 2" for number in (1, 2, 3))


def standing(reading):
    """The references that are booked, with a question mark after each that is optional."""
    assert reading.errors == []
    return " ".join(booking.id + "?" * booking.optional for booking in reading.bookings.values())


@pytest.mark.parametrize(
    ("heading", "cells", "wanted", "words"),
    [
        ("Status", ["Booked", "GATED IN"], "A1 A2", ""),
        ("Status", ["Booked", ""], "A1 A2", "it has no status"),
        ("Buchungsstatus", ["bestätigt", "Storniert (Kunde)"], "A1", "Storniert (Kunde)"),
        ("Status", ["OK", "Waitlisted", "No-show"], "A1 A2?", "taken as optional"),
        (
            "Status",
            ["On hold", "Not confirmed", "X"],
            "A1 A2 A3",
            '"Not confirmed" is taken as booked',
        ),
        ("Status", ["Not cancelled"], "A1", "Is it?"),
        ("Booking status;Unit status", ["Booked;Rolled", "Booked;Arrived"], "A2", "Rolled"),
        ("Tila", ["Confirmed", "Cancelled"], "A1", 'read as "Status"'),
        ("NO_SHOW", ["0", "1"], "A1", "left out"),
        ("Cancellation date", ["", "12.03.2026"], "A1", "left out"),
        ("Storno;No show", ["x;", ";x", ";"], "A3", "left out"),
        ("Confirmed", ["Y", "N"], "A1 A2?", "not confirmed"),
        ("Free cancellation", ["Y", "N"], "A2", "does not say plainly"),
    ],
)
def test_statuses(heading, cells, wanted, words):
    reading = trailers(heading, *cells)
    assert standing(reading) == wanted
    assert words in said(reading, "warning") and bool(reading.warnings) == bool(words)


def test_the_officer_says_what_a_status_means():
    text = f"{HEAD};Status\n{A1};Held\n{A2};K"
    reading = read(text, FREIGHT, Matching(statuses={"held": "cancelled", "k": "booked"}))
    assert standing(reading) == "A2" and '"K"' not in said(reading, "warning")


@pytest.mark.parametrize(
    ("lines", "wanted", "words"),
    [
        ([HEAD, A1, "Waiting list", A2, "Confirmed", A3], "A1 A2? A3", 'under "Waiting list"'),
        ([HEAD, A1, "*** Stornierungen ***", HEAD, A2, "Page 2 of 2", A3], "A1", "also row 7"),
        ([HEAD, A1, "Cancelled bookings (2)", A2, A3], "A1", "left out"),
        (["Cancelled", HEAD, A1, "Booked", A2], "A2", "left out"),
        ([HEAD, "STANDBY", A1], "A1?", "STANDBY"),
        ([HEAD, A1, "Peruutetut", A2], "A1 A2", "may be the title"),
        ([HEAD, A1, "Reefers", A2], "A1 A2", "speaks of a reefer"),
        ([HEAD, A1, "A1 cancelled by phone", A2], "A1 A2", "speaks of a cancellation"),
        ([HEAD, A1, A2, "NB: A2 goes on Friday"], "A1 A2", "names a booking"),
        ([f"{HEAD};Remark", A1, ";;;;cancelled", A2], "A1 A2", "speaks of a cancellation"),
        ([f"{HEAD};Aine;Luokka", A1, ";;;;1263;3"], "A1", "may belong to the row above"),
        ([HEAD, "A1-CANCELLED;car;1;2"], "A1-CANCELLED", "speaks of a cancellation"),
        (["Cancellation deadline: noon", HEAD, A1], "A1", "speaks of a cancellation"),
        (["All lengths in feet", HEAD, A1], "A1", "names a unit"),
        ([HEAD, "To Port 2", A1, "----;----;----;----", "Trailer", A2, "Signed"], "A1 A2", ""),
        (["Vessel:;Nordlys;Voyage:;117", HEAD, A1], "A1", ""),
    ],
)
def test_titles_and_notes(lines, wanted, words):
    reading = read("\n".join(lines))
    assert standing(reading) == wanted
    assert words in said(reading, "warning") and bool(reading.warnings) == bool(words)


def test_a_second_table_with_other_headings_is_not_read_under_the_first():
    text = f"{HEAD};Length;Weight\n{A1};14;20\n{HEAD};Weight;Length\n{A2};20;14"
    assert "row 3: these headings differ" in said(read(text), "error")


@pytest.mark.parametrize(
    ("total", "words"),
    [
        ("Zwischensumme;;;;5;", ""),
        (";trailer Ergebnis;;;5;", ""),
        ("Sous-total;;Port 1;Port 2;5;", ""),
        ("Total;trailer;Port 1;Port 2;5;100", ""),
        (";;;;5;40", ""),
        ("Total: 5 units", ""),
        ("Totalt;;;;7;", "the total is 7, but the rows that were read have 5 units"),
        ("Total units;134", "the total is 134"),
        ("I alt;;;;5;160", "the total is 160, but the rows that were read have 100 t"),
    ],
)
def test_totals_are_no_cargo_and_are_held_against_it(total, words):
    reading = read(f"{HEAD};Qty;Weight\n{A1};2;20\n{A2};3;20\n{total}")
    assert standing(reading) == "A1 A2"
    assert words in said(reading, "warning") and bool(reading.warnings) == bool(words)


def test_a_total_above_the_headings_is_held_against_the_cargo_too():
    assert "the total is 134" in said(read(f"Total units:;134\n{HEAD}\n{A1}"), "warning")


def test_two_tables_side_by_side_are_not_read_as_one():
    assert "choose one of them" in said(read(f"{HEAD};;{HEAD}\n{A1};;{A2}"), "error")


def test_a_customer_called_total_is_cargo():
    assert read(f"Customer;{HEAD}\nTotal;A1;TRL;XXAAA;XXBBB").cargo_rows == [1]


def test_a_row_with_a_cell_too_few_is_pointed_out():
    assert "cut short" in said(read(f"{HEAD};Weight;DG\n{A1};20;N\n{A2};20;Y\n{A3};2"), "warning")


def test_the_reconciliation_accounts_for_every_row_and_tonne():
    lines = (
        "Voyage 12",
        f"{HEAD};Qty;Weight;Length;Status;Temp;UN",
        f"{A1};1;20;14;;-18;",
        f"{A2};1;10;;;;1263",
        ";;;;;;;;;1760",
        "",
        "A3;ev;Port 1;Port 2;10;;;;;",
        "A4;car;Port 1;Port 2;1;;;Cancelled;;",
        "Total;;;;12",
    )
    assert read("\n".join(lines)).reconciliation.lines == (
        "Rows: 8 in the file, 4 read, 4 left out (titles and notes 1, headings 1, "
        "totals 1, cancelled 1).",
        "Cargo: 12 units, 51.0 t (10 units at the type's weight), 75.1 lane metres, 1 reefer, "
        "10 EVs, 1 with dangerous goods.",
    )


def units(*rows, project=FREIGHT, headings="Booking;Plate;VIN;Weight"):
    lines = (f"trailer;Port 1;Port 2;{row}" for row in rows)
    return read("\n".join((f"Type;POL;POD;{headings}", *lines)), project)


def ids(reading):
    return [booking.id for booking in reading.bookings.values()]


def test_units_on_one_number_keep_it_and_are_told_apart():
    reading = units("S1;AB 1;V1;10", "S1;;V2;11", "S2;AB 3;;12")
    assert [
        (b.id, b.booking_number, b.registration, b.unit_number) for b in reading.bookings.values()
    ] == [
        ("S1 AB 1", "S1", "AB 1", "V1"),
        ("S1 V2", "S1", "V2", None),
        ("S2", None, "AB 3", None),
    ]
    assert not reading.warnings


@pytest.mark.parametrize(
    ("first", "later", "wanted"),
    [
        (["S1;AB 1;;10", "S1;AB 2;;11"], ["S1;ab-2;;15", "S1;AB 1;;10"], ["S1 AB 2", "S1 AB 1"]),
        (["S1;AB 1;;10", "S1;AB 2;;11"], ["S1;AB 2;;11"], ["S1 AB 2"]),
        (["S1;AB 1;;10"], ["S1;AB 2;;11", "S1;AB 1;;10"], ["S1 AB 2", "S1"]),
        (["S1;AB 1;;10"], ["S1;AB 2;;11"], ["S1"]),
        (["S1;AB 1;;10", "S1;AB 2;;11"], ["S1;AB 3;;11", "S1;AB 1;;10"], ["S1 AB 3", "S1 AB 1"]),
        (["S1;;V1;10", "S1;;V2;11"], ["S1;AB 2;V2;11", "S1;AB 1;V1;10"], ["S1 V2", "S1 V1"]),
        (["S1;TBA;;10", "S1;TBA;;11"], ["S1;AB 2;;11", "S1;TBA;;10"], ["S1 (2)", "S1"]),
        (["S1;AB 1;;10", "S1;AB 2;;11"], [";AB 2;;11"], ["S1 AB 2"]),
        ([";AB 1;;10"], ["S1;AB 1;;10"], ["AB 1"]),
        (["S1;AB 1;;10"], ["S9;AB 1;;10"], ["S9"]),
    ],
)
def test_a_unit_keeps_its_id_in_a_later_list(first, later, wanted):
    project = booked(*units(*first).bookings.values())
    assert ids(units(*later, project=project)) == wanted
    assert list(units(*first, project=project).bookings.values()) == list(project.voyage.bookings)


def test_a_list_with_only_vins_leaves_the_plates():
    project = booked(*units("S1;AB 1;V1;10").bookings.values())
    later = units("S1;V1;12", project=project, headings="Booking;VIN;Weight")
    assert later.bookings[1] == replace(project.voyage.bookings[0], weight_t=12)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["S1;AB 1;;10", "S2;ab-1;;11"], 'row 3, column E (Plate): "ab-1" is also in row 2'),
        (["S1;AB 1;;10", "S1;AB 1;;10"], "both are booked"),
        (["S1;;;10", "s1;;;11"], "no plate or unit number tells them apart"),
    ],
)
def test_what_may_be_one_unit_twice_is_pointed_out(rows, words):
    reading = units(*rows)
    assert words in said(reading, "warning")
    assert len({name.casefold() for name in ids(reading)}) == 2


def test_a_new_booked_weight_is_no_longer_a_weighed_one():
    project = booked(b.booking("A1", "trailer", weight_t=20, weighed=True))
    assert trailers("Weight", "20", project=project).bookings[1].weighed
    assert not trailers("Weight", "25", project=project).bookings[1].weighed
