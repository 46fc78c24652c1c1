import io
import math
import re
from functools import cache

import pypdf
import pypdfium2
import pytest
import shapely
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QFontMetricsF, QImage, QPainter, QPolygonF

from rostow_desktop.analysis.figures import surface_figures
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.drawing.report.document import Report
from rostow_desktop.drawing.report.facts import PAPER_SIZES, PARTS, Facts, ReportOptions
from rostow_desktop.drawing.report.paper_cargo import PaperCargo
from rostow_desktop.drawing.report.strips import Cutter, levels
from rostow_desktop.model import Port, replace
from tests import barge
from tests import builders as make
from tests.builders import booking, box, deck, place
from tests.example_plans import PLANNED, planned

pytestmark = pytest.mark.usefixtures("qapp")
NAMES = "Rønne", "Gdańsk", "Πειραιάς", "Новороссийск"


@cache
def facts_of(name):
    return Facts(planned(name))


def small(project, *placements, **changes):
    return Facts(Stowage(project, replace(make.plan(project, *placements), **changes)))


@cache
def read(facts, options=None):
    """The text of each page, read back from the PDF."""
    document = pypdfium2.PdfDocument(Report(facts, options).pdf())
    pages = [page.get_textpage().get_text_bounded() for page in document]
    document.close()
    # PDFium takes a page that two columns fill for vertical writing, and drops its spaces.
    pages = [re.sub(r"^W\s+orklist,port", "Work list, port ", page) for page in pages]
    return [re.sub(r"[^\S\n]+", " ", page.replace("\r", "")) for page in pages]


def section(pages, title):
    """The text under each title that begins so, at the head of a page or farther down."""
    titles = "|".join([r"Deck sheets, leg \d", r"Work list, port \d", *PARTS.values()])
    parts = (part for page in pages[1:] for part in re.split(f"(?m)^(?={titles})", page))
    return "\n".join(part for part in parts if part.startswith(title))


def expand(ranges):
    for part in ranges.split(", "):
        first, last = int(part.split("–")[0]), int(part.split("–")[-1])
        yield from range(first, last + 1) if last >= first else range(first, last - 1, -1)


@pytest.mark.parametrize("name", PLANNED)
def test_the_printed_totals_are_the_plans(name):
    stowage, pages = planned(name), read(facts_of(name))
    booked = sum(each.count for each in stowage.project.voyage.bookings)
    loaded = len({unit.key for leg in stowage.plan.legs for unit in leg.units})
    assert (
        f"Total {booked:,} {loaded:,} {booked - loaded:,} {stowage.plan.revenue:,.0f}" in pages[0]
    )
    assert f"{booked - loaded:,} units shut out" in section(pages, "Shut out")
    figures = section(pages, "Figures")
    for leg, units in enumerate(stowage.legs):
        tonnes = sum(unit.cargo.weight_t for unit in units)
        assert f"Whole ship {len(units):,} {tonnes:,.1f} " in figures
        assert f"GM {leg_condition(stowage, leg).gm.value:.2f} m " in figures
        main = surface_figures(stowage, leg, stowage.project.ship.ramps[0].end.surface)
        assert f"{main.lcg_m:.2f} {main.tcg_m:.2f} {main.vcg_m:.2f}" in figures
        headings = re.findall(
            r"(\d+) units?, [\d,.]+ t", section(pages, f"Deck sheets, leg {leg + 1}")
        )
        assert sum(map(int, headings)) == len(units)


@pytest.mark.parametrize("name", PLANNED)
def test_work_lists_give_every_unit_once_in_the_driving_order(name):
    facts = facts_of(name)
    for port, sequence in enumerate(facts.sequences):
        text = section(read(facts), f"Work list, port {port + 1}:")
        lines = re.findall(r"^(\d+(?:(?:–|, )\d+)*) ?(?:\d+ × )?[A-Z]+\d", text, re.MULTILINE)
        wanted = [facts.numbers[port - 1][unit.key] for unit in sequence.discharge]
        wanted += [facts.numbers[port][unit.key] for unit in sequence.load]
        assert [number for line in lines for number in expand(line)] == wanted


def test_the_first_page_says_what_was_and_was_not_checked():
    first = read(facts_of("paper-fire"))[0]
    for words in ("Sound plan", "Not checked:", "IMDG", "approved loading computer", "Master"):
        assert words in first
    assert "Patrol gaps On 0.6 m wide, at least every 20 m" in first
    assert "Patrol gaps Off" in read(facts_of("island-hops"))[0]


