"""Warns of what a result alone would not show."""

import os
import re
import sys
import warnings
from collections.abc import Collection, Mapping, Sequence
from types import FrameType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._data.frames import column_names, native, take_columns
from ._data.matrix import unwrap
from ._data.vectors import read_vector

_PACKAGE = os.path.dirname(__file__) + os.sep
# What pandas calls an index that went through a CSV or a Parquet file.
_SAVED_INDEX = re.compile(r"Unnamed: 0|__index_level_\d+__")
_MOST_NOTES = 3


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line that called this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def given_up_message(notes: Sequence[str], searches: int) -> str:
    """Describe the searches, one for each note, that ended at a limit which nobody set."""
    which = "The search" if searches == 1 else f"{len(notes)} of {searches} searches"
    advice = list(dict.fromkeys(filter(None, notes)))[:_MOST_NOTES]
    return " ".join([f"{which} ended with the best model found, and no proof.", *advice])


def warn_of_separation(results: Sequence[Mapping[str, Any]]) -> None:
    """Warn once, given the fields of results. Their status may well be "optimal"."""
    if notes := [each["note"] for each in results if each["separated"]]:
        which = f"In {len(notes)} of {len(results)} models: " if len(results) > 1 else ""
        warn(which + min(notes, key=len))


def warn_of_false_predictors(chosen: Collection[str], X: Any, y: NDArray[Any], y_name: Any) -> None:
    """Warn if a model uses the labels of the rows, or the response itself."""
    if index := next(filter(_SAVED_INDEX.fullmatch, chosen), None):
        warn(
            f'The model uses the column "{index}", which looks like the labels of the rows. '
            "Drop it, or read it as the index (index_col=0 in pandas.read_csv)."
        )
    if y_name is None or str(y_name) not in chosen:
        return
    table = native(unwrap(X))
    if str(y_name) in (names := column_names(table) or []):
        column = read_vector(take_columns(table, [names.index(str(y_name))]), "X")
        if np.array_equal(column, y):
            warn(f'The model uses the column "{y_name}", which is y itself. Drop it from X.')
