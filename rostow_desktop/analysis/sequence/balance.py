"""How the ship heels as units are driven off, for choosing an order that keeps her upright."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rostow_desktop.analysis.driving.operation import Operation
from rostow_desktop.analysis.stability.alongside import Alongside
from rostow_desktop.analysis.stowage import Unit

_FREE_HEEL_DEG = 0.75
"""Within this, the order is left to suit the crew."""
_LEAST_GM_M = 0.15


def heeling_moment_tm(unit: Unit) -> float:
    place, cargo = unit.placement, unit.cargo
    return cargo.weight_t * (place.y_m + cargo.ahead_m * math.sin(math.radians(place.angle_deg)))


@dataclass
class Balance:
    """The whole ship's heeling moment during one operation, in outward order."""

    moment_tm: float = 0.0
    pumped_tm: float = 0.0
    """What the tanks add to it with each move."""
    tm_a_degree: float = math.inf
    aim_deg: float = 0.0

    @classmethod
    def of(cls, operation: Operation) -> "Balance":
        stowage, port = operation.stowage, operation.port
        discharge, load = stowage.movers(port, port - 1), stowage.movers(port, port)
        call = Alongside(stowage, port, discharge, load)
        before = call.condition(call.steps if operation.loading else 0)
        after = call.condition(len(discharge))
        first, last = (each.tcg_m * each.displacement_t for each in (before, after))
        cargo_tm = sum(map(heeling_moment_tm, operation.movers))
        righting = min(c.displacement_t * max(c.gm.value, _LEAST_GM_M) for c in (before, after))
        pumped_tm = (last - first + cargo_tm) / max(len(operation.movers), 1)
        return cls(first, pumped_tm, righting * math.radians(1) if righting > 0 else math.inf)

    @property
    def heel_deg(self) -> float:
        return self.moment_tm / self.tm_a_degree

    @property
    def free_moment_tm(self) -> float:
        return _FREE_HEEL_DEG * self.tm_a_degree

    def excess_deg(self, leaving_tm: float = 0.0) -> float:
        """The heel beyond what is of no account, once cargo with this moment has left."""
        heel_deg = (self.moment_tm - leaving_tm) / self.tm_a_degree
        return max(abs(heel_deg - self.aim_deg) - _FREE_HEEL_DEG, 0.0)

    def remove(self, units: Sequence[Unit]) -> None:
        self.moment_tm += sum(self.pumped_tm - heeling_moment_tm(unit) for unit in units)