def test_estimated_stability_figures_are_owned_up_to():
    pages = read(small(make.project(vessel=make.ship(estimated=True))))
    assert "estimated stability" in pages[0] and "are estimates" in section(pages, "Figures")
    assert "estimate" not in read(facts_of("island-hops"))[0]


def test_a_crew_copy_of_one_leg_has_no_revenue_and_no_other_leg():
    pages = read(facts_of("island-hops"), ReportOptions(legs=(1,), revenue=False))
    text = "\n".join(pages)
    assert "Revenue" not in text and f"{planned('island-hops').revenue:,.0f}" not in text
    assert set(re.findall(r"^Deck sheets, leg (\d)", text, re.MULTILINE)) == {"2"}
    assert set(re.findall(r"^Work list, port (\d)", text, re.MULTILINE)) == {"2", "3"}
    assert set(re.findall(r"^Work list, port \d: ?(load|discharge)", text, re.MULTILINE)) == {
        "load",
        "discharge",
    }
    assert "port 2: discharge" not in text and "Legs: 2 only" in pages[0]


def test_no_revenue_is_printed_without_prices():
    stowage = planned("island-hops")
    types = tuple(
        replace(t, nominal_revenue=t.revenue_per_leg) for t in stowage.project.cargo_types
    )
    bookings = tuple(replace(each, revenue=None) for each in stowage.project.voyage.bookings)
    voyage = replace(stowage.project.voyage, bookings=bookings)
    facts = Facts(Stowage(replace(stowage.project, cargo_types=types, voyage=voyage), stowage.plan))
    assert "Revenue" in read(facts_of("island-hops"))[0]
    assert "Revenue" not in read(facts, ReportOptions(parts=frozenset()))[0]


@pytest.mark.parametrize("name", PLANNED)
def test_each_leg_begins_with_one_page_that_has_every_deck_and_the_condition(name):
    facts = facts_of(name)
    for leg, units in enumerate(facts.stowage.legs):
        [sheet] = [page for page in read(facts) if page.startswith(f"Leg {leg + 1}:")]
        assert all(each.name in sheet for each in facts.project.ship.decks)
        assert f"Total {len(units):,} " in sheet and "Lane metres" in sheet
        assert str(facts.verdict) in sheet
        assert f"{leg_condition(facts.stowage, leg).gm.value:.2f}" in sheet


def test_deck_sheets_give_every_plate_weight_and_class_on_the_unit_or_under_it():
    bookings = [
        booking("D", "lorry", dg_class="3", registration="AB-123-CD", weight_t=23.4),
        booking("C", registration="A-VERY-LONG-PLATE-OF-A-CAR", weight_t=1.3),
    ]
    project = make.project(bookings, make.ship([deck(box(0, -9, 180, 9))]))
    text = section(read(small(project, place("D", 90, 3), place("C", 90, -3))), "Deck sheets")
    assert re.search(r"Cl\.3\s+AB-123-CD\s+23t", text)
    assert re.search(r"\d: A-VERY-LONG-PLATE-OF-A-CAR 1\.3t", text)


def test_the_first_example_has_a_sound_plan_that_prints_on_18_pages():
    project = make.example("nearly-full")
    facts = Facts(Stowage(project, project.plan))
    assert (facts.verdict.tone, sum(facts.stowage.loaded.values())) == ("good", 297)
    assert len(Report(facts).pages) <= 18


def test_the_fire_list_says_where_each_risk_stands():
    drums = booking("D", "lorry", dg_class="3", un_number="1203", registration="AB 123")
    project = make.project([drums, booking("E", "ev"), booking("C")])
    facts = small(project, place("D", 15, 1.5), place("E", 17.5, -1.5), place("C", 7, -1.5))
    text = section(read(facts), "Fire list")
    assert re.search(r"lane 1, place 1 Class 3, UN 1203 \d AB 123", text)
    assert re.search(r"lane 2, place 1 EV \d E\b", text) and "place 2" not in text


ONE_LANE = make.ship([deck(box(0, -1.25, 20, 1.25))])


@pytest.mark.parametrize(
    ("warning", "bookings", "changes"),
    [
        ("Out of date", [booking("A"), booking("B")], {"basis": "other"}),
        ("Incomplete", [booking("A"), booking("B", count=2, optional=False)], {}),
        ("Not sound", [booking("A"), booking("B", weight_t=90)], {}),
        ("Not sound: 1 fault", [booking("A"), booking("B", trip=(0, 2))], {}),
    ],
)
def test_a_doubtful_plan_says_so_on_every_page(warning, bookings, changes):
    project = make.project(bookings, ONE_LANE)
    pages = read(small(project, place("A", 17.5, 0), place("B", 12.5, 0), **changes))
    assert len(pages) > 2 and all(warning in page for page in pages)
    assert "Sound plan" not in pages[0]


