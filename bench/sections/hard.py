"""The problems that the paper leaves open after two hours, and a long solve in little memory."""

from measurement import Measurement
from processes import measure
from report import Report, megabytes, percent, seconds, verdict
from settings import GAP, LONG_LIMIT, SHORT_LIMIT

PAPER_GAPS = {"k20": 0.10, "k25": 0.06, "blocks-0.9": 0.13}
MEMORY_LIMIT = 128_000_000


def run(report: Report) -> None:
    report.table("Problem", "Time", "Nodes", "Objective", "Gap", "Extra memory", "Target", "Result")
    found = {}
    for name, gap in PAPER_GAPS.items():
        found[name] = measure("ours.solve", problem=name, limit=LONG_LIMIT, gap_tol=GAP)
        met = verdict(found[name].model.gap < gap)
        report.row(name, *_cells(found[name]), f"a gap below the paper's {percent(gap)}", met)

    tight = measure(
        "ours.solve", problem="k25", limit=SHORT_LIMIT, gap_tol=GAP, memory_limit=MEMORY_LIMIT
    )
    met = verdict(tight.extra_bytes <= MEMORY_LIMIT and tight.model.status != "memory_limit")
    report.row("k25 with `memory_limit`", *_cells(tight), f"within {megabytes(MEMORY_LIMIT)}", met)
    free = found["k25"].models
    agree = report.compare("k25", tight.models + free, free + tight.models, GAP)
    report.note(f"The paper's gaps are after two hours. The two runs of k25 agree: {agree}.")


def _cells(measured: Measurement) -> tuple[str, ...]:
    model = measured.model
    search = (f"{model.nodes:,}", f"{model.objective:.6f}", percent(model.gap))
    return seconds(measured), *search, megabytes(measured.extra_bytes)
