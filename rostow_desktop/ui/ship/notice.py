"""A remark that shows over the drawing for a few seconds."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QWidget

_SHOWN_MS = 5000


class Notice(QLabel):
    """The status bar will not do: the next move of the mouse rewrites it."""

    def __init__(self, over: QWidget) -> None:
        super().__init__(over, textFormat=Qt.TextFormat.PlainText)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setStyleSheet(
            "background: #33475b; color: white; border-radius: 5px; padding: 4px 8px"
        )
        self._timer = QTimer(self, singleShot=True, interval=_SHOWN_MS)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.adjustSize()
        if over := self.parentWidget():
            self.move(max(over.width() - self.width(), 0) // 2, 0)
        self.show()
        self._timer.start()
