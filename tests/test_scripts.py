"""The benchmarks still run, and notice when solvers disagree."""

import pytest
from bench import race, targets, thresholds


def test_a_race_prints_each_solver_s_time_and_memory(capsys):
    results = race.race(["grid:4"], ["graphwalk", "FLINT", "n determinants"], 30, memory=True)
    assert len({tuple(run.fingerprint) for run in results["grid:4"].values()}) == 1
    assert capsys.readouterr().out.count(" MB") == 3


def test_a_race_stops_if_the_answers_differ(monkeypatch):
    runs = iter([race.Run(1, 1, 2, [1, 2]), race.Run(1, 1, 2, [1, 3])])
    monkeypatch.setattr(race, "isolated", lambda *_, **__: next(runs))
    with pytest.raises(SystemExit, match="differ"):
        race.race(["grid:4"], ["graphwalk", "FLINT"], 30)


def test_every_swept_constant_exists_and_every_target_is_named_once():
    assert all(hasattr(sweep.module, sweep.constant) for sweep in thresholds.SWEEPS)
    assert len({work for work, *_ in targets.TARGETS}) == len(targets.TARGETS)
