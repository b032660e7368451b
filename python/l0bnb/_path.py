"""A sequence of results, and the choice of one among them."""

from collections.abc import Iterable, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ._data.arrays import Floats
from ._predict import predict
from ._reading import Found
from ._result import PICKLE_FORMAT, Result, check_format
from ._tables import Table
from ._warnings import warn

_FORMATS = {
    "size": "d",
    "lambda_0": ".4g",
    "lambda_2": ".4g",
    "rss": ".6g",
    "r2": ".4f",
    "adj_r2": ".4f",
    "cp": ".1f",
    "aic": ".1f",
    "bic": ".1f",
    "ebic": ".1f",
    "gap": ".3%",
    "status": "s",
}
_CRITERION_SIGNS = {"aic": 1, "bic": 1, "ebic": 1, "cp": 1, "adj_r2": -1, "rss": 1, "r2": -1}
# These always favour the largest model, and so say nothing about the sizes that were not tried.
_MEASURES_OF_FIT = ("rss", "r2")
_NOT_STORED = ", and a path that was pickled in format 1 does not hold it"
_WHY_UNDEFINED = {
    "cp": ". It needs more rows than columns, for the fit on all of them. Beyond 160 columns it"
    f" also needs lambda_2=0{_NOT_STORED}",
    "adj_r2": f". It needs more rows than coefficients{_NOT_STORED}",
}
_WIDEST_LIST = 60
_MOST_NAMES = 30


class Path(Sequence[Result]):
    """The results of `gridsolve`, one for each point. A slice of it is a Path too."""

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

        `pandas.DataFrame`, `polars.DataFrame` and `pyarrow.table` each take the dict as it is.
        """
        return {name: np.array([_cell(result, name) for result in self]) for name in _FORMATS}

    def best(self, criterion: str = "bic") -> Result:
        """Return the best model by "aic", "bic", "ebic", "cp", "adj_r2", "rss" or "r2".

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
            raise ValueError(f"the path has no model whose {criterion} is defined{why}")
        best = min(scored, key=lambda each: (sign * getattr(each, criterion), len(each.support)))
        if weighs_size and best._edge_warning:
            warn(best._edge_warning)
        return best

    def predict(self, X: Any) -> Floats:
        """Return fitted values with a column for each model. See `Result.predict`."""
        if not self:
            raise ValueError("the path has no model to predict with")
        return predict(self, X).T

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()

    def _table(self) -> Table:
        rows = [
            [
                str(index),
                *(format(_cell(result, name), spec) for name, spec in _FORMATS.items()),
                _names(result, self[index - 1] if index else None),
            ]
            for index, result in enumerate(self)
        ]
        proved = sum(result.status == "optimal" for result in self)
        return Table(
            f"Path: {proved} of {len(self)} models proved",
            ("", *_FORMATS, "selected"),
            rows,
            ">" * len(_FORMATS) + "<<",
            list(dict.fromkeys(result.note for result in self if result.note)),
        )

    def __getstate__(self) -> dict[str, Any]:
        return {"format": PICKLE_FORMAT, "results": self._results, "empty": self._empty}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        self._results = state["results"]
        self._empty = state.get("empty")  # Format 1 has none.


def _cell(result: Result, name: str) -> Any:
    return len(result.support) if name == "size" else getattr(result, name)


def _names(result: Result, above: Result | None) -> str:
    """List a model's columns, or if they are many, how they differ from those of the row above."""
    names = _listed(result.selected)
    if above is None or len(names) <= _WIDEST_LIST:
        return names
    now, before = set(result.selected), set(above.selected)
    changes = [f"+{name}" for name in result.selected if name not in before]
    changes += [f"-{name}" for name in above.selected if name not in now]
    return min(names, _listed(["as above", *changes]), key=len)


def _listed(names: list[str]) -> str:
    rest = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {rest:,} more" if rest > 0 else "")
