"""The student's own earlier values, put into the method in place of the right ones."""

from stepsolver.derivation.quantity import Numerical, value_of
from stepsolver.derivation.record import Swap, pin
from stepsolver.formula.nodes import Expr, as_expr
from stepsolver.formula.numeric import mp
from stepsolver.marking.answers import Reading
from stepsolver.marking.names import ANALOG, DEGREE, DIGITAL, POLES, RECURSION, ZEROS
from stepsolver.marking.reference import Reference, Variant
from stepsolver.problem.design import MAX_ORDER
from stepsolver.problem.model import Design


def is_easier(order: int, right_order: int) -> bool:
    """One order less is much the same work, unless it leaves no complex pole."""
    return order < right_order - 1 or order == 1 < right_order


def pinned(name: str, reading: Reading, before: Reference, is_normalised: bool) -> Variant:
    """`before` is the working up to this answer, and `is_normalised` tells how it is scaled."""
    value = reading.values[0]
    if name in (ANALOG, DIGITAL):
        is_analog = name == ANALOG
        return Variant(
            analog=value if is_analog else None,
            digital=None if is_analog else value,
            has_copied_numbers=True,
        )
    if name in (RECURSION, ZEROS) or (not isinstance(before.problem, Design) and name != "T"):
        return Variant()
    swaps = (
        _poles(reading, before, is_normalised)
        if name == POLES
        else _number(name, value, before, is_normalised)
    )
    return Variant(swaps=swaps, has_copied_numbers=True)


def _number(name: str, value: Expr, before: Reference, is_normalised: bool) -> dict[str, Swap]:
    found, number = before.d.quantities, value_of(value)
    if number.imag or number <= 0:
        return {}
    if name in ("N", DEGREE):
        order = number * before.order / before.degree if name == DEGREE else number
        is_order = order == int(order) and order <= MAX_ORDER
        return {"N": pin(as_expr(int(order)))} if is_order else {}
    if name in ("a", "b") and is_normalised and (cutoff := before.cutoff_on_the_axis):
        return {name: pin(value * Numerical(value_of(cutoff)))}
    if name == "Omega_c" and "Omega_c'" in found:
        return {"Omega_c'": lambda d, _: d["Omega_p"] / value}
    return {name if name in found else f"{name}'": pin(value)}


def _poles(reading: Reading, before: Reference, is_normalised: bool) -> dict[str, Swap]:
    problem, found = before.problem, before.d.quantities
    roots = {complex(value_of(root)) for root in reading.values}
    upper = sorted((root for root in roots if root.imag >= 0), key=lambda root: -root.imag)
    is_lowpass = isinstance(problem, Design) and problem.band == "lowpass"
    if not is_lowpass or "s_1" not in found or sum(1 + bool(r.imag) for r in upper) != before.order:
        return {}
    mark, cutoff = "'" if "s_1'" in found else "", before.cutoff_on_the_axis
    scale = float(value_of(cutoff)) if cutoff else 1.0
    scale = (scale if is_normalised else 1) / (scale if mark else 1)
    values = (mp.mpc(root) * scale if root.imag else mp.mpf(root.real) * scale for root in upper)
    return {f"s_{k}{mark}": pin(Numerical(value).formula) for k, value in enumerate(values, 1)}
