"""Impulse invariance: h[n] = T h(nT), or h(nT). h[0] takes the value h(0+)."""

from dataclasses import replace

from stepsolver.derivation.record import Derivation
from stepsolver.formula.nodes import ONE
from stepsolver.methods.filter import H_OF_S, Filter
from stepsolver.methods.mappings.base import Setting, check_sampled_roots, require_proper
from stepsolver.methods.mappings.partial_fractions import partial_fractions
from stepsolver.methods.mappings.sampled_sections import sample_terms
from stepsolver.methods.mappings.single_fraction import single_fraction
from stepsolver.methods.splitting import with_roots


def impulse_invariance(d: Derivation, analog: Filter, setting: Setting) -> Filter:
    require_proper(analog, "impulse invariance")
    period, is_scaled = setting.clock.period, setting.sampling.scale_by_period
    d.step("mapping.poles_title", "poles")
    analog = replace(analog, poles=with_roots(d, analog.poles, setting.pole_letter))
    d.step("residues.title")
    expansion = partial_fractions(d, analog, H_OF_S)
    d.step("impulse.title", "digital")
    d.say("impulse.rule", is_scaled=is_scaled, has_constant=expansion.constant is not None)
    check_sampled_roots(d, analog, setting.clock)
    sections = sample_terms(d, expansion, period, period if is_scaled else ONE, setting.subject)
    return single_fraction(d, expansion, sections, setting.subject)
