"""The method for each task."""

from collections.abc import Mapping

from stepsolver.derivation.record import Derivation, Swap
from stepsolver.methods.design import design
from stepsolver.methods.outcome import Outcome
from stepsolver.problem.model import Convert, Derive, Design, Factorisation, Problem, Transform


def work(
    problem: Problem, style: str | None = None, swaps: Mapping[str, Swap] | None = None
) -> tuple[Derivation, Outcome]:
    """Work a problem. `swaps` replace the formulas of named quantities."""
    d = Derivation(style or problem.style, swaps)
    return d, _method(d, problem)


def _method(d: Derivation, problem: Problem) -> Outcome:
    if isinstance(problem, Design):
        return design(d, problem)
    # The other tasks start with SymPy's algebra, whose import a design need not wait for.
    from stepsolver.methods import convert, spectral_factor, transform

    match problem:
        case Convert():
            return convert.convert(d, problem)
        case Transform():
            return transform.transform(d, problem)
        case Factorisation():
            return spectral_factor.spectral_factor(d, problem)
    assert isinstance(problem, Derive)
    from stepsolver.methods.proofs import derive

    return derive(d, problem)
