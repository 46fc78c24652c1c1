"""Whether a row of cargo is booked, waiting or cancelled, by all that can say so."""

from typing import NamedTuple

from rostow_desktop.files.cargo_list.cells import answer
from rostow_desktop.files.cargo_list.columns.layout import Column
from rostow_desktop.files.cargo_list.names import Names
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.rows.titles import Section
from rostow_desktop.files.cargo_list.table import as_text, fold, quoted
from rostow_desktop.files.cargo_list.words.vocabulary import vocabulary

CANCELLED, STRUCK = "cancelled", "struck through"


class Standing(NamedTuple):
    """`left_out` is the reason, if there is one. `waiting` is None where nothing says."""

    left_out: str = ""
    waiting: bool | None = None


def standing_of(row: ListRow, names: Names, section: Section | None) -> Standing:
    if row.table.markup.struck and _is_struck(row):
        row.say("warning", None, "left out, since it is struck through")
        return Standing(STRUCK)
    if section and section.status == "cancelled":
        row.say("warning", None, f"left out, since it is under {quoted(section.title)}")
        return Standing(CANCELLED)
    if _is_ticked_off(row):
        return Standing(CANCELLED)
    statuses = {_status(row, names, column) for column in row.filled("status")}
    if "cancelled" in statuses:
        return Standing(CANCELLED)
    if section and section.status == "optional":
        row.say("warning", None, f"taken as optional, since it is under {quoted(section.title)}")
        statuses.add("optional")
    if column := row.layout.used.get("confirmed"):
        confirmed = row.cell(column) != "" and answer(row.cell(column)) is not False
        statuses.add("booked" if confirmed else "optional")
        if not confirmed:
            row.say("warning", column, "not confirmed, so it is taken as optional")
    return Standing("", "optional" in statuses if statuses - {None} else None)


def _is_struck(row: ListRow) -> bool:
    """Its reference, or most of it. Of other cells that are struck through, each is reported."""
    filled = [column for column in row.layout.columns if row.cell(column) != ""]
    struck = [c for c in filled if (row.index, c.index) in row.table.markup.struck]
    if 2 * len(struck) > len(filled) or any(column.content == "reference" for column in struck):
        return True
    for column in struck:
        if column.content:
            row.say("warning", column, "it is struck through, but is read all the same")
    return False


def _is_ticked_off(row: ListRow) -> bool:
    """A tick, a date or a reason in a column of cancellations."""
    for column in row.filled("cancelled"):
        text = row.read(column, as_text)
        if text and answer(text) is not False and "booked" not in vocabulary().kinds(text):
            row.say(
                "warning", column, f"left out, since it says {quoted(text)}", f"cancel {column.key}"
            )
            return True
    return False


def _status(row: ListRow, names: Names, column: Column) -> str | None:
    if not (text := row.read(column, as_text)):
        return None
    status = names.status(text)
    outcome = {
        "cancelled": f"left out as {quoted(text)}",
        "optional": f"taken as optional, since it is {quoted(text)}",
        None: f"{quoted(text)} is taken as booked. Is it?",
    }
    if status in outcome:
        row.say("warning", column, outcome[status], f"status {fold(text)}")
    return status


def question_blank_statuses(rows: list[ListRow], names: Names) -> None:
    """A blank is ordinary where only cancellations are marked, but not among "Booked"."""
    statuses = {row.text("status") for row in rows}
    if "" in statuses and "booked" in map(names.status, statuses):
        for row in (row for row in rows if not row.text("status")):
            row.say(
                "warning", row.layout.used["status"], "it has no status, and is taken as booked"
            )
