"""Every option at its default: wide problems against LassoCV, and tall ones against OKRidge."""

from functools import cache

import everyday
from measurement import Measurement, geometric_mean
from processes import measure
from report import Report, percent, ratio, seconds, status, verdict
from sections import rows
from settings import DEFAULT_GAP, PEER_LIMIT, ROW_LIMIT

# Our time to a proof may be at most this multiple of the peer's.
AGAINST_LASSO = {
    "mild-1e4": 0.1,
    "plain-5e3": 0.25,
    "plain-square": 0.25,
    "short-200": 10,
    "chain-5e3": 1,
    "riboflavin-k3": 3,
    "riboflavin-lambda0": 1,
}
AGAINST_OKRIDGE = dict.fromkeys(("tall-0.1", "tall-0.5", "tall-0.9", "tall-3e3"), 0.5)
MEAN_AGAINST_OKRIDGE = 0.25

_ON_REAL_DATA: rows.Rows = {
    "riboflavin-k3": {"problem": "riboflavin", "k": 3},
    "riboflavin-lambda0": {"problem": "riboflavin", "lambda_0": 0.15},
}
REQUESTS: rows.Rows = {
    name: {"problem": name, "by_callback": True, **_ON_REAL_DATA.get(name, {})}
    for name in AGAINST_LASSO | AGAINST_OKRIDGE
}
OUR_HEADINGS = ("Problem", "Ours", "Status", "Gap", "Nodes")
TARGET_HEADINGS = ("Ours / peer", "Target", "Result")


def run(report: Report) -> None:
    chosen = rows.chosen(report, REQUESTS)
    if wide := [name for name in chosen if name in AGAINST_LASSO]:
        _against_lasso(report, wide)
    if tall := [name for name in chosen if name in AGAINST_OKRIDGE]:
        _against_okridge(report, tall)
    report.note(
        "We get the raw data, k and λ2, and no other option. riboflavin-lambda0 has λ0 = 0.15 in "
        f"place of k. The callback stops us at {ROW_LIMIT:g} s, since a `time_limit` would change "
        'the rule by which we stop. ">" marks every call that ends without a proof. The peers get '
        f"standardised data, made before their clock starts, and are stopped at {PEER_LIMIT:g} s."
    )


def _against_lasso(report: Report, names: list[str]) -> None:
    report.table(*OUR_HEADINGS, "LassoCV", *TARGET_HEADINGS)
    for name in names:
        ours, peer = _ours(name), _lasso(REQUESTS[name]["problem"])
        target = _target_cells(ours, peer, AGAINST_LASSO[name])
        report.row(name, *_our_cells(ours), seconds(peer), *target)
    report.note("LassoCV is scikit-learn's, with its defaults.")


def _against_okridge(report: Report, names: list[str]) -> None:
    report.table(*OUR_HEADINGS, "OKRidge", "Its gap", "Agree", "Same support", *TARGET_HEADINGS)
    pairs = []
    for name in names:
        ours = _ours(name)
        peer = _okridge(name, ours)
        pairs.append((ours, peer))
        report.row(
            name,
            *_our_cells(ours),
            *(seconds(peer), percent(peer.model.gap)),
            report.compare(f"OKRidge on {name}", ours.models, peer.models, DEFAULT_GAP),
            _compare_supports(report, name, ours, peer),
            *_target_cells(ours, peer, AGAINST_OKRIDGE[name]),
        )
    if len(names) == len(AGAINST_OKRIDGE):
        ours, peer = map(geometric_mean, zip(*pairs, strict=True))
        report.row("Geometric mean", *[""] * 8, *_target_cells(ours, peer, MEAN_AGAINST_OKRIDGE))
    report.note(
        "OKRidge gets our objective in its own scaling, and our default gap of "
        f"{percent(DEFAULT_GAP)} converted to its own. Its time includes forming XᵀX, as ours does."
    )


def _ours(name: str) -> Measurement:
    return measure("ours.solve", limit=ROW_LIMIT, **REQUESTS[name])


@cache
def _lasso(problem: str) -> Measurement:
    return measure("yardsticks.lasso_cv", problem=problem, limit=PEER_LIMIT)


def _okridge(name: str, ours: Measurement) -> Measurement:
    recipe = everyday.RECIPES[name]
    # Without a proof, the noise's share of y stands in for the optimum in converting the gap.
    optimum = ours.model.objective if ours.proved else 0.5 / (1 + recipe.snr)
    problem = {"problem": name, "lambda_2": recipe.lambda_2, "k": [recipe.k]}
    return measure("okridge.solve", limit=PEER_LIMIT, gap=DEFAULT_GAP, optima=[optimum], **problem)


def _compare_supports(report: Report, name: str, ours: Measurement, peer: Measurement) -> str:
    if not (ours.models and peer.models):
        return "no model"
    a, b = sorted(ours.model.support), sorted(peer.model.support)
    if a != b and ours.proved and peer.proved:
        report.faults.append(f"{name}: we prove the support {a} and OKRidge proves {b}")
    return "yes" if a == b else "**NO**"


def _our_cells(ours: Measurement) -> tuple[str, ...]:
    return seconds(ours), status(ours), percent(ours.model.gap), f"{ours.model.nodes:,}"


def _target_cells(ours: Measurement, peer: Measurement, target: float) -> tuple[str, ...]:
    met = ours.proved and ours.seconds <= target * peer.seconds
    return ratio(ours, peer), f"at most {target:g}×", verdict(met)
