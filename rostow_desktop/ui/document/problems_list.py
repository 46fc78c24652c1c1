"""Everything that is wrong or worth knowing, under every page. A click goes to the cause."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.model import Item, Problem, UnitKey
from rostow_desktop.ui.document.findings import Findings
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.icons import icon

_MOST_LINES = 300


@dataclass(frozen=True)
class Spot:
    """A place in the plan."""

    units: tuple[UnitKey, ...] = ()
    leg: int | None = None
    surface: str | None = None
    ashore: bool = False


@dataclass(frozen=True)
class BookletRow:
    """A place in the stability booklet. No `row` is the whole table."""

    table: str
    row: int | None


@dataclass(frozen=True)
class Remark:
    """`tone` is "bad", "warning", "note" or "good"."""

    tone: str
    words: str
    cause: Item | Spot | BookletRow | None = None


def remarks_on(findings: Findings) -> Iterator[Remark]:
    if findings.failure:
        yield Remark("bad", f"The check could not be finished: {findings.failure}")
    for problem in findings.errors:
        yield Remark("bad", problem.message, _place_of(problem))
    if findings.verdict and findings.verdict.out_of_date:
        yield Remark("warning", "The project has changed since the plan was made. Plan or re-plan.")
    faults = findings.verdict.faults if findings.verdict else ()
    yield from remarks_on_faults(fault for fault in faults if fault.rule != "project")
    for words in findings.verdict.cautions if findings.verdict else ():
        yield Remark("warning", words, Spot())
    for port, words in findings.heel_warnings or ():
        yield Remark("warning", words, Spot(leg=port))
    for problem in findings.problems or ():
        if problem.severity == "warning":
            yield Remark("warning", problem.message, _place_of(problem))


def _place_of(problem: Problem) -> Item | BookletRow:
    if problem.cause is None or problem.cause.code != "booklet":
        return problem.item
    table, row = (problem.cause.fields[name] for name in ("table", "row"))
    return BookletRow(table, int(row) if row else None)


def remarks_on_faults(faults: Iterable[Fault]) -> Iterator[Remark]:
    """One line for a fault, however many legs it is on."""
    alike: dict[str, list[Fault]] = {}
    for fault in faults:
        alike.setdefault(fault.message, []).append(fault)
    for message, group in alike.items():
        legs = sorted({f.leg + 1 for f in group if f.leg is not None and f.port is None})
        where = f"Leg{'s' * (len(legs) > 1)} {', '.join(map(str, legs))}: " if legs else ""
        first = group[0]
        spot = Spot(first.units, first.leg, first.surface, ashore=first.rule == "must-load")
        # Units of a booking or deck that is gone are drawn nowhere, so no hand can remove them.
        unseen = first.rule == "booking" and first.units and first.surface is None
        yield Remark(
            "bad", where + message + ". Re-plan takes those units out" * bool(unseen), spot
        )


class ProblemsList(QListWidget):
    """A list of remarks. `chosen` has the cause of the one that was clicked."""

    chosen = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.remarks: list[Remark] = []
        self._icons = {tone: icon(tone, tone) for tone in ("bad", "warning", "note", "good")}
        self.setAccessibleName("Problems")
        self.setIconSize(QSize(16, 16))
        self.setUniformItemSizes(True)
        self.setMinimumHeight(20)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_remarks(self, remarks: Sequence[Remark]) -> None:
        shown = list(remarks[:_MOST_LINES])
        if len(remarks) > _MOST_LINES:
            shown.append(Remark("note", f"and {len(remarks) - _MOST_LINES:,} more"))
        if shown != self.remarks:
            self.remarks = shown
            self.clear()
            for remark in shown:
                line = QListWidgetItem(self._icons[remark.tone], " ".join(remark.words.split()))
                line.setToolTip(plain_tip(remark.words))
                self.addItem(line)

    def _choose(self, line: QListWidgetItem) -> None:
        if cause := self.remarks[self.row(line)].cause:
            self.chosen.emit(cause)
