"""The estimator that fits one model."""

from math import inf
from typing import TYPE_CHECKING, Any

from .._arguments import explains_unknown_arguments
from .._criterion import Criterion
from .._solve import Columns, gridsolve_quietly
from .base import NodeLimit, SparseRegressor, trial_budget

if TYPE_CHECKING:
    from typing import Self


class L0L2Regressor(SparseRegressor):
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

    criterion: Criterion | None = None  # The first release pickled none.

    @explains_unknown_arguments
    def __init__(
        self,
        lambda_0: float | None = None,
        lambda_2: float | None = None,
        *,
        k: int | None = None,
        criterion: Criterion | None = None,
        max_nonzeros: int | None = None,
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
        self.lambda_0 = lambda_0
        self.lambda_2 = lambda_2
        self.k = k
        self.criterion = criterion
        self.max_nonzeros = max_nonzeros
        self.column_groups = column_groups
        self.hierarchy = hierarchy
        self.penalty_factor = penalty_factor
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

    @explains_unknown_arguments
    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> "Self":
        """Find the best model. A whole-number weight equals that many copies of the row."""
        data = self._start_fit(X, y, sample_weight)
        problem = {"lambda_0": self.lambda_0, "k": self.k, "criterion": self.criterion}
        if any(value is not None for value in problem.values()):
            self._solve(data, lambda_2=self.lambda_2, max_nonzeros=self.max_nonzeros, **problem)
            return self

        chosen = gridsolve_quietly(
            data.X,
            data.y,
            grid="ebic",
            lambda_2=self.lambda_2,
            max_nonzeros=self.max_nonzeros,
            sample_weight=data.weights,
            progress=self.progress,
            **self._options(**trial_budget("auto", None)),
        ).best("ebic")
        # Prices play no part in a choice of size, so with them the candidates are values of λ0.
        price = None if self.penalty_factor is None else chosen.lambda_0
        self._solve(
            data, lambda_0=price, lambda_2=self.lambda_2, k=chosen.k, warm_start=chosen.coef
        )
        return self
