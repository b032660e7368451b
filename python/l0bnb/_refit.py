"""Fits a model's columns again, with no penalty."""

from collections.abc import Callable
from math import nan
from typing import Any, TypeVar

import numpy as np

from ._data.frames import is_pandas, native
from ._data.groups import Groups
from ._data.labels import as_labels
from ._data.matrix import Matrix, open_matrix, rewrap
from ._data.vectors import read_response, read_vector
from ._job import run
from ._library import SOLVE
from ._matching import Support, as_table, narrowed, open_like, support_in
from ._model import Model
from ._options import UNLABELLED
from ._reading import Found, refit_options
from ._warnings import warn, warn_of_separation

_T = TypeVar("_T")
_BOUNDS = {"lower", "upper"}


def refit(
    model: Model, X: Any, y: Any, sample_weight: Any, offset: Any, build: Callable[..., _T]
) -> _T:
    """Return build(the fields of the unshrunken fit), which numbers its columns as `model` does."""
    if model._has_offset and offset is None:
        raise ValueError("the model was fitted with an offset: pass offset to refit it")
    if model._weighted and sample_weight is None:
        warn("The model was fitted with weights. Pass sample_weight to refit it with them.")
    # A stream would not last for a second try. A pandas object must keep its labels.
    if not is_pandas(y := native(y)):
        y = read_response(y) if model.classes is None else as_labels(y)
    by_row = {"sample_weight": native(sample_weight), "offset": native(offset)}
    for name, values in by_row.items():
        if values is not None and not is_pandas(values):
            by_row[name] = read_vector(values, name)

    def fit(matrix: Matrix, support: Support, is_whole: bool) -> _T:
        options = {**_options(model, matrix, support), **by_row, "family": model.family}
        if not (is_whole and np.array_equal(support, model.support)):
            # The excluded columns are known only by position.
            is_whole = not options.pop("exclude", None) and is_whole

        def present(found: Found) -> _T:
            warn_of_separation(found.results)
            fields = _renumbered(found.results[0], support, model)
            return build(**fields if is_whole else {**fields, "cp": nan, "ebic": nan})

        return run(SOLVE, matrix, y, options, present, quiet=True, classes=model.classes)

    table = as_table(X)
    X = rewrap(X, table)
    used, supports = narrowed(X, [model], model._named)
    try:
        # Cp and the extended BIC need the other columns too.
        with open_like(model, X, model._named) as matrix:
            is_whole = matrix.shape()[1] == model._columns
            if is_whole or used is X:
                return fit(matrix, support_in(matrix, model, model._named), is_whole)
    except ValueError:
        if used is X:
            raise
    if used is None:  # A matrix needs a column.
        used, supports = np.zeros(len(table)), [model.support]
    with open_matrix(used) if supports else open_like(model, used, True) as matrix:
        return fit(matrix, supports[0] if supports else support_in(matrix, model, True), False)


def _options(model: Model, matrix: Matrix, support: Support) -> dict[str, Any]:
    options = {**model._refit_options, "include": support, "k": len(support), "lambda_2": 0.0}
    for side in options.keys() & _BOUNDS:
        options[side] = np.full(matrix.shape()[1], UNLABELLED[side])
        options[side][support] = model._refit_options[side]
    if codes := model._group_codes:  # The criteria count a group's coefficients by its rank.
        groups = Groups(max(codes) + 1 + np.arange(matrix.shape()[1], dtype=np.int64), ())
        groups.codes[support] = codes
        options.update(column_groups=groups, k=len(set(codes)))
    return options


def _renumbered(fields: dict[str, Any], support: Support, model: Model) -> dict[str, Any]:
    """`support` is where the model's columns were in this fit. A bound may have zeroed some."""
    by_column = dict(zip(fields["support"].tolist(), fields["selected_coef"], strict=True))
    kept = np.flatnonzero(np.isin(support, fields["support"]))
    return {
        **fields,
        "support": model.support[kept],
        "selected": [model.selected[at] for at in kept],
        "selected_coef": np.array([by_column[column] for column in support[kept]], np.float64),
        **_groups_kept(model, kept),
        "_ranked": False,
        "_columns": model._columns,
        "_named": model._named,
        "_has_products": model._has_products,
        "_refit_options": refit_options(model._refit_options, kept),
    }


def _groups_kept(model: Model, kept: Support) -> dict[str, Any]:
    if model.selected_groups is None:
        return {}
    labels = model._label_by_code()
    codes = tuple(model._group_codes[at] for at in kept)
    return {
        "selected_groups": [labels[code] for code in dict.fromkeys(codes)],
        "_group_codes": codes,
    }
