"""What tables have that arrays do not: column names and row labels."""

import sys
from typing import Any

import numpy as np

from .arrays import describe_column, is_instance
from .cells import ALL_MISSING


def is_pandas(value: object) -> bool:
    return is_instance(value, "pandas", "DataFrame") or is_instance(value, "pandas", "Series")


def is_records(value: object) -> bool:
    return isinstance(value, np.ndarray) and bool(value.dtype.names)


def is_pyarrow_table(value: object) -> bool:
    return is_instance(value, "pyarrow", "Table") or is_instance(value, "pyarrow", "RecordBatch")


def native(value: Any) -> Any:
    """Return what a narwhals object wraps, and a pyarrow table for a reader of one."""
    if is_instance(value, "narwhals", "DataFrame") or is_instance(value, "narwhals", "Series"):
        return value.to_native()
    if is_instance(value, "pyarrow", "RecordBatchReader"):
        # Reading may be slow, and here Ctrl-C is seen between batches.
        return sys.modules["pyarrow"].Table.from_batches((batch for batch in value), value.schema)
    return value


def without_index(table: Any) -> Any:
    """Drop the row labels that pandas left in a pyarrow table, as the library does on import."""
    if not is_pyarrow_table(table) or not table.schema.pandas_metadata:
        return table
    index = table.schema.pandas_metadata.get("index_columns", ())
    return table.select([j for j, name in enumerate(table.schema.names) if name not in index])


def column_names(X: Any) -> list[str] | None:
    """Return the names of a pandas, polars or pyarrow table or of NumPy records, else None."""
    if is_instance(X, "pandas", "DataFrame"):
        return [str(label) for label in X.columns.tolist()]
    if is_instance(X, "polars", "DataFrame"):
        return list(X.columns)
    if is_pyarrow_table(X):
        return list(X.schema.names)
    return list(X.dtype.names) if is_records(X) else None


def take_columns(table: Any, positions: list[int]) -> Any:
    if is_instance(table, "pandas", "DataFrame"):
        return table.iloc[:, positions]
    if is_pyarrow_table(table):
        return table.select(positions)
    if is_records(table):
        return table[[table.dtype.names[position] for position in positions]]
    return table[:, positions]


def describe_empty_column(table: Any) -> str | None:
    """Name a column of NaN alone, which the usual remedy of dropping rows would not mend."""
    if is_instance(table, "pandas", "DataFrame"):
        cells, is_nan = table.iloc, sys.modules["pandas"].isna
    elif isinstance(table, np.ndarray) and table.ndim == 2 and table.dtype.kind == "f":
        cells, is_nan = table, np.isnan
    else:
        return None
    for column in np.flatnonzero(is_nan(cells[0])).tolist():
        if is_nan(cells[:, column]).all():
            return f"{describe_column(column, column_names(table))} {ALL_MISSING}: drop that column"
    return None


def check_same_order(labels: Any, other: Any, what: str) -> None:
    """Refuse a pandas object whose index is `labels`, those of X's rows, in another order.

    Rows are paired by position, which is surely not what the user meant here.
    """
    other = native(other) if is_instance(other, "narwhals", "Series") else other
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
