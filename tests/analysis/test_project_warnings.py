import pytest

from rostow_desktop.analysis.project_warnings import review
from rostow_desktop.model import Item, Lane, Port, replace
from rostow_desktop.resources import examples
from tests.builders import area, booking, box, deck, example, panel, project, ramp, ship

SHORE_RAMP = ramp("shore", "main")
UPPER = deck(id="upper", floor_m=8.5)
BOW_TIE = ((0, -3), (20, 3), (20, -3), (0, 3))


def only_problem(made):
    (problem,) = review(made)
    return problem


def with_panels(*panels):
    ramps = [ramp("main", one.id, at=one.outline[0]) for one in panels]
    return ship([deck(panels=panels)], [SHORE_RAMP, *ramps])


def with_areas(*areas):
    return ship([deck(areas=areas)])


@pytest.mark.parametrize("name", sorted(examples()))
def test_the_examples_have_no_problems(name):
    assert review(example(name)) == []


@pytest.mark.parametrize(
    ("vessel", "words", "item"),
    [
        (ship([deck(), UPPER]), "No ramp reaches Upper", Item("deck", "upper")),
        (ship(ramps=[]), "No ramp leads ashore", Item("deck", "main")),
        (ship(ramps=[ramp("shore", "main", (-4, 0))]), "outside Main", Item("ramp", "main-ramp")),
        (
            with_areas(area("obstacle", box(0, -2, 4, 2))),
            'inside "obstacle"',
            Item("ramp", "main-ramp"),
        ),
        (with_panels(panel(box(15, 0, 25, 3))), "reaches outside Main", Item("panel", "panel")),
        (
            with_panels(panel(box(2, 0, 9, 3), max_height_m=7)),
            "above the ceiling",
            Item("panel", "panel"),
        ),
        (
            with_panels(panel(box(2, 0, 9, 3)), panel(box(8, 0, 15, 3), "second")),
            "Second overlaps Panel",
            Item("panel", "second"),
        ),
        (with_areas(area("limit", box(5, 0, 9, 3))), "neither", Item("area", "limit", "main")),
        (with_areas(area("zone", box(5, 0, 9, 3))), "accepts no", Item("area", "zone", "main")),
        (
            with_areas(area("keep_clear", box(30, 0, 39, 3))),
            "outside the outline",
            Item("area", "keep_clear", "main"),
        ),
        (
            ship([deck(lanes=(Lane(id="a", y_m=9, width_m=3, aft_m=0, fore_m=9),))]),
            "outside the outline",
            Item("lane", "a", "main"),
        ),
        (
            ship([deck(), replace(UPPER, floor_m=6)], [SHORE_RAMP, ramp("main", "upper")]),
            "Upper is only 3.00 m above",
            Item("deck", "main"),
        ),
        (ship(min_roll_period_s=60), "no plan can be sound", Item("ship")),
        (ship(estimated=True), "are estimates", Item("ship")),
        (ship(km_m=5), "empty ship", Item("ship")),
    ],
)
def test_each_slip_gets_one_warning_that_leads_to_its_cause(vessel, words, item):
    problem = only_problem(project(vessel=vessel))
    assert words in problem.message
    assert (problem.item, problem.severity) == (item, "warning")


def test_a_deck_is_reached_over_ramps_drawn_in_either_direction():
    decks = [deck(), UPPER, deck(id="top", floor_m=14)]
    ramps = [ramp("top", "upper"), ramp("upper", "main", id="down"), SHORE_RAMP]
    assert review(project(vessel=ship(decks, ramps))) == []


def test_a_self_crossing_outline_is_one_error_and_sets_off_no_warnings():
    problem = only_problem(project(vessel=ship([deck(BOW_TIE)])))
    assert problem.severity == "error"
    assert "crosses itself" in problem.message


def test_confined_evs_need_a_zone():
    bookings = [booking("cars"), booking("B2", "ev", 7)]
    problem = only_problem(project(bookings, confine_tags=("ev", "reefer")))
    assert "EVs are booked (7), but the ship has no EV zone" in problem.message
    assert problem.item == Item("booking", "B2")
    zoned = with_areas(area("zone", box(5, 0, 15, 3), accepts=("ev",)))
    assert review(project(bookings, zoned, confine_tags=("ev",))) == []
    assert review(project(bookings)) == []


def test_unfinished_work_is_reviewed_without_failing():
    vessel = ship([deck(((0, 0),), panels=(panel(()),))], min_roll_period_s=0)
    assert {problem.severity for problem in review(project(vessel=vessel))} == {"error", "warning"}


def test_a_tag_that_differs_only_in_case_or_spaces_is_pointed_out_once():
    problem = only_problem(project([booking(name, tags=("EV ",)) for name in "AB"]))
    assert problem.message.startswith('The tag "EV " of booking "A" is not the same as "ev"')


def test_a_port_that_gives_no_bunkers_is_pointed_out():
    def with_port(port):
        made = example("nearly-full")
        *earlier, last = made.voyage.ports
        return replace(made, voyage=replace(made.voyage, ports=(*earlier, port, last)))

    problem = only_problem(with_port(Port(name="Brevik")))
    assert '"fuel-p", "fuel-s", "fresh-water" on leaving Brevik' in problem.message
    assert (problem.item, problem.severity) == (Item("port", "2"), "warning")
    stated = {"fuel-p": 100.0, "fuel-s": 0.0, "fresh-water": 0.0}
    assert review(with_port(Port(name="Brevik", tanks_t=stated))) == []
