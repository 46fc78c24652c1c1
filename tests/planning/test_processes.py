"""Starting and ending worker processes."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rostow_desktop
from rostow_desktop import InputError, Settings, save_project, solve
from rostow_desktop.planning import processes
from tests import builders as b

CARS = b.project([b.booking("C", count=3)])
QUICK = Settings(time_limit_s=None, iteration_limit=2, workers=1)


@pytest.fixture
def started(monkeypatch):
    """Every worker process that the test starts."""
    made, start = [], processes._start
    monkeypatch.setattr(processes, "_start", lambda: made.append(start()) or made[-1])
    yield made
    processes._spares.end()


def test_a_warm_worker_is_used_and_the_others_wait(started):
    processes.warm_up(2)
    assert solve(CARS, QUICK).sound
    used, waiting = started
    assert used.poll() is not None and waiting.poll() is None
    processes._spares.end()
    assert waiting.poll() is not None


def test_a_warm_worker_that_died_is_passed_over(started):
    processes.warm_up()
    started[0].kill()
    started[0].wait()
    result = solve(CARS, QUICK)
    assert result.sound and len(started) == 2


def test_nothing_beside_the_package_hides_the_standard_library(tmp_path):
    """As in site-packages, where an old backport may have the name of a standard module."""
    site = tmp_path / "site"
    shutil.copytree(Path(rostow_desktop.__file__).parent, site / "rostow_desktop")
    for name in ("pickle", "typing", "dataclasses"):
        (site / f"{name}.py").write_text("raise SystemExit(9)", "utf-8")
    save_project(CARS, tmp_path / "ship.rostow")
    script = (
        "import importlib, sys, typing; sys.path.insert(0, 'site'); import rostow_desktop as r;"
        "sys.path.pop(0); settings = r.Settings(time_limit_s=None, iteration_limit=2, workers=1);"
        "sys.exit(not r.solve(r.load_project('ship.rostow'), settings).sound)"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=tmp_path).returncode == 0


def test_the_cause_is_told_when_cbc_does_not_load(monkeypatch, tmp_path):
    library = tmp_path / "damaged-solver.dll"
    library.write_bytes(b"not a library")
    monkeypatch.setitem(os.environ, "PMIP_CBC_LIBRARY", str(library))
    with pytest.raises(InputError, match=r"CBC, cannot be loaded.*damaged-solver") as raised:
        solve(CARS, Settings(method="exact", time_limit_s=100))
    assert "NameError" not in str(raised.value)
