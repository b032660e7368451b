"""`traveller.py write|open pickle` leaves a file here, or checks one from another system."""

import pickle
import sys
from pathlib import Path

import numpy as np

import l0bnb

# Whole numbers are the same to the last bit on any system.
rng = np.random.default_rng(0)
X = rng.integers(-9, 10, (60, 50)).astype(float)
y = 2 * X[:, 3] - X[:, 17] + rng.integers(-40, 41, 60)


def write_pickle() -> None:
    result = l0bnb.solve(X, y, k=4)
    Path("result.pickle").write_bytes(pickle.dumps((result, result.predict(X).tolist())))


def open_pickle() -> None:
    result, predictions = pickle.loads(Path("result.pickle").read_bytes())
    fresh = l0bnb.solve(X, y, k=4)
    assert (result.status, result.selected) == ("optimal", fresh.selected)
    np.testing.assert_allclose(result.coef, fresh.coef, rtol=1e-12)
    np.testing.assert_allclose(result.predict(X), predictions, rtol=1e-12)


if __name__ == "__main__":
    globals()["_".join(sys.argv[1:])]()
    print(sys.platform)
