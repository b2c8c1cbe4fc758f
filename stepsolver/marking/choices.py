"""The choices that a problem leaves to the student, each of which gives another right answer."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from stepsolver.derivation.lines import note
from stepsolver.derivation.quantity import value_of
from stepsolver.derivation.record import pin
from stepsolver.formula.functions import sqrt
from stepsolver.formula.nodes import Expr, S, Z, as_expr
from stepsolver.marking import batch
from stepsolver.marking.answers import Reading
from stepsolver.marking.names import ANALOG, DIGITAL, POLES, RECURSION
from stepsolver.marking.reference import Reference, Variant, with_design, with_sampling
from stepsolver.marking.rounding import plain_value
from stepsolver.marking.target import expanded
from stepsolver.problem.keys import ZEROS_AT_INFINITY
from stepsolver.problem.model import Convert, Design, Level, Problem, Sampling
from stepsolver.reading.units import Measure

Answers = Mapping[str, Reading]

_USUAL_PERIODS = (1, 2, 0.5, 0.1, 0.01, 0.001)
_TRIAL_CUTOFFS = 400
_AT_AN_END = 0.001


def is_period_free(problem: Problem) -> bool:
    """T cancels out of a design, as long as the same one is used throughout."""
    return (
        isinstance(problem, Design)
        and bool(problem.sampling)
        and "T" not in problem.to_dict()
        and not problem.has_analog_cutoff
    )


def conventions(book: Reference, answers: Answers) -> Iterator[Variant]:
    """The separate choices; the marker keeps each one that makes more of the sheet right."""
    problem, stated = book.problem, book.problem.to_dict()
    if is_period_free(problem):
        yield from map(with_period, _periods(book, answers))
    if isinstance(problem, Design | Convert) and problem.sampling:
        yield from _mapping_conventions(problem.sampling, stated)
    yield from other_centring(book)
    ripple = problem.ripple if isinstance(problem, Design) else None
    if ripple and 1e-6 < abs(ripple.decibels - 3.0103) < 0.0104:
        half_power = Level(Measure(1 / sqrt(2)), is_gain=True)
        yield with_design(ripple=half_power) + _saying("half_power")


def other_centring(book: Reference) -> Iterator[Variant]:
    problem = book.problem
    if isinstance(problem, Design) and problem.band == "bandstop" and _is_cutoff_free(problem):
        edges = "stopband" if problem.centring == "passband" else "passband"
        yield with_design(centring=edges) + _saying("other_centring", edges=edges)


def other_edge(book: Reference) -> Iterator[Variant]:
    problem = book.problem
    if _is_cutoff_free(problem) and isinstance(problem, Design):
        edge = "stopband" if problem.exact_edge == "passband" else "passband"
        yield with_design(exact_edge=edge) + _saying("other_edge", edge=edge)


def _is_cutoff_free(problem: Problem) -> bool:
    pinned = {"cutoff", "exact_edge"} & problem.to_dict().keys()
    return isinstance(problem, Design) and bool(problem.specification) and not pinned


def _saying(remark: str, **facts: object) -> Variant:
    return Variant(remarks=(note(f"marking.{remark}", **facts),))


def with_period(period: float) -> Variant:
    given = Measure(as_expr(period))

    def change(sampling: Sampling) -> Sampling:
        return replace(sampling, period=given)

    return with_sampling(change) + _saying("own_period", period=given.expr)


def _mapping_conventions(sampling: Sampling, stated: Mapping[str, object]) -> Iterator[Variant]:
    if sampling.method == "impulse-invariance" and "scale_by_T" not in stated:
        yield with_sampling(lambda s: replace(s, scale_by_period=False)) + _saying("without_period")
    if sampling.method == "matched-z":
        places = (
            [sampling.zeros_at_infinity] if "zeros_at_infinity" in stated else ZEROS_AT_INFINITY
        )
        for place in places:
            for matches in [sampling.matches_gain] if "gain_at" in stated else [True, False]:

                def change(s: Sampling, place: str = place, matches: bool = matches) -> Sampling:
                    return replace(s, zeros_at_infinity=place, matches_gain=matches)

                yield with_sampling(change) + _saying("matched_convention")


def _periods(book: Reference, answers: Answers) -> list[float]:
    """Any T would explain a lone frequency, so T must be a usual one or fit both edges."""
    own, found = float(value_of(book.d["T"])), book.d.quantities
    implied = [
        own * float(value_of(found[name])) / value
        for name, reading in answers.items()
        if name.startswith(("Omega_p", "Omega_s")) and name in found
        if (value := abs(complex(value_of(reading.values[0]))))
    ]
    rate = found.get("sample_rate")
    periods = [*_USUAL_PERIODS, *([1 / float(value_of(rate))] if rate else [])]
    if implied:
        periods = [period for period in periods if abs(period / implied[0] - 1) < 0.02]
    elif not answers.keys() & {"Omega_c", "a", "b", POLES, ANALOG, DIGITAL, RECURSION}:
        periods = []
    if len(implied) > 1 and max(implied) < 1.01 * min(implied) and not periods:
        periods = [float(f"{np.mean(implied):.4g}")]
    return [period for period in periods if period != own and 1e-12 < period < 1e12]


def own_cutoff(first: Reference, second: Reference | None, answers: Answers) -> Iterator[Variant]:
    """The cutoff between those of the two exact edges that best fits the sheet."""
    problem = first.problem
    if not (second and isinstance(problem, Design) and _is_cutoff_free(problem)):
        return
    name = "Omega_c" if problem.band == "lowpass" or problem.route != "analog" else "Omega_c'"
    base = next((r for r in (first, second) if name in r.d.quantities), None)
    if base is None or problem.route == "sections" or first.order != second.order:
        return
    edge = {"Omega_c": "Omega_{}", "Omega_c'": "Omega_p'"}[name]
    is_inverse = problem.family == "chebyshev2"
    natural = (
        "Omega_r" if is_inverse and name != "Omega_c" else edge.format("s" if is_inverse else "p")
    )
    ends = [float(value_of(r.d.found(name) or r.d[natural])) for r in (first, second)]
    # A cutoff that is no round number, so that no term drops out of the working by luck.
    generic = base.varied(
        Variant(swaps={name: pin(as_expr(ends[0] ** 0.5371 * ends[1] ** 0.4629))})
    )
    for answer in ("Omega_c", "a", POLES, ANALOG, DIGITAL, RECURSION):
        if generic and answer in answers and generic.targets(answer):
            cutoffs = np.geomspace(ends[0], ends[1], _TRIAL_CUTOFFS)
            best = _best_of(generic, name, cutoffs, answer, answers[answer].values)
            if best is not None and min(abs(best / end - 1) for end in ends) > _AT_AN_END:
                chosen = Variant(base.variant.edits, {name: pin(as_expr(best))})
                yield chosen + _saying("own_cutoff")


def _best_of(
    reference: Reference, name: str, cutoffs: batch.Array, answer: str, written: tuple[Expr, ...]
) -> float | None:
    target = reference.targets(answer)[0][0]
    with np.errstate(all="ignore"):
        theirs = target.expanded(target.working.with_values(reference.d[name], cutoffs))
        mine = expanded(written, target.variable, plain_value)
        is_summed = target.variable == Z and reference.digital and reference.digital.parallel
        # Rounded sections leave their sum's numerator too rough to judge by.
        pairs = list(zip(mine, theirs, strict=True))[1 if is_summed else 0 :]
        distance = np.zeros(len(cutoffs) + 1)
        for own, cases in pairs:
            if target.variable not in (S, Z):
                own, cases = (abs(side).mean(axis=1, keepdims=True) for side in (own, cases))
            own = batch.padded(own, cases.shape[1])
            size = np.maximum(abs(own), abs(cases).max() * 0.05 if target.variable == Z else 0)
            distance = distance + (
                abs(cases - own) ** 2 / (size**2 + abs(cases) ** 2 + 1e-300)
            ).sum(axis=1)
    return float(cutoffs[np.argmin(distance[1:])]) if np.isfinite(distance).all() else None
