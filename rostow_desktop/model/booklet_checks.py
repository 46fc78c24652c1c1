"""What is wrong or doubtful in a stability booklet, down to the row and the column."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from rostow_desktop.model import limits
from rostow_desktop.model.booklet import Booklet, Frame, HydrostaticRow, Tank
from rostow_desktop.model.problems import Cause
from rostow_desktop.model.value import Value
from rostow_desktop.model.voyage import Port

Table = Literal["particulars", "hydrostatics", "gm_limits", "tanks", "frames", "hull"]
Severity = Literal["error", "warning"]

WIDEST_STEP_M = 0.5
"""Between rows this far apart, a straight line overstates GM by 1 to 3 cm."""

_ANY = (-limits.MAX_FIGURE, limits.MAX_FIGURE)
_POSITIVE = (1e-3, limits.MAX_FIGURE)
_AMOUNT = (0.0, limits.MAX_FIGURE)
_HEIGHT = (1e-3, limits.MAX_HEIGHT_M)
_LEVEL = (0.0, limits.MAX_HEIGHT_M)
_UP_OR_DOWN = (-limits.MAX_HEIGHT_M, limits.MAX_HEIGHT_M)
_POSITION = (-limits.MAX_COORDINATE_M, limits.MAX_COORDINATE_M)
_BREADTH = (-limits.MAX_DECK_BREADTH_M, limits.MAX_DECK_BREADTH_M)

# What the booklet calls each number, and its range.
_FIELDS: dict[str, tuple[str, tuple[float, float]]] = {
    "lbp_m": ("the length between perpendiculars", (1.0, limits.MAX_DECK_LENGTH_M)),
    "aft_perpendicular_m": ("the aft perpendicular", _POSITION),
    "lightship_lcg_m": ("the lightship's LCG", _POSITION),
    "lightship_tcg_m": ("the lightship's TCG", _BREADTH),
    "max_draught_m": ("the greatest draught", _HEIGHT),
    "min_draught_aft_m": ("the least draught aft", _LEVEL),
    "min_trim_m": ("the least trim", _UP_OR_DOWN),
    "max_trim_m": ("the greatest trim", _UP_OR_DOWN),
    "max_heel_deg": ("the greatest heel", (0.01, 90.0)),
    "draught_m": ("the draught", _LEVEL),
    "displacement_t": ("the displacement", _POSITIVE),
    "km_m": ("KM", _HEIGHT),
    "lcb_m": ("LCB", _POSITION),
    "lcf_m": ("LCF", _POSITION),
    "mct_tm_cm": ("MCT", _POSITIVE),
    "min_gm_m": ("the least GM", _LEVEL),
    "capacity_t": ("the capacity", _POSITIVE),
    "x_m": ("x", _POSITION),
    "y_m": ("y", _BREADTH),
    "z_m": ("z", _LEVEL),
    "fsm_tm": ("the free-surface moment", _AMOUNT),
    "bottom_m": ("the bottom", _UP_OR_DOWN),
    "length_m": ("the length", (0.0, limits.MAX_DECK_LENGTH_M)),
    "contents_t": ("the weight of its contents", _AMOUNT),
    "min_shear_t": ("the least shear force", _ANY),
    "max_shear_t": ("the greatest shear force", _ANY),
    "min_bending_tm": ("the least bending moment", _ANY),
    "max_bending_tm": ("the greatest bending moment", _ANY),
    "shear_t": ("the shear force", _ANY),
    "bending_tm": ("the bending moment", _ANY),
    "trim_shear_t": ("the shear force for a metre of trim", _ANY),
    "trim_bending_tm": ("the bending moment for a metre of trim", _ANY),
}
_TITLES: dict[Table, str] = {
    "particulars": "booklet",
    "hydrostatics": "hydrostatic table",
    "gm_limits": "GM limit curve",
    "tanks": "tank table",
    "frames": "frame table",
    "hull": "hull table",
}

# How far a value may lie from the line between its neighbours: a share of itself, or of the length.
_SLIP_SHARES = {"displacement_t": 0.02, "km_m": 0.04, "mct_tm_cm": 0.08}
_SLIP_LENGTHS = {"lcb_m": 0.005, "lcf_m": 0.02}

# MCT is TPC × length over 12 for a box, and over about 20 for a fine waterplane.
_WATERPLANE_DIVISORS = (8.0, 30.0)

_Flaw = tuple[str, str]
"""A field, and what is wrong with it."""


@dataclass(frozen=True)
class BookletProblem:
    """`row` counts from 0, and is None for a whole table. A hull row also has its `frame`."""

    table: Table
    row: int | None
    field: str
    cause: str
    severity: Severity = "error"
    frame: int | None = None

    @property
    def message(self) -> str:
        where = _TITLES[self.table]
        if self.frame is not None:
            where += f" of frame {self.frame + 1}"
        if self.row is not None:
            where += f", row {self.row + 1}"
        return f"{where}: {self.cause}"

    def as_cause(self) -> Cause:
        """For the project's list of problems, from which the window can find the row."""
        row = "" if self.row is None else str(self.row)
        return Cause(self.message, "booklet", {"table": self.table, "row": row})


