"""Runs code in a new interpreter, for what would disturb or kill this one."""

import subprocess
import sys
import textwrap
from pathlib import Path


def python_command(code):
    path = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
    return [sys.executable, "-c", path + textwrap.dedent(code)]


def run(command, timeout=120, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)
    assert done.returncode == 0, f"{done.stdout}\n{done.stderr}"
    return done


def run_python(code, **options):
    return run(python_command(code), **options)


def memory_status(field):
    """A size from /proc/self/status, in bytes."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) * 1024 for line in lines if line.startswith(f"{field}:"))
