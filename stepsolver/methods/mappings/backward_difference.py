"""The backward difference, s = (1 - z⁻¹)/T."""

from stepsolver.derivation.polynomial import Polynomial
from stepsolver.derivation.record import Derivation
from stepsolver.formula.nodes import Z
from stepsolver.methods.filter import Filter
from stepsolver.methods.mappings.base import Setting
from stepsolver.methods.substitution import Substitution, substitute


def backward_difference(d: Derivation, analog: Filter, setting: Setting) -> Filter:
    d.step("mapping.backward_title", "digital")
    d.say("mapping.backward")
    rule = Substitution(
        Polynomial.of(Z, [1, -1]), Polynomial.of(Z, [1]), divisor=setting.clock.period
    )
    return substitute(d, analog, rule, setting.subject)
