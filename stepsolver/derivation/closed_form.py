"""Short exact forms of a value: 1/6, 3π/4, √2."""

import math
from fractions import Fraction

from stepsolver.formula.functions import sqrt
from stepsolver.formula.nodes import PI, Expr, J, Negative, as_expr, product, quotient, total
from stepsolver.formula.numeric import Value, mp

_LARGEST_TERM = 1000
# Agreement to this many digits with so short a form is no accident.
_AGREEMENT = mp.mpf(10) ** -150


def _as_fraction(value: Value, largest_above: int) -> Fraction | None:
    rough = float(value)
    if not 1 / (_LARGEST_TERM + 1) < rough <= largest_above:
        return None
    fraction = Fraction(rough).limit_denominator(_LARGEST_TERM)
    if fraction.numerator > largest_above or not math.isclose(fraction, rough):
        return None
    error = value * fraction.denominator - fraction.numerator
    return fraction if abs(error) < _AGREEMENT else None


def _times(fraction: Fraction, factor: Expr) -> Expr:
    above = product([as_expr(fraction.numerator), factor])
    return quotient(above, as_expr(fraction.denominator))


def multiple_of_pi(value: Value, as_decimal: bool) -> Expr | None:
    """3π/4, or 0.75π when a short decimal is wanted and there is one."""
    if value.imag or value <= 0 or not (fraction := _as_fraction(value / mp.pi, 10**6)):
        return None
    is_decimal = fraction.denominator > 1 and 1000 % fraction.denominator == 0
    if as_decimal and is_decimal and len(str(float(fraction)).strip("0.")) <= 5:
        return float(fraction) * PI
    return _times(fraction, PI) if _is_short(fraction) else None


def _is_short(fraction: Fraction) -> bool:
    return fraction.numerator < _LARGEST_TERM or fraction.denominator == 1


def closed_form(value: Value) -> Expr | None:
    """A whole number, a small fraction, or such a multiple of a small root or of π."""
    if value.imag:
        real, imaginary = closed_form(value.real), closed_form(abs(value.imag))
        if real is None or imaginary is None:
            return None
        turned = product([J, imaginary])
        return total([real, turned if value.imag > 0 else Negative(turned)])
    if value < 0:
        positive = closed_form(-value)
        return positive and Negative(positive)
    if not value:
        return as_expr(0)
    if fraction := _as_fraction(value, 10**6):
        if fraction.denominator > 1 and 1000 % fraction.denominator == 0:
            return as_expr(float(fraction))
        return _times(fraction, as_expr(1)) if _is_short(fraction) else None
    if square := _as_fraction(value**2, _LARGEST_TERM):
        radicand = square.numerator * square.denominator
        outside = max(n for n in range(1, math.isqrt(radicand) + 1) if radicand % n**2 == 0)
        weight, inside = Fraction(outside, square.denominator), radicand // outside**2
        if inside < 12 and weight.denominator < 12:
            return _times(weight, sqrt(inside))
    return multiple_of_pi(value, as_decimal=True)
