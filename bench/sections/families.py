"""Logistic and Poisson regression: against El0ps, glm and our own squared error."""

from functools import partial

from measurement import Measurement, geometric_mean, in_turns
from processes import measure, measure_each
from report import Report, Skipped, percent, ratio, seconds, status, verdict
from sections import runs
from settings import DEFAULT_GAP, GAP, SHORT_LIMIT

AGAINST_EL0PS, AGAINST_GLM, AGAINST_SQUARES = 50, 1000, 10
CANCER = [
    {"problem": "breast-cancer", "lambda_0": lambda_0, "lambda_2": 1.0, "big_m": 10.0}
    for lambda_0 in (10.0, 3.17)
]
WIDE = [f"logistic-{columns}" for columns in (1000, 3000, 10_000)]
PLANTED = [
    {"problem": problem, "lambda_0": 15.0, "lambda_2": lambda_2, "big_m": 1.0}
    for problem in WIDE
    for lambda_2 in (40.0, 10.0, 5.0)
]


def run(report: Report) -> None:
    _against_el0ps(report)
    _against_squares(report)
    _defaults(report)
    _criteria(report)


def _against_el0ps(report: Report) -> None:
    def row(name: str, sides: list[Measurement], agree: str, judged: bool) -> None:
        ours, peer = sides
        met = verdict(ours.proved and AGAINST_EL0PS * ours.seconds <= peer.seconds)
        target = (f"{AGAINST_EL0PS}× as fast", met) if judged else ("", "")
        report.row(name, seconds(ours), seconds(peer), ratio(peer, ours), agree, *target)

    report.table("Problem", "Ours", "El0ps", "Ratio", "Agree", "Target", "Result")
    requests = CANCER + PLANTED
    peers = measure_each("el0ps.logistic", [{**each, "limit": SHORT_LIMIT} for each in requests])
    raw = {"family": "binomial", "normalize": False, "intercept": False, "limit": SHORT_LIMIT}
    ours = [measure("ours.solve", **each, **raw) for each in requests]
    for request, own, peer in zip(requests, ours, peers, strict=True):
        name = "{problem}, λ0 = {lambda_0:g}, λ2 = {lambda_2:g}, M = {big_m:g}".format(**request)
        agree = report.compare(name, own.models, peer.models, DEFAULT_GAP)
        row(name, [own, peer], agree, request in CANCER)
    proved = [at for at in range(len(CANCER), len(requests)) if peers[at].proved]
    if proved:
        means = [geometric_mean([side[at] for at in proved]) for side in (ours, peers)]
        row(f"The {len(proved)} planted ones that El0ps proves, geometric mean", means, "", True)
    report.note(
        f"Both have a gap of {DEFAULT_GAP:g}, no intercept and no scaling. El0ps is compiled "
        "beforehand. Neither is given a start."
    )


def _against_squares(report: Report) -> None:
    report.table("Problem", "Ours", "Status", "Squared error", "Ratio", "Target", "Result")
    for columns in (20_000, 100_000):
        for family in ("binomial", "poisson"):
            problem = f"{family}-{columns}"
            options = {"limit": SHORT_LIMIT, "calls": 1, "k": 5, "lambda_2": 0.05, "gap_tol": GAP}
            solve = partial(measure, "ours.solve", problem=problem, **options)
            ours, squares = in_turns(partial(solve, family=family), solve)
            met = verdict(ours.proved and ours.seconds <= AGAINST_SQUARES * squares.seconds)
            target = (f"proved, in at most {AGAINST_SQUARES}×", met)
            report.row(
                *(problem, seconds(ours), status(ours), seconds(squares), ratio(ours, squares)),
                *(target if columns == 20_000 else ("", "")),
            )
    report.note(f"2,000 rows, k = 5, λ2 = 0.05 and a gap of {percent(GAP)}, on the same X and y.")


def _defaults(report: Report) -> None:
    report.table("Defaults, k = 5", "Ours", "Status", "Gap", "Squared error")
    for problem in ("breast-cancer", *WIDE):
        solve = partial(measure, "ours.solve", problem=problem, limit=SHORT_LIMIT / 2, k=5)
        ours, squares = solve(family="binomial"), solve()
        report.row(problem, seconds(ours), status(ours), percent(ours.model.gap), seconds(squares))


def _criteria(report: Report) -> None:
    solve = partial(measure, "ours.solve", limit=SHORT_LIMIT, family="binomial", criterion="bic")
    report.table("Best by BIC", "Ours", "Status", "glm", "Ratio", "Agree", "Target", "Result")
    cancer = solve(problem="breast-cancer")
    report.row(
        *("breast-cancer", seconds(cancer), status(cancer), "", "", ""),
        *(f"proved in under {SHORT_LIMIT:g} s", verdict(cancer.proved)),
    )
    try:
        runs.require_r()
    except Skipped as reason:
        report.note(f"Skipped glm: {reason}.")
        return
    ours, peer = solve(problem="logistic-15"), measure("rscript.glm", problem="logistic-15")
    report.row(
        *("logistic-15", seconds(ours), status(ours), seconds(peer), ratio(peer, ours)),
        report.compare("glm", ours.models, peer.models, 0),
        f"{AGAINST_GLM:,}× as fast",
        verdict(ours.proved and AGAINST_GLM * ours.seconds <= peer.seconds),
    )
    report.note("glm is fitted to every subset.")
