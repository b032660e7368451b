"""What each lever is worth, by turning it off, and the other branching rules and orders."""

import re
from typing import Any

from measurement import Measurement, merged
from processes import measure_each
from report import Report, percent, ratio, seconds
from sections import everyday, rows
from settings import BRIEF_LIMIT, BUILD, GAP, ROOT, ROWS, TURNS

PROBLEMS: dict[str, dict[str, Any]] = {
    "p1e5": {"gap_tol": GAP},
    "blocks-0.8": {"gap_tol": GAP},
    "k15": {"gap_tol": GAP},
    "n500": {},
    "diabetes64": {"k": 8, "lambda_2": 0},
    "riboflavin": {"columns": 2000, "k": 5, "lambda_2": 0.1},
    "pairs": {"problem": "riboflavin", "pairs": True, "k": 10, "lambda_2": 2, "gap_tol": GAP},
}
# ROWS can name any other row of that section.
EVERYDAY = ("mild-1e4", "short-200", "chain-5e3", "tall-0.5")
ALTERNATIVES = {
    "Most-fractional branching": {"branching": "most_fractional"},
    "Strong branching": {"branching": "strong"},
    "Breadth-first order": {"order": "breadth_first"},
}
LEVER_SOURCE = ROOT / "bnb/lever/lever.go"
WITH_LEVERS = {"PYTHONPATH": str(BUILD / "levers"), "L0BNB_OFF_FILE": str(BUILD / "levers/off")}
# A setting that takes this many times as long as the defaults needs no second call to show it.
CLEARLY_SLOWER = 4


def run(report: Report) -> None:
    settings = {"The defaults": {}, **{f"No {off}": {"off": off} for off in _levers()}}
    settings |= ALTERNATIVES
    requests = {name: {"problem": name, **options} for name, options in PROBLEMS.items()}
    requests |= everyday.REQUESTS if ROWS else {name: everyday.REQUESTS[name] for name in EVERYDAY}
    chosen = rows.chosen(report, requests)
    times = {name: _in_turns(request, settings) for name, request in chosen.items()}

    n500 = times.get("n500")
    if n500 and n500["No diagonal"].model.nodes == n500["The defaults"].model.nodes:
        report.faults.append("Turning a lever off did not change the search")

    report.table("Setting", *times)
    for label in settings:
        cells = []
        for name, measured in times.items():
            base, changed = measured["The defaults"], measured[label]
            both = changed.models + base.models
            report.compare(f"{label} on {name}", both, both[::-1], GAP)
            cells.append(f"{ratio(changed, base)}: {_cell(changed)}")
        report.row(label, *cells)
    report.note(
        f"Each cell gives the fastest of up to {TURNS} calls as a multiple of the defaults', with "
        f"a limit of {BRIEF_LIMIT:g} s. n500 has 500 rows and 100 columns. diabetes64 is plain "
        "least squares with k = 8. Riboflavin has its first 2,000 columns, λ2 = 0.1 and k = 5. "
        "Those three and the rows of section `everyday` are solved to the default gap, and the "
        f"others to {percent(GAP)}. Pairs is riboflavin with all pairs, λ2 = 2 and k = 10."
    )


def _in_turns(
    request: dict[str, Any], settings: dict[str, dict[str, str]]
) -> dict[str, Measurement]:
    """The settings take turns, so that a slow spell of the machine cannot pass for a lever."""
    shared = {"limit": BRIEF_LIMIT, "calls": 1, **request}
    calls: dict[str, list[Measurement]] = {label: [] for label in settings}

    def call_each(labels: list[str]) -> None:
        requests = [shared | settings[label] for label in labels]
        found = measure_each("ours.solve", requests, WITH_LEVERS)
        for label, measured in zip(labels, found, strict=True):
            calls[label].append(measured)

    call_each(list(settings))
    slow = CLEARLY_SLOWER * calls["The defaults"][0].seconds
    close = [label for label, (first,) in calls.items() if first.proved and first.seconds < slow]
    if again := close * (TURNS - 1):
        call_each(again)
    return {label: merged(found).fastest() for label, found in calls.items()}


def _levers() -> list[str]:
    names = re.findall(r'\bLever\s*=\s*"(\w+)"', LEVER_SOURCE.read_text())
    if not names:
        raise ValueError(f"{LEVER_SOURCE} names no levers")
    return names


def _cell(measured: Measurement) -> str:
    model = measured.model
    work = f"{model.nodes:,} nodes" if measured.proved else f"gap {percent(model.gap)}"
    return f"{seconds(measured)}, {work}"
