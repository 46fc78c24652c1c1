import math

import pytest

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stability.tanks import pumping
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import GmLimit, Port, replace
from tests import barge
from tests import builders as make

FUEL = barge.tank("fuel", 60, capacity_t=1000, z_m=2.0, fsm_tm=1200, contents_t=500)
LORRY = (500, 30, 2)


def condition(project, leg=0):
    return leg_condition(Stowage(project, project.plan), leg)


def faults(project):
    return [fault.message for fault in check(project, project.plan).faults]


def worked(**changes):
    changes = {"tanks": (FUEL,), "frames": (barge.midships(),), **changes}
    return barge.loaded(LORRY, **changes)


def test_a_box_floats_as_worked_by_hand():
    """6,000 t at 3 m: the lightship, the lorry 10 m up, and half a tank with its centre 1 m up."""
    now = condition(worked())
    assert now.displacement_t == 6000
    assert now.kg_m == pytest.approx((5000 * 6 + 500 * 10 + 500 * 1) / 6000)
    assert now.gm.value == pytest.approx(12.6111 - 5.9167 - 0.2, abs=1e-4)
    # 500 t at 20 m aft and 500 t at 10 m forward, over 16,667 t·m for a metre.
    assert now.draughts.trim.value == pytest.approx(0.3)
    draughts = now.draughts.aft.value, now.draughts.mean.value, now.draughts.fore_m
    assert draughts == pytest.approx((3.15, 3.0, 2.85))
    assert now.heel.value == pytest.approx(1.470, abs=1e-3)
    [frame] = now.frames
    assert frame.shear.value == pytest.approx(2500 + 500 - 3000 - 0.3 * 250)
    assert frame.bending.value == pytest.approx(-500 * 25 + 500 * 20 - 75 * 100 / 3)
    assert (now.heel_words, now.draughts.trim.reading) == ("1.5° to port", "0.30 m by the stern")
    assert faults(worked()) == []


def test_a_unit_across_a_frame_counts_by_the_part_aft_of_it():
    project = barge.loaded((97, 50, 0), frames=(barge.midships(),))
    [frame] = condition(project).frames
    assert frame.shear.value == pytest.approx(0)
    assert frame.bending.value == pytest.approx(48.5 * 9.7 / 4 - 48.5 * 25)


def test_she_trims_about_her_centre_of_flotation():
    rows = tuple(replace(row, lcf_m=44) for row in barge.booklet().hydrostatics)
    afloat = condition(worked(hydrostatics=rows, aft_perpendicular_m=4)).draughts
    assert (afloat.aft.value, afloat.mean.value) == pytest.approx((3.12, 2.97))


@pytest.mark.parametrize(("tonnes", "slack"), [(0, 0), (0.01, 1), (979, 1), (980, 0), (1000, 0)])
def test_only_a_slack_tank_has_a_free_surface(tonnes, slack):
    now = condition(worked(tanks=(replace(FUEL, contents_t=tonnes),)))
    assert now.free_surface_m * now.displacement_t == pytest.approx(1200 * slack)


CURVE = GmLimit(draught_m=2, min_gm_m=8), GmLimit(draught_m=4, min_gm_m=6)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"gm_limits": CURVE}, "GM is 6.49 m, under the least of 7.00 m"),
        ({"gm_margin_m": 6.5}, "under the least of 6.65 m, which includes the margin of 6.5 m"),
        ({"max_draught_m": 2.9}, "Mean draught is 3.00 m, over the limit of 2.90 m"),
        ({"max_draught_m": 2.997}, "Mean draught is 3.000 m, over the limit of 2.997 m"),
        ({"min_draught_aft_m": 3.2}, "Draught aft is 3.15 m, under the least of 3.20 m"),
        ({"max_trim_m": -0.1}, "0.30 m by the stern, and the limit is 0.10 m by the head"),
        ({"min_trim_m": 0.4}, "0.30 m by the stern, and the limit is 0.40 m by the stern"),
        ({"max_heel_deg": 1}, "Heel is 1.5° to port, and the limit is 1.0° to port"),
        ({"frames": (barge.midships(min_shear_t=-70),)}, "Shear force at 50 m is -75 t"),
        ({"frames": (barge.midships(max_shear_t=-80),)}, "Shear force at 50 m is -75 t"),
        ({"frames": (barge.midships(min_bending_tm=-4000),)}, "Bending moment at 50 m is -5,000"),
        ({"frames": (barge.midships(max_bending_tm=-6000),)}, "Bending moment at 50 m is -5,000"),
    ],
)
def test_each_limit_is_a_fault_in_words(change, words):
    [message] = faults(worked(**change))
    assert words in message


