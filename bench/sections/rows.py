"""Which rows of a section are run: those that ROWS asks for, and whose data is at hand."""

from fnmatch import fnmatchcase

import problems
from processes import Request
from report import Report, Skipped
from settings import ROWS

Rows = dict[str, Request]


def chosen(report: Report, rows: Rows) -> Rows:
    wanted = {name: request for name, request in rows.items() if _is_wanted(name)}
    if not wanted:
        raise Skipped(f"ROWS matches none of {', '.join(rows)}")
    return with_data(report, wanted)


def with_data(report: Report, rows: Rows) -> Rows:
    """The report says how to get the data of the rows that are left out."""
    reasons = {name: problems.why_missing(request["problem"]) for name, request in rows.items()}
    for reason in dict.fromkeys(filter(None, reasons.values())):
        skipped = [name for name in rows if reasons[name] == reason]
        report.note(f"Skipped {', '.join(skipped)}: {reason}.")
    return {name: request for name, request in rows.items() if not reasons[name]}


def _is_wanted(name: str) -> bool:
    return not ROWS or any(fnmatchcase(name, pattern) for pattern in ROWS)
