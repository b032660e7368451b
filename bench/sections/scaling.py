"""Time against p: us, the toolkit, El0ps and two yardsticks, as a table and a plot."""

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from measurement import Measurement
from problems import RECIPES
from processes import measure, measure_each
from report import Report, percent, ratio, seconds, verdict
from sections import runs
from settings import GAP, LONG_LIMIT, PLOT, ROOT, SHORT_LIMIT

SIZES = ("p1e3", "p1e4", "p1e5")
TARGET = 10

OURS, TOOLKIT, EL0PS, LASSO, PRODUCT = "l0bnb-go", "L0BnB toolkit", "El0ps", "Lasso path", "One Xᵀy"
STYLES = {
    TOOLKIT: ("#d55e00", "-"),
    EL0PS: ("#009e73", "-"),
    LASSO: ("#555555", "--"),
    OURS: ("#0072b2", "-"),
    PRODUCT: ("#999999", ":"),
}

Times = dict[str, dict[str, Measurement]]


def run(report: Report) -> None:
    el0ps = measure_each("el0ps.solve", [{"problem": n, "limit": SHORT_LIMIT} for n in SIZES])
    times: Times = {
        OURS: {name: runs.ours(name) for name in SIZES},
        TOOLKIT: {name: runs.toolkit(name)[0] for name in SIZES},
        EL0PS: dict(zip(SIZES, el0ps, strict=True)),
        LASSO: {n: measure("yardsticks.lasso_path", problem=n, limit=SHORT_LIMIT) for n in SIZES},
        PRODUCT: {name: measure("yardsticks.correlations", problem=name) for name in SIZES},
    }
    report.table(
        *("Problem", "Ours", "Toolkit", "El0ps", LASSO, PRODUCT),
        *("El0ps / ours", "Toolkit / ours", "Agree", "Target", "Result"),
    )
    for name in SIZES:
        ours, toolkit, other = (times[solver][name] for solver in (OURS, TOOLKIT, EL0PS))
        report.row(
            name,
            *(seconds(series[name]) for series in times.values()),
            ratio(other, ours),
            ratio(toolkit, ours),
            report.compare(name, ours.models * 2, toolkit.models + other.models, GAP),
            f"{TARGET}× the toolkit",
            verdict(ours.proved and toolkit.seconds >= TARGET * ours.seconds),
        )
    if "p1e6" in runs.our_runs:
        times[OURS]["p1e6"] = runs.our_runs["p1e6"]
    plot(times)
    report.note(
        f"The exact solvers work to a gap of {percent(GAP)}. The peers are compiled beforehand and "
        f"start from the planted model. The toolkit is stopped at {LONG_LIMIT:g} s, El0ps and the "
        f"Lasso at {SHORT_LIMIT:g} s. The Lasso path is scikit-learn's, over 100 penalties down to "
        f"a tenth of the largest. The plot is {PLOT.relative_to(ROOT)}."
    )


def plot(times: Times) -> None:
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    axes = figure.subplots()
    for label, (colour, dashes) in STYLES.items():
        points = [(RECIPES[name].p, measured) for name, measured in times[label].items()]
        width = 2.5 if label == OURS else 1.5
        line = zip(*((p, measured.seconds) for p, measured in points), strict=True)
        axes.loglog(*line, dashes, marker="o", ms=4, color=colour, lw=width, label=label)
        for p, measured in points:
            if measured.stopped:
                axes.plot(p, measured.seconds, "^", ms=9, color=colour, markerfacecolor="white")
    if any(measured.stopped for series in times.values() for measured in series.values()):
        axes.plot([], [], "^", color="black", markerfacecolor="white", label="Stopped at its limit")
    axes.set_title(f"Time to a gap of {percent(GAP)}: 1,000 rows, 10 true variables")
    axes.set(xlabel="Columns (p)", ylabel="Seconds")
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right center", frameon=False)
    PLOT.parent.mkdir(exist_ok=True)
    figure.savefig(PLOT, dpi=130)
