import dataclasses
import random

import pytest
import shapely

from rostow_desktop.analysis.access.routes import unit_route
from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.sequence.port_sequence import (
    port_sequence,
    port_sequences,
    stow_numbers,
    stuck_units,
)
from rostow_desktop.analysis.stowage import Stowage, floor_without, make_units
from rostow_desktop.model import Leg, Plan, replace
from tests import builders as make
from tests.analysis.sequence.replay import blocked_moves, has_way
from tests.builders import area, booking, box, cargo_type, deck, place, ramp, ship
from tests.example_plans import PLANNED, planned


def stow(project, *placements, **options):
    return Stowage(project, make.plan(project, *placements, **options))


def names(units):
    return [unit.label for unit in units]


def one_lane(*bookings, **rules):
    return make.project(bookings, ship([deck(box(0, -1.25, 20, 1.25))]), **rules)


@pytest.mark.parametrize("name", PLANNED)
def test_no_move_is_blocked_when_an_example_is_replayed_unit_by_unit(name):
    stowage = planned(name)
    assert stuck_units(stowage) == []
    for sequence in port_sequences(stowage):
        assert names(blocked_moves(stowage, sequence)) == []


def test_the_replay_notices_a_wrong_order():
    stowage = stow(one_lane(booking("C", count=2)), place("C", 12.5, 0), place("C", 17.5, 0, 1))
    right = port_sequence(stowage, 0)
    assert names(blocked_moves(stowage, dataclasses.replace(right, load=right.load[::-1]))) == [
        "C/2"
    ]


def test_a_lane_is_loaded_from_its_far_end_and_discharged_from_the_ramp():
    cars = [place("C", x, 0, unit) for unit, x in enumerate((12.5, 7.5, 17.5))]
    first, last = port_sequences(stow(one_lane(booking("C", count=3)), *cars))
    assert names(first.load) == ["C/3", "C/1", "C/2"]
    assert names(last.discharge) == ["C/2", "C/1", "C/3"]
    assert not first.discharge and not last.load


def test_the_far_deck_is_loaded_first_and_lanes_are_kept_together():
    decks = [deck(box(0, -2.5, 25, 2.5)), deck(box(0, -2.5, 25, 2.5), "upper", floor_m=9)]
    vessel = ship(decks, [ramp("shore", "main"), ramp("main", "upper")])
    spots = [
        (s, x, y) for s in ("main", "upper") for x in (12.5, 17.5, 22.5) for y in (-1.25, 1.25)
    ]
    cars = [place("C", x, y, unit, s) for unit, (s, x, y) in enumerate(spots)]
    load = port_sequence(stow(make.project([booking("C", count=12)], vessel), *cars), 0).load
    assert [u.placement.surface for u in load] == ["upper"] * 6 + ["main"] * 6
    assert [u.placement.x_m for u in load] == [22.5, 17.5, 12.5] * 4


def test_like_cargo_is_not_slotted_in_sideways_past_other_cargo():
    vessel = ship([deck(box(0, -3, 40, 3))])
    project = make.project([booking("L", "lorry", 2), booking("C", count=2)], vessel)
    port_lane = place("L", 15, 1.5), place("C", 22.5, 1.5), place("L", 30, 1.5, 1)
    load = port_sequence(stow(project, *port_lane, place("C", 7.5, -1.5, 1)), 0).load
    assert [u.placement.x_m for u in load if u.placement.y_m > 0] == [30, 22.5, 15]


def test_a_unit_behind_one_that_stays_is_stuck():
    project = one_lane(booking("short"), booking("long", trip=(0, 2)))
    stowage = stow(project, place("short", 17.5, 0), place("long", 12.5, 0))
    assert stuck_units(stowage) == [("short", 0)]
    assert unit_route(stowage, 1, 0, stowage.legs[0][0]) is None


