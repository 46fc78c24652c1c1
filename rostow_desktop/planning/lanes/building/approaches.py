"""Chooses which way a row faces, and where it leaves the gap by which it is entered."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rostow_desktop.planning.lanes.building.access import Access, Call, FreeLane
from rostow_desktop.planning.lanes.building.gates import FREE_M, Gates
from rostow_desktop.planning.lanes.problem.cargo import VehicleClass
from rostow_desktop.planning.lanes.steering.region import Interval
from rostow_desktop.planning.problem.boxes import Floats

_WORTH_TURNING_M = 1.0
_WORTH_TURNING_TOWED_M = 8.0
_SMALLER = 0.8
"""After one vehicle has failed, only one this much shorter is worth a try."""


class Approach(NamedTuple):
    """A row is filled in `direction` up to `gap`, as far as the entries at `calls` allow.

    What lies beyond the gap is filled with it, unless that has to face the other way.
    """

    gates: Gates
    calls: list[Call]
    gap: Interval
    direction: int
    both_sides: bool
    lost_m: float


class Approaches:
    """For one surface. It remembers its failures, since more cargo aboard will not mend them.

    `content_m` is the loss of lane with which the other way of facing is not tried.
    """

    def __init__(self, access: Access, content_m: float) -> None:
        self._access, self._content_m = access, content_m
        self._failed: list[tuple[FreeLane, VehicleClass, Call]] = []

    def best(
        self,
        lane: FreeLane,
        part: Interval,
        vehicles: Sequence[VehicleClass],
        cargo: Mapping[Call, Floats],
        direction: int,
    ) -> Approach | None:
        """For the first vehicle that can enter `part`. A `direction` other than 0 is preferred."""
        longest, trailers = math.inf, any(vehicle.towed for vehicle in vehicles)
        for vehicle in vehicles:
            worth_a_try = vehicle.body.length < longest
            longest = min(longest, _SMALLER * vehicle.body.length)
            if not worth_a_try or self._failed_before(lane, vehicle, cargo):
                continue
            if approach := self._for_vehicle(lane, part, vehicle, cargo, direction, trailers):
                return approach
        return None

    def _for_vehicle(
        self,
        lane: FreeLane,
        part: Interval,
        vehicle: VehicleClass,
        cargo: Mapping[Call, Floats],
        direction: int,
        trailers: bool,
    ) -> Approach | None:
        """Cargo drives in nose first, but a trailer is backed in so that its tug can get away."""
        loading, discharge = (self._access.exits(call.port) for call in cargo)
        if not loading:
            return None
        door = loading[0].throat
        towed = trailers and loading == discharge
        if towed:
            preferred = direction or (1 if sum(part) / 2 < door.x else -1)
        else:
            preferred = -1 if math.cos(door.heading) < -0.5 else 1
        worth = _WORTH_TURNING_TOWED_M if towed else _WORTH_TURNING_M
        best, failed = None, set()
        for facing in (preferred, -preferred):
            gates, gaps = Gates(self._access, lane, facing, cargo), {}
            for call in cargo:
                gaps[call] = gates.best_gap(vehicle, call, part, facing if towed else 0)
                if gaps[call][0] == math.inf:
                    failed.add(call)
                    break
            else:
                found = _approach(gates, gaps, part, direction, vehicle if towed else None)
                if best is None or found.lost_m < best.lost_m - worth:
                    best = found
                if best.lost_m <= max(worth, self._content_m):
                    break
        if best is None and len(failed) == 1:
            self._failed.append((lane, vehicle, failed.pop()))
        return best

    def _failed_before(
        self, lane: FreeLane, vehicle: VehicleClass, cargo: Mapping[Call, Floats]
    ) -> bool:
        """Whether about the same stretch was tried in vain, for a vehicle hardly larger."""
        return any(
            call in cargo
            and abs(tried.y - lane.y) < 0.4
            and tried.aft - 1 < lane.aft
            and lane.fore < tried.fore + 1
            and other.body.length < 1.1 * vehicle.body.length
            and other.height <= vehicle.height + 0.3
            for tried, other, call in self._failed
        )


def _approach(
    gates: Gates,
    gaps: dict[Call, tuple[float, Interval]],
    part: Interval,
    direction: int,
    towed: VehicleClass | None,
) -> Approach:
    hardest = max(gaps, key=lambda call: (gaps[call][0] > FREE_M) * gaps[call][0])
    calls = [call for call in gaps if call == hardest or gaps[call][0] > FREE_M]
    lost, gap = gaps[hardest]
    room = {1: gap[0] - part[0], -1: part[1] - gap[1]}
    if towed and room[gates.facing] >= min(towed.body.length, room[-gates.facing]):
        return Approach(gates, calls, gap, gates.facing, False, lost)
    if not direction or room[direction] <= 0:
        direction = max(room, key=room.__getitem__)
    # Trailers that have to be driven in nose first are a last resort.
    return Approach(
        gates, calls, gap, direction, True, lost + 2 * _WORTH_TURNING_TOWED_M * bool(towed)
    )
