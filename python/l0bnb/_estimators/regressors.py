"""The estimators for numbers and counts, and their parameters."""

from collections.abc import Iterable
from math import inf
from typing import Any, Literal

from .._arguments import explains_unknown_arguments
from .._criterion import Criterion
from .._solve import Columns
from .base import NodeLimit
from .cv_fit import CrossValidatedFit
from .regression import Regression
from .single_fit import SingleFit


class L0L2Regressor(Regression, SingleFit):
    """Best-subset regression with a ridge penalty, and a proof.

    Minimises ½‖y - Xβ‖² + lambda_0·‖β‖₀ + lambda_2·‖β‖² on standardised data, with at most `k`
    nonzeros, or minimises a `criterion`. Given none of `lambda_0`, `k` and `criterion`, it takes
    the size whose model, unshrunken, has the least extended BIC. A fit that ends unproved gives one
    `ConvergenceWarning`.

    Parameters
    ----------
    lambda_0, lambda_2, k, criterion
        As in `solve`.
    max_nonzeros
        The largest size to try, given none of `lambda_0`, `k` and `criterion`. By default 20, or
        n / (1 + log p) if that is less.
    family : "gaussian" or "poisson"
        With "poisson", half the deviance is the first term, and `predict` gives the mean count.
    fit_intercept
        `solve`'s `intercept`.
    node_limit
        "auto" is a fixed budget, unless there is a `time_limit`. None sets no limit, as in `solve`.
    column_groups, hierarchy, penalty_factor
        As in `solve`.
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

    @explains_unknown_arguments
    def __init__(
        self,
        lambda_0: float | None = None,
        lambda_2: float | None = None,
        *,
        k: int | None = None,
        criterion: Criterion | None = None,
        max_nonzeros: int | None = None,
        family: str = "gaussian",
        column_groups: Any = None,
        hierarchy: bool = False,
        penalty_factor: Any = None,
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
        self._store(locals())


class L0L2RegressorCV(Regression, CrossValidatedFit):
    """`L0L2Regressor` with its size or `lambda_0`, and its `lambda_2`, chosen by cross-validation.

    Each fold is standardised on its own training rows and has a budget of nodes, so that the
    answer repeats. The effort of proof goes to the chosen model, which is fitted to all rows.
    With the default budgets, a fit may skip costly nodes where its node limit is unlikely to bring
    a proof. A node limit that you set turns that off.

    Parameters
    ----------
    lambda_0 : sequence, "auto" or None
        Values to try in place of sizes. "auto" takes those of `gridsolve`'s path on all rows.
    lambda_2 : float, sequence or None
        Values to try. By default a few, from a weak penalty to a strong one.
    k : int, sequence or None
        Sizes to try. Given neither `lambda_0` nor `k`, every size up to `max_nonzeros`, or
        with a `penalty_factor`, a fixed list of `lambda_0` with `k` at `max_nonzeros`.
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
        The budget and the gap for each fit to a fold. None sets no limit, as in `solve`.
    family : "gaussian" or "poisson"
        As in `L0L2Regressor`. The held-out error is the mean deviance.
    gap_tol, time_limit, node_limit
        As in `L0L2Regressor`, for the final model alone.
    column_groups, hierarchy, penalty_factor
        As in `solve`, for every fit. With groups, a size counts them.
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

    @explains_unknown_arguments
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
        family: str = "gaussian",
        column_groups: Any = None,
        hierarchy: bool = False,
        penalty_factor: Any = None,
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
        self._store(locals())
