"""The problems of the suite, with the present code and with an earlier commit."""

from instances import SUITE
from measurement import Measurement, geometric_mean, in_turns
from processes import Request, measure_each
from report import Report, Skipped, ratio, seconds, verdict
from sections import rows
from settings import AGAINST, BUILD, GAP, LONG_LIMIT, QUICK, TURNS

EARLIER_PACKAGE = BUILD / f"release-{AGAINST}" / "python"
TARGETS = (1.1, 1.0)
# The calls of one turn: fewer than usual, since every turn makes its data anew.
CALLS, CALL_SECONDS = 1 if QUICK else 3, 1.0


def run(report: Report) -> None:
    # Python would otherwise fall back on the present code without a word.
    if not (EARLIER_PACKAGE / "l0bnb/libl0bnb.so").exists():
        raise Skipped("the earlier commit is not in this clone. Name one with AGAINST=")
    chosen = rows.chosen(report, {name: {"problem": name} for name in SUITE})
    report.table("Problem", "Now", "Nodes", AGAINST, "Its nodes", "Agree", f"Now / {AGAINST}")
    pairs = []
    for name, request in chosen.items():
        now, earlier = _both(request)
        pairs.append((now, earlier))
        both = now.models + earlier.models
        agree = report.compare(name, both, both[::-1], GAP)
        report.row(name, *_cells(now), *_cells(earlier), agree, ratio(now, earlier))
    now, earlier = map(geometric_mean, zip(*pairs, strict=True))
    report.row("Geometric mean", seconds(now), "", seconds(earlier), "", "", ratio(now, earlier))
    if len(chosen) == len(SUITE):
        report.table("Target for the geometric mean", "Result")
        for target in TARGETS:
            met = now.proved and now.seconds <= target * earlier.seconds
            report.row(f"all proved, in at most {target:g}×", verdict(met))
    report.note(
        f"The two take {TURNS} turns on each problem, of up to {CALLS} calls or {CALL_SECONDS:g} "
        "s, and a time is the median of all its calls. Both are built by the same Go."
    )


def _both(request: Request) -> list[Measurement]:
    solve = {**request, "limit": LONG_LIMIT, "gap_tol": GAP, "calls": CALLS, "budget": CALL_SECONDS}
    return in_turns(
        lambda: measure_each("ours.solve", [solve])[0],
        lambda: measure_each("ours.solve", [solve], {"PYTHONPATH": str(EARLIER_PACKAGE)})[0],
    )


def _cells(measured: Measurement) -> tuple[str, str]:
    unproved = "" if measured.proved else ", **not proved**"
    return seconds(measured) + unproved, f"{measured.model.nodes:,}"
