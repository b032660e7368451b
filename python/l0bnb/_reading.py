"""Copies a job's results out of the library, so that they outlive it and survive a fork."""

from collections.abc import Callable
from ctypes import byref, c_char_p, c_double, c_int64
from typing import Any

import numpy as np

from ._library import Handle, call, library
from ._matrix import Matrix
from ._result import HISTORY, Result

_DOUBLES = (
    *("objective", "lower_bound", "gap", "intercept", "seconds", "lambda_0", "lambda_2", "big_m"),
    *("rss", "r2", "aic", "bic", "ebic"),
)
_INTS = ("nodes", "depth", "k", "columns", "at_bound")


def read_results(job: Handle, matrix: Matrix) -> list[Result]:
    """Wait for the job to end, and return its results."""
    length = c_int64()
    results = []
    with Handle(library.l0bnb_path_free).create(library.l0bnb_job_path, job) as path:
        call(library.l0bnb_path_length, path, byref(length))
        for index in range(length.value):
            result = Handle(library.l0bnb_result_free)
            with result.create(library.l0bnb_path_result, path, index):
                results.append(_read(result, matrix))
    return results


def _read(result: Handle, matrix: Matrix) -> Result:
    doubles = _scalars(library.l0bnb_result_doubles, result, _DOUBLES, c_double)
    ints = _scalars(library.l0bnb_result_ints, result, _INTS, c_int64)
    texts = _scalars(library.l0bnb_result_strings, result, ("status", "note"), c_char_p)
    support = _array(library.l0bnb_result_ints, result, b"support", c_int64)
    coef = _array(library.l0bnb_result_doubles, result, b"coef", c_double, len(support))
    names = _array(library.l0bnb_result_strings, result, b"selected", c_char_p, len(support))
    history = _array(library.l0bnb_result_doubles, result, b"history", c_double)
    return Result(
        **doubles,
        support=np.frombuffer(support, np.int64),
        selected=[name.decode(errors="replace") for name in names],
        selected_coef=np.frombuffer(coef, np.float64),
        status=texts["status"].decode(),
        note=texts["note"].decode(errors="replace"),
        nodes=ints["nodes"],
        k=ints["k"] if ints["k"] >= 0 else None,
        at_bound=bool(ints["at_bound"]),
        history=np.frombuffer(history, HISTORY),
        _depth=ints["depth"],
        _columns=ints["columns"],
        _named=matrix.named,
        _has_products=matrix.has_products,
    )


def _scalars(
    getter: Callable[..., int], result: Handle, names: tuple[str, ...], ctype: Any
) -> dict[str, Any]:
    slot = ctype()
    pointer = byref(slot)
    values = {}
    for name in names:
        call(getter, result, name.encode(), pointer, 1, None)
        values[name] = slot.value
    return values


def _array(
    getter: Callable[..., int], result: Handle, name: bytes, ctype: Any, length: int | None = None
) -> Any:
    if length is None:
        count = c_int64()
        call(getter, result, name, None, 0, byref(count))
        length = count.value
    values = (ctype * length)()
    call(getter, result, name, values, length, None)
    return values
