"""Describes the machine and the versions that a run's figures belong to."""

import os
import platform
import re
import subprocess
import time
from importlib.metadata import distributions
from pathlib import Path

from processes import PEERS, python_for
from settings import ROOT, ROWS, SEED

PACKAGES = {"l0bnb", "l0bnb-go", "el0ps", "okridge", "abess", "numpy", "numba", "scikit-learn"}


def describe() -> dict[str, str]:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return {
        "Date": time.strftime("%Y-%m-%d"),
        "Machine": f"{processor[1] if processor else platform.machine()}, "
        f"{len(os.sched_getaffinity(0))} cores, {memory / 2**30:.0f} GiB, {platform.system()}",
        "Load at the start": f"{os.getloadavg()[0]:.2f}",
        "Commit": _first_line("git", "describe", "--always", "--dirty"),
        "Seed": str(SEED),
        "Rows": " ".join(ROWS) or "all",
        "Go": _first_line("go", "env", "GOVERSION"),
        "Python": platform.python_version(),
        "R": _first_line("R", "--version"),
        **{f"Environment `{solver}`": _packages(solver) for solver in ("ours", *PEERS)},
    }


def _first_line(*command: str) -> str:
    try:
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    except OSError:
        return "not installed"
    return done.stdout.partition("\n")[0] or "unknown"


def _packages(solver: str) -> str:
    folders = [str(folder) for folder in python_for(solver).parents[1].glob("lib/*/site-packages")]
    found = {f"{d.name} {d.version}" for d in distributions(path=folders) if d.name in PACKAGES}
    return ", ".join(sorted(found)) or "not installed"
