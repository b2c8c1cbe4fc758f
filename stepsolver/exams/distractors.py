"""Wrong answers worth offering: each is what a known mistake gives."""

import random
from collections.abc import Iterator, Mapping

import numpy as np

from stepsolver.errors import InputError
from stepsolver.exams.model import Option
from stepsolver.marking import batch
from stepsolver.marking.mistakes import with_each_mistake
from stepsolver.marking.names import ANALOG, DIGITAL, POLES, RECURSION, ZEROS
from stepsolver.marking.reference import Reference

_DIGITS = 4
_DISTINCT = 0.08


def mistaken_values(book: Reference, name: str) -> Iterator[tuple[str, tuple[batch.Array, ...]]]:
    """Each mistake with the value that it gives: one array, or a function's two polynomials."""
    for mistake, working in with_each_mistake(book):
        with np.errstate(all="ignore"):
            parts = value_of_answer(working, name) if working.targets(name) else ()
        if parts and all(np.isfinite(part).all() for part in parts):
            yield mistake, parts


def value_of_answer(working: Reference, name: str) -> tuple[batch.Array, ...]:
    parts = [part[0] for part in working.targets(name)[0][0].plain]
    if name in (DIGITAL, RECURSION):
        parts = [np.where(abs(part) > 1e-10 * abs(part).max(), part, 0) for part in parts]
    return tuple(parts)


def options_for(
    book: Reference | None, parts: Mapping[str, float], count: int, draw: random.Random
) -> tuple[Option, ...]:
    if book is None:
        raise InputError("a multiple-choice question needs an answer in numbers.", "options")
    (name,) = parts
    right = value_of_answer(book, name)
    # A function that is not even causal tempts nobody.
    wrong = [pair for pair in mistaken_values(book, name) if pair[1][-1][0] or len(right) == 1]
    draw.shuffle(wrong)
    # An unstable or absurdly large answer gives itself away, so it is the last to be offered.
    wrong.sort(key=lambda pair: not 0.05 < _size(pair[1]) / _size(right) < 20)
    if name in (ANALOG, DIGITAL, RECURSION):
        wrong += [("gain-only", (right[0] * factor, right[1])) for factor in (2, 0.5, 4)]
    chosen: list[tuple[str | None, tuple[batch.Array, ...]]] = [(None, right)]
    for mistake, value in wrong:
        if len(chosen) < count and all(_differ(value, other) for _, other in chosen):
            chosen.append((mistake, value))
    if len(chosen) < count:
        cause = f"with the known mistakes there are only {len(chosen)} different values of {name}."
        raise InputError(f"{cause} Offer fewer options, or ask for another answer.", "options")
    draw.shuffle(chosen)
    return tuple(Option(_text(name, value), mistake) for mistake, value in chosen)


def _size(value: tuple[batch.Array, ...]) -> float:
    return float(abs(value[0]).max()) or 1e-300


def _differ(first: tuple[batch.Array, ...], second: tuple[batch.Array, ...]) -> bool:
    def trimmed(part: batch.Array) -> batch.Array:
        return np.sort_complex(part) if len(first) == 1 else np.trim_zeros(part, "b")

    pairs = [(trimmed(a), trimmed(b)) for a, b in zip(first, second, strict=True)]
    return any(
        len(a) != len(b) or np.any(abs(a - b) > _DISTINCT * (abs(a) + abs(b)) / 2) for a, b in pairs
    )


def _text(name: str, value: tuple[batch.Array, ...]) -> str:
    """Right and wrong are written alike, so that the form gives nothing away."""
    if name in (POLES, ZEROS):
        roots = np.sort_complex(value[0])
        return "; ".join(
            _number(r.real) + (f"{r.imag:+.{_DIGITS}g}j" if abs(r.imag) > 1e-9 * abs(r) else "")
            for r in roots
        )
    if len(value) == 1:
        return _number(value[0][0].real)
    above, below = (np.trim_zeros(part.real, "b") for part in value)
    if name == RECURSION:
        terms = [(-c, f"y[n-{k}]") for k, c in enumerate(below) if k]
        return _sum([*terms, *((c, f"x[n-{k}]" if k else "x[n]") for k, c in enumerate(above))])
    top = max(len(above), len(below)) - 1

    def power(k: int) -> str:
        return (
            {0: "", 1: "s"}.get(top - k, f"s^{top - k}") if name == ANALOG else f"z^-{k}" * (k > 0)
        )

    sides = (_sum([(c, power(k)) for k, c in enumerate(side)]) for side in (above, below))
    return "({})/({})".format(*sides)


def _number(value: float) -> str:
    return f"{value:.{_DIGITS}g}"


def _sum(terms: list[tuple[float, str]]) -> str:
    def term(weight: float, power: str) -> str:
        size = _number(abs(weight))
        return f"{'-' if weight < 0 else '+'} {'' if size == '1' and power else size} {power}"

    return " ".join(" ".join(term(*pair) for pair in terms if pair[0]).removeprefix("+").split())
