"""The `transform` task: a given low-pass filter, moved to another band."""

from dataclasses import replace

from stepsolver.derivation.quantity import Numerical, Quantity, computed, equals
from stepsolver.derivation.record import Derivation
from stepsolver.errors import InputError
from stepsolver.formula.nodes import S, Symbol, Z
from stepsolver.formula.numeric import mp
from stepsolver.methods import closing
from stepsolver.methods.bands.in_s import AnalogBand, transform_in_s
from stepsolver.methods.bands.in_z import DigitalBand, transform_in_z
from stepsolver.methods.factoring import show_factored
from stepsolver.methods.filter import H_OF_S, H_OF_Z, Factor, Filter, named
from stepsolver.methods.givens import Clock, GivenEdges, in_radians, state_frequency
from stepsolver.methods.lowpass import frequency_scaled
from stepsolver.methods.outcome import Outcome
from stepsolver.problem.model import Transform
from stepsolver.reading.units import HERTZ, RAD_PER_SAMPLE


def transform(d: Derivation, problem: Transform) -> Outcome:
    variable, is_digital = Symbol(problem.variable), problem.variable == "z"
    d.step("givens.title")
    d.say("givens.transform", band=problem.band)
    source = show_factored(d, problem.transfer, variable, named("H_LP", variable))
    if is_digital:
        closing.require_causal(source)
    stated = state_frequency(d, "LP", problem.from_cutoff, is_digital)
    wanted = GivenEdges(d, "c", problem.cutoff, is_digital)
    rate = d.given("sample_rate", problem.rate.expr, HERTZ) if problem.rate else None
    d.list_values(stated, *wanted.stated.values(), *filter(None, [rate]))

    d.step("givens.radians_title", is_digital=is_digital)
    clock = Clock(computed(1), rate) if is_digital else None
    edge, cutoffs = in_radians(d, "LP", stated, clock), wanted.in_radians(clock, warps=True)
    if variable == Z:
        if any(cutoff.value >= mp.pi for cutoff in cutoffs if cutoff.value):
            raise InputError("the band about it reaches past half the sample rate.", "centre")
        theta = d.keep("theta_p", edge, RAD_PER_SAMPLE, symbol="omega_LP")
        digital = transform_in_z(d, source, theta, DigitalBand(problem.band, cutoffs), H_OF_Z)
        closing.finish_digital(d, digital)
        return Outcome(source.degree, None, digital, closing.check_stability(d, digital))
    analog = _in_s(d, source, problem.band, edge, cutoffs)
    closing.finish_analog(d, analog, is_final=True, lists_poles=True)
    return Outcome(source.degree, analog, None, closing.check_stability(d, analog))


def _in_s(
    d: Derivation, source: Filter, band: str, edge: Quantity, cutoffs: tuple[Quantity, ...]
) -> Filter:
    if band == "lowpass":
        d.step("bands.analog_title", "analog", band=band)
        d.say("bands.move_cutoff", to_one=False)
        return frequency_scaled(d, source, d.let("frequency_ratio", cutoffs[0] / edge), H_OF_S)
    if not equals(edge, 1):
        d.step("bands.normalise_title")
        d.say("bands.move_cutoff", to_one=True)
        source = frequency_scaled(d, source, d.let("frequency_ratio", 1 / edge), named("H_N", S))
    d.step("bands.centre_title")
    source = replace(source, zeros=_with_pairs(source.zeros), poles=_with_pairs(source.poles))
    return transform_in_s(d, source, AnalogBand.between(d, band, cutoffs), H_OF_S)


def _with_pairs(factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    """A quadratic whose complex root is known can be split again once it has become a quartic."""
    return tuple(
        replace(f, root=Numerical(f.root_values[0])) if f.is_pair and f.root_values[0].imag else f
        for f in factors
    )
