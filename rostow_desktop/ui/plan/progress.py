"""How far a run has got, and its revenue over time."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from rostow_desktop.drawing.fonts import write
from rostow_desktop.drawing.style import faded, pen
from rostow_desktop.ui.plan.controller import Planning
from rostow_desktop.ui.plan.run import Run
from rostow_desktop.ui.widgets.dialogs import plain_label
from rostow_desktop.ui.widgets.theme import current_style


class RunProgress(QWidget):
    """A bar, a line of words and a chart that follow the planner while it runs."""

    def __init__(self, planning: Planning) -> None:
        super().__init__()
        self._planning = planning
        self.words, self.chart = plain_label(wrap=False), RevenueChart()
        self.bar = QProgressBar(maximum=1000, textVisible=False)
        self.bar.setAccessibleName("Planning progress")
        self.bar.setFixedHeight(6)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 6, 8, 4)
        column.setSpacing(3)
        for widget in (self.words, self.bar, self.chart):
            column.addWidget(widget)
        planning.changed.connect(self._refresh)
        planning.progressed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        run = self.chart.run = self._planning.current_run
        self.setVisible(run is not None)
        if run:
            self.words.setText(run.summary())
            self.bar.setVisible(self._planning.running)
            self.bar.setValue(round(run.fraction * 1000))
            self.chart.setVisible(run.start.priced and len(run.history) > 1)
            self.chart.update()


class RevenueChart(QWidget):
    """The best revenue of a run, against time."""

    def __init__(self) -> None:
        super().__init__()
        self.run: Run | None = None
        self.setAccessibleName("Revenue over time")
        self.setFixedHeight(44)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (self.run and self.run.history):
            return
        run, style, colour = self.run, current_style(), self.palette().accent().color()
        revenues = [revenue for _, revenue in run.history]
        low, high = min(revenues), max(revenues)
        box = QRectF(self.rect()).adjusted(58, 6, -1, -6)
        span_s = run.elapsed_s if run.result else run.settings.time_limit_s or 0.0
        span_s = max(span_s, run.elapsed_s, 0.1)
        line: list[QPointF] = []
        for second, revenue in [*run.history, (run.elapsed_s, revenues[-1])]:
            x = box.left() + box.width() * second / span_s
            y = box.top() + box.height() * (high - revenue) / (high - low or 1)
            line += [QPointF(x, line[-1].y() if line else y), QPointF(x, y)]
        foot = [QPointF(point.x(), self.height()) for point in (line[-1], line[0])]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(colour, 0.15))
            painter.drawPolygon(line + foot)
            painter.setPen(pen(colour, 1.6))
            painter.drawPolyline(line)
            for revenue, y in {low: box.bottom(), high: box.top()}.items():
                write(painter, 0, y, f"{revenue:,.0f}", 10, style.faint)
