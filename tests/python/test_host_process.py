"""Forks, threads, exit and faults."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import l0bnb
from problems import ENDLESS, assert_same_model, noise, planted
from subprocesses import run_python

SET_UP = """
        import multiprocessing, os, threading, numpy as np, l0bnb
        from problems import ENDLESS, noise, planted
        X, y = planted()
        def chosen(k):
            return l0bnb.solve(X, y, k=k).selected
        def search_in_background(data):
            searching = threading.Event()
            options = dict(ENDLESS, callback=lambda state: searching.set())
            threading.Thread(target=l0bnb.solve, args=data, kwargs=options, daemon=True).start()
            searching.wait()
"""


def test_a_pool_of_forked_workers_solves_while_the_parent_does():
    printed = run_python(f"""{SET_UP}
        search_in_background(noise())
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            results = pool.starmap(l0bnb.solve, [(X, y, 0.01)] * 8, chunksize=1)
        print(*{{tuple(result.selected) for result in results}}, chosen(1))
    """).stdout
    assert printed == "('x1', 'x4') ['x4']\n"


def test_a_child_and_a_grandchild_use_the_parents_result_and_solve_again():
    printed = run_python(f"""{SET_UP}
        result = l0bnb.solve(X, y, k=2)
        expected = result.predict(X)
        for generation in range(2):
            if child := os.fork():
                sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
            print(np.array_equal(result.predict(X), expected), *chosen(2), flush=True)
    """).stdout
    assert printed == "True x1 x4\n" * 2


def test_the_interpreter_exits_cleanly_in_the_middle_of_a_solve():
    done = run_python(f"""{SET_UP}
        search_in_background(noise(500, 9_000))
    """)
    assert done.stderr == ""


def test_the_limit_on_open_files_stays_as_it_was():
    printed = run_python("""
        import resource
        limits = 256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
        import l0bnb
        l0bnb.solve([[1.0], [2], [4]], [1, 2, 3], k=1)
        print(resource.getrlimit(resource.RLIMIT_NOFILE) == limits)
    """).stdout
    assert printed == "True\n"


def test_too_little_address_space_is_an_error_and_the_call_works_once_there_is_room():
    printed = run_python("""
        import resource, numpy
        from subprocesses import memory_status
        def solve_with_room(megabytes):
            limit = memory_status("VmSize") + (megabytes << 20)
            resource.setrlimit(resource.RLIMIT_AS, (limit, -1))
            import l0bnb
            try:
                print(*l0bnb.solve([[1.0], [2], [4]], [1, 2, 3], k=1).selected)
            except MemoryError as error:
                print("ulimit -v" in str(error))
        for megabytes in (100, 600, 1200, 4000):
            solve_with_room(megabytes)
    """).stdout
    assert printed.split() == ["True", "True", "True", "x0"]


def test_many_threads_solve_at_once():
    problems = [noise(40, 15, seed) for seed in range(8)]
    expected = [l0bnb.solve(*problem, k=3) for problem in problems]
    with ThreadPoolExecutor(16) as pool:
        results = pool.map(lambda problem: l0bnb.solve(*problem, k=3), problems * 20)
    for result, alone in zip(results, expected * 20, strict=True):
        assert_same_model(result, alone, rel=0)


def test_a_solve_does_not_hold_the_gil():
    stop, slices = threading.Event(), []

    def watch(state):
        slices.append(state)
        return stop.is_set()

    with ThreadPoolExecutor(1) as pool:
        endless = pool.submit(l0bnb.solve, *noise(), **ENDLESS, threads=1, callback=watch)
        # Each of these gives up the GIL dozens of times, and would lose it for a whole slice.
        for _ in range(100):
            l0bnb.solve(*planted(), k=2)
        stop.set()
    assert endless.result().status == "interrupted"
    assert len(slices) < 100


@pytest.mark.parametrize("order", "CF")
def test_a_fault_inside_the_solver_is_an_error_and_the_process_lives(tmp_path, order):
    printed = run_python(f"""{SET_UP}
        path = {str(tmp_path / "X")!r}
        mapped = np.memmap(path, float, "w+", shape=(60, 20_000), order={order!r})
        os.truncate(path, 0)
        try:
            l0bnb.solve(mapped, y, k=2)
        except (RuntimeError, ValueError):
            print("refused", *chosen(2))
    """).stdout
    assert printed == "refused x1 x4\n"
