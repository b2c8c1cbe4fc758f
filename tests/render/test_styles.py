"""Each style keeps to its own notation, formulas and order of steps."""

import pytest

import stepsolver
from tests.support.examples import CHEBYSHEV, words


@pytest.mark.parametrize(
    ("family", "style", "landmarks"),
    [
        ("butterworth", "attenuation", ["10^(0.1 αs)", "H_N(s) =", "Ωc =", "s → s/Ωc"]),
        ("butterworth", "ripple", ["Rp =", "N = ⌈log", "Ωc ∈ [", "cₖ = Ωc e^(jφₖ)", "K = Ωc^N"]),
        ("butterworth", "tolerance", ["K_P =", "Ω_P′ =", "Ω_C =", "H₂(s) =", "y(n) =", "Verify"]),
        ("butterworth", "sections", ["C₁ =", "log₁₀(C₂/C₁)", "Ω₁ C₁^(−1/(2N))", "σₖ =", "rₖ²"]),
        ("chebyshev1", "attenuation", ["αp =", "ε =", "μ =", "a = Ωp", "b = Ωp", "φₖ ="]),
        ("chebyshev1", "tolerance", ["δ_P =", "d =", "K =", "= 0.57735", "σₖ", "K_N =", "s → s/Ω"]),
        ("chebyshev1", "sections", ["A₁ =", "C₂ =", "ε = √C₁", "γ =", "μ = (γ", "ν = (γ"]),
    ],
)
def test_landmarks_in_order(family, style, landmarks):
    text = words(stepsolver.solve(CHEBYSHEV, family=family), style=style)
    for landmark in landmarks:
        assert landmark in text
        text = text[text.index(landmark) :]
