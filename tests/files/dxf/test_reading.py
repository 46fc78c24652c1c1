import math
import random

import ezdxf
import pytest
import shapely

from rostow_desktop.files.dxf import outlines as dxf_outlines
from rostow_desktop.files.dxf import reading as dxf
from rostow_desktop.files.dxf.outlines import sheet_of
from rostow_desktop.files.dxf.reading import read_dxf
from rostow_desktop.model import InputError
from tests.builders import box

HULL = {"layer": "Hull"}


@pytest.fixture
def drawing():
    return ezdxf.new(units=6)


@pytest.fixture
def saved(drawing, tmp_path):
    def save(**options):
        drawing.saveas(tmp_path / "deck.dxf", **options)
        return tmp_path / "deck.dxf"

    return save


def shapes(path, layer="Hull"):
    read = read_dxf(path)
    found = sheet_of(read).shapes[layer]
    return [shapely.Polygon(outline) for outline in found.outlines]


@pytest.mark.parametrize(("code", "per_metre"), [(4, 1000), (5, 100), (6, 1), (2, 1 / 0.3048)])
def test_units_become_metres(drawing, saved, code, per_metre):
    drawing.units = code
    corners = [(x * per_metre, y * per_metre) for x, y in box(0, -10, 120, 10)]
    drawing.modelspace().add_lwpolyline(corners, close=True, dxfattribs=HULL)
    assert shapes(saved())[0].bounds == (0, -10, 120, 10)


def test_a_drawing_without_a_header_has_no_unit(tmp_path):
    tags = "0 SECTION 2 ENTITIES 0 CIRCLE 8 Hull 10 0 20 0 40 500 0 ENDSEC 0 EOF"
    (tmp_path / "bare.dxf").write_text("\n".join(tags.split()), "utf-8")
    assert read_dxf(tmp_path / "bare.dxf").metres_per_unit is None


@pytest.mark.parametrize("kind", ["asc", "bin"])
def test_a_bulge_becomes_an_arc_within_a_centimetre(drawing, saved, kind):
    corners = [(0, -10, 0), (100, -10, 1), (100, 10, 0), (0, 10, 0)]
    drawing.modelspace().add_lwpolyline(corners, "xyb", close=True, dxfattribs=HULL)
    (deck,) = shapes(saved(fmt=kind))
    true = shapely.box(0, -10, 100, 10).union(shapely.Point(100, 0).buffer(10, quad_segs=256))
    assert deck.hausdorff_distance(true) < 0.012
    assert len(deck.exterior.coords) < 80


def test_a_mirrored_polyline_lands_on_its_true_side_with_its_bulge(drawing, saved):
    corners = [(-10, 0, 0), (-20, 0, -1), (-20, 4, 0), (-10, 4, 0)]
    mirrored = HULL | {"extrusion": (0, 0, -1)}
    drawing.modelspace().add_lwpolyline(corners, "xyb", close=True, dxfattribs=mirrored)
    assert shapes(saved())[0].bounds == pytest.approx((10, 0, 22, 4), abs=0.01)


def test_lines_and_arcs_are_joined_over_small_gaps_and_strays_are_reported(drawing, saved):
    space = drawing.modelspace()
    space.add_line((0, 5), (50, 5.004), HULL)
    space.add_arc((50, 0), 5, -90, 90, dxfattribs=HULL)
    space.add_line((0, -5), (50, -5), {"layer": "HULL"})
    space.add_line((50, -5), (0, -5), HULL)
    space.add_line((0.003, -5), (0, 5), HULL)
    space.add_line((0, 20), (9, 20), HULL)
    found = sheet_of(read_dxf(saved())).shapes["Hull"]
    (outline,) = found.outlines
    assert shapely.Polygon(outline).area == pytest.approx(500 + 12.5 * math.pi, abs=0.3)
    assert found.loose == (((0, 20), (9, 20)),)


def test_nested_blocks_are_turned_stretched_mirrored_and_take_their_layer(drawing, saved):
    drawing.blocks.new("pillar", base_point=(1, 0)).add_circle((1, 0), 0.5)
    drawing.blocks.new("bay").add_blockref("pillar", (3, 0), {"xscale": 2})
    placing = HULL | {"xscale": -1, "rotation": 90}
    drawing.modelspace().add_blockref("bay", (20, 0), placing)
    assert shapes(saved())[0].bounds == pytest.approx((19.5, -4, 20.5, -2), abs=0.01)


