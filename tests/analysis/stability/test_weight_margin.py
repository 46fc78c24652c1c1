import pytest

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.stability.weight_margin import weight_margin
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import GmLimit, replace
from tests import barge
from tests import builders as make

LEAST_GM = (GmLimit(draught_m=3, min_gm_m=6.0),)


def margin(project):
    return weight_margin(Stowage(project, project.plan), 0)


def with_first_booking(project, **changes):
    first, *rest = project.voyage.bookings
    bookings = (replace(first, **changes), *rest)
    return replace(project, voyage=replace(project.voyage, bookings=bookings))


def test_the_margin_is_where_the_checker_begins_to_object():
    project = barge.loaded((700, 50, 0), gm_limits=LEAST_GM)
    found = margin(project)
    assert found.first_limit == "GM" and found.first_t == found.gm_t
    for more_t, sound in ((-1, True), (3, False)):
        heavier = with_first_booking(project, weight_t=700 + found.gm_t + more_t)
        assert check(heavier, heavier.plan).sound == sound
    assert str(found).endswith("heavier before GM reaches its limit.")


def test_the_first_limit_is_named_and_gm_is_given_too():
    # A trim of 0.5 m takes 8,333 t·m, which is 833 t at 10 m.
    found = margin(barge.loaded((700, 40, 0), gm_limits=LEAST_GM))
    assert (found.first_limit, found.first_t) == ("the trim", pytest.approx(133.3, abs=0.2))
    assert "133 t (19%) heavier before the trim reaches its limit, and" in str(found)


def test_the_officers_margin_on_gm_is_there_to_be_used():
    plain = margin(barge.loaded((700, 50, 0), gm_limits=LEAST_GM))
    assert margin(barge.loaded((700, 50, 0), gm_limits=LEAST_GM, gm_margin_m=0.2)) == plain


def test_weighed_cargo_and_the_main_deck_are_left_out():
    main = make.deck(make.box(0, -10, 100, 10), floor_m=4, max_pressure_t_m2=99)
    upper = replace(main, id="upper", floor_m=10)
    bookings = [make.booking(name, "lorry", weight_t=t) for name, t in (("UP", 30), ("LOW", 40))]
    project = make.project(bookings, barge.ship([main, upper]))
    places = make.place("UP", 50, 0, surface="upper"), make.place("LOW", 50, 0)
    project = replace(project, plan=make.plan(project, *places))
    assert (margin(project).unweighed_t, margin(project).first_t) == (30, None)
    assert margin(with_first_booking(project, weighed=True)).unweighed_t == 0


def test_there_is_no_margin_once_a_limit_is_broken():
    assert margin(barge.loaded((900, 40, 0))) is None
