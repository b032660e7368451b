"""What users have pickled opens whole. Never write a fixture again: add one."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from sklearn.base import clone

from fixtures.saved_objects import data, shown
from l0bnb._result import PICKLE_FORMAT

pytestmark = [
    pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning"),
    pytest.mark.parametrize("version", range(1, PICKLE_FORMAT + 1)),
]

X, y = data()
ADDED_PARAMETERS = {"hierarchy": False, "family": "gaussian"} | dict.fromkeys(
    ["criterion", "column_groups", "penalty_factor"]
)


@pytest.fixture
def saved(version):
    """Each name has an object, and what the version that saved it showed of it."""
    file = Path(__file__).parent / "fixtures" / f"objects_format_{version}.pickle"
    return pickle.loads(file.read_bytes())


def assert_holds(now, then):
    if isinstance(then, list):
        for pair in zip(now, then, strict=True):
            assert_holds(*pair)
        return
    then = dict(then)
    assert now["predictions"] == pytest.approx(then.pop("predictions"), rel=1e-12)
    if isinstance(then.get("params"), str):  # and not the column of cv_results_
        params, stored = (
            eval(text, {"inf": np.inf}) for text in (now["params"], then.pop("params"))
        )
        assert params == ADDED_PARAMETERS | stored
    np.testing.assert_equal({name: now[name] for name in then}, then)


def test_every_field_is_as_it_was_saved_also_after_saving_again(saved, version):
    assert len(saved) == (10 if version < 3 else 14)
    for value, then in saved.values():
        assert_holds(shown(value), then)
        assert_holds(shown(pickle.loads(pickle.dumps(value))), then)


def test_fields_that_came_later_say_that_a_saved_result_was_the_one_best(saved):
    for result in (saved["named"][0], saved["cv"][0].result_, *saved["path"][0]):
        assert (result.criterion, result.selected_groups) == (None, None)
        assert (result.rank, result.distance) == (1, 0)
        assert np.isnan(result.akaike_weight)


def test_a_result_that_was_saved_without_a_family_is_gaussian(saved):
    for result in (saved["named"][0], saved["cv"][0].result_, *saved["path"][0]):
        assert (result.family, result.classes, result.separated) == ("gaussian", None, False)
        assert result.deviance == pytest.approx(np.sum((y - result.predict(X)) ** 2))


def test_a_saved_regressor_takes_a_criterion(saved):
    model = clone(saved["regressor"][0]).set_params(criterion="bic", lambda_2=None)
    assert model.fit(X, y).result_.criterion == "bic"


def test_saved_results_and_paths_print(saved):
    for value, _ in saved.values():
        result = getattr(value, "result_", value)
        assert "lambda_2" in repr(result)
        assert "lambda_2" in result._repr_html_()


@pytest.mark.parametrize(("name", "ones"), [("named", 1), ("unnamed", 0)])
def test_a_saved_result_is_refitted_with_an_intercept_only_if_it_had_one(saved, name, ones):
    result, _ = saved[name]
    design = np.column_stack([np.full(40, ones), X.to_numpy()[:, result.support]])
    refitted = result.refit(X, y)
    expected = np.linalg.lstsq(design, y, rcond=None)[0]
    assert [refitted.intercept, *refitted.selected_coef] == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore:The chosen model has")
def test_a_saved_path_chooses_by_the_criteria_that_it_holds(saved, version):
    path, _ = saved["path"]
    assert path.best("bic").selected == ["b", "d"]
    if version > 1:
        assert path.best("cp").selected == ["b", "d"]
        return
    assert np.isnan([path.table()["cp"], path.table()["adj_r2"]]).all()
    with pytest.raises(ValueError, match="pickled in format 1"):
        path.best("cp")
