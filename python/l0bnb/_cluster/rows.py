"""Has each partition of a Dask collection summarised where it lies, and the summaries merged."""

import ctypes
from typing import Any

import numpy as np
from dask.base import is_dask_collection
from dask.delayed import delayed

from .._data.arrays import Floats, as_vector, is_instance
from .._data.frames import check_same_order
from .._data.matrix import open_matrix, rewrap, unwrap
from .._data.vectors import read_response, read_vector
from .._job import Interrupted
from .._library import call, library
from .._options import open_options, read_options

_BY_ROW = ("sample_weight", "offset")
_MERGED_AT_ONCE = 8


def is_on_dask(values: Any) -> bool:
    return bool(is_dask_collection(unwrap(values))) and hasattr(unwrap(values), "to_delayed")


def summarised(client: Any, X: Any, y: Any, options: dict[str, Any]) -> tuple[Any, Any, Any]:
    """Put the summary into the options. Return stand-ins for X and y, and fields of the results."""
    table = _as_table(unwrap(X))
    outline = rewrap(X, _outline(table))
    by_row = {name: each for name in _BY_ROW if (each := options.pop(name, None)) is not None}
    _summarise(outline, None, options)  # A bad option must not wait for the pass.
    vectors = {name: _parts(client, each, table, name) for name, each in {"y": y, **by_row}.items()}
    digests = {"checkpoint": "wanted"} if options.get("checkpoint") is not None else {}
    task, wrapping = delayed(_summarise_part), rewrap(X, None)
    parts = [
        task(number, wrapping, part, digests, **{name: vectors[name][number] for name in vectors})
        for number, part in enumerate(_blocks(table))
    ]
    while len(parts) > 1:
        starts = range(0, len(parts), _MERGED_AT_ONCE)
        parts = [delayed(_merge)(outline, *parts[at : at + _MERGED_AT_ONCE]) for at in starts]
    future = client.compute(parts[0])
    try:
        options["summary"] = future.result()
    except KeyboardInterrupt:
        raise Interrupted(None) from None
    finally:
        future.release()
    if options["summary"] is None:
        raise ValueError("X is empty: it has no rows")
    known = {"_weighted": "sample_weight" in by_row, "_has_offset": "offset" in by_row}
    return outline, [0.0], known


def _is_array(values: Any) -> bool:
    return is_instance(values, "dask.array", "Array")


def _has_known_rows(values: Any) -> bool:
    return _is_array(values) and not np.isnan(values.shape[0])


def _as_table(X: Any) -> Any:
    """Return X with whole rows in each partition."""
    if not _is_array(X):
        return X.to_frame("x0" if X.name is None else X.name) if X.ndim == 1 else X
    if X.ndim not in (1, 2):
        raise ValueError(f"X must have rows and columns, but its shape is {X.shape}")
    if X.ndim == 2 and np.isnan(X.shape[1]):
        raise ValueError("X has an unknown number of columns: call its compute_chunk_sizes()")
    return X[:, None] if X.ndim == 1 else X.rechunk({1: -1})


def _outline(table: Any) -> Any:
    """Return one row with the columns of X, by which options name them."""
    if _is_array(table):
        return np.zeros((1, table.shape[1]))
    import pandas

    return pandas.DataFrame(np.zeros((1, len(table.columns))), columns=table.columns)


def _blocks(values: Any) -> list[Any]:
    """Unoptimised, X and y of one source share the task that reads it."""
    blocks = values.to_delayed(optimize_graph=False)
    return list(blocks.ravel() if _is_array(values) else blocks)


def _parts(client: Any, values: Any, table: Any, what: str) -> list[Any]:
    """Cut a value for each row as the rows of X are cut."""
    if is_on_dask(values):
        values = _as_table(values) if _is_array(values) else values
        if _has_known_rows(values) and _has_known_rows(table):
            _check_length(table.shape[0], values.shape[0], what)
            values = values.rechunk({0: table.chunks[0]})
        if values.npartitions != table.npartitions:
            raise ValueError(
                f"X has {table.npartitions} partitions but {what} has {values.npartitions}. "
                "Take both from one collection, or cut them alike"
            )
        return _blocks(values)
    values = as_vector(read_response(values) if what == "y" else read_vector(values, what), what)
    if _has_known_rows(table):
        lengths = table.chunks[0]
    else:
        lengths = client.gather(client.compute([delayed(len)(each) for each in _blocks(table)]))
    _check_length(sum(lengths), len(values), what)
    return np.split(values, np.cumsum(lengths)[:-1])


def _check_length(rows: int, length: int, what: str) -> None:
    if rows != length:
        raise ValueError(f"X has {rows} rows but {what} has {length} values")


def _summarise_part(
    number: int, wrapping: Any, part: Any, digests: dict[str, str], y: Any, **by_row: Any
) -> Floats | None:
    if part.shape[0] == 0 and len(y) == 0:
        return None
    try:
        for name, values in {"y": y, **by_row}.items():
            check_same_order(getattr(part, "index", None), values, name)
        response = as_vector(read_response(y), "y")
        _check_length(part.shape[0], len(response), "y")
        return _summarise(rewrap(wrapping, part), response, {**digests, **by_row})
    except ValueError as error:
        raise ValueError(f"in partition {number}, {error}") from None


def _merge(outline: Any, *summaries: Floats | None) -> Floats | None:
    present = [each for each in summaries if each is not None]
    return _summarise(outline, None, {"summary": np.concatenate(present)}) if present else None


def _summarise(X: Any, y: Floats | None, options: dict[str, Any]) -> Floats:
    with open_matrix(X) as matrix, open_options(read_options(options, matrix)) as settings:
        given = (matrix, *((None, 0) if y is None else (y.ctypes.data, y.size)), settings)
        count = ctypes.c_int64()
        call(library.l0bnb_summarise, *given, None, 0, ctypes.byref(count))
        summary = np.empty(count.value)
        call(library.l0bnb_summarise, *given, summary.ctypes.data, summary.size, None)
        return summary
