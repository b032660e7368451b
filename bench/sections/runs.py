"""Measurements that several sections share, each made once in a run, and what sections require."""

import shutil
import subprocess
from collections.abc import Callable

import problems
from measurement import Measurement, in_turns
from processes import measure
from report import Report, Skipped
from settings import GAP, LONG_LIMIT

# The toolkit's gradient screening changes the cost of its passes over X, and not its tree. With
# both kinds of pass timed at the same nodes, screening saves about a third of that cost on p1e5,
# unbounded, weak-ridge and k15, nothing on blocks-0.8, and loses on tall and low-snr. Small
# matrices stay in the cache, where there is little to save.
SCREENING_PAYS = {"p1e4", "p1e5", "unbounded", "weak-ridge", "k15"}
# Where the toolkit takes less than this, it gets the other setting too, and the better time.
RACE_SECONDS = 6.0

our_runs: dict[str, Measurement] = {}
_toolkit_runs: dict[str, tuple[Measurement, bool]] = {}


def ours(problem: str) -> Measurement:
    if problem not in our_runs:
        our_runs[problem] = _solve(problem)
    return our_runs[problem]


def ours_in_turns(base: str, other: str) -> tuple[Measurement, Measurement]:
    beside, our_runs[other] = in_turns(lambda: _solve(base), lambda: _solve(other))
    return beside, our_runs[other]


def _solve(problem: str) -> Measurement:
    return measure("ours.solve", problem=problem, limit=LONG_LIMIT, gap_tol=GAP)


def toolkit(problem: str) -> tuple[Measurement, bool]:
    """The toolkit's better time, and whether that was with screening."""
    if problem not in _toolkit_runs:
        _toolkit_runs[problem] = toolkit_at_its_best("solve", problem)
    return _toolkit_runs[problem]


def toolkit_at_its_best(function: str, problem: str, **options: int) -> tuple[Measurement, bool]:
    def run(screening: bool) -> tuple[Measurement, bool]:
        arguments = {"problem": problem, "limit": LONG_LIMIT, "screening": screening, **options}
        return measure(f"toolkit.{function}", **arguments), screening

    first, screening = run(problem in SCREENING_PAYS)
    if first.stopped or not first.seconds < RACE_SECONDS:
        return first, screening
    return min((first, screening), run(not screening), key=lambda tried: tried[0].seconds)


def require_data(name: str) -> None:
    if reason := problems.why_missing(name):
        raise Skipped(reason)


def require_r(*packages: str) -> None:
    if not shutil.which("Rscript"):
        raise Skipped("R is not installed")
    for package in packages:
        if subprocess.run(["Rscript", "-e", f"library({package})"], capture_output=True).returncode:
            raise Skipped(f"the R package {package} is not installed")


def parts_on_diabetes64(report: Report, *parts: Callable[[Report], None]) -> None:
    """Run each part, and note those that lack the data or a peer."""
    for part in parts:
        try:
            part(report)
        except Skipped as reason:
            report.note(f"Skipped on diabetes64: {reason}.")
