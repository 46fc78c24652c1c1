"""Headings and values as terminals write them: read rightly, or put to the officer."""

import pytest

from rostow_desktop.files.cargo_list.words.vocabulary import FILE_NAME, vocabulary
from rostow_desktop.model import InputError, Port, replace
from tests.files.cargo_list.samples import FREIGHT, HEAD, ROW, calling_at, read, said, trailers

R, D, E = ("reefer",), ("dg",), ("ev",)


@pytest.mark.parametrize(
    ("headings", "rows", "field", "values"),
    [
        ("GROSS_WT_KGS", "24100 9000", "weight_t", [24.1, 9]),
        ("Bruttovikt (kg)", "24100", "weight_t", [24.1]),
        ("Totaal gewicht in kg", "24100", "weight_t", [24.1]),
        ("Gewicht (to)", "24,1", "weight_t", [24.1]),
        ("Tonnes", "24.1", "weight_t", [24.1]),
        ("Net kg;Gross kg", "17000;24000", "weight_t", [24]),
        ("Leergewicht kg;Ladungsgewicht kg", "7000;17000", "weight_t", [24]),
        ("Tare;Cargo weight;Weight", "7;17;24", "weight_t", [24]),
        ("Poids à vide (t);Poids total (t)", "7;24", "weight_t", [24]),
        ("Weight;Gross weight", "7;24", "weight_t", [24]),
        ("Weight (kg);Weight (lb)", "24000;52900", "weight_t", [24]),
        ("Weight;Axle weight;Max gross weight", "24;8;39", "weight_t", [24]),
        ("Declared weight;Weighbridge", "20;24.5 21; 22;0", "weight_t", [24.5, 21, 22]),
        ("Declared weight;Weighbridge", "20;24.5 21;", "weighed", [True, False]),
        ("Weight;Weighed", "20;Y 21;N", "weighed", [True, False]),
        ("Weight;VGM date", "20;2026-03-01", "weighed", [False]),
        ("Weight;Unit", "24000;kgs 24;t", "weight_t", [24, 24]),
        ("Length;UoM;Weight;UoM", "45;FT;24000;KGM", "length_m", [13.716]),
        ("Länge (cm)", "1400", "length_m", [14]),
        ("Laenge", "14", "length_m", [14]),
        ("Longueur hors tout (m)", "14,2", "length_m", [14.2]),
        ("Lgth", "45'6½\"", "length_m", [13.8811]),
        ("Qty;LM", "3;42 2;14", "length_m", [14, 14]),
        ("L x W x H (cm)", "1400x255x440", "height_m", [4.4]),
        ("Dimensions", "14,0×2,55×4,4m", "length_m", [14]),
        ("Hauteur", "4m20", "height_m", [4.2]),
        ("Qty (pallets)", "33", "count", [1]),
        ("Qty (pcs)", "3", "count", [3]),
        ("Weight incl. tare", "24", "weight_t", [24]),
        ("POD name;Type name", "port2;Trailer13.6m", "trip", [(0, 1)]),
        ("Leeg/vol", "vol leeg", "count", [1, 1]),
        ("Høyde", "4,4", "height_m", [4.4]),
        ("No. of trailers", "12", "count", [12]),
        ("UNIT_QTY", "12", "count", [12]),
        ("Aantal eenheden", "12", "count", [12]),
        ("Qty;Pcs;Pallets;No. of drivers", "2;40;33;1", "count", [2]),
        ("Kennzeichen;Stück", "HH-A1;33", "count", [1]),
        ("No.", "1 2 3", "count", [1, 1, 1]),
        ("PLUG_REQUIRED", "1 0", "tags", [R, None]),
        ("Kühlung J/N", "J N", "tags", [R, None]),
        ("Reefer", "-18 +4°C 0°C N", "temperature_c", [-18, 4, 0, None]),
        ("Reefer", "Frozen Dry", "tags", [R, None]),
        ("Set temp (°F)", "-4 ", "temperature_c", [-20, None]),
        ("Reefer;Temp", "Y;0 N;0 Y;+2/+8", "temperature_c", [0, None, 2]),
        ("Solltemperatur", "−25,5 ", "tags", [R, None]),
        ("Antrieb", "Elektro Diesel", "tags", [E, None]),
        ("Drivstoff", "El Bensin", "tags", [E, None]),
        ("IS_EV", "TRUE FALSE", "tags", [E, None]),
        ("Farligt gods", "Ja Nej", "tags", [D, None]),
        ("HazMat", "Non-haz General None ... 3", "tags", [None, None, None, None, D]),
        ("ADR;IMDG", "Y;N N;Y N;N", "tags", [D, D, None]),
        ("N° ONU", "12", "un_number", ["0012"]),
        ("UN;Class", "1263;3 ;", "dg_class", ["3", None]),
        ("IMO no", "9123456", "tags", [None]),
        ("Open/closed", "Open Closed O C", "closed", [False, True, False, True]),
        ("Body type", "Curtainsider Box", "closed", [False, True]),
        (
            "Customer;Haulier;Booking date;Seal no;Customs cleared",
            "Total;Frost_Lines;1.3.2026;1263;Y",
            "tags",
            [None],
        ),
        ("Foo;Bar;Baz", "2026-01-01;AB-123456;N", "tags", [None]),
    ],
)
def test_what_is_read_with_no_question(headings, rows, field, values):
    reading = trailers(headings, *rows.split(" "))
    assert said(reading, "error") + said(reading, "warning") == ""
    assert [getattr(booking, field) for booking in reading.bookings.values()] == values


