"""A hand-made breach of each rule, beside the nearest plan that keeps it.

A car is 4.7 m by 2 m by 1.5 m in a cell of 5 m by 2.5 m, and weighs 1.5 t. A lorry is 9.7 m by
2.5 m by 4 m, and weighs 20 t. The deck runs from 0 to 20 m and is 6 m broad and 5 m high.
"""

import pytest

from rostow_desktop import check
from rostow_desktop.model import Leg, PatrolGaps, Plan, Port, RampEnd, replace
from tests.builders import area, booking, box, deck, panel, place, plan, project, ramp, ship

CAR, LORRY = booking("C"), booking("L", "lorry")
TWO_CARS, THROUGH = booking("C", count=2), booking("C", trip=(0, 2))
FORE = box(10, -3, 20, 3)
ACROSS = box(6, -3, 7, 3)


def found(made, *placements, heights=None):
    """The rule and code of each kind of fault."""
    return codes(made, plan(made, *placements, heights=heights))


def codes(made, laid):
    return {f"{fault.rule}/{fault.code}" for fault in check(made, laid).faults}


def on_deck(bookings, rules=None, **fields):
    return project(bookings, ship([deck(**fields)]), **rules or {})


def with_panels(bookings, *panels, **fields):
    ramps = [ramp("shore", each.id, (11, 0)) for each in panels]
    vessel = ship([deck(panels=panels, **fields)], [ramp("shore", "main"), *ramps])
    return project(bookings, vessel)


def on_panel(name="C", x_m=15, surface="panel"):
    return place(name, x_m, 0, surface=surface)


class TestBookings:
    def test_the_plan_has_a_leg_for_each_passage(self):
        for count, expected in ((1, {"booking/leg-count"}), (2, set()), (3, {"booking/leg-count"})):
            assert codes(project(ports=3), Plan(legs=(Leg(units=()),) * count)) == expected

    @pytest.mark.parametrize("stray", [place("X", 5, 0), place("C", 5, 0, surface="gone")])
    def test_the_project_has_what_the_plan_uses(self, stray):
        assert codes(project([CAR]), Plan(legs=(Leg(units=(stray,)),))) == {"booking/unknown"}

    @pytest.mark.parametrize("counts", [(1, 0, 0), (0, 1, 1), (1, 1, 1), (1, 0, 1), (2, 0, 0)])
    def test_a_unit_is_once_on_each_of_its_legs_and_on_no_other(self, counts):
        made = project([THROUGH], ports=4)

        def laid(counts):
            return Plan(legs=tuple(Leg(units=(place("C", 5, 0),) * count) for count in counts))

        assert "booking/legs" in codes(made, laid(counts))
        assert codes(made, laid((1, 1, 0))) == set()

    def test_a_booking_keeps_to_its_decks(self):
        vessel = ship([deck(), deck(id="top")], [ramp("shore", "main"), ramp("shore", "top")])
        made = project([replace(CAR, surfaces=("top",))], vessel)
        assert found(made, place("C", 5, 0)) == {"booking/surface"}
        assert found(made, place("C", 5, 0, surface="top")) == set()

    def test_no_more_units_than_are_booked(self):
        cars = place("C", 5, 0), place("C", 15, 0, 1)
        assert found(project([CAR]), *cars) == {"booking/too-many"}
        assert found(project([TWO_CARS]), *cars) == set()

    def test_must_load_cargo_is_all_aboard(self):
        made = project([replace(TWO_CARS, optional=False)])
        assert found(made, place("C", 5, 0)) == {"must-load/shut-out"}
        assert found(made, place("C", 5, 0), place("C", 15, 0, 1)) == set()
        assert found(project([TWO_CARS]), place("C", 5, 0)) == set()

    @pytest.mark.parametrize("moved", [place("C", 6, 0), place("C", 5, 0, angle_deg=180)])
    def test_a_unit_keeps_its_place_unless_restowing_is_on(self, moved):
        laid = Plan(legs=(Leg(units=(place("C", 5, 0),)), Leg(units=(moved,))))
        assert codes(project([THROUGH]), laid) == {"shift/restowed"}
        assert codes(project([THROUGH], restow=True), laid) == set()

    def test_a_project_with_an_error_has_no_sound_plan(self):
        assert found(project([CAR], side_gap_m=-1), place("C", 5, 0)) == {"project/"}


