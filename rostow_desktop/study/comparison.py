"""The variants' plans side by side, with the search's luck taken out where it can be."""

import dataclasses
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from rostow_desktop.analysis.rules.checker import check
from rostow_desktop.analysis.verdict import Verdict
from rostow_desktop.model import Plan, Project, replace
from rostow_desktop.study.measures import NAMES, Measures, Variant


@dataclass(frozen=True)
class Outcome:
    """`project` has a variant's rules, and a plan in which the checker finds no breach of them.

    found_by: the variant whose search made the plan.
    units: those aboard, by cargo type.
    must_load_ashore: units of must-load cargo that the plan leaves behind.
    verdict: on the plan under these rules, once it has been judged by them.
    """

    project: Project
    found_by: Variant
    revenue: float
    units: Mapping[str, int]
    must_load_ashore: int
    verdict: Verdict | None = None

    @property
    def unit_count(self) -> int:
        return sum(self.units.values())


@dataclass(frozen=True)
class Comparison:
    """`outcomes` lacks a variant that is not planned yet, and has None where no plan passes."""

    measures: Measures
    outcomes: Mapping[Variant, Outcome | None]

    def cost(self, variant: Variant) -> float | None:
        """The revenue lost. Room won by leaving must-load cargo ashore cannot be set against it."""
        free, bound = self.outcomes.get("none"), self.outcomes.get(variant)
        if free is None or bound is None or free.must_load_ashore != bound.must_load_ashore:
            return None
        return free.revenue - bound.revenue

    def percent(self, variant: Variant) -> float | None:
        cost, free = self.cost(variant), self.outcomes.get("none")
        return 100 * cost / free.revenue if cost is not None and free and free.revenue else None


def compare(measures: Measures, plans: Mapping[Variant, Plan | None]) -> Comparison:
    """Gives each variant that was searched the best of all the plans that keep its rules.

    A plan that keeps more measures also keeps fewer, so a measure can never show a gain.
    """
    found = [_tallied(measures.project, plan, key) for key, plan in plans.items() if plan]
    best = {key: _best(measures.applied(key), key, found) for key in plans}
    searches = {key: measures.planned_as(key) for key in NAMES}
    return Comparison(measures, {key: best[own] for key, own in searches.items() if own in best})


def _best(project: Project, variant: Variant, found: list[Outcome]) -> Outcome | None:
    def rank(outcome: Outcome) -> tuple[int, float, bool]:
        return outcome.must_load_ashore, -outcome.revenue, outcome.found_by != variant

    for outcome in sorted(found, key=rank):
        assert outcome.project.plan
        plan = replace(outcome.project.plan, basis=project.fingerprint())
        verdict = check(project, plan)
        if not verdict.breaches:
            return dataclasses.replace(
                outcome, project=replace(project, plan=plan), verdict=verdict
            )
    return None


def _tallied(project: Project, plan: Plan, variant: Variant) -> Outcome:
    aboard = Counter(name for name, _ in {unit.key for leg in plan.legs for unit in leg.units})
    units: Counter[str] = Counter()
    revenue, ashore = 0.0, 0
    for name, cargo in project.cargo().items():
        units[cargo.type.id] += aboard[name]
        revenue += cargo.revenue * aboard[name]
        ashore += 0 if cargo.booking.optional else cargo.booking.count - aboard[name]
    return Outcome(replace(project, plan=plan), variant, revenue, units, ashore)
