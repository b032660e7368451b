"""Paths on real data: riboflavin with all pairs, and diabetes64."""

import math

from measurement import Measurement
from processes import measure
from report import Report, figure, megabytes, percent, ratio, seconds, verdict
from sections import runs
from settings import GAP, LONG_LIMIT, QUICK

SECONDS_A_POINT = 1.5
PAIRS_BYTES = 1e9
FIT_PATH_RATIO = 50


def pairs(report: Report) -> None:
    runs.require_data("riboflavin")
    options = {"pairs": True, "lambda_2": 2, "gap_tol": GAP, "max_nonzeros": 15}
    path = measure("ours.gridsolve", problem="riboflavin", limit=LONG_LIMIT, **options)
    product = measure("yardsticks.pair_correlations", problem="riboflavin")
    each = path.seconds / max(1, len(path.models))

    report.table("Riboflavin with all pairs", "Figure", "Target", "Result")
    report.row("Points proved", _proved(path), "all", verdict(path.proved))
    report.row("The whole path", seconds(path), "", "")
    target = f"about 1 s (at most {SECONDS_A_POINT:g} s)"
    report.row(
        "A point", figure(each, " s"), target, verdict(path.proved and each <= SECONDS_A_POINT)
    )
    small = verdict(path.peak_bytes < PAIRS_BYTES)
    report.row("Peak memory of the process", megabytes(path.peak_bytes), "under 1 GB", small)
    report.row("One Xᵀy, as Aᵀ·diag(y)·A in NumPy", seconds(product), "", "")
    report.note(
        f"λ2 = 2, a gap of {percent(GAP)}, and up to 15 nonzeros. The toolkit is not run: it needs "
        "all 8,362,004 columns stored, at 4.7 GB a copy."
    )
    _points(report, path)


def diabetes(report: Report) -> None:
    runs.require_data("diabetes64")
    largest = 2 if QUICK else 8
    grid = measure("ours.gridsolve", problem="diabetes64", limit=LONG_LIMIT)
    ours = measure("ours.fit_path", problem="diabetes64", limit=LONG_LIMIT, max_nonzeros=largest)
    peer, screening = runs.toolkit_at_its_best("fit_path", "diabetes64", max_nonzeros=largest)

    report.table("diabetes64", "Ours", "Points proved", "Toolkit", "Ratio", "Target", "Result")
    default = (seconds(grid), _proved(grid), "", "")
    report.row("The default `gridsolve`", *default, "all proved", verdict(grid.proved))
    report.row(
        f"`fit_path(max_nonzeros={largest})`",
        *(seconds(ours), _proved(ours), seconds(peer), ratio(peer, ours), f"{FIT_PATH_RATIO}×"),
        verdict(ours.proved and peer.seconds >= FIT_PATH_RATIO * ours.seconds),
    )
    # The grids part where one solver finds a better model than the other within the gap.
    shared = [
        (a, b)
        for a, b in zip(ours.models, peer.models, strict=False)
        if math.isclose(a.lambda_0, b.lambda_0, rel_tol=1e-6)
        and math.isclose(a.big_m, b.big_m, rel_tol=1e-6)
    ]
    agree = report.compare("fit_path", [a for a, _ in shared], [b for _, b in shared], GAP)
    report.note(
        f"The toolkit is compiled beforehand, has its screening {'on' if screening else 'off'}, "
        f"and is stopped at {LONG_LIMIT:g} s. It returned {len(peer.models)} points, {len(shared)} "
        f"of them with our λ0 and M. The objectives there agree: {agree}."
    )
    _points(report, grid)


def _proved(path: Measurement) -> str:
    return f"{sum(model.proved for model in path.models)} of {len(path.models)}"


def _points(report: Report, path: Measurement) -> None:
    report.table("λ0 in `gridsolve`", "Nonzeros", "Time", "Nodes", "Gap", "Status")
    for model in path.models:
        cost = (figure(model.seconds, " s"), f"{model.nodes:,}")
        outcome = (percent(model.gap), model.status)
        report.row(figure(model.lambda_0), len(model.support), *cost, *outcome)
