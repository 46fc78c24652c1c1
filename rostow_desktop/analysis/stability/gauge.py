"""A figure of the ship's condition, with its limits and its words."""

import math
from dataclasses import dataclass

_DIGITS = {"m": 2, "°": 1}


@dataclass(frozen=True)
class Gauge:
    """`slack` is what rounding a plan may add. A side with no limit is infinite.

    `sides` name what a negative and a positive value mean, where officers say that and no sign.
    """

    name: str
    unit: str
    value: float
    least: float
    most: float
    slack: float
    sides: tuple[str, str] | None = None

    @property
    def margin(self) -> float:
        """The distance to the nearer limit; negative outside."""
        return min(self.value - self.least, self.most - self.value)

    @property
    def holds(self) -> bool:
        return self.margin >= -self.slack

    @property
    def share(self) -> float:
        """How much is used of the limit on the value's own side of zero."""
        limit = self.most if self.value >= 0 else self.least
        return self.value / limit if limit else 0.0

    @property
    def in_sentence(self) -> str:
        """The name as it reads in the middle of a sentence: "GM", "the mean draught"."""
        return self.name if self.name.isupper() else f"the {self.name[0].lower()}{self.name[1:]}"

    @property
    def reading(self) -> str:
        """Such as "0.42 m by the stern"."""
        return self.words(self.value)

    @property
    def spare(self) -> str:
        """The size of the margin, inside the limit or outside it."""
        size = max(self.margin, 0.0) if self.holds else -self.margin
        return "" if math.isinf(size) else self._with_unit(self._number(size))

    @property
    def limits(self) -> str:
        """Such as "at most 6.30 m"."""
        least, most = (self._number(limit) for limit in (self.least, self.most))
        if self.least == -self.most:
            return "no limit" if math.isinf(self.most) else f"±{self._with_unit(most)}"
        if math.isinf(self.least):
            return f"at most {self._with_unit(most)}"
        if math.isinf(self.most):
            return f"at least {self._with_unit(least)}"
        return f"{least} to {self._with_unit(most)}"

    @property
    def breach(self) -> str:
        """A sentence for a gauge that does not hold, with digits enough to show the difference."""
        limit = self.least if self.value < self.least else self.most
        more = int(self._number(self.value) == self._number(limit))
        if self.sides:
            side = "and the limit is"
        else:
            side = "under the least of" if self.value < self.least else "over the limit of"
        return f"{self.name} is {self.words(self.value, more)}, {side} {self.words(limit, more)}"

    def words(self, value: float, more_digits: int = 0) -> str:
        """Any value of this gauge, with its unit and its side."""
        size = self._number(abs(value) if self.sides else value, more_digits)
        side = f" {self.sides[value > 0]}" if self.sides and size.strip("0.") else ""
        return self._with_unit(size) + side

    def _number(self, value: float, more_digits: int = 0) -> str:
        return f"{value:z,.{_DIGITS.get(self.unit, 0) + more_digits}f}"

    def _with_unit(self, number: str) -> str:
        return number + self.unit if self.unit == "°" else f"{number} {self.unit}"