class TestPanels:
    def test_each_has_a_height_on_each_leg(self):
        made = replace(with_panels([], panel(FORE)), voyage=project(ports=3).voyage)
        given, lacking = Leg(panel_heights_m={"panel": 5}, units=()), Leg(units=())
        assert codes(made, Plan(legs=(given, lacking))) == {"panel/no-height"}
        assert codes(made, Plan(legs=(given, given))) == set()
        assert codes(made, Plan(legs=(given,))) == {"panel/no-height", "booking/leg-count"}

    @pytest.mark.parametrize(
        ("levels", "locks", "does_not"),
        [
            ((), (1.799, 3, 5.001), (1.797, 5.003)),
            ((2, 4, 6), (1.999, 4.001), (1.997, 3, 4.003, 6)),
        ],
    )
    def test_it_stands_where_it_locks(self, levels, locks, does_not):
        made = with_panels([], panel(FORE, levels_m=levels))
        for height in (*locks, *does_not):
            expected = set() if height in locks else {"panel/no-lock"}
            assert found(made, heights=[{"panel": height}]) == expected

    @pytest.mark.parametrize("height", [1.997, 2.003])
    def test_it_moves_only_when_empty(self, height):
        made = with_panels([THROUGH, booking("D")], panel(FORE))
        moving = [{"panel": 2}, {"panel": height}]
        assert found(made, on_panel(), heights=moving) == {"panel/moves-loaded"}
        assert found(made, on_panel(), heights=[{"panel": 2}, {"panel": 2.001}]) == set()
        assert found(made, on_panel("D"), place("C", 15, 0), heights=moving) == set()

    @pytest.mark.parametrize("surface", ["a", "b"])
    def test_two_that_overlap_do_not_share_a_height_under_cargo(self, surface):
        made = with_panels([CAR], panel(FORE, "a"), panel(FORE, "b", thickness_m=0.4))
        other, thickness = ("b", 0.2) if surface == "a" else ("a", 0.4)
        car = on_panel(surface=surface)
        for gap, expected in ((thickness - 0.005, {"panel/collides"}), (thickness - 0.001, set())):
            assert found(made, car, heights=[{surface: 3, other: 3 - gap}]) == expected
        assert found(made, heights=[{"a": 5, "b": 5}]) == set()

    def test_two_that_overlap_do_not_pass_each_other(self):
        def with_heights(second, *heights):
            made = with_panels([], panel(FORE, "a"), panel(second, "b"))
            made = replace(made, voyage=project(ports=len(heights) + 1).voyage)
            return found(made, heights=[{"a": a, "b": b} for a, b in heights])

        assert with_heights(FORE, (2, 2.5), (2.5, 2)) == {"panel/passes"}
        assert with_heights(FORE, (2.5, 2), (2, 2.5)) == {"panel/passes"}
        assert with_heights(FORE, (5, 2), (5, 5), (2, 5)) == {"panel/passes"}
        assert with_heights(FORE, (5, 2), (5, 5), (4, 3)) == set()
        assert with_heights(box(0, -3, 10, 3), (2, 5), (5, 2)) == set()


