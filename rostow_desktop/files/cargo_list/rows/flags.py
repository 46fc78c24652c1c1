"""Whether a row's unit is a reefer, electric, closed or optional."""

from functools import partial

from rostow_desktop.files.cargo_list.cells import answer, temperature, yes_or_no
from rostow_desktop.files.cargo_list.columns.layout import Column
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.table import Cell, as_text, fold, quoted
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary, words_of
from rostow_desktop.model import REEFER, CargoType, InputError

_COLDEST_C, _WARMEST_C = -80, 80
_LONGEST_VAN_M = 8.0
_OF_THE_VEHICLE = {"ev", "evs", "bev", "afv", "vehicle", "auto", "fahrzeug", "elbil"}
"""Words in a heading that leave no doubt about what is electric."""


def read_reefer(
    row: ListRow, of_type: bool, degrees: set[Column]
) -> tuple[bool | None, float | None]:
    """Whether it is a reefer, if the row says, and its temperature.

    `degrees` are the columns that hold temperatures, in which 0 and 1 are no ticks.
    """
    said: set[bool] = set()
    found: list[tuple[float, Column]] = []
    for column in row.filled("reefer", "temperature"):
        value = row.read(column, partial(_cold, column=column, degrees=column in degrees))
        if isinstance(value, bool):
            said.add(value)
        elif value is not None:
            found.append((value, column))
    if not found:
        return (True in said if said else None), None
    celsius, column = found[0]
    if said == {False}:
        if celsius == 0:
            return False, None
        row.say("warning", column, "a temperature is given, so it is taken as a reefer after all")
    elif as_text(row.cell(column)) == "0" and not (of_type or said):
        row.say("warning", column, "0 is taken as 0 °C, and so as a reefer")
    return True, celsius


def holds_degrees(column: Column, cells: set[Cell]) -> bool:
    return column.content == "temperature" or any(
        answer(cell) is None and _degrees(cell, column) is not None for cell in cells
    )


def _degrees(cell: Cell, column: Column) -> float | None:
    """Also after a word, as in "Yes -18" and "Frozen -25 °C"."""
    word, _, rest = as_text(cell).partition(" ")
    says_so = not vocabulary().kinds(word).isdisjoint(("yes", "reefer"))
    return temperature(rest if says_so else cell, column.unit == "°F")


def _cold(cell: Cell, column: Column, degrees: bool) -> bool | float:
    celsius = _degrees(cell, column)
    if celsius is not None and degrees:
        if not _COLDEST_C <= celsius <= _WARMEST_C:
            raise InputError(f"{quoted(cell)} is not a reefer's temperature")
        return celsius
    if (said := answer(cell)) is not None:
        return said
    kinds = vocabulary().mentions(as_text(cell))
    if "reefer" in kinds and not kinds & {"not_reefer", "not reefer", "no"}:
        return True
    if kinds & {"not_reefer", "not reefer"} and "reefer" not in kinds:
        return False
    raise InputError(f"{quoted(cell)} is neither yes, no nor a temperature")


def read_electric(row: ListRow) -> bool | None:
    """A hybrid counts, since it has a traction battery too."""
    said = set()
    for column in row.filled("ev", "fuel"):
        text = row.read(column, as_text) or ""
        kinds, tick = vocabulary().mentions(text), answer(text)
        if tick is not None and (column.content == "ev" or not tick):
            said.add(tick)
        elif kinds & {"electric", "hybrid"} or "el" in text.lower().replace("/", " ").split():
            said.add(True)
            if "hybrid" in kinds:
                row.say("warning", column, f"{quoted(text)} is taken as electric")
        elif kinds & {"combustion", "not electric"}:
            said.add(False)
        elif column.content == "ev":
            row.read(column, yes_or_no)
        elif text:
            row.say("warning", column, f"{quoted(text)} is no known fuel; is it electric?")
    return True in said if said else None


def question_electric(row: ListRow, cargo_type: CargoType) -> None:
    """Of freight, "electric" more often means a reefer's plug than a traction battery."""
    is_reefer = REEFER in cargo_type.tags
    if cargo_type.length_m <= _LONGEST_VAN_M and not is_reefer:
        return
    # A reefer's "fuel" may be that of its cooling plant.
    for column in row.filled("ev", "fuel") if is_reefer else row.filled("ev"):
        if _OF_THE_VEHICLE.isdisjoint(words_of(column.heading)):
            message = f"{cargo_type.name} is taken as an electric vehicle. Is a reefer plug meant?"
            row.say("warning", column, message)


def read_closed(row: ListRow) -> bool | None:
    """What is not known to be closed counts as open, which is the stricter."""
    if not (text := row.first("closed", as_text)):
        return None
    kinds = vocabulary().mentions(text)
    # "O" is open, and not the French for yes.
    if "open" in kinds or text.upper() == "O":
        return False
    return "closed" in kinds or bool(answer(text))


def read_optional(row: ListRow) -> bool | None:
    """None if the list has no column for it."""
    said = set()
    for column in row.filled("optional", "must_load"):
        yes_means = column.content == "optional"
        said.add(row.read(column, partial(_optional, yes_means=yes_means)))
    if said >= {True, False}:
        row.say("error", None, "its columns contradict each other on whether it is optional")
    if not row.layout.has("optional", "must_load"):
        return None
    # In a column of ticks, an empty cell is a no.
    return bool(said.pop()) if said else "optional" not in row.layout.used


def _optional(cell: Cell, yes_means: bool) -> bool:
    text = as_text(cell)
    if "waiting" in vocabulary().kinds(text):
        return True
    if vocabulary().headings.get(fold(text)) == "must_load":
        return False
    return yes_or_no(cell) == yes_means
