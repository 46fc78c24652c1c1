"""What the model works out from a project."""

import pytest

from rostow_desktop.model import Goods, Port, replace
from tests import builders as b


def cargo(cargo_type=b.CAR, **fields):
    booking = b.booking("B", cargo_type.id, **fields)
    return b.project([booking], types=[cargo_type]).cargo()["B"]


def test_a_booking_takes_what_it_lacks_from_its_type_and_the_rules():
    car = cargo(trip=(1, 4))
    assert (car.length_m, car.breadth_m, car.height_m, car.weight_t) == (4.7, 2, 1.5, 1.5)
    assert (car.cell_length_m, car.cell_breadth_m, car.vcg_m, car.revenue) == (5, 2.5, 0.75, 300)


def test_its_own_figures_come_first():
    roomy = replace(b.EV, side_gap_m=1, end_gap_m=0)
    own = cargo(roomy, length_m=6, breadth_m=3, height_m=2, vcg_m=0, revenue=0, tags=())
    assert (own.cell_length_m, own.cell_breadth_m, own.height_m) == (6, 4, 2)
    assert (own.vcg_m, own.revenue, own.tags) == (0, 0, set())


def test_the_centre_of_gravity_and_the_axle_scale_with_the_length():
    kind = b.cargo_type("van", 4, 2, 2, 2, 1, lcg_m=3, axle_m=0.5)
    assert (cargo(kind).ahead_m, cargo(kind).axle_m) == (1, 0.5)
    assert (cargo(kind, length_m=8).ahead_m, cargo(kind, length_m=8).axle_m) == (2, 1)
    assert cargo(length_m=8).axle_m == 2


def test_the_turning_radius_follows_the_length_unless_it_is_given():
    assert [cargo(length_m=length).turning_radius_m for length in (6, 6.1)] == [4, 6.5]
    assert cargo(replace(b.CAR, turning_radius_m=5)).turning_radius_m == 5


@pytest.mark.parametrize(
    ("of_type", "own", "pressure"), [(None, None, 0.5), (0.1, None, 0.5), (2, None, 2), (2, 1, 1)]
)
def test_pressure_is_never_less_than_weight_over_footprint(of_type, own, pressure):
    kind = replace(b.CAR, pressure_t_m2=of_type)
    assert cargo(kind, length_m=5, weight_t=5, pressure_t_m2=own).pressure_t_m2 == pressure


@pytest.mark.parametrize("goods", [{"dg_class": "3"}, {"un_number": "1"}, {"goods": (Goods(),)}])
def test_any_declaration_makes_cargo_dangerous(goods):
    assert cargo(b.EV, **goods).tags == {"ev", "dg"}


def test_the_usual_headroom_limit_is_the_mean_of_the_two_greatest_heights_booked():
    def limit(*heights_and_counts):
        bookings = [
            b.booking(str(n), height_m=height, count=count)
            for n, (height, count) in enumerate(heights_and_counts)
        ]
        return b.project(bookings, limit_mean_height=True).mean_height_limit_m()

    assert limit((1, 1), (2, 1), (4, 1), (4, 1), (9, 0)) == 3
    assert (limit((2, 1)), limit()) == (2, None)


def test_a_panel_is_stowed_at_the_highest_level_in_its_range():
    outline = b.box(0, 0, 5, 5)
    stowed = [b.panel(outline, levels_m=levels) for levels in ((), (2, 4, 6), (2, 5), (1, 1.8))]
    assert [panel.stowed_height_m for panel in stowed] == [5, 4, 5, 1.8]


def test_a_port_that_names_its_shore_ramps_keeps_the_internal_ones():
    ramps = [b.ramp("shore", "main", id=name) for name in ("bow", "stern")]
    ramps.append(b.ramp("main", "top"))
    project = b.project(vessel=b.ship([b.deck(), b.deck(id="top")], ramps))
    ports = Port(name="A", ramps=("stern",)), Port(name="B")
    project = replace(project, voyage=replace(project.voyage, ports=ports))
    assert [ramp.id for ramp in project.ramps_at(0)] == ["stern", "top-ramp"]
    assert len(project.ramps_at(1)) == 3


@pytest.mark.parametrize("fields", [{"tags": ()}, {"closed": False}])
def test_a_booking_that_overrides_its_type_with_nothing_changes_the_fingerprint(fields):
    plain, own = (b.project([b.booking("B", **given)]) for given in ({}, fields))
    assert plain.fingerprint() != own.fingerprint()


def test_a_type_with_no_size_yet_still_gives_cargo():
    unfinished = cargo(replace(b.CAR, length_m=0, breadth_m=0, axle_m=1), length_m=4)
    assert (unfinished.pressure_t_m2, unfinished.ahead_m, unfinished.axle_m) == (0, 0, 1)
