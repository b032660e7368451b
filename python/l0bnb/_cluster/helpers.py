"""A worker's side of a shared tree."""

import ctypes
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from distributed import get_worker

from .._data.arrays import Floats
from .._data.matrix import open_matrix
from .._job import start
from .._library import GRIDSOLVE, Handle, call, library

_THE_CLIENTS_OWN = ("checkpoint", "time_limit", "node_limit", "warm_start")


@dataclass(repr=False, eq=False)
class Problem:
    """What each worker is sent once. y and the options are as the library takes them."""

    X: Any
    y: Floats
    options: Mapping[str, Any]


class Line:
    """Hands parcels to a job, and takes those that it sends."""

    wanted = False
    """Whether the job's search is long enough to share."""

    def __init__(self, job: Handle) -> None:
        self._job, self._room = job, ctypes.create_string_buffer(1 << 16)

    def exchange(self, parcel: bytes = b"", helpers: int = 0, seconds: float = 0) -> bytes:
        size = ctypes.c_int64()
        out = (seconds, self._room, len(self._room), ctypes.byref(size))
        call(library.l0bnb_job_exchange, self._job, helpers, parcel, len(parcel), *out)
        if size.value > len(self._room):
            self._room = ctypes.create_string_buffer(2 * size.value)
            return self.exchange(helpers=helpers)
        self.wanted = size.value >= 0
        return ctypes.string_at(self._room, max(size.value, 0))


class Helpers:
    """One worker's solvers, a thread each. Their caches last for as long as Dask holds this."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._idle: list[Line] = []

    def __reduce__(self) -> tuple[Any, ...]:
        return Helpers, (self._problem,)

    def answer(self, parcel: bytes, is_wanted: Callable[[], bool], memory: int | None) -> bytes:
        try:
            line = self._idle.pop()
        except IndexError:
            line = self._start(memory)
        while not (answer := line.exchange(parcel, seconds=1)):
            if not is_wanted():
                return b""
            parcel = b""
        self._idle.append(line)
        return answer

    def _start(self, memory: int | None) -> Line:
        given = self._problem.options
        options = {name: given[name] for name in given if name not in _THE_CLIENTS_OWN}
        if memory:
            options.setdefault("memory_limit", memory)
        options.update(cluster="help", threads=1)
        with open_matrix(self._problem.X) as matrix:
            job = Handle(library.l0bnb_job_free, matrix)
            start(job, GRIDSOLVE, matrix, self._problem.y, options)
        return Line(job)


def answer_parcel(helpers: Helpers, parcel: bytes) -> bytes:
    """The Dask task. Its solvers take half of the worker's memory, since Dask spills at 60%."""
    worker = get_worker()
    task, limit = worker.state.tasks[worker.get_current_task()], worker.memory_manager.memory_limit
    memory = limit // 2 // worker.state.nthreads if limit else None
    return helpers.answer(parcel, lambda: task.state != "cancelled", memory)
