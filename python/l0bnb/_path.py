"""A sequence of results, and the choice of one among them."""

from collections.abc import Iterable, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats
from ._predict import predict
from ._result import PICKLE_FORMAT, Result, check_format
from ._tables import Table

_FORMATS = {
    "size": "d",
    "lambda_0": ".4g",
    "lambda_2": ".4g",
    "rss": ".6g",
    "r2": ".4f",
    "aic": ".1f",
    "bic": ".1f",
    "ebic": ".1f",
    "gap": ".3%",
    "status": "s",
}
_CRITERION_SIGNS = {"aic": 1, "bic": 1, "ebic": 1, "rss": 1, "r2": -1}


class Path(Sequence[Result]):
    """The results of `gridsolve`, one for each point. A slice of it is a Path too."""

    def __init__(self, results: Iterable[Result]) -> None:
        self._results = tuple(results)

    def __len__(self) -> int:
        return len(self._results)

    @overload
    def __getitem__(self, index: int) -> Result: ...
    @overload
    def __getitem__(self, index: slice) -> "Path": ...
    def __getitem__(self, index: int | slice) -> "Result | Path":
        return Path(self._results[index]) if isinstance(index, slice) else self._results[index]

    def table(self) -> dict[str, NDArray[Any]]:
        """Return size, lambda_0, lambda_2, rss, r2, aic, bic, ebic, gap and status, as columns.

        `pandas.DataFrame`, `polars.DataFrame` and `pyarrow.table` each take the dict as it is.
        """
        return {name: np.array([_cell(result, name) for result in self]) for name in _FORMATS}

    def best(self, criterion: str = "bic") -> Result:
        """Return the best model by "aic", "bic", "ebic", "rss" or "r2". Ties go to the smaller."""
        if criterion not in _CRITERION_SIGNS:
            choices = ", ".join(map(repr, _CRITERION_SIGNS))
            raise ValueError(f"criterion must be one of {choices}, not {criterion!r}")
        sign = _CRITERION_SIGNS[criterion]
        scored = [result for result in self if not np.isnan(getattr(result, criterion))]
        if not scored:
            raise ValueError(f"the path has no model whose {criterion} is defined")
        return min(scored, key=lambda each: (sign * getattr(each, criterion), len(each.support)))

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
            [str(index), *(format(_cell(result, name), spec) for name, spec in _FORMATS.items())]
            for index, result in enumerate(self)
        ]
        proved = sum(result.status == "optimal" for result in self)
        return Table(
            f"Path: {proved} of {len(self)} models proved",
            ("", *_FORMATS),
            rows,
            ">" * len(_FORMATS) + "<",
            list(dict.fromkeys(result.note for result in self if result.note)),
        )

    def __getstate__(self) -> dict[str, Any]:
        return {"format": PICKLE_FORMAT, "results": self._results}

    def __setstate__(self, state: dict[str, Any]) -> None:
        check_format(state)
        self._results = state["results"]


def _cell(result: Result, name: str) -> Any:
    return len(result.support) if name == "size" else getattr(result, name)
