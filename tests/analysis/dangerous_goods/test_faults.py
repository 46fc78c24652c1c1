from random import Random

import pytest
import shapely

from rostow_desktop.analysis.dangerous_goods.barred import barred_area
from rostow_desktop.analysis.left_ashore.explain import left_ashore
from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.rules.dangerous_goods import DangerousGoodsRule
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import replace
from tests import builders as b
from tests.dangerous_cargo import carrier, dangerous, goods, voyage

LENGTH, BREADTH = b.LORRY.length_m, b.LORRY.breadth_m


def faults(project, *placements):
    return check(project, b.plan(project, *placements)).faults


def codes(project, *placements):
    return [fault.code for fault in faults(project, *placements)]


def apart(along, across, surfaces=("main", "main")):
    """Two lorries with these gaps between their bodies."""
    other = b.place("B", 20 + LENGTH + along, -7 + BREADTH + across, surface=surfaces[1])
    return b.place("A", 20, -7, surface=surfaces[0]), other


def test_a_fault_says_what_is_needed_and_what_there_is():
    project = voyage(dangerous("A", "3"), dangerous("B", "5.1"))
    [fault] = faults(project, *apart(0.6, -BREADTH))
    assert fault.message == (
        "A (class 3) and B (class 5.1) need 6 m fore and aft or 3 m athwartships; "
        "they have 0.6 m and 0 m"
    )
    assert fault.units == (("A", 0), ("B", 0))


@pytest.mark.parametrize(
    ("closed", "surfaces", "along", "across"),
    [
        ((True, True), ("main", "main"), 6, 3),
        ((True, False), ("top", "top"), 6, 3),
        ((True, False), ("main", "main"), 6, 6),
        ((True, False), ("main", "top"), 6, 6),
        ((False, False), ("top", "top"), 6, 6),
    ],
)
def test_either_distance_will_do_to_the_centimetre(closed, surfaces, along, across):
    project = voyage(dangerous("A", "3", closed=closed[0]), dangerous("B", "5.1", closed=closed[1]))
    assert codes(project, *apart(along, 1, surfaces)) == []
    assert codes(project, *apart(1, across, surfaces)) == []
    assert codes(project, *apart(along - 0.01, across - 0.01, surfaces)) == ["segregation"]


@pytest.mark.parametrize(
    ("surfaces", "fire_tight", "found"),
    [
        (("main", "top"), True, []),
        (("main", "top"), False, ["segregation"]),
        (("main", "main"), True, ["segregation"]),
        (("top", "top"), False, []),
    ],
)
def test_level_3_needs_a_fire_tight_deck_unless_both_are_on_deck(surfaces, fire_tight, found):
    project = voyage(dangerous("A", "3"), dangerous("B", "6.2"), vessel=carrier(fire_tight))
    assert codes(project, *apart(24, 0, surfaces)) == found


def test_units_of_different_legs_do_not_meet():
    project = voyage(dangerous("A", "3"), dangerous("B", "5.1", trip=(1, 2)))
    assert codes(project, *apart(0.6, -BREADTH)) == []


@pytest.mark.parametrize(
    ("item", "passengers", "surface", "x_m", "found"),
    [
        (goods("3"), 12, "hold", 30, ["certificate"]),
        (goods("3", category=None), 12, "main", 30, ["on deck"]),
        (goods("3", category="C"), 12, "top", 70 - LENGTH / 2, []),
        (goods("3", category="C"), 12, "top", 70.01 - LENGTH / 2, ["on deck"]),
        (goods("3", category="B"), 30, "main", 30, []),
        (goods("3", category="B"), 31, "main", 30, ["on deck"]),
        (goods("3", category="E"), 31, "top", 30, ["passengers"]),
        (goods("1.4G"), 13, "top", 30, ["passengers"]),
        (goods("1.4S"), 13, "main", 30, []),
        (goods("1.4S", category="A"), 12, "main", 30, ["on deck"]),
        (goods("2"), 12, "top", 30, ["class"]),
    ],
)
def test_where_one_unit_may_stand(item, passengers, surface, x_m, found):
    project = voyage(dangerous("A", item), passengers=passengers)
    assert codes(project, b.place("A", x_m, 5, surface=surface)) == found


def test_the_certificate_has_to_permit_subsidiary_hazards_too():
    methanol = dangerous("A", goods("3", subsidiary=("6.1",)))
    [fault] = faults(voyage(methanol, vessel=carrier(main_classes=("3",))), b.place("A", 30, 5))
    assert "does not permit class 6.1" in fault.message


