"""The `convert` task: a given H(s), mapped to z."""

from stepsolver.derivation.record import Derivation
from stepsolver.formula.functions import tan
from stepsolver.formula.nodes import S, letters_in
from stepsolver.methods import closing
from stepsolver.methods.factoring import show_factored
from stepsolver.methods.filter import H_OF_S, Filter, degree_of
from stepsolver.methods.givens import Clock, in_radians, state_clock, state_frequency
from stepsolver.methods.mappings import MAPPINGS
from stepsolver.methods.mappings.base import Setting
from stepsolver.methods.outcome import Outcome
from stepsolver.problem.model import Convert, Sampling
from stepsolver.reading.units import HERTZ, SECOND


def convert(d: Derivation, problem: Convert) -> Outcome:
    analog, digital = mapped(d, problem)
    closing.finish_digital(d, digital)
    is_stable = closing.check_stability(d, digital)
    return Outcome(degree_of(analog.poles), analog, digital, is_stable)


def mapped(d: Derivation, problem: Convert) -> tuple[Filter, Filter]:
    sampling = problem.sampling
    d.step("givens.title")
    d.say("givens.convert", method=sampling.method)
    analog = show_factored(d, problem.transfer, S, H_OF_S)
    closing.check_range(analog)
    clock = _matched_clock(d, sampling) if sampling.match else state_clock(d, sampling)
    if letters_in(problem.transfer) - {"s"}:
        d.say("convert.letters")
    return analog, MAPPINGS[sampling.method](d, analog, Setting(sampling, clock))


def _matched_clock(d: Derivation, sampling: Sampling) -> Clock:
    """The T at which the bilinear transformation sends one frequency to the other."""
    assert sampling.match is not None
    given_analog = state_frequency(d, "a", sampling.match[0], is_digital=False)
    given_digital = state_frequency(d, "d", sampling.match[1], is_digital=True)
    rate = d.given("sample_rate", sampling.rate.expr, HERTZ) if sampling.rate else None
    d.list_values(*filter(None, (given_analog, given_digital, rate)))
    d.step("convert.match_title")
    analog = in_radians(d, "a", given_analog, None)
    digital = in_radians(d, "d", given_digital, Clock(rate, rate)) if rate else given_digital
    d.say("convert.match")
    return Clock(d.let("T", 2 / analog * tan(digital / 2), SECOND), rate)
