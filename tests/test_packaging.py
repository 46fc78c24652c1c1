"""The parts of the build that need no PyInstaller. `packaging/smoke.py` tries the built app."""

import configparser
import importlib
import sys
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from rostow_desktop.ui.shell.about import packages

PACKAGING = Path(__file__).parent.parent / "packaging"


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(PACKAGING)
    yield importlib.import_module
    for path in PACKAGING.glob("*.py"):
        sys.modules.pop(path.stem, None)


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/Qt/plugins/platforms/libqoffscreen.so", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("PySide6/plugins/imageformats/qjpeg.dll", True),
        ("PySide6/Qt/plugins/iconengines/libqsvgicon.so", True),
        ("PySide6/Qt/plugins/printsupport/libcupsprintersupport.so", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6/plugins/tls/qschannelbackend.dll", False),
    ],
)
def test_each_system_keeps_its_qt_plugins(script, name, wanted):
    assert script("contents").is_wanted(name, name, "BINARY") == wanted


@pytest.mark.parametrize("system", ["win32", "darwin"])
def test_the_icons_of_other_systems_can_be_drawn(script, system, tmp_path, qapp):
    icons = script("icons")
    name, size = icons.PROGRAM_ICONS[system]
    picture = QImage(icons.draw(tmp_path / name, size))
    assert picture.width() == size
    assert picture.pixelColor(size // 2, size // 10).name() == "#1f4e79"


def test_every_package_brings_its_licence_text(script):
    without = {package.name for package in packages() if not script("notices").texts_of(package)}
    # Qt's wheels have none, so the checkout has it.
    assert without <= {"PySide6_Essentials", "shiboken6"}
    assert "LESSER GENERAL PUBLIC" in (PACKAGING / "licences" / "LGPL-3.txt").read_text("utf-8")
    assert "cbcbox/cbc_dist/share/doc/coin-or-cbc/LICENSE" in script("notices").texts_of(
        metadata.distribution("cbcbox")
    )


@pytest.mark.skipif(sys.platform != "linux", reason="the .deb is for Linux")
def test_the_deb_opens_projects_from_the_menu_for_every_user(script, tmp_path, qapp):
    app, tree = tmp_path / "app", tmp_path / "tree"
    app.mkdir(mode=0o700)
    (app / "rostow").touch(mode=0o700)
    script("deb").lay_out(app, tree)
    menu, share = configparser.ConfigParser(interpolation=None), tree / "usr" / "share"
    menu.read(share / "applications" / "rostow.desktop")
    entry = menu["Desktop Entry"]
    [kind] = ElementTree.parse(share / "mime" / "packages" / "rostow.xml").getroot()
    assert entry["MimeType"] == f"{kind.get('type')};"
    assert kind.find("{*}glob").get("pattern") == "*.rostow"
    assert len(list(share.glob(f"icons/hicolor/*/apps/{entry['Icon']}.*"))) == 3
    program = tree / (tree / "usr/bin" / entry["Exec"].split()[0]).readlink().relative_to("/")
    assert [path.stat().st_mode & 0o777 for path in (program, program.parent)] == [0o755] * 2
