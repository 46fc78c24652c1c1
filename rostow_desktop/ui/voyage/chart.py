"""Who is aboard on which leg, and each leg's demand against the ship's capacity."""

from dataclasses import dataclass

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from rostow_desktop.analysis.wording import counted
from rostow_desktop.drawing.trips import Looks, TripLook, trip_looks
from rostow_desktop.model import Project
from rostow_desktop.ui.voyage.demand import (
    Demand,
    PortPairCargo,
    Trip,
    demands,
    flows,
    sailing_cargo,
)
from rostow_desktop.ui.widgets.dialogs import plain_tip

_MARGIN = 8
_LEAST_LEG_WIDTH = 80
_MUST_LOAD, _OPTIONAL, _OVER = (
    QColor(70, 130, 200, 190),
    QColor(70, 130, 200, 70),
    QColor("#e0483c"),
)
_CENTRE, _LEFT, _RIGHT = (
    Qt.AlignmentFlag.AlignVCenter | side
    for side in (
        Qt.AlignmentFlag.AlignHCenter,
        Qt.AlignmentFlag.AlignLeft,
        Qt.AlignmentFlag.AlignRight,
    )
)


@dataclass(frozen=True)
class _Bar:
    """One port pair's cargo, and the row of the chart that it is drawn in."""

    flow: PortPairCargo
    look: TripLook
    row: int

    @property
    def wordings(self) -> list[str]:
        """From the fullest to the shortest."""
        flow, label = self.flow, self.look.label
        units, brief = counted(flow.units, "unit"), f"{flow.units:,}"
        if flow.aboard is not None:
            brief = f"{flow.aboard:,} of {brief}"
            units = f"{flow.aboard:,} of {units} in the plan"
        share = "all" if flow.must_load == flow.units else f"{flow.must_load:,}"
        must = [f"{units}, {share} must load"] if flow.must_load else []
        return [f"{label}   {words}" for words in (*must, units, brief)]


def _stack(found: list[PortPairCargo], looks: Looks) -> list[_Bar]:
    """Trips that share no leg share a row."""
    rows: list[set[int]] = []
    bars = []
    for flow in found:
        legs = set(range(*flow.trip))
        row = next((index for index, used in enumerate(rows) if used.isdisjoint(legs)), len(rows))
        rows += [set()] if row == len(rows) else []
        rows[row] |= legs
        bars.append(_Bar(flow, looks[flow.trip], row))
    return bars


