"""The fit that chooses its model by cross-validation."""

from typing import TYPE_CHECKING, Any

from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import check_cv
from sklearn.utils.metadata_routing import get_routing_for_object

from .._arguments import explains_unknown_arguments
from .._data.frames import check_same_order, is_pandas
from .._data.matrix import unwrap
from .._data.vectors import read_vector
from .._solve import gridsolve_quietly
from .._warnings import given_up_message, warn
from .base import SparseEstimator, trial_budget
from .cross_validation import Grid, cross_validate, usable_folds
from .cv_rules import default
from .training_data import TrainingData

if TYPE_CHECKING:
    from typing import Self


class CrossValidatedFit(SparseEstimator):
    @explains_unknown_arguments
    def fit(
        self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None, *, offset: Any = None
    ) -> "Self":
        """Cross-validate, then fit the chosen model to all rows.

        Weights apply to the fits and to the held-out errors. `groups` goes to the splitter.
        An `offset` is added to the linear predictor, and is then needed to predict.
        """
        if self.rule not in ("min", "1se"):
            raise ValueError(f'rule must be "min" or "1se", not {self.rule!r}')
        data = self._start_fit(X, y, sample_weight, offset)
        base = unwrap(data.X)
        check_same_order(base.index if is_pandas(base) else None, groups, "groups")
        splitter = check_cv(self.cv, data.y, classifier=data.classes is not None)
        folds = usable_folds(splitter.split(base, data.y, groups), data)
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
            offset=data.offset,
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
