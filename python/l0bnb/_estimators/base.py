"""What both estimators do once the penalties are known."""

import warnings
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal

from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.validation import check_is_fitted

from .._arrays import Floats
from .._matrix import open_matrix
from .._options import _columns
from .._result import Result
from .._solve import solve
from .cores import thread_share
from .cv_rules import default
from .training_data import TrainingData, check_new_data, check_training_data

if TYPE_CHECKING:
    pass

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


class SparseRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """Fits one model, warns if it is not proved, and predicts from it."""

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