def awkward_names():
    long = "A very long name that runs on and on " * 30
    vessel = make.ship([deck(name=long, panels=(make.panel(box(10, -3, 20, 3), name=long),))])
    cargo = booking("<b>B</b>", remark=f"=SUM(A1)\n{long}{'W' * 900}", count=2, trip=(0, 3))
    project = make.project([cargo, booking(long, "ev", trip=(1, 4))], replace(vessel, name=long))
    ports = tuple(Port(name=name) for name in (*NAMES, long))
    voyage = replace(project.voyage, ports=ports, name=long, date=long, revision=long)
    placements = place("<b>B</b>", 17.5, 1.5), place(long, 17.5, -1.5)
    return small(replace(project, voyage=voyage), *placements, basis="other")


def test_users_text_is_printed_as_typed():
    text = "\n".join(read(awkward_names()))
    for words in (*NAMES, "<b>B</b>", "=SUM(A1)"):
        assert words in text
    assert text.count("W") >= 2 * 900
    assert "Total 3 2 1" in text


@pytest.mark.parametrize("paper", PAPER_SIZES)
def test_the_pdf_is_vector_with_the_font_embedded(paper):
    reader = pypdf.PdfReader(
        io.BytesIO(Report(facts_of("island-hops"), ReportOptions(paper)).pdf())
    )
    for page in reader.pages:
        assert (page.mediabox.width, page.mediabox.height) == PAPER_SIZES[paper]
        assert not page["/Resources"]["/XObject"]
        fonts = [font["/DescendantFonts"][0] for font in page["/Resources"]["/Font"].values()]
        assert fonts and all("/FontFile2" in font["/FontDescriptor"] for font in fonts)
        assert all("DejaVuSans" in font["/BaseFont"] for font in fonts)


class Proofreader(QPainter):
    """Notes each text's size and the outline of its ink, and whether the clip cuts it."""

    def __init__(self, device):
        super().__init__(device)
        self.texts = []

    def drawText(self, at, text):
        ink = QFontMetricsF(self.font()).tightBoundingRect(text).translated(at)
        assert not self.hasClipping() or self.clipBoundingRect().contains(ink), text
        corners = self.worldTransform().map(QPolygonF(ink))
        size = self.font().pixelSize() * math.sqrt(abs(self.worldTransform().determinant()))
        if text.strip():
            self.texts.append((text, size, shapely.Polygon([c.toTuple() for c in corners])))


def proofread(report, number):
    image = QImage(report.size, QImage.Format.Format_RGB32)
    with Proofreader(image) as painter:
        report.paint(painter, number)
    return painter.texts


