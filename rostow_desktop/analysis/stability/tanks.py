"""What the tanks hold on each departure, and what is pumped at each port."""

from collections.abc import Iterator
from dataclasses import dataclass

from rostow_desktop.analysis.stability.weights import Weight
from rostow_desktop.model import Plan, Project, Tank
from rostow_desktop.model.booklet_checks import booklet_errors

_DRY_T = 0.001
_PRESSED_UP = 0.98
_HEELING_SLACK_T = 1.0


@dataclass(frozen=True)
class TankState:
    """A tank on one departure. `pinned` contents stay when ballast is found again."""

    tank: Tank
    tonnes: float
    pinned: bool = False

    @property
    def planned(self) -> bool:
        """The plan says what it holds. For the other tanks, the port does."""
        return self.tank.ballast or self.tank.heeling

    @property
    def fill(self) -> float:
        return self.tonnes / self.tank.capacity_t

    @property
    def slack(self) -> bool:
        return _DRY_T < self.tonnes < _PRESSED_UP * self.tank.capacity_t - _DRY_T

    @property
    def free_surface_tm(self) -> float:
        return self.tank.fsm_tm if self.slack else 0.0

    @property
    def weight(self) -> Weight:
        """The centre rises from the bottom as the tank fills."""
        tank = self.tank
        rise = 0.0 if tank.bottom_m is None else tank.z_m - tank.bottom_m
        z = tank.z_m - rise * (1 - self.fill)
        return Weight(self.tonnes, tank.x_m, tank.y_m, z, tank.length_m or 0.0)


def tank_states(project: Project, plan: Plan, leg: int) -> tuple[TankState, ...]:
    """Every tank, in the booklet's order. There are none while the booklet has errors."""
    booklet = project.ship.stability
    if booklet is None or booklet_errors(booklet):
        return ()
    planned = plan.legs[leg] if leg < len(plan.legs) else None
    ballast = (planned.ballast_t if planned else None) or {}
    bunkers = project.voyage.ports[leg].tanks_t or {}
    states = []
    for tank in booklet.tanks:
        if tank.ballast:
            tonnes = ballast.get(tank.id, 0.0)
        else:
            tonnes = (ballast if tank.heeling else bunkers).get(tank.id, tank.contents_t or 0.0)
        states.append(TankState(tank, tonnes, bool(planned and tank.id in planned.pinned_tanks)))
    return tuple(states)


def tank_faults(project: Project, plan: Plan, leg: int) -> Iterator[tuple[str, str]]:
    """What is impossible in a leg's ballast: the tank, if there is one, and the words."""
    booklet = project.ship.stability
    if leg >= len(plan.legs) or (booklet and booklet_errors(booklet)):
        return
    states = {state.tank.id: state for state in tank_states(project, plan, leg) if state.planned}
    for name in plan.legs[leg].ballast_t or {}:
        if name not in states:
            yield name, f'The ship has no ballast or heeling tank "{name}"'
    for name, state in states.items():
        if not -_DRY_T <= state.tonnes <= state.tank.capacity_t + _DRY_T:
            capacity = f"its capacity is {state.tank.capacity_t:,g} t"
            yield name, f'Tank "{name}" cannot hold {state.tonnes:,g} t; {capacity}'
    heeling = [state for state in states.values() if state.tank.heeling]
    held = sum(state.tonnes for state in heeling)
    usual = sum(state.tank.contents_t or 0.0 for state in heeling)
    if abs(held - usual) > _HEELING_SLACK_T:
        yield "", f"The heeling tanks hold {held:,.1f} t in all, and have to keep {usual:,.1f} t"


def pumping(project: Project, plan: Plan, port: int) -> list[tuple[TankState, float]]:
    """The ballast and heeling tanks that change at a port, each with the tonnes that it gains.

    At the first port the change is from empty ballast tanks and the usual heeling water.
    """
    before = tank_states(project, plan if port else Plan(legs=()), max(port - 1, 0))
    return [
        (state, state.tonnes - earlier.tonnes)
        for earlier, state in zip(before, tank_states(project, plan, port), strict=True)
        if state.planned and abs(state.tonnes - earlier.tonnes) >= 0.05
    ]
