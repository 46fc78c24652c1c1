"""Qt for the commands that draw with no display."""

import os

from rostow_desktop import __version__


def start_qt() -> None:
    from PySide6.QtGui import QGuiApplication

    if QGuiApplication.instance() is None:
        # Windows has no such thing as a missing display, and its own platform finds more fonts.
        QGuiApplication(["rostow"] + ([] if os.name == "nt" else ["-platform", "offscreen"]))
    QGuiApplication.setApplicationVersion(__version__)
