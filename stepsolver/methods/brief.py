"""The opening steps of a design: the givens, in the units that the formulas take."""

from dataclasses import dataclass

from stepsolver.derivation.lines import Values
from stepsolver.derivation.quantity import Quantity
from stepsolver.derivation.record import Derivation
from stepsolver.errors import InputError
from stepsolver.formula.numeric import mp
from stepsolver.methods.families import FAMILIES
from stepsolver.methods.families.base import Family
from stepsolver.methods.givens import Clock, GivenEdges, state_clock
from stepsolver.methods.tolerances import GivenLevels
from stepsolver.problem.edges import check_layout
from stepsolver.problem.model import Design

Frequencies = tuple[Quantity, ...]


@dataclass(frozen=True)
class Brief:
    """Frequencies are in rad/sample in a digital design, but for a cutoff given in rad/s."""

    problem: Design
    family: Family
    levels: GivenLevels
    clock: Clock | None
    passband: Frequencies
    stopband: Frequencies
    cutoff: Frequencies


def read_brief(d: Derivation, problem: Design) -> Brief:
    specification, is_digital = problem.specification, problem.sampling is not None
    d.step("givens.title")
    d.say("givens.design", family=problem.family, band=problem.band, method=problem.method)
    edges: dict[str, GivenEdges] = {}
    if specification:
        edges["p"] = GivenEdges(d, "p", specification.passband, is_digital)
        edges["s"] = GivenEdges(d, "s", specification.stopband, is_digital)
    if problem.cutoff:
        edges["c"] = GivenEdges(
            d, "c", problem.cutoff, is_digital and not problem.has_analog_cutoff
        )
    levels = GivenLevels(d, problem)
    d.list_values(*(given for band in edges.values() for given in band.stated.values()))
    d.list_values(*levels.stated.values())
    if problem.order and not specification:
        d.list_values(d.given("N", problem.order))
        d.answer("order", Values((d["N"],)))
        d.say("givens.cutoff_meaning", family=problem.family)
    clock = state_clock(d, problem.sampling) if problem.sampling else None

    d.step("givens.radians_title", is_digital=is_digital)
    radians = {label: band.in_radians(clock, problem.warps) for label, band in edges.items()}
    passband, stopband, cutoff = (radians.get(label, ()) for label in "psc")
    # Edges that follow from a centre are known only now.
    sampled = passband + stopband + (() if problem.has_analog_cutoff else cutoff)
    if clock and any(edge.value >= mp.pi for edge in sampled if edge.value):
        raise InputError("the band about it reaches past half the sample rate.", "centre")
    if specification:
        check_layout(problem.band, [e.value for e in passband], [e.value for e in stopband])
    family = FAMILIES[problem.family](d, levels.work())
    return Brief(problem, family, levels, clock, passband, stopband, cutoff)
