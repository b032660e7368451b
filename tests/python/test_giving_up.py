"""A search that ends at a limit which nobody set says so, once for the call."""

import math
import warnings

import pytest
from sklearn.exceptions import ConvergenceWarning

import l0bnb
from l0bnb import _job, _options, _progress
from problems import noise, planted

pytestmark = pytest.mark.filterwarnings("error")

# With no ridge and more columns than rows there is no bound, and at this width no search either.
X, y = noise(30, 6_000)
HOPELESS = {"lambda_2": 0, "threads": 1}


def only_warning(category, function, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.filterwarnings("ignore", "The chosen model has")
        returned = function(*arguments, **options)
    (warning,) = caught
    assert (warning.category, warning.filename) == (category, __file__)
    return returned, str(warning.message)


def test_solve_warns_with_the_note():
    result, message = only_warning(UserWarning, l0bnb.solve, X, y, k=5, **HOPELESS)
    assert result.status == "node_limit"
    assert "lambda_2" in result.note
    assert result.note in message


def test_gridsolve_warns_once_for_all_its_points():
    path, message = only_warning(UserWarning, l0bnb.gridsolve, X, y, k=[0, 4, 5], **HOPELESS)
    assert [result.status for result in path] == ["optimal", "node_limit", "node_limit"]
    assert "2 of 3" in message
    assert message.count(path[-1].note) == 1


@pytest.mark.parametrize(
    "model",
    [
        l0bnb.L0L2Regressor(k=5, **HOPELESS),
        l0bnb.L0L2Regressor(k=5, node_limit=None, **HOPELESS),
        l0bnb.L0L2RegressorCV(k=[4, 5], cv=2, node_limit=None, fold_node_limit=None, **HOPELESS),
    ],
)
def test_an_estimator_warns_once_for_all_its_fits(model):
    _, message = only_warning(ConvergenceWarning, model.fit, X, y)
    assert "lambda_2" in model.result_.note
    assert model.result_.note in message


def test_folds_that_gave_up_are_reported_where_the_final_model_is_proved():
    model = l0bnb.L0L2RegressorCV(k=[0, 5], cv=2, fold_node_limit=None, rule="1se", **HOPELESS)
    _, message = only_warning(ConvergenceWarning, model.fit, X, y)
    assert model.result_.status == "optimal"
    assert message.startswith("In the folds, 2 of 4 searches")
    assert "lambda_2" in message


@pytest.mark.parametrize("function", [l0bnb.solve, l0bnb.gridsolve])
def test_the_users_own_node_limit_gives_no_warning(function):
    assert "node_limit" in repr(function(*noise(), k=15, node_limit=2))


@pytest.mark.parametrize("limit", [None, math.inf, 5.0])
@pytest.mark.parametrize(
    "function",
    [
        l0bnb.solve,
        l0bnb.gridsolve,
        lambda X, y, **options: l0bnb.L0L2Regressor(**options).fit(X, y),
    ],
)
def test_a_time_limit_reaches_the_library_unless_it_is_none(monkeypatch, function, limit):
    sent, original = {}, _options.call

    def recording(setter, handle, name, *values):
        sent[name] = values
        original(setter, handle, name, *values)

    monkeypatch.setattr(_options, "call", recording)
    function(*planted(), k=2, time_limit=limit)
    assert sent.get(b"time_limit") == (None if limit is None else (limit,))


@pytest.mark.parametrize(
    ("seconds", "ending"),
    [
        (math.nan, "9 nodes"),
        (0, "9 nodes"),
        (0.2, "about 1 s left"),
        (100, "about 100 s left"),
        (600, "about 10 min left"),
        (90_000, "about 25 h left"),
        (864_000, "about 10 days left"),
        (math.inf, "years left"),
    ],
)
def test_the_progress_line_ends_with_the_time_left_once_it_is_known(seconds, ending):
    state = l0bnb.Progress(0, 1, 9, 1.0, 0.4, 0.2, 0.5)
    assert _progress.describe(state, seconds).endswith(f", {ending}")


def test_the_progress_line_takes_the_time_left_from_the_library(monkeypatch, capsys):
    def ten_minutes(job, seconds, error):
        seconds._obj.value = 600
        return 0

    monkeypatch.setattr(_job.library, "l0bnb_job_seconds_left", ten_minutes)
    l0bnb.solve(*planted(), k=2, progress=True)
    assert "about 10 min left" in capsys.readouterr().err
