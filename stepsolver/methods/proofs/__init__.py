"""Standard formulas, proved step by step."""

from collections.abc import Callable

from stepsolver.derivation.record import Derivation
from stepsolver.methods.outcome import Outcome
from stepsolver.methods.proofs import edges, poles, polynomials, sampling, substitutions
from stepsolver.problem.model import Derive

_PROOFS: dict[str, Callable[[Derivation], Outcome]] = {
    "butterworth-order": edges.butterworth_order,
    "chebyshev-order": edges.chebyshev_order,
    "butterworth-cutoff": edges.butterworth_cutoff,
    "butterworth-poles": poles.butterworth,
    "chebyshev-poles": poles.chebyshev,
    "frequency-warping": substitutions.warping,
    "bilinear-mapping": substitutions.bilinear,
    "backward-difference-mapping": substitutions.backward_difference,
    "impulse-invariance-mapping": sampling.impulse_invariance,
    "matched-z-mapping": sampling.matched_z,
    "step-invariance-mapping": sampling.step_invariance,
}


def derive(d: Derivation, problem: Derive) -> Outcome:
    if problem.topic == "chebyshev-polynomials":
        return polynomials.chebyshev(d, problem.order or polynomials.USUAL_ORDER)
    return _PROOFS[problem.topic](d)
