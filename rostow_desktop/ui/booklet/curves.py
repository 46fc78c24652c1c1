"""The booklet's tables as curves, in which a slip of the finger shows as a kink."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor

# isort: split
# pyqtgraph picks the Qt binding that is already imported.
import pyqtgraph as pg

from rostow_desktop.drawing.style import blend
from rostow_desktop.files.booklet.columns import TableName, column
from rostow_desktop.model import limits
from rostow_desktop.ui.booklet.table_model import BookletTableModel
from rostow_desktop.ui.widgets.theme import current_style, tone_colour


@dataclass(frozen=True)
class CurvePlot:
    """Columns of a table against another. Rows with the same `group` make one curve."""

    title: str
    against: str
    columns: tuple[str, ...]
    group: str = ""
    joined: bool = True


_CHARTS: dict[TableName, tuple[CurvePlot, ...]] = {
    "hydrostatics": (
        CurvePlot("Displacement, t", "draught_m", ("displacement_t",)),
        CurvePlot("KM, m", "draught_m", ("km_m",)),
        CurvePlot("LCB ● and LCF ◆, m", "draught_m", ("lcb_m", "lcf_m")),
        CurvePlot("MCT, t·m/cm", "draught_m", ("mct_tm_cm",)),
    ),
    "gm_limits": (
        CurvePlot("Least GM, m", "draught_m", ("min_gm_m",)),
        CurvePlot("Greatest KG, m", "draught_m", ("max_kg_m",)),
    ),
    "tanks": (
        CurvePlot("From above, port side up: TCG, m", "x_m", ("y_m",), joined=False),
        CurvePlot("From starboard: VCG, m", "x_m", ("z_m",), joined=False),
    ),
    "frames": (
        CurvePlot("Shear limits, t", "x_m", ("max_shear_t", "min_shear_t")),
        CurvePlot("Bending limits, t·m", "x_m", ("max_bending_tm", "min_bending_tm")),
    ),
    "hull": (
        CurvePlot("Shear at each frame, t", "displacement_t", ("shear_t",), "x_m"),
        CurvePlot("Bending at each frame, t·m", "displacement_t", ("bending_tm",), "x_m"),
        CurvePlot("Shear by trim, t/m", "displacement_t", ("trim_shear_t",), "x_m"),
        CurvePlot("Bending by trim, t·m/m", "displacement_t", ("trim_bending_tm",), "x_m"),
    ),
}
_MOST_MARKED = 300
"""With more rows than this, only the doubtful ones and the current one get a mark."""


class BookletCurves(pg.GraphicsLayoutWidget):
    """Positions are in the booklet's datum, with the bow to the right whatever its sign."""

    def __init__(self, cells: BookletTableModel, columns: int) -> None:
        super().__init__()
        self._cells, self._current = cells, -1
        self.setAccessibleName("Curves of the table")
        self.setMinimumSize(200, 110)
        self.setAntialiasing(True)
        self.plots: dict[CurvePlot, pg.PlotItem] = {}
        for index, chart in enumerate(_CHARTS[cells.table]):
            plot = self.plots[chart] = self.addPlot(*divmod(index, columns), enableMenu=False)
            plot.setMouseEnabled(False, False)
            plot.hideButtons()
            plot.showGrid(True, True, 0.15)
            for side in ("left", "bottom"):
                plot.getAxis(side).enableAutoSIPrefix(False)

    def show_row(self, row: int) -> None:
        self._current = row
        self.redraw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.__dict__.get("plots"):
            self.redraw()
        super().changeEvent(event)

    def redraw(self) -> None:
        style, cells = current_style(), self._cells
        if self.backgroundBrush().color() != style.floor:
            self.setBackground(style.floor)
        for chart, plot in self.plots.items():
            plot.clear()
            plot.setTitle(chart.title, color=style.text, size=f"{self.font().pointSize()}pt")
            against = column(cells.table, chart.against)
            for side in ("left", "bottom"):
                plot.getAxis(side).setPen(style.faint)
                plot.getAxis(side).setTextPen(style.faint if cells.rows else style.floor)
            plot.setLabel("bottom", f"{against.label}, {against.unit}", color=style.faint.name())
            plot.invertX(against.kind == "x" and cells.axes.aft_positive)
            plot.invertY(chart.columns == ("y_m",) and cells.axes.starboard_positive)
            if cells.table == "tanks":
                self._draw_decks(plot, from_above=chart.columns == ("y_m",))
            for name, colour, symbol in zip(
                chart.columns, (style.panel, style.zone), "od", strict=False
            ):
                self._draw(plot, chart, name, colour, symbol)

    def _figure(self, row: int, name: str) -> float | None:
        cells = self._cells
        value: float | None = cells.rows[row].get(name)
        if value is None or not abs(value) <= limits.MAX_FIGURE:
            return None
        return cells.axes.from_ship(column(cells.table, name).kind, value)

    def _draw(
        self, plot: pg.PlotItem, chart: CurvePlot, name: str, colour: QColor, symbol: str
    ) -> None:
        rows = self._cells.rows
        points = {
            row: (x, y)
            for row in range(len(rows))
            if (x := self._figure(row, chart.against)) is not None
            and (y := self._figure(row, name)) is not None
        }
        for _, curve in groupby(points, key=lambda row: rows[row].get(chart.group)):
            if chart.joined:
                _line(plot, [points[row] for row in curve], colour, 1.6)
        tones = {
            row: "bad" if problem.severity == "error" else "warning"
            for row, problem in reversed(self._cells.problems)
            if problem.field in (name, chart.against)
        }
        spots = [
            {
                "pos": point,
                "size": 10 if row in tones or row == self._current or not chart.joined else 6,
                "brush": tone_colour(tones[row]) if row in tones else self._colour(row, colour),
                "pen": pg.mkPen(current_style().text, width=2) if row == self._current else None,
            }
            for row, point in points.items()
            if len(points) <= _MOST_MARKED or row in tones or row == self._current
        ]
        plot.addItem(pg.ScatterPlotItem(spots, symbol=symbol, pen=None))

    def _colour(self, row: int, usual: QColor) -> QColor:
        style = current_style()
        uses = {"heeling": style.zone, "other": style.obstacle}
        return uses.get(self._cells.rows[row].get("use", ""), usual)

    def _draw_decks(self, plot: pg.PlotItem, from_above: bool) -> None:
        """So that a tank outside the ship shows."""
        axes, style = self._cells.axes, current_style()
        for deck in self._cells.project.ship.decks:
            corners = [
                (axes.from_ship("x", x), axes.from_ship("y", y) if from_above else deck.floor_m)
                for x, y in (*deck.outline, *deck.outline[:1])
            ]
            _line(plot, corners, blend(style.hull, style.floor, 0.6), 1)


def _line(
    plot: pg.PlotItem, points: Sequence[tuple[float, float]], colour: QColor, width: float
) -> None:
    if len(points) > 1:
        xs, ys = zip(*points, strict=True)
        pen = pg.mkPen(colour, width=width)
        plot.addItem(pg.PlotCurveItem(list(xs), list(ys), pen=pen, antialias=True))
