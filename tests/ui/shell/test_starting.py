"""What the window opens when it is given no file."""

import pytest

from rostow_desktop.files.project_file import save_project
from rostow_desktop.ui.shell.application import first_project
from rostow_desktop.ui.widgets.preferences import note_recent
from tests.ui.plan.ferry import ferry

pytestmark = pytest.mark.usefixtures("qapp")


def test_the_first_start_shows_an_everyday_voyage():
    project, path, trouble = first_project()
    assert (path, trouble, project.voyage.ports[0].name) == (None, "", "Rotterdam")
    assert project.rules.driving and project.rules.imdg and project.ship.stability
    assert set(project.rules.confine_tags) == {"reefer", "ev"} and not project.priced


def test_a_later_start_opens_the_last_project_or_says_why_not(tmp_path):
    path = tmp_path / "last.rostow"
    save_project(ferry(), path)
    note_recent(path)
    assert first_project() == (ferry(), path, "")
    path.write_text("{", encoding="utf-8")
    project, opened, trouble = first_project()
    assert (opened, project.voyage.ports[0].name) == (None, "Rotterdam")
    assert "last.rostow" in trouble
