"""A digital filter as a cascade of sections of at most second order."""

from dataclasses import dataclass

from stepsolver.derivation.polynomial import Polynomial, multiplied
from stepsolver.derivation.quantity import Numerical, value_of
from stepsolver.formula.nodes import Z
from stepsolver.methods.filter import Factor, Filter


@dataclass(frozen=True)
class Biquad:
    """Both polynomials start with 1, but for a delay in `above`."""

    above: Polynomial
    below: Polynomial


@dataclass(frozen=True)
class _Piece:
    polynomial: Polynomial
    root: complex  # a delay counts as a zero far away


def cascade(digital: Filter) -> tuple[Numerical, list[Biquad]]:
    """The gain and the sections. Sharp poles take their nearest zeros, and stand last."""
    gain = value_of(digital.gain)
    for factor in digital.zeros:
        gain *= value_of(factor.polynomial.leading) ** factor.power
    zeros = [piece for factor in digital.zeros for piece in _pieces(factor)]
    poles = [piece for factor in digital.poles for piece in _pieces(factor)]
    sections: list[Biquad] = []
    while poles or zeros or not sections:
        anchor = max((piece.root for piece in poles), key=abs, default=0j)
        below = _take_nearest(poles, anchor)
        sections.append(Biquad(_take_nearest(zeros, anchor), below))
    return Numerical(gain), sections[::-1]


def _take_nearest(pieces: list[_Piece], anchor: complex) -> Polynomial:
    taken: list[_Piece] = []
    for piece in sorted(pieces, key=lambda piece: abs(piece.root - anchor)):
        if sum(p.polynomial.degree for p in (*taken, piece)) <= 2:
            taken.append(piece)
            del pieces[next(k for k, other in enumerate(pieces) if other is piece)]
    return multiplied(Z, (piece.polynomial for piece in taken))


def _pieces(factor: Factor) -> list[_Piece]:
    delays = factor.polynomial.terms[0][0]
    pieces = [_Piece(Polynomial.of(Z, [0, 1]), 1e9)] * delays
    for root in factor.root_values:
        if root.imag >= 0:
            values = [-2 * root.real, abs(root) ** 2] if root.imag else [-root]
            pieces.append(_Piece(Polynomial.of(Z, [1, *map(Numerical, values)]), complex(root)))
    return pieces * factor.power


def cascade_cost(digital: Filter) -> tuple[int, int, int]:
    """Multipliers, two-input adders and delays, with each section in canonic form."""
    gain, sections = cascade(digital)
    weights = [c for s in sections for side in (s.above, s.below) for _, c in side.terms]
    multipliers = sum(abs(abs(value_of(weight)) - 1) > 1e-30 for weight in (gain, *weights))
    delays = sum(max(s.above.degree, s.below.degree) for s in sections)
    return multipliers, len(weights) - 2 * len(sections), delays
