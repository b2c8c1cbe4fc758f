"""An analog low-pass filter of any family: its order, its factors and its numerator."""

from dataclasses import replace

from stepsolver.derivation.lines import InClosedForm, Values, Working, note
from stepsolver.derivation.polynomial import Polynomial, times
from stepsolver.derivation.quantity import Quantity, computed, equals, value_of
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
    bound = d.let("N_bound", family.order_bound(edges))
    assert bound.value is not None
    # However close the bound is to a whole number, its printed digits show on which side it lies.
    if not equals(bound, nearest := int(mp.nint(bound.value))):
        bound.resolution = float(abs(bound.value - nearest)) / 10
    return 2 * ceiling(bound / 2) if even else ceiling(bound)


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
        order = d.apply("N", least)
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
    must_scale = prototype.unscaled and cutoff is not None
    scaled_poles = _scale_poles(d, order, prototype, cutoff) if prototype.unscaled else ()
    d.step("lowpass.factors_title")
    if must_scale:
        d.say("lowpass.normalised_first")
    poles, zeros = real_factors(d, prototype)
    d.step("lowpass.normalised_title" if must_scale else "lowpass.function_title", "analog")
    d.say("lowpass.numerator", family=family.name, is_even=whole(order) % 2 == 0)
    gain = d.let(
        "K'" if prototype.unscaled else "K", gain_for(prototype.loss_at_zero, poles, zeros)
    )
    filter_ = Filter(S, gain, zeros, poles)
    name = named("H_N", S) if must_scale else subject
    d.chain(name, InClosedForm(filter_.factored), filter_.factored)
    if must_scale and cutoff:
        d.step("lowpass.scale_title", "analog")
        d.say("lowpass.scale", cutoff=cutoff)
        filter_ = frequency_scaled(d, filter_, cutoff, subject)
    if scaled_poles:
        with_roots = zip(filter_.poles, scaled_poles, strict=True)
        filter_ = replace(filter_, poles=tuple(replace(f, root=root) for f, root in with_roots))
    return filter_


def _scale_poles(
    d: Derivation, order: Quantity, prototype: Prototype, cutoff: Quantity | None
) -> tuple[Quantity, ...]:
    if cutoff:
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
        decay, frequency = computed(-real_part(root)), computed(imaginary_part(root))
        links: list[Expr] = []
        if frequency.value:
            polynomial = Polynomial.of(S, [decay**2 + frequency**2, 2 * decay, 1])
            if k == 1 or len(roots) <= MOST_POLES_IN_FULL:
                links.append((S - root) * (S - computed(conjugate(root))))
                links.append((S + decay if decay.value else S) ** 2 + frequency**2)
        else:
            polynomial = Polynomial.of(S, [decay, 1])
        factors.append(Factor(polynomial, root=root))
        d.chain(named(f"{letter}_{k}", S), *links, polynomial.expr)
    return tuple(factors)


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
