"""Turns whatever NumPy can read into floating-point arrays, copying only where it must."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .cells import ALL_MISSING, FROM_DICTS, find_fault, how_to_encode, is_missing, is_real
from .copying import make_copy

Floats = NDArray[np.float64]

NUMERIC_KINDS = "biuf"


def is_instance(value: object, module: str, name: str) -> bool:
    """Check for a class without importing its library: nothing can be one before that."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def as_numbers(values: Any, what: str, names: Sequence[str] | None = None) -> NDArray[Any]:
    """Return an array of booleans, integers or floats. `names` are those of its columns."""
    if is_instance(values, "numpy.ma", "MaskedArray") and np.ma.is_masked(values):
        raise _missing(values.mask, "masked", what, names)
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{what} is not rectangular: its rows differ in length") from error
    if array.dtype.kind in NUMERIC_KINDS:
        return array
    if array.dtype.kind in "mM":
        raise ValueError(f"{what} holds dates or durations ({array.dtype}). {how_to_encode(what)}")
    if array.dtype.kind == "c":
        raise ValueError(f"{what} holds complex numbers. Pass real and imaginary parts apart")
    # One string in a list makes NumPy turn all its numbers into text, so look at the originals.
    return _from_objects(np.asarray(values, dtype=object), what, names)


def as_floats(array: NDArray[Any], what: str) -> NDArray[Any]:
    """Return numbers as the library reads them: native, aligned float64 or float32."""
    if array.dtype in (np.float64, np.float32) and array.flags.aligned:
        return array
    exact = np.dtype(np.float32 if np.can_cast(array.dtype, np.float32) else np.float64)
    return make_copy(what, array.size * exact.itemsize, lambda: array.astype(exact))


def as_vector(values: Any, what: str) -> Floats:
    """Return a number, a vector or a single column as contiguous float64."""
    if is_sparse(values) and values.shape[1:] in ((), (1,)):
        values = values.toarray()
    array = as_numbers(values, what)
    if array.shape[1:] not in ((), (1,)):
        raise ValueError(f"{what} must be a vector or a single column, not of shape {array.shape}")
    if array.dtype == np.float64 and array.flags.c_contiguous and array.flags.aligned:
        return array.reshape(-1)
    return make_copy(what, 8 * array.size, lambda: array.astype(np.float64).reshape(-1))


def with_nan_for_missing(array: NDArray[Any]) -> NDArray[Any]:
    """Return an array whose masked values, None and pandas.NA are NaN."""
    if is_instance(array, "numpy.ma", "MaskedArray") and not array.dtype.names:
        return with_nan_for_missing(np.where(np.ma.getmaskarray(array), np.nan, np.asarray(array)))
    return np.where(_missing_cells(array), np.nan, array) if array.dtype == object else array


def _from_objects(array: NDArray[Any], what: str, names: Sequence[str] | None) -> Floats:
    if all(map(is_real, set(map(type, array.flat)))):
        return make_copy(what, 8 * array.size, lambda: array.astype(np.float64))
    if not array.ndim:
        advice = ". Pass an array or a data frame that is in memory" if what == "X" else ""
        if advice and isinstance(array.item(), Mapping):
            advice = f". {FROM_DICTS}"
        kind = type(array.item()).__name__
        raise ValueError(f"{what} must hold numbers, and cannot be a {kind}{advice}")
    table = array.reshape(len(array), -1)
    faults = [(j, fault) for j, cells in enumerate(table.T) if (fault := find_fault(cells, what))]
    if not faults:
        raise _missing(_missing_cells(array), "missing", what, names)
    # Where every cell is text, as from a CSV reader, the one that is no number matters most.
    column, fault = min(faults, key=lambda found: found[1].is_number_as_text())
    where = _place(fault.position * table.shape[1] + column, array.shape, names)
    raise ValueError(f"{what} has {fault.cell}{where}, which is not a number. {fault.advice}")


def _missing_cells(array: NDArray[Any]) -> NDArray[np.bool_]:
    return np.fromiter(map(is_missing, array.flat), bool, array.size).reshape(array.shape)


def _missing(mask: NDArray[Any], word: str, what: str, names: Sequence[str] | None) -> ValueError:
    if mask.ndim == 2 and len(empty := np.flatnonzero(mask.all(axis=0))):
        return ValueError(f"{describe_column(empty[0], names)} of {what} {ALL_MISSING}. Drop it")
    where = _place(int(mask.argmax()), mask.shape, names)
    return ValueError(f"{what} has a {word} value{where}. Drop or impute missing values")


def describe_column(column: int, names: Sequence[str] | None) -> str:
    return f'column {column} ("{names[column]}")' if names else f"column {column}"


def _place(flat_index: int, shape: tuple[int, ...], names: Sequence[str] | None) -> str:
    if not shape:
        return ""
    row, *rest = map(int, np.unravel_index(flat_index, shape))
    return f" in row {row}, {describe_column(rest[0], names)}" if rest else f" in row {row}"
