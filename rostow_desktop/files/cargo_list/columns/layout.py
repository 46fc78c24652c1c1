"""A table's columns, and what each of them holds."""

from dataclasses import dataclass
from functools import cached_property

from rostow_desktop.files.cargo_list.columns.recognising import LOOSE
from rostow_desktop.files.cargo_list.table import Finding, Severity

CHOSEN = 4
"""The rank of the officer's own choice."""


@dataclass(frozen=True)
class Column:
    """`key` names it in a `Matching`. The fields from `content` on are those of a `Guess`.

    `content` is empty for a column that is not read.
    """

    index: int
    heading: str
    key: str
    content: str = ""
    unit: str = ""
    rank: int = LOOSE
    sure: bool = True
    about: str = ""

    def finding(
        self, severity: Severity, message: str, row: int | None = None, topic: str = ""
    ) -> Finding:
        return Finding(severity, message, row, self.index, self.heading[:40], topic)


@dataclass(frozen=True)
class Layout:
    """`heading_row` is -1 in a list without headings; `first_row` is the one after them."""

    heading_row: int
    first_row: int
    columns: tuple[Column, ...]

    @cached_property
    def by_content(self) -> dict[str, list[Column]]:
        """The columns that are read, the best for each content first."""
        found: dict[str, list[Column]] = {}
        for column in sorted(self.columns, key=lambda column: -column.rank):
            if column.content:
                found.setdefault(column.content, []).append(column)
        return found

    @cached_property
    def used(self) -> dict[str, Column]:
        return {content: columns[0] for content, columns in self.by_content.items()}

    @cached_property
    def _groups(self) -> dict[tuple[str, ...], tuple[Column, ...]]:
        return {}

    def of(self, *contents: str) -> tuple[Column, ...]:
        """Remembered, since every row asks for the same few."""
        if contents not in self._groups:
            found = (column for content in contents for column in self.by_content.get(content, ()))
            self._groups[contents] = tuple(found)
        return self._groups[contents]

    def has(self, *contents: str) -> bool:
        return not self.by_content.keys().isdisjoint(contents)
