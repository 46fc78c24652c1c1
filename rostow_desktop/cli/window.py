"""`rostow [PROJECT]`: opens the window."""

import argparse
import ctypes
import os
import sys
from pathlib import Path

from rostow_desktop.cli.qt_libraries import QT_LIBRARIES, WINDOW_LIBRARIES, advice, missing
from rostow_desktop.model import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "project", nargs="?", type=Path, metavar="PROJECT", help="a .rostow file to open"
    )


def run(arguments: argparse.Namespace) -> int:
    path: Path | None = arguments.project
    if path and not os.path.exists(path):
        raise InputError(f"{path}: there is no such file or command; see rostow --help")
    if sys.platform == "linux":
        _require_desktop()
    try:
        from rostow_desktop.ui.shell import application
    except ImportError as error:
        raise InputError(f"the window cannot start, since a library is missing: {error}") from error
    return application.run(path.absolute() if path else None)


def _require_desktop() -> None:
    """Whatever is wrong here, Qt would abort and blame libxcb-cursor0."""
    platform = os.environ.get("QT_QPA_PLATFORM")
    if not (platform or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        raise InputError("there is no display for the window; rostow --help has the other commands")
    on_x11 = platform == "xcb" or not (platform or os.environ.get("WAYLAND_DISPLAY"))
    if lacking := missing(QT_LIBRARIES | WINDOW_LIBRARIES if on_x11 else QT_LIBRARIES):
        raise InputError(f"the window cannot start; {advice(lacking)}")
    if on_x11 and not _display_answers():
        display = os.environ.get("DISPLAY", "")
        raise InputError(f'the window cannot start; the display "{display}" does not answer')


def _display_answers() -> bool:
    """The connection stays open, since an X server may restart when its last client leaves."""
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))
