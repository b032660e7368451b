"""The classifiers and the Poisson regressors, against scikit-learn's own models on every subset."""

import pickle
from itertools import combinations

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from scipy.special import expit
from sklearn.linear_model import LogisticRegression, PoissonRegressor
from sklearn.metrics import log_loss, mean_poisson_deviance
from sklearn.model_selection import KFold, StratifiedKFold, cross_validate
from sklearn.multiclass import OneVsRestClassifier

import sklearn
from l0bnb import L0L2Classifier, L0L2ClassifierCV, L0L2Regressor, L0L2RegressorCV, gridsolve, plots

pytestmark = pytest.mark.filterwarnings(
    "error", "ignore:The chosen model has", "ignore:The least populated class"
)

rng = np.random.default_rng(0)
X = rng.normal(size=(150, 4))
EVENTS = rng.binomial(1, expit(-1.5 + 2 * X[:, 1] - 1.5 * X[:, 3]))
WORDS = np.where(EVENTS, "ill", "fit")
YEARS = rng.uniform(0.5, 4, 150)
COUNTS = rng.poisson(YEARS * np.exp(0.6 * X[:, 1] - 0.5 * X[:, 3]))
WEIGHTS = rng.integers(1, 4, 150)
# Unnormalised, lambda_2 is 1 / 2C, or alpha times half the total weight.
RIDGE = {"lambda_2": 0.5, "normalize": False, "gap_tol": 1e-10}
PRECISE = {"solver": "newton-cholesky", "tol": 1e-12}


def best_logistic(k, rows, weights):
    def fit(columns):
        Z, y = X[rows][:, columns], EVENTS[rows]
        peer = LogisticRegression(**PRECISE).fit(Z, y, weights[rows])
        loss = log_loss(y, peer.predict_proba(Z), sample_weight=weights[rows], normalize=False)
        return loss + 0.5 * np.sum(peer.coef_**2), columns, peer

    return min(fit(list(columns)) for columns in combinations(range(4), k))[1:]


def best_rate(k, rows):
    """A model of counts with an offset is one of rates, weighted by exposure."""

    def fit(columns):
        Z, y, years = X[rows][:, columns], COUNTS[rows], YEARS[rows]
        peer = PoissonRegressor(alpha=1 / years.sum(), **PRECISE).fit(Z, y / years, years)
        deviance = len(y) * mean_poisson_deviance(y, years * peer.predict(Z))
        return deviance + np.sum(peer.coef_**2), columns, peer

    return min(fit(list(columns)) for columns in combinations(range(4), k))[1:]


