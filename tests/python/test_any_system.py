"""What each system's own code has to give: Ctrl-C, refusals, threads, fork and a clean exit."""

import os
import subprocess
import sys

import pytest

from subprocesses import run_python

SET_UP = """
        import ctypes, os, signal, threading, time, numpy as np, l0bnb
        from problems import ENDLESS, noise, planted
        def chosen():
            return l0bnb.solve(*planted(), k=2).selected
"""
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has this")
# tests/systems runs macOS's code on Linux, and sets this.
REFUSES_FORKS = sys.platform == "darwin" or "L0BNB_TEST_MACOS_HOST" in os.environ


def test_ctrl_c_from_the_system_keeps_the_work():
    # Windows sends it to every process of a console, so this one gets its own.
    own_console = getattr(subprocess, "CREATE_NEW_CONSOLE", 0)
    code = f"""{SET_UP}
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def press():
            if sys.platform == "win32":
                ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)  # A parent may ignore it.
                os.kill(0, signal.CTRL_C_EVENT)
            else:
                os.kill(os.getpid(), signal.SIGINT)
        for _ in range(3):
            presser = threading.Thread(target=press)
            def watch(state):
                if state.nodes and presser.ident is None:
                    presser.start()
            try:
                l0bnb.solve(*noise(), **ENDLESS, time_limit=30, callback=watch)
            except l0bnb.Interrupted as stop:
                print(stop.result.status, 0 <= stop.result.lower_bound < stop.result.objective)
        print(*chosen())
    """
    printed = run_python(code, creationflags=own_console).stdout
    assert printed == "interrupted True\n" * 3 + "x1 x4\n"


@pytest.mark.parametrize(
    "X",
    [
        "np.broadcast_to(np.float16(1), (10**5, 10**8))",  # has to be copied
        "np.broadcast_to(1.0, (10**5, 2 * 10**9))",
    ],
)
def test_work_beyond_the_machines_memory_is_refused(X):
    message, afterwards = run_python(f"""{SET_UP}
        try:
            l0bnb.solve({X}, np.arange(10**5), k=2)
        except MemoryError as error:
            print(error)
        print(*chosen())
    """).stdout.splitlines()
    assert "limit" in message or "available" in message
    assert afterwards == "x1 x4"


def test_threads_may_race_to_the_first_call_and_then_end():
    printed = run_python(f"""{SET_UP}
        found, gate = [], threading.Barrier(8)
        def solve():
            gate.wait()
            found.append(tuple(chosen()))
        for _ in range(3):
            threads = [threading.Thread(target=solve) for _ in range(8)]
            [thread.start() for thread in threads]
            [thread.join() for thread in threads]
        print(len(found), *set(found))
    """).stdout
    assert printed == "24 ('x1', 'x4')\n"


def test_the_process_exits_cleanly_in_the_middle_of_a_solve():
    done = run_python(f"""{SET_UP}
        searching = threading.Event()
        options = dict(ENDLESS, callback=lambda state: searching.set())
        threading.Thread(target=l0bnb.solve, args=noise(), kwargs=options, daemon=True).start()
        print(searching.wait())
    """)
    assert (done.stdout, done.stderr) == ("True\n", "")


def test_a_fault_inside_the_solver_is_an_error():
    printed = run_python(f"""{SET_UP}
        nowhere = ctypes.cast(1 << 45, ctypes.POINTER(ctypes.c_double))
        unmapped = np.ctypeslib.as_array(nowhere, (60, 6))
        try:
            l0bnb.solve(unmapped, planted()[1], k=2)
        except (RuntimeError, ValueError):
            print("refused", *chosen())
    """).stdout
    assert printed == "refused x1 x4\n"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no fork")
@pytest.mark.parametrize("before", ["pass", "chosen()"])
def test_a_forked_child_solves_or_is_told_why_not(before):
    in_child, in_parent = run_python(f"""{SET_UP}
        {before}
        if os.fork():
            os.wait()
        try:
            print(*chosen(), flush=True)
        except RuntimeError as error:
            print(error, flush=True)
    """).stdout.splitlines()
    assert ("cannot work in a forked process" if REFUSES_FORKS else "x1 x4") in in_child
    assert in_parent == "x1 x4"


@on_windows
def test_the_error_mode_stays_as_it_was():
    printed = run_python(f"""{SET_UP}
        ctypes.windll.kernel32.SetErrorMode(0)
        print(*chosen(), ctypes.windll.kernel32.GetErrorMode())
    """).stdout
    assert printed == "x1 x4 0\n"


@on_windows
def test_loading_starts_no_runtime_and_a_started_one_cannot_be_unloaded():
    # Go's start shows in the error mode, until the first call puts that back.
    printed = run_python(f"""
        import ctypes, numpy
        ctypes.windll.kernel32.SetErrorMode(0)
        {SET_UP}
        time.sleep(0.5)
        print(ctypes.windll.kernel32.GetErrorMode(), *chosen())
        for _ in range(3):
            ctypes.windll.kernel32.FreeLibrary(ctypes.c_void_p(l0bnb._library.library._handle))
        print(*chosen())
    """).stdout
    assert printed == "0 x1 x4\nx1 x4\n"
