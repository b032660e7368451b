"""How far we get on problems beyond the targets, and what a call with no limit does."""

from first_tries import MAKERS
from measurement import Measurement
from processes import measure
from report import Report, percent, seconds, status, verdict
from sections import rows
from sections.hard import PAPER_GAPS
from settings import GAP, LONG_LIMIT, PATH_LIMIT, ROW_LIMIT

SMALL_LAMBDA_0 = {"lambda_0": 0.00083, "gap_tol": GAP}
WITHIN_A_LIMIT: rows.Rows = {
    "short-2e3": {"problem": "short-2e3"},
    **{f"mild-1e4-k{k}": {"problem": "mild-1e4", "k": k} for k in range(1, 13)},
    "riboflavin-k4": {"problem": "riboflavin", "k": 4},
    "p1e3-small-lambda0": {"problem": "p1e3", **SMALL_LAMBDA_0},
    "p1e4-small-lambda0": {"problem": "p1e4", **SMALL_LAMBDA_0},
    "p1e4-100-rows": {"problem": "p1e4-100-rows", "gap_tol": GAP},
    "weak-ridge-p1e6": {"problem": "weak-ridge-p1e6", "gap_tol": GAP},
}
PATHS: rows.Rows = {f"path-{name}": {"problem": name} for name in ("riboflavin", *MAKERS)}
WITH_NO_LIMIT: rows.Rows = {name: {"problem": name, "gap_tol": GAP} for name in PAPER_GAPS}
BETTER_PATH_SECONDS = 30
SEARCH_HEADINGS = ("Problem", "Time", "Status", "Gap", "Nodes", "Nonzeros", "Objective")


def run(report: Report) -> None:
    chosen = rows.chosen(report, WITHIN_A_LIMIT | PATHS | WITH_NO_LIMIT)
    for part, group in (
        (_within_a_limit, WITHIN_A_LIMIT),
        (_paths, PATHS),
        (_with_no_limit, WITH_NO_LIMIT),
    ):
        if requests := {name: request for name, request in group.items() if name in chosen}:
            part(report, requests)


def _within_a_limit(report: Report, requests: rows.Rows) -> None:
    report.table(*SEARCH_HEADINGS)
    for name, request in requests.items():
        report.row(name, *_cells(measure("ours.solve", limit=ROW_LIMIT, **request)))
    report.note(
        f"Each has a `time_limit` of {ROW_LIMIT:g} s. The paper's problems have its λ2 and M and a "
        f"gap of {percent(GAP)}, and a small λ0 is {SMALL_LAMBDA_0['lambda_0']}. The others have "
        "the default gap and no M."
    )


def _paths(report: Report, requests: rows.Rows) -> None:
    deadlines = (PATH_LIMIT, BETTER_PATH_SECONDS)
    report.table(
        *("`gridsolve(X, y)`", "Time to return", "Points", "Proved", "Given up", "Sizes"),
        *(f"Within {deadline:g} s" for deadline in deadlines),
    )
    for name, request in requests.items():
        path = measure("ours.gridsolve", limit=PATH_LIMIT, **request)
        statuses = [model.status for model in path.models]
        report.row(
            name,
            seconds(path),
            *(len(statuses), statuses.count("optimal"), statuses.count("node_limit")),
            ", ".join(str(len(model.support)) for model in path.models),
            *(verdict(not path.stopped and path.seconds <= deadline) for deadline in deadlines),
        )
    report.note(
        f"No limit is set, and the callback stops a path at {PATH_LIMIT:g} s. A point is given up "
        "where the search ends by itself with `node_limit`. The manual's example is 100 × 2,000, "
        "and the spectra are 60 × 400: see bench/first_tries.py."
    )


def _with_no_limit(report: Report, requests: rows.Rows) -> None:
    report.table(*SEARCH_HEADINGS, "Target", "Result")
    for name, request in requests.items():
        measured = measure("ours.solve", limit=LONG_LIMIT, by_callback=True, **request)
        report.row(name, *_cells(measured), "proved", verdict(measured.proved))
    report.note(
        f"These long searches, to a gap of {percent(GAP)}, must not be taken for hopeless. No "
        f"limit is set, and the callback stops them at {LONG_LIMIT:g} s."
    )


def _cells(measured: Measurement) -> tuple[object, ...]:
    model = measured.model
    outcome = (seconds(measured), status(measured), percent(model.gap))
    return *outcome, f"{model.nodes:,}", len(model.support), f"{model.objective:.6f}"
