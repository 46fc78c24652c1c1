"""The tables of a web page, which many systems save with the ending .xls."""

import email
import re
from html.parser import HTMLParser

from rostow_desktop.files.cargo_list.formats.sheet import Worksheet
from rostow_desktop.files.cargo_list.table import MAX_COLUMNS, tidy
from rostow_desktop.model import InputError

_STRIKING = ("s", "strike", "del")
_UNSEEN = ("style", "script", "title", "xml")
_LINES = ("br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_CLASS_RULE = re.compile(r"\.([\w-]{1,80})\s*\{([^{}]*)\}")


def read_web_page(text: str) -> Worksheet:
    """All tables as one sheet, with the text between them as rows of their own."""
    page = _Page({name for name, rule in _CLASS_RULE.findall(text) if "line-through" in rule})
    try:
        page.feed(text)
        page.close()
    except AssertionError as error:  # How HTMLParser reports a broken declaration.
        raise InputError("it is a damaged web page") from error
    page.end_row()
    if page.open_tables > 0:
        raise InputError("it is a web page that breaks off inside its table; download it again")
    if page.sheet.width < 2:
        raise InputError(
            "it is a web page with no table; open it in a spreadsheet and save as XLSX"
        )
    for span in page.merged:
        page.sheet.merge(*span)
    return page.sheet


def archived_pages(data: bytes) -> list[bytes]:
    """The pages of a web archive (MHTML) that have a table."""
    parts = email.message_from_bytes(data.lstrip()).walk()
    pages = (p.get_payload(decode=True) for p in parts if p.get_content_type() == "text/html")
    return [page for page in pages if isinstance(page, bytes) and b"<td" in page.lower()]


class _Page(HTMLParser):
    """As in a browser, a cell or row also ends where the next one starts."""

    def __init__(self, struck_classes: set[str]) -> None:
        super().__init__()
        self.sheet, self.open_tables = Worksheet("Table"), 0
        self.merged: list[tuple[int, int, int]] = []
        self._struck_classes = struck_classes
        self._row = self._column = 0
        self._across = 0
        """How many columns the open cell spans; 0 outside a cell."""
        self._taken_until: dict[int, int] = {}
        self._words: list[str] = []
        self._unseen = self._row_struck = self._struck = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        own = {name: value or "" for name, value in attrs}
        struck = tag in _STRIKING or "line-through" in own.get("style", "")
        struck |= not self._struck_classes.isdisjoint(own.get("class", "").split())
        self._unseen |= tag in _UNSEEN
        self.open_tables += tag == "table"
        if tag in ("tr", "table"):
            self.end_row()
            self._row_struck = struck
            if re.search(r"display: ?none", own.get("style", "")):
                self.sheet.markup.hidden_rows.add(self._row)
        elif tag in ("td", "th"):
            self._start_cell(_span(own.get("colspan")), _span(own.get("rowspan")))
        elif tag in _LINES:
            self._break_line()
        self._struck |= struck and tag != "tr"

    def handle_endtag(self, tag: str) -> None:
        self._unseen &= tag not in _UNSEEN
        self.open_tables -= tag == "table"
        if tag in ("tr", "table"):
            self.end_row()
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in _LINES:
            self._break_line()

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._words.append(data)

    def end_row(self) -> None:
        self._end_cell()
        self._row += self._column > 0
        self._column, self._row_struck = 0, False

    def _break_line(self) -> None:
        if self._across or self._column:
            self._words.append(" ")
        else:
            self.end_row()

    def _start_cell(self, across: int, down: int) -> None:
        self._end_cell()
        while self._taken_until.get(self._column, -1) >= self._row:
            self._column += 1
        self._across = across
        if down > 1:
            last = self._row + down - 1
            self.merged.append((self._row, last, self._column))
            self._taken_until |= dict.fromkeys(range(self._column, self._column + across), last)

    def _end_cell(self) -> None:
        text = tidy("".join(self._words))
        if self._across or not self._column:
            self.sheet.put(self._row, self._column, text, self._struck or self._row_struck)
            self._column += self._across or bool(text)
        self._words, self._across, self._struck = [], 0, False


def _span(text: str | None) -> int:
    return min(max(int(text[:9]), 1), MAX_COLUMNS) if text and text.isdecimal() else 1
