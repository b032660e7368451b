"""What the regressors do with a response of numbers or counts."""

from typing import Any

from sklearn.base import RegressorMixin
from sklearn.metrics import d2_tweedie_score, r2_score
from sklearn.utils.validation import column_or_1d

from .._data.arrays import Floats, as_numbers, as_vector
from .._data.vectors import read_response
from .._family import BINOMIAL, GAUSSIAN, POISSON, means
from .base import SparseEstimator
from .training_data import TrainingData, check_training_data


class Regression(RegressorMixin, SparseEstimator):  # type: ignore[misc]
    family: str = GAUSSIAN  # Formats 1 and 2 pickled none.

    @property
    def coef_(self) -> Floats:
        """One coefficient for each column, in the user's units."""
        return self._fitted().coef

    @property
    def intercept_(self) -> float:
        """The intercept, or 0 without `fit_intercept`."""
        return self._fitted().intercept

    def predict(self, X: Any, *, offset: Any = None) -> Floats:
        """Return the mean response for new rows. A fit with an `offset` needs one here."""
        return means(self._fitted().family, self._links(X, offset))

    def score(self, X: Any, y: Any, sample_weight: Any = None, *, offset: Any = None) -> float:
        """Return R², or for "poisson" the share of deviance explained, as `PoissonRegressor`."""
        predictions = self.predict(X, offset=offset)
        if self.result_.family == POISSON:
            return float(d2_tweedie_score(y, predictions, sample_weight=sample_weight, power=1))
        return float(r2_score(y, predictions, sample_weight=sample_weight))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.target_tags.positive_only = self.family == POISSON
        return tags

    def _family(self) -> str:
        return GAUSSIAN if self.family is None else self.family

    def _training_data(self, X: Any, y: Any, sample_weight: Any, offset: Any) -> TrainingData:
        if self.family == BINOMIAL:
            raise ValueError('for family "binomial", use L0L2Classifier or L0L2ClassifierCV')
        return check_training_data(self, X, y, sample_weight, offset, _read_numbers)


def _read_numbers(y: Any) -> Floats:
    return as_vector(column_or_1d(as_numbers(read_response(y), "y"), warn=True), "y")
