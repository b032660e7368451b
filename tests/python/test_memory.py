import json
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import l0bnb
from problems import planted
from subprocesses import run, run_python


def test_a_gigabyte_is_not_copied_from_any_container():
    peaks = json.loads(run([sys.executable, Path(__file__).with_name("peak_memory.py")]).stdout)
    assert len(peaks) == 10
    assert max(peaks.values()) < 0.4, peaks


def test_sparse_data_stays_sparse_when_centred_and_scaled():
    printed = run_python("""
        import numpy as np, scipy.sparse, l0bnb
        from subprocesses import memory_status
        n, p, stored = 100_000, 50_000, 1_000_000  # 40 GB if it were dense
        rng = np.random.default_rng(0)
        places = rng.integers(n, size=stored), rng.integers(p, size=stored)
        X = scipy.sparse.csr_array((1 + rng.random(stored), places), shape=(n, p))
        result = l0bnb.solve(X, X[:, [3, 40_000]] @ [1, -1], lambda_0=0.05, lambda_2=0.1)
        print(result.status, *result.support, memory_status("VmHWM"))
    """).stdout.split()
    assert printed[:3] == ["optimal", "3", "40000"]
    assert int(printed[3]) < 500e6


@pytest.mark.long
def test_memory_threads_and_files_are_flat_over_20_000_solves():
    printed = run_python("""
        import os, pyarrow as pa, l0bnb
        from problems import NAMES, planted
        from subprocesses import memory_status
        X, y = planted(n=20)
        table = pa.table(list(X.T), names=NAMES)
        containers = [table, X.astype("i2"), *[X] * 8]
        for solves in (1_000, 20_000):
            for i in range(solves):
                result = l0bnb.solve(containers[i % 10], y, lambda_0=0.1)
                if i % 10 == 0:
                    result.predict(table)
                    try:
                        l0bnb.solve(table, y, k=-1)
                    except ValueError:
                        pass
            counts = (len(os.listdir(f"/proc/self/{kind}")) for kind in ("task", "fd"))
            print(memory_status("VmRSS"), *counts)
    """).stdout
    before, after = np.loadtxt(printed.splitlines())
    memory, threads, files = after - before
    assert memory < 6e6
    assert threads <= 4
    assert files == 0


def test_a_long_solve_stays_inside_its_memory_limit():
    printed = run_python("""
        import l0bnb
        from problems import ENDLESS, noise, planted
        from subprocesses import memory_status
        X, y = noise(40, 4_000)  # All inner products would take 128 MB.
        l0bnb.solve(*planted(), k=2)
        before = memory_status("VmRSS")
        result = l0bnb.solve(X, y, **ENDLESS, memory_limit=32 << 20, time_limit=2)
        print(result.status, memory_status("VmHWM") - before)
    """).stdout.split()
    assert printed[0] == "time_limit"
    assert int(printed[1]) < 32 << 20


def test_a_memory_limit_that_is_too_small_is_stated():
    with pytest.raises(MemoryError, match="limit"):
        l0bnb.solve(np.broadcast_to(1.0, (60, 10**7)), planted()[1], k=2, memory_limit=1 << 20)


@pytest.mark.parametrize(
    "X",
    [
        np.broadcast_to(1.0, (2, 2**31)),
        l0bnb.Interactions(np.ones((2, 70_000))),
        scipy.sparse.csc_array((2**40, 2)),
    ],
    ids=["columns", "products", "sparse rows"],
)
def test_a_size_that_overflows_is_refused_with_the_limit(X):
    with pytest.raises(ValueError, match=f"limit.*{2**31 - 1}"):
        l0bnb.solve(X, [1, 2], k=1)


@pytest.mark.parametrize(
    "X",
    [
        "np.broadcast_to(1.0, (60, 2 * 10**9))",
        "l0bnb.Interactions(np.ones((60, 60_000)))",
        "np.broadcast_to(np.int8(1), (60, 2 * 10**7))",
        "scipy.sparse.coo_array((60, 10**9))",
    ],
)
def test_what_cannot_fit_under_a_memory_cap_is_refused_before_it_is_allocated(X):
    printed = run_python(f"""
        import resource, numpy as np, scipy.sparse, l0bnb
        from problems import planted
        from subprocesses import memory_status
        small, y = planted()
        l0bnb.solve(small, y, k=2)
        X = {X}
        resource.setrlimit(resource.RLIMIT_AS, (memory_status("VmSize") + 10**9, -1))
        before = memory_status("VmHWM")
        try:
            l0bnb.solve(X, y, k=2)
        except MemoryError as error:
            print(error)
        print(memory_status("VmHWM") - before)
        print(*l0bnb.solve(small, y, k=2).selected)
    """).stdout
    message, growth, afterwards = printed.splitlines()
    assert "limit" in message or "available" in message
    assert int(growth) < 20e6
    assert afterwards == "x1 x4"
