"""Starts a worker for each solver, in that solver's environment, one at a time."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

from measurement import Measurement
from settings import BENCH, BUILD, RESULTS

# Each peer has a Python environment of its own, and these variables.
PEERS = {
    "toolkit": {"NUMBA_NUM_THREADS": "1"},
    # El0ps starts MPI, which needs no network in a single process.
    "el0ps": {"UCX_TLS": "self"},
    "okridge": {},
}
LOG = RESULTS / "solvers.log"

# The keyword arguments for a function of solvers/. One of them is always `problem`.
Request = dict[str, Any]

# Everything measured so far: the raw figures behind the tables.
journal: list[dict[str, Any]] = []


def python_for(solver: str) -> Path:
    return BUILD / f"env-{solver}/bin/python" if solver in PEERS else Path(sys.executable)


def measure(task: str, **arguments: Any) -> Measurement:
    """Call a function of solvers/, such as "toolkit.solve", in a fresh process."""
    return measure_each(task, [arguments])[0]


def measure_each(
    task: str, requests: list[Request], variables: dict[str, str] | None = None
) -> list[Measurement]:
    """Call it for each request in one process, which then compiles its code only once."""
    solver = task.split(".")[0]
    environment = {**os.environ, **PEERS.get(solver, {}), **(variables or {})}
    names = dict.fromkeys(request["problem"] for request in requests)
    print(f"  {task} {', '.join(names)}", file=sys.stderr)
    with tempfile.NamedTemporaryFile("r") as output, LOG.open("a") as log:
        print(f"== {task} {requests}", file=log, flush=True)
        script = [str(python_for(solver)), str(BENCH / "worker.py")]
        worker = [*script, task, json.dumps(requests), output.name]
        code = subprocess.run(worker, env=environment, stdout=log, stderr=log).returncode
        found = [Measurement.from_json(json.loads(line)) for line in output]

    if len(found) < len(requests):
        request = requests[len(found)]
        if code == -signal.SIGALRM:
            found.append(Measurement([request["limit"]], stopped=True))
        else:
            found.append(Measurement([], failure=f"{task} ended with code {code}: see {LOG}"))
    for request, result in zip(requests, found, strict=False):
        journal.append(
            {"task": task, "variables": variables, "request": request, "measured": asdict(result)}
        )
    rest = requests[len(found) :]
    return found + (measure_each(task, rest, variables) if rest else [])
