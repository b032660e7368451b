"""The benchmark must not report a time for a wrong answer as if all were well."""

from dataclasses import replace
from pathlib import Path

import pytest

BENCH = Path(__file__).resolve().parents[2] / "bench"


@pytest.fixture(autouse=True)
def _bench_on_path(monkeypatch):
    monkeypatch.syspath_prepend(BENCH)


@pytest.fixture
def ours():
    from measurement import Model

    return Model(0.2, [1], proved=True, claimed=0.2, lower_bound=0.199)


@pytest.mark.parametrize(("cost", "cell"), [(0.21, "yes"), (0.1995, "yes"), (0.1985, "**NO**")])
def test_a_peers_model_below_our_bound_is_a_fault(ours, cost, cell):
    from report import Report

    report = Report()
    assert report.compare("problem", [ours], [replace(ours, objective=cost)], 0.01) == cell
    assert ("FAULT" in report.markdown()) == (cell == "**NO**")


@pytest.mark.parametrize("proved", [True, False])
def test_a_model_beaten_by_more_than_the_gap_is_a_fault_only_if_proved(ours, proved):
    from agreement import faults_against

    beaten = replace(ours, lower_bound=0.1, proved=proved)
    assert bool(faults_against(beaten, replace(ours, objective=0.19), 0.01)) == proved


@pytest.mark.parametrize("wrong", [{"claimed": 0.1999}, {"lower_bound": 0.2001}])
def test_figures_that_contradict_our_own_model_are_faults(ours, wrong):
    from agreement import own_faults
    from measurement import Measurement

    assert not own_faults(Measurement([1.0], [ours]))
    assert own_faults(Measurement([1.0], [replace(ours, **wrong)]))
