"""The known mistakes. Each is the method itself, run with one thing done wrongly."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from stepsolver.derivation.lines import Note, note
from stepsolver.derivation.quantity import Numerical, value_of
from stepsolver.derivation.record import Derivation, Swap, pin
from stepsolver.formula.functions import conjugate, sqrt, tan
from stepsolver.formula.nodes import DEGREE, ONE, PI, Call, Expr, Power, as_expr
from stepsolver.marking.batch import Ratio, padded
from stepsolver.marking.reference import Reference, Variant, with_design, with_sampling
from stepsolver.problem.keys import MAPPINGS
from stepsolver.problem.model import Convert, Design, Level, Sampling
from stepsolver.reading.units import Measure

_EDGES = ("p", "s", "c", "p1", "p2", "s1", "s2", "c1", "c2")


@dataclass(frozen=True)
class Mistake:
    """`ways` gives the variants in which it can be made on a problem; none, if it cannot."""

    id: str
    ways: Callable[[Reference], Iterator[Variant]]


MISTAKES: list[Mistake] = []  # where several fit a sheet equally well, the earliest is named


def with_each_mistake(right: Reference) -> list[tuple[str, Reference]]:
    """Each mistake's id, with a working in which it is made."""
    ways = ((mistake.id, right.varied(way)) for mistake in MISTAKES for way in mistake.ways(right))
    return [(id_, working) for id_, working in ways if working]


def explanation(id_: str) -> Note:
    return note(f"mistakes.{id_.replace('-', '_')}")


def _mistake(ways: Callable[[Reference], Iterator[Variant]]) -> None:
    MISTAKES.append(Mistake(ways.__name__.replace("_", "-"), ways))


def _swapping(right: Reference, swaps: dict[str, Swap]) -> Iterator[Variant]:
    found = right.d.quantities
    used = {
        name: swap for name, swap in swaps.items() if name in found and not found[name].is_given
    }
    if used:
        yield Variant(swaps=used)


def _is_design(
    right: Reference, *, family: tuple[str, ...] = (), method: tuple[str, ...] = ()
) -> bool:
    problem = right.problem
    if not isinstance(problem, Design):
        return False
    return (not family or problem.family in family) and (not method or problem.method in method)


def _sampling(right: Reference) -> Sampling | None:
    return right.problem.sampling if isinstance(right.problem, Design | Convert) else None


def _last_mapping(right: Reference, change: Callable[[Sampling], Sampling]) -> Iterator[Variant]:
    if right.analog and right.digital:
        yield Variant(remap=change)


def _edges(right: Reference, formula: Callable[[Expr, Expr], Expr]) -> Iterator[Variant]:
    """Another formula, in ω and T, for every analog edge."""

    def swap(label: str) -> Swap:
        # A digital cutoff that is found later, from the analog one, has no part in this.
        name = f"omega_{label}"
        return lambda d, own: formula(d[name], d["T"]) if name in d.quantities else own

    labels = [label for label in _EDGES if f"omega_{label}" in right.d.quantities]
    if "T" in right.d.quantities:
        yield from _swapping(right, {f"Omega_{label}": swap(label) for label in labels})


def _for_each(right: Reference, pattern: str, swap: Swap) -> Iterator[Variant]:
    yield from _swapping(right, {pattern.format(k): swap for k in range(1, right.degree + 2)})


@_mistake
def order_rounded_down(right: Reference) -> Iterator[Variant]:
    if right.order > 1:
        yield from _swapping(right, {"N": lambda _, formula: formula - 1})


@_mistake
def wrong_order_formula(right: Reference) -> Iterator[Variant]:
    if isinstance(right.problem, Design) and right.problem.specification:
        other = "chebyshev1" if right.problem.family == "butterworth" else "butterworth"
        elsewhere = right.varied(with_design(family=other, cutoff=None))
        if elsewhere and elsewhere.order != right.order:
            yield from _swapping(right, {"N": pin(as_expr(elsewhere.order))})


@_mistake
def no_prewarp(right: Reference) -> Iterator[Variant]:
    if _is_design(right, method=("bilinear",)):
        yield from _edges(right, lambda omega, period: omega / period)


