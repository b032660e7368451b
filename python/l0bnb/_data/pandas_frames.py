"""Takes the numbers out of pandas objects, with the meaning that pandas gives them."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

from .arrays import NUMERIC_KINDS, Floats, describe_column, is_instance
from .cells import ALL_MISSING, find_fault, how_to_encode, is_missing
from .copying import SMALL_BYTES, make_copy
from .frames import column_names
from .sparse import SparseColumns

_INFERRED_NUMBERS = {"floating", "integer", "mixed-integer-float", "decimal", "boolean", "empty"}
_BYTES_PER_STORED_VALUE = 16


def pandas_values(frame: Any, names: Sequence[str] | None) -> Any:
    """Return X's numbers as an array, as sparse columns or as an Arrow table."""
    dtypes = _checked_types(frame, "X", names)
    if frame.empty:
        return np.empty(frame.shape)
    if len(dtypes) == 1 and all(map(_is_plain, dtypes)) and _is_one_block(frame):
        return frame.to_numpy()
    size = 8 * frame.size
    if any(map(_is_sparse, dtypes)):
        stored = sum(
            column.array.npoints if _is_sparse(column.dtype) else len(frame)
            for _, column in frame.items()
        )
        if (sparse_size := stored * _BYTES_PER_STORED_VALUE) < size:
            return make_copy("X", sparse_size, lambda: _as_sparse(frame))
    if size > SMALL_BYTES and sys.modules.get("pyarrow") and all(map(_suits_arrow, dtypes)):
        return _as_arrow(frame)
    return make_copy("X", size, lambda: _filled_copy(frame, dtypes))


def pandas_vector(values: Any, what: str) -> Any:
    """Return a Series or a frame as an array."""
    if is_instance(values, "pandas", "Series"):
        if isinstance(values.dtype, np.dtype):
            return values.to_numpy()
        values = values.to_frame(what if values.name is None else values.name)
    dtypes = _checked_types(values, what, column_names(values))
    return make_copy(what, 8 * values.size, lambda: _filled_copy(values, dtypes))


def _checked_types(frame: Any, what: str, names: Sequence[str] | None) -> set[Any]:
    dtypes = frame.dtypes.tolist()
    distinct = set(dtypes)
    if any(dtype.kind not in NUMERIC_KINDS for dtype in distinct):
        for position, dtype in enumerate(dtypes):
            if dtype.kind not in NUMERIC_KINDS and (why := _refusal(frame.iloc[:, position], what)):
                raise ValueError(f"{describe_column(position, names)} of {what} {why}")
    return distinct


def _refusal(column: Any, what: str) -> str | None:
    held = sys.modules["pandas"].api.types.infer_dtype(column, skipna=True)
    if held in _INFERRED_NUMBERS:
        return None
    if len(column) and column.isna().all():
        return f"{ALL_MISSING}. Drop it"
    refusal = f"is not numeric: it holds {held} values"
    if fault := find_fault(column, what):
        return f"{refusal}, such as {fault.cell} in row {fault.position}. {fault.advice}"
    return f"{refusal}. {how_to_encode(what)}" if held == "categorical" else None


def _is_plain(dtype: Any) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind in NUMERIC_KINDS


def _is_sparse(dtype: Any) -> bool:
    """Whether a column leaves out zeros. pandas may leave out any other value instead."""
    if not is_instance(dtype, "pandas", "SparseDtype") or dtype.kind not in NUMERIC_KINDS:
        return False
    return not is_missing(dtype.fill_value) and dtype.fill_value == 0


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


def _as_sparse(frame: Any) -> SparseColumns:
    """pandas' own conversion needs SciPy, and columns that are all sparse and of like types."""
    rows, values = [], []
    for _, column in frame.items():
        if _is_sparse(column.dtype):
            rows.append(column.array.sp_index.indices)
            values.append(column.array.sp_values)
        else:
            rows.append(np.arange(len(frame)))
            values.append(_floats(column))
    return SparseColumns(
        np.cumsum([0, *map(len, rows)]),
        np.concatenate(rows, dtype=np.int64),
        np.concatenate(values, dtype=np.float64),
        frame.shape,
    )


def _filled_copy(frame: Any, dtypes: set[Any]) -> Any:
    if all(map(_is_plain, dtypes)):
        return frame.to_numpy(dtype=np.float64)
    copy = np.empty(frame.shape, order="F")
    for position, (_, column) in enumerate(frame.items()):
        copy[:, position] = _floats(column)
    return copy


def _floats(column: Any) -> Floats:
    """Missing values become NaN, which the library reports with their place."""
    if column.dtype.kind not in NUMERIC_KINDS and not isinstance(column.dtype, np.dtype):
        # Converted whole, a type such as Arrow's bool8 gives its storage and not its values.
        column = sys.modules["pandas"].Series(column.tolist(), dtype=object)
    values: Floats = column.to_numpy(dtype=np.float64, na_value=np.nan)
    return values
