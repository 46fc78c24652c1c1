from collections import Counter

import pytest

from rostow_desktop.model import replace
from rostow_desktop.model.validation import errors
from rostow_desktop.planning.exact.cell_grids import type_grid
from rostow_desktop.study.folder import Trial
from rostow_desktop.study.payloads import Payloads, ceu
from rostow_desktop.study.statistics import fit, spread
from rostow_desktop.study.voyages import random_voyage
from tests.builders import CAR, booking, example, project


def test_a_voyage_depends_on_its_seed_and_number_alone():
    paper = example("paper")
    assert random_voyage(paper, 1, 7) == random_voyage(paper, 1, 7)
    drawn = {random_voyage(paper, seed, n).voyage.bookings for seed in (1, 2) for n in (1, 2)}
    assert len(drawn) == 4


def test_voyages_follow_the_projects_own_bookings():
    paper = example("paper")
    voyages = [random_voyage(paper, 1, number).voyage for number in range(100)]
    assert max(max(Counter(b.load_port for b in v.bookings).values()) for v in voyages) == 6
    bookings = [b for voyage in voyages for b in voyage.bookings]
    assert {b.type for b in bookings} == {kind.id for kind in paper.cargo_types}
    trailers = {(b.count, b.optional, b.surfaces) for b in bookings if b.type == "trailer"}
    assert trailers == {(1, False, ("main",)), (2, False, ("main",))}


@pytest.mark.parametrize("name", ["paper", "freight-weighed", "island-hops"])
def test_the_mean_voyage_offers_as_much_as_the_projects_own(name):
    def offered(project):
        cargo = project.cargo().values()
        return sum(ceu(c.type) * c.booking.count * len(c.booking.legs) for c in cargo)

    own = example(name)
    mean = sum(offered(random_voyage(own, 1, number)) for number in range(150)) / 150
    assert mean == pytest.approx(offered(own), rel=0.15)


def test_demand_scales_optional_cargo_only():
    own = project([booking("C", count=10), booking("L", "lorry", 3, optional=False)])

    def most(kind, demand):
        voyages = (random_voyage(own, 1, number, demand).voyage for number in range(100))
        return max(b.count for voyage in voyages for b in voyage.bookings if b.type == kind)

    assert most("car", 5) == pytest.approx(5 * most("car", 1), rel=0.1)
    assert most("lorry", 5) == most("lorry", 1) == 3


def test_a_shortened_trip_earns_its_share():
    own = project([booking("C", trip=(0, 2), revenue=500.0)], types=(CAR,))
    bookings = [b for n in range(10) for b in random_voyage(own, 1, n).voyage.bookings]
    assert {(b.trip, b.revenue) for b in bookings} == {((0, 2), 500), ((1, 2), 250)}


@pytest.mark.parametrize("name", ["island-hops", "freight-weighed", "ropax-6-ports", None])
def test_every_sample_can_be_planned(name):
    own = example(name) if name else project()
    payloads = Payloads(own, 1)
    for number in range(5):
        for sample in (random_voyage(own, 1, number), payloads.draw(number).project):
            assert sample.voyage.bookings and not errors(sample)


def test_payloads_span_the_papers_ranges():
    paper = example("paper")
    assert [round(ceu(kind), 2) for kind in paper.cargo_types[:2]] == [0.24, 1.52]
    payloads = Payloads(paper, 1)
    categories, sizes, legs = zip(*(payloads.draw(n).factors for n in range(150)), strict=True)
    assert (set(categories), set(legs)) == (set(range(2, 16)), set(range(1, 6)))
    assert min(sizes) < 0.4 and 3.1 < max(sizes) < 3.6


def test_binaries_are_cells_times_legs_aboard():
    own = project(types=(CAR,))
    payloads = Payloads(own, 1)
    payload = payloads.draw(1)
    voyage = replace(payload.project.voyage, bookings=(booking("A"), booking("B", trip=(0, 3))))
    chosen = type(payload)(replace(payload.project, voyage=voyage), 1.5)
    assert payloads.binaries(chosen) == 4 * len(type_grid(own, "car", "main")) > 0


def test_a_box_leaves_outliers_beyond_its_whiskers():
    box = spread([1, 2, None, 3, 4, 100])
    assert (box.quartiles, box.whiskers, len(box.values)) == ((2, 3, 4), (1, 4), 5)
    assert spread([None]) is None


def test_a_fit_finds_the_effects_and_skips_a_constant_factor():
    factors = [(a, 1.5, b) for a in range(4) for b in range(3)]
    exact = fit(factors, [7 + 2 * a - 5 * b for a, _, b in factors], intercept=True)
    assert exact.effects == pytest.approx((2, None, -5))
    assert (exact.intercept, exact.r_squared) == pytest.approx((7, 1))
    assert fit(factors, [7 + 2 * a for a, _, _ in factors], intercept=False).intercept is None


def test_within_one_per_cent_means_for_good():
    history = ((1, 50), (2, 100), (3, 120), (4, 99.5), (5, 100))
    trial = Trial(plan=None, elapsed_s=9, history=history)
    assert (trial.first_s, trial.near_s) == (1, 4)
    assert replace(trial, history=()).near_s is None


def test_a_payload_sails_with_the_projects_bunkers():
    own = example("nearly-full")
    bunkers = own.voyage.ports[0].tanks_t
    ports = Payloads(own, seed=1).draw(1).project.voyage.ports
    assert bunkers and all(port.tanks_t == bunkers for port in ports)