@pytest.mark.parametrize(
    ("headings", "rows", "field", "values", "words"),
    [
        ("Zuggewicht", "24000", "weight_t", [24], "in kg"),
        ("Paino", "24000 18000", "weight_t", [None, None], "may hold weights"),
        ("Weight;Kokonais", "17;24000 11;18000", "weight_t", [17, 11], "may hold weights"),
        ("Net weight", "17", "weight_t", [None], "only part of the weight"),
        ("Kerb weight", "7", "weight_t", [None], "only part of the weight"),
        ("Kingpin weight", "11", "weight_t", [None], "may bear on the weight"),
        ("zul. Gesamtgewicht", "39", "weight_t", [None], "may bear on the weight"),
        ("Weight;Tare", "17;7", "weight_t", [17], "to include the tare"),
        ("Weight;Total weight", "17;24", "weight_t", [24], "the greatest is used"),
        ("Weight;Gross weight", "17;24 18;", "weight_t", [24, 18], "gross weight is empty"),
        ("Overheight (cm)", "40 ", "height_m", [4.4, None], "added to the usual height"),
        ("Overhang front;Overhang rear", "0.5;1", "length_m", [15.1], "added"),
        ("Length;Excess length", "15;1.4", "length_m", [15], "taken to include it"),
        ("OOG height", "4.6", "height_m", [4.6], "the whole height"),
        ("Over height", "Y N", "height_m", [None, None], "not read"),
        ("Cargo height", "2.9", "height_m", [None], "may bear on the height"),
        ("Lademeter", "7.2", "length_m", [None], "lengths"),
        ("Qty;Weight", "2;48", "weight_t", [48], "the weight of each of the row's units"),
        ("Anzahl;Gesamtgewicht", "2;24", "weight_t", [12], "all the row's units together"),
        ("Trailers", "1 2 3", "count", [1, 1, 1], "may hold counts"),
        ("Unit", "4 2", "count", [1, 1], "may hold counts"),
        ("Customer units", "3 7", "count", [1, 1], "may hold counts"),
        ("Freight tonnes", "22", "weight_t", [None], "may bear on the weight"),
        ("Load", "22000", "weight_t", [None], "may hold weights"),
        ("Qty;Qty cancelled", "10;2", "count", [10], "may speak of a cancellation"),
        ("Non-hazardous", "N", "tags", [None], "the opposite"),
        ("DG document", "DGD-99812", "tags", [None], "may speak of dangerous goods"),
        ("Customs info", "IMO_3_aboard", "tags", [None], "speaks of dangerous goods"),
        ("Tags", "Frozen", "tags", [("Frozen",)], "speaks of a reefer"),
        ("Voyage", "2611 2612", "count", [1, 1], "more than one sailing"),
        ("Koko", "1360x255x440", "height_m", [None], "not read"),
        ("Aine", "1950/3082", "tags", [None], "may hold dangerous goods"),
        ("Peruttu", " 2026-03-01", "count", [1, 1], "not read"),
        ("IMO class", "2026-01-06", "un_number", [None], "is no class"),
        ("Quantity (litres)", "300", "count", [300], "does not say plainly"),
        ("Cargo qty", "33", "count", [33], "does not say plainly"),
        ("Qty (kg)", "24000", "count", [1], "may bear on the weight"),
        ("Top height", "1.3", "height_m", [None], "may bear on the height"),
        ("New POD", "Port3", "trip", [(0, 1)], "may give other ports"),
        ("UN;Not LQ", "1263;Y", "goods", [()], "not read"),
        ("Booking closed", "Y", "closed", [None], "not read"),
        ("Plate", "AB1,AB2,AB3", "count", [1], "one unit?"),
        ("Remarks", "3units", "count", [1], "speaks of several units"),
        ("Remarks", "Height:4.60", "height_m", [None], "unusual size"),
        ("Remarks", "Temp-18", "tags", [None], "speaks of a reefer"),
        ("Qty;Length", "2;27.2", "length_m", [27.2], "the length of each"),
        ("UN;Quantity", "1263;40 ;", "count", [1, 1], "may hold counts"),
        ("UN;Quantity", "1263;40", "count", [40], "does not say plainly"),
        ("Pituus", "14.2 13.6", "length_m", [None, None], "lengths"),
        ("Length;Lane metres", "13.6;27.2", "length_m", [13.6], "more than the length"),
        ("Kpl", "12 5", "count", [1, 1], "may hold counts"),
        ("Pieces", "12 5", "count", [12, 5], 'read as "Count"'),
        ("Plate;Qty", "AB123;33", "count", [33], "are these packages?"),
        ("Spec", "x ", "tags", [None, None], "may mark reefers"),
        ("Spec", "R H", "tags", [None, None], "may say something"),
        ("YK", "1263 ", "tags", [None, None], "dangerous goods"),
        ("Luokka", "2.1 ", "tags", [None, None], "dangerous goods"),
        ("Vaara", "UN1263 ", "un_number", ["1263", None], 'read as "UN number"'),
        ("No of DG", "3 0", "dg_class", [None, None], "not read"),
        ("Lämpö", "-18 ", "tags", [None, None], "temperatures"),
        ("Reefer;Temp", "N;-18", "tags", [R], "a reefer after all"),
        ("Temp", "0 -18", "tags", [R, R], "0 is taken as 0 °C"),
        ("Fuel", "PHEV", "tags", [E], "taken as electric"),
        ("Fuel", "E D", "tags", [None, None], "no known fuel"),
        ("Käyttö", "Diesel Electric", "tags", [None, E], 'read as "Fuel"'),
        ("Remarks", "UN1203", "tags", [None], "speaks of dangerous goods"),
        ("Remarks", "-18°C", "tags", [None], "speaks of a reefer"),
        ("Remarks", "CANCELLED", "count", [1], "speaks of a cancellation"),
        ("Service", "Standby Direct", "optional", [False, False], "speaks of a waiting list"),
        ("Goods", "Frozen_fish", "tags", [None], "speaks of a reefer"),
    ],
)
def test_what_is_put_to_the_officer(headings, rows, field, values, words):
    reading = trailers(headings, *rows.split(" "))
    assert words in said(reading, "warning") and not reading.errors
    assert [getattr(booking, field) for booking in reading.bookings.values()] == values


