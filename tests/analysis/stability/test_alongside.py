import pytest

from rostow_desktop.analysis.stability.alongside import Alongside
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stowage import Stowage
from tests import barge

TWO_A_SIDE = (150, 20, 8), (150, 80, 8), (150, 20, -8), (150, 80, -8)


def loading(project, order):
    stowage = Stowage(project, project.plan)
    return Alongside(stowage, 0, [], [stowage.legs[0][n] for n in order])


def test_one_side_first_is_warned_of_and_side_by_side_is_not():
    project = barge.loaded(*TWO_A_SIDE)
    # 2,400 t·m on 5,300 t, with a GM of 7.7 m.
    assert loading(project, (0, 1, 2, 3)).warning() == (
        "The order of work heels her 3.4° to port alongside, after 2 moves."
    )
    assert loading(project, (0, 2, 1, 3)).warning() is None


def test_a_call_runs_from_the_last_departure_to_the_next():
    weights = (150, 20, 8, (0, 1)), (100, 50, 0, (0, 2)), (100, 70, -8, (1, 2))
    project = barge.loaded(*weights, tanks=barge.BALLAST)
    project = barge.with_ballast(project, {"starboard": 150}, {"port": 100})
    stowage = Stowage(project, project.plan)
    call = Alongside(stowage, 1, stowage.movers(1, 0), stowage.movers(1, 1))
    for step, leg in ((0, 0), (2, 1)):
        expected = leg_condition(stowage, leg)
        assert call.condition(step).gm.value == pytest.approx(expected.gm.value)
        assert call.condition(step).draughts.fore_m == pytest.approx(expected.draughts.fore_m)
    assert call.condition(1).displacement_t == pytest.approx(5000 + 100 + 75 + 50)
    assert call.heels_deg() == pytest.approx([call.condition(n).heel.value for n in range(3)])


def test_she_is_upright_before_the_first_cargo_and_after_the_last():
    project = barge.loaded((150, 20, 8), tanks=barge.BALLAST, lightship_tcg_m=0.05)
    project = barge.with_ballast(project, {"starboard": 180})
    stowage = Stowage(project, project.plan)
    assert Alongside(stowage, 0, [], stowage.legs[0]).heels_deg()[0] == pytest.approx(0)
    assert Alongside(stowage, 1, stowage.legs[0], []).heels_deg()[-1] == pytest.approx(0)
