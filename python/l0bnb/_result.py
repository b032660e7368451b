"""A model and the proof of its quality."""

from dataclasses import dataclass
from math import nan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._data.arrays import Floats
from ._model import Model
from ._predict import predict
from ._reading import HISTORY
from ._refit import refit
from ._tables import Table

# Raise this when the pickled state changes, and keep reading every earlier format.
PICKLE_FORMAT = 2
# Pickled as lists, which any version of NumPy can open.
_ARRAYS: dict[str, Any] = {"support": np.int64, "selected_coef": np.float64, "history": HISTORY}


def check_format(state: dict[str, Any]) -> None:
    if state["format"] > PICKLE_FORMAT:
        raise ValueError(
            f"this result was saved in format {state['format']}, and this release of l0bnb "
            f"reads formats up to {PICKLE_FORMAT}. Upgrade l0bnb to open it"
        )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result(Model):
    """A model and the proof of its quality: no model's objective is below `lower_bound`.

    Coefficients, the intercept and `rss` are in the user's units. The objective, its bound and
    the penalties belong to the standardised problem.
    """

    objective: float
    lower_bound: float
    gap: float
    """(objective - lower_bound) / objective."""
    status: str
    """Either "optimal" or "interrupted", or the limit that was reached, as in "time_limit"."""
    note: str
    """Advice where the proof is out of reach, else empty."""
    at_bound: bool
    """Whether a coefficient sits on `big_m`, so that a larger `big_m` might do better."""
    lambda_0: float
    lambda_2: float
    k: int | None
    big_m: float
    rss: float
    r2: float
    adj_r2: float = nan
    """This and the four criteria below are those of the unshrunken fit on the same columns."""
    cp: float = nan
    aic: float
    bic: float
    ebic: float
    nodes: int
    seconds: float
    history: NDArray[np.void]
    """Moments of the search, with the fields seconds, nodes, objective and lower_bound."""
    _depth: int
    _edge_warning: str = ""
    """What to tell the user if this model is chosen from its grid."""
    _gap_warning: str = ""

    def predict(self, X: Any) -> Floats:
        """Return the fitted values for new rows.

        Columns are matched by name if X has names and the model was fitted with names, and
        otherwise by position. Only the model's own columns are read, and a missing value in one
        gives NaN. A model of `Interactions(X)` takes X with or without the wrapper.
        """
        return predict([self], X).reshape(-1)

    def refit(self, X: Any, y: Any, sample_weight: Any = None) -> "Result":
        """Return the least-squares fit on this model's columns, with no ridge and no `big_m`.

        It keeps the choice of an intercept, `lower` and `upper`. Columns are matched as in
        `predict`, and `cp` and `ebic` are NaN unless X has just the columns of the first fit. A
        result holds no data, so give the weights again if there were any.

        Where the same rows chose the columns, the usual p-values for this fit are too small and
        its confidence intervals too narrow.
        """
        return refit(self, X, y, sample_weight, Result)

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()

    def _table(self) -> Table:
        settings = f"lambda_0={self.lambda_0:.4g}, lambda_2={self.lambda_2:.4g}"
        if self.k is not None:
            settings = f"k={self.k}, {settings}"
        terms = [("(intercept)", self.intercept)]
        terms += zip(self.selected, self.selected_coef, strict=True)
        notes = [
            f"objective {self.objective:.6g}, lower bound {self.lower_bound:.6g}, "
            f"gap {self.gap:.3%} ({self.nodes:,} nodes, {self.seconds:.3g} s)"
        ]
        if self.at_bound:
            notes.append("A coefficient sits on big_m: a larger big_m may give a better model.")
        if self.note:
            notes.append(self.note)
        return Table(
            f"Result: {self.status}, {len(self.support)} of {self._columns:,} columns ({settings})",
            ("variable", "coefficient"),
            [(name, f"{value:.6g}") for name, value in terms],
            "<>",
            notes,
        )

    def __getstate__(self) -> dict[str, Any]:
        arrays = {name: getattr(self, name).tolist() for name in _ARRAYS}
        return {**vars(self), **arrays, "format": PICKLE_FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        if state["format"] == 1:
            # The other new fields have defaults. A model without an intercept has one of 0.
            state = {**state, "_refit_options": {"intercept": state["intercept"] != 0}}
        vars(self).update(state, **{name: np.array(state[name], t) for name, t in _ARRAYS.items()})
        del vars(self)["format"]
