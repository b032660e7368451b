"""Folds on threads, in processes and on a Dask cluster."""

import math
import os
import signal
import threading
import time

import joblib
import pytest
from dask.distributed import Client, LocalCluster, WorkerPlugin

from l0bnb import L0L2RegressorCV
from l0bnb._estimators import base, cores, cross_validation
from plain_regression import assert_same_search, planted, pure_noise


def search(**parameters):
    """Cross-validate under a budget that runs out, where the answer could most easily vary."""
    model = L0L2RegressorCV(lambda_2=[0.01, 0.1], max_nonzeros=6, fold_node_limit=20, rule="1se")
    return model.set_params(**parameters).fit(*planted(n=50, p=100))


@pytest.fixture(scope="module")
def local():
    model = search(threads=1)
    assert "node_limit" in model.cv_results_["split0_status"]
    return model


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # else its health page takes 8787
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


@pytest.mark.parametrize("n_jobs", [None, 3])
def test_threads_do_not_change_the_answer(local, n_jobs):
    assert_same_search(search(n_jobs=n_jobs), local)


@pytest.mark.parametrize("backend", ["loky", "multiprocessing", "threading", "sequential"])
def test_no_back_end_of_joblib_changes_the_answer(local, backend):
    with joblib.parallel_config(backend):
        assert_same_search(search(n_jobs=2), local)


def test_a_dask_cluster_gives_the_local_answer(local, client):
    with joblib.parallel_config("dask", client=client):
        assert_same_search(search(), local)
    executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert all(executed.values())


def test_a_dask_cluster_gives_the_local_answer_when_workers_are_killed(local, client):
    doomed = set(client.run(os.getpid).values())

    class DieInSecondTask(WorkerPlugin):
        """Each of this cluster's first workers dies, so that whatever it alone held is lost."""

        started = 0

        def transition(self, key, start, finish, **_):
            self.started += finish == "executing"
            if self.started == 2 and os.getpid() in doomed:
                os.kill(os.getpid(), signal.SIGKILL)

    client.register_plugin(DieInSecondTask())
    with joblib.parallel_config("dask", client=client):
        assert_same_search(search(), local)
    client.wait_for_workers(2, timeout=60)
    assert doomed.isdisjoint(client.run(os.getpid).values())


@pytest.mark.parametrize(
    ("parameters", "worker_share", "in_folds", "at_the_end"),
    [
        ({}, None, 8, 8),
        ({"n_jobs": 4}, None, 2, 8),
        ({"n_jobs": 10}, None, 1, 8),
        ({"n_jobs": 8, "cv": 2, "lambda_2": 0.1}, None, 4, 8),
        ({"n_jobs": 4, "threads": 3}, None, 3, 3),
        ({}, "2", 2, 2),
    ],
)
@pytest.mark.filterwarnings("ignore:The chosen model has")
def test_jobs_share_eight_cores(monkeypatch, parameters, worker_share, in_folds, at_the_end):
    monkeypatch.setattr(cores, "cpu_count", lambda: 8)
    monkeypatch.setenv("OMP_NUM_THREADS", worker_share or "")
    folds = record_threads(monkeypatch, cross_validation, "gridsolve_quietly")
    final = record_threads(monkeypatch, base, "solve_quietly")
    L0L2RegressorCV(k=[1, 2], **parameters).fit(*planted())
    assert (folds, final) == ({in_folds}, {at_the_end})


def record_threads(monkeypatch, module, name):
    seen, original = set(), getattr(module, name)

    def recording(*data, **options):
        seen.add(options["threads"])
        return original(*data, **options)

    monkeypatch.setattr(module, name, recording)
    return seen


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_ctrl_c_stops_every_fold(monkeypatch, n_jobs):
    running, original = [], cross_validation.gridsolve_quietly
    first = threading.Lock()

    def interrupting(*data, callback, **options):
        def watch(progress):
            if len(running) == n_jobs and first.acquire(blocking=False):
                signal.raise_signal(signal.SIGINT)
            return callback(progress)

        running.append(None)
        try:
            return original(*data, callback=watch, **options)
        finally:
            running.pop()

    monkeypatch.setattr(cross_validation, "gridsolve_quietly", interrupting)
    endless = L0L2RegressorCV(k=15, lambda_2=0.001, fold_node_limit=math.inf, n_jobs=n_jobs)
    with pytest.raises(KeyboardInterrupt) as caught:
        endless.fit(*pure_noise())
    assert not hasattr(caught.value, "result")
    deadline = time.monotonic() + 30
    while running and time.monotonic() < deadline:
        time.sleep(0.01)
    assert not running
