"""The ten problems of the suite against the L0BnB toolkit."""

import statistics

from instances import SUITE
from report import Report, figure, percent, ratio, seconds, verdict
from sections import runs
from settings import GAP, LONG_LIMIT

EACH, MEAN = 20, 50


def run(report: Report) -> None:
    report.table(
        *("Problem", "Ours", "Nodes", "Objective", "Bound"),
        *("Toolkit", "Its screening", "Its objective", "Agree", "Ratio", "Target", "Result"),
    )
    ratios, all_proved = [], True
    for name in SUITE:
        ours = runs.ours(name)
        peer, screening = runs.toolkit(name)
        ratios.append(peer.seconds / ours.seconds)
        all_proved &= ours.proved
        report.row(
            name,
            seconds(ours),
            f"{ours.model.nodes:,}",
            f"{ours.model.objective:.6f}",
            f"{ours.model.lower_bound:.6f}",
            seconds(peer) + (f" (gap {percent(peer.model.gap)})" if peer.stopped else ""),
            "on" if screening else "off",
            f"{peer.model.objective:.6f}",
            report.compare(name, ours.models, peer.models, GAP),
            ratio(peer, ours),
            f"{EACH}×",
            verdict(ours.proved and ratios[-1] >= EACH),
        )
    mean = statistics.geometric_mean(ratios)
    met = verdict(all_proved and mean >= MEAN)
    report.row("Geometric mean", *[""] * 8, figure(mean, "×"), f"{MEAN}×", met)
    report.note(
        f"Both solve to a gap of {percent(GAP)}. The toolkit is compiled beforehand, runs with "
        "`NUMBA_NUM_THREADS=1`, and starts from the planted model. It is stopped at "
        f"{LONG_LIMIT:g} s, which then counts as its time. Agree: its model costs no less than our "
        "bound, and ours is within the gap of it or better."
    )
