"""The choice of a size by a criterion."""

import pickle

import numpy as np
import pytest
from sklearn.datasets import load_diabetes

import l0bnb
from problems import noise, planted

pytestmark = pytest.mark.filterwarnings("error")

X, y = planted()
CRITERIA = ["aic", "bic", "ebic", "cp", "adj_r2"]
# From summary(leaps::regsubsets(target ~ ., diabetes, nvmax = 7, weights = weights)) in R.
LEAPS = {
    "equal": (
        None,
        [148.3513410, 47.0711919, 30.6630157, 21.9979337, 9.1479590, 5.5601864, 6.3032531],
        [0.342432678, 0.457022798, 0.476521351, 0.487365990, 0.502996604, 0.508192538, 0.508488424],
    ),
    "fractions": (
        0.5 + np.arange(442) % 3 / 4,
        [142.2695112, 44.0861874, 29.3537347, 19.6076395, 9.4189565, 5.7861853, 6.5576039],
        [0.340609763, 0.453210548, 0.471062943, 0.483291888, 0.496084478, 0.501400433, 0.501666988],
    ),
}


@pytest.mark.parametrize("name", LEAPS)
def test_cp_and_adjusted_r2_equal_those_of_leaps(name):
    weights, cp, adj_r2 = LEAPS[name]
    data = load_diabetes(return_X_y=True, scaled=False)
    path = l0bnb.gridsolve(*data, k=range(1, 8), lambda_2=0, sample_weight=weights, gap_tol=1e-9)
    assert path.table()["cp"] == pytest.approx(cp, abs=1e-6)
    assert path.table()["adj_r2"] == pytest.approx(adj_r2, abs=1e-9)
    assert path.best("cp") is path[5]
    with pytest.warns(UserWarning, match="larger values of k"):
        assert path.best("adj_r2") is path[6]


def test_cp_says_why_it_is_undefined_for_wide_data():
    with pytest.raises(ValueError, match=r"cp is defined.*more rows than columns"):
        l0bnb.gridsolve(*noise(20, 30), k=[1, 2]).best("cp")


@pytest.mark.parametrize("criterion", CRITERIA)
def test_a_criterion_does_not_count_the_ridge_as_misfit(criterion):
    plain, shrunken = (l0bnb.solve(X, y, k=2, lambda_2=ridge) for ridge in (0, 1))
    assert getattr(shrunken, criterion) == pytest.approx(getattr(plain, criterion))
    assert shrunken.rss > 10 * plain.rss


@pytest.mark.parametrize("weight", [1 / 60, 1e-9, 0.5, 1000.5])
def test_weights_that_cannot_be_counts_do_not_set_n(weight):
    plain = l0bnb.gridsolve(X[:50], y[:50], k=range(7)).table()
    weights = weight * (np.arange(60) < 50)
    scaled = l0bnb.gridsolve(X, y, k=range(7), sample_weight=weights).table()
    assert scaled["bic"] == pytest.approx(plain["bic"] + 50 * np.log(weight))
    assert scaled["cp"] == pytest.approx(plain["cp"])


@pytest.mark.parametrize("criterion", CRITERIA)
def test_whole_weights_count_as_copies(criterion):
    counts = np.arange(60) % 4
    weighted = l0bnb.solve(X, y, k=2, sample_weight=counts)
    copied = l0bnb.solve(X.repeat(counts, axis=0), y.repeat(counts), k=2)
    assert getattr(weighted, criterion) == pytest.approx(getattr(copied, criterion))


@pytest.mark.parametrize("grid", [{}, {"k": [1, 2, 3]}, {"lambda_0": [0.001, 0.0001]}])
def test_the_empty_model_is_a_candidate_though_the_path_lacks_it(grid):
    unrelated = np.cos(np.arange(60.0) ** 2)
    path = pickle.loads(pickle.dumps(l0bnb.gridsolve(X, unrelated, **grid)))
    empty = path.best("ebic")
    assert all(result.selected for result in path)
    assert empty.predict(X) == pytest.approx(np.full(60, unrelated.mean()))
    assert empty.bic == pytest.approx(60 * np.log(unrelated.var()) + np.log(60))


@pytest.mark.parametrize(
    ("grid", "advice"),
    [
        ({"max_nonzeros": 1}, "Raise max_nonzeros"),
        ({"k": [0, 1]}, "larger values of k"),
        ({"k": [4, 5]}, "smaller values of k"),
        ({"lambda_0": [0.45, 0.2]}, "smaller values of lambda_0"),
    ],
)
def test_a_choice_at_the_edge_warns_and_names_the_option(grid, advice):
    path = l0bnb.gridsolve(X, y, **grid)
    with pytest.warns(UserWarning, match=advice) as caught:
        path.best("bic")
    assert [warning.filename for warning in caught] == [__file__]
    assert path.best("rss").rss == min(path.table()["rss"])


def test_the_model_of_every_column_is_at_no_edge():
    assert len(l0bnb.gridsolve(X[:, [1, 4]], y, k=[1, 2]).best().support) == 2
