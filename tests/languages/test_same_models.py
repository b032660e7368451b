"""C, Python and R get the same problems and must give the same models and bounds, to the last bit.

solve.c and solve.R read raw doubles from the files x (by columns), y, and one for each option.
Their arguments are 1 or 0 for interactions, then the options' names, or name=text for a text. They
print a line for each model: its status, then the numbers of `numbers_of`.
"""

from pathlib import Path

import numpy as np
import pytest

import l0bnb

HERE = Path(__file__).parent
ROWS = 60
OFFSET = np.linspace(-0.5, 0.5, ROWS)

PROBLEMS = {
    "default path": (30, {"max_nonzeros": 5}),
    "sizes and ridges": (30, {"k": [0, 2, 4], "lambda_2": [0.001, 0.1]}),
    "least squares": (12, {"k": [1, 3, 5], "lambda_2": 0, "gap_tol": 1e-8}),
    "wide and bounded": (500, {"lambda_0": [0.05, 0.03], "lambda_2": 0.1, "big_m": 0.3}),
    "raw data": (20, {"lambda_0": 10, "lambda_2": 1, "intercept": False, "normalize": False}),
    "constraints": (
        20,
        {
            "k": 4,
            "include": [19],
            "exclude": [0],
            "lower": 0,
            "upper": np.linspace(0.5, 3, 20),
            "sample_weight": np.arange(ROWS) % 3,
        },
    ),
    "cut short": (500, {"k": 12, "lambda_2": 0.001, "node_limit": 20}),
    "interactions": (8, {"k": [1, 3], "include": [10]}),
    "criterion": (20, {"criterion": "bic", "n_best": 5}),
    "capped criterion": (100, {"criterion": "ebic", "k": [2, 4], "n_best": 2}),
    "runners-up": (15, {"k": [1, 3], "n_best": 3}),
    "groups": (18, {"k": [1, 2], "column_groups": 70 - np.arange(18) % 6, "exclude": [5]}),
    "prices": (12, {"lambda_0": [0.05, 0.01], "penalty_factor": np.arange(12) % 4 / 2}),
    "priced groups by a number": (
        12,
        {
            "criterion": 3.5,
            "n_best": 4,
            "column_groups": np.arange(12) // 2,
            "penalty_factor": 1 + np.arange(12) // 4,
        },
    ),
    "interactions in a hierarchy": (5, {"criterion": "aic", "n_best": 6, "hierarchy": True}),
    "offset": (12, {"k": [1, 3], "offset": OFFSET}),
    "logistic path": (20, {"family": "binomial", "max_nonzeros": 4}),
    "logistic criterion": (10, {"family": "binomial", "criterion": "bic", "n_best": 4}),
    "logistic constraints": (
        12,
        {
            "family": "binomial",
            "k": [2, 3],
            "lower": 0,
            "offset": OFFSET,
            "sample_weight": np.arange(ROWS) % 3,
        },
    ),
    "poisson sizes": (20, {"family": "poisson", "k": [0, 2, 4], "offset": OFFSET}),
    "poisson groups": (
        12,
        {"family": "poisson", "criterion": "aic", "n_best": 3, "column_groups": np.arange(12) // 2},
    ),
}


@pytest.fixture(scope="module")
def c_program(root, run, tmp_path_factory):
    program = tmp_path_factory.mktemp("c") / "solve"
    link = [f"-L{root}/build", f"-Wl,-rpath,{root}/build", "-ll0bnb"]
    run("cc", "-Wall", "-Werror", f"-I{root}/include", HERE / "solve.c", "-o", program, *link)
    return program


def make_data(columns, family):
    rng = np.random.default_rng(columns)
    x = np.asfortranarray(rng.normal(size=(ROWS, columns)) + 0.5 * rng.normal(size=(ROWS, 1)))
    signal = x[:, :4] @ [2, -1.5, 1, 1]
    if family == "binomial":
        return x, rng.binomial(1, 1 / (1 + np.exp(-signal / 2)))
    if family == "poisson":
        return x, rng.poisson(np.exp(signal / 4))
    return x, signal + rng.normal(size=ROWS) + 3


def write_doubles(folder, **arrays):
    for name, values in arrays.items():
        np.asarray(values, dtype=float).ravel(order="F").tofile(folder / name)


def numbers_of(result):
    scores = [result.objective, result.lower_bound, result.distance, result.akaike_weight]
    model = [result.intercept, *result.selected_coef, result.rank, *result.support]
    return [result.lambda_0, result.deviance, *scores, *model, *(result.selected_groups or ())]


def describe(status, numbers):
    """The numbers are exact as text, in which one NaN equals another."""
    return [status, *(float(number).hex() for number in numbers)]


def parse(output):
    return [describe(status, rest) for status, *rest in map(str.split, output.splitlines())]


@pytest.mark.parametrize("name", PROBLEMS)
def test_all_three_languages_give_the_same_models_and_bounds(name, c_program, run, tmp_path):
    columns, options = PROBLEMS[name]
    x, y = make_data(columns, options.get("family"))
    interactions = name.startswith("interactions")
    numbers = {option: value for option, value in options.items() if not isinstance(value, str)}
    texts = [f"{option}={value}" for option, value in options.items() if option not in numbers]
    write_doubles(tmp_path, x=x, y=y, **numbers)
    arguments = [str(int(interactions)), *numbers, *texts]

    path = l0bnb.gridsolve(l0bnb.Interactions(x) if interactions else x, y, **options)
    from_python = [describe(result.status, numbers_of(result)) for result in path]
    assert path[-1].status == ("node_limit" if name == "cut short" else "optimal")
    assert len(path[-1].support) > 0
    assert parse(run(c_program, *arguments, cwd=tmp_path)) == from_python
    assert parse(run("Rscript", HERE / "solve.R", *arguments, cwd=tmp_path)) == from_python


def test_each_language_goes_on_from_the_checkpoint_of_another(c_program, run, tmp_path):
    x, y = make_data(500, None)
    options = {"k": 12, "lambda_2": 0.001, "node_limit": 20}
    write_doubles(tmp_path, x=x, y=y, **options)
    arguments = ["0", *options, "checkpoint=search.l0bnb"]
    assert l0bnb.solve(x, y, checkpoint=tmp_path / "search.l0bnb", **options).nodes == 20
    run(c_program, *arguments, cwd=tmp_path)
    run("Rscript", HERE / "solve.R", *arguments, cwd=tmp_path)
    assert l0bnb.solve(x, y, checkpoint=tmp_path / "search.l0bnb", **options).nodes == 80


def test_the_toolkit_functions_agree_in_python_and_r(run):
    x, y, _ = l0bnb.gen_synthetic(80, 40, supp_size=4, rho=0.2, seed=7)
    path = l0bnb.fit_path(x, y, max_nonzeros=4)
    expected = [[point["lambda_0"], point["M"], point["B0"], *point["B"]] for point in path]
    script = (
        "data <- l0bnb::gen_synthetic(80, 40, supp_size = 4, rho = 0.2, seed = 7);"
        "for (point in l0bnb::fit_path(data$x, data$y, max_nonzeros = 4))"
        " cat(sprintf('%.17g', with(point, c(lambda_0, M, B0, B))), fill = 1e4)"
    )
    from_r = np.loadtxt(run("Rscript", "-e", script).splitlines())
    np.testing.assert_allclose(from_r, expected, rtol=1e-8)
