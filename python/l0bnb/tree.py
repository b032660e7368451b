"""The L0BnB toolkit's `BNBTree`, under the toolkit's name for this module."""

from typing import Any, NamedTuple

from ._data.arrays import Floats
from ._data.matrix import shape_of
from ._job import run
from ._library import SOLVE
from ._reading import Found
from ._result import Result

__all__ = ["BNBTree"]

# "maxfrac" is what a program gets when it says nothing, so it leaves the choice to the solver.
_BRANCHING = {"maxfrac": None, "strong": "strong"}


class Solution(NamedTuple):
    cost: float
    beta: Floats
    sol_time: float
    lower_bound: dict[int, float]
    gap: float


def _check_solver(argument: str, solver: str, built_in: str) -> None:
    if solver != built_in:
        raise ValueError(
            f"{argument}={solver!r} is not available: this package has its own solver and calls "
            f"neither Gurobi nor MOSEK. Use {argument}={built_in!r}"
        )


class BNBTree:
    """Solves problems on x and y as they are, neither centred nor scaled.

    `int_tol` and `rel_tol` tune the toolkit's inner solver and have no effect here.
    """

    def __init__(self, x: Any, y: Any, int_tol: float = 1e-4, rel_tol: float = 1e-4) -> None:
        self.x, self.y = x, y
        self.int_tol, self.rel_tol = int_tol, rel_tol
        self.n, self.p = shape_of(x)
        self.number_of_nodes = 0

    def solve(
        self,
        l0: float,
        l2: float,
        m: float,
        gap_tol: float = 1e-2,
        warm_start: Any = None,
        mu: float = 0.95,
        branching: str = "maxfrac",
        l1solver: str = "l1cd",
        number_of_dfs_levels: int = 0,
        verbose: bool = False,
        time_limit: float = 3600,
        cd_max_itr: int = 1000,
        kkt_max_itr: int = 100,
    ) -> Solution:
        """Minimise ½‖y - xβ‖² + l0·‖β‖₀ + l2·‖β‖² subject to |β| ≤ m.

        Returns the named tuple (cost, beta, sol_time, lower_bound, gap). `lower_bound` maps each
        depth of the tree to the proved bound. `sol_time` is at least `time_limit` if the model
        is not proved. `mu`, `cd_max_itr` and `kkt_max_itr` have no effect here.
        """
        _check_solver("l1solver", l1solver, "l1cd")
        if branching not in _BRANCHING:
            raise ValueError(f"branching must be 'maxfrac' or 'strong', not {branching!r}")
        options = {
            "lambda_0": l0,
            "lambda_2": l2,
            "big_m": m,
            "intercept": False,
            "normalize": False,
            "warm_start": warm_start,
            "gap_tol": gap_tol,
            "time_limit": time_limit,
            "branching": _BRANCHING[branching],
        }
        if number_of_dfs_levels:
            options.update(order="breadth_first", depth_first_levels=number_of_dfs_levels)

        def present(found: Found) -> Solution:
            result = Result(**found.results[0])
            self.number_of_nodes += result.nodes
            proved = result.status == "optimal"
            seconds = result.seconds if proved else max(result.seconds, time_limit or 0)
            bounds = dict.fromkeys(range(result._depth + 1), result.lower_bound)
            return Solution(result.objective, result.coef, seconds, bounds, result.gap)

        return run(SOLVE, self.x, self.y, options, present, progress=True if verbose else None)
