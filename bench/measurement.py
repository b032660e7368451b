"""What a worker hands back, and how it times a call."""

import math
import signal
import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from settings import REPEAT_CALLS, REPEAT_SECONDS, TURNS

T = TypeVar("T")


@dataclass(frozen=True)
class Model:
    """One point's answer. `objective` is worked out from the coefficients, `claimed` is not."""

    objective: float
    support: list[int]
    proved: bool
    claimed: float = math.nan
    lower_bound: float = math.nan
    gap: float = math.nan
    lambda_0: float = math.nan
    big_m: float = math.nan
    status: str = ""
    nodes: int = 0
    seconds: float = math.nan


NO_MODEL = Model(math.nan, [], proved=False)


@dataclass(frozen=True)
class Measurement:
    calls: list[float]
    models: list[Model] = field(default_factory=list)
    # The limit ended it, so that `seconds` is less than the time that it needs.
    stopped: bool = False
    failure: str = ""
    data_bytes: float = math.nan
    peak_bytes: float = math.nan
    extra_bytes: float = math.nan

    @property
    def seconds(self) -> float:
        return statistics.median(self.calls) if self.calls else math.nan

    def fastest(self) -> "Measurement":
        return replace(self, calls=sorted(self.calls)[:1])

    @property
    def model(self) -> Model:
        return self.models[-1] if self.models else NO_MODEL

    @property
    def proved(self) -> bool:
        return bool(self.models) and not self.stopped and all(m.proved for m in self.models)

    @staticmethod
    def from_json(fields: dict[str, Any]) -> "Measurement":
        return Measurement(**{**fields, "models": [Model(**model) for model in fields["models"]]})


def timed(call: Callable[[], T], kill_after: float = 0) -> tuple[T, float]:
    """Time a call. SIGALRM ends the process after `kill_after` seconds, in native code too."""
    signal.setitimer(signal.ITIMER_REAL, kill_after)
    start = time.perf_counter()
    value = call()
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    return value, seconds


def repeated(
    once: Callable[[], Measurement], calls: int = REPEAT_CALLS, seconds: float = REPEAT_SECONDS
) -> Measurement:
    """Measure a short call several times, and keep every time and the most memory."""
    runs = [once()]
    while len(runs) < calls and sum(run.seconds for run in runs) < seconds and not runs[-1].stopped:
        runs.append(once())
    return merged(runs)


def in_turns(*sides: Callable[[], Measurement]) -> list[Measurement]:
    """Measure side by side, so that a slow spell of the machine falls on all."""
    turns = [[once() for once in sides] for _ in range(TURNS)]
    return [merged(list(runs)) for runs in zip(*turns, strict=True)]


def geometric_mean(problems: Sequence[Measurement]) -> Measurement:
    """One time for several problems. It is proved only if all are, and stopped if any is."""
    mean = math.exp(statistics.mean(math.log(each.seconds) for each in problems))
    return replace(merged(list(problems)), calls=[mean], models=[each.model for each in problems])


def merged(runs: list[Measurement]) -> Measurement:
    """One measurement from several of the same call. A failure or a stop in any of them stands."""
    return replace(
        runs[-1],
        calls=[seconds for run in runs for seconds in run.calls],
        stopped=any(run.stopped for run in runs),
        failure=next((run.failure for run in runs if run.failure), ""),
        peak_bytes=max(run.peak_bytes for run in runs),
        extra_bytes=max(run.extra_bytes for run in runs),
    )
