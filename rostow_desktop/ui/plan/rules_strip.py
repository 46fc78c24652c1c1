"""Under the decks: which rules are on, and which are off."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QLabel, QSizePolicy

from rostow_desktop.analysis.rules.switches import switches
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.theme import current_style, tone_colour


class RulesStrip(QLabel):
    """`opened` asks for the place where the rules are set."""

    opened = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self._document = document
        self.setContentsMargins(8, 3, 4, 3)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.linkActivated.connect(self.opened)
        document.changed.connect(self._refresh)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _refresh(self) -> None:
        """Only the rules' own names go into the markup; settings can hold the user's text."""
        rules = switches(self._document.project)
        on, off = ([rule.name for rule in rules if rule.on == state] for state in (True, False))
        good, faint = tone_colour("good").name(), current_style().faint.name()
        parts = [f'<b style="color: {good}">Rules on:</b> {" · ".join(on) or "none"}']
        if off:
            parts.append(f'<span style="color: {faint}"><b>Off:</b> {" · ".join(off)}</span>')
        self.setText(" &nbsp; ".join([*parts, '<a href="rules">Change…</a>']))
        settings = "\n".join(f"{r.name}, {'on' if r.on else 'off'}: {r.setting}" for r in rules)
        self.setToolTip(plain_tip(settings))
        self.setAccessibleName(settings)
