"""The printed plan as a whole: its pages in order, each with its head and foot."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from functools import partial

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import (
    QGuiApplication,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from rostow_desktop.drawing.fonts import elide, text_width, write
from rostow_desktop.drawing.report.conditions import conditions
from rostow_desktop.drawing.report.dangerous_goods import dangerous_goods
from rostow_desktop.drawing.report.deck_sheets import deck_sheets
from rostow_desktop.drawing.report.facts import PAPER_SIZES, PARTS, Facts, Part, ReportOptions
from rostow_desktop.drawing.report.fire_list import fire_list
from rostow_desktop.drawing.report.first_page import first_pages
from rostow_desktop.drawing.report.flow import Flow, Page, rule
from rostow_desktop.drawing.report.leg_sheet import leg_sheet
from rostow_desktop.drawing.report.shut_out import shut_out
from rostow_desktop.drawing.report.work_list import work_list
from rostow_desktop.drawing.style import PAPER
from rostow_desktop.model import InputError

_MARGIN, _HEAD, _BANNER, _FOOT = 26.0, 22.0, 19.0, 12.0
_CLOSING: tuple[tuple[Part, Callable[..., None]], ...] = (
    ("ashore", shut_out),
    ("fire", fire_list),
    ("figures", conditions),
    ("dangerous", dangerous_goods),
)
"""The sections that run on after the last port. Each takes `flow`, `facts` and `legs`."""


class Report:
    """Needs a QGuiApplication, for fonts. `sections` has each one's title and first page."""

    def __init__(self, facts: Facts, options: ReportOptions | None = None) -> None:
        self._facts, self._options = facts, options or ReportOptions()
        self._maker = f"Rostow {QGuiApplication.applicationVersion()}"
        self._printed = datetime.now().strftime("%Y-%m-%d %H:%M")
        self.size = QSize(*PAPER_SIZES[self._options.paper])
        self._sheet = QRectF(0, 0, self.size.width(), self.size.height())
        self._sheet -= QMarginsF(_MARGIN, _MARGIN - 4, _MARGIN, _MARGIN - 4)
        self._body = self._sheet.adjusted(0, _HEAD + _BANNER * bool(facts.warnings), 0, -_FOOT)
        flow = Flow(self._body)
        self._contents: list[tuple[str, str, int]] = []
        for part, which, write_section in self._sections():
            if part in self._options.parts:
                begun = len(flow.sections)
                write_section(flow)
                for title, page in flow.sections[begun:]:
                    self._contents.append((PARTS[part] if which else title, which, page))
        # The contents' page numbers depend on how many pages come before the first section.
        front = self._front(len(self._front(1)))
        self.pages = front + flow.pages * bool(flow.sections)
        later = [(title, page + len(front)) for title, page in flow.sections]
        self.sections = [(front[0].title, 0), *later]

    def _sections(self) -> Iterator[tuple[Part, str, Callable[[Flow], None]]]:
        """Each with what tells it from the others of its part, and the function that writes it.

        They follow the voyage, so that each list lies after the sheets with its numbers.
        """
        facts = self._facts
        legs = facts.legs(self._options)
        for leg in legs:
            which = f"leg\xa0{leg + 1}:\xa0"
            yield "legs", which, partial(leg_sheet, facts=facts, leg=leg)
            yield "decks", which, partial(deck_sheets, facts=facts, leg=leg)
            for port, work in ((leg, "load"), (leg + 1, "discharge")):
                which = f"port\xa0{port + 1}\xa0{work}:\xa0"
                yield "work", which, partial(work_list, facts=facts, port=port, leg=leg)
        for part, write_section in _CLOSING:
            yield part, "", partial(write_section, facts=facts, legs=legs)

    def _front(self, length: int) -> list[Page]:
        places: dict[str, list[str]] = {}
        for title, which, page in self._contents:
            places.setdefault(title, []).append(f"{which}{length + page + 1}")
        contents = [(title, "; ".join(pages)) for title, pages in places.items()]
        return first_pages(self._facts, self._options, self._body, contents)

    def paint(self, painter: QPainter, number: int) -> None:
        """Page `number`, from 0. The painter's window must be `size`, with no world transform."""
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_head(painter, self.pages[number].title)
        for stroke in self.pages[number].strokes:
            stroke(painter)
        self._paint_foot(painter, number)
        painter.restore()

    def _paint_head(self, painter: QPainter, title: str) -> None:
        sheet, project = self._sheet, self._facts.project
        voyage, y = project.voyage, sheet.top() + 7
        revision = voyage.revision and f"revision {voyage.revision}"
        names = project.ship.name, voyage.name, voyage.date, revision
        title = elide(title, sheet.width() * 0.6, 12, bold=True)
        room = sheet.width() - text_width(title, 12, True) - 16
        whose = elide("  ·  ".join(filter(None, names)), room, 8)
        write(painter, sheet.left(), y, title, 12, PAPER.ramp, bold=True)
        write(painter, sheet.right(), y + 1.4, whose, 8, PAPER.text, anchor=1)
        rule(painter, QLineF(sheet.left(), y + 9, sheet.right(), y + 9), PAPER.ramp, 1.0)
        if self._facts.warnings:
            banner = QRectF(sheet.left(), y + 12, sheet.width(), _BANNER - 3)
            painter.fillRect(banner, PAPER.fault)
            words = "  ·  ".join(self._facts.warnings)
            write(painter, *banner.center().toTuple(), words, 9, PAPER.floor, True, 0.5)

    def _paint_foot(self, painter: QPainter, number: int) -> None:
        sheet, y = self._sheet, self._sheet.bottom() - 3
        origin = f"Plan {self._facts.code}  ·  printed {self._printed}  ·  {self._maker}"
        caution = "Does not replace the approved loading computer"
        write(painter, sheet.left(), y, origin, 7, PAPER.faint)
        write(painter, sheet.center().x(), y, caution, 7, PAPER.faint, anchor=0.5)
        page = f"Page {number + 1} of {len(self.pages)}"
        write(painter, sheet.right(), y, page, 8, PAPER.text, bold=True, anchor=1)

    def pdf(self, go_on: Callable[[int], bool] = lambda _: True) -> bytes | None:
        """`go_on` is told each page's number before it is painted; False abandons the PDF."""
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        whole = self.print_on(self._writer(buffer), range(len(self.pages)), go_on)
        return bytes(buffer.data().data()) if whole else None

    def print_on(
        self, device: QPagedPaintDevice, numbers: Sequence[int], go_on: Callable[[int], bool]
    ) -> bool:
        """Paints these pages as large as the device's paper allows. False if `go_on` said so."""
        painter = QPainter()
        if not painter.begin(device):
            raise InputError("printing cannot be begun; is the printer or the file available?")
        try:
            paper = painter.viewport()
            fitted = QRect(
                QPoint(), self.size.scaled(paper.size(), Qt.AspectRatioMode.KeepAspectRatio)
            )
            fitted.moveCenter(paper.center())
            painter.setViewport(fitted)
            painter.setWindow(QRect(QPoint(), self.size))
            for turn, number in enumerate(numbers):
                if not go_on(turn):
                    return False
                if turn and not device.newPage():
                    raise InputError(f"page {number + 1} cannot be printed")
                self.paint(painter, number)
        finally:
            painter.end()
        return True

    @property
    def page_layout(self) -> QPageLayout:
        """With no margins, since the pages have their own."""
        paper = QPageSize(QPageSize.PageSizeId[self._options.paper])
        return QPageLayout(paper, QPageLayout.Orientation.Landscape, QMarginsF())

    @property
    def title(self) -> str:
        return f"Stowage plan: {self._facts.project.ship.name}"

    def _writer(self, buffer: QBuffer) -> QPdfWriter:
        writer = QPdfWriter(buffer)
        writer.setResolution(72)
        writer.setPageLayout(self.page_layout)
        writer.setTitle(self.title)
        writer.setCreator(self._maker)
        return writer
