"""The scikit-learn estimators."""

import warnings
from collections.abc import Iterable
from math import inf, log
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

try:
    from sklearn.base import BaseEstimator, RegressorMixin
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.model_selection import check_cv
    from sklearn.utils.validation import check_is_fitted
except ModuleNotFoundError as missing:
    raise ImportError("l0bnb's estimators need scikit-learn: pip install scikit-learn") from missing

from ._arrays import Floats, as_vector
from ._cores import thread_share
from ._cross_validation import Grid, cross_validate, usable_folds
from ._cv_rules import default
from ._matrix import open_matrix, unwrap
from ._options import _columns
from ._result import Result
from ._solve import Columns, gridsolve, solve
from ._training_data import TrainingData, check_new_data, check_training_data

if TYPE_CHECKING:
    from typing import Self

NodeLimit = int | Literal["auto"] | None

_SHARED_OPTIONS = (
    "big_m",
    "normalize",
    "include",
    "exclude",
    "lower",
    "upper",
    "memory_limit",
    "threads",
)


class _SparseRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """What both estimators do once the penalties are known."""

    result_: Result

    @property
    def coef_(self) -> Floats:
        """One coefficient for each column, in the user's units."""
        check_is_fitted(self)
        return self.result_.coef

    @property
    def intercept_(self) -> float:
        """The intercept, or 0 without `fit_intercept`."""
        check_is_fitted(self)
        return self.result_.intercept

    def predict(self, X: Any) -> Floats:
        """Return the fitted values for new rows."""
        check_is_fitted(self)
        return self.result_.predict(check_new_data(self, X))

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "result_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _start_fit(self, X: Any, y: Any, sample_weight: Any) -> TrainingData:
        # A fit that fails must not leave the last model under the new data's column names.
        for name in [name for name in vars(self) if name.endswith("_") and name[0] != "_"]:
            delattr(self, name)
        _node_limit(self.node_limit, "final_node_limit")
        return check_training_data(self, X, y, sample_weight)

    def _options(self, **overrides: Any) -> dict[str, Any]:
        options = {name: getattr(self, name) for name in _SHARED_OPTIONS}
        if self.threads is None:
            options["threads"] = thread_share()
        return {**options, "intercept": self.fit_intercept, **overrides}

    def _sizes(self, X: Any) -> tuple[range, int]:
        """Return the sizes to try, and the largest that X allows."""
        most = int(default("max_nonzeros")[0]) if self.max_nonzeros is None else self.max_nonzeros
        if not isinstance(most, Integral) or most < 0:
            raise ValueError(f"max_nonzeros must be a whole number, 0 or more, not {most!r}")
        with open_matrix(X) as matrix:
            included, excluded = (
                0 if value is None else len(set(_columns(value, name, matrix)))
                for name, value in (("include", self.include), ("exclude", self.exclude))
            )
            possible = matrix.shape()[1] - excluded
        return range(included, max(included, min(int(most), possible)) + 1), possible

    def _solve(self, data: TrainingData, **problem: Any) -> None:
        unlimited = self.node_limit == "auto" and self.time_limit is not None
        self.result_ = result = solve(
            data.X,
            data.y,
            sample_weight=data.weights,
            gap_tol=self.gap_tol,
            time_limit=self.time_limit,
            node_limit=None if unlimited else _node_limit(self.node_limit, "final_node_limit"),
            progress=self.progress,
            **self._options(**problem),
        )
        if result.status != "optimal":
            advice = result.note or f"Raise {result.status}, or lambda_2, to close the gap."
            warnings.warn(
                f"The model is not proved best: the search reached its {result.status} "
                f"with a gap of {100 * result.gap:.3g}%. {advice}",
                ConvergenceWarning,
                stacklevel=3,
            )

    def _warn_if_cramped(self, sizes: range, possible: int) -> None:
        if self.max_nonzeros is None and len(self.result_.support) == sizes[-1] < possible:
            warnings.warn(
                f"The chosen model has {sizes[-1]} variables, the most that were tried. "
                "Set max_nonzeros to try larger ones.",
                stacklevel=3,
            )


