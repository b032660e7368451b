"""The client's side of a shared tree: it makes a Dask task of each parcel that the job sends."""

import threading
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any

from .._data.arrays import Floats
from .._library import Handle, call, library
from .helpers import Helpers, Line, Problem, answer_parcel

_ROLL_CALL_SECONDS = 0.5
_MOMENT_SECONDS = 0.003


@contextmanager
def sharing(
    client: Any, X: Any, job: Handle, y: Floats, options: Mapping[str, Any]
) -> Iterator[None]:
    """Serve the job on a thread of its own, so that the caller's can watch it as usual."""
    post, ended = _Post(client, Problem(X, y, options), Line(job)), threading.Event()
    failures: list[Exception] = []

    def serve() -> None:
        try:
            while not ended.is_set():
                post.go_round(ended)
        except Exception as error:
            if not ended.is_set():
                failures.append(error)
                call(library.l0bnb_job_interrupt, job)
        finally:
            post.close()

    thread = threading.Thread(target=serve, name="l0bnb-dask", daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join(0.5)  # If X is still on its way, the thread releases it afterwards.
    if failures:
        raise failures.pop()


class _Post:
    def __init__(self, client: Any, problem: Problem, line: Line) -> None:
        self._client, self._problem, self._line = client, problem, line
        self._data: Any = None
        self._threads: dict[str, int] = {}
        # Dask drops spare copies of the data, but not a worker's own Helpers, which keep theirs.
        self._helpers: dict[str, Any] = {}
        self._lent: dict[Any, tuple[str, bytes]] = {}
        self._done: SimpleQueue[Any] = SimpleQueue()
        self._roll_call_due = 0.0

    def go_round(self, ended: threading.Event) -> None:
        names = [name for name, each in self._helpers.items() if each.status == "finished"]
        ready = Counter({name: self._threads[name] for name in names})
        count = ready.total()
        self._send(self._line.exchange(helpers=count), ready)
        if not self._line.wanted:
            ended.wait(0.02)
            return
        if time.monotonic() >= self._roll_call_due:
            self._call_the_roll()
        for answer in self._answers(_MOMENT_SECONDS if len(self._lent) < count else 0.05):
            self._send(self._line.exchange(answer, count), ready)
        self._send(self._line.exchange(helpers=count, seconds=_MOMENT_SECONDS), ready)

    def _send(self, parcel: bytes, ready: Counter[str]) -> None:
        while parcel:
            free = ready.copy()
            free.subtract(name for name, _ in self._lent.values())
            if name := max(ready, key=free.__getitem__, default=None):
                future = self._submit(answer_parcel, name, self._helpers[name], parcel)
                self._lent[future] = name, parcel
                future.add_done_callback(self._done.put)
            parcel = self._line.exchange(b"" if name else parcel, ready.total())

    def _submit(self, function: Any, worker: str, *arguments: Any) -> Any:
        near = {"workers": [worker], "allow_other_workers": True}
        return self._client.submit(function, *arguments, pure=False, **near)

    def _answers(self, seconds: float) -> Iterator[bytes]:
        """A parcel whose data died with its worker goes back as it was, to be lent again."""
        with suppress(Empty):
            future = self._done.get(timeout=seconds)
            while True:
                answer = self._lent[future][1]
                with suppress(CancelledError):
                    answer = future.result()
                del self._lent[future]
                future.release()
                yield answer
                future = self._done.get_nowait()

    def _call_the_roll(self) -> None:
        self._threads.update(present := self._client.nthreads())
        for name, each in list(self._helpers.items()):
            if each.status == "error":
                each.result()
            if name not in present or each.status == "cancelled":
                self._helpers.pop(name).release()
        for name in present.keys() - self._helpers.keys():
            with suppress(OSError, TimeoutError, CancelledError):  # It has just left.
                if self._data is None or self._data.status != "finished":
                    self._data = self._client.scatter(self._problem, [name], hash=False, timeout=2)
                self._helpers[name] = self._submit(Helpers, name, self._data)
        self._roll_call_due = time.monotonic() + _ROLL_CALL_SECONDS

    def close(self) -> None:
        for future in filter(None, [*self._lent, *self._helpers.values(), self._data]):
            future.release()
