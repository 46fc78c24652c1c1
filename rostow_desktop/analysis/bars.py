"""Why cargo may not stand somewhere, in words that follow its reference."""

from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from rostow_desktop.model import Pose


@dataclass(frozen=True)
class Bar:
    """Keeps a body off `shape`. Told as "B1 `fact`; `limit`": "is 4 m high; Deck 2 takes 3 m".

    `cause` is a few words for the whole kind, such as "too high". Of several bars with one
    cause, the one with the greatest `figure` came nearest to taking the cargo.
    """

    cause: str
    fact: str
    limit: str = ""
    figure: float = 0.0
    shape: BaseGeometry | None = None
    place: Pose | None = None
    """Where nothing bars the cargo, a place that is free for it."""

    def __str__(self) -> str:
        return f"{self.fact}; {self.limit}" if self.limit else self.fact


def metres(value: float) -> str:
    return f"{round(value, 3):g} m"


def tonnes(value: float) -> str:
    return f"{round(value, 3):,g} t"
