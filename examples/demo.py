"""Finds the best sparse model of diabetes progression, and proves that it is the best.

The data, from Efron, Hastie, Johnstone and Tibshirani (2004), ships with scikit-learn.
"""

from math import comb

import numpy as np
from sklearn.datasets import load_diabetes

import l0bnb

SIZE = 5
REDUNDANT = "sex*sex"  # The square of a two-valued column is that column again.

data = load_diabetes()
measurements = np.rec.fromarrays(data.data.T, names=data.feature_names)
X = l0bnb.Interactions(measurements)
n, p = X.shape

print(f"Diabetes: {n} patients, {len(data.feature_names)} measurements and their products.")
print(f"Which of the {comb(p - 1, SIZE):,} models with {SIZE} of these columns is the best?\n")
print(l0bnb.solve(X, data.target, k=SIZE, exclude=REDUNDANT))

print("\nThe best model of each size:\n")
path = l0bnb.gridsolve(X, data.target, k=range(1, SIZE + 1), exclude=REDUNDANT)
for result in path:
    print(f"  R² {result.r2:.3f}  {result.status}  {', '.join(result.selected)}")
