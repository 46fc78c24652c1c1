"""One window, in the order of the job: Ship, Stability, Voyage, Stowage."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QTimer
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QKeySequence,
)
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QSplitter, QStackedWidget

from rostow_desktop.model import Item, Project
from rostow_desktop.ui.booklet.page import StabilityPage
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.document.problems_list import BookletRow, ProblemsList, Spot, remarks_on
from rostow_desktop.ui.fire_cost.action import FireCost
from rostow_desktop.ui.page import WindowPage
from rostow_desktop.ui.plan.controller import Planning
from rostow_desktop.ui.plan.page import PlanPage
from rostow_desktop.ui.printing.actions import PrintActions
from rostow_desktop.ui.shell.banner import Banner
from rostow_desktop.ui.shell.file_actions import FileActions
from rostow_desktop.ui.shell.help_menu import help_menu
from rostow_desktop.ui.shell.problems_pane import ProblemsPane
from rostow_desktop.ui.shell.top_bar import TopBar
from rostow_desktop.ui.shell.view_menu import ViewMenu
from rostow_desktop.ui.ship.page import ShipPage
from rostow_desktop.ui.voyage.page import VoyagePage
from rostow_desktop.ui.widgets.dialogs import action, plain_label
from rostow_desktop.ui.widgets.icons import icon
from rostow_desktop.ui.widgets.preferences import settings

_Keys = QKeySequence.StandardKey


class MainWindow(QMainWindow):
    """Holds the open document, its pages, the menus and the list of problems."""

    def __init__(self, project: Project, path: Path | None = None) -> None:
        super().__init__()
        self.document = document = Document(project, self)
        document.path = path
        self.files = FileActions(self, document)
        self.planning = Planning(self, document)
        self.fire_cost = FireCost(self, document, self.planning)
        self.ship_page, self.voyage_page = ShipPage(document), VoyagePage(document)
        self.stability_page = StabilityPage(document)
        self.plan_page = PlanPage(document, self.planning)
        self.page: WindowPage = self.plan_page
        self.printing = PrintActions(self, document, self.plan_page.canvas)
        self.banner, self.problems = Banner(document, self.planning), ProblemsList()
        self._stack, self._hint = QStackedWidget(), plain_label(wrap=False)
        self._pane = ProblemsPane(self._stack, self.problems)
        self._view_menu = ViewMenu(self, lambda: self.page.canvas)
        self._steps: dict[WindowPage, QAction] = {}
        self._page_menus: dict[WindowPage, list[QMenu]] = {}
        self._add_pages()
        self._add_commands()
        self._lay_out()
        self._connect()
        self.show_page(self.plan_page)
        self._retitle()

    def show_page(self, page: WindowPage) -> None:
        self.page = page
        self._hint.setText(page.canvas.hint if page.canvas else page.hint)
        self._stack.setCurrentWidget(page)
        self._steps[page].setChecked(True)
        for owner, menus in self._page_menus.items():
            for menu in menus:
                menu.menuAction().setVisible(owner is page)
        for zoom in self._view_menu.zooming:
            zoom.setEnabled(page.canvas is not None)
        page.take_focus()

    def reveal(self, cause: Item | Spot | BookletRow) -> None:
        if isinstance(cause, BookletRow):
            self.show_page(self.stability_page)
            self.stability_page.reveal_row(cause.table, cause.row)
            return
        if isinstance(cause, Spot):
            self.show_page(self.plan_page)
            self.plan_page.reveal_spot(cause)
            return
        of_voyage = cause.kind in ("cargo type", "port", "booking", "goods", "rules")
        page = self.voyage_page if of_voyage else self.ship_page
        self.show_page(page)
        page.reveal(cause)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.planning.finish()
        if not self.files.may_discard():
            event.ignore()
            return
        self.files.autosave.discard()
        self.document.close()
        self.plan_page.close()
        stored = settings()
        stored.setValue("geometry", self.saveGeometry())
        for name, splitter in self._splitters().items():
            stored.setValue(name, splitter.saveState())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(_dropped_file(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event.mimeData()):
            event.acceptProposedAction()
            # Later, or a question from us would hold up the program that the file came from.
            QTimer.singleShot(0, self, partial(self.files.open_path, path))

    def _add_pages(self) -> None:
        group = QActionGroup(self)
        for number, (page, name, picture, tip) in enumerate(
            (
                (self.ship_page, "&Ship", "ship", "Decks, ramps and zones"),
                (self.stability_page, "Sta&bility", "stability", "The ship's stability booklet"),
                (self.voyage_page, "&Voyage", "voyage", "Ports, bookings and rules"),
                (self.plan_page, "Sto&wage", "stowage", "The decks with their cargo"),
            ),
            start=1,
        ):
            show = partial(self.show_page, page)
            step = group.addAction(action(self, name, show, f"Ctrl+{number}", picture, tip))
            step.setCheckable(True)
            self._steps[page], self._page_menus[page] = step, page.menus()
            self._stack.addWidget(page)
            page.wanted.connect(show)
            page.hinted.connect(partial(self._show_hint, page))
            if page.canvas:
                page.canvas.hinted.connect(partial(self._show_hint, page))

    def _add_commands(self) -> None:
        files, printing, planning, bar = self.files, self.printing, self.planning, self.menuBar()
        undo, redo = self._history_actions()
        file_menu = bar.addMenu("&File")
        for group in (
            [files.new_ship, files.new_voyage, files.open],
            [files.recent.menuAction(), files.examples.menuAction()],
            [files.save, files.save_as],
            [command for page in self._steps for command in page.file_actions()],
            [printing.export_pdf, printing.export_units, printing.export_figures],
            [printing.export_conditions, printing.export_manifest],
            [printing.export_view, planning.export.action],
            [action(self, "&Quit", self.close, "Ctrl+Q")],
        ):
            file_menu.addActions(group)
            file_menu.addSeparator()
        bar.addMenu("&Edit").addActions([undo, redo])
        view, first = self._view_menu, self._view_menu.actions()[0]
        problems = action(self, "P&roblems", self.problems.setFocus, "Ctrl+5")
        view.insertActions(first, [*self._steps.values(), problems])
        view.insertSeparator(first)
        bar.addMenu(view)
        for menus in self._page_menus.values():
            for menu in menus:
                bar.addMenu(menu)
        planning_menu = bar.addMenu("&Planning")
        planning_menu.addActions(planning.commands)
        planning_menu.addSeparator()
        planning_menu.addAction(self.fire_cost.action)
        bar.addMenu(help_menu(self))
        quick, main = (
            [files.open, files.save, undo, redo],
            [*planning.commands, printing.export_pdf],
        )
        self.addToolBar(TopBar(list(self._steps.values()), quick, self.banner, main))

    def _history_actions(self) -> tuple[QAction, QAction]:
        stack = self.document.undo_stack
        self.undo_action = stack.createUndoAction(self, "&Undo")
        self.redo_action = stack.createRedoAction(self, "&Redo")
        self.undo_action.setShortcuts(_Keys.Undo)
        self.redo_action.setShortcuts(QKeySequence.listFromString("Ctrl+Y; Ctrl+Shift+Z"))
        self.undo_action.setIcon(icon("undo"))
        self.redo_action.setIcon(icon("redo"))
        return self.undo_action, self.redo_action

    def _lay_out(self) -> None:
        self.setCentralWidget(self._pane)
        self._hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._hint.setIndent(4)
        self.statusBar().addWidget(self._hint, 1)
        self.statusBar().addPermanentWidget(self._pane.summary)
        self.setAcceptDrops(True)
        self.resize(self.screen().availableSize() * 0.9)
        stored = settings()
        if isinstance(geometry := stored.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        for name, splitter in self._splitters().items():
            if isinstance(state := stored.value(name), QByteArray):
                splitter.restoreState(state)

    def _splitters(self) -> dict[str, QSplitter]:
        found = {}
        for page in self._steps:
            for index, splitter in enumerate(page.findChildren(QSplitter)):
                found[f"layout/{type(page).__name__}-{index}"] = splitter
        return found

    def _connect(self) -> None:
        document = self.document
        for signal in (document.changed, document.saved, document.undo_stack.cleanChanged):
            signal.connect(self._retitle)
        document.assessed.connect(self._list_problems)
        self.planning.changed.connect(self._list_problems)
        self.planning.started.connect(self._steps[self.plan_page].trigger)
        self.files.ship_begun.connect(self._steps[self.ship_page].trigger)
        self.files.voyage_begun.connect(self._steps[self.voyage_page].trigger)
        self.files.autosave.failed.connect(self.statusBar().showMessage)
        self.planning.export.told.connect(self._hint.setText)
        self.problems.chosen.connect(self.reveal)
        self.plan_page.rules.opened.connect(partial(self.reveal, Item("rules", "")))

    def _show_hint(self, page: WindowPage, words: str) -> None:
        if page is self.page:
            self._hint.setText(words)

    def _retitle(self) -> None:
        self.setWindowTitle(f"{self.files.title.replace('[*]', '')}[*] – Rostow")
        self.setWindowModified(self.document.modified)

    def _list_problems(self) -> None:
        findings = self.document.findings
        known = findings.problems is not None and (findings.verdict or not self.document.stowage)
        # While an edit is being checked the old faults stay listed, but "No problems" does not.
        earlier = [] if known else self.problems.remarks
        remarks = list(remarks_on(findings))
        # What a run has just done is news, so it goes before the standing warnings.
        after_faults = max((n + 1 for n, r in enumerate(remarks) if r.tone == "bad"), default=0)
        remarks[after_faults:after_faults] = self.planning.remarks()
        if not known and not findings.failure:
            remarks = earlier or remarks
        self._pane.show_remarks(remarks, known=bool(known))


def _dropped_file(data: QMimeData) -> Path | None:
    paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
    return paths[0] if len(paths) == 1 else None
