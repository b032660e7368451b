"""What all estimators do once the penalties are known."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from sklearn.base import BaseEstimator
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.validation import check_is_fitted

from .._arguments import complaint_about
from .._data.arrays import Floats
from .._result import Result
from .._solve import solve_quietly
from .._warnings import warn, warn_of_false_predictors
from .cores import thread_share
from .cv_rules import default
from .new_data import checked_links
from .training_data import TrainingData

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
    "column_groups",
    "hierarchy",
    "penalty_factor",
    "memory_limit",
    "threads",
)


class SparseEstimator(BaseEstimator):  # type: ignore[misc]
    """Fits one model, warns if it is not proved, and predicts from it.

    An estimator joins a kind of response, `Regression` or `Classification`, to a way to fit.
    """

    result_: Result
    # An estimator from the first release was pickled without these.
    column_groups: Any = None
    hierarchy: bool = False
    penalty_factor: Any = None

    def set_params(self, **params: Any) -> "Self":
        """Set parameters, as throughout scikit-learn."""
        own = [name.partition("__")[0] for name in params]
        if complaint := complaint_about(own, self.get_params(deep=False)):
            raise ValueError(f"Invalid parameter for {type(self).__name__}: {complaint}")
        super().set_params(**params)
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "result_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _store(self, arguments: dict[str, Any]) -> None:
        """Keep a constructor's arguments as they are."""
        for name, value in arguments.items():
            if name != "self":
                setattr(self, name, value)

    def _family(self) -> str:
        raise NotImplementedError

    def _training_data(self, X: Any, y: Any, sample_weight: Any, offset: Any) -> TrainingData:
        raise NotImplementedError

    def _fitted(self) -> Result:
        check_is_fitted(self)
        return self.result_

    def _links(self, X: Any, offset: Any) -> Floats:
        return checked_links(self, self._fitted(), X, offset)

    def _start_fit(self, X: Any, y: Any, sample_weight: Any, offset: Any) -> TrainingData:
        # A fit that fails must not leave the last model under the new data's column names.
        for name in [name for name in vars(self) if name.endswith("_") and name[0] != "_"]:
            delattr(self, name)
        _node_limit(self.node_limit, "final_node_limit")
        return self._training_data(X, y, sample_weight, offset)

    def _options(self, **overrides: Any) -> dict[str, Any]:
        options = {name: getattr(self, name) for name in _SHARED_OPTIONS}
        if self.threads is None:
            options["threads"] = thread_share()
        return {**options, "family": self._family(), "intercept": self.fit_intercept, **overrides}

    def _solve(self, data: TrainingData, **problem: Any) -> None:
        unlimited = self.node_limit == "auto" and self.time_limit is not None
        result = solve_quietly(
            data.X,
            data.y,
            sample_weight=data.weights,
            offset=data.offset,
            gap_tol=self.gap_tol,
            time_limit=self.time_limit,
            node_limit=None if unlimited else _node_limit(self.node_limit, "final_node_limit"),
            progress=self.progress,
            **self._options(**problem),
        )
        y = data.y
        if data.classes is not None:  # The library saw only their positions.
            result = replace(result, classes=tuple(data.classes.tolist()))
            y = data.classes[y.astype(int)]
        self.result_ = result
        if result._gap_warning:
            warn(result._gap_warning, ConvergenceWarning)
        if result.separated and result.note not in result._gap_warning:
            warn(result.note)
        warn_of_false_predictors(result.selected, data.X, y, data.y_name)


def trial_budget(node_limit: NodeLimit, gap_tol: float | None) -> dict[str, Any]:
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
