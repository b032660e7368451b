"""Choosing a model by cross-validation, against LassoCV and abess: see bench/selection.py."""

import subprocess
import sys

from report import Report
from settings import BENCH, DATA, QUICK


def run(report: Report) -> None:
    command = [sys.executable, str(BENCH / "selection.py")]
    if DATA:
        command += ["--data", str(DATA)]
    report.note(subprocess.check_output(command + ["--quick"] * QUICK, text=True).strip())