@pytest.mark.parametrize(
    "headings",
    [
        "Buchungsnr.;Fahrzeugart;Anzahl;Ladehafen;Löschhafen;Bruttogewicht (kg);"
        "Länge (m);Gefahrgut;Kunde",
        "N° de réservation;Type de véhicule;Quantité;Port de chargement;Port de déchargement;"
        "Poids brut (kg);Longueur (m);Marchandises dangereuses;Client",
        "Boekingsnummer;Soort;Aantal;Laadhaven;Loshaven;Brutogewicht (kg);Lengte (m);"
        "Gevaarlijke stoffen;Klant",
        "Bookingnr.;Type;Antal;Fra;Til;Bruttovægt (kg);Længde (m);Farligt gods;Kunde",
        "Bokningsnr;Fordonstyp;Antal;Från;Till;Totalvikt per enhet (kg);Längd (m);"
        "Farligt gods;Kund",
        "BKG_NO;EQ_TYPE_CD;QTY;LOAD_PORT_CD;DISCH_PORT_CD;GROSSWEIGHTKG;LENGTH_M;"
        "HAZ_FLAG;SHIPPER_NAME",
    ],
)
def test_headings_in_several_languages(headings):
    reading = read(f"{headings}\nK1;trailer;2;Port 1;Port 3;24000;14;x;Nordfracht")
    [got] = reading.bookings.values()
    assert (got.id, got.count, got.trip) == ("K1", 2, (0, 2))
    assert (got.weight_t, got.length_m, got.tags) == (24, 14, D)
    assert not reading.warnings


