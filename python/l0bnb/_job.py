"""Runs a solve as a job, and waits in slices so that progress and Ctrl-C are handled here."""

import ctypes
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any, TypeVar

from ._data.arrays import Floats, as_vector
from ._data.frames import check_same_order, describe_empty_column
from ._data.labels import Classes, read_classes
from ._data.matrix import Matrix, open_matrix, unwrap
from ._data.vectors import read_response
from ._family import BINOMIAL
from ._library import Handle, call, library
from ._options import open_options, read_options
from ._progress import Display, Progress, describe
from ._reading import Found, read_results
from ._warnings import given_up_message, warn, warn_of_false_predictors, warn_of_separation

_SLICE_SECONDS = 0.05

_T = TypeVar("_T")
Callback = Callable[[Progress], object]
Escort = Callable[[Handle, Floats, Mapping[str, Any]], AbstractContextManager[None]]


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
    present: Callable[[Found], _T],
    progress: bool | None = None,
    callback: Callback | None = None,
    *,
    quiet: bool = False,
    classes: Classes | None = None,
    escort: Escort | None = None,
) -> _T:
    """Return present(what is found), or raise it inside Interrupted. Unless quiet, warn of it.

    `classes` are the labels that a binomial y must have, where an earlier fit has settled them.
    `escort` is given the job, y and the options as they were read, and lasts while the job runs.
    """
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, and cannot be a {type(callback).__name__}")
    try:
        with open_matrix(X) as matrix, Handle(library.l0bnb_job_free, matrix) as job:
            check_same_order(matrix.row_labels, y, "y")
            for name in ("sample_weight", "offset"):
                check_same_order(matrix.row_labels, options.get(name), name)
            options = read_options(options, matrix)
            if options.get("family") == BINOMIAL:
                response, classes = read_classes(y, classes)
            else:
                response = as_vector(read_response(y), "y")
            try:
                start(job, task, matrix, response, options)
                with escort(job, response, options) if escort else nullcontext():
                    _watch(job, progress, callback, "criterion" in options)
                found = _collect(job, matrix, options, classes)
                if not quiet:
                    _warn_if_given_up(found, options)
                    warn_of_separation(found.results)
                    chosen = {name for each in found.results for name in each["selected"]}
                    warn_of_false_predictors(chosen, X, response, getattr(y, "name", None))
                return present(found)
            except ValueError as error:
                if "X has a NaN" in str(error) and (empty := describe_empty_column(unwrap(X))):
                    raise ValueError(f"{error}, and {empty}") from None
                raise
            except KeyboardInterrupt:
                if not job.value:
                    raise
                so_far = _stop(job, lambda: present(_collect(job, matrix, options, classes)))
    except KeyboardInterrupt:
        so_far = None
    raise Interrupted(so_far)


def start(job: Handle, task: int, matrix: Matrix, y: Floats, options: Mapping[str, Any]) -> None:
    with open_options(options) as settings:
        job.create(library.l0bnb_job_start, task, matrix, y.ctypes.data, y.size, settings)


def _collect(
    job: Handle, matrix: Matrix, options: Mapping[str, Any], classes: Classes | None
) -> Found:
    found = read_results(job, matrix, options, classes)
    if found.checkpoint_warning:  # It matters most after Ctrl-C.
        warn(found.checkpoint_warning)
    return found


def _stop(job: Handle, collect: Callable[[], _T]) -> _T:
    while True:
        with suppress(KeyboardInterrupt):  # A second, impatient Ctrl-C must not lose the work.
            call(library.l0bnb_job_interrupt, job)
            return collect()


def _warn_if_given_up(found: Found, options: Mapping[str, Any]) -> None:
    searches = [each for each in found.results if each["rank"] == 1]
    notes = [each["note"] for each in searches if each["status"] == "node_limit"]
    if notes and "node_limit" not in options:
        warn(given_up_message(notes, len(searches)))


def _watch(job: Handle, wanted: bool | None, callback: Callback | None, by_criterion: bool) -> None:
    state, seconds_left, display = _State(), ctypes.c_double(), Display(wanted)
    call(library.l0bnb_job_wait, job, _SLICE_SECONDS, ctypes.byref(state))
    if state.done and not wanted and callback is None:
        return
    try:
        while True:
            progress = state.progress()
            call(library.l0bnb_job_seconds_left, job, ctypes.byref(seconds_left))
            line = describe(progress, seconds_left.value, by_criterion=by_criterion)
            display.show(line, last=bool(state.done))
            if callback is not None and callback(progress):
                call(library.l0bnb_job_interrupt, job)
                callback = None
            if state.done:
                return
            call(library.l0bnb_job_wait, job, _SLICE_SECONDS, ctypes.byref(state))
    finally:
        display.close()
