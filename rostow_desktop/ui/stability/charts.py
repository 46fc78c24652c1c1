"""GM on its limit curve, and shear force and bending moment along the ship."""

import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication, QFrame, QSizePolicy, QVBoxLayout

from rostow_desktop.analysis.stability.condition import least_gm_m
from rostow_desktop.analysis.stability.gauge import Gauge
from rostow_desktop.drawing.fonts import font
from rostow_desktop.drawing.style import Style, faded
from rostow_desktop.model import Booklet
from rostow_desktop.ui.stability.watch import ShownCondition
from rostow_desktop.ui.widgets.dialogs import plain_label
from rostow_desktop.ui.widgets.theme import current_style, tone_colour


class _Chart(QFrame):
    """A chart that is only read: a figure or a line of them, between limits."""

    def __init__(self, name: str, along: str) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setAccessibleName(name)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._along = along
        self.title, self.plot = plain_label(), pg.PlotWidget(enableMenu=False, background=None)
        self.title.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.title.setFont(font(11))
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.least, self.most, self.aim, self.line = (
            pg.PlotCurveItem(antialias=True) for _ in range(4)
        )
        self.points = pg.ScatterPlotItem(pen=None)
        for item in (self.least, self.most, self.aim, self.line, self.points):
            self.plot.addItem(item)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 2, 4, 0)
        column.setSpacing(0)
        column.addWidget(self.title)
        column.addWidget(self.plot, 1)
        self._style: Style | None = None

    def _entitle(self, name: str, figure: str, bad: bool) -> None:
        style = current_style()
        self.title.setText(f"{name}: {figure}")
        palette = QPalette()
        palette.setColor(self.title.foregroundRole(), style.fault if bad else style.text)
        self.title.setPalette(palette)
        if style is not self._style:
            self._restyle(style)

    def _restyle(self, style: Style) -> None:
        """The widget's own palette may not have changed yet, so the application's is read."""
        self._style, palette = style, QApplication.palette()
        self.plot.setBackground(palette.base().color())
        for side in ("left", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setPen(faded(style.faint, 0.6))
            axis.setTextPen(style.faint)
            axis.setTickFont(font(10))
            axis.setStyle(maxTextLevel=1, maxTickLevel=1)
        self.plot.getAxis("bottom").setHeight(30)
        self.plot.setLabel("bottom", self._along, color=style.faint.name(), **{"font-size": "7pt"})
        for limit in (self.least, self.most):
            limit.setPen(style.fault, width=1.2)
        self.aim.setPen(tone_colour("warning"), style=Qt.PenStyle.DashLine)
        self.line.setPen(palette.accent().color(), width=1.6)


class GmChart(_Chart):
    """A condition's GM, plotted on the limit curve against draught."""

    def __init__(self) -> None:
        super().__init__("GM on its limit curve", "Draught, m")

    def show_condition(self, shown: ShownCondition, booklet: Booklet) -> None:
        ship, now = shown.ship.ship, shown.condition
        first, last = booklet.hydrostatics[0].draught_m, booklet.hydrostatics[-1].draught_m
        bends = (row.draught_m for row in booklet.gm_limits if first < row.draught_m < last)
        draughts = [first, *bends, last]
        least = [least_gm_m(ship, draught) for draught in draughts]
        margin = shown.ship.gm_margin_m
        self.least.setData(draughts, least)
        self.aim.setData(draughts, [gm + margin for gm in least])
        self.aim.setVisible(bool(margin))
        stiffest = now.gm.most if math.isfinite(now.gm.most) else math.nan
        self.most.setData([first, last], [stiffest, stiffest], connect="finite")
        top = max(least) + margin
        if now.doubt or not now.draughts:
            self.points.clear()
            self._entitle("GM", "off the table", bad=shown.sailing)
        else:
            bad = shown.sailing and not now.gm.holds
            colour = tone_colour("bad" if bad else "good" if shown.sailing else "note")
            self.points.setData([now.draughts.even_keel_m], [now.gm.value], size=10, brush=colour)
            self._entitle("GM", f"{now.gm.reading}, least {now.gm.least:.2f}", bad)
            top = max(top, now.gm.value)
        top = stiffest if stiffest < 1.5 * top else top
        bottom = min(0.0, now.gm.value)
        self.plot.setRange(xRange=(first, last), yRange=(bottom, 1.1 * top), padding=0.02)


class StrengthChart(_Chart):
    """`scale` is the tonnes or tonne-metres in one unit of the axis."""

    def __init__(self, name: str, unit: str, scale: float) -> None:
        super().__init__(f"{name} along the ship", "From the stern, m")
        self._name, self._unit, self._scale = name, unit, scale

    def show_loads(self, shown: ShownCondition, loads: Sequence[tuple[float, Gauge]]) -> None:
        """`loads` has the gauge at each frame's x."""
        places, gauges = zip(*sorted(loads, key=lambda load: load[0]), strict=True)

        def scaled(values: Sequence[float]) -> list[float]:
            return [value / self._scale if math.isfinite(value) else math.nan for value in values]

        self.least.setData(
            list(places), scaled([gauge.least for gauge in gauges]), connect="finite"
        )
        self.most.setData(list(places), scaled([gauge.most for gauge in gauges]), connect="finite")
        if shown.condition.doubt:
            self.line.clear()
            self.points.clear()
            self._entitle(self._name, "off the table", bad=shown.sailing)
            return
        values = scaled([gauge.value for gauge in gauges])
        usual, wrong = QApplication.palette().accent().color(), current_style().fault
        self.line.setData(list(places), values)
        brushes = [pg.mkBrush(usual if gauge.holds else wrong) for gauge in gauges]
        self.points.setData(list(places), values, size=6, brush=brushes)
        bad = not all(gauge.holds for gauge in gauges)
        share = max(gauge.share for gauge in gauges)
        self._entitle(f"{self._name}, {self._unit}", f"{share:.0%} of limit", bad)
