"""One solve on Dask: two workers against one, where scaling ends, and more rows than memory."""

import math
import statistics

from processes import measure
from report import Report, figure, megabytes, percent, ratio, seconds, verdict
from settings import GAP, LONG_LIMIT, QUICK

TREES, LEAST_SPEEDUP = ("k25", "blocks-0.9"), 1.6
IMAGINED = (4, 16, 64)
MOST_TIME, WORKER_BYTES = 1.5, 500_000_000
# Four times the memory of two workers.
PARTS, HEIGHT = (4, 2000) if QUICK else (100, 50_000)


def trees(report: Report) -> None:
    report.table(
        *("Problem", "One worker", "Two", "Ratio", "Nodes with one", "With two"),
        *("Same answer", "Target", "Result"),
    )
    for name in TREES:
        options = {"problem": name, "limit": LONG_LIMIT, "gap_tol": GAP}
        one, two = (measure("clusters.solve", workers=count, **options) for count in (1, 2))
        both = one.models + two.models
        report.row(
            *(name, seconds(one), seconds(two), ratio(one, two)),
            *(f"{one.model.nodes:,}", f"{two.model.nodes:,}"),
            *(report.compare(name, both, both[::-1], GAP), f"{LEAST_SPEEDUP}×"),
            verdict(two.proved and one.seconds >= LEAST_SPEEDUP * two.seconds),
        )
    report.note(
        "Each is one run, on a cluster that is already up. The client and the scheduler share the "
        "machine with the workers, and the client searches on one thread until they have X."
    )


def many(report: Report) -> None:
    options = {"problem": "low-snr", "gap_tol": GAP}
    alone = measure("ours.solve", limit=LONG_LIMIT, calls=1, threads=1, **options)
    cost = measure("clusters.task_cost", problem="none", parcel_bytes=200_000, tasks=200).seconds
    report.table("Workers", "Nodes", "Extra", "Tasks", "Estimated time", "Speed-up", "Same answer")
    report.row("None", f"{alone.model.nodes:,}", "", "", seconds(alone), "", "")
    longest, head = 0.0, math.nan
    for workers in IMAGINED:
        found = measure("clusters.imagined", workers=workers, cost=cost, **options)
        whole, head, *parcels = found.calls or (math.nan, math.nan)
        both, longest = alone.models + found.models, max([longest, *parcels])
        report.row(
            *(workers, f"{found.model.nodes:,}"),
            *(percent(found.model.nodes / max(1, alone.model.nodes) - 1), len(parcels)),
            *(figure(whole, " s"), figure(alone.seconds / (whole or math.nan), "×")),
            report.compare("low-snr", both, both[::-1], GAP),
        )
    report.note(
        "The problem is low-snr. One solver answers the tasks of all workers, in the order in "
        "which those would end. So the nodes are counted and the times are estimates, which leave "
        "out each worker's own start. "
        f"The first {figure(head, ' s')} are the client's alone. A task of 200 kB costs Dask "
        f"{figure(1000 * cost, ' ms')}, and the longest here took {figure(longest, ' s')}. With "
        f"such tasks, a search of any length stops scaling near {longest / cost:,.0f} workers."
    )


def rows(report: Report) -> None:
    shape = {"memory": WORKER_BYTES, "parts": PARTS, "height": HEIGHT, "turns": 1 if QUICK else 3}
    found = measure("clusters.rows", problem="rows", **shape)
    if not found.calls:
        return
    ours, product, by_parts = (statistics.median(found.calls[side::3]) for side in range(3))
    report.table(
        *("Data", "Workers' memory", "BIC, proved", "X.T @ X", "Ratio", "Target", "Result"),
        "XᵀX part by part",
    )
    report.row(
        f"{PARTS * HEIGHT:,} × 100, {megabytes(found.data_bytes)}",
        *(megabytes(2 * WORKER_BYTES), figure(ours, " s"), figure(product, " s")),
        *(figure(ours / product, "×"), f"{MOST_TIME}×", verdict(ours <= MOST_TIME * product)),
        figure(by_parts, " s"),
    )
    report.note("Two one-thread workers read cached .npy files. Each time is a median of turns.")
