import csv
import errno
import os

import openpyxl
import pytest

from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.sequence.port_sequence import port_sequences
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.files.disk import SaveError
from rostow_desktop.files.exports import figure_sheet, unit_sheet
from rostow_desktop.files.spreadsheet import Sheet, save_sheet
from tests import builders as make
from tests.example_plans import planned


def saved(sheet, path):
    save_sheet(sheet, path)
    if path.suffix == ".csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
    titles, *rows = openpyxl.load_workbook(path).active.values
    return [dict(zip(titles, row, strict=True)) for row in rows]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_the_tables_match_the_plan(tmp_path, name):
    stowage = planned("island-hops")
    units = saved(unit_sheet(stowage, port_sequences(stowage), judge(stowage)), tmp_path / name)
    listed = {(int(r["Leg"]), r["Reference"], float(r["x (m)"]), float(r["y (m)"])) for r in units}
    assert len(units) == len(listed)
    assert listed == {
        (leg, unit.label, unit.placement.x_m, unit.placement.y_m)
        for leg, aboard in enumerate(stowage.legs, 1)
        for unit in aboard
    }
    figures = saved(figure_sheet(stowage, Verdict((), 0, out_of_date=True)), tmp_path / name)
    totals = [row for row in figures if row["Deck"] == "Whole ship"]
    assert len(totals) == len(stowage.legs)
    for leg, row in enumerate(totals):
        state = leg_condition(stowage, leg)
        assert int(row["Units"]) == len(stowage.legs[leg])
        assert float(row["GM (m)"]) == pytest.approx(state.gm.value, abs=1e-3)
        roll = float(row["TCG (m)"]) * float(row["Weight (t)"])
        assert roll == pytest.approx(state.moments[0].value, abs=0.2)
    assert {row["Plan state"] for row in figures} == {"Out of date: the project has changed"}


@pytest.mark.parametrize("text", ["=SUM(A1)", "+1+1", "-2+3", "@SUM(A1)", " =1", "\t=1", "#N/A"])
def test_text_is_never_a_formula(tmp_path, text):
    project = make.project([make.booking("C", remark=text, registration="Gdańsk\x07Πειραιάς")])
    stowage = Stowage(project, make.plan(project, make.place("C", 9, -1.5)))
    sheet = unit_sheet(stowage, port_sequences(stowage), judge(stowage))
    [row] = saved(sheet, tmp_path / "out.csv")
    assert row["Remark"].replace("'", "") == text
    assert row["Remark"].startswith("'") == (text != "#N/A")
    assert (row["y (m)"], row["Registration"]) == ("-1.5", "Gdańsk Πειραιάς")
    [row] = saved(sheet, tmp_path / "out.xlsx")
    assert (row["Remark"], row["y (m)"]) == (text, -1.5)
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert {cell.data_type for cell in cells} == {"s", "n"}


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize(
    "text", ["a;=1+1", "a\t@A1", 'a;"=1"', "a\n-1+1", "a; +1", "a,=1", "=1;=2"]
)
def test_no_separator_splits_a_formula_out_of_text(tmp_path, text, separator):
    path = tmp_path / "out.csv"
    save_sheet(Sheet("Units", ["A", "B"], [["first", text]]), path)
    lines = path.read_text("utf-8-sig").splitlines()
    cells = [cell.strip(' "') for line in lines for cell in line.split(separator)]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@"))] == []


def test_a_failed_export_says_why_and_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    sheet, path = Sheet("Units", ["A"], [[1]]), tmp_path / "out.xlsx"
    with pytest.raises(SaveError, match=r"must end in \.csv or \.xlsx"):
        save_sheet(sheet, tmp_path / "out.doc")
    path.write_text("old", "utf-8")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(SaveError, match="No space left"):
        save_sheet(sheet, path)
    assert [file.read_text("utf-8") for file in tmp_path.iterdir()] == ["old"]


def test_the_unit_list_gives_lane_and_place(tmp_path):
    cars = make.project([make.booking("C", count=2)])
    places = make.place("C", 4, -1.5), make.place("C", 12, -1.5, unit=1)
    stowage = Stowage(cars, make.plan(cars, *places))
    rows = saved(unit_sheet(stowage, port_sequences(stowage), judge(stowage)), tmp_path / "out.csv")
    positions = {float(row["x (m)"]): row["Position"] for row in rows}
    assert positions == {12: "lane 1, place 1", 4: "lane 1, place 2"}
