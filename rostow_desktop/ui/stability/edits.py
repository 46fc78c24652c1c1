"""The officer's changes to the tanks, as pure functions. None of them judges the result."""

from collections.abc import Mapping

from rostow_desktop.analysis.stability.tanks import tank_states
from rostow_desktop.files.project_file import same_stowage
from rostow_desktop.model import Leg, Plan, Project, replace


def set_contents(project: Project, leg: int, tank_id: str, tonnes: float) -> Project:
    """A ballast or heeling tank is fixed at `tonnes`. Any other gets them from the leg's port."""
    states = {state.tank.id: state for state in tank_states(project, _plan(project), leg)}
    changed = states[tank_id]
    if not changed.planned:
        return _with_bunkers(project, leg, {tank_id: tonnes})
    contents = {tank_id: tonnes}
    if changed.tank.heeling:
        # The water comes from the free heeling tanks, those farthest across first.
        wanted = tonnes - changed.tonnes
        others = [
            s for s in states.values() if s.tank.heeling and not s.pinned and s is not changed
        ]
        for other in sorted(others, key=lambda state: state.tank.y_m * changed.tank.y_m):
            left = min(max(other.tonnes - wanted, 0.0), other.tank.capacity_t)
            wanted -= other.tonnes - left
            contents[other.tank.id] = round(left, 3)
    return fix_tank(_with_ballast(project, leg, contents), leg, tank_id, True)


def fix_tank(project: Project, leg: int, tank_id: str, fixed: bool) -> Project:
    """Planning, and finding the ballast again, keep a fixed tank's contents."""
    before = _plan(project).legs[leg]
    pins = {*before.pinned_tanks} - {tank_id} | ({tank_id} if fixed else set())
    return _with_leg(project, leg, replace(before, pinned_tanks=tuple(sorted(pins))))


def set_gm_margin(project: Project, margin_m: float) -> Project:
    rules = replace(project.rules, gm_margin_m=margin_m or None)
    return same_stowage(project, replace(project, rules=rules))


def _with_bunkers(project: Project, port: int, tonnes: Mapping[str, float]) -> Project:
    """The stow still stands, and the checker judges its stability anew."""
    ports = list(project.voyage.ports)
    ports[port] = replace(ports[port], tanks_t={**(ports[port].tanks_t or {}), **tonnes})
    voyage = replace(project.voyage, ports=tuple(ports))
    return same_stowage(project, replace(project, voyage=voyage))


def _with_ballast(project: Project, leg: int, tonnes: Mapping[str, float]) -> Project:
    before = _plan(project).legs[leg]
    ballast = {**(before.ballast_t or {}), **tonnes}
    return _with_leg(project, leg, replace(before, ballast_t=ballast))


def _with_leg(project: Project, index: int, leg: Leg) -> Project:
    plan = _plan(project)
    legs = (*plan.legs[:index], leg, *plan.legs[index + 1 :])
    return replace(project, plan=replace(plan, legs=legs))


def _plan(project: Project) -> Plan:
    """With an empty leg for each that it lacks, so that tanks can be fixed before planning."""
    plan = project.plan or Plan(legs=())
    missing = project.voyage.leg_count - len(plan.legs)
    stowed = {panel.id: panel.stowed_height_m for panel in project.ship.panels().values()}
    return replace(plan, legs=(*plan.legs, *[Leg(panel_heights_m=stowed, units=())] * missing))
