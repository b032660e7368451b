"""A linear model, and what it knows of the problem that it came from."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._data.arrays import Floats
from ._data.labels import Classes
from ._family import GAUSSIAN


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Model:
    """The part of a result that predicts, refits and starts another search."""

    support: NDArray[np.int64]
    """The model's columns, in rising order. Where sets are chosen, a coefficient may be zero."""
    selected: list[str]
    """Their names."""
    selected_coef: Floats
    """Their coefficients."""
    intercept: float
    selected_groups: list[Any] | None = None
    """The labels of its groups, given `column_groups`. A column in no group goes by its name."""
    family: str = GAUSSIAN
    classes: Classes | None = None
    """For "binomial", the two labels of y. The model gives the probability of the second."""
    _group_codes: tuple[int, ...] = ()
    """The group of each of `support`."""
    _columns: int
    _named: bool
    _has_products: bool
    _weighted: bool = False
    _has_offset: bool = False
    _refit_options: dict[str, Any] = field(default_factory=dict)
    """Those that a refit keeps. A bound has one value for each of `support`."""

    @property
    def coef(self) -> Floats:
        """One coefficient for each column of X, in a new array."""
        coef = np.zeros(self._columns)
        coef[self.support] = self.selected_coef
        return coef

    def _label_by_code(self) -> dict[int, Any]:
        return dict(zip(dict.fromkeys(self._group_codes), self.selected_groups or (), strict=True))