@pytest.mark.parametrize(
    "headings",
    [
        f"{HEAD};Weight (kg);;Size;\n;;;;Net;Gross;Length;Height",
        "Ref;Type;Port;;Weight;;Length;Height\n;;Load;Discharge;net kg;gross kg;m;m",
        f";;;;Weight (kg);;Dimensions (m);\n{HEAD};Net;Gross;Length;Height",
        "Booking;Unit;Load;Discharge;Net;Gross;Length;Height\nno;type;port;port;kg;kg;;",
    ],
)
def test_headings_in_two_rows(headings):
    reading = read(f"{headings}\n{ROW};17000;24000;14;4.2")
    [got] = reading.bookings.values()
    assert (got.id, got.weight_t, got.length_m, got.height_m) == ("A", 24, 14, 4.2)
    assert not reading.warnings


@pytest.mark.parametrize("headings", ["Viite;Laji;Minne;Mistä\n", ""])
def test_types_and_ports_are_found_by_their_values(headings):
    reading = read(f"{headings}A1;trailer;Port 3;Port 1\nA2;car;Port 4;Port 2")
    assert [(b.type, b.trip) for b in reading.bookings.values()] == [
        ("trailer", (0, 2)),
        ("car", (1, 3)),
    ]
    assert 'read as "Load port"' in said(reading, "warning")


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("NLRTM", "SEGOT"),
        ("nl rtm", "GOT"),
        ("Rotterdam (NLRTM)", "SEGOT Göteborg"),
        ("XXAAA", "Gothenburg"),
    ],
)
def test_ports_by_locode(start, end):
    project = calling_at("Rotterdam", "Göteborg")
    if start == "XXAAA":
        ports = (Port(name="Home quay", locode="XXAAA"), project.voyage.ports[1])
        project = replace(project, voyage=replace(project.voyage, ports=ports))
    assert read(f"{HEAD}\nA;car;{start};{end}", project).bookings[1].trip == (0, 1)


def test_a_line_of_particulars_is_no_row_of_headings():
    assert "(Kylmä): not read" in said(
        read(f"POL: NLRTM;;ETD 12.3.\n{HEAD};Kylmä\n{ROW};R"), "warning"
    )


def test_a_trailers_length_may_not_be_the_lorrys():
    reading = read(f"{HEAD};Trailer length\n{ROW};13.6\nB;artic;Port 1;Port 2;13.6")
    assert [warning.row for warning in reading.warnings] == [2]


def test_a_temperature_after_a_word_is_kept():
    reading = trailers("Reefer", "Yes -18", "Frozen -25 °C", "Plug in")
    assert [b.temperature_c for b in reading.bookings.values()] == [-18, -25, None]


def test_a_code_and_a_name_that_disagree_are_no_port():
    assert read(
        f"{HEAD}\nA;car;Rotterdam;NOOSL Kiel", calling_at("Rotterdam", "Kiel", "Oslo")
    ).errors


def test_one_unknown_word_is_one_question():
    rows = (f"A{n};TRL;{'Port 1;XXOSL' if n % 2 else 'XXOSL;Port 4'};24000" for n in range(246))
    reading = read("\n".join((f"{HEAD};Weight", *rows, "B;car;1;2;1400", "C;car;1;2;1500")))
    assert [len(error.others) for error in reading.errors] == [245, 245, 1]
    assert str(reading.errors[0]).endswith("(also row 3, row 4, row 5 and 242 more)")


@pytest.fixture
def own_words(tmp_path, monkeypatch):
    monkeypatch.setenv("ROSTOW_HOME", str(tmp_path))
    vocabulary.cache_clear()
    yield tmp_path / FILE_NAME
    vocabulary.cache_clear()


def test_the_user_adds_words(own_words):
    words = (
        '[headings]\nweight = "paino"\n[values]\ncancelled = "peruttu"\n[ports]\nFIXXX = "Port 2"'
    )
    own_words.write_text(words, encoding="utf-16")
    rows = "A;trailer;Port 1;FIXXX;24000;\nB;car;Port 1;Port 2;1400;Peruttu"
    [got] = read(f"{HEAD};Paino (kg);Status\n{rows}", FREIGHT).bookings.values()
    assert (got.weight_t, got.trip) == (24, (0, 1))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("[headings\n", "line 1"),
        ('[headings]\nwieght = "a"', '"wieght" is not one of'),
        ("a = 1", "needs lines"),
    ],
)
def test_a_slip_in_those_words_is_named(own_words, words, cause):
    own_words.write_text(words, encoding="utf-8")
    with pytest.raises(InputError, match=f"{FILE_NAME}: .*{cause}"):
        read(f"{HEAD}\n{ROW}")
