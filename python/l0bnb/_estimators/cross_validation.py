"""Fits a grid of models to each fold, through joblib, and compares their held-out errors."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from joblib import Parallel, delayed, effective_n_jobs
from numpy.typing import NDArray

from .._data.labels import listed
from .._family import GAUSSIAN, mean_deviance
from .._progress import Display
from .._solve import gridsolve_quietly
from .cores import thread_share
from .cv_rules import Choice, choose
from .training_data import TrainingData

Rows = NDArray[np.intp]


class Fold(NamedTuple):
    """Row numbers. They may repeat, and the two sets need not cover all rows."""

    train: Rows
    test: Rows


class Grid(NamedTuple):
    """The candidates of one lambda_2, which one `gridsolve` fits together."""

    lambda_2: float
    k: Any
    lambda_0: Any


class _Fit(NamedTuple):
    """What is kept of one candidate's fit to one fold."""

    params: dict[str, Any]
    test_loss: float
    nonzeros: int
    status: str
    gap: float
    note: str
    edge_warning: str


class Search(NamedTuple):
    table: dict[str, Any]
    """What becomes `cv_results_`."""
    choice: Choice
    edge_warnings: list[str]
    """For each candidate, what to tell the user if it is chosen."""
    cut_short: list[str]
    """The note of each fit that ended at a node limit."""


def usable_folds(splits: Iterable[tuple[Any, Any]], data: TrainingData) -> list[Fold]:
    """Return the splits whose held-out rows have any weight."""
    weights = data.weights
    rows = np.arange(len(weights))
    folds = []
    for number, split in enumerate(splits):
        try:
            fold = Fold(*(rows[part] if len(part) else rows[:0] for part in map(np.asarray, split)))
        except IndexError as error:
            raise ValueError(f"split {number} of cv does not index X's rows: {error}") from error
        if not weights[fold.test].any():
            continue
        if not weights[fold.train].any():
            raise ValueError(f"split {number} of cv has no training row of positive weight")
        _check_classes(number, fold, data)
        folds.append(fold)
    if not folds:
        raise ValueError("cv gave no split with a held-out row of positive weight")
    return folds


def _check_classes(number: int, fold: Fold, data: TrainingData) -> None:
    """The library would refuse such a fold too, but knows neither its number nor the labels."""
    for position, label in enumerate([] if data.classes is None else data.classes.tolist()):
        members = (data.y == position) & (data.weights > 0)
        if members.any() and not members[fold.train].any():
            advice = "Use stratified folds, or spread that class over more groups"
            if members.sum() == 1:
                advice = "Cross-validation needs at least two: use L0L2Classifier"
            raise ValueError(
                f"split {number} of cv has no training row of the class {listed([label])}, "
                f"which has {members.sum()} of the {len(members)} rows. {advice}"
            )


def loss_name(family: str) -> str:
    """Return what `cv_results_` calls the held-out loss."""
    return "test_mse" if family == GAUSSIAN else "test_deviance"


def cross_validate(
    data: TrainingData,
    folds: Sequence[Fold],
    grids: Sequence[Grid],
    options: Mapping[str, Any],
    *,
    n_jobs: int | None,
    progress: bool | None,
) -> Search:
    """Fit each grid to each fold, and compare the candidates."""
    tasks = len(folds) * len(grids)
    fitter = _FoldFitter(data, options, jobs=min(effective_n_jobs(n_jobs), tasks))
    # The data is bound to each task. Given as an argument, joblib would leave it on one Dask
    # worker, and the loss of that worker would end the run.
    calls = (delayed(partial(fitter.fit, fold, grid))() for fold in folds for grid in grids)
    by_fold: list[list[_Fit]] = [[] for _ in folds]
    display = Display(progress)
    try:
        for done, fits in enumerate(_workers(n_jobs)(calls)):
            by_fold[done // len(grids)] += fits
            display.show(f"cross-validation, {done + 1}/{tasks} paths", last=done + 1 == tasks)
    except KeyboardInterrupt:
        # One fold's models must not pass for the work so far.
        raise KeyboardInterrupt from None
    finally:
        fitter.abandoned = True
        display.close()
    fold_weights = [data.weights[fold.test].sum() for fold in folds]
    return _summarise(by_fold, fold_weights, loss_name(options["family"]))


def _workers(n_jobs: int | None) -> Any:
    """Threads share X, and a solve releases the GIL."""
    try:
        return Parallel(n_jobs, prefer="threads", return_as="generator")
    except ValueError:  # Some back ends, "multiprocessing" among them, return only at the end.
        return Parallel(n_jobs, prefer="threads")


@dataclass
class _FoldFitter:
    data: TrainingData
    options: Mapping[str, Any]
    jobs: int
    abandoned: bool = False
    """Stops the solves still running after an error or Ctrl-C: joblib cannot stop a thread."""

    def fit(self, fold: Fold, grid: Grid) -> list[_Fit]:
        X, y, weights, offset, *_ = self.data
        options = {**self.options, **grid._asdict()}
        if options["threads"] is None:
            options["threads"] = thread_share(self.jobs)
        # A row of no weight takes no part in centring, scaling or fitting, so X needs no copy.
        path = gridsolve_quietly(
            X,
            y,
            grid="cv",
            sample_weight=weights * np.bincount(fold.train, minlength=len(y)),
            offset=offset,
            progress=False,
            callback=lambda _: self.abandoned,
            **options,
        )
        test = fold.test[weights[fold.test] > 0]
        links = path.predict(X, offset=offset, link=True)[test].T
        losses = [mean_deviance(options["family"], y[test], each, weights[test]) for each in links]
        by_price = grid.lambda_0 is not None or options["penalty_factor"] is not None
        return [
            _Fit(
                {
                    "k": result.k,
                    "lambda_0": result.lambda_0 if by_price else None,
                    "lambda_2": result.lambda_2,
                },
                loss,
                len(result.support),
                result.status,
                result.gap,
                result.note,
                result._edge_warning,
            )
            for result, loss in zip(path, losses, strict=True)
        ]


def _summarise(by_fold: list[list[_Fit]], fold_weights: list[float], loss: str) -> Search:
    per_fit = {
        loss if field == "test_loss" else field: np.array(
            [[getattr(fit, field) for fit in fits] for fits in by_fold]
        )
        for field in ("test_loss", "nonzeros", "status", "gap")
    }
    params = [fit.params for fit in by_fold[0]]
    mean_nonzeros = per_fit["nonzeros"].mean(axis=0)
    by_size = params[0]["lambda_0"] is None
    complexity = [each["k"] for each in params] if by_size else mean_nonzeros
    choice = choose(per_fit[loss], fold_weights, complexity)

    results: dict[str, Any] = {"params": params}
    for name, value in params[0].items():
        if value is not None:
            results[f"param_{name}"] = np.array([each[name] for each in params])
    results[f"mean_{loss}"] = choice.mean
    results[f"sem_{loss}"] = choice.standard_error
    results["mean_nonzeros"] = mean_nonzeros
    for field, rows in per_fit.items():
        results.update((f"split{fold}_{field}", row) for fold, row in enumerate(rows))
    edge_warnings = [
        next((fit.edge_warning for fit in fits if fit.edge_warning), "")
        for fits in zip(*by_fold, strict=True)
    ]
    cut_short = [fit.note for fits in by_fold for fit in fits if fit.status == "node_limit"]
    return Search(results, choice, edge_warnings, cut_short)
