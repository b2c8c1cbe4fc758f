"""The digital route: a digital low-pass filter, then an all-pass substitution in z."""

from stepsolver.derivation.quantity import Quantity
from stepsolver.derivation.record import Derivation
from stepsolver.formula.functions import atan, tan
from stepsolver.formula.nodes import PI, ZERO, Z
from stepsolver.methods.bands.in_s import stricter_edge
from stepsolver.methods.bands.in_z import DigitalBand, transform_in_z
from stepsolver.methods.brief import Brief
from stepsolver.methods.families.base import LowpassEdges
from stepsolver.methods.filter import H_OF_S, H_OF_Z, Filter, named
from stepsolver.methods.givens import in_radians, state_frequency
from stepsolver.methods.lowpass import lowpass
from stepsolver.methods.mappings import MAPPINGS
from stepsolver.methods.mappings.base import Setting
from stepsolver.methods.routes.shared import (
    analog_edges,
    centred_on_stopband,
    order_for,
    unless_infinite,
)
from stepsolver.reading.units import RAD_PER_SAMPLE

# Any edge gives the same bilinear design; a low one keeps the other mappings' aliasing small.
USUAL_PROTOTYPE_EDGE = 0.2 * PI


def digital_route(d: Derivation, brief: Brief) -> tuple[None, Filter]:
    problem = brief.problem
    assert problem.sampling is not None and brief.clock is not None
    d.step("bands.prototype_title")
    edge = _prototype_edge(d, brief)
    if brief.passband:
        passband = brief.passband
        if problem.centring == "stopband":
            passband = centred_on_stopband(d, passband, brief.stopband, warps=True)
        band = DigitalBand(problem.band, passband)
        d.say("bands.digital_ratio")
        formulas = [unless_infinite(band.prototype_frequency(e)) for e in brief.stopband]
        ratio = stricter_edge(d, formulas)
        stop = d.let("theta_s", 2 * atan(ratio * tan(edge / 2)), RAD_PER_SAMPLE)
        analog_passband, analog_stopband = analog_edges(d, brief, {"p": edge, "s": stop})
        edges = LowpassEdges(analog_passband, analog_stopband)
        order = order_for(d, brief, edges)
        cutoff = brief.family.cutoff(order, edges, problem.exact_edge)
    else:
        band, order = DigitalBand(problem.band, brief.cutoff), d["N"]
        (cutoff,) = analog_edges(d, brief, {"c": edge})
    analog = lowpass(d, brief.family, order, cutoff, H_OF_S)
    setting = Setting(problem.sampling, brief.clock, named("H_LP", Z), "p", ZERO)
    prototype = MAPPINGS[problem.method](d, analog, setting)
    return None, transform_in_z(d, prototype, edge, band, H_OF_Z)


def _prototype_edge(d: Derivation, brief: Brief) -> Quantity:
    given = brief.problem.from_cutoff
    d.say("bands.digital_prototype", is_given=given is not None)
    if given is None:
        edge = d.given("theta_p", USUAL_PROTOTYPE_EDGE, RAD_PER_SAMPLE)
    else:
        stated = in_radians(d, "LP", state_frequency(d, "LP", given, True), brief.clock)
        edge = d.keep("theta_p", stated, RAD_PER_SAMPLE)
    d.list_values(edge)
    return edge