@pytest.mark.parametrize("container", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize(
    ("class_weight", "factors"),
    [
        (None, [1, 1]),
        ({"ill": 2.5}, [1, 2.5]),
        ("balanced", [WEIGHTS.sum() / 2 / WEIGHTS[each == EVENTS].sum() for each in (0, 1)]),
    ],
)
def test_the_classifier_is_the_best_logistic_regression(container, class_weight, factors):
    columns, peer = best_logistic(2, slice(None), WEIGHTS * np.take(factors, EVENTS))
    model = L0L2Classifier(k=2, class_weight=class_weight, **RIDGE).fit(
        container(X), WORDS, WEIGHTS
    )
    np.testing.assert_allclose(model.coef_[:, columns], peer.coef_, rtol=1e-5, strict=True)
    np.testing.assert_allclose(model.intercept_, peer.intercept_, rtol=1e-5, strict=True)
    for name in ("predict_proba", "predict_log_proba", "decision_function"):
        expected = getattr(peer, name)(X[:, columns])
        np.testing.assert_allclose(getattr(model, name)(container(X)), expected, atol=1e-5)
    assert model.predict(X).tolist() == np.where(peer.predict(X[:, columns]), "ill", "fit").tolist()
    assert model.score(X, WORDS) == peer.score(X[:, columns], EVENTS)


@pytest.mark.parametrize(
    ("labels", "classes"),
    [
        (EVENTS == 1, (False, True)),
        (7 * EVENTS - 3, (-3, 4)),
        (pl.Series(WORDS), ("fit", "ill")),
        (pd.Series(pd.Categorical(WORDS, ["ill", "fit"])), ("fit", "ill")),
    ],
)
def test_the_event_is_the_label_that_sorts_last(labels, classes):
    model = L0L2Classifier().fit(X, labels)
    assert repr(tuple(model.classes_.tolist())) == repr(model.result_.classes) == repr(classes)
    assert np.sign(model.coef_).tolist() == [[0, 1, 0, -1]]
    assert np.sign(model.result_.refit(X, labels).coef).tolist() == [0, 1, 0, -1]
    assert b"l0bnb._" not in pickle.dumps(model)


def test_the_classifiers_folds_are_stratified_and_scored_by_deviance():
    model = L0L2ClassifierCV(k=[1, 2], cv=3, fold_gap_tol=1e-10, **RIDGE).fit(X, WORDS, WEIGHTS)
    for number, (train, test) in enumerate(StratifiedKFold(3).split(X, WORDS)):
        fits = [best_logistic(k, train, WEIGHTS) for k in (1, 2)]
        chances = [peer.predict_proba(X[test][:, columns]) for columns, peer in fits]
        expected = [2 * log_loss(EVENTS[test], p, sample_weight=WEIGHTS[test]) for p in chances]
        assert model.cv_results_[f"split{number}_test_deviance"] == pytest.approx(expected, 1e-5)
    assert (model.k_, model.result_.support.tolist()) == (2, [1, 3])
    ax = plots.cv_curve(model)
    assert ax.get_ylabel() == "Held-out mean deviance"
    assert ax.lines[0].get_ydata() == pytest.approx(model.cv_results_["mean_test_deviance"])


def test_poisson_folds_keep_their_offsets_and_are_scored_by_deviance():
    model = L0L2RegressorCV(k=[1, 2], cv=2, family="poisson", fold_gap_tol=1e-10, **RIDGE)
    model.fit(X, COUNTS, offset=np.log(YEARS))
    for number, (train, test) in enumerate(KFold(2).split(X)):
        fits = [best_rate(k, train) for k in (1, 2)]
        means = [YEARS[test] * peer.predict(X[test][:, columns]) for columns, peer in fits]
        expected = [mean_poisson_deviance(COUNTS[test], mean) for mean in means]
        assert model.cv_results_[f"split{number}_test_deviance"] == pytest.approx(expected, 1e-5)
    columns, peer = best_rate(2, slice(None))
    expected = YEARS * peer.predict(X[:, columns])
    assert model.predict(X, offset=np.log(YEARS)) == pytest.approx(expected, 1e-5)


def test_an_offset_is_routed_to_fit_and_score():
    with sklearn.config_context(enable_metadata_routing=True):
        model = L0L2Regressor(k=2, family="poisson", **RIDGE)
        model.set_fit_request(offset=True).set_score_request(offset=True)
        scores = cross_validate(model, X, COUNTS, cv=2, params={"offset": np.log(YEARS)})
    for score, (train, test) in zip(scores["test_score"], KFold(2).split(X), strict=True):
        (columns, peer), y = best_rate(2, train), COUNTS[test]
        left = mean_poisson_deviance(y, YEARS[test] * peer.predict(X[test][:, columns]))
        assert score == pytest.approx(1 - left / mean_poisson_deviance(y, 0 * y + y.mean()), 1e-5)


@pytest.mark.parametrize(
    ("model", "y"),
    [
        (L0L2Regressor(family="poisson"), COUNTS),
        (L0L2RegressorCV("auto", 0.01, cv=2, rule="1se"), X[:, 1] - X[:, 3] + 9 * X[:, 0] + YEARS),
        (L0L2Classifier(), WORDS),
    ],
)
def test_an_offset_is_needed_and_checked_to_predict(model, y):
    frame = pd.DataFrame(X)
    offset = 9 * frame[0] if isinstance(model, L0L2RegressorCV) else pd.Series(np.log(YEARS))
    assert model.fit(frame, y, offset=offset).result_.support.tolist() == [1, 3]
    for bad, message in [
        (None, "fitted with an offset"),
        (offset[::-1], "same pandas labels"),
        (offset[:5], "offset has 5 values"),
        (offset.mask(offset.index == 2), "offset contains NaN or infinity in row 2"),
    ]:
        with pytest.raises(ValueError, match=message):
            model.predict(frame, offset=bad)
    with pytest.raises(ValueError, match="X and offset have the same pandas labels"):
        model.fit(frame, y, offset=offset[::-1])


def test_separation_warns_once_and_keeps_logarithms_finite():
    with pytest.warns(UserWarning, match="columns separate") as caught:
        model = L0L2Classifier(k=1, lambda_2=0).fit(X, X[:, 2] > 0)
    assert len(caught) == 1
    assert model.score(X, X[:, 2] > 0) == 1
    far = np.full((1, 4), 1e4)
    assert model.predict_log_proba(far)[0] == pytest.approx([-model.decision_function(far)[0], 0])


@pytest.mark.parametrize(
    ("model", "y", "message"),
    [
        (L0L2Classifier(), ["a"] * 150, "only one class, 'a'"),
        (L0L2Classifier(), ["a", "b", "c"] * 50, r"3 classes \('a', 'b', 'c'\).*OneVsRest"),
        (L0L2Classifier(), ["a", None, "b"] * 50, "missing value in row 1"),
        (L0L2Classifier(), X[:, 0], "continuous"),
        (L0L2Classifier(class_weight={1: 2}), WORDS, "label 1, but y has 'fit', 'ill'"),
        (L0L2Classifier(class_weight={"ill": -1}), WORDS, "above zero, but is -1 for 'ill'"),
        (L0L2Classifier(class_weight="even"), WORDS, "class_weight is a dict"),
        (L0L2ClassifierCV(cv=KFold(3)), ["b"] * 4 + ["a"] * 146, "split 0.*'b'.* 4 of.*stratified"),
        (L0L2ClassifierCV(), ["a"] * 149 + ["b"], "class 'b', which has 1 of.*at least two"),
        (L0L2Regressor(family="binomial"), EVENTS, "use L0L2Classifier"),
        (L0L2RegressorCV(family="poisson"), -COUNTS, "negative count"),
        (L0L2RegressorCV(family="poisson"), [3] + [0] * 149, "every positive count is held out"),
    ],
)
def test_what_cannot_be_fitted_is_named(model, y, message):
    with pytest.raises(ValueError, match=message):
        model.fit(X, y)


def test_one_against_the_rest_finds_each_classs_column():
    noisy = X[:, :3] + 0.3 * np.random.default_rng(1).normal(size=(150, 3))
    model = OneVsRestClassifier(L0L2Classifier(k=1)).fit(X, noisy.argmax(axis=1))
    assert [each.result_.support.tolist() for each in model.estimators_] == [[0], [1], [2]]


def test_a_logistic_path_is_drawn():
    path = gridsolve(X, WORDS, k=[1, 2], family="binomial")
    assert [text.get_text() for text in plots.selection_map(path).get_yticklabels()] == ["x1", "x3"]
    assert plots.coefficient_path(path).lines[-1].get_ydata() == pytest.approx([0, path[1].coef[3]])
    assert plots.convergence(path[1]).lines[0].get_ydata()[-1] == pytest.approx(path[1].objective)
