"""The fit of one model, whose size the extended BIC chooses unless the user has."""

from typing import TYPE_CHECKING, Any

from .._arguments import explains_unknown_arguments
from .._criterion import Criterion
from .._solve import gridsolve_quietly
from .base import SparseEstimator, trial_budget

if TYPE_CHECKING:
    from typing import Self


class SingleFit(SparseEstimator):
    criterion: Criterion | None = None  # The first release pickled none.

    @explains_unknown_arguments
    def fit(self, X: Any, y: Any, sample_weight: Any = None, *, offset: Any = None) -> "Self":
        """Find the best model. A whole-number weight equals that many copies of the row.

        An `offset` is added to the linear predictor, and is then needed to predict.
        """
        data = self._start_fit(X, y, sample_weight, offset)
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
            offset=data.offset,
            progress=self.progress,
            **self._options(**trial_budget("auto", None)),
        ).best("ebic")
        # Prices play no part in a choice of size, so with them the candidates are values of λ0.
        price = None if self.penalty_factor is None else chosen.lambda_0
        self._solve(
            data, lambda_0=price, lambda_2=self.lambda_2, k=chosen.k, warm_start=chosen.coef
        )
        return self
