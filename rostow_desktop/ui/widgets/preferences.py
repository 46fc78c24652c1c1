"""Where the window keeps what it remembers."""

from pathlib import Path

from PySide6.QtCore import QSettings

from rostow_desktop.files.log import home

_MOST_RECENT = 10


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = settings().value("recent")
    # An INI file gives a list of one back as a string.
    names = stored if isinstance(stored, list) else [stored]
    return [Path(name) for name in names if name and isinstance(name, str)]


def note_recent(path: Path, keep: bool = True) -> None:
    paths = [path] * keep + [other for other in recent_files() if other != path]
    settings().setValue("recent", [str(each) for each in paths[:_MOST_RECENT]])
