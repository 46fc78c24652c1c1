"""Qt for the commands that draw with no display."""

import os
import sys

from rostow_desktop import __version__
from rostow_desktop.cli.qt_libraries import QT_LIBRARIES, advice, missing
from rostow_desktop.model import InputError


def start_qt() -> None:
    """Call it before anything that imports Qt, so that a missing library is named."""
    if sys.platform == "linux" and (lacking := missing(QT_LIBRARIES)):
        raise InputError(f"nothing can be drawn; {advice(lacking)}")
    from PySide6.QtGui import QGuiApplication

    if QGuiApplication.instance() is None:
        # Windows has no such thing as a missing display, and its own platform finds more fonts.
        QGuiApplication(["rostow"] + ([] if os.name == "nt" else ["-platform", "offscreen"]))
    QGuiApplication.setApplicationVersion(__version__)
