"""l0bnb itself. The worker makes the data, then forks for each call, and only the child imports
the library: no call finds anything left by an earlier one.
"""

import multiprocessing
import os
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

import families
import problems
from instances import Array
from measurement import Measurement, Model, repeated, timed
from settings import REPEAT_CALLS, REPEAT_SECONDS
from solvers.toolkit_path import path_models

# Our limits are meant to be prompt. Overrunning one by this much is reported as a crash.
HUNG = 30.0

# The child reads the data from here, as an argument would be pickled.
_data: problems.Data


def solve(
    problem: str,
    limit: float,
    calls: int = REPEAT_CALLS,
    budget: float = REPEAT_SECONDS,
    pairs: bool = False,
    columns: int | None = None,
    off: str = "",
    by_callback: bool = False,
    **options: Any,
) -> Measurement:
    """`columns` keeps the first so many. `off` names a lever, for a library built with them.

    `by_callback` hides the limit from the solver, which stops by another rule once it has one.
    The option `group_size` makes a group of each run of so many columns.
    """
    if path := os.environ.get("L0BNB_OFF_FILE"):
        Path(path).write_text(off)
    arguments = (limit, by_callback, pairs, columns, options)
    return _in_fresh_processes(problem, calls, budget, _solve, *arguments)


def gridsolve(problem: str, limit: float, pairs: bool = False, **options: Any) -> Measurement:
    """`limit` is for the whole path."""
    arguments = (limit, pairs, options)
    return _in_fresh_processes(problem, REPEAT_CALLS, REPEAT_SECONDS, _gridsolve, *arguments)


def fit_path(problem: str, limit: float, max_nonzeros: int) -> Measurement:
    arguments = (limit, max_nonzeros)
    return _in_fresh_processes(problem, REPEAT_CALLS, REPEAT_SECONDS, _fit_path, *arguments)


def _in_fresh_processes(
    problem: str, calls: int, budget: float, task: Callable[..., Measurement], *arguments: Any
) -> Measurement:
    global _data
    _data = problems.load(problem)

    def once() -> Measurement:
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as child:
            return child.submit(task, *arguments).result()

    return repeated(once, calls, budget)


def _solve(
    limit: float, by_callback: bool, pairs: bool, columns: int | None, options: dict[str, Any]
) -> Measurement:
    import l0bnb

    stop = {"callback": _stop_after(limit)} if by_callback else {"time_limit": limit}
    options = {**_data.options, **options, **stop}
    if size := options.pop("group_size", None):
        options["column_groups"] = np.arange(_data.X.shape[1]) // size
    matrix = l0bnb.Interactions if pairs else np.asarray
    X = _data.X[:, :columns]
    result, measured = _watch(lambda: l0bnb.solve(matrix(X), _data.y, **options), limit)
    # With no limit, a search can also give up by itself, sooner than a proof would come.
    stopped = result.status != "optimal" if by_callback else result.status == "time_limit"
    return replace(measured, models=[_model(result, options)], stopped=stopped)


def _gridsolve(limit: float, pairs: bool, options: dict[str, Any]) -> Measurement:
    import l0bnb

    options = {**_data.options, **options, "callback": _stop_after(limit)}
    matrix = l0bnb.Interactions if pairs else np.asarray
    path, measured = _watch(lambda: l0bnb.gridsolve(matrix(_data.X), _data.y, **options), limit)
    models = [_model(result, options) for result in path]
    return replace(measured, models=models, stopped=measured.seconds > limit)


def _fit_path(limit: float, max_nonzeros: int) -> Measurement:
    import l0bnb

    path, measured = _watch(
        lambda: l0bnb.fit_path(_data.X, _data.y, max_nonzeros=max_nonzeros), limit
    )
    return replace(measured, models=path_models(_data, path))


def _stop_after(limit: float) -> Callable[[object], bool]:
    deadline = time.monotonic() + limit
    return lambda _: time.monotonic() > deadline


def _watch(call: Callable[[], Any], limit: float) -> tuple[Any, Measurement]:
    # A forked child's peak starts at its present size, so making the data does not count.
    before = _memory("VmRSS")
    value, seconds = timed(call, limit + HUNG)
    peak = _memory("VmHWM")
    size = _data.X.nbytes
    return value, Measurement(
        [seconds], data_bytes=size, peak_bytes=peak, extra_bytes=peak - before
    )


def _memory(name: str) -> int:
    kibibytes = re.findall(rf"{name}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    return 1024 * int(kibibytes[0])


def _model(result: Any, options: dict[str, Any]) -> Model:
    support = [int(j) for j in result.support]
    columns = np.empty((len(_data.y), len(support)))
    for place, j in enumerate(support):
        columns[:, place] = _column(j)
    lambda_0 = result.lambda_0 or 0.0
    fit = (np.asarray(result.selected_coef), result.intercept)
    objective = problems.objective(columns, _data.y, *fit, lambda_0, result.lambda_2)
    if family := options.get("family"):
        coef, link = fit[0], columns @ fit[0] + fit[1]
        if options.get("criterion"):
            objective = families.bic(_data.y, link, len(support))
        elif options.get("normalize", True):
            objective = families.objective(family, columns, _data.y, link, coef, result.lambda_2)
        else:
            objective = families.raw_objective(_data.y, link, coef, lambda_0, result.lambda_2)
    elif criterion := options.get("criterion"):
        objective = problems.criterion(criterion, _data, objective, len(support))
    return Model(
        objective=objective,
        support=support,
        proved=result.status == "optimal",
        claimed=result.objective,
        lower_bound=result.lower_bound,
        gap=result.gap,
        lambda_0=lambda_0,
        status=result.status,
        nodes=result.nodes,
        seconds=result.seconds,
    )


def _column(j: int) -> Array:
    """Column j of X, followed by its squares and products in the order a*a, a*b, b*b."""
    X = _data.X
    p = X.shape[1]
    if j < p:
        return X[:, j]
    first, offset = 0, j - p
    while offset >= p - first:
        offset -= p - first
        first += 1
    return X[:, first] * X[:, first + offset]
