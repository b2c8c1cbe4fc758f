"""The `realise` task: a given H(z). Its structures follow, as they may after any other task."""

from stepsolver.derivation.record import Derivation
from stepsolver.formula.nodes import Z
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
    closing.finish_digital(d, digital)
    return Outcome(digital.degree, None, digital, closing.check_stability(d, digital))
