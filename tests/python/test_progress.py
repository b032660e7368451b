import fcntl
import os
import pty
import re
import struct
import subprocess
import sys
import termios
from contextlib import suppress

import pytest
from jupyter_client import KernelManager

import l0bnb
from problems import ENDLESS, noise, planted
from subprocesses import python_command, run_python

LINE = r"point 2/2, best 0\.\d+, bound [\d.e-]+, gap [\d.]+%, [\d,]+ nodes"


def long_grid(options=""):
    return (
        "import numpy as np, l0bnb\n"
        "data = np.random.default_rng(0).normal(size=(80, 400))\n"
        f"path = l0bnb.gridsolve(data[:, 1:], data[:, 0], k=[1, 15], time_limit=1.3, {options})\n"
    )


def in_terminal(code):
    screen, terminal = pty.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    with subprocess.Popen(python_command(code), stdout=terminal, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # Linux ends a terminal with an error.
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert process.returncode == 0, shown
    return shown.decode()


@pytest.mark.parametrize("has_tqdm", [True, False])
def test_long_work_shows_progress_in_a_terminal(has_tqdm):
    hide = "" if has_tqdm else "sys.modules['tqdm'] = None\n"
    shown = in_terminal(hide + long_grid() + "print('tqdm.std' in sys.modules)")
    assert re.search(LINE, shown)
    assert shown.endswith(f"\n{has_tqdm}\r\n")


def test_short_work_and_progress_false_show_nothing_in_a_terminal():
    assert in_terminal(long_grid("progress=False") + "l0bnb.solve(data, data[:, 0], k=1)") == ""


def test_long_work_is_silent_when_piped():
    done = run_python(long_grid())
    assert (done.stdout, done.stderr) == ("", "")


def test_progress_true_shows_even_when_piped(capsys):
    l0bnb.gridsolve(*planted(), k=[1, 2], progress=True)
    printed = capsys.readouterr()
    assert re.search(LINE, printed.err)
    assert printed.out == ""


def test_a_notebook_shows_progress_and_a_table(tmp_path):
    kernel = KernelManager(transport="ipc", ip=str(tmp_path / "kernel"))
    kernel.kernel_spec.argv[0] = sys.executable
    kernel.start_kernel()
    client = kernel.client()
    messages = []
    try:
        client.start_channels()
        client.wait_for_ready(60)
        client.execute_interactive(long_grid() + "path", output_hook=messages.append, timeout=60)
    finally:
        client.stop_channels()
        kernel.shutdown_kernel(now=True)
    contents = [message["content"] for message in messages]
    assert re.search(LINE, "".join(content.get("text", "") for content in contents))
    assert any("<table>" in content.get("data", {}).get("text/html", "") for content in contents)


def test_a_callback_watches_the_search_to_its_end():
    seen = []
    result = l0bnb.solve(*noise(), **ENDLESS, time_limit=0.4, callback=seen.append)
    assert len(seen) >= 3
    assert [state.nodes for state in seen] == sorted(state.nodes for state in seen)
    assert not any(state.lower_bound > result.objective for state in seen)
    last = seen[-1]
    assert (last.point, last.points, last.nodes) == (0, 1, result.nodes)
    assert (last.objective, last.lower_bound) == (result.objective, result.lower_bound)


def test_a_callback_stops_the_search_without_an_exception():
    result = l0bnb.solve(*noise(), **ENDLESS, callback=lambda state: state.nodes > 0)
    assert result.status == "interrupted"
    assert result.lower_bound < result.objective < 0.5


def test_the_error_of_a_callback_ends_the_search_and_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        l0bnb.solve(*noise(), **ENDLESS, callback=lambda state: 1 / 0)
