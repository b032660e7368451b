import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse

import l0bnb
from problems import NAMES, planted

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)


def malformed_csc(**changes):
    matrix = scipy.sparse.csc_array(X)
    for name, change in changes.items():
        setattr(matrix, name, change(getattr(matrix, name)))
    return matrix


@pytest.mark.parametrize(
    ("bad_X", "bad_y", "message"),
    [
        (X, y[:-1], "60.*59|59.*60"),
        (X, np.c_[y, y], r"y must be a vector or a single column.*\(60, 2\)"),
        (X, None, "y must hold numbers"),
        (X, y.astype(str), "y has .* in row 0, which is not a number"),
        (X[:0], y[:0], "X is empty"),
        (X[:, :0], y, "X is empty"),
        ([], [], "X is empty"),
        (pd.DataFrame(), [], "X is empty"),
        (pa.table({"a": pa.array([], pa.float64())}), [], "X is empty"),
        (scipy.sparse.csr_array((0, 3)), [], "X is empty"),
        (X.reshape(60, 2, 3), y, r"rows and columns.*\(60, 2, 3\)"),
        (None, y, "X must hold numbers"),
        ("data.csv", y, "X must hold numbers, and cannot be a str"),
        ([[1, 2], [3]], [1, 2], "not rectangular"),
        (X + 1j, y, "complex"),
        (scipy.sparse.csc_array(X + 1j), y, "complex"),
        (malformed_csc(indices=lambda rows: rows + 1), y, "malformed"),
        (malformed_csc(indptr=lambda starts: starts[:-1]), y, "malformed"),
        (malformed_csc(data=lambda values: values[:5]), y, "malformed"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_data_is_refused_with_its_cause(bad_X, bad_y, message):
    with pytest.raises(ValueError, match=message):
        l0bnb.solve(bad_X, bad_y, k=1)


@pytest.mark.parametrize("function", [l0bnb.solve, l0bnb.gridsolve])
@pytest.mark.parametrize("value", [-1, -2.5, np.nan, "many", [[1, 2]], {"age": 1}], ids=repr)
@pytest.mark.parametrize(
    "name",
    [
        *("lambda_0", "lambda_2", "k", "big_m", "gap_tol", "time_limit", "node_limit"),
        *("memory_limit", "threads", "depth_first_levels", "branching", "order"),
    ],
)
def test_a_bad_parameter_is_named(function, name, value):
    with pytest.raises(ValueError, match=rf"\b{name}\b"):
        function(X, y, **{"k": 2, name: value})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": None}, "lambda_0.*k"),
        ({"k": 1.5}, r"\bk\b"),
        ({"k": [1, 2]}, r"\bk\b"),
        ({"include": ["age"], "exclude": [0]}, '"age".*includ.*exclud'),
        ({"include": [0, 1, 2]}, r"includ.*\bk\b|\bk\b.*includ"),
        ({"include": ["agee"]}, 'include: X has no column named "agee"'),
        ({"include": [6]}, "include.*6"),
        ({"exclude": [-1]}, "exclude.*-1"),
        ({"exclude": [1.5]}, "exclude.*1.5"),
        ({"exclude": [2**64]}, f"exclude.*{2**64}"),
        ({"exclude": [True, False]}, "mask of length 2, but X has 6 columns"),
        ({"lower": 1}, "lower.*zero"),
        ({"upper": [1, 1, -1, 1, 1, 1]}, "upper"),
        ({"lower": [0, 0]}, "lower"),
        ({"lower": np.nan}, "lower"),
        ({"sample_weight": -np.ones(60)}, "sample_weight"),
        ({"sample_weight": np.zeros(60)}, "sample_weight.*zero"),
        ({"sample_weight": np.ones(59)}, "sample_weight.*59"),
        ({"sample_weight": np.r_[np.ones(59), np.nan]}, "sample_weight.*row 59"),
        ({"warm_start": np.ones(5)}, "warm_start"),
        ({"warm_start": np.full(6, np.inf)}, "warm_start"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_contradiction_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        l0bnb.solve(FRAME, y, **{"k": 2} | options)


@pytest.mark.parametrize("name", ["lambda_0", "lambda_2", "k", "lower", "sample_weight"])
def test_an_empty_list_is_not_taken_as_the_default(name):
    with pytest.raises(ValueError, match=rf"\b{name}\b"):
        l0bnb.gridsolve(X, y, **{name: []})


@pytest.mark.parametrize("function", [l0bnb.solve, l0bnb.gridsolve])
@pytest.mark.parametrize("name", ["lamda_0", "count_from", "m_multiplier"])
def test_an_unknown_option_is_named(function, name):
    with pytest.raises(TypeError, match=name):
        function(X, y, k=1, **{name: 1})


def test_a_callback_must_be_a_function():
    with pytest.raises(TypeError, match="callback"):
        l0bnb.solve(X, y, k=1, callback=True)


@pytest.mark.parametrize("order", "CF")
def test_the_callers_arrays_are_never_written_to(order):
    arrays = {
        "X": X.copy(order),
        "y": y.copy(),
        "lower": np.full(6, -9.0),
        "sample_weight": np.arange(60.0),
        "warm_start": np.ones(6),
    }
    before = {name: array.tobytes() for name, array in arrays.items()}
    l0bnb.gridsolve(**arrays).predict(arrays["X"])
    assert {name: array.tobytes() for name, array in arrays.items()} == before
