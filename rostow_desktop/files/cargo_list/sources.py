"""Opens a list by what it holds, whatever its name ends in."""

from rostow_desktop.files.cargo_list.delimited import read_delimited
from rostow_desktop.files.cargo_list.table import MAX_LIST_BYTES, Table
from rostow_desktop.files.disk import FilePath, read_bytes
from rostow_desktop.model import InputError, Project

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_table(
    path: FilePath, project: Project, sheet: str | None = None, encoding: str | None = None
) -> Table:
    """`encoding` is for text that is not Unicode. Raises `InputError`."""
    data = read_bytes(path, MAX_LIST_BYTES)
    try:
        if data.startswith(_WORKBOOK_MARKS):
            from rostow_desktop.files.cargo_list.workbook import read_workbook

            table = read_workbook(data, sheet)
        else:
            names = [item.name for item in project.voyage.ports]
            names += [item.name for item in project.cargo_types]
            table = read_delimited(data, encoding, names)
        if not any(cell != "" for row in table.rows for cell in row) and len(table.sheets) < 2:
            raise InputError("the file is empty")
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    return table
