"""The R package against the Python package."""

from processes import measure
from report import Report, ratio, seconds, verdict
from sections import runs
from settings import GAP, QUICK, SHORT_LIMIT

TARGET = 1.1
# A margin of a tenth needs more calls than usual to stand out from the noise.
CALLS = 1 if QUICK else 9


def run(report: Report) -> None:
    runs.require_r()
    shared = {"problem": "p1e5", "limit": SHORT_LIMIT, "calls": CALLS, "budget": SHORT_LIMIT}
    python = measure("ours.solve", gap_tol=GAP, **shared)
    r = measure("rscript.ours", **shared)
    report.table("Problem", "R", "Python", "Ratio", "Agree", "Target", "Result")
    report.row(
        *("p1e5", seconds(r), seconds(python), ratio(r, python)),
        report.compare("R", r.models + python.models, python.models + r.models, 0),
        f"at most {TARGET}×",
        verdict(r.proved and python.proved and r.seconds <= TARGET * python.seconds),
    )
    report.note(f"Each time is the median of {len(r.calls)} calls, each in a fresh process.")
