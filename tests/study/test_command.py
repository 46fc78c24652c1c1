import csv
import io
import os
import shutil
import signal
import subprocess
import sys

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.cli.main import main
from rostow_desktop.files.project_file import load_project, save_project
from rostow_desktop.model import replace
from rostow_desktop.planning.common.settings import Result
from tests.builders import EV, booking
from tests.study.voyages import ferry

pytestmark = pytest.mark.usefixtures("qapp")
QUICK = ["--voyages", "1", "--timed", "1", "--iterations", "5", "--time-limit", "60", "--jobs", "2"]
FORMULA = "=SUM(A1) <b>car</b>"


def words(root, *more):
    return ["study", str(root / "ferry.rostow"), "-o", str(root / "out"), *QUICK, *more]


def table(root, name):
    with open(root / "out" / f"{name}.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def saved(root):
    return {path.name: path.stat().st_mtime_ns for path in (root / "out/searches").glob("[!.]*")}


@pytest.fixture(scope="module")
def finished(tmp_path_factory, qapp):
    root = tmp_path_factory.mktemp("study")
    project = ferry([booking("E", "ev", 200)], fire_patrol=False)
    save_project(replace(project, cargo_types=(replace(EV, name=FORMULA),)), root / "ferry.rostow")
    assert main(words(root, "--timed", "0")) == 0
    return root


@pytest.fixture
def root(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "copy")


def test_the_tables_hold_the_loss_and_keep_text_as_text(finished):
    rows = {row["Variant"]: row for row in table(finished, "revenue")}
    assert (rows["No measures"]["Units aboard"], rows["Zones"]["Units aboard"]) == ("8", "2")
    assert rows["Zones"]["Revenue lost (%)"] == rows["All measures"]["Revenue lost (%)"] == "75.0"
    assert rows["Patrol gaps"]["Remark"] == "Does not apply: no deck is marked for the fire patrol"
    assert table(finished, "summary")[0]["Median"] == "75.0"
    assert table(finished, "bookings")[0]["Cargo type"] == f"'{FORMULA}"
    assert len(table(finished, "payloads")) == 300
    assert float(table(finished, "regression")[1]["Legs"]) > 0


def test_the_figures_show_the_numbers(finished):
    out = finished / "out"
    for name, text in (
        ("16-revenue", "75.0%"),
        ("17-time", "No samples"),
        ("18-model-size", "does not vary"),
    ):
        assert text in " ".join(
            PdfReader(out / f"figure-{name}.pdf").pages[0].extract_text().split()
        )
        assert QImage(str(out / f"figure-{name}.png")).width() == 1520


def test_each_voyage_opens_with_a_sound_plan(finished):
    voyage = load_project(finished / "out/voyages/voyage-001.rostow")
    assert "ev" in voyage.rules.confine_tags
    assert not check(voyage, voyage.plan).warnings


def test_resuming_makes_only_what_is_missing_or_damaged_and_repeats_it(root, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def fileno(self):
            return 2

    monkeypatch.setattr("os.get_terminal_size", lambda *_: os.terminal_size((80, 24)))
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    before, revenue = saved(root), [row["Revenue"] for row in table(root, "revenue")]
    (root / "out/searches/voyage-001-zones.json").write_text('{"plan": {"le', "utf-8")
    assert main(words(root)) == 0
    assert saved(root)["voyage-001-none.json"] == before["voyage-001-none.json"]
    assert [row["Revenue"] for row in table(root, "revenue")] == revenue
    timed = table(root, "payloads")[0]
    assert 0 < float(timed["First plan (s)"]) <= float(timed["Within 1% (s)"])
    assert "\r[########................] 1 of 3 searches" in terminal.getvalue()


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (["--seed", "2"], "made with --seed 1."),
        (["--iterations", "9", "--time-limit", "3"], "--time-limit 60 and --iterations 5."),
    ],
)
def test_other_settings_are_refused(root, capsys, more, cause):
    before = saved(root)
    assert main(words(root, *more)) == 2
    assert cause in capsys.readouterr().err
    assert saved(root) == before


def test_another_project_is_refused(root, capsys):
    save_project(ferry(), root / "ferry.rostow")
    assert main(words(root)) == 2
    assert "a study of another project" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("place", "cause"), [(".", "holds other files"), ("ferry.rostow", "it is not a folder")]
)
def test_the_users_own_files_are_left_alone(root, capsys, place, cause):
    assert main(words(root, "-o", str(root / place))) == 2
    assert cause in capsys.readouterr().err
    assert sorted(path.name for path in root.iterdir()) == ["ferry.rostow", "out"]


def test_a_voyage_with_must_load_cargo_ashore_is_left_out_and_said_to_be(tmp_path, capsys):
    homeless = ferry([booking("E", "ev", optional=False)], (), False, confine_tags=("ev",))
    save_project(replace(homeless, cargo_types=(EV,)), tmp_path / "ferry.rostow")
    assert main(words(tmp_path, "--timed", "0")) == 0
    assert "Zones: 1 of 1 voyages are left out" in capsys.readouterr().out
    assert table(tmp_path, "summary")[0]["Samples"] == "0"
    assert table(tmp_path, "revenue")[1]["Remark"].startswith("Not comparable")


def test_a_failed_search_is_told_and_not_saved(root, capsys, monkeypatch):
    failed = Result(plan=None, verdict=None, ending="failed", elapsed_s=1, notes=("it crashed",))
    monkeypatch.setattr("rostow_desktop.study.searches.solve", lambda *_: failed)
    assert main(words(root)) == 1
    assert "payload-001: it crashed" in capsys.readouterr().err
    assert "payload-001.json" not in saved(root)


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl+C to one process group")
def test_ctrl_c_keeps_finished_searches_and_leaves_no_process(root):
    program = "import sys; from rostow_desktop.cli.main import main; sys.exit(main())"
    command = [sys.executable, "-c", program, *words(root, "--voyages", "50", "--jobs", "1")]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, process_group=0, encoding="locale"
    ) as study:
        assert study.stderr.readline().startswith("3 of 101 searches")
        os.killpg(study.pid, signal.SIGINT)
        assert "interrupted" in study.stderr.read()
    assert study.returncode == 130
    assert 3 <= len(saved(root)) < 10
    with pytest.raises(ProcessLookupError):
        os.killpg(study.pid, 0)
