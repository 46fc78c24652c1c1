"""Pins, units already loaded, and re-planning with few changes."""

import pytest

from rostow_desktop import check
from rostow_desktop.model import replace
from tests.builders import area, booking, box, deck, panel, place, plan, project, ramp, ship
from tests.example_plans import planned
from tests.planning.late_changes import moved, with_late_changes
from tests.planning.planners import anytime, exact, placements, replanned

ONE_LANE = box(0, -1.5, 20, 1.5)
METHODS = [anytime, exact, replanned]


def holding(voyage, *units, **options):
    return replace(voyage, plan=plan(voyage, *units, **options))


@pytest.mark.parametrize("method", METHODS)
def test_a_pinned_unit_is_kept_exactly(method):
    pinned = place("cars", 11.2345, 0.321, 7, angle_deg=12.5, pinned=True)
    offer = method(holding(project([booking("cars", count=20)]), pinned))
    assert offer.verdict.sound and offer.verdict.revenue > 200
    assert placements(offer.plan())["cars", 7] == pinned


@pytest.mark.parametrize("method", METHODS)
def test_nothing_is_planned_behind_a_unit_already_loaded(method):
    voyage = project([booking("cars", count=20)], ship([deck(ONE_LANE)]))
    for flag, revenue in (("pinned", 400), ("loaded", 200)):
        assert (
            method(holding(voyage, place("cars", 7.5, 0, **{flag: True}))).verdict.revenue
            == revenue
        )


@pytest.mark.parametrize("method", METHODS)
def test_nothing_that_stays_blocks_a_pinned_unit(method):
    bookings = [booking("short", trip=(0, 1)), booking("long", count=9, trip=(0, 2))]
    voyage = holding(
        project(bookings, ship([deck(ONE_LANE)])), place("short", 12.5, 0, pinned=True)
    )
    offer = method(voyage)
    assert (offer.verdict.sound, offer.verdict.revenue) == (True, 300)


@pytest.mark.parametrize("method", METHODS)
def test_a_pinned_panel_keeps_its_height(method):
    main = deck(ONE_LANE, panels=(panel(ONE_LANE),))
    voyage = project(
        [booking("cars", count=20)], ship([main], [ramp("shore", "main"), ramp("main", "panel")])
    )
    for height, revenue in ((2.345, 800), (4.5, 400)):
        (leg,) = plan(voyage, heights=[{"panel": height}]).legs
        pinned = replace(plan(voyage), legs=(replace(leg, pinned_panels=("panel",)),))
        made = method(replace(voyage, plan=pinned)).plan()
        assert (made.revenue, made.legs[0].panel_heights_m, made.legs[0].pinned_panels) == (
            revenue,
            {"panel": height},
            ("panel",),
        )


@pytest.mark.parametrize("method", [anytime, replanned])
def test_a_pin_that_breaks_a_rule_is_kept_and_stays_flagged(method):
    voyage = project(
        [booking("cars", count=20)], ship([deck(areas=(area("keep_clear", box(15, -3, 20, 3)),))])
    )
    offer = method(holding(voyage, place("cars", 17.5, 1.75, pinned=True)))
    assert [fault.rule for fault in offer.verdict.faults] == ["place"]
    assert offer.verdict.revenue == 700
    assert offer.notes[0].startswith("Kept as pinned")


def test_an_unchanged_project_keeps_its_plan():
    stowage = planned("island-hops")
    voyage = replace(stowage.project, plan=stowage.plan)
    made = replanned(voyage).plan()
    assert moved(voyage, made) == []
    assert [leg.panel_heights_m for leg in made.legs] == [
        leg.panel_heights_m for leg in stowage.plan.legs
    ]


def test_a_dragged_zone_moves_only_what_it_must():
    def with_zone(aft):
        zone = area("zone", box(aft, -3, aft + 5, 3), accepts=("ev",))
        bookings = [booking("cars", count=6), booking("evs", "ev", 2)]
        return project(bookings, ship([deck(areas=(zone,))]), confine_tags=("ev",))

    voyage = replace(with_zone(15), plan=anytime(with_zone(0)).plan())
    offer = replanned(voyage)
    assert (offer.verdict.sound, offer.verdict.revenue) == (True, 840)
    assert len(moved(voyage, offer.plan())) == 4


def test_a_corrected_weight_is_put_right_by_a_swap():
    def weighing(weights):
        bookings = [
            booking(f"T{n}", "lorry", optional=False, weight_t=w) for n, w in enumerate(weights)
        ]
        return project(bookings, ship(max_roll_moment_tm=5))

    spots = [(5, -1.5), (15, -1.5), (5, 1.5), (15, 1.5)]
    before = plan(
        weighing((10, 20, 10, 20)), *(place(f"T{n}", *spot) for n, spot in enumerate(spots))
    )
    voyage = replace(weighing((20, 20, 10, 10)), plan=before)
    offer = replanned(voyage)
    assert offer.verdict.sound
    assert len(moved(voyage, offer.plan())) == 2


@pytest.mark.parametrize("seed", range(3))
def test_no_shows_and_late_trailers_move_few_units(seed):
    stowage = planned("freight-weighed")
    voyage = with_late_changes(stowage.project, stowage.plan, seed)
    made = replanned(voyage).plan()
    assert check(voyage, made).sound
    assert len(moved(voyage, made)) <= 10
