"""The decimal mark of each column, for numbers such as 24,500 that read two ways."""

from collections.abc import Iterator, Sequence

from rostow_desktop.files.cargo_list.cells import Quantity, marks_shown, quantity
from rostow_desktop.files.cargo_list.columns.layout import Column
from rostow_desktop.files.cargo_list.measures import FACTORS, MEASURES, within
from rostow_desktop.files.cargo_list.rows.figures import unit_of
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.table import quoted
from rostow_desktop.model import CargoType

Typed = Sequence[tuple[ListRow, CargoType | None]]
"""The rows of cargo, each with its type if that is known."""


def decimal_marks(rows: Typed, chosen: str | None) -> dict[int, str | None]:
    """By column: as the rest of it shows, else the list, else what such cargo can weigh."""
    if not rows:
        return {}
    first = rows[0][0]
    columns = first.layout.of("count", "dimensions", *MEASURES)
    if chosen:
        return {column.index: chosen for column in columns}
    shown = {c.index: marks_shown(row.cell(c) for row, _ in rows) for c in columns}
    overall = set().union(*shown.values())
    if len(overall) != 1:
        # Where commas part the cells, the point is the usual mark.
        usual = {"."} if first.table.separator == "," and not overall else set()
        overall = _credible_marks(rows, first.layout.of(*MEASURES), usual)
    sure = {index: marks if len(marks) == 1 else overall for index, marks in shown.items()}
    return {index: min(marks) if len(marks) == 1 else None for index, marks in sure.items()}


def _credible_marks(rows: Typed, columns: Sequence[Column], usual: set[str]) -> set[str]:
    found = {column: list(_credible_readings(rows, column)) for column in columns}
    marks = {mark for readings in found.values() for _, _, mark in readings}
    if usual and (usual <= marks or not marks):
        return usual
    for column, readings in found.items():
        if readings and len(marks) == 1:
            row, number, mark = readings[0]
            read = f"{quoted(row.cell(column))} is read as {number.value(mark):g}"
            row.say("warning", column, f"{read}, and others like it in the same way")
    return marks


def _credible_readings(rows: Typed, column: Column) -> Iterator[tuple[ListRow, Quantity, str]]:
    measure = MEASURES[column.content]
    for row, cargo_type in rows if measure.usual else ():
        if cargo_type and (number := quantity(row.cell(column))) and number.ambiguous:
            factor = FACTORS.get(number.unit or unit_of(row, column), 1.0)
            for mark, value in number.readings.items():
                if within(value * factor, getattr(cargo_type, measure.field), measure.credible):
                    yield row, number, mark
