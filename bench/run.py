"""Measures every speed target beside its peer. Run it through make, which does the set-up:

    make bench                            # every section
    make bench SECTIONS="suite layout"
    make bench QUICK=1                    # tiny problems and limits, to check the benchmark itself
    make bench DATA=folder                # where diabetes64.csv.gz and riboflavin.csv.gz are
    make bench SEED=2                     # of the synthetic problems, but for those of selection
    make bench ROWS="mild-1e4 tall-*"     # some rows of everyday, reach, release and levers
    make bench LIMIT=120                  # our seconds for a row of everyday or reach, 30 if unset
    make bench AGAINST=commit             # what release compares with

It needs Linux, an idle machine and 12 GB of free memory. Each section prints its tables as it ends,
and saves them with the raw figures as build/bench/SECTION.md and .json. A missed target is a
result. A wrong answer or a crash is a fault, and makes the exit status 1.

A section in sections/ asks processes.py to run a function of solvers/ in a fresh worker.
"""

import json
import sys
import time
import traceback
from collections.abc import Callable

import machine
import processes
from agreement import own_faults
from measurement import Measurement
from report import Report, Skipped
from sections import (
    checkpoints,
    choice,
    cluster,
    everyday,
    families,
    hard,
    heldout,
    languages,
    levers,
    reach,
    real,
    release,
    scaling,
    selection,
    shapes,
    slow,
    subsets,
    suite,
    threads,
)
from settings import QUICK, REPEAT_CALLS, REPEAT_SECONDS, RESULTS

SECTIONS: dict[str, Callable[[Report], None]] = {
    "suite": suite.run,
    "release": release.run,
    "everyday": everyday.run,
    "layout": shapes.layout,
    "large": shapes.large,
    "scaling": scaling.run,
    "tall": shapes.tall,
    "pairs": real.pairs,
    "diabetes": real.diabetes,
    "threads": threads.run,
    "subsets": subsets.run,
    "choice": choice.run,
    "families": families.run,
    "heldout": heldout.run,
    "r": languages.run,
    "levers": levers.run,
    "selection": selection.run,
    "hard": hard.run,
    "checkpoints": checkpoints.run,
    "dask": cluster.trees,
    "dask-many": cluster.many,
    "dask-rows": cluster.rows,
    "reach": reach.run,
    "slow": slow.run,
}

METHOD = (
    "One solver runs at a time. Each call of ours is the first in a fresh process, with no warm "
    "start, timed from the call to its return. A short solve, ours or a peer's, is repeated up to "
    f"{REPEAT_CALLS} times or for {REPEAT_SECONDS:g} s, and its time is the median. "
    '">" marks a solver that was stopped at its limit. Extra memory is the rise in the peak '
    "resident size during the call."
)
QUICK_WARNING = "**Quick mode: the problems are shrunk, so figures and verdicts mean nothing.**\n\n"


def run_section(name: str, setting: dict[str, str]) -> bool:
    """Run, print and save one section, and tell whether it was free of faults."""
    report = Report()
    processes.journal.clear()
    start = time.monotonic()
    try:
        SECTIONS[name](report)
    except Skipped as reason:
        report.note(f"Skipped: {reason}.")
    except Exception:
        # The other sections are still worth their time.
        report.faults.append(traceback.format_exc())
    for entry in processes.journal:
        measured = Measurement.from_json(entry["measured"])
        faults = [measured.failure] if measured.failure else own_faults(measured)
        report.faults += [f"{entry['request']['problem']}: {fault}" for fault in faults]
    took = time.monotonic() - start

    text = f"## {name}\n\n{QUICK_WARNING * QUICK}{report.markdown()}\n"
    print(f"{text}The section took {took:.0f} s.\n", flush=True)
    (RESULTS / f"{name}.md").write_text(text + preamble(setting))
    raw = {"setting": setting, "seconds": took, "measurements": processes.journal}
    (RESULTS / f"{name}.json").write_text(json.dumps(raw, indent=1))
    return not report.faults


def preamble(setting: dict[str, str]) -> str:
    return METHOD + "\n\n" + "".join(f"- {name}: {value}\n" for name, value in setting.items())


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in SECTIONS]:
        sys.exit(f"There is no section {unknown[0]!r}. Choose from: {' '.join(SECTIONS)}")
    RESULTS.mkdir(parents=True, exist_ok=True)
    setting = machine.describe()
    print(f"# Benchmarks\n\n{preamble(setting)}", flush=True)
    chosen = [name for name in SECTIONS if name in names or not names]
    if faulty := [name for name in chosen if not run_section(name, setting)]:
        sys.exit(f"Faults in: {' '.join(faulty)}")


if __name__ == "__main__":
    main(sys.argv[1:])
