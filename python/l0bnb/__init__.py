"""Sparse regression with a proof: the best model, and a bound that no model can beat."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._data.matrix import Interactions
from ._job import Interrupted
from ._library import library
from ._path import Path
from ._progress import Progress
from ._result import Result
from ._solve import gridsolve, solve
from .gensynthetic import gen_synthetic
from .regpath import fit_path
from .tree import BNBTree

if TYPE_CHECKING:
    from . import dask as dask
    from . import plots as plots
    from ._estimators import L0L2Classifier as L0L2Classifier
    from ._estimators import L0L2ClassifierCV as L0L2ClassifierCV
    from ._estimators import L0L2Regressor as L0L2Regressor
    from ._estimators import L0L2RegressorCV as L0L2RegressorCV

__version__: str = library.l0bnb_version().decode()

# The estimators and plots are left out, so that `from l0bnb import *` needs no extra.
__all__ = [
    "BNBTree",
    "Interactions",
    "Interrupted",
    "Path",
    "Progress",
    "Result",
    "fit_path",
    "gen_synthetic",
    "gridsolve",
    "solve",
]

# A pickle names its classes, and must outlive the private modules that define them.
for _public in (Interactions, Interrupted, Path, Progress, Result):
    _public.__module__ = __name__


def __getattr__(name: str) -> Any:
    """Import what needs scikit-learn, matplotlib or Dask on first use."""
    if name in ("L0L2Classifier", "L0L2ClassifierCV", "L0L2Regressor", "L0L2RegressorCV"):
        return getattr(import_module("._estimators", __name__), name)
    if name in ("plots", "dask"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
