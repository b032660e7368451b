"""Choosing a model by cross-validation, against LassoCV and abess: see bench/selection.py."""

import json
import statistics
import subprocess
import sys

from report import Report, figure, verdict
from settings import BENCH, DATA, QUICK, RESULTS

OURS, LASSO = "L0L2RegressorCV", "LassoCV"
# Our time may be at most this multiple of LassoCV's.
TIME_TARGETS = {"clear": 4}
# The held-out errors of commit ff07f66, which speed must not cost us.
RELEASED_ERRORS = {
    "clear": 0.177,
    "correlated": 0.185,
    "noisy": 0.822,
    "diabetes": 0.510,
    "hitters": 0.567,
    "diabetes64": 0.508,
    "riboflavin": 0.281,
}
TRIALS = RESULTS / "selection-trials.json"

Scores = dict[str, list[dict[str, float]]]


def run(report: Report) -> None:
    command = [sys.executable, str(BENCH / "selection.py"), "--json", str(TRIALS)]
    if DATA:
        command += ["--data", str(DATA)]
    report.note(subprocess.check_output(command + ["--quick"] * QUICK, text=True).strip())

    report.table(
        *("Data", "Our time / LassoCV's", "Target", "Result"),
        *("LassoCV's error", "Our error", "Target", "Result"),
    )
    for label, scores in json.loads(TRIALS.read_text()).items():
        name = label.partition(":")[0]
        report.row(name, *_time_cells(name, scores), *_error_cells(name, scores))
    report.note("The target for each error is what the first release reached.")


def _time_cells(name: str, scores: Scores) -> tuple[str, ...]:
    slower = _mean(scores, OURS, "seconds") / _mean(scores, LASSO, "seconds")
    if target := TIME_TARGETS.get(name):
        return figure(slower, "×"), f"at most {target}×", verdict(slower <= target)
    return figure(slower, "×"), "", ""


def _error_cells(name: str, scores: Scores) -> tuple[str, ...]:
    lasso, ours = (round(_mean(scores, method, "error"), 3) for method in (LASSO, OURS))
    target = RELEASED_ERRORS[name]
    return f"{lasso:.3f}", f"{ours:.3f}", f"at most {target:.3f}", verdict(ours <= target)


def _mean(scores: Scores, method: str, field: str) -> float:
    return statistics.mean(score[field] for score in scores[method])
