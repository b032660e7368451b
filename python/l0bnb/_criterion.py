"""What changes where a criterion is the objective."""

Criterion = str | float


def name_of(criterion: Criterion) -> str:
    return criterion.upper() if isinstance(criterion, str) else f"a price of {criterion:g}"


def format_objective(value: float, by_criterion: bool, digits: int = 6) -> str:
    """Only differences in a criterion mean anything, so it keeps its decimals at any size."""
    return f"{value:.3f}" if by_criterion else f"{value:.{digits}g}"


def format_gap(gap: float, by_criterion: bool, decimals: int = 3) -> str:
    return f"{gap:.{decimals}f}" if by_criterion else f"{gap:.{decimals}%}"
