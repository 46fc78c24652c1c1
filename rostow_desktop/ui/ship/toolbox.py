"""The tools, their buttons, and which of them is in hand."""

from functools import partial

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QToolBar

from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.icons import kind_icon
from rostow_desktop.ui.ship.tools.base import ShipTool
from rostow_desktop.ui.ship.tools.measuring import MeasureTool, ScaleTool
from rostow_desktop.ui.ship.tools.outlines import PolygonTool, RectangleTool
from rostow_desktop.ui.ship.tools.ramps import RampTool
from rostow_desktop.ui.ship.tools.rows import LanesTool, PillarsTool
from rostow_desktop.ui.ship.tools.select import SelectTool
from rostow_desktop.ui.widgets.dialogs import action

# Each tool's name, words, key and tip, in the groups of the tool bar.
GROUPS = (
    (("select", "Select", "V", "Select, move and reshape"),),
    (
        ("outline", "Outline", "D", "Draw a deck's outline anew"),
        ("obstacle", "Obstacle", "O", "Draw a casing, stair or other obstacle"),
        ("keep_clear", "Keep clear", "K", "Draw an area for driving only"),
        ("limit", "Limit", "L", "Draw an area with less height or a weaker floor"),
        ("zone", "Zone", "Z", "Draw a zone for EVs, reefers or other cargo"),
        ("weather", "Weather deck", "W", "Draw what is open to the sky, for dangerous goods"),
        ("panel", "Panel", "H", "Draw a hoistable panel"),
    ),
    (
        ("rectangle", "Rectangle", "R", "Draw shapes as rectangles"),
        ("polygon", "Polygon", "P", "Draw shapes corner by corner"),
    ),
    (
        ("ramp", "Ramp", "A", "Draw a ramp or a lift"),
        ("lane", "Lanes", "N", "Lay painted lanes"),
        ("pillars", "Pillars", "I", "Place a row of pillars"),
        ("measure", "Measure", "M", "Measure a distance"),
    ),
)
_BUTTON_PIXELS = 43
"""What a button takes besides its words."""
_OUTLINED = [name for name, *_ in GROUPS[1]]
_FORMS = {"rectangle": RectangleTool, "polygon": PolygonTool}
_OTHERS: dict[str, type[ShipTool]] = {
    "select": SelectTool,
    "ramp": RampTool,
    "lane": LanesTool,
    "pillars": PillarsTool,
    "measure": MeasureTool,
    "scale": ScaleTool,
}


class _ToolBar(QToolBar):
    """In a narrow window its buttons give up their words, so that none is lost off its end."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        metrics, styles = self.fontMetrics(), Qt.ToolButtonStyle
        words = [tool.iconText() for tool in self.actions() if not tool.isSeparator()]
        needed = sum(metrics.horizontalAdvance(word) + _BUTTON_PIXELS for word in words)
        worded = needed <= self.width()
        self.setToolButtonStyle(
            styles.ToolButtonTextBesideIcon if worded else styles.ToolButtonIconOnly
        )
        super().resizeEvent(event)


class Toolbox(QObject):
    """Each kind of shape remembers whether it was last drawn as a rectangle or a polygon."""

    chosen = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._editor, self._last_outlined = editor, "obstacle"
        self._forms = dict.fromkeys(_OUTLINED, "rectangle") | {"outline": "polygon"}
        self._tools: dict[tuple[str, str], ShipTool] = {}
        self.name = "select"
        self.actions: dict[str, QAction] = {}
        self.bar = _ToolBar("Drawing tools")
        self.bar.setAccessibleName("Drawing tools")
        self.bar.setIconSize(QSize(20, 20))
        self.bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for group in GROUPS:
            if self.actions:
                self.bar.addSeparator()
            for name, words, key, tip in group:
                self.actions[name] = action(self, words, partial(self.choose, name), key, tip=tip)
                self.actions[name].setCheckable(True)
                self.bar.addAction(self.actions[name])
        editor.tool_finished.connect(self.put_down)
        editor.restyled.connect(self._restyle)
        self._restyle()

    @property
    def tool(self) -> ShipTool:
        name, form = key = self.name, self._forms.get(self.name, "")
        if key not in self._tools:
            editor = self._editor
            self._tools[key] = _FORMS[form](editor, name) if form else _OTHERS[name](editor)
        return self._tools[key]

    def put_down(self) -> None:
        self.choose("select")

    def choose(self, name: str) -> None:
        """A rectangle or polygon is of the kind in hand, or else of the last kind drawn."""
        self._editor.leaving.emit()
        old = self.tool
        old.cancel()
        if name in _FORMS:
            self._forms[self._last_outlined] = name
            name = self._last_outlined
        elif name in _OUTLINED:
            self._last_outlined = name
        same_kind, self.name = name == self.name, name
        if same_kind:
            self.tool.set_options(old.options)
        for key, button in self.actions.items():
            button.setChecked(key in (name, self._forms.get(name)))
        self.chosen.emit()

    def _restyle(self) -> None:
        for name, button in self.actions.items():
            button.setIcon(kind_icon(name, self._editor.style))
