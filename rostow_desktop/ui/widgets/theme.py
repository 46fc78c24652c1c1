"""Light and dark."""

from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem

from rostow_desktop.drawing.style import DARK, LIGHT, Style, blend

THEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}

_Role = QPalette.ColorRole
# Each role's light and dark colour.
_COLOURS = {
    _Role.Window: ("#f4f6f9", "#1a2027"),
    _Role.Base: ("#ffffff", "#2b343e"),
    _Role.AlternateBase: ("#f3f6f9", "#313b46"),
    _Role.Button: ("#f7f9fb", "#323c48"),
    _Role.Highlight: ("#1f63a8", "#2f72b8"),
    _Role.Accent: ("#1f63a8", "#4f9be6"),
    _Role.HighlightedText: ("#ffffff", "#ffffff"),
    _Role.Link: ("#1f63a8", "#8cc0f5"),
    _Role.ToolTipBase: ("#ffffff", "#2b343e"),
    _Role.Mid: ("#c5ced8", "#414d59"),
}
_TICK_EDGES = QColor("#aab6c3"), QColor("#b4c2d1")
_TONES = {"good": ("#17753f", "#4cc582"), "warning": ("#955f00", "#f0b441")}


def current_style() -> Style:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def tone_colour(tone: str) -> QColor:
    """For "good", "warning" and "bad"; any other tone is neutral."""
    style = current_style()
    if tone in _TONES:
        return QColor(_TONES[tone][style is DARK])
    return style.fault if tone == "bad" else style.faint


def apply_theme(name: str) -> None:
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("fusion")
    # Where the system allows it, the title bar and the file dialogs follow too.
    hints, schemes = QGuiApplication.styleHints(), Qt.ColorScheme
    wanted = {"light": schemes.Light, "dark": schemes.Dark}.get(name, schemes.Unknown)
    with QSignalBlocker(hints):
        hints.setColorScheme(wanted)
    system_is_dark = hints.colorScheme() == schemes.Dark
    dark = name == "dark" or (name != "light" and system_is_dark)
    style, window = DARK if dark else LIGHT, QColor(_COLOURS[_Role.Window][dark])
    palette = QPalette(QColor(_COLOURS[_Role.Button][dark]), window)
    for role, colours in _COLOURS.items():
        palette.setColor(role, QColor(colours[dark]))
    palette.setColor(_Role.PlaceholderText, style.faint)
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText):
        palette.setColor(role, style.text)
        palette.setColor(QPalette.ColorGroup.Disabled, role, blend(style.text, window, 0.58))
    if palette != QApplication.palette():
        QApplication.setPalette(palette)
        QApplication.setPalette(_for_ticks(palette), "QCheckBox")  # type: ignore[arg-type]


def _for_ticks(palette: QPalette) -> QPalette:
    """Fusion edges a tick box with a darker shade of the window, which is lost on a dark one."""
    changed = QPalette(palette)
    changed.setColor(_Role.Window, _TICK_EDGES[palette.window().color().lightness() < 128])
    return changed


class TickDelegate(QStyledItemDelegate):
    """For lists and tables with tick boxes."""

    def initStyleOption(self, option: Any, index: QModelIndex | QPersistentModelIndex) -> None:
        super().initStyleOption(option, index)
        if option.features & QStyleOptionViewItem.ViewItemFeature.HasCheckIndicator:
            option.palette = _for_ticks(option.palette)