def test_what_a_unit_may_not_hold():
    project = voyage(dangerous("A", "3", "5.1"), dangerous("B", "1.4S", closed=False))
    assert codes(project, *apart(40, 0)) == ["packing", "open"]


@pytest.mark.parametrize(
    ("item", "gap"), [(goods("3", flashpoint_c=None), 3), (goods("2.1"), 3), (goods("1.4S"), 6)]
)
def test_flammable_goods_keep_from_reefers_on_their_own_deck(item, gap):
    project = voyage(dangerous("A", item), b.booking("B", "reefer"))
    assert codes(project, *apart(0.8 * gap, 0.6 * gap)) == []
    assert codes(project, *apart(0.8 * gap - 0.02, 0.6 * gap)) == ["ignition"]
    assert codes(project, *apart(0, 0, ("main", "top"))) == []


def test_a_reefer_is_no_source_of_ignition_to_itself():
    assert codes(voyage(dangerous("A", "2.1", tags=("reefer",))), b.place("A", 30, 5)) == []


def test_with_the_rule_off_the_verdict_says_so():
    project = voyage(dangerous("A", "3"), dangerous("B", "5.1"), passengers=None)
    verdict = check(project, b.plan(project, *apart(0.6, -BREADTH)))
    assert verdict.sound and "Segregation not checked" in verdict.caveats
    assert "segregation" not in check(voyage(dangerous("A", "3")), b.plan(project)).unchecked


def test_shading_and_dragging_agree_with_the_checker():
    random, rule, outcomes = Random(1), DangerousGoodsRule(), set()
    for _ in range(150):
        bookings = [
            dangerous(
                name,
                goods(
                    random.choice(["2.1", "3", "4.3", "5.1", "6.2"]), category=random.choice("AAC")
                ),
                closed=random.random() < 0.6,
            )
            if random.random() < 0.8
            else b.booking(name, "reefer")
            for name in "AB"
        ]
        project = voyage(*bookings, vessel=carrier(random.random() < 0.7))
        places = [
            b.place(name, random.uniform(6, 64), random.uniform(-7, 7), surface=surface)
            for name, surface in zip("AB", random.choices(["main", "top"], k=2), strict=True)
        ]
        stowage = Stowage(project, b.plan(project, *places))
        unit = stowage.legs[0][0]
        found = {fault.code for fault in rule.faults(stowage) if unit.key in fault.units}
        assert {fault.code for fault in rule.faults_on_drop(stowage, 0, [unit])} == found
        surface = stowage.surfaces[unit.placement.surface]
        shading = barred_area(stowage, [0], surface, unit.cargo, [unit.key])
        assert shapely.intersects(shading, unit.body) == bool(found)
        outcomes |= found or {"sound"}
    assert outcomes == {"sound", "on deck", "ignition", "segregation"}


@pytest.mark.parametrize(
    ("booking", "words"),
    [
        (dangerous("A", goods("3", category="E")), "at most 30 passengers, and there are 200"),
        (dangerous("A", "3", surfaces=("hold",)), "Document of Compliance permits class 3"),
        (dangerous("A", goods("8", category="C"), surfaces=("main",)), "weather deck"),
    ],
)
def test_cargo_that_the_rule_shuts_out_says_so(booking, words):
    project = voyage(booking, passengers=200)
    [entry] = left_ashore(Stowage(project, b.plan(project)))
    assert entry.certain and entry.cause == "dangerous goods" and words in entry.message


def test_a_class_that_the_ship_permits_nowhere_is_the_reason_given():
    vessel = b.ship([b.deck(weather_deck=True, dg_classes=("3",))])
    project = voyage(dangerous("A", goods("8", category="D")), vessel=vessel)
    [entry] = left_ashore(Stowage(project, b.plan(project)))
    assert entry.message.endswith("permits class 8; no deck or zone is marked so")


def test_cargo_shut_out_by_other_goods_names_them():
    infectious = replace(dangerous("B", "6.2"), surfaces=("main",))
    project = voyage(dangerous("A", "3"), infectious)
    [entry] = left_ashore(Stowage(project, b.plan(project, b.place("A", 80, 5))))
    assert entry.cause == "segregation" and "A (class 3)" in entry.message and not entry.certain
