"""Step invariance: the digital filter's step response is the analog one, sampled."""

from dataclasses import replace

from stepsolver.derivation.polynomial import Polynomial
from stepsolver.derivation.record import Derivation
from stepsolver.formula.nodes import ONE, S, Z
from stepsolver.methods.filter import H_OF_S, Factor, Filter, are_equal, merged, named
from stepsolver.methods.mappings.base import Setting, check_sampled_roots, require_proper
from stepsolver.methods.mappings.partial_fractions import partial_fractions
from stepsolver.methods.mappings.sampled_sections import sample_terms
from stepsolver.methods.mappings.single_fraction import single_fraction
from stepsolver.methods.splitting import with_roots


def step_invariance(d: Derivation, analog: Filter, setting: Setting) -> Filter:
    require_proper(analog, "step invariance")
    d.step("mapping.step_response_title")
    d.say("mapping.step_response")
    response = _divided(analog, Polynomial.of(S, [0, 1]))
    d.chain(named("Y", S), H_OF_S / S, response.factored)
    d.step("mapping.step_poles_title", "poles")
    poles = with_roots(d, response.poles, setting.pole_letter)
    response = replace(response, poles=poles)
    d.step("residues.title")
    expansion = partial_fractions(d, response, named("Y", S))
    d.step("mapping.step_sample_title")
    d.say("impulse.rule", is_scaled=False, has_constant=False, signal="y")
    check_sampled_roots(d, response, setting.clock)
    sections = sample_terms(d, expansion, setting.clock.period, ONE, named("Y", Z))
    sampled = single_fraction(d, expansion, sections, named("Y", Z))

    d.step("mapping.step_divide_title", "digital")
    d.say("mapping.step_divide")
    difference = Polynomial.of(Z, [1, -1])
    zeros, poles = _cancelling(difference, sampled.zeros, sampled.poles)
    assert sampled.parallel is not None
    result = Filter(Z, sampled.gain, zeros, poles, difference.expr * sampled.parallel)
    d.chain(setting.subject, difference.expr * named("Y", Z), result.factored)
    return result


def _divided(filter_: Filter, polynomial: Polynomial) -> Filter:
    poles, zeros = _cancelling(polynomial, filter_.poles, filter_.zeros)
    return replace(filter_, zeros=zeros, poles=poles)


def _cancelling(
    polynomial: Polynomial, side: tuple[Factor, ...], opposite: tuple[Factor, ...]
) -> tuple[tuple[Factor, ...], tuple[Factor, ...]]:
    """Put a factor on one side of a fraction, or cancel it if the opposite side holds it."""
    for place, factor in enumerate(opposite):
        if are_equal(factor.polynomial, polynomial):
            lowered = (replace(factor, power=factor.power - 1),) if factor.power > 1 else ()
            return side, (*opposite[:place], *lowered, *opposite[place + 1 :])
    constants = tuple(factor for factor in side if factor.polynomial.degree == 0)
    return (*constants, *merged([*side, Factor(polynomial)])), opposite
