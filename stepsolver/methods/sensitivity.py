"""How far a filter's coefficients may be rounded."""

from collections.abc import Sequence

import numpy as np

from stepsolver.derivation.polynomial import Polynomial
from stepsolver.formula.nodes import Z
from stepsolver.formula.numeric import Value
from stepsolver.methods.filter import Factor, Filter

# By Rouché's theorem, a denominator that moves by less than its own size on the frequency axis
# keeps its roots on their side of it. At 2% the response also stays within 0.2 dB.
_ALLOWED_CHANGE = 0.02


def protect(denominator: Polynomial, poles: Sequence[Value], *numerators: Polynomial) -> None:
    """Ask for enough printed digits that the rounded fraction is still this filter."""
    roots = np.array(poles, dtype=complex)
    if not roots.size:
        return
    if denominator.variable == Z:
        points = np.exp(1j * _with_midpoints(np.r_[0, np.abs(np.angle(roots)), np.pi]))
    else:
        points = 1j * _with_midpoints(np.r_[np.abs(roots), np.abs(roots.imag[roots.imag != 0])])
    distances = np.abs(points[:, None] - roots)
    if np.any(distances <= 1e-14 * np.abs(points)[:, None]):
        return  # a pole on the axis, which no number of digits keeps there
    sizes = np.log(distances).sum(axis=1) + np.log(_ALLOWED_CHANGE / roots.size)
    for polynomial in (denominator, *numerators):
        for power, coefficient in polynomial.terms:
            exponent = np.min(sizes - power * np.log(np.abs(points)))
            allowed = float(np.exp(np.clip(exponent, -700, 700)))
            coefficient.resolution = min(allowed, coefficient.resolution or allowed)


def protect_factors(factors: Sequence[Factor]) -> None:
    for factor in factors:
        if None not in factor.polynomial.values:
            protect(factor.polynomial, factor.root_values)


def protect_expanded(filter_: Filter) -> None:
    if not filter_.has_letters:
        protect(filter_.denominator, filter_.pole_values, filter_.numerator)


def digits_needed(polynomial: Polynomial) -> int:
    """Significant digits that a protected polynomial asks for."""
    ratios = [abs(float(c.value or 0)) / c.resolution for _, c in polynomial.terms if c.resolution]
    return int(np.log10(max([1.0, *ratios]))) + 1


def has_roots_inside_unit_circle(ascending_in_delay: Sequence[Value]) -> bool:
    """The Schur-Cohn test, exact for fractions and as good as exact for many-digit values."""
    row = list(ascending_in_delay)
    while len(row) > 1:
        reflection = row[-1] / row[0]
        if abs(reflection) >= 1:
            return False
        row = [a - reflection * b for a, b in zip(row[:-1], row[:0:-1], strict=True)]
    return True


def _with_midpoints(values: np.ndarray) -> np.ndarray:
    ordered = np.unique(values)
    return np.concatenate([ordered, (ordered[1:] + ordered[:-1]) / 2])
