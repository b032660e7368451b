import numpy as np
import pandas as pd
import pytest

import l0bnb
from enumeration import Enumeration


def load(path):
    frame = pd.read_csv(path)
    return frame.drop(columns="y"), frame["y"]


def least_objective_of_each_size(X, y, lambda_2):
    """Try all 2^p ridge fits, by sweeping each column into every subset of those before it."""
    problem = Enumeration(X.to_numpy(), y.to_numpy())
    both = np.column_stack([problem.X, problem.y])
    p = X.shape[1]
    products = (both.T @ both + np.diag([2 * lambda_2] * p + [0]))[np.newaxis]
    sizes = np.zeros(1, int)
    for _ in range(p):
        pivot, rest = products[:, :1, :1], products[:, 1:, 1:]
        swept = rest - products[:, 1:, :1] * products[:, :1, 1:] / pivot
        products, sizes = np.concatenate([rest, swept]), np.concatenate([sizes, sizes + 1])
    return np.array([products[sizes == size].min() / 2 for size in range(p + 1)])


def test_the_hitters_path_equals_enumeration(real_data):
    X, y = load(real_data / "hitters.csv")
    least = least_objective_of_each_size(X, y, lambda_2=0.01)
    path = l0bnb.gridsolve(X, y, max_nonzeros=19, gap_tol=1e-8)
    assert len(path) >= 8
    for result in path:
        optimum = (least + result.lambda_0 * np.arange(20)).min()
        assert result.status == "optimal"
        assert result.objective == pytest.approx(optimum, rel=1e-8)
        assert result.lower_bound <= optimum * (1 + 1e-12)


@pytest.mark.parametrize("file", ["hitters.csv", "diabetes64.csv.gz"])
def test_the_best_subsets_equal_the_exhaustive_search_of_leaps(real_data, file):
    X, y = load(real_data / file)
    leaps = pd.read_csv(real_data / f"{file.split('.')[0]}_best_subsets.csv")
    path = l0bnb.gridsolve(X, y, k=leaps["k"], lambda_2=0, gap_tol=1e-8)
    assert {result.status for result in path} == {"optimal"}
    assert [" ".join(map(str, result.support)) for result in path] == leaps["columns"].tolist()
    assert path.table()["rss"] == pytest.approx(leaps["rss"].to_numpy(), rel=1e-9)


def test_the_best_hitters_models_by_bic_are_those_of_leaps(real_data):
    X, y = load(real_data / "hitters.csv")
    leaps = pd.read_csv(real_data / "hitters_best_subsets.csv")
    bic = len(y) * np.log(leaps["rss"] / len(y)) + (leaps["k"] + 1) * np.log(len(y))
    best = l0bnb.gridsolve(X, y, criterion="bic", n_best=20)
    assert {result.status for result in best} == {"optimal"}
    assert best[0].objective == pytest.approx(bic.min(), rel=1e-9)
    rivals = set(leaps["columns"][bic < best[-1].objective])
    assert len(rivals) > 1
    assert rivals <= {" ".join(map(str, result.support)) for result in best}


def test_the_default_path_of_diabetes64_is_proved(real_data):
    path = l0bnb.gridsolve(*load(real_data / "diabetes64.csv.gz"))
    assert {result.status for result in path} == {"optimal"}
    assert len(path[-1].support) >= 7


def test_the_riboflavin_path_is_proved_under_a_strong_ridge(real_data):
    path = l0bnb.gridsolve(*load(real_data / "riboflavin.csv.gz"), lambda_2=1)
    assert {result.status for result in path} == {"optimal"}
    assert len(path[-1].support) >= 8


def test_riboflavin_under_a_weak_ridge_stops_on_time_with_an_honest_gap(real_data):
    X, y = load(real_data / "riboflavin.csv.gz")
    path = l0bnb.gridsolve(X, y, lambda_2=0.01, time_limit=0.15)
    assert path[-1].status == "time_limit"
    for result in path:
        problem = Enumeration(X.to_numpy(), y.to_numpy(), result.lambda_0)
        assert result.objective == pytest.approx(problem.objective(result.coef))
        assert result.lower_bound <= min(problem.objective(other.coef) for other in path) + 1e-12
        assert (result.status == "optimal") == (result.gap <= 1e-4)


def test_the_raw_hitters_table_is_refused_until_it_is_encoded(real_data):
    raw = pd.read_csv(real_data / "hitters_raw.csv", index_col=0)
    with pytest.raises(ValueError, match=r'"League".*get_dummies'):
        l0bnb.solve(raw.drop(columns="Salary"), raw["Salary"], k=2)
    encoded = pd.get_dummies(raw, drop_first=True).dropna()
    result = l0bnb.solve(encoded.drop(columns="Salary"), encoded["Salary"], k=2, lambda_2=0)
    assert result.selected == ["Hits", "CRBI"]
