"""A sequence of results, and the choice of one among them."""

from collections.abc import Iterable, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ._data.arrays import Floats
from ._family import GAUSSIAN
from ._path_tables import all_columns, cell, tables_of
from ._predict import predict
from ._reading import Found
from ._result import PICKLE_FORMAT, Result, check_format
from ._warnings import warn

_CRITERION_SIGNS = {
    "aic": 1,
    "bic": 1,
    "ebic": 1,
    "cp": 1,
    "adj_r2": -1,
    "rss": 1,
    "r2": -1,
    "deviance": 1,
}
# These always favour the largest model, and so say nothing about the sizes that were not tried.
_MEASURES_OF_FIT = ("rss", "r2", "deviance")
_NOT_STORED = ", and a path that was pickled in format 1 does not hold it"
_WHY_UNDEFINED = {
    "cp": ". It needs more rows than columns, for the fit on all of them. Beyond 160 columns it"
    f" also needs lambda_2=0{_NOT_STORED}",
    "adj_r2": f". It needs more rows than coefficients{_NOT_STORED}",
}


class Path(Sequence[Result]):
    """The results of `gridsolve`, one or `n_best` for each point. A slice of it is a Path too."""

    def __init__(self, results: Iterable[Result]) -> None:
        self._results = tuple(results)
        self._empty: Result | None = None

    @classmethod
    def _of(cls, found: Found) -> "Path":
        path = cls(Result(**fields) for fields in found.results)
        path._empty = None if found.empty is None else Result(**found.empty)
        return path

    def __len__(self) -> int:
        return len(self._results)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> "Path": ...
    def __getitem__(self, index: int | slice) -> "Result | Path":
        return Path(self._results[index]) if isinstance(index, slice) else self._results[index]

    def table(self) -> dict[str, NDArray[Any]]:
        """Return size, lambda_0, lambda_2, rss, r2, the criteria, gap and status, as columns.

        Beyond the family "gaussian", deviance takes the place of rss, and adj_r2 and cp are absent.
        Runners-up and a criterion add those of k, rank, objective, distance and akaike_weight that
        apply. `pandas.DataFrame`, `polars.DataFrame` and `pyarrow.table` each take the dict.
        """
        return {name: np.array([cell(each, name) for each in self]) for name in all_columns(self)}

    def best(self, criterion: str = "bic") -> Result:
        """Return the best model by "aic", "bic", "ebic", "cp", "adj_r2", "rss", "r2" or "deviance".

        Ties go to the smaller. The first five judge the unshrunken fit, weigh the empty model even
        if it is not in the path, and warn of a choice at the edge of what was tried.
        """
        if criterion not in _CRITERION_SIGNS:
            choices = ", ".join(map(repr, _CRITERION_SIGNS))
            raise ValueError(f"criterion must be one of {choices}, not {criterion!r}")
        sign, weighs_size = _CRITERION_SIGNS[criterion], criterion not in _MEASURES_OF_FIT
        candidates = [*self, self._empty] if weighs_size and self._empty else self
        scored = [result for result in candidates if not np.isnan(getattr(result, criterion))]
        if not scored:
            why = _WHY_UNDEFINED.get(criterion, "") if self else ""
            if self and (family := self[0].family) != GAUSSIAN:
                why = f'. For family "{family}", choose by "aic", "bic", "ebic", "deviance" or "r2"'
            raise ValueError(f"the path has no model whose {criterion} is defined{why}")
        best = min(scored, key=lambda each: (sign * getattr(each, criterion), len(each.support)))
        if weighs_size and best._edge_warning:
            warn(best._edge_warning)
        return best

    def predict(self, X: Any, *, offset: Any = None, link: bool = False) -> Floats:
        """Return fitted values with a column for each model. See `Result.predict`."""
        if not self:
            raise ValueError("the path has no model to predict with")
        return predict(self, X, offset, link=link).T

    def __repr__(self) -> str:
        return "\n\n".join(table.text() for table in tables_of(self))

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in tables_of(self))

    def __getstate__(self) -> dict[str, Any]:
        return {"format": PICKLE_FORMAT, "results": self._results, "empty": self._empty}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        self._results = state["results"]
        self._empty = state.get("empty")  # Format 1 has none.
