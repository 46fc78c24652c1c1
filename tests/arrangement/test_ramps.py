import pytest
import shapely

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.arrangement.ramp_proposals import proposals_in_words, with_proposals
from rostow_desktop.arrangement.ramps import Footprint, footprint, laid, with_ramp_areas
from rostow_desktop.model import replace
from tests import builders as b
from tests.planning.planners import anytime

PLACE = Footprint((10, -6), 0, 40, 4)
FLOOR = b.box(0, -8, 60, 8)


def taken_up(kind, to="upper", **limits):
    floors = {"main": 5, "upper": 10, "top": 15}
    decks = [b.deck(FLOOR, name, floor_m=floor) for name, floor in floors.items()]
    ramp = laid(replace(b.ramp("main", to), id="r", kind=kind, **limits), PLACE)
    ship = with_ramp_areas(b.ship(decks, [ramp]))
    assert with_ramp_areas(ship) is ship
    return {
        (deck.id, area.id): (area.kind, *shapely.Polygon(area.outline).bounds[::2])
        for deck in ship.decks
        for area in deck.areas
    }


def test_the_well_begins_where_the_tallest_vehicle_would_hit_the_beams():
    # It climbs 1 in 8, and 2 m of vehicle under 0.5 m of beams need the last 20 m open.
    assert taken_up("fixed", max_height_m=2) == {
        ("main", "r foot"): ("keep_clear", 7, 10),
        ("main", "r slope"): ("obstacle", 10, 50),
        ("upper", "r well"): ("obstacle", 30, 50),
        ("upper", "r head"): ("keep_clear", 50, 53),
    }


def test_covers_and_platforms_are_driven_over_and_not_parked_on():
    assert taken_up("covered")["upper", "r cover"] == ("keep_clear", 10, 50)
    assert taken_up("covered")["main", "r slope"] == ("obstacle", 10, 50)
    assert {kind for kind, *_ in taken_up("lift").values()} == {"keep_clear"}


def test_a_deck_that_a_ramp_passes_through_loses_that_floor():
    assert taken_up("fixed", to="top")["upper", "r trunk"] == ("obstacle", 10, 50)


@pytest.mark.parametrize("start", ["shore", "main"])
@pytest.mark.parametrize("direction", [0, 37.5, 90, 180, 301])
def test_a_ramp_gives_back_the_footprint_that_it_was_laid_on(start, direction):
    place = Footprint((20, 1), direction, 12, 4)
    found = footprint(laid(replace(b.ramp(start, "upper"), kind="fixed"), place))
    for again in (found, Footprint.from_outline(place.outline)):
        assert again.origin == pytest.approx(place.origin, abs=1e-3)
        assert (again.direction_deg, again.length_m, again.width_m) == (direction, 12, 4)


def bare(ramp):
    start, end = (replace(end, heading_deg=None) for end in (ramp.start, ramp.end))
    return replace(ramp, start=start, end=end, width_m=None)


def test_the_proposals_for_a_drawn_ship_are_its_true_headings_and_near_its_widths():
    ship = b.example("nearly-full").ship
    stripped = replace(ship, ramps=tuple(map(bare, ship.ramps)))
    proposed = with_proposals(stripped)
    for ramp, guess in zip(ship.ramps, proposed.ramps, strict=True):
        assert (guess.start, guess.end) == (ramp.start, ramp.end)
        assert guess.width_m == pytest.approx(ramp.width_m, rel=0.05)
    assert proposals_in_words(stripped, proposed)[1] == (
        "upper-ramp: 3.9 m wide, onto Main deck going aft, onto Upper deck going forward"
    )


def test_proposals_keep_what_is_given_and_pass_over_a_ramp_to_nowhere():
    bow = replace(b.ramp("shore", "main", (58, 0)), width_m=5.0)
    lost = b.ramp("main", "gone")
    first, second = with_proposals(b.ship([b.deck(FLOOR)], [bow, lost])).ramps
    assert (first.width_m, first.end.heading_deg, second) == (5, 180, lost)


@pytest.mark.parametrize(("length_m", "taken"), [(4, False), (6, True)])
def test_a_lift_takes_no_vehicle_longer_than_its_platform(length_m, taken):
    lift = laid(replace(b.ramp("main", "upper"), kind="lift"), Footprint((10, 0), 0, length_m, 4))
    decks = [b.deck(FLOOR), b.deck(FLOOR, "upper")]
    ship = with_ramp_areas(b.ship(decks, [b.ramp("shore", "main"), lift]))
    project = b.project([b.booking("cars", surfaces=("upper",))], ship)
    assert check(project, b.plan(project, b.place("cars", 40, 0, surface="upper"))).sound == taken
    offer = anytime(project, steps=2)
    assert bool(offer and offer.plan().legs[0].units) == taken