def test_two_units_that_each_have_a_way_can_still_lock_each_other_in():
    """The lorry is too high for the aft door, and the wide car too broad for the fore one."""
    doors = [
        ramp("shore", "main", (1, 0), "aft", max_height_m=2),
        ramp("shore", "main", (29, 0), "fore", width_m=2.6),
    ]
    types = make.LORRY, cargo_type("wide", 4.7, 2.8, 1.5, 2, 100)
    vessel = ship([deck(box(0, -1.7, 30, 1.7))], doors)
    project = make.project([booking("L", "lorry"), booking("W", "wide")], vessel, types)
    locked = stow(project, place("L", 10, 0), place("W", 20, 0))
    assert check(project, locked.plan).headline == "No driving order"
    assert stuck_units(locked) == [("L", 0), ("W", 0)]
    assert stuck_units(stow(project, place("L", 20, 0), place("W", 10, 0))) == []


def test_units_already_loaded_come_first_and_stand_in_the_way():
    project = make.project([booking("C", count=2)])
    beside = stow(project, place("C", 17.5, 1.5), place("C", 7.5, -1.5, 1, loaded=True))
    assert names(port_sequence(beside, 0).load) == ["C/2", "C/1"]
    project = one_lane(booking("C", count=2))
    behind = stow(project, place("C", 17.5, 0), place("C", 7.5, 0, 1, loaded=True))
    assert stuck_units(behind) == [("C", 0)]


def test_a_restowed_unit_goes_off_and_on_and_takes_a_new_number():
    project = one_lane(booking("short"), booking("long", trip=(0, 2)), restow=True)
    legs = (place("short", 17.5, 0), place("long", 12.5, 0)), (place("long", 17.5, 0),)
    stowage = Stowage(project, Plan(legs=tuple(Leg(units=units) for units in legs)))
    sequences = port_sequences(stowage)
    assert names(sequences[1].discharge) == ["long", "short"]
    assert names(sequences[1].load) == ["long"]
    assert sequences[1].restowed == {("long", 0)}
    assert stow_numbers(stowage, sequences) == [{("short", 0): 1, ("long", 0): 2}, {("long", 0): 3}]


def test_panel_moves_are_listed_where_the_height_changes():
    vessel = ship([deck(panels=(make.panel(box(10, -3, 20, 3)),))])
    heights = [{"panel": 2.0}, {"panel": 2.0}, {"panel": 5.0}]
    stowage = stow(make.project([], vessel, ports=4), heights=heights)
    moves = [[(m.from_m, m.to_m) for m in s.panel_moves] for s in port_sequences(stowage)]
    assert moves == [[(None, 2.0)], [], [(2.0, 5.0)], []]


def test_a_route_runs_along_the_deck_and_names_each_ramp():
    vessel = ship(
        [deck(), deck(id="upper", floor_m=9)],
        [ramp("shore", "main"), ramp("main", "upper", (5, -1.5))],
    )
    stowage = stow(make.project([booking("C")], vessel), place("C", 17.5, 1.5, surface="upper"))
    upper, main = unit_route(stowage, 0, 0, stowage.legs[0][0])
    assert (upper.surface, upper.ramp, main.ramp) == ("upper", "upper-ramp", "main-ramp")
    assert upper.points == ((17.5, 1.5), (5, 1.5), (5, -1.5))
    assert main.points == ((5, -1.5), (1, -1.5), (1, 0))


