"""l0bnb with a checkpoint. Each run reads the file, and builds all its caches again."""

import tempfile
from pathlib import Path
from typing import Any

import problems
from measurement import Measurement, Model, timed
from settings import RESULTS


def model_of(result: Any, data: problems.Data) -> Model:
    fit = (result.selected_coef, result.intercept, result.lambda_0, result.lambda_2)
    return Model(
        objective=problems.objective(data.X[:, result.support], data.y, *fit),
        support=result.support.tolist(),
        proved=result.status == "optimal",
        claimed=result.objective,
        lower_bound=result.lower_bound,
        gap=result.gap,
        status=result.status,
        nodes=result.nodes,
    )


def in_runs(problem: str, limits: list[dict[str, float]], **options: Any) -> Measurement:
    """One run for each of `limits`, with a time and a model each. The bytes are the file's most."""
    import l0bnb

    data, calls, models, size = problems.load(problem), [], [], 0
    with tempfile.TemporaryDirectory(dir=RESULTS) as folder:
        file = Path(folder) / "search.l0bnb"
        for limit in limits:
            given = {**data.options, **options, **limit, "checkpoint": file}
            result, seconds = timed(lambda given=given: l0bnb.solve(data.X, data.y, **given))
            calls.append(seconds)
            models.append(model_of(result, data))
            size = max(size, file.stat().st_size)
    return Measurement(calls, models, extra_bytes=size)