class L0L2Regressor(_SparseRegressor):
    """Best-subset regression with a ridge penalty, and a proof.

    Minimises ½‖y - Xβ‖² + lambda_0·‖β‖₀ + lambda_2·‖β‖² on standardised data, with at most `k`
    nonzeros. Given neither `lambda_0` nor `k`, it takes the size whose model has the least
    extended BIC. A fit that ends unproved gives one `ConvergenceWarning`.

    Parameters
    ----------
    lambda_0, lambda_2, k
        As in `solve`.
    max_nonzeros
        The largest size to try, given neither `lambda_0` nor `k`. By default 20, or
        n / (1 + log p) if that is less.
    fit_intercept
        `solve`'s `intercept`.
    node_limit
        "auto" is a fixed budget, unless there is a `time_limit`. None is no limit.
    big_m, normalize, include, exclude, lower, upper
        As in `solve`.
    gap_tol, time_limit, memory_limit, threads, progress
        As in `solve`.

    Attributes
    ----------
    coef_, intercept_
        In the user's units.
    result_ : Result
        The model with its bound, gap and status.
    n_features_in_, feature_names_in_
        As throughout scikit-learn.
    """

    def __init__(
        self,
        lambda_0: float | None = None,
        lambda_2: float = 0.01,
        *,
        k: int | None = None,
        max_nonzeros: int | None = None,
        big_m: float = inf,
        fit_intercept: bool = True,
        normalize: bool = True,
        include: Columns | None = (),
        exclude: Columns | None = (),
        lower: Any = None,
        upper: Any = None,
        gap_tol: float = 1e-4,
        time_limit: float | None = None,
        node_limit: NodeLimit = "auto",
        memory_limit: int | None = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> None:
        self.lambda_0 = lambda_0
        self.lambda_2 = lambda_2
        self.k = k
        self.max_nonzeros = max_nonzeros
        self.big_m = big_m
        self.fit_intercept = fit_intercept
        self.normalize = normalize
        self.include = include
        self.exclude = exclude
        self.lower = lower
        self.upper = upper
        self.gap_tol = gap_tol
        self.time_limit = time_limit
        self.node_limit = node_limit
        self.memory_limit = memory_limit
        self.threads = threads
        self.progress = progress

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> "Self":
        """Find the best model. A whole-number weight equals that many copies of the row."""
        data = self._start_fit(X, y, sample_weight)
        if self.lambda_0 is not None or self.k is not None:
            self._solve(data, lambda_0=self.lambda_0, lambda_2=self.lambda_2, k=self.k)
            return self

        sizes, possible = self._sizes(data.X)
        # The criterion counts observations, and weights that are shares of one would count none.
        counts = data.weights / min(data.weights[data.weights > 0].mean(), 1)
        if self.max_nonzeros is None:
            # Larger subsets can fit pure noise, and the criterion would reward them for it.
            possible = min(possible, int(counts.sum() / (1 + log(data.X.shape[1]))) or 1)
            sizes = sizes[: max(possible - sizes.start, 0) + 1]
        chosen = gridsolve(
            data.X,
            data.y,
            lambda_2=self.lambda_2,
            k=sizes,
            sample_weight=counts,
            progress=self.progress,
            **self._options(**_trial_budget("auto", None)),
        ).best("ebic")
        self._solve(data, lambda_2=self.lambda_2, k=chosen.k, warm_start=chosen)
        self._warn_if_cramped(sizes, possible)
        return self


class L0L2RegressorCV(_SparseRegressor):
    """`L0L2Regressor` with its size or `lambda_0`, and its `lambda_2`, chosen by cross-validation.

    Each fold is standardised on its own training rows and has a budget of nodes, so that the
    answer repeats. The effort of proof goes to the chosen model, which is fitted to all rows.

    Parameters
    ----------
    lambda_0 : sequence, "auto" or None
        Values to try in place of sizes. "auto" takes those of `gridsolve`'s path on all rows.
    lambda_2 : float, sequence or None
        Values to try. By default a few, from a weak penalty to a strong one.
    k : int, sequence or None
        Sizes to try. Given neither `lambda_0` nor `k`, every size up to `max_nonzeros`.
    max_nonzeros
        Where the default sizes and the "auto" path end. By default 20.
    cv
        A number of folds, any scikit-learn splitter, or (train, test) pairs. By default 5 folds,
        not shuffled.
    rule : "min" or "1se"
        Take the least mean held-out error, or the smallest model within one standard error of it.
    n_jobs
        How many paths joblib fits at once. They share the cores. The answer does not depend on it.
    fold_node_limit, fold_gap_tol
        The budget and the gap for each fit to a fold. A limit of None is no limit.
    gap_tol, time_limit, node_limit
        As in `L0L2Regressor`, for the final model alone.
    big_m, fit_intercept, normalize, include, exclude, lower, upper, memory_limit, threads, progress
        As in `L0L2Regressor`, for every fit.

    Attributes
    ----------
    k_, lambda_0_, lambda_2_
        The chosen values. One that was not searched is None.
    cv_results_ : dict
        A table with a row for each candidate, which `pandas.DataFrame` takes as it is.
    best_index_
        The chosen row.
    coef_, intercept_, result_, n_features_in_, feature_names_in_
        As in `L0L2Regressor`.
    """

    def __init__(
        self,
        lambda_0: float | Iterable[float] | Literal["auto"] | None = None,
        lambda_2: float | Iterable[float] | None = None,
        *,
        k: int | Iterable[int] | None = None,
        max_nonzeros: int | None = None,
        cv: Any = None,
        rule: Literal["min", "1se"] = "min",
        n_jobs: int | None = None,
        fold_node_limit: NodeLimit = "auto",
        fold_gap_tol: float | None = None,
        big_m: float = inf,
        fit_intercept: bool = True,
        normalize: bool = True,
        include: Columns | None = (),
        exclude: Columns | None = (),
        lower: Any = None,
        upper: Any = None,
        gap_tol: float = 1e-4,
        time_limit: float | None = None,
        node_limit: NodeLimit = "auto",
        memory_limit: int | None = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> None:
        self.lambda_0 = lambda_0
        self.lambda_2 = lambda_2
        self.k = k
        self.max_nonzeros = max_nonzeros
        self.cv = cv
        self.rule = rule
        self.n_jobs = n_jobs
        self.fold_node_limit = fold_node_limit
        self.fold_gap_tol = fold_gap_tol
        self.big_m = big_m
        self.fit_intercept = fit_intercept
        self.normalize = normalize
        self.include = include
        self.exclude = exclude
        self.lower = lower
        self.upper = upper
        self.gap_tol = gap_tol
        self.time_limit = time_limit
        self.node_limit = node_limit
        self.memory_limit = memory_limit
        self.threads = threads
        self.progress = progress

    def fit(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> "Self":
        """Cross-validate, then fit the chosen model to all rows.

        Weights apply to the fits and to the held-out errors. `groups` goes to the splitter.
        """
        if self.rule not in ("min", "1se"):
            raise ValueError(f'rule must be "min" or "1se", not {self.rule!r}')
        data = self._start_fit(X, y, sample_weight)
        folds = usable_folds(check_cv(self.cv).split(unwrap(data.X), data.y, groups), data.weights)
        sizes, possible = self._sizes(data.X)
        budget = _trial_budget(self.fold_node_limit, self.fold_gap_tol)

        results, choice = cross_validate(
            data,
            folds,
            self._grids(data, sizes, budget),
            self._options(threads=self.threads, **budget),
            n_jobs=self.n_jobs,
            progress=self.progress,
        )
        self.cv_results_ = results
        self.best_index_ = choice.best if self.rule == "min" else choice.one_se
        chosen = results["params"][self.best_index_]
        self.k_: int | None = chosen["k"]
        self.lambda_0_: float | None = chosen["lambda_0"]
        self.lambda_2_: float = chosen["lambda_2"]
        self._solve(data, **chosen)
        if self.k is None and self.lambda_0 is None:
            self._warn_if_cramped(sizes, possible)
        return self

    def _grids(self, data: TrainingData, sizes: range, budget: dict[str, Any]) -> list[Grid]:
        ridges = (
            default("lambda_2") if self.lambda_2 is None else _values(self.lambda_2, "lambda_2")
        )
        k = None if self.k is None else _values(self.k, "k")
        if self.lambda_0 is None:
            return [Grid(lambda_2, k or sizes, None) for lambda_2 in ridges]
        if not (isinstance(self.lambda_0, str) and self.lambda_0 == "auto"):
            prices = _values(self.lambda_0, "lambda_0")
            return [Grid(lambda_2, k, prices) for lambda_2 in ridges]
        path = gridsolve(
            data.X,
            data.y,
            lambda_2=ridges,
            max_nonzeros=max(sizes[-1], 1),
            sample_weight=data.weights,
            progress=self.progress,
            **self._options(**budget),
        )
        return [
            Grid(lambda_2, k, [result.lambda_0 for result in path if result.lambda_2 == lambda_2])
            for lambda_2 in ridges
        ]


def _values(given: Any, name: str) -> list[float]:
    several = isinstance(given, Iterable) and not isinstance(given, (str, np.ndarray))
    values: list[float] = as_vector(list(given) if several else given, name).tolist()
    if not values:
        raise ValueError(f"{name} holds no values to try")
    return values


def _trial_budget(node_limit: NodeLimit, gap_tol: float | None) -> dict[str, Any]:
    """Return the limits for fits that only serve to compare candidates."""
    return {
        "node_limit": _node_limit(node_limit, "node_limit"),
        "gap_tol": default("gap_tol")[0] if gap_tol is None else gap_tol,
    }


def _node_limit(limit: NodeLimit, default_name: str) -> int | None:
    if not isinstance(limit, str):
        return limit
    if limit != "auto":
        raise ValueError(f'a node limit is a number, None or "auto", not {limit!r}')
    return int(default(default_name)[0])


# A pickle names its classes, and must outlive the private module that defines them.
L0L2Regressor.__module__ = L0L2RegressorCV.__module__ = "l0bnb"
