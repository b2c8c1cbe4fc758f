"""Marking a sheet: settle which valid design it is, then go through it in the order of the work."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stepsolver.derivation.lines import Note, note
from stepsolver.derivation.quantity import value_of
from stepsolver.formula.functions import conjugate
from stepsolver.formula.nodes import Power, Z, walk
from stepsolver.marking import choices
from stepsolver.marking.answers import Reading
from stepsolver.marking.fit import Fit
from stepsolver.marking.follow_through import is_easier, pinned
from stepsolver.marking.mistakes import explanation, with_each_mistake
from stepsolver.marking.names import DEGREE, POLES, ZEROS
from stepsolver.marking.reference import Reference, Variant
from stepsolver.marking.rounding import plain_value
from stepsolver.marking.symptoms import is_unstable, symptoms
from stepsolver.marking.target import Target, expanded

CORRECT, FOLLOW_THROUGH, WRONG, UNREADABLE = "correct", "follow-through", "wrong", "unreadable"
_NEAR_MISS = 9  # three times the allowed rounding, since a misfit is a square


@dataclass(frozen=True)
class Answer:
    name: str
    readings: Sequence[Reading]


@dataclass(frozen=True)
class Mark:
    verdict: str
    reading: Reading
    feedback: tuple[Note, ...] = ()
    mistake: str | None = None


@dataclass(frozen=True)
class _Match:
    misfit: float
    reading: Reading
    target: Target | None = None
    remark: Note | None = None

    def __bool__(self) -> bool:
        return self.misfit <= 1


class Marker:
    def __init__(self, book: Reference, answers: Sequence[Answer]) -> None:
        """The answers are in the order of the work."""
        self._book, self._answers = book, answers
        self._matches: dict[tuple[Reference, int], _Match] = {}
        self.reference = self._their_design()

    def _match(self, reference: Reference | None, answer: Answer) -> _Match:
        if reference is None:
            return _Match(np.inf, answer.readings[0])
        key = reference, id(answer)
        if key not in self._matches:
            self._matches[key] = _best_match(reference, answer)
        return self._matches[key]

    def _score(self, reference: Reference | None) -> int:
        return sum(bool(self._match(reference, answer)) for answer in self._answers)

    def _their_design(self) -> Reference:
        """Of the valid ways to work the problem, the one under which most of the sheet is right."""
        best, whole = self._book, len(self._answers)
        if self._score(best) == whole:
            return best
        first = {answer.name: answer.readings[0] for answer in self._answers}
        conventions = list(choices.conventions(best, first))
        for convention in [Variant(), *conventions]:
            # A convention is tried on the book, and on what has been settled so far.
            for base in dict.fromkeys([self._book, best]):
                start = base.varied(convention) if convention.edits else base
                for candidate in self._with_any_cutoff(start, first) if start else []:
                    if self._score(candidate) > self._score(best):
                        best = candidate
                    if self._score(best) == whole:
                        return best
        return best

    def _with_any_cutoff(self, start: Reference, first: choices.Answers) -> Iterable[Reference]:
        yield start
        for edge in choices.other_edge(start) if not start.variant.swaps else []:
            other = start.varied(edge)
            yield from filter(None, [other])
            yield from filter(None, map(start.varied, choices.own_cutoff(start, other, first)))

    def plain_marks(self) -> list[Mark]:
        """Right or wrong, with no follow-through and no search for the mistake. Far quicker."""
        return [
            self._correct(answer, match)
            if (match := self._match(self.reference, answer))
            else Mark(WRONG, answer.readings[0], (note("marking.look_again", name=answer.name),))
            for answer in self._answers
        ]

    def marks(self) -> list[Mark]:
        marks: list[Mark] = []
        theirs: list[Reference] = []  # the working continued from the student's slips
        for answer in self._answers:
            right = self._match(self.reference, answer)
            followed = next((r for r in theirs if self._match(r, answer)), None)
            if right:
                marks.append(self._correct(answer, right))
                continue
            if followed:
                marks.append(self._followed(answer, followed))
                continue
            mark, explained = self._wrong(answer, right, theirs)
            marks.append(mark)
            if answer is not self._answers[-1]:
                theirs = self._continued(
                    answer, [*filter(None, [explained]), *(theirs or [self.reference])]
                )
        return marks

    def _continued(self, answer: Answer, workings: list[Reference]) -> list[Reference]:
        continued: list[Reference | None] = []
        for before in workings[:2]:
            if self._match(before, answer):
                continued.append(before)
                continue
            for is_normalised in (False, True) if answer.name in ("a", "b", POLES) else (False,):
                variant = pinned(answer.name, answer.readings[0], before, is_normalised)
                continued.append(before.varied(variant))
        return list(filter(None, continued))

    def _correct(self, answer: Answer, match: _Match) -> Mark:
        is_the_books = self.reference is self._book or self._match(self._book, answer)
        remarks = [*(() if is_the_books else self.reference.variant.remarks), match.remark]
        if match.target and match.target.variable == Z and _is_unstable_by_rounding(match):
            remarks.append(note("marking.rounded_unstable"))
        return Mark(CORRECT, match.reading, tuple(filter(None, remarks)))

    def _followed(self, answer: Answer, working: Reference) -> Mark:
        reading = self._match(working, answer).reading
        if is_easier(working.order, self.reference.order):
            return Mark(WRONG, reading, (note("marking.easier"),))
        return Mark(FOLLOW_THROUGH, reading, (note("marking.follows"),))

    @cached_property
    def _mistaken(self) -> list[tuple[str, Reference]]:
        """The method run with each mistake, also under choices that the sheet leaves open."""
        right, bases = self.reference, [self.reference]
        if not right.variant.swaps and len(self._answers) < 5:
            others = (*choices.other_edge(right), *choices.other_centring(right))
            bases += filter(None, map(right.varied, others))
        return [pair for base in bases for pair in with_each_mistake(base)]

    def _wrong(
        self, answer: Answer, right: _Match, theirs: list[Reference]
    ) -> tuple[Mark, Reference | None]:
        """The mark, and the mistaken working that reproduces the answer, if one does."""
        reading = answer.readings[0]
        if answer.name in ("N", DEGREE) and (slip := self._order_slip(answer)):
            return Mark(WRONG, reading, (explanation(slip),), slip), None
        mistaken = with_each_mistake(theirs[0]) if theirs else self._mistaken
        fitting = [(id_, working) for id_, working in mistaken if self._match(working, answer)]
        if fitting:
            fitting.sort(key=lambda pair: self._support(pair[0], pair[1], answer), reverse=True)
            id_, working = fitting[0]
            feedback = [note("marking.from_own_values")] if theirs else []
            feedback.append(explanation(id_))
            rivals = [i for i, w in fitting if i != id_ and self._score(w) == self._score(working)]
            if id_.endswith("prewarp"):  # before H(z), the wrong mapping is this very slip
                rivals = [i for i in rivals if i != "wrong-mapping"]
            feedback += [note("marking.or_else"), explanation(rivals[0])] if rivals else []
            return Mark(WRONG, self._match(working, answer).reading, tuple(feedback), id_), working
        for working in [*theirs[:1], self.reference]:
            if slip_mark := _slip(answer, working):
                return slip_mark, None
        is_near = right.misfit <= _NEAR_MISS and answer.name not in ("N", DEGREE)
        advice = note("marking.near_miss" if is_near else "marking.look_again", name=answer.name)
        has_symptoms = right.target and right.target.variable and not is_near
        signs = symptoms(reading.values, right.target) if has_symptoms and right.target else ()
        return Mark(WRONG, reading, (*signs, advice)), None

    def _support(self, id_: str, working: Reference, answer: Answer) -> tuple[int, bool, float]:
        """A mistake is likelier the more of the sheet it explains, and the more closely."""
        match = self._match(working, answer)
        # Mirrored poles give the same function as z for 1/z; how it is written tells them apart.
        is_plausible = id_ != "z-for-inverse-z" or not _has_delays(match.reading)
        is_telling = id_ == "z-for-inverse-z" and is_plausible
        return self._score(working), is_telling, -round(match.misfit * 2) - (not is_plausible)

    def _order_slip(self, answer: Answer) -> str | None:
        value, right = value_of(answer.readings[0].values[0]), self.reference
        if answer.name == "N" and value == right.degree:
            return "order-or-degree"
        bound = right.d.found("N_bound")
        return (
            "order-not-rounded"
            if bound and abs(value / value_of(bound) - 1) < 0.02 and value % 1
            else None
        )


def _has_delays(reading: Reading) -> bool:
    powers = (node for node in walk(reading.values[0]) if isinstance(node, Power))
    return any(power.base == Z and value_of(power.exponent) < 0 for power in powers)


def _best_match(reference: Reference, answer: Answer) -> _Match:
    best = _Match(np.inf, answer.readings[0])
    for reading in answer.readings:
        for target, remark in reference.targets(answer.name):
            values = reading.values
            if answer.name in ("N", DEGREE):
                misfit = 0 if value_of(values[0]) == value_of(target.formulas[0]) else np.inf
            else:
                if answer.name in (POLES, ZEROS) and len(values) < len(target.formulas):
                    # Of a conjugate pair it is enough to give one.
                    values += tuple(conjugate(v) for v in values if value_of(v).imag)
                misfit = Fit(values, target).misfit()
            if misfit < best.misfit or best.target is None:
                best = _Match(misfit, reading, target, remark)
            if best:
                return best
    return best


def _slip(answer: Answer, working: Reference) -> Mark | None:
    """An answer that is right but for its gain, or but for one number."""
    reading, targets = answer.readings[0], working.targets(answer.name)
    if not targets or (targets[0][0].variable is None and answer.name not in (POLES, ZEROS)):
        return None
    fit = Fit(reading.values, targets[0][0])
    if targets[0][0].variable and fit.misfit(free_gain=True) <= 1:
        return Mark(WRONG, reading, (note("mistakes.gain_only"),), "gain-only")
    if number := fit.odd_number():
        return Mark(
            WRONG, reading, (note("mistakes.one_coefficient", number=number),), "one-coefficient"
        )
    return None


def _is_unstable_by_rounding(match: _Match) -> bool:
    assert match.target is not None
    written = expanded(match.reading.values, Z, plain_value)[1][0]
    return is_unstable(written, True) and not is_unstable(match.target.plain[1][0], True)
