"""Cross-validation against enumeration on copied rows."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from sklearn.model_selection import (
    GroupKFold,
    KFold,
    LeaveOneOut,
    PredefinedSplit,
    RepeatedKFold,
    ShuffleSplit,
    TimeSeriesSplit,
)

from l0bnb import L0L2RegressorCV
from plain_regression import EXACT, TRUE_COLUMNS, best_subset, held_out_error, planted

# These grids are short, so that they can be enumerated.
pytestmark = pytest.mark.filterwarnings("ignore:The chosen model")

ROWS = np.arange(30)
RESAMPLED = np.random.default_rng(0).integers(30, size=(3, 30))


def assert_errors_equal_enumeration(model, X, y, splits):
    for number, (train, test) in enumerate(splits):
        expected = [
            held_out_error(X, y, train, test, **each) for each in model.cv_results_["params"]
        ]
        np.testing.assert_allclose(
            model.cv_results_[f"split{number}_test_mse"], expected, rtol=1e-6
        )


@pytest.mark.parametrize(
    "cv",
    [
        KFold(4),
        LeaveOneOut(),
        RepeatedKFold(n_splits=2, n_repeats=2, random_state=0),
        ShuffleSplit(3, train_size=15, test_size=5, random_state=0),
        TimeSeriesSplit(2, gap=2),
        PredefinedSplit(np.where(ROWS < 20, -1, 0)),
        pytest.param([(rows, np.setdiff1d(ROWS, rows)) for rows in RESAMPLED], id="bootstrap"),
        pytest.param([(ROWS[:20], [25, 25, 25, 3, -1])], id="repeated test rows"),
        pytest.param([(ROWS < 20, ROWS >= 20), (ROWS >= 10, ROWS < 10)], id="masks"),
    ],
    ids=lambda cv: type(cv).__name__,
)
def test_each_fold_is_fitted_to_its_training_rows_alone(cv):
    X, y = planted(n=30)
    model = L0L2RegressorCV(k=[0, 1, 2], lambda_2=[0.01, 0.5], cv=cv, **EXACT).fit(X, y)
    assert_errors_equal_enumeration(model, X, y, cv if isinstance(cv, list) else cv.split(X))


def test_a_held_out_outlier_does_not_reach_the_scaling():
    X, y = planted(n=30)
    X[29], y[29] = 1e30, -1e30
    splits = [(ROWS[:20], ROWS[20:29])]
    model = L0L2RegressorCV(k=[0, 2], lambda_2=0.5, cv=splits, **EXACT).fit(X, y)
    assert_errors_equal_enumeration(model, X, y, splits)


def test_groups_go_to_the_splitter():
    X, y = planted(n=30)
    groups = ROWS % 3
    model = L0L2RegressorCV(k=[1, 2], cv=GroupKFold(3), **EXACT).fit(X, y, groups=groups)
    assert_errors_equal_enumeration(model, X, y, GroupKFold(3).split(X, y, groups))


@pytest.mark.parametrize(
    "grid",
    [
        {"lambda_0": [0.001, 0.1, 0.02]},
        {"lambda_0": "auto"},
        {"lambda_0": [0.1, 0.001], "k": [1, 4]},
    ],
)
def test_a_search_over_lambda_0_equals_enumeration(grid):
    X, y = planted()
    model = L0L2RegressorCV(lambda_2=[0.001, 0.1], cv=2, **grid, **EXACT).fit(X, y)
    assert_errors_equal_enumeration(model, X, y, KFold(2).split(X))
    coef, _ = best_subset(X, y, k=model.k_, lambda_0=model.lambda_0_, lambda_2=model.lambda_2_)
    np.testing.assert_allclose(model.coef_, coef, rtol=1e-6)
    assert set(TRUE_COLUMNS) <= set(model.result_.support)


def test_the_two_rules_follow_their_definitions():
    X, y = planted(noise=4, seed=3)
    splits = list(KFold(5).split(X))
    errors = np.array(
        [[held_out_error(X, y, *rows, k=k, lambda_2=0.01) for k in range(9)] for rows in splits]
    )
    mean, sem = errors.mean(axis=0), errors.std(axis=0, ddof=1) / np.sqrt(5)
    least = mean.argmin()
    smallest = np.flatnonzero(mean <= mean[least] + sem[least])[0]
    assert smallest < least

    for rule, k in (("min", least), ("1se", smallest)):
        model = L0L2RegressorCV(lambda_2=0.01, rule=rule, **EXACT).fit(X, y)
        assert (model.k_, model.lambda_0_, model.lambda_2_, model.best_index_) == (k, None, 0.01, k)
        np.testing.assert_allclose(model.coef_, best_subset(X, y, k=k, lambda_2=0.01)[0], rtol=1e-6)
        np.testing.assert_allclose(model.cv_results_["mean_test_mse"], mean, rtol=1e-6)
        np.testing.assert_allclose(model.cv_results_["sem_test_mse"], sem, rtol=1e-5)


def test_weights_count_as_copies_in_the_fits_and_in_the_errors():
    X, y = planted(n=30)
    weights = np.random.default_rng(0).integers(4, size=30)
    model = L0L2RegressorCV(k=2, lambda_2=0.01, cv=3, **EXACT).fit(X, y, sample_weight=weights)
    splits = [[np.repeat(rows, weights[rows]) for rows in split] for split in KFold(3).split(X)]
    assert_errors_equal_enumeration(model, X, y, splits)
    errors = [held_out_error(X, y, *rows, k=2, lambda_2=0.01) for rows in splits]
    pooled = np.average(errors, weights=[len(test) for _, test in splits])
    assert model.cv_results_["mean_test_mse"][0] == pytest.approx(pooled)


def test_a_split_that_holds_out_no_weight_is_left_out():
    X, y = planted(n=30)
    model = L0L2RegressorCV(k=[1, 2], cv=3, **EXACT).fit(X, y, sample_weight=ROWS >= 10)
    assert_errors_equal_enumeration(model, X[10:], y[10:], KFold(2).split(X[10:]))
    assert "split2_test_mse" not in model.cv_results_


def test_the_results_are_a_table_of_every_candidate_and_fit():
    model = L0L2RegressorCV(lambda_2=[0.003, 0.03, 0.3], include=[0], exclude=[2, 3], **EXACT)
    table = pd.DataFrame(model.fit(*planted()).cv_results_)
    assert table["param_k"].tolist() == [1, 2, 3, 4, 5, 6] * 3
    assert table["param_lambda_2"].unique().tolist() == [0.003, 0.03, 0.3]
    assert table["mean_nonzeros"].tolist() == table["param_k"].tolist()
    assert table.filter(like="_status").shape == (18, 5)
    assert (table.filter(like="_status") == "optimal").all(axis=None)


def test_the_folds_make_no_copy_of_x():
    X, y = planted(n=1000, p=1000)
    tracemalloc.start()
    try:
        L0L2RegressorCV(k=[1, 3], lambda_2=0.1, cv=2).fit(X, y)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < X.nbytes / 4


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"rule": "best"}, "rule"),
        ({"k": []}, "k holds no values"),
        ({"lambda_2": []}, "lambda_2 holds no values"),
        ({"cv": []}, "no split"),
        ({"cv": [([], ROWS)]}, "split 0 .* no training row"),
        ({"cv": [(ROWS, [30])]}, "split 0 .* 30"),
    ],
)
def test_a_search_that_cannot_run_says_why(parameters, message):
    with pytest.raises(ValueError, match=message):
        L0L2RegressorCV(**parameters).fit(*planted(n=30))


def test_progress_counts_the_paths_and_is_silent_when_piped(capfd):
    L0L2RegressorCV().fit(*planted())
    assert capfd.readouterr() == ("", "")
    L0L2RegressorCV(lambda_2=[0.01, 0.1, 1], progress=True).fit(*planted())
    assert "15/15 paths" in capfd.readouterr().err


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.filterwarnings("ignore:The chosen model has")
def test_the_defaults_predict_riboflavin_for_new_samples(real_data):
    table = pd.read_csv(real_data / "riboflavin.csv.gz")
    new = table.iloc[::4]
    known = table.drop(index=new.index)
    model = L0L2RegressorCV(n_jobs=-1).fit(known.drop(columns="y"), known["y"])
    assert model.score(new.drop(columns="y"), new["y"]) > 0.4
