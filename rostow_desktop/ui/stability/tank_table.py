"""The tanks on one departure, in a table where contents are typed and fixed."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QStyleOptionViewItem, QTableView

from rostow_desktop.analysis.stability.tanks import TankState, pumping
from rostow_desktop.drawing.fonts import plain
from rostow_desktop.drawing.style import faded
from rostow_desktop.model import InputError, Plan
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.forms.numbers import parse_number, show_number
from rostow_desktop.ui.stability import edits
from rostow_desktop.ui.stability.watch import ShownCondition
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.tables import ROOT, AnyIndex, Role
from rostow_desktop.ui.widgets.theme import TickDelegate, current_style

NAME, TONNES, FILL, CHANGE, FIXED = range(5)
_TITLES = "Tank", "Tonnes", "Full", "Pump", "Fixed"
_HELP = (
    "Ballast and heeling tanks come first, and then bunkers and stores.",
    "On departure. Type tonnes, or a percentage such as 100%. Typing fixes a ballast tank.",
    "A slack tank has a free surface, which takes from GM.",
    "Tonnes to pump in at this port, or with a minus out.",
    "Planning and Find ballast keep these contents.",
)
_WATER, _OTHER = QColor("#2f8fd6"), QColor("#b08a3e")
_Flag, _Check = Qt.ItemFlag, Qt.CheckState


class TankRows(QAbstractTableModel):
    """`refused` has the words for an entry that was not taken."""

    refused = Signal(str)

    def __init__(self, document: Document, parent: QTableView) -> None:
        super().__init__(parent)
        self._document, self._leg = document, 0
        self.states: list[TankState] = []
        self._gains: dict[str, float] = {}

    def show_tanks(self, shown: ShownCondition) -> None:
        project = shown.stowage.project
        states = sorted(shown.ship.tanks, key=lambda state: not state.planned)
        pumped = pumping(project, project.plan or Plan(legs=()), shown.leg) if shown.leg else []
        gains = {state.tank.id: tonnes for state, tonnes in pumped}
        if (states, gains, shown.leg) == (self.states, self._gains, self._leg):
            return
        # A reset would lose the current cell, so it is kept for when the tanks themselves change.
        same_tanks = [state.tank for state in states] == [state.tank for state in self.states]
        if not same_tanks:
            self.beginResetModel()
        self.states, self._gains, self._leg = states, gains, shown.leg
        if same_tanks:
            self.dataChanged.emit(self.index(0, 0), self.index(len(states) - 1, FIXED))
        else:
            self.endResetModel()

    def rowCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.states)

    def columnCount(self, parent: AnyIndex = ROOT) -> int:
        return len(_TITLES)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        words: dict[int, tuple[str, ...]] = {Role.DisplayRole: _TITLES, Role.ToolTipRole: _HELP}
        across = orientation == Qt.Orientation.Horizontal
        return words[role][section] if across and role in words else None

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        flags = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        if index.column() == TONNES:
            return flags | _Flag.ItemIsEditable
        fixable = index.column() == FIXED and self.states[index.row()].planned
        return flags | _Flag.ItemIsUserCheckable if fixable else flags

    def data(self, index: AnyIndex, role: int = 0) -> Any:
        state, column = self.states[index.row()], index.column()
        if role == Role.DisplayRole:
            return self._text(state, column)
        if role == Role.EditRole:
            return show_number(state.tonnes)
        if role == Role.CheckStateRole and column == FIXED and state.planned:
            return _Check.Checked if state.pinned else _Check.Unchecked
        if role == Role.TextAlignmentRole and column != NAME:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and not state.tonnes and state.tank.id not in self._gains:
            return current_style().faint
        return plain_tip(_describe(state)) if role == Role.ToolTipRole else None

    def setData(self, index: AnyIndex, value: Any, role: int = 2) -> bool:
        tank, project = self.states[index.row()].tank, self._document.project
        if role == Role.CheckStateRole:
            fixed = _Check(value) == _Check.Checked
            after = edits.fix_tank(project, self._leg, tank.id, fixed)
            self._document.edit(f'{"Fix" if fixed else "Free"} tank "{tank.id}"', after)
            return True
        if value == self.data(index, Role.EditRole):
            return False
        try:
            tonnes = _tonnes(str(value), tank.capacity_t)
        except InputError as error:
            self.refused.emit(f"{tank.id} was not changed. {error}.")
            return False
        after = edits.set_contents(project, self._leg, tank.id, tonnes)
        self._document.edit(f'Set tank "{tank.id}"', after)
        return True

    def _text(self, state: TankState, column: int) -> str:
        gain = self._gains.get(state.tank.id)
        return (
            plain(state.tank.id),
            f"{state.tonnes:,.1f}",
            f"{'slack ' * state.slack}{state.fill:.0%}",
            f"{gain:+,.1f}" if gain else "",
            "",
        )[column]


class TankTable(QTableView):
    """The view of `TankRows`."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.rows = TankRows(document, self)
        self.setModel(self.rows)
        self.setAccessibleName("Tanks on departure")
        self.setItemDelegate(_TankDelegate(self.rows, self))
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 3)
        header = self.horizontalHeader()
        header.setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        widest = {TONNES: "Tonnes", FILL: "slack 97%", CHANGE: "+1,000.0", FIXED: "Fixed"}
        for column, words in widest.items():
            header.resizeSection(column, self.fontMetrics().horizontalAdvance(words) + 12)
        self.setMinimumWidth(sum(map(header.sectionSize, widest)) + 110)


class _TankDelegate(TickDelegate):
    """Paints each tank's level behind its percentage."""

    def __init__(self, rows: TankRows, parent: QTableView) -> None:
        super().__init__(parent)
        self._rows = rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        if index.column() == FILL:
            state = self._rows.states[index.row()]
            level = QRectF(option.rect).adjusted(2, 2, -1, -2)
            painter.fillRect(level, faded(current_style().faint, 0.1))
            level.setWidth(level.width() * min(max(state.fill, 0.0), 1.0))
            painter.fillRect(level, faded(_WATER if state.planned else _OTHER, 0.4))
        super().paint(painter, option, index)


def _tonnes(text: str, capacity_t: float) -> float:
    if text.strip().endswith("%"):
        return min(round(parse_number(text, (0, 100), "%") / 100 * capacity_t, 3), capacity_t)
    return parse_number(text, (0.0, capacity_t), "t")


def _describe(state: TankState) -> str:
    tank = state.tank
    kind = "Ballast" if tank.ballast else "Heeling tank" if tank.heeling else "Set for each port"
    lines = [tank.id, f"{kind}. Holds {tank.capacity_t:,g} t."]
    if state.slack:
        lines.append(f"Slack: free-surface moment {tank.fsm_tm:,g} t·m.")
    return "\n".join(lines)
