"""One solve on a Dask cluster: a hard tree shared among its workers, or rows that no machine holds.

It needs the `dask` extra, and the same release of l0bnb on every worker.
"""

from collections.abc import Callable, Collection
from functools import partial
from inspect import signature
from typing import Any, TypeVar

from . import _solve
from ._arguments import complaint_about
from ._data.arrow import as_pyarrow
from ._data.matrix import rewrap, unwrap
from ._job import run
from ._library import GRIDSOLVE, SOLVE
from ._path import Path
from ._reading import Found
from ._result import Result

try:
    from distributed import Client

    from ._cluster.rows import is_on_dask, summarised
    from ._cluster.sharing import sharing
except ModuleNotFoundError as error:
    raise ImportError(f"l0bnb.dask needs the dask extra of l0bnb-go: {error}") from error

__all__ = ["gridsolve", "solve"]

_T = TypeVar("_T")


def solve(
    client: Client,
    X: Any,
    y: Any,
    lambda_0: float | None = None,
    lambda_2: float | None = None,
    **options: Any,
) -> Result:
    """`l0bnb.solve` on the workers of `client`, with the same options and the same proof.

    The search starts in this process, and is shared once it has proved to be a long one. X may
    also be a Dask array or data frame with many rows, which are then reduced where they lie. `y`,
    `sample_weight` and `offset` are then best Dask collections with the same partitions.

    `threads` applies to this process, and `memory_limit` also to each thread of a worker.
    """
    _check(solve, client, options, signature(_solve.solve).parameters)
    options.update(lambda_0=lambda_0, lambda_2=lambda_2)
    return _run(SOLVE, _solve.only_result, client, X, y, options)


def gridsolve(
    client: Client, X: Any, y: Any, lambda_0: Any = None, lambda_2: Any = None, **options: Any
) -> Path:
    """`l0bnb.gridsolve` in the same way. Its points are solved in turn, each by all workers."""
    _check(gridsolve, client, options, _solve.GRID_ARGUMENTS)
    options.update(lambda_0=lambda_0, lambda_2=lambda_2)
    return _run(GRIDSOLVE, Path._of, client, X, y, options)


def _check(function: Any, client: Any, options: dict[str, Any], known: Collection[str]) -> None:
    if not isinstance(client, Client):
        raise TypeError(f"client must be a distributed.Client, not a {type(client).__name__}")
    if client.status != "running" or client.asynchronous:
        state = "asynchronous" if client.status == "running" else client.status
        raise ValueError(f"client must be running and synchronous, but is {state}")
    if complaint := complaint_about(options, known):
        raise TypeError(f"{function.__name__}() got an {complaint}")


def _run(
    task: int,
    present: Callable[[Found], _T],
    client: Client,
    X: Any,
    y: Any,
    options: dict[str, Any],
) -> _T:
    progress, callback = options.pop("progress", None), options.pop("callback", None)
    known: dict[str, Any] = {}
    if is_on_dask(X):
        X, y, known = summarised(client, X, y, options)
    else:
        X = rewrap(X, as_pyarrow(unwrap(X)))  # A stream could be read only once.
        y = _computed(client, y)
        options = {name: _computed(client, value) for name, value in options.items()}

    def present_with_known(found: Found) -> _T:
        for fields in filter(None, [*found.results, found.empty]):
            fields.update(known)
        return present(found)

    options["cluster"], escort = "lead", partial(sharing, client, X)
    return run(task, X, y, options, present_with_known, progress, callback, escort=escort)


def _computed(client: Any, values: Any) -> Any:
    return client.gather(client.compute(values)) if is_on_dask(values) else values
