"""Criteria, runners-up, groups, hierarchy and prices as the manual states them, by trying all."""

from itertools import combinations, combinations_with_replacement
from math import comb, log

import numpy as np

from enumeration import Enumeration


class SetEnumeration(Enumeration):
    """`column_groups` has a label for each column. For `hierarchy`, X holds its products."""

    def __init__(
        self,
        X,
        y,
        lambda_0=None,
        lambda_2=None,
        *,
        criterion=None,
        n_best=None,
        column_groups=None,
        hierarchy=False,
        penalty_factor=None,
        **options,
    ):
        if lambda_2 is None:
            lambda_2 = 0.01 if criterion is None else 0
        super().__init__(X, y, lambda_0 or 0, lambda_2, **options)
        n, p = X.shape
        self.criterion = criterion
        self.has_exact_size = n_best is not None and criterion is None and lambda_0 is None
        self.unit_of = list(range(p) if column_groups is None else column_groups)
        self.factors = np.ones(p) if penalty_factor is None else np.asarray(penalty_factor)
        self.parents = parents_of_products(p) if hierarchy else {}
        self.usable = [j for j in range(p) if self.X[:, j].any() and self.lower[j] < self.upper[j]]

        weights = np.asarray(options.get("sample_weight", np.ones(n)), float)
        self.n = weights.sum() if (weights == weights.round()).all() else np.count_nonzero(weights)
        self.tss = weights @ (y - self.means[-1]) ** 2
        self.intercepts = int(options.get("intercept", True))

    def ranking(self):
        """Return the objective of each allowed model, by its columns, best first."""
        included = self.units(self.include)
        free = self.units(self.usable) - included - self.units(self.exclude)
        room = self.k - len(included)
        sizes = [room] if self.has_exact_size else range(min(room, len(free)) + 1)
        sets = ({*included, *more} for size in sizes for more in combinations(free, size))
        models = {self.columns(units): self.cost(units) for units in sets if self.is_closed(units)}
        return dict(sorted(models.items(), key=lambda model: model[1]))

    def coef(self, columns):
        return self._fit(columns) / self.to_standard

    def units(self, columns):
        return {self.unit_of[j] for j in columns}

    def columns(self, units):
        return tuple(j for j in self.usable if self.unit_of[j] in units)

    def is_closed(self, units):
        columns = self.columns(units)
        needed = {parent for j in columns for parent in self.parents.get(j, ())}
        return self.units(needed) <= self.units(columns)

    def cost(self, units):
        beta = self._fit(self.columns(units))
        squares = np.sum((self.y - self.X @ beta) ** 2)
        paying = units - self.units(self.include)
        factor = {unit: self.factors[self.unit_of.index(unit)] for unit in paying}
        if self.criterion is None:
            return squares / 2 + self.lambda_2 * beta @ beta + self.lambda_0 * sum(factor.values())

        ranks = {unit: np.linalg.matrix_rank(self.X[:, self.columns({unit})]) for unit in units}
        charged = self.intercepts + sum(rank * factor.get(unit, 1) for unit, rank in ranks.items())
        price = {"aic": 2, "bic": log(self.n), "ebic": log(self.n)}.get(self.criterion)
        rss = self.tss * squares / (self.y @ self.y)
        value = self.n * log(rss / self.n) + (price or self.criterion) * charged
        if self.criterion == "ebic":
            value += 2 * log(comb(self.X.shape[1], sum(ranks.values())))
        return value


def parents_of_products(p):
    width = next(width for width in range(p) if width * (width + 3) == 2 * p)
    return dict(enumerate(combinations_with_replacement(range(width), 2), width))
