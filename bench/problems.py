"""Every problem by name: the synthetic ones, a few more of the same kinds, and the real data."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

import choices
import everyday
import families
import first_tries
import instances
from instances import RECIPES, Array, Problem, Recipe
from settings import DATA, QUICK, SEED

__all__ = [
    "REAL",
    "RECIPES",
    "ROW_MAJOR",
    "Data",
    "criterion",
    "load",
    "make",
    "objective",
    "why_missing",
]

REAL = ("diabetes64", "riboflavin")
ROW_MAJOR = " row-major"

# `make` looks names up in this table.
RECIPES["n1e4"] = Recipe(p=100, n=10_000, lambda_2=0.003)
RECIPES["n1e6"] = Recipe(p=100, n=1_000_000, lambda_2=0.003)
RECIPES["n500"] = Recipe(p=100, n=500, lambda_0=0.003, lambda_2=0.001, snr=1, bounded=False)
RECIPES["p1e4-100-rows"] = Recipe(p=10_000, n=100, lambda_0=0.0104)
RECIPES["warm-up"] = Recipe(p=200, n=200, k=3, lambda_0=0.02)
if QUICK:
    for _name, _recipe in RECIPES.items():
        _p = _recipe.p if _recipe.p < 1000 else _recipe.p // 5000 * 100 + 300
        RECIPES[_name] = replace(_recipe, p=min(_p, 10_000), n=min(_recipe.n, 5000))
    for _name, _full in everyday.RECIPES.items():
        everyday.RECIPES[_name] = replace(_full, p=max(_full.p // 25, 40), n=min(_full.n, 1000))


@dataclass(frozen=True)
class Data:
    X: Array
    y: Array
    # The options under which l0bnb solves the problem as it is stated.
    options: dict[str, float | bool]


def make(name: str) -> Problem:
    return instances.make(name, SEED)


@lru_cache(maxsize=1)
def load(name: str) -> Data:
    if name in REAL:
        table = np.loadtxt(_data_file(name), delimiter=",", skiprows=1)
        columns = 100 if QUICK else None
        return Data(np.asfortranarray(table[:, 1:columns]), table[:, 0].copy(), {})
    if maker := (first_tries.MAKERS | choices.MAKERS | families.MAKERS).get(name):
        return Data(*maker(SEED), {})
    if name in everyday.RECIPES:
        X, y, k, lambda_2 = everyday.make(name, SEED)
        return Data(X, y, {"k": k, "lambda_2": lambda_2})

    problem = make(name.removesuffix(ROW_MAJOR))
    penalty = {"lambda_0": problem.lambda_0, "lambda_2": problem.lambda_2, "big_m": problem.big_m}
    if not name.endswith(ROW_MAJOR):
        return Data(problem.X, problem.y, {**penalty, "intercept": False, "normalize": False})

    # Each column gets a unit and an origin of its own, which standardising takes away again.
    rng = np.random.default_rng(0)
    X = np.ascontiguousarray(problem.X)
    X += rng.normal(scale=0.1, size=X.shape[1])
    X *= rng.lognormal(mean=3, size=X.shape[1])
    return Data(X, 100 * problem.y + 7, penalty)


def why_missing(name: str) -> str:
    """Why a problem cannot be loaded, and what to do about it. It is empty for one that can."""
    if name not in REAL or (DATA and _data_file(name).exists()):
        return ""
    return f"{name}.csv.gz is missing. Name its folder with `make bench DATA=folder`"


def _data_file(name: str) -> Path:
    assert DATA, "a section must ask why_missing first"
    return DATA / f"{name}.csv.gz"


def objective(
    columns: Array, y: Array, coef: Array, intercept: float, lambda_0: float, lambda_2: float
) -> float:
    """The standardised objective of a model on `columns`, worked out without any solver."""
    residual = y - intercept - columns @ coef
    scaled = coef * np.linalg.norm(columns - columns.mean(axis=0), axis=0)
    total = np.sum((y - y.mean()) ** 2)
    fit = (0.5 * residual @ residual + lambda_2 * scaled @ scaled) / total
    return float(fit + lambda_0 * np.count_nonzero(coef))


def criterion(name: str, data: Data, loss: float, size: int) -> float:
    """The BIC or EBIC of a model with an intercept, from its standardised loss."""
    n, p = data.X.shape
    bic = n * math.log(2 * loss * np.var(data.y)) + (size + 1) * math.log(n)
    return {"bic": bic, "ebic": bic + 2 * math.log(math.comb(p, size))}[name]
