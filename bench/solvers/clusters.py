"""l0bnb.dask on local clusters of one-thread workers, and on an imagined cluster of any size."""

import heapq
import logging
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import dask.array as da
import numpy as np
from distributed import Client, LocalCluster, as_completed

import l0bnb.dask
import problems
from l0bnb import _job, _library, _solve
from l0bnb._cluster.helpers import Helpers, Line, Problem
from measurement import Measurement, timed
from settings import RESULTS, SEED
from solvers.lasting import model_of


@contextmanager
def _cluster(workers: int, memory: int = 0) -> Iterator[Client]:
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        memory_limit=memory,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.ERROR,
    )
    with cluster, Client(cluster) as client:
        client.run(exec, "import dask.array, l0bnb.dask")
        yield client


def solve(problem: str, workers: int, limit: float, **options: Any) -> Measurement:
    """The time has the client's first seconds, on one thread, and the sending of X."""
    data = problems.load(problem)
    options = {**data.options, **options, "time_limit": limit, "threads": 1}
    with _cluster(workers) as client:
        result, seconds = timed(lambda: l0bnb.dask.solve(client, data.X, data.y, **options))
    return Measurement([seconds], [model_of(result, data)], stopped=result.status == "time_limit")


def task_cost(problem: str, parcel_bytes: int, tasks: int) -> Measurement:
    """The time of a task that only hands a parcel back, with all of Dask's work on it."""
    with _cluster(2) as client:

        def send() -> None:
            futures = [client.submit(bytes, bytes(parcel_bytes), pure=False) for _ in range(tasks)]
            for future in as_completed(futures):
                future.result()

        return Measurement([timed(send)[1] / tasks])


def imagined(problem: str, workers: int, cost: float, **options: Any) -> Measurement:
    """One solver answers the parcels of all workers, in the order in which those would end.

    The calls are the whole time on that cluster, the part before the first parcel, and each
    parcel's. The client takes `cost` seconds over each answer, one at a time.
    """
    data, start, times = problems.load(problem), time.perf_counter(), [0.0, 0.0]

    def serve(line: Line, helpers: Helpers, ended: threading.Event) -> None:
        due: list[tuple[float, bytes]] = []
        answer = b""
        while not ended.is_set():
            while parcel := line.exchange(answer, workers, 0.005 * (len(due) < workers)):
                if not times[1]:
                    times[:] = [time.perf_counter() - start] * 2
                found, seconds = timed(lambda: helpers.answer(parcel, lambda: True, None))
                heapq.heappush(due, (times[0] + seconds, found))
                times.append(seconds)
                answer = b""
            end, answer = heapq.heappop(due) if due else (0.0, b"")
            times[0] = max(times[0], end) + cost * bool(answer)

    @contextmanager
    def escort(job: _library.Handle, y: Any, read: Mapping[str, Any]) -> Iterator[None]:
        ended = threading.Event()
        arguments = (Line(job), Helpers(Problem(data.X, y, read)), ended)
        (thread := threading.Thread(target=serve, args=arguments)).start()
        yield
        ended.set()
        thread.join()

    options = {**data.options, **options, "threads": 1, "cluster": "lead"}
    result = _job.run(_library.SOLVE, data.X, data.y, options, _solve.only_result, escort=escort)
    return Measurement(times, [model_of(result, data)])


def rows(problem: str, memory: int, parts: int, height: int, turns: int) -> Measurement:
    """The calls are in turns: the solve, X.T @ X, and the sum of each part's own product.

    The parts are files that the system has cached, the quickest source that Dask can have.
    """
    columns, planted = 100, list(range(0, 100, 10))
    with tempfile.TemporaryDirectory(dir=RESULTS) as folder, _cluster(2, memory) as client:
        files = [str(Path(folder) / f"{part}.npy") for part in range(parts)]
        client.gather(client.map(_store, files, range(parts), shape=(height, columns + 1)))
        table = da.map_blocks(
            lambda block_id: np.load(files[block_id[0]]),
            chunks=((height,) * parts, (columns + 1,)),
            meta=np.empty((0, 0)),
        )
        X, y = table[:, :columns], table[:, columns]
        own = X.map_blocks(lambda x: (x.T @ x)[None], new_axis=2, chunks=(1, columns, columns))
        calls, failure = [], ""
        for _ in range(turns):
            result, seconds = timed(lambda: l0bnb.dask.solve(client, X, y, criterion="bic"))
            calls += [seconds, timed((X.T @ X).compute)[1], timed(own.sum(axis=0).compute)[1]]
            if result.status != "optimal" or not set(planted) <= set(result.support):
                failure = f"it ended {result.status} with {result.support}"
        return Measurement(calls, failure=failure, data_bytes=table.nbytes)


def _store(file: str, part: int, shape: tuple[int, int]) -> None:
    table = np.random.default_rng([SEED, part]).standard_normal(shape)
    table[:, -1] += table[:, :-1:10].sum(axis=1)
    np.save(file, table)
