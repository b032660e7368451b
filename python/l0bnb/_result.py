"""A model and the proof of its quality."""

from dataclasses import dataclass
from math import nan
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._criterion import Criterion, format_gap, format_objective, name_of
from ._data.arrays import Floats
from ._family import GAUSSIAN
from ._model import Model
from ._predict import predict
from ._reading import HISTORY
from ._refit import refit
from ._tables import Table

# Raise this when the pickled state changes, and keep reading every earlier format.
PICKLE_FORMAT = 3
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

    Coefficients, the intercept and `deviance` are in the user's units. The objective, its bound and
    the penalties belong to the standardised problem. With a `criterion`, that is the objective.
    """

    objective: float
    lower_bound: float
    gap: float
    """(objective - lower_bound) / objective, or with a criterion their plain difference."""
    status: str
    """Either "optimal" or "interrupted", or the limit that was reached, as in "time_limit"."""
    note: str
    """Advice where the proof is out of reach or the columns separate, else empty."""
    separated: bool = False
    """Whether the columns separate the rows, so that larger coefficients always fit better."""
    at_bound: bool
    """Whether a coefficient sits on `big_m`, so that a larger `big_m` might do better."""
    lambda_0: float
    lambda_2: float
    k: int | None
    big_m: float
    criterion: Criterion | None = None
    rank: int = 1
    """The place among the `n_best` of its search, from 1. `lower_bound` is for that place."""
    distance: float = 0.0
    """The objective less that of rank 1."""
    akaike_weight: float = nan
    """With a criterion, this model's share of exp(-distance / 2) over its list alone."""
    deviance: float
    rss: float
    """The deviance of a "gaussian" model. For the others it is NaN, as are `adj_r2` and `cp`."""
    r2: float
    """The share of the empty model's deviance that is explained."""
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
    _ranked: bool = False
    """Whether runners-up were asked for."""
    _edge_warning: str = ""
    """What to tell the user if this model is chosen from its grid."""
    _gap_warning: str = ""

    def predict(self, X: Any, *, offset: Any = None, link: bool = False) -> Floats:
        """Return the mean response for new rows, or with `link` the linear predictor.

        For "binomial" the mean is the probability of `classes[1]`. A model that was fitted with
        an `offset` needs one here: a value for each row, or one number for all.

        Columns are matched by name if X has names and the model was fitted with names, and
        otherwise by position. Only the model's own columns are read, and a missing value in one
        gives NaN. A model of `Interactions(X)` takes X with or without the wrapper.
        """
        return predict([self], X, offset, link=link).reshape(-1)

    def refit(self, X: Any, y: Any, sample_weight: Any = None, *, offset: Any = None) -> "Result":
        """Return the fit on this model's columns with no ridge and no `big_m`.

        It keeps the family, the event, the choice of an intercept, `lower`, `upper` and the groups.
        Columns are matched as in `predict`, and `cp` and `ebic` are NaN unless X has just the
        columns of the first fit. A result holds no data, so give any weights and offset again.

        Where the same rows chose the columns, the usual p-values for this fit are too small and
        its confidence intervals too narrow.
        """
        return refit(self, X, y, sample_weight, offset, Result)

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()

    def _table(self) -> Table:
        header, alignment = ["variable", "coefficient"], "<>"
        terms = [("(intercept)", self.intercept)]
        terms += zip(self.selected, self.selected_coef, strict=True)
        rows = [[name, f"{value:.6g}"] for name, value in terms]
        if labels := self._label_by_code():
            header, alignment = [*header, "group"], "<><"
            groups = ["", *(str(labels[code]) for code in self._group_codes)]
            rows = [[*row, group] for row, group in zip(rows, groups, strict=True)]
        return Table(self._title(), header, rows, alignment, self._notes())

    def _title(self) -> str:
        size = f"{len(self.support)} of {self._columns:,} columns"
        if groups := len(self.selected_groups or ()):
            size += f" in {groups} group{'s' * (groups > 1)}"
        settings = f"lambda_0={self.lambda_0:.4g}, lambda_2={self.lambda_2:.4g}"
        if self.criterion is not None:
            settings = f"by {name_of(self.criterion)}"
        if self.k is not None:
            settings = f"k={self.k}, {settings}"
        if self.family != GAUSSIAN:
            settings = f"{self.family}, {settings}"
        return f"Result: {self.status}, {size} ({settings})"

    def _notes(self) -> list[str]:
        by_criterion = self.criterion is not None
        objective, bound, distance = (
            format_objective(value, by_criterion)
            for value in (self.objective, self.lower_bound, self.distance)
        )
        notes = [
            f"objective {objective}, lower bound {bound}, gap {format_gap(self.gap, by_criterion)} "
            f"({self.nodes:,} nodes, {self.seconds:.3g} s)"
        ]
        if self.family != GAUSSIAN:
            notes.append(
                f"deviance {self.deviance:.6g}, {self.r2:.1%} of the empty model's explained"
            )
        notes += self._response_notes()
        if self.rank > 1:
            notes.append(
                f"Rank {self.rank} of its list, at a distance of {distance} from the best."
            )
        if self.at_bound:
            notes.append("A coefficient sits on big_m: a larger big_m may give a better model.")
        if self.note:
            notes.append(self.note)
        return notes

    def _response_notes(self) -> list[str]:
        """Say what the coefficients are about, where y alone does not."""
        notes = ["An offset is added to the linear predictor."] if self._has_offset else []
        if self.classes is not None:
            other, event = self.classes
            notes.insert(0, f"Coefficients are for the log-odds of {event!r} against {other!r}.")
        return notes

    def __getstate__(self) -> dict[str, Any]:
        arrays = {name: getattr(self, name).tolist() for name in _ARRAYS}
        return {**vars(self), **arrays, "format": PICKLE_FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        if state["format"] == 1:
            # The other new fields have defaults. A model without an intercept has one of 0.
            state = {**state, "_refit_options": {"intercept": state["intercept"] != 0}}
        if state["format"] < 3:  # There was only squared error.
            state = {**state, "deviance": state["rss"]}
        vars(self).update(state, **{name: np.array(state[name], t) for name, t in _ARRAYS.items()})
        del vars(self)["format"]
