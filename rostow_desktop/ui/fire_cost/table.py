"""The five variants side by side, a column each."""

from collections import Counter
from collections.abc import Mapping

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QBrush, QPainter, QPalette
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
)

from rostow_desktop.analysis.wording import counted
from rostow_desktop.drawing.fonts import plain
from rostow_desktop.drawing.style import faded
from rostow_desktop.model import Rules
from rostow_desktop.study.comparison import Comparison, Outcome
from rostow_desktop.study.measures import NAMES, Measures, Variant
from rostow_desktop.ui.fire_cost import wording as words
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.theme import tone_colour

_VARIANTS = list(NAMES)
_TITLES = ("Rule", "Plan", "Revenue", "Cost")
RULE, STATE, REVENUE, COST, UNITS = range(5)
_SHARE = Qt.ItemDataRole.UserRole
_LONGEST_NAME = 26


class CostTable(QTableWidget):
    """What each variant earns and carries."""

    def __init__(self, measures: Measures) -> None:
        self._measures = measures
        self._booked: Counter[str] = Counter()
        for booking in measures.project.voyage.bookings:
            self._booked[booking.type] += booking.count
        self._types = [kind for kind in measures.project.cargo_types if self._booked[kind.id]]
        super().__init__(UNITS + 1 + len(self._types), len(NAMES))
        self.setAccessibleName("Revenue and units under each measure")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectColumns)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setVerticalHeader(_RowNames(Qt.Orientation.Vertical, self))
        self.setItemDelegate(_Cells(self))
        self._add_headers()
        self.mark_present(measures.project.rules)
        self.setCornerButtonEnabled(False)
        self.selectColumn(_VARIANTS.index("all"))

    @property
    def chosen(self) -> Variant | None:
        columns = self.selectionModel().selectedColumns()
        return _VARIANTS[columns[0].column()] if columns else None

    def sizeHint(self) -> QSize:
        rows = self.verticalHeader().length() + self.horizontalHeader().sizeHint().height()
        return QSize(super().sizeHint().width(), rows + 2 * self.frameWidth())

    def show_comparison(self, comparison: Comparison, states: Mapping[Variant, str]) -> None:
        """`states` has words for each search that has no outcome yet."""
        measures = comparison.measures
        dearest = max(comparison.cost(variant) or 0.0 for variant in NAMES)
        for column, variant in enumerate(NAMES):
            for row in range(self.rowCount()):
                self._put(row, column, "")
            self._put(RULE, column, words.summary(measures, variant), "note")
            if not words.is_shown(measures, variant):
                self._put(STATE, column, "Does not apply", "note")
            elif variant not in comparison.outcomes:
                self._put(STATE, column, states.get(measures.planned_as(variant), ""), "note")
            elif outcome := comparison.outcomes[variant]:
                self._show_outcome(column, outcome, comparison.outcomes.get("none"))
                cell = self._put(COST, column, words.cost_words(comparison, variant))
                cell.setData(_SHARE, (comparison.cost(variant) or 0.0) / (dearest or 1))
            else:
                self._put(STATE, column, "No sound plan", "bad")

    def mark_present(self, rules: Rules) -> None:
        """Names the columns, and says which of them has the project's rules."""
        measures = self._measures
        same = [key for key in NAMES if measures.applied(key).rules == rules]
        present = next((key for key in same if words.is_shown(measures, key)), None)
        self.setHorizontalHeaderLabels(
            [name + " (now)" * (key == present) for key, name in NAMES.items()]
        )

    def _add_headers(self) -> None:
        across, down, line = self.horizontalHeader(), self.verticalHeader(), self.fontMetrics()
        across.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        across.setHighlightSections(False)
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        down.viewport().setBackgroundRole(QPalette.ColorRole.Base)
        down.setDefaultSectionSize(line.height() + 10)
        for row, lines in ((RULE, 2.9), (STATE, 2.5), (REVENUE, 2.4), (COST, 2.6)):
            self.setRowHeight(row, round(lines * line.height()))
        bold = across.font()
        bold.setBold(True)
        across.setFont(bold)
        self.setVerticalHeaderLabels([*_TITLES, f"Units aboard, of {self._booked.total():,}"])
        for row, kind in enumerate(self._types, UNITS + 1):
            name = plain(kind.name[:_LONGEST_NAME]) + "…" * (len(kind.name) > _LONGEST_NAME)
            title = QTableWidgetItem(f"    {name}, of {self._booked[kind.id]:,}")
            title.setToolTip(plain_tip(kind.name))
            self.setVerticalHeaderItem(row, title)

    def _show_outcome(self, column: int, outcome: Outcome, free: Outcome | None) -> None:
        verdict = outcome.verdict
        assert verdict
        words = verdict.headline
        if outcome.must_load_ashore:
            words += f": {counted(outcome.must_load_ashore, 'unit')} shut out"
        found = f"Found in the search under “{NAMES[outcome.found_by]}”"
        self._put(STATE, column, words, verdict.tone).setToolTip(plain_tip(f"{verdict}. {found}"))
        self._put(REVENUE, column, f"{outcome.revenue:,.0f}", scale=1.35)
        free = free or outcome
        self._put(UNITS, column, _against(outcome.unit_count, free.unit_count), scale=1.0)
        for row, kind in enumerate(self._types, UNITS + 1):
            self._put(row, column, _against(outcome.units[kind.id], free.units[kind.id]))

    def _put(
        self, row: int, column: int, text: str, tone: str = "", scale: float | None = None
    ) -> QTableWidgetItem:
        """With a `scale`, the text is bold."""
        cell = QTableWidgetItem(text)
        cell.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        if tone:
            cell.setForeground(tone_colour(tone))
        if scale:
            font = self.font()
            font.setBold(True)
            font.setPointSizeF(self.fontInfo().pointSizeF() * scale)
            cell.setFont(font)
        self.setItem(row, column, cell)
        return cell


def _against(count: int, free: int) -> str:
    change = f"  ({count - free:+,})".replace("-", "−")
    return f"{count:,}{change if count != free else ''}"


def _stripe(palette: QPalette, row: int) -> QBrush:
    return palette.alternateBase() if row % 2 else palette.base()


class _RowNames(QHeaderView):
    """Flat, since they are no buttons."""

    def paintSection(self, painter: QPainter, rect: QRect, row: int) -> None:
        painter.fillRect(rect, _stripe(self.palette(), row))
        painter.setPen(self.palette().text().color())
        name = self.model().headerData(row, self.orientation())
        painter.drawText(rect.adjusted(6, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, name)


class _Cells(QStyledItemDelegate):
    """The chosen column is only tinted, so that warnings keep their colour. A cost has its bar."""

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: QModelIndex | QPersistentModelIndex,
    ) -> None:
        calm, accent = QStyleOptionViewItem(option), option.palette.accent().color()
        calm.state &= ~QStyle.StateFlag.State_Selected
        painter.fillRect(option.rect, _stripe(option.palette, index.row()))
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, faded(accent, 0.14))
        super().paint(painter, calm, index)
        if share := index.data(_SHARE):
            bar = option.rect.adjusted(14, option.rect.height() - 9, -14, -5)
            painter.fillRect(bar, faded(accent, 0.2))
            bar.setWidth(max(round(bar.width() * share), 2))
            painter.fillRect(bar, accent)
