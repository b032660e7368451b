"""Checks our answers, since the time of a wrong one means nothing. Each returns the faults."""

from measurement import Measurement, Model

# Rounding in objectives of at most one half.
ROUNDING = 1e-9


def own_faults(ours: Measurement) -> list[str]:
    """Each model must cost what we claim, and no less than our bound."""
    faults = []
    for model in ours.models:
        if abs(model.claimed - model.objective) > ROUNDING:
            faults.append(f"we claim {model.claimed:.10f} for a cost of {model.objective:.10f}")
        if model.lower_bound > model.objective + ROUNDING:
            faults.append(f"our bound {model.lower_bound:.10f} exceeds our own model's cost")
    return faults


def faults_against(ours: Model, other: Model, gap: float) -> list[str]:
    """No model may beat our bound, nor beat a proved model of ours by more than the gap.

    The other's bound is not used: the toolkit's can exceed the optimum.
    """
    faults = []
    if ours.lower_bound > other.objective + ROUNDING:
        faults.append(f"our bound {ours.lower_bound:.10f} exceeds a cost of {other.objective:.10f}")
    if ours.proved and ours.objective * (1 - gap) > other.objective + ROUNDING:
        faults.append(f"our proved {ours.objective:.10f} is beaten by {other.objective:.10f}")
    return faults
