"""Poles spread round an ellipse, of which the Butterworth circle is a case."""

from collections.abc import Callable

from stepsolver.derivation.lines import Working
from stepsolver.derivation.polynomial import times
from stepsolver.derivation.quantity import Quantity, computed
from stepsolver.derivation.record import Derivation
from stepsolver.formula.functions import conjugate, cos, exp, sin, sqrt
from stepsolver.formula.nodes import ONE, PI, Expr, J, Symbol, as_expr, product, relation
from stepsolver.methods.families.base import whole

ANGLE = "angle"
MOST_POLES_IN_FULL = 3
K = Symbol("k")


def upper_half(order: Quantity) -> range:
    """The indices of the poles on or above the real axis."""
    return range(1, (whole(order) + 1) // 2 + 1)


def is_worked(order: Quantity, k: int) -> bool:
    """At high order one case is worked, and a table holds the rest."""
    return k == 1 or len(upper_half(order)) <= MOST_POLES_IN_FULL


def axes(
    d: Derivation, order: Quantity, epsilon: Quantity, cutoff: Quantity | None
) -> tuple[Expr, Expr]:
    """The half-axes of a Chebyshev filter's ellipse, scaled to `cutoff` where there is one."""
    scale = [cutoff] if cutoff else []
    if d.style == "sections":
        gamma = d.let("gamma", ((1 + sqrt(1 + epsilon**2)) / epsilon) ** (1 / order))
        minor = d.let("a'", (gamma - gamma**-1) / 2)
        major = d.let("b'", (gamma + gamma**-1) / 2)
        return product([minor, *scale]), product([major, *scale])
    if d.style == "tolerance":
        base = (1 + sqrt(1 + epsilon**2)) / epsilon
        rising, falling = ONE / 2 * base ** (1 / order), ONE / 2 * base ** (-1 / order)
        return d.let("a'", rising - falling), d.let("b'", rising + falling)
    mu = d.let("mu", 1 / epsilon + sqrt(1 + 1 / epsilon**2))
    rising, falling = mu ** (1 / order), mu ** (-1 / order)
    mark = "" if cutoff else "'"
    return (
        d.let(f"a{mark}", product([*scale, rising - falling]) / 2),
        d.let(f"b{mark}", product([*scale, rising + falling]) / 2),
    )


def poles_on_ellipse(
    d: Derivation, order: Quantity, minor: Expr, major: Expr, name: str
) -> tuple[Quantity, ...]:
    """The left-half-plane poles on or above the real axis. `name` has {} for the index."""
    by_parts = d.style in ("tolerance", "sections")
    work = _by_parts if by_parts else _by_angle
    poles = work(d, order, minor, major, name)
    d.say("poles.conjugates", pole=Symbol(name.format("k")), order=whole(order))
    for k, pole in enumerate(poles[: whole(order) // 2], 1):
        d.keep(name.format(whole(order) + 1 - k), conjugate(pole))
    return poles


def _by_angle(
    d: Derivation, order: Quantity, minor: Expr, major: Expr, name: str
) -> tuple[Quantity, ...]:
    def angle(k: Expr) -> Expr:
        return PI / 2 + (2 * k - 1) * PI / (2 * order)

    def pole(phi: Expr) -> Expr:
        if minor is major and d.style == "ripple":
            return times(minor, exp(J * phi))
        return times(minor, cos(phi)) + times(J, major, sin(phi))

    d.state(relation(Symbol("phi_k"), "=", angle(K)))
    d.state(relation(Symbol(name.format("k")), "=", pole(Symbol("phi_k"))))
    rows = []
    for k in upper_half(order):
        record = d.apply if is_worked(order, k) else d.keep
        phi = record(f"phi_{k}", angle(as_expr(k)), ANGLE)
        rows.append((as_expr(k), phi, record(name.format(k), pole(phi))))
    if not is_worked(order, 2):
        d.table([K, Symbol("phi_k"), Symbol(name.format("k"))], rows)
    return tuple(row[-1] for row in rows)


def _by_parts(
    d: Derivation, order: Quantity, minor: Expr, major: Expr, name: str
) -> tuple[Quantity, ...]:
    parts: dict[str, Callable[[Expr], Expr]] = {
        "sigma": lambda k: -times(minor, sin((2 * k - 1) * PI / (2 * order))),
        "Omega": lambda k: times(major, cos((2 * k - 1) * PI / (2 * order))),
    }
    for letter, formula in parts.items():
        d.state(relation(Symbol(f"{letter}_k"), "=", formula(K)))
    rows = []
    for k in upper_half(order):
        real, imaginary = (computed(formula(as_expr(k))) for formula in parts.values())
        if k == 1:
            for letter, part in zip(parts, (real, imaginary), strict=True):
                d.add(Working(Quantity(part.formula, Symbol(f"{letter}_k=1")), False))
        rows.append((as_expr(k), real, imaginary, d.keep(name.format(k), real + J * imaginary)))
    sigma, omega = Symbol("sigma_k"), Symbol("Omega_k")
    d.table([K, sigma, omega, relation(Symbol(name.format("k")), "=", sigma + J * omega)], rows)
    return tuple(row[-1] for row in rows)
