"""Drawings as they come from a yard, through the dialog with its own first choices."""

from itertools import pairwise
from pathlib import Path

import ezdxf
import pytest
import shapely

from rostow_desktop.drawing.style import LIGHT
from rostow_desktop.files.dxf.outlines import sheet_of
from rostow_desktop.files.dxf.reading import read_dxf
from rostow_desktop.model import InputError
from rostow_desktop.ui.ship.importing.dxf_dialog import DxfDialog
from tests import builders as b

DRAWINGS = Path(__file__).parents[3] / "data" / "drawings"
HULL = b.box(0, -12, 150, 12)
POINTED = ((0, 0), (0, -12), (60, -12), (130, -12), (150, 0), (130, 12), (60, 12), (0, 12))


@pytest.fixture
def bring_in(qtbot):
    """Gives each deck's stern, area and obstacles' areas, and what the dialog says."""

    def run(path):
        project = b.project([], b.ship([b.deck(areas=())]))
        dialog = DxfDialog(None, sheet_of(read_dxf(path)), project, "main", LIGHT)
        qtbot.addWidget(dialog)
        ship, items = dialog.imported[0].ship, dialog.imported[1]
        decks = [
            (min(deck.outline)[0], area(deck.outline), sorted(area(a.outline) for a in deck.areas))
            for deck in (ship.deck_of(item.id) for item in items)
        ]
        left_out = [dialog.left_out.item(row).text() for row in range(dialog.left_out.count())]
        return decks, "\n".join([dialog.summary.text(), *left_out])

    return run


def area(outline):
    return round(shapely.Polygon(outline).area)


def draw(tmp_path, *parts, change=None):
    """Each part is a layer, "closed", "open" or "lines", and its points."""
    drawing = ezdxf.new(units=6)
    for layer, form, points in parts:
        own = {"layer": layer}
        if form == "lines":
            for start, end in pairwise(points):
                drawing.modelspace().add_line(start, end, own)
        else:
            drawing.modelspace().add_lwpolyline(points, close=form == "closed", dxfattribs=own)
    if change:
        change(drawing)
    drawing.saveas(tmp_path / "deck.dxf")
    return tmp_path / "deck.dxf"


@pytest.mark.parametrize(
    ("name", "decks", "words"),
    [
        ("open-casing", [(0, 2000, [60])], "Closed against the ship's side: 1"),
        ("xref", [(0, 2000, [])], 'external reference "casings.dwg": 1'),
        ("side-by-side", [(0, 2000, []), (0, 2000, [])], ""),
        ("split", [(0, 2100, [])], ""),
        ("overhang", [(0, 2000, [61])], ""),
        ("frozen", [(0, 2000, [])], 'frozen layer "DECK_OLD": 1'),
        ("endsec", [(0, 2000, [])], "mended"),
    ],
)
def test_the_samples(bring_in, name, decks, words):
    found, said = bring_in(DRAWINGS / f"dxf-{name}.dxf")
    assert found == decks and words in said


DECK, AROUND = ("Deck", "closed", HULL), ("Deck", "lines", (*POINTED, POINTED[0]))


