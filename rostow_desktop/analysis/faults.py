"""A broken rule."""

from dataclasses import dataclass

from rostow_desktop.model import UnitKey


@dataclass(frozen=True)
class Fault:
    """One breach. `message` is for people; programs go by the other fields.

    `rule` is the word that `rostow check` prints before the message. `code` tells that rule's
    kinds of fault apart, and `subject` names the area, booking or limit concerned. `leg`,
    `surface` and `units` say where to look; a fault in the work at a port also has its `port`.
    """

    rule: str
    message: str
    leg: int | None = None
    surface: str | None = None
    units: tuple[UnitKey, ...] = ()
    port: int | None = None
    code: str = ""
    subject: str = ""

    @property
    def identity(self) -> tuple[object, ...]:
        """Equal for the same breach in two plans, whatever figure its message gives."""
        where = self.leg, self.surface, self.port
        return self.rule, self.code, self.subject, where, frozenset(self.units)

    def __str__(self) -> str:
        if self.leg is None or self.port is not None:
            return self.message
        return f"Leg {self.leg + 1}: {self.message}"
