"""`traveller.py write|open pickle|checkpoint` leaves a file here, or checks another system's."""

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


HARDER = {"k": 9, "checkpoint": "größe.l0bnb"}


def write_checkpoint() -> None:
    Path("größe.l0bnb").unlink(missing_ok=True)
    for runs in (1, 2):  # The second replaces the first one's file.
        stopped = l0bnb.solve(X, y, **HARDER, node_limit=10)
        assert (stopped.status, stopped.nodes) == ("node_limit", 10 * runs)
    Path("bound.txt").write_text(repr(stopped.lower_bound))


def open_checkpoint() -> None:
    as_stored = l0bnb.solve(X, y, **HARDER, node_limit=0)
    assert (as_stored.nodes, as_stored.lower_bound) == (20, float(Path("bound.txt").read_text()))
    resumed, fresh = l0bnb.solve(X, y, **HARDER), l0bnb.solve(X, y, k=9)
    assert (resumed.status, resumed.selected) == ("optimal", fresh.selected)
    assert l0bnb.solve(X, y, **HARDER, node_limit=0).status == "optimal"
    assert sorted(file.name for file in Path().iterdir()) == ["bound.txt", "größe.l0bnb"]


if __name__ == "__main__":
    globals()["_".join(sys.argv[1:])]()
    print(sys.platform)
