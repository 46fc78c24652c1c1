"""Judges a plan by geometry and arithmetic alone. It imports nothing from the planner."""

from rostow_desktop.analysis.driving.routing import with_routes
from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.access import AccessRule
from rostow_desktop.analysis.rules.bookings import Bookings
from rostow_desktop.analysis.rules.dangerous_goods import DangerousGoodsRule
from rostow_desktop.analysis.rules.driving import Driving
from rostow_desktop.analysis.rules.height import Headroom, Height
from rostow_desktop.analysis.rules.order import DrivingOrder
from rostow_desktop.analysis.rules.panels import Panels
from rostow_desktop.analysis.rules.patrol import Patrol
from rostow_desktop.analysis.rules.place import Placing
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.rules.stability import StabilityLimits
from rostow_desktop.analysis.rules.strength import Strength
from rostow_desktop.analysis.rules.zones import Confinement, ZoneLimits
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import Plan, Project
from rostow_desktop.model.validation import errors

RULES: tuple[Rule, ...] = (
    Bookings(),
    Panels(),
    Placing(),
    Height(),
    Strength(),
    Confinement(),
    ZoneLimits(),
    DangerousGoodsRule(),
    Headroom(),
    Patrol(),
    StabilityLimits(),
    AccessRule(),
    DrivingOrder(),
    Driving(),
)


def rules_on(project: Project) -> list[Rule]:
    return [rule for rule in RULES if rule.is_on(project)]


def check(project: Project, plan: Plan) -> Verdict:
    """The verdict on a plan from anywhere. Routes that it lacks are searched for first."""
    return judge(with_routes(Stowage(project, plan)))


def judge(stowage: Stowage, quick: bool = False) -> Verdict:
    """With `quick` the slow rules are left out, and the verdict is at best pending."""
    project = stowage.project
    rules = rules_on(project)
    faults = [Fault("project", problem.message) for problem in errors(project)]
    faults += (fault for rule in rules if not rule.slow for fault in rule.faults(stowage))
    pending = False
    for rule in rules:
        if rule.slow and all(fault.rule in rule.despite for fault in faults):
            if quick:
                pending = True
            else:
                faults += rule.faults(stowage)
    unchecked = {rule: what for rule in RULES if (what := rule.unchecked(project))}
    return Verdict(
        faults=tuple(sorted(faults, key=lambda fault: -1 if fault.leg is None else fault.leg)),
        revenue=stowage.revenue,
        out_of_date=stowage.plan.basis not in (None, project.fingerprint()),
        estimated=project.ship.estimated,
        unchecked=tuple(unchecked.values()),
        rules_off=tuple(r.title for r in RULES if r.title and r not in (*rules, *unchecked)),
        cautions=tuple(words for rule in rules for words in rule.cautions(stowage)),
        pending=pending,
    )
