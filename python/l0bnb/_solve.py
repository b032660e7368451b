"""The two ways in: one problem, or a grid of them."""

from collections.abc import Callable, Iterable
from math import inf
from typing import Any, TypeVar

from ._job import Callback, run
from ._library import GRIDSOLVE, SOLVE
from ._path import Path
from ._result import Result

_T = TypeVar("_T")
Columns = int | str | Iterable[int | str]


def solve(
    X: Any,
    y: Any,
    lambda_0: float | None = None,
    lambda_2: float = 0.01,
    *,
    k: int | None = None,
    big_m: float = inf,
    intercept: bool = True,
    normalize: bool = True,
    include: Columns | None = (),
    exclude: Columns | None = (),
    lower: Any = None,
    upper: Any = None,
    sample_weight: Any = None,
    warm_start: Any = None,
    gap_tol: float = 1e-4,
    time_limit: float | None = None,
    node_limit: int | None = None,
    memory_limit: int | None = None,
    threads: int | None = None,
    branching: str | None = None,
    order: str | None = None,
    depth_first_levels: int | None = None,
    progress: bool | None = None,
    callback: Callback | None = None,
) -> Result:
    """Minimise ½‖y - Xβ‖² + lambda_0·‖β‖₀ + lambda_2·‖β‖², and prove it.

    Give `lambda_0`, `k` or both. Reaching a limit is no error: see the result's `status`.

    Parameters
    ----------
    X : array, list of rows, data frame, Arrow data, sparse matrix or `Interactions`
    y : vector or single column
    lambda_0, lambda_2
        The price of a nonzero coefficient, and the ridge penalty, on the standardised data.
    k
        The most nonzero coefficients.
    big_m
        A bound on the size of each standardised coefficient.
    intercept
        Centre X and y.
    normalize
        Scale y and each column to unit norm, so that the empty model's objective is ½.
    include, exclude
        Columns by index or name, or a boolean mask. Included ones pay no `lambda_0` and count
        toward `k`.
    lower, upper
        Bounds that allow zero, in the user's units: one for all coefficients or one for each.
    sample_weight
        A weight for each row. A whole number equals that many copies of the row.
    warm_start
        A `Result`, or one coefficient for each column in the user's units.
    gap_tol
        Stop once (objective - lower bound) / objective is at most this.
    time_limit, node_limit, memory_limit
        In seconds, nodes, and bytes beside the data.
    threads
        By default every core. Without a time limit, the answer does not depend on it.
    branching, order, depth_first_levels
        "curvature", "most_fractional" or "strong"; "best_first" or "breadth_first"; and the
        levels that breadth-first search takes depth-first. They change speed, never the proof.
    progress
        Whether to show a line of progress. By default, after a second in a terminal or notebook.
    callback
        Given a `Progress` about twenty times a second and at the end. Return True to stop.

    Raises
    ------
    ValueError
        For bad data or options.
    MemoryError
        For a problem that cannot fit.
    Interrupted
        On Ctrl-C, with the work so far.
    """
    return _run(SOLVE, _only, dict(locals()))


def gridsolve(
    X: Any,
    y: Any,
    lambda_0: float | Iterable[float] | None = None,
    lambda_2: float | Iterable[float] = 0.01,
    *,
    k: int | Iterable[int] | None = None,
    max_nonzeros: int = 10,
    progress: bool | None = None,
    callback: Callback | None = None,
    **options: Any,
) -> Path:
    """Solve a grid of problems, sharing work between them.

    There is one result for each combination of `lambda_2`, `k` and `lambda_0`, in the order
    given, with `lambda_2` varying slowest. Given neither `lambda_0` nor `k`, the solver picks
    values of `lambda_0` and returns each distinct model once, up to `max_nonzeros` nonzeros.

    Every other option of `solve` is accepted, and its limits apply to each point.
    """
    arguments = dict(locals())
    if unknown := options.keys() - solve.__annotations__.keys():
        raise TypeError(f"gridsolve() got an unexpected keyword argument {min(unknown)!r}")
    arguments.update(arguments.pop("options"))
    return _run(GRIDSOLVE, Path, arguments)


def _run(task: int, present: Callable[[list[Result]], _T], options: dict[str, Any]) -> _T:
    X, y, progress, callback = map(options.pop, ("X", "y", "progress", "callback"))
    if isinstance(options.get("warm_start"), Result):
        options["warm_start"] = options["warm_start"].coef
    return run(task, X, y, options, present, progress, callback)


def _only(results: list[Result]) -> Result:
    return results[0]
