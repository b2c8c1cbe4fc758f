"""A problem, worded as an exam question."""

from typing import Any

from stepsolver.derivation.lines import Chain, Line, note
from stepsolver.formula.functions import magnitude
from stepsolver.formula.nodes import J, S, Symbol, Z
from stepsolver.methods.filter import named
from stepsolver.problem.loading import load
from stepsolver.problem.model import (
    Convert,
    Derive,
    Design,
    Edges,
    Factorisation,
    Level,
    Problem,
    Realise,
    Sampling,
    Transform,
)
from stepsolver.reading.units import Measure
from stepsolver.render.composer import Composer
from stepsolver.render.document import Block, Paragraph, Prose
from stepsolver.render.numbers import as_typed
from stepsolver.render.solution import paragraphs


def with_conventions_stated(problem: Problem) -> Problem:
    """The problem with one right answer, for where a machine compares a number or a letter."""
    stated: dict[str, Any] = {}
    if isinstance(problem, Design) and problem.specification and not problem.cutoff:
        stated["exact_edge"] = problem.exact_edge
    if isinstance(problem, Design | Convert) and (sampling := problem.sampling):
        if not (sampling.period or sampling.rate or sampling.match):
            stated["T"] = 1
        if sampling.method == "impulse-invariance":
            stated["scale_by_T"] = sampling.scale_by_period
        if sampling.method == "matched-z":
            stated["zeros_at_infinity"] = sampling.zeros_at_infinity
    return load(problem.to_dict() | stated)


def question_blocks(problem: Problem, composer: Composer) -> tuple[Block, ...]:
    """The teacher's own statement, if there is one, and then ours."""
    preface = tuple(Paragraph((text,)) for text in paragraphs(problem.statement))
    return preface + composer.blocks(_lines(problem))


def part_prose(name: str, problem: Problem, composer: Composer) -> Prose:
    symbol = Symbol(name) if name.isidentifier() else None
    has_prototype = isinstance(problem, Design) and problem.band in ("bandpass", "bandstop")
    request = note(
        "exam_questions.part",
        name=name,
        symbol=symbol,
        has_prototype=has_prototype,
        task=problem.task,
    )
    return composer.wording.prose(request)


def _lines(problem: Problem) -> list[Line]:
    opening = note("exam_questions.opening", task=problem.task)
    stated = problem.to_dict().keys()
    lines: list[Line]
    match problem:
        case Design():
            lines = [_design(problem), _sampling(problem.sampling, stated)]
        case Convert():
            method = note("exam_questions.convert", method=problem.sampling.method)
            lines = [
                opening,
                Chain(named("H", S), (problem.transfer,)),
                method,
                _sampling(problem.sampling, stated),
            ]
        case Transform():
            request = note(
                "exam_questions.transform",
                band=problem.band,
                source=_measure(problem.from_cutoff),
                cutoff=_edges(problem.cutoff),
                rate=_measure(problem.rate),
            )
            lines = [
                opening,
                Chain(named("H", Symbol(problem.variable)), (problem.transfer,)),
                request,
            ]
        case Factorisation():
            subject = magnitude(named("H", J * Symbol("Omega"))) ** 2
            lines = [
                opening,
                Chain(subject, (problem.magnitude_squared,)),
                note("exam_questions.factor"),
            ]
        case Realise():
            lines = [opening, Chain(named("H", Z), (problem.transfer,))]
        case _:
            assert isinstance(problem, Derive)
            lines = [note("exam_questions.derive", topic=problem.topic, order=problem.order)]
    return [
        *lines,
        note("exam_questions.hardware", structures=problem.structures, bits=problem.word_length),
    ]


def _measure(measure: Measure | None) -> list[Any]:
    """[value, unit], or nothing."""
    return [as_typed(measure.expr), measure.unit] if measure else []


def _edges(edges: Edges | None) -> list[Any]:
    """[edges, centre, width], or nothing."""
    return (
        [list(map(_measure, edges.given)), _measure(edges.centre), _measure(edges.width)]
        if edges
        else []
    )


def _level(level: Level | None) -> list[Any]:
    """[value, whether it is a gain], or nothing."""
    return [as_typed(level.given.expr), level.is_gain] if level else []


def _design(problem: Design) -> Line:
    specification = problem.specification
    return note(
        "exam_questions.design",
        family=problem.family,
        band=problem.band,
        method=problem.method,
        route=problem.route,
        order=problem.order,
        passband=_edges(specification.passband if specification else None),
        stopband=_edges(specification.stopband if specification else None),
        cutoff=_edges(problem.cutoff),
        ripple=_level(problem.ripple),
        attenuation=list(map(_level, problem.attenuation)),
        exact_edge=problem.exact_edge if "exact_edge" in problem.to_dict() else None,
        prototype_edge=_measure(problem.from_cutoff),
    )


def _sampling(sampling: Sampling | None, stated: Any) -> Line:
    sampling = sampling or Sampling("analog")
    return note(
        "exam_questions.sampling",
        rate=_measure(sampling.rate),
        period=_measure(sampling.period),
        is_open=bool(sampling.period and sampling.period.expr == Symbol("T")),
        match=list(map(_measure, sampling.match or ())),
        scaled=sampling.scale_by_period if "scale_by_T" in stated else None,
        zeros=sampling.zeros_at_infinity if "zeros_at_infinity" in stated else None,
        gain_at=_measure(sampling.gain_at),
        matches_gain=sampling.matches_gain,
    )
