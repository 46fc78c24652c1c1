"""Figures that a booklet may leave out, worked out from those that it gives."""

import re
from collections.abc import Sequence

import numpy as np

from rostow_desktop.files.booklet.columns import words_of
from rostow_desktop.model import HydrostaticRow, InputError, Ship

SEA_WATER_T_M3 = 1.025
_MCT_FROM_TPC = 7.2
"""MCT is about this times TPC² over the breadth: within 8% on three ro-ros."""
_SLACK_M = 0.005


def mct_from_tpc(ship: Ship, tpc: float) -> float:
    across = [y for deck in ship.decks for _, y in deck.outline] or [0.0]
    if not (breadth := max(across) - min(across)):
        raise InputError("MCT cannot be estimated until the ship has a deck")
    return round(_MCT_FROM_TPC * tpc * tpc / breadth, 1)


def tonnes_per_cm(draughts_m: Sequence[float], displacements_t: Sequence[float]) -> list[float]:
    if len(draughts_m) < 2 or min(np.diff(draughts_m)) <= 0:
        raise InputError("MCT can be estimated only from two or more rows in the order of draught")
    return [float(slope) / 100 for slope in np.gradient(displacements_t, draughts_m)]


def read_off(rows: Sequence[HydrostaticRow], wanted: str, given: str, figure: float) -> float:
    """One column of the hydrostatic table at a figure of another. Never beyond its ends."""
    known = [getattr(row, given) for row in rows]
    if len(known) < 2 or min(np.diff(known)) <= 0:
        raise InputError("the hydrostatic table is needed for this: enter that first")
    if not known[0] - _SLACK_M <= figure <= known[-1] + _SLACK_M:
        raise InputError(
            f"{figure:g} is outside the hydrostatic table, {known[0]:g} to {known[-1]:g}"
        )
    return float(np.interp(figure, known, [getattr(row, wanted) for row in rows]))


def km_less(rows: Sequence[HydrostaticRow], draught_m: float, height_m: float) -> float:
    """The least GM for a greatest KG, and the other way round."""
    return round(read_off(rows, "km_m", "draught_m", draught_m) - height_m, 4)


def tank_use(words: str) -> str:
    """Whether a tank's name or type says "heeling" or "ballast". Anything else is "other"."""
    words = re.sub(r"[\W\d_]+", " ", words_of(words))
    if re.search(r"heel", words):
        return "heeling"
    # Planning may fill a ballast tank with sea water, so any sign of other contents rules it out.
    other = re.search(r"\b(fresh|fw|oil|fuel|h?fo|m?[dg]o|lo|grey|black|sewage|void)\b", words)
    ballast = re.search(r"ballast|\b(wbt?|bwt?|swb|tb)\b", words)
    return "ballast" if ballast and not other else "other"
