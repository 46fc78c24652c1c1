"""The figures of a box plot, and of a linear fit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Spread:
    """The whiskers reach the furthest values within one and a half boxes of the box."""

    values: tuple[float, ...]
    quartiles: tuple[float, float, float]
    whiskers: tuple[float, float]

    @property
    def median(self) -> float:
        return self.quartiles[1]


def spread(samples: Iterable[float | None]) -> Spread | None:
    values = tuple(value for value in samples if value is not None)
    if not values:
        return None
    low, median, high = np.percentile(values, (25, 50, 75)).tolist()
    reach = 1.5 * (high - low)
    near = [value for value in values if low - reach <= value <= high + reach]
    return Spread(values, (low, median, high), (min(low, *near), max(high, *near)))


@dataclass(frozen=True)
class Fit:
    """An effect is None for a factor that never varies.

    With no intercept, R² is measured from zero and not from the mean, which flatters it.
    """

    effects: tuple[float | None, ...]
    intercept: float | None
    r_squared: float | None


def fit(factors: Sequence[Sequence[float]], outcomes: Sequence[float], intercept: bool) -> Fit:
    table, wanted = np.array(factors, dtype=float), np.array(outcomes, dtype=float)
    varies = np.ptp(table, axis=0) > 1e-9
    columns = np.column_stack([table[:, varies], np.ones((len(table), int(intercept)))])
    solved = np.linalg.lstsq(columns, wanted)[0]
    missed = float(np.square(wanted - columns @ solved).sum())
    whole = float(np.square(wanted - intercept * wanted.mean()).sum())
    found = iter(solved.tolist())
    effects = tuple(next(found) if varied else None for varied in varies)
    return Fit(effects, next(found, None), 1 - missed / whole if whole else None)