def jumble(seed):
    """Two crowded decks with pillars, a low beam, choosy ramps and files of mixed units."""
    chance = random.Random(seed)
    types = make.CAR, make.LORRY, cargo_type("bike", 2, 0.8, 1.2, 0.2, 9)
    decks = []
    for level, name in enumerate(("main", "upper")):
        spots = [(chance.uniform(3, 28), chance.uniform(-5, 4)) for _ in range(4)]
        areas = [area("obstacle", box(x, y, x + 0.4, y + 0.8), f"{x}") for x, y in spots[1:]]
        x, y = spots[0]
        areas.append(area("limit", box(x, y, x + 1, y + 3), clear_height_m=2.5))
        decks.append(deck(box(0, -5, 32, 5), name, floor_m=3 + 6 * level, areas=tuple(areas)))
    ramps = [
        ramp("shore", "main", (1, chance.uniform(-4, 4)), max_height_m=chance.choice([2, 5, 5])),
        ramp(
            "shore", chance.choice(["main", "upper"]), (31, 0), "bow", width_m=chance.choice([1, 3])
        ),
        ramp("main", "upper", (chance.uniform(2, 30), chance.uniform(-4, 4))),
    ]
    trips = (0, 1), (1, 2), (0, 2)
    bookings = [booking(f"{t.id}{trip}", t.id, 99, trip) for t in types for trip in trips]
    project = make.project(bookings, ship(decks, ramps), types)
    cargo, units = project.cargo(), []
    for _ in range(45):
        name, surface = chance.choice(bookings).id, chance.choice(decks)
        x, y = chance.uniform(2, 30), chance.choice([-3.5, -1, 0.5, 3.5, chance.uniform(-4, 4)])
        angle = chance.choice([0, 0, 0, 180, 90, 25])
        for step in range(chance.randint(1, 3)):
            ahead = x + step * (cargo[name].length_m + 0.9)
            [unit] = make_units(
                [place(name, ahead, y, len(units), surface.id, angle_deg=angle)], cargo
            )
            near = [u.body for u in units if u.placement.surface == surface.id]
            on_floor = floor_without(surface, "obstacle").covers(unit.body)
            if on_floor and not shapely.intersects(unit.body, near).any():
                units.append(unit)
    return stow(project, *(unit.placement for unit in units))


@pytest.mark.parametrize("seed", [0, 1, 6, 28, 48, 67])
def test_exactly_the_units_with_no_way_in_any_order_are_stuck(seed):
    stowage = jumble(seed)
    sequences = port_sequences(stowage)
    assert stuck_units(stowage) == sorted({u.key for each in sequences for u in each.stuck})
    for sequence in sequences:
        port = sequence.port
        assert set(blocked_moves(stowage, sequence)) <= sequence.stuck
        for leg, units in ((port - 1, sequence.discharge), (port, sequence.load)):
            stuck = [unit for unit in units if unit in sequence.stuck]
            for unit in stuck:
                others = [*stowage.stayers(port), *(u for u in stuck if u is not unit)]
                assert not has_way(stowage, port, leg, unit, others)


@pytest.mark.parametrize("seed", range(3))
def test_a_route_exists_when_the_checker_finds_a_way_and_keeps_clear(seed):
    stowage = jumble(seed)
    stayers = stowage.stayers(1)
    for unit in stowage.movers(1, 0):
        route = unit_route(stowage, 1, 0, unit)
        assert (route is not None) == has_way(stowage, 1, 0, unit, stayers)
        for stretch in route or ():
            line = shapely.LineString([stretch.points[0], *stretch.points])
            solids = [u.body for u in stayers if u.placement.surface == stretch.surface]
            solids.append(floor_without(stowage.surfaces[stretch.surface], "obstacle").boundary)
            assert shapely.distance(line, solids).min() > unit.cargo.breadth_m / 2 - 0.02


def test_a_faulty_plan_still_gets_an_order():
    project = make.project([booking("C", count=3)], ship(ramps=[ramp("shore", "gone")]))
    stowage = stow(project, place("C", 7, 0), place("C", 7, 0, 1), place("C", 90, 9, 2))
    assert len(stuck_units(stowage)) == 3
    assert len(port_sequence(Stowage(replace(project, ship=ship()), stowage.plan), 0).load) == 3


@pytest.mark.parametrize("pitch_m", [4.4, 3.4, 3.2])
def test_overlapping_units_are_stuck_only_when_the_checker_says_so(pitch_m):
    cars = [place("C", 8 + pitch_m * unit, 0, unit) for unit in range(3)]
    stowage = stow(one_lane(booking("C", count=3)), *cars)
    sequence = port_sequence(stowage, 1)
    assert set(blocked_moves(stowage, sequence)) <= sequence.stuck
    assert bool(sequence.stuck) == (pitch_m < 3.35)


def test_units_in_a_heap_get_no_order():
    crowded = make.project([booking("B", count=40)])
    heap = make.plan(crowded, *(place("B", 10, 0, unit) for unit in range(40)))
    assert [len(call.stuck) for call in port_sequences(Stowage(crowded, heap))] == [40, 40]