@lru_cache(maxsize=8)
def booklet_errors(booklet: Booklet) -> tuple[BookletProblem, ...]:
    """With any of these, no figure is worked out from the booklet."""
    return tuple(_size_errors(booklet)) or tuple(_errors(booklet))


def booklet_problems(booklet: Booklet) -> list[BookletProblem]:
    """The errors, and then what is only doubtful."""
    errors = booklet_errors(booklet)
    readable = not any(e.table == "hydrostatics" or e.field == "lbp_m" for e in errors)
    return [*errors, *(_warnings(booklet) if readable else ())]


def bunker_errors(booklet: Booklet | None, port: Port) -> Iterator[str]:
    """What is wrong with the tanks that a port gives for departure."""
    tanks = {tank.id: tank for tank in booklet.tanks} if booklet else {}
    for name, tonnes in (port.tanks_t or {}).items():
        tank = tanks.get(name)
        if tank is None:
            yield f'the ship has no tank "{name}"'
        elif tank.ballast or tank.heeling:
            yield f'the plan fills tank "{name}", so the port cannot'
        elif not 0 <= tonnes <= tank.capacity_t:
            yield f'tank "{name}" cannot hold {tonnes:g} t; its capacity is {tank.capacity_t:g} t'


def _size_errors(booklet: Booklet) -> Iterator[BookletProblem]:
    longest_hull = max((len(frame.hull) for frame in booklet.frames), default=0)
    sizes: list[tuple[Table, int, int]] = [
        ("hydrostatics", len(booklet.hydrostatics), limits.MAX_BOOKLET_ROWS),
        ("gm_limits", len(booklet.gm_limits), limits.MAX_BOOKLET_ROWS),
        ("hull", longest_hull, limits.MAX_BOOKLET_ROWS),
        ("tanks", len(booklet.tanks), limits.MAX_TANKS),
        ("frames", len(booklet.frames), limits.MAX_FRAMES),
    ]
    for table, count, most in sizes:
        if count > most:
            yield BookletProblem(table, None, "", f"{count:,} rows; Rostow takes at most {most:,}")


def _errors(booklet: Booklet) -> Iterator[BookletProblem]:
    for cause in (*_out_of_range(booklet), *_particular_errors(booklet)):
        yield BookletProblem("particulars", None, *cause)
    if len(booklet.hydrostatics) < 2:
        yield BookletProblem("hydrostatics", None, "", "it needs at least two rows")
    yield from _table_errors("hydrostatics", booklet.hydrostatics, "draught_m", "displacement_t")
    for index, row in enumerate(booklet.hydrostatics):
        for cause in _hydrostatic_errors(booklet, row):
            yield BookletProblem("hydrostatics", index, *cause)
    yield from _table_errors("gm_limits", booklet.gm_limits, "draught_m")
    yield from _table_errors("tanks", booklet.tanks)
    names: set[str] = set()
    for index, tank in enumerate(booklet.tanks):
        yield from (BookletProblem("tanks", index, *cause) for cause in _tank_errors(tank, names))
        names.add(tank.id)
    yield from _table_errors("frames", booklet.frames)
    for index, frame in enumerate(booklet.frames):
        yield from (BookletProblem("frames", index, *cause) for cause in _frame_errors(frame))
        yield from _table_errors("hull", frame.hull, "displacement_t", frame=index)


def _out_of_range(value: Value) -> Iterator[_Flaw]:
    for field in value.__struct_fields__:
        number = getattr(value, field)
        if field not in _FIELDS or number is None:
            continue
        name, (least, most) = _FIELDS[field]
        if not math.isfinite(number):
            yield field, f"{name} is not a number"
        elif number < least:
            need = "more than 0" if number <= 0 < least else f"at least {least:g}"
            yield field, f"{name} is {number:g}; it must be {need}"
        elif number > most:
            yield field, f"{name} is {number:,g}; it may be at most {most:,.0f}"


