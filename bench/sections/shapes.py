"""Other shapes of X: row-major and raw, a million columns, and a million rows."""

from measurement import Measurement
from problems import ROW_MAJOR
from processes import measure
from report import Report, figure, megabytes, percent, ratio, seconds, verdict
from sections import runs
from settings import GAP, LONG_LIMIT, SHORT_LIMIT, TURNS

# Of X's size. A copy, even in float32, is more than this.
EXTRA_MEMORY = 0.35


def layout(report: Report) -> None:
    prepared, raw = _against_p1e5(report, "p1e5" + ROW_MAJOR, slower=1.5)
    agree = report.compare(
        "layout", raw.models + prepared.models, prepared.models + raw.models, GAP
    )
    report.note(
        "The row-major matrix has a unit and an origin for each column, and is solved with the "
        f"default centring and scaling. The two answers agree: {agree}."
    )


def large(report: Report) -> None:
    _against_p1e5(report, "p1e6", slower=20)


def _against_p1e5(report: Report, name: str, slower: float) -> tuple[Measurement, Measurement]:
    base, other = runs.ours_in_turns("p1e5", name)
    share = other.extra_bytes / other.data_bytes
    report.table("Measure", "p1e5", name, "Figure", "Target", "Result")
    gap = percent(other.model.gap)
    statuses = (base.model.status, other.model.status)
    report.row("Status", *statuses, f"gap {gap}", "proved", verdict(other.proved))
    fast = other.proved and base.proved and other.seconds <= slower * base.seconds
    times = (seconds(base), seconds(other), ratio(other, base))
    report.row("Time", *times, f"at most {slower:g}×", verdict(fast))
    memory = (megabytes(base.extra_bytes), megabytes(other.extra_bytes), f"{percent(share)} of X")
    small = verdict(share <= EXTRA_MEMORY)
    report.row("Extra memory", *memory, f"at most {percent(EXTRA_MEMORY)}", small)
    report.note(f"The two take {TURNS} turns.")
    return base, other


def tall(report: Report) -> None:
    defaults = {"intercept": True, "normalize": True, "big_m": None}
    path = {"limit": SHORT_LIMIT, "lambda_0": None, "k": list(range(1, 11)), **defaults}
    gram = measure("yardsticks.gram", problem="n1e6")
    one = measure("ours.solve", problem="n1e6", limit=LONG_LIMIT, **defaults)
    many = measure("ours.gridsolve", problem="n1e6", **path)
    short = measure("ours.gridsolve", problem="n1e4", **path)

    report.table("p = 100", "Time", "In units of XᵀX", "Nodes", "Extra memory", "Target", "Result")
    report.row("One XᵀX in NumPy, n = 10⁶", seconds(gram), "1×", "", "", "", "")
    allowed = 1.5 * (one.seconds + short.seconds)
    met = verdict(one.proved and many.proved and short.proved and many.seconds <= allowed)
    for name, measured, target in (
        ("One solve, n = 10⁶", one, ("proved", verdict(one.proved))),
        ("k = 1 to 10, n = 10⁴", short, ("", "")),
        ("k = 1 to 10, n = 10⁶", many, (f"at most {figure(allowed, ' s')}", met)),
    ):
        nodes = sum(model.nodes for model in measured.models)
        cost = (seconds(measured), ratio(measured, gram), nodes, megabytes(measured.extra_bytes))
        report.row(name, *cost, *target)
    report.note(
        "Centring, scaling and the gap are the defaults. If n stops mattering once the inner "
        "products are formed, the long path costs one solve for its pass over X plus the short "
        "path for its search. The target is 1.5 times that sum."
    )
