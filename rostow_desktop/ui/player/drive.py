"""A vehicle's progress along its route."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from rostow_desktop.analysis.driving.tracks import Track
from rostow_desktop.analysis.driving.vehicle import BodyPose

_TURN_M = 25.0
"""A radian of turning takes as long as this many metres of straight, so that it can be seen."""
_PAUSE_M = 10.0
"""The same for a stop: to change direction, and at each end of a stage."""


class Drive:
    """Progress is counted in metres at the pace of a straight run, from 0 to `length_m`."""

    def __init__(self, tracks: Sequence[Track]) -> None:
        self._tracks = tracks
        self._timetables = [_timetable(track) for track in tracks]
        self._ends_m = list(accumulate(float(metres[-1]) for metres, _ in self._timetables))
        self.length_m = self._ends_m[-1]

    def at(self, progress_m: float) -> tuple[str, BodyPose]:
        """The surface, and the pose on it."""
        stage = min(bisect_left(self._ends_m, progress_m), len(self._tracks) - 1)
        track, (metres, poses) = self._tracks[stage], self._timetables[stage]
        come_m = progress_m - self._ends_m[stage] + metres[-1]
        return track.surface, track.pose(float(np.interp(come_m, metres, poses)))


def _timetable(track: Track) -> tuple[np.ndarray, np.ndarray]:
    """The progress at which each pose is reached. One at which it stops is there twice."""
    poses = np.arange(len(track.axle))
    metres = np.cumsum([0, *(np.abs(track.travel) + _TURN_M * np.abs(np.diff(track.heading)))])
    shunts = np.flatnonzero(track.travel[1:] * track.travel[:-1] < 0) + 1
    poses = np.sort(np.concatenate([poses, shunts, poses[[0, -1]]]))
    stops = np.cumsum([0, *(np.diff(poses) == 0)])
    return metres[poses] + _PAUSE_M * stops, poses
