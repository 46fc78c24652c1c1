"""What a list comes to, for the officer to hold against the terminal's own totals."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rostow_desktop.analysis.wording import counted
from rostow_desktop.files.cargo_list.cells import quantity
from rostow_desktop.files.cargo_list.measures import FACTORS, MEASURES
from rostow_desktop.files.cargo_list.rows.row import ListRow
from rostow_desktop.files.cargo_list.table import as_text
from rostow_desktop.model import DANGEROUS, ELECTRIC, REEFER, Booking, Project, replace

_ROUNDING = 0.005
"""The share by which a stated total may differ."""


@dataclass(frozen=True)
class Reconciliation:
    """`rows_left_out` is by reason. Blank rows are not counted; lane metres have no gaps."""

    rows_read: int
    rows_left_out: dict[str, int]
    units: int
    tonnes: float
    units_at_type_weight: int
    lane_metres: float
    reefers: int
    electric: int
    dangerous: int

    @property
    def rows(self) -> int:
        return self.rows_read + sum(self.rows_left_out.values())

    @property
    def lines(self) -> tuple[str, str]:
        reasons = ", ".join(f"{why} {count:,}" for why, count in self.rows_left_out.items())
        rows = (
            f"Rows: {self.rows:,} in the file, {self.rows_read:,} read, "
            f"{self.rows - self.rows_read:,} left out" + (f" ({reasons})." if reasons else ".")
        )
        assumed = f" ({counted(self.units_at_type_weight, 'unit')} at the type's weight)"
        cargo = (
            f"Cargo: {counted(self.units, 'unit')}, "
            f"{self.tonnes:,.1f} t{assumed if self.units_at_type_weight else ''}, "
            f"{self.lane_metres:,.1f} lane metres, {counted(self.reefers, 'reefer')}, "
            f"{counted(self.electric, 'EV')}, {self.dangerous:,} with dangerous goods."
        )
        return rows, cargo


def reconcile(
    project: Project, bookings: Sequence[Booking], rows_read: int, skipped: Mapping[int, str]
) -> Reconciliation:
    voyage = replace(project.voyage, bookings=tuple(bookings))
    cargo = list(replace(project, voyage=voyage).cargo().values())

    def tagged(tag: str) -> int:
        return sum(unit.booking.count for unit in cargo if tag in unit.tags)

    return Reconciliation(
        rows_read=rows_read,
        rows_left_out=dict(Counter(skipped.values())),
        units=sum(booking.count for booking in bookings),
        tonnes=sum(unit.weight_t * unit.booking.count for unit in cargo),
        units_at_type_weight=sum(b.count for b in bookings if b.weight_t is None),
        lane_metres=sum(unit.length_m * unit.booking.count for unit in cargo),
        reefers=tagged(REEFER),
        electric=tagged(ELECTRIC),
        dangerous=tagged(DANGEROUS),
    )


def check_totals(totals: Sequence[ListRow], bookings: Sequence[Booking]) -> None:
    """Warns where neither one of the list's own totals nor their sum agrees with what was read."""
    weights = [(b.weight_t or 0, b.count) for b in bookings]
    units = sum(count for _, count in weights)
    tonnes = sum(weight * count for weight, count in weights)
    # A spreadsheet sums the column, whether or not its weights are for one unit.
    column_sum = sum(weight for weight, _ in weights)
    for contents, unit, agreeing in (
        (("count",), "units", (units,)),
        (("row_weight", "weight"), "t", (tonnes, column_sum)),
    ):
        stated = [(row, values) for row in totals if (values := list(_stated(row, contents)))]
        if not stated or (unit == "t" and any(booking.weighed for booking in bookings)):
            continue
        figures = [value for _, values in stated for value in values]
        figures += [sum(pick(values) for _, values in stated) for pick in (min, max)]
        slack = _ROUNDING if unit == "t" else 0
        if not any(abs(f - own) <= slack * own for f in figures for own in agreeing):
            row, values = stated[-1]
            nearest = min(values, key=lambda value: abs(value - agreeing[0]))
            read = f"the rows that were read have {agreeing[0]:,g} {unit}"
            row.say("warning", None, f"the total is {nearest:,g}, but {read}")


def _stated(row: ListRow, contents: tuple[str, ...]) -> Iterator[float]:
    """Each way to read the row's total of units or of tonnes."""
    for column in row.filled(*contents)[:1]:
        if number := quantity(row.cell(column)):
            factor = FACTORS.get(number.unit or column.unit, 1) if contents != ("count",) else 1
            yield from (value * factor for value in number.readings.values())
            return
    if contents == ("count",):
        # Such as "Total: 134 units", in a list with a row for each unit.
        figures = {column.index for column in row.layout.of(*MEASURES)}
        cells = (as_text(c) for at, c in enumerate(row.table.rows[row.index]) if at not in figures)
        text = " ".join(filter(None, cells))
        found = re.fullmatch(r"\D*?(\d{1,5})( [^\W\d]{4,})?", text)
        if found and not re.search(r"(?i)weight|gewicht|poids|kg|ton|met|page|seite", text):
            yield int(found[1])
