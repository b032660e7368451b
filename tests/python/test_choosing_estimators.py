"""The estimators with a criterion, groups, hierarchy and prices, against enumeration."""

import pickle

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import GridSearchCV, KFold
from sklearn.preprocessing import PolynomialFeatures

from l0bnb import Interactions, L0L2Regressor, L0L2RegressorCV
from problems import NAMES, noise, planted
from set_enumeration import SetEnumeration

pytestmark = pytest.mark.filterwarnings("error", "ignore:The chosen model has")

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)
GROUPS = ["body", "drug", "body", "drug", "test", "cost"]
PRICES = [1, 3, 1, 3, 0.5, 0.1]
EXACT = {"fold_node_limit": None, "fold_gap_tol": 1e-10, "gap_tol": 1e-10}

BASE, NOISE = noise(60, 3)
PRODUCTS = PolynomialFeatures(include_bias=False).fit_transform(BASE)
CURVED = 2 * BASE[:, 0] * BASE[:, 2] + NOISE
# X as it is given, the same as an array, y and the options.
PROBLEMS = {
    "groups": (FRAME, X, y, {"column_groups": GROUPS}),
    "sparse groups": (scipy.sparse.csr_array(X), X, y, {"column_groups": GROUPS, "exclude": [0]}),
    "prices": (X, X, y, {"penalty_factor": PRICES}),
    "priced groups": (X, X, y, {"column_groups": GROUPS, "penalty_factor": PRICES}),
    "hierarchy": (Interactions(BASE), PRODUCTS, CURVED, {"hierarchy": True}),
}
each_problem = pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)


def best_fit(X, y, **options):
    """Return the best model's columns, intercept and coefficients."""
    truth = SetEnumeration(X, y, **options)
    columns = next(iter(truth.ranking()))
    coef = truth.coef(columns)
    return columns, truth.intercept(coef), coef


def held_out_error(X, y, train, test, **options):
    _, intercept, coef = best_fit(X[train], y[train], **options)
    return np.mean((y[test] - intercept - X[test] @ coef) ** 2)


@each_problem
@pytest.mark.parametrize(
    "goal", [{"criterion": "aic"}, {"criterion": 5, "k": 1}, {"lambda_0": 0.002}], ids=str
)
def test_a_regressor_equals_enumeration(problem, goal):
    given, values, response, options = problem
    weights = {"sample_weight": np.arange(60) % 3}
    model = clone(L0L2Regressor(**goal, **options, gap_tol=1e-9)).fit(given, response, **weights)
    model = pickle.loads(pickle.dumps(model))
    _, intercept, coef = best_fit(values, response, **goal, **options, **weights)
    assert model.coef_ == pytest.approx(coef)
    assert model.predict(given) == pytest.approx(intercept + values @ coef)


@each_problem
def test_by_default_a_regressor_finds_the_planted_model_under_its_options(problem):
    given, values, response, options = problem
    result = L0L2Regressor(**options, gap_tol=1e-9).fit(given, response).result_
    expected = (0, 2, 5) if "hierarchy" in options else (1, 3, 4)
    assert tuple(result.support) == ((1, 4) if options.keys() == {"penalty_factor"} else expected)
    point = {"k": result.k, "lambda_0": result.lambda_0}
    assert result.coef == pytest.approx(best_fit(values, response, **point, **options)[2])


@pytest.mark.parametrize("estimator", [L0L2Regressor, L0L2RegressorCV])
def test_with_prices_a_response_that_nothing_explains_gives_the_empty_model(estimator):
    model = estimator(penalty_factor=PRICES).fit(X, np.full(60, 2.0))
    assert (model.result_.selected, model.intercept_) == ([], 2)


@each_problem
def test_cross_validation_scores_each_candidate_as_enumeration_does(problem):
    given, values, response, options = problem
    model = L0L2RegressorCV(lambda_2=0.02, max_nonzeros=3, cv=2, **options, **EXACT)
    table = model.fit(given, response).cv_results_
    for fold, rows in enumerate(KFold(2).split(values)):
        errors = [held_out_error(values, response, *rows, **p, **options) for p in table["params"]]
        assert table[f"split{fold}_test_mse"] == pytest.approx(errors)
    chosen = table["params"][table["mean_test_mse"].argmin()]
    assert (model.lambda_0_ is not None) == ("penalty_factor" in options)
    assert model.coef_ == pytest.approx(best_fit(values, response, **chosen, **options)[2])


@pytest.mark.parametrize("lambda_0", ["auto", [0.3, 0.01, 1e-4]])
def test_prices_are_cross_validated_over_the_values_asked_for(lambda_0):
    options = {"column_groups": GROUPS, "penalty_factor": PRICES, "lambda_2": 0.02}
    model = L0L2RegressorCV(lambda_0, rule="1se", **options, **EXACT).fit(FRAME, y)
    assert model.k_ is None
    assert model.coef_ == pytest.approx(best_fit(X, y, lambda_0=model.lambda_0_, **options)[2])


def test_a_group_that_is_constant_in_one_fold_leaves_the_candidates_alike():
    rare = FRAME.assign(weight=np.arange(60) < 5)
    model = L0L2RegressorCV(lambda_2=0.01, column_groups=GROUPS, rule="1se").fit(rare, y)
    assert model.cv_results_["param_k"].tolist() == [0, 1, 2, 3, 4]
    assert model.result_.selected_groups == ["drug", "test"]


def test_criteria_are_compared_by_a_grid_search():
    criteria = ["aic", "bic", 150]
    search = GridSearchCV(
        L0L2Regressor(), {"criterion": criteria}, cv=2, scoring="neg_mean_squared_error"
    ).fit(X, y)
    rows = next(KFold(2).split(X))
    expected = [held_out_error(X, y, *rows, criterion=each) for each in criteria]
    assert -search.cv_results_["split0_test_score"] == pytest.approx(expected)


def test_a_ridge_beside_a_criterion_is_refused_only_if_it_was_given():
    assert L0L2Regressor(k=2).fit(X, y).result_.lambda_2 == 0.01
    assert L0L2Regressor(criterion="bic", lambda_2=0).fit(X, y).result_.lambda_2 == 0
    with pytest.raises(ValueError, match="lambda_2"):
        L0L2Regressor(criterion="bic", lambda_2=0.01).fit(X, y)


def test_an_unproved_criterion_warns_of_a_plain_gap():
    with pytest.warns(ConvergenceWarning) as caught:
        result = L0L2Regressor(criterion="aic", node_limit=1).fit(*noise(100, 70)).result_
    (message,) = (str(warning.message) for warning in caught)
    assert f"gap of {result.objective - result.lower_bound:.3g}" in message
    assert "%" not in message
