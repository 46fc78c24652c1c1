import json

import pytest

from rostow_desktop.files.project_file import encode, load_project
from rostow_desktop.model import GmLimit, InputError, Port, replace
from rostow_desktop.model.booklet_checks import booklet_problems
from rostow_desktop.model.validation import errors
from tests import barge
from tests import builders as make

CURVE = GmLimit(draught_m=2, min_gm_m=1), GmLimit(draught_m=6, min_gm_m=0.5)
ROWS = barge.booklet().hydrostatics


def problems(**changes):
    found = booklet_problems(barge.booklet(**{"gm_limits": CURVE, **changes}))
    return [(problem.severity, problem.message) for problem in found]


def with_row(index, **changes):
    return *ROWS[:index], replace(ROWS[index], **changes), *ROWS[index + 1 :]


def test_true_booklets_have_no_problem():
    assert problems(tanks=barge.BALLAST + barge.HEELING, frames=(barge.midships(),)) == []
    assert booklet_problems(make.example("shuttle").ship.stability) == []


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"hydrostatics": ROWS[:1]}, "hydrostatic table: it needs at least two rows"),
        ({"hydrostatics": with_row(4, draught_m=2.7)}, "row 5: the draught is 2.7, out of order"),
        ({"hydrostatics": with_row(4, displacement_t=600)}, "row 5: the displacement is 600, out"),
        ({"hydrostatics": with_row(4, mct_tm_cm=0)}, "row 5: MCT is 0; it must be more than 0"),
        ({"hydrostatics": with_row(4, km_m=float("nan"))}, "row 5: KM is not a number"),
        ({"hydrostatics": with_row(4, km_m=1.2)}, "row 5: KM is 1.2 m, which is below"),
        ({"hydrostatics": with_row(4, km_m=180)}, "row 5: KM is 180 m. Is that the longitudinal"),
        ({"hydrostatics": with_row(0, lcf_m=-1.5)}, "row 1: LCF is -1.5 m, far from midships"),
        ({"lightship_lcg_m": -2}, "the lightship's LCG is -2 m, far from midships"),
        ({"min_trim_m": 1}, "the least trim is more than the greatest"),
        ({"gm_limits": CURVE[::-1]}, "GM limit curve, row 2: the draught is 2, out of order"),
        ({"tanks": (barge.tank("a"), barge.tank("a"))}, 'row 2: an earlier tank is also called "a'),
        ({"tanks": (barge.tank(" "),)}, "row 1: the tank has no name"),
        ({"tanks": (barge.tank("a", capacity_t=0),)}, "row 1: the capacity is 0"),
        ({"tanks": (barge.tank("a", contents_t=201),)}, "row 1: 201 t is more than its 200 t"),
        ({"tanks": (barge.tank("a", bottom_m=2),)}, "row 1: the bottom, 2 m, is above the centre"),
        ({"tanks": (barge.tank("a", ballast=True, heeling=True),)}, "and not both"),
        ({"tanks": (barge.tank("a", heeling=True),)}, "needs its usual contents"),
        ({"tanks": (barge.tank("a"),) * 301}, "301 rows; Rostow takes at most 300"),
        ({"frames": (replace(barge.midships(), hull=()),)}, "row 1: the frame needs at least one"),
        ({"frames": (barge.midships(min_shear_t=5, max_shear_t=-5),)}, "more than the greatest"),
        (
            {"frames": (replace(barge.midships(), hull=barge.midships().hull[::-1]),)},
            "hull table of frame 1, row 2: the displacement is 4000, out of order",
        ),
    ],
)
def test_an_error_names_its_row(change, words):
    severity, message = problems(**change)[0]
    assert severity == "error" and words in message
    assert any(words in problem.message for problem in errors(barge.loaded(**change)))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"hydrostatics": ROWS[:9] + ROWS[11:]}, "row 10: it is 0.75 m from row 9"),
        ({"hydrostatics": with_row(8, km_m=13.0)}, "row 9: KM is 13, where the rows beside it"),
        ({"hydrostatics": with_row(16, km_m=5.86)}, "row 17: KM is 5.86, where"),
        ({"hydrostatics": with_row(8, lcb_m=55)}, "row 9: LCB is 55, where"),
        ({"hydrostatics": with_row(8, displacement_t=8400)}, "row 9: the displacement is 8400"),
        ({"hydrostatics": tuple(replace(r, mct_tm_cm=16667) for r in ROWS)}, "MCT is 16667, but"),
        ({"max_draught_m": 6.5}, "row 17: it ends at 6 m, short of the greatest draught"),
        ({"gm_limits": ()}, "GM limit curve: there is none"),
        ({"tanks": (barge.tank("a", x_m=-30),)}, "row 1: x is -30 m, outside the ship"),
        ({"tanks": barge.HEELING[:1]}, "row 1: it is the only heeling tank"),
    ],
)
def test_what_is_not_credible_gets_one_warning(change, words):
    [(severity, message)] = problems(**change)
    assert severity == "warning" and words in message


@pytest.mark.parametrize(
    ("tanks_t", "words"),
    [
        ({"oil": 1}, 'the ship has no tank "oil"'),
        ({"fore": 1}, 'the plan fills tank "fore"'),
        ({"fuel": 201}, 'tank "fuel" cannot hold 201 t'),
        ({"fuel": float("nan")}, 'tank "fuel" cannot hold nan t'),
    ],
)
def test_bunkers_must_fit_the_ships_tanks(tanks_t, words):
    project = barge.loaded(tanks=(barge.tank("fuel"), *barge.BALLAST))
    ports = Port(name="Oslo", tanks_t=tanks_t), Port(name="Kiel")
    [problem] = errors(replace(project, voyage=replace(project.voyage, ports=ports)))
    assert problem.message.startswith(f'port "Oslo": {words}')


def test_only_a_ship_with_a_booklet_may_leave_out_the_plain_limits(tmp_path):
    tree, path = json.loads(encode(barge.loaded())), tmp_path / "barge.rostow"
    for name in ("km_m", "lcg_m", "max_roll_moment_tm", "max_trim_moment_tm"):
        del tree["ship"][name]
    path.write_text(json.dumps(tree), "utf-8")
    assert load_project(path).ship.stability == barge.booklet()
    del tree["ship"]["stability"]
    path.write_text(json.dumps(tree), "utf-8")
    with pytest.raises(InputError, match="lcg_m"):
        load_project(path)
