"""The two ways in: one problem, or a grid of them."""

from collections.abc import Callable, Iterable
from inspect import signature
from math import inf
from os import PathLike
from typing import Any, TypeVar

from ._arguments import complaint_about, explains_unknown_arguments
from ._criterion import Criterion
from ._job import Callback, run
from ._library import GRIDSOLVE, SOLVE
from ._path import Path
from ._reading import Found
from ._result import Result

_T = TypeVar("_T")
Columns = int | str | Iterable[int | str]


@explains_unknown_arguments
def solve(
    X: Any,
    y: Any,
    lambda_0: float | None = None,
    lambda_2: float | None = None,
    *,
    k: int | None = None,
    criterion: Criterion | None = None,
    n_best: int | None = None,
    family: str = "gaussian",
    offset: Any = None,
    column_groups: Any = None,
    hierarchy: bool = False,
    penalty_factor: Any = None,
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
    checkpoint: str | PathLike[str] | None = None,
    threads: int | None = None,
    branching: str | None = None,
    order: str | None = None,
    depth_first_levels: int | None = None,
    progress: bool | None = None,
    callback: Callback | None = None,
) -> Result:
    """Minimise ½‖y - Xβ‖² + lambda_0·‖β‖₀ + lambda_2·‖β‖², and prove it.

    Give `lambda_0` or a `criterion`, or `k`, alone or with either. Reaching a limit is no error:
    see the result's `status`. With another `family`, half the deviance is the first term.

    Parameters
    ----------
    X : array, list of rows, data frame, Arrow data, sparse matrix or `Interactions`
    y : vector or single column
    lambda_0, lambda_2
        The price of a nonzero coefficient, and the ridge penalty, on the standardised data.
        `lambda_2` is 0.01 by default, and 0 with a criterion.
    k
        The most nonzero coefficients, or the most groups.
    criterion
        "aic", "bic", "ebic", or the price of a coefficient in n·log(RSS/n), or in the deviance.
        It is minimised over models of every size, in place of the objective above, and takes no
        `lambda_0` or ridge.
    n_best
        At most 1 here. `gridsolve` gives the runners-up.
    family
        "gaussian", "binomial" for logistic regression, or "poisson" for counts. A binomial y has
        two labels. The event is the later category of a Categorical, and otherwise the label that
        sorts last, such as 1, True or "yes". The result's `classes` has it second.
    offset
        A value for each row that is added to the linear predictor, such as log(exposure).
    column_groups
        Columns that enter or leave together, and pay `lambda_0` once. Give a label for each column
        (a Series or dict goes by name), a dict of each label's columns, or a list of lists of
        columns. A column that is left out, or whose label is None or NaN, stands alone.
    hierarchy
        Let a product or square of `Interactions` enter only with its factors.
    penalty_factor
        Multiplies a column's price: one for each column, or a Series or dict in which a column
        that is left out has 1. It must be the same within a group.
    big_m
        A bound on the size of each standardised coefficient.
    intercept
        Fit an intercept, which no penalty touches.
    normalize
        Scale y and each column to unit norm, so that the empty model's objective is ½.
    include, exclude
        Columns by index or name, or a boolean mask, which may be a Series or dict by name.
        Included ones pay no `lambda_0` and count toward `k`.
    lower, upper
        Bounds that allow zero, in the user's units: one for all coefficients, one for each, or
        a Series or dict that bounds the columns which it names.
    sample_weight
        A weight for each row. A whole number equals that many copies of the row.
    warm_start
        A `Result`, or coefficients in the user's units: one for each column, or by name.
    gap_tol
        Stop once (objective - lower bound) / objective is at most this. With a criterion, it
        applies to their plain difference.
    time_limit, node_limit, memory_limit
        In seconds, in nodes (the sets of models that the search bounds one at a time), and in
        bytes beside the data. With neither of the first two, a search that cannot finish ends by
        itself, with a warning. `time_limit=math.inf` lets it run on.
    checkpoint
        A file that keeps the search, and from which the same call goes on. It is written about
        once a minute and at any end. `nodes` and `seconds` count all runs, and the limits this one.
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
    return _run(SOLVE, only_result, dict(locals()))


GRID_ARGUMENTS = {*signature(solve).parameters, "max_nonzeros"}


def gridsolve(
    X: Any,
    y: Any,
    lambda_0: float | Iterable[float] | None = None,
    lambda_2: float | Iterable[float] | None = None,
    *,
    k: int | Iterable[int] | None = None,
    criterion: Criterion | None = None,
    n_best: int | None = None,
    max_nonzeros: int | None = None,
    progress: bool | None = None,
    callback: Callback | None = None,
    **options: Any,
) -> Path:
    """Solve a grid of problems, sharing work between them.

    There is one result for each combination of `lambda_2`, `k` and `lambda_0`, in the order
    given, with `lambda_2` varying slowest. Given no `lambda_0`, `k` or `criterion`, the solver
    picks values of `lambda_0` and returns each distinct model once, up to `max_nonzeros` nonzeros,
    by default 10.

    With `n_best`, each combination gives that many distinct sets of columns, best first, or all
    that there are. With `k` alone they have exactly k columns, or k groups.

    Every other option of `solve` is accepted, and its limits apply to each point.
    """
    arguments = dict(locals())
    if complaint := complaint_about(options, GRID_ARGUMENTS):
        raise TypeError(f"gridsolve() got an {complaint}")
    arguments.update(arguments.pop("options"))
    return _run(GRIDSOLVE, Path._of, arguments)


def solve_quietly(X: Any, y: Any, **options: Any) -> Result:
    """`solve` with any option of the library, for a caller that gives its own warnings."""
    return _run(SOLVE, only_result, {"X": X, "y": y, **options}, quiet=True)


def gridsolve_quietly(X: Any, y: Any, **options: Any) -> Path:
    """The same for `gridsolve`."""
    return _run(GRIDSOLVE, Path._of, {"X": X, "y": y, **options}, quiet=True)


def _run(
    task: int, present: Callable[[Found], _T], options: dict[str, Any], *, quiet: bool = False
) -> _T:
    X, y, progress, callback = (
        options.pop(name, None) for name in ("X", "y", "progress", "callback")
    )
    return run(task, X, y, options, present, progress, callback, quiet=quiet)


def only_result(found: Found) -> Result:
    return Result(**found.results[0])
