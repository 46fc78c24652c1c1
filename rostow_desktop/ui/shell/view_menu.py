"""The View menu's zoom and theme."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QActionGroup, QGuiApplication
from PySide6.QtWidgets import QMenu, QWidget

from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.widgets.dialogs import action
from rostow_desktop.ui.widgets.preferences import settings
from rostow_desktop.ui.widgets.theme import THEMES, apply_theme

_ZOOM_STEP = 1.4


def chosen_theme() -> str:
    name = str(settings().value("theme"))
    return name if name in THEMES else "system"


class ViewMenu(QMenu):
    """The View menu, which zooms whichever canvas is on screen."""

    def __init__(self, window: QWidget, canvas: Callable[[], Canvas | None]) -> None:
        super().__init__("&View", window)
        self._canvas = canvas
        self.zooming = [
            action(self, "Zoom &in", partial(self._zoom, _ZOOM_STEP), "Ctrl++; Ctrl+="),
            action(self, "Zoom &out", partial(self._zoom, 1 / _ZOOM_STEP), "Ctrl+-"),
            action(self, "&Fit", partial(self._zoom, None), "Ctrl+0", "fit"),
        ]
        self.addActions(self.zooming)
        self.addSeparator()
        themes, group = self.addMenu("&Theme"), QActionGroup(self)
        for name, title in THEMES.items():
            choice = group.addAction(action(self, title, partial(self._choose_theme, name)))
            choice.setCheckable(True)
            choice.setChecked(name == chosen_theme())
            themes.addAction(choice)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_system)

    def _zoom(self, factor: float | None) -> None:
        if (canvas := self._canvas()) and factor:
            canvas.zoom(factor)
        elif canvas:
            canvas.fit()

    def _choose_theme(self, name: str) -> None:
        settings().setValue("theme", name)
        apply_theme(name)

    def _follow_system(self) -> None:
        apply_theme(chosen_theme())
