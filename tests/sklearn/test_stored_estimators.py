"""Estimators that an earlier release pickled. Never write a fixture again: add one."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.model_selection import KFold

from l0bnb import L0L2Regressor, L0L2RegressorCV, plots
from plain_regression import best_subset, held_out_error, planted

pytestmark = pytest.mark.filterwarnings(
    "ignore::sklearn.exceptions.InconsistentVersionWarning", "ignore:The chosen model has"
)

X, y = planted()
FRAME = pd.DataFrame(X, columns=list("abcdefgh"))


@pytest.fixture
def stored():
    path = Path(__file__).parent / "fixtures" / "estimators_format_1.pickle"
    return pickle.loads(path.read_bytes())


@pytest.mark.parametrize(
    ("name", "kind", "lambda_2"),
    [("regressor", L0L2Regressor, 0.05), ("cv", L0L2RegressorCV, 0.01)],
)
def test_a_stored_estimator_predicts_prints_and_fits_again(stored, name, kind, lambda_2):
    model = stored[name]
    coef, intercept = best_subset(X, y, k=3, lambda_2=lambda_2)
    assert type(model) is kind
    assert model.feature_names_in_.tolist() == FRAME.columns.tolist()
    assert model.result_.selected == ["b", "e", "g"]
    assert repr(model).startswith(kind.__name__)
    assert repr(model.result_).startswith("Result: optimal, 3 of 8 columns")
    np.testing.assert_allclose(model.predict(FRAME), intercept + X @ coef, rtol=1e-6)
    np.testing.assert_allclose(clone(model).fit(FRAME, y).coef_, coef, rtol=1e-6)


@pytest.mark.parametrize("name", ["classifier", "classifier cv", "poisson cv"])
def test_a_stored_estimator_of_another_family_predicts_as_it_did(name):
    """Each was stored with the arguments of its fit, and its predictions as lists."""
    path = Path(__file__).parent / "fixtures" / "estimators_format_3.pickle"
    model, arguments, predictions = pickle.loads(path.read_bytes())[name]
    for fitted in (model, clone(model).fit(FRAME, **arguments)):
        for method, expected in predictions.items():
            found = getattr(fitted, method)(FRAME, offset=arguments.get("offset"))
            are_labels = isinstance(expected[0], str)
            assert found.tolist() == (expected if are_labels else pytest.approx(expected, rel=1e-4))


def test_a_stored_cross_validation_keeps_its_table_and_draws_it(stored):
    model = stored["cv"]
    train, test = next(KFold(3).split(X))
    expected = [held_out_error(X, y, train, test, **each) for each in model.cv_results_["params"]]
    np.testing.assert_allclose(model.cv_results_["split0_test_mse"], expected, rtol=1e-6)
    assert (model.k_, model.lambda_2_, model.best_index_) == (3, 0.01, 2)
    assert "chosen" in plots.cv_curve(model).get_legend_handles_labels()[1]
