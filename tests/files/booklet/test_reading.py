import dataclasses

import pytest

from rostow_desktop.files.booklet.conventions import guess_conventions
from rostow_desktop.files.booklet.derived import tank_use
from rostow_desktop.files.booklet.layout import find_layout, pasted_table
from rostow_desktop.files.booklet.reading import read_booklet_table
from rostow_desktop.files.cargo_list.sources import read_table
from rostow_desktop.model import Booklet, HydrostaticRow, replace
from tests import builders as b

# Midships is at x = 52, and the deck is 20 m broad.
HULL = tuple(
    HydrostaticRow(
        draught_m=draught, displacement_t=tonnes, km_m=km, lcb_m=50.5, lcf_m=49, mct_tm_cm=120
    )
    for draught, tonnes, km in ((4, 6000, 11), (4.5, 6900, 10.2), (5, 7800, 10))
)
BOOKLET = Booklet(
    lbp_m=100,
    aft_perpendicular_m=2,
    datum="aft_perpendicular",
    lightship_lcg_m=50,
    max_draught_m=5,
    min_trim_m=0,
    max_trim_m=1,
    max_heel_deg=1,
    hydrostatics=HULL,
)
SHIP = replace(b.ship([b.deck(b.box(0, -10, 100, 10))]), stability=BOOKLET, lightship_vcg_m=8)
COLUMNS = ("draught_m", "displacement_t", "km_m", "lcb_m", "lcf_m", "mct_tm_cm")
FIRST = [4, 6000, 11, 50.5, 49, 120]


def read(text, name="hydrostatics", **said):
    table = pasted_table(text.replace("|", "\t")) if isinstance(text, str) else text
    layout = find_layout(table, name)
    conventions = dataclasses.replace(guess_conventions(table, name, layout, BOOKLET), **said)
    return read_booklet_table(table, name, layout, conventions, SHIP)


def figures(reading, *names):
    assert not reading.errors
    return [[row.get(name) for name in names] for row in reading.rows]


@pytest.mark.parametrize(
    "text",
    [
        "Draught|Displacement|KM|LCB|LCF|MCT\n4|6000|11|48.5|47|120",
        "T|DISP|LCB|KMT|LCA|MCT|TPC\nm|t|m|m|m|tm/cm|t/cm\n4.000|6,000|48.500|11.000|47.000|120|18",
        "MV Nordlys|||\nLBP|100|Density|1.025\n\nDraft|Δ|K.M.T.|L.C.B.|L.C.F.|M.T.C.\n"
        "4,000|6.000|11,000|48,500|47,000|120,0",
        "Draught mld|Draught ext|Displ. FW|Displ. SW|Displ. vol|KML|KM|LCB|LCF|MCT 1 cm\n"
        "3.98|4|5854|6000|5854|200|11|48.5|47|120",
        "Draught (mm)|Displacement (t)|KM (cm)|LCB from AP|LCF from AP|MCT (kNm/cm)\n"
        "4000|6000|1100|48.5|47|1177.2",
        "Draught|Displ|KB|BM|LCB from stern|LCF from stern|MCT (tm/m)\n4|6000|2|9|50.5|49|12000",
        "Draught|Displ|KM|LCB (+ aft)|LCF (+ aft)|MCT\n4|6000|11|1.5|3|120",
        "Draught|Displ|KM|LCB (aft -, fwd +)|LCF (aft -, fwd +)|MCT\n4|6000|11|-1.5|-3|120",
        "Draught|Displ|KM|LCB (- fwd + aft)|LCF (- fwd + aft)|MCT\n4|6000|11|1.5|3|120",
        "Draught|Displ|KM|LCB aft of midships|LCF aft of midships|MCT\n4|6000|11|1.5|3|120",
        "Draught|Displ|KM|LCB fwd of midships|LCF fwd of midships|MCT\n4|6000|11|−1.5|−3|120",
        "Draught|Displ|KM|LCB|LCF|MCT\n4|6000|11|1.50 A|3.00A|120",
        "Trim|Draught|Displ|KM|LCB|LCF|MCT\n-1|4|6050|11.3|47|46|120\n0|4|6000|11|48.5|47|120",
        "Draught|Displ|KM|LCB|LCF|KML\n4|6000|11|48.5|47|208",
        "Draught (m) Displ (t) KM LCB LCF MCT\n4.00 6000 11.0 48.5 47.0 120",
        "4|6000|11|48.5|47|120",
    ],
)
def test_one_row_as_booklets_print_it(text):
    assert figures(read(text), *COLUMNS) == [pytest.approx(FIRST)]


def test_a_csv_file_with_semicolons_and_decimal_commas(tmp_path):
    rows = "".join(f"4,{n}0;6{n}00,0;11,0;48,5;47,0;120,0\n" for n in range(9))
    (path := tmp_path / "a.csv").write_text(f"T;Displ;KM;LCB;LCF;MCT\n{rows}", encoding="utf-8")
    assert figures(read(read_table(path, b.project())), *COLUMNS)[0] == FIRST