class TestPlace:
    @pytest.mark.parametrize(
        ("inside", "outside"),
        [((17.501, 0), (17.503, 0)), ((2.499, 0), (2.497, 0)), ((10, 1.751), (10, 1.753))],
    )
    def test_the_cell_is_on_the_deck(self, inside, outside):
        assert found(project([CAR]), place("C", *inside)) == set()
        assert found(project([CAR]), place("C", *outside)) == {"place/off-floor"}

    def test_the_cell_turns_with_the_unit(self):
        assert found(project([CAR]), place("C", 18.75, 0.5, angle_deg=90)) == set()
        assert found(project([CAR]), place("C", 10, 0.51, angle_deg=90)) == {"place/off-floor"}

    @pytest.mark.parametrize("kind", ["obstacle", "keep_clear"])
    def test_the_cell_keeps_off_obstacles_and_clear_areas(self, kind):
        made = on_deck([CAR], areas=(area(kind, FORE),))
        assert found(made, place("C", 7.5, 0)) == set()
        assert found(made, place("C", 7.51, 0)) == {"place/off-floor"}

    def test_a_decks_obstacle_goes_up_through_its_panel_but_a_clear_area_does_not(self):
        for kind, expected in (("obstacle", {"place/off-floor"}), ("keep_clear", set())):
            made = with_panels([CAR], panel(FORE), areas=(area(kind, box(17, -1, 18, 1)),))
            assert found(made, on_panel(), heights=[{"panel": 2}]) == expected

    @pytest.mark.parametrize(("clear", "close"), [((5, 0), (4.99, 0)), ((0, 2.5), (0, 2.49))])
    def test_cells_do_not_meet(self, clear, close):
        for (along, across), expected in ((clear, set()), (close, {"overlap/too-close"})):
            cars = place("C", 8, -1.25), place("C", 8 + along, across - 1.25, 1)
            assert found(project([TWO_CARS]), *cars) == expected

    def test_a_heap_is_cut_short_but_names_every_unit(self):
        made = project([booking("C", count=40)])
        faults = check(made, plan(made, *(place("C", 5, 0, n) for n in range(40)))).faults
        assert len(faults) < 40 * 39 / 2 and len(faults[-1].units) == 40


class TestHeight:
    def test_under_the_ceiling_with_the_overhead_gap(self):
        lorry = place("L", 10, 0)
        assert found(on_deck([LORRY], clear_height_m=4.099), lorry) == set()
        assert "height/too-high" in found(on_deck([LORRY], clear_height_m=4.097), lorry)

    def test_under_a_beam_only_the_body_counts(self):
        made = on_deck([LORRY, CAR], areas=(area("limit", FORE, clear_height_m=3),))
        assert found(made, place("L", 5.15, 1.5), place("C", 15, -1.5)) == set()
        assert found(made, place("L", 5.16, 1.5), place("C", 15, -1.5)) == {"height/too-high"}

    def test_under_a_panel_less_its_thickness(self):
        made, car = with_panels([CAR], panel(FORE, min_height_m=1)), place("C", 9, 0)
        made = replace(made, rules=replace(made.rules, overhead_gap_m=0.2))
        assert found(made, car, heights=[{"panel": 1.9}]) == set()
        assert "height/too-high" in found(made, car, heights=[{"panel": 1.89}])

    @pytest.mark.parametrize(
        ("own", "decks", "highest"),
        [(None, None, 3.4), (None, 4, 2.4), (1.6, None, 3.4)],
        ids=["ceiling", "the deck's beam", "its own limit is measured from the panel"],
    )
    def test_on_a_panel(self, own, decks, highest):
        def limit(height):
            return (area("limit", FORE, clear_height_m=height),) if height else ()

        made = with_panels([CAR], panel(FORE, areas=limit(own)), areas=limit(decks))
        assert found(made, on_panel(), heights=[{"panel": highest}]) == set()
        assert "height/too-high" in found(made, on_panel(), heights=[{"panel": highest + 0.01}])

    def test_on_a_panel_under_its_own_limit(self):
        low = panel(FORE, areas=(area("limit", FORE, clear_height_m=1.59),))
        made = with_panels([CAR], low)
        assert "height/too-high" in found(made, on_panel(), heights=[{"panel": 2}])

    def test_on_a_panel_under_another(self):
        made, car = with_panels([CAR], panel(FORE, "a"), panel(FORE, "b")), on_panel(surface="a")
        assert found(made, car, heights=[{"a": 2, "b": 3.8}]) == set()
        assert "height/too-high" in found(made, car, heights=[{"a": 2, "b": 3.79}])
        assert "height/too-high" in found(made, car, heights=[{"a": 2, "b": 2}])

    @pytest.mark.parametrize(("floor_m", "clear"), [(7.1, True), (7.09, False), (3, False)])
    def test_the_deck_above_is_a_ceiling_whatever_the_clear_height_says(self, floor_m, clear):
        made = project([LORRY])
        decks = deck(), deck(FORE, "top", floor_m=floor_m)
        made = replace(made, ship=replace(made.ship, decks=decks))
        assert found(made, place("L", 6, 0)) == (set() if clear else {"height/too-high"})

    def test_the_deck_above_is_a_ceiling_for_a_panel_too(self):
        made = with_panels([CAR], panel(FORE))
        decks = *made.ship.decks, deck(FORE, "top", floor_m=7)
        made = replace(made, ship=replace(made.ship, decks=decks))
        assert found(made, on_panel(), heights=[{"panel": 2.4}]) == set()
        assert "height/too-high" in found(made, on_panel(), heights=[{"panel": 2.41}])

    @pytest.mark.parametrize(("most", "kept"), [(2.75, True), (2.74, False), (None, True)])
    def test_the_mean_height_of_a_surface(self, most, kept):
        made = project([CAR, LORRY], limit_mean_height=True, max_mean_height_m=most)
        mixed = place("C", 5, -1.5), place("L", 10, 1.5)
        assert found(made, *mixed) == (set() if kept else {"headroom/mean-height"})
        assert found(made, mixed[1]) == {"headroom/mean-height"}
        assert found(project([CAR, LORRY], max_mean_height_m=most), mixed[1]) == set()

    def test_headroom_has_no_limit_while_nothing_is_booked(self):
        made = project([replace(CAR, count=0)], limit_mean_height=True)
        assert found(made, place("C", 5, 0)) == {"booking/too-many"}


