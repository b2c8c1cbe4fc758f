"""An analog low-pass filter of any family: its order, its factors and its numerator."""

from dataclasses import replace

from stepsolver.derivation.lines import InClosedForm, Values, Working, note
from stepsolver.derivation.polynomial import Polynomial, times
from stepsolver.derivation.quantity import Part, Quantity, computed, equals, value_of
from stepsolver.derivation.record import Derivation
from stepsolver.errors import InputError
from stepsolver.formula.functions import ceiling, conjugate, imaginary_part, real_part
from stepsolver.formula.nodes import (
    ONE,
    Expr,
    S,
    Symbol,
    as_expr,
    product,
    quotient,
    raised,
)
from stepsolver.formula.numeric import mp
from stepsolver.methods.families.base import Family, LowpassEdges, Prototype, whole
from stepsolver.methods.families.ellipse import MOST_POLES_IN_FULL, K
from stepsolver.methods.filter import Factor, Filter, named
from stepsolver.methods.sensitivity import protect_factors
from stepsolver.problem.design import MAX_ORDER

MOST_DEGREE_WRITTEN_OUT = 6


def least_order(d: Derivation, family: Family, edges: LowpassEdges, even: bool = False) -> Expr:
    """Show the bound on the order, and return the formula that rounds it up."""
    d.say("order.reason", family=family.name)
    bound = d.keep("N_bound", family.order_bound(edges))
    if d.style == "ripple":  # this style writes the bound inside the ceiling
        bound = Part(bound.formula)
    else:
        d.add(Working(bound))
    # However close the bound is to a whole number, its printed digits show on which side it lies.
    if not equals(bound, nearest := int(mp.nint(value_of(bound)))):
        bound.resolution = float(abs(value_of(bound) - nearest)) / 10
    return 2 * ceiling(bound / 2) if even else ceiling(bound)


def rounded_order(d: Derivation, name: str, least: Expr) -> Quantity:
    return (d.let if d.style == "ripple" else d.apply)(name, least)


def settle_order(d: Derivation, least: Expr, given: int | None) -> Quantity:
    """The least order, or a given one that is no smaller."""
    needed = int(value_of(least))
    if needed > MAX_ORDER:
        raise InputError(
            f"this specification needs order {needed}, and the limit is {MAX_ORDER}. Move the "
            "edges apart, relax the attenuation, or choose a sharper family.",
            "stopband",
        )
    if given is None:
        order = rounded_order(d, "N", least)
    elif given < needed:
        raise InputError(f"this specification needs order {needed}. Leave it out.", "order")
    else:
        d.say("order.given", needed=needed, given=given)
        order = d.given("N", given)
    d.answer("order", Values((order,)))
    return order


def lowpass(
    d: Derivation, family: Family, order: Quantity, cutoff: Quantity | None, subject: Expr
) -> Filter:
    """The family's filter with this cutoff, or with a cutoff of 1 rad/s."""
    if cutoff and equals(cutoff, 1):
        cutoff = None
    prototype = family.prototype(order, cutoff)
    scale = cutoff if prototype.unscaled else None
    d.step("lowpass.factors_title")
    poles, zeros = real_factors(d, prototype)
    d.step("lowpass.normalised_title" if scale else "lowpass.function_title", "analog")
    d.say("lowpass.numerator", family=family.name, is_even=whole(order) % 2 == 0)
    formula = prototype.gain or gain_for(prototype.loss_at_zero, poles, zeros)
    filter_ = Filter(S, d.let("K'" if prototype.unscaled else "K", formula), zeros, poles)
    normalised = named(f"H_{whole(order)}" if d.style == "tolerance" else "H_N", S)
    d.chain(normalised if scale else subject, InClosedForm(filter_.factored), filter_.factored)
    if not prototype.unscaled:
        return filter_
    if d.style == "attenuation" and scale:
        d.postpone("butterworth.cutoff_title")
    roots = _scale_poles(d, order, prototype, scale)
    if scale:
        d.step("lowpass.scale_title", "analog")
        d.say("lowpass.scale", cutoff=scale)
        filter_ = frequency_scaled(d, filter_, scale, subject)
    factors = (replace(f, root=root) for f, root in zip(filter_.poles, roots, strict=True))
    return replace(filter_, poles=tuple(factors))


