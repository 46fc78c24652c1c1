"""The XML spreadsheet of Excel 2003, which many systems save with the ending .xls."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from rostow_desktop.files.cargo_list.formats.number_formats import shown
from rostow_desktop.files.cargo_list.formats.sheet import (
    UNCALCULATED,
    Worksheet,
    attributes,
    elements,
)
from rostow_desktop.files.cargo_list.table import Cell, quoted, tidy

Styles = dict[str, dict[str, str]]
"""By id, the attributes of a style's font and number format."""


def read_excel_xml(xml: bytes) -> Iterator[Worksheet]:
    styles: Styles = {}
    for element in elements(xml):
        if element.tag == "Style":
            own = attributes(element)
            looks = {name: value for child in element for name, value in attributes(child).items()}
            styles[own["ID"]] = styles.get(own.get("Parent", ""), {}) | looks
        elif element.tag == "Worksheet":
            yield _sheet(element, styles)
            element.clear()


def _sheet(element: Element, styles: Styles) -> Worksheet:
    hidden = "Hidden" in element.findtext("WorksheetOptions/Visible", "")
    sheet, row, merged = Worksheet(attributes(element).get("Name", "Sheet"), hidden), -1, []
    for line in element.findall("Table/Row"):
        of_row, column = attributes(line), -1
        row = int(of_row.get("Index", row + 2)) - 1
        if of_row.get("Hidden") == "1":
            sheet.markup.hidden_rows.add(row)
        for cell in line.findall("Cell"):
            own = attributes(cell)
            column = int(own.get("Index", column + 2)) - 1
            style = styles.get(own.get("StyleID") or of_row.get("StyleID", ""), {})
            struck = style.get("StrikeThrough") == "1" or cell.find("Data//S") is not None
            sheet.put(row, column, _value(cell, style.get("Format", "")), struck)
            if (comment := cell.find("Comment")) is not None:
                sheet.markup.comments[row, column] = quoted(tidy("".join(comment.itertext())))
            if "MergeDown" in own:
                merged.append((row, row + int(own["MergeDown"]), column))
            column += int(own.get("MergeAcross", 0))
    for span in merged:
        sheet.merge(*span)
    return sheet


def _value(cell: Element, number_format: str) -> Cell:
    if (data := cell.find("Data")) is None:
        return UNCALCULATED if "Formula" in attributes(cell) else ""
    kind, text = attributes(data).get("Type"), tidy("".join(data.itertext()))
    if kind == "Boolean":
        return "TRUE" if text == "1" else "FALSE"
    if kind != "Number":
        return text
    # The formats that Excel knows by name, such as "Standard", only round.
    named = number_format.replace(" ", "").replace("/", "").isalpha()
    try:
        return shown(float(text), "" if named else number_format)
    except (ValueError, OverflowError):
        return text
