"""Where `Interactions` puts each product: a, b, a*a, a*b, b*b."""

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int64]


def count_with_products(width: int) -> int:
    return width + width * (width + 1) // 2


def factors_of(columns: Indices, width: int) -> Indices:
    """Return two rows, with the factors of each column. The second is -1 for a plain column."""
    squares = _squares(width)
    first = np.searchsorted(squares, columns, side="right") - 1
    second = first + columns - squares[first]
    return np.where(first < 0, [columns, first], [first, second])


def product_of(factors: Indices, width: int) -> Indices:
    first: Indices = factors[0]
    second: Indices = factors[1]
    products: Indices = _squares(width)[first] + second - first
    return np.where(second < 0, first, products)


def _squares(width: int) -> Indices:
    column = np.arange(width, dtype=np.int64)
    return width + column * width - column * (column - 1) // 2
