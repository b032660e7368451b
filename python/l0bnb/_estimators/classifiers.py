"""The estimators for two classes, and their parameters."""

from collections.abc import Iterable
from math import inf
from typing import Any, Literal

from .._arguments import explains_unknown_arguments
from .._criterion import Criterion
from .._solve import Columns
from .base import NodeLimit
from .classification import Classification, ClassWeight
from .cv_fit import CrossValidatedFit
from .single_fit import SingleFit


class L0L2Classifier(Classification, SingleFit):
    """Best-subset logistic regression for two classes, with a ridge penalty and a proof.

    It is `L0L2Regressor` with half the logistic deviance as its loss, and takes the same
    parameters but for `family`.

    Parameters
    ----------
    class_weight : dict, "balanced" or None
        Multiplies the `sample_weight` of each class's rows. A label that is left out has 1.
        "balanced" gives the two classes the same total weight.

    Attributes
    ----------
    classes_
        The two labels, sorted. The second is the event.
    coef_, intercept_
        For the log-odds of the event, in the user's units. Their shapes are (1, p) and (1,).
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
        class_weight: ClassWeight = None,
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


class L0L2ClassifierCV(Classification, CrossValidatedFit):
    """`L0L2Classifier` with its size or `lambda_0`, and its `lambda_2`, chosen by cross-validation.

    It scores by held-out deviance, and takes the parameters of `L0L2RegressorCV` but for `family`.

    Parameters
    ----------
    cv
        A number of stratified folds, any scikit-learn splitter, or (train, test) pairs. By default
        5 stratified folds, not shuffled.
    class_weight : dict, "balanced" or None
        As in `L0L2Classifier`. It is worked out once from all rows, and weights the held-out
        deviance too.

    Attributes
    ----------
    k_, lambda_0_, lambda_2_, cv_results_, best_index_
        As in `L0L2RegressorCV`.
    classes_, coef_, intercept_, result_, n_features_in_, feature_names_in_
        As in `L0L2Classifier`.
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
        class_weight: ClassWeight = None,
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
