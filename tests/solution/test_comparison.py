import pytest
from scipy import signal

import stepsolver
from tests.support.examples import changed, words

EDGES = {"passband": "0.2pi", "stopband": "0.3pi", "passband_ripple": 1, "stopband_attenuation": 15}


def test_every_family_by_default():
    designs = stepsolver.compare(EDGES, method="bilinear").to_dict()["designs"]
    estimators = signal.buttord, signal.cheb1ord, signal.cheb2ord, signal.ellipord
    assert [design["order"] for design in designs] == [f(0.2, 0.3, 1, 15)[0] for f in estimators]
    # Two biquads with numerators 1 + 2z⁻¹ + z⁻², and one gain.
    assert [designs[1][key] for key in ("multipliers", "adders", "delays")] == [7, 8, 4]
    assert designs[1]["stopband_margin"] == pytest.approx(8.607, abs=1e-3)


def test_a_refused_method_is_listed_with_its_reason():
    problem = changed(EDGES, band="highpass", passband="0.4pi", family="butterworth")
    comparison = stepsolver.compare(problem, methods=["bilinear", "impulse-invariance"])
    first, second = comparison.to_dict()["designs"]
    assert first["meets_spec"] and "aliasing" in second["refused"]
    assert "impulse invariance: method:" in words(comparison)


def test_a_problem_that_no_design_can_meet_is_an_error():
    with pytest.raises(stepsolver.InputError, match="stopband"):
        stepsolver.compare(changed(EDGES, stopband="0.1pi"), method="bilinear")