def _table_errors(
    table: Table, rows: Sequence[Value], *ascending: str, frame: int | None = None
) -> Iterator[BookletProblem]:
    for index, row in enumerate(rows):
        causes = list(_out_of_range(row))
        for field in ascending if index else ():
            value, above = getattr(row, field), getattr(rows[index - 1], field)
            if value <= above:
                name = _FIELDS[field][0]
                order = f"it must be more than the {above:g} of row {index}"
                causes.append((field, f"{name} is {value:g}, out of order; {order}"))
        yield from (BookletProblem(table, index, *cause, frame=frame) for cause in causes)


def _is_off_centre(booklet: Booklet, x_m: float) -> bool:
    """No hull has a centre of gravity, buoyancy or flotation outside her middle half."""
    return abs(x_m - booklet.aft_perpendicular_m - booklet.lbp_m / 2) > booklet.lbp_m / 4


def _datum_flaw(booklet: Booklet, value: Value, field: str) -> _Flaw:
    where = f"{_FIELDS[field][0]} is {getattr(value, field):g} m, far from midships"
    middle = booklet.aft_perpendicular_m + booklet.lbp_m / 2
    return field, f"{where} at {middle:g} m. Is it measured forward from the stern?"


def _particular_errors(booklet: Booklet) -> Iterator[_Flaw]:
    centred = any(not _is_off_centre(booklet, row.lcb_m) for row in booklet.hydrostatics)
    if centred and _is_off_centre(booklet, booklet.lightship_lcg_m):
        yield _datum_flaw(booklet, booklet, "lightship_lcg_m")
    if booklet.min_trim_m > booklet.max_trim_m:
        yield "min_trim_m", "the least trim is more than the greatest. By the stern is positive"


def _hydrostatic_errors(booklet: Booklet, row: HydrostaticRow) -> Iterator[_Flaw]:
    centred = booklet.lbp_m >= 1 and not _is_off_centre(booklet, booklet.lightship_lcg_m)
    for field in ("lcb_m", "lcf_m"):
        if centred and _is_off_centre(booklet, getattr(row, field)):
            yield _datum_flaw(booklet, row, field)
    if 0 < row.km_m < row.draught_m / 2:
        yield "km_m", f"KM is {row.km_m:g} m, which is below the centre of buoyancy"
    if row.km_m > booklet.lbp_m >= 1:
        yield "km_m", f"KM is {row.km_m:g} m. Is that the longitudinal KM?"


def _tank_errors(tank: Tank, earlier: set[str]) -> Iterator[_Flaw]:
    if not tank.id.strip():
        yield "id", "the tank has no name"
    elif len(tank.id) > limits.MAX_TEXT:
        yield "id", f"the name is over {limits.MAX_TEXT:,} characters long"
    elif tank.id in earlier:
        yield "id", f'an earlier tank is also called "{tank.id}"'
    if tank.bottom_m is not None and tank.bottom_m > tank.z_m:
        yield "bottom_m", f"the bottom, {tank.bottom_m:g} m, is above the centre, {tank.z_m:g} m"
    if tank.contents_t is not None and tank.contents_t > tank.capacity_t:
        yield "contents_t", f"{tank.contents_t:g} t is more than its {tank.capacity_t:g} t capacity"
    if tank.ballast and tank.heeling:
        yield "heeling", "a tank is for ballast or for heeling, and not both"
    elif tank.heeling and tank.contents_t is None:
        yield "contents_t", "a heeling tank needs its usual contents"


def _frame_errors(frame: Frame) -> Iterator[_Flaw]:
    if not frame.hull:
        yield "hull", "the frame needs at least one hull row"
    for field, least, most in (
        ("min_shear_t", frame.min_shear_t, frame.max_shear_t),
        ("min_bending_tm", frame.min_bending_tm, frame.max_bending_tm),
    ):
        if least is not None and most is not None and least > most:
            yield field, f"{_FIELDS[field][0]} is more than the greatest"


def _warnings(booklet: Booklet) -> Iterator[BookletProblem]:
    rows = booklet.hydrostatics
    # Centres that disagree on their datum are an error. Here they agree on a strange one.
    if all(_is_off_centre(booklet, x) for x in (booklet.lightship_lcg_m, rows[0].lcb_m)):
        yield BookletProblem("hydrostatics", 0, *_datum_flaw(booklet, rows[0], "lcb_m"), "warning")
    for index, cause in (*_wide_steps(rows), *_slips(booklet), *_odd_mct(booklet)):
        yield BookletProblem("hydrostatics", index, *cause, "warning")
    if booklet.max_draught_m > rows[-1].draught_m + 1e-3:
        short = f"it ends at {rows[-1].draught_m:g} m, short of the greatest draught"
        yield BookletProblem("hydrostatics", len(rows) - 1, "draught_m", short, "warning")
    if not booklet.gm_limits:
        only = "there is none, so GM is held only to the ship's one least GM"
        yield BookletProblem("gm_limits", None, "", only, "warning")
    for index, tank in enumerate(booklet.tanks):
        for cause in _tank_warnings(booklet, tank):
            yield BookletProblem("tanks", index, *cause, "warning")


