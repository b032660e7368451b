"""The state of a running search, and the line that shows it."""

import math
import shutil
import sys
import threading
import time
from typing import Any, NamedTuple

from ._criterion import format_gap, format_objective

_DELAY_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_UNITS = (("days", 86_400), ("h", 3_600), ("min", 60), ("s", 1))
_LONGEST_ESTIMATE = 2 * 365 * 86_400


class Progress(NamedTuple):
    """What `callback` is given. The last three fields are NaN until there is a model."""

    point: int
    """The point of the grid that is being solved, from 0."""
    points: int | None
    """The number of points, or None where the solver picks them."""
    nodes: int
    seconds: float
    objective: float
    lower_bound: float
    gap: float
    """As in `Result`: a share of the objective, or with a criterion a plain difference."""


def describe(state: Progress, seconds_left: float, *, by_criterion: bool = False) -> str:
    parts = []
    if state.points != 1:
        parts.append(f"point {state.point + 1}" + (f"/{state.points}" if state.points else ""))
    if math.isnan(state.objective):
        parts.append("reading the data")
    else:
        parts.append(f"best {format_objective(state.objective, by_criterion, 5)}")
        parts.append(f"bound {format_objective(state.lower_bound, by_criterion, 5)}")
        parts.append(f"gap {format_gap(state.gap, by_criterion, 2)}, {state.nodes:,} nodes")
    if seconds_left > 0:
        parts.append(f"{_duration(seconds_left)} left")
    return ", ".join(parts)


def _duration(seconds: float) -> str:
    """The estimate is rough, so one whole number says all that is known."""
    if seconds > _LONGEST_ESTIMATE:
        return "years"
    unit, length = next(each for each in _UNITS if seconds >= 2 * each[1] or each[1] == 1)
    return f"about {max(round(seconds / length), 1)} {unit}"


class Display:
    """One line on standard error, redrawn in place.

    With `wanted` None it appears after a second, and only where a person is watching.
    """

    def __init__(self, wanted: bool | None) -> None:
        self._wanted = wanted
        self._started = time.monotonic()
        self._due = self._started + (0 if wanted else _DELAY_SECONDS)
        self._line: Any = None

    def show(self, text: str, *, last: bool = False) -> None:
        now = time.monotonic()
        if now < self._due and not (last and self._line is not None):
            return
        self._due = now + _REDRAW_SECONDS
        if self._wanted is None:
            self._wanted = _is_watched()
        if not self._wanted:
            return
        text = f"l0bnb {now - self._started:.0f}s: {text}"
        try:
            if self._line is None:
                self._line = _open_line(text)
            self._line.set_description_str(text)
        except (OSError, ValueError):  # A closed terminal must not cost the user their solve.
            self._wanted, self._line = False, None

    def close(self) -> None:
        if self._line is not None:
            self._line.close()
            self._line = None


class _PlainLine:
    """Stands in for tqdm."""

    _width = 0

    def set_description_str(self, text: str) -> None:
        if sys.stderr.isatty():  # A line that wraps cannot be redrawn.
            text = text[: shutil.get_terminal_size().columns - 1]
        print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(text)

    def close(self) -> None:
        print(file=sys.stderr, flush=True)


def _open_line(text: str) -> Any:
    try:
        from tqdm import tqdm
    except ImportError:
        return _PlainLine()
    return tqdm(desc=text, bar_format="{desc}", file=sys.stderr)


def _is_watched() -> bool:
    """Workers keep quiet, since their lines would overwrite each other."""
    processes = sys.modules.get("multiprocessing")
    if processes is not None and processes.parent_process() is not None:
        return False
    if threading.current_thread() is not threading.main_thread():
        return False
    if type(sys.stderr).__module__.startswith("ipykernel"):
        return True
    try:
        return bool(sys.stderr.isatty())
    except (AttributeError, ValueError):  # Absent or closed.
        return False
