"""Between a booklet's own datum and signs, and the ship's x and y."""

from dataclasses import dataclass

from rostow_desktop.model import Booklet
from rostow_desktop.model.booklet import Datum

DATUMS: dict[Datum, str] = {
    "stern": "The stern",
    "aft_perpendicular": "Aft perpendicular",
    "midships_forward": "Midships, + forward",
    "midships_aft": "Midships, + aft",
}


@dataclass(frozen=True)
class Axes:
    """How a booklet gives positions. The kind of a figure is "x", "y" or any other word."""

    origin_m: float
    aft_positive: bool
    starboard_positive: bool

    @classmethod
    def of(
        cls, booklet: Booklet, datum: Datum | None = None, starboard_positive: bool | None = None
    ) -> "Axes":
        """The booklet's own, but for what is given here."""
        datum = datum or booklet.datum
        origin = 0.0 if datum == "stern" else booklet.aft_perpendicular_m
        origin += booklet.lbp_m / 2 if datum.startswith("midships") else 0.0
        if starboard_positive is None:
            starboard_positive = booklet.starboard_positive
        return cls(origin, datum == "midships_aft", starboard_positive)

    def to_ship(self, kind: str, figure: float) -> float:
        if kind == "x":
            return round(self.origin_m + (-figure if self.aft_positive else figure), 6)
        return 0.0 - figure if kind == "y" and self.starboard_positive else figure

    def from_ship(self, kind: str, figure: float) -> float:
        if kind == "x":
            ahead = round(figure - self.origin_m, 6)
            return 0.0 - ahead if self.aft_positive else ahead
        return self.to_ship(kind, figure)