class VoyageChart(QWidget):
    """A click on a port pair sends `picked` with it; a second click sends None."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.bars: list[_Bar] = []
        self.demands: list[Demand] = []
        self.trip: Trip | None = None
        self._ports: list[str] = []
        self.setAccessibleName("Cargo on each leg")

    def show_project(self, project: Project) -> None:
        cargoes = sailing_cargo(project)
        self._ports = [f"{n} · {port.name}" for n, port in enumerate(project.voyage.ports, 1)]
        self.bars = _stack(flows(project, cargoes), trip_looks(project))
        self.demands = list(demands(project, cargoes))
        self.setMinimumSize(self.sizeHint())
        self.setAccessibleDescription(". ".join(words for _, words in self._spots()))
        self.update()

    def sizeHint(self) -> QSize:
        rows = 1 + len(self.demands) + max((bar.row + 1 for bar in self.bars), default=1)
        width = self._left + _LEAST_LEG_WIDTH * (len(self._ports) - 1)
        return QSize(width, rows * self._pitch + 2 * _MARGIN)

    @property
    def _pitch(self) -> int:
        return self.fontMetrics().height() + 5

    @property
    def _left(self) -> int:
        widths = [self.fontMetrics().horizontalAdvance(_title(demand)) for demand in self.demands]
        return max(widths, default=0) + 2 * _MARGIN

    def _x(self, port: float) -> float:
        span = self.width() - self._left - _MARGIN
        return self._left + span * port / max(len(self._ports) - 1, 1)

    def _box(self, row: int, start: float, end: float) -> QRectF:
        """Row 0 has the ports' names, then come the demands, then the port pairs."""
        top = row * self._pitch + (_MARGIN if row > len(self.demands) else 2)
        return QRectF(self._x(start) + 3, top, self._x(end) - self._x(start) - 6, self._pitch - 3)

    def bar_box(self, bar: _Bar) -> QRectF:
        return self._box(1 + len(self.demands) + bar.row, *bar.flow.trip)

    def _spots(self) -> list[tuple[QRectF, str]]:
        spots = [(self.bar_box(bar), bar.wordings[0]) for bar in self.bars]
        for row, demand in enumerate(self.demands, start=1):
            for leg, booked in enumerate(demand.booked):
                words = (
                    f"{demand.name} on leg {leg + 1}: {booked:,.0f} {demand.unit} booked, of which "
                    f"{demand.must_load[leg]:,.0f} must load; the ship has {demand.capacity:,.0f}"
                )
                spots.append((self._box(row, leg, leg + 1), words))
        return spots

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), self.palette().base())
            self._paint_ports(painter)
            for row, demand in enumerate(self.demands, start=1):
                self._paint_title(painter, row, _title(demand))
                for leg in range(len(demand.booked)):
                    self._paint_demand(painter, self._box(row, leg, leg + 1), demand, leg)
            self._paint_title(painter, 1 + len(self.demands), "Booked" if self.bars else "No cargo")
            for bar in self.bars:
                self._paint_bar(painter, bar)

    def _write(self, painter: QPainter, box: QRectF, side: Qt.AlignmentFlag, *texts: str) -> None:
        """The first of `texts` that fits."""
        metrics = self.fontMetrics()
        text = next((t for t in texts if metrics.horizontalAdvance(t) <= box.width()), texts[-1])
        painter.drawText(
            box, side, metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()) + 1)
        )

    def _paint_title(self, painter: QPainter, row: int, title: str) -> None:
        box = self._box(row, 0, 1)
        painter.setPen(self.palette().text().color())
        self._write(painter, QRectF(_MARGIN, box.top(), self._left, box.height()), _LEFT, title)

    def _paint_ports(self, painter: QPainter) -> None:
        last = len(self._ports) - 1
        for port, name in enumerate(self._ports):
            painter.setPen(QPen(self.palette().placeholderText().color(), 0.6))
            painter.drawLine(QLineF(self._x(port), self._pitch, self._x(port), self.height()))
            painter.setPen(self.palette().text().color())
            box = self._box(0, port - 0.5, min(port + 0.5, last)).adjusted(0, 0, 3, 0)
            self._write(painter, box, _RIGHT if port == last else _CENTRE, name)

    def _paint_demand(self, painter: QPainter, box: QRectF, demand: Demand, leg: int) -> None:
        booked, must_load, capacity = demand.booked[leg], demand.must_load[leg], demand.capacity
        for amount, colour in ((booked, _OPTIONAL), (must_load, _MUST_LOAD)):
            share = min(amount / capacity, 1.0) if capacity > 0 else float(amount > 0)
            painter.fillRect(box.adjusted(0, 0, box.width() * (share - 1), 0), colour)
        too_much = must_load > capacity
        painter.setPen(
            QPen(_OVER, 2) if too_much else QPen(self.palette().placeholderText().color(), 0.6)
        )
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(box)
        painter.setPen(self.palette().text().color())
        if capacity > 0:
            short = ("▲ " if booked > capacity else "") + f"{booked / capacity:.0%}"
            must = "all" if must_load == booked else f"{must_load / capacity:.0%}"
            wordings = [f"{short} booked, {must} must load"] if must_load else []
            wordings.append(f"{short} booked")
            self._write(painter, box, _CENTRE, *wordings, short)
        else:
            self._write(painter, box, _CENTRE, f"{booked:,.0f} booked")

    def _paint_bar(self, painter: QPainter, bar: _Bar) -> None:
        box = self.bar_box(bar)
        painter.setOpacity(1.0 if self.trip in (None, bar.flow.trip) else 0.35)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(bar.look.colour)
        painter.drawRoundedRect(box, 3, 3)
        painter.setPen(bar.look.ink)
        self._write(painter, box.adjusted(6, 0, -2, 0), _LEFT, *bar.wordings)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        hits = (bar.flow.trip for bar in self.bars if self.bar_box(bar).contains(event.position()))
        trip = next(hits, None)
        self.picked.emit(None if trip == self.trip else trip)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            tips = (words for box, words in self._spots() if box.contains(QPointF(event.pos())))
            tip = next(tips, "")
            QToolTip.showText(event.globalPos(), plain_tip(tip), self)
            return True
        return super().event(event)


def _title(demand: Demand) -> str:
    return f"{demand.name} ({demand.capacity:,.0f} {demand.unit})"