@_mistake
def needless_prewarp(right: Reference) -> Iterator[Variant]:
    if _is_design(right, method=MAPPINGS[1:]):
        yield from _edges(right, lambda omega, period: 2 / period * tan(omega / 2))


@_mistake
def hertz_as_radians(right: Reference) -> Iterator[Variant]:
    letter = "omega" if right.digital else "Omega"
    names = [f"{letter}_{label}" for label in _EDGES if f"f_{label}" in right.d.quantities]
    yield from _swapping(right, dict.fromkeys(names, lambda _, formula: formula / (2 * PI)))


@_mistake
def cutoff_at_passband_edge(right: Reference) -> Iterator[Variant]:
    if _is_design(right, family=("butterworth",)) and "Omega_c_min'" in right.d.quantities:
        yield from _swapping(right, {"Omega_c'": pin(ONE)})
    elif _is_design(right, family=("butterworth",)) and "Omega_c_min" in right.d.quantities:
        yield from _swapping(right, {"Omega_c": lambda d, _: d["Omega_p"]})


@_mistake
def cutoff_exponent(right: Reference) -> Iterator[Variant]:
    def root_n(d: Derivation, formula: Expr) -> Expr:
        edge, root = formula.children
        assert isinstance(root, Power)
        return edge / root.base ** (1 / d["N"])

    names = [f"Omega_c_{end}{mark}" for end in ("min", "max") for mark in ("", "'")]
    yield from _swapping(right, dict.fromkeys(names, root_n))


@_mistake
def even_order_gain(right: Reference) -> Iterator[Variant]:
    def other_rule(d: Derivation, formula: Expr) -> Expr:
        loss = sqrt(1 + d["epsilon"] ** 2)
        return formula / loss if value_of(d["N"]) % 2 else formula * loss

    if _is_design(right, family=("chebyshev1", "elliptic")):
        yield from _swapping(right, {"K": other_rule, "K'": other_rule})


@_mistake
def ten_log_for_twenty_log(right: Reference) -> Iterator[Variant]:
    """10 log of a gain halves its level, and so does 10^(α/20) where 10^(α/10) is meant."""
    problem = right.problem
    if isinstance(problem, Design) and (problem.ripple or problem.attenuation):

        def halved(level: Level) -> Level:
            return Level(Measure(Numerical(level.decibels / 2).formula), is_gain=False)

        ripple = problem.ripple and halved(problem.ripple)
        halving = with_design(ripple=ripple, attenuation=tuple(map(halved, problem.attenuation)))
        yield halving
        yield halving + Variant(swaps={"N": pin(as_expr(right.order))})


@_mistake
def epsilon_for_epsilon_squared(right: Reference) -> Iterator[Variant]:
    def unsquared(d: Derivation, formula: Expr) -> Expr:
        if isinstance(formula, Power) and formula.base is d["epsilon"]:
            return formula.base
        return formula.rebuilt(tuple(unsquared(d, child) for child in formula.children))

    yield from _swapping(right, {"epsilon": lambda _, formula: formula**2})
    if "epsilon" in right.d.quantities:
        yield from _swapping(right, dict.fromkeys(("mu", "K", "K'"), unsquared))


@_mistake
def axes_swapped(right: Reference) -> Iterator[Variant]:
    def other_axis(sign: int) -> Swap:
        def swap(d: Derivation, formula: Expr) -> Expr:
            square = d["mu"] ** (2 / d["N"])  # b/a is (square + 1)/(square - 1)
            return formula * (square + sign) / (square - sign)

        return swap

    signs = {"a": 1, "a'": 1, "b": -1, "b'": -1}
    yield from _swapping(right, {name: other_axis(sign) for name, sign in signs.items()})