def test_a_sign_from_midships_is_asked_for_and_never_guessed():
    text = "Draught|Displ|KM|LCB|LCF|MCT\n4|6000|11|1.5|3|120"
    assert "which way is positive" in read(text).errors[0].message
    assert figures(read(text, datum="midships_aft"), "lcb_m") == [[50.5]]
    assert figures(read(text, datum="midships_forward"), "lcb_m") == [[53.5]]


def test_a_missing_mct_is_estimated_and_said_to_be():
    reading = read("T|Displ|KM|LCB|LCF\n4.5|6900|10|48|47\n4|6000|11|48.5|47")
    # TPC is 18, and 7.2 × 18² / 20 is 116.6. The rows were upside down, too.
    assert figures(reading, "draught_m", "mct_tm_cm") == [[4, 116.6], [4.5, 116.6]]
    assert reading.estimated


def test_a_greatest_kg_becomes_a_least_gm_that_is_exact_between_its_rows():
    reading = read("Displacement|Max KG\n6000|9\n7800|8.6", "gm_limits")
    assert figures(reading, "draught_m", "min_gm_m") == [[4, 2], [4.5, 1.4], [5, 1.4]]


def test_a_second_limit_curve_is_not_dropped_in_silence():
    (doubt,) = read("Draught|GM intact|GM damage\n4|0.5|1.8\n5|0.4|1.6", "gm_limits").findings
    assert (doubt.severity, doubt.heading) == ("warning", "GM damage")


@pytest.mark.parametrize("name", ["No.2 W.B.T. (P)", "ＢＡＬＬＡＳＴ 1", "WB3S"])
def test_names_of_ballast_tanks(name):
    assert (tank_use(name), tank_use(f"Fresh water or {name}")) == ("ballast", "other")


def test_tanks_by_volume_with_their_sides_and_uses_told_by_their_names():
    text = (
        "Tank|Volume m3|Density|LCG|TCG|VCG|FSM (m4)\nWater ballast\n"
        "WB 2 P|200||30|-4|1|100\nWB 2 S|200||30|4|1|100\nTotal|400\n"
        "Heeling tank PS|100||50|-9|4|10\nHFO 1 (S)|100|0.9|10|3|2|50"
    )
    assert figures(read(text, "tanks"), "id", "use", "capacity_t", "x_m", "y_m", "fsm_tm") == [
        ["WB 2 P", "ballast", 205, 32, 4, 102.5],
        ["WB 2 S", "ballast", 205, 32, -4, 102.5],
        ["Heeling tank PS", "heeling", 102.5, 52, 9, 10.25],
        ["HFO 1 (S)", "other", 90, 12, -3, 45],
    ]


def test_tanks_copied_from_a_pdf_keep_the_spaces_in_their_names():
    reading = read("WB fore peak 300 95.0 0.0 4.0 150\nFuel tank 2 80 20.0 0.0 2.0 40", "tanks")
    assert figures(reading, "id", "capacity_t") == [["WB fore peak", 300], ["Fuel tank 2", 80]]


@pytest.mark.parametrize(
    "text",
    [
        "Frame no|x (m)|Permissible SF (kN)|Hogging (kNm)|Sagging (kNm)\n40|28|9810|490500|196200",
        "Position|Shear force||Bending moment|\nm|min|max|min|max\n28|-1000|1000|-20000|50000",
    ],
)
def test_strength_limits(text):
    names = "x_m", "min_shear_t", "max_shear_t", "min_bending_tm", "max_bending_tm"
    assert figures(read(text, "frames"), *names) == [[30, -1000, 1000, -20000, 50000]]


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("hydrostatics", "T|Displ|KM|LCB|LCF\n4|6000|11|48|47\n5|78OO|10|48|47", "row 3, column B"),
        ("hydrostatics", "T|Displ|KM|LCB|LCF\n4|6000|11|48|47\n5|7800||48|47", "row 3: it has no"),
        ("hydrostatics", "T|Displ|KML|LCB|LCF\n4|6000|200|48|47", "No column is known to hold KM"),
        ("hydrostatics", "T|Displ|KM|LCB|LCF|MCT\n4|6,000|11|48|47|120", "could be 6 or 6000"),
        ("hydrostatics", "T|Displ|KM|LCB|LCF|MT1 ft-tons\n4|6000|11|48|47|120", "not metric"),
        ("hydrostatics", "T|Displ|KM|LCB from FP|LCF|MCT\n4|6000|11|52|53|120", "from where"),
        ("hydrostatics", "T|Displ|KM|LCB|LCF|MCT\n4|1e999|11|48|47|120", "too large"),
        ("gm_limits", "Draught|Max KG\n4|9\n6|8", "row 3: 6 is outside the hydrostatic table"),
        ("tanks", "Tank|Vol|LCG|TCG|VCG|FSM\nHFO|100|9|0|2|5", "row 2: its volume needs a density"),
        ("tanks", "Tank|Capacity|LCG|TCG|VCG|FSM\nA P|9|9|3|2|5\nB P|9|9|-3|2|5", "disagree"),
        ("frames", "Nothing but words", "There are no rows"),
    ],
)
def test_what_cannot_be_read_is_named_and_nothing_is_taken(name, text, words):
    reading = read(text, name)
    assert any(words in str(error) for error in reading.errors)
    assert reading.rows == []
