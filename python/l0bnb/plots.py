"""Pictures of paths, of cross-validation and of a search.

Each function draws on `ax`, or on a new figure, and returns the axes.
"""

from __future__ import annotations

from collections.abc import Sequence, Sized
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

try:
    from matplotlib import pyplot as plt
    from matplotlib.colors import ListedColormap
    from matplotlib.patches import Patch
    from matplotlib.ticker import MaxNLocator
except ModuleNotFoundError as missing:
    raise ImportError("l0bnb.plots needs matplotlib: pip install matplotlib") from missing

from ._criterion import name_of
from ._data.columns import as_labelled
from ._variables import Variable, akaike_shares, point_of, size_of, variables_of

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

    from ._estimators import L0L2ClassifierCV, L0L2RegressorCV
    from ._result import Result

__all__ = ["coefficient_path", "convergence", "cv_curve", "selection_map"]

_COLOURS = 10  # in matplotlib's default cycle
_MOST_TICKS = 11
_LONGEST_NAME = 28
_NEGATIVE, _POSITIVE, _UNSIGNED, _MUTED = "#d95f02", "#1f77b4", "0.45", "0.75"
_NO_ONE_SIGN = 2  # in a map whose other cells are -1, 0 and 1
# A column's name is the user's text, never TeX.
_PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}


def coefficient_path(path: Sequence[Result], *, scale: Any = None, ax: Axes | None = None) -> Axes:
    """Draw each chosen variable's coefficient along a path, and name the ten largest.

    `scale` holds a factor for each column of X, in order or by name. Give `X.std(axis=0)` to
    compare variables whose units differ.
    """
    columns, names, coef = _chosen_variables(path)
    if scale is not None:
        coef = coef * _factors(scale, path[0], columns, names)[:, np.newaxis]

    ax = _axes(ax)
    ax.axhline(0, color="black", linewidth=0.6)
    positions = np.arange(len(path), dtype=np.float64)
    # NaN lifts the pen between paths, and between lists of runners-up.
    breaks = _label_models(ax, path)
    positions, coef = np.insert(positions, breaks, np.nan), np.insert(coef, breaks, np.nan, axis=1)

    by_magnitude = np.argsort(-np.nansum(np.abs(coef), axis=1), kind="stable")
    named, others = by_magnitude[:_COLOURS], by_magnitude[_COLOURS:]
    handles: list[Artist] = [ax.plot(positions, coef[row], marker=".")[0] for row in named]
    labels = [_shorten(names[row]) for row in named]
    if len(others):
        handles.append(ax.plot(positions, coef[others].T, color=_MUTED, linewidth=0.8, zorder=1)[0])
        labels.append(f"{len(others)} more")
    _legend(ax, handles, labels)
    ax.set_ylabel("Coefficient" if scale is None else "Scaled coefficient")
    return ax


def selection_map(
    path: Sequence[Result], *, max_variables: int = 25, ax: Axes | None = None
) -> Axes:
    """Draw which variables each model of a path uses, and their signs.

    Rows are in order of entry, and a group has one. Beyond `max_variables`, the least used are left
    out. Runners-up stand at their distances from the best. For one list by a criterion, rows are in
    order of their share of its Akaike weight, which is shown at the right.
    """
    if max_variables < 1:
        raise ValueError(f"max_variables must be at least 1, not {max_variables}")
    signs = _signs(path)
    lists = list(akaike_shares(path).values())
    shares = lists[0] if len(lists) == 1 and len(set(map(point_of, path))) == 1 else {}
    if shares:
        shown = list(shares)[:max_variables]
    else:
        most_used = set(sorted(signs, key=lambda v: -np.count_nonzero(signs[v]))[:max_variables])
        shown = [variable for variable in signs if variable in most_used]
    cells = np.reshape([signs[variable] for variable in shown], (len(shown), len(path)))

    ax = _axes(ax)
    ax.pcolormesh(
        np.arange(len(path) + 1) - 0.5,
        np.arange(len(shown) + 1) - 0.5,
        cells,
        cmap=ListedColormap([_NEGATIVE, "0.95", _POSITIVE, _UNSIGNED]),
        vmin=-1.5,
        vmax=_NO_ONE_SIGN + 0.5,
        edgecolors="white",
        linewidth=0.5,
    )
    _label_models(ax, path)
    rows = range(len(shown))
    ax.set_yticks(rows, [_shorten(each.name) for each in shown], size="small", **_PLAIN_TEXT)
    ax.set_ylim(max(len(shown), 1) - 0.5, -0.5)
    if len(shown) < len(signs):
        ax.set_ylabel(f"The {len(shown)} most used of {len(signs)} chosen variables")
    key = {"positive": _POSITIVE, "negative": _NEGATIVE}
    if (cells == _NO_ONE_SIGN).any():
        key["mixed or zero"] = _UNSIGNED
    if shares:
        right = ax.secondary_yaxis("right")
        right.set_yticks(rows, [f"{shares[each]:.2f}" for each in shown], size="small")
        right.set_ylabel("Share of the Akaike weight, of this list alone")
    _legend(ax, [Patch(color=colour) for colour in key.values()], list(key), above=bool(shares))
    return ax


