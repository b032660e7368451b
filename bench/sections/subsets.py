"""At most k nonzeros: against leaps, against our own λ0 form, and against OKRidge."""

from typing import Any

from problems import RECIPES
from processes import measure
from report import Report, percent, ratio, seconds, verdict
from sections import runs
from settings import GAP, QUICK, SHORT_LIMIT

SIZES = list(range(1, 4 if QUICK else 9))
EXACT = 1e-8
AGAINST_LAMBDA_0 = 3
# OKRidge divides by its ridge penalty, so least squares gets its default: 1e-5 in its scaling.
LEAST_RIDGE = 5e-6


def run(report: Report) -> None:
    runs.parts_on_diabetes64(report, _leaps, _lambda_0_form, _okridge)


def _leaps(report: Report) -> None:
    runs.require_data("diabetes64")
    runs.require_r("leaps")
    options = {"k": SIZES, "lambda_2": 0, "gap_tol": EXACT}
    ours = measure("ours.gridsolve", problem="diabetes64", limit=SHORT_LIMIT, **options)
    peer = measure("rscript.leaps", problem="diabetes64", largest=SIZES[-1])
    report.table("Least squares", "Ours", "leaps", "Ratio", "Agree", "Target", "Result")
    report.row(
        f"diabetes64, k = 1 to {SIZES[-1]}",
        *(seconds(ours), seconds(peer), ratio(peer, ours)),
        report.compare("leaps", ours.models, peer.models, EXACT),
        *("faster", verdict(ours.proved and ours.seconds < peer.seconds)),
    )


def _lambda_0_form(report: Report) -> None:
    report.table("Problem", "k = 10", "λ0 form", "Ratio", "Target", "Result")
    for name in ("p1e4", "p1e5"):
        base = runs.ours(name)
        sized = measure(
            "ours.solve", problem=name, limit=SHORT_LIMIT, gap_tol=GAP, lambda_0=None, k=10
        )
        met = verdict(sized.proved and sized.seconds <= AGAINST_LAMBDA_0 * base.seconds)
        times = (seconds(sized), seconds(base), ratio(sized, base))
        report.row(name, *times, f"at most {AGAINST_LAMBDA_0}×", met)


def _okridge(report: Report) -> None:
    report.table(
        "Problem", "Gap", "Ours", "OKRidge", "It reached", "Ratio", "Agree", "Target", "Result"
    )
    try:
        for name in ("p1e3", "p1e4"):
            _okridge_row(report, name, [10], RECIPES[name].lambda_2, GAP)
        runs.require_data("diabetes64")
        _okridge_row(report, "diabetes64", SIZES, LEAST_RIDGE, EXACT)
    finally:
        report.note(
            f"OKRidge is stopped at {SHORT_LIMIT:g} s, its set-up included, and its gap is "
            "converted to ours. It takes no bound on the coefficients, so we get none either. It "
            f"needs a ridge, so both get λ2 = {LEAST_RIDGE:g} on diabetes64. It is not run on "
            "p1e5, where its XᵀX alone takes 80 GB."
        )


def _okridge_row(report: Report, name: str, k: list[int], lambda_2: float, gap: float) -> None:
    shared: dict[str, Any] = {"problem": name, "limit": SHORT_LIMIT, "lambda_2": lambda_2}
    ours = measure("ours.gridsolve", k=k, gap_tol=gap, lambda_0=None, big_m=None, **shared)
    optima = [model.objective for model in ours.models]
    peer = measure("okridge.solve", k=k[: len(optima)], gap=gap, optima=optima, **shared)
    reached = "no model"
    if peer.models:
        reached = f"gap {percent(peer.model.gap)} at k = {k[len(peer.models) - 1]}"
    report.row(
        f"{name}, k = {k[0]}" + (f" to {k[-1]}" if len(k) > 1 else ""),
        *(f"{gap:g}", seconds(ours), seconds(peer), reached, ratio(peer, ours)),
        report.compare(f"OKRidge on {name}", ours.models, peer.models, gap),
        *("faster", verdict(ours.proved and ours.seconds < peer.seconds)),
    )
