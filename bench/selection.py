"""How well L0L2RegressorCV chooses a model, beside LassoCV and abess.

    python bench/selection.py [--quick] [--data DIR] [--json FILE]

Each method has its defaults, five folds, every core, and the same standardised training rows.
"""

import argparse
import json
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from abess import LinearRegression as Abess
from numpy.typing import NDArray
from sklearn.datasets import load_diabetes
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LassoCV
from sklearn.model_selection import KFold
from sklearn.preprocessing import StandardScaler

from l0bnb import L0L2RegressorCV

Array = NDArray[np.float64]

FOLDS = 5
REPEATS = 5
TEST_ROWS = 5000
METHODS: dict[str, Callable[[], Any]] = {
    "L0L2RegressorCV": lambda: L0L2RegressorCV(cv=FOLDS, n_jobs=-1, progress=False),
    "LassoCV": lambda: LassoCV(cv=FOLDS, n_jobs=-1),
    "abess": lambda: Abess(cv=FOLDS, thread=0),
}


@dataclass(frozen=True)
class Design:
    """Gaussian columns with correlation rho^|i-j|, and k evenly spaced coefficients of 1."""

    n: int
    p: int
    k: int
    rho: float
    snr: float


DESIGNS = {
    "clear": Design(n=200, p=500, k=8, rho=0.3, snr=5),
    "correlated": Design(n=150, p=100, k=8, rho=0.9, snr=5),
    "noisy": Design(n=150, p=100, k=8, rho=0.3, snr=0.5),
}
FILES = ("hitters.csv", "diabetes64.csv.gz", "riboflavin.csv.gz")


@dataclass(frozen=True)
class Trial:
    """Rows to fit and rows to judge by. `truth` lists the planted columns."""

    X: Array
    y: Array
    X_test: Array
    y_test: Array
    truth: frozenset[int] | None = None


@dataclass(frozen=True)
class Score:
    error: float
    size: int
    false: int | None
    missed: int | None
    seconds: float
    gap: float | None


def planted_trials(design: Design, repeats: int) -> Iterator[Trial]:
    n, rho = design.n, design.rho
    truth = np.arange(design.k) * design.p // design.k
    for seed in range(repeats):
        rng = np.random.default_rng(seed)
        X = rng.standard_normal((n + TEST_ROWS, design.p))
        for j in range(1, design.p):
            X[:, j] = rho * X[:, j - 1] + np.sqrt(1 - rho**2) * X[:, j]
        signal = X[:, truth].sum(axis=1)
        y = signal + rng.normal(scale=np.sqrt(signal.var() / design.snr), size=len(X))
        yield Trial(X[:n], y[:n], X[n:], y[n:], frozenset(truth.tolist()))


def real_trials(X: Array, y: Array, repeats: int) -> Iterator[Trial]:
    """Hold out each part in turn. Rows are shuffled, since the methods' own folds are not."""
    order = np.random.default_rng(0).permutation(len(y))
    X, y = X[order], y[order]
    for train, test in KFold(repeats).split(X):
        yield Trial(X[train], y[train], X[test], y[test])


def problems(files: list[Path], quick: bool) -> Iterator[tuple[str, Iterator[Trial]]]:
    for name, design in list(DESIGNS.items())[: 1 if quick else None]:
        label = f"{name}: {design.n} x {design.p}, ρ {design.rho}, SNR {design.snr}"
        yield label, planted_trials(design, 1 if quick else REPEATS)
    yield "diabetes: 442 x 10", real_trials(*load_diabetes(return_X_y=True), REPEATS)
    for file in files[: 1 if quick else None]:
        table = np.loadtxt(file, delimiter=",", skiprows=1)
        X, y = table[:, 1:], table[:, 0]
        yield f"{file.name.split('.')[0]}: {len(y)} x {X.shape[1]}", real_trials(X, y, REPEATS)


def score(model: Any, trial: Trial) -> Score:
    scaler = StandardScaler().fit(trial.X)
    X = scaler.transform(trial.X)
    start = time.perf_counter()
    model.fit(X, trial.y)
    seconds = time.perf_counter() - start

    residual = trial.y_test - model.predict(scaler.transform(trial.X_test))
    chosen, truth = set(np.flatnonzero(model.coef_).tolist()), trial.truth
    return Score(
        error=float(np.mean(residual**2) / np.mean((trial.y_test - trial.y.mean()) ** 2)),
        size=len(chosen),
        false=None if truth is None else len(chosen - truth),
        missed=None if truth is None else len(truth - chosen),
        seconds=seconds,
        gap=model.result_.gap if isinstance(model, L0L2RegressorCV) else None,
    )


def table_row(problem: str, method: str, scores: list[Score]) -> str:
    def mean(field: str, form: str) -> str:
        values = [getattr(each, field) for each in scores]
        return "" if None in values else format(np.mean(values), form)

    error = mean("error", ".3f")
    if len(scores) > 1:
        spread = np.std([each.error for each in scores], ddof=1) / np.sqrt(len(scores))
        error += f" ± {spread:.3f}"
    counts = [mean(field, ".1f") for field in ("size", "false", "missed")]
    cells = [problem, method, error, *counts, mean("seconds", ".2f"), mean("gap", ".1%")]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--quick", action="store_true", help="a few small problems")
    parser.add_argument("--data", type=Path, help="the folder with the real data sets")
    parser.add_argument("--json", type=Path, help="where to write every trial's figures")
    arguments = parser.parse_args()
    at_hand = [file for file in FILES if arguments.data and (arguments.data / file).exists()]
    files = [arguments.data / file for file in at_hand]
    # The table shows our gaps.
    warnings.simplefilter("ignore", ConvergenceWarning)
    warnings.filterwarnings("ignore", "The chosen model has")

    print("| Data | Method | Held-out error | Size | False | Missed | Seconds | Gap |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    figures = {}
    for problem, trials in problems(files, arguments.quick):
        print(problem, file=sys.stderr)
        scores: dict[str, list[Score]] = {method: [] for method in METHODS}
        for trial in trials:
            for method, make in METHODS.items():
                scores[method].append(score(make(), trial))
        for row, method in enumerate(METHODS):
            print(table_row("" if row else problem, method, scores[method]), flush=True)
        figures[problem] = {method: list(map(asdict, each)) for method, each in scores.items()}

    print(
        "\nHeld-out error is the mean squared error over that of the training mean, ± its standard "
        "error. Figures are means over seeds for planted data, which has 8 true variables, and "
        "over held-out fifths for real data. Gap is that of our final model."
    )
    if missing := [file for file in FILES if file not in at_hand]:
        print(f"\nSkipped {', '.join(missing)}. Name their folder with `make bench DATA=folder`.")
    if arguments.json:
        arguments.json.write_text(json.dumps(figures, indent=1))


if __name__ == "__main__":
    main()
