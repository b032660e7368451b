"""Reads what `fit_path` returns, ours or the toolkit's."""

from typing import Any

import numpy as np

import problems
from measurement import Model

DEFAULT_LAMBDA_2 = 0.01


def path_models(data: problems.Data, path: list[dict[str, Any]]) -> list[Model]:
    models = []
    for point in path:
        support = np.flatnonzero(point["B"])
        fit = (point["B"][support], point["B0"])
        lambda_0 = float(point["lambda_0"])
        cost = problems.objective(data.X[:, support], data.y, *fit, lambda_0, DEFAULT_LAMBDA_2)
        proved = not point["Time_exceeded"]
        models.append(
            Model(cost, support.tolist(), proved, lambda_0=lambda_0, big_m=float(point["M"]))
        )
    return models
