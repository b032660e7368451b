"""What data frames have that arrays do not: column names, column types and an index."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arrays import HOW_TO_ENCODE, NUMERIC_KINDS, describe_column, is_instance, is_sparse
from ._copying import SMALL_BYTES, make_copy

_INFERRED_NUMBERS = {"floating", "integer", "mixed-integer-float", "decimal", "boolean", "empty"}


def is_pandas(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame") or is_instance(value, "pandas", "Series")


def column_names(X: Any) -> list[str] | None:
    """Return the names of a pandas, polars or pyarrow table, and None for anything else."""
    if is_instance(X, "pandas", "DataFrame"):
        return [str(label) for label in X.columns.tolist()]
    if is_instance(X, "polars", "DataFrame"):
        return list(X.columns)
    if is_instance(X, "pyarrow", "Table") or is_instance(X, "pyarrow", "RecordBatch"):
        return list(X.schema.names)
    return None


def take_columns(table: Any, positions: list[int]) -> Any:
    if is_instance(table, "pandas", "DataFrame"):
        return table.iloc[:, positions]
    if is_instance(table, "polars", "DataFrame"):
        return table[:, positions]
    return table.select(positions)


def check_same_order(labels: Any, other: Any, what: str) -> None:
    """Refuse a pandas object whose index is `labels`, X's rows or columns, in another order.

    Values are paired by position, which is surely not what the user meant here.
    """
    if labels is None or not is_pandas(other) or len(labels) != len(other.index):
        return
    index = other.index
    if labels.nlevels != index.nlevels or labels.equals(index):
        return
    if labels.isin(index).all() and index.isin(labels).all():
        raise ValueError(
            f"X and {what} have the same pandas labels in a different order. "
            f"Align them with {what}.reindex(...), or pass {what}.to_numpy() to pair by position"
        )


def pandas_values(frame: Any, what: str, names: Sequence[str] | None) -> Any:
    """Return a frame's numbers as an array, a sparse matrix or an Arrow table."""
    dtypes = set(frame.dtypes.tolist())
    if any(dtype.kind not in NUMERIC_KINDS for dtype in dtypes):
        _check_column_types(frame, what, names)
    if frame.empty:
        return np.empty(frame.shape)
    if len(dtypes) == 1 and isinstance(next(iter(dtypes)), np.dtype) and _is_one_block(frame):
        block = frame.to_numpy()
        if block.dtype.kind in NUMERIC_KINDS:
            return block
    if all(is_instance(d, "pandas", "SparseDtype") and d.fill_value == 0 for d in dtypes):
        return frame.sparse.to_coo()
    size = 8 * frame.size
    if size > SMALL_BYTES and sys.modules.get("pyarrow") and all(map(_suits_arrow, dtypes)):
        return _as_arrow(frame)
    return make_copy(what, size, lambda: _filled_copy(frame, dtypes))


def pandas_vector(values: Any, what: str) -> Any:
    """Return a pandas Series or single column as an array, and anything else as it is."""
    if is_instance(values, "pandas", "Series"):
        if isinstance(values.dtype, np.dtype):
            return values.to_numpy()
        values = values.to_frame(what if values.name is None else values.name)
    if not is_instance(values, "pandas", "DataFrame"):
        return values
    values = pandas_values(values, what, column_names(values))
    return values.toarray() if is_sparse(values) and values.shape[1] == 1 else values


def _check_column_types(frame: Any, what: str, names: Sequence[str] | None) -> None:
    infer = sys.modules["pandas"].api.types.infer_dtype
    for column, dtype in enumerate(frame.dtypes):
        if dtype.kind in NUMERIC_KINDS:
            continue
        held = infer(frame.iloc[:, column], skipna=True)
        if held not in _INFERRED_NUMBERS:
            raise ValueError(
                f"{describe_column(column, names)} of {what} is not numeric: "
                f"it holds {held} values. {HOW_TO_ENCODE}"
            )


def _is_one_block(frame: Any) -> bool:
    """Whether to_numpy() is a view, found by trying it on one row."""
    return np.may_share_memory(frame.iloc[:1].to_numpy(), frame.iloc[:, 0].to_numpy())


def _suits_arrow(dtype: Any) -> bool:
    if isinstance(dtype, np.dtype):
        return dtype.kind in NUMERIC_KINDS and dtype.isnative and dtype.itemsize <= 8
    return dtype.kind in NUMERIC_KINDS and not is_instance(dtype, "pandas", "SparseDtype")


def _as_arrow(frame: Any) -> Any:
    """pandas' own export would add the index as a column, scan for NaN and refuse equal names."""
    pyarrow = sys.modules["pyarrow"]
    columns = [pyarrow.array(column, from_pandas=False) for _, column in frame.items()]
    return pyarrow.table(columns, names=column_names(frame))


def _filled_copy(frame: Any, dtypes: set[Any]) -> Any:
    """Missing values become NaN, which the library reports with their place."""
    if all(isinstance(dtype, np.dtype) and dtype.kind in NUMERIC_KINDS for dtype in dtypes):
        return frame.to_numpy(dtype=np.float64)
    copy = np.empty(frame.shape, order="F")
    for position, (_, column) in enumerate(frame.items()):
        copy[:, position] = column.to_numpy(dtype=np.float64, na_value=np.nan)
    return copy
