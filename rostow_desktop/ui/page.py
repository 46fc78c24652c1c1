"""What the window expects of each of its pages."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from rostow_desktop.model import Item
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.document.document import Document


class WindowPage(QWidget):
    """`hinted` puts words in the status bar, and `wanted` brings the page to the front."""

    hinted = Signal(str)
    wanted = Signal()
    hint = ""
    """What the status bar says on a page with no canvas."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.canvas: Canvas | None = None

    def take_focus(self) -> None:
        """Not a focus proxy, which would make Tab skip all that comes before its target."""
        (self.canvas or self).setFocus()

    def menus(self) -> list[QMenu]:
        """Asked for once. They are in the menu bar while the page is in front."""
        return []

    def file_actions(self) -> list[QAction]:
        """Asked for once. They are always in the File menu."""
        return []

    def reveal(self, item: Item) -> bool:
        """Selects the cause of a problem, if it is on this page."""
        return False
