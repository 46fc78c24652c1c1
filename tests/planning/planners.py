"""The planners, run in this process on the real CBC: a worker process takes a second to start."""

from rostow_desktop.planning.common.instance import Instance
from rostow_desktop.planning.common.messages import Incumbent, Round
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.planning.exact.method import ExactMethod
from rostow_desktop.planning.heuristic.annealing import Annealing
from rostow_desktop.planning.heuristic.replanning import Replanner


def said_by(method, project, rounds=1, steps=0, seed=1, last=False, **settings):
    said, solutions = [], ()
    planner = method(Instance(project, Settings(**settings)), said.append)
    for turn in range(rounds):
        phase = turn / rounds, (turn + 1) / rounds
        said.append(
            planner.play(
                Round(100 * seed + turn, solutions, phase, None, steps, True, None, last=last)
            )
        )
        solutions = (said[-1].solution,)
    return said


def best_offer(said):
    offers = [message for message in said if isinstance(message, Incumbent)]
    return max(offers, key=lambda offer: offer.rank, default=None)


def anytime(project, steps=50, **settings):
    return best_offer(said_by(Annealing, project, 3, steps, **settings))


def exact(project, **settings):
    return best_offer(said_by(ExactMethod, project, **settings))


def replanned(project, **settings):
    return best_offer(said_by(Replanner, project, few_changes=True, **settings))


def placements(plan):
    return {unit.key: unit for leg in plan.legs for unit in leg.units}
