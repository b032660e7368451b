"""Answers an unknown argument, such as one from another package, with the name of ours."""

from collections.abc import Callable, Collection, Iterable
from difflib import get_close_matches
from functools import wraps
from inspect import signature
from typing import ParamSpec, TypeVar

from ._library import encode, library

_P = ParamSpec("_P")
_T = TypeVar("_T")

# The library knows the names that are alike in every language.
_OURS = {
    "weights": "sample_weight",
    "weight": "sample_weight",
    "fit_intercept": "intercept",
    "intercept": "fit_intercept",
    "n_jobs": "threads",
    "verbose": "progress",
    "nfolds": "cv",
    "n_splits": "cv",
    "foldid": "cv",
    "max_nonzeros": "k",
    "m": "big_m",
    "x": "X",
    "loss": "family",
    "distribution": "family",
    "nbest": "n_best",
    "ic_type": "criterion",
    "group": "column_groups",
    "groups": "column_groups",
}
_ONE_MODEL = "use k for the size of one model, or gridsolve and its max_nonzeros for a path"
_ELSEWHERE = {
    "sample_weight": "pass sample_weight to fit",
    "cv": "use L0L2RegressorCV or L0L2ClassifierCV for cross-validation",
    "n_best": "an estimator holds one model: use gridsolve for the runners-up",
    "checkpoint": "use solve or gridsolve to keep a long search in a file",
    "criterion": "use L0L2Regressor or L0L2Classifier to choose by a criterion",
    "family": "give family to a regressor's constructor. A classifier is always binomial",
    "offset": "pass offset to fit and to predict",
    "class_weight": "use sample_weight, or the class_weight of L0L2Classifier",
}


def complaint_about(given: Iterable[str], known: Collection[str]) -> str | None:
    """Name the first of the arguments that is not known, with what to use instead."""
    for name in given:
        if name not in known:
            advice = _advice(name, known)
            return f"unexpected keyword argument {name!r}" + (f": {advice}" if advice else "")
    return None


def explains_unknown_arguments(function: Callable[_P, _T]) -> Callable[_P, _T]:
    known = frozenset(signature(function).parameters)

    @wraps(function)
    def checked(*arguments: _P.args, **keywords: _P.kwargs) -> _T:
        if complaint := complaint_about(keywords, known):
            raise TypeError(f"{function.__qualname__}() got an {complaint}")
        return function(*arguments, **keywords)

    return checked


def _advice(name: str, known: Collection[str]) -> str | None:
    ours = _OURS.get(name, name)
    if ours in known:
        return f"use {ours}"
    if ours in _ELSEWHERE:
        return _ELSEWHERE[ours]
    # Python spells lambda with an underscore, since it is a keyword.
    if advice := library.l0bnb_option_advice(encode(name.rstrip("_"))):
        text: str = advice.decode()
        return text if "max_nonzeros" in known or "max_nonzeros" not in text else _ONE_MODEL
    return next((f"did you mean {close}?" for close in get_close_matches(name, known, 1)), None)