@pytest.mark.parametrize(
    ("parts", "decks"),
    [
        (
            [DECK, ("Casing", "lines", [(9, -11.9), (9, -8), (19, -8), (19, -12.2)])],
            [(0, 3600, [40])],
        ),
        ([DECK, ("Deck", "open", [(0, 7), (6, 7), (6, 12)])], [(0, 3600, [30])]),
        (
            [DECK, ("Deck", "open", [(-5, 0), (155, 0)]), ("Deck", "open", [(30, -12), (30, 12)])],
            [(0, 3600, [])],
        ),
        ([AROUND, ("Deck", "lines", [(130, -12), (130, 12)])], [(0, 3360, [])]),
        (
            [
                AROUND,
                ("Deck", "lines", [(0, 0), (60, 0), (150, 0)]),
                ("Deck", "lines", [(60, -12), (60, 0), (60, 12)]),
            ],
            [(0, 3360, [])],
        ),
        ([AROUND, ("Deck", "lines", [(60, 12), (60, 9), (130, 9), (130, 12)])], [(0, 3360, [210])]),
        (
            [("Deck", "closed", b.box(0, -12, 150, 0)), ("Deck", "closed", b.box(0, 0, 150, 12))],
            [(0, 3600, [])],
        ),
        ([DECK, ("Deck", "closed", b.box(-8, -4, 2, 4))], [(0, 3600, [80])]),
        ([DECK, ("Deck", "closed", b.box(-8, -4, 0, 4))], [(0, 3600, [64])]),
        (
            [
                DECK,
                ("Deck", "closed", b.box(160, -10, 330, 10)),
                ("Pillars", "closed", b.box(200, 0, 201, 2)),
            ],
            [(0, 3600, []), (0, 3400, [2])],
        ),
        (
            [
                DECK,
                ("Deck", "closed", b.box(20, 40, 150, 60)),
                ("Deck", "closed", b.box(200, 40, 300, 60)),
            ],
            [(0, 3600, []), (20, 2600, []), (0, 2000, [])],
        ),
    ],
    ids=[
        "a casing of three lines that miss the side a little",
        "a casing in a corner",
        "a centre line and a frame line",
        "a bulkhead between corners",
        "a deck cut in four",
        "a casing between corners",
        "two halves",
        "a ramp across the stern",
        "a ramp against the stern",
        "side by side on the centre line",
        "in rows and columns",
    ],
)
def test_decks_are_told_from_what_divides_them_or_stands_on_them(bring_in, tmp_path, parts, decks):
    assert bring_in(draw(tmp_path, *parts))[0] == decks


def test_whatever_is_left_out_is_named_and_counted(bring_in, tmp_path):
    def add(drawing):
        space, corners = drawing.modelspace(), b.box(5, 0, 9, 3)
        drawing.layers.add("Old").freeze()
        drawing.layers.add("Draft").off()
        trunk = drawing.blocks.new("trunk")
        trunk.add_lwpolyline(corners, close=True, dxfattribs={"layer": "Casing"})
        space.add_blockref("trunk", (0, 0), {"layer": "Old"})
        space.add_circle((20, 0), 1, {"layer": "Draft"})
        drawing.blocks.new("face").add_3dface(corners, {"layer": "Casing"})
        space.add_blockref("face", (0, 0)).grid((1, 3), (0, 8))
        space.add_mline(corners, dxfattribs={"layer": "Walls"})
        drawing.add_xref_def("pillars.dwg", "pillars")
        space.add_blockref("pillars", (0, 0))
        space.add_text("Deck 3")
        drawing.paperspace().add_line((0, 0), (1, 1))

    parts = (
        DECK,
        ("Casing", "open", [(40, 0), (45, 0), (45, 3)]),
        ("Misc", "closed", b.box(1, 1, 3, 3)),
    )
    decks, said = bring_in(draw(tmp_path, *parts, change=add))
    assert decks == [(0, 3600, [])]
    assert set(said.splitlines()[1:]) == {
        'Blocks on the frozen layer "Old": 1',
        'Lines on "Draft", which is switched off: 1',
        '3DFACE on "Casing": 3',
        'MLINE on "Walls": 1',
        'The external reference "pillars.dwg": 1',
        "Lines and blocks in paper space: 1",
        'Open lines on "Casing": 1',
        'Shapes on "Misc": 1',
        "Texts, dimensions and points: 1",
    }


def test_damage_is_mended_only_if_no_line_is_lost(bring_in, tmp_path):
    path = draw(tmp_path, DECK, ("Søjler casing", "closed", b.box(5, 0, 9, 3)))
    text = path.read_text("utf-8")
    path.write_text(text.replace("  0\nENDSEC\n", "", 1), "utf-8")
    assert bring_in(path)[0] == [(0, 3600, [12])]
    assert "Søjler casing" in read_dxf(path).layers
    head, mark, tail = text.rpartition("  0\nLWPOLYLINE")
    path.write_text(f"{head}  0\nENDSEC\n{mark}{tail}", "utf-8")
    with pytest.raises(InputError, match="would lose 1 of its lines"):
        read_dxf(path)
