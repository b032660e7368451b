"""Held-out deviance and size of cross-validated models, for real classes and counts."""

import statistics
import subprocess
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

import families
from instances import Array
from report import Report, Skipped, figure
from sections import runs
from settings import BENCH, QUICK

FOLDS = 5
# The name, R package and response of each, and its family.
FROM_R = [
    ("Sonar", "mlbench", "Class", "binomial"),
    ("spam", "kernlab", "type", "binomial"),
    ("NMES1988", "AER", "visits", "poisson"),
]


def run(report: Report) -> None:
    report.table("Data", "Method", "Deviance a row", "Error rate", "Size", "Time")
    _compare(report, "breast cancer", "binomial", *families.breast_cancer(0))
    for name, package, response, family in FROM_R[: 1 if QUICK else None]:
        try:
            runs.require_r(package)
        except Skipped as reason:
            report.row(name, f"skipped: {reason}", "", "", "", "")
            continue
        script = ["Rscript", str(BENCH / "solvers/datasets.R"), name, package, response]
        lines = subprocess.check_output(script, text=True).splitlines()
        table = np.loadtxt(lines, delimiter=",", skiprows=1)
        _compare(report, name, family, table[:, 1:], table[:, 0])
    report.note(
        f"Means over {FOLDS} held-out parts, with the deviance's standard error. Each method has "
        f"its defaults, {FOLDS} folds of its own, every core and the same standardised rows. "
        "LogisticRegressionCV has an ℓ1 penalty and liblinear, and scores by deviance as we do."
    )


def _methods(family: str) -> dict[str, Callable[[], Any]]:
    import abess
    from sklearn.linear_model import LogisticRegressionCV

    import l0bnb

    ours = {"cv": FOLDS, "n_jobs": -1, "progress": False}
    if family == "poisson":
        return {
            "L0L2RegressorCV": lambda: l0bnb.L0L2RegressorCV(family=family, **ours),
            "abess": lambda: abess.PoissonRegression(cv=FOLDS, thread=0),
        }
    lasso = {"l1_ratios": [1], "solver": "liblinear", "scoring": "neg_log_loss", "random_state": 0}
    return {
        "L0L2ClassifierCV": lambda: l0bnb.L0L2ClassifierCV(**ours),
        "LogisticRegressionCV": lambda: LogisticRegressionCV(cv=FOLDS, n_jobs=-1, **lasso),
        "abess": lambda: abess.LogisticRegression(cv=FOLDS, thread=0),
    }


def _compare(report: Report, name: str, family: str, X: Array, y: Array) -> None:
    parts = np.array_split(np.random.default_rng(0).permutation(len(y)), FOLDS)
    for method, make in _methods(family).items():
        scores = []
        for at, test in enumerate(parts):
            train = np.concatenate(parts[:at] + parts[at + 1 :])
            Z = (X - X[train].mean(axis=0)) / X[train].std(axis=0)
            scores.append(_score(make(), family, Z[train], y[train], Z[test], y[test]))
        deviances, errors, sizes, times = zip(*scores, strict=True)
        spread = statistics.stdev(deviances) / FOLDS**0.5
        report.row(
            *(f"{name}, {len(y):,} × {X.shape[1]}", method),
            f"{statistics.mean(deviances):.3f} ± {spread:.3f}",
            f"{statistics.mean(errors):.3f}" if family == "binomial" else "",
            *(f"{statistics.mean(sizes):.1f}", figure(statistics.mean(times), " s")),
        )


def _score(
    model: Any, family: str, X: Array, y: Array, X_test: Array, y_test: Array
) -> tuple[float, float, int, float]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        start = time.perf_counter()
        model.fit(X, y)
        took = time.perf_counter() - start
    coef = np.ravel(model.coef_)
    link = X_test @ coef + np.ravel(model.intercept_)[0]
    deviance = families.deviance(family, y_test, link) / len(y_test)
    return deviance, float(np.mean((link > 0) != y_test)), int(np.count_nonzero(coef)), took
