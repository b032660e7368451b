"""El0ps, through its documented interface: compiled beforehand."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from el0ps.datafit import Leastsquares, Logistic
from el0ps.penalty import BigmL2norm
from el0ps.solver import BnbSolver, Status

import families
import problems
from instances import Array, Problem
from measurement import Measurement, Model, repeated, timed
from settings import DEFAULT_GAP, GAP, GRACE

# Its relative gap acts as an absolute one on objectives below 1: on p1e3 it then stops at a model
# 1.8% above the best. Scaling y by this gives the same problem with an objective above 1.
SCALE = 10.0


def solve(problem: str, limit: float) -> Measurement:
    """Squared error, started from the planted model."""
    _compile()
    made = problems.make(problem)
    return _measure(lambda: _solve(made, limit), lambda x: made.objective(x / SCALE), limit)


def logistic(
    problem: str, limit: float, lambda_0: float, lambda_2: float, big_m: float
) -> Measurement:
    data = problems.load(problem)

    def run(columns: int | None = None) -> Any:
        return BnbSolver(relative_gap=DEFAULT_GAP, time_limit=limit).solve(
            Logistic(2 * data.y - 1), BigmL2norm(big_m, lambda_2), data.X[:, :columns], lambda_0
        )

    def objective(coef: Array) -> float:
        return families.raw_objective(data.y, data.X @ coef, coef, lambda_0, lambda_2)

    run(columns=10)  # to compile it
    return _measure(run, objective, limit)


def _measure(
    run: Callable[[], Any], objective: Callable[[Array], float], limit: float
) -> Measurement:
    def once() -> Measurement:
        answer, seconds = timed(run, limit + GRACE)
        proved = answer.status == Status.OPTIMAL
        support = np.flatnonzero(answer.x).tolist()
        model = Model(objective(answer.x), support, proved, nodes=answer.iter_count)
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
