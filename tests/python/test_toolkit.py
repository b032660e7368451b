"""Programs written for the L0BnB toolkit run unchanged."""

import inspect
import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest

import l0bnb.regpath
from enumeration import Enumeration
from l0bnb import BNBTree, fit_path, gen_synthetic
from problems import noise
from subprocesses import run

FIXTURES = Path(__file__).parent / "fixtures"
TOOLKIT = json.loads((FIXTURES / "toolkit_answers.json").read_text())
# The toolkit's refits are iterative, and good to about this.
TOOLKIT_ACCURACY = 1e-3
x, y, _ = gen_synthetic(40, 8, supp_size=3)


@pytest.fixture(scope="module")
def ours():
    return json.loads(run([sys.executable, FIXTURES / "toolkit_answers.py"]).stdout)


def test_gen_synthetic_gives_the_toolkits_numbers(ours):
    assert (ours["x"], ours["b"]) == (TOOLKIT["x"], TOOLKIT["b"])
    assert ours["y"] == pytest.approx(TOOLKIT["y"], rel=1e-12)


@pytest.mark.parametrize("case", TOOLKIT["paths"])
def test_fit_path_gives_the_toolkits_grid_bounds_and_models(ours, case):
    for point, expected in zip(ours["paths"][case], TOOLKIT["paths"][case], strict=True):
        assert list(point) == list(expected)
        for key in expected:
            assert point[key] == pytest.approx(expected[key], rel=TOOLKIT_ACCURACY), key


@pytest.mark.parametrize("case", TOOLKIT["trees"])
def test_the_tree_gives_the_toolkits_model(ours, case):
    for key, expected in TOOLKIT["trees"][case].items():
        assert ours["trees"][case][key] == pytest.approx(expected, rel=TOOLKIT_ACCURACY)


@pytest.mark.parametrize(
    ("function", "signature"),
    [
        (
            l0bnb.regpath.fit_path,
            "x y lambda_2=0.01 max_nonzeros=10 intercept=True normalize=True m_multiplier=1.2 "
            "lambda_0_grid=None lambda_0_grid_warm_start=None gap_tol=0.01 time_limit=86400 "
            "solver='l0bnb'",
        ),
        (BNBTree, "x y int_tol=0.0001 rel_tol=0.0001"),
        (
            BNBTree.solve,
            "self l0 l2 m gap_tol=0.01 warm_start=None mu=0.95 branching='maxfrac' "
            "l1solver='l1cd' number_of_dfs_levels=0 verbose=False time_limit=3600 "
            "cd_max_itr=1000 kkt_max_itr=100",
        ),
        (gen_synthetic, "n p supp_size=10 rho=0 snr=10 seed=1"),
    ],
)
def test_the_signatures_are_the_toolkits(function, signature):
    parameters = inspect.signature(function).parameters.values()
    assert " ".join(str(each.replace(annotation=each.empty)) for each in parameters) == signature


@pytest.mark.parametrize(
    "options",
    [
        {"l2": 0, "m": sys.maxsize},
        {"l2": 0, "m": np.inf},
        {"time_limit": float(sys.maxsize)},
        {"warm_start": np.zeros(8)},
        {"warm_start": np.full((8, 1), 100.0)},
        {"branching": "strong", "mu": 0.5},
        {"number_of_dfs_levels": 3},
        {"cd_max_itr": 1, "kkt_max_itr": 1},
    ],
    ids=str,
)
def test_what_published_programs_pass_to_the_tree_is_solved_and_proved(options):
    options = {"l0": 0.5, "l2": 0.1, "m": 5, "gap_tol": 1e-6, "time_limit": 60} | options
    truth = Enumeration(
        x, y, 0.5, options["l2"], big_m=options["m"], intercept=False, normalize=False
    )
    optimum, coef = truth.best()
    tree = BNBTree(x, y, 0.0, 1e-8)
    solution = tree.solve(**options)
    assert solution._fields == ("cost", "beta", "sol_time", "lower_bound", "gap")
    assert solution[0] == pytest.approx(optimum)
    assert solution[1] == pytest.approx(coef)
    assert solution.sol_time < options["time_limit"]
    assert solution.lower_bound[0] <= max(solution.lower_bound.values()) <= optimum * (1 + 1e-12)
    assert tree.number_of_nodes >= 1
    assert pickle.loads(pickle.dumps(solution)).cost == solution.cost


def test_an_unproved_solve_shows_in_sol_time_and_time_exceeded():
    solution = BNBTree(*noise()).solve(0.1, 0.01, 10, time_limit=0.1)
    assert solution.sol_time >= 0.1
    assert solution.gap > 0.01
    points = fit_path(*noise(), lambda_0_grid=[0.1, 0.001], time_limit=0.2)
    assert points[-1]["Time_exceeded"] is True


def test_a_column_of_ones_serves_as_the_intercept_of_a_full_path():
    with_ones = np.c_[np.ones(40), x]
    points = fit_path(with_ones, y + 9, lambda_2=0, max_nonzeros=9, intercept=False)
    assert {type(point) for point in points} == {dict}
    assert {point["B0"] for point in points} == {0}
    assert points[-1]["B"] == pytest.approx(np.linalg.lstsq(with_ones, y + 9, rcond=None)[0])


def test_an_empty_model_does_not_make_the_next_bound_zero():
    empty, after = fit_path(x, y, lambda_0_grid=[10, 0.01])
    assert (empty["M"], empty["B"].any()) == (1e20, False)
    assert after["M"] > 0
    assert after["B"].any()


def test_a_max_nonzeros_that_cannot_be_reached_ends_the_path():
    assert np.count_nonzero(fit_path(x, y, max_nonzeros=50, gap_tol=1e-8)[-1]["B"]) == 8


@pytest.mark.parametrize("solver", ["gurobi", "mosek"])
def test_asking_for_another_solver_is_a_clear_error(solver):
    with pytest.raises(ValueError, match=f"solver='{solver}' is not available"):
        fit_path(x, y, solver=solver)
    with pytest.raises(ValueError, match=f"l1solver='{solver}' is not available"):
        BNBTree(x, y).solve(1, 1, 1, l1solver=solver)


def test_verbose_prints_the_search(capsys):
    BNBTree(x, y).solve(1, 1, 1, verbose=True)
    assert "gap" in capsys.readouterr().err


def test_gen_synthetic_leaves_the_global_generator_alone():
    before = pickle.dumps(np.random.get_state())  # noqa: NPY002
    gen_synthetic(5, 20, seed=3)
    assert pickle.dumps(np.random.get_state()) == before  # noqa: NPY002


@pytest.mark.parametrize("bad", [{"rho": 1}, {"snr": 0}, {"n": 1}, {"supp_size": -1}], ids=str)
def test_gen_synthetic_names_a_bad_argument(bad):
    with pytest.raises(ValueError, match=rf"\b{min(bad)}\b"):
        gen_synthetic(**{"n": 5, "p": 20} | bad)
