import pytest

from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.files.condition_sheet import condition_sheet
from tests import barge


def rows_of(project):
    stowage = Stowage(project, project.plan)
    sheet = condition_sheet(stowage, judge(stowage))
    return [dict(zip(sheet.titles, row, strict=True)) for row in sheet.rows]


def test_the_weights_add_up_to_the_condition_and_the_pumping_is_given():
    project = barge.loaded((400, 30, 1, (0, 2)), tanks=barge.BALLAST, frames=(barge.midships(),))
    rows = rows_of(barge.with_ballast(project, {"fore": 200}, {"fore": 100, "port": 20}))
    *weights, total, frame = (row for row in rows if row["Leg"] == 2)
    assert sum(row["Weight (t)"] for row in weights) == total["Weight (t)"] == 5520
    for axis in ("LCG (m)", "TCG (m)", "VCG (m)"):
        moment = sum(row["Weight (t)"] * row[axis] for row in weights)
        assert moment / 5520 == pytest.approx(total[axis])
    assert total["FSM (tm)"] == pytest.approx(200)
    assert total["Trim by the stern (m)"] == pytest.approx((400 * 20 - 100 * 45) / 16666.67)
    changes = {
        row["Item"]: row["Change in port (t)"] for row in weights if row["Kind"] == "Ballast"
    }
    assert changes == {"fore": -100, "aft": 0, "port": 20, "starboard": 0}
    assert frame["Frame at x (m)"] == 50
    assert all("does not replace the approved" in row["Plan state"] for row in rows)


def test_no_figure_is_given_from_off_the_table():
    project = barge.loaded((400, 50, 0), hydrostatics=barge.booklet().hydrostatics[8:])
    total = rows_of(project)[-1]
    assert (total["Weight (t)"], total["GM (m)"], total["Mean draught (m)"]) == (5400, None, None)
    assert "off the hydrostatic table" in total["Plan state"]
