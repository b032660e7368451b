"""Markdown tables, and the figures in their cells."""

import math
from dataclasses import dataclass, field

from agreement import faults_against
from measurement import Measurement, Model

NOTHING = "n/a"


class Skipped(Exception):
    """A section cannot run here, for the reason given."""


@dataclass
class Report:
    blocks: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def table(self, *headings: str) -> None:
        self.blocks.append(_line(headings) + _line(("---",) * len(headings)))

    def row(self, *cells: object) -> None:
        self.blocks[-1] += _line(cells)

    def note(self, text: str) -> None:
        self.blocks.append(text + "\n")

    def compare(self, name: str, ours: list[Model], others: list[Model], gap: float) -> str:
        """Check our models against another solver's, point by point, and give the table's cell."""
        pairs = list(zip(ours, others, strict=False))
        faults = [fault for pair in pairs for fault in faults_against(*pair, gap)]
        self.faults += [f"{name}: {fault}" for fault in faults]
        return "**NO**" if faults else "yes" if pairs else "no model"

    def markdown(self) -> str:
        return "\n".join([*self.blocks, *(f"**FAULT** {fault}\n" for fault in self.faults)])


def _line(cells: tuple[object, ...]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |\n"


def figure(value: float, unit: str = "") -> str:
    if math.isnan(value):
        return NOTHING
    return (f"{value:,.0f}" if value >= 100 else f"{value:.3g}") + unit


def seconds(measured: Measurement) -> str:
    if measured.failure:
        return "failed"
    return ("> " if measured.stopped else "") + figure(measured.seconds, " s")


def ratio(above: Measurement, below: Measurement) -> str:
    if above.stopped and below.stopped:
        return NOTHING
    sign = "> " if above.stopped else "< " if below.stopped else ""
    return sign + figure(above.seconds / below.seconds, "×")


def status(measured: Measurement) -> str:
    if measured.proved:
        return measured.model.status
    return f"**not proved**: {measured.model.status or 'no answer'}"


def percent(share: float) -> str:
    return figure(100 * share, "%")


def megabytes(count: float) -> str:
    return figure(count / 1e6, " MB")


def verdict(met: bool) -> str:
    return "met" if met else "**not met**"
