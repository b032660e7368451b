"""OKRidge, on the standardised problem.

It minimises ‖y − Xβ‖² + λ‖β‖² − ‖y‖². With λ = 2·λ2 and ‖y‖ = 1 that is 2f − 1, where f is our
objective, so a gap g of ours is a gap of g·2f / (1 − 2f) of its own.
"""

import time

import numpy as np
from okridge.tree import BNBTree

import problems
from measurement import Measurement, Model, repeated, timed
from settings import GRACE


def solve(
    problem: str, limit: float, lambda_2: float, gap: float, k: list[int], optima: list[float]
) -> Measurement:
    """Solve each size in turn within one limit. `optima` serve only to convert the gap."""
    data = problems.load(problem)
    X = data.X - data.X.mean(axis=0)
    X /= np.linalg.norm(X, axis=0)
    y = data.y - data.y.mean()
    y /= np.linalg.norm(y)

    def every_size() -> list[Model]:
        deadline = time.monotonic() + limit
        tree = BNBTree(X, y, lambda2=2 * lambda_2)
        models = []
        for size, f in zip(k, optima, strict=True):
            left = deadline - time.monotonic()
            if left <= 0:
                break
            its_gap = gap * 2 * f / (1 - 2 * f)
            _, coef, reached, bound, _ = tree.solve(k=size, gap_tol=its_gap, time_limit=left)
            support = np.flatnonzero(coef)
            cost = problems.objective(X[:, support], y, coef[support], 0, 0, lambda_2)
            our_gap = min(1.0, float(1 - (bound + 1) / 2 / cost))
            models.append(Model(cost, support.tolist(), bool(reached <= its_gap), gap=our_gap))
        return models

    def once() -> Measurement:
        models, seconds = timed(every_size, limit + GRACE)
        proved = len(models) == len(k) and all(model.proved for model in models)
        return Measurement([seconds], models, stopped=not proved)

    return repeated(once)