class TestStrength:
    def test_pressure_on_the_deck(self):
        pressing = replace(CAR, pressure_t_m2=2)
        assert found(on_deck([pressing], max_pressure_t_m2=2), place("C", 5, 0)) == set()
        weaker = on_deck([pressing], max_pressure_t_m2=1.99)
        assert "pressure/weak-floor" in found(weaker, place("C", 5, 0))

    def test_pressure_on_a_hatch(self):
        made = on_deck([LORRY, CAR], areas=(area("limit", FORE, max_pressure_t_m2=0.5),))
        assert found(made, place("L", 5.15, 1.5), place("C", 15, -1.5)) == set()
        assert found(made, place("L", 5.16, 1.5), place("C", 15, -1.5)) == {"pressure/weak-floor"}

    def test_the_load_of_a_surface(self):
        cars = place("C", 5, 0), place("C", 15, 0, 1)
        assert found(on_deck([TWO_CARS], max_load_t=3), *cars) == set()
        assert found(on_deck([TWO_CARS], max_load_t=2.99), *cars) == {"load/surface-load"}


class TestZones:
    EVS = booking("E", "ev", 2)

    def zoned(self, confined=(), **fields):
        zones = (
            area("zone", FORE, accepts=("ev",), **fields),
            area("zone", box(0, -3, 10, 3), "plugs", accepts=("reefer",)),
        )
        return on_deck([self.EVS, CAR], {"confine_tags": confined}, areas=zones)

    def test_a_confined_body_is_wholly_in_a_zone_for_its_tag(self):
        made = self.zoned(("ev",))
        assert found(made, place("E", 12.35, 0), place("C", 5, 0)) == set()
        assert found(made, place("E", 12.34, 0)) == {"zone/outside"}
        assert found(self.zoned(), place("E", 5, 0)) == set()

    def test_an_exclusive_zone_has_no_other_cargo(self):
        made = self.zoned(exclusive=True)
        assert found(made, place("E", 15, 0), place("C", 7.65, 0)) == set()
        assert found(made, place("C", 7.66, 0)) == {"zone/exclusive"}
        assert found(self.zoned(), place("C", 15, 0)) == set()

    def test_a_zone_counts_each_unit_of_its_kind_that_touches_it(self):
        made, first = self.zoned(max_units=1), place("E", 15, 1.5)
        assert found(made, first, place("E", 7.65, 1.5, 1), place("C", 15, -1.5)) == set()
        assert found(made, first, place("E", 7.66, 1.5, 1)) == {"zone/overfull"}


