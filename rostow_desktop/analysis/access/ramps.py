"""The ramps as a graph, whose nodes are the shore and the surfaces."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from rostow_desktop.model import SHORE, Cargo, Ramp, RampEnd


class RampPassage(NamedTuple):
    """A ramp, driven from its `near` end to its `far` one."""

    ramp: Ramp
    near: RampEnd
    far: RampEnd


class RampGraph:
    """Which surfaces some ramps join. It knows nothing of what stands between their ends."""

    def __init__(self, ramps: Iterable[Ramp]) -> None:
        self.ramps = tuple(ramps)
        self._ways: dict[str, list[RampPassage]] = defaultdict(list)
        for ramp in self.ramps:
            self._ways[ramp.start.surface].append(RampPassage(ramp, ramp.start, ramp.end))
            self._ways[ramp.end.surface].append(RampPassage(ramp, ramp.end, ramp.start))

    def taking(self, cargo: Cargo) -> "RampGraph":
        """Without the ramps that are too narrow, too low, too weak or too short for a vehicle."""
        sizes = cargo.breadth_m, cargo.height_m, cargo.weight_t, cargo.length_m
        return RampGraph(ramp for ramp in self.ramps if ramp.takes(*sizes))

    def ways_from(self, surface_id: str) -> list[RampPassage]:
        return self._ways.get(surface_id, [])

    def ways_ashore(self, surface_id: str) -> list[RampPassage]:
        """Those that lead from a surface to one with fewer ramps between it and the shore."""
        paths = self.paths()
        ways = self.ways_from(surface_id) if surface_id in paths else []
        return [way for way in ways if len(paths[way.far.surface]) < len(paths[surface_id])]

    def paths(self, start: str = SHORE) -> dict[str, tuple[RampPassage, ...]]:
        """The fewest ramps to each surface that can be reached, the nearest surfaces first."""
        found: dict[str, tuple[RampPassage, ...]] = {start: ()}
        queue = [start]
        for surface_id in queue:
            for way in self.ways_from(surface_id):
                if way.far.surface not in found:
                    found[way.far.surface] = (*found[surface_id], way)
                    queue.append(way.far.surface)
        return found
