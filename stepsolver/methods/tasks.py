"""The method for each task."""

from collections.abc import Mapping
from dataclasses import replace

from stepsolver.derivation.record import Derivation, Swap
from stepsolver.methods.brief import read_brief
from stepsolver.methods.design import design
from stepsolver.methods.filter import Filter
from stepsolver.methods.fixed_point import add_fixed_point
from stepsolver.methods.illustrations import illustrate
from stepsolver.methods.outcome import Outcome
from stepsolver.methods.routes import ROUTES
from stepsolver.methods.structures import add_structures
from stepsolver.problem.model import (
    Convert,
    Derive,
    Design,
    Factorisation,
    Problem,
    Realise,
    Transform,
)


def work(
    problem: Problem, style: str | None = None, swaps: Mapping[str, Swap] | None = None
) -> tuple[Derivation, Outcome]:
    """Work a problem. `swaps` replace the formulas of named quantities."""
    d = Derivation(style or problem.style, swaps)
    outcome = _method(d, problem)
    if outcome.digital and problem.structures:
        structures = add_structures(d, outcome.digital, problem.structures)
        outcome = replace(outcome, structures=structures)
    if outcome.digital and problem.word_length:
        fixed_point = add_fixed_point(d, outcome.digital, problem.word_length, outcome.bands)
        outcome = replace(outcome, fixed_point=fixed_point)
    illustrate(d, problem, outcome)
    return d, outcome


def filters_of(d: Derivation, problem: Problem) -> tuple[Filter | None, Filter | None]:
    """The analog and digital filters alone. Nothing is checked, so `d` may hold mistakes."""
    if isinstance(problem, Design):
        return ROUTES[problem.route](d, read_brief(d, problem))
    if isinstance(problem, Convert):
        from stepsolver.methods.convert import mapped

        return mapped(d, problem)
    outcome = _method(d, problem)
    return outcome.analog, outcome.digital


def _method(d: Derivation, problem: Problem) -> Outcome:
    if isinstance(problem, Design):
        return design(d, problem)
    # The other tasks start with SymPy's algebra, whose import a design need not wait for.
    from stepsolver.methods import convert, realise, spectral_factor, transform

    match problem:
        case Convert():
            return convert.convert(d, problem)
        case Transform():
            return transform.transform(d, problem)
        case Realise():
            return realise.realise(d, problem)
        case Factorisation():
            return spectral_factor.spectral_factor(d, problem)
    assert isinstance(problem, Derive)
    from stepsolver.methods.proofs import derive

    return derive(d, problem)