class TestPatrol:
    def patrolled(self, every_m, **fields):
        gaps = PatrolGaps(every_m=every_m, width_m=1)
        return on_deck([TWO_CARS, LORRY], {"patrol_gaps": gaps}, **fields)

    def test_a_gap_divides_the_cargo_only_if_it_is_wide_enough(self):
        first = place("C", 5, 1.5)
        assert found(self.patrolled(6), first, place("C", 10.7, -1.5, 1)) == set()
        assert found(self.patrolled(6), first, place("C", 10.69, -1.5, 1)) == {"patrol/no-gap"}

    def test_a_block_is_no_longer_than_the_distance_between_gaps(self):
        cars = place("C", 10, 0), place("C", 5, 0, 1)
        assert found(self.patrolled(9.7), *cars) == set()
        assert found(self.patrolled(9.69), *cars) == {"patrol/no-gap"}
        assert found(self.patrolled(9.69, fire_patrol=False), *cars) == set()

    def test_a_long_unit_closes_the_gap_beside_it(self):
        units = place("L", 7.5, 1.5), place("C", 5.1, -1.5), place("C", 14, -1.5, 1)
        assert found(self.patrolled(10), *units) == {"patrol/no-gap"}

    def test_the_fault_names_just_the_block_that_is_too_long(self):
        gaps = PatrolGaps(every_m=6, width_m=1)
        made = on_deck([booking("C", count=5)], {"patrol_gaps": gaps}, outline=box(0, -3, 50, 3))
        cars = [place("C", x_m, 0, unit) for unit, x_m in enumerate((5, 12, 19, 24, 31))]
        [fault] = check(made, plan(made, *cars)).faults
        assert fault.units == (("C", 2), ("C", 3))
        assert found(made, *cars[:4]) == {"patrol/no-gap"}

    def test_a_panel_is_not_patrolled(self):
        made = with_panels([CAR], panel(FORE))
        gaps = PatrolGaps(every_m=2, width_m=1)
        made = replace(made, rules=replace(made.rules, patrol_gaps=gaps))
        assert found(made, on_panel(), heights=[{"panel": 2}]) == set()


