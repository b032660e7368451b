"""Finds the cell that best shows why data is not numeric, and says what to do about it."""

import numbers
import re
import sys
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

ALL_MISSING = "is missing in every row"
NOT_FITTED = "l0bnb fits one response, of numbers, counts or two classes"
FROM_DICTS = "Make a data frame first: pandas.DataFrame takes a dict of columns or a list of rows"

_ENCODE = (
    "Encode text and categories as indicator columns (for example with pandas.get_dummies), "
    "and dates as numbers (for example days since the first)"
)
_LABELS = (
    "If it only labels the rows, drop it or read it as the index (index_col= in pandas.read_csv). "
    f"{_ENCODE}"
)
_CLASSES = (
    'For two classes, use family="binomial" or L0L2Classifier. '
    "Otherwise l0bnb fits one numeric response, and not classes or dates"
)
_STRAY = (
    "Most other cells are numbers: correct such cells, or read them as missing "
    '(na_values= in pandas.read_csv, or pandas.to_numeric with errors="coerce") '
    "and then drop or impute them"
)
_AS_TEXT = (
    "Convert numbers that are stored as text (for example with pandas.to_numeric). "
    "Encode them as indicator columns if they are codes"
)
_FORMATTED = (
    "Convert numbers that are written with separators or units "
    "(decimal= and thousands= in pandas.read_csv, or strip the unit and use pandas.to_numeric)"
)
_FORMATTED_NUMBER = re.compile(r"\s*[-+−(]?[$€£¥]?\s*\d[\d.,'\s]*[%$€£¥)]?\s*")
_CELLS_TO_JUDGE_BY = 1000
_FEWEST_LABELS = 10


class Fault(NamedTuple):
    position: int
    cell: str
    advice: str

    def is_number_as_text(self) -> bool:
        return self.advice == _AS_TEXT


def is_real(kind: type) -> bool:
    # Decimal is a Number but not a Real, and NumPy counts a duration as an integer.
    is_complex = issubclass(kind, numbers.Complex) and not issubclass(kind, numbers.Real)
    is_number = issubclass(kind, (numbers.Number, np.bool_))
    return is_number and not is_complex and kind is not np.timedelta64


def is_missing(cell: Any) -> bool:
    if cell is None or cell is getattr(sys.modules.get("pandas"), "NA", None):
        return True
    return isinstance(cell, (float, np.floating)) and bool(cell != cell)


def how_to_encode(what: str) -> str:
    return {"X": _ENCODE, "y": _CLASSES}.get(what, "Give numbers")


def find_fault(cells: Iterable[Any], what: str) -> Fault | None:
    """Return the most telling of the cells that are neither numbers nor missing, if any."""
    as_text = stray = None
    present = readable = 0
    texts = set()
    for position, cell in enumerate(cells):
        if is_missing(cell):
            continue
        present += 1
        if is_real(type(cell)):
            readable += 1
        elif _reads_as_number(cell):
            readable += 1
            as_text = as_text or Fault(position, _show(cell), _AS_TEXT)
        else:
            stray = stray or Fault(position, _show(cell), _advice_for(cell, what))
            if isinstance(cell, str):
                texts.add(cell)
        if stray and present >= _CELLS_TO_JUDGE_BY:
            break
    if stray and stray.advice != _FORMATTED and 2 * readable > present:
        return stray._replace(advice=_STRAY)
    if stray and stray.advice == _ENCODE and len(texts) == present >= _FEWEST_LABELS:
        return stray._replace(advice=_LABELS)
    return stray or as_text


def _advice_for(cell: Any, what: str) -> str:
    if isinstance(cell, str) and _FORMATTED_NUMBER.fullmatch(cell):
        return _FORMATTED
    return FROM_DICTS if what == "X" and isinstance(cell, Mapping) else how_to_encode(what)


def _show(cell: Any) -> str:
    return f"{str(cell) if isinstance(cell, str) else cell!r:.40}"


def _reads_as_number(cell: Any) -> bool:
    if not isinstance(cell, (str, bytes)):
        return False
    try:
        float(cell)
    except ValueError:
        return False
    return True
