"""A path's columns, and the tables that print it."""

from collections.abc import Sequence
from typing import Any

from ._criterion import format_gap, format_objective, name_of
from ._family import GAUSSIAN
from ._result import Result
from ._tables import Table
from ._variables import akaike_shares, size_of, variables_of

_FORMATS = {
    "size": "d",
    "lambda_0": ".4g",
    "lambda_2": ".4g",
    "rss": ".6g",
    "deviance": ".6g",
    "r2": ".4f",
    "adj_r2": ".4f",
    "cp": ".1f",
    "aic": ".1f",
    "bic": ".1f",
    "ebic": ".1f",
}
_OF_SQUARED_ERROR = ("rss", "adj_r2", "cp")
_WIDEST_LIST = 60
_MOST_NAMES = 30


def all_columns(results: Sequence[Result]) -> list[str]:
    return _plain_columns(results) + _ranking_columns(results)


def cell(result: Result, name: str) -> Any:
    return size_of(result) if name == "size" else getattr(result, name)


def tables_of(results: Sequence[Result]) -> list[Table]:
    return [_models(results), *_shares(results)]


def _plain_columns(results: Sequence[Result]) -> list[str]:
    is_gaussian = all(result.family == GAUSSIAN for result in results)
    absent = ("deviance",) if is_gaussian else _OF_SQUARED_ERROR
    return [*(name for name in _FORMATS if name not in absent), "gap", "status"]


def _ranking_columns(results: Sequence[Result]) -> list[str]:
    ranked = any(result._ranked for result in results)
    by_criterion = any(result.criterion is not None for result in results)
    wanted = {
        "k": (ranked or by_criterion) and all(result.k is not None for result in results),
        "rank": ranked,
        "objective": ranked or by_criterion,
        "distance": ranked,
        "akaike_weight": ranked and by_criterion,
    }
    return [name for name, is_wanted in wanted.items() if is_wanted]


def _printed_columns(results: Sequence[Result]) -> list[str]:
    """A ranking leaves out the measures that did not make it, to keep the names in view."""
    if not (ranking := _ranking_columns(results)):
        return _plain_columns(results)
    penalties = ["lambda_0", "lambda_2"] if any(each.criterion is None for each in results) else []
    return [*penalties, *ranking, "size", "r2", "gap", "status"]


def _text(result: Result, name: str) -> str:
    value, by_criterion = cell(result, name), result.criterion is not None
    if name == "gap":
        return format_gap(value, by_criterion)
    if name in ("objective", "distance"):
        return format_objective(value, by_criterion)
    return format(value, ".3f" if name == "akaike_weight" else _FORMATS.get(name, ""))


def _models(results: Sequence[Result]) -> Table:
    columns = _printed_columns(results)
    rows = [
        [
            str(index),
            *(_text(result, name) for name in columns),
            _names(result, results[index - 1] if index else None),
        ]
        for index, result in enumerate(results)
    ]
    proved = sum(result.status == "optimal" for result in results)
    families = {result.family for result in results}
    kind = f"{results[0].family} " if len(families) == 1 and GAUSSIAN not in families else ""
    title = f"Path: {proved} of {len(results)} {kind}models proved"
    if len({result.criterion for result in results}) == 1 and results[0].criterion is not None:
        title += f", by {name_of(results[0].criterion)}"
    return Table(
        title,
        ("", *columns, "selected"),
        rows,
        ">" * len(columns) + "<<",
        _notes(results),
    )


def _notes(results: Sequence[Result]) -> list[str]:
    notes = [note for result in results for note in result._response_notes()]
    if separated := [str(index) for index, result in enumerate(results) if result.separated]:
        notes.append(f"Models whose columns separate: {_listed(separated)}.")
    return list(dict.fromkeys(notes + [result.note for result in results if result.note]))


def _shares(results: Sequence[Result]) -> list[Table]:
    shares = akaike_shares(results)
    variables = dict.fromkeys(variable for held in shares.values() for variable in held)
    if not variables:
        return []
    headings = [f"k={k}" for k in shares] if len(shares) > 1 else ["share"]
    rows = [
        [variable.name, *(f"{held.get(variable, 0):.3f}" for held in shares.values())]
        for variable in variables
    ]
    return [
        Table(
            "The share of the list's Akaike weight that each variable holds",
            ("variable", *headings),
            rows,
            "<" + ">" * len(shares),
            ["This covers the list alone: models outside it get no weight."],
        )
    ]


def _names(result: Result, above: Result | None) -> str:
    """List a model's variables, or if they are many, how they differ from the row above."""
    now = variables_of(result)
    names = _listed([variable.name for variable in now])
    if above is None or len(names) <= _WIDEST_LIST:
        return names
    before = variables_of(above)
    changes = [f"+{variable.name}" for variable in now if variable not in before]
    changes += [f"-{variable.name}" for variable in before if variable not in now]
    return min(names, _listed(["as above", *changes]), key=len)


def _listed(names: list[str]) -> str:
    rest = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {rest:,} more" if rest > 0 else "")
