import json
import math
from pathlib import Path

import msgspec
import pytest

from rostow_desktop.model import Goods, Imdg, imdg, replace
from rostow_desktop.model.imdg import goods as code
from rostow_desktop.model.validation import errors
from tests import builders as b
from tests.dangerous_cargo import carrier, dangerous, goods, voyage

_FILE = Path(__file__).parents[1] / "data" / "segregation-examples.json"
EXAMPLES = json.loads(_FILE.read_text("utf-8"))["examples"]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example["what"])
def test_a_published_example_gives_its_answer(example):
    one, expected = msgspec.convert(example["a"], Goods), dict(example["expect"])
    if "passengers" in expected:
        stowage = imdg.Passengers(expected["passengers"], 60).stowage(one)
        allowed = stowage == "anywhere" or (stowage == "on deck" and example["on_deck"])
        assert allowed == expected["allowed"]
        return
    other = msgspec.convert(example["b"], Goods)
    expected["level"] = expected.pop("stricter_level", expected["level"])
    for pair in ((one, other), (other, one)):
        need = code.item_separation(*pair, example["closed"].count(False), example["on_deck"])
        found = {name: "prohibited" if math.isinf(n) else n for name, n in need._asdict().items()}
        found["level"] = code.level(*pair)
        assert {name: found[name] for name in expected} == expected


def test_the_tables_agree_with_themselves():
    """An amendment is typed in by hand, and a slip must not pass."""
    tables = imdg.tables()
    cells, compatible = tables.level_cells, tables.explosives.compatible
    rows = {row for row, _ in cells}
    assert len(cells) == len(rows) ** 2 and set(cells.values()) == set("X*1234")
    assert all(cell == cells[column, row] for (row, column), cell in cells.items())
    assert all(one in compatible[other] for one, others in compatible.items() for other in others)
    assert set(tables.same_row.values()) <= rows
    assert set(tables.codes.as_class.values()) <= set(tables.classes)
    for against in tables.codes.levels.values():
        assert set().union(*against.values()) <= rows | set(tables.codes.groups)
    for categories in (tables.categories, tables.explosive_categories):
        assert sum(row.assumed for row in categories.values()) == 1


def test_no_distance_shrinks_under_deck_or_for_an_open_unit_or_a_higher_level():
    """The planners and the shading take the stricter column wherever they are in doubt."""
    tables = imdg.tables()
    for number, needs in tables.on_deck.items():
        for open_units, need in enumerate(needs):
            assert (
                code.strictest(need, under := tables.under_deck[number][open_units])[:2]
                == under[:2]
            )
            for table in (tables.on_deck, tables.under_deck):
                own = table[number][open_units]
                for stricter in (table[number][-1], table[4][open_units]):
                    assert code.strictest(own, stricter)[:2] == stricter[:2]


@pytest.mark.parametrize(
    ("one", "other", "level"),
    [
        ("1.1D", "1.2D", 0),
        ("1.4S", "1.3G", 0),
        ("1.4S", "1.1A", 2),
        ("1.3L", "1.3L", 2),
        ("1.6N", "1.6N", 2),
        ("1.3G", "1.3C", 2),
        ("1.4", "1.4", 2),
    ],
)
def test_explosives_go_by_compatibility_group(one, other, level):
    assert code.level(goods(one), goods(other)) == level


@pytest.mark.parametrize(("un_number", "level"), [("2014", 0), (None, 2), ("2014, 3149", 2)])
def test_only_one_named_substance_needs_no_segregation_from_itself(un_number, level):
    item = goods("5.1", subsidiary=("8",), un_number=un_number)
    assert code.level(item, item) == level


@pytest.mark.parametrize(
    "fields",
    [
        {"dg_class": "3, 8"},
        {"dg_class": "2"},
        {"dg_class": "1"},
        {"dg_class": "3S"},
        {"dg_class": "1.4I"},
        {"un_number": "1203"},
        {"tags": ("dg",)},
        {"goods": (goods("3", subsidiary=("6",)),)},
        {"goods": (goods("3"),), "un_number": "1203"},
    ],
)
def test_goods_of_no_one_class_may_not_sail(fields):
    project = voyage(b.booking("A", **fields))
    assert not imdg.declaration(project.cargo()["A"]).may_sail(imdg.Passengers.of(project))


def test_limited_quantities_are_exempt():
    project = voyage(dangerous("A", goods("3", limited_quantity=True), tags=("dg",)))
    assert imdg.declaration(project.cargo()["A"]) is None


def test_bad_figures_and_classes_are_errors():
    vessel = carrier(main_classes=("3", "2"))
    wall = b.area("obstacle", b.box(80, 0, 85, 5), weather_deck=True)
    vessel = replace(vessel, decks=(replace(vessel.decks[0], areas=(wall,)), *vessel.decks[1:]))
    project = voyage(dangerous("A", goods("3", flashpoint_c=-400)), vessel=vessel)
    project = replace(project, rules=replace(project.rules, imdg=Imdg(passengers=-1)))
    said = "\n".join(problem.message for problem in errors(project))
    for words in ('"2" is not a class', "only a zone", "flashpoint_c is -400", "passengers is -1"):
        assert words in said
