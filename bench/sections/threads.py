"""Two threads against one, on the same search."""

from processes import measure
from report import Report, ratio, seconds, verdict
from settings import GAP, QUICK, SHORT_LIMIT

PROBLEMS = ("p1e5", "tall", "low-snr", "k15", "k20", "blocks-0.9")
TARGET = 1.6
# A search that takes longer than this on two threads is cut at the number of nodes it reached.
CUT_SECONDS = 0.3 if QUICK else 3.0


def run(report: Report) -> None:
    report.table("Problem", "Nodes", "One", "Two", "Ratio", "Same answer", "Target", "Result")
    for name in PROBLEMS:
        options = {"problem": name, "gap_tol": GAP}
        two = measure("ours.solve", limit=CUT_SECONDS, threads=2, **options)
        if two.stopped:
            options["node_limit"] = max(1, two.model.nodes)
            two = measure("ours.solve", limit=SHORT_LIMIT, threads=2, **options)
        one = measure("ours.solve", limit=SHORT_LIMIT, threads=1, **options)

        a, b = ((m.support, m.claimed, m.lower_bound, m.nodes) for m in (one.model, two.model))
        if a != b and not (one.stopped or two.stopped):
            report.faults.append(f"{name}: one thread gives {a} and two give {b}")
        met = verdict(not two.stopped and one.seconds >= TARGET * two.seconds)
        report.row(
            name,
            f"{two.model.nodes:,}" + (" (cut)" if "node_limit" in options else ""),
            *(seconds(one), seconds(two), ratio(one, two), "yes" if a == b else "**NO**"),
            *(("none under 1 s", "") if one.seconds < 1 else (f"{TARGET}×", met)),
        )
    report.note(
        f"A cut search has a node limit: what two threads reach in {CUT_SECONDS:g} s. Both then do "
        "the same work."
    )
