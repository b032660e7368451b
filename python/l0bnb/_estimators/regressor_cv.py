"""The estimator that chooses a model by cross-validation."""

from collections.abc import Iterable
from math import inf
from typing import TYPE_CHECKING, Any, Literal

from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import check_cv
from sklearn.utils.metadata_routing import get_routing_for_object

from .._arguments import explains_unknown_arguments
from .._data.frames import check_same_order, is_pandas
from .._data.matrix import unwrap
from .._data.vectors import read_vector
from .._solve import Columns, gridsolve_quietly
from .._warnings import given_up_message, warn
from .base import NodeLimit, SparseRegressor, trial_budget
from .cross_validation import Grid, cross_validate, usable_folds
from .cv_rules import default
from .training_data import TrainingData

if TYPE_CHECKING:
    from typing import Self


class L0L2RegressorCV(SparseRegressor):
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
        self.max_nonzeros = max_nonzeros
        self.cv = cv
        self.rule = rule
        self.n_jobs = n_jobs
        self.fold_node_limit = fold_node_limit
        self.fold_gap_tol = fold_gap_tol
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
    def fit(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> "Self":
        """Cross-validate, then fit the chosen model to all rows.

        Weights apply to the fits and to the held-out errors. `groups` goes to the splitter.
        """
        if self.rule not in ("min", "1se"):
            raise ValueError(f'rule must be "min" or "1se", not {self.rule!r}')
        data = self._start_fit(X, y, sample_weight)
        base = unwrap(data.X)
        check_same_order(base.index if is_pandas(base) else None, groups, "groups")
        folds = usable_folds(check_cv(self.cv).split(base, data.y, groups), data.weights)
        budget = trial_budget(self.fold_node_limit, self.fold_gap_tol)
        budget["may_give_up"] = self.fold_node_limit == "auto"
        grids, path_warnings = self._grids(data, budget)

        search = cross_validate(
            data,
            folds,
            grids,
            self._options(threads=self.threads, max_nonzeros=self.max_nonzeros, **budget),
            n_jobs=self.n_jobs,
            progress=self.progress,
        )
        self.cv_results_ = search.table
        self.best_index_ = search.choice.best if self.rule == "min" else search.choice.one_se
        chosen = search.table["params"][self.best_index_]
        self.k_: int | None = chosen["k"]
        self.lambda_0_: float | None = chosen["lambda_0"]
        self.lambda_2_: float = chosen["lambda_2"]
        self._solve(data, **chosen, may_give_up=self.node_limit == "auto")

        if budget["node_limit"] is None and search.cut_short and self.result_.status == "optimal":
            fits = len(folds) * len(search.edge_warnings)
            warn(f"In the folds, {given_up_message(search.cut_short, fits)}", ConvergenceWarning)
        on_folds = search.edge_warnings[self.best_index_]
        if at_edge := path_warnings.get((self.lambda_2_, self.lambda_0_), on_folds):
            warn(at_edge)
        return self

    def get_metadata_routing(self) -> Any:
        """Ask for `groups` as the splitter does, unless `set_fit_request` has said otherwise."""
        request = super().get_metadata_routing()
        if request.fit.requests.get("groups") is None:
            wanted = get_routing_for_object(self.cv).split.requests.get("groups", False)
            request.fit.add_request(param="groups", alias=wanted)
        return request

    def _grids(
        self, data: TrainingData, budget: dict[str, Any]
    ) -> tuple[list[Grid], dict[tuple[float, float | None], str]]:
        """Return the candidates, and the edge warnings of those that the automatic path gave."""
        ridges = (
            default("lambda_2") if self.lambda_2 is None else _values(self.lambda_2, "lambda_2")
        )
        k = None if self.k is None else _values(self.k, "k")
        if not (isinstance(self.lambda_0, str) and self.lambda_0 == "auto"):
            prices = None if self.lambda_0 is None else _values(self.lambda_0, "lambda_0")
            return [Grid(lambda_2, k, prices) for lambda_2 in ridges], {}
        most = default("max_nonzeros")[0] if self.max_nonzeros is None else self.max_nonzeros
        path = gridsolve_quietly(
            data.X,
            data.y,
            lambda_2=ridges,
            max_nonzeros=most or 1,
            sample_weight=data.weights,
            progress=self.progress,
            **self._options(**budget),
        )
        grids = [
            Grid(lambda_2, k, [result.lambda_0 for result in path if result.lambda_2 == lambda_2])
            for lambda_2 in ridges
        ]
        return grids, {(each.lambda_2, each.lambda_0): each._edge_warning for each in path}


def _values(given: Any, name: str) -> list[float]:
    values: list[float] = read_vector(given, name).tolist()
    if not values:
        raise ValueError(f"{name} holds no values to try")
    return values
