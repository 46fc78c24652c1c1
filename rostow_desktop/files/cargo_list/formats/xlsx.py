"""Excel's XLSX and XLSM."""

import posixpath
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from rostow_desktop.files.cargo_list.formats.number_formats import BUILT_IN, shown
from rostow_desktop.files.cargo_list.formats.sheet import (
    UNCALCULATED,
    Worksheet,
    attributes,
    elements,
)
from rostow_desktop.files.cargo_list.table import Cell, Place, quoted, tidy

_TRUE = ("1", "true")


class _Style(NamedTuple):
    """What of a cell's style bears on its meaning."""

    number_format: str = ""
    struck: bool = False


class _Text(NamedTuple):
    """A cell's text, apart from those of its words that are struck through."""

    kept: str
    struck: str


def read_xlsx(archive: ZipFile) -> Iterator[Worksheet]:
    package = _Package(archive)
    book = package.related("", "officeDocument")[0]
    texts = [
        _text(element)
        for part in package.related(book, "sharedStrings")
        for element in package.elements(part)
        if element.tag == "si"
    ]
    styles = [style for part in package.related(book, "styles") for style in _styles(package, part)]
    entries = [(element.tag, attributes(element)) for element in package.elements(book)]
    stale = any(entry.get("fullCalcOnLoad") in _TRUE for _, entry in entries)
    parts = package.relations(book, "worksheet")
    for tag, entry in entries:
        if tag == "sheet" and (part := parts.get(entry["id"])):
            sheet = Worksheet(entry["name"], entry.get("state", "visible") != "visible")
            _SheetReader(sheet, texts, styles).read(package.elements(part), stale)
            for comments in package.related(part, "comments"):
                for element in package.elements(comments):
                    if element.tag == "comment":
                        text = tidy("".join(element.itertext()))
                        sheet.markup.comments[_place(element.attrib["ref"])] = quoted(text)
            yield sheet


class _Package:
    """The parts of the archive, which some programs name in another case or with backslashes."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.replace("\\", "/").lower(): name for name in archive.namelist()}

    def elements(self, part: str) -> Iterator[Element]:
        return elements(self._archive.read(self._names[part]))

    def relations(self, part: str, kind: str) -> dict[str, str]:
        """The parts of one kind that `part` refers to, by id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for element in self.elements(listing) if listing in self._names else ():
            if element.get("Type", "").endswith(f"/{kind}"):
                target = posixpath.join(folder, element.attrib["Target"].replace("\\", "/"))
                found[element.attrib["Id"]] = posixpath.normpath(target).lstrip("/").lower()
        return found

    def related(self, part: str, kind: str) -> list[str]:
        return [name for name in self.relations(part, kind).values() if name in self._names]


class _SheetReader:
    """Cells and rows may leave out their position, which then follows from the one before."""

    def __init__(self, sheet: Worksheet, texts: list[_Text], styles: list[_Style]) -> None:
        self._sheet, self._texts, self._styles = sheet, texts, styles
        self._row, self._column = 0, -1
        self._formulas: dict[Place, str | None] = {}

    def read(self, found: Iterator[Element], stale: bool) -> None:
        """`stale` says that the workbook asks to be worked out again when it is opened."""
        sheet = self._sheet
        for element in found:
            if element.tag == "c":
                self._read_cell(element)
                element.clear()
            elif element.tag == "row":
                self._row = int(element.get("r", self._row + 1)) - 1
                if element.get("hidden") in _TRUE:
                    sheet.markup.hidden_rows.add(self._row)
                self._row, self._column = self._row + 1, -1
                element.clear()
            elif element.tag == "mergeCell":
                corners = [_place(corner) for corner in element.attrib["ref"].split(":")]
                sheet.merge(corners[0][0], corners[-1][0], corners[0][1])
        # A program that cannot work formulas out stores 0 for each of them.
        if stale and set(self._formulas.values()) <= {"0", None}:
            for place in self._formulas:
                sheet.put(*place, UNCALCULATED)

    def _read_cell(self, element: Element) -> None:
        name = element.get("r")
        self._row, self._column = place = _place(name) if name else (self._row, self._column + 1)
        if not len(element):
            return
        kind, stored = element.get("t", "n"), element.findtext("v") or None
        index = int(element.get("s") or 0)
        style = self._styles[index] if index < len(self._styles) else _Style()
        struck = style.struck
        cell: Cell
        if kind == "inlineStr" or (kind == "s" and stored):
            text = self._texts[int(stored)] if kind == "s" and stored else _text(element[-1])
            cell, struck = text.kept or text.struck, struck or not text.kept
            if text.kept and text.struck:
                self._sheet.markup.comments[place] = f"{quoted(text.struck)}, struck through"
        else:
            cell = _value(kind, stored, style)
        if element[0].tag == "f":
            self._formulas[place] = stored
            if stored is None and kind not in ("str", "inlineStr"):
                cell = UNCALCULATED
        self._sheet.put(*place, cell, struck)


def _value(kind: str, stored: str | None, style: _Style) -> Cell:
    if stored is None:
        return ""
    if kind == "b":
        return "TRUE" if stored in _TRUE else "FALSE"
    if kind == "n":
        try:
            return shown(float(stored), style.number_format)
        except (ValueError, OverflowError):
            pass  # Some exports write text into a cell for numbers.
    return tidy(stored)


def _text(element: Element) -> _Text:
    kept, struck = element.findtext("t", ""), ""
    for run in element.findall("r"):
        if _is_struck(run.find("rPr")):
            struck += run.findtext("t", "")
        else:
            kept += run.findtext("t", "")
    element.clear()
    return _Text(tidy(kept.replace("_x000D_", " ")), struck and tidy(struck))


def _is_struck(font: Element | None) -> bool:
    strike = None if font is None else font.find("strike")
    return strike is not None and strike.get("val", "1") in _TRUE


def _styles(package: _Package, part: str) -> list[_Style]:
    *_, root = package.elements(part)
    formats = BUILT_IN | {
        int(entry.attrib["numFmtId"]): entry.get("formatCode", "")
        for entry in root.findall("numFmts/numFmt")
    }
    struck = {index for index, font in enumerate(root.findall("fonts/font")) if _is_struck(font)}
    return [
        _Style(formats.get(int(xf.get("numFmtId", 0)), ""), int(xf.get("fontId", 0)) in struck)
        for xf in root.findall("cellXfs/xf")
    ]


def _place(name: str) -> Place:
    """Of a cell's name, such as B7."""
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]) - 1, _column(letters)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    last_first = letters.upper()[:4][::-1]
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(last_first)) - 1
