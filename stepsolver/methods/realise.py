"""The `realise` task: a given H(z). Its structures follow, as they may after any other task."""

from stepsolver.derivation.record import Derivation
from stepsolver.formula.nodes import Expr, Number, Power, Quotient, Sum, Z, walk
from stepsolver.formula.numeric import evaluate
from stepsolver.methods import closing
from stepsolver.methods.factoring import show_factored
from stepsolver.methods.filter import H_OF_Z
from stepsolver.methods.outcome import Outcome
from stepsolver.problem.model import Realise


def realise(d: Derivation, problem: Realise) -> Outcome:
    d.step("givens.title")
    d.say("givens.realise")
    digital = show_factored(d, problem.transfer, Z, H_OF_Z)
    closing.require_causal(digital)
    typed = problem.transfer
    closing.finish_digital(d, digital, typed if _is_multiplied_out(typed) else None)
    return Outcome(digital.degree, None, digital, closing.check_stability(d, digital))


def _is_multiplied_out(function: Expr) -> bool:
    """Whether it is one plain sum of delays over another that starts with 1."""
    if not isinstance(function, Quotient) or not isinstance(function.below, Sum):
        return False
    nodes = [node for side in function.children for node in walk(side) if node is not side]
    delays = [n for n in nodes if isinstance(n, Power) and n.base == Z and evaluate(n.exponent) < 0]
    first = function.below.terms[0]
    is_flat = nodes.count(Z) == len(delays) and not any(isinstance(n, Sum) for n in nodes)
    return is_flat and function.above != Z and isinstance(first, Number) and first.digits == 1
