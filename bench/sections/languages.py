"""The R package against the Python package."""

from measurement import in_turns
from processes import measure
from report import Report, ratio, seconds, verdict
from sections import runs
from settings import GAP, QUICK, SHORT_LIMIT, TURNS

TARGET = 1.1
# A margin of a tenth needs more calls than usual to stand out from the noise.
CALLS = 1 if QUICK else 7


def run(report: Report) -> None:
    runs.require_r()
    shared = {"problem": "p1e5", "limit": SHORT_LIMIT, "calls": CALLS}
    r, python = in_turns(
        lambda: measure("rscript.ours", **shared),
        lambda: measure("ours.solve", gap_tol=GAP, budget=SHORT_LIMIT, **shared),
    )
    report.table("p1e5", "R", "Python", "Ratio", "Agree", "Target", "Result")
    report.row(
        *("Median", seconds(r), seconds(python), ratio(r, python)),
        report.compare("R", r.models + python.models, python.models + r.models, 0),
        f"at most {TARGET}×",
        verdict(r.proved and python.proved and r.seconds <= TARGET * python.seconds),
    )
    r, python = r.fastest(), python.fastest()
    report.row("Fastest", seconds(r), seconds(python), ratio(r, python), "", "", "")
    report.note(f"The two take {TURNS} turns of {CALLS} calls, each call in a fresh process.")
