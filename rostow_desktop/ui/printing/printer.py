"""Printing straight to a printer."""

from collections.abc import Callable

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QWidget

from rostow_desktop.drawing.report.document import Report
from rostow_desktop.model import InputError


def choose_printer(parent: QWidget, report: Report) -> QPrinter | None:
    """Asks with the system's dialog, starting from the report's paper. None for Cancel."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setDocName(report.title)
    # The report keeps clear of the edges by itself, so it is printed at its stated scales.
    printer.setFullPage(True)
    printer.setPageSize(report.page_layout.pageSize())
    printer.setPageOrientation(report.page_layout.orientation())
    dialog = QPrintDialog(printer, parent)
    dialog.setMinMax(1, len(report.pages))
    dialog.setOption(QPrintDialog.PrintDialogOption.PrintCurrentPage)
    accepted = dialog.exec()
    dialog.deleteLater()
    return printer if accepted else None


def chosen_pages(printer: QPrinter, count: int, current: int) -> list[int]:
    """The numbers from 0, in the order of printing, with the copies that the driver cannot make."""
    pages = list(range(count))
    if printer.printRange() == QPrinter.PrintRange.CurrentPage:
        pages = [current]
    elif printer.printRange() == QPrinter.PrintRange.PageRange:
        pages = [page for page in pages if printer.pageRanges().contains(page + 1)]
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        pages.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    return pages * copies if printer.collateCopies() else [p for p in pages for _ in range(copies)]


def send(report: Report, printer: QPrinter, pages: list[int], go_on: Callable[[int], bool]) -> bool:
    """False if `go_on` cancelled the job."""
    if not pages:
        raise InputError(f"The plan has pages 1 to {len(report.pages)}, and none was chosen.")

    def go_on_or_abort(turn: int) -> bool:
        wanted = go_on(turn)
        if not wanted:
            printer.abort()
        return wanted

    whole = report.print_on(printer, pages, go_on_or_abort)
    if printer.printerState() == QPrinter.PrinterState.Error:
        raise InputError(f"{printer.printerName() or 'The printer'} did not take the job.")
    return whole