@_mistake
def right_half_plane_poles(right: Reference) -> Iterator[Variant]:
    if isinstance(right.problem, Design):
        mark = "'" if "s_1'" in right.d.quantities else ""
        upper = range(1, (right.order + 1) // 2 + 1)
        swaps: dict[str, Swap] = {f"s_{k}{mark}": lambda _, pole: -conjugate(pole) for k in upper}
        yield from _swapping(right, swaps)
        if right.order % 2:  # the sign of the gain may or may not follow the poles
            yield from _swapping(right, swaps | {f"K{mark}": lambda _, formula: -formula})


@_mistake
def degrees_for_radians(right: Reference) -> Iterator[Variant]:
    def in_degree_mode(d: Derivation, formula: Expr) -> Expr:
        children = tuple(in_degree_mode(d, child) for child in formula.children)
        if isinstance(formula, Call) and formula.function in ("sin", "cos", "tan"):
            children = (children[0] * DEGREE,)
        return formula.rebuilt(children)

    if _is_design(right, method=("bilinear",)):
        yield from _edges(right, lambda omega, period: 2 / period * tan(omega / 2 * DEGREE))
    if right.analog and any(pole.imag for pole in right.analog.pole_values):
        yield from _for_each(right, "z_{}", in_degree_mode)
    if isinstance(right.problem, Convert):
        yield from _swapping(right, {"T": in_degree_mode} if right.problem.sampling.match else {})


@_mistake
def period_and_rate_swapped(right: Reference) -> Iterator[Variant]:
    if "T" in right.d.quantities and value_of(right.d["T"]) != 1:
        rate = Measure(Numerical(1 / value_of(right.d["T"])).formula)
        if "bilinear_scale" in right.d.quantities:
            yield from _swapping(right, {"bilinear_scale": pin(2 / rate.expr)})
        else:
            yield from _last_mapping(right, lambda sampling: replace(sampling, period=rate))


@_mistake
def bilinear_constant(right: Reference) -> Iterator[Variant]:
    if "T" in right.d.quantities:
        yield from _swapping(right, {"bilinear_scale": lambda d, _: 1 / d["T"]})
        yield from _swapping(right, {"bilinear_scale": lambda d, _: d["T"] / 2})


@_mistake
def exponent_sign(right: Reference) -> Iterator[Variant]:
    yield from _for_each(right, "z_{}", lambda _, formula: 1 / formula)


@_mistake
def factor_t(right: Reference) -> Iterator[Variant]:
    if (sampling := _sampling(right)) and sampling.method == "impulse-invariance":
        yield with_sampling(lambda s: replace(s, scale_by_period=not s.scale_by_period))


@_mistake
def wrong_mapping(right: Reference) -> Iterator[Variant]:
    if sampling := _sampling(right):
        for method in (method for method in MAPPINGS if method != sampling.method):

            def other(sampling: Sampling, method: str = method) -> Sampling:
                return replace(sampling, method=method)

            yield from _last_mapping(right, other)
            if isinstance(right.problem, Design) and method in MAPPINGS[:2]:
                yield with_sampling(other)


def _rewriting(right: Reference, rewrite: Callable[[Ratio], Ratio]) -> Iterator[Variant]:
    if right.digital:
        yield Variant(rewrite=rewrite)


@_mistake
def feedback_sign(right: Reference) -> Iterator[Variant]:
    def flipped(ratio: Ratio) -> Ratio:
        return Ratio(ratio.above, np.hstack([ratio.below[:, :1], -ratio.below[:, 1:]]))

    yield from _rewriting(right, flipped)


@_mistake
def z_for_inverse_z(right: Reference) -> Iterator[Variant]:
    def reversed_(ratio: Ratio) -> Ratio:
        length = max(ratio.above.shape[1], ratio.below.shape[1])
        return Ratio.of(padded(ratio.above, length)[:, ::-1], padded(ratio.below, length)[:, ::-1])

    yield from _rewriting(right, reversed_)


@_mistake
def delay_lost(right: Reference) -> Iterator[Variant]:
    yield from _rewriting(right, lambda r: Ratio.of(r.above, np.pad(r.below, ((0, 0), (1, 0)))))


@_mistake
def bilinear_inverted(right: Reference) -> Iterator[Variant]:
    def mirrored(ratio: Ratio) -> Ratio:
        return Ratio(*(p * (-1) ** np.arange(p.shape[1]) for p in (ratio.above, ratio.below)))

    if "bilinear_scale" in right.d.quantities:
        yield from _rewriting(right, mirrored)
