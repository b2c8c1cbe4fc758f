"""Bounds on typed formulas, checked before any algebra starts."""

from stepsolver.errors import InputError
from stepsolver.formula.nodes import Expr, Number, Power, letters_in
from stepsolver.formula.numeric import evaluate, mp

MAX_LENGTH = 4000
MAX_NESTING = 60
MAX_EXPONENT = 1000
MAX_DECADES = 300
MAX_DIGITS = 60
_OUT_OF_RANGE = f"a number in it lies outside 1e-{MAX_DECADES} to 1e{MAX_DECADES}."


def check_length(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is {len(text)} characters long; the limit is {MAX_LENGTH}.")


def check_shape(expr: Expr) -> None:
    """Without recursion, since this is what makes recursion safe afterwards."""
    level, count = [expr], 0
    for _ in range(MAX_NESTING):
        level = [child for node in level for child in node.children]
        count += len(level)
        if count > 4 * MAX_LENGTH:
            break
    if level:
        raise InputError(f"it is nested more than {MAX_NESTING} levels deep.")


def check_size(expr: Expr) -> None:
    """Refuse what is undefined, or too large to work with."""
    _growth(expr)


def _growth(expr: Expr) -> float:
    """The largest power to which anything in the formula is raised, innermost parts first."""
    growth = max(map(_growth, expr.children), default=1.0)
    if isinstance(expr, Number):
        if abs(expr.digits.adjusted()) > MAX_DECADES:
            raise InputError(_OUT_OF_RANGE)
        if len(expr.digits.as_tuple().digits) > MAX_DIGITS:
            raise InputError(f"a number in it has more than {MAX_DIGITS} digits.")
    if isinstance(expr, Power) and not letters_in(expr.exponent):
        growth = _growth_of_power(expr, growth)
    if expr.children and not letters_in(expr):
        _check_value(expr)
    return growth


def _growth_of_power(power: Power, inner: float) -> float:
    growth = inner * max(1.0, float(abs(evaluate(power.exponent))))
    if growth > MAX_EXPONENT:
        raise InputError(f"its exponents come to more than {MAX_EXPONENT}, which is the limit.")
    return growth


def _check_value(expr: Expr) -> None:
    try:
        size = abs(evaluate(expr))
    except ZeroDivisionError:
        raise InputError("it divides by zero.") from None
    if not mp.isfinite(size):
        raise InputError("it has no finite value.")
    if size and abs(mp.mag(size)) > MAX_DECADES * 3.33:
        raise InputError(_OUT_OF_RANGE)
