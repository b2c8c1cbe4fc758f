"""Reading the problems that start from a given function."""

from typing import Any

from stepsolver.errors import InputError
from stepsolver.formula.nodes import (
    ONE,
    Call,
    Expr,
    J,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    letters_in,
    map_leaves,
    walk,
)
from stepsolver.formula.numeric import evaluate
from stepsolver.problem.edges import is_given, read_edges
from stepsolver.problem.fields import Fields, naming
from stepsolver.problem.hardware import refuse_hardware
from stepsolver.problem.keys import MAPPINGS
from stepsolver.problem.model import Convert, Factorisation, Realise, Sampling, Transform
from stepsolver.problem.sampling import check_frequency, read_rate, read_sampling, with_unit
from stepsolver.reading.units import FREQUENCY, RAD_PER_SAMPLE, RAD_PER_SECOND, Measure

MAX_DEGREE = 24
MAX_DEGREE_WITH_LETTERS = 4
MAX_LETTERS = 6


def read_convert(fields: Fields, common: dict[str, Any]) -> Convert:
    transfer = _read_transfer(fields)
    if "z" in letters_in(transfer):
        raise InputError("a conversion starts from H(s), and this is in z.", "H")
    sampling = read_sampling(fields, fields.choice("method", among=MAPPINGS), is_conversion=True)
    period = sampling.period.expr if sampling.period else ONE
    letters = (letters_in(transfer) | letters_in(period)) - {"s"}
    if "S" in letters and "s" not in letters_in(transfer):
        raise InputError("write the variable as a small s.", "H")
    if "T" in letters and "T" not in letters_in(period):
        raise InputError(
            'it holds T, the sampling period. Set T = "T", or use another letter.', "H"
        )
    if len(letters) > MAX_LETTERS:
        raise InputError(f"it holds more than {MAX_LETTERS} letters, which is the limit.", "H")
    if letters:
        refuse_hardware(fields, "it needs numbers, and letters are left in")
    _check_rational("H", transfer, "s", MAX_DEGREE_WITH_LETTERS if letters else MAX_DEGREE)
    return Convert(**common, transfer=transfer, sampling=sampling)


def read_transform(fields: Fields, common: dict[str, Any]) -> Transform:
    transfer, band = _read_transfer(fields), fields.choice("band")
    variable = "z" if "z" in letters_in(transfer) else "s"
    if letters_in(transfer) != {variable}:
        raise InputError("it must be a function of s or of z, with no other letters.", "H")
    _check_rational("H", transfer, variable, MAX_DEGREE)
    rate = read_rate(fields) if variable == "z" else None
    sampling = Sampling("bilinear", rate=rate) if variable == "z" else None
    if sampling:
        fields.require("from_cutoff", "Give the cutoff of the low-pass filter H.")
    else:
        refuse_hardware(fields, "it needs a digital filter")
    if not is_given(fields, "cutoff"):
        fields.require("cutoff", "Give the cutoff of the filter that is wanted.")
    from_cutoff = fields.measure("from_cutoff", FREQUENCY) or Measure(ONE)
    from_cutoff = with_unit(from_cutoff, RAD_PER_SAMPLE if sampling else RAD_PER_SECOND)
    check_frequency("from_cutoff", from_cutoff, sampling)
    cutoff = read_edges(fields, "cutoff", band, sampling)
    if sampling and cutoff.unit == RAD_PER_SECOND:
        raise InputError("for a filter in z give it in rad/sample or Hz.", "cutoff")
    return Transform(
        **common,
        transfer=transfer,
        variable=variable,
        band=band,
        from_cutoff=from_cutoff,
        cutoff=cutoff,
        rate=rate,
    )


def read_realise(fields: Fields, common: dict[str, Any]) -> Realise:
    transfer = _read_transfer(fields)
    if letters_in(transfer) - {"z"}:
        raise InputError("it must be a function of z, with no other letters.", "H")
    _check_rational("H", transfer, "z", MAX_DEGREE)
    return Realise(**common, transfer=transfer)


def read_factorisation(fields: Fields, common: dict[str, Any]) -> Factorisation:
    key = "magnitude_squared"
    refuse_hardware(fields, "it needs a digital filter")
    fields.require(key, "Give a function of Omega, such as '1/(1 + Omega^6)'.")
    function = fields.expression(key)
    letters = letters_in(function)
    if len(letters) > 1 or letters - {"Omega", "omega", "w", "W"}:
        raise InputError("it must be a function of Omega, with no other letters.", key)
    omega = Symbol("Omega")
    function = map_leaves(function, lambda leaf: omega if letters_in(leaf) else leaf)
    _check_rational(key, function, omega.name, 2 * MAX_DEGREE)
    return Factorisation(**common, magnitude_squared=function)


def _read_transfer(fields: Fields) -> Expr:
    fields.require("H", "Give the transfer function, such as '2/((s+1)(s+2))'.")
    transfer = fields.expression("H")
    if "i" in letters_in(transfer):
        raise InputError("write j for the imaginary unit; i is not used as a letter.", "H")
    if J in walk(transfer) and letters_in(transfer) - {"s", "z"}:
        raise InputError("with letters left in, write it without j.", "H")
    return transfer


def _check_rational(key: str, function: Expr, variable: str, most: int) -> None:
    with naming(key):
        degree = degree_bound(function, variable)
        letters = letters_in(function) - {variable}
        in_letters = max((max(_degrees(function, name, False)) for name in letters), default=0)
    if degree > most:
        with_letters = " when letters are left in" if most == MAX_DEGREE_WITH_LETTERS else ""
        raise InputError(f"its degree is {degree}; the limit{with_letters} is {most}.", key)
    if in_letters > 2 * most:
        raise InputError(f"a letter has a power above {2 * most}, which is the limit.", key)


def degree_bound(function: Expr, variable: str) -> int:
    """Raises InputError unless the function is a ratio of polynomials in the variable."""
    return max(_degrees(function, variable))


def _degrees(expr: Expr, variable: str, strict: bool = True) -> tuple[int, int]:
    """Bounds on the degree above and below, once the formula is a single fraction."""
    if variable not in letters_in(expr):
        return 0, 0
    parts = [_degrees(child, variable, strict) for child in expr.children]
    match expr:
        case Symbol():
            return 1, 0
        case Sum():
            # Powers of 1/z share their denominator; other fractions multiply theirs.
            belows = [below for _, below in parts]
            plain = not any(isinstance(n, Sum) for term in expr.terms for n in walk(term))
            common = max(belows) if plain else sum(belows)
            return common + max(above - below for above, below in parts), common
        case Product():
            return sum(above for above, _ in parts), sum(below for _, below in parts)
        case Quotient():
            above, below = parts[0][0] + parts[1][1], parts[0][1] + parts[1][0]
            shared = min(parts[0][1], parts[1][1]) if variable == "z" else 0
            return above - shared, below - shared
        case Power(_, exponent) if not letters_in(exponent) and _is_whole(exponent):
            power = int(evaluate(exponent))
            above, below = parts[0] if power > 0 else parts[0][::-1]
            return above * abs(power), below * abs(power)
        case Power() | Call() if strict:
            raise InputError(f"it must be a ratio of polynomials in {variable}.")
    return parts[0]


def _is_whole(exponent: Expr) -> bool:
    value = evaluate(exponent)
    return not value.imag and bool(value == int(value))
