"""The L0BnB toolkit's `fit_path`, under the toolkit's name for this module."""

from collections.abc import Iterable
from typing import Any

from ._job import run
from ._library import TOOLKIT_PATH
from ._reading import Found
from ._result import Result
from .tree import _check_solver

__all__ = ["fit_path"]


def fit_path(
    x: Any,
    y: Any,
    lambda_2: float = 0.01,
    max_nonzeros: int = 10,
    intercept: bool = True,
    normalize: bool = True,
    m_multiplier: float = 1.2,
    lambda_0_grid: Iterable[float] | None = None,
    lambda_0_grid_warm_start: Iterable[int] | None = None,
    gap_tol: float = 1e-2,
    time_limit: float = 86400,
    solver: str = "l0bnb",
) -> list[dict[str, Any]]:
    """Solve along the toolkit's grid of lambda_0, up to the first model with `max_nonzeros`.

    Each point bounds the standardised coefficients by `m_multiplier` times the largest of the
    point before, and its proof covers only models within that bound. `gridsolve` needs no bound.

    Returns a dict for each point: "B" (coefficients), "B0" (intercept), "lambda_0", "M" (the
    bound) and "Time_exceeded" (whether the search stopped short of its proof).
    """
    _check_solver("solver", solver, "l0bnb")
    options = {
        "lambda_0": lambda_0_grid,
        "lambda_2": lambda_2,
        "max_nonzeros": max_nonzeros,
        "intercept": intercept,
        "normalize": normalize,
        "m_multiplier": m_multiplier,
        "grid_warm_start": None if lambda_0_grid is None else lambda_0_grid_warm_start,
        "gap_tol": gap_tol,
        "time_limit": time_limit,
    }
    return run(TOOLKIT_PATH, x, y, options, _as_dicts)


def _as_dicts(found: Found) -> list[dict[str, Any]]:
    results = [Result(**fields) for fields in found.results]
    return [
        {
            "B": result.coef,
            "B0": result.intercept,
            "lambda_0": result.lambda_0,
            "M": result.big_m,
            "Time_exceeded": result.status != "optimal",
        }
        for result in results
    ]
