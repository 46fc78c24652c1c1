"""Which units have to be gone before each route can be driven."""

import numpy as np

from rostow_desktop.analysis.driving.rectangles import Indexes
from rostow_desktop.analysis.driving.replay import Replay


class Precedence:
    """Frees the moves of a replay as the units in their way are taken off.

    Units are known by their index in the replay. `free` are those whose way is clear at first.
    """

    def __init__(self, replay: Replay) -> None:
        crossing, unit = replay.obstructions(in_any_order=True)
        crossings, units = len(replay.crossings), len(replay.units)
        self._stands_on = _grouped(unit, crossing, units)
        self._users = _grouped(replay.used, replay.user, crossings)
        self._in_the_way = np.bincount(crossing, minlength=crossings)
        barred = replay.user[self._in_the_way[replay.used] > 0]
        self._barred_stages: list[int] = np.bincount(barred, minlength=len(replay.moves)).tolist()
        for index in replay.flaws:
            self._barred_stages[index] += 1
        self.free = [index for index, count in enumerate(self._barred_stages) if not count]

    def __copy__(self) -> "Precedence":
        twin = object.__new__(Precedence)
        vars(twin).update(vars(self))
        twin._in_the_way, twin._barred_stages = self._in_the_way.copy(), self._barred_stages[:]
        return twin

    def remove(self, unit: int) -> list[int]:
        """Takes a unit off, and returns those whose way is now clear."""
        crossings = self._stands_on[unit]
        self._in_the_way[crossings] -= 1
        freed = []
        for crossing in crossings[self._in_the_way[crossings] == 0].tolist():
            for user in self._users[crossing].tolist():
                self._barred_stages[user] -= 1
                if not self._barred_stages[user]:
                    freed.append(user)
        return freed


def _grouped(keys: Indexes, values: Indexes, count: int) -> list[Indexes]:
    """The values of each key from 0 to `count - 1`."""
    ordered = values[np.argsort(keys, kind="stable")]
    ends = np.cumsum(np.bincount(keys, minlength=count)).tolist()
    return [ordered[start:end] for start, end in zip([0, *ends], ends, strict=False)]
