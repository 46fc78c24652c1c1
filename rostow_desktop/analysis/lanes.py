"""Where painted lanes let a vehicle stand."""

from collections.abc import Iterable, Iterator

from rostow_desktop.model import Lane

_BESIDE_M = 0.5
_ROUNDING_M = 2e-4


def lane_runs(lanes: Iterable[Lane], breadth_m: float) -> Iterator[tuple[float, float, float]]:
    """The y, aft end and fore end of each lane, or of as few side by side as the breadth needs."""
    ordered, needed = sorted(lanes, key=lambda lane: lane.y_m), breadth_m - _ROUNDING_M
    for start, lane in enumerate(ordered):
        low, high = lane.y_m - lane.width_m / 2, lane.y_m + lane.width_m / 2
        aft, fore = lane.aft_m, lane.fore_m
        for other in ordered[start + 1 :]:
            if high - low >= needed:
                break
            beside = abs(other.y_m - other.width_m / 2 - high) < _BESIDE_M
            if beside and other.aft_m < fore and aft < other.fore_m:
                high = other.y_m + other.width_m / 2
                aft, fore = max(aft, other.aft_m), min(fore, other.fore_m)
        if high - low >= needed:
            yield (low + high) / 2, aft, fore
