"""What each lever is worth, by turning it off, and the other branching rules and orders."""

import re
from typing import Any

from measurement import Measurement
from problems import data_file
from processes import measure_each
from report import Report, percent, ratio, seconds
from settings import BUILD, GAP, LEVER_LIMIT, QUICK, ROOT

PROBLEMS: dict[str, dict[str, Any]] = {
    "p1e5": {"gap_tol": GAP},
    "blocks-0.8": {"gap_tol": GAP},
    "k15": {"gap_tol": GAP},
    "low-snr": {"gap_tol": GAP},
    "n500": {},
    "diabetes64": {"k": 6, "lambda_2": 0},
}
ALTERNATIVES = {
    "Most-fractional branching": {"branching": "most_fractional"},
    "Strong branching": {"branching": "strong"},
    "Breadth-first order": {"order": "breadth_first"},
}


def run(report: Report) -> None:
    problems = dict(PROBLEMS)
    if not data_file("diabetes64").exists():
        report.note(f"Skipped on diabetes64: {data_file('diabetes64')} is missing.")
        del problems["diabetes64"]
    repeats = {"limit": LEVER_LIMIT, "calls": 1 if QUICK else 3, "budget": 1}

    def solve_all(off: str, options: dict[str, str]) -> list[Measurement]:
        requests = [
            {"problem": name, **own, **repeats, **options} for name, own in problems.items()
        ]
        variables = {"PYTHONPATH": str(BUILD / "levers"), "L0BNB_OFF": off}
        return measure_each("ours.solve", requests, variables)

    defaults = solve_all("", {})
    report.table("Setting", *problems)
    report.row("The defaults", *(_cell(measured) for measured in defaults))
    changes: list[tuple[str, str, dict[str, str]]] = [(f"No {off}", off, {}) for off in _levers()]
    changes += [(label, "", options) for label, options in ALTERNATIVES.items()]
    for label, off, options in changes:
        cells = []
        for name, base, changed in zip(problems, defaults, solve_all(off, options), strict=True):
            both = changed.models + base.models
            report.compare(f"{label} on {name}", both, both[::-1], GAP)
            cells.append(f"{ratio(changed, base)}: {_cell(changed)}")
        report.row(label, *cells)
    report.note(
        f"Each cell gives the time as a multiple of the defaults', with a limit of "
        f"{LEVER_LIMIT:g} s. n500 has 500 rows and 100 columns, and diabetes64 is plain least "
        "squares with k = 6. Those two are solved to the default gap, and the others to "
        f"{percent(GAP)}."
    )


def _levers() -> list[str]:
    names = re.findall(r'lever = "(\w+)"', (ROOT / "bnb/levers.go").read_text())
    if not names:
        raise ValueError("bnb/levers.go names no levers")
    return names


def _cell(measured: Measurement) -> str:
    model = measured.model
    work = f"{model.nodes:,} nodes" if measured.proved else f"gap {percent(model.gap)}"
    return f"{seconds(measured)}, {work}"
