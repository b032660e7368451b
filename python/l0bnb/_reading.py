"""Copies a job's results out of the library, so that they outlive it and survive a fork."""

from collections.abc import Callable, Mapping
from ctypes import byref, c_char_p, c_double, c_int64
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._criterion import Criterion
from ._data.groups import Groups
from ._data.labels import Classes
from ._data.matrix import Matrix
from ._library import Handle, call, library

HISTORY = np.dtype([(name, float) for name in ("seconds", "nodes", "objective", "lower_bound")])
# With any of these, or a hierarchy, a model is a set of columns even where a coefficient is zero.
_CHOOSING_SETS = {"criterion", "n_best", "column_groups", "penalty_factor"}


class Found(NamedTuple):
    """What a job found. Each dict holds the fields of a `Result`."""

    results: list[dict[str, Any]]
    empty: dict[str, Any] | None
    """The model of the included columns alone, where a criterion should weigh it too."""
    checkpoint_warning: str = ""


class _Fields:
    """Reads the fields of one type.

    These calls are most of the wrapper's time. They declare no argument types, which halves
    their cost, so every size must be passed as a c_int64.
    """

    _ONE, _NONE = c_int64(1), c_int64(0)

    def __init__(self, getter: Callable[..., int], ctype: Any, scalars: str) -> None:
        self._getter, self._ctype = getter, ctype
        self._scalars = [(name, name.encode()) for name in scalars.split()]

    def scalars(self, result: Handle) -> dict[str, Any]:
        getter, slot, one = self._getter, self._ctype(), self._ONE
        pointer = byref(slot)
        values = {}
        for name, key in self._scalars:
            if getter(result, key, pointer, one, None, None):
                call(getter, result, key, pointer, one, None)  # Again, to raise the error.
            values[name] = slot.value
        return values

    def array(self, result: Handle, key: bytes, length: int | None = None) -> Any:
        count = c_int64(length or 0)
        if length is None:
            call(self._getter, result, key, None, self._NONE, byref(count))
        values = (self._ctype * count.value)()
        call(self._getter, result, key, values, count, None)
        return values


_DOUBLES = _Fields(
    library.l0bnb_result_doubles,
    c_double,
    "objective lower_bound gap intercept seconds lambda_0 lambda_2 big_m "
    "deviance rss r2 adj_r2 cp aic bic ebic distance akaike_weight",
)
_INTS = _Fields(library.l0bnb_result_ints, c_int64, "nodes depth k columns at_bound rank separated")
_TEXTS = _Fields(
    library.l0bnb_result_strings, c_char_p, "status note edge_warning gap_warning criterion family"
)


def read_results(
    job: Handle, matrix: Matrix, options: Mapping[str, Any], classes: Classes | None
) -> Found:
    """Wait for the job to end, and return its results."""
    weights = options.get("sample_weight")

    def read(getter: Callable[..., int], *arguments: Any) -> dict[str, Any]:
        with Handle(library.l0bnb_result_free).create(getter, *arguments) as result:
            return {**_read(result, matrix, options), **shared} if result.value else {}

    length = c_int64()
    with Handle(library.l0bnb_path_free).create(library.l0bnb_job_path, job) as path:
        weighted = weights is not None and bool(np.ptp(weights))
        shared = {"classes": classes, "_weighted": weighted, "_has_offset": "offset" in options}
        call(library.l0bnb_path_length, path, byref(length))
        results = [read(library.l0bnb_path_result, path, index) for index in range(length.value)]
        empty = read(library.l0bnb_path_empty_model, path) or None
        has_file = "checkpoint" in options and results
        return Found(results, empty, _checkpoint_warning(path) if has_file else "")


def _checkpoint_warning(path: Handle) -> str:
    with Handle(library.l0bnb_result_free).create(library.l0bnb_path_result, path, 0) as result:
        text: bytes = _TEXTS.array(result, b"checkpoint_warning", 1)[0]
        return text.decode(errors="replace")


def _read(result: Handle, matrix: Matrix, options: Mapping[str, Any]) -> dict[str, Any]:
    ints, texts = _INTS.scalars(result), _TEXTS.scalars(result)
    support = _INTS.array(result, b"support")
    coef = _DOUBLES.array(result, b"coef", len(support))
    names = _TEXTS.array(result, b"selected", len(support))
    history = _DOUBLES.array(result, b"history")
    columns = np.frombuffer(support, np.int64)
    selected = [name.decode(errors="replace") for name in names]
    return dict(
        **_DOUBLES.scalars(result),
        support=columns,
        selected=selected,
        **_groups_of(columns, selected, options.get("column_groups")),
        selected_coef=np.frombuffer(coef, np.float64),
        status=texts["status"].decode(),
        note=texts["note"].decode(errors="replace"),
        nodes=ints["nodes"],
        k=ints["k"] if ints["k"] >= 0 else None,
        criterion=_criterion(texts["criterion"].decode()),
        rank=ints["rank"],
        _ranked="n_best" in options,
        at_bound=bool(ints["at_bound"]),
        family=texts["family"].decode(),
        separated=bool(ints["separated"]),
        history=np.frombuffer(history, HISTORY),
        _depth=ints["depth"],
        _columns=ints["columns"],
        _named=matrix.named,
        _has_products=matrix.has_products,
        _refit_options=refit_options(options, columns),
        _edge_warning=texts["edge_warning"].decode(),
        _gap_warning=texts["gap_warning"].decode(errors="replace"),
    )


def _groups_of(
    support: NDArray[np.int64], names: list[str], groups: Groups | None
) -> dict[str, Any]:
    if groups is None:
        return {}
    codes = tuple(groups.codes[support].tolist())
    return {"selected_groups": groups.labels_of(codes, names), "_group_codes": codes}


def _criterion(text: str) -> Criterion | None:
    if not text:
        return None
    return text if text.isalpha() else float(text)


def refit_options(options: Mapping[str, Any], support: NDArray[np.int64]) -> dict[str, Any]:
    """Return the options that a refit keeps, with the bounds of these columns alone."""
    kept: dict[str, Any] = {
        name: bool(options[name]) for name in ("intercept", "normalize") if name in options
    }
    if options.get("exclude"):
        groups = options.get("column_groups")
        kept["exclude"] = groups.whole(options["exclude"]) if groups else options["exclude"]
    if options.keys() & _CHOOSING_SETS or options.get("hierarchy"):
        kept["n_best"] = 1  # This changes nothing else, and so keeps the set whole.
    for side in ("lower", "upper"):
        if side in options:
            bounds = np.ravel(options[side])
            kept[side] = bounds[support if len(bounds) > 1 else 0 * support].tolist()
    return kept
