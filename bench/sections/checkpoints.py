"""What stopping and resuming costs in nodes, and what writing costs in time."""

from processes import measure
from report import Report, figure, megabytes, percent, verdict
from settings import GAP, LONG_LIMIT

STOPS, MOST_NODES = 10, 1.2
MOST_SHARE, SECONDS_BETWEEN_WRITES = 0.02, 60


def run(report: Report) -> None:
    _resuming(report)
    _writing(report)


def _resuming(report: Report) -> None:
    options = {"problem": "low-snr", "gap_tol": GAP}
    one = measure("ours.solve", limit=LONG_LIMIT, calls=1, **options)
    limits = [{"node_limit": one.model.nodes // (STOPS + 1)}] * STOPS + [{"time_limit": LONG_LIMIT}]
    many = measure("lasting.in_runs", limits=limits, **options)
    bounds = [model.lower_bound for model in many.models]
    if bounds != sorted(bounds):
        report.faults.append(f"low-snr: a bound fell, in {bounds}")
    both = [one.model, many.model]
    agree = report.compare("low-snr", both, both[::-1], GAP)
    share = many.model.nodes / max(1, one.model.nodes)
    report.table("low-snr", "Nodes", "Time", "Same answer", "Target", "Result")
    report.row("One run", f"{one.model.nodes:,}", figure(one.seconds, " s"), "", "", "")
    report.row(
        f"Stopped and resumed {STOPS} times",
        *(f"{many.model.nodes:,} ({figure(share, '×')})", figure(sum(many.calls), " s"), agree),
        *(f"{MOST_NODES}× the nodes", verdict(many.model.proved and share <= MOST_NODES)),
    )


def _writing(report: Report) -> None:
    part, idle = {"node_limit": 15_000}, {"node_limit": 0, "time_limit": 0}
    runs = measure("lasting.in_runs", problem="k25", limits=[part, idle] * 3, gap_tol=GAP)
    longest = max(runs.calls[1::2], default=float("nan"))
    share = longest / SECONDS_BETWEEN_WRITES
    report.table("k25", "Largest file", "Longest write", "Share of a minute", "Target", "Result")
    report.row(
        "At 15,000, 30,000 and 45,000 nodes",
        *(megabytes(runs.extra_bytes), "< " + figure(longest, " s"), "< " + percent(share)),
        *(percent(MOST_SHARE), verdict(share <= MOST_SHARE)),
    )
    report.note(
        "A search writes once a minute, and k25 may end sooner. So a write is timed by a whole "
        "call that may search nothing: it also reads the file, and goes over X twice."
    )
