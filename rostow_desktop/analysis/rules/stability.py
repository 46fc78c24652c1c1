"""The ship's limits on cargo weight, stability and hull strength."""

from collections.abc import Iterator

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stability.condition import leg_condition
from rostow_desktop.analysis.stability.tanks import tank_faults
from rostow_desktop.analysis.stowage import Stowage


class StabilityLimits(Rule):
    """On each departure, the tanks can hold their ballast and every figure is within its limits."""

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        project = stowage.project
        for leg in range(len(stowage.legs)):
            for tank, message in tank_faults(project, stowage.plan, leg):
                yield Fault("ballast", message, leg, code="tank", subject=tank)
            condition = leg_condition(stowage, leg)
            if condition.doubt:
                yield Fault("stability", condition.doubt, leg, code="table")
            for gauge in condition.gauges:
                if gauge.holds:
                    continue
                message = gauge.breach
                margin = project.rules.gm_margin_m
                if gauge is condition.gm and margin and gauge.value < gauge.least:
                    message += f", which includes the margin of {margin:g} m"
                rule = "load" if gauge is condition.cargo else "stability"
                yield Fault(rule, message, leg, code="limit", subject=gauge.name)

    def cautions(self, stowage: Stowage) -> Iterator[str]:
        """Without a booklet, the limit on the heeling moment may allow several degrees."""
        if stowage.project.ship.stability:
            return
        conditions = [leg_condition(stowage, leg) for leg in range(len(stowage.legs))]
        heels = [
            (abs(c.heel.value), leg) for leg, c in enumerate(conditions) if c.heel and c.listing
        ]
        if heels:
            _, leg = max(heels)
            yield f"She heels {conditions[leg].heel_words} on leg {leg + 1}"