def test_an_array_of_blocks_gives_each_copy_and_a_hatch_no_second_one(drawing, saved):
    pillar = drawing.blocks.new("pillar")
    pillar.add_lwpolyline(box(0, 0, 1, 1), close=True)
    pillar.add_hatch().paths.add_polyline_path(box(0, 0, 1, 1))
    drawing.modelspace().add_blockref("pillar", (10, 0), HULL).grid((1, 3), (0, 8))
    assert sorted(shape.bounds[0] for shape in shapes(saved())) == [10, 18, 26]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_names_survive_any_usual_encoding_and_padded_lines(drawing, saved, encoding):
    drawing.modelspace().add_circle((0, 0), 2, {"layer": "Søjler"})
    path = saved()
    path.write_text(path.read_text("utf-8").replace("\n", "  \n"), encoding, newline="\r\n")
    assert list(read_dxf(path).layers) == ["Søjler"]
    assert read_dxf(path).metres_per_unit == 1


def test_a_block_that_contains_itself_is_refused(drawing, saved):
    drawing.blocks.new("loop").add_blockref("loop", (1, 0))
    drawing.modelspace().add_blockref("loop", (0, 0))
    with pytest.raises(InputError, match='"loop" contains itself'):
        read_dxf(saved())


def test_blocks_that_multiply_past_the_limit_are_refused(drawing, saved):
    drawing.blocks.new("pillar").add_circle((0, 0), 1)
    drawing.modelspace().add_blockref("pillar", (0, 0)).grid((30000, 30000), (1, 1))
    with pytest.raises(InputError, match="more than 300,000 lines"):
        read_dxf(saved())


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: b"AC1032\0\0" + data, "is a DWG"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: data.replace(b"12.5", b"12,5"), "damaged"),
        (lambda data: data.replace(b"12.5", b"nan"), "no number|damaged"),
        (lambda data: data + b" " * 100_000, "larger than"),
        (lambda data: b"", "is empty"),
    ],
)
def test_a_bad_file_is_refused_by_name(drawing, saved, monkeypatch, damage, words):
    monkeypatch.setattr(dxf, "MAX_DXF_BYTES", 100_000)
    drawing.modelspace().add_line((12.5, 0), (0, 0))
    path = saved()
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(InputError, match=rf"deck\.dxf: .*({words})"):
        read_dxf(path)


def test_a_spline_through_too_many_points_is_refused(drawing, saved):
    drawing.modelspace().add_spline([(n, n % 2) for n in range(1001)], dxfattribs=HULL)
    with pytest.raises(InputError, match='"Hull" has a spline through more than 1,000'):
        read_dxf(saved())


def test_few_curves_that_need_too_many_points_are_refused(drawing, saved, monkeypatch):
    monkeypatch.setattr(dxf_outlines, "MAX_POINTS", 1000)
    for x in range(5):
        drawing.modelspace().add_circle((x, 0), 150)
    read = read_dxf(saved())
    assert len(sheet_of(read, 0.01).shapes["0"].outlines) == 5
    with pytest.raises(InputError, match="Check its unit"):
        sheet_of(read)


def test_a_mutated_file_is_read_or_refused_and_never_crashes(drawing, saved):
    drawing.blocks.new("pillar").add_circle((0, 0), 0.5)
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0, 0), (9, 0, 1), (9, 4, 0)], "xyb", close=True)
    space.add_blockref("pillar", (3, 1)).grid((2, 2), (1, 1))
    space.add_spline([(0, 0), (3, 5), (8, 1)])
    space.add_arc((0, 0), 3, 0, 90)
    space.add_ellipse((5, 5), (2, 0), 0.5)
    path, dice = saved(), random.Random(3)
    lines = path.read_text("utf-8").split("\n")
    values = range(lines.index("BLOCKS"), lines.index("OBJECTS"), 2)
    numbers = [index for index in values if "." in lines[index]]
    junk = ["", "0", "-1", "1e308", "1e11", "nan", "inf", "1e-300", "99999999", "pillar", "\n"]
    outcomes = set()
    for _ in range(80):
        mutated = lines.copy()
        for index in (dice.choice(values), dice.choice(numbers))[dice.randrange(2) :]:
            mutated[index] = dice.choice(junk)
        path.write_text("\n".join(mutated), "utf-8")
        try:
            layers = sheet_of(read_dxf(path), 1).shapes.values()
        except InputError:
            outcomes.add("refused")
            continue
        outlines = [outline for layer in layers for outline in layer.outlines]
        assert all(math.isfinite(x + y) for outline in outlines for x, y in outline)
        outcomes.add("read")
    assert outcomes == {"read", "refused"}