class TestAccess:
    BLOCKED = frozenset({"access/blocked"})

    @pytest.mark.parametrize("trip", [(0, 1), (1, 2)])
    def test_past_cargo_that_stays(self, trip):
        for breadth_m, expected in ((4, set()), (4.04, self.BLOCKED)):
            stays = booking("S", trip=(0, 2), breadth_m=breadth_m)
            made = project([booking("C", trip=trip), stays], side_gap_m=0)
            assert found(made, place("C", 17, 0), place("S", 8, 3 - breadth_m / 2)) == expected

    def test_between_two_units_in_a_row(self):
        """The quick test takes a row for one block, so it has to be followed by the exact one."""
        narrow = booking("C", length_m=0.5, breadth_m=0.5, weight_t=0.1)
        made = project([narrow, booking("S", count=2, trip=(0, 2))], end_gap_m=0, side_gap_m=0)
        vessel = ship([deck(box(0, -3, 10.2, 3))], [ramp("shore", "main", (1, -2))])
        made = replace(made, ship=vessel)
        for second_m, expected in ((7.7, set()), (7.5, self.BLOCKED)):
            row = place("S", 2.4, 0), place("S", second_m, 0, 1)
            assert found(made, *row, place("C", 5, 2)) == expected

    @pytest.mark.parametrize(
        ("across", "passes"),
        [
            (area("obstacle", ACROSS), False),
            (area("keep_clear", ACROSS), True),
            (area("limit", ACROSS, clear_height_m=1.6), True),
            (area("limit", ACROSS, clear_height_m=1.59), False),
            (area("limit", ACROSS, max_pressure_t_m2=0.16), True),
            (area("limit", ACROSS, max_pressure_t_m2=0.15), False),
        ],
    )
    def test_over_what_lies_across_the_deck(self, across, passes):
        made = on_deck([CAR], areas=(across,))
        assert found(made, place("C", 15, 0)) == (set() if passes else self.BLOCKED)

    @pytest.mark.parametrize(
        ("deck_limit", "ramp_limit"),
        [
            ({"max_load_t": 1.5}, {}),
            ({"max_pressure_t_m2": 0.16}, {}),
            ({}, {"max_weight_t": 1.5}),
        ],
    )
    def test_like_vehicles_are_told_apart_by_weight_on_the_way(self, deck_limit, ramp_limit):
        ramps = [ramp("shore", "main"), ramp("main", "top", (2, 0), **ramp_limit)]
        vessel = ship([deck(**deck_limit), deck(id="top")], ramps)
        made = project([CAR, booking("HEAVY", weight_t=1.51)], vessel)
        units = place("C", 15, 1.5, surface="top"), place("HEAVY", 15, -1.5, surface="top")
        faults = check(made, plan(made, *units)).faults
        assert {(fault.rule, *fault.units) for fault in faults} == {("access", ("HEAVY", 0))}

    @pytest.mark.parametrize(("limit", "most"), [("width_m", 2), ("max_height_m", 1.5)])
    def test_through_a_ramp(self, limit, most):
        for figure, expected in ((most, set()), (most - 0.01, self.BLOCKED)):
            vessel = ship(ramps=[ramp("shore", "main", **{limit: figure})])
            assert found(project([CAR], vessel), place("C", 15, 0)) == expected

    def test_a_ramp_works_both_ways(self):
        ramps = [ramp("shore", "main"), ramp("top", "main", id="down")]
        vessel = ship([deck(), deck(id="top")], ramps)
        assert found(project([CAR], vessel), place("C", 15, 0, surface="top")) == set()

    def test_a_ramp_beyond_a_wall_is_of_no_use(self):
        onward = replace(ramp("main", "top"), start=RampEnd(surface="main", at=(15, 0)))
        decks = [deck(areas=(area("obstacle", ACROSS),)), deck(id="top")]
        made = project([CAR], ship(decks, [ramp("shore", "main"), onward]))
        assert found(made, place("C", 15, 0, surface="top")) == self.BLOCKED

    def test_a_ramp_ends_on_the_floor(self):
        for x_m, expected in ((0, set()), (-0.05, self.BLOCKED)):
            made = project([CAR], ship(ramps=[ramp("shore", "main", (x_m, 0))]))
            assert found(made, place("C", 15, 0)) == expected

    @pytest.mark.parametrize("port", [0, 1])
    def test_only_by_the_shore_ramps_in_use_at_the_port(self, port):
        ramps = [ramp("shore", "main"), ramp("shore", "main", id="low", max_height_m=1)]
        made = project([CAR], ship(ramps=ramps))
        ports = tuple(Port(name="P", ramps=("low",) if n == port else ()) for n in range(2))
        made = replace(made, voyage=replace(made.voyage, ports=ports))
        [fault] = check(made, plan(made, place("C", 15, 0))).faults
        assert (fault.rule, fault.port, fault.leg) == ("access", port, 0)

    def test_discharge_is_under_the_panels_of_arrival_and_loading_under_those_of_departure(self):
        made = with_panels([replace(LORRY, load_port=1, discharge_port=2)], panel(ACROSS))
        made = replace(made, voyage=replace(made.voyage, ports=project(ports=4).voyage.ports))
        low, high = {"panel": 2}, {"panel": 5}
        assert found(made, place("L", 14, 0), heights=[low, high, low]) == set()
        assert found(made, place("L", 14, 0), heights=[high, low, high]) == self.BLOCKED

    def test_round_the_units_that_are_loaded_already(self):
        made = on_deck([TWO_CARS], outline=box(0, -1.5, 20, 1.5))
        for loaded_m, expected in ((16, set()), (4, self.BLOCKED)):
            units = place("C", loaded_m, 0, loaded=True), place("C", 10, 0, 1)
            assert found(made, *units) == expected

    def test_a_restowed_unit_is_out_of_the_way_and_needs_a_way_itself(self):
        walled = deck(box(0, -1.5, 30, 1.5), areas=(area("obstacle", box(20, -2, 21, 2)),))
        made = project([THROUGH, booking("D")], ship([walled]), restow=True)
        first = Leg(units=(place("C", 5, 0), place("D", 15, 0)))
        for x_m, expected in ((6, set()), (5, self.BLOCKED), (25, self.BLOCKED)):
            assert codes(made, Plan(legs=(first, Leg(units=(place("C", x_m, 0),))))) == expected

    def test_a_restowed_unit_that_was_loaded_earlier_is_in_nobodys_way(self):
        bookings = [THROUGH, booking("D", trip=(1, 2))]
        made = on_deck(bookings, {"restow": True}, outline=box(0, -1.5, 20, 1.5))
        first = Leg(units=(place("C", 15, 0, loaded=True),))
        second = Leg(units=(place("C", 5, 0, loaded=True), place("D", 15, 0)))
        assert codes(made, Plan(legs=(first, second))) == set()
