"""A MILP as LP or MPS text, written here so that CBC need not run in the window's process."""

import math
from collections.abc import Callable, Iterable, Iterator

from rostow_desktop.planning.problem.milp import Milp


def _sum(terms: Iterable[tuple[int, float]]) -> str:
    """Eight terms to a line, since readers limit the length of a line."""
    words = [f"{factor:+.12g} x{column}" for column, factor in terms] or ["0 x0"]
    return "\n  ".join(" ".join(words[start : start + 8]) for start in range(0, len(words), 8))


def lp_lines(milp: Milp) -> Iterator[str]:
    yield from ("Maximize", f" revenue: {_sum(enumerate(milp.objective))}", "Subject To")
    for row, (columns, coefficients, sense, bound) in enumerate(milp.rows):
        terms = _sum(zip(columns, coefficients, strict=True))
        yield f" r{row}: {terms} {sense.strip('=')}= {bound:.12g}"
    yield "Bounds"
    for column, (lower, upper) in enumerate(zip(milp.lower, milp.upper, strict=True)):
        yield f" {lower:.12g} <= x{column} <= {upper:.12g}"
    yield "Generals"
    yield from (f" x{column}" for column, integer in enumerate(milp.integer) if integer)
    yield "End"


def mps_lines(milp: Milp) -> Iterator[str]:
    """Free MPS. It minimises minus the revenue, since not every reader takes a sense."""
    yield from ("NAME rostow FREE", "ROWS", " N loss")
    entries: list[list[tuple[str, float]]] = [[("loss", -gain)] for gain in milp.objective]
    for row, (columns, coefficients, sense, _) in enumerate(milp.rows):
        yield f" {'LEG'['<=>'.index(sense)]} r{row}"
        for column, factor in zip(columns, coefficients, strict=True):
            entries[column].append((f"r{row}", factor))
    yield "COLUMNS"
    for column, integer in enumerate(milp.integer):
        lines = [f" x{column} {row} {factor:.12g}" for row, factor in entries[column]]
        yield from [" m 'MARKER' 'INTORG'", *lines, " m 'MARKER' 'INTEND'"] if integer else lines
    yield "RHS"
    yield from (f" rhs r{row} {bound:.12g}" for row, (*_, bound) in enumerate(milp.rows))
    yield "BOUNDS"
    for column, (lower, upper) in enumerate(zip(milp.lower, milp.upper, strict=True)):
        yield f" LO bound x{column} {lower:.12g}"
        yield f" PL bound x{column}" if math.isinf(upper) else f" UP bound x{column} {upper:.12g}"
    yield "ENDATA"


WRITERS: dict[str, Callable[[Milp], Iterator[str]]] = {".lp": lp_lines, ".mps": mps_lines}
