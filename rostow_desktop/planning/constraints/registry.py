"""The planner's list of rules."""

from rostow_desktop.model import Project
from rostow_desktop.planning.constraints.booklet import BookletStability
from rostow_desktop.planning.constraints.constraint import Constraint
from rostow_desktop.planning.constraints.dangerous_goods import Segregation
from rostow_desktop.planning.constraints.loads import FloorLoads, MeanHeight
from rostow_desktop.planning.constraints.patrol_gaps import PatrolBays
from rostow_desktop.planning.constraints.stability import PlainStability
from rostow_desktop.planning.constraints.zones import CargoZones

CONSTRAINTS: tuple[type[Constraint], ...] = (
    FloorLoads,
    MeanHeight,
    PlainStability,
    BookletStability,
    CargoZones,
    PatrolBays,
    Segregation,
)


def constraints_for(project: Project, ballast_cost: float = 0.0) -> list[Constraint]:
    return [rule(project, ballast_cost) for rule in CONSTRAINTS if rule.is_on(project)]