def test_a_stiff_ship_is_a_fault():
    project = worked()
    project = replace(project, ship=replace(project.ship, min_roll_period_s=6))
    assert faults(project) == ["GM is 6.49 m, over the limit of 4.02 m"]


@pytest.mark.parametrize("rows", [slice(5, None), slice(4)])
def test_a_displacement_off_the_table_is_the_only_fault(rows):
    project = worked(hydrostatics=barge.booklet().hydrostatics[rows], max_heel_deg=0.1)
    [message] = faults(project)
    assert message.startswith("The displacement, 6,000 t, is off the hydrostatic table")


def test_a_ship_without_positive_gm_has_no_heel():
    project = worked()
    project = replace(project, ship=replace(project.ship, lightship_vcg_m=15))
    assert condition(project).heel_words == "unstable"
    assert faults(project) == ["GM is -1.01 m, under the least of 0.15 m"]


def test_no_figure_is_trusted_from_a_booklet_with_errors():
    project = worked(hydrostatics=())
    assert condition(project).draughts is None
    assert "The stability booklet has errors" in faults(project)


def test_the_port_gives_the_bunkers():
    project = barge.loaded((500, 50, 0, (0, 2)), tanks=(FUEL,))
    ports = (Port(name="A"), Port(name="B", tanks_t={"fuel": 100}), Port(name="C"))
    project = replace(project, voyage=replace(project.voyage, ports=ports))
    assert [condition(project, leg).displacement_t for leg in (0, 1)] == [6000, 5600]


@pytest.mark.parametrize(
    ("contents", "words"),
    [
        ({"fuel": 1}, 'no ballast or heeling tank "fuel"'),
        ({"port": 201}, 'Tank "port" cannot hold 201 t'),
        ({"port": -1}, 'Tank "port" cannot hold -1 t'),
        ({"heel-p": 60}, "The heeling tanks hold 110.0 t in all, and have to keep 100.0 t"),
    ],
)
def test_impossible_ballast_is_a_fault(contents, words):
    project = barge.loaded((100, 50, 0), tanks=(FUEL, *barge.BALLAST, *barge.HEELING))
    project = replace(project, ship=replace(project.ship, max_cargo_t=1e4))
    assert faults(barge.with_ballast(project, {"heel-p": 60, "heel-s": 40})) == []
    assert words in faults(barge.with_ballast(project, contents))[0]


def test_pumping_is_the_change_since_the_leg_before():
    project = barge.loaded((100, 50, 0, (0, 2)), tanks=barge.BALLAST)
    project = barge.with_ballast(project, {"fore": 200, "aft": 50}, {"aft": 50, "port": 20})
    changes = [(state.tank.id, tonnes) for state, tonnes in pumping(project, project.plan, 1)]
    assert changes == [("fore", -200), ("port", 20)]


def test_without_a_booklet_a_heel_of_degrees_is_sound_and_not_green():
    project = make.project([make.booking("B", "lorry", weight_t=40)])
    heeled = check(project, make.plan(project, make.place("B", 10, 1.5)))
    degrees = math.degrees(math.atan(40 * 1.5 / (1040 * 1.5)))
    assert heeled.sound and heeled.tone == "warning"
    assert f"She heels {degrees:.1f}° to port on leg 1" in heeled.lines
    assert not check(project, make.plan(project, make.place("B", 10, 0))).cautions
