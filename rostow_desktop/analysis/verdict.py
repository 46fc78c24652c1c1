"""Where a plan stands. The window, the commands, the PDF and the exports all print this."""

from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import Literal

from rostow_desktop.analysis.faults import Fault

Tone = Literal["good", "warning", "bad", "note"]


class Status(Enum):
    """The gravest first. Each value is its headline."""

    NOT_SOUND = "Not sound"
    NO_DRIVING_ORDER = "No driving order"
    INCOMPLETE = "Incomplete"
    OUT_OF_DATE = "Out of date"
    CHECKING = "Checking…"
    ESTIMATED = "Sound on estimated stability figures"
    SOUND = "Sound plan"


@dataclass(frozen=True)
class Verdict:
    """The checker's judgement of one plan for one project."""

    faults: tuple[Fault, ...]
    revenue: float
    out_of_date: bool
    """The project has changed since the plan was made."""
    estimated: bool = False
    """The ship's stability figures are guesses."""
    unchecked: tuple[str, ...] = ()
    """What matters on this voyage and was not checked, such as "turning"."""
    rules_off: tuple[str, ...] = ()
    """The titles of the other optional rules that are off."""
    cautions: tuple[str, ...] = ()
    """What breaks no limit and should still be known, such as a heel that nothing limits."""
    pending: bool = False
    """The slow rules have yet to be applied, so the plan may not be called sound."""

    @property
    def sound(self) -> bool:
        return not (self.faults or self.pending)

    @property
    def incomplete(self) -> bool:
        """Must-load cargo is shut out."""
        return len(self.breaches) < len(self.faults)

    @cached_property
    def breaches(self) -> tuple[Fault, ...]:
        """The faults other than must-load cargo that is shut out."""
        return tuple(fault for fault in self.faults if fault.rule != "must-load")

    @cached_property
    def objections(self) -> dict[Status, str]:
        """Each reason not to load from the plan, with its cause. The gravest comes first."""
        found = {}
        stuck = [fault for fault in self.breaches if fault.rule == "order"]
        if len(self.breaches) > len(stuck):
            # As the window lists them: one for a fault, however many legs it is on.
            count = len({fault.message for fault in self.faults})
            found[Status.NOT_SOUND] = f"{count:,} {'fault' if count == 1 else 'faults'}"
        if count := len({key for fault in stuck for key in fault.units}):
            units = f"{count:,} {'unit' if count == 1 else 'units'}"
            found[Status.NO_DRIVING_ORDER] = f"{units} cannot get past the others"
        if self.incomplete:
            found[Status.INCOMPLETE] = "must-load cargo is shut out"
        if self.out_of_date:
            found[Status.OUT_OF_DATE] = "the project has changed"
        return found

    @property
    def status(self) -> Status:
        if self.objections:
            return next(iter(self.objections))
        if self.pending:
            return Status.CHECKING
        return Status.ESTIMATED if self.estimated else Status.SOUND

    @property
    def tone(self) -> Tone:
        """Good only if the plan is sound on real figures, and nothing was left unchecked."""
        if self.breaches:
            return "bad"
        if self.status is Status.CHECKING:
            return "note"
        doubts = self.unchecked or self.cautions
        return "good" if self.status is Status.SOUND and not doubts else "warning"

    @property
    def headline(self) -> str:
        """A few words, such as "Not sound · Out of date"."""
        return " · ".join(status.value for status in self.objections or [self.status])

    @property
    def warnings(self) -> tuple[str, ...]:
        """The objections in words, for every page of a plan that may not be loaded from."""
        return tuple(f"{status.value}: {cause}" for status, cause in self.objections.items())

    @property
    def caveats(self) -> tuple[str, ...]:
        """What the headline does not vouch for."""
        said = list(self.cautions)
        if self.estimated and self.status is not Status.ESTIMATED:
            said.append("Stability figures are estimated")
        said += [f"{what.capitalize()} not checked" for what in self.unchecked]
        if self.rules_off:
            said.append(f"Rules off: {', '.join(self.rules_off)}")
        return tuple(said)

    @property
    def lines(self) -> tuple[str, ...]:
        """The whole verdict, a sentence to a line."""
        return *(self.warnings or [self.headline]), *self.caveats

    def __str__(self) -> str:
        return ". ".join(self.lines)
