"""Runs a solve as a job, and waits in slices so that progress and Ctrl-C are handled here."""

import ctypes
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeVar

from ._arrays import as_vector
from ._frames import check_same_order, is_pandas, pandas_vector
from ._library import Handle, call, library
from ._matrix import Matrix, open_matrix, unwrap
from ._options import open_options
from ._progress import Display, Progress, describe
from ._reading import read_results
from ._result import Result

_SLICE_SECONDS = 0.05

_T = TypeVar("_T")
Callback = Callable[[Progress], object]


class Interrupted(KeyboardInterrupt):
    """Raised on Ctrl-C.

    `result` is what the call would have returned, with the best model so far and a valid bound.
    It is None if the data was still being converted.
    """

    def __init__(self, result: Any = None) -> None:
        super().__init__("the work so far is in this exception's .result")
        self.result = result


class _State(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int64) for name in ("done", "point", "points", "nodes")),
        *((name, ctypes.c_double) for name in ("seconds", "objective", "lower_bound", "gap")),
    )

    def progress(self) -> Progress:
        points = self.points if self.points >= 0 else None
        return Progress(
            self.point, points, self.nodes, self.seconds, self.objective, self.lower_bound, self.gap
        )


def run(
    task: int,
    X: Any,
    y: Any,
    options: Mapping[str, Any],
    present: Callable[[list[Result]], _T],
    progress: bool | None = None,
    callback: Callback | None = None,
) -> _T:
    """Return present(the results), or raise it inside Interrupted."""
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, and cannot be a {type(callback).__name__}")
    try:
        _check_labels(unwrap(X), y, options)
        with open_matrix(X) as matrix, Handle(library.l0bnb_job_free, matrix) as job:
            try:
                _start(job, task, matrix, y, options)
                _watch(job, progress, callback)
                return present(read_results(job, matrix))
            except KeyboardInterrupt:
                if not job.value:
                    raise
                so_far = present(_stop(job, matrix))
    except KeyboardInterrupt:
        so_far = None
    raise Interrupted(so_far)


def _stop(job: Handle, matrix: Matrix) -> list[Result]:
    while True:
        with suppress(KeyboardInterrupt):  # A second, impatient Ctrl-C must not lose the work.
            call(library.l0bnb_job_interrupt, job)
            return read_results(job, matrix)


def _check_labels(X: Any, y: Any, options: Mapping[str, Any]) -> None:
    if not is_pandas(X):
        return
    check_same_order(X.index, y, "y")
    check_same_order(X.index, options.get("sample_weight"), "sample_weight")
    for name in ("lower", "upper", "warm_start", "include", "exclude"):
        check_same_order(getattr(X, "columns", None), options.get(name), name)


def _start(job: Handle, task: int, matrix: Matrix, y: Any, options: Mapping[str, Any]) -> None:
    response = as_vector(pandas_vector(y, "y"), "y")
    with open_options(options, matrix) as settings:
        data = (matrix, response.ctypes.data, response.size)
        job.create(library.l0bnb_job_start, task, *data, settings)


def _watch(job: Handle, wanted: bool | None, callback: Callback | None) -> None:
    state, display = _State(), Display(wanted)
    call(library.l0bnb_job_wait, job, _SLICE_SECONDS, ctypes.byref(state))
    if state.done and not wanted and callback is None:
        return
    try:
        while True:
            progress = state.progress()
            display.show(describe(progress), last=bool(state.done))
            if callback is not None and callback(progress):
                call(library.l0bnb_job_interrupt, job)
                callback = None
            if state.done:
                return
            call(library.l0bnb_job_wait, job, _SLICE_SECONDS, ctypes.byref(state))
    finally:
        display.close()
