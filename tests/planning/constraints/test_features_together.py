"""Where two features of a ship meet, both methods keep the rules with no help from the repair."""

import pytest

from rostow_desktop import check
from rostow_desktop.model import InputError, replace
from rostow_desktop.planning.common import check_and_repair
from tests.builders import LORRY, area, booking, box, deck, example, panel, project, ramp, ship
from tests.planning.planners import anytime, exact, placements

CARS = [booking("cars", count=40)]
LORRIES = [booking("lorries", "lorry", 9)]
LANE = box(0, -1.5, 20, 1.5)


def hoistable(*areas, panels=("panel",), clear_height_m=5.0):
    panels = tuple(panel(LANE, name, max_height_m=clear_height_m) for name in panels)
    main = deck(LANE, clear_height_m=clear_height_m, areas=areas, panels=panels)
    ramps = [ramp("shore", "main"), *(ramp("main", each.id) for each in panels)]
    return project(CARS, ship([main], ramps))


def by_way_of_a_light_deck():
    decks = [deck(max_load_t=10), deck(id="upper")]
    return project(LORRIES, ship(decks, [ramp("shore", "main"), ramp("main", "upper")]))


# name: the project, and the revenue of its best sound plan
CASES = {
    "a casing goes up through a panel": (hoistable(area("obstacle", box(15, -2, 20, 2))), 600),
    "a beam holds over a panel": (
        hoistable(area("limit", box(15, -2, 20, 2), clear_height_m=3.0)),
        700,
    ),
    "a panel hangs under a beam that covers it": (
        hoistable(area("limit", LANE, clear_height_m=4.0)),
        800,
    ),
    "two panels in one place carry one tier": (hoistable(panels=("one", "other")), 800),
    "a route keeps off a weak hatch": (
        project(
            LORRIES,
            ship(
                [
                    deck(
                        box(0, -1.5, 40, 1.5),
                        areas=(area("limit", box(10, -2, 15, 2), max_pressure_t_m2=0.3),),
                    )
                ]
            ),
        ),
        400,
    ),
    "a route keeps off a deck that cannot carry the unit": (by_way_of_a_light_deck(), 0),
    "a unit's weight counts if its type's pressure is less": (
        project(
            [booking("heavy", "lorry", weight_t=38)],
            ship([deck(max_pressure_t_m2=1)]),
            types=(replace(LORRY, pressure_t_m2=0.5),),
        ),
        0,
    ),
    "an empty booking lifts no limit": (
        project(
            [booking("car"), *LORRIES, booking("none", "lorry", 0, height_m=4.6)],
            limit_mean_height=True,
        ),
        500,
    ),
    "a deck that lies too low is a ceiling": (
        project(LORRIES, ship([deck(), deck(box(10, -3, 20, 3), "upper", floor_m=6.0)])),
        800,
    ),
}


@pytest.fixture
def verdicts(monkeypatch):
    """Every verdict on a solution, before any repair."""
    found, judge = [], check_and_repair.judge
    monkeypatch.setattr(check_and_repair, "judge", lambda s: found.append(judge(s)) or found[-1])
    return found


@pytest.mark.parametrize("method", [anytime, exact])
@pytest.mark.parametrize("name", CASES)
def test_the_best_plan_is_sound_as_it_is_made(name, method, verdicts):
    voyage, revenue = CASES[name]
    assert method(voyage).verdict.revenue == revenue
    assert all(verdict.sound for verdict in verdicts)


@pytest.mark.parametrize("method", [anytime, exact])
def test_of_two_units_that_would_lock_each_other_in_one_stays_ashore(method, verdicts):
    """Each fits only the ramp at the end where the other has to stand."""
    ends = {"aft": box(0, -2, 20, 2), "fore": box(20, -2, 40, 2)}
    zones = tuple(area("zone", outline, tag, accepts=(tag,)) for tag, outline in ends.items())
    ramps = [
        ramp("shore", "main", (1, 0), "low", max_height_m=2),
        ramp("shore", "main", (39, 0), "narrow", width_m=2.6),
    ]
    bookings = [
        booking("tall", "lorry", tags=("aft",)),
        booking("wide", breadth_m=2.8, tags=("fore",)),
    ]
    vessel = ship([deck(box(0, -1.7, 40, 1.7), areas=zones)], ramps)
    voyage = project(bookings, vessel, confine_tags=tuple(ends))
    made = method(voyage).plan()
    assert any(fault.rule == "order" for verdict in verdicts for fault in verdict.faults)
    assert len(placements(made)) == 1
    assert check(voyage, made).sound


@pytest.mark.parametrize(("rule", "words"), [("driving", "driving rule"), ("booklet", "booklet")])
def test_the_exact_method_says_which_rule_it_cannot_honour(rule, words):
    voyage = example("shuttle")
    voyage = replace(voyage, rules=replace(voyage.rules, driving=rule == "driving"))
    with pytest.raises(InputError, match=f"exact method cannot honour the [a-z ]*{words}"):
        exact(voyage)
