"""The best model by a criterion, the runners-up, and whole groups."""

from choices import GROUP_SIZE, GROUPS, TRUE_GROUPS
from measurement import Measurement, in_turns
from processes import measure
from report import Report, figure, percent, ratio, seconds, status, verdict
from sections import runs
from settings import GAP, QUICK, SHORT_LIMIT

# Seconds that lmSubsets' lmSelect has taken, which the benchmark does not run.
LMSELECT_BEST, LMSELECT_TWENTY = 0.07, 119.0
AGAINST_TWENTY = 100
A_FEW_SECONDS = 5
SIZES = list(range(1, 4 if QUICK else 9))
OF_EACH_SIZE = 10
AGAINST_LEAPS = 50
EXACT = 1e-8
AGAINST_COLUMNS = 20


def run(report: Report) -> None:
    runs.parts_on_diabetes64(report, _criteria, _runners_up, _groups)


def _criteria(report: Report) -> None:
    def row(name: str, ours: Measurement, baseline: str, target: str, most: float) -> None:
        search = (seconds(ours), status(ours), f"{ours.model.nodes:,}")
        size = len(ours.models[0].support) if ours.models else ""
        met = verdict(ours.proved and ours.seconds < most)
        report.row(name, *search, size, baseline, target, met)

    report.table("Problem", "Ours", "Status", "Nodes", "Size", "lmSelect", "Target", "Result")
    try:
        best = measure("ours.solve", problem="half-100", limit=SHORT_LIMIT, criterion="bic")
        row("BIC, 1,000 × 100", best, figure(LMSELECT_BEST, " s"), "faster", LMSELECT_BEST)
        row(
            "The 20 best by BIC, 1,000 × 200",
            measure(
                "ours.gridsolve", problem="half-200", limit=SHORT_LIMIT, criterion="bic", n_best=20
            ),
            *(figure(LMSELECT_TWENTY, " s"), f"{AGAINST_TWENTY}× as fast"),
            LMSELECT_TWENTY / AGAINST_TWENTY,
        )
        wide = measure("ours.solve", problem="plain-5e3", limit=SHORT_LIMIT, criterion="ebic", k=6)
        row("EBIC, plain-5e3, k = 6", wide, "", "proved", SHORT_LIMIT)
        runs.require_data("diabetes64")
        real = measure("ours.solve", problem="diabetes64", limit=SHORT_LIMIT, criterion="bic")
        row("BIC, diabetes64", real, "", f"a few seconds (under {A_FEW_SECONDS})", A_FEW_SECONDS)
    finally:
        report.note(
            "lmSelect is not run, and its times are a stated baseline. The first was taken on one "
            "core of the kind of machine in docs/performance.md. The second is from lmSubsets' "
            "paper (Hofmann et al., J. Stat. Softw. 93(3), 2020), on its authors' machine."
        )


def _runners_up(report: Report) -> None:
    runs.require_data("diabetes64")
    runs.require_r("leaps")
    options = {"k": SIZES, "n_best": OF_EACH_SIZE, "lambda_2": 0, "gap_tol": EXACT}
    ours = measure("ours.gridsolve", problem="diabetes64", limit=SHORT_LIMIT, **options)
    peer = measure("rscript.leaps", problem="diabetes64", largest=SIZES[-1], n_best=OF_EACH_SIZE)
    if ours.proved and peer.models and len(ours.models) != len(peer.models):
        report.faults.append(f"we list {len(ours.models)} sets, and leaps {len(peer.models)}")
    report.table("Least squares", "Ours", "leaps", "Ratio", "Agree", "Target", "Result")
    report.row(
        f"diabetes64, the {OF_EACH_SIZE} best of each size to {SIZES[-1]}",
        *(seconds(ours), seconds(peer), ratio(peer, ours)),
        report.compare("leaps", ours.models, peer.models, EXACT),
        f"{AGAINST_LEAPS}× as fast",
        verdict(ours.proved and AGAINST_LEAPS * ours.seconds <= peer.seconds),
    )


def _groups(report: Report) -> None:
    options = {"limit": SHORT_LIMIT, "calls": 1, "k": TRUE_GROUPS, "lambda_2": 0.05, "gap_tol": GAP}
    groups, columns = in_turns(
        lambda: measure("ours.solve", problem="five-groups", group_size=GROUP_SIZE, **options),
        lambda: measure("ours.solve", problem="five-columns", **options),
    )
    report.table("Problem", "Groups", "Status", "Single columns", "Ratio", "Target", "Result")
    report.row(
        f"{TRUE_GROUPS} of {GROUPS:,} groups of {GROUP_SIZE}",
        *(seconds(groups), status(groups), seconds(columns), ratio(groups, columns)),
        f"proved, in at most {AGAINST_COLUMNS}×",
        verdict(groups.proved and groups.seconds <= AGAINST_COLUMNS * columns.seconds),
    )
    report.note(
        f"Both have the same X of 1,000 rows, k = {TRUE_GROUPS}, λ2 = {options['lambda_2']} and a "
        f"gap of {percent(GAP)}. The second y comes from {TRUE_GROUPS} single columns."
    )
