"""Turns whatever NumPy can read into floating-point arrays, copying only where it must."""

import numbers
import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._copying import make_copy

Floats = NDArray[np.float64]

NUMERIC_KINDS = "biuf"
HOW_TO_ENCODE = (
    "Encode text and categories as indicator columns (for example with pandas.get_dummies), "
    "and dates as numbers (for example days since the first)"
)


def is_instance(value: object, module: str, name: str) -> bool:
    """Check for a class without importing its library: nothing can be one before that."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def as_numbers(values: Any, what: str, names: Sequence[str] | None = None) -> NDArray[Any]:
    """Return an array of booleans, integers or floats. `names` are those of its columns."""
    if is_instance(values, "numpy.ma", "MaskedArray") and np.ma.is_masked(values):
        where = _place(values.mask.argmax(), values.shape, names)
        raise ValueError(f"{what} has a masked value{where}. Drop or impute missing values")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{what} is not rectangular: its rows differ in length") from error
    if array.dtype.kind in NUMERIC_KINDS:
        return array
    if array.dtype.kind in "mM":
        raise ValueError(f"{what} holds dates or durations ({array.dtype}). {HOW_TO_ENCODE}")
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


def _from_objects(array: NDArray[Any], what: str, names: Sequence[str] | None) -> Floats:
    foreign = {kind for kind in set(map(type, array.flat)) if not _is_real(kind)}
    if not foreign:
        return make_copy(what, 8 * array.size, lambda: array.astype(np.float64))
    at, value = next((at, value) for at, value in enumerate(array.flat) if type(value) in foreign)
    where = _place(at, array.shape, names)
    if not where:
        raise ValueError(f"{what} must hold numbers, and cannot be a {type(value).__name__}")
    if value is None or value is getattr(sys.modules.get("pandas"), "NA", None):
        raise ValueError(f"{what} has a missing value{where}. Drop or impute missing values")
    raise ValueError(f"{what} has {value!r:.40}{where}, which is not a number. {HOW_TO_ENCODE}")


def _is_real(kind: type) -> bool:
    # Decimal is a Number but not a Real.
    is_complex = issubclass(kind, numbers.Complex) and not issubclass(kind, numbers.Real)
    return issubclass(kind, (numbers.Number, np.bool_)) and not is_complex


def describe_column(column: int, names: Sequence[str] | None) -> str:
    return f'column {column} ("{names[column]}")' if names else f"column {column}"


def _place(flat_index: int, shape: tuple[int, ...], names: Sequence[str] | None) -> str:
    if not shape:
        return ""
    row, *rest = map(int, np.unravel_index(flat_index, shape))
    return f" in row {row}, {describe_column(rest[0], names)}" if rest else f" in row {row}"
