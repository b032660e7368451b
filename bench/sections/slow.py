"""Where a proof is slow or out of reach, each case beside a setting that is quick."""

from typing import Any

from processes import measure
from report import Report, percent, seconds
from sections import rows
from settings import BRIEF_LIMIT

UNBOUNDED = {"lambda_0": None, "lambda_2": 0.01, "big_m": None}
CASES: list[tuple[str, dict[str, Any]]] = [
    *(("p1e4", {**UNBOUNDED, "k": k}) for k in (5, 10, 12)),
    *(("riboflavin", {"lambda_2": lambda_2, "k": 5}) for lambda_2 in (0.01, 0.1, 1)),
    *(("diabetes64", {"lambda_2": 0, "k": k}) for k in (10, 16, 24)),
]


def run(report: Report) -> None:
    at_hand = rows.with_data(report, {name: {"problem": name} for name, _ in CASES})
    report.table("Problem", "λ2", "k", "Time", "Nodes", "Gap")
    for name, options in CASES:
        if name not in at_hand:
            continue
        measured = measure("ours.solve", problem=name, limit=BRIEF_LIMIT, **options)
        search = (f"{measured.model.nodes:,}", percent(measured.model.gap))
        report.row(name, options["lambda_2"], options["k"], seconds(measured), *search)
    report.note(f"The gap is the default, there is no M, and the limit is {BRIEF_LIMIT:g} s.")
