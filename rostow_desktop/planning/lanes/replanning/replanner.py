"""Mends the project's plan, seats what is owed, and offers what the checker passes."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, islice

from rostow_desktop.analysis.rules.checker import judge
from rostow_desktop.analysis.stowage import Stowage
from rostow_desktop.model import Plan, Project, UnitKey
from rostow_desktop.planning.common.messages import Incumbent, Rank, Round, RoundResult
from rostow_desktop.planning.common.notes import notes_on
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.lanes.problem.instance import LaneInstance
from rostow_desktop.planning.lanes.replanning.balancing import Trimmer
from rostow_desktop.planning.lanes.replanning.mending import Mender
from rostow_desktop.planning.lanes.replanning.seating import ASHORE_MOVES, Effort, Seater
from rostow_desktop.planning.lanes.replanning.stow import Stow
from rostow_desktop.planning.lanes.search import LaneSearch

_FREE_PLACES = Effort(depth=0, tries=6)
_EFFORTS = _FREE_PLACES, Effort(depth=1, tries=16), Effort(depth=2, tries=30, either_way=True)
_LAST_EFFORTS = Effort(depth=2, tries=30, rounds=4, either_way=True), Effort(depth=3, tries=100)
"""For must-load cargo only."""
_ROUTING_SHARE, _SEATING_SHARE = 0.75, 0.6
"""Of the time that is left. The rest is for a whole new plan, if that is needed."""
_MOST_REPAIRS = 4
_AFRESH = "No way was found to load all must-load cargo with few changes, so the plan is a new one."


class LaneReplanner:
    """Does all its work in one round. No unit is moved for the sake of revenue."""

    def __init__(self, project: Project, settings: Settings, say: Callable[[object], None]) -> None:
        assert project.plan is not None
        self._instance, self._say = LaneInstance(project, settings), say
        self._mender = Mender(self._instance, project.plan)
        self._lots = {lot.cargo.booking.id: lot for lot in self._instance.lots}
        self._until = math.inf
        self._best: Incumbent | None = None
        self._notes: tuple[str, ...] = ()

    def play(self, round_: Round) -> RoundResult:
        began, end = time.monotonic(), round_.until or math.inf
        patient = self._instance.settings.until_plan
        if stow := self._mender.mended(math.inf if patient else _share(_ROUTING_SHARE, end)):
            if patient:
                end = max(end, time.monotonic() + (end - began) / 2)
            self._until = _share(_SEATING_SHARE, end)
            self._complete(stow)
        if self._best is None or self._best.verdict.incomplete:
            self._plan_afresh(round_)
        finished = self._best is not None and time.monotonic() < end
        return RoundResult(finished=finished, notes=() if self._best else self._notes)

    def _complete(self, stow: Stow) -> None:
        """An incomplete plan is offered before the long search for the last must-load units."""
        instance, mender = self._instance, self._mender
        seater = Seater(instance, stow, mender.before, mender.chosen, self._out_of_time)
        trimmer = Trimmer(instance, seater, mender.before.keys())
        stow = self._with_owed(stow, seater, _EFFORTS)
        if any(map(self._must, self._owed(stow))) and not self._out_of_time():
            self._offer(stow, trimmer)
            stow = self._with_owed(stow, seater, _LAST_EFFORTS, must_only=True)
        self._offer(self._topped_up(stow, seater), trimmer)

    def _out_of_time(self) -> bool:
        return time.monotonic() > self._until

    def _must(self, key: UnitKey) -> bool:
        return self._lots[key[0]].kind.must

    def _ashore(self, stow: Stow) -> Iterator[UnitKey]:
        """Units that had a place keep their numbers, and new ones take the lowest that are free."""
        before = self._mender.before
        yield from (key for key in before if key not in stow.keys)
        known = stow.keys | before.keys()
        for name, lot in self._lots.items():
            numbers = ((name, number) for number in count())
            if (booked := lot.cargo.booking.count) > stow.loaded[name]:
                fresh = booked - sum(key[0] == name for key in known)
                yield from islice((key for key in numbers if key not in known), fresh)

    def _owed(self, stow: Stow) -> list[UnitKey]:
        """The units that have to go or that had a place, the hardest to place first."""

        def ease(key: UnitKey) -> tuple[object, ...]:
            lot = self._lots[key[0]]
            return not lot.kind.must, not lot.kind.scarce, -len(lot.kind.legs), -lot.length

        owed = (key for key in self._ashore(stow) if self._must(key) or key in self._mender.before)
        return sorted(owed, key=ease)

    def _with_owed(
        self, stow: Stow, seater: Seater, efforts: tuple[Effort, ...], must_only: bool = False
    ) -> Stow:
        for effort in efforts:
            hopeless = set()
            for key in self._owed(stow):
                size = self._lots[key[0]], key in self._mender.before and key
                if size in hopeless or (must_only and not self._must(key)):
                    continue
                if seated := seater.seated(stow, key, effort):
                    stow = seated
                else:
                    hopeless.add(size)
        return stow

    def _topped_up(self, stow: Stow, seater: Seater) -> Stow:
        """With optional cargo in free places, the best-paying first."""
        shortest_refused: dict[object, float] = {}
        lots = self._lots
        for key in sorted(self._ashore(stow), key=lambda k: -lots[k[0]].value / lots[k[0]].length):
            lot = lots[key[0]]
            if not lot.kind.must and lot.length < shortest_refused.get(lot.kind, math.inf):
                if seated := seater.seated(stow, key, _FREE_PLACES._replace(pushing=False)):
                    stow = seated
                else:
                    shortest_refused[lot.kind] = lot.length
        return stow

    def _offer(self, stow: Stow, trimmer: Trimmer) -> None:
        """What the checker refuses is taken out."""
        for _ in range(_MOST_REPAIRS):
            stow = trimmer.within_limits(stow)
            stowage = Stowage(self._instance.project, stow.plan(), stow.stowage)
            verdict = judge(stowage)
            faults = [f for f in verdict.breaches if f.identity not in self._mender.chosen]
            if not faults:
                notes = notes_on(stowage, verdict, blocking=False, reasons=False)
                self._consider(Incumbent.of(stowage.plan, verdict, (0, 0), notes))
                return
            self._notes = *(f"No sound plan was found. {f}" for f in faults[:3]), *trimmer.notes
            if not (leaving := self._mender.culprits(stowage, faults)):
                return
            stow = stow.without(leaving)

    def _consider(self, offer: Incumbent) -> None:
        offer = offer.ranked(self._rank(offer.plan()))
        if self._best is None or offer.rank >= self._best.rank:
            self._best = offer
            self._say(offer)

    def _rank(self, plan: Plan) -> Rank:
        """Must-load cargo comes before any number of moves, and moves before revenue."""
        now = {unit.key: unit.pose for leg in reversed(plan.legs) for unit in leg.units}
        moves = sum(
            ASHORE_MOVES if key not in now else now[key] != old.pose
            for key, old in self._mender.before.items()
        )
        return sum(map(self._must, now)), plan.revenue / self._instance.bonus - moves

    def _plan_afresh(self, round_: Round) -> None:
        """The last resort. A new plan is offered only if it has more must-load cargo aboard."""
        instance, mended = self._instance, self._best

        def hear(offer: object) -> None:
            if isinstance(offer, Incumbent):
                self._consider(replace(offer, notes=(_AFRESH, *offer.notes)))

        LaneSearch(instance.project, instance.settings, hear).play(round_)
        if mended and self._best is mended:
            stowage = Stowage(instance.project, mended.plan())
            self._say(replace(mended, notes=notes_on(stowage, mended.verdict, blocking=False)))


def _share(share: float, end: float) -> float:
    """The moment at which this share of the time that is left will be gone."""
    now = time.monotonic()
    return now + share * (end - now)
