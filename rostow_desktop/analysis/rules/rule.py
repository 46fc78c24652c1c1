"""What every rule offers to the checker, to dragging and to the reasons for shut-out cargo."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from rostow_desktop.analysis.bars import Bar
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.stowage import Stowage, SurfaceLoad, Unit
from rostow_desktop.model import Cargo, Project, Surface


class Rule:
    """One rule of a sound plan. It holds no state. Only `faults` has to be written."""

    title = ""
    """Names an optional rule where the verdict lists those that are off."""
    slow = False
    """A slow rule comes last, and is skipped if the plan has a fault already."""
    despite = frozenset({"must-load"})
    """The rules whose faults are no reason to skip it."""
    reach_m: float | None = None
    """How far from a unit's cell other cargo matters to it. None if the whole deck or ship does."""

    def is_on(self, project: Project) -> bool:
        """No other method but `unchecked` is called on a rule that is off."""
        return True

    def unchecked(self, project: Project) -> str | None:
        """What the verdict has to call "not checked" on this voyage, such as "turning"."""
        return None

    def faults(self, stowage: Stowage) -> Iterable[Fault]:
        """Every breach in the plan. The project may be unfinished and have errors."""
        raise NotImplementedError

    def cautions(self, stowage: Stowage) -> Iterable[str]:
        """Sentences on what breaks no limit, but keeps the verdict from being green."""
        return ()

    def bars(self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo) -> Iterable[Bar]:
        """The areas that the cargo has to keep off, even in an empty ship."""
        return ()

    def bars_by_cargo(
        self, stowage: Stowage, leg: int, surface: Surface, cargo: Cargo
    ) -> Iterable[Bar]:
        """The areas that one more unit has to keep off because of those aboard."""
        return ()

    def faults_on_drop(self, stowage: Stowage, leg: int, units: Sequence[Unit]) -> Iterable[Fault]:
        """What `units`, all on one surface, would break if they were dropped into the plan.

        It runs at each move of the mouse, so it looks no farther than the rule reaches.
        `stowage` may still hold the same units in their old places. The whole checker follows
        when the mouse rests, so a rule that reaches the whole ship leaves this out.
        """
        return ()


class SurfaceRule(Rule):
    """A rule that judges each surface on each leg by itself."""

    def faults_on(self, load: SurfaceLoad) -> Iterator[Fault]:
        raise NotImplementedError

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        """The list is cut short where units are heaped up: each pair of them would be a fault."""
        for load in stowage.loads:
            found = self.faults_on(load)
            yield from islice(found, load.most_faults)
            if more := next(found, None):
                message = f"{load.surface.name} has more faults than are listed"
                yield load.fault(more.rule, "more", message, *load.units)

    def faults_on_drop(self, stowage: Stowage, leg: int, units: Sequence[Unit]) -> Iterator[Fault]:
        if self.reach_m is not None:
            dropped = {unit.key for unit in units}
            load = stowage.load(leg, units[0].placement.surface).around(units, self.reach_m)
            yield from (f for f in self.faults_on(load) if not dropped.isdisjoint(f.units))
