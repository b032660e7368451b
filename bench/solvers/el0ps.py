"""El0ps, through its documented interface: compiled beforehand, started from the planted model."""

from functools import cache
from typing import Any

import numpy as np
from el0ps.datafit import Leastsquares
from el0ps.penalty import BigmL2norm
from el0ps.solver import BnbSolver, Status

import problems
from instances import Problem
from measurement import Measurement, Model, repeated, timed
from settings import GAP, GRACE

# Its relative gap acts as an absolute one on objectives below 1: on p1e3 it then stops at a model
# 1.8% above the best. Scaling y by this gives the same problem with an objective above 1.
SCALE = 10.0


def solve(problem: str, limit: float) -> Measurement:
    _compile()
    made = problems.make(problem)

    def once() -> Measurement:
        answer, seconds = timed(lambda: _solve(made, limit), limit + GRACE)
        proved = answer.status == Status.OPTIMAL
        support = np.flatnonzero(answer.x).tolist()
        model = Model(made.objective(answer.x / SCALE), support, proved, nodes=answer.iter_count)
        return Measurement([min(seconds, limit)], [model], stopped=not proved)

    return repeated(once)


def _solve(problem: Problem, limit: float) -> Any:
    return BnbSolver(relative_gap=GAP, time_limit=limit).solve(
        Leastsquares(SCALE * problem.y),
        BigmL2norm(SCALE * problem.big_m, problem.lambda_2),
        problem.X,
        SCALE**2 * problem.lambda_0,
        x_init=SCALE * problem.planted,
    )


@cache
def _compile() -> None:
    _solve(problems.make("warm-up"), np.inf)