def long_deck():
    types = (make.cargo_type("bike", 2, 0.8, 1.2, 0.2, 9), make.LORRY)
    bookings = [booking("M", "bike", 200), booking("L", "lorry", 29)]
    project = make.project(bookings, make.ship([deck(box(0, -35, 300, 35))]), types)
    bikes = [place("M", 5 + 2.9 * (n // 2), 30 - 30 * (n % 2), n) for n in range(200)]
    return small(project, *bikes, *(place("L", 10 + 10 * n, -20, n) for n in range(29)))


@pytest.mark.parametrize(
    ("make_facts", "paper"),
    [
        (lambda: facts_of("paper-fire"), "A4"),
        (lambda: facts_of("freight-weighed"), "Letter"),
        (lambda: facts_of("island-hops"), "A3"),
        (awkward_names, "Letter"),
        (long_deck, "A4"),
    ],
)
def test_text_is_legible_and_every_unit_is_numbered(make_facts, paper):
    facts = make_facts()
    report, written = Report(facts, ReportOptions(paper)), {}
    printable = shapely.box(
        *(QRectF(0, 0, *report.size.toTuple()).adjusted(18, 18, -18, -18)).getCoords()
    )
    for number, page in enumerate(report.pages):
        texts, sizes, inks = zip(*proofread(report, number), strict=True)
        assert min(sizes) > 5.999
        assert [t for t, ink in zip(texts, inks, strict=True) if not printable.covers(ink)] == []
        inks = shapely.buffer(inks, -0.4)  # Qt rounds the ink's box out to whole points.
        pairs = shapely.STRtree(inks).query(inks, "intersects").T
        assert [(texts[a], texts[b]) for a, b in pairs if a < b] == []
        written.setdefault(page.title.split(":")[0], set()).update(texts)
    for leg, numbers in enumerate(facts.numbers):
        assert set(map(str, numbers.values())) <= written[f"Deck sheets, leg {leg + 1}"]


def test_a_long_deck_is_split_before_it_gets_too_small():
    text = section(read(long_deck()), "Deck sheets")
    assert "part 4 of" in text
    assert max(map(int, re.findall(r"scale 1:(\d+)", text))) <= 400


def test_a_hazard_badge_gets_a_larger_scale_than_a_number_needs():
    def ratio(kind):
        project = make.project([booking("A", kind)], make.ship([deck(box(0, -9, 180, 9))]))
        facts = small(project, place("A", 90, 0))
        return Cutter(PaperCargo(facts, 0), levels(facts, 0)[0], QSizeF(760, 480)).ratios[0]

    assert ratio("ev") < ratio("car")


def test_units_are_on_paper_where_the_rulers_and_the_stated_scale_say():
    facts = facts_of("island-hops")
    report = Report(facts, ReportOptions(legs=(1,), parts=frozenset({"decks"})))
    pages = [proofread(report, number) for number in range(len(report.pages))]
    page = next(n for n, texts in enumerate(pages) if any(t == "Car deck" for t, *_ in texts))
    texts = pages[page]
    heading = next(n for n, (text, *_) in enumerate(texts) if text == "Car deck")
    scale = 72 / 0.0254 / int(re.search(r"1:(\d+)", texts[heading + 1][0])[1])
    centre_line = next(n for n in range(heading, len(texts)) if texts[n][0] == "CL")
    stern = next(ink for text, _, ink in texts[centre_line::-1] if text == "0").centroid.x
    document = pypdfium2.PdfDocument(report.pdf())
    pixels = document[page].render(scale=4, rev_byteorder=True).to_numpy().copy()
    document.close()
    units = facts.stowage.units_on(1, "car-deck")
    assert len({unit.cargo.booking.trip for unit in units}) > 2
    for unit in units:
        x = stern + unit.placement.x_m * scale
        y = texts[centre_line][2].centroid.y - unit.placement.y_m * scale
        along, across = unit.cargo.length_m * scale * 0.2, unit.cargo.breadth_m * scale * 0.45
        patch = pixels[
            int((y - across) * 4) : int((y + across) * 4),
            int((x - along) * 4) : int((x + along) * 4),
            :3,
        ]
        colour = facts.looks[unit.cargo.booking.trip].colour.getRgb()[:3]
        assert (abs(patch - colour).max(axis=2) < 3).mean() > 0.4, unit.label


@pytest.mark.parametrize(
    "project",
    [
        make.project(),
        make.project([booking("A", trip=(0, 5))], ports=2),
        make.project([booking("A")], make.ship([deck(((0, 0), (1, 1)))], [])),
        make.project([booking("A")], make.ship([deck(box(0, -9000, 120000, 9000))])),
    ],
    ids=["empty", "unknown port", "no outline", "millimetres"],
)
def test_an_empty_or_unfinished_project_prints(project):
    pages = read(small(project, *(place("A", 9, 0) for _ in project.voyage.bookings)))
    assert section(pages, "Figures") and len(pages) < 80


def test_the_fire_measures_name_cargo_and_not_tags():
    assert "Kept to their zones: EVs" in read(facts_of("island-hops"))[0]


def test_the_departure_condition_and_the_pumping_are_printed():
    project = barge.loaded((400, 30, 1, (0, 2)), tanks=barge.BALLAST, frames=(barge.midships(),))
    project = barge.with_ballast(project, {"fore": 200}, {"aft": 100})
    pages = read(Facts(Stowage(project, project.plan)))
    figures, everything = section(pages, "Figures"), " ".join(" ".join(pages).split())
    for words in (
        "does not replace the approved loading computer",
        "Trim 0.06 m by the head ±0.50 m 0.44 m",
        "fore -200.0 0.0 0%",
        "aft +100.0 100.0 50% 5.00 0.00 0.50 100",
        "Trim 0.75 m by the stern ±0.50 m OUTSIDE by 0.25 m",
    ):
        assert words in figures
    assert "Set fore to 200 t" in everything and "Pump: fore to 0 t, aft to 100 t" in everything
    assert "OUTSIDE LIMITS: Trim" in everything
