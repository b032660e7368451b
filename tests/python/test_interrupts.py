"""Ctrl-C and time limits, in each phase of the work."""

import os
import signal
import sys
import threading
import time

import numpy as np
import pyarrow as pa
import pytest
import scipy.sparse

import l0bnb
from enumeration import Enumeration
from problems import ENDLESS, NEVER_GIVING_UP, noise, sliding
from subprocesses import run_python

PROMPT_SECONDS = 0.5


def products():
    X, y = noise(100, 2_000)
    return l0bnb.Interactions(X), y


PHASES = {
    "reading wide data": (lambda: sliding(50_000, 400_000), ENDLESS),
    "reading tall data": (lambda: sliding(2_000_000, 1_000), ENDLESS),
    "finding a first model": (lambda: sliding(3_000, 3_000), {"lambda_0": 1e-7, **NEVER_GIVING_UP}),
    "verifying over products": (products, ENDLESS),
    "branching": (noise, ENDLESS),
    "factorising": (lambda: sliding(3_000, 2_000), {**ENDLESS, "k": 40, "lambda_2": 0}),
}


def press_ctrl_c(function, *arguments, after=0.4, **options):
    """Return what the exception holds, having checked that it came promptly."""
    pressed = []

    def press():
        pressed.append(time.monotonic())
        if sys.platform == "win32":  # where os.kill ends the process
            signal.raise_signal(signal.SIGINT)
        else:
            os.kill(os.getpid(), signal.SIGINT)

    # A shell starts background jobs with SIGINT ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(after, press)
    try:
        timer.start()
        with pytest.raises(KeyboardInterrupt) as caught:
            function(*arguments, **options)
        assert time.monotonic() - pressed[0] < PROMPT_SECONDS
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert isinstance(caught.value, l0bnb.Interrupted)
    return caught.value.result


def assert_model_and_bound(result, X, y, options):
    residual, spread = y - result.predict(X), y - y.mean()
    penalties = result.objective - (residual @ residual) / (spread @ spread) / 2
    assert penalties >= result.lambda_0 * len(result.support) - 1e-9
    assert 0 <= result.lower_bound < result.objective <= 0.5 + 1e-9
    assert len(result.support) <= options.get("k", np.inf)


@pytest.mark.parametrize("phase", PHASES)
def test_ctrl_c_is_prompt_and_keeps_a_model_and_a_bound(phase):
    make, options = PHASES[phase]
    X, y = make()
    result = press_ctrl_c(l0bnb.solve, X, y, **options)
    assert result.status == "interrupted"
    assert_model_and_bound(result, X, y, options)


@pytest.mark.parametrize("phase", PHASES)
def test_a_time_limit_is_as_prompt(phase):
    make, options = PHASES[phase]
    X, y = make()
    started = time.monotonic()
    result = l0bnb.solve(X, y, **options, time_limit=0.3)
    assert time.monotonic() - started < 0.3 + PROMPT_SECONDS
    assert result.status == "time_limit"
    assert_model_and_bound(result, X, y, options)


def scattered_csr():
    n, stored = 4_000, 5_000
    columns = np.tile(np.random.default_rng(0).integers(2_000_000, size=stored, dtype="i4"), n)
    starts = np.arange(n + 1, dtype="i4") * stored
    return scipy.sparse.csr_array((np.ones(n * stored, "f4"), columns, starts))


@pytest.mark.parametrize(
    "make", [lambda: np.broadcast_to(np.float16(1), (4_000, 60_000)), scattered_csr]
)
def test_ctrl_c_is_prompt_while_data_is_converted(make):
    assert press_ctrl_c(l0bnb.solve, make(), np.arange(4_000), k=1, after=0.03) is None
    for thread in threading.enumerate():
        if thread.name == "l0bnb-copy":
            thread.join()


def test_ctrl_c_is_prompt_while_a_stream_is_read():
    batch = pa.record_batch({"a": [1.0]})
    slow = pa.RecordBatchReader.from_batches(
        batch.schema, (time.sleep(0.01) or batch for _ in range(300))
    )
    assert press_ctrl_c(l0bnb.solve, slow, np.arange(300), k=1, after=0.1) is None


def test_a_second_ctrl_c_does_not_lose_the_work(monkeypatch):
    def press_again(*arguments, **fields):
        monkeypatch.undo()
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(l0bnb.Result, "__init__", press_again)
    assert press_ctrl_c(l0bnb.solve, *noise(), **ENDLESS, after=0.1).status == "interrupted"


def test_ctrl_c_keeps_the_finished_points_of_a_grid():
    path = press_ctrl_c(l0bnb.gridsolve, *noise(), k=[1, 15, 16], **NEVER_GIVING_UP)
    assert [result.status for result in path[:2]] == ["optimal", "interrupted"]
    assert path[0].objective == pytest.approx(Enumeration(*noise(), k=1).best()[0])
    assert path[1].objective == pytest.approx(Enumeration(*noise()).objective(path[1].coef))


def test_ctrl_c_keeps_the_toolkits_results_in_their_own_form():
    X, y = noise()
    points = press_ctrl_c(l0bnb.fit_path, X, y, max_nonzeros=40)
    assert np.count_nonzero(points[0]["B"]) == 1
    assert points[-1]["Time_exceeded"]
    solution = press_ctrl_c(l0bnb.BNBTree(X, y).solve, 0.1, 0.01, 10)
    assert max(solution.lower_bound.values()) < solution.cost < y @ y / 2


def test_ctrl_c_can_be_repeated_and_leaves_nothing_running():
    # In a new process, where nothing else is tidying up in the background.
    printed = run_python("""
        import time, l0bnb
        from problems import ENDLESS, noise, planted
        from test_interrupts import press_ctrl_c
        results = [press_ctrl_c(l0bnb.solve, *noise(), **ENDLESS, after=0.1) for _ in range(10)]
        busy = time.process_time()
        time.sleep(0.3)
        print(time.process_time() - busy, *{result.status for result in results})
        print(*l0bnb.solve(*planted(), k=2).selected)
    """).stdout.split()
    assert float(printed[0]) < 0.05
    assert printed[1:] == ["interrupted", "x1", "x4"]
