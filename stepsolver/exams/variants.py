"""One drawn problem, solved: its key, its options, and what tells it from its neighbours."""

import random
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stepsolver.derivation.quantity import value_of
from stepsolver.errors import InputError
from stepsolver.exams.answers import answer_text, parts_of
from stepsolver.exams.blueprint import Template
from stepsolver.exams.distractors import options_for
from stepsolver.exams.model import Question
from stepsolver.exams.questions import with_conventions_stated
from stepsolver.marking.fit import USUAL_WORKING_DIGITS
from stepsolver.marking.letters import letters_of
from stepsolver.marking.reference import Reference, Variant
from stepsolver.methods.filter import Filter
from stepsolver.problem.loading import load
from stepsolver.problem.model import Convert, Design
from stepsolver.solution.worked import Worked, work_and_check

# Poles this far apart, as a fraction of their size, are well beyond any rounding.
_APART = 0.1
# A neighbour's filter must fail the specification even with its edges moved by this much.
_LENIENCE = 0.04
# e^(sT) below e^-4 leaves a student with nothing but zeros.
_FASTEST_DECAY = 4


@dataclass(frozen=True)
class Signature:
    """The filter on an analog frequency axis, and limits (frequency, dB, sign) that it keeps."""

    zeros: Any
    poles: Any
    log_gain: float
    limits: tuple[tuple[float, float, int], ...]

    def attenuation(self, frequency: float) -> float:
        above, below = (
            np.log10(abs(1j * frequency - r) + 1e-300).sum() for r in (self.zeros, self.poles)
        )
        return float(20 * (below - above - self.log_gain))

    def rejects(self, other: "Signature") -> bool:
        """Whether the other filter is no right answer here, whatever choices are left open."""
        if len(self.poles) != len(other.poles):
            return True
        gaps = abs(self.poles[:, None] - other.poles).min(axis=1)
        if not np.any(gaps > _APART * abs(self.poles)):
            return False
        return not self.limits or any(
            sign * (other.attenuation(at) - limit) > 0 for at, limit, sign in self.limits
        )


@dataclass(frozen=True)
class Solved:
    question: Question
    signature: Signature | None  # None where answers are not numbers

    def is_apart_from(self, other: "Solved") -> bool:
        mine, theirs = self.signature, other.signature
        if mine is None or theirs is None:
            return self.question.problem != other.question.problem
        return mine.rejects(theirs) and theirs.rejects(mine)


def solved(job: tuple[Template, dict[str, Any], int]) -> Solved | str:
    """The variant, or why it will not do."""
    template, keys, seed = job
    try:
        problem = with_conventions_stated(load(keys)) if template.options else load(keys)
        worked = work_and_check(problem)
        if reason := _unfit(worked, template):
            return reason
        book = (
            None
            if letters_of(problem) or not worked.outcome.final
            else Reference(problem, Variant(), USUAL_WORKING_DIGITS)
        )
        parts = parts_of(template, worked, book)
        answers = {name: answer_text(name, worked, book) for name in parts}
        question = Question(
            problem.to_dict(), template.marks, parts, template.ask is not None, answers
        )
        if template.options:
            draw = random.Random(f"{seed} {template.number} {keys}")
            question = replace(question, options=options_for(book, parts, template.options, draw))
    except InputError as error:
        return str(error)
    return Solved(question, _signature(worked) if book else None)


def _unfit(worked: Worked, template: Template) -> str:
    problem, outcome = worked.problem, worked.outcome
    if template.orders and not isinstance(problem, Design) and outcome.order not in template.orders:
        return f"orders: the function has order {outcome.order}."
    is_ours = not {"H", "T"} <= template.keys.keys() or template.values
    if isinstance(problem, Convert) and is_ours and outcome.analog and not letters_of(problem):
        poles = [pole * value_of(worked.derivation["T"]) for pole in outcome.analog.pole_values]
        is_sampled = problem.sampling.method not in ("bilinear", "backward-difference")
        if is_sampled and any(pole.real < -_FASTEST_DECAY or pole.imag > 3 for pole in poles):
            return "T: it is too long for these poles, which vanish or alias."
        if problem.sampling.method == "bilinear" and -2 in poles:
            return "T: a pole lands on z = 0, which makes the question easier than the others."
    return ""


def _signature(worked: Worked) -> Signature:
    outcome, problem = worked.outcome, worked.problem
    final = outcome.final
    assert final is not None
    has_limits = isinstance(problem, Design) and outcome.bands
    if isinstance(problem, Design) and outcome.analog:
        # An aliased filter may miss its own limits, so the analog one is what is held to them.
        period = float(value_of(worked.derivation["T"])) if outcome.digital else 1
        zeros, poles, gain = _roots(outcome.analog, period)
        is_warped = problem.method == "bilinear"
    else:
        (zeros, poles, gain), is_warped = _roots(final, 1), True
    limits = []
    for band in outcome.bands if has_limits else ():
        for edge, inward in ((band.lower, 1), (band.upper, -1)):
            frequency = float(value_of(edge))
            if 0 < frequency < (np.pi if final.is_digital else np.inf):
                frequency = (
                    2 * np.tan(frequency / 2) if is_warped and final.is_digital else frequency
                )
                limits.append(
                    (frequency * (1 + inward * _LENIENCE), float(value_of(band.limit)), band.sign)
                )
    return Signature(zeros, poles, gain, tuple(limits))


def _roots(filter_: Filter, period: float) -> tuple[Any, Any, float]:
    """A digital filter's roots go back through the bilinear transformation."""
    zeros, poles = (
        np.array(roots, complex) * period for roots in (filter_.zero_values, filter_.pole_values)
    )
    if filter_.is_digital:
        zeros, poles = (
            2 * (r - 1) / (r + 1)
            for roots in (zeros, poles)
            for r in [roots[abs(roots + 1) > 1e-9]]
        )
    probe = 0.7371
    gain = float(
        filter_.magnitude(2 * np.arctan(probe / 2) if filter_.is_digital else probe / period)
    )
    return (
        zeros,
        poles,
        np.log10(gain + 1e-300) + Signature(zeros, poles, 0, ()).attenuation(probe) / 20,
    )
