"""What the classifiers do with a response of two classes."""

from collections.abc import Mapping
from math import inf
from numbers import Real
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from sklearn.base import ClassifierMixin
from sklearn.metrics import accuracy_score
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import assert_all_finite, column_or_1d

from .._data.arrays import Floats
from .._data.labels import as_labels, counted, listed
from .._family import BINOMIAL, means
from .base import SparseEstimator
from .training_data import TrainingData, check_training_data

ClassWeight = Mapping[Any, float] | Literal["balanced"] | None


class Classification(ClassifierMixin, SparseEstimator):  # type: ignore[misc]
    classes_: NDArray[Any]

    @property
    def coef_(self) -> Floats:
        """A row of one coefficient for each column, for the log-odds of `classes_[1]`."""
        return self._fitted().coef[np.newaxis]

    @property
    def intercept_(self) -> Floats:
        """The intercept as an array of one, which is 0 without `fit_intercept`."""
        return np.array([self._fitted().intercept])

    def decision_function(self, X: Any, *, offset: Any = None) -> Floats:
        """Return the log-odds of `classes_[1]`. A fit with an `offset` needs one here."""
        return self._links(X, offset)

    def predict(self, X: Any, *, offset: Any = None) -> NDArray[Any]:
        """Return the likelier label for each row."""
        is_event = self._links(X, offset) > 0
        return self.classes_[is_event.astype(np.intp)]

    def predict_proba(self, X: Any, *, offset: Any = None) -> Floats:
        """Return the probabilities, with a column for each of `classes_`."""
        return means(BINOMIAL, self._log_odds_of_each(X, offset))

    def predict_log_proba(self, X: Any, *, offset: Any = None) -> Floats:
        """Return their logarithms, which stay finite where a probability rounds to zero."""
        return -np.logaddexp(0, -self._log_odds_of_each(X, offset))

    def score(self, X: Any, y: Any, sample_weight: Any = None, *, offset: Any = None) -> float:
        """Return the accuracy."""
        return float(accuracy_score(y, self.predict(X, offset=offset), sample_weight=sample_weight))

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False
        return tags

    def _log_odds_of_each(self, X: Any, offset: Any) -> Floats:
        links = self._links(X, offset)
        return np.column_stack([-links, links])

    def _family(self) -> str:
        return BINOMIAL

    def _training_data(self, X: Any, y: Any, sample_weight: Any, offset: Any) -> TrainingData:
        data = check_training_data(self, X, y, sample_weight, offset, self._read_labels)
        data = data._replace(classes=self.classes_)
        factors = _class_factors(self.class_weight, self.classes_.tolist(), data)
        return data._replace(weights=data.weights * factors[data.y.astype(np.intp)])

    def _read_labels(self, y: Any) -> Floats:
        """Record `classes_`, and return each row's position in them."""
        labels = column_or_1d(as_labels(y), warn=True)
        assert_all_finite(labels, input_name="y")
        check_classification_targets(labels)
        classes, positions = np.unique(labels, return_inverse=True)
        if len(classes) != 2:
            raise ValueError(
                f"Only binary classification is supported. y has {counted(classes.tolist())}"
                + ": wrap the estimator in OneVsRestClassifier" * (len(classes) > 2)
            )
        self.classes_ = classes
        return positions.astype(np.float64)


def _class_factors(class_weight: Any, classes: list[Any], data: TrainingData) -> Floats:
    if class_weight is None:
        return np.ones(2)
    if isinstance(class_weight, str) and class_weight == "balanced":
        totals = np.bincount(data.y.astype(np.intp), data.weights)
        # The library names a class that has no weight.
        return np.asarray(totals.mean() / totals) if totals.all() else np.ones(2)
    if not isinstance(class_weight, Mapping):
        raise ValueError(f'class_weight is a dict, "balanced" or None, not {class_weight!r:.60}')
    for label, factor in class_weight.items():
        if label not in classes:
            raise ValueError(
                f"class_weight has the label {listed([label])}, but y has {listed(classes)}"
            )
        if not (isinstance(factor, Real) and 0 < float(factor) < inf):
            raise ValueError(
                f"class_weight must be finite and above zero, but is {factor!r} for {label!r}"
            )
    return np.array([class_weight.get(label, 1) for label in classes], np.float64)
