"""Solvers in R: ours, leaps and glm. The data goes over in a file, before the clock starts."""

import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np

import problems
from measurement import Measurement, Model, merged
from settings import BUILD, GAP, ROOT

HERE = Path(__file__).parent


def ours(problem: str, limit: float, calls: int) -> Measurement:
    data = problems.load(problem)
    penalty = [data.options[name] for name in ("lambda_0", "lambda_2", "big_m")]
    with tempfile.NamedTemporaryFile(dir=BUILD) as file:
        _write(data, file.name)
        lines = _run("ours.R", file.name, *data.X.shape, *penalty, GAP, limit, calls)
    return merged([_our_call(*line.split()) for line in lines])


def _our_call(seconds: str, objective: str, bound: str, nodes: str, status: str) -> Measurement:
    proved = status == "optimal"
    model = Model(float(objective), [], proved, lower_bound=float(bound), nodes=int(nodes))
    return Measurement([float(seconds)], [model], stopped=status == "time_limit")


def leaps(problem: str, largest: int, n_best: int = 1) -> Measurement:
    data = problems.load(problem)
    with tempfile.NamedTemporaryFile(dir=BUILD) as file:
        _write(data, file.name)
        seconds, *subsets = _run("leaps.R", file.name, *data.X.shape, largest, n_best)
    models = []
    for subset in subsets:
        support = [int(j) - 1 for j in subset.split()]
        columns = data.X[:, support]
        fit = np.linalg.lstsq(np.c_[np.ones(len(data.y)), columns], data.y, rcond=None)[0]
        cost = problems.objective(columns, data.y, fit[1:].astype(float), fit[0], 0, 0)
        models.append(Model(cost, support, proved=True))
    return Measurement([float(seconds)], models)


def glm(problem: str) -> Measurement:
    data = problems.load(problem)
    with tempfile.NamedTemporaryFile(dir=BUILD) as file:
        _write(data, file.name)
        seconds, bic, subset = _run("glm.R", file.name, *data.X.shape)
    support = [int(j) - 1 for j in subset.split()]
    return Measurement([float(seconds)], [Model(float(bic), support, proved=True)])


def _write(data: problems.Data, path: str) -> None:
    with open(path, "wb") as file:
        data.y.tofile(file)
        data.X.T.tofile(file)
        # Otherwise the kernel writes it out while R is being timed.
        os.fsync(file.fileno())


def _run(script: str, *arguments: object) -> list[str]:
    libraries = [str(ROOT / "build/r/library"), os.environ.get("R_LIBS", "")]
    environment = {**os.environ, "R_LIBS": os.pathsep.join(filter(None, libraries))}
    command = ["Rscript", str(HERE / script), *map(str, arguments)]
    return subprocess.check_output(command, env=environment, text=True).splitlines()
