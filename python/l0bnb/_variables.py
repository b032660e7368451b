"""What a model chose, as its user counts: groups where there are any, and otherwise columns."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ._result import Result


class Variable(NamedTuple):
    number: int
    """Tells apart those of one name."""
    name: str


def variables_of(result: Result) -> dict[Variable, list[float]]:
    """Return each of the model's variables with its coefficients."""
    if result.selected_groups is None:
        numbers, names = result.support.tolist(), result.selected
    else:
        numbers, names = list(result._group_codes), list(map(str, result.selected_groups))
    coefficients = defaultdict(list)
    for number, value in zip(numbers, result.selected_coef.tolist(), strict=True):
        coefficients[number].append(value)
    return dict(zip(map(Variable, coefficients, names), coefficients.values(), strict=True))


def size_of(result: Result) -> int:
    return len(result.support if result.selected_groups is None else result.selected_groups)


def point_of(result: Result) -> tuple[object, ...]:
    """Return what the runners-up of one search have in common."""
    return result.criterion, result.k, result.lambda_0, result.lambda_2


def akaike_shares(results: Sequence[Result]) -> dict[int | None, dict[Variable, float]]:
    """Return the share of a list's weight that each variable holds, largest first, for each k.

    It is empty unless the results are runners-up by one criterion.
    """
    criteria = {result.criterion if result._ranked else None for result in results}
    if len(criteria) != 1 or None in criteria:
        return {}
    lists = defaultdict(list)
    for result in results:
        lists[result.k].append(result)
    shares = {}
    for k, models in lists.items():
        # A slice holds only part of the weight.
        if (total := sum(model.akaike_weight for model in models)) > 0:
            held: dict[Variable, float] = defaultdict(float)
            for model in models:
                for variable in variables_of(model):
                    held[variable] += model.akaike_weight / total
            shares[k] = dict(sorted(held.items(), key=lambda item: -round(item[1], 12)))
    return shares
