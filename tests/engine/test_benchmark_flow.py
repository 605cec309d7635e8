from collections import Counter

import pytest

from benchmarks import flow, matching


def test_the_benchmark_flow_has_its_stated_mix_and_trades_as_pyorderbook_does():
    generated = flow.generate(10_000, resting=500)
    mix = Counter(step.kind for step in generated.steps)
    assert mix == pytest.approx({"day": 5700, "fak": 500, "cancel": 3800}, abs=150)
    assert generated.mean_resting == pytest.approx(500, abs=25)
    assert matching.verify(generated) > 1000
