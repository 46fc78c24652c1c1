import errno
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QSplitter

from rostow_desktop.cli.main import main
from rostow_desktop.files.project_file import load_draft, save_project
from rostow_desktop.model import replace
from rostow_desktop.resources import examples
from rostow_desktop.ui.shell import recovery
from rostow_desktop.ui.shell.application import LastResort
from rostow_desktop.ui.widgets.preferences import recent_files
from tests.ui.driving import CONTROL, LEFT, NONE, answer
from tests.ui.plan.ferry import ferry


def rename(window, name):
    project = window.document.project
    window.document.edit("Rename", replace(project, ship=replace(project.ship, name=name)))


@pytest.fixture
def path(tmp_path):
    save_project(ferry(), tmp_path / "ferry.rostow")
    return tmp_path / "ferry.rostow"


@pytest.fixture
def window(make_window, path, monkeypatch):
    monkeypatch.setattr(recovery, "AUTOSAVE_MS", 10)
    window = make_window(replace(ferry(), plan=None))
    assert window.files.open_path(path)
    return window


def test_the_modified_mark_follows_saving_and_undo(qtbot, window, path):
    rename(window, "New")
    assert window.isWindowModified()
    qtbot.keyClick(window, Qt.Key.Key_S, CONTROL)
    assert not window.isWindowModified()
    assert load_draft(path) == window.document.project
    window.undo_action.trigger()
    assert window.isWindowModified()
    assert recent_files() == [path]


def test_a_full_disk_leaves_the_old_file_and_the_work(window, path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    rename(window, "New")
    monkeypatch.setattr(os, "fsync", full)
    texts = answer("Save", "OK")
    assert not window.close()
    assert "No space left" in texts[1]
    assert load_draft(path) == ferry()
    assert window.isWindowModified()


def test_a_bad_file_never_replaces_what_is_open(window, path):
    rename(window, "New")
    bad = path.with_name("bad.rostow")
    bad.write_text("{", "utf-8")
    texts = answer("Discard", "OK")
    assert not window.files.open_path(bad)
    assert "bad.rostow" in texts[1]
    assert (window.document.project.ship.name, window.document.path) == ("New", path)
    assert window.document.undo_stack.canUndo()


def test_every_example_is_in_the_menu_and_none_can_be_overwritten(window):
    opened = []
    for entry in window.files.examples.actions():
        entry.trigger()
        assert window.document.path is None
        opened.append(window.document.project)
    assert all(load_draft(path) in opened for path in examples().values())


def test_dropping_a_file_opens_it(qtbot, window):
    data, copy = QMimeData(), Qt.DropAction.CopyAction
    data.setUrls([QUrl.fromLocalFile(examples()["island-hops"])])
    at = QPointF(400, 300)
    QApplication.sendEvent(window, QDragEnterEvent(at, copy, data, LEFT, NONE))
    QApplication.sendEvent(window, QDropEvent(at, copy, data, LEFT, NONE))
    qtbot.waitUntil(lambda: window.document.path == examples()["island-hops"])


def test_a_new_voyage_keeps_the_ship_and_not_the_file(window):
    answer("Ports reversed")
    window.files.new_voyage.trigger()
    project = window.document.project
    assert (project.ship, project.voyage.bookings, project.plan) == (ferry().ship, (), None)
    assert project.voyage.ports[0].name == "Port 3"
    assert window.document.path is None
    assert window.page is window.voyage_page


def test_autosave_has_its_own_file_which_another_window_leaves_alone(qtbot, window, path):
    file = window.files.autosave.file
    rename(window, "New")
    qtbot.waitUntil(file.path.exists)
    assert load_draft(file.path).ship.name == "New"
    assert load_draft(path) == ferry()
    assert list(recovery.abandoned_files()) == []
    window.files.write()
    assert list(file.path.parent.iterdir()) == []


CRASH = """
import os, sys
from pathlib import Path
from PySide6.QtCore import QCoreApplication
from rostow_desktop.files.project_file import load_draft
from rostow_desktop.model import replace
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.shell.recovery import Autosave
application, path = QCoreApplication(), Path(sys.argv[1])
document = Document(load_draft(path))
document.load(replace(document.project, plan=None), path, modified=True)
Autosave(document, application).write_now()
os._exit(9)
"""


def test_work_is_offered_after_a_crash(window, path):
    assert subprocess.run([sys.executable, "-c", CRASH, path], check=False).returncode == 9
    texts = answer("Cancel")
    window.files.offer_recovery()
    assert "ferry.rostow" in texts[0]
    assert window.document.project == ferry()
    answer("Recover")
    window.files.offer_recovery()
    assert (window.document.project.plan, window.document.path) == (None, path)
    assert window.isWindowModified()
    assert list(recovery.abandoned_files()) == []
    assert window.files.autosave.file.path.exists()


def test_an_unexpected_error_is_logged_and_told_and_saves_the_work(qtbot, window, caplog):
    rename(window, "New")
    LastResort(window)(ValueError, ValueError("odd"), None)
    texts = answer("OK")
    qtbot.waitUntil(lambda: bool(texts))
    assert "rostow.log" in texts[0]
    assert "odd" in caplog.text
    assert load_draft(window.files.autosave.file.path).ship.name == "New"


def test_the_layout_is_remembered(window, make_window):
    window.plan_page.findChild(QSplitter).setSizes([800, 500])
    width = window.plan_page.side.width()
    window.close()
    assert make_window(ferry()).plan_page.side.width() == pytest.approx(width, abs=15)


def test_the_command_refuses_a_broken_file_without_a_traceback(path):
    path.write_text("{", "utf-8")
    command = [sys.executable, "-m", "rostow_desktop", path]
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    done = subprocess.run(
        command, capture_output=True, env=environment, timeout=60, encoding="locale"
    )
    assert done.returncode == 2
    assert "ferry.rostow" in done.stderr
    assert "Traceback" not in done.stderr


def test_the_command_names_a_file_that_is_not_there(capsys, tmp_path):
    assert main([str(tmp_path / "lost.rostow")]) == 2
    assert "lost.rostow" in capsys.readouterr().err
