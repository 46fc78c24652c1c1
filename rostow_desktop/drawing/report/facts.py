"""What is to be printed, and how."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import msgspec

from rostow_desktop.analysis.left_ashore.explain import Ashore, left_ashore
from rostow_desktop.analysis.positions import Positions
from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.sequence.port_sequence import port_sequences, stow_numbers
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.analysis.wording import passage
from rostow_desktop.drawing.trips import trip_looks

PAPER_SIZES = {"A4": (842, 595), "A3": (1191, 842), "Letter": (792, 612)}
"""Landscape, in points."""

ESTIMATED = "The ship's stability figures are estimates, not approved values."

Part = Literal["legs", "decks", "work", "dangerous", "figures", "fire", "ashore"]
PARTS: dict[Part, str] = {
    "legs": "Leg sheets",
    "decks": "Deck sheets",
    "work": "Work lists",
    "ashore": "Shut out",
    "fire": "Fire list",
    "figures": "Figures for the loading computer",
    "dangerous": "Dangerous goods plan",
}


@dataclass(frozen=True)
class ReportOptions:
    """`legs` count from 0, and None is all of them. A crew copy has no `revenue`."""

    paper: str = "A4"
    legs: tuple[int, ...] | None = None
    revenue: bool = True
    parts: frozenset[Part] = frozenset(PARTS)


class Facts:
    """All that the pages say of a plan. It takes the time, and does not depend on the options."""

    def __init__(
        self,
        stowage: Stowage,
        verdict: Verdict | None = None,
        ashore: Sequence[Ashore] | None = None,
    ) -> None:
        """`verdict` and `ashore` are worked out unless they are given."""
        self._ashore = ashore
        self.stowage, self.project = stowage, stowage.project
        self.verdict = verdict if verdict and not verdict.pending else judge(stowage)
        self.sequences = port_sequences(stowage)
        self.numbers = stow_numbers(stowage, self.sequences)
        self.positions = Positions(stowage)
        self.looks = trip_looks(self.project)
        self.stuck = {unit.key for sequence in self.sequences for unit in sequence.stuck}

    @cached_property
    def ashore(self) -> Sequence[Ashore]:
        return left_ashore(self.stowage) if self._ashore is None else self._ashore

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.verdict.warnings

    @cached_property
    def code(self) -> str:
        """Tells copies of different plans apart, even under one revision."""
        content = msgspec.json.encode((self.project.fingerprint(), self.stowage.plan.legs))
        return hashlib.sha256(content).hexdigest()[:6].upper()

    def legs(self, options: ReportOptions) -> list[int]:
        every = range(len(self.stowage.legs))
        return [leg for leg in every if options.legs is None or leg in options.legs]

    def leg_title(self, leg: int) -> str:
        return f"Leg {leg + 1}: {passage(self.project, leg, leg + 1)}"