def cv_curve(model: L0L2RegressorCV | L0L2ClassifierCV, *, ax: Axes | None = None) -> Axes:
    """Draw a cross-validated estimator's held-out error, with a curve for each lambda_2.

    The band is one standard error to each side of the curve that holds the least error.
    """
    if not hasattr(model, "cv_results_"):
        raise ValueError(
            "cv_curve needs an L0L2RegressorCV that has been fitted, or an L0L2ClassifierCV"
        )
    results, chosen = model.cv_results_, model.best_index_
    loss, words = ("mse", "squared error") if "mean_test_mse" in results else ("deviance",) * 2
    mean, error = results[f"mean_test_{loss}"], results[f"sem_test_{loss}"]
    least = int(np.argmin(mean))
    by_size = len({params["k"] for params in results["params"]}) > 1 or model.lambda_0_ is None
    x = np.array([params["k" if by_size else "lambda_0"] for params in results["params"]])

    curves: dict[tuple[float, float | None], list[int]] = {}
    for index in np.argsort(x, kind="stable").tolist():
        params = results["params"][index]
        curves.setdefault((params["lambda_2"], params["lambda_0"] if by_size else None), []).append(
            index
        )

    ax = _axes(ax)
    for (lambda_2, lambda_0), points in curves.items():
        label = f"λ2 = {lambda_2:.3g}" + ("" if lambda_0 is None else f", λ0 = {lambda_0:.3g}")
        (line,) = ax.plot(x[points], mean[points], marker=".", label=label)
        if least in points:
            low, high = (mean - error)[points], (mean + error)[points]
            ax.fill_between(x[points], low, high, color=line.get_color(), alpha=0.15, linewidth=0)
    ax.axhline(mean[least] + error[least], color="0.4", linestyle=":", label="least + 1 s.e.")
    ax.plot(x[chosen], mean[chosen], "ko", markersize=11, fillstyle="none", label="chosen")

    if by_size:
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    else:
        ax.set_xscale("log" if x.min() > 0 else "linear")
        ax.xaxis.set_inverted(True)  # so that models grow to the right, as in the other plots
    counted = "variables" if model.result_.selected_groups is None else "groups"
    ax.set(xlabel=f"Most {counted}, k" if by_size else "λ0", ylabel=f"Held-out mean {words}")
    _legend(ax, *ax.get_legend_handles_labels())
    return ax


