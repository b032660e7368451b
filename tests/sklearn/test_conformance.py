"""The estimators inside scikit-learn's own checks and tools."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.feature_selection import SelectFromModel
from sklearn.model_selection import GridSearchCV, GroupKFold, KFold, cross_validate
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PolynomialFeatures
from sklearn.utils.estimator_checks import (
    check_dataframe_column_names_consistency,
    parametrize_with_checks,
)

import sklearn
from l0bnb import L0L2Classifier, L0L2ClassifierCV, L0L2Regressor, L0L2RegressorCV
from plain_regression import TRUE_COLUMNS, assert_same_search, held_out_error, planted

both_estimators = pytest.mark.parametrize("estimator", [L0L2Regressor, L0L2RegressorCV])


# Some checks fit pure noise, where a budget may run out.
@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.filterwarnings("ignore:The chosen model has")
@parametrize_with_checks([L0L2Regressor(), L0L2Regressor(criterion="bic", k=4), L0L2RegressorCV()])
def test_defaults_and_a_criterion_pass_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.filterwarnings("ignore:The chosen model has")
@parametrize_with_checks(
    [
        L0L2Classifier(),
        L0L2ClassifierCV(),
        L0L2Regressor(family="poisson"),
        L0L2RegressorCV(family="poisson"),
    ]
)
def test_the_other_families_pass_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("estimator", [L0L2Regressor, L0L2RegressorCV, L0L2Classifier])
def test_column_names_are_held_to_scikit_learns_rules(estimator):
    check_dataframe_column_names_consistency(estimator.__name__, estimator())


def test_grid_search_scores_equal_enumeration():
    X, y = planted()
    search = GridSearchCV(
        L0L2Regressor(gap_tol=1e-10), {"k": [1, 3, 5]}, cv=3, scoring="neg_mean_squared_error"
    ).fit(X, y)
    expected = [
        np.mean([held_out_error(X, y, *rows, k=k, lambda_2=0.01) for rows in KFold(3).split(X)])
        for k in (1, 3, 5)
    ]
    np.testing.assert_allclose(-search.cv_results_["mean_test_score"], expected, rtol=1e-6)


@pytest.mark.parametrize("model", [L0L2Regressor(), L0L2RegressorCV(rule="1se")])
def test_select_from_model_keeps_the_true_columns(model):
    X, y = planted(n=200)
    frame = pd.DataFrame(X, columns=list("abcdefgh"))
    selector = SelectFromModel(model, threshold=1e-300).fit(frame, y)
    assert selector.get_feature_names_out().tolist() == ["b", "e", "g"]


def test_a_pipeline_passes_on_its_feature_names():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(100, 3)), columns=list("abc"))
    y = frame["a"] * frame["c"] + 0.1 * rng.normal(size=100)
    expand = PolynomialFeatures(include_bias=False).set_output(transform="pandas")
    pipeline = make_pipeline(expand, L0L2Regressor(k=1)).fit(frame, y)
    assert pipeline[-1].result_.selected == ["a c"]
    assert pipeline.score(frame, y) > 0.95


@pytest.mark.filterwarnings("ignore:The chosen model has")
@pytest.mark.parametrize("request_", [{}, {"groups": True}], ids=["unasked", "asked"])
def test_groups_are_routed_to_the_inner_splitter(request_):
    X, y = planted()
    with sklearn.config_context(enable_metadata_routing=True):
        model = L0L2RegressorCV(cv=GroupKFold(2), k=[1, 3]).set_fit_request(**request_)
        groups = {"groups": np.arange(60) % 6}
        fitted = cross_validate(model, X, y, cv=2, params=groups, return_estimator=True)
    assert [each.result_.support.tolist() for each in fitted["estimator"]] == [TRUE_COLUMNS] * 2


def test_groups_and_weights_are_routed_through_a_pipeline():
    X, y = planted()
    metadata = {"groups": np.arange(60) % 6, "sample_weight": 1 + np.arange(60) % 4}
    direct = L0L2RegressorCV(cv=GroupKFold(3)).fit(X, y, **metadata)
    with sklearn.config_context(enable_metadata_routing=True):
        model = L0L2RegressorCV(cv=GroupKFold(3)).set_fit_request(sample_weight=True)
        routed = clone(make_pipeline(model)).fit(X, y, **metadata)[-1]
    assert_same_search(routed, direct)


def test_groups_for_an_outer_splitter_pass_by_an_inner_one_that_takes_none():
    X, y = planted()
    groups = {"groups": np.arange(60) % 6}
    with sklearn.config_context(enable_metadata_routing=True):
        scores = cross_validate(L0L2RegressorCV(), X, y, cv=GroupKFold(2), params=groups)
    assert min(scores["test_score"]) > 0.8


@both_estimators
def test_a_clone_keeps_the_parameters_and_not_the_fit(estimator):
    model = estimator(k=2, include=[0], lower=0).fit(*planted())
    copy = clone(model)
    assert copy.get_params() == model.get_params()
    assert not hasattr(copy, "coef_")


@both_estimators
def test_a_pickle_names_no_private_module(estimator):
    assert b"l0bnb._" not in pickle.dumps(estimator(k=2).fit(*planted()))


@pytest.mark.parametrize(
    ("name", "extra"),
    [
        ("L0L2Regressor", "scikit-learn"),
        ("L0L2RegressorCV", "scikit-learn"),
        ("plots", "matplotlib"),
    ],
)
def test_a_missing_extra_is_named_only_when_it_is_needed(name, extra):
    program = (
        "import sys\n"
        "sys.modules.update(sklearn=None, joblib=None, matplotlib=None, dask=None)\n"
        "import l0bnb\n"
        "print(l0bnb.solve([[1.0], [2.0], [4.0]], [1.0, 2.0, 4.0], k=1).status)\n"
        f"l0bnb.{name}\n"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=False
    )
    assert run.stdout == "optimal\n"
    assert run.stderr.splitlines()[-1].startswith("ImportError")
    assert extra in run.stderr.splitlines()[-1]
