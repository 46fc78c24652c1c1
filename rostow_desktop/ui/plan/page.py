"""The Stowage page: the decks with their cargo, and the figures beside them."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QCloseEvent, QGuiApplication, QHelpEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QSplitter,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.analysis.wording import counted
from rostow_desktop.drawing.view import View
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.canvas.tool import Pointer
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.document.problems_list import Spot
from rostow_desktop.ui.page import WindowPage
from rostow_desktop.ui.plan.commands import UnitCommands
from rostow_desktop.ui.plan.controller import Planning
from rostow_desktop.ui.plan.keep_out import KeepOutShading
from rostow_desktop.ui.plan.marks import paint_changes
from rostow_desktop.ui.plan.pickers import DeckPicker, LegStrip
from rostow_desktop.ui.plan.rules_strip import RulesStrip
from rostow_desktop.ui.plan.selection import Selection
from rostow_desktop.ui.plan.side_panel import SidePanel
from rostow_desktop.ui.plan.tool import PlanTool
from rostow_desktop.ui.plan.unit_text import describe, find
from rostow_desktop.ui.player.player import SequencePlayer
from rostow_desktop.ui.stability.pane import StabilityPane
from rostow_desktop.ui.stability.watch import ConditionWatch
from rostow_desktop.ui.widgets.dialogs import action, plain_tip, tool_button
from rostow_desktop.ui.widgets.icons import icon


class PlanPage(WindowPage):
    """The Stowage page of the window."""

    canvas: Canvas

    def __init__(self, document: Document, planning: Planning) -> None:
        super().__init__(document)
        self._planning = planning
        self.canvas = canvas = Canvas(document)
        self.selection = Selection(canvas)
        self.tool = PlanTool(canvas, self.selection)
        self.keep_out = KeepOutShading(canvas, self.selection, self.tool.hand)
        self.commands = UnitCommands(canvas, self.selection)
        self.side = SidePanel(canvas, planning, self.selection, self.commands)
        self.player = SequencePlayer(document, canvas, self)
        self.legs, self.deck_picker = LegStrip(canvas), DeckPicker(canvas)
        self.finder = QLineEdit(placeholderText="Find a unit")
        self.finder.setAccessibleName("Find a unit")
        self.rules = RulesStrip(document)
        self.condition = ConditionWatch(canvas)
        self.stability = StabilityPane(document, self.condition, self)
        self._lay_out()
        canvas.set_hidden({"background", "empty panels"})
        canvas.summarised = True
        canvas.set_tool(self.tool)
        canvas.underlays.append(self.keep_out.paint)
        canvas.overlays.insert(0, self._paint_changes)
        canvas.viewport().installEventFilter(self)
        canvas.menu_asked.connect(self._show_menu)
        for signal in (document.changed, canvas.leg_changed):
            signal.connect(self._end_gesture)
        planning.changed.connect(canvas.redraw)
        self._follow_condition()
        self.finder.returnPressed.connect(self._find)
        self.side.ashore.picked.connect(self._fetch)
        self.side.ashore.dragged.connect(partial(self._carry_from_list, False))
        self.side.ashore.dropped.connect(partial(self._carry_from_list, True))

    def menus(self) -> list[QMenu]:
        menu, canvas = self.commands.menu, self.canvas
        menu.addAction(action(self, "F&ind by reference", self._start_finding, "Ctrl+F", "find"))
        menu.addSeparator()
        menu.addAction(
            action(self, "Next leg", lambda: canvas.set_leg(canvas.leg + 1), "Ctrl+PgDown")
        )
        menu.addAction(
            action(self, "Leg before", lambda: canvas.set_leg(canvas.leg - 1), "Ctrl+PgUp")
        )
        menu.addAction(self.player.toggle)
        menu.addActions([self.stability.toggle, self.stability.find_ballast.action])
        return [menu]

    def reveal_spot(self, spot: Spot) -> None:
        stowage, canvas = self.document.stowage, self.canvas
        if spot.ashore:
            self.side.show_ashore()
        if stowage is None or spot.ashore:
            return
        keys = set(spot.units)
        legs = [leg for leg, units in enumerate(stowage.legs) if any(u.key in keys for u in units)]
        if spot.leg is not None:
            canvas.set_leg(spot.leg)
        elif legs and canvas.leg not in legs:
            canvas.set_leg(legs[0])
        self.selection.choose(keys)
        units = self.selection.units
        surfaces = {unit.placement.surface for unit in units}
        if len(surfaces) == 1:
            corners = [corner for unit in units for corner in unit.body.exterior.coords]
            canvas.bring_into_view(surfaces.pop(), corners, zoom=True)
        elif spot.surface:
            canvas.bring_into_view(spot.surface, zoom=True)
        else:
            self.side.tabs.setCurrentWidget(self.side.figures)
            canvas.show_decks(None)
            canvas.fit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return False
        pointer, stowage = self.canvas.pointer_at(QPointF(event.pos())), self.document.stowage
        unit = self.tool.unit_under(pointer) if pointer and not self.tool.busy else None
        lines = (
            describe(stowage, self.canvas.leg, unit, self.document.verdict)
            if stowage and unit
            else []
        )
        QToolTip.showText(event.globalPos(), plain_tip("\n".join(lines)), self.canvas)
        return True

    def closeEvent(self, event: QCloseEvent) -> None:
        self.selection.close()
        self.tool.hand.close()

    def _lay_out(self) -> None:
        self.finder.addAction(icon("find"), QLineEdit.ActionPosition.LeadingPosition)
        self.finder.setFixedWidth(130)
        fit = action(self, "Fit", self.canvas.fit, picture="fit", tip="Show everything (Ctrl+0)")
        strip = QHBoxLayout()
        strip.setContentsMargins(4, 3, 4, 0)
        strip.setSpacing(6)
        strip.addWidget(self.legs, 1, Qt.AlignmentFlag.AlignBottom)
        for widget in (self.finder, self.deck_picker, tool_button(fit, worded=False)):
            strip.addWidget(widget)
        strip.addWidget(tool_button(self.player.toggle))
        left = QWidget()
        column = QVBoxLayout(left)
        column.addLayout(strip)
        column.addWidget(self.canvas, 1)
        column.addWidget(self.player)
        column.addWidget(self.stability)
        foot = QHBoxLayout()
        foot.addWidget(self.rules, 1)
        foot.addWidget(self.stability.buttons)
        column.addLayout(foot)
        split = QSplitter(childrenCollapsible=False)
        split.addWidget(left)
        split.addWidget(self.side)
        split.setStretchFactor(0, 1)
        split.setSizes([1000, 290])
        whole = QVBoxLayout(self)
        whole.addWidget(split)
        for layout in (column, whole):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)

    def _follow_condition(self) -> None:
        condition, hand = self.condition, self.tool.hand
        hand.moved.connect(lambda: condition.follow_hand(hand.units))
        self.player.stepped.connect(condition.follow_step)
        condition.changed.connect(self.side.figures.show_condition)
        self.side.figures.show_condition(condition.shown)
        self.stability.told.connect(self.hinted)

    def _end_gesture(self) -> None:
        """What the tool holds or hovers over belongs to a plan or leg that is no longer shown."""
        self.tool.leave()
        if self.tool.busy:
            self.canvas.abandon_gesture()

    def _paint_changes(self, view: View, surface: str) -> None:
        run, stowage = self._planning.current_run, self.document.stowage
        if run and run.changes and stowage and self.canvas.moment is None:
            paint_changes(view, surface, stowage, self.canvas.leg, run.changes)

    def _show_menu(self, where: QPoint, pointer: Pointer) -> None:
        unit = self.tool.unit_under(pointer)
        if unit and unit.key not in self.selection.keys:
            self.selection.choose([unit.key])
        self.commands.menu.popup(where)

    def _start_finding(self) -> None:
        self.finder.setFocus()
        self.finder.selectAll()

    def _find(self) -> None:
        stowage, text = self.document.stowage, self.finder.text()
        aboard, ashore = find(stowage, text) if stowage else ([], [])
        if aboard:
            self.reveal_spot(Spot(tuple(aboard)))
            self.canvas.setFocus()
        elif ashore:
            self.side.show_ashore(ashore[0])
            self.side.ashore.setFocus()
        words = f"{counted(len(aboard), 'unit')} aboard" + ", and some shut out" * bool(ashore)
        words = words if aboard else "shut out" if ashore else "nothing in the plan matches"
        self.hinted.emit(f"“{text}”: {words}.")
        if not aboard and not ashore:
            below = self.finder.mapToGlobal(self.finder.rect().bottomLeft())
            QToolTip.showText(below, "No unit has this reference", self.finder)

    def _fetch(self, booking: str) -> None:
        self.tool.fetch(booking)
        self.canvas.setFocus()
        self.canvas.redraw()

    def _carry_from_list(self, dropping: bool, where: QPointF) -> None:
        """The list keeps the mouse during a drag, and hands its moves on."""
        pixel = self.canvas.viewport().mapFromGlobal(where)
        pointer = self.canvas.pointer_at(pixel, QGuiApplication.keyboardModifiers())
        if not self.tool.hand.carry or pointer is None:
            return
        if not dropping:
            self.tool.move(pointer)
        elif self.canvas.room.contains(pixel):
            self.tool.release(pointer)
        else:
            self.tool.cancel()
        self.canvas.redraw()
