"""The cells of one row, by what their columns hold."""

import re
from collections.abc import Callable
from typing import TypeVar

from rostow_desktop.files.cargo_list.cells import is_nothing
from rostow_desktop.files.cargo_list.columns.layout import Column, Layout
from rostow_desktop.files.cargo_list.table import Cell, Finding, Severity, Table, as_text
from rostow_desktop.model import InputError

T = TypeVar("T")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-Z/0]{3,}[!?]|UNCALCULATED|#+)|Err:5\d\d")


class ListRow:
    """Adds what it finds to `findings`, and has `failed` after an error."""

    def __init__(self, table: Table, layout: Layout, index: int, findings: list[Finding]) -> None:
        self.table, self.layout, self.index, self.failed = table, layout, index, False
        self._findings = findings
        self._cells = ["" if is_nothing(cell) else cell for cell in table.rows[index]]
        self._cells += [""] * (len(layout.columns) - len(self._cells))

    def cell(self, column: Column) -> Cell:
        """Empty also where a dash or the like stands for nothing."""
        return self._cells[column.index]

    def filled(self, *contents: str) -> list[Column]:
        return [column for column in self.layout.of(*contents) if self.cell(column) != ""]

    def text(self, content: str) -> str:
        """Of the best column for it that has any."""
        for column in self.layout.by_content.get(content, ()):
            if (cell := self.cell(column)) != "":
                return as_text(cell)
        return ""

    @property
    def all_text(self) -> str:
        return " ".join(as_text(cell) for cell in self.table.rows[self.index] if cell != "")

    def is_merged(self, column: Column) -> bool:
        return (self.index, column.index) in self.table.markup.merged

    def say(self, severity: Severity, column: Column | None, message: str, topic: str = "") -> None:
        self.failed |= severity == "error"
        self._findings.append(
            column.finding(severity, message, self.index, topic)
            if column
            else Finding(severity, message, self.index, topic=topic)
        )

    def read(self, column: Column, parse: Callable[[Cell], T]) -> T | None:
        """None for an empty cell, and for one that `parse` refuses."""
        if (cell := self.cell(column)) == "":
            return None
        try:
            if is_failed_formula(cell):
                raise InputError(f"the spreadsheet has no value of its own here ({cell})")
            return parse(cell)
        except InputError as error:
            self.say("error", column, str(error), getattr(error, "topic", ""))
            return None

    def first(self, content: str, parse: Callable[[Cell], T]) -> T | None:
        for column in self.layout.by_content.get(content, ()):
            if (value := self.read(column, parse)) is not None:
                return value
        return None


class Question(InputError):
    """An error that one answer mends in every row that has the same `topic`."""

    def __init__(self, message: str, topic: str) -> None:
        super().__init__(message)
        self.topic = topic


def is_failed_formula(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and cell[:1] in "#E"
        and _SPREADSHEET_ERROR.fullmatch(cell) is not None
    )