def _wide_steps(rows: Sequence[HydrostaticRow]) -> Iterator[tuple[int, _Flaw]]:
    for index, (above, row) in enumerate(pairwise(rows), start=1):
        if (step := row.draught_m - above.draught_m) > WIDEST_STEP_M + 1e-6:
            advice = f"GM between them is overstated; add rows at most {WIDEST_STEP_M:g} m apart"
            yield index, ("draught_m", f"it is {step:.2f} m from row {index}. {advice}")


def _slips(booklet: Booklet) -> Iterator[tuple[int, _Flaw]]:
    """Values that stand out from their curve. A slip bends its neighbours too, but less."""
    rows = booklet.hydrostatics
    # Over wide steps a true curve stands out too.
    steps = [max(b.draught_m - a.draught_m, WIDEST_STEP_M) for a, b in pairwise(rows)]
    for field in (*_SLIP_SHARES, *_SLIP_LENGTHS):
        lines = [_on_line(rows, index, field) for index in range(len(rows))] if rows[2:] else []
        offsets = []
        for index, expected in enumerate(lines):
            allowed = _SLIP_SHARES.get(field, 0) * abs(expected)
            allowed += _SLIP_LENGTHS.get(field, 0) * booklet.lbp_m
            # An end row is judged by extending a line, which is the rougher test.
            allowed *= 3 if index in (0, len(rows) - 1) else 1
            allowed *= max(steps[max(index - 1, 0) : index + 1]) / WIDEST_STEP_M
            offsets.append(abs(getattr(rows[index], field) - expected) / max(allowed, 1e-9))
        for index, offset in enumerate(offsets):
            if offset > 1 and offset == max(offsets[max(index - 2, 0) : index + 3]):
                name, value = _FIELDS[field][0], getattr(rows[index], field)
                cause = f"{name} is {value:g}, where the rows beside it give {lines[index]:.5g}"
                yield index, (field, cause)


def _on_line(rows: Sequence[HydrostaticRow], index: int, field: str) -> float:
    """A row's value as the line through its two nearest neighbours gives it.

    Beside an end row, the line from the inner rows may clear it, and so put the blame on the end.
    """
    last = len(rows) - 1
    pairs = {0: [(1, 2)], last: [(last - 2, last - 1)]}.get(index, [(index - 1, index + 1)])
    if last > 2 and index in (1, last - 1):
        pairs.append((2, 3) if index == 1 else (last - 3, last - 2))
    row, lines = rows[index], []
    for first, second in ((rows[one], rows[other]) for one, other in pairs):
        share = (row.draught_m - first.draught_m) / (second.draught_m - first.draught_m)
        lines.append((1 - share) * getattr(first, field) + share * getattr(second, field))
    return min(lines, key=lambda line: abs(line - getattr(row, field)))


def _odd_mct(booklet: Booklet) -> Iterator[tuple[int, _Flaw]]:
    """A whole column in the wrong unit makes a smooth curve, so it is held against the hull."""
    rows = booklet.hydrostatics
    tpc = (rows[-1].displacement_t - rows[0].displacement_t) / 100
    tpc /= rows[-1].draught_m - rows[0].draught_m
    index = len(rows) // 2
    mct = rows[index].mct_tm_cm
    most, least = (tpc * booklet.lbp_m / divisor for divisor in _WATERPLANE_DIVISORS)
    if not least <= mct <= most:
        usual = f"a hull of this size has {least:.0f} to {most:.0f} t·m for a centimetre"
        yield index, ("mct_tm_cm", f"MCT is {mct:g}, but {usual}")


def _tank_warnings(booklet: Booklet, tank: Tank) -> Iterator[_Flaw]:
    if abs((tank.x_m - booklet.aft_perpendicular_m) / booklet.lbp_m - 0.5) > 0.6:
        yield "x_m", f"x is {tank.x_m:g} m, outside the ship. Is it measured from the stern?"
    if tank.heeling and sum(other.heeling for other in booklet.tanks) == 1:
        yield "heeling", "it is the only heeling tank, so its water has nowhere to go"
    if tank.ballast and tank.contents_t:
        yield "contents_t", "the plan fills a ballast tank, so these contents are not counted"