def _scale_poles(
    d: Derivation, order: Quantity, prototype: Prototype, cutoff: Quantity | None
) -> tuple[Quantity, ...]:
    if cutoff:
        d.step("poles.scaled_title", "poles")
        d.say("poles.scaled", cutoff=cutoff)
    is_short = len(prototype.poles) <= MOST_POLES_IN_FULL
    poles = []
    for k, pole in enumerate(prototype.poles, 1):
        record = d.let if cutoff and (is_short or k == 1) else d.keep
        poles.append(record(f"s_{k}", times(cutoff or ONE, pole)))
        if 2 * k <= whole(order):
            d.keep(f"s_{whole(order) + 1 - k}", conjugate(poles[-1]))
    if cutoff and not is_short:
        d.table([K, Symbol("s_k")], ((as_expr(k), pole) for k, pole in enumerate(poles, 1)))
    return tuple(poles)


def real_factors(
    d: Derivation, prototype: Prototype
) -> tuple[tuple[Factor, ...], tuple[Factor, ...]]:
    """The pole factors and the zero factors."""
    d.say("lowpass.pairs", has_pairs=any(value_of(pole).imag for pole in prototype.poles))
    poles = factors_from_roots(d, "D", prototype.poles)
    protect_factors(poles)
    if prototype.zeros:
        d.say("lowpass.zero_pairs")
    return poles, factors_from_roots(d, "N", prototype.zeros)


def factors_from_roots(
    d: Derivation, letter: str, roots: tuple[Quantity, ...]
) -> tuple[Factor, ...]:
    factors = []
    for k, root in enumerate(roots, 1):
        polynomial, links = _real_factor(d, root)
        is_worked = k == 1 or len(roots) <= MOST_POLES_IN_FULL
        d.chain(named(f"{letter}_{k}", S), *(links if is_worked else []), polynomial.expr)
        factors.append(Factor(polynomial, root=root))
    return tuple(factors)


def _real_factor(d: Derivation, root: Quantity) -> tuple[Polynomial, list[Expr]]:
    """The factor that a root and its conjugate make, and the forms that lead to it."""
    real, frequency = computed(real_part(root)), computed(imaginary_part(root))
    decay = computed(-real_part(root))
    if not frequency.value:
        return Polynomial.of(S, [decay, 1]), []
    if d.style == "sections" and real.value:
        radius = real**2 + frequency**2
        return Polynomial.of(S, [radius, -2 * real, 1]), [S**2 - 2 * real * S + radius]
    pair = (S - root) * (S - computed(conjugate(root)))
    square = (S + decay if decay.value else S) ** 2 + frequency**2
    return Polynomial.of(S, [decay**2 + frequency**2, 2 * decay, 1]), [pair, square]


def gain_for(loss_at_zero: Expr, poles: tuple[Factor, ...], zeros: tuple[Factor, ...]) -> Expr:
    """The constant that makes H(0) = 1/loss_at_zero."""
    above, below = ([f.polynomial.coefficients[0] for f in side] for side in (poles, zeros))
    return quotient(times(*above), product([*below, loss_at_zero]))


def frequency_scaled(d: Derivation, source: Filter, ratio: Quantity, subject: Expr) -> Filter:
    """s → s/ratio, which moves every feature of the response up by that factor."""

    def scaled(factor: Factor) -> Factor:
        degree, numbers = factor.polynomial.degree, factor.polynomial.coefficients
        coefficients = (times(c, raised(ratio, degree - n)) for n, c in enumerate(numbers))
        return Factor(Polynomial.of(S, coefficients), factor.power)

    gain = computed(times(source.gain, raised(ratio, source.excess_poles)))
    result = Filter(S, gain, tuple(map(scaled, source.zeros)), tuple(map(scaled, source.poles)))
    protect_factors(result.poles)
    if source.degree <= MOST_DEGREE_WRITTEN_OUT:
        clearing = note("substitution.clear", multiplier=raised(ratio, source.degree))
        links = (source.at(S / ratio), clearing, InClosedForm(result.factored), result.factored)
        d.chain(subject, *links)
    else:
        d.say("lowpass.scale_rule", cutoff=ratio, excess=source.excess_poles)
        d.add(Working(Quantity(gain.formula, Symbol("G")), shows_formula=False))
        d.chain(subject, result.factored)
    return result
