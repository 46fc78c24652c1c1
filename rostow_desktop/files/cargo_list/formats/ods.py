"""OpenDocument spreadsheets."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from rostow_desktop.files.cargo_list.formats.sheet import (
    UNCALCULATED,
    Worksheet,
    attributes,
    elements,
)
from rostow_desktop.files.cargo_list.table import MAX_ROWS, Cell, quoted, require_size, tidy

_CELLS = ("table-cell", "covered-table-cell")


def read_ods(*parts: bytes) -> Iterator[Worksheet]:
    """`parts` are XML, with the styles ahead of the content."""
    reader = _Reader()
    for xml in parts:
        for element in elements(xml):
            if element.tag == "style":
                reader.add_style(element)
            elif element.tag == "table-column":
                reader.add_column(element)
            elif element.tag == "table-row":
                reader.add_row(element)
                element.clear()
            elif element.tag == "table":
                yield reader.finish(element)


class _Reader:
    """Keeps the styles of the document, and the sheet that is being read."""

    def __init__(self) -> None:
        self._struck: set[str] = set()
        self._hidden: set[str] = set()
        self._start()

    def _start(self) -> None:
        self._sheet, self._row = Worksheet(""), 0
        self._column_styles: dict[int, str] = {}
        self._merged: list[tuple[int, int, int]] = []

    def add_style(self, element: Element) -> None:
        own = attributes(element)
        looks = {name: value for child in element for name, value in attributes(child).items()}
        inherited = "solid" if own.get("parent-style-name") in self._struck else "none"
        if looks.get("text-line-through-style", inherited) != "none":
            self._struck.add(own.get("name", ""))
        if looks.get("display") == "false":
            self._hidden.add(own.get("name", ""))

    def add_column(self, element: Element) -> None:
        own, first = attributes(element), len(self._column_styles)
        last = min(first + int(own.get("number-columns-repeated", 1)), 1024)
        style = own.get("default-cell-style-name", "")
        self._column_styles |= dict.fromkeys(range(first, last), style)

    def add_row(self, element: Element) -> None:
        own = attributes(element)
        rows = range(self._row, self._row + int(own.get("number-rows-repeated", 1)))
        if own.get("visibility", "visible") != "visible":
            self._sheet.markup.hidden_rows.update(range(rows.start, min(rows.stop, MAX_ROWS)))
        column = 0
        for child in (child for child in element if child.tag in _CELLS):
            cell = attributes(child)
            columns = range(column, column + int(cell.get("number-columns-repeated", 1)))
            if child.tag == "table-cell":
                self._add_cell(child, cell, rows, columns)
            column = columns.stop
        self._row = rows.stop

    def _add_cell(self, element: Element, own: dict[str, str], rows: range, columns: range) -> None:
        comments, place = self._sheet.markup.comments, (rows.start, columns.start)
        if (comment := element.find("annotation")) is not None:
            comments[place] = quoted(_text(comment))
        if (value := _value(own, _text(element))) == "":
            return
        require_size(rows.stop, columns.stop)
        style = own.get("style-name") or self._column_styles.get(columns.start)
        for span in element.findall("p/span"):
            if attributes(span).get("style-name") in self._struck:
                comments[place] = f"{quoted(tidy(''.join(span.itertext())))}, struck through"
        for row in rows:
            for column in columns:
                self._sheet.put(row, column, value, style in self._struck)
        if (down := int(own.get("number-rows-spanned", 1))) > 1:
            self._merged.append((rows.start, rows.start + down - 1, columns.start))

    def finish(self, element: Element) -> Worksheet:
        sheet, own = self._sheet, attributes(element)
        sheet.name, sheet.hidden = own.get("name", "Sheet"), own.get("style-name") in self._hidden
        for span in self._merged:
            sheet.merge(*span)
        self._start()
        return sheet


def _text(element: Element) -> str:
    for gap in element.iter():
        if gap.tag in ("s", "tab", "line-break"):
            gap.text = " "
    return tidy(" ".join("".join(line.itertext()) for line in element.findall("p")))


def _value(own: dict[str, str], text: str) -> Cell:
    """`text` is what the cell shows, which says more than its number if it has a unit."""
    if "boolean-value" in own:
        return own["boolean-value"].upper()
    if "date-value" in own:
        return own["date-value"].replace("T", " ")
    if "value" in own and own.get("value-type") in ("float", "currency"):
        number = float(own["value"])
        worded = own["value-type"] == "float" and re.search(r"[^\W\deE]|['\"’”′″]|^0\d", text)
        return text if worded else number
    if "formula" in own and "value-type" not in own and not text:
        return UNCALCULATED
    return text or tidy(own.get("string-value", ""))
