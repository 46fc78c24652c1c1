"""The ship's limits on cargo weight and stability."""

from collections.abc import Iterator

from rostow_desktop.analysis.faults import Fault
from rostow_desktop.analysis.figures import stability
from rostow_desktop.analysis.rules.rule import Rule
from rostow_desktop.analysis.stowage import Stowage


class StabilityLimits(Rule):
    """On each departure, every figure of the ship's condition is within its limits."""

    def faults(self, stowage: Stowage) -> Iterator[Fault]:
        for leg in range(len(stowage.legs)):
            figures = stability(stowage, leg)
            for gauge in figures.gauges:
                if not gauge.holds:
                    digits = 2 if gauge is figures.gm else 1
                    value, least, most = (
                        f"{n:,.{digits}f}" for n in (gauge.value, gauge.least, gauge.most)
                    )
                    message = f"{gauge.name} is {value} {gauge.unit}, outside {least} to {most}"
                    rule = "load" if gauge is figures.cargo else "stability"
                    yield Fault(rule, message, leg, code="limit", subject=gauge.name)
