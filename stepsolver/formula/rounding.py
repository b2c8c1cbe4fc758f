"""Decimal digits of many-digit values."""

from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache

from stepsolver.formula.numeric import Value, mp

# A decimal that ends within this many digits is taken to be exact.
KEPT_DIGITS = 120


@cache
def _context(digits: int) -> Context:
    return Context(prec=digits, rounding=ROUND_HALF_UP, Emin=-(10**17), Emax=10**17)


def to_decimal(value: Value) -> Decimal:
    """A real value as a decimal, without trailing zeros."""
    return Decimal(mp.nstr(value, KEPT_DIGITS)).normalize(_context(KEPT_DIGITS))


def rounded(decimal: Decimal, digits: int) -> Decimal:
    """Round to significant digits, halves upward as by hand. A shorter decimal stays short."""
    return _context(digits).plus(decimal)


def length(decimal: Decimal) -> int:
    return len(decimal.as_tuple().digits)