def convergence(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the best model's objective and the proved lower bound closing over time."""
    seconds, objective, bound = (
        result.history[field] for field in ("seconds", "objective", "lower_bound")
    )
    ax = _axes(ax)
    for values, label in ((objective, "best model"), (bound, "lower bound")):
        ax.plot(seconds, values, drawstyle="steps-post", marker="o", markevery=[-1], label=label)
    ax.fill_between(seconds, bound, objective, step="post", color=_MUTED, alpha=0.3, linewidth=0)
    # A search starts from a trivial bound, which would flatten all that follows.
    trivial = 0 if result.criterion is None else bound[0]
    if (useful := bound > trivial).any() and not useful[0]:
        low, high = bound[useful].min(), objective[useful].max()
        margin = max(0.1 * (high - low), 1e-3 * high if result.criterion is None else 0.1)
        ax.set_ylim(low - margin, high + margin)
    ax.set_xlim(left=0)
    if result.criterion is None:
        gap, measure = f"{100 * result.gap:.3g}%", "Objective"
    else:
        gap, measure = f"{result.gap:.3g}", f"Objective, by {name_of(result.criterion)}"
    ax.set_title(f"{result.status}: gap {gap} after {result.nodes:,} nodes", **_PLAIN_TEXT)
    ax.set(xlabel="Seconds", ylabel=measure)
    _legend(ax, *ax.get_legend_handles_labels())
    return ax


def _axes(ax: Axes | None) -> Axes:
    return plt.figure(layout="constrained").add_subplot() if ax is None else ax


def _check_path(path: Sequence[Result]) -> None:
    if not isinstance(path, Sized):
        raise TypeError(
            f"this plot needs a path of models, as from gridsolve, not a {type(path).__name__}"
        )
    if len(path) == 0:
        raise ValueError("the path holds no models")


def _signs(path: Sequence[Result]) -> dict[Variable, list[float]]:
    """Return the variables in order of entry, each with its cell for each model."""
    _check_path(path)
    signs: dict[Variable, list[float]] = {}
    for position, result in enumerate(path):
        for variable, coef in variables_of(result).items():
            found = set(np.sign(coef).tolist()) - {0}
            row = signs.setdefault(variable, [0] * len(path))
            row[position] = found.pop() if len(found) == 1 else _NO_ONE_SIGN
    return signs


def _chosen_variables(path: Sequence[Result]) -> tuple[list[int], list[str], NDArray[np.float64]]:
    """Return the columns that any model uses, in order of entry, their names and coefficients."""
    _check_path(path)
    names: dict[int, str] = {}
    for result in path:
        names.update(zip(result.support.tolist(), result.selected, strict=True))
    rows = {column: row for row, column in enumerate(names)}
    coef = np.zeros((len(rows), len(path)))
    for position, result in enumerate(path):
        coef[[rows[column] for column in result.support], position] = result.selected_coef
    return list(names), list(names.values()), coef


def _factors(scale: Any, result: Result, columns: list[int], names: list[str]) -> Any:
    """Return the scale of each of these columns."""
    if labelled := as_labelled(scale):
        scale = labelled.values
        by_label = dict(zip(map(str, labelled.labels), scale, strict=True))
        if not result._named:
            names = [
                str(j) if str(j) in by_label else n for j, n in zip(columns, names, strict=True)
            ]
        if not (missing := [name for name in names if name not in by_label]):
            return np.array([by_label[name] for name in names], dtype=np.float64)
        has_names = result._named and any(isinstance(label, str) for label in labelled.labels)
        if has_names or not labelled.may_go_by_position:
            raise ValueError(f'scale has no value for the column "{missing[0]}"')
    factors = np.asarray(scale, dtype=np.float64)
    if factors.shape != (result._columns,):
        raise ValueError(f"scale has shape {factors.shape}, but X has {result._columns} columns")
    return factors[columns]


def _shorten(name: str) -> str:
    if len(name) <= _LONGEST_NAME:
        return name
    half = _LONGEST_NAME // 2
    return f"{name[: half - 1]}…{name[-half:]}"


def _label_models(ax: Axes, path: Sequence[Result]) -> list[int]:
    """Label the x axis with sizes or distances, and return where another path or list starts."""
    ranked, criterion = path[0]._ranked, path[0].criterion
    ticks = range(0, len(path), -(-len(path) // _MOST_TICKS))
    if ranked:
        spec = ".2g" if criterion is None else ".1f"
        ax.set_xticks(ticks, [format(path[at].distance, spec) for at in ticks], size="small")
        ax.tick_params("x", labelrotation=90 if criterion is None else 0)
        by = "" if criterion is None else f", by {name_of(criterion)}"
        ax.set_xlabel(f"Distance from the best{by}")
    else:
        ax.set_xticks(ticks, [str(size_of(path[at])) for at in ticks], size="small")
        counted = "Variables" if path[0].selected_groups is None else "Groups"
        ax.set_xlabel(f"{counted} in the model")
    captions = _captions(path)
    breaks = [at for at in range(1, len(path)) if captions[at] != captions[at - 1]]
    for start, end in pairwise([0, *breaks, len(path)]):
        if label := captions[start]:
            middle, top = (start + end - 1) / 2, ax.get_xaxis_transform()
            ax.text(middle, 1.01, label, ha="center", va="bottom", transform=top)
    for at in breaks:
        ax.axvline(at - 0.5, color="black", linewidth=0.8)
    return breaks


def _captions(path: Sequence[Result]) -> list[str]:
    """Name each model's path by its ridge, or its list by what sets that apart from the others."""
    settings = ("k", "lambda_0", "lambda_2") if path[0]._ranked else ()
    told = [name for name in settings if len({getattr(result, name) for result in path}) > 1]
    if not told and path[0].criterion is None:
        told = ["lambda_2"]
    return [", ".join(_setting(result, name) for name in told) for result in path]


def _setting(result: Result, name: str) -> str:
    value = getattr(result, name)
    return f"k = {value}" if name == "k" else f"{name.replace('lambda_', 'λ')} = {value:.3g}"


def _legend(
    ax: Axes, handles: Sequence[Artist], labels: Sequence[str], *, above: bool = False
) -> None:
    if not handles:
        return
    # The labels are set afterwards because some releases drop one that starts with an underscore.
    legend = ax.legend(
        handles,
        ["-"] * len(handles),
        loc="lower right" if above else "upper left",
        ncols=len(handles) if above else 1,
        bbox_to_anchor=(1, 1),
        frameon=False,
        fontsize="small",
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, **_PLAIN_TEXT)
