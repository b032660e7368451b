"""The L0BnB toolkit at its best: compiled beforehand, and started from the planted model."""

from functools import cache
from typing import Any

import numpy as np
from l0bnb.relaxation import core

import l0bnb
import problems
from instances import Problem
from measurement import Measurement, Model, repeated, timed
from settings import GAP, GRACE
from solvers.toolkit_path import path_models

# It returns an impossible cost when m is infinite.
NO_BOUND = 1e20


def solve(problem: str, limit: float, screening: bool) -> Measurement:
    _prepare(screening)
    made = problems.make(problem)

    def once() -> Measurement:
        (answer, nodes), seconds = timed(lambda: _solve(made, limit), limit + GRACE)
        stopped = seconds >= limit
        support = np.flatnonzero(answer.beta).tolist()
        cost = made.objective(answer.beta)
        model = Model(cost, support, not stopped, gap=float(answer.gap), nodes=nodes)
        return Measurement([min(seconds, limit)], [model], stopped)

    return repeated(once)


def fit_path(problem: str, limit: float, screening: bool, max_nonzeros: int) -> Measurement:
    _prepare(screening)
    data = problems.load(problem)

    def once() -> Measurement:
        path, seconds = timed(
            lambda: l0bnb.fit_path(data.X, data.y, max_nonzeros=max_nonzeros), limit
        )
        return Measurement([seconds], path_models(data, path))

    return repeated(once)


def _solve(problem: Problem, limit: float) -> tuple[Any, int]:
    tree = l0bnb.BNBTree(problem.X, problem.y)
    penalty = (problem.lambda_0, problem.lambda_2, min(problem.big_m, NO_BOUND))
    answer = tree.solve(*penalty, gap_tol=GAP, warm_start=problem.planted, time_limit=limit)
    return answer, tree.number_of_nodes


@cache
def _prepare(screening: bool) -> None:
    """Set its gradient screening, and have Numba compile everything that a solve calls."""
    core.GS_FLAG = screening
    small = problems.make("warm-up")
    _solve(small, np.inf)
    l0bnb.fit_path(small.X, small.y, max_nonzeros=3)
