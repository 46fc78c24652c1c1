"""One sheet of a workbook, while it is being read."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from io import BytesIO
from xml.etree.ElementTree import Element, iterparse

from rostow_desktop.files.cargo_list.table import MAX_UNPACKED_BYTES, Cell, Markup, require_size
from rostow_desktop.model import InputError

UNCALCULATED = "#UNCALCULATED"
"""Stands for a formula that no spreadsheet has worked out yet."""
PASSWORD = "the workbook has a password; save a copy without one"


@dataclass
class Worksheet:
    """Its rows reach only as far as their last filled cell."""

    name: str
    hidden: bool = False
    rows: list[list[Cell]] = field(default_factory=list)
    markup: Markup = field(default_factory=Markup)
    width: int = 0
    characters: int = 0

    def put(self, row: int, column: int, cell: Cell, struck: bool = False) -> None:
        if cell == "":
            return
        if row < 0 or column < 0:
            raise ValueError("a cell lies outside the sheet")
        if row >= len(self.rows) or column >= self.width:
            self.width = max(self.width, column + 1)
            require_size(max(row + 1, len(self.rows)), self.width)
            self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        cells = self.rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = cell
        if struck:
            self.markup.struck.add((row, column))
        if isinstance(cell, str):
            self.characters += len(cell)
            require_small(self.characters)

    def merge(self, top: int, bottom: int, column: int) -> None:
        """A cell that is merged down to the row `bottom` is repeated in each row."""
        if top >= len(self.rows) or column >= len(self.rows[top]):
            return
        cell, struck = self.rows[top][column], (top, column) in self.markup.struck
        for row in range(top + 1, min(bottom + 1, len(self.rows))):
            # Rows that hold nothing else only make the merged cell taller.
            if self.rows[row] and cell != "":
                self.put(row, column, cell, struck)
                self.markup.merged.add((row, column))


def require_small(unpacked_bytes: int) -> None:
    if unpacked_bytes > MAX_UNPACKED_BYTES:
        raise InputError(f"it unpacks to over {MAX_UNPACKED_BYTES / 1e6:g} MB")


def elements(xml: bytes) -> Iterator[Element]:
    """Each element as it ends. Its tag has lost its namespace, which differs between programs."""
    if b"<!ENTITY" in xml:
        raise InputError("its XML defines entities, which no spreadsheet writes")
    for _, element in iterparse(BytesIO(xml)):
        element.tag = element.tag.rpartition("}")[2]
        yield element


def attributes(element: Element) -> dict[str, str]:
    """Without their namespaces."""
    return {name.rpartition("}")[2]: value for name, value in element.items()}
